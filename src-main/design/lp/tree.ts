import { costOf } from '../../../src-shared/lp/costs.ts';
import { seedRows } from './assess.ts';
import type { Clock } from './clock.ts';
import { Exchange } from './exchange.ts';
import { Frame } from './frame.ts';
import { reduceLattice, unitBasis, type LatticeBasis } from './lattice.ts';
import type { Count, Problem } from './problem.ts';
import { dot } from './vectors.ts';

export type Tally = Record<Count, number>;

/** An integer that the search decides: offset + length * (direction · coordinates). */
export interface Axis {
  direction: Float64Array;
  length: number;
  offset: number;
  /** How many taps it stands for, where the axes are the taps themselves. */
  multiplicity: number;
}

const SEED_DENSITY = 3;

/** The count whose values rank the nodes of a search, if anything is counted. */
export function rankedCount({ caps, counted }: Problem): Count | undefined {
  return (['sptTerms', 'nonzeroTaps'] as const).find((name) => name === counted || caps[name] !== undefined);
}

/**
 * What a search branches on. Fixed-point taps are decided in a reduced basis of their lattice, longest vector
 * first: there few values of each coordinate are worth trying. Counts are sums over taps, so where one matters
 * the axes are the taps.
 */
export class Tree {
  readonly problem: Problem;
  readonly frame: Frame;
  readonly root: Exchange;
  readonly basis: LatticeBasis;
  /** In the order of the basis. The last is decided first. */
  readonly axes: Axis[];
  /** The taps at which every axis is 0. */
  readonly origin: Float64Array;
  /** What the fixed taps cost. */
  readonly fixedTally: Tally;
  private readonly seedCount: number;

  /**
   * `guide` is the best filter without rounding or counting. Where the axes are taps, deciding the smallest first
   * finds better filters, and deciding the largest first proves better bounds.
   */
  constructor(problem: Problem, level: number, guide: number[], clock: Clock, smallestFirst = false) {
    const { layout, tapGain } = problem;
    const count = layout.free.length;
    const step = layout.step || tapGain;
    const seeds = seedRows(problem, SEED_DENSITY);
    const ranked = rankedCount(problem);
    const equalityRoom = ranked ? undefined : (1e-3 * step * problem.gain) / tapGain;
    const tapRoom = Math.max(step, ...guide.map(Math.abs));
    this.problem = problem;
    this.seedCount = Math.max(1, seeds.length);
    this.frame = new Frame(problem, seeds, { level, tapRoom, equalityRoom }, clock);
    this.root = new Exchange(
      seeds.map((row) => this.frame.scaled(row)),
      this.frame.size,
    );

    const sizeOf = (variable: number): number =>
      Math.abs(guide[layout.free[variable]]) * (smallestFirst ? -1 : 1);
    this.basis = ranked
      ? unitBasis([...layout.free.keys()].sort((a, b) => sizeOf(a) - sizeOf(b)))
      : reduceLattice(this.frame.factor, count, clock.part(0.3));
    const centre = this.frame.centre.slice(0, count);
    this.origin = centre.map((value) => (ranked ? 0 : layout.rounded(value)));
    const remainder = centre.map((value, index) => (value - this.origin[index]) / step);
    this.axes = this.basis.duals.map((dual) => {
      const form = new Float64Array(layout.size);
      form.set(dual);
      const projected = this.frame.project(form);
      const length = Math.sqrt(dot(projected, 0, projected, 0, layout.size));
      return {
        direction: projected.map((value) => value / length),
        length: length / step,
        offset: dot(dual, 0, remainder, 0, count),
        multiplicity: ranked ? layout.multiplicity(dual.indexOf(1)) : 0,
      };
    });
    const fixedCost = (name: Count): number => costOf(name, layout.fixedTaps, layout.programme.bits);
    this.fixedTally = { nonzeroTaps: fixedCost('nonzeroTaps'), sptTerms: fixedCost('sptTerms') };
  }

  /**
   * Given the values of the axes above it: the value of an axis with the least mean square error, and what each
   * squared step from there adds to that error, in the frame's unit.
   */
  leastSquares(depth: number, values: number[]): { centre: number; stiffness: number } {
    const row = this.basis.triangle[depth];
    if (!row) return { centre: 0, stiffness: 0 };
    let centre = this.axes[depth].offset;
    for (let above = depth + 1; above < row.length; above++)
      centre -= (row[above] / row[depth]) * (values[above] - this.axes[above].offset);
    return { centre, stiffness: (row[depth] * this.problem.layout.step) ** 2 / this.seedCount };
  }

  valueOn(axis: Axis, node: Exchange): number {
    return axis.offset + axis.length * node.valueOf(axis.direction);
  }

  /**
   * Solves a copy of the node with the axis held at `value`. Returns a lower bound on its level, and the copy
   * unless that bound is above `cutoff`.
   */
  branch(node: Exchange, axis: Axis, value: number, cutoff: number): { level: number; child?: Exchange } {
    const child = node.copy();
    const held = child.pin(axis.direction, (value - axis.offset) / axis.length);
    const status = held ? child.solve(cutoff) : 'infeasible';
    if (status === 'infeasible' || status === 'cutoff') child.discard();
    if (status === 'infeasible') return { level: Infinity };
    if (Number.isNaN(child.level)) throw new Error('the search for integer taps lost its precision');
    return status === 'cutoff' ? { level: child.level } : { level: child.level, child };
  }
}
