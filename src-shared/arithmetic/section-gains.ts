/** Bounds on the worst-case peak gain Σ|h[n]| of sections that need no impulse response, and so hold for any poles. */
import type { Section } from '../filter/filter.ts';
import { squaredMagnitude } from '../filter/section-scaling.ts';
import type { Complex } from '../numeric/complex.ts';

/** The most that the phase of the allpass filter with the same poles turns within a cell, in radians. */
const PHASE_STEP = 0.25;
const MIN_CELLS = 128;
/** Bernstein's inequality for rational functions limits the true peak to this multiple of the largest sample. */
const PEAK_MARGIN = 1.25;

export function isStableSection([, , , , a1, a2]: Section): boolean {
  return Math.abs(a2) < 1 && Math.abs(a1) < 1 + a2;
}

function polesOf([, , , , a1, a2]: Section): [Complex, Complex] {
  const discriminant = (a1 * a1) / 4 - a2;
  const root = Math.sqrt(Math.abs(discriminant));
  const [re, im] = discriminant < 0 ? [0, root] : [root, 0];
  return [
    { re: -a1 / 2 + re, im },
    { re: -a1 / 2 - re, im: -im },
  ];
}

/**
 * A bound on Σ|h| of (r0 + r1/z) / A(z), where A has the poles p and q. With c = |r0 p + r1|, it is the least of
 *
 *   |r0| / (1 − |q|) + c / ((1 − |p|) (1 − |q|)),   from splitting off r0 / (1 − q/z), and
 *   c / (|Im p| (1 − |p|)),                         the envelope of a damped sinusoid.
 */
export function decayBound(section: Section, r0: number, r1: number): number {
  if (!isStableSection(section)) return Infinity;
  const poles = polesOf(section);
  const margins = poles.map(({ re, im }) => 1 - Math.hypot(re, im));
  const bounds = poles.map(({ re, im }, index) => {
    const c = Math.hypot(r0 * re + r1, r0 * im);
    const split = (Math.abs(r0) + c / margins[index]) / margins[1 - index];
    return im === 0 ? split : Math.min(split, c / (Math.abs(im) * margins[index]));
  });
  return Math.min(...bounds);
}

/** A bound on Σ|h| of one section: H = b0 + (b1 − b0 a1 + (b2 − b0 a2)/z) / (z A). */
export function sectionBound(section: Section): number {
  const [b0, b1, b2, , a1, a2] = section;
  return Math.abs(b0) + decayBound(section, b1 - b0 * a1, b2 - b0 * a2);
}

/** A partition of the frequencies from DC to Nyquist. */
export interface Cells {
  /** Fractions of Nyquist. */
  edges: number[];
  /** |c0 + c1/z + c2/z²|² at the middle of each cell. */
  squared(c0: number, c1: number, c2: number): Float64Array;
}

/**
 * Cells that resolve every filter with these stable poles, and an FIR filter of `taps` taps. At a distance d from
 * a pole p, the allpass filter's group delay gains (1 − |p|²) / d². A cell is also at most d / 8 wide.
 */
export function cellsFor(sections: Section[], taps = 0): Cells {
  const poles = sections.flatMap(polesOf);
  const edges = [0];
  for (let angle = 0; angle < Math.PI;) {
    const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
    let [delay, nearest] = [0, Infinity];
    for (const { re, im } of poles) {
      const squaredDistance = (cosine - re) ** 2 + (sine - im) ** 2;
      delay += (1 - re * re - im * im) / squaredDistance;
      nearest = Math.min(nearest, squaredDistance);
    }
    const step = PHASE_STEP / Math.max(delay, 2 / Math.sqrt(nearest));
    // The lower limit keeps the angle moving past a pole that is within rounding of the unit circle.
    angle += Math.min(step >= 1e-15 ? step : 1e-15, Math.PI / Math.max(MIN_CELLS, taps));
    edges.push(Math.min(1, angle / Math.PI));
  }
  const halfAngles = edges.slice(1).map((edge, i) => (Math.PI * (edges[i] + edge)) / 4);
  const sines = Float64Array.from(halfAngles, (angle) => Math.sin(angle) ** 2);
  const cosines = Float64Array.from(halfAngles, (angle) => Math.cos(angle) ** 2);
  const squared = (c0: number, c1: number, c2: number): Float64Array => {
    const values = new Float64Array(sines.length);
    for (let i = 0; i < values.length; i++) values[i] = squaredMagnitude(c0, c1, c2, sines[i], cosines[i]);
    return values;
  };
  return { edges, squared };
}

export interface SpectralBounds {
  /** From the input to each section's output. */
  signal: number[];
  /** To each section's output from errors of at most 1, one added to the sum of every section up to it. */
  roundOff: number[];
}

/**
 * A stable filter of order n has Σ|h| <= |h[0]| + 2 (sum of its Hankel singular values) <= (2n + 1) max |H| (Boyd
 * and Doyle, 1987). The k errors are the inputs of one such filter, whose squared gain is
 * S_k = S_(k-1) |H_k|² + 1 / |A_k|², and together they have a length of at most √k.
 */
export function spectralBounds(sections: Section[]): SpectralBounds {
  const unstable = sections.findIndex((section) => !isStableSection(section));
  const stable = unstable < 0 ? sections : sections.slice(0, unstable);
  const { edges, squared } = cellsFor(stable);
  const signal = new Float64Array(edges.length - 1).fill(1);
  const errors = new Float64Array(signal.length);
  const bounds = { signal: sections.map(() => Infinity), roundOff: sections.map(() => Infinity) };
  stable.forEach(([b0, b1, b2, , a1, a2], index) => {
    const [numerator, denominator] = [squared(b0, b1, b2), squared(1, a1, a2)];
    let [signalPeak, errorPeak] = [0, 0];
    for (let i = 0; i < signal.length; i++) {
      signalPeak = Math.max(signalPeak, (signal[i] *= numerator[i] / denominator[i]));
      errorPeak = Math.max(errorPeak, (errors[i] = (errors[i] * numerator[i] + 1) / denominator[i]));
    }
    const factor = PEAK_MARGIN * (4 * (index + 1) + 1);
    bounds.signal[index] = factor * Math.sqrt(signalPeak);
    bounds.roundOff[index] = factor * Math.sqrt((index + 1) * errorPeak);
  });
  return bounds;
}
