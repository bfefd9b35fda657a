/** What to do about a filter that rounding has degraded. */
import { COEFFICIENTS_RESPONSE } from '../coefficients/import.ts';
import type { Warning } from '../errors.ts';
import type { DesignResult, Report } from '../filter/result.ts';
import { MAX_BITS, type Precision } from '../filter/rounding.ts';
import { changesRate, separateStagesOf, type FilterStage } from '../filter/stages.ts';
import { resolveSpec } from '../spec/resolve.ts';
import type { Repair } from '../specification.ts';
import { MARGINS, tighterCascade, tighterFilter, type Redesign } from './tighter-limits.ts';

/** Whether these stages, once rounded, satisfy the specification. */
type Tolerates = (stages: FilterStage[], precision: Precision) => boolean;

const COMMON_WORD_LENGTHS = [8, 12, 16, 18, 20, 24, 28, 32];

/** Names a longer word that was tried and is enough. */
function longerWordAdvice(exact: DesignResult, precision: Precision, tolerates: Tolerates): string {
  if (precision.kind === 'float32') return 'Use float64.';
  const { bits, fractionalBits, maxFractionalBits } = precision;
  const stages = separateStagesOf(exact);
  const isEnough = (word: Precision): boolean => tolerates(stages, word);
  // Formats that take q15 may take no other word but q31.
  if (bits === 16 && maxFractionalBits === 15 && isEnough({ kind: 'fixed', bits: 32, maxFractionalBits: 31 }))
    return 'Use q31, which is enough.';
  const enough = COMMON_WORD_LENGTHS.find(
    (longer) => longer > bits && isEnough({ kind: 'fixed', bits: longer }),
  );
  if (!enough) return `Even ${MAX_BITS} bits are not enough. Use float64.`;
  const scaling = fractionalBits === undefined ? '' : ', with the largest fraction length that fits';
  return `Use ${enough} bits${scaling}, which is enough.`;
}

/** The smallest tightening of the limits after which the rounded filter meets the present ones. */
function tighterDesign(
  exact: DesignResult,
  rounded: Report,
  precision: Precision,
  tolerates: Tolerates,
  redesign: Redesign,
): Repair | undefined {
  if (exact.spec.response === COEFFICIENTS_RESPONSE || changesRate(separateStagesOf(exact))) return undefined;
  const basis = resolveSpec(exact.spec);
  const missed = rounded.bands.filter(({ met }) => met === false);
  for (const margin of MARGINS) {
    const tighter = basis.response.stageChecks
      ? tighterCascade(basis, separateStagesOf(exact), missed, margin, redesign)
      : tighterFilter(basis, margin, redesign);
    if (tighter && tolerates(tighter.stages, precision)) return tighter.repair;
  }
  return undefined;
}

/** Every fix that is named here has been tried. */
export function adviceFor(
  exact: DesignResult,
  rounded: Report,
  code: string,
  precision: Precision,
  tolerates: Tolerates,
  redesign?: Redesign,
): Omit<Warning, 'code'> {
  const { stable, meetsSpec } = exact.report;
  if (!stable && code === 'unstable') return { message: 'So is the exact filter.' };
  if (meetsSpec === false && code === 'limits-missed') return { message: 'So does the exact filter.' };
  if (!stable || meetsSpec === false)
    return { message: 'The exact filter fails too, so change the design first.' };
  const message = longerWordAdvice(exact, precision, tolerates);
  const repair =
    meetsSpec && redesign ? tighterDesign(exact, rounded, precision, tolerates, redesign) : undefined;
  if (!repair) return { message };
  const alternative =
    'Or design to the tighter limits offered: rounded, that filter may miss those, but meets the present ones.';
  return { message: `${message} ${alternative}`, repairs: [repair] };
}
