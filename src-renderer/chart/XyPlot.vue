<script setup lang="ts">
import { ImageDown, ZoomOut } from '@lucide/vue';
import { refDebounced, useElementSize } from '@vueuse/core';
import { init, type ECharts, type graphic } from 'echarts/core';
import { computed, onBeforeUnmount, ref, useTemplateRef, watch } from 'vue';
import { UiButton, UiMenu } from '../kit/index.ts';
import { computedByValue } from '../computed-by-value.ts';
import { useGestures, type PlotPoint } from './gestures.ts';
import LiveTraces from './LiveTraces.vue';
import { optionOf, type ChartOption } from './option.ts';
import { palette } from './palette.ts';
import PlotLegend from './PlotLegend.vue';
import { isReadable, nearestIndex } from './readout.ts';
import { Scale, type Frame } from './scale.ts';
import { shapesOf } from './shapes.ts';
import type { Figure, AxisRange, Trace } from './types.ts';

const props = defineProps<
  Figure & {
    /** The traces are being computed. */
    busy?: boolean;
    /** A drag across selects and does not zoom. */
    selectable?: boolean;
    /** Lines that follow the pointer. Changing them does not redraw the chart. */
    liveTraces?: Trace[];
    /** Further keys, for screen readers. */
    help?: string;
    /** Takes a double click, which otherwise resets the zoom. */
    onDoublePick?(point: PlotPoint, frame: Frame): void;
  }
>();
const emit = defineEmits<{ pick: [point: PlotPoint, frame: Frame]; select: [range: AxisRange] }>();
/** `null` shows the axis's whole range. Plots that share these models zoom and point together. */
const xZoom = defineModel<AxisRange | null>('xZoom', { default: null });
const yZoom = defineModel<AxisRange | null>('yZoom', { default: null });
const cursor = defineModel<number | null>('cursor', { default: null });

const MARGIN = { left: 68, right: 16, top: 6, bottom: 38 };
/** Doubles cannot show a range narrower than this fraction of its values. */
const MIN_RELATIVE_SPAN = 1e-9;

// Callers make new axis objects with each render, which must not redraw the plot.
const axes = computedByValue(() => ({ x: props.x, y: props.y, equal: props.equal }));
const charted = computed((): Figure => {
  const { title, traces, regions, picture } = props;
  return { title, traces, regions, picture, ...axes.value };
});
const figure = computed((): Figure =>
  props.liveTraces ? { ...charted.value, traces: [...props.liveTraces, ...props.traces] } : charted.value,
);
const canvas = useTemplateRef('canvas');
const { width, height } = useElementSize(canvas);
const pinned = ref<number | null>(null);

const frame = computed((): Frame => {
  const across: AxisRange = [MARGIN.left, Math.max(MARGIN.left + 1, width.value - MARGIN.right)];
  const up: AxisRange = [Math.max(MARGIN.top + 1, height.value - MARGIN.bottom), MARGIN.top];
  const x = new Scale(xZoom.value ?? axes.value.x.range, across, axes.value.x.log);
  const y = new Scale(yZoom.value ?? axes.value.y.range, up, axes.value.y.log);
  if (!props.equal) return { x, y };
  const ratio = (x.range[1] - x.range[0]) / x.length / ((y.range[1] - y.range[0]) / y.length);
  return ratio > 1
    ? { x, y: new Scale(y.zoomed(ratio), up) }
    : { x: new Scale(x.zoomed(1 / ratio), across), y };
});

function usable(range: AxisRange | undefined): range is AxisRange {
  return (
    range !== undefined && range[1] - range[0] > MIN_RELATIVE_SPAN * Math.max(...range.map(Math.abs), 1e-12)
  );
}

/** The nearest point of the first trace, so that the readout is a computed value, not one between two. */
function snapped(position: number): number {
  const trace = figure.value.traces.find(isReadable);
  return trace ? trace.x[nearestIndex(trace.x, position)] : position;
}

function valuesAt({ x, y }: PlotPoint): PlotPoint {
  return { x: frame.value.x.value(x), y: frame.value.y.value(y) };
}

function reset(): void {
  xZoom.value = null;
  yZoom.value = null;
  pinned.value = null;
}

const { box, listeners } = useGestures({
  frame,
  reset,
  linked: () => props.equal,
  zoom(x, y) {
    if (usable(x))
      xZoom.value = props.equal ? x : new Scale(axes.value.x.range, [0, 1], axes.value.x.log).confine(x);
    if (usable(y)) yZoom.value = y;
  },
  select(range) {
    if (props.selectable) emit('select', [frame.value.x.clamp(range[0]), frame.value.x.clamp(range[1])]);
    return props.selectable;
  },
  point(at) {
    const position = at ? frame.value.x.value(at.x) : NaN;
    cursor.value = !props.equal && frame.value.x.shows(position) ? snapped(position) : null;
  },
  click(at) {
    pinned.value = pinned.value === null ? cursor.value : null;
    emit('pick', valuesAt(at), frame.value);
  },
  doubleClick: (at) => (props.onDoublePick ? props.onDoublePick(valuesAt(at), frame.value) : reset()),
  step(fraction) {
    const { x } = frame.value;
    if (props.equal) return;
    const from = cursor.value ?? x.valueAtFraction(0.5 - fraction);
    const next = x.valueAtFraction(x.fraction(from) + fraction);
    cursor.value = snapped(
      x.clamp(axes.value.x.whole && Math.abs(next - from) < 1 ? from + Math.sign(fraction) : next),
    );
  },
});

