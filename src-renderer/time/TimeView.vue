<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { MAX_RESPONSE_LENGTH } from '../../src-shared/analysis/time.ts';
import { useAnalysis } from '../analysis/client.ts';
import type { Points } from '../analysis/sampling.ts';
import type { TimeCurves } from '../analysis/time-plot.ts';
import {
  rangeOf,
  scaledRange,
  XyPlot,
  type Axis,
  type Color,
  type AxisRange,
  type Trace,
} from '../chart/index.ts';
import { formatCount, formatNumber, formatQuantity, UiField, UiNotice, UiNumber } from '../kit/index.ts';
import { usePlotSettings } from '../plots/settings.ts';
import { useSummary } from '../plots/summary.ts';
import UnitSwitch from '../plots/UnitSwitch.vue';

const MAX_STEMS = 260;

const settings = usePlotSettings();
const summary = useSummary();
const cursor = ref<number | null>(null);
/** The user's zoom. Without one, the plots open on the time that the responses take to settle. */
const chosenZoom = shallowRef<AxisRange | null>();
const length = ref<number>();
/** Multiplies samples into the axis's unit. */
const period = computed(() => 1 / (settings.shownRate ?? 1) / settings.upsampling);
watch([period, length], () => (chosenZoom.value = undefined));

/** With upsampling, a stage's response at the common rate is scaled, so only the whole is drawn. */
const filters = computed(() =>
  settings.shown.filter(({ stage }) => stage === undefined || settings.upsampling === 1),
);

const analysis = useAnalysis('timePlot', () => {
  if (filters.value.length === 0) return null;
  return {
    filterRefs: filters.value.map(({ filterRef }) => filterRef),
    stageCount: filters.value.filter(({ stage }) => stage !== undefined).length,
    range: chosenZoom.value && scaledRange(chosenZoom.value, 1 / period.value),
    length: length.value && Math.max(1, Math.min(MAX_RESPONSE_LENGTH, Math.round(length.value))),
  };
});

const zoom = computed({
  get: () =>
    chosenZoom.value === undefined
      ? scaledRange(analysis.output?.range ?? null, period.value)
      : chosenZoom.value,
  set: (range) => (chosenZoom.value = range),
});

const timeAxis = computed((): Axis => {
  const last = (analysis.output?.length ?? 10) - 1;
  const margin = Math.max(0.5, 0.01 * last);
  const range: AxisRange = [-margin * period.value, (last + margin) * period.value];
  return settings.shownRate
    ? { label: 'Time', unit: 's', range }
    : { label: 'Time', unit: 'samples', range, whole: true };
});

function tracesOf(curves: TimeCurves[]): Trace[] {
  const trace = ({ x, y }: Points, name: string, color: Color, style: Trace['style']): Trace => ({
    name,
    color,
    x: x.map((sample) => sample * period.value),
    y,
    style: style === 'stem' && x.length > MAX_STEMS ? 'line' : style,
    onTop: style === 'stem',
  });
  return filters.value.slice(0, curves.length).flatMap(({ name, color, stage }, index) => {
    const style = index === 0 ? 'stem' : stage === undefined ? 'line' : 'thin';
    const { real, imaginary } = curves[index];
    if (!imaginary) return [trace(real, name, color, style)];
    return [trace(real, `${name}, real`, color, style), trace(imaginary, `${name}, imaginary`, 3, style)];
  });
}

const plots = computed(() =>
  [
    {
      title: 'Impulse response',
      traces: tracesOf(analysis.output?.impulse ?? []),
      offScale: analysis.output?.dominantSample,
    },
    { title: 'Step response', traces: tracesOf(analysis.output?.step ?? []) },
  ].map((plot) => {
    // A stage's response can be far larger than the whole's, so it does not set the range.
    const values = plot.traces
      .filter(({ style }) => style !== 'thin')
      .map(({ x, y }) => (plot.offScale !== undefined && x[0] === 0 ? Array.from(y).slice(1) : y));
    return { ...plot, y: { label: 'Output', range: rangeOf([[0], ...values]) } };
  }),
);

const stepFigures = computed(() => {
  const step = summary.figures?.step;
  if (!step) return '';
  const settling = formatQuantity(step.settlingSamples * period.value, timeAxis.value.unit);
  const overshoot =
    step.overshootPercent === null ? '' : `, overshoot ${formatNumber(step.overshootPercent, 3)} %`;
  return `The step settles to 1 % in ${settling}${overshoot}`;
});
</script>

<template>
  <div class="view">
    <div class="toolbar">
      <UiField label="Length" layout="inline">
        <UiNumber v-model="length" class="length" unit="samples" placeholder="auto" lazy />
      </UiField>
      <span class="grow" />
      <UnitSwitch physical="Seconds" normalized="Samples" />
    </div>
    <UiNotice v-if="analysis.error" tone="bad">{{ analysis.error.message }}</UiNotice>
    <XyPlot
      v-for="{ offScale, ...plot } in plots"
      :key="plot.title"
      v-model:x-zoom="zoom"
      v-model:cursor="cursor"
      v-bind="plot"
      :x="timeAxis"
      :busy="analysis.busy"
    >
      <template v-if="offScale !== undefined" #tools>
        <span class="muted small truncate"
          >The first sample, {{ formatNumber(offScale) }}, is off the scale.</span
        >
      </template>
    </XyPlot>
    <p v-if="analysis.output?.complete === false" class="figures warn">
      The response has not decayed after {{ formatCount(analysis.output.length, 'sample') }}.
    </p>
    <p v-else-if="stepFigures" class="figures muted">{{ stepFigures }}</p>
  </div>
</template>

<style scoped>
.length {
  width: 120px;
}

.figures {
  padding: 5px var(--pad);
  border-top: 1px solid var(--line);
}
</style>
