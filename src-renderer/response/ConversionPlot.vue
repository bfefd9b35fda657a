<script setup lang="ts">
import { computed } from 'vue';
import { foldingBands } from '../../src-shared/analysis/conversion.ts';
import { exactOf } from '../../src-shared/filter/design-arithmetic.ts';
import { rateAfter, totalFactors } from '../../src-shared/filter/rates.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { stagesOf } from '../../src-shared/filter/stages.ts';
import { rippleToDeviation, toDecibels } from '../../src-shared/numeric/decibels.ts';
import { useAnalysis } from '../analysis/client.ts';
import type { ConversionRequest } from '../analysis/conversion-plot.ts';
import { rangeOf, XyPlot, type Axis, type AxisRange, type Region, type Trace } from '../chart/index.ts';
import { UiNotice } from '../kit/index.ts';
import { stageColor } from '../plots/plotted-filters.ts';
import { frequencyUnit } from '../plots/quantities.ts';

const { result, view } = defineProps<{ result: DesignResult; view: ConversionRequest['view'] }>();
/** In the design's unit. */
const zoom = defineModel<AxisRange | null>('zoom', { default: null });

const TITLES = { whole: 'Overall response', passband: 'Passband', output: 'Aliases and images' };
/** The overall response reaches this many times the higher Nyquist frequency, where the common rate allows. */
const SHOWN_NYQUISTS = 4;
/** More shaded bands than this would merge. */
const MAX_REGIONS = 100;

const stages = computed(() => stagesOf(result));
const nyquist = computed(() => (result.sampleRate ?? 2) / 2);
const outputNyquist = computed(() => rateAfter(stages.value, 1));
const limits = computed(() =>
  result.report.bands.filter(({ stage, wanted }) => stage === undefined && wanted !== null),
);
const passband = computed(() => limits.value.find(({ figure }) => figure === 'ripple'));
const passbandEdge = computed(() => passband.value?.high && passband.value.high / nyquist.value);
const attenuation = computed(() =>
  Math.max(0, ...limits.value.map(({ figure, wanted }) => (figure === 'attenuation' ? (wanted ?? 0) : 0))),
);

const highest = computed(() => {
  if (view === 'output') return outputNyquist.value;
  if (view === 'passband') return passbandEdge.value ?? Math.min(1, outputNyquist.value);
  return Math.min(totalFactors(stages.value).up, SHOWN_NYQUISTS * Math.max(1, outputNyquist.value));
});
const frequency = computed((): Axis => ({
  label: view === 'output' ? 'Output frequency' : 'Frequency',
  unit: frequencyUnit(result.sampleRate),
  range: [0, highest.value * nyquist.value],
}));

function requestFor(shown: DesignResult): ConversionRequest {
  const [low, high] = (zoom.value ?? frequency.value.range).map((edge) => edge / nyquist.value);
  return { result: shown, view, range: [low, high] };
}
const analysis = useAnalysis('conversionPlot', () => requestFor(result));
const exact = useAnalysis('conversionPlot', () =>
  result.exact && view !== 'output' ? requestFor(exactOf(result)) : null,
);
const curves = computed(() => (analysis.input?.view === view ? (analysis.output ?? []) : []));

function styleOf(index: number): Partial<Trace> {
  if (index === 0)
    return { name: view === 'output' ? 'Desired tone' : 'Overall', color: 0, style: 'bold', onTop: true };
  if (view === 'output') return { name: 'Strongest alias or image', color: 1 };
  return { name: `Stage ${index}`, color: stageColor(index - 1), style: 'thin' };
}

/** The levels of the limits, in dB. */
const levels = computed(() => {
  if (view !== 'passband') return attenuation.value > 0 ? [-attenuation.value] : [];
  const deviation = passband.value?.wanted ? rippleToDeviation(passband.value.wanted) : undefined;
  return deviation ? [toDecibels(1 - deviation), toDecibels(1 + deviation)] : [];
});
const traces = computed((): Trace[] => [
  ...levels.value.map((level): Trace => ({
    x: frequency.value.range,
    y: [level, level],
    color: 'mask',
    style: 'dashed',
  })),
  // A single stage's response is the overall one.
  ...curves.value
    .slice(0, view === 'whole' && stages.value.length === 1 ? 1 : undefined)
    .map(({ x, y }, index) => ({ ...styleOf(index), x: x.map((value) => value * nyquist.value), y })),
  ...(exact.output ?? []).slice(0, 1).map(({ x, y }): Trace => ({
    name: 'Exact',
    color: 'muted',
    x: x.map((value) => value * nyquist.value),
    y,
  })),
]);

/** The ranges that end up in the output's passband. */
const regions = computed((): Region[] => {
  const edge = passbandEdge.value;
  if (!edge || view === 'passband') return [];
  const bands = view === 'whole' ? foldingBands(stages.value, edge, highest.value) : [[0, edge]];
  return (bands.length > MAX_REGIONS ? [] : bands).map((band) => {
    const [low, high] = band.map((value) => value * nyquist.value);
    const [bottom, top] = gain.value.range;
    return {
      color: 'muted',
      points: [
        [low, bottom],
        [low, top],
        [high, top],
        [high, bottom],
      ],
    };
  });
});
const gain = computed((): Axis => ({
  label: 'Gain',
  unit: 'dB',
  range:
    view === 'passband'
      ? rangeOf([levels.value, curves.value[0]?.y ?? [0]])
      : [-(attenuation.value || 80) - 40, 10],
}));
</script>

<template>
  <UiNotice v-if="analysis.error" tone="bad">{{ analysis.error.message }}</UiNotice>
  <XyPlot
    v-else
    v-model:x-zoom="zoom"
    :title="TITLES[view]"
    :x="frequency"
    :y="gain"
    :traces="traces"
    :regions="regions"
    :busy="analysis.busy"
  >
    <template v-if="$slots.title" #title><slot name="title" /></template>
    <template v-if="view === 'whole' && regions.length > 0" #tools>
      <span class="note muted small truncate" title="Shaded bands fold into the passband."
        >Shaded bands fold into the passband.</span
      >
    </template>
  </XyPlot>
</template>

<style scoped>
/* It shrinks before the legend does. */
.note {
  flex: 0 1000 auto;
}

.note + :deep(.legend) {
  flex-basis: auto;
}
</style>
