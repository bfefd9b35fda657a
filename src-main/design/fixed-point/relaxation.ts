/**
 * The continuous relaxation: minimize max |r| over the coordinates that are not yet fixed to integers.
 *
 * For a level L just below the optimum, damped Gauss-Newton steps with a second-order correction minimize Σ v², where
 * v = max(0, |r| - L). At that minimum, L + Σ v² / Σ v is the dual bound of the linearized minimax problem. It serves
 * as the estimate of the optimum, and L then moves up toward it. The problem is not convex, so it proves nothing.
 *
 * The coordinates y are those of a reduced lattice basis U: the variables are x = (origin + U y) step. The basis is
 * reduced in the metric of the gradients, with most weight on the rows nearest to their tolerance. That also
 * preconditions the steps of a narrowband filter, whose a1 and a2 nearly cancel.
 */
import { Clock } from '../lp/common/clock.ts';
import { addScaled, dot, givensRotate } from '../lp/common/vectors.ts';
import { reduceLattice, type LatticeBasis } from '../lp/integer/lattice-reduction.ts';
import { excessOf, LinearModel } from './linear-model.ts';
import type { Residuals } from './residuals.ts';

/** The constants here are empirical. They affect the speed and the filter found, never its verdict. */
const MAX_REJECTIONS = 4;
const INITIAL_DAMPING = 0.03;
const MIN_DAMPING = 1e-4;
const DAMPING_FACTOR = 4;
/** A step is good if it achieves this fraction of the predicted reduction. */
const GOOD_RATIO = 0.6;
/** The fraction of the way from L to the estimate that L moves. */
const LEVEL_STEP = 0.7;
/** The weight of the damping's metric in that of the basis. It keeps the basis vectors where the model is linear. */
const CURVATURE_WEIGHT = 0.05;
/** Keeps the metric positive definite. */
const RIDGE = 0.01;

export interface Lattice {
  origin: Float64Array;
  step: number;
}

export interface Node {
  coordinates: Float64Array;
  /** max |r| there. */
  error: number;
  /** The estimate of the smallest error that the free coordinates can reach. */
  estimate: number;
}

export interface RelaxationOptions {
  /** The number of free coordinates, from the first. */
  free: number;
  /** How many values L may take. */
  rounds: number;
  /** The most steps for each. They also end when one leaves more than the fraction `converged` of Σ v². */
  iterations: number;
  converged: number;
  /** The work ends once the estimate exceeds this. */
  cutoff: number;
  interrupted(): boolean;
}

interface Iterate {
  coordinates: Float64Array;
  point: Float64Array;
  values: Float64Array;
  error: number;
}

/** How far L first lies below an estimate. Near 1, where the limits are decided, it must be closer. */
export function levelGap(estimate: number): number {
  return 0.002 * estimate + Math.min(0.1 * estimate, Math.abs(1 - estimate) / 2);
}

/** The gradient of every row, weighted by how near it is to the largest error. The squared weights sum to 1. */
function weightedGradients(residuals: Residuals, point: Float64Array): Float64Array[] {
  const values = new Float64Array(residuals.count);
  const error = residuals.evaluate(point, values);
  const level = error + Math.max(0.1, error / 4);
  const weights = Array.from(values, (value) => 1 / (level - Math.abs(value)));
  const norm = Math.hypot(...weights);
  const rows: Float64Array[] = [];
  residuals.forEachGradient(point, (gradient, row) =>
    rows.push(gradient.map((slope) => (slope * weights[row]) / norm)),
  );
  return rows;
}

/** The triangular factor of the rows' QR decomposition, by Givens rotations. */
function triangularFactor(rows: Float64Array[], size: number): Float64Array[] {
  const factor = Array.from({ length: size }, (_, row) => new Float64Array(size).fill(RIDGE, row, row + 1));
  for (const row of rows.map((values) => values.slice()))
    for (let column = 0; column < size; column++) givensRotate(factor[column], row, column);
  return factor;
}

export class Relaxation {
  readonly basis: LatticeBasis;
  private readonly residuals: Residuals;
  /** L stays at or above this, so an error below it is left as it is. */
  private readonly goal: number;
  /**
   * The metric of the damping, in the reduced basis. H is a product, so two polynomials whose changes cancel to first
   * order leave a second-order error. The metric therefore sums the first-order effects of each polynomial alone.
   */
  private readonly curvature: Float64Array[];

