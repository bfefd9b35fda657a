<script setup lang="ts">
import { computed, onBeforeUnmount, shallowReactive } from 'vue';
import { toErrorInfo } from '../../src-shared/errors.ts';
import { arithmeticTitle, exactOf } from '../../src-shared/filter/design-arithmetic.ts';
import { hasTransitionPeak } from '../../src-shared/filter/headline.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { analyze } from '../analysis/client.ts';
import { request } from '../bridge.ts';
import { sizeWarningFor } from '../design/size-warning.ts';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import { formatNumber, formatQuantity, UiButton, UiDialog, UiNotice } from '../kit/index.ts';
import { filterRefOf } from '../analysis/filter-ref.ts';
import { describeDelay } from '../plots/summary.ts';
import { alternativesOf, type MethodAlternative } from './alternatives.ts';

interface MethodRow extends MethodAlternative {
  result?: DesignResult;
  delay?: string;
  /** Why there is no result. */
  failure?: string;
}

/** Seconds for each optimizer, so that one does not hold up the table. */
const TIME_LIMIT = 10;

const emit = defineEmits<{ close: [] }>();
const design = useDesignStore();
const stage = useStageStore();
const rows = (stage.spec ? alternativesOf(stage.spec) : []).map((alternative) =>
  shallowReactive<MethodRow>(alternative),
);
const { arithmetic } = design;
const description = arithmetic
  ? `The same specification, designed by every method, rounded to ${arithmeticTitle(arithmetic)} and measured. If you use one that misses, repairs are offered.`
  : 'The same specification, designed by every method and measured.';
const controller = new AbortController();
onBeforeUnmount(() => controller.abort());

async function fill(row: MethodRow): Promise<void> {
  const { signal } = controller;
  try {
    row.failure = sizeWarningFor(row.spec)?.message;
    if (row.failure) return;
    const exact = await request('design/run', { spec: row.spec, timeLimit: TIME_LIMIT }, { signal });
    const result = arithmetic
      ? await request('design/round', { result: exact, arithmetic: { ...arithmetic } }, { signal })
      : exact;
    const { passbandDelay } = await analyze('summary', filterRefOf(result), signal);
    Object.assign(row, { result, delay: describeDelay(passbandDelay).replace(' samples', '') });
  } catch (error) {
    row.failure = toErrorInfo(error).message;
  }
}

// From both ends, as the slow methods come first.
const waiting = [...rows];
for (const take of [() => waiting.shift(), () => waiting.pop()]) {
  void (async () => {
    for (let row = take(); row; row = take()) await fill(row);
  })();
}

const isUsable = ({ report }: DesignResult): boolean =>
  report.meetsSpec === true && report.stable && !hasTransitionPeak(report);

const cheapest = computed(() =>
  Math.min(...rows.map(({ result }) => (result && isUsable(result) ? result.report.multipliers : Infinity))),
);

/** The smallest margin of each kind of band or, without limits, the largest error. */
function marginOf({ report }: DesignResult): string {
  const margins = ['pass', 'stop', 'target'].flatMap((kind) => {
    const limited = report.bands.filter((band) => band.kind === kind && band.margin !== null);
    const least = Math.min(...limited.map(({ margin }) => margin ?? 0));
    return limited.length > 0 ? formatQuantity(Math.abs(least) < 1e-7 ? 0 : least, limited[0].unit, 2) : [];
  });
  return margins.join(' / ') || (report.error === null ? '–' : `error ${formatNumber(report.error)}`);
}

/** An overlay of the same method may be left from other limits. */
function isOverlaid({ title, result }: MethodRow): boolean {
  const spec = JSON.stringify(result?.spec);
  return design.overlays.some(
    (overlay) => overlay.id === title && JSON.stringify(overlay.result.spec) === spec,
  );
}

function toggleOverlay(row: MethodRow): void {
  const others = design.overlays.filter(({ id }) => id !== row.title);
  const { title, result } = row;
  design.overlays = isOverlaid(row) || !result ? others : [...others, { id: title, name: title, result }];
}

function use({ result, spec }: MethodRow): void {
  stage.replace(result ? { result: exactOf(result) } : { spec });
  emit('close');
}
</script>

<template>
  <UiDialog
    open
    :title="stage.inCascade ? `Compare methods for stage ${stage.index + 1}` : 'Compare methods'"
    :description="description"
    :width="860"
    @update:open="emit('close')"
  >
    <UiNotice v-if="rows.length < 2">
      There is no other method for these arguments. For the widest choice, give a lowpass, highpass, bandpass
      or bandstop by its band edges and limits.
    </UiNotice>
    <table
      v-else
      class="table"
      aria-label="Methods"
      :aria-busy="rows.some(({ result, failure }) => !result && !failure)"
    >
      <thead>
        <tr>
          <th>Method</th>
          <th class="number">Order</th>
          <th class="number">Multipliers</th>
          <th class="number">Delay (samples)</th>
          <th class="number">Margin (pass / stop)</th>
          <th>Overlay</th>
          <th><span class="visually-hidden">Action</span></th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="row in rows" :key="row.title">
          <th scope="row">{{ row.title }}</th>
          <template v-if="row.result">
            <td class="number">{{ row.result.order }}</td>
            <td class="number">
              <span
                v-if="isUsable(row.result) && row.result.report.multipliers === cheapest"
                class="good small"
                >fewest
              </span>
              {{ row.result.report.multipliers }}
            </td>
            <td class="number">{{ row.delay }}</td>
            <td class="number" :class="{ bad: row.result.report.meetsSpec === false }">
              <span v-if="!row.result.report.stable" class="bad">unstable: </span
              ><template v-else-if="row.result.report.meetsSpec === false">missed: </template
              ><span v-else-if="hasTransitionPeak(row.result.report)" class="warn"
                >peaks between the bands: </span
              >{{ marginOf(row.result) }}
            </td>
            <td>
              <input
                type="checkbox"
                :aria-label="`Overlay ${row.title}`"
                :checked="isOverlaid(row)"
                @change="toggleOverlay(row)"
              />
            </td>
          </template>
          <td v-else colspan="5" class="failure muted">{{ row.failure ?? 'Designing…' }}</td>
          <td class="number"><UiButton :aria-label="`Use ${row.title}`" @click="use(row)">Use</UiButton></td>
        </tr>
      </tbody>
    </table>
  </UiDialog>
</template>

<style scoped>
.table tbody tr {
  height: 32px;
}

.table .failure {
  padding-block: 4px;
  white-space: normal;
}
</style>
