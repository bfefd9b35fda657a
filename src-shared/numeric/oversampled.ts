import type { Complex } from './complex.ts';
import { fft, nextPowerOfTwo, type Spectrum } from './fft.ts';

/**
 * A sequence's spectrum, taken about its centre, is so smooth on an 8 times finer grid that a polynomial
 * through 20 neighbours gives it to round-off. One FFT then makes every frequency cost O(1).
 */
const OVERSAMPLING = 8;
const STENCIL = 20;
const BEFORE = STENCIL / 2 - 1;

/** Barycentric weights of equally spaced nodes: alternating binomial coefficients. */
const NODE_WEIGHTS = new Float64Array(STENCIL);
NODE_WEIGHTS[0] = 1;
for (let k = 1; k < STENCIL; k++) NODE_WEIGHTS[k] = (-NODE_WEIGHTS[k - 1] * (STENCIL - k)) / k;

function oversampledSize(length: number): number {
  return nextPowerOfTwo(Math.max(64, OVERSAMPLING * length));
}

/** Fills `shares` with each neighbour's share of the value at `position`; returns the first one's index. */
function stencilAt(position: number, shares: Float64Array): number {
  const node = Math.floor(position);
  const offset = position - node;
  if (offset < 1e-200 || offset === 1) {
    shares.fill(0);
    shares[BEFORE + Math.round(offset)] = 1;
    return node - BEFORE;
  }
  let total = 0;
  for (let k = 0; k < STENCIL; k++) total += shares[k] = NODE_WEIGHTS[k] / (offset - (k - BEFORE));
  const scale = 1 / total;
  for (let k = 0; k < STENCIL; k++) shares[k] *= scale;
  return node - BEFORE;
}

/** The sum of h[k] exp(j pi f (N/2 - k)) as a function of f, for taps h[0..N]. */
export function centredSpectrum(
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
  const offCentre = taps.length % 2 === 0;
  const shares = new Float64Array(STENCIL);

  return (frequency) => {
    const first = stencilAt((frequency * size) / 2, shares);
    let sumRe = 0;
    let sumIm = 0;
    for (let k = 0; k < STENCIL; k++) {
      sumRe += shares[k] * re[(first + k) & mask];
      sumIm += shares[k] * im[(first + k) & mask];
    }
    if (!offCentre) return { re: sumRe, im: sumIm };
    // An even length has its centre half a sample further on.
    const cos = Math.cos((Math.PI * frequency) / 2);
    const sin = Math.sin((Math.PI * frequency) / 2);
    return { re: sumRe * cos - sumIm * sin, im: sumRe * sin + sumIm * cos };
  };
}

/** The transpose of `centredSpectrum`: for each k, the sum of value[i] exp(j pi f[i] (N/2 - k)). */
export function centredSums(length: number, frequencies: Float64Array, values: Float64Array): Spectrum {
  const size = oversampledSize(length);
  const mask = size - 1;
  const re = new Float64Array(size);
  const im = new Float64Array(size);
  const shares = new Float64Array(STENCIL);
  const halfSample = length % 2 === 0 ? Math.PI / 2 : 0;
  for (let i = 0; i < frequencies.length; i++) {
    const first = stencilAt((frequencies[i] * size) / 2, shares);
    const valueRe = values[i] * Math.cos(halfSample * frequencies[i]);
    const valueIm = values[i] * Math.sin(halfSample * frequencies[i]);
    for (let k = 0; k < STENCIL; k++) {
      re[(first + k) & mask] += shares[k] * valueRe;
      im[(first + k) & mask] += shares[k] * valueIm;
    }
  }
  fft(re, im);
  const middle = (length - 1) >> 1;
  const centred = (part: Float64Array): Float64Array =>
    new Float64Array(length).map((_, k) => part[(k - middle) & mask]);
  return { re: centred(re), im: centred(im) };
}
