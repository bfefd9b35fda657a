import type { Curve } from '../../src-shared/analysis/band.ts';
import { refinePeak, sample } from '../../src-shared/analysis/peaks.ts';
import { factorsOf, filtersOf } from '../../src-shared/filter/filter.ts';
import { angle } from '../../src-shared/numeric/complex.ts';
import { roots } from '../../src-shared/numeric/roots.ts';
import type { Scale } from '../chart/scale.ts';
import type { PreparedFilter } from './prepared.ts';

export interface Points {
  x: Float64Array;
  y: Float64Array;
}

/** Beyond this many, minima are closer than the plot can show. */
const MAX_REFINED_MINIMA = 400;

export function evenGrid(scale: Scale, steps: number): number[] {
  // Several times as fast as Array.from, and every edit makes a few of these.
  const grid = [];
  for (let step = 0; step <= steps; step++) grid.push(scale.clamp(scale.valueAtFraction(step / steps)));
  return grid;
}

function minimaOf(gain: Curve, grid: number[]): number[] {
  // The square of the gain is a parabola about a null, where the gain itself has a corner.
  const power: Curve = (frequency) => gain(frequency) ** 2;
  const values = sample(power, grid);
  const minima = [];
  for (let at = 1; at < grid.length - 1; at++)
    if (values[at] < values[at - 1] && values[at] <= values[at + 1]) minima.push(at);
  if (minima.length > MAX_REFINED_MINIMA) return [];
  return minima.map((at) => refinePeak(power, grid, values, at, -1).frequency);
}

/** Frequencies at which no feature of the filter in the visible range is missed, a notch's floor included. */
export function plotGrid(prepared: PreparedFilter, scale: Scale, withNulls: boolean): Float64Array {
  const { filter, bands } = prepared;
  const own = prepared.grid(...scale.range);
  const parts = [evenGrid(scale, scale.length), bands.flatMap(({ low, high }) => [low, high])];
  const sections = withNulls ? filtersOf(filter).filter(({ kind }) => kind === 'sos') : [];
  parts.push(
    sections
      .flatMap(factorsOf)
      .flatMap(({ b }) => roots(b).map((zero) => (prepared.upsampling * angle(zero)) / Math.PI)),
  );
  if (withNulls && filter.kind !== 'sos' && own.length < 32 * MAX_REFINED_MINIMA)
    parts.push(minimaOf(prepared.curve('magnitude'), own));
  const sorted = new Float64Array(own.concat(...parts)).sort();
  return sorted.filter((frequency, index) => scale.shows(frequency) && frequency !== sorted[index - 1]);
}

/** Keeps the lowest and highest point of each pixel's column, so that decimation hides no peak. */
export function decimated({ x, y }: Points, scale: Scale): Points {
  if (x.length <= 2 * scale.length) return { x, y };
  const chosen = [0];
  for (let start = 1; start < x.length - 1;) {
    const limit = scale.value(Math.floor(scale.pixel(x[start])) + 1);
    let [lowest, highest, end] = [start, start, start + 1];
    let turns = 0;
    for (; end < x.length - 1 && x[end] < limit; end++) {
      if (y[end] > y[end - 1] !== y[end + 1] > y[end]) turns++;
      if (y[end] < y[lowest]) lowest = end;
      if (y[end] > y[highest]) highest = end;
    }
    // Beside a lone notch the ends count too, or its sides would lean into the next columns.
    const ends = turns < 3 ? [start, end - 1] : [];
    chosen.push(...new Set([lowest, highest, ...ends].sort((first, second) => first - second)));
    start = end;
  }
  chosen.push(x.length - 1);
  return { x: Float64Array.from(chosen, (at) => x[at]), y: Float64Array.from(chosen, (at) => y[at]) };
}
