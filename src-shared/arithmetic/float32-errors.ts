/**
 * The round-off of float32, in the order of operations of the exported C code. Each product and sum v has an error of
 * variance 0.180 · 2^-48 · E[v²] (Widrow and Kollár, 2008), so the noise follows the signal's level. A product by a
 * power of two is exact, and so is adding zero.
 */
import type { FirFilter, Section } from '../filter/filter.ts';
import {
  applyTaps,
  cellPowers,
  cellsOfStages,
  spectrumAfter,
  type CumulativePower,
  type NoiseSources,
} from './noise.ts';
import { branchesOf, type RoundedStage } from './rounded-stage.ts';
import type { Cells } from './section-gains.ts';

/** The input that the figures are for: white noise that is uniform over the full scale, from −1 to 1. */
export const FLOAT32_INPUT_POWER = 1 / 3;

const RELATIVE_VARIANCE = 0.18 * 2 ** -48;

const total = (powers: Float64Array): number => powers.reduce((sum, power) => sum + power, 0);

/** c², or 0 where the product by c is exact. */
function inexactSquare(c: number): number {
  return Number.isInteger(Math.log2(Math.abs(c))) ? 0 : c * c;
}

/**
 * The summed power of the rounded values of one output. For a white input, a partial sum has the input's power times
 * the energy of its taps. For another input, the partial sums are scaled up to reach the output's power.
 */
function tapsPower(filter: FirFilter, stage: RoundedStage, input: number, output: number): number {
  const { b, bImag } = filter;
  // A complex term is the rounded difference of two products.
  const branches = bImag ? [b.map((tap, k) => Math.hypot(tap, bImag[k]))] : branchesOf(filter, stage);
  let [products, sums, energy] = [0, 0, 0];
  for (const taps of branches) {
    let partial = 0;
    for (const tap of taps) {
      products += bImag ? 2 * tap * tap : inexactSquare(tap);
      if (tap !== 0 && partial > 0) sums += partial + tap * tap;
      partial += tap * tap;
    }
    energy += partial;
  }
  const level = energy > 0 ? Math.max(input, (output * branches.length) / energy) : 0;
  return (input * products + level * sums) / branches.length;
}

/** The same for b0 x + b1 x1 + b2 x2 − a1 y1 − a2 y2, summed from the left. It filters `powers` in place. */
function sectionPower([b0, b1, b2, , a1, a2]: Section, powers: Float64Array, { squared }: Cells): number {
  const [numerator, denominator] = [squared(b0, b1, b2), squared(1, a1, a2)];
  const [firstSum, thirdSum] = [squared(b0, b1, 0), squared(1, 0, a2)];
  const forward = inexactSquare(b0) + inexactSquare(b1) + inexactSquare(b2);
  const feedback = inexactSquare(a1) + inexactSquare(a2);
  let sum = 0;
  for (let i = 0; i < powers.length; i++) {
    sum += powers[i] * (forward + (b0 && b1 && firstSum[i]) + (b2 && numerator[i]));
    powers[i] *= numerator[i] / denominator[i];
    sum += powers[i] * (feedback + (a1 && thirdSum[i]) + (a2 && 1));
  }
  return sum;
}

/**
 * The same for CMSIS-DSP's y = b0 x + d1, d1 = (b1 x + d2) − a1 y, d2 = b2 x − a2 y. Each value is the input filtered
 * by a second-order numerator over A, and each error reaches the output through 1 / A.
 */
function transposedPower([b0, b1, b2, , a1, a2]: Section, powers: Float64Array, { squared }: Cells): number {
  const [numerator, denominator] = [squared(b0, b1, b2), squared(1, a1, a2)];
  const partial = squared(b1, b2 - b0 * a2 + a1 * b1, a1 * b2);
  const [d1, d2] = [squared(b1 - b0 * a1, b2 - b0 * a2, 0), squared(b2 - b0 * a2, b2 * a1 - b1 * a2, 0)];
  const forward = inexactSquare(b0) + inexactSquare(b1) + inexactSquare(b2);
  const feedback = inexactSquare(a1) + inexactSquare(a2);
  let sum = 0;
  for (let i = 0; i < powers.length; i++) {
    const states = (b1 && (b2 || a2) && partial[i]) + (a1 && d1[i]) + (b2 && a2 && d2[i]);
    sum += powers[i] * (forward + (states + numerator[i] * (feedback + 1)) / denominator[i]);
    powers[i] *= numerator[i] / denominator[i];
  }
  return sum;
}

/** CMSIS-DSP sums its taps from the last to the first. */
export function float32Errors(stages: RoundedStage[], isCmsis = false): NoiseSources[] {
  const allCells = cellsOfStages(stages);
  let signal: CumulativePower = (frequency) => FLOAT32_INPUT_POWER * frequency;
  return stages.map((stage, index) => {
    const [{ filter, up, down }, cells] = [stage, allCells[index]];
    const powers = cellPowers(signal, cells, up);
    const sources: NoiseSources = { sections: [], output: 0 };
    if (filter.kind === 'sos')
      sources.sections = filter.sos.map(
        (section) => RELATIVE_VARIANCE * (isCmsis ? transposedPower : sectionPower)(section, powers, cells),
      );
    else {
      if (stages.length > 1) applyTaps(powers, cells, filter);
      const ordered = isCmsis ? { ...filter, b: filter.b.toReversed() } : filter;
      sources.output =
        RELATIVE_VARIANCE * tapsPower(ordered, stage, signal(1), index > 0 ? total(powers) : 0);
    }
    signal = spectrumAfter(powers, cells, down);
    return sources;
  });
}
