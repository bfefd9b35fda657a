/**
 * Iterated local search on the lattice, a heuristic that solves no linear programs and proves nothing (after
 * Brisebarre, Filip and Hanrot, 2018).
 *
 * At the incumbent's δ, row i is an interval with midpoint mᵢ and half-width wᵢ. The search minimizes
 *
 *   max (|aᵢ · k − mᵢ| − wᵢ) / wᵢ    over integer coordinates k,
 *
 * which is negative for a filter that is better on these rows. It starts from a randomized nearest-plane
 * (Babai) point or a perturbation of the current point, and takes the first improving move ±bᵢ or ±bᵢ ± bⱼ
 * until none is left. There are O(n²) moves. Most are rejected on a few rows; accepting one costs O(m) for m
 * rows.
 */

import { seededRandom } from '../../../../src-shared/numeric/random.ts';
import type { Clock } from '../common/clock.ts';
import { addScaled } from '../common/vectors.ts';
import { OPTIMALITY_GAP } from '../model/incumbent.ts';
import type { LatticeRows } from './lattice-rows.ts';

// These constants are empirical.
/** A move is tested on this many of the most violated rows before all the others. */
const SCREENING_ROWS = 12;
/** The number of random unit steps in a perturbation. */
const PERTURBATION_STEPS = 3;
/** A point up to this much worse may replace the current one, so that the search can leave a local minimum. */
const ACCEPTANCE_THRESHOLD = 0.02;
/** A move, or a point to be submitted, must improve the objective by this much. */
const MIN_IMPROVEMENT = 1e-4;
/** The violation that an equality or one-sided row may keep, in units of the resolution. */
const HARD_TOLERANCE = 1e-6;
/** A one-sided row gets its other side at this many times the gain, so that it has a midpoint. */
const FAR_SIDE = 1e4;
/** The largest noise added to a coordinate before it is rounded. */
const MAX_NOISE = 0.5;

export class LocalSearch {
  readonly lattice: LatticeRows;
  private readonly random = seededRandom();
  /** For each row: mᵢ, wᵢ, and the divisor of its violation. */
  private midpoints = new Float64Array(0);
  private halfWidths = new Float64Array(0);
  private scales = new Float64Array(0);
  /** For each basis vector, its coefficient in each row. */
  private columns: Float64Array[] = [];

  constructor(lattice: LatticeRows) {
    this.lattice = lattice;
  }

  /** Descends alternately from a new nearest-plane point and from a perturbation of the current point. */
  run(starts: number, clock: Clock): void {
    const { lattice } = this;
    this.updateIntervals();
    let current = { values: lattice.best, violation: Infinity };
    for (let start = 0; start < starts && !clock.expired && !lattice.incumbent.finished; start++) {
      const restart = start > 0 && start % 2 === 0;
      const values = restart
        ? this.nearestPlane()
        : this.perturbed(current.values, start === 0 ? 0 : PERTURBATION_STEPS);
      const violation = this.descend(values);
      if (violation < current.violation + ACCEPTANCE_THRESHOLD * this.random())
        current = { values, violation };
      lattice.incumbent.reportProgress();
      if (violation > -MIN_IMPROVEMENT) continue;
      lattice.submit(values, lattice.delta * (1 - OPTIMALITY_GAP));
      current.violation = 0;
      this.updateIntervals();
    }
  }

  /** Sets the intervals so that a filter inside all of them is better than the incumbent. */
  private updateIntervals(): void {
    const { rows, delta, tree } = this.lattice;
    const far = FAR_SIDE * tree.problem.gain;
    const ends = rows.map(({ lower, upper, deltaCoefficient }) => ({
      low: (Number.isFinite(lower) ? lower : upper - far) - deltaCoefficient * delta,
      high: (Number.isFinite(upper) ? upper : lower + far) + deltaCoefficient * delta,
      hasWidth: upper - lower + deltaCoefficient < Infinity && upper - lower + deltaCoefficient > 0,
    }));
    this.midpoints = Float64Array.from(ends, ({ low, high }) => (low + high) / 2);
    this.halfWidths = Float64Array.from(ends, ({ low, high }) => (high - low) / 2);
    // 0 marks an equality or one-sided row, which only has to hold.
    this.scales = this.halfWidths.map((halfWidth, row) => (ends[row].hasWidth ? halfWidth : 0));
    this.columns = tree.variables.map((_, variable) =>
      Float64Array.from(rows, (row) => row.coefficients[variable]),
    );
  }

