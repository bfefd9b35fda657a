<script setup lang="ts">
import { computed, ref, shallowRef, useTemplateRef, watch, type ComputedRef } from 'vue';
import { bandsGainDb } from '../../src-shared/equalizer/bands.ts';
import { equalizerCurves, type FitTarget } from '../../src-shared/equalizer/curves.ts';
import { toDecibels } from '../../src-shared/numeric/decibels.ts';
import { useAnalysis } from '../analysis/client.ts';
import {
  rangeOf,
  XyPlot,
  type Axis,
  type AxisRange,
  type Frame,
  type PlotPoint,
  type Region,
  type Trace,
} from '../chart/index.ts';
import { computedByValue } from '../computed-by-value.ts';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import { formatQuantity, roundTo } from '../kit/index.ts';
import { usePlotSettings } from '../plots/settings.ts';
import BandHandles from './BandHandles.vue';
import { checkedFitTarget, curveSettingsOf, frequencyRange, gainRange, plotFrequencies } from './drawing.ts';
import { freeFrequency } from './editing.ts';
import { useEqualizer } from './store.ts';

const design = useDesignStore();
const stage = useStageStore();
const settings = usePlotSettings();
const store = useEqualizer();
const handles = useTemplateRef('handles');

const cursor = ref<number | null>(null);
const xZoom = shallowRef<AxisRange | null>(null);
const yZoom = shallowRef<AxisRange | null>(null);
watch([() => store.sampleRate, () => design.name], () => (xZoom.value = yZoom.value = null));

/** The axes stay fixed during a drag, or the handle would jump away from the pointer. */
function steadyRange(compute: () => AxisRange): ComputedRef<AxisRange> {
  const range = computed((previous?: AxisRange) => (design.dragging && previous ? previous : compute()));
  return computedByValue(() => range.value);
}

const curveSettings = computedByValue(() => curveSettingsOf(store.spec));
/** The last valid curves stay while a setting has an error. */
const fitTarget = computed<FitTarget | undefined>((previous) => {
  const checked = checkedFitTarget(curveSettings.value);
  return checked === null ? previous : checked;
});
const curves = computed(() => fitTarget.value && equalizerCurves(fitTarget.value, store.validBands));

const wholeRange = steadyRange(() =>
  frequencyRange(store.validBands, store.sampleRate, fitTarget.value?.low),
);
const shownRange = computed(() => xZoom.value ?? wholeRange.value);
const frequencyAxis = computed((): Axis => ({
  label: 'Frequency',
  unit: store.sampleRate === 2 ? '× π rad/sample' : 'Hz',
  range: wholeRange.value,
  log: true,
}));

/** These follow the pointer, so they are computed here and not in a worker. */
const liveTraces = computed((): Trace[] => {
  const x = plotFrequencies(store.validBands, store.sampleRate, shownRange.value);
  const y = x.map(bandsGainDb(store.validBands, store.sampleRate));
  const bands: Trace = { name: 'Bands', x, y, style: 'bold' };
  const { preampDb } = store.equalizer;
  if (curves.value) {
    const { frequencies, measurement, target, corrected } = curves.value;
    const wanted: Trace = { name: 'Target', x: frequencies, y: target, color: 1, style: 'dashed' };
    if (!measurement) return [wanted, bands];
    return [
      { name: 'Measured', x: frequencies, y: measurement, color: 'mask', style: 'thin' },
      wanted,
      { name: 'Corrected', x: frequencies, y: corrected, color: 2 },
      bands,
    ];
  }
  if (preampDb === 0 || stage.inCascade) return [bands];
  return [bands, { name: 'With preamp', x, y: y.map((level) => level + preampDb), style: 'dashed' }];
});

