import { importCoefficientObject } from '../../../src-shared/coefficients/import.ts';
import { inputError } from '../../../src-shared/errors.ts';
import { exactOf } from '../../../src-shared/filter/design-arithmetic.ts';
import type { DesignResult } from '../../../src-shared/filter/result.ts';
import { scaleRate } from '../../../src-shared/filter/rates.ts';
import { stagesOf } from '../../../src-shared/filter/stages.ts';
import { checkOptions } from '../../../src-shared/signal/check-options.ts';
import type { FilterOptions } from '../../../src-shared/signal/options.ts';
import type { TaskContext } from '../../../src-shared/protocol/task.ts';
import { openFilterSource, type FilterAtRate } from '../../sources/load.ts';
import { isSourceFile } from '../../sources/source.ts';
import { rateRatioOf } from '../stages/multirate.ts';
import { planFiltering, type FilterPlan } from './plan.ts';
import type { ScriptOptions } from '../../../src-shared/spec/script/reading.ts';

/** A design, or a `<filter>` argument: a file's name, a call, JSON or coefficients. */
export type FilterSource = DesignResult | string;

export interface LoadedPlan {
  plan: FilterPlan;
  /** Present where filters in hertz take the rate of each signal. `plan` then lacks them. */
  planAtRate?: (sampleRate: number) => Promise<FilterPlan>;
  /** The files that the filters came from. */
  protectedFiles?: string[];
}

/** `script` applies to the first source. */
export async function loadFilterPlan(
  sources: FilterSource[],
  options: FilterOptions,
  task: TaskContext,
  script?: ScriptOptions,
): Promise<LoadedPlan> {
  checkOptions(options);
  if (sources.length === 0)
    throw inputError('bad-argument', 'The list of filters is empty. Give at least one filter.');
  const filters: (DesignResult | FilterAtRate)[] = [];
  for (const source of sources)
    filters.push(
      typeof source === 'string'
        ? await openFilterSource(source, task, undefined, {
            ...(filters.length === 0 && script),
            runsForwardOnly: !options.zeroPhase,
          })
        : source,
    );
  const planAtRate = async (sampleRate?: number): Promise<FilterPlan> => {
    const designs: DesignResult[] = [];
    for (const filter of filters) {
      if (typeof filter !== 'function') designs.push(filter);
      else if (sampleRate === undefined) designs.push(importCoefficientObject({ b: [1] }));
      else designs.push(await filter(scaleRate(sampleRate, rateRatioOf(designs.flatMap(stagesOf)))));
    }
    const plan = await planFiltering(designs, options);
    // A caller who gives a filter as text has not seen the warnings of its design.
    const designWarnings = designs
      .filter((_, index) => typeof sources[index] === 'string')
      .flatMap((design) => exactOf(design).report.warnings);
    plan.warnings.unshift(...designWarnings.filter(({ code }) => code !== 'unstable'));
    return plan;
  };
  return {
    plan: await planAtRate(),
    ...(filters.some((filter) => typeof filter === 'function') && { planAtRate }),
    protectedFiles: sources.filter((source) => typeof source === 'string').filter(isSourceFile),
  };
}
