import type { DesignResult } from '../../../src-shared/filter/result.ts';
import type { Spec } from '../../../src-shared/specification.ts';
import type { TaskContext } from '../../../src-shared/protocol/task.ts';
import type { ScriptOptions, ScriptReading } from '../../../src-shared/spec/script/reading.ts';
import type { RepairRequest, RoundingRepairs } from '../../design/rounding-repairs.ts';

export const designJobs = {
  async 'design/run'(input: { spec: Spec; timeLimit?: number }, context: TaskContext): Promise<DesignResult> {
    const { design } = await import('../../design/design.ts');
    const { withStageCache } = await import('../stage-cache.ts');
    return design(input.spec, withStageCache(context, input.timeLimit), input.timeLimit);
  },

  async 'design/round'(input: { result: DesignResult; arithmetic: object }): Promise<DesignResult> {
    const { withArithmetic } = await import('../../../src-shared/verification/with-arithmetic.ts');
    return withArithmetic(input.result, input.arithmetic);
  },

  async 'design/repairRounding'(input: RepairRequest, context: TaskContext): Promise<RoundingRepairs> {
    const { findRoundingRepairs } = await import('../../design/rounding-repairs.ts');
    return findRoundingRepairs(input, context);
  },

  async 'design/readScript'(
    { text, ...options }: ScriptOptions & { text: string },
    context: TaskContext,
  ): Promise<ScriptReading> {
    const { readScriptText } = await import('../../sources/script.ts');
    return readScriptText(text, options, context);
  },
};
