import { nextTick, shallowReactive, watch } from 'vue';
import { toErrorInfo, type ErrorInfo } from '../../src-shared/errors.ts';
import { WorkerQueue } from './worker-queue.ts';
import type { TaskInput, TaskName, TaskOutput } from './tasks.ts';

const QUICK_TASKS: TaskName[] = ['frequencyPlot', 'conversionPlot', 'timePlot', 'resultOfRoots'];

// Two workers, so that plots never wait for a long search for roots.
const quick = new WorkerQueue();
const slow = new WorkerQueue();
quick.warmUp();
/** Settles when the quick tasks asked for so far have ended. */
let quickTasksDone: Promise<unknown> = Promise.resolve();

/** `input` must hold none of Vue's proxies. */
export async function analyze<Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
  signal?: AbortSignal,
): Promise<TaskOutput<Name>> {
  const call = (queue: WorkerQueue): Promise<TaskOutput<Name>> =>
    queue.call({ name, input }, signal) as Promise<TaskOutput<Name>>;
  if (QUICK_TASKS.includes(name)) {
    const answer = call(quick);
    quickTasksDone = Promise.allSettled([answer]);
    return answer;
  }
  // The plots of the same update go first, so that they do not compete with a summary for the processor.
  await nextTick();
  await quickTasksDone;
  return call(slow);
}

export interface AnalysisState<Name extends TaskName> {
  /** The latest answer, which stays while the next is computed, and what it was asked. */
  output: TaskOutput<Name> | null;
  input: TaskInput<Name> | null;
  busy: boolean;
  error: ErrorInfo | null;
}

/** Keeps a task's answer up to date with its input. A `null` input clears it. */
export function useAnalysis<Name extends TaskName>(
  name: Name,
  source: () => TaskInput<Name> | null,
): AnalysisState<Name> {
  const state: AnalysisState<Name> = shallowReactive({ output: null, input: null, busy: false, error: null });
  watch(
    source,
    async (input, _previous, onCleanup) => {
      state.busy = input !== null;
      if (input === null) return void Object.assign(state, { output: null, input, error: null });
      const controller = new AbortController();
      onCleanup(() => controller.abort());
      try {
        const output = await analyze(name, input, controller.signal);
        // An outdated answer is still newer than the one shown, and keeps a plot moving during a drag.
        if (state.busy) Object.assign(state, { output, input, error: null });
      } catch (error) {
        if (!controller.signal.aborted)
          Object.assign(state, { output: null, input, error: toErrorInfo(error) });
      }
      if (!controller.signal.aborted) state.busy = false;
    },
    { immediate: true },
  );
  return state;
}
