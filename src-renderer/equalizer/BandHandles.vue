<script setup lang="ts">
import { computed, nextTick, shallowRef, useTemplateRef } from 'vue';
import { BAND_TYPES, bandsGainDb, isEnabled, type EqualizerBand } from '../../src-shared/equalizer/bands.ts';
import { DragCaption, DragHandle, pathOf, type Frame, type PlotPoint } from '../chart/index.ts';
import { roundTo } from '../kit/index.ts';
import { plotFrequencies } from './drawing.ts';
import { clamp, describeBand, movedBand, withEnabled, withScaledQ } from './editing.ts';
import { useEqualizer } from './store.ts';

const { frame } = defineProps<{ frame: Frame }>();
const store = useEqualizer();
const root = useTemplateRef('root');

/** Pixels that the pointer must move before a click becomes a drag. */
const MIN_DRAG = 3;
/** The wheel's travel, in pixels, that doubles Q. One notch is about 100. */
const WHEEL_PER_DOUBLING = 500;

/** Where the pointer took hold, and where the handle was then. */
const held = shallowRef<{ pointer: PlotPoint; handle: PlotPoint; hasMoved: boolean } | null>(null);
const hovered = shallowRef<number>();
const focused = shallowRef<number>();

const handles = computed(() =>
  store.checkedBands.flatMap((band, index) => {
    if (!band) return [];
    const at = {
      x: frame.x.pixel(frame.x.clamp(band.frequency)),
      y: frame.y.pixel(frame.y.clamp(band.gainDb ?? 0)),
    };
    // The selected handle waits at the edge, so that it keeps the focus.
    return frame.x.shows(band.frequency) || index === store.selected ? [{ band, index, at }] : [];
  }),
);
type Handle = (typeof handles.value)[number];

const captioned = computed(() => {
  const index = held.value ? store.selected : (hovered.value ?? focused.value);
  return handles.value.find((handle) => handle.index === index);
});

/** The area between the selected band's own gain and 0 dB. */
const selectedArea = computed(() => {
  const band = store.checkedBands[store.selected ?? -1];
  if (!band || !isEnabled(band)) return '';
  const x = plotFrequencies([band], store.sampleRate, frame.x.range);
  const y = [0, ...x.map(bandsGainDb([band], store.sampleRate)), 0].map((level) => frame.y.clamp(level));
  return pathOf({ x: [x[0], ...x, frame.x.range[1]], y }, frame);
});

function grab({ index, at }: Handle, pointer: PlotPoint): void {
  store.selected = index;
  held.value = { pointer, handle: at, hasMoved: false };
  store.drag(true);
}

function move({ band, index }: Handle, to: PlotPoint): void {
  if (!held.value) return;
  const { pointer, handle, hasMoved } = held.value;
  const [across, down] = [to.x - pointer.x, to.y - pointer.y];
  if (!hasMoved && Math.hypot(across, down) < MIN_DRAG) return;
  held.value.hasMoved = true;
  const frequency = across === 0 ? frame.x.value(handle.x) : frame.x.roundValue(handle.x + across);
  const gainDb = frame.y.clamp(Math.round(10 * frame.y.value(handle.y + down)) / 10);
  store.setBand(index, movedBand(band, frame.x.clamp(frequency), gainDb, store.sampleRate));
}

function release(): void {
  held.value = null;
  store.drag(false);
}

function turn({ band, index }: Handle, { deltaX, deltaY }: WheelEvent): void {
  store.selected = index;
  const doublings = clamp(-(deltaY || deltaX) / WHEEL_PER_DOUBLING, { min: -1, max: 1 });
  store.setBand(index, withScaledQ(band, 2 ** doublings, store.sampleRate));
}

