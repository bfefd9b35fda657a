/**
 * The errors of a datapath's conversions. Rounding half up drops d bits, whose 2^d values are equally likely. In
 * steps of the result, the error has
 *
 *   mean = 2^-(d+1),   variance = (1 − 4^-d) / 12,
 *
 * and it is 0 for d = 0. Bits that are always zero, as after coefficients such as 1/2, do not count in d.
 * Truncation lowers the mean by 1/2.
 */
import type { NumberFormat } from './datapath.ts';
import type { NoiseSources } from './noise.ts';
import { branchesOf, type RoundedStage } from './rounded-stage.ts';

/** Where a stage converts its sums. Sections without a `state` format have that of their output. */
export interface StageFormats {
  input: NumberFormat;
  state?: NumberFormat;
  output: NumberFormat;
  truncates?: boolean;
}

interface Moments {
  mean: number;
  variance: number;
}

/** The fraction length that holds all these coefficients exactly. It is −∞ where all are 0. */
function resolutionOf(coefficients: number[]): number {
  let bits = -Infinity;
  for (const value of coefficients) {
    if (value === 0) continue;
    bits = Math.max(bits, -Math.ceil(Math.log2(Math.abs(value))));
    while (!Number.isInteger(value * 2 ** bits)) bits++;
  }
  return bits;
}

function conversionError(resolution: number, { fractionalBits }: NumberFormat, truncates = false): Moments {
  const [dropped, step] = [resolution - fractionalBits, 2 ** -fractionalBits];
  if (dropped <= 0) return { mean: 0, variance: 0 };
  return {
    mean: step * (2 ** -(dropped + 1) - (truncates ? 0.5 : 0)),
    variance: (step ** 2 * (1 - 4 ** -dropped)) / 12,
  };
}

/** The moments of errors that take turns, as those of polyphase branches do. */
function pooled(errors: Moments[]): Moments {
  const average = (value: (error: Moments) => number): number =>
    errors.reduce((sum, error) => sum + value(error), 0) / errors.length;
  const mean = average((error) => error.mean);
  return { mean, variance: average((error) => error.variance + (error.mean - mean) ** 2) };
}

/** `datapath` is that of `stages`. */
export function fixedPointErrors(
  stages: RoundedStage[],
  datapath: StageFormats[],
): { means: NoiseSources[]; variances: NoiseSources[] } {
  /** The fraction bits of the signal that can be nonzero. */
  let resolution = datapath[0].input.fractionalBits;
  const errors = stages.map((stage, index) => {
    const [{ filter }, planned] = [stage, datapath[index]];
    const state = planned.state ?? planned.output;
    const sections = (filter.kind === 'sos' ? filter.sos : []).map((section) => {
      const forward = resolution + resolutionOf(section.slice(0, 3));
      const feedback = resolutionOf(section.slice(4));
      // A fraction in the feedback soon fills all the bits of the state.
      const sum =
        feedback > 0 && forward > -Infinity ? Math.max(forward, state.fractionalBits + feedback) : forward;
      resolution = Math.min(sum, state.fractionalBits);
      return conversionError(sum, state, planned.truncates);
    });
    const sums =
      filter.kind === 'fir'
        ? branchesOf(filter, stage).map((taps) => resolution + resolutionOf(taps))
        : [resolution];
    resolution = Math.min(
      sums.reduce((max, sum) => Math.max(max, sum)),
      planned.output.fractionalBits,
    );
    return {
      sections,
      output: pooled(sums.map((sum) => conversionError(sum, planned.output, planned.truncates))),
    };
  });
  const select = (moment: keyof Moments): NoiseSources[] =>
    errors.map(({ sections, output }) => ({
      sections: sections.map((error) => error[moment]),
      output: output[moment],
    }));
  return { means: select('mean'), variances: select('variance') };
}
