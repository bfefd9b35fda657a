/**
 * Impulse and step responses, by running the difference equation of each factor. A response with the largest
 * pole radius r < 1 decays as rⁿ, so the first length tried is log(DECAY_THRESHOLD) / log r. It doubles until
 * the tail is negligible. The cost is the length times the number of nonzero coefficients.
 */

import { factorsOf, orderOf, type Factor, type System } from '../filter/filter.ts';
import { angle, magnitude } from '../numeric/complex.ts';
import { roots } from '../numeric/roots.ts';
import { isStable } from './stability.ts';

export interface TimeResponse {
  values: Float64Array;
  /** For complex taps. */
  imaginary?: Float64Array;
  /** False when an automatic length ended before the response had decayed. */
  complete: boolean;
}

export const MAX_RESPONSE_LENGTH = 2 ** 21;

/** A response has decayed when it stays below this fraction of its peak. */
const DECAY_THRESHOLD = 5e-5;
/** Multiplications that an automatic length may cost. */
const MAX_MULTIPLICATIONS = 5e8;
const MIN_RESPONSE_LENGTH = 10;
/** Smaller values become zero, because denormal numbers are slow. */
const DENORMAL_GUARD = 1e-290;

/** A second-order section in transposed direct form II, in place. */
function applySection({ b: [b0, b1, b2], a: [, a1, a2] }: Factor, samples: Float64Array): void {
  let first = 0;
  let second = 0;
  for (let n = 0; n < samples.length; n++) {
    const input = samples[n];
    const sum = b0 * input + first;
    const output = Math.abs(sum) < DENORMAL_GUARD ? 0 : sum;
    first = b1 * input + second - a1 * output;
    second = b2 * input - a2 * output;
    samples[n] = output;
  }
}

/** Runs a factor over the samples, in place. Zero coefficients cost nothing. */
function applyFactor({ b, a }: Factor, samples: Float64Array): void {
  const input = samples.slice();
  const end = input.findLastIndex((value) => value !== 0) + 1;
  samples.fill(0);
  b.forEach((tap, lag) => {
    const count = tap === 0 ? 0 : Math.min(end, samples.length - lag);
    for (let n = 0; n < count; n++) samples[n + lag] += tap * input[n];
  });
  const lags = a.map((_, lag) => lag).filter((lag) => lag > 0 && a[lag] !== 0);
  for (let n = 1; n < samples.length && lags.length > 0; n++) {
    let sum = samples[n];
    for (let i = 0; i < lags.length && lags[i] <= n; i++) sum -= a[lags[i]] * samples[n - lags[i]];
    samples[n] = Math.abs(sum) < DENORMAL_GUARD ? 0 : sum;
  }
}

function impulseThrough(factors: Factor[], length: number): Float64Array {
  const samples = new Float64Array(length).fill(1, 0, 1);
  for (const factor of factors) {
    if (factor.b.length === 3 && factor.a.length === 3) applySection(factor, samples);
    else applyFactor(factor, samples);
  }
  return samples;
}

/** Until the slowest pole has decayed, the fastest has grown a millionfold, or five cycles have passed. */
function lengthFromPoles(factors: Factor[]): number {
  const poles = factors.flatMap(({ a }) => roots(a, { exact: true }));
  const radius = poles.reduce((largest, pole) => Math.max(largest, magnitude(pole)), 0);
  if (radius > 1 + 1e-9) return Math.log(1e6) / Math.log(radius);
  if (radius < 1 - 1e-12) return Math.log(DECAY_THRESHOLD) / Math.log(radius);
  const angles = poles.map((pole) => Math.abs(angle(pole))).filter((theta) => theta > 1e-6);
  return angles.reduce((max, theta) => Math.max(max, (10 * Math.PI) / theta), 50);
}

function automaticResponse(filter: System, maxLength: number): TimeResponse {
  const factors = factorsOf(filter);
  const order = orderOf(filter);
  const cost = factors.reduce((sum, { a }) => sum + 2 * a.filter((value) => value !== 0).length, 0);
  const limit = Math.min(maxLength, Math.max(order + 1, Math.floor(MAX_MULTIPLICATIONS / cost)));
  let length = Math.min(limit, Math.ceil(lengthFromPoles(factors)) + order + MIN_RESPONSE_LENGTH);
  if (!isStable(filter)) return { values: impulseThrough(factors, length), complete: false };

  // Repeated poles decay more slowly than their radius says, and poles with small residues do not matter.
  for (; ; length = Math.min(limit, 2 * length)) {
    const values = impulseThrough(factors, length);
    const peak = values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
    // A narrow notch has a small but long tail, so the tail is tested by its sum as well.
    const total = values.reduce((sum, value) => sum + Math.abs(value), 0);
    let tail = 0;
    const isSignificant = (value: number): boolean =>
      (tail += Math.abs(value)) > DECAY_THRESHOLD * total || Math.abs(value) > DECAY_THRESHOLD * peak;
    const end = values.findLastIndex(isSignificant) + 1;
    const complete = end + Math.max(order, length / 8) <= length;
    if (complete) return { values: values.slice(0, Math.max(MIN_RESPONSE_LENGTH, end + 1)), complete };
    if (length === limit) return { values, complete };
  }
}

/** Without a `length`: the taps, or as many samples as an IIR filter needs, up to `maxLength`. */
export function impulseResponse(
  filter: System,
  length?: number,
  maxLength = MAX_RESPONSE_LENGTH,
): TimeResponse {
  if (filter.kind === 'fir') {
    const resized = (taps: number[]): Float64Array =>
      Float64Array.from({ length: length ?? taps.length }, (_, n) => taps[n] ?? 0);
    return {
      values: resized(filter.b),
      ...(filter.bImag && { imaginary: resized(filter.bImag) }),
      complete: true,
    };
  }
  if (length === undefined) return automaticResponse(filter, maxLength);
  return { values: impulseThrough(factorsOf(filter), length), complete: true };
}

/** The step response that belongs to an impulse response. */
export function accumulate({ values, imaginary, complete }: TimeResponse): TimeResponse {
  const sums = (samples: Float64Array): Float64Array => {
    let sum = 0;
    return samples.map((value) => (sum += value));
  };
  return { values: sums(values), ...(imaginary && { imaginary: sums(imaginary) }), complete };
}

export function stepResponse(filter: System, length?: number, maxLength = MAX_RESPONSE_LENGTH): TimeResponse {
  return accumulate(impulseResponse(filter, length, maxLength));
}
