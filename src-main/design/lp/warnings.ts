import type { Warning } from '../../../src-shared/errors.ts';
import { formatNumber } from '../../../src-shared/format.ts';
import { rulesOf, type Programme } from '../../../src-shared/lp/programme.ts';
import type { Incumbent } from './incumbent.ts';
import { findClash, findForcedZero, lanesOf } from './obstacles.ts';
import { boundOf, gapOf, goalText, isGuarded } from './outcome.ts';
import { TAP_GUARD } from './problem.ts';
import { forcedZeroAdvice, frequencyText, rulesText } from './wording.ts';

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
