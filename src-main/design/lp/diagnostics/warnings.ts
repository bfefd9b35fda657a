import type { Warning } from '../../../../src-shared/errors.ts';
import { formatNumber } from '../../../../src-shared/format.ts';
import { rulesOf, type LpModel } from '../../../../src-shared/spec/lp/model.ts';
import type { Incumbent } from '../model/incumbent.ts';
import { findBandConflict, findForcedZero, gainBandsOf } from '../model/presolve.ts';
import { MAX_TAP_RATIO } from '../model/problem.ts';
import { forcedZeroAdvice, frequencyText, rulesText } from './messages.ts';
import { boundOf, gapOf, goalText, reachesTapLimit } from './outcome.ts';

/** A forced zero or conflict determines the error if it accounts for this fraction of it (empirical). */
const DOMINANT_FRACTION = 0.999;

/** With taps this many times the gain, round-off can stop the solver before they reach their limit (empirical). */
const STALLED_TAP_RATIO = 1e4;

/** Warns that the error is set by a forced zero or by conflicting targets, which no taps can change. */
function errorFloorWarning(model: LpModel, result: Incumbent): Warning | undefined {
  const bands = gainBandsOf(model.objectives, DOMINANT_FRACTION * result.best.delta);
  const zero = findForcedZero(model, result.problem.layout.order, bands);
  if (zero)
    return {
      code: 'forced-zero',
      message: `A forced zero sets the error. ${forcedZeroAdvice(model, zero).message}`,
    };
  const conflict = findBandConflict([...bands, ...gainBandsOf(model.constraints)]);
  if (!conflict) return undefined;
  const message = `Different gains are wanted at ${frequencyText(model, conflict.frequency)} by ${rulesText(conflict.rules)}, which sets the error at any order. Leave a gap between the bands.`;
  return { code: 'conflicting-targets', message };
}

function unboundedWarning(
  model: LpModel,
  { best, problem, optimal }: Incumbent,
  atTapLimit: boolean,
): Warning | undefined {
  const remedy = 'Add a limit constraint over the unconstrained frequencies, or lower the order.';
  if (atTapLimit) {
    const message = `The linear program is nearly unbounded: the bands leave so much unconstrained that the taps reached their limit of ${formatNumber(MAX_TAP_RATIO)} times the gain. ${remedy}`;
    return { code: 'unbounded', message };
  }
  const tapRatio = Math.max(...best.taps.map(Math.abs)) / problem.tapScale;
  if (!optimal && tapRatio > STALLED_TAP_RATIO) {
    const message = `The linear program is nearly unbounded: the bands leave so much unconstrained that the taps grew to ${formatNumber(tapRatio, 2)} times the gain. ${remedy}`;
    return { code: 'unbounded', message };
  }
  if (best.taps.every((tap) => tap === 0)) {
    const cause =
      model.bits === undefined
        ? 'Add a constraint that requires a passband gain.'
        : 'Require a passband gain with a constraint, or give more FractionalBits.';
    return {
      code: 'all-zero',
      message: `Every tap is 0: no other filter does better on these objectives and constraints. ${cause}`,
    };
  }
  const rules = rulesOf(model);
  const frequencyCount = gainBandsOf(rules).reduce(
    (sum, { low, high, points }) => sum + (points?.length ?? (low === high ? 1 : Infinity)),
    0,
  );
  const freeTaps = problem.layout.free.length;
  if (frequencyCount >= freeTaps || rules.some(({ kind }) => kind === 'cost')) return undefined;
  const message = `The response is unbounded between the ${frequencyCount} given frequencies, which cannot determine ${freeTaps} free taps; this is one of many equally good filters. ${remedy}`;
  return { code: 'underdetermined', message };
}

function unfinishedWarning(result: Incumbent, stopReason: string): Warning | undefined {
  if (!result.feasible) {
    const message = `${stopReason} before a filter met every constraint. This is the closest one; it is not known whether any meets them.`;
    return { code: 'not-feasible-yet', message };
  }
  if (result.optimal || result.problem.goal === 'margin') return undefined;
  const figures = `${goalText(result.problem.goal)} ${formatNumber(result.best.value, 5)}; none can have less than ${formatNumber(boundOf(result), 5)}`;
  return {
    code: 'not-proven',
    message: `${stopReason}. This is the best filter found, with ${figures}, a gap of ${formatNumber(100 * gapOf(result), 2)} %.`,
  };
}

/** `stopReason` begins a sentence with what ended the work, such as "Stopped". */
export function warningsOf(model: LpModel, results: Incumbent[], stopReason: string): Warning[] {
  const last = results[results.length - 1];
  const errorResult = results.find(({ problem, feasible }) => problem.goal === 'error' && feasible);
  const warnings = [
    results.map((result) => unfinishedWarning(result, stopReason)).find(Boolean),
    last.feasible ? unboundedWarning(model, last, reachesTapLimit(last)) : undefined,
    errorResult && errorFloorWarning(model, errorResult),
  ];
  if (results.length > 1 && results[0] === errorResult) {
    const message = `Objectives are minimized in the order of the list, so the ${goalText(results[1].problem.goal)} only broke ties in the error. To trade one for the other, make one a constraint.`;
    warnings.push({ code: 'objective-order', message });
  }
  return warnings.filter((warning) => warning !== undefined);
}
