/**
 * IIR sections whose coefficients are whole multiples of 2^-bits, or exact in float32.
 *
 *   scaling.ts, parameters.ts       the order and scaling of the sections, and the variables that keep their structure
 *   tolerances.ts, residuals.ts     what the response may do, and the errors against that
 *   relaxation.ts, beam-search.ts   the continuous optimum, and the integers near it
 *   section-search.ts               which searches are run, and the final measurement
 */
import { canceledError, inputError, TapwrightError, type Warning } from '../../../src-shared/errors.ts';
import type { Details } from '../../../src-shared/filter/details.ts';
import { orderOf, type Filter, type SosFilter } from '../../../src-shared/filter/filter.ts';
import {
  fractionLengthOf,
  MAX_BITS,
  roundFilter,
  type Precision,
} from '../../../src-shared/filter/rounding.ts';
import { filterStage } from '../../../src-shared/filter/stages.ts';
import { isStable } from '../../../src-shared/analysis/stability.ts';
import { formatNumber } from '../../../src-shared/format.ts';
import { fromDecibels } from '../../../src-shared/numeric/decibels.ts';
import { remove } from '../../../src-shared/spec/catalog/checks.ts';
import {
  hasLimits,
  IIR_SEARCH_LIMITS,
  iirSearchObstacle,
} from '../../../src-shared/spec/catalog/coefficient-options.ts';
import { refuse, type SpecFix } from '../../../src-shared/spec/refuse.ts';
import { repairsFrom } from '../../../src-shared/spec/resolve.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import { deviationOf } from '../../../src-shared/verification/quantize.ts';
import { judge } from '../../../src-shared/verification/verdict.ts';
import type { DesignContext, Outcome } from '../common/designer.ts';
import { OptimizerMonitor } from '../common/monitor.ts';
import { FLOAT32_BITS } from './parameters.ts';
import { SectionSearch, type Found } from './section-search.ts';

function fewestBitsFixes(spec: ResolvedSpec): SpecFix[] {
  const changes = { fractionalBits: undefined, fewestBits: true };
  return hasLimits(spec) ? [{ description: 'Find the fewest bits that meet the limits', changes }] : [];
}

function plainRounding(exact: SosFilter, bits?: number): Filter | undefined {
  const precision: Precision =
    bits === undefined ? { kind: 'float32' } : { kind: 'fixed', bits: MAX_BITS, fractionalBits: bits };
  try {
    return roundFilter(exact, precision).filter;
  } catch (error) {
    if (error instanceof TapwrightError) return undefined;
    throw error;
  }
}

/** max |H - H₀| / max |H₀|. */
function deviationFrom(exact: Filter, filter: Filter): number {
  return fromDecibels(deviationOf([filterStage(exact)], [filterStage(filter)]));
}

/** The exact design and its plain rounding, measured like the result. `bits` is absent for float32. */
function comparisonOf(spec: ResolvedSpec, exact: SosFilter, filter: Filter, bits?: number): Details {
  const details: Details = bits === undefined ? {} : { fractionalBits: bits };
  const isLimited = hasLimits(spec);
  const figures = (name: 'rounded' | 'unrounded', other?: Filter): void => {
    const verdict = other && isStable(other) ? judge(spec, other) : undefined;
    if (isLimited) details[`${name}MeetsSpec`] = verdict?.meetsSpec === true;
    if (other && verdict && !isLimited) details[`${name}Deviation`] = deviationFrom(exact, other);
    if (typeof verdict?.error === 'number') details[`${name}Error`] = verdict.error;
  };
  figures('rounded', plainRounding(exact, bits));
  figures('unrounded', exact);
  return isLimited ? details : { ...details, deviation: deviationFrom(exact, filter) };
}

