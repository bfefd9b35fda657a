import type { DesignResult } from '../../src-shared/filter/result.ts';
import type { Spec } from '../../src-shared/spec/spec.ts';
import type { TaskContext } from '../../src-shared/task.ts';

export async function design(spec: Spec, _task?: TaskContext, _timeLimit?: number): Promise<DesignResult> {
  throw new Error(`No design method is registered for ${spec.response}.`);
}
