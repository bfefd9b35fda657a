/**
 * The spectrum of a sequence at arbitrary frequencies (a nonuniform FFT), by one oversampled FFT and
 * barycentric Lagrange interpolation. After the O(N log N) FFT, each frequency costs O(1).
 *
 * With time measured from the center, taps h[0..N] lie within about ±N/2. On a grid oversampled 8 times, each
 * term of the spectrum therefore advances by at most π/8 per grid step. The error of interpolating between
 * the middle two of 20 nodes is then at most
 *
 *   ‖h‖₁ (π/8)^20 (0.5 · 1.5 · … · 9.5)² / 20! ≈ 1.3e-15 ‖h‖₁,
 *
 * which is the size of round-off.
 */

import type { Complex } from './complex.ts';
import { fft, nextPowerOfTwo, realFft, type Spectrum } from './fft.ts';

const OVERSAMPLING = 8;
const STENCIL = 20;
/** The number of nodes before the one at or below the position. */
const BEFORE = STENCIL / 2 - 1;

/** Barycentric weights of equally spaced nodes: alternating binomial coefficients. */
const NODE_WEIGHTS = new Float64Array(STENCIL);
NODE_WEIGHTS[0] = 1;
for (let k = 1; k < STENCIL; k++) NODE_WEIGHTS[k] = (-NODE_WEIGHTS[k - 1] * (STENCIL - k)) / k;

function oversampledSize(length: number): number {
  return nextPowerOfTwo(Math.max(64, OVERSAMPLING * length));
}

/**
 * Fills `weights` with the Lagrange weights at `position`, (wₖ / (x − xₖ)) / Σ (wᵢ / (x − xᵢ)), and returns
 * the index of the first node.
 */
function stencilAt(position: number, weights: Float64Array): number {
  const node = Math.floor(position);
  const offset = position - node;
  // On a node, or so near one that the quotient could overflow, the value is that node's.
  if (offset < 1e-200 || offset === 1) {
    weights.fill(0);
    weights[BEFORE + Math.round(offset)] = 1;
    return node - BEFORE;
  }
  let total = 0;
  for (let k = 0; k < STENCIL; k++) total += weights[k] = NODE_WEIGHTS[k] / (offset - (k - BEFORE));
  const scale = 1 / total;
  for (let k = 0; k < STENCIL; k++) weights[k] *= scale;
  return node - BEFORE;
}

/** The sum of h[k] exp(j pi f (N/2 - k)) as a function of f, for taps h[0..N]. */
export function centeredSpectrum(
  taps: ArrayLike<number>,
  imaginary?: ArrayLike<number>,
): (f: number) => Complex {
  const size = oversampledSize(taps.length);
  const mask = size - 1;
  const re = new Float64Array(size);
  const im = new Float64Array(size);
  const middle = (taps.length - 1) >> 1;
  for (let k = 0; k < taps.length; k++) {
    re[(k - middle) & mask] = taps[k];
    if (imaginary) im[(k - middle) & mask] = imaginary[k];
  }
  fft(re, im);
  const evenLength = taps.length % 2 === 0;
  const weights = new Float64Array(STENCIL);

  return (frequency) => {
    const first = stencilAt((frequency * size) / 2, weights);
    let sumRe = 0;
    let sumIm = 0;
    for (let k = 0; k < STENCIL; k++) {
      sumRe += weights[k] * re[(first + k) & mask];
      sumIm += weights[k] * im[(first + k) & mask];
    }
    if (!evenLength) return { re: sumRe, im: sumIm };
    // The center of an even length lies half a sample later.
    const cos = Math.cos((Math.PI * frequency) / 2);
    const sin = Math.sin((Math.PI * frequency) / 2);
    return { re: sumRe * cos - sumIm * sin, im: sumRe * sin + sumIm * cos };
  };
}

/**
 * The real or the imaginary part of `centeredSpectrum` for real taps, about three times as fast. It is the inner
 * loop of every linear-phase design and measurement.
 */
export function centeredPart(taps: ArrayLike<number>, part: keyof Spectrum): (f: number) => number {
  const size = oversampledSize(taps.length);
  const half = size / 2;
  const shifted = new Float64Array(size);
  const middle = (taps.length - 1) >> 1;
  for (let k = 0; k < taps.length; k++) shifted[(k - middle) & (size - 1)] = taps[k];
  const evenLength = taps.length % 2 === 0;
  const bins = realFft(shifted, evenLength ? 0.5 : 0)[part];
  // The signs with which the part mirrors at DC and at Nyquist.
  const atDc = part === 're' ? 1 : -1;
  const atNyquist = evenLength ? -atDc : atDc;
  const table = new Float64Array(half + STENCIL + 1);
  table.set(bins, BEFORE);
  for (let k = 1; k <= BEFORE; k++) table[BEFORE - k] = atDc * bins[k];
  for (let k = 1; k <= STENCIL - BEFORE; k++) table[BEFORE + half + k] = atNyquist * bins[half - k];

  const valueAt = (frequency: number): number => {
    if (frequency < 0) return atDc * valueAt(-frequency);
    const reduced = frequency > 1 ? frequency % 4 : frequency;
    if (reduced > 1) return atNyquist * valueAt(2 - reduced);
    return interpolateTable(table, reduced * half);
  };
  return valueAt;
}

/** The barycentric formula at `position` + BEFORE. Two terms share one division, the slowest step. */
function interpolateTable(table: Float64Array, position: number): number {
  const node = Math.floor(position);
  const offset = position - node;
  if (offset < 1e-200) return table[node + BEFORE];
  let numerator = 0;
  let denominator = 0;
  for (let k = 0; k < STENCIL; k += 2) {
    const first = offset - (k - BEFORE);
    const second = offset - (k + 1 - BEFORE);
    const inverse = 1 / (first * second);
    const firstTerm = NODE_WEIGHTS[k] * second * inverse;
    const secondTerm = NODE_WEIGHTS[k + 1] * first * inverse;
    numerator += firstTerm * table[node + k] + secondTerm * table[node + k + 1];
    denominator += firstTerm + secondTerm;
  }
  return numerator / denominator;
}

/** The transpose of `centeredSpectrum`: for each k, the sum of value[i] exp(j pi f[i] (N/2 - k)). */
export function centeredSums(length: number, frequencies: Float64Array, values: Float64Array): Spectrum {
  const size = oversampledSize(length);
  const mask = size - 1;
  const re = new Float64Array(size);
  const im = new Float64Array(size);
  const weights = new Float64Array(STENCIL);
  const halfSample = length % 2 === 0 ? Math.PI / 2 : 0;
  for (let i = 0; i < frequencies.length; i++) {
    const first = stencilAt((frequencies[i] * size) / 2, weights);
    const valueRe = values[i] * Math.cos(halfSample * frequencies[i]);
    const valueIm = values[i] * Math.sin(halfSample * frequencies[i]);
    for (let k = 0; k < STENCIL; k++) {
      re[(first + k) & mask] += weights[k] * valueRe;
      im[(first + k) & mask] += weights[k] * valueIm;
    }
  }
  fft(re, im);
  const middle = (length - 1) >> 1;
  const centered = (part: Float64Array): Float64Array =>
    new Float64Array(length).map((_, k) => part[(k - middle) & mask]);
  return { re: centered(re), im: centered(im) };
}
