import { excessOver, isDiscrete, LIMITS, type Programme } from '../../../src-shared/lp/programme.ts';
import type { Clock } from './clock.ts';
import { Ladder, type Passing } from './ladder.ts';
import { findForcedZero, lanesOf } from './obstacles.ts';
import { relaxed, solveGoal, type Solver } from './optimise.ts';

/** From this order on, a search gives up when the error falls too slowly for any allowed order. */
const TELLING_ORDER = 250;

/** The least value of an order or a word length that was found to meet the constraints. */
export interface Found {
  /** `undefined` when none was found. */
  least?: Passing;
  /** Every value below this one is proven not to meet them. */
  refutedBelow: number;
}

function foundBy(ladders: Ladder[], stride: number): Found {
  const found = ladders.flatMap(({ least }) => least ?? []).sort((a, b) => a.value - b.value);
  return { least: found[0], refutedBelow: Math.min(...ladders.map(({ refuted }) => refuted + stride)) };
}

/** The lowest order of each parity that the symmetry, the forced zeros and zero ISI leave possible. */
export function firstOrders(programme: Programme): number[] {
  const lanes = lanesOf(programme.constraints);
  const needsCentre = programme.constraints.some(({ kind }) => kind === 'zeroIsi');
  return (programme.symmetry === 'even' ? [0, 1] : [2, 1]).filter(
    (order) => !(needsCentre && order % 2 === 1) && !findForcedZero(programme, order, lanes),
  );
}

/** A zero at each end makes any filter one of the next order but one, unless a constraint forbids that zero. */
function allowsPadding({ constraints }: Programme): boolean {
  return constraints.every((rule) => !('intervals' in rule) || excessOver(rule.intervals[0], 0) <= 0);
}

function scanOrders(programme: Programme, solver: Solver, clock: Clock): Found {
  const firsts = firstOrders(programme);
  let refutedBelow = 0;
  for (let order = 0; order <= LIMITS.integerOrder && !clock.expired; order++) {
    const possible = firsts.some((first) => order >= first && (order - first) % 2 === 0);
    const incumbent = possible
      ? solveGoal(programme, order, 'margin', solver, clock.part(0.3), { anyFeasible: true })
      : undefined;
    if (incumbent?.feasible) return { least: { value: order, taps: incumbent.best.taps }, refutedBelow };
    if (refutedBelow === order && (incumbent?.infeasible ?? true)) refutedBelow++;
  }
  return { refutedBelow };
}

/** The lowest order at which the constraints can be met, each parity searched on its own. */
export function lowestOrder(programme: Programme, solver: Solver, clock: Clock): Found {
  if (!allowsPadding(programme)) return scanOrders(programme, solver, clock.part(0.5));
  const discrete = isDiscrete(programme);
  const from = discrete ? lowestOrder(relaxed(programme), solver, clock) : undefined;
  if (from && !from.least) return from;

  const ladders: Ladder[] = [];
  const top = discrete ? LIMITS.integerOrder : LIMITS.order;
  // Climbing without success must leave time for an answer.
  const climbing = clock.part(0.5);
  for (const first of firstOrders(programme)) {
    const ladder: Ladder = new Ladder(
      first + 2 * Math.max(0, Math.ceil(((from?.refutedBelow ?? 0) - first) / 2)),
      2,
      (order) => {
        const scouting = !ladder.least && ladders.length === 1;
        const time = (scouting ? climbing : clock).part(discrete ? 0.25 : 1);
        // For the first parity, the closest errors tell where to look next.
        return solveGoal(programme, order, 'margin', solver, time, {
          anyFeasible: discrete || ladders.length > 1,
        });
      },
    );
    const [earlier] = ladders;
    ladders.push(ladder);
    if (!earlier)
      ladder.climb(
        top,
        climbing,
        (expected) => ladder.failed >= TELLING_ORDER && expected > 4 * LIMITS.order,
      );
    else if (earlier.least) ladder.descend(earlier.least.value - 1, clock);
    else if (discrete) ladder.climb(earlier.failed + 1, clock.part(0.4));
    else ladder.descend(earlier.refuted - 1, clock.part(0.4));
    ladder.narrow(clock);
  }
  return foundBy(ladders, 2);
}

/** The fewest fractional bits, from `first` on, at which the constraints can be met. */
export function fewestBits(
  programme: Programme,
  order: number,
  solver: Solver,
  clock: Clock,
  first = 0,
): Found {
  const ladder = new Ladder(first, 1, (bits) =>
    solveGoal({ ...programme, bits }, order, 'margin', solver, clock.part(0.3), { anyFeasible: true }),
  );
  ladder.climb(LIMITS.bits, clock);
  ladder.narrow(clock);
  return foundBy([ladder], 1);
}
