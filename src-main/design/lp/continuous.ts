import type { Highs } from 'highs';
import { RELATIVE_ALLOWANCE, seedRows, type Row } from './assess.ts';
import type { Clock } from './clock.ts';
import { Exchange, type ExchangeStatus } from './exchange.ts';
import { Frame } from './frame.ts';
import { HighsRelaxation } from './highs.ts';
import { ERROR_FLOOR, type Incumbent } from './incumbent.ts';

/** A linear programme over some of the rows, in a frame's coordinates. */
export interface Relaxation {
  rows: Row[];
  level: number;
  coordinates: Float64Array;
  solve(cutoff: number, clock: Clock): ExchangeStatus;
}

const MOST_ROUNDS = 60;
/** Beyond this many variables, HiGHS takes longer to factor the dense basis than the exchange took to find it. */
const MOST_CONFIRMED = 150;
/** A share of the gain that is well within what the verdict forgives. */
const EASING = 5e-11;
const SEED_DENSITY = 2;
/** In a frame's unit. A smaller distance between rows may be round-off. */
const LEAST_CONFLICT = 1e-7;
/** A frame serves levels from this share of the expected one up to its inverse. */
const FRAME_REACH = 1e-3;

/** What a solver's level proves, with its tolerances taken off. */
export function provenLevel(level: number, frame: Frame): number {
  return Math.max(0, level * (1 - 1e-7) - 1e-9) * frame.level;
}

function addRows(relaxation: Relaxation, rows: Row[], frame: Frame, clock: Clock): void {
  for (const row of rows) if (!clock.expired) relaxation.rows.push(frame.scaled(row));
}

/**
 * Solves, then adds the rows that the solution breaks on the continuum, until it breaks none. `cutoff` is in
 * the frame's unit. `goOn` sees each solved round and may end the work.
 */
export function tighten(
  relaxation: Relaxation,
  frame: Frame,
  incumbent: Incumbent,
  clock: Clock,
  cutoff: number,
  goOn: () => boolean = () => true,
): ExchangeStatus {
  let previous: Float64Array | undefined;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const status = relaxation.solve(cutoff, clock);
    if (status !== 'optimal') return status;
    const { coordinates } = relaxation;
    // The rows that were added last lie within the solver's tolerance.
    if (previous?.every((value, index) => value === coordinates[index])) return 'optimal';
    previous = coordinates;
    incumbent.iterations++;
    const point = frame.pointAt(coordinates);
    const taps = incumbent.problem.layout.cleanTapsOf(
      point,
      1e-8 * frame.unit + 1e-14 * incumbent.problem.tapGain,
    );
    const broken = incumbent.offer(taps, point).brokenRows(relaxation.level * frame.level, frame.unit);
    if (!goOn() || broken.length === 0) return 'optimal';
    addRows(relaxation, broken, frame, clock);
  }
  return 'stalled';
}

interface Approach {
  frame: Frame;
  exchange: Exchange;
  status: ExchangeStatus;
}

function cutoffIn(frame: Frame, { problem, settlesForFeasible }: Incumbent): number {
  return settlesForFeasible ? (problem.ceiling * (1 + 10 * RELATIVE_ALLOWANCE)) / frame.level : Infinity;
}

