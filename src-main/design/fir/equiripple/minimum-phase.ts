import { constant } from '../../../../src-shared/analysis/band.ts';
import { gapsBetween } from '../../../../src-shared/analysis/gaps.ts';
import { gridsFor } from '../../../../src-shared/analysis/grid.ts';
import { largestPeak, type Peak } from '../../../../src-shared/analysis/peaks.ts';
import { zeroPhaseResponse } from '../../../../src-shared/analysis/response.ts';
import { firFilter } from '../../../../src-shared/filter/filter.ts';
import { fft, inverseFft, nextPowerOfTwo } from '../../../../src-shared/numeric/fft.ts';
import type { Fit } from './fit.ts';
import type { Target } from './reference.ts';

/** The share of each tolerance that the squared gain may use. The rest keeps its zeros just off the unit circle. */
const USABLE = 0.996;
/** The cepstrum of zeros so near the circle decays slowly, and needs this many points for each tap. */
const POINTS_PER_TAP = 512;
const FEWEST_POINTS = 2 ** 15;
const MOST_POINTS = 2 ** 22;
const MOST_ROUNDS = 30;
/** A gate's height against the dip that it mends. Its floor is a share of the height, so it must not be much more. */
const GATE_PER_DIP = 10;
/** Of the squared gain: 0.6 dB, less than the peak between bands that gets a warning. */
const HARMLESS_RISE = 1.15;

/** The band that |H|^2 must stay in for |H| to be within 1 / weight of the desired gain. */
function squared(band: Target): Target {
  const middleAndHalf = (frequency: number): [number, number] => {
    const [gain, tolerance] = [band.desired(frequency), 1 / band.weight(frequency)];
    const top = (gain + tolerance) ** 2;
    return gain > tolerance ? [gain ** 2 + tolerance ** 2, 2 * gain * tolerance] : [top / 2, top / 2];
  };
  return { ...band, desired: (f) => middleAndHalf(f)[0], weight: (f) => 1 / (USABLE * middleAndHalf(f)[1]) };
}

/** Where a squared gain is highest (`sign` 1) or lowest (`sign` -1) in a range. */
function extremeOf(square: number[], sign: number, [low, high]: [number, number]): Peak {
  const amplitude = zeroPhaseResponse(square, 'even');
  const { frequency, value } = largestPeak(
    (f) => sign * amplitude(f),
    gridsFor(firFilter(square))(low, high),
  );
  return { frequency, value: sign * value };
}

/** One frequency at which the squared gain must lie between 0 and `top`. */
function gate(frequency: number, top: number): Target {
  return {
    low: frequency,
    high: frequency,
    desired: constant(top / 2),
    weight: constant(2 / (USABLE * top)),
  };
}

/** A gate wherever the response between the bands goes below zero, as no square can, or rises above them all. */
function gatesFor(square: number[], bands: Target[]): Target[] {
  const highest = Math.max(...bands.map(({ low, high }) => extremeOf(square, 1, [low, high]).value));
  return gapsBetween(bands).flatMap((gap) => {
    const [dip, peak] = [extremeOf(square, -1, gap), extremeOf(square, 1, gap)];
    // An inverse sinc is meant to go on rising into the gap.
    const top = Math.max(highest, ...bands.map((band) => band.desired(peak.frequency) ** 2));
    return [
      ...(dip.value < 0 ? [gate(dip.frequency, Math.min(highest, -GATE_PER_DIP * dip.value))] : []),
      ...(peak.value > HARMLESS_RISE * top ? [gate(peak.frequency, top)] : []),
    ];
  });
}

/**
 * Designs the squared gain, a linear-phase filter of twice the order. The bands' weights must be the inverses of
 * their tolerances: only at an error of 1 or less is there a filter with that squared gain.
 */
export function fitSquaredGain(fit: Fit): Fit {
  return (order, bands, threshold) => {
    const targets = bands.map(squared);
    let solution = fit(2 * order, targets, threshold);
    for (let round = 0; solution.error <= 1; round++) {
      const gates = gatesFor(solution.taps, bands);
      if (gates.length === 0) break;
      targets.push(...gates);
      solution = round < MOST_ROUNDS ? fit(2 * order, targets, threshold) : { ...solution, error: 2 };
    }
    return { ...solution, order, shortenedTo: solution.shortenedTo && solution.shortenedTo / 2 };
  };
}

/** The minimum-phase taps whose squared gain is the zero-phase response of `square`, by the real cepstrum. */
function factorOn(square: number[], size: number): number[] {
  const order = (square.length - 1) / 2;
  const re = new Float64Array(size);
  const im = new Float64Array(size);
  square.forEach((tap, k) => (re[(k - order + size) % size] = tap));
  fft(re, im);

  const lift = Math.max(0, -1.004 * extremeOf(square, -1, [0, 1]).value) + 1e-16 * square[order];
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

/** The minimum-phase factor of a squared gain, on more and more points until `isGood` accepts it. */
export function spectralFactor(square: number[], isGood: (taps: number[]) => boolean): number[] {
  const first = nextPowerOfTwo(Math.max(FEWEST_POINTS, (POINTS_PER_TAP * square.length) / 2));
  const last = Math.min(MOST_POINTS, 16 * first);
  for (let size = first; ; size *= 4) {
    const taps = factorOn(square, Math.min(size, last));
    if (size >= last || isGood(taps)) return taps;
  }
}
