/**
 * The arithmetic of the CMSIS-DSP functions that the export calls, in q15 and q31. Samples and states all have the
 * data width W. Sums are exact, and are truncated: rounded down. With coefficients of fraction length F = W − 1 − shift,
 *
 *   a biquad gives      y = fit(floor((b0 x + b1 x1 + b2 x2 − a1 y1 − a2 y2) / 2^F)),
 *   an FIR stage gives  y = saturate(2^shift fit(floor(Σ b[k] x[n−k] / 2^(W−1)))),
 *
 * where `fit` saturates in q15 and wraps around in q31.
 *
 * The bounds follow `plan.ts`, with errors of up to a whole step. An error of truncation is −1/2 ± 1/2 steps, so after
 * silence the sections leave at most (|D| + R) / 2 steps, where D is the gain at DC from all their sums and R the
 * worst-case peak gain.
 */
import type { ArithmeticReport } from '../filter/arithmetic.ts';
import type { FilterStage } from '../filter/stages.ts';
import type { StageFormats } from './fixed-point-errors.ts';
import { outputMean } from './noise.ts';
import { peakGains, sectionRoundOffGains } from './peak-gains.ts';
import type { RoundedStage } from './rounded-stage.ts';

export interface CmsisStage {
  bits: number;
  /** Of the coefficients. */
  fractionalBits: number;
  /** The post-shift of biquads, or the shift that follows an FIR function. */
  shift: number;
  wraps: boolean;
}

export function cmsisStage({ arithmetic }: FilterStage): CmsisStage {
  if (arithmetic.kind !== 'fixed') throw new Error('q15 and q31 need fixed-point coefficients');
  const { bits, fractionalBits } = arithmetic;
  return { bits, fractionalBits, shift: bits - 1 - fractionalBits, wraps: bits === 32 };
}

/** Where each stage truncates. The shift after an FIR function leaves that many low bits zero. */
export function cmsisFormats(stages: RoundedStage[]): StageFormats[] {
  return stages.map((stage) => {
    const { bits, fractionalBits } = cmsisStage(stage);
    const data = { bits, fractionalBits: bits - 1 };
    const output = stage.filter.kind === 'fir' ? { bits: fractionalBits + 1, fractionalBits } : data;
    return { input: data, output, truncates: true };
  });
}

export function cmsisBounds(stages: RoundedStage[]): Pick<ArithmeticReport, 'safeInput' | 'limitCycle'> {
  const steps = 2 ** (cmsisStage(stages[0]).bits - 1);
  const gains = peakGains(stages);
  /** In steps: the largest error that each stage adds to its output. */
  const added: number[] = [];
  let [safeInput, residue] = [1, 0];
  stages.forEach((stage, index) => {
    const { filter } = stage;
    const { from } = gains[index];
    const own = filter.kind === 'sos' ? sectionRoundOffGains(filter.sos) : [2 ** cmsisStage(stage).shift];
    from[0].forEach((gain, node) => {
      const inherited = added.reduce((sum, error, earlier) => sum + error * from[earlier + 1][node], 0);
      const level = (steps - 1 - inherited - own[node]) / (steps * gain);
      safeInput = level > 0 ? Math.min(safeInput, level) : 0;
    });
    const last = own.length - 1;
    added.push(own[last]);
    const passed = residue && residue * from[index][last];
    const dcGain = outputMean([stage], [{ sections: own.map(() => 1), output: 0 }]);
    // The sum of an FIR stage is exact once its input is silent.
    const remaining = filter.kind === 'sos' ? (Math.abs(dcGain) + own[last]) / 2 : passed && own[last];
    residue = passed + remaining < steps ? Math.floor(passed + remaining) : steps;
  });
  return { safeInput, limitCycle: residue };
}
