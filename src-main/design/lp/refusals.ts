import { infeasibleError, inputError, type TapwrightError } from '../../../src-shared/errors.ts';
import { formatNumber } from '../../../src-shared/format.ts';
import { fieldOf, type Programme } from '../../../src-shared/lp/programme.ts';
import { repairsFrom } from '../../../src-shared/spec/resolve.ts';
import type { Spec } from '../../../src-shared/spec/spec.ts';
import type { Advice } from './explain.ts';
import { findClash, findForcedZero, lanesOf } from './obstacles.ts';
import { scalesOf } from './problem.ts';
import { firstOrders } from './searches.ts';
import { forcedZeroAdvice, frequencyText, rulesText, ruleText, sentence } from './wording.ts';

export function noFilterError(spec: Spec, code: string, { message, field, fixes }: Advice): TapwrightError {
  return infeasibleError(code, message, { field, repairs: repairsFrom(spec, fixes) });
}

function checkConstraints(spec: Spec, programme: Programme): void {
  const lanes = lanesOf(programme.constraints);
  const clash = findClash(lanes);
  if (clash) {
    const who =
      clash.rules[0] === clash.rules[1] ? `two bands of ${ruleText(clash.rules[0])}` : rulesText(clash.rules);
    const what = `${who} conflict at ${frequencyText(programme, clash.frequency)}: the gains that they allow lie ${formatNumber(clash.gap, 3)} apart`;
    const message = `${sentence(what)} No order can help. Leave a gap between the bands, or widen their limits.`;
    throw noFilterError(spec, 'conflict', { message, field: fieldOf(clash.rules[1]), fixes: [] });
  }
  if (programme.order === undefined && firstOrders(programme).length > 0) return;
  // Of the two parities, this one has the fewer forced zeros.
  const zero = findForcedZero(programme, programme.order ?? (programme.symmetry === 'even' ? 0 : 1), lanes);
  if (zero)
    throw noFilterError(spec, 'forced-zero', {
      ...forcedZeroAdvice(programme, zero),
      field: fieldOf(zero.rule),
    });
}

function checkCentreTap(spec: Spec, programme: Programme): void {
  const { bits, fewestBits } = programme;
  for (const rule of programme.constraints) {
    if (rule.kind !== 'zeroIsi' || (bits === undefined && !fewestBits)) continue;
    const needed = Math.log2(rule.sps);
    if (Number.isInteger(needed) && needed <= (bits ?? needed)) continue;
    const [cure, fixes] = Number.isInteger(needed)
      ? [
          `It needs ${needed} fractional bits`,
          [{ description: `Use FractionalBits ${needed}`, changes: { fractionalBits: needed } }],
        ]
      : ['No word length holds it. Use a power of two for Sps, or fix the taps with coefficientBounds', []];
    const message = `${sentence(`${ruleText(rule)} sets the centre tap to 1/${rule.sps}, which the fixed-point taps cannot hold`)} ${cure}.`;
    throw noFilterError(spec, 'infeasible', { message, field: fieldOf(rule), fixes });
  }
}

/** An objective that a forced zero holds at half the error of no filter at all decides nothing. */
function checkObjectives(spec: Spec, programme: Programme): void {
  if (programme.order === undefined) return;
  const lanes = lanesOf(programme.objectives, scalesOf(programme.objectives).error / 2);
  const zero = findForcedZero(programme, programme.order, lanes);
  if (!zero) return;
  const { message, fixes } = forcedZeroAdvice(programme, zero);
  throw inputError('forced-zero', message, { field: fieldOf(zero.rule), repairs: repairsFrom(spec, fixes) });
}

/** Refuses what needs no solver to be seen as hopeless. */
export function refuseHopeless(spec: Spec, programme: Programme): void {
  for (const check of [checkConstraints, checkCentreTap, checkObjectives]) check(spec, programme);
}
