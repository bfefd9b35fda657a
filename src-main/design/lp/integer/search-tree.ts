/**
 * The branching variables of branch and bound, and the linear program at each node.
 *
 * Fixed-point taps are x = origin + step · U k, where U is a reduced lattice basis and k an integer vector.
 * Branching on k, from the last coordinate to the first, is branching on hyperplanes as in Lenstra's
 * algorithm: the feasible region is thin in those directions, so few values of each coordinate need to be
 * tried. Counts are sums over taps, so a problem with a count branches on the taps themselves, and U is a
 * permutation.
 *
 * A child is its parent's linear program with one more equality. It costs a copy of the O(n²) state and the
 * dual simplex pivots that restore feasibility.
 */

import { costOf } from '../../../../src-shared/spec/lp/costs.ts';
import type { Clock } from '../common/clock.ts';
import { dot } from '../common/vectors.ts';
import { initialRowsOf } from '../model/evaluation.ts';
import type { Count, Problem } from '../model/problem.ts';
import { DualSimplex } from '../simplex/dual-simplex.ts';
import { Preconditioner } from '../simplex/preconditioner.ts';
import type { SimplexWorkspace } from '../simplex/workspace.ts';
import { reduceLattice, unitBasis, type LatticeBasis } from './lattice-reduction.ts';

export type Counts = Record<Count, number>;

/** A branching variable, as a function of the preconditioned coordinates: offset + length · (direction · y). */
export interface BranchVariable {
  direction: Float64Array;
  length: number;
  offset: number;
  /** The number of taps that it determines; 0 in a reduced basis, where nothing is counted. */
  multiplicity: number;
}

// These constants are empirical.
/** Initial rows for each extremum of the response. */
const GRID_DENSITY = 3;
/** An equality's tolerance in quantization steps. It is small so that vectors that violate it are long. */
const EQUALITY_TOLERANCE = 1e-3;
/** The fraction of the remaining time that lattice reduction may take. */
const REDUCTION_TIME = 0.3;

/** The count by which the search groups its nodes, if the problem minimizes or limits one. */
export function rankingCountOf({ maxCounts, minimizedCount }: Problem): Count | undefined {
  return (['sptTerms', 'nonzeroTaps'] as const).find(
    (name) => name === minimizedCount || maxCounts[name] !== undefined,
  );
}

/** The root relaxation of a problem and the variables to branch on. */
export class SearchTree {
  readonly problem: Problem;
  readonly preconditioner: Preconditioner;
  readonly root: DualSimplex;
  readonly basis: LatticeBasis;
  /** In the order of the basis. The search fixes the last one first. */
  readonly variables: BranchVariable[];
  /** The taps at which every branching variable is 0. */
  readonly origin: Float64Array;
  /** The counts of the taps that the constraints fix. */
  readonly fixedCounts: Counts;
  private readonly initialRowCount: number;

