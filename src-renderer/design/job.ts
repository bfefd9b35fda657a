import { computed, shallowRef, type ComputedRef, type ShallowRef } from 'vue';
import { toErrorInfo, type ErrorInfo } from '../../src-shared/errors.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import type { Spec } from '../../src-shared/specification.ts';
import type { Progress } from '../../src-shared/protocol/task.ts';
import { request } from '../bridge.ts';

export interface DesignListener {
  /** A filter to show: the final one, or the best so far. */
  found(result: DesignResult, final: boolean): void;
  failed(error: ErrorInfo): void;
}

export interface DesignJob {
  busy: ComputedRef<boolean>;
  hasBest: ShallowRef<boolean>;
  progress: ShallowRef<Progress | null>;
  /** Designs at once, or after a pause if the last job was slow, in place of any older job. */
  schedule(spec: Spec, timeLimit: number | undefined, dragging: boolean): void;
  /** Asks the job for its best filter so far. */
  stop(): void;
  /** Ends the job and ignores its answer. */
  cancel(): void;
}

/** Milliseconds. Quick designs follow each key; slow ones wait for the typing to end. */
const MAX_DELAY_MS = 350;
const QUICK_JOB_MS = 60;

/** Runs one design at a time, always the newest. */
export function useDesignJob(listener: DesignListener): DesignJob {
  const job = shallowRef<{ controller: AbortController; started: number } | null>(null);
  const next = shallowRef<{ spec: Spec; timeLimit?: number } | null>(null);
  const progress = shallowRef<Progress | null>(null);
  const hasBest = shallowRef(false);
  let timer: number | undefined;
  let lastDuration = 0;

  function abandonJob(): void {
    if (job.value) lastDuration = Math.max(lastDuration, performance.now() - job.value.started);
    job.value?.controller.abort();
    job.value = null;
    progress.value = null;
    hasBest.value = false;
  }

  async function start(): Promise<void> {
    const input = next.value;
    if (!input) return;
    clearTimeout(timer);
    abandonJob();
    const mine = { controller: new AbortController(), started: performance.now() };
    job.value = mine;
    next.value = null;
    const onProgress = (update: Progress): void => {
      if (job.value !== mine) return;
      progress.value = update;
      if (!update.best) return;
      hasBest.value = true;
      listener.found(update.best, false);
    };
    const answer = await request('design/run', input, { signal: mine.controller.signal, onProgress }).catch(
      toErrorInfo,
    );
    if (job.value !== mine) return;
    lastDuration = performance.now() - mine.started;
    job.value = null;
    progress.value = null;
    hasBest.value = false;
    if ('report' in answer) listener.found(answer, next.value === null);
    else if (!next.value) listener.failed(answer);
    void start();
  }

  function schedule(spec: Spec, timeLimit: number | undefined, dragging: boolean): void {
    next.value = { spec, timeLimit };
    clearTimeout(timer);
    // A drag lets a job finish, or the plot would not move until the pointer rests.
    if (!dragging) abandonJob();
    if (!job.value && (dragging || lastDuration < QUICK_JOB_MS)) return void start();
    const pause = job.value ? MAX_DELAY_MS : Math.min(lastDuration - QUICK_JOB_MS, MAX_DELAY_MS);
    timer = window.setTimeout(start, pause);
  }

  function cancel(): void {
    next.value = null;
    abandonJob();
  }

  const busy = computed(() => job.value !== null || next.value !== null);
  return { busy, hasBest, progress, schedule, cancel, stop: () => job.value?.controller.abort() };
}
