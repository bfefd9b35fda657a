<script setup lang="ts">
import { CircleAlert, CircleCheck, CircleDashed, CircleStop, CircleX, TriangleAlert } from '@lucide/vue';
import { computed, toRef } from 'vue';
import { summarizeConversion } from '../../src-shared/analysis/conversion.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { stagesOf } from '../../src-shared/filter/stages.ts';
import { arithmeticOf } from '../../src-shared/filter/design-arithmetic.ts';
import { headlineOf } from '../../src-shared/filter/headline.ts';
import { formatList } from '../../src-shared/format.ts';
import { FLOOR_DB } from '../../src-shared/numeric/decibels.ts';
import { useDesignStore } from '../design/store.ts';
import { formatCount, formatNumber, formatQuantity, UiButton, UiProgress } from '../kit/index.ts';
import { describeDelay, useSummary } from '../plots/summary.ts';

const ICONS = { good: CircleCheck, warn: TriangleAlert, bad: CircleX, muted: CircleDashed };

const design = useDesignStore();
const summary = useSummary();

const working = toRef(design, 'working');

/** The job crashed, or was canceled with no filter to go back to. */
const interrupted = computed(
  () =>
    design.spec &&
    !design.current &&
    !design.busy &&
    !design.sizeWarning &&
    (design.error?.kind ?? 'system') === 'system',
);

const verdict = computed(() => {
  const report = design.result?.report;
  if (design.error) {
    const cause = design.error.kind === 'infeasible' ? 'No filter can meet this' : 'Not designed';
    return {
      tone: 'bad',
      icon: CircleAlert,
      text: report ? `${cause}: showing the last good filter` : cause,
    };
  }
  if (!report)
    return { tone: 'muted', icon: CircleDashed, text: design.busy ? 'Designing' : 'No filter yet' };
  if (interrupted.value) return { tone: 'muted', icon: CircleDashed, text: 'Canceled' };
  if (working.value || design.sizeWarning)
    return {
      tone: 'muted',
      icon: CircleDashed,
      text: design.hasBest ? 'Best so far' : 'Showing the previous filter',
    };
  const headline = headlineOf(
    report,
    design.result?.sampleRate ?? null,
    design.result?.exact && arithmeticOf(design.result.spec),
  );
  return { ...headline, icon: ICONS[headline.tone] };
});

function noiseFact(noiseDb: number): string | false {
  return noiseDb < 0 && noiseDb > FLOOR_DB && `noise ${formatQuantity(noiseDb, 'dBFS', 3)}`;
}

function conversionFacts(result: DesignResult): string[] {
  const { sampleRate, outputSampleRate, up, down, stages, multiplicationsPerInput, delay, linearPhase } =
    summarizeConversion(stagesOf(result), result.sampleRate);
  return [
    sampleRate && outputSampleRate
      ? [sampleRate, outputSampleRate].map((rate) => formatQuantity(rate, 'Hz', 6)).join(' → ')
      : `rate × ${up}/${down}`,
    formatCount(stages.length, 'stage'),
    `${formatNumber(multiplicationsPerInput, 4)} multiplications per input`,
    `delay ${formatNumber(delay.inputSamples, 5)} input samples${linearPhase ? '' : ' at DC'}`,
    ...(linearPhase ? ['linear phase'] : []),
  ];
}

const facts = computed(() => {
  if (!design.result) return [];
  if (design.result.outputSampleRate !== undefined) return conversionFacts(design.result);
  const { order, report, sampleRate } = design.result;
  const basics = [`order ${order}`, formatCount(report.multipliers, 'multiplier')];
  if (working.value)
    return report.error === null ? basics : [basics[0], `error ${formatNumber(report.error)}`];
  const figures = summary.figures;
  const cutoffs = figures?.halfPowerFrequencies ?? [];
  return [
    ...basics,
    figures?.passbandDelay && `delay ${describeDelay(figures.passbandDelay)}`,
    report.stable && 'stable',
    report.arithmetic && report.stable && noiseFact(report.arithmetic.noiseDb),
    report.meetsSpec === null && report.error !== null && `error ${formatNumber(report.error)}`,
    report.optimal && 'proven optimal',
    figures &&
      figures.phaseType !== 'mixed' &&
      `${figures.phaseType} phase`.replace('allpass phase', 'allpass'),
    cutoffs.length > 0 &&
      cutoffs.length <= 2 &&
      `−3 dB at ${formatList(cutoffs.map((f) => formatQuantity(f, sampleRate ? 'Hz' : '')))}`,
  ].filter(Boolean);
});
</script>

<template>
  <footer class="status-bar row">
    <p class="verdict row grow" role="status" aria-label="Verdict" :aria-busy="design.busy || summary.busy">
      <span class="headline row" :class="verdict.tone">
        <component :is="verdict.icon" aria-hidden="true" />
        <span class="truncate">{{ verdict.text }}</span>
      </span>
      <span class="truncate grow" :title="facts.join(' · ')">
        <template v-for="(fact, index) in facts" :key="index"
          ><span class="dot"> · </span>{{ fact }}</template
        >
      </span>
    </p>
    <p
      v-if="design.warnings.length > 0 && !working"
      class="warnings row warn"
      role="status"
      aria-label="Warnings"
      :title="design.warnings.map(({ message }) => message).join('\n')"
    >
      <TriangleAlert aria-hidden="true" />{{ formatCount(design.warnings.length, 'warning') }}
    </p>
    <template v-if="working">
      <span class="message muted truncate">{{ design.progress?.message ?? 'Designing' }}</span>
      <UiProgress label="Designing" :fraction="design.progress?.fraction" />
      <UiButton v-if="design.hasBest" :icon="CircleStop" @click="design.stop">Stop and keep</UiButton>
      <UiButton @click="design.revert">Cancel</UiButton>
    </template>
    <UiButton v-else-if="interrupted" @click="design.proceed">Design again</UiButton>
  </footer>
</template>

<style scoped>
.status-bar {
  height: 33px;
  padding: 0 4px 0 var(--pad);
  border-top: 1px solid var(--line);
  font-variant-numeric: tabular-nums;
}

.verdict {
  gap: 0;
  user-select: text;
}

.headline {
  gap: 6px;
  font-weight: 600;
}

.dot {
  margin: 0 4px;
  color: var(--muted);
  white-space: pre;
}

.warnings {
  flex: none;
  gap: 5px;
  margin-right: var(--gap);
  padding: 2px var(--gap);
  border-radius: var(--radius);
  background: var(--warn-soft);
  font-weight: 500;
}

.message {
  max-width: 34%;
}
</style>
