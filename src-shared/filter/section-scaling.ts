/**
 * Ordering and L-infinity scaling of second-order sections H_1 ... H_K.
 *
 * Scaling. With P_k = max |H_1 ... H_k| over frequency, the numerator of section k is multiplied by P_(k-1) / P_k
 * (P_0 = 1), so that the gain from the input to its output peaks at 1. The last section is multiplied by
 * G P_(K-1) instead, which gives the whole its gain G.
 *
 * Ordering. Round-off after section k is proportional to P_k, and reaches the output with a gain of at most
 * R_k = max |H_(k+1) ... H_K|. Relative to the output's peak it is amplified by at most
 *
 *   A = max over k of P_k R_k / P_K.
 *
 * If A is large, an interleaved order is tried, and the order with the smaller A is used.
 *
 * All gains are natural logarithms, because their products underflow at high orders. The maxima are taken at
 * 2K + 65 frequencies, so the cost is O(K^2).
 */
import type { Section } from './filter.ts';

/** Fixes a cascade's gain by its magnitude at one frequency, for orders whose plain gain would underflow. */
export interface ReferenceGain {
  /** A fraction of Nyquist. */
  frequency: number;
  gain: number;
}

/** The given order is kept up to A = 300, which costs 2.5 of float64's 16 digits. */
const MAX_LOG_AMPLIFICATION = Math.log(300);

/** Added to squared magnitudes, so that a root on the unit circle has a finite logarithm. */
const MIN_POWER = 1e-60;

/**
 * With s = sin^2(w/2) and c = cos^2(w/2), which stay accurate near DC and Nyquist where cos(w) does not:
 *
 *   |c0 + c1/z + c2/z^2|^2 = ((c0 + c1 + c2) c - (c0 - c1 + c2) s)^2 + 4 (c0 - c2)^2 s c.
 */
export function squaredMagnitude(c0: number, c1: number, c2: number, sine: number, cosine: number): number {
  const real = (c0 + c1 + c2) * cosine - (c0 - c1 + c2) * sine;
  return real * real + 4 * (c0 - c2) ** 2 * sine * cosine;
}

/** A function that gives log |H| of a section at each of the angles. */
export function logGainsAt(angles: number[]): (section: Section) => Float64Array {
  const sines = Float64Array.from(angles, (angle) => Math.sin(angle / 2) ** 2);
  const cosines = Float64Array.from(angles, (angle) => Math.cos(angle / 2) ** 2);
  return ([b0, b1, b2, a0, a1, a2]) => {
    const logGains = new Float64Array(angles.length);
    for (let i = 0; i < logGains.length; i++) {
      const numerator = squaredMagnitude(b0, b1, b2, sines[i], cosines[i]) + MIN_POWER;
      logGains[i] =
        Math.log(numerator / (squaredMagnitude(a0, a1, a2, sines[i], cosines[i]) + MIN_POWER)) / 2;
    }
    return logGains;
  };
}

/** Complex poles r e^(±jw) have a1 = -2 r cos(w) and a2 = r^2. Real ones count as DC or Nyquist. */
function poleAngle([, , , , a1, a2]: Section): number {
  if (a1 * a1 < 4 * a2) return Math.acos(-a1 / (2 * Math.sqrt(a2)));
  return a1 <= 0 ? 0 : Math.PI;
}

/** Where a part of the cascade can peak: at the poles, between them, and on a coarse grid. */
export function candidateAngles(sections: Section[]): number[] {
  const poles = sections.map(poleAngle).sort((first, second) => first - second);
  const between = poles.map((angle, index) => (angle + (poles[index - 1] ?? 0)) / 2);
  const uniform = Array.from({ length: 65 }, (_, index) => (Math.PI * index) / 64);
  return [...poles, ...between, ...uniform];
}

/** Bit-reversed order of pole angle, so that the first k sections cover the range of angles evenly for any k. */
function interleave(sections: Section[]): Section[] {
  const bitReversed = (items: Section[]): Section[] => {
    if (items.length < 3) return items;
    return [0, 1].flatMap((parity) => bitReversed(items.filter((_, index) => index % 2 === parity)));
  };
  return bitReversed(sections.toSorted((first, second) => poleAngle(first) - poleAngle(second)));
}

interface Ordering {
  sections: Section[];
  /** log P_k for each section. */
  peaks: number[];
  /** log A. */
  logAmplification: number;
}

function evaluateOrdering(sections: Section[], angles: number[]): Ordering {
  const logGainsOf = logGainsAt(angles);
  const runningPeaks = (ordered: Section[]): number[] => {
    const sum = new Float64Array(angles.length);
    return ordered.map((section) => {
      const logGains = logGainsOf(section);
      let peak = -Infinity;
      for (let i = 0; i < sum.length; i++) peak = Math.max(peak, (sum[i] += logGains[i]));
      return peak;
    });
  };
  const peaks = runningPeaks(sections);
  const remaining = runningPeaks(sections.toReversed()).reverse();
  const worst = peaks.reduce((max, peak, i) => Math.max(max, peak + (remaining[i + 1] ?? 0)), -Infinity);
  return { sections, peaks, logAmplification: worst - peaks[peaks.length - 1] };
}

/**
 * Orders sections so that round-off stays small, and distributes `gain` so that the signal peaks at the same
 * level after each. With a `level`, only the sign of `gain` counts.
 */
export function balanceCascade(given: Section[], gain: number, level?: ReferenceGain): Section[] {
  const angles = candidateAngles(given);
  let best = evaluateOrdering(given, angles);
  if (best.logAmplification > MAX_LOG_AMPLIFICATION) {
    const other = evaluateOrdering(interleave(given), angles);
    if (other.logAmplification < best.logAmplification) best = other;
  }

  let logGain = Math.log(Math.abs(gain));
  if (level) {
    const logGainOf = logGainsAt([Math.PI * level.frequency]);
    logGain = given.reduce((rest, section) => rest - logGainOf(section)[0], Math.log(level.gain));
  }
  const { sections, peaks } = best;
  const sign = gain < 0 || Object.is(gain, -0) ? -1 : 1;
  let applied = 0;
  return sections.map(([b0, b1, b2, ...denominator], index) => {
    const last = index === sections.length - 1;
    const logFactor = (last ? logGain : -peaks[index]) - applied;
    applied += logFactor;
    const factor = sections.length === 1 && !level ? gain : Math.exp(logFactor) * (last ? sign : 1);
    // Adding zero turns -0, which JSON would lose, into 0.
    return [b0 * factor + 0, b1 * factor + 0, b2 * factor + 0, ...denominator];
  });
}