function shortfallWarning(spec: ResolvedSpec, exact: SosFilter, { filter }: Found): Warning {
  const bits = spec.optionalNumber('fractionalBits');
  const format = bits === undefined ? 'In float32' : `With ${bits} fractional bits`;
  const advice = bits === undefined ? 'Use float64.' : 'Use more bits.';
  const repairs = bits === undefined ? [] : repairsFrom(spec.given, fewestBitsFixes(spec));
  const isMissed = judge(spec, filter).meetsSpec === false;
  if (isMissed && judge(spec, exact).meetsSpec === false)
    return { code: 'too-few-bits', message: 'The exact design misses its limits too, so change that first.' };
  if (isMissed)
    return {
      code: 'too-few-bits',
      message: `${format}, no filter was found that meets the limits. ${advice}`,
      repairs,
    };
  const percent = formatNumber(100 * deviationFrom(exact, filter), 2);
  const message = `${format}, the best filter found differs from the exact one by up to ${percent} % of its peak gain. ${advice}`;
  return { code: 'response-changed', message, repairs };
}

function throwIfInterrupted(monitor: OptimizerMonitor): void {
  if (!monitor.warning) return;
  if (monitor.warning.code === 'stopped') throw canceledError();
  throw inputError('out-of-time', 'The time limit passed before any filter was found. Allow more time.', {
    field: 'timeLimit',
  });
}

function withFewestBits(search: SectionSearch, monitor: OptimizerMonitor, context: DesignContext): Outcome {
  const rounded = search.roundedOptimum();
  const roundingBits = rounded && fractionLengthOf(rounded.filter);
  let best = rounded;
  for (const found of search.withFewerBits(roundingBits)) {
    const details = { fractionalBits: fractionLengthOf(found.filter) };
    context.progress({ message: `Seeking fewer than ${details.fractionalBits} fractional bits` });
    monitor.show(found, () => ({ filter: found.filter, details }));
    best = found;
  }
  if (best) return { filter: best.filter, details: roundingBits === undefined ? {} : { roundingBits } };
  throwIfInterrupted(monitor);
  return refuse(
    'not-found',
    'fewestBits',
    `No filter of this order was found that meets the limits with up to ${IIR_SEARCH_LIMITS.bits} fractional bits. ` +
      'Raise the order, or relax the limits.',
    remove('fewestBits'),
  );
}

function withGivenFormat(
  spec: ResolvedSpec,
  exact: SosFilter,
  search: SectionSearch,
  monitor: OptimizerMonitor,
): Outcome {
  const bits = spec.optionalNumber('fractionalBits');
  const found = search.withBits(bits ?? FLOAT32_BITS);
  if (found)
    return {
      filter: found.filter,
      warnings: found.isAcceptable ? [] : [shortfallWarning(spec, exact, found)],
    };
  throwIfInterrupted(monitor);
  const start = `No stable filter of order ${orderOf(exact)} was found`;
  if (bits === undefined)
    refuse('too-few-bits', 'singlePrecision', `${start} in float32. Use float64.`, remove('singlePrecision'));
  const message = `${start} with ${bits} fractional bits. Use more bits.`;
  return refuse('too-few-bits', 'fractionalBits', message, ...fewestBitsFixes(spec));
}

/** Replaces the coefficients of the exact design by those that the specification asks for. */
export function searchSections(spec: ResolvedSpec, exact: SosFilter, context: DesignContext): Outcome {
  const obstacle = iirSearchObstacle(orderOf(exact), isStable(exact));
  if (obstacle) throw inputError('not-for-fixed-point', obstacle, { field: 'fractionalBits' });
  context.progress({ message: 'Searching the coefficients' });
  const monitor = new OptimizerMonitor(context);
  const search = new SectionSearch(spec, exact, () => monitor.interrupted());
  const isFewest = spec.flag('fewestBits');
  const {
    filter,
    details,
    warnings = [],
  } = isFewest ? withFewestBits(search, monitor, context) : withGivenFormat(spec, exact, search, monitor);
  const bits = isFewest ? fractionLengthOf(filter) : spec.optionalNumber('fractionalBits');
  return {
    filter,
    optimal: false,
    details: { ...comparisonOf(spec, exact, filter, bits), ...details },
    warnings: [...(monitor.warning ? [monitor.warning] : []), ...warnings],
  };
}
