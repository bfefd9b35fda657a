import { isDeepStrictEqual } from 'node:util';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import type { TaskContext } from '../../src-shared/protocol/task.ts';
import { LIMITS } from '../../src-shared/spec/limits.ts';
import type { DesignTask } from '../design/design.ts';

const MAX_KEPT = 2 * LIMITS.stages;

/** The least recently used comes first. */
let kept: { request: object; result: DesignResult }[] = [];

/** Lets a cascade reuse the stages that this worker has designed, so that an edit designs only what it changed. */
export function withStageCache(context: TaskContext, timeLimit?: number): DesignTask {
  return {
    ...context,
    async reusePart(spec, design) {
      const request = { spec, timeLimit };
      const known = kept.find((entry) => isDeepStrictEqual(entry.request, request));
      const result = known?.result ?? (await design());
      // A stopped optimizer has returned only its best filter so far.
      if (!context.stopRequested())
        kept = [...kept.filter((entry) => entry !== known), { request, result }].slice(-MAX_KEPT);
      return result;
    },
  };
}
