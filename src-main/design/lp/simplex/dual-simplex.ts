/**
 * The dual simplex method for a dense linear program in inequality form, with an explicit basis inverse. On a
 * plain minimax problem it is the single-exchange algorithm of Stiefel and Remez.
 *
 * With n free coordinates y and z = (y, δ), it solves
 *
 *   minimize δ    subject to    cᵢ · z ≤ bᵢ
 *
 * where a row l − g δ ≤ a · y ≤ u + g δ gives the two constraints (a, −g) · z ≤ u and (−a, −g) · z ≤ −l, and
 * δ ≥ 0 is the constraint (0, −1) · z ≤ 0.
 *
 *   basis    n + 1 constraints that hold with equality; their normals cⱼ are the rows of a matrix B
 *   vertex   the point z that they define
 *   eⱼ       edge j, column j of B⁻¹: a unit step along it raises cⱼ · z by 1 and keeps the others
 *   λⱼ       the Lagrange multiplier: Σ λⱼ cⱼ = (0, −1), so that a unit step along eⱼ lowers δ by λⱼ
 *
 * Every basis is dual feasible (λ ≥ 0), so its vertex minimizes δ over the basis constraints, and its δ is a
 * lower bound. The first basis is y = 0, δ = 0, where placeholders with λ = 0 hold the coordinates. One
 * iteration:
 *
 * 1. Pricing: choose a constraint c · z ≤ b with a violation v = c · z − b > 0. If there is none, z is
 *    optimal.
 * 2. Pivot row: αⱼ = c · eⱼ.
 * 3. Ratio test: r minimizes λⱼ / αⱼ over αⱼ > 0. If there is none, the program is infeasible.
 * 4. Pivot: with θ = λᵣ / αᵣ, set eᵣ ← eᵣ / αᵣ, z ← z − v eᵣ and λᵣ ← θ; for j ≠ r, set eⱼ ← eⱼ − αⱼ eᵣ and
 *    λⱼ ← λⱼ − θ αⱼ. This raises δ by θ v ≥ 0.
 *
 * A pivot costs O(n²), and pricing all m rows O(m n). The inverse is never refactored: the rows are
 * preconditioned, and `verifiedBound` does not depend on it. Adding a row or fixing a value keeps the basis
 * dual feasible, so cutting planes and branching restart from the previous vertex.
 */

import type { Clock } from '../common/clock.ts';
import { addScaled, dot } from '../common/vectors.ts';
import type { Row } from '../model/evaluation.ts';
import { paddedWidth, type SimplexWorkspace } from './workspace.ts';

/**
 * `cutoff`: δ exceeded the given limit. `stalled`: the time or iteration limit was reached, or δ became NaN.
 */
export type SolveStatus = 'optimal' | 'infeasible' | 'cutoff' | 'stalled';

/** Basis entries that are not rows: a placeholder for a free coordinate, and the constraint δ ≥ 0. */
const FREE = -1;
const DELTA_BOUND = -2;
/**
 * The violation that a row of about unit length may keep. Empirical, and below the 1e-9 that HiGHS is given.
 */
const FEASIBILITY_TOLERANCE = 2e-10;
/** Times ‖z‖, the round-off allowed in a row's value: about 450 ε. */
const ROUND_OFF = 1e-13;
/** A smaller αⱼ is treated as 0, because dividing by it would amplify round-off (empirical). */
const MIN_PIVOT = 1e-9;
/**
 * Multipliers are kept at 1 to 2 times this value or more (empirical). This perturbs the objective so that
 * degenerate pivots do not cycle. Multiples of the golden ratio modulo 1 give each edge a different amount.
 */
const PERTURBATION = 1e-11;
const GOLDEN_FRACTION = 0.618034;
/** One solve stalls after BASE_PIVOTS + PIVOTS_PER_VARIABLE · n pivots (empirical). */
const BASE_PIVOTS = 200;
const PIVOTS_PER_VARIABLE = 40;

export class DualSimplex {
  private readonly workspace: SimplexWorkspace;
  /** Shared by all copies, so a cutting plane added at one node applies to every node. */
  readonly rows: Row[];
  /** n, the number of coordinates without δ. */
  readonly size: number;
  /** For each edge: 2 · row for an upper side, 2 · row + 1 for a lower side, FREE or DELTA_BOUND. */
  private basis: number[];
  private multipliers: number[];
  /** The vertex z, followed by the edges eⱼ. Outside the workspace it is immutable, so copies share it. */
  private state: Float64Array;
  /** While the state is loaded and no pivot has changed it: the original, which makes `save` free. */
  private saved?: Float64Array;
  /** The number of rows at this solver's last solve. */
  private knownRows = 0;

