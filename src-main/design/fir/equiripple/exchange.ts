import type { Curve } from '../../../../src-shared/analysis/band.ts';
import { bandGrid, rippleStep, withPoints } from '../../../../src-shared/analysis/grid.ts';
import { findExtrema } from '../../../../src-shared/analysis/peaks.ts';
import type { Point, Problem, Target } from './reference.ts';

export interface Extremum extends Point {
  positive: boolean;
  size: number;
}

/** How the error is sampled before its peaks are refined. */
export interface Search {
  /** Samples for each cycle of the error, which holds two extrema. */
  density: number;
  /** Equal steps, or steps that follow the reference. */
  uniform: boolean;
}

function searchGrid(
  order: number,
  band: Target,
  reference: number[],
  { density, uniform }: Search,
): number[] {
  const samples = density / 2;
  const step = rippleStep(order, samples);
  if (uniform) {
    // A narrow band can hold more extrema than its width suggests.
    const finest = Math.min(step, (band.high - band.low) / (samples * (reference.length + 1)));
    return withPoints(
      bandGrid(band.low, band.high, () => finest),
      band.knots ?? [],
    );
  }
  const anchors = [...new Set([band.low, ...reference, band.high])];
  const grid = anchors.slice(1).flatMap((to, index) => {
    const from = anchors[index];
    const count = Math.ceil(Math.max(samples, (to - from) / step));
    return Array.from({ length: count }, (_, k) => from + ((to - from) * k) / count);
  });
  return withPoints([...grid, band.high], band.knots ?? []);
}

/** Every local extremum of the weighted error, on the continuum. */
export function errorExtrema(
  { order, bands }: Problem,
  amplitude: Curve,
  reference: Point[],
  search: Search,
): Extremum[] {
  return bands.flatMap((band) => {
    const own = reference.filter((point) => point.band === band).map(({ frequency }) => frequency);
    const error: Curve = (f) => band.weight(f) * (band.desired(f) - amplitude(f));
    return findExtrema(error, searchGrid(order, band, own, search)).map(({ frequency, value }) => ({
      frequency,
      band,
      positive: value > 0,
      size: Math.abs(value),
    }));
  });
}

function firstAbove(points: Point[], frequency: number): number {
  let [low, high] = [0, points.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (points[middle].frequency > frequency) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * The next reference. Each extremum, from the largest down, may replace only its neighbour of the same sign, or
 * push out the far end. Keeping the largest extrema wherever they are, as is usual, fails on a target with many
 * corners: it leaves holes in which the error explodes.
 */
export function exchange(reference: Point[], level: number, extrema: Extremum[]): Point[] {
  const points = reference.map(({ frequency, band }, index): Extremum => {
    return { frequency, band, size: Math.abs(level), positive: level >= 0 === (index % 2 === 0) };
  });
  for (const extremum of extrema.toSorted((a, b) => b.size - a.size)) {
    const above = firstAbove(points, extremum.frequency);
    const place = [above - 1, above].find((index) => points[index]?.positive === extremum.positive);
    if (place !== above - 1 && points[above - 1]?.frequency === extremum.frequency) continue;
    const leaving = place ?? (above === 0 ? points.length - 1 : 0);
    if (extremum.size <= points[leaving].size) continue;
    if (place !== undefined) points[place] = extremum;
    else {
      points.splice(above, 0, extremum);
      points.splice(above === 0 ? -1 : 0, 1);
    }
  }
  return points;
}
