import { isComplex, type System } from '../filter/filter.ts';
import { fromDecibels } from '../numeric/decibels.ts';
import type { Band } from './band.ts';
import { gridsFor } from './grid.ts';
import { largestPeak, type Peak } from './peaks.ts';
import { magnitudeResponse } from './response.ts';

/** The gain between the bands may rise this far above the passband's upper limit before it counts as a peak. */
export const TRANSITION_TOLERANCE_DB = 0.5;
const TOLERANCE = fromDecibels(TRANSITION_TOLERANCE_DB);

/** The ranges between `from` and Nyquist that no band covers. */
export function gapsBetween(bands: Pick<Band, 'low' | 'high'>[], from = 0): [number, number][] {
  const gaps: [number, number][] = [];
  let covered = from;
  for (const { low, high } of bands.toSorted((a, b) => a.low - b.low)) {
    if (low > covered) gaps.push([covered, low]);
    covered = Math.max(covered, high);
  }
  if (covered < 1) gaps.push([covered, 1]);
  return gaps;
}

/**
 * Whether a minimax filter can peak between these bands. With two bands and one gap, the alternation theorem
 * needs all the extrema of the response in the bands, so the transition is monotonic.
 */
export function canPeak(bands: Pick<Band, 'low' | 'high'>[]): boolean {
  const gaps = gapsBetween(bands);
  return gaps.length > 1 || gaps.some(([low, high]) => low === 0 || high === 1 || bands.length > 2);
}

/** How far the gain may be from the desired one at a frequency of a band that has a limit. */
export function toleranceOf({ weight, limit = Infinity, figure }: Band, frequency: number): number {
  return figure === 'deviation' ? limit : (figure === 'weighted' ? limit : 1) / weight(frequency);
}

/** The highest gain that a band's limit allows, or 0 for a band without a limit on its gain. */
function allowedGain(band: Band): number {
  const { low, high, knots = [], desired, limit, quantity } = band;
  if (limit === undefined || (quantity !== 'magnitude' && quantity !== 'amplitude')) return 0;
  return [low, ...knots, high].reduce(
    (max, f) => Math.max(max, Math.abs(desired(f)) + toleranceOf(band, f) || 0),
    0,
  );
}

/** The passband's upper limit: the highest gain that the limits allow or, without limits, that the bands reach. */
export function upperLimitOf(filter: System, bands: Band[]): number {
  const gain = magnitudeResponse(filter);
  const gridOf = gridsFor(filter);
  const limits = bands.map((band) =>
    Math.max(allowedGain(band), largestPeak(gain, gridOf(band.low, band.high)).value),
  );
  // Where only stopbands are given, the passband lies between them.
  return Math.max(bands.every(({ kind }) => kind === 'stop') ? 1 : 0, ...limits);
}

/** The highest gain between the bands, if it exceeds the passband's upper limit by more than the tolerance. */
export function peakOutsideBands(filter: System, bands: Band[]): Peak | undefined {
  const gaps = gapsBetween(bands, isComplex(filter) ? -1 : 0);
  if (bands.length === 0 || gaps.length === 0) return undefined;
  const gain = magnitudeResponse(filter);
  const gridOf = gridsFor(filter);
  const peak = gaps
    .map(([low, high]) => largestPeak(gain, gridOf(low, high)))
    .reduce((a, b) => (b.value > a.value ? b : a));

  // Usually the gain only falls from a band's edge, and the bands need no second search.
  if (bands.some(({ low, high }) => peak.value <= TOLERANCE * Math.max(gain(low), gain(high))))
    return undefined;

  // A differentiator's gain, or a curve around a jump, is meant to go on rising past the band's edge.
  const extrapolated = bands.map((band) =>
    band.kind === 'pass' || band.knots ? Math.abs(band.desired(peak.frequency)) || 0 : 0,
  );
  return peak.value > TOLERANCE * Math.max(upperLimitOf(filter, bands), ...extrapolated) ? peak : undefined;
}
