/**
 * The quick advice in a warning about a filter that rounding has degraded. The searches that take longer run on
 * request: see `src-main/design/rounding-repairs.ts`.
 */
import type { Warning } from '../errors.ts';
import type { Filter } from '../filter/filter.ts';
import type { DesignResult } from '../filter/result.ts';
import { MAX_BITS, type Precision } from '../filter/rounding.ts';
import { filterStage, separateStagesOf, type FilterStage } from '../filter/stages.ts';
import { printCall } from '../spec/call/print.ts';
import { usesCoefficientOptions, withMarginApplied } from '../spec/catalog/coefficient-options.ts';
import { findResponse } from '../spec/catalog/index.ts';
import { resolveSpec } from '../spec/resolve.ts';
import type { ResolvedSpec } from '../spec/resolved.ts';
import type { Repair } from '../specification.ts';
import { describeCost, filterCost } from './cost.ts';

/** Designs a specification synchronously, or returns `undefined` if its method cannot. */
export type Redesign = (spec: ResolvedSpec) => Filter | undefined;

/** Whether these stages, once rounded, satisfy the specification. */
type Tolerates = (stages: FilterStage[], precision: Precision) => boolean;

/** The values of `designMargin` that are tried, in dB. */
export const DESIGN_MARGINS = [0.1, 0.3, 0.6, 1, 1.5, 2, 3, 4, 6, 9, 12, 18];

/** Above this order a measurement takes long enough that only the common word lengths are tried. */
const MAX_QUICK_ORDER = 256;
const COMMON_WORD_LENGTHS = [8, 12, 16, 18, 20, 24, 28, 32];

export function wordLengthsAbove(bits: number): number[] {
  return Array.from({ length: MAX_BITS - bits }, (_, index) => bits + index + 1);
}

/** Names a longer word that was tried and is enough. */
function longerWordAdvice(exact: DesignResult, precision: Precision, tolerates: Tolerates): string {
  if (precision.kind === 'float32') return 'Use float64.';
  const { bits, fractionalBits, maxFractionalBits } = precision;
  const stages = separateStagesOf(exact);
  const isEnough = (word: Precision): boolean => tolerates(stages, word);
  // Formats that take q15 may take no other word but q31.
  if (bits === 16 && maxFractionalBits === 15 && isEnough({ kind: 'fixed', bits: 32, maxFractionalBits: 31 }))
    return 'Use q31, which is enough.';
  const enough = wordLengthsAbove(bits)
    .filter((longer) => exact.order <= MAX_QUICK_ORDER || COMMON_WORD_LENGTHS.includes(longer))
    .find((longer) => isEnough({ kind: 'fixed', bits: longer }));
  if (!enough) return `Even ${MAX_BITS} bits are not enough. Use float64.`;
  const scaling = fractionalBits === undefined ? '' : ', with the largest fraction length that fits';
  return `Use ${enough} bits${scaling}, which is enough.`;
}

/** The smallest design margin with which the rounded filter meets the limits, for a method that is quick. */
function marginRepair(
  exact: DesignResult,
  isEnough: (filter: Filter) => boolean,
  redesign: Redesign,
): Repair | undefined {
  if (findResponse(exact.spec.response)?.kind !== 'iir') return undefined;
  const basis = resolveSpec(exact.spec);
  if (usesCoefficientOptions(basis) || !basis.method.options.includes('designMargin')) return undefined;
  for (const designMargin of DESIGN_MARGINS) {
    const spec = { ...exact.spec, designMargin };
    const filter = redesign(resolveSpec(withMarginApplied(resolveSpec(spec))));
    if (!filter) return undefined;
    if (!isEnough(filter)) continue;
    const cost = describeCost(
      { order: exact.order, multipliers: exact.report.multipliers },
      filterCost(filter),
    );
    return {
      description: `Design with a margin of ${designMargin} dB (${cost})`,
      spec,
      call: printCall(spec),
    };
  }
  return undefined;
}

/** Every fix that is named here has been tried. */
export function adviceFor(
  exact: DesignResult,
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
  const isEnough = (filter: Filter): boolean => tolerates([filterStage(filter)], precision);
  const repair = meetsSpec && redesign ? marginRepair(exact, isEnough, redesign) : undefined;
  return { message, ...(repair && { repairs: [repair] }), canSearch: true };
}
