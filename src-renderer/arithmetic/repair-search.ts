import { computedAsync } from '@vueuse/core';
import { computed, type ComputedRef } from 'vue';
import { toErrorInfo, type Warning } from '../../src-shared/errors.ts';
import { arithmeticOf, exactOf } from '../../src-shared/filter/design-arithmetic.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { request } from '../bridge.ts';
import { repairsOf } from '../design/arithmetic.ts';
import { useDesignStore } from '../design/store.ts';

/** The search can take seconds, so it waits for the typing to end. */
const PAUSE_MS = 300;
export const DEGRADATIONS = ['unstable', 'limits-missed', 'response-changed'];

/** The warning that rounding has degraded a filter which is fine in float64. */
function degradationOf(result: DesignResult): Warning | undefined {
  const { stable, meetsSpec } = exactOf(result).report;
  if (!result.exact || !stable || meetsSpec === false) return undefined;
  return result.report.warnings.find(({ code }) => DEGRADATIONS.includes(code));
}

/** The design's warnings. Where its arithmetic degrades the filter, repairs are searched for and added. */
export function useWarningsWithRepairs(): ComputedRef<(Warning & { isSearching?: boolean })[]> {
  const design = useDesignStore();
  const degraded = computed(() =>
    design.result && design.current && !design.dragging && degradationOf(design.result)
      ? design.result
      : undefined,
  );
  const found = computedAsync(async (onCancel) => {
    const result = degraded.value;
    if (!result) return undefined;
    const controller = new AbortController();
    onCancel(() => controller.abort());
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    if (controller.signal.aborted) return undefined;
    const input = { result, arithmetic: arithmeticOf(result.spec) ?? {} };
    const answer = await request('design/repairRounding', input, { signal: controller.signal }).catch(
      toErrorInfo,
    );
    return { result, answer };
  });

  return computed(() => {
    const { result } = design;
    const degradation = result && !design.error && !design.sizeWarning && degradationOf(result);
    if (!degradation) return design.warnings;
    const answer = found.value?.result === result ? found.value.answer : undefined;
    const failure = answer && 'code' in answer ? ` ${answer.message}` : '';
    const shown = {
      ...degradation,
      message: degradation.message + failure,
      repairs: answer && repairsOf(result.spec, answer),
      isSearching: !answer,
    };
    return [shown, ...design.warnings.filter(({ code }) => code !== degradation.code)];
  });
}
