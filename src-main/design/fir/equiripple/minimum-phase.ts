import { gridsFor } from '../../../../src-shared/analysis/grid.ts';
import { largestPeak } from '../../../../src-shared/analysis/peaks.ts';
import { zeroPhaseResponse } from '../../../../src-shared/analysis/response.ts';
import { firFilter } from '../../../../src-shared/filter/filter.ts';
import { fft, inverseFft, nextPowerOfTwo } from '../../../../src-shared/numeric/fft.ts';
import { withEvenGaps, type Fit } from './fit.ts';
import type { Target } from './reference.ts';

/** The share of each tolerance that the squared gain may use. The rest keeps its zeros just off the unit circle. */
const USABLE = 0.996;
/** The cepstrum of zeros so near the circle decays slowly, and needs this many points for each tap. */
const POINTS_PER_TAP = 512;
const MOST_POINTS = 2 ** 21;

/** The band that |H|^2 must stay in for |H| to be within 1 / weight of the desired gain. */
function squared(band: Target): Target {
  const middleAndHalf = (frequency: number): [number, number] => {
    const [gain, tolerance] = [band.desired(frequency), 1 / band.weight(frequency)];
    const top = (gain + tolerance) ** 2;
    return gain > tolerance ? [gain ** 2 + tolerance ** 2, 2 * gain * tolerance] : [top / 2, top / 2];
  };
  return { ...band, desired: (f) => middleAndHalf(f)[0], weight: (f) => 1 / (USABLE * middleAndHalf(f)[1]) };
}

function lowestAmplitude(taps: number[]): number {
  const amplitude = zeroPhaseResponse(taps, 'even');
  return -largestPeak((f) => -amplitude(f), gridsFor(firFilter(taps))(0, 1)).value;
}

/**
 * Designs the squared gain, a linear-phase filter of twice the order. The bands' weights must be the inverses of
 * their tolerances: only at an error of 1 or less is there a filter with that squared gain.
 */
export function fitSquaredGain(fit: Fit): Fit {
  return (order, bands, threshold) => {
    const targets = bands.map(squared);
    let solution = fit(2 * order, targets, threshold);
    // A wide transition can swing below zero, where a square cannot go.
    if (solution.error <= 1 && lowestAmplitude(solution.taps) < 0) {
      const even = withEvenGaps({ order: 2 * order, symmetry: 'even', bands: targets });
      if (even) solution = { ...fit(2 * order, even, threshold), narrowed: true };
    }
    return { ...solution, order, shortenedTo: solution.shortenedTo && solution.shortenedTo / 2 };
  };
}

/** The minimum-phase taps whose squared gain is the zero-phase response of `square`, by the real cepstrum. */
export function spectralFactor(square: number[]): number[] {
  const order = (square.length - 1) / 2;
  const size = Math.min(MOST_POINTS, nextPowerOfTwo(POINTS_PER_TAP * (order + 1)));
  const re = new Float64Array(size);
  const im = new Float64Array(size);
  square.forEach((tap, k) => (re[(k - order + size) % size] = tap));
  fft(re, im);

  const lift = Math.max(0, -1.004 * lowestAmplitude(square)) + 1e-16 * square[order];
  for (let k = 0; k < size; k++) re[k] = Math.log(Math.max(re[k] + lift, 1e-17 * square[order])) / 2;
  inverseFft(re, im.fill(0));
  // A causal cepstrum belongs to a minimum-phase filter.
  for (let k = 1; k < size / 2; k++) re[k] *= 2;
  fft(re.fill(0, size / 2 + 1), im.fill(0));
  for (let k = 0; k < size; k++) {
    const gain = Math.exp(re[k]);
    re[k] = gain * Math.cos(im[k]);
    im[k] = gain * Math.sin(im[k]);
  }
  inverseFft(re, im);
  return Array.from(re.subarray(0, order + 1));
}
