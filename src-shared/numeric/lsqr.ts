import { dot } from './vector.ts';

/** A matrix that is known only by what it does. */
export interface Operator {
  apply(x: Float64Array): Float64Array;
  applyTransposed(y: Float64Array): Float64Array;
}

export interface LsqrOptions {
  /** Directions that the matrix scales by less than this share of its norm are left out of the solution. */
  damping: number;
  mostSteps: number;
  onStep?(step: number): void;
}

const TOLERANCE = 1e-14;

function addMultiple(to: Float64Array, factor: number, vector: Float64Array): Float64Array {
  for (let k = 0; k < to.length; k++) to[k] += factor * vector[k];
  return to;
}

/** Scales to unit length, and returns the length that it had. */
function normalise(vector: Float64Array): number {
  const length = Math.sqrt(dot(vector, vector));
  if (length > 0) for (let k = 0; k < vector.length; k++) vector[k] /= length;
  return length;
}

/**
 * Least squares by LSQR (Paige and Saunders). It never forms the normal equations, which would lose half the
 * digits. Keeping the basis orthogonal makes the steps as few as the matrix has clusters of singular values.
 */
export function lsqr(
  matrix: Operator,
  right: Float64Array,
  options: LsqrOptions,
): { x: Float64Array; converged: boolean } {
  let u: Float64Array = right.slice();
  const size = normalise(u);
  let v = matrix.applyTransposed(u);
  let alpha = normalise(v);
  const x = new Float64Array(v.length);
  const basis = [v];
  let direction: Float64Array = v.slice();
  let [norm, phiBar, rhoBar] = [alpha, size, alpha];
  const damping = options.damping * alpha;

  for (let step = 1; step <= options.mostSteps && alpha > 0; step++) {
    options.onStep?.(step);
    u = addMultiple(matrix.apply(v), -alpha, u);
    const beta = normalise(u);
    v = addMultiple(matrix.applyTransposed(u), -beta, v);
    for (let pass = 0; pass < 2; pass++)
      for (const earlier of basis) addMultiple(v, -dot(v, earlier), earlier);
    alpha = normalise(v);
    basis.push(v);
    norm = Math.max(norm, alpha, beta);

    const damped = Math.hypot(rhoBar, damping);
    const rho = Math.hypot(damped, beta);
    const [cos, sin] = [damped / rho, beta / rho];
    phiBar *= rhoBar / damped;
    addMultiple(x, (cos * phiBar) / rho, direction);
    direction = addMultiple(v.slice(), (-sin * alpha) / rho, direction);
    phiBar *= sin;
    rhoBar = -cos * alpha;
    // The residual is gone, or no direction is left that would shorten it.
    if (Math.abs(phiBar) <= TOLERANCE * size || Math.abs(rhoBar) <= TOLERANCE * norm)
      return { x, converged: true };
  }
  return { x, converged: alpha === 0 };
}
