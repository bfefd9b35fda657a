import { shallowRef, type Ref, type ShallowRef } from 'vue';
import type { Frame } from './scale.ts';
import type { AxisRange } from './types.ts';

export interface PlotPoint {
  x: number;
  y: number;
}

/** What the gestures act on. */
export interface Viewport {
  frame: Readonly<Ref<Frame>>;
  /** Both axes zoom together. */
  linked(): boolean;
  zoom(x: AxisRange | undefined, y: AxisRange | undefined): void;
  /** Takes a drag across the plot in place of a zoom, and says whether it did. */
  select(x: AxisRange): boolean;
  reset(): void;
  /** Moves the cursor to a pixel, or hides it. */
  point(at: PlotPoint | null): void;
  click(at: PlotPoint): void;
  doubleClick(at: PlotPoint): void;
  /** Moves the cursor by a fraction of the width. */
  step(fraction: number): void;
}

export interface Gestures {
  /** The corners of the zoom box being drawn, in pixels. */
  box: ShallowRef<[PlotPoint, PlotPoint] | null>;
  listeners: Record<string, (event: never) => void>;
}

/** A drag shorter than this, in pixels, along an axis leaves that axis alone. */
const MIN_DRAG = 8;
const KEY_ZOOM = 0.5;

function sorted(first: number, second: number): AxisRange {
  return first < second ? [first, second] : [second, first];
}

function positionOf(event: MouseEvent): PlotPoint {
  const { left, top } = (event.currentTarget as Element).getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/** Wheel zooms, a drag zooms to a box, Shift and drag pans, a double click usually resets; and keys for each. */
export function useGestures(view: Viewport): Gestures {
  const box = shallowRef<[PlotPoint, PlotPoint] | null>(null);
  let drag: { start: PlotPoint; frame: Frame; panning: boolean } | undefined;

  function wheel(event: WheelEvent): void {
    event.preventDefault();
    const { x, y } = view.frame.value;
    const at = positionOf(event);
    const factor = Math.exp(Math.max(-1, Math.min(1, (event.deltaY || event.deltaX) / 400)));
    const vertical = event.shiftKey || at.x < x.pixels[0];
    view.zoom(
      view.linked() || !vertical ? x.zoomed(factor, x.value(at.x)) : undefined,
      view.linked() || vertical ? y.zoomed(factor, y.value(at.y)) : undefined,
    );
  }

  function pointerdown(event: PointerEvent): void {
    if (event.button > 1) return;
    drag = {
      start: positionOf(event),
      frame: view.frame.value,
      panning: event.shiftKey || event.button === 1,
    };
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
  }

  function pointermove(event: PointerEvent): void {
    const at = positionOf(event);
    if (!drag) return view.point(at);
    const { start, frame } = drag;
    const [across, down] = [at.x - start.x, at.y - start.y];
    const [wide, tall] = [Math.abs(across) >= MIN_DRAG, Math.abs(down) >= MIN_DRAG];
    if (drag.panning) {
      view.zoom(
        frame.x.panned(-across / frame.x.length),
        tall ? frame.y.panned(down / frame.y.length) : undefined,
      );
    } else if (wide || tall) {
      const [left, right] = wide ? sorted(start.x, at.x) : frame.x.pixels;
      const [top, bottom] = tall ? sorted(start.y, at.y) : sorted(...frame.y.pixels);
      box.value = [
        { x: left, y: top },
        { x: right, y: bottom },
      ];
    } else box.value = null;
  }

  function pointerup(event: PointerEvent): void {
    if (drag && box.value) {
      const { x, y } = drag.frame;
      const [first, last] = box.value;
      const whole = first.y === y.pixels[1] && last.y === y.pixels[0];
      const across: AxisRange = [x.value(first.x), x.value(last.x)];
      const isVertical = first.x === x.pixels[0] && last.x === x.pixels[1];
      if (isVertical || !view.select(across))
        view.zoom(across, whole ? undefined : [y.value(last.y), y.value(first.y)]);
    } else if (drag && !drag.panning) view.click(positionOf(event));
    drag = undefined;
    box.value = null;
  }

  function keydown(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget || event.ctrlKey || event.metaKey) return;
    const { x, y } = view.frame.value;
    const zoom = (factor: number): void =>
      view.zoom(x.zoomed(factor), view.linked() ? y.zoomed(factor) : undefined);
    const sideways = (sign: number): void =>
      event.shiftKey ? view.zoom(x.panned(sign / 10), undefined) : view.step(sign / 100);
    const upwards = (sign: number): void =>
      view.zoom(undefined, event.shiftKey ? y.panned(sign / 10) : y.zoomed(0.8 ** sign));
    const actions: Record<string, (() => void) | undefined> = {
      '+': () => zoom(KEY_ZOOM),
      '=': () => zoom(KEY_ZOOM),
      '-': () => zoom(1 / KEY_ZOOM),
      '0': view.reset,
      ArrowLeft: () => sideways(-1),
      ArrowRight: () => sideways(1),
      ArrowUp: () => upwards(1),
      ArrowDown: () => upwards(-1),
    };
    if (!actions[event.key]) return;
    event.preventDefault();
    actions[event.key]?.();
  }

  const pointerleave = (): void => view.point(null);
  const dblclick = (event: MouseEvent): void => view.doubleClick(positionOf(event));
  return { box, listeners: { wheel, pointerdown, pointermove, pointerup, pointerleave, dblclick, keydown } };
}
