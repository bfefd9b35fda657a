/**
 * Bounds and greedy heuristics for the two counts: nonzero taps, and signed powers of two (SPT terms).
 *
 * The digits of a tap are what it adds to the ranking count: the nonzero digits of its canonical signed-digit
 * (CSD) form for SPT terms, and otherwise 1 unless the tap is 0.
 */

import { signedDigits } from '../../../../src-shared/numeric/signed-digits.ts';
import { costOf, nextWithDigits } from '../../../../src-shared/spec/lp/costs.ts';
import type { Clock } from '../common/clock.ts';
import { Incumbent } from '../model/incumbent.ts';
import type { Count } from '../model/problem.ts';
import type { VariableLayout } from '../model/variable-layout.ts';
import { solveWithCuts } from '../simplex/cutting-planes.ts';
import { rankingCountOf, type BranchVariable, type Counts, type SearchTree } from './search-tree.ts';

/** Stands for "any number of digits". An integer of b bits has at most b/2 + 1, so this covers 38 bits. */
const MAX_SIGNED_DIGITS = 20;
export const ZERO_COUNTS: Counts = { nonzeroTaps: 0, sptTerms: 0 };

/** The counts after fixing a variable at a value with this many digits. */
export function addDigits(counts: Counts, { multiplicity }: BranchVariable, digits: number): Counts {
  if (multiplicity === 0) return counts;
  return {
    nonzeroTaps: counts.nonzeroTaps + (digits > 0 ? multiplicity : 0),
    sptTerms: counts.sptTerms + digits * multiplicity,
  };
}

export function digitsOf(count: Count | undefined, value: number): number {
  if (count === 'sptTerms') return signedDigits(value);
  return count && value !== 0 ? 1 : 0;
}

export function maxDigits(count: Count | undefined): number {
  return count === 'sptTerms' ? MAX_SIGNED_DIGITS : Number(count !== undefined);
}

/** The first integer from `value` on, in the given direction, with at most `digits` digits. May be infinite. */
export function nextValue(
  count: Count | undefined,
  value: number,
  direction: number,
  digits: number,
): number {
  return digits === maxDigits(count) ? value : direction * nextWithDigits(direction * value, digits);
}

/**
 * Probing at the solved root: element d is a lower bound on the counts of variables 0 to d − 1.
 *
 * The root's optimal δ is convex in the value of one variable, so the values that keep it within the cutoff
 * form an interval around the relaxed value. If the nearest integer on each side with at most c digits is
 * outside that interval, all such integers are, and the variable needs more than c digits. This holds for
 * each variable whatever the others are, so the bounds add up.
 */
export function remainingCostBounds(tree: SearchTree, cutoff: number, clock: Clock): Counts[] {
  const count = rankingCountOf(tree.problem);
  const bounds = [ZERO_COUNTS];
  for (const variable of tree.variables) {
    const relaxed = tree.relaxedValue(variable, tree.root);
    const isAttainable = (digits: number): boolean =>
      [1, -1].some((direction) => {
        const value = nextValue(count, direction * Math.ceil(direction * relaxed), direction, digits);
        return Number.isFinite(value) && tree.branch(tree.root, variable, value, cutoff).child !== undefined;
      });
    const targetCount = Math.min(maxDigits(count), digitsOf(count, Math.round(relaxed)) || 1);
    let digits = 0;
    while (digits < targetCount && !clock.expired && !isAttainable(digits)) digits++;
    bounds.push(addDigits(bounds[bounds.length - 1], variable, digits));
  }
  return bounds;
}

/**
 * Successive thinning: sets the smallest tap to 0 and solves again, keeping the zero if δ stays within
 * `maxDelta`, until `targetCount` nonzero taps remain or all have been tried. Returns the last filter,
 * unquantized.
 */
export function thinTaps(
  tree: SearchTree,
  maxDelta: number,
  targetCount: number,
  clock: Clock,
  reportProgress: () => void,
): number[] | undefined {
  const cutoff = maxDelta / tree.preconditioner.delta;
  const untried = new Set(tree.variables);
  let count = tree.variables.reduce(
    (sum, variable) => sum + variable.multiplicity,
    tree.fixedCounts.nonzeroTaps,
  );
  let node = tree.root;
  let taps: number[] | undefined;
  node.solve(cutoff, clock);
  while (untried.size > 0 && count > targetCount && !clock.expired) {
    const magnitudeOf = (variable: BranchVariable): number => Math.abs(tree.relaxedValue(variable, node));
    const smallest = [...untried].reduce((min, variable) =>
      magnitudeOf(variable) < magnitudeOf(min) ? variable : min,
    );
    untried.delete(smallest);
    const { child } = tree.branch(node, smallest, 0, cutoff);
    const candidate = new Incumbent(
      { ...tree.problem, maxCounts: {}, minimizedCount: undefined },
      reportProgress,
    );
    // One feasible filter shows that the tap can be 0, so the cutting planes need not converge.
    const unresolved = (): boolean => !candidate.feasible || candidate.best.delta > maxDelta;
    if (
      !child ||
      solveWithCuts(child, tree.preconditioner, candidate, clock, cutoff, unresolved) !== 'optimal' ||
      unresolved()
    )
      continue;
    node = child;
    count -= smallest.multiplicity;
    taps = candidate.best.taps;
  }
  return taps;
}

/** Greedy allocation of `budget` SPT terms: each goes to the tap with the largest remaining error. */
export function allocateDigits(layout: VariableLayout, targetTaps: number[], budget: number): number[] {
  const residuals = layout.free.map((tap) => targetTaps[tap] / layout.step);
  const values = residuals.map(() => 0);
  let termsLeft = budget - costOf('sptTerms', layout.fixedTaps, layout.model.bits);
  for (;;) {
    const unresolved = [...residuals.keys()].filter(
      (index) => layout.multiplicity(index) <= termsLeft && Math.abs(residuals[index]) > 0.5,
    );
    if (unresolved.length === 0) return layout.tapsOf(values.map((value) => value * layout.step));
    const worst = unresolved.reduce((a, b) => (Math.abs(residuals[b]) > Math.abs(residuals[a]) ? b : a));
    // 2^p is the nearest power of two to r for 3/4 · 2^p ≤ r < 3/2 · 2^p.
    const nearest = 2 ** Math.max(0, Math.floor(Math.log2((Math.abs(residuals[worst]) * 4) / 3)));
    const term = Math.sign(residuals[worst]) * nearest;
    values[worst] += term;
    residuals[worst] -= term;
    termsLeft -= layout.multiplicity(worst);
  }
}
