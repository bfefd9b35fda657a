/**
 * Constrained least squares without transition bands, the problem of Selesnick, Lang and Burrus (1996):
 *
 *   minimize ∫ (A(f) − D(f))² df    subject to    |A(fᵢ) − cᵢ| ≤ tᵢ at every local extremum fᵢ of A,
 *
 * where A is the amplitude response, D the ideal piecewise-constant one, and cᵢ and tᵢ the center and the
 * half-width of the tolerance band. By Parseval's theorem the objective is ‖h − h₀‖² plus a constant, for the
 * truncated ideal taps h₀. So h is the projection of h₀ onto half-spaces with the normals ±cos(π fᵢ m), where
 * m = k − N/2.
 *
 * Their multiple exchange can cycle with three bands, so violated constraints are accumulated as cutting planes
 * instead. An iteration costs O(N log N), plus O(k²) for each constraint added to k active ones.
 */

import type { Band } from '../../../src-shared/analysis/band.ts';
import { bandGrid, rippleStep } from '../../../src-shared/analysis/grid.ts';
import { refinePeak, sample } from '../../../src-shared/analysis/peaks.ts';
import { zeroPhaseResponse } from '../../../src-shared/analysis/response.ts';
import { firFilter } from '../../../src-shared/filter/filter.ts';
import { centeredSums } from '../../../src-shared/numeric/oversampled.ts';
import { Projection } from '../../../src-shared/numeric/projection.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import { throwIfStopped } from '../../../src-shared/protocol/task.ts';
import type { DesignContext, Outcome } from '../common/designer.ts';
import { idealTaps, stepsOf } from './window.ts';

/** The range that a band's ripples must stay in. */
interface ToleranceBand {
  low: number;
  high: number;
  center: number;
  half: number;
}

/** sign · (A(frequency) − center) ≤ half. */
interface RippleConstraint {
  frequency: number;
  sign: number;
  band: ToleranceBand;
}

/** An empirical limit. In the second half no constraint is removed, which prevents cycling. */
const MAX_ITERATIONS = 400;
/** Constraints are tightened by this fraction, and the iteration ends when they hold within half of it. */
const MARGIN = 2e-5;
/** The density of the grid on which extrema are located before they are refined (empirical). */
const SAMPLES_PER_RIPPLE = 24;

/** The violation of a constraint, in half-widths. */
function violation(
  { frequency, sign, band }: RippleConstraint,
  amplitude: (frequency: number) => number,
): number {
  return (sign * (amplitude(frequency) - band.center)) / band.half - (1 - MARGIN);
}

/** A constraint at each local extremum. A transition has none, so its width is free. */
function constraintsAtExtrema(taps: number[], toleranceBands: ToleranceBand[]): RippleConstraint[] {
  const amplitude = zeroPhaseResponse(taps, 'even');
  const step = rippleStep(taps.length - 1, SAMPLES_PER_RIPPLE);
  const grid = bandGrid(0, 1, () => step);
  const values = sample(amplitude, grid);
  return grid.flatMap((_, index) => {
    const [before, after] = [values[index - 1] ?? values[1], values[index + 1] ?? values[index - 1]];
    const sign = values[index] > before ? 1 : -1;
    if (sign * values[index] < sign * after) return [];
    const { frequency } = refinePeak(amplitude, grid, values, index, sign);
    return { frequency, sign, band: toleranceBands.find(({ high }) => frequency <= high) as ToleranceBand };
  });
}

/** The sum over the taps of cos(m w) cos(m w'), from the Dirichlet kernel. */
function cosineInnerProduct(length: number, first: number, second: number): number {
  const kernel = (frequency: number): number => {
    const half = (Math.PI * frequency) / 2;
    return Math.abs(Math.sin(half)) < 1e-9
      ? (length * Math.cos(length * half)) / Math.cos(half)
      : Math.sin(length * half) / Math.sin(half);
  };
  return (kernel(first - second) + kernel(first + second)) / 2;
}

function projectedTaps(ideal: number[], { active, multipliers }: Projection<RippleConstraint>): number[] {
  const frequencies = Float64Array.from(active, ({ frequency }) => frequency);
  const { re } = centeredSums(
    ideal.length,
    frequencies,
    Float64Array.from(multipliers, (multiplier, i) => multiplier * active[i].sign),
  );
  return ideal.map((tap, k) => tap - (re[k] + re[ideal.length - 1 - k]) / 2);
}

/** Whether a constraint now lies in a transition, where it would act as a band edge. */
function isInTransition({ frequency, sign, band }: RippleConstraint, extrema: RippleConstraint[]): boolean {
  const first = extrema.find((extremum) => extremum.band === band);
  const last = extrema.findLast((extremum) => extremum.band === band);
  if (!first || !last) return true;
  return (
    (frequency < first.frequency && sign !== first.sign) || (frequency > last.frequency && sign !== last.sign)
  );
}

export function designConstrainedLeastSquares(
  spec: ResolvedSpec,
  bands: Band[],
  context: DesignContext,
): Outcome {
  const toleranceBands = bands.map(({ kind, low, high, desired, weight }): ToleranceBand => {
    const half = 1 / weight(low);
    const positive = kind === 'stop' && spec.flag('zeroPhase');
    return { low, high, center: positive ? half / 2 : desired(low), half: positive ? half / 2 : half };
  });
  const ideal = idealTaps(spec.number('filterOrder'), {
    ...stepsOf(spec),
    gains: bands.map(({ low, desired }) => desired(low)),
  });
  // An odd order is zero at Nyquist whatever the taps, so no constraint can move it there.
  const movable = ({ frequency }: RippleConstraint): boolean => frequency < 1 || ideal.length % 2 === 1;

  const idealAmplitude = zeroPhaseResponse(ideal, 'even');
  const emptyProjection = (): Projection<RippleConstraint> =>
    new Projection({
      innerProduct: (first, second) =>
        first.sign * second.sign * cosineInnerProduct(ideal.length, first.frequency, second.frequency),
      violation: (constraint) => violation(constraint, idealAmplitude) * constraint.band.half,
    });

  let projection = emptyProjection();
  let best = { taps: ideal, violation: Infinity };
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    throwIfStopped(context);
    const taps = projectedTaps(ideal, projection);
    const amplitude = zeroPhaseResponse(taps, 'even');
    const extrema = constraintsAtExtrema(taps, toleranceBands);
    const violated = extrema.filter(
      (constraint) => movable(constraint) && violation(constraint, amplitude) > MARGIN / 2,
    );
    const worst = violated.reduce((max, constraint) => Math.max(max, violation(constraint, amplitude)), 0);
    if (worst <= best.violation) best = { taps, violation: worst };

    const kept = projection.active.filter((constraint) => !isInTransition(constraint, extrema));
    const stale = kept.length < projection.active.length && iteration < MAX_ITERATIONS / 2;
    if (!stale && worst === 0) break;
    if (stale) projection = emptyProjection();
    if (![...(stale ? kept : []), ...violated].every((constraint) => projection.add(constraint))) break;
  }
  if (best.violation === 0) return { filter: firFilter(best.taps) };
  const message =
    'Constrained least squares did not converge to a filter within the limits. Raise FilterOrder, or ease the limits.';
  return { filter: firFilter(best.taps), warnings: [{ code: 'not-converged', message }] };
}
