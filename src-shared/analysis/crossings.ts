import { factorsOf, type Filter } from '../filter/filter.ts';
import { angle } from '../numeric/complex.ts';
import { roots } from '../numeric/roots.ts';
import { bisect } from '../numeric/solve.ts';
import { gridsFor, withPoints } from './grid.ts';
import { findExtrema, largestPeak, type Peak } from './peaks.ts';
import { magnitudeResponse } from './response.ts';

export interface GainLandmarks {
  peak: Peak;
  /** The gain that counts as 0 dB: 1 for a filter that peaks within 3 dB of it, else the peak. */
  reference: number;
  /** Where the power is half the reference's (3.01 dB down), rising. */
  halfPower: number[];
  /** Where the gain is half the reference (6.02 dB down), rising. */
  halfGain: number[];
}

/** The peak gain and the 3 dB and 6 dB points, in fractions of Nyquist. */
export function gainLandmarks(filter: Filter): GainLandmarks {
  const gain = magnitudeResponse(filter);
  const from = filter.kind === 'fir' && filter.bImag ? -1 : 0;
  const notches = filter.kind === 'sos' ? factorsOf(filter).flatMap(({ b }) => roots(b)) : [];
  const grid = withPoints(
    gridsFor(filter)(from, 1),
    notches.map((zero) => angle(zero) / Math.PI),
  );
  const peak = largestPeak(gain, grid);
  const nearUnity = peak.value > 0.99 && peak.value < Math.SQRT2;
  const reference = nearUnity ? 1 : peak.value;

  // Between neighbouring peaks and troughs the gain is monotone, so it crosses a level at most once.
  const troughs = findExtrema((frequency) => 1 / (gain(frequency) + 1e-3 * reference), grid);
  const turns = [...findExtrema(gain, grid), ...troughs];
  const corners = [from, ...turns.map(({ frequency }) => frequency), 1].sort(
    (first, second) => first - second,
  );
  const crossings = (level: number): number[] => {
    const above = corners.map((frequency) => gain(frequency) > level);
    return corners.flatMap((frequency, index) =>
      index > 0 && above[index] !== above[index - 1]
        ? [bisect((between) => gain(between) > level === above[index], frequency, corners[index - 1])]
        : [],
    );
  };
  return {
    peak,
    reference,
    halfPower: crossings(reference * Math.SQRT1_2),
    halfGain: crossings(reference / 2),
  };
}
