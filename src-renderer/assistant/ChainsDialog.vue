<script setup lang="ts">
import type { ChainSummary } from '../../src-shared/filter/result.ts';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import { formatNumber, UiButton, UiDialog } from '../kit/index.ts';

const { chains } = defineProps<{ chains: ChainSummary[] }>();
const emit = defineEmits<{ close: [] }>();
const design = useDesignStore();
const stage = useStageStore();

function use({ spec }: ChainSummary): void {
  stage.edit(spec);
  emit('close');
}
</script>

<template>
  <UiDialog
    open
    title="Compare chains"
    :description="`The chains that the search designed, cheapest first. Each meets the limits${design.arithmetic ? ' in float64, and is rounded when you use it' : ''}.`"
    :width="720"
    @update:open="emit('close')"
  >
    <table class="table" aria-label="Chains">
      <thead>
        <tr>
          <th>Factors</th>
          <th class="number">Multiplications per input</th>
          <th class="number">Coefficients</th>
          <th class="number">Delay (input samples)</th>
          <th><span class="visually-hidden">Action</span></th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(chain, index) in chains" :key="index">
          <th scope="row">{{ chain.description }}</th>
          <td class="number">
            {{ formatNumber(chain.multiplicationsBesideCic ?? chain.multiplicationsPerInput, 4) }}
            <span v-if="chain.multiplicationsBesideCic !== undefined" class="muted small"
              >besides the CIC</span
            >
          </td>
          <td class="number">{{ chain.coefficients }}</td>
          <td class="number">{{ formatNumber(chain.delay, 5) }}</td>
          <td class="number">
            <span v-if="index === 0" class="good small">in use</span>
            <UiButton v-else :aria-label="`Use ${chain.description}`" @click="use(chain)">Use</UiButton>
          </td>
        </tr>
      </tbody>
    </table>
  </UiDialog>
</template>

<style scoped>
.table tbody tr {
  height: 32px;
}
</style>
