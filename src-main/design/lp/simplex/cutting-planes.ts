/**
 * Kelley's cutting-plane method for the semi-infinite linear program of a filter with unquantized taps.
 *
 * 1. Solve the linear program over a finite set of rows.
 * 2. Find the peaks of the solution's error on the continuous bands.
 * 3. Add a row for each peak that exceeds its limit, and repeat until none does.
 *
 * Each finite program is a relaxation, so its optimum is a lower bound on δ. Each solution that meets the
 * hard constraints gives an upper bound. A round costs one scan of the bands, O(n²) for each added row and
 * O(n²) for each pivot, with n variables.
 */

import type { Highs } from 'highs';
import type { Clock } from '../common/clock.ts';
import { RELATIVE_TOLERANCE, initialRowsOf, type Row } from '../model/evaluation.ts';
import { ERROR_FLOOR, type Incumbent } from '../model/incumbent.ts';
import type { Backend } from './backend.ts';
import { DualSimplex, type SolveStatus } from './dual-simplex.ts';
import { HighsRelaxation } from './highs.ts';
import { Preconditioner } from './preconditioner.ts';

/** A linear program over a finite set of rows, in preconditioned coordinates. */
export interface Relaxation {
  rows: Row[];
  delta: number;
  coordinates: Float64Array;
  solve(cutoff: number, clock: Clock): SolveStatus;
}

/** The cutting-plane method stalls after this many rounds (empirical). */
const MAX_ROUNDS = 60;
/** With more variables, HiGHS takes longer to factor the dense basis than the dual simplex took to find it. */
const MAX_CONFIRMED_VARIABLES = 150;
/**
 * The relaxation of one-sided rows in the last attempt, relative to the gain: 5 % of the report's tolerance.
 */
const EXTRA_SLACK = 5e-11;
/** The rows that are preconditioned between two looks at the clock. */
const ROWS_PER_BATCH = 128;
/** Initial rows for each extremum of the response (empirical). */
const GRID_DENSITY = 2;
/** A smaller infeasibility of preconditioned rows may be round-off: 100 times the tolerance given to HiGHS. */
const MIN_INFEASIBILITY = 1e-7;
/** The preconditioner is rebuilt when δ is below this multiple of the expected δ, or above its inverse. */
const RESCALE_RATIO = 1e-3;
/** It is rebuilt at most this often, and the expected δ falls by at most this factor (all empirical). */
const MAX_RESCALINGS = 6;
const MIN_RESCALE_FACTOR = 1e-6;
/** First guesses: δ / deltaScale, and the range of unbounded taps over tapScale (empirical). */
const INITIAL_DELTA = 1e-3;
const FREE_TAP_RANGE = 1e4;
/** Safety margins on a solver's δ′ (empirical). The relative one is 1 % of the optimality gap. */
const RELATIVE_BOUND_MARGIN = 1e-7;
const ABSOLUTE_BOUND_MARGIN = 1e-9;
/** A solution's taps are uncertain by these fractions of the resolution and of tapScale (empirical). */
const SOLVER_NOISE = 1e-8;
const ROUND_OFF_NOISE = 1e-14;

/** Converts a solver's δ′ into a lower bound on δ, less a margin for the solver's tolerances. */
export function boundFromDelta(delta: number, preconditioner: Preconditioner): number {
  return Math.max(0, delta * (1 - RELATIVE_BOUND_MARGIN) - ABSOLUTE_BOUND_MARGIN) * preconditioner.delta;
}

function addRows(relaxation: Relaxation, rows: Row[], preconditioner: Preconditioner, clock: Clock): void {
  for (let first = 0; first < rows.length && !clock.expired; first += ROWS_PER_BATCH)
    relaxation.rows.push(...preconditioner.scaleRows(rows.slice(first, first + ROWS_PER_BATCH)));
}

