import { TapwrightError } from '../../src-shared/errors.ts';
import { arithmeticOf, specInArithmetic } from '../../src-shared/filter/design-arithmetic.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { resolveSpec, withRepairs } from '../../src-shared/spec/resolve.ts';
import type { ResolvedSpec } from '../../src-shared/spec/resolved.ts';
import type { Spec } from '../../src-shared/specification.ts';
import { UNWATCHED, type Progress, type TaskContext } from '../../src-shared/protocol/task.ts';
import type { DesignContext } from './common/designer.ts';
import { DESIGNERS } from './designers.ts';
import { measuredResult } from './result.ts';

export interface DesignTask extends TaskContext {
  /** Gives an earlier result for a part's specification, or else calls `design`. */
  reusePart?(spec: Spec, design: () => Promise<DesignResult>): Promise<DesignResult>;
}

export function designContext(spec: ResolvedSpec, task: DesignTask, timeLimit?: number): DesignContext {
  return {
    timeLimit,
    progress: (update) => task.progress(update),
    stopRequested: () => task.stopRequested(),
    designPart(part, name) {
      // A part's best filter so far is not the whole design's.
      const progress = ({ message, fraction }: Progress): void =>
        task.progress({ message: `${name}: ${message}`, fraction });
      const run = (): Promise<DesignResult> =>
        design(
          part,
          task === UNWATCHED ? task : { progress, stopRequested: () => task.stopRequested() },
          timeLimit,
        );
      return task.reusePart?.(part, run) ?? run();
    },
    showBest(outcome, message) {
      if (task === UNWATCHED) return;
      const best = measuredResult(spec, outcome);
      task.progress({ message, best, error: best.report.error ?? undefined, lowerBound: outcome.lowerBound });
    },
  };
}

async function withTestedRepairs(error: unknown): Promise<unknown> {
  if (!(error instanceof TapwrightError) || !error.info.repairs?.length) return error;
  const { loadTrialDesigners, withWorkingRepairs } = await import('./repairs.ts');
  return withWorkingRepairs(error, await loadTrialDesigners());
}

/** Checks a specification. An error carries only repairs that can be designed. */
export async function resolveForDesign(input: Spec): Promise<ResolvedSpec> {
  try {
    return resolveSpec(input);
  } catch (error) {
    throw await withTestedRepairs(error);
  }
}

/** No design method sees the arithmetic, and its best filters so far are not rounded. */
async function designInArithmetic(given: Spec, task: TaskContext, timeLimit?: number): Promise<DesignResult> {
  const { adviceInArithmetic, checkedArithmetic, withArithmetic } =
    await import('../../src-shared/verification/with-arithmetic.ts');
  const arithmetic = checkedArithmetic(given.arithmetic);
  const exact = await design(specInArithmetic(given), task, timeLimit).catch((error: unknown) => {
    throw error instanceof TapwrightError
      ? new TapwrightError(adviceInArithmetic(error.info, arithmetic))
      : error;
  });
  return withArithmetic(exact, arithmetic);
}

/** Checks a specification, designs the filter and measures it. `timeLimit` is in seconds. */
export async function design(
  input: Spec,
  task: DesignTask = UNWATCHED,
  timeLimit?: number,
): Promise<DesignResult> {
  const spec = await resolveForDesign(input);
  if (arithmeticOf(spec.given)) return designInArithmetic(spec.given, task, timeLimit);
  try {
    const designer = await DESIGNERS[spec.designer.designer]();
    return measuredResult(
      spec,
      await designer(spec, spec.response.bands(spec), designContext(spec, task, timeLimit)),
    );
  } catch (error) {
    throw await withTestedRepairs(withRepairs(error, spec.given));
  }
}
