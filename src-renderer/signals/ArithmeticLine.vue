<script setup lang="ts">
import { computed } from 'vue';
import { arithmeticOf, arithmeticTitle } from '../../src-shared/filter/design-arithmetic.ts';
import { FLOOR_DB } from '../../src-shared/numeric/decibels.ts';
import type { SignalView, SimulatedRun } from '../../src-shared/signal/view.ts';
import { useDesignStore } from '../design/store.ts';
import { formatCount, formatQuantity } from '../kit/index.ts';

/** `run` is absent until the whole signal has been counted. */
const { difference, run } = defineProps<{
  difference: NonNullable<SignalView['difference']>;
  run?: SimulatedRun;
  gainNote: string;
}>();

const design = useDesignStore();
const title = computed(() => arithmeticTitle((design.result && arithmeticOf(design.result.spec)) ?? {}));
const count = computed(
  () => run?.overflows && run.overflows.input + run.overflows.internal + run.overflows.output,
);
const level = computed(() => {
  const [rms, peak] = [difference.rmsDb, difference.peakDb].map((value) => formatQuantity(value, 'dB', 3));
  return difference.peakDb <= FLOOR_DB
    ? 'same as float64'
    : `differs from float64 by ${rms} RMS, ${peak} peak`;
});
</script>

<template>
  <p
    class="line muted small"
    title="Overflows are counted over the whole signal. The difference is that of the shown channel and range, in dB of an amplitude of 1. It includes the rounding of the coefficients."
    data-arithmetic
  >
    <strong>In {{ title }}:</strong>{{ ' ' }}
    <template v-if="design.result?.report.rounding?.dataBits">
      <span v-if="count === undefined">counting overflows…</span>
      <span v-else :class="count > 0 ? 'bad' : 'good'">{{
        count > 0 ? formatCount(count, 'overflow') : 'no overflows'
      }}</span>
      ·
    </template>
    {{ level }}<strong v-if="gainNote" class="gain"> · {{ gainNote }}</strong>
  </p>
</template>

<style scoped>
.line {
  flex: none;
  padding: 5px var(--pad) 0;
}

.gain {
  color: var(--text);
}
</style>