/**
 * The cutting-plane loop. `cutoff` is a value of δ′. `shouldContinue` is called after each round, and ends
 * the loop with the status `optimal` by returning false.
 */
export function solveWithCuts(
  relaxation: Relaxation,
  preconditioner: Preconditioner,
  incumbent: Incumbent,
  clock: Clock,
  cutoff: number,
  shouldContinue: () => boolean = () => true,
): SolveStatus {
  let previous: Float64Array | undefined;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const status = relaxation.solve(cutoff, clock);
    if (status !== 'optimal') return status;
    const { coordinates } = relaxation;
    // An unchanged solution means that the new rows are met within the solver's tolerance.
    if (previous?.every((value, index) => value === coordinates[index])) return 'optimal';
    previous = coordinates;
    incumbent.iterations++;
    const point = preconditioner.pointAt(coordinates);
    const taps = incumbent.problem.layout.cleanTapsOf(
      point,
      SOLVER_NOISE * preconditioner.resolution + ROUND_OFF_NOISE * incumbent.problem.tapScale,
    );
    const violated = incumbent
      .submit(taps, point)
      .violatedRows(relaxation.delta * preconditioner.delta, preconditioner.resolution);
    if (!shouldContinue() || violated.length === 0) return 'optimal';
    addRows(relaxation, violated, preconditioner, clock);
  }
  return 'stalled';
}

interface SimplexResult {
  preconditioner: Preconditioner;
  simplex: DualSimplex;
  status: SolveStatus;
}

/** A feasibility test can end once δ is clearly above maxDelta. */
function cutoffIn(preconditioner: Preconditioner, { problem, feasibilityOnly }: Incumbent): number {
  return feasibilityOnly
    ? (problem.maxDelta * (1 + 10 * RELATIVE_TOLERANCE)) / preconditioner.delta
    : Infinity;
}

/** Solves by the dual simplex method, and preconditions again if δ turns out far from the expected value. */
function solveWithSimplex(
  incumbent: Incumbent,
  { workspace }: Backend,
  clock: Clock,
  extraSlack = 0,
): SimplexResult {
  const { problem } = incumbent;
  const initialRows = initialRowsOf(problem, GRID_DENSITY);
  const minDelta = ERROR_FLOOR * problem.deltaScale;
  const tapRange = problem.tapScale * (problem.boundsTaps ? 1 : FREE_TAP_RANGE);
  const hasDelta = problem.requirements.some(({ deltaWeight }) => deltaWeight > 0);
  let delta = problem.maxDelta < Infinity ? problem.maxDelta : INITIAL_DELTA * problem.deltaScale;
  for (let attempt = 0; ; attempt++) {
    const preconditioner = new Preconditioner(problem, initialRows, { delta, tapRange, extraSlack }, clock);
    const leastSquares = incumbent.submit(problem.layout.tapsOf(preconditioner.center));
    const simplex = new DualSimplex(workspace, [], preconditioner.size);
    if (incumbent.finished) return { preconditioner, simplex, status: 'optimal' };
    // The least-squares error alternates much as the optimal one does, so its peaks are a good start.
    addRows(simplex, leastSquares.violatedRows(0, preconditioner.resolution), preconditioner, clock);
    simplex.solve(cutoffIn(preconditioner, incumbent), clock);
    addRows(simplex, initialRows, preconditioner, clock);

    const mayRescale = hasDelta && attempt < MAX_RESCALINGS;
    const tooCoarse = (): boolean =>
      mayRescale &&
      delta > minDelta &&
      incumbent.best.delta < RESCALE_RATIO * delta &&
      incumbent.best.hardViolation === 0;
    const tooFine = (): boolean => mayRescale && simplex.delta > 1 / RESCALE_RATIO;
    const updateBound = (): void =>
      incumbent.raiseBound(boundFromDelta(simplex.verifiedBound(), preconditioner));
    const status = solveWithCuts(
      simplex,
      preconditioner,
      incumbent,
      clock,
      cutoffIn(preconditioner, incumbent),
      () => {
        updateBound();
        return !tooCoarse() && !tooFine() && !(incumbent.feasibilityOnly && incumbent.feasible);
      },
    );
    if (status === 'cutoff') updateBound();
    const rescales = status === 'optimal' && !incumbent.finished && (tooCoarse() || tooFine());
    if (!rescales) return { preconditioner, simplex, status };
    delta = tooFine()
      ? delta * simplex.delta
      : Math.max(minDelta, incumbent.best.delta, MIN_RESCALE_FACTOR * delta);
  }
}