  /**
   * `delta` is the expected optimum, and `relaxedTaps` solves the continuous relaxation. When branching on
   * taps, fixing the smallest first tends to find better filters, and fixing the largest first better bounds.
   */
  constructor(
    problem: Problem,
    delta: number,
    relaxedTaps: number[],
    workspace: SimplexWorkspace,
    clock: Clock,
    smallestFirst = false,
  ) {
    const { layout, tapScale } = problem;
    const count = layout.free.length;
    const step = layout.step || tapScale;
    const initialRows = initialRowsOf(problem, GRID_DENSITY);
    const rankingCount = rankingCountOf(problem);
    const equalityTolerance = rankingCount
      ? undefined
      : (EQUALITY_TOLERANCE * step * problem.gain) / tapScale;
    const tapRange = Math.max(step, ...relaxedTaps.map(Math.abs));
    this.problem = problem;
    this.initialRowCount = Math.max(1, initialRows.length);
    this.preconditioner = new Preconditioner(
      problem,
      initialRows,
      { delta, tapRange, equalityTolerance },
      clock,
    );
    this.root = new DualSimplex(
      workspace,
      this.preconditioner.scaleRows(initialRows),
      this.preconditioner.size,
    );

    const magnitudeOf = (variable: number): number =>
      Math.abs(relaxedTaps[layout.free[variable]]) * (smallestFirst ? -1 : 1);
    this.basis = rankingCount
      ? unitBasis([...layout.free.keys()].sort((a, b) => magnitudeOf(a) - magnitudeOf(b)))
      : reduceLattice(this.preconditioner.factor, count, clock.part(REDUCTION_TIME));
    const center = this.preconditioner.center.slice(0, count);
    this.origin = center.map((value) => (rankingCount ? 0 : layout.rounded(value)));
    const remainder = center.map((value, index) => (value - this.origin[index]) / step);
    const forms = this.basis.duals.map((dual) => {
      const form = new Float64Array(layout.size);
      form.set(dual);
      return form;
    });
    this.variables = this.preconditioner.project(forms).map((projected, variable) => {
      const dual = this.basis.duals[variable];
      const length = Math.sqrt(dot(projected, 0, projected, 0, layout.size));
      return {
        direction: projected.map((value) => value / length),
        length: length / step,
        offset: dot(dual, 0, remainder, 0, count),
        multiplicity: rankingCount ? layout.multiplicity(dual.indexOf(1)) : 0,
      };
    });
    const fixedCost = (name: Count): number => costOf(name, layout.fixedTaps, layout.model.bits);
    this.fixedCounts = { nonzeroTaps: fixedCost('nonzeroTaps'), sptTerms: fixedCost('sptTerms') };
  }

  /**
   * One step of Babai's nearest-plane algorithm. With k̂ the real least-squares solution (the offsets) and T
   * the triangular factor, the squared error exceeds its minimum by step² ‖T (k − k̂)‖². Given kⱼ for j > i,
   * row i adds
   *
   *   (step · T[i][i])² (kᵢ − center)²,    center = k̂ᵢ − Σ (T[i][j] / T[i][i]) (kⱼ − k̂ⱼ).
   *
   * `curvature` is the first factor divided by the number of rows, which makes it a mean square. These values
   * only order the search: a least-squares distance is never used as a bound on δ.
   */
  leastSquares(depth: number, values: number[]): { center: number; curvature: number } {
    const row = this.basis.triangularFactor[depth];
    if (!row) return { center: 0, curvature: 0 };
    let center = this.variables[depth].offset;
    for (let above = depth + 1; above < row.length; above++)
      center -= (row[above] / row[depth]) * (values[above] - this.variables[above].offset);
    return { center, curvature: (row[depth] * this.problem.layout.step) ** 2 / this.initialRowCount };
  }

  /** The value of a branching variable at the node's vertex. */
  relaxedValue(variable: BranchVariable, node: DualSimplex): number {
    return variable.offset + variable.length * node.valueOf(variable.direction);
  }

  /**
   * Solves a copy of the node with the variable fixed at `value`. Returns a lower bound on its δ′, and the
   * copy unless it is infeasible or that bound exceeds `cutoff`.
   */
  branch(
    node: DualSimplex,
    variable: BranchVariable,
    value: number,
    cutoff: number,
  ): { delta: number; child?: DualSimplex; stalled?: boolean } {
    const child = node.copy();
    const fixed = child.fixValue(variable.direction, (value - variable.offset) / variable.length);
    const status = fixed ? child.solve(cutoff) : 'infeasible';
    if (status === 'infeasible' || status === 'cutoff') child.discard();
    if (status === 'infeasible') return { delta: Infinity };
    if (Number.isNaN(child.delta)) throw new Error('the search for integer taps lost its precision');
    return status === 'cutoff'
      ? { delta: child.delta }
      : { delta: child.delta, child, stalled: status === 'stalled' };
  }
}
