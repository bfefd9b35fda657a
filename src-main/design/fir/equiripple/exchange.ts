/**
 * The exchange step of the Remez algorithm: finds the extrema of the weighted error E = W (D − A), and chooses
 * the next reference from them.
 *
 * The new reference must alternate in sign, have |E| ≥ δ at every point, and hold the largest extremum. Its δ is
 * a weighted mean of those |E|, so δ rises. For n free taps, sampling E costs O(n log n + density · n).
 */

import type { Curve } from '../../../../src-shared/analysis/band.ts';
import { bandGrid, rippleStep, withPoints } from '../../../../src-shared/analysis/grid.ts';
import { findExtrema, refinePeak, sample, type Peak } from '../../../../src-shared/analysis/peaks.ts';
import type { ReferencePoint, MinimaxProblem, ApproximationBand } from './reference.ts';

export interface Extremum extends ReferencePoint {
  positive: boolean;
  magnitude: number;
}

/** How the error is sampled before its peaks are refined. */
export interface ExtremaSearch {
  /** Samples for each cycle of the error, which holds two extrema. */
  density: number;
  /** Equal steps, or steps that follow the reference. */
  uniform: boolean;
}

/** The fraction of a bracket that is searched again: ten times the tolerance of `refinePeak`. */
const SECOND_REFINEMENT = 1e-3;

function searchGrid(
  order: number,
  band: ApproximationBand,
  reference: number[],
  { density, uniform }: ExtremaSearch,
): number[] {
  const samples = density / 2;
  const step = rippleStep(order, samples);
  if (uniform) {
    // A narrow band can hold more extrema than its width suggests.
    const finest = Math.min(step, (band.high - band.low) / (samples * (reference.length + 1)));
    const grid = bandGrid(band.low, band.high, () => finest);
    return band.knots?.length ? withPoints(grid, band.knots) : grid;
  }
  const anchors = [...new Set([band.low, ...reference, band.high])];
  const grid = anchors.slice(1).flatMap((to, index) => {
    const from = anchors[index];
    const count = Math.ceil(Math.max(samples, (to - from) / step));
    return Array.from({ length: count }, (_, k) => from + ((to - from) * k) / count);
  });
  return withPoints([...grid, band.high], band.knots ?? []);
}

/**
 * The extrema that violate a one-sided limit. The response oscillates over the full gain here, so it can violate
 * the limit between two samples that both satisfy it. Each peak is refined twice, to the absolute accuracy of a
 * stopband's.
 */
function limitExtrema(limit: ApproximationBand, error: Curve, grid: number[]): Peak[] {
  const sign = limit.side === 'lower' ? 1 : -1;
  const values = sample(error, grid);
  const last = grid.length - 1;
  const peaks = grid.flatMap((frequency, index) => {
    if ([index - 1, index + 1].some((other) => sign * values[other] > sign * values[index])) return [];
    // An edge belongs to the neighboring band, which holds the response more tightly there.
    if (index === 0 || index === last) return frequency % 1 === 0 ? { frequency, value: values[index] } : [];
    const coarse = refinePeak(error, grid, values, index, sign).frequency;
    const step = SECOND_REFINEMENT * (grid[index + 1] - grid[index - 1]);
    const close = [coarse - step, coarse, coarse + step];
    return refinePeak(error, close, sample(error, close), 1, sign);
  });
  return peaks.filter(({ value }) => sign * value > 0);
}

/** Every local extremum of the weighted error, on the continuum. */
export function errorExtrema(
  { order, bands, limits = [] }: MinimaxProblem,
  amplitude: Curve,
  reference: ReferencePoint[],
  search: ExtremaSearch,
): Extremum[] {
  return [...bands, ...limits].flatMap((band) => {
    const own = reference.filter((point) => point.band === band).map(({ frequency }) => frequency);
    const error: Curve = (f) => band.weight(f) * (band.desired(f) - amplitude(f));
    const grid = searchGrid(order, band, own, search);
    const extrema = band.side ? limitExtrema(band, error, grid) : findExtrema(error, grid);
    return extrema.map(({ frequency, value }) => ({
      frequency,
      band,
      positive: value > 0,
      magnitude: Math.abs(value),
    }));
  });
}

function firstAbove(points: ReferencePoint[], frequency: number): number {
  let [low, high] = [0, points.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (points[middle].frequency > frequency) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * The next reference. Each extremum, from the largest down, replaces its neighbor of the same sign or, if it
 * lies beyond one end with the opposite sign, the point at the other end. The usual rule of keeping the n + 1
 * largest extrema fails on a desired response with many corners: it leaves intervals without points, where the
 * error diverges.
 */
export function exchange(
  reference: ReferencePoint[],
  firstSign: number,
  delta: number,
  extrema: Extremum[],
): ReferencePoint[] {
  const points = reference.map(({ frequency, band }, index): Extremum => {
    return { frequency, band, magnitude: delta, positive: firstSign > 0 === (index % 2 === 0) };
  });
  for (const extremum of extrema.toSorted((a, b) => b.magnitude - a.magnitude)) {
    const above = firstAbove(points, extremum.frequency);
    const sameSign = [above - 1, above].find((index) => points[index]?.positive === extremum.positive);
    if (sameSign !== above - 1 && points[above - 1]?.frequency === extremum.frequency) continue;
    const leaving = sameSign ?? (above === 0 ? points.length - 1 : 0);
    if (extremum.magnitude <= points[leaving].magnitude) continue;
    if (sameSign !== undefined) points[sameSign] = extremum;
    else {
      points.splice(above, 0, extremum);
      points.splice(above === 0 ? -1 : 0, 1);
    }
  }
  return points;
}