/**
 * Whether the hard rows are infeasible, by the elastic (phase 1) program: minimize s subject to l − s ≤ a · y
 * ≤ u + s. It always has a solution, and s > 0 exactly if the rows conflict. That is more reliable than a
 * failed ratio test, which round-off can cause.
 */
function hardRowsInfeasible(
  { rows, size }: DualSimplex,
  { highs, workspace }: Backend,
  clock: Clock,
): boolean {
  const elastic = new DualSimplex(
    workspace,
    rows
      .filter(({ deltaCoefficient }) => deltaCoefficient === 0)
      .map((row) => ({ ...row, deltaCoefficient: 1 })),
    size,
  );
  const solved = elastic.solve(Infinity, clock) === 'optimal';
  if (elastic.verifiedBound() > MIN_INFEASIBILITY) return true;
  const relaxation = new HighsRelaxation(highs, elastic.rows, size, solved ? elastic : undefined);
  try {
    return relaxation.solve(Infinity, clock) === 'optimal' && relaxation.delta > MIN_INFEASIBILITY;
  } finally {
    relaxation.dispose();
  }
}

function finishWithHighs(
  incumbent: Incumbent,
  { preconditioner, simplex, status }: SimplexResult,
  highs: Highs,
  clock: Clock,
): SolveStatus {
  const relaxation = new HighsRelaxation(
    highs,
    simplex.rows,
    preconditioner.size,
    status === 'optimal' ? simplex : undefined,
  );
  try {
    return solveWithCuts(relaxation, preconditioner, incumbent, clock, Infinity, () => {
      incumbent.raiseBound(boundFromDelta(relaxation.delta, preconditioner));
      return !incumbent.finished;
    });
  } finally {
    relaxation.dispose();
  }
}

/**
 * Minimizes δ over unquantized taps. The dual simplex method finds the active rows. HiGHS then confirms or
 * finishes the solution from that basis, or starts cold if the dual simplex method failed.
 */
export function solveContinuous(incumbent: Incumbent, backend: Backend, clock: Clock): void {
  const result = solveWithSimplex(incumbent, backend, clock);
  const { simplex, status } = result;
  const conflicts = (): boolean =>
    !incumbent.feasible && !clock.expired && hardRowsInfeasible(simplex, backend, clock);
  // The verified bound suffices. HiGHS confirms it only where that is cheap, and not in a feasibility test.
  if (incumbent.finished && (incumbent.feasibilityOnly || simplex.size > MAX_CONFIRMED_VARIABLES)) return;
  if (status !== 'optimal' && conflicts()) return incumbent.raiseBound(Infinity);
  if (
    clock.expired ||
    (incumbent.best.value <= ERROR_FLOOR * incumbent.problem.deltaScale && incumbent.feasible)
  )
    return;
  const highsStatus = finishWithHighs(incumbent, result, backend.highs, clock);
  if ((highsStatus !== 'optimal' || status === 'optimal') && !incumbent.infeasible && conflicts())
    incumbent.raiseBound(Infinity);
  // A feasible set without an interior, such as that of a band that may neither rise nor fall, needs slack.
  if (!incumbent.finished && !clock.expired)
    solveWithSimplex(incumbent, backend, clock, EXTRA_SLACK * incumbent.problem.gain);
}
