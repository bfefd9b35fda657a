<script setup lang="ts">
import { Copy } from '@lucide/vue';
import { computed, ref } from 'vue';
import { FLOOR_DB } from '../../src-shared/numeric/decibels.ts';
import { useDesignStore } from '../design/store.ts';
import { copyText, formatQuantity, UiButton, UiSelect } from '../kit/index.ts';
import OptimizeButton from '../lp/OptimizeButton.vue';
import BandTable from '../plots/BandTable.vue';
import FrequencyPlot from '../plots/FrequencyPlot.vue';
import { usePlotSettings } from '../plots/settings.ts';
import CoefficientTable from './CoefficientTable.vue';
import { coefficientText, tablesOf, type Notation } from './rows.ts';

const NOTATIONS = [
  { value: 'decimal', label: 'Decimal' },
  { value: 'integer', label: 'Integer' },
  { value: 'hexadecimal', label: 'Hex' },
] as const;

const design = useDesignStore();
const settings = usePlotSettings();

const rounding = computed(() => design.result?.report.rounding);
const notation = ref<Notation>('integer');
const tables = computed(() => (design.result ? tablesOf(design.result, notation.value) : []));
const filters = computed(() =>
  settings.shown.filter(
    ({ stage, name }, index) => index === 0 || (rounding.value ? name === 'Exact' : stage !== undefined),
  ),
);

const outcome = computed(() => {
  if (!rounding.value) return 'In float64. Choose an arithmetic to round them.';
  const { deviation } = rounding.value;
  return deviation <= FLOOR_DB
    ? 'Rounding changes nothing.'
    : `Response error ${formatQuantity(deviation, 'dB', 3)}`;
});

async function copy(): Promise<void> {
  if (design.result) await copyText(coefficientText(design.result), 'the coefficients');
}
</script>

<template>
  <div class="view">
    <div class="toolbar">
      <span
        class="grow muted truncate"
        :title="rounding && 'The most that rounding changes the response, relative to its peak'"
        >{{ outcome }}</span
      >
      <UiSelect
        v-if="rounding?.bits && tables.some(({ kind }) => kind === 'sections')"
        v-model="notation"
        label="Sections shown as"
        :choices="NOTATIONS"
      />
      <OptimizeButton goal="error" />
      <OptimizeButton goal="bits" />
      <OptimizeButton goal="adders" />
      <UiButton :icon="Copy" label="Copy the coefficients" :disabled="design.busy" @click="copy" />
    </div>
    <CoefficientTable class="grow" :tables="tables" />
    <FrequencyPlot class="response" name="decibels" :filters="filters" />
    <BandTable v-if="rounding && design.result" :result="design.result" />
  </div>
</template>

<style scoped>
.toolbar {
  flex-wrap: nowrap;
  column-gap: 6px;
}

.view > .response {
  flex-grow: 1.15;
  border-top: 1px solid var(--line);
}
</style>
