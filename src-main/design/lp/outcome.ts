import { judge } from '../../../src-shared/analysis/verdict.ts';
import type { Warning } from '../../../src-shared/errors.ts';
import { firFilter } from '../../../src-shared/filter/filter.ts';
import type { Evidence } from '../../../src-shared/filter/result.ts';
import { formatNumber } from '../../../src-shared/format.ts';
import { COST_NOUNS } from '../../../src-shared/lp/costs.ts';
import { rulesOf, type Programme } from '../../../src-shared/lp/programme.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import type { Outcome } from '../designer.ts';
import type { Incumbent } from './incumbent.ts';
import { findClash, findForcedZero, lanesOf } from './obstacles.ts';
import { goalsOf } from './optimise.ts';
import { TAP_GUARD, type Goal } from './problem.ts';
import { forcedZeroAdvice, frequencyText, rulesText } from './wording.ts';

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
function isGuarded({ best, problem }: Incumbent): boolean {
  return best.taps.some((tap) => Math.abs(tap) > 0.99 * TAP_GUARD * problem.tapGain);
}

export function boundOf(incumbent: Incumbent): number {
  return isGuarded(incumbent.relaxed ?? incumbent) ? 0 : Math.min(incumbent.bound, incumbent.best.value);
}

function gapOf(incumbent: Incumbent): number {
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

/** Why an optimum can be a poor filter: something that no taps can change holds the error up. */
function pinnedWarning(programme: Programme, stage: Incumbent): Warning | undefined {
  const lanes = lanesOf(programme.objectives, 0.999 * stage.best.level);
  const zero = findForcedZero(programme, stage.problem.layout.order, lanes);
  if (zero)
    return {
      code: 'forced-zero',
      message: `A forced zero sets the error. ${forcedZeroAdvice(programme, zero).message}`,
    };
  const clash = findClash([...lanes, ...lanesOf(programme.constraints)]);
  if (!clash) return undefined;
  const message = `Different gains are wanted at ${frequencyText(programme, clash.frequency)} by ${rulesText(clash.rules)}, which sets the error at any order. Leave a gap between the bands.`;
  return { code: 'conflicting-targets', message };
}

function unboundedWarning(
  programme: Programme,
  { best, problem }: Incumbent,
  guarded: boolean,
): Warning | undefined {
  const cure = 'Add a limit constraint over the free ranges, or lower the order.';
  if (guarded) {
    const message = `The programme is all but unbounded: the bands leave so much free that the taps grew to ${formatNumber(TAP_GUARD)} times the gain, where they were held. ${cure}`;
    return { code: 'unbounded', message };
  }
  if (best.taps.every((tap) => tap === 0)) {
    const cause =
      programme.bits === undefined
        ? 'Add a constraint that holds the passband gain up.'
        : 'Hold the passband gain up with a constraint, or give more FractionalBits.';
    return {
      code: 'all-zero',
      message: `Every tap is 0: nothing in the programme does better than no signal at all. ${cause}`,
    };
  }
  const rules = rulesOf(programme);
  const places = lanesOf(rules).reduce(
    (sum, { low, high, points }) => sum + (points?.length ?? (low === high ? 1 : Infinity)),
    0,
  );
  const freeTaps = problem.layout.free.length;
  if (places >= freeTaps || rules.some(({ kind }) => kind === 'cost')) return undefined;
  const message = `The programme is unbounded between its ${places} frequencies, which cannot decide ${freeTaps} free taps; this is one of many equally good filters. ${cure}`;
  return { code: 'underdetermined', message };
}

function unfinishedWarning(stage: Incumbent, ending: string): Warning | undefined {
  if (!stage.feasible) {
    const message = `${ending} before a filter met every constraint. This is the closest one; it is not known whether any meets them.`;
    return { code: 'not-feasible-yet', message };
  }
  if (stage.optimal || stage.problem.goal === 'margin') return undefined;
  const figures = `${goalText(stage.problem.goal)} ${formatNumber(stage.best.value, 5)}; none can have less than ${formatNumber(boundOf(stage), 5)}`;
  return {
    code: 'not-proven',
    message: `${ending}. This is the best filter found, with ${figures}, a gap of ${formatNumber(100 * gapOf(stage), 2)} %.`,
  };
}

/** `ending` says what ended the work: "Stopped". */
export function warningsOf(programme: Programme, stages: Incumbent[], ending: string): Warning[] {
  const last = stages[stages.length - 1];
  const errorStage = stages.find(({ problem, feasible }) => problem.goal === 'error' && feasible);
  const warnings = [
    stages.map((stage) => unfinishedWarning(stage, ending)).find(Boolean),
    last.feasible ? unboundedWarning(programme, last, isGuarded(last)) : undefined,
    errorStage && pinnedWarning(programme, errorStage),
  ];
  if (stages.length > 1 && stages[0] === errorStage) {
    const message = `Objectives are minimised in the order of the list, so the ${goalText(stages[1].problem.goal)} only broke ties in the error. To trade one for the other, make one a constraint.`;
    warnings.push({ code: 'objective-order', message });
  }
  return warnings.filter((warning) => warning !== undefined);
}
