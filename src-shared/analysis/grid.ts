/**
 * Frequency grids that resolve every peak of a response. An FIR filter of order N has ripples about 2 / (N + 1)
 * apart, in fractions of Nyquist, and closer together near band edges. An IIR response varies on the scale of
 * the distance from e^(jω) to the nearest pole. The densities are empirical: they only have to bracket each
 * peak, which peaks.ts then refines.
 */

import { factorsOf, filtersOf, orderOf, type System } from '../filter/filter.ts';
import { magnitude, type Complex } from '../numeric/complex.ts';
import { roots } from '../numeric/roots.ts';
import type { Curve } from './band.ts';

const SAMPLES_PER_RIPPLE = 8;
/** The fewest steps in a band, however narrow. */
const MIN_STEPS = 48;
/** Near an edge, the step is an eighth of the distance to it, down to 1/64 of the nominal step. */
const EDGE_REFINEMENT = { perDistance: 8, max: 64 };
/** The step in radians is the distance to the nearest pole divided by this. */
const STEPS_PER_POLE_DISTANCE = 4;

export function evenGrid(low: number, high: number, steps: number): number[] {
  return Array.from({ length: steps + 1 }, (_, index) => low + ((high - low) * index) / steps);
}

/** Adds points to an increasing grid, and drops its own points that are too close to them for a parabolic fit. */
export function withPoints(grid: ArrayLike<number>, points: ArrayLike<number>): number[] {
  const low = grid[0];
  const high = grid[grid.length - 1];
  const added = Float64Array.from(points).filter((point) => point > low && point < high);
  added.sort();
  const merged = [low];
  let next = 0;
  for (let index = 1; index < grid.length; index++) {
    const minSpacing = (grid[index] - grid[index - 1]) / 8;
    for (; next < added.length && added[next] < grid[index]; next++) {
      if (added[next] > merged[merged.length - 1]) merged.push(added[next]);
    }
    const spacing = Math.min(
      grid[index] - merged[merged.length - 1],
      (added[next] ?? Infinity) - grid[index],
    );
    if (spacing >= minSpacing || index === grid.length - 1) merged.push(grid[index]);
  }
  return merged;
}

/**
 * Adds a curve's corners to a grid, with a point close to each side. A corner says nothing of the slope beside it,
 * so without these points a peak could be missed between the corner and its neighbor.
 */
export function withCorners(grid: ArrayLike<number>, corners: number[]): number[] {
  if (corners.length === 0) return Array.from(grid);
  const merged = withPoints(grid, corners);
  const isCorner = new Set(corners);
  return merged.flatMap((point, index) => {
    if (index === 0 || index === merged.length - 1 || !isCorner.has(point)) return point;
    const [before, after] = [index - 1, index + 1].map((other) => point + (merged[other] - point) / 32);
    return before < point && point < after ? [before, point, after] : point;
  });
}

/** The frequencies of the zeros of sections. Near the unit circle, the gain has a corner at each. */
export function zeroFrequencies(filter: System): number[] {
  if (filter.kind === 'series') return filter.filters.flatMap(zeroFrequencies);
  if (filter.kind !== 'sos') return [];
  return filter.sos.flatMap(([b0, b1, b2]) => {
    const cosine = -b1 / b0 / (2 * Math.sqrt(b2 / b0));
    return Math.abs(cosine) < 1 ? Math.acos(cosine) / Math.PI : [];
  });
}

/** Frequencies from `low` to `high`, at most `maxStep` apart, and closer at the edges, where ripples are narrower. */
export function bandGrid(low: number, high: number, maxStep: Curve): number[] {
  const grid = [low];
  const coarsest = (high - low) / MIN_STEPS;
  let frequency = low;
  while (frequency < high) {
    const nominal = Math.min(coarsest, maxStep(frequency));
    const fromEdge = Math.min(frequency - low, high - frequency);
    const step = Math.max(
      Math.min(nominal, Math.max(nominal / EDGE_REFINEMENT.max, fromEdge / EDGE_REFINEMENT.perDistance)),
      1e-15,
    );
    frequency = frequency + 1.5 * step < high ? frequency + step : high;
    grid.push(frequency);
  }
  return grid;
}

/** The step that puts `samples` points on each ripple of an FIR filter. */
export function rippleStep(order: number, samples = SAMPLES_PER_RIPPLE): number {
  return 2 / (samples * (order + 1));
}

function distanceToNearest(poles: Complex[], frequency: number): number {
  const cos = Math.cos(Math.PI * frequency);
  const sin = Math.abs(Math.sin(Math.PI * frequency));
  let nearest = Infinity;
  for (const pole of poles) nearest = Math.min(nearest, magnitude({ re: pole.re - cos, im: pole.im - sin }));
  return nearest;
}

/** Returns a function that gives a grid for any band of this filter. */
export function gridsFor(filter: System): (low: number, high: number) => number[] {
  const order = orderOf(filter);
  const step = rippleStep(order);
  if (filter.kind === 'fir') return (low, high) => bandGrid(low, high, () => step);

  const recursiveOrder = filtersOf(filter).reduce(
    (sum, part) => sum + (part.kind === 'fir' ? 0 : orderOf(part)),
    0,
  );
  const poles = factorsOf(filter)
    .flatMap(({ a }) => roots(a))
    .filter((pole) => pole.im >= 0);
  return (low, high) => {
    // An IIR filter can put all its ripples in one narrow band, and varies on the scale of its nearest pole.
    const inBand = Math.min(
      filter.kind === 'series' ? step : Infinity,
      (high - low) * rippleStep(recursiveOrder),
    );
    return bandGrid(low, high, (frequency) =>
      Math.min(
        inBand,
        Math.max(1e-12, distanceToNearest(poles, frequency) / (STEPS_PER_POLE_DISTANCE * Math.PI)),
      ),
    );
  };
}
