import type { Filter } from '../filter/filter.ts';
import { fromDecibels } from '../numeric/decibels.ts';
import type { Band } from './band.ts';
import { gridsFor } from './grid.ts';
import { largestPeak, type Peak } from './peaks.ts';
import { magnitudeResponse } from './response.ts';

const HARMLESS_RISE = fromDecibels(0.8);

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

/** The highest gain outside the bands, where it clearly exceeds every gain inside them. */
export function peakOutsideBands(filter: Filter, bands: Band[]): Peak | undefined {
  const gaps = gapsBetween(bands, filter.kind === 'fir' && filter.bImag ? -1 : 0);
  if (bands.length === 0 || gaps.length === 0) return undefined;
  const gain = magnitudeResponse(filter);
  const gridOf = gridsFor(filter);
  const peakIn = (low: number, high: number): Peak => largestPeak(gain, gridOf(low, high));
  const outside = gaps.map(([low, high]) => peakIn(low, high)).reduce((a, b) => (b.value > a.value ? b : a));

  // Usually the gain only falls from a band's edge, and the bands need no second search.
  if (bands.some(({ low, high }) => outside.value <= HARMLESS_RISE * Math.max(gain(low), gain(high))))
    return undefined;

  // Where only stopbands are given, the passband lies in a gap.
  const ordinary = bands.every(({ kind }) => kind === 'stop') ? [1] : [];
  for (const band of bands) {
    ordinary.push(peakIn(band.low, band.high).value);
    // A differentiator's gain, or a curve around a jump, is meant to go on rising into the gap.
    if (band.kind === 'pass' || band.knots) ordinary.push(Math.abs(band.desired(outside.frequency)) || 0);
  }
  return outside.value > HARMLESS_RISE * Math.max(...ordinary) ? outside : undefined;
}
