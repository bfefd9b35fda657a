<script setup lang="ts">
import { computed } from 'vue';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { FLOOR_DB } from '../../src-shared/numeric/decibels.ts';
import { useAnalysis } from '../analysis/client.ts';
import { filterRefOf } from '../analysis/filter-ref.ts';
import { rangeOf, XyPlot, type Axis, type AxisRange, type Trace } from '../chart/index.ts';
import { UiNotice } from '../kit/index.ts';

/** `axis` ends at the output's Nyquist frequency. */
const { result, axis } = defineProps<{ result: DesignResult; axis: Axis }>();
const zoom = defineModel<AxisRange | null>('zoom', { default: null });
const cursor = defineModel<number | null>('cursor', { default: null });

/** White noise would otherwise fill the axis with its last digits. */
const MIN_SPAN_DB = 20;
const MEANING =
  'The level at a frequency is the RMS level that white noise of the same density would have, in dB of full scale.';

const total = computed(() => result.report.arithmetic?.noiseDb ?? FLOOR_DB);
const isBounded = computed(() => total.value < 0 && total.value > FLOOR_DB);

const analysis = useAnalysis('noisePlot', () => {
  const [low, high] = (zoom.value ?? axis.range).map((edge) => edge / axis.range[1]);
  const range: AxisRange = [low, high];
  return isBounded.value ? { filterRef: filterRefOf(result), range, log: axis.log ?? false } : null;
});

const traces = computed((): Trace[] => {
  if (!analysis.output) return [];
  const { x, y } = analysis.output;
  return [
    { name: 'Noise', color: 0, x: x.map((frequency) => frequency * axis.range[1]), y, onTop: true },
    { name: 'Total RMS', color: 'muted', style: 'dashed', x: axis.range, y: [total.value, total.value] },
  ];
});
const level = computed((): Axis => {
  const middle = isBounded.value ? total.value : 0;
  const around = [middle - MIN_SPAN_DB / 2, middle + MIN_SPAN_DB / 2];
  return { label: 'Level', unit: 'dBFS', range: rangeOf([analysis.output?.y ?? [], around]) };
});
const note = computed(() => {
  if (isBounded.value) return 'As the RMS level of equally dense white noise.';
  return total.value < 0 ? 'There is no round-off noise.' : 'The noise can reach full scale.';
});
</script>

<template>
  <UiNotice v-if="analysis.error" tone="bad">{{ analysis.error.message }}</UiNotice>
  <XyPlot
    v-else
    v-model:x-zoom="zoom"
    v-model:cursor="cursor"
    title="Round-off noise"
    :x="axis"
    :y="level"
    :traces="traces"
    :busy="analysis.busy"
  >
    <template v-if="$slots.title" #title><slot name="title" /></template>
    <template #tools
      ><span class="note muted small truncate" :title="MEANING">{{ note }}</span></template
    >
  </XyPlot>
</template>

<style scoped>
.note {
  flex: 0 1000 auto;
}

.note + :deep(.legend) {
  flex-basis: auto;
}
</style>
