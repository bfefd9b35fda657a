import type { Curve } from '../../../../src-shared/analysis/band.ts';
import { bandGrid, rippleStep, withPoints } from '../../../../src-shared/analysis/grid.ts';
import { findExtrema } from '../../../../src-shared/analysis/peaks.ts';
import type { Levelled, Point, Problem, Target } from './reference.ts';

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

/** Of each run of neighbours that are `alike`, the largest. */
function largestOfRuns(extrema: Extremum[], alike: (a: Extremum, b: Extremum) => boolean): Extremum[] {
  const kept: Extremum[] = [];
  for (const extremum of extrema) {
    const last = kept.at(-1);
    if (!last || !alike(last, extremum)) kept.push(extremum);
    else if (extremum.size > last.size) kept[kept.length - 1] = extremum;
  }
  return kept;
}

/** Drops the smallest extrema, at an end alone or inside in pairs, so that the signs still alternate. */
function prune(extrema: Extremum[], count: number): void {
  while (extrema.length > count) {
    const last = extrema.length - 1;
    let smallest = extrema[0].size <= extrema[last].size ? 0 : last;
    if (extrema.length - count > 1) {
      for (let i = 1; i < last; i++) if (extrema[i].size < extrema[smallest].size) smallest = i;
    }
    if (smallest === 0 || smallest === last) extrema.splice(smallest, 1);
    else extrema.splice(extrema[smallest - 1].size < extrema[smallest + 1].size ? smallest - 1 : smallest, 2);
  }
}

/** The next reference. The old points take part, so that there are always enough alternations. */
export function exchange(reference: Point[], { level }: Levelled, extrema: Extremum[]): Point[] {
  const size = Math.abs(level);
  const old = reference.map(({ frequency, band }, index) => ({
    frequency,
    band,
    size,
    positive: level >= 0 === (index % 2 === 0),
  }));
  const candidates = [...old, ...extrema.filter((extremum) => extremum.size > size)].sort(
    (a, b) => a.frequency - b.frequency,
  );
  const distinct = largestOfRuns(candidates, (a, b) => a.frequency === b.frequency);
  const alternating = largestOfRuns(distinct, (a, b) => a.positive === b.positive);
  prune(alternating, reference.length);
  return alternating;
}
