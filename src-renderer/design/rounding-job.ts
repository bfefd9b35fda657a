import { computed, shallowRef, type ComputedRef } from 'vue';
import { toErrorInfo } from '../../src-shared/errors.ts';
import type { ArithmeticOptions } from '../../src-shared/filter/arithmetic.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { request } from '../bridge.ts';
import type { DesignListener } from './job.ts';

export interface RoundingJob {
  busy: ComputedRef<boolean>;
  run(result: DesignResult, arithmetic: ArithmeticOptions): void;
  /** Ignores the answer of the job under way. */
  cancel(): void;
}

interface Rounding {
  result: DesignResult;
  arithmetic: ArithmeticOptions;
}

/**
 * Rounds one filter at a time, and then the newest that is waiting, whose answer is the final one. It is apart from the
 * design job, so that another arithmetic neither repeats nor interrupts a long solve.
 */
export function useRoundingJob(listener: DesignListener): RoundingJob {
  const running = shallowRef<AbortController | null>(null);
  let next: Rounding | null = null;

  async function start({ result, arithmetic }: Rounding): Promise<void> {
    const mine = (running.value = new AbortController());
    next = null;
    const input = { result, arithmetic: { ...arithmetic } };
    const answer = await request('design/round', input, { signal: mine.signal }).catch(toErrorInfo);
    if (running.value !== mine) return;
    const isNewest = next === null;
    if (next) void start(next);
    else running.value = null;
    if ('report' in answer) listener.found(answer, isNewest);
    else if (isNewest) listener.failed(answer);
  }

  return {
    busy: computed(() => running.value !== null),
    run(result, arithmetic) {
      next = { result, arithmetic };
      if (!running.value) void start(next);
    },
    cancel() {
      running.value?.abort();
      running.value = next = null;
    },
  };
}
