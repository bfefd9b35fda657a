import { inputError, type OptionFix } from '../../src-shared/errors.ts';
import type { ArithmeticOptions, PrecisionName } from '../../src-shared/filter/arithmetic.ts';
import type { Progress } from '../../src-shared/protocol/task.ts';
import type { Repair } from '../../src-shared/specification.ts';
import { withVerifiedReport } from '../../src-shared/verification/stored-report.ts';
import { checkedArithmetic } from '../../src-shared/verification/with-arithmetic.ts';
import { checkOptionNames, taskOf } from './arguments.ts';
import { toResult, type FilterValue } from './filter-value.ts';

export interface RoundingRepairs {
  /** Specifications that meet the limits in the same arithmetic: with better coefficients, or a higher order. */
  repairs: Repair[];
  /** Changes to the arithmetic with which the same design meets them. An option that is `false` is to be left out. */
  fixes: OptionFix[];
}

/**
 * Searches for ways to meet the limits where the rounded filter misses them. Each is designed, rounded and measured
 * before it is offered, which can take several seconds. Both lists are empty if rounding does no harm, or if the
 * exact filter already misses its limits.
 *
 * @param filter A design. Bare coefficients have no specification, and so get only `fixes`.
 * @param arithmetic As for `withArithmetic`. By default the design's own.
 * @param options A progress callback and an abort signal, as for `designfilt`.
 * @example
 * const exact = await designfilt({
 *   response: 'highpassiir',
 *   stopbandFrequency: 50,
 *   passbandFrequency: 400,
 *   designMethod: 'ellip',
 *   sampleRate: 48000,
 * });
 * withArithmetic(exact, 'q15').report.meetsSpec; // => false
 * const { repairs } = await findRoundingRepairs(exact, 'q15');
 * withArithmetic(await designfilt(repairs[0].spec), 'q15').report.meetsSpec; // => true
 */
export async function findRoundingRepairs(
  filter: FilterValue,
  arithmetic?: PrecisionName | ArithmeticOptions,
  options: { onProgress?(progress: Progress): void; signal?: AbortSignal } = {},
): Promise<RoundingRepairs> {
  checkOptionNames(options, ['onProgress', 'signal']);
  const result = withVerifiedReport(toResult(filter));
  const chosen = checkedArithmetic(arithmetic ?? result.spec.arithmetic);
  if (!chosen)
    throw inputError('bad-argument', "Nothing is rounded in float64. Give an arithmetic, such as 'q15'.", {
      field: 'arithmetic',
    });
  // A repair keeps the design's own arithmetic, which must be the one that it was tested in.
  const spec = result.spec.arithmetic ? { ...result.spec, arithmetic: chosen } : result.spec;
  const search = await import('../design/rounding-repairs.ts');
  return search.findRoundingRepairs({ result: { ...result, spec }, arithmetic: chosen }, taskOf(options));
}
