import { gridsFor } from '../analysis/grid.ts';
import { largestPeak } from '../analysis/peaks.ts';
import { frequencyResponse } from '../analysis/response.ts';
import { wholeDeviation } from '../analysis/conversion.ts';
import { costField, outputRateField } from '../filter/rates.ts';
import { areStable, judge } from './verdict.ts';
import { TapwrightError, type Warning } from '../errors.ts';
import { formatNumber } from '../format.ts';
import { magnitude, subtract } from '../numeric/complex.ts';
import { toDecibels } from '../numeric/decibels.ts';
import { resolveSpec } from '../spec/resolve.ts';
import type { ResolvedSpec } from '../spec/resolved.ts';
import type { Spec } from '../specification.ts';
import { describeBand } from '../filter/band-text.ts';
import { multipliersOf, orderOf, isComplex, type System } from '../filter/filter.ts';
import {
  changesRate,
  formatVersionOf,
  isCascade,
  separateStagesOf,
  storedFilter,
  systemOf,
  systemOfStages,
  type FilterStage,
} from '../filter/stages.ts';
import { COEFFICIENTS_RESPONSE } from '../coefficients/import.ts';
import { coefficientsOf, type DesignResult, type Report } from '../filter/result.ts';
import {
  bitsNeeded,
  fractionLengthOf,
  MAX_BITS,
  roundStage,
  type FixedPrecision,
  type Precision,
} from '../filter/rounding.ts';
import { adviceFor, type Redesign } from './rounding-advice.ts';
import { detailsOf } from '../filter/details.ts';

export type { Precision, Redesign };

export interface Quantized {
  /** The rounded filter, measured against the same specification. Its warnings say what rounding changed. */
  result: DesignResult;
  /**
   * The fraction length: every coefficient is an integer times 2^-fractionalBits. With several stages it is
   * absent, and each of `result.stages` has its own in `arithmetic`.
   */
  fractionalBits?: number;
  /** The largest change of the frequency response, in dB relative to its peak. */
  deviation: number;
}

/** Without limits to miss, a change of 1 % or a stopband gain that doubles gets a warning. */
const MAX_DEVIATION_DB = -40;
const MAX_ATTENUATION_LOSS_DB = 6;
/** Deeper than any converter or 24-bit file shows. */
export const SUFFICIENT_ATTENUATION_DB = 140;
const DEFAULT_WORD_LENGTH = 16;

/** What a result is measured against. Coefficients have nothing, unless they were edited from a design. */
export function basisOf(spec: Spec): ResolvedSpec | undefined {
  const basis = spec.response === COEFFICIENTS_RESPONSE ? spec.basis : spec;
  try {
    return basis ? resolveSpec(basis) : undefined;
  } catch (error) {
    // A result that the library made from a callback, or that a later release stored.
    if (error instanceof TapwrightError) return undefined;
    throw error;
  }
}

/** What can be measured of any filter against a result's specification, without warnings. */
export function reportOf(spec: Spec, filter: System, stages?: FilterStage[]): Report {
  const basis = basisOf(spec);
  const { meetsSpec, error, bands, transitionPeak } = basis
    ? judge(basis, filter, stages)
    : { meetsSpec: null, error: null, bands: [] };
  return {
    meetsSpec,
    stable: areStable(filter, stages),
    error,
    multipliers: (stages?.map((stage) => stage.filter) ?? [filter]).reduce(
      (sum, part) => sum + multipliersOf(part),
      0,
    ),
    ...costField(stages ?? []),
    bands,
    ...(transitionPeak && { transitionPeak }),
    warnings: [],
  };
}

/** 20 log10(max |H - H'| / max |H|), where H is the exact response and H' the rounded one. */
export function deviationOf(exactStages: FilterStage[], roundedStages: FilterStage[]): number {
  if (changesRate(exactStages)) return wholeDeviation(exactStages, roundedStages);
  const [exact, rounded] = [exactStages, roundedStages].map(systemOfStages);
  const [before, after] = [exact, rounded].map(frequencyResponse);
  const grid = gridsFor(exact)(isComplex(exact) ? -1 : 0, 1);
  const peak = largestPeak((frequency) => magnitude(before(frequency)), grid).value;
  const change = largestPeak(
    (frequency) => magnitude(subtract(before(frequency), after(frequency))),
    grid,
  ).value;
  const level = toDecibels(change / peak);
  // A pole on the unit circle leaves nothing to compare.
  return Number.isFinite(level) ? level : toDecibels(change === 0 ? 0 : 1);
}

