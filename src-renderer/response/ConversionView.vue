<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { summarizeConversion, type StageSummary } from '../../src-shared/analysis/conversion.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { stagesOf } from '../../src-shared/filter/stages.ts';
import type { Axis, AxisRange } from '../chart/index.ts';
import { formatNumber, formatQuantity, UiSegmented } from '../kit/index.ts';
import BandTable from '../plots/BandTable.vue';
import { frequencyUnit } from '../plots/quantities.ts';
import ConversionPlot from './ConversionPlot.vue';
import NoisePlot from './NoisePlot.vue';

const { result } = defineProps<{ result: DesignResult }>();

const DETAILS = [
  { value: 'passband', label: 'Passband' },
  { value: 'output', label: 'Aliases and images' },
  { value: 'noise', label: 'Noise' },
  { value: 'stages', label: 'Stages' },
] as const;

const details = computed(() => DETAILS.filter(({ value }) => value !== 'noise' || result.exact));
const detail = ref<(typeof DETAILS)[number]['value']>('passband');
watch(details, () => detail.value === 'noise' && !result.exact && (detail.value = 'passband'));
const outputAxis = computed((): Axis => ({
  label: 'Output frequency',
  unit: frequencyUnit(result.sampleRate),
  range: [0, (result.outputSampleRate ?? 2) / 2],
}));
const zoom = shallowRef<AxisRange | null>(null);
const summary = computed(() => summarizeConversion(stagesOf(result), result.sampleRate));
watch([() => result.sampleRate, () => result.outputSampleRate], () => (zoom.value = null));

function ratesOf({ inputRate, outputRate }: StageSummary): string {
  return [...new Set([inputRate, outputRate])]
    .map((rate) => formatQuantity(rate, result.sampleRate ? 'Hz' : '', 6))
    .join(' → ');
}

function describeFilter({ type, order, cic }: StageSummary): string {
  return cic
    ? `CIC, ${cic.order} sections, ${cic.registerGrowth} bits of growth`
    : `${type.toUpperCase()}, order ${order}`;
}
</script>

<!-- The response of a design that changes the sample rate, which has no single transfer function. -->
<template>
  <div class="view">
    <ConversionPlot v-model:zoom="zoom" class="upper" view="whole" :result="result" />
    <NoisePlot v-if="detail === 'noise'" :result="result" :axis="outputAxis">
      <template #title><UiSegmented v-model="detail" label="Detail" :choices="details" /></template>
    </NoisePlot>
    <ConversionPlot v-else-if="detail !== 'stages'" :key="detail" :view="detail" :result="result">
      <template #title><UiSegmented v-model="detail" label="Detail" :choices="details" /></template>
    </ConversionPlot>
    <div v-else class="stages" tabindex="0" role="group" aria-label="Stages of the conversion">
      <div class="head row"><UiSegmented v-model="detail" label="Detail" :choices="details" /></div>
      <table class="table">
        <thead>
          <tr>
            <th>Stage</th>
            <th>Rate</th>
            <th>Filter</th>
            <th class="number">Coefficients</th>
            <th class="number">Multiplications per input</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(stage, index) in summary.stages" :key="index">
            <th scope="row" :title="stage.name">{{ index + 1 }}</th>
            <td>{{ ratesOf(stage) }}</td>
            <td>{{ describeFilter(stage) }}</td>
            <td class="number">{{ stage.coefficients }}</td>
            <td class="number">{{ formatNumber(stage.multiplicationsPerInput, 4) }}</td>
          </tr>
        </tbody>
      </table>
    </div>
    <BandTable :result="result" :zoom="(range) => (zoom = range[1] > range[0] ? range : null)" />
  </div>
</template>

<style scoped>
.view > .upper {
  flex-grow: 1.4;
}

.stages {
  flex: 1 1 0;
  min-height: 120px;
  overflow: auto;
}

.head {
  height: 36px;
  padding: 4px var(--pad) 0;
}
</style>
