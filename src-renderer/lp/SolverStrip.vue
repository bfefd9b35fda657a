<script setup lang="ts">
import { Layers } from '@lucide/vue';
import { computed } from 'vue';
import { minimizedCosts, roundingComparison } from '../../src-shared/spec/lp/summary.ts';
import { displayName } from '../../src-shared/specification.ts';
import { useDesignStore } from '../design/store.ts';
import { formatNumber, UiButton } from '../kit/index.ts';
import ConvergencePlot from './ConvergencePlot.vue';
import { useRoundingOverlay } from '../plots/rounding-overlay.ts';
import { useSolverTrace } from './trace.ts';
import { findResponse } from '../../src-shared/spec/catalog/index.ts';
import { detailsOf } from '../../src-shared/filter/details.ts';

interface Statistic {
  name: string;
  text: string;
  tone?: string;
}

const design = useDesignStore();
const trace = useSolverTrace();
const overlay = useRoundingOverlay();

function boundStatistics(name: string, best: number, bound: number, proven: boolean): Statistic[] {
  const gap = best > 0 ? 100 * Math.max(0, 1 - bound / best) : 0;
  return [
    { name, text: formatNumber(best, 5), tone: 'accent' },
    { name: 'Lower bound', text: formatNumber(bound, 5), tone: 'good' },
    { name: 'Gap', text: proven ? 'none' : `${formatNumber(Number(gap.toFixed(3)), 2)} %` },
  ];
}

const figures = computed((): Statistic[] => {
  const reading = trace.readings.at(-1);
  if (design.busy && reading) return boundStatistics('Best so far', reading.best, reading.bound, false);
  const report = design.exact?.report;
  if (!report || findResponse(design.exact?.spec.response ?? '')?.editor !== 'lp') return [];
  const proven = report.optimal === true;
  const [cost] = minimizedCosts(report);
  const [optimized, ...alternatives] = roundingComparison(report);
  const others = alternatives.map(({ name, figure, meetsSpec }) => ({
    name: meetsSpec === false ? `${name} (misses)` : name,
    text: figure.replace('-', '−'),
    tone: meetsSpec === false ? 'bad' : undefined,
  }));
  const { fractionalBits, adders, initialAdders } = detailsOf(report);
  const bits: Statistic[] = design.exact?.spec.fewestBits
    ? [{ name: 'Fewest bits', text: String(fractionalBits) }]
    : [];
  if (adders !== undefined)
    bits.push({
      name: 'Adders',
      text: adders === initialAdders ? String(adders) : `${adders}, from ${initialAdders}`,
      tone: 'accent',
    });
  if (cost)
    return [...bits, ...boundStatistics(displayName(cost.noun), cost.value, cost.bound, proven), ...others];
  if (report.error === null) return [...bits, ...others];
  const own =
    report.lowerBound === undefined
      ? [{ name: 'Error', text: optimized?.figure ?? formatNumber(report.error, 5), tone: 'accent' }]
      : boundStatistics(
          'Error',
          report.error,
          report.lowerBound,
          proven && report.lowerBound > 0.999 * report.error,
        );
  return [...bits, ...own, ...others];
});
</script>

<template>
  <div v-if="figures.length > 0" class="strip row" role="group" aria-label="Solver">
    <dl class="row">
      <div v-for="{ name, text, tone } in figures" :key="name">
        <dt class="muted small">{{ name }}</dt>
        <dd :class="tone" :data-figure="name">{{ text }}</dd>
      </div>
    </dl>
    <span class="grow" />
    <ConvergencePlot v-if="design.busy && trace.readings.length > 1" :readings="trace.readings" />
    <UiButton
      v-else-if="overlay.available"
      :icon="Layers"
      label="Overlay the filter with rounded taps"
      :pressed="overlay.wanted"
      @click="overlay.wanted = !overlay.wanted"
    />
  </div>
</template>

<style scoped>
.strip {
  flex: none;
  min-height: 44px;
  padding: 3px var(--pad);
  border-top: 1px solid var(--line);
}

dl {
  flex-wrap: wrap;
  gap: 2px 18px;
  margin: 0;
  white-space: nowrap;
}

dd {
  margin: 0;
  font-weight: 500;
  font-variant-numeric: tabular-nums;
  user-select: text;
}

.accent {
  color: var(--accent);
}
</style>