/** The whole cascade and the overlays. Curves take their place, as the plot has no room for both. */
const others = computed(() =>
  fitTarget.value || design.result?.outputSampleRate !== undefined
    ? []
    : settings.shown.filter((filter, index) => filter.stage === undefined && (index > 0 || stage.inCascade)),
);
const analysis = useAnalysis('frequencyPlot', () => {
  if (others.value.length === 0) return null;
  const range = shownRange.value.map((frequency) => (2 * frequency) / store.sampleRate) as AxisRange;
  const filterRefs = others.value.map(({ filterRef }) => filterRef);
  return { filterRefs, curve: 'magnitude', range, log: true, columns: 600 };
});
const otherTraces = computed(() =>
  (analysis.output?.curves ?? []).slice(0, others.value.length).map(({ x, y }, index): Trace => {
    const { name, color } = others.value[index];
    const frequencies = x.map((frequency) => (frequency * store.sampleRate) / 2);
    return { name, color: color || 'mask', style: 'thin', x: frequencies, y: y.map(toDecibels) };
  }),
);

const gains = steadyRange(() =>
  gainRange(
    store.validBands,
    liveTraces.value.map(({ y }) => y),
  ),
);

const fitted = computedByValue(() => fitTarget.value && [fitTarget.value.low, fitTarget.value.high]);
/** Shades the frequencies at which no error counts. */
const unfitted = computed((): Region[] => {
  if (!fitted.value) return [];
  const [[start, end], [low, high]] = [wholeRange.value, fitted.value];
  const strip = (from: number, to: number): Region => ({
    points: [
      [from, -1000],
      [to, -1000],
      [to, 1000],
      [from, 1000],
    ],
  });
  return [strip(start, low), strip(high, end)];
});
const errorTraces = computed((): Trace[] =>
  curves.value ? [{ name: 'Error', x: curves.value.frequencies, y: curves.value.error, color: 3 }] : [],
);
const errors = steadyRange(() => {
  const counted = curves.value?.error.filter((_, index) => fitTarget.value?.weights[index]) ?? [];
  const largest = Math.min(24, Math.max(1, Math.ceil(Math.max(...rangeOf([counted]).map(Math.abs)))));
  return [-largest, largest];
});
const NO_TRACES: Trace[] = [];

function addBand(frequency: number, gainDb = 0): void {
  store.addBand(roundTo(frequency, 3), Math.round(10 * gainDb) / 10);
  void handles.value?.focusSelected();
}

function addAtPoint({ x, y }: PlotPoint, frame: Frame): void {
  if (frame.x.shows(x) && frame.y.shows(y)) addBand(x, y);
}

function addAtCursor({ target }: KeyboardEvent): void {
  if ((target as Element).role === 'application')
    addBand(cursor.value ?? freeFrequency(store.validBands, shownRange.value));
}
</script>

<template>
  <div class="view">
    <XyPlot
      v-model:x-zoom="xZoom"
      v-model:y-zoom="yZoom"
      v-model:cursor="cursor"
      class="bands"
      title="Equalizer"
      help="Enter adds a band at the cursor, and Tab reaches the bands."
      :x="frequencyAxis"
      :y="{ label: 'Gain', unit: 'dB', range: gains }"
      :traces="otherTraces"
      :live-traces="liveTraces"
      :regions="unfitted"
      :busy="store.isFitting"
      :on-double-pick="addAtPoint"
      @keydown.enter="addAtCursor"
    >
      <template #overlay="{ frame }"><BandHandles ref="handles" :frame="frame" /></template>
    </XyPlot>
    <XyPlot
      v-if="curves"
      v-model:x-zoom="xZoom"
      v-model:cursor="cursor"
      title="Remaining error"
      :x="frequencyAxis"
      :y="{ label: 'Error', unit: 'dB', range: errors }"
      :traces="NO_TRACES"
      :live-traces="errorTraces"
      :regions="unfitted"
    >
      <template #tools>
        <span class="figures muted" data-error
          >{{ formatQuantity(curves.rmsErrorDb, 'dB', 3) }} RMS,
          {{ formatQuantity(curves.maxErrorDb, 'dB', 3) }} at most</span
        >
      </template>
    </XyPlot>
    <p class="hint muted small truncate">
      Drag a band, and turn the wheel over it for its Q. Double-click to add a band, or on one to delete it.
    </p>
  </div>
</template>

<style scoped>
.view > .bands {
  flex-grow: 2.4;
}

.figures {
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}

.hint {
  flex: none;
  padding: 5px var(--pad);
  border-top: 1px solid var(--line);
}
</style>
