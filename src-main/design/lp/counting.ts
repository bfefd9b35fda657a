import { costOf, nextWithDigits, signedDigits } from '../../../src-shared/lp/costs.ts';
import type { Clock } from './clock.ts';
import { tighten } from './continuous.ts';
import { Incumbent } from './incumbent.ts';
import type { Layout } from './layout.ts';
import type { Count } from './problem.ts';
import { rankedCount, type Axis, type Tally, type Tree } from './tree.ts';

// A tap's "digits" are what it adds to the count that ranks a search: its signed digits, or 1 unless it is 0.

const MOST_SIGNED_DIGITS = 20;
export const NOTHING: Tally = { nonzeroTaps: 0, sptTerms: 0 };

export function plus(tally: Tally, { multiplicity }: Axis, digits: number): Tally {
  if (multiplicity === 0) return tally;
  return {
    nonzeroTaps: tally.nonzeroTaps + (digits > 0 ? multiplicity : 0),
    sptTerms: tally.sptTerms + digits * multiplicity,
  };
}

export function digitsOf(count: Count | undefined, value: number): number {
  if (count === 'sptTerms') return signedDigits(value);
  return count && value !== 0 ? 1 : 0;
}

export function mostDigits(count: Count | undefined): number {
  return count === 'sptTerms' ? MOST_SIGNED_DIGITS : Number(count !== undefined);
}

/** The first integer from `value` on, in a direction, that has at most `digits`. */
export function nextValue(
  count: Count | undefined,
  value: number,
  direction: number,
  digits: number,
): number {
  return digits === mostDigits(count) ? value : direction * nextWithDigits(direction * value, digits);
}

/** For each depth, a lower bound on the cost of the axes below it, from trying each alone at the solved root. */
export function leastCosts(tree: Tree, cutoff: number, clock: Clock): Tally[] {
  const count = rankedCount(tree.problem);
  const rests = [NOTHING];
  for (const axis of tree.axes) {
    const relaxed = tree.valueOn(axis, tree.root);
    const reaches = (digits: number): boolean =>
      [1, -1].some((direction) => {
        const value = nextValue(count, direction * Math.ceil(direction * relaxed), direction, digits);
        return Number.isFinite(value) && tree.branch(tree.root, axis, value, cutoff).child !== undefined;
      });
    const enough = Math.min(mostDigits(count), digitsOf(count, Math.round(relaxed)) || 1);
    let digits = 0;
    while (digits < enough && !clock.expired && !reaches(digits)) digits++;
    rests.push(plus(rests[rests.length - 1], axis, digits));
  }
  return rests;
}

/**
 * Successive thinning: sets the smallest tap to 0 and solves again, while the level stays below `ceiling` and
 * until `enough` non-zero taps remain. Returns the last filter, whose taps are not rounded.
 */
export function thin(
  tree: Tree,
  ceiling: number,
  enough: number,
  clock: Clock,
  tick: () => void,
): number[] | undefined {
  const cutoff = ceiling / tree.frame.level;
  const untried = new Set(tree.axes);
  let count = tree.axes.reduce((sum, axis) => sum + axis.multiplicity, tree.fixedTally.nonzeroTaps);
  let node = tree.root;
  let taps: number[] | undefined;
  node.solve(cutoff, clock);
  while (untried.size > 0 && count > enough && !clock.expired) {
    const sizeOf = (axis: Axis): number => Math.abs(tree.valueOn(axis, node));
    const smallest = [...untried].reduce((least, axis) => (sizeOf(axis) < sizeOf(least) ? axis : least));
    untried.delete(smallest);
    const { child } = tree.branch(node, smallest, 0, cutoff);
    const trial = new Incumbent({ ...tree.problem, caps: {}, counted: undefined }, tick);
    // The first feasible filter shows that the tap can go.
    const open = (): boolean => !trial.feasible || trial.best.level > ceiling;
    if (!child || tighten(child, tree.frame, trial, clock, cutoff, open) !== 'optimal' || open()) continue;
    node = child;
    count -= smallest.multiplicity;
    taps = trial.best.taps;
  }
  return taps;
}

/** Builds the taps from `budget` signed powers of two, giving each to the tap that is furthest from its value. */
export function allocateDigits(layout: Layout, wanted: number[], budget: number): number[] {
  const lacking = layout.free.map((tap) => wanted[tap] / layout.step);
  const values = lacking.map(() => 0);
  let left = budget - costOf('sptTerms', layout.fixedTaps, layout.programme.bits);
  for (;;) {
    const open = [...lacking.keys()].filter(
      (index) => layout.multiplicity(index) <= left && Math.abs(lacking[index]) > 0.5,
    );
    if (open.length === 0) return layout.tapsOf(values.map((value) => value * layout.step));
    const worst = open.reduce((a, b) => (Math.abs(lacking[b]) > Math.abs(lacking[a]) ? b : a));
    const nearest = 2 ** Math.max(0, Math.floor(Math.log2((Math.abs(lacking[worst]) * 4) / 3)));
    const term = Math.sign(lacking[worst]) * nearest;
    values[worst] += term;
    lacking[worst] -= term;
    left -= layout.multiplicity(worst);
  }
}