  constructor(workspace: SimplexWorkspace, rows: Row[], size: number, from?: DualSimplex) {
    this.workspace = workspace;
    this.rows = rows;
    this.size = size;
    const width = paddedWidth(size);
    this.basis = from?.basis.slice() ?? [...new Array<number>(size).fill(FREE), DELTA_BOUND];
    this.multipliers = from?.multipliers.slice() ?? [...new Array<number>(size).fill(0), 1];
    this.state = from?.state ?? new Float64Array((size + 2) * width);
    if (from) return;
    for (let edge = 0; edge <= size; edge++) this.state[(edge + 1) * width + edge] = edge < size ? 1 : -1;
  }

  copy(): DualSimplex {
    this.save();
    return new DualSimplex(this.workspace, this.rows, this.size, this);
  }

  /** Releases the workspace without saving. The solver must not be used afterward. */
  discard(): void {
    if (this.workspace.owner === this) this.workspace.owner = undefined;
  }

  /** Moves the state out of the workspace, if it is there. */
  save(): void {
    if (this.workspace.owner !== this) return;
    this.state = this.saved ?? this.state.slice(0, (this.basis.length + 1) * paddedWidth(this.size));
    this.workspace.owner = undefined;
  }

  get delta(): number {
    return this.state[this.size];
  }

  get coordinates(): Float64Array {
    return this.state.slice(0, this.size);
  }

  /** The rows in the basis, each with its active side. */
  get activeRows(): { row: number; upper: boolean }[] {
    return this.basis.filter((id) => id >= 0).map((id) => ({ row: id >> 1, upper: id % 2 === 0 }));
  }

  /**
   * A lower bound on the optimal δ by weak duality. It uses the original rows, so errors that have
   * accumulated in the inverse or the multipliers can weaken it but do not invalidate it. Not valid after
   * `fixValue`.
   *
   * Write basis constraint j as sⱼ aⱼ · y − gⱼ δ ≤ bⱼ, with sⱼ = ±1. For any λ ≥ 0, every feasible (y, δ)
   * satisfies the weighted sum
   *
   *   r · y − G δ ≤ −D,    r = Σ λⱼ sⱼ aⱼ,    G = Σ λⱼ gⱼ,    D = −Σ λⱼ bⱼ.
   *
   * By the Cauchy–Schwarz inequality, δ ≥ (D − ‖r‖ ‖y‖) / G. Exact multipliers have r = 0 and G = 1; computed
   * ones leave a residual r from round-off and the perturbation.
   *
   * The norm of the optimal y is unknown, and is taken to be at most 2 (1 + ‖vertex‖). This is the one
   * assumption. The preconditioner makes ‖y‖ a measure of the error, so that near-optimal points have similar
   * norms, and an optimum farther out by a distance d would lower the bound by only d ‖r‖ / G.
   */
  verifiedBound(): number {
    const residual = new Float64Array(this.size);
    let deltaCoefficientSum = 0;
    let bound = 0;
    this.basis.forEach((id, edge) => {
      const multiplier = this.multipliers[edge];
      if (id === DELTA_BOUND) deltaCoefficientSum += multiplier;
      if (id < 0) return;
      const { coefficients, lower, upper, deltaCoefficient } = this.rows[id >> 1];
      addScaled(residual, 0, id % 2 === 0 ? multiplier : -multiplier, coefficients, 0, this.size);
      deltaCoefficientSum += multiplier * deltaCoefficient;
      bound += multiplier * (id % 2 === 0 ? -upper : lower);
    });
    const norm = (vector: Float64Array): number => Math.sqrt(dot(vector, 0, vector, 0, this.size));
    const verified = (bound - 2 * norm(residual) * (1 + norm(this.state))) / deltaCoefficientSum;
    return verified > 0 ? Math.min(verified, this.delta) : 0;
  }

  valueOf(coefficients: Float64Array): number {
    return dot(coefficients, 0, this.state, 0, this.size);
  }