/** How rounding degraded the filter, if it did. The message is the end of a sentence about the filter. */
function degradationOf(exact: Report, rounded: Report, deviation: () => number): Warning | undefined {
  if (!rounded.stable)
    return { code: 'unstable', message: 'is unstable: a pole lies on or outside the unit circle.' };
  if (rounded.meetsSpec === false) {
    const misses = rounded.bands.filter(({ met }) => met === false).map(describeBand);
    return { code: 'limits-missed', message: `misses its specification: ${misses.join('; ')}.` };
  }
  if (rounded.meetsSpec) return undefined;
  const code = 'response-changed';
  const shallower = rounded.bands.find(
    ({ figure, reached }, index) =>
      figure === 'attenuation' &&
      reached < Math.min(SUFFICIENT_ATTENUATION_DB, exact.bands[index]?.reached - MAX_ATTENUATION_LOSS_DB),
  );
  if (shallower) return { code, message: `keeps only a ${describeBand(shallower)}.` };
  const change = deviation();
  if (change <= MAX_DEVIATION_DB) return undefined;
  const percent = formatNumber(100 * 10 ** (change / 20), 2);
  return { code, message: `differs from the exact one by up to ${percent} % of its peak gain.` };
}

/** Each stage gets the word length of `precision` and, unless that gives one, its own fraction length. */
function roundStages(stages: FilterStage[], precision: Precision): FilterStage[] {
  return stages.map((stage, index) => {
    try {
      return roundStage(stage, precision);
    } catch (error) {
      if (stages.length === 1 || !(error instanceof TapwrightError) || error.code === 'bad-option')
        throw error;
      const message = `Stage ${(stage.source ?? index) + 1}: ${error.message}`;
      throw new TapwrightError({ ...error.info, message });
    }
  });
}

/** Whether these stages, once rounded, satisfy the specification of `exact`. */
export function toleratesRounding(exact: DesignResult, stages: FilterStage[], precision: Precision): boolean {
  try {
    const rounded = roundStages(stages, precision);
    const system = systemOfStages(rounded);
    const deviation = (): number => deviationOf(separateStagesOf(exact), rounded);
    return !degradationOf(exact.report, reportOf(exact.spec, system, rounded), deviation);
  } catch (error) {
    if (error instanceof TapwrightError) return false;
    throw error;
  }
}

/**
 * Rounds a design's coefficients and measures it again. A cascade is rounded stage by stage, and measured against
 * its mask and each stage's own limits. The design method's proofs do not carry over.
 */
export function quantizeStages(
  exact: DesignResult,
  precision: Precision,
  redesign?: Redesign,
): Quantized & { stages: FilterStage[] } {
  const exactStages = separateStagesOf(exact);
  const stages = roundStages(exactStages, precision);
  const system = systemOfStages(stages);
  const { spec, sampleRate, equalizer } = exact;
  const report = reportOf(spec, system, stages);
  const deviation = deviationOf(exactStages, stages);
  const degradation = degradationOf(exact.report, report, () => deviation);
  report.warnings = exact.report.warnings.filter(
    ({ code }) => code !== 'limits-missed' && code !== 'unstable',
  );
  if (degradation) {
    const tolerates = toleratesRounding.bind(undefined, exact);
    const advice = adviceFor(exact, degradation.code, precision, tolerates, basisOf(spec) && redesign);
    const format = precision.kind === 'fixed' ? `${precision.bits} bits` : 'float32';
    report.warnings.unshift({
      code: degradation.code,
      ...advice,
      message: `Rounded to ${format}, the filter ${degradation.message} ${advice.message}`,
    });
  }
  const [{ filter, arithmetic }] = stages;
  const stored = isCascade(exact) ? storedFilter(stages) : coefficientsOf(filter);
  const result = {
    formatVersion: formatVersionOf(stored),
    spec,
    sampleRate,
    ...outputRateField(stages, sampleRate),
    order: orderOf(system),
    ...stored,
    ...(equalizer && { equalizer }),
    report,
  };
  const fractionalBits =
    stages.length === 1 && arithmetic.kind === 'fixed' ? arithmetic.fractionalBits : undefined;
  return { result, stages, fractionalBits, deviation };
}

/** The word is longer than usual if a stage of a cascade that was designed in fixed point needs it. */
function defaultWordLength(result: DesignResult): number {
  const items = (result.spec.stages ?? []) as Partial<Spec>[];
  const needed = separateStagesOf(result).map(({ source = -1, filter }) => {
    const { fractionalBits, fewestBits } = items[source] ?? {};
    return fractionalBits !== undefined || fewestBits ? bitsNeeded(filter, fractionLengthOf(filter)) : 0;
  });
  return Math.min(MAX_BITS, Math.max(DEFAULT_WORD_LENGTH, ...needed));
}

/** A design made in fixed point keeps its own integers, in the shortest word that holds them. */
export function wordFor(
  result: DesignResult,
  { bits, fractionalBits }: { bits?: number; fractionalBits?: number },
): FixedPrecision {
  const own = detailsOf(result.report).fractionalBits;
  if (typeof own !== 'number' || fractionalBits !== undefined)
    return { kind: 'fixed', bits: bits ?? defaultWordLength(result), fractionalBits };
  return {
    kind: 'fixed',
    bits: bits ?? Math.min(MAX_BITS, bitsNeeded(systemOf(result), own)),
    maxFractionalBits: own,
  };
}
