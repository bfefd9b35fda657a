/**
 * The order and pairing of sections that are to be rounded. With the L-infinity scaling of `section-scaling.ts`, and
 * its P_k, they decide two things for each section k:
 *
 *   N_k = max |b| P_(k-1) / P_k,                   its largest numerator coefficient (P_k = 1 for the last section);
 *   G_k = P_k max |H_(k+1) ... H_K / A_k| / P_K,   the peak gain from the round-off of its sum to the output.
 *
 * In fixed point all coefficients share one fraction length and |a1| < 2, so each doubling of the largest N_k above 2
 * costs a fractional bit, as in a wide bandstop filter or with badly paired sections. Each doubling of G = √(Σ G_k²)
 * costs a bit of the signal in float32 and in CMSIS-DSP, or widens the state by one.
 *
 * A local search exchanges two sections, or their numerators, while that lowers Σ log max(2, N_k) + log G. Sums
 * show progress where a maximum would not. A pass over K sections costs O(K^4).
 */
import type { Section } from './filter.ts';
import { candidateAngles, logGainsAt } from './section-scaling.ts';

const MAX_SECTIONS = 32;
const MAX_PASSES = 4;
/** In bits of round-off. */
const MIN_FLOAT_SAVING = 2;
/** In bits. A smaller gain is not worth an exchange. */
const MIN_IMPROVEMENT = 0.05;

/** A numerator or a denominator. */
interface Factor {
  coefficients: number[];
  degree: number;
  /** The logarithms of its largest coefficient, and of its magnitude at each angle. */
  logSize: number;
  logGains: Float64Array;
}

type Pair = [numerator: Factor, denominator: Factor];

/** In bits. */
interface Losses {
  /** The fractional bits that the largest numerator costs. */
  coefficients: number;
  /** log2 G. */
  signal: number;
  /** What the search lowers. */
  cost: number;
}

/** `whole` is log |H| of the whole filter at each angle. */
function lossesOf(pairs: Pair[], whole: Float64Array): Losses {
  const partial = new Float64Array(whole.length);
  const wholePeak = Math.max(...whole);
  let [before, largest, excess, power] = [0, 0, 0, 0];
  pairs.forEach(([numerator, denominator], index) => {
    let [peak, rest] = [-Infinity, -Infinity];
    for (let i = 0; i < partial.length; i++) {
      partial[i] += numerator.logGains[i] - denominator.logGains[i];
      if (partial[i] > peak) peak = partial[i];
      const path = whole[i] - partial[i] - denominator.logGains[i];
      if (path > rest) rest = path;
    }
    const logSize = numerator.logSize + before - (index < pairs.length - 1 ? peak : 0);
    const bits = Math.max(0, logSize / Math.LN2 - 1);
    [before, largest, excess] = [peak, Math.max(largest, bits), excess + bits];
    power += Math.exp(2 * (peak + rest - wholePeak));
  });
  const signal = Math.log2(power) / 2;
  return { coefficients: Math.ceil(largest), signal, cost: excess + signal };
}

/** Numerators of different degrees stay with their poles, so that each section keeps its order. */
function exchanges(pairs: Pair[], i: number, j: number): Pair[][] {
  const [first, second] = [pairs[i], pairs[j]];
  const moved = pairs.with(i, second).with(j, first);
  if (first[0].degree !== second[0].degree) return [moved];
  return [moved, pairs.with(i, [second[0], first[1]]).with(j, [first[0], second[1]])];
}

/**
 * The same filter, not scaled again, or `undefined` unless it is clearly better. In fixed point it must save fractional
 * bits, and more than it costs the signal. Floating point loses no bits to a large coefficient, so there it must be quieter.
 */
export function rearrangedSections(sections: Section[], isFixed = true): Section[] | undefined {
  if (sections.length < 2 || sections.length > MAX_SECTIONS) return undefined;
  const logGainsOf = logGainsAt(candidateAngles(sections));
  const factorOf = (coefficients: number[]): Factor => ({
    coefficients,
    degree: coefficients.findLastIndex(Boolean),
    logSize: Math.log(Math.max(...coefficients.map(Math.abs))),
    logGains: logGainsOf([...coefficients, 1, 0, 0] as Section),
  });
  let pairs = sections.map((section): Pair => [factorOf(section.slice(0, 3)), factorOf(section.slice(3))]);
  const whole = pairs[0][0].logGains.map((_, i) =>
    pairs.reduce((sum, [numerator, denominator]) => sum + numerator.logGains[i] - denominator.logGains[i], 0),
  );
  const given = lossesOf(pairs, whole);
  if (!(given.coefficients > 0)) return undefined;

  let best = given;
  for (let pass = 0, last: Losses | undefined; pass < MAX_PASSES && best !== last; pass++) {
    last = best;
    for (let i = 0; i < pairs.length; i++)
      for (let j = i + 1; j < pairs.length; j++)
        for (const trial of exchanges(pairs, i, j)) {
          const losses = lossesOf(trial, whole);
          if (losses.cost < best.cost - MIN_IMPROVEMENT) [pairs, best] = [trial, losses];
        }
  }
  const [savedBits, savedSignal] = [given.coefficients - best.coefficients, given.signal - best.signal];
  const isBetter = isFixed ? savedBits > Math.max(0, -savedSignal) : savedSignal >= MIN_FLOAT_SAVING;
  return isBetter
    ? pairs.map((pair) => pair.flatMap(({ coefficients }) => coefficients) as Section)
    : undefined;
}