  private nearestPlane(): number[] {
    const { tree } = this.lattice;
    const values = tree.variables.map(() => 0);
    const spread = this.random() * MAX_NOISE;
    const firstLength = Math.abs(tree.basis.triangularFactor[0][0]);
    for (let depth = values.length - 1; depth >= 0; depth--) {
      const noise = spread * Math.min(1, firstLength / Math.abs(tree.basis.triangularFactor[depth][depth]));
      values[depth] = Math.round(
        tree.leastSquares(depth, values).center + noise * (this.random() - this.random()),
      );
    }
    return values;
  }

  private perturbed(from: number[], steps: number): number[] {
    const values = from.slice();
    for (let step = 0; step < steps; step++)
      values[Math.floor(this.random() * values.length)] += this.random() < 0.5 ? -1 : 1;
    return values;
  }

  /** Improves `values` in place until no move helps. Returns the objective there. */
  private descend(values: number[]): number {
    const { midpoints, halfWidths, scales, columns } = this;
    const { resolution } = this.lattice.tree.preconditioner;
    const residuals = midpoints.map((midpoint) => -midpoint);
    values.forEach((value, variable) =>
      addScaled(residuals, 0, value, columns[variable], 0, residuals.length),
    );
    const violations = new Float64Array(residuals.length);
    const bounds = new Float64Array(residuals.length);
    for (;;) {
      let worst = -1;
      for (let row = 0; row < residuals.length; row++) {
        const violation = Math.abs(residuals[row]) - halfWidths[row];
        violations[row] =
          scales[row] > 0
            ? violation / scales[row]
            : violation > HARD_TOLERANCE * resolution
              ? violation / resolution
              : -1;
        if (violations[row] > worst) worst = violations[row];
      }
      const target = worst - MIN_IMPROVEMENT * (1 + Math.abs(worst));
      for (let row = 0; row < residuals.length; row++)
        bounds[row] =
          halfWidths[row] +
          (scales[row] > 0 ? target * scales[row] : Math.max(target, HARD_TOLERANCE) * resolution);
      const move = worst > -1 ? this.findMove(residuals, bounds, worstRows(violations)) : undefined;
      if (!move) return worst;
      for (const [variable, sign] of move) {
        values[variable] += sign;
        addScaled(residuals, 0, sign, columns[variable], 0, residuals.length);
      }
    }
  }

  /**
   * One or two signed basis vectors that bring every row within its bound. The move must improve the most
   * violated row, which decides the sign of the vector with the larger coefficient there.
   */
  private findMove(
    residuals: Float64Array,
    bounds: Float64Array,
    screeningRows: number[],
  ): [number, number][] | undefined {
    const { columns } = this;
    const worst = screeningRows[0];
    const fits = (
      first: Float64Array,
      firstSign: number,
      second: Float64Array,
      secondSign: number,
    ): boolean => {
      for (let index = 0; index < screeningRows.length + residuals.length; index++) {
        const row = index < screeningRows.length ? screeningRows[index] : index - screeningRows.length;
        if (Math.abs(residuals[row] + firstSign * first[row] + secondSign * second[row]) > bounds[row])
          return false;
      }
      return true;
    };
    const improvingSigns = columns.map((column) => (column[worst] * residuals[worst] > 0 ? -1 : 1));
    const single = columns.findIndex((column, variable) => fits(column, improvingSigns[variable], column, 0));
    if (single >= 0) return [[single, improvingSigns[single]]];
    for (let first = 1; first < columns.length; first++) {
      for (let second = 0; second < first; second++) {
        const dominant = Math.abs(columns[first][worst]) > Math.abs(columns[second][worst]) ? 1 : -1;
        for (let agree = 1; agree >= -1; agree -= 2) {
          const firstSign = improvingSigns[first] * (agree > 0 ? 1 : dominant);
          const secondSign = improvingSigns[second] * (agree > 0 ? 1 : -dominant);
          if (fits(columns[first], firstSign, columns[second], secondSign))
            return [
              [first, firstSign],
              [second, secondSign],
            ];
        }
      }
    }
    return undefined;
  }
}

/** The rows at the highest local maxima of the violation, the most violated first. */
function worstRows(violations: Float64Array): number[] {
  const peaks: number[] = [];
  for (let row = 0; row < violations.length; row++) {
    if (!(violations[row] < violations[row - 1] || violations[row] <= violations[row + 1])) peaks.push(row);
  }
  return peaks.sort((a, b) => violations[b] - violations[a]).slice(0, SCREENING_ROWS);
}