  /**
   * Driebeek's penalties: lower bounds on the increase of δ per unit by which a form is forced down or up.
   *
   * Every feasible point is z − Σ tⱼ eⱼ, where tⱼ ≥ 0 is the slack of basis constraint j (of either sign for
   * a placeholder). There δ is higher by Σ λⱼ tⱼ, and the form is lower by Σ αⱼ tⱼ. Lowering the form by d
   * therefore raises δ by at least d · min λⱼ / αⱼ over αⱼ > 0, and likewise upward over αⱼ < 0. The largest
   * perturbation is subtracted from each λⱼ first.
   */
  penalties(coefficients: Float64Array): { down: number; up: number } {
    const { pivotRow } = this.computePivotRow(this.load(), coefficients, 1, 0);
    let down = Infinity;
    let up = Infinity;
    for (let edge = 0; edge < this.basis.length; edge++) {
      const slope = pivotRow[edge + 1];
      const rise = Math.max(0, this.multipliers[edge] - 2 * PERTURBATION) / Math.abs(slope);
      const free = this.basis[edge] === FREE && slope !== 0;
      if (free || slope > 0) down = Math.min(down, rise);
      if (free || slope < 0) up = Math.min(up, rise);
    }
    return { down, up };
  }

  /**
   * Adds the equality coefficients · y = value by one pivot. The form must have about unit length. Returns
   * false if the equality is infeasible.
   */
  fixValue(coefficients: Float64Array, value: number): boolean {
    const workspace = this.load();
    const violation = this.valueOf(coefficients) - value;
    let sign = violation < 0 ? -1 : 1;
    let edge = this.chooseLeaving(this.computePivotRow(workspace, coefficients, sign, 0));
    if (edge < 0 && Math.abs(violation) <= 10 * FEASIBILITY_TOLERANCE) {
      edge = this.chooseLeaving(this.computePivotRow(workspace, coefficients, (sign = -sign), 0));
      if (edge < 0) return true;
    }
    if (edge < 0) return false;
    this.pivot(workspace, edge, sign * violation);
    // An equality never leaves the basis, so its edge is removed and later pivots cost less.
    const width = paddedWidth(this.size);
    const last = this.basis.length - 1;
    this.state.copyWithin((edge + 1) * width, (last + 1) * width, (last + 2) * width);
    for (const list of [this.basis, this.multipliers]) {
      list[edge] = list[last];
      list.pop();
    }
    return true;
  }

  /** Pivots until the vertex is optimal, or δ exceeds `cutoff`. */
  solve(cutoff = Infinity, clock?: Clock): SolveStatus {
    const workspace = this.load();
    let pivotsLeft = BASE_PIVOTS + PIVOTS_PER_VARIABLE * this.size;
    const firstNew = this.knownRows < this.rows.length ? this.knownRows : 0;
    this.knownRows = this.rows.length;
    while (this.delta <= cutoff) {
      if (pivotsLeft < 0 || clock?.expired) return 'stalled';
      // Multiple pricing: a full pass costs about m / n pivots, so it selects that many candidates.
      const count = Math.ceil(this.rows.length / (this.basis.length + 1)) || 1;
      // Partial pricing: the rows added since the last solve hold most violations, so they are tried first.
      let candidates = firstNew > 0 ? this.mostViolatedRows(workspace, count, firstNew) : [];
      if (candidates.length === 0) candidates = this.mostViolatedRows(workspace, count, 0);
      if (candidates.length === 0) return 'optimal';
      for (let row = candidates[0]; row >= 0 && this.delta <= cutoff; row = this.mostViolatedOf(candidates)) {
        if (!this.enter(workspace, row)) return 'infeasible';
        if (--pivotsLeft < 0) break;
      }
    }
    return Number.isNaN(this.delta) ? 'stalled' : 'cutoff';
  }

  /** Moves the state into the workspace, after saving the state of its previous owner. */
  private load(): SimplexWorkspace {
    const { workspace } = this;
    if (workspace.owner !== this || !workspace.fits(this.rows, this.size)) workspace.owner?.save();
    workspace.prepare(this.rows, this.size);
    if (workspace.owner) return workspace;
    workspace.state.set(this.state);
    this.saved = this.state;
    this.state = workspace.state;
    workspace.owner = this;
    return workspace;
  }

  private violation(index: number, value: number): number {
    const { lower, upper, deltaCoefficient } = this.rows[index];
    return Math.max(value - upper, lower - value) - deltaCoefficient * this.state[this.size];
  }

