/** Specifications that may survive a rounding that the design itself does not. They all keep its limits. */
import type { DesignResult, Report } from '../filter/result.ts';
import type { Precision } from '../filter/rounding.ts';
import type { FilterStage } from '../filter/stages.ts';
import { cascadeStagesOf, withStageSpec } from '../spec/cascade/stages.ts';
import { MAX_FRACTION_LENGTH, withoutCoefficientFormat } from '../spec/catalog/coefficient-options.ts';
import { findResponse } from '../spec/catalog/index.ts';
import type { ResolvedSpec } from '../spec/resolved.ts';
import type { Spec } from '../specification.ts';
import { basisOf } from '../verification/quantize.ts';
import { fixedPointObstacle, fixedPointSpec } from './fixed-point.ts';

/** A design, and what a rounding made of it. */
export interface RoundedDesign {
  exact: DesignResult;
  precision: Precision;
  stages: FilterStage[];
  report: Report;
}

/** The specification of a filter or a stage, changed, or `undefined` where the change does not apply. */
type Change = (spec: ResolvedSpec, rounded: FilterStage, up: number) => Spec | undefined;

/** In a cascade, the stages that miss their own limits are changed. If the whole is at fault, all are. */
function changed({ exact, stages, report }: RoundedDesign, change: Change): Spec | undefined {
  const whole = findResponse(exact.spec.response) && basisOf(exact.spec);
  if (!whole) return undefined;
  if (whole.response.editor !== 'stages') return change(whole, stages[0], 1);
  const missed = report.bands.filter(({ met }) => met === false).map(({ stage }) => stage);
  const appliesToAll = missed.length === 0 || missed.includes(undefined);
  let spec: Spec | undefined;
  for (const stage of cascadeStagesOf(whole.given)) {
    const rounded = stages.find(({ source }) => source === stage.index);
    if (!('spec' in stage) || !rounded || !(appliesToAll || missed.includes(stage.index))) continue;
    const own = change(stage.spec, rounded, stage.up);
    if (own) spec = withStageSpec(spec ?? whole.given, stage.index, own);
  }
  return spec;
}

/**
 * A search can keep IIR coefficients below 2 where rounding did not, or can need that much where rounding needed
 * less. So `pick` chooses between the two fraction lengths.
 */
function withSearch({ precision }: RoundedDesign, pick: (...lengths: number[]) => number): Change {
  return ({ given, method, response }, { arithmetic }, up) => {
    const rest = withoutCoefficientFormat(given);
    const option = precision.kind === 'fixed' ? 'fractionalBits' : 'singlePrecision';
    if (!method.options.includes(option) || response.editor === 'lp') return undefined;
    if (precision.kind !== 'fixed' || arithmetic.kind !== 'fixed') return { ...rest, singlePrecision: true };
    const isFree = response.kind === 'iir' && precision.fractionalBits === undefined;
    const length = isFree ? pick(arithmetic.fractionalBits, precision.bits - 2) : arithmetic.fractionalBits;
    // A cascade multiplies a stage by its up factor, and each factor of 2 in that frees a fractional bit.
    return { ...rest, fractionalBits: Math.min(MAX_FRACTION_LENGTH, length + Math.log2(up & -up)) };
  };
}

/** The specifications that search for coefficients in the same arithmetic, the most promising first. */
export function withBetterCoefficients(rounded: RoundedDesign): Spec[] {
  const { exact, stages } = rounded;
  const [{ arithmetic }] = stages;
  if (findResponse(exact.spec.response)?.editor === 'lp') {
    const canSearch = arithmetic.kind === 'fixed' && exact.report.meetsSpec && !fixedPointObstacle(exact);
    return canSearch ? [fixedPointSpec(exact, arithmetic.fractionalBits)] : [];
  }
  const specs = [Math.max, Math.min].flatMap((pick) => changed(rounded, withSearch(rounded, pick)) ?? []);
  return JSON.stringify(specs[0]) === JSON.stringify(specs[1]) ? specs.slice(0, 1) : specs;
}

/** The specification with `extra` dB more design margin, and with `searches` also with better coefficients. */
export function withMoreMargin(rounded: RoundedDesign, extra: number, searches: boolean): Spec | undefined {
  let hasMargin = false;
  const spec = changed(rounded, (own, stage, up) => {
    const searched = searches ? withSearch(rounded, Math.min)(own, stage, up) : undefined;
    if (!own.method.options.includes('designMargin')) return searched;
    hasMargin = true;
    const designMargin = Number(((own.optionalNumber('designMargin') ?? 0) + extra).toPrecision(6));
    return { ...(searched ?? withoutCoefficientFormat(own.given)), designMargin };
  });
  return hasMargin ? spec : undefined;
}
