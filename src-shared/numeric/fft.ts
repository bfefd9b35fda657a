/**
 * The discrete Fourier transform X[k] = Σ x[n] exp(−2πj k n / N), in O(N log N).
 *
 * Powers of two use the radix-2 decimation-in-time algorithm of Cooley and Tukey. After a bit-reversal
 * permutation, each stage combines the transforms E and O of the even and odd samples, of length M, with the
 * butterfly
 *
 *   X[k] = E[k] + W O[k],    X[k + M] = E[k] − W O[k],    W = exp(−πj k / M).
 */

/** A cache of twiddle factors: cos and sin of π k / M at index M + k, for each power of two M. */
let cosines = new Float64Array(0);
let sines = new Float64Array(0);

function growTwiddles(size: number): void {
  if (cosines.length >= size) return;
  cosines = new Float64Array(size);
  sines = new Float64Array(size);
  const top = size >> 1;
  for (let k = 0; k < top; k++) {
    cosines[top + k] = Math.cos((Math.PI * k) / top);
    sines[top + k] = Math.sin((Math.PI * k) / top);
  }
  for (let index = top - 1; index > 0; index--) {
    cosines[index] = cosines[2 * index];
    sines[index] = sines[2 * index];
  }
}

function reverseBits(re: Float64Array, im: Float64Array): void {
  const size = re.length;
  for (let i = 1, j = 0; i < size; i++) {
    let bit = size >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i < j) {
      const swapRe = re[i];
      const swapIm = im[i];
      re[i] = re[j];
      im[i] = im[j];
      re[j] = swapRe;
      im[j] = swapIm;
    }
  }
}

function butterflies(re: Float64Array, im: Float64Array, half: number): void {
  const cos = cosines;
  const sin = sines;
  for (let start = 0; start < re.length; start += 2 * half) {
    for (let k = 0; k < half; k++) {
      const low = start + k;
      const high = low + half;
      const rotatedRe = re[high] * cos[half + k] + im[high] * sin[half + k];
      const rotatedIm = im[high] * cos[half + k] - re[high] * sin[half + k];
      re[high] = re[low] - rotatedRe;
      im[high] = im[low] - rotatedIm;
      re[low] += rotatedRe;
      im[low] += rotatedIm;
    }
  }
}

/** Two stages in one pass over the data. The second stage's two twiddle factors differ by −j. */
function doubleButterflies(re: Float64Array, im: Float64Array, half: number): void {
  const cos = cosines;
  const sin = sines;
  for (let start = 0; start < re.length; start += 4 * half) {
    for (let k = 0; k < half; k++) {
      const a = start + k;
      const b = a + half;
      const c = b + half;
      const d = c + half;
      const cos1 = cos[half + k];
      const sin1 = sin[half + k];
      const cos2 = cos[2 * half + k];
      const sin2 = sin[2 * half + k];
      const bRe = re[b] * cos1 + im[b] * sin1;
      const bIm = im[b] * cos1 - re[b] * sin1;
      const dRe = re[d] * cos1 + im[d] * sin1;
      const dIm = im[d] * cos1 - re[d] * sin1;
      const sumRe = (re[c] + dRe) * cos2 + (im[c] + dIm) * sin2;
      const sumIm = (im[c] + dIm) * cos2 - (re[c] + dRe) * sin2;
      const differenceRe = (im[c] - dIm) * cos2 - (re[c] - dRe) * sin2;
      const differenceIm = (dRe - re[c]) * cos2 - (im[c] - dIm) * sin2;
      const aRe = re[a];
      const aIm = im[a];
      re[a] = aRe + bRe + sumRe;
      im[a] = aIm + bIm + sumIm;
      re[b] = aRe - bRe + differenceRe;
      im[b] = aIm - bIm + differenceIm;
      re[c] = aRe + bRe - sumRe;
      im[c] = aIm + bIm - sumIm;
      re[d] = aRe - bRe - differenceRe;
      im[d] = aIm - bIm - differenceIm;
    }
  }
}

export function nextPowerOfTwo(value: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(1, value)));
}

/** The DFT in place. The length must be a power of two. */
export function fft(re: Float64Array, im: Float64Array): void {
  growTwiddles(re.length);
  reverseBits(re, im);
  let half = 1;
  for (; 4 * half <= re.length; half *= 4) doubleButterflies(re, im, half);
  if (half < re.length) butterflies(re, im, half);
}