/** Runs the exchange, in a new frame whenever the level turns out far from the expected one. */
function approach(incumbent: Incumbent, clock: Clock, easing = 0): Approach {
  const { problem } = incumbent;
  const seeds = seedRows(problem, SEED_DENSITY);
  const floor = ERROR_FLOOR * problem.levelGain;
  const tapRoom = problem.tapGain * (problem.boundsTaps ? 1 : 1e4);
  const hasLevel = problem.requirements.some(({ share }) => share > 0);
  let level = problem.ceiling < Infinity ? problem.ceiling : 1e-3 * problem.levelGain;
  for (let attempt = 0; ; attempt++) {
    const frame = new Frame(problem, seeds, { level, tapRoom, easing }, clock);
    const leastSquares = incumbent.offer(problem.layout.tapsOf(frame.centre));
    const exchange = new Exchange([], frame.size);
    if (incumbent.finished) return { frame, exchange, status: 'optimal' };
    // The peaks of the least-squares error alternate much as the optimum's do, which makes them a good start.
    addRows(exchange, leastSquares.brokenRows(0, frame.unit), frame, clock);
    exchange.solve(cutoffIn(frame, incumbent), clock);
    addRows(exchange, seeds, frame, clock);

    const mayMove = hasLevel && attempt < 6;
    const tooCoarse = (): boolean =>
      mayMove && level > floor && incumbent.best.level < FRAME_REACH * level && incumbent.best.breach === 0;
    const tooFine = (): boolean => mayMove && exchange.level > 1 / FRAME_REACH;
    const prove = (): void => incumbent.raiseBound(provenLevel(exchange.checkedLevel(), frame));
    const status = tighten(exchange, frame, incumbent, clock, cutoffIn(frame, incumbent), () => {
      prove();
      return !tooCoarse() && !tooFine() && !(incumbent.settlesForFeasible && incumbent.feasible);
    });
    if (status === 'cutoff') prove();
    const moves = status === 'optimal' && !incumbent.finished && (tooCoarse() || tooFine());
    if (!moves) return { frame, exchange, status };
    level = tooFine() ? level * exchange.level : Math.max(floor, incumbent.best.level, 1e-6 * level);
  }
}

/**
 * Whether the hard rows conflict. Each is let give way equally, which always has a solution, so the answer is a
 * measured distance and not a solver's failure to find a pivot.
 */
function rowsConflict({ rows, size }: Exchange, highs: Highs, clock: Clock): boolean {
  const elastic = new Exchange(
    rows.filter(({ give }) => give === 0).map((row) => ({ ...row, give: 1 })),
    size,
  );
  const settled = elastic.solve(Infinity, clock) === 'optimal';
  if (elastic.checkedLevel() > LEAST_CONFLICT) return true;
  const relaxation = new HighsRelaxation(highs, elastic.rows, size, settled ? elastic : undefined);
  try {
    return relaxation.solve(Infinity, clock) === 'optimal' && relaxation.level > LEAST_CONFLICT;
  } finally {
    relaxation.dispose();
  }
}

function finishWithHighs(
  incumbent: Incumbent,
  { frame, exchange, status }: Approach,
  highs: Highs,
  clock: Clock,
): ExchangeStatus {
  const relaxation = new HighsRelaxation(
    highs,
    exchange.rows,
    frame.size,
    status === 'optimal' ? exchange : undefined,
  );
  try {
    return tighten(relaxation, frame, incumbent, clock, Infinity, () => {
      incumbent.raiseBound(provenLevel(relaxation.level, frame));
      return !incumbent.finished;
    });
  } finally {
    relaxation.dispose();
  }
}

/**
 * Minimises the level over unrounded taps. The exchange finds the rows that matter; HiGHS starts from them and
 * finishes the programme, or starts afresh where the exchange gave no answer.
 */
export function solveContinuous(incumbent: Incumbent, highs: Highs, clock: Clock): void {
  const approached = approach(incumbent, clock);
  const { exchange, status } = approached;
  const conflicts = (): boolean =>
    !incumbent.feasible && !clock.expired && rowsConflict(exchange, highs, clock);
  // The exchange's checked bound is a proof. A second opinion is had where it is cheap, but not in a search.
  if (incumbent.finished && (incumbent.settlesForFeasible || exchange.size > MOST_CONFIRMED)) return;
  if (status !== 'optimal' && conflicts()) return incumbent.raiseBound(Infinity);
  if (
    clock.expired ||
    (incumbent.best.value <= ERROR_FLOOR * incumbent.problem.levelGain && incumbent.feasible)
  )
    return;
  const ending = finishWithHighs(incumbent, approached, highs, clock);
  if ((ending !== 'optimal' || status === 'optimal') && !incumbent.infeasible && conflicts())
    incumbent.raiseBound(Infinity);
  // Constraints that leave no interior, such as a band that may neither rise nor fall, need a little room.
  if (!incumbent.finished && !clock.expired) approach(incumbent, clock, EASING * incumbent.problem.gain);
}