  /** The basis is reduced for the neighborhood of `point`. */
  constructor(residuals: Residuals, point: Float64Array, goal: number) {
    const size = point.length;
    const gradients = weightedGradients(residuals, point);
    this.residuals = residuals;
    this.goal = goal;
    const separate = residuals.parameters.polynomials.flatMap(([from, to]) => {
      const own = gradients.map((gradient) => gradient.slice(from, to));
      return triangularFactor(own, to - from).map((row) => point.map((_, k) => row[k - from] ?? 0));
    });
    const penalties = separate.map((row) => row.map((value) => CURVATURE_WEIGHT * value));
    const factor = triangularFactor([...gradients, ...penalties], size);
    this.basis = reduceLattice(factor, size, new Clock(Infinity, () => false));
    const blocks = separate.map((row) => this.basis.vectors.map((vector) => dot(row, 0, vector, 0, size)));
    this.curvature = this.basis.vectors.map((_, i) =>
      point.map((_, j) => blocks.reduce((sum, row) => sum + row[i] * row[j], 0)),
    );
  }

  pointAt({ origin, step }: Lattice, coordinates: Float64Array): Float64Array {
    const point = origin.slice();
    const { length } = point;
    for (let k = 0; k < length; k++) addScaled(point, 0, coordinates[k], this.basis.vectors[k], 0, length);
    for (let k = 0; k < length; k++) point[k] *= step;
    return point;
  }

  /** Returns `undefined` if the start is unstable. */
  solve(lattice: Lattice, start: Omit<Node, 'error'>, options: RelaxationOptions): Node | undefined {
    const { free, rounds, iterations, converged, cutoff } = options;
    let current = this.iterateAt(lattice, start.coordinates);
    if (!(current.error < Infinity)) return undefined;
    let estimate = free === 0 ? current.error : start.estimate;
    let level = Math.max(this.goal, estimate - levelGap(estimate));
    const damping = { factor: INITIAL_DAMPING };
    for (let round = 0; round < rounds && free > 0; round++) {
      let cost = excessOf(current.values, level, 2);
      for (let iteration = 0; iteration < iterations && current.error > 1.001 * level; iteration++) {
        const before = cost;
        current = this.improved(lattice, current, free, level, damping);
        cost = excessOf(current.values, level, 2);
        if (cost > converged * before || options.interrupted()) break;
      }
      estimate = cost > 0 ? level + cost / excessOf(current.values, level, 1) : current.error;
      if (estimate > cutoff || estimate > 0.999 * current.error || options.interrupted()) break;
      level += LEVEL_STEP * (estimate - level);
    }
    return { coordinates: current.coordinates, error: current.error, estimate };
  }

  private iterateAt(lattice: Lattice, coordinates: Float64Array): Iterate {
    const point = this.pointAt(lattice, coordinates);
    const values = new Float64Array(this.residuals.count);
    return { coordinates, point, values, error: this.residuals.evaluate(point, values) };
  }

  private linearized({ point, values }: Iterate, free: number): LinearModel {
    const { residuals } = this;
    const { vectors } = this.basis;
    const jacobian = new Float64Array(values.length * free);
    residuals.forEachGradient(point, (gradient, row) => {
      for (let k = 0; k < free; k++) jacobian[row * free + k] = dot(gradient, 0, vectors[k], 0, point.length);
    });
    const model = new LinearModel(jacobian, free);
    model.work = jacobian.length * point.length;
    return model;
  }

  /** One Levenberg-Marquardt step, which adapts `damping`. Returns `current` if no step lowers Σ v². */
  private improved(
    lattice: Lattice,
    current: Iterate,
    free: number,
    level: number,
    damping: { factor: number },
  ): Iterate {
    const model = this.linearized(current, free);
    const costOf = ({ values, error }: Iterate): number =>
      error < Infinity ? excessOf(values, level, 2) : Infinity;
    const after = (step: Float64Array): Iterate => {
      const coordinates = current.coordinates.slice();
      addScaled(coordinates, 0, 1 / lattice.step, step, 0, free);
      return this.iterateAt(lattice, coordinates);
    };
    const cost = costOf(current);
    let best = current;
    for (let rejections = 0; rejections <= MAX_REJECTIONS && best === current; rejections++) {
      // The second derivatives enter the Hessian of Σ v² with the weights v.
      const weight = damping.factor * excessOf(current.values, level, 1);
      const matrix = new Float64Array(free * free);
      for (let i = 0; i < free; i++) addScaled(matrix, i * free, weight, this.curvature[i], 0, free);
      const step = model.minimize(current.values, level, matrix, new Float64Array(free));
      const predicted = cost - excessOf(model.moved(current.values, step), level, 2);
      const isGood = (trial: Iterate): boolean => cost - costOf(trial) >= GOOD_RATIO * predicted;
      let trial = after(step);
      if (!isGood(trial) && trial.error < Infinity) {
        const corrected = after(model.minimize(model.moved(trial.values, step, -1), level, matrix, step));
        if (costOf(corrected) < costOf(trial)) trial = corrected;
      }
      damping.factor = Math.max(MIN_DAMPING, damping.factor * DAMPING_FACTOR ** (isGood(trial) ? -1 : 1));
      if (costOf(trial) < cost) best = trial;
      if (predicted <= 1e-3 * cost) break;
    }
    this.residuals.work += model.work / 6;
    return best;
  }
}