function editedByKey(band: EqualizerBand, { key, shiftKey }: KeyboardEvent): EqualizerBand | undefined {
  const { frequency, gainDb = 0 } = band;
  const size = shiftKey ? 0.2 : 1;
  const step = (less: string, more: string): number => size * (Number(key === more) - Number(key === less));
  const [across, up, narrower] = [
    step('ArrowLeft', 'ArrowRight'),
    step('ArrowDown', 'ArrowUp'),
    step('PageDown', 'PageUp'),
  ];
  if (key === ' ') return withEnabled(band, !isEnabled(band));
  if (narrower) return withScaledQ(band, 2 ** (narrower / 4), store.sampleRate);
  if (up) return movedBand(band, frequency, gainDb + up / 2, store.sampleRate);
  return across
    ? movedBand(band, roundTo(frequency * 2 ** (across / 12), 4), gainDb, store.sampleRate)
    : undefined;
}

async function focusSelected(): Promise<void> {
  await nextTick();
  const plot = root.value?.closest<HTMLElement>('[role=application]');
  (root.value?.querySelector<SVGElement>('.selected') ?? plot)?.focus();
}
defineExpose({ focusSelected });

function remove({ index }: Handle): void {
  if (held.value) return;
  store.removeBand(index);
  hovered.value = undefined;
  void focusSelected();
}

function press(handle: Handle, event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === 'Delete' || event.key === 'Backspace') return remove(handle);
  const edited = editedByKey(handle.band, event);
  if (!edited) return;
  event.preventDefault();
  store.setBand(handle.index, edited);
}
</script>

<template>
  <g ref="root">
    <path class="area" :d="selectedArea" />
    <DragHandle
      v-for="handle in handles"
      :key="handle.index"
      class="handle"
      :class="{ selected: handle.index === store.selected, off: !isEnabled(handle.band) }"
      :transform="`translate(${handle.at.x} ${handle.at.y})`"
      role="slider"
      tabindex="0"
      :aria-label="`Band ${handle.index + 1}, ${BAND_TYPES[handle.band.type].label}`"
      aria-description="Arrows move it, Page Up and Page Down set its Q, Space switches it, and Delete removes it."
      :aria-valuenow="handle.band.frequency"
      :aria-valuemax="store.sampleRate / 2"
      :aria-valuetext="describeBand(handle.band, store.sampleRate) + (isEnabled(handle.band) ? '' : ', off')"
      @start="grab(handle, $event)"
      @move="move(handle, $event)"
      @end="release"
      @wheel.stop.prevent="turn(handle, $event)"
      @keydown="press(handle, $event)"
      @dblclick.stop="remove(handle)"
      @focus="store.selected = focused = handle.index"
      @blur="focused = undefined"
      @pointerenter="hovered = handle.index"
      @pointerleave="hovered = undefined"
    >
      <circle class="reach" r="13" />
      <circle class="grip" r="9" />
      <text dy="0.35em">{{ handle.index + 1 }}</text>
    </DragHandle>
    <DragCaption v-if="captioned" :at="captioned.at" :frame="frame" aria-hidden="true">{{
      describeBand(captioned.band, store.sampleRate)
    }}</DragCaption>
  </g>
</template>

<style scoped>
.area {
  fill: var(--accent);
  fill-opacity: 0.13;
  pointer-events: none;
}

.handle {
  outline: none;
  color: var(--accent);
  cursor: move;
}

.handle.off {
  color: var(--muted);
}

.reach {
  fill: transparent;
}

.handle:focus-visible .reach {
  stroke: var(--accent);
  stroke-width: 2;
}

.grip {
  fill: var(--surface);
  stroke: currentColor;
  stroke-width: 1.5;
}

.off .grip {
  stroke-dasharray: 2 2;
}

.handle text {
  fill: currentColor;
  font-size: 10.5px;
  font-weight: 600;
  text-anchor: middle;
}

.handle:is(:hover, .selected):not(.off) .grip {
  fill: currentColor;
}

.handle:is(:hover, .selected):not(.off) text {
  fill: var(--on-accent);
}
</style>
