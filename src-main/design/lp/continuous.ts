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
const SEED_DENSITY = 2;
/** A frame serves levels from this share of the expected one up to its inverse. */
const FRAME_REACH = 1e-3;

/** What a solver's level proves, with its tolerances taken off. */
export function provenLevel(level: number, frame: Frame): number {
  return Math.max(0, level * (1 - 1e-7) - 1e-9) * frame.level;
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
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const status = relaxation.solve(cutoff, clock);
    if (status !== 'optimal') return status;
    incumbent.iterations++;
    const point = frame.pointAt(relaxation.coordinates);
    const taps = incumbent.problem.layout.cleanTapsOf(
      point,
      1e-8 * frame.unit + 1e-14 * incumbent.problem.tapGain,
    );
    const broken = incumbent.offer(taps, point).brokenRows(relaxation.level * frame.level, frame.unit);
    if (!goOn() || broken.length === 0) return 'optimal';
    for (const row of broken) {
      if (clock.expired) return 'stalled';
      relaxation.rows.push(frame.scaled(row));
    }
  }
  return 'stalled';
}

interface Approach {
  frame: Frame;
  exchange: Exchange;
  status: ExchangeStatus;
}

function cutoffIn(frame: Frame, { problem, settlesForFeasible }: Incumbent): number {
  return settlesForFeasible ? (problem.ceiling * (1 + 2 * RELATIVE_ALLOWANCE)) / frame.level : Infinity;
}

/** Runs the exchange, in a new frame whenever the level turns out far from the expected one. */
function approach(incumbent: Incumbent, clock: Clock): Approach {
  const { problem } = incumbent;
  const seeds = seedRows(problem, SEED_DENSITY);
  const floor = ERROR_FLOOR * problem.levelGain;
  const tapRoom = problem.tapGain * (problem.boundsTaps ? 1 : 1e4);
  const hasLevel = problem.requirements.some(({ share }) => share > 0);
  let level = problem.ceiling < Infinity ? problem.ceiling : 1e-3 * problem.levelGain;
  for (let attempt = 0; ; attempt++) {
    const frame = new Frame(problem, seeds, { level, tapRoom }, clock);
    incumbent.offer(problem.layout.tapsOf(frame.centre));
    const exchange = new Exchange(
      seeds.flatMap((row) => (clock.expired ? [] : frame.scaled(row))),
      frame.size,
    );
    if (incumbent.finished) return { frame, exchange, status: 'optimal' };

    const mayMove = hasLevel && attempt < 6;
    const tooCoarse = (): boolean =>
      mayMove && level > floor && incumbent.best.level < FRAME_REACH * level && incumbent.best.breach === 0;
    const tooFine = (): boolean => mayMove && exchange.level > 1 / FRAME_REACH;
    const status = tighten(exchange, frame, incumbent, clock, cutoffIn(frame, incumbent), () => {
      if (!tooFine()) incumbent.estimate = provenLevel(exchange.level, frame);
      return !tooCoarse() && !tooFine() && !(incumbent.settlesForFeasible && incumbent.feasible);
    });
    const moves = status === 'optimal' && !incumbent.finished && (tooCoarse() || tooFine());
    if (!moves) return { frame, exchange, status };
    level = tooFine() ? level * exchange.level : Math.max(floor, incumbent.best.level, 1e-6 * level);
  }
}

/**
 * Minimises the level over unrounded taps. The exchange finds the rows that matter; HiGHS starts from them,
 * finishes the programme and gives the bound, or starts afresh where the exchange gave no answer.
 */
export function solveContinuous(incumbent: Incumbent, highs: Highs, clock: Clock): void {
  const { frame, exchange, status } = approach(incumbent, clock);
  if (incumbent.finished) return;
  // A search asks many yes-or-no questions, and the exchange's level settles each.
  if (status === 'cutoff') return incumbent.raiseBound(Infinity);
  if (clock.expired) return incumbent.raiseBound(incumbent.estimate);

  const relaxation = new HighsRelaxation(
    highs,
    exchange.rows,
    frame.size,
    status === 'stalled' ? undefined : exchange,
  );
  try {
    const ending = tighten(relaxation, frame, incumbent, clock, cutoffIn(frame, incumbent), () => {
      incumbent.raiseBound(provenLevel(relaxation.level, frame));
      return !incumbent.finished;
    });
    const beyond = incumbent.bound > incumbent.problem.ceiling && !incumbent.feasible;
    if (ending === 'infeasible' || ending === 'cutoff' || beyond) incumbent.raiseBound(Infinity);
  } finally {
    relaxation.dispose();
  }
}
