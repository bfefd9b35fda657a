import { fftOfAnyLength, nextPowerOfTwo } from './fft.ts';

export type Symmetry = 'even' | 'odd';

/**
 * Taps from a zero-phase response, sampled at `steps` + 1 equally spaced frequencies and integrated by the
 * trapezoid rule. With the default steps, this is exact for any response of that order.
 */
export function tapsFromAmplitude(
  order: number,
  symmetry: Symmetry,
  amplitude: (frequency: number) => number,
  steps = nextPowerOfTwo((order + 1) / 2),
): number[] {
  const re = new Float64Array(2 * steps);
  const im = new Float64Array(2 * steps);
  // For an odd order, distances from the centre are whole numbers and a half.
  const halfSample = (order % 2) / 2;
  for (let k = 0; k <= steps; k++) {
    const value = amplitude(k / steps) / (k === 0 || k === steps ? 2 * steps : steps);
    re[k] = value * Math.cos((Math.PI * halfSample * k) / steps);
    im[k] = -value * Math.sin((Math.PI * halfSample * k) / steps);
  }
  fftOfAnyLength(re, im);
  return Array.from({ length: order + 1 }, (_, k) => {
    const before = order / 2 - k;
    const index = Math.floor(Math.abs(before)) % (2 * steps);
    return symmetry === 'even' ? re[index] : -Math.sign(before) * im[index] + 0;
  });
}

/** The ends of the range, 0 and 1, at which every linear-phase filter of this kind has no gain. */
export function forcedZeros(order: number, symmetry: Symmetry): number[] {
  const atNyquist = (symmetry === 'even') === (order % 2 === 1);
  return [...(symmetry === 'odd' ? [0] : []), ...(atNyquist ? [1] : [])];
}

/** How many taps can be chosen freely. */
export function freeTapCount(order: number, symmetry: Symmetry): number {
  return symmetry === 'even' ? Math.floor(order / 2) + 1 : Math.ceil(order / 2);
}
