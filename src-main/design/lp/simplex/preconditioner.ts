/**
 * Preconditions the linear program with the QR factorization of a weighted least-squares problem.
 *
 * Cosines are nearly dependent on bands that leave gaps, and the error may be 1e-9 of the gain, so the rows
 * are badly scaled in the taps x. Row i has coefficients aᵢ, a midpoint mᵢ and a tolerance τᵢ, the half-width
 * of its interval at the expected δ. Over the rows with two sides, the center x₀ minimizes
 *
 *   Σ ((aᵢ · x − mᵢ) / τᵢ)² + ‖ρ x‖²
 *
 * where ρ is a small ridge (Tikhonov) term. With R the triangular factor of that problem, the solvers work in
 *
 *   y = R (x − x₀),    δ′ = δ / expected δ.
 *
 * ‖y‖² is then the increase of the sum above. A unit step in any direction changes the errors by about their
 * tolerances, whether those are 0.1 or 1e-9, so a solver's absolute tolerances become relative to the error.
 *
 * R is built from the rows with Givens rotations, in O(m n²) for m rows and n variables. Transforming a row or a
 * point is one triangular solve, O(n²).
 */

import type { Clock } from '../common/clock.ts';
import { addRowsToFactor, packTransposed, solveTransposed } from '../common/triangular.ts';
import { addScaled, dot } from '../common/vectors.ts';
import type { Row } from '../model/evaluation.ts';
import type { Problem } from '../model/problem.ts';

export interface ExpectedScales {
  /** The expected optimal δ. */
  delta: number;
  /** The expected range of the taps, 1 / ρ. */
  tapRange: number;
  /** The τ of an equality, whose own is 0. The default is the resolution. */
  equalityTolerance?: number;
  /** The amount by which each hard one-sided row is relaxed. */
  extraSlack?: number;
}

/** Differences below this fraction of the gain, about 450 ε, are treated as round-off. */
const MIN_RESOLUTION = 1e-13;
/** A row's divisor is kept between resolution / SCALE_MARGIN and gain / SCALE_MARGIN (empirical). */
const SCALE_MARGIN = 16;

/** τ: the half-width of a row's interval at the given δ. Infinite for a one-sided row. */
function toleranceOf({ lower, upper, deltaCoefficient }: Row, delta: number): number {
  return (upper - lower) / 2 + deltaCoefficient * delta;
}

/** The change of variables between x and y. */
export class Preconditioner {
  readonly size: number;
  /** The expected δ, which is the unit of δ′. */
  readonly delta: number;
  /** The smallest τ of any row: the finest difference in gain that matters. */
  readonly resolution: number;
  /** The rows of R, each with the least-squares right-hand side at its end. */
  readonly factor: Float64Array[];
  readonly center: Float64Array;
  private readonly transposed: Float64Array;
  private readonly roundOff: number;
  private readonly maxDivisor: number;
  private readonly extraSlack: number;

  constructor(problem: Problem, rows: Row[], scales: ExpectedScales, clock: Clock) {
    const { size, free } = problem.layout;
    this.size = size;
    this.delta = scales.delta;
    this.roundOff = Number.EPSILON * problem.gain;
    this.extraSlack = scales.extraSlack ?? 0;
    this.maxDivisor = Math.min(problem.gain, problem.tapScale) / SCALE_MARGIN;
    const tolerances = rows.map((row) => toleranceOf(row, scales.delta));
    const minTolerance = tolerances.reduce(
      (min, tolerance) => (tolerance > 0 ? Math.min(min, tolerance) : min),
      problem.gain,
    );
    this.resolution = Math.max(minTolerance, MIN_RESOLUTION * problem.gain);

    // The ridge keeps R nonsingular in directions that no band constrains.
    const ridge = Math.max(
      1 / scales.tapRange,
      (MIN_RESOLUTION * problem.gain) / problem.tapScale / this.resolution,
    );
    this.factor = Array.from({ length: size }, (_, index) => {
      const row = new Float64Array(size + 1);
      row[index] = index < free.length ? ridge : 1 / problem.tapScale;
      return row;
    });
    const weighted = rows.flatMap((row, index) => {
      const tolerance = tolerances[index];
      if (!Number.isFinite(tolerance)) return [];
      const floor = tolerance === 0 ? (scales.equalityTolerance ?? this.resolution) : this.resolution;
      return this.leastSquaresRow(row, Math.max(tolerance, floor));
    });
    addRowsToFactor(this.factor, weighted, clock);
    this.transposed = packTransposed(this.factor);
    const fit = this.backSubstitute(Float64Array.from(this.factor, (row) => row[size]));
    this.center = problem.layout.pointOf(problem.layout.tapsOf(fit));
  }

  /** x = x₀ + R⁻¹ y. */
  pointAt(coordinates: Float64Array): Float64Array {
    const point = this.backSubstitute(coordinates);
    addScaled(point, 0, 1, this.center, 0, this.size);
    return point;
  }

  /** R⁻ᵀ a for each a: the coefficients of the form a · x as a function of y. */
  project(forms: Float64Array[]): Float64Array[] {
    return solveTransposed(this.transposed, this.size, forms);
  }

  /** The rows in y and δ′, each divided to about unit length. */
  scaleRows(rows: Row[]): Row[] {
    const projected = this.project(rows.map(({ coefficients }) => coefficients));
    return rows.map((row, index) => this.scaleRow(row, projected[index]));
  }

  private scaleRow(row: Row, coefficients: Float64Array): Row {
    const deltaCoefficient = row.deltaCoefficient * this.delta;
    const norm = Math.sqrt(dot(coefficients, 0, coefficients, 0, this.size));
    // The divisor is limited, or a violation within the solver's tolerance could exceed the report's.
    const length = Math.max(
      Math.min(norm, this.maxDivisor),
      deltaCoefficient,
      this.resolution / SCALE_MARGIN,
    );
    for (let index = 0; index < this.size; index++) coefficients[index] /= length;
    const atCenter = dot(row.coefficients, 0, this.center, 0, this.size);
    // The slack keeps redundant equalities from conflicting through round-off.
    const slack =
      deltaCoefficient > 0 ? 0 : this.roundOff + (row.upper - row.lower === Infinity ? this.extraSlack : 0);
    return {
      coefficients,
      lower: (row.lower - atCenter - slack) / length,
      upper: (row.upper - atCenter + slack) / length,
      deltaCoefficient: deltaCoefficient / length,
    };
  }

  /** aᵢ / τᵢ, followed by mᵢ / τᵢ. */
  private leastSquaresRow({ coefficients, lower, upper }: Row, tolerance: number): Float64Array {
    const weighted = new Float64Array(this.size + 1);
    addScaled(weighted, 0, 1 / tolerance, coefficients, 0, this.size);
    weighted[this.size] = (lower + upper) / 2 / tolerance;
    return weighted;
  }

  private backSubstitute(values: Float64Array): Float64Array {
    const solution = values.slice(0, this.size);
    for (let index = this.size - 1; index >= 0; index--) {
      const row = this.factor[index];
      solution[index] =
        (solution[index] - dot(row, index + 1, solution, index + 1, this.size - index - 1)) / row[index];
    }
    return solution;
  }
}