/** The inverse DFT in place. Exchanging the real and imaginary parts reverses the sign of the exponent. */
export function inverseFft(re: Float64Array, im: Float64Array): void {
  fft(im, re);
  for (let i = 0; i < re.length; i++) {
    re[i] /= re.length;
    im[i] /= re.length;
  }
}

export interface Spectrum {
  re: Float64Array;
  im: Float64Array;
}

/**
 * Bins 0 to N/2 of the DFT of a real sequence, whose length N is a power of two from 2, after an advance by 0 or
 * half a sample. The even and odd samples go through one FFT as z = e + j o, and with Z' = Z*[N/2 − k],
 *
 *   X[k] = (Z[k] + Z') / 2 − j exp(−2πj k / N) (Z[k] − Z') / 2.
 */
export function realFft(values: Float64Array, advance: 0 | 0.5 = 0): Spectrum {
  const half = values.length / 2;
  const [zRe, zIm] = [new Float64Array(half), new Float64Array(half)];
  for (let k = 0; k < half; k++) {
    zRe[k] = values[2 * k];
    zIm[k] = values[2 * k + 1];
  }
  growTwiddles(advance > 0 ? 4 * half : 2 * half);
  fft(zRe, zIm);
  const [re, im] = [new Float64Array(half + 1), new Float64Array(half + 1)];
  for (let k = 0; k <= half; k++) {
    const own = k % half;
    const mirrored = (half - k) % half;
    const oddRe = (zIm[own] + zIm[mirrored]) / 2;
    const oddIm = (zRe[mirrored] - zRe[own]) / 2;
    const cos = k < half ? cosines[half + k] : -1;
    const sin = k < half ? sines[half + k] : 0;
    re[k] = (zRe[own] + zRe[mirrored]) / 2 + oddRe * cos + oddIm * sin;
    im[k] = (zIm[own] - zIm[mirrored]) / 2 + oddIm * cos - oddRe * sin;
    if (advance === 0) continue;
    const rotatedRe = re[k] * cosines[2 * half + k] - im[k] * sines[2 * half + k];
    im[k] = re[k] * sines[2 * half + k] + im[k] * cosines[2 * half + k];
    re[k] = rotatedRe;
  }
  return { re, im };
}

/** The spectrum of a sequence padded with zeros to `size`, a power of two. */
export function spectrumOf(
  values: ArrayLike<number>,
  size: number,
  imaginary: ArrayLike<number> = [],
): Spectrum {
  const re = new Float64Array(size);
  const im = new Float64Array(size);
  re.set(values);
  im.set(imaginary);
  fft(re, im);
  return { re, im };
}

/**
 * The DFT of any length N, in place, by Bluestein's algorithm. Since 2 k n = k² + n² − (k − n)²,
 *
 *   X[k] = c*[k] Σ (x[n] c*[n]) c[k − n],    c[n] = exp(πj n² / N),
 *
 * which is a convolution, computed with three FFTs of at least 2 N points. Reducing n² modulo 2 N keeps the
 * angles accurate.
 */
export function fftOfAnyLength(re: Float64Array, im: Float64Array): void {
  const { length } = re;
  if (length === nextPowerOfTwo(length)) return fft(re, im);
  const size = nextPowerOfTwo(2 * length);
  const angles = re.map((_, k) => (Math.PI * ((k * k) % (2 * length))) / length);
  const multiplyByConjugateChirp = (from: Spectrum, to: Spectrum): void =>
    angles.forEach((angle, k) => {
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      [to.re[k], to.im[k]] = [from.re[k] * cos + from.im[k] * sin, from.im[k] * cos - from.re[k] * sin];
    });
  const [signal, chirp] = [0, 1].map(() => ({ re: new Float64Array(size), im: new Float64Array(size) }));
  multiplyByConjugateChirp({ re, im }, signal);
  angles.forEach((angle, k) => {
    chirp.re[k] = chirp.re[(size - k) % size] = Math.cos(angle);
    chirp.im[k] = chirp.im[(size - k) % size] = Math.sin(angle);
  });
  fft(signal.re, signal.im);
  fft(chirp.re, chirp.im);
  signal.re.forEach((real, k) => {
    signal.re[k] = real * chirp.re[k] - signal.im[k] * chirp.im[k];
    signal.im[k] = real * chirp.im[k] + signal.im[k] * chirp.re[k];
  });
  inverseFft(signal.re, signal.im);
  multiplyByConjugateChirp(signal, { re, im });
}
