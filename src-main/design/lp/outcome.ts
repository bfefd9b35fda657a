import { judge } from '../../../src-shared/analysis/verdict.ts';
import { firFilter } from '../../../src-shared/filter/filter.ts';
import type { Evidence } from '../../../src-shared/filter/result.ts';
import { COST_NOUNS } from '../../../src-shared/lp/costs.ts';
import type { Programme } from '../../../src-shared/lp/programme.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import type { Outcome } from '../designer.ts';
import type { Incumbent } from './incumbent.ts';
import { goalsOf } from './optimise.ts';
import { TAP_GUARD, type Goal } from './problem.ts';

/** The factor from a problem's level to the report's error, where the one is a multiple of the other. */
export function errorScale({ problem }: Incumbent): number | undefined {
  if (problem.goal === 'error') return 1;
  const { objectives, constraints } = problem.layout.programme;
  if (problem.goal !== 'margin' || objectives.length > 0 || constraints.some(({ kind }) => kind === 'limit'))
    return undefined;
  const limits = new Set(
    constraints.flatMap((rule) => (rule.kind === 'target' && rule.maxError ? rule.maxError : [])),
  );
  return limits.size === 1 ? [...limits][0] : undefined;
}

export function goalText(goal: Goal): string {
  if (typeof goal === 'object' || goal === 'error') return 'error';
  return goal === 'margin' ? 'share of the allowed error' : COST_NOUNS[goal];
}

/** With the guard on the taps in force, a bound holds only for taps within it. */
export function isGuarded({ best, problem }: Incumbent): boolean {
  return best.taps.some((tap) => Math.abs(tap) > 0.99 * TAP_GUARD * problem.tapGain);
}

export function boundOf(incumbent: Incumbent): number {
  return isGuarded(incumbent.relaxed ?? incumbent) ? 0 : Math.min(incumbent.bound, incumbent.best.value);
}

export function gapOf(incumbent: Incumbent): number {
  const { value } = incumbent.best;
  return value > 0 && !isProven(incumbent) ? Math.max(0, 1 - boundOf(incumbent) / value) : 0;
}

function isProven(stage: Incumbent): boolean {
  return stage.optimal && !isGuarded(stage);
}

type Details = NonNullable<Evidence['details']>;

/** The best unrounded filter and its plain rounding, measured like the result. */
export function comparisonOf(spec: ResolvedSpec, stages: Incumbent[]): Details {
  const last = stages[stages.length - 1];
  const { relaxed, rounded, problem } = last;
  if (problem.layout.step === 0 || !relaxed || !rounded) return {};
  const details: Details = { roundedTaps: rounded.taps };
  // Errors under different limits do not compare, but the shares of those limits do.
  const byShare = problem.goal === 'margin' && errorScale(last) === undefined && last.best.level > 0;
  if (byShare) details.limitShare = last.best.level;
  for (const [name, { taps, level }] of Object.entries({ rounded, unrounded: relaxed.best })) {
    const { error, meetsSpec } = judge(spec, firFilter(taps));
    if (byShare) details[`${name}LimitShare`] = level;
    if (error !== null) details[`${name}Error`] = error;
    if (meetsSpec !== null) details[`${name}MeetsSpec`] = meetsSpec;
  }
  return details;
}

function detailsOf(programme: Programme, stages: Incumbent[]): Details {
  const details: Details = {};
  const [first] = stages;
  if (programme.bits !== undefined) details.fractionalBits = programme.bits;
  if (first.feasible) details.gap = Math.max(...stages.map(gapOf));
  for (const stage of stages) {
    const { goal } = stage.problem;
    if (typeof goal === 'object' || goal === 'error' || goal === 'margin' || !stage.feasible) continue;
    details[goal] = stage.best.value;
    details[`${goal}Bound`] = boundOf(stage);
  }
  return details;
}

export function outcomeOf(programme: Programme, stages: Incumbent[]): Outcome {
  const { taps } = stages[stages.length - 1].best;
  const { cascade, period } = programme;
  const outcome: Outcome = {
    filter: firFilter(taps),
    optimal: stages.length === goalsOf(programme).length && stages.every(isProven),
    iterations: stages.reduce((sum, { iterations }) => sum + iterations, 0),
    details: detailsOf(programme, stages),
  };
  for (const stage of stages) {
    const scale = errorScale(stage);
    // The report's error is measured afresh, and round-off must not put it below its bound.
    const clear = stage.best.value * (1 - 1e-7) - 4 * Number.EPSILON * stage.problem.levelGain;
    if (scale !== undefined && stage.feasible)
      outcome.lowerBound = scale * Math.max(0, Math.min(boundOf(stage), clear));
  }
  const fixed =
    cascade.length > 1 || cascade[0] !== 1 ? [{ name: 'Fixed filter', b: cascade, period: 1 }] : [];
  if (fixed.length > 0 || period > 1)
    outcome.stages = [{ name: 'Designed filter', b: taps, period }, ...fixed];
  return outcome;
}
