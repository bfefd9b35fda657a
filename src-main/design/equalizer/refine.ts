/**
 * The Levenberg–Marquardt method with bounds. A parameter that lies on a bound, with its gradient pointing outward,
 * is held. The others take the step that solves (JᵀJ + λ D) δ = −Jᵀr, clipped to their bounds.
 */
import { choleskySolver } from '../../../src-shared/numeric/cholesky.ts';
import { PARAMETERS_PER_BAND, type FittedBand, type FittedType } from './model.ts';
import type { Evaluation, Objective, QuadraticModel } from './objective.ts';

/** The lower and upper bounds on the parameters of each type that may be used. */
export type Bounds = Partial<Record<FittedType, { min: number[]; max: number[] }>>;

export interface Solution extends Evaluation {
  bands: FittedBand[];
}

/** D for ln t₀, g and ln Q. It is fixed, since the diagonal of JᵀJ would let a weak band take huge steps. */
const DAMPING_SCALES = [4, 0.03, 1];
/** λ, relative to the cost. */
const DAMPING = { start: 0.3, decrease: 3, increase: 4, max: 1e5 };

function step(
  bands: FittedBand[],
  { gradient, hessian }: QuadraticModel,
  bounds: Bounds,
  damping: number,
): FittedBand[] | undefined {
  const size = gradient.length;
  const matrix = hessian.slice();
  const limits = bands.map(({ type }) => bounds[type] ?? { min: [], max: [] });
  for (let k = 0; k < size; k++) {
    const [band, index] = [Math.floor(k / PARAMETERS_PER_BAND), k % PARAMETERS_PER_BAND];
    const value = bands[band].parameters[index];
    const isHeld = gradient[k] > 0 ? value <= limits[band].min[index] : value >= limits[band].max[index];
    // A huge diagonal element takes the parameter out of the equations.
    matrix[k * size + k] += isHeld ? 1e30 : damping * DAMPING_SCALES[index];
  }
  const change = choleskySolver(matrix, size)?.(gradient);
  if (!change) return undefined;
  return bands.map(({ type, parameters }, band) => ({
    type,
    parameters: parameters.map((value, index) => {
      const { min, max } = limits[band];
      return Math.min(max[index], Math.max(min[index], value - change[PARAMETERS_PER_BAND * band + index]));
    }),
  }));
}

/** Stops after `maxSteps`, or when two steps in a row each lower the cost by less than the fraction `tolerance`. */
export function refine(
  objective: Objective,
  bounds: Bounds,
  start: FittedBand[],
  maxSteps: number,
  tolerance: number,
): Solution {
  let best: Solution = { bands: start, ...objective.evaluate(start) };
  let damping = DAMPING.start;
  for (let steps = 0, smallSteps = 0; steps < maxSteps && smallSteps < 2; steps++) {
    const model = objective.linearize(best.bands);
    const before = best.cost;
    while (best.cost === before) {
      if (damping > DAMPING.max) return best;
      const bands = step(best.bands, model, bounds, damping * before);
      const trial = bands && { bands, ...objective.evaluate(bands) };
      if (trial && trial.cost < before) best = trial;
      else damping *= DAMPING.increase;
    }
    damping /= DAMPING.decrease;
    smallSteps = best.cost > (1 - tolerance) * before ? smallSteps + 1 : 0;
  }
  return best;
}