  /** Up to `count` violated rows, the most violated first. */
  private mostViolatedRows(workspace: SimplexWorkspace, count: number, first: number): number[] {
    const values = workspace.rowValues(first);
    const worst: number[] = [];
    const violations: number[] = [];
    let threshold = this.tolerance();
    for (let row = first; row < this.rows.length; row++) {
      const violation = this.violation(row, values[row]);
      if (violation <= threshold) continue;
      let place = Math.min(worst.length, count - 1);
      for (; place > 0 && violations[place - 1] < violation; place--) {
        worst[place] = worst[place - 1];
        violations[place] = violations[place - 1];
      }
      worst[place] = row;
      violations[place] = violation;
      if (worst.length === count) threshold = violations[count - 1];
    }
    return worst;
  }

  private mostViolatedOf(candidates: number[]): number {
    let worst = -1;
    let largest = this.tolerance();
    for (const row of candidates) {
      const violation = this.violation(row, this.valueOf(this.rows[row].coefficients));
      if (violation <= largest) continue;
      worst = row;
      largest = violation;
    }
    return worst;
  }

  private tolerance(): number {
    return FEASIBILITY_TOLERANCE + ROUND_OFF * Math.sqrt(dot(this.state, 0, this.state, 0, this.size + 1));
  }

  /** Brings the violated side of a row into the basis. Returns false if the program is infeasible. */
  private enter(workspace: SimplexWorkspace, index: number): boolean {
    const { coefficients, lower, upper, deltaCoefficient } = this.rows[index];
    const value = this.valueOf(coefficients);
    const above = value - upper > lower - value;
    const id = 2 * index + (above ? 0 : 1);
    this.computePivotRow(workspace, coefficients, above ? 1 : -1, deltaCoefficient);
    // Round-off can violate a constraint that is in the basis. A pivot on its own edge restores it.
    const position = this.basis.indexOf(id);
    const edge = position >= 0 ? position : this.chooseLeaving(workspace);
    if (edge < 0) return false;
    this.pivot(workspace, edge, this.violation(index, value));
    this.basis[edge] = id;
    return true;
  }

  private computePivotRow(
    workspace: SimplexWorkspace,
    coefficients: Float64Array,
    sign: number,
    deltaCoefficient: number,
  ): SimplexWorkspace {
    const { form } = workspace;
    form[form.length - 1] = 0;
    for (let index = 0; index < this.size; index++) form[index] = sign * coefficients[index];
    form[this.size] = -deltaCoefficient;
    workspace.computePivotRow(this.basis.length + 1);
    return workspace;
  }

  /**
   * The ratio test. A placeholder may move either way, so its |αⱼ| counts. Adding the perturbation to λⱼ
   * favors the largest pivot among near ties, as in Harris's ratio test.
   */
  private chooseLeaving({ pivotRow }: SimplexWorkspace): number {
    let leaving = -1;
    let minRatio = Infinity;
    for (let edge = 0; edge < this.basis.length; edge++) {
      const slope = this.basis[edge] === FREE ? Math.abs(pivotRow[edge + 1]) : pivotRow[edge + 1];
      const ratio = (this.multipliers[edge] + PERTURBATION) / slope;
      if (slope <= MIN_PIVOT || ratio >= minRatio) continue;
      leaving = edge;
      minRatio = ratio;
    }
    return leaving;
  }

  private pivot(workspace: SimplexWorkspace, leaving: number, violation: number): void {
    const { state, basis, multipliers } = this;
    const { form, pivotRow } = workspace;
    const start = (leaving + 1) * form.length;
    const pivot = pivotRow[leaving + 1];
    const dualStep = multipliers[leaving] / pivot;
    for (let edge = 0; edge < basis.length; edge++) {
      if (basis[edge] === FREE && edge !== leaving) continue;
      const multiplier = edge === leaving ? dualStep : multipliers[edge] - dualStep * pivotRow[edge + 1];
      multipliers[edge] =
        multiplier > PERTURBATION ? multiplier : PERTURBATION * (1 + ((edge * GOLDEN_FRACTION) % 1));
    }
    for (let index = 0; index < form.length; index++) form[index] = state[start + index] /= pivot;
    pivotRow[0] = violation;
    pivotRow[leaving + 1] = 0;
    workspace.eliminate(basis.length + 1);
    this.saved = undefined;
  }
}