const saveItems = (['png', 'svg'] as const).map((format) => ({
  label: `Save as ${format.toUpperCase()}…`,
  run: async () => (await import('./save.ts')).savePlot(figure.value, frame.value, format),
}));

const option = computed(() => optionOf(axes.value, frame.value));
let chart: ECharts | undefined;
let drawn: { option: ChartOption; shapes: graphic.Group } | undefined;

function draw(): void {
  const size = { width: Math.floor(width.value), height: Math.floor(height.value) };
  if (!canvas.value || size.width === 0 || size.height === 0) return;
  chart ??= init(canvas.value, null, size);
  if (chart.getWidth() !== size.width || chart.getHeight() !== size.height) chart.resize(size);
  const renderer = chart.getZr();
  // Nothing is animated, so it need not ask for further frames.
  renderer.setSleepAfterStill(1);
  const shapes = shapesOf(charted.value, frame.value);
  if (drawn) renderer.remove(drawn.shapes);
  renderer.add(shapes);
  // Both paint at once. Most edits leave the axes as they are, and laying them out costs more than all the rest.
  if (drawn?.option === option.value) renderer.flush();
  else chart.setOption(option.value, { notMerge: true, silent: true });
  drawn = { option: option.value, shapes };
  // For the benchmark and the browser's profiler.
  performance.clearMarks(props.title);
  performance.mark(props.title);
}

watch([charted, frame, palette], draw, { flush: 'post' });
// Only a long wait dims the plot. A delayed CSS transition would give it a compositor layer at every edit.
const wasBusy = refDebounced(
  computed(() => props.busy),
  300,
);
onBeforeUnmount(() => chart?.dispose());
</script>

<template>
  <figure class="plot" :aria-label="title" :aria-busy="busy">
    <div class="plot-head row">
      <slot name="title"
        ><span class="title">{{ title }}</span></slot
      >
      <slot name="tools" />
      <PlotLegend :figure="figure" :frame="frame" :cursor="cursor" :pinned="pinned" />
      <UiButton :icon="ZoomOut" label="Reset the zoom" :disabled="!xZoom && !yZoom" @click="reset" />
      <UiMenu :items="saveItems" align="end"><UiButton :icon="ImageDown" label="Save the plot" /></UiMenu>
    </div>
    <div
      class="stage grow"
      role="application"
      tabindex="0"
      :aria-label="`${title} plot. Arrows move the cursor, plus and minus zoom, zero resets.`"
      :aria-description="help"
      :data-x-range="frame.x.range"
      :data-y-range="frame.y.range"
      v-on="listeners"
    >
      <div ref="canvas" class="layer" :class="{ waiting: busy && wasBusy }" />
      <svg class="layer">
        <rect
          data-plot-area
          fill="none"
          :x="frame.x.pixels[0]"
          :y="frame.y.pixels[1]"
          :width="frame.x.length"
          :height="frame.y.length"
        />
        <template v-for="(position, index) in [cursor, pinned]" :key="index">
          <path
            v-if="position !== null && frame.x.shows(position)"
            class="cursor"
            :class="{ pinned: index === 1 }"
            :d="`M${Math.round(frame.x.pixel(position)) + 0.5} ${frame.y.pixels[0]}V${frame.y.pixels[1]}`"
          />
        </template>
        <path v-if="box" class="box" :d="`M${box[0].x} ${box[0].y}H${box[1].x}V${box[1].y}H${box[0].x}Z`" />
        <LiveTraces v-if="liveTraces && width > 0" :traces="liveTraces" :frame="frame" />
        <slot v-if="width > 0" name="overlay" :frame="frame" />
      </svg>
    </div>
  </figure>
</template>

<style scoped>
.plot {
  display: flex;
  flex: 1 1 0;
  flex-direction: column;
  min-width: 0;
  min-height: 120px;
}

.plot-head {
  flex: none;
  gap: 6px;
  height: 36px;
  padding: 4px 10px 0 var(--pad);
}

.title {
  font-weight: 600;
  white-space: nowrap;
}

.stage {
  position: relative;
  overflow: hidden;
  cursor: crosshair;
  touch-action: none;
}

.layer {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
}

.waiting {
  opacity: 0.45;
  transition: opacity 0.15s;
}

.cursor {
  stroke: var(--muted);
  stroke-dasharray: 2 3;
  pointer-events: none;
}

.pinned {
  stroke: var(--text);
  stroke-dasharray: none;
}

.box {
  fill: var(--accent);
  fill-opacity: 0.12;
  stroke: var(--accent);
}
</style>
