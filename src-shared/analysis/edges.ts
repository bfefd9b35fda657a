import { bisect } from '../numeric/solve.ts';
import type { Curve } from './band.ts';
import { largestPeak, sample } from './peaks.ts';

/**
 * Where a band really starts, for designs that choose an edge themselves. `walk` leads from the transition into
 * the band, and the edge is where the error first falls to `level`. If it never does, that is the walk's end.
 */
export function edgeAtLevel(error: Curve, walk: number[], level: number): number {
  const inside = walk.findIndex((frequency) => error(frequency) <= level);
  if (inside <= 0) return inside === 0 ? walk[0] : walk[walk.length - 1];
  return bisect((frequency) => error(frequency) <= level, walk[inside], walk[inside - 1]);
}

/** The largest error once the transition is over, or nothing if the error falls all the way. */
export function rippleLevel(error: Curve, walk: number[]): number | undefined {
  const errors = sample(error, walk);
  const trough = errors.findIndex((value, index) => errors[index + 1] > value + 1e-14);
  if (trough < 0) return undefined;
  const ripples = walk.slice(trough).sort((a, b) => a - b);
  return largestPeak(error, ripples).value;
}
