import { inUnits, type Band } from '../analysis/band.ts';
import {
  canPeak,
  gapsBetween,
  peakOutsideBands,
  TRANSITION_TOLERANCE_DB,
  upperLimitOf,
} from '../analysis/gaps.ts';
import { measurableLow } from '../analysis/measure.ts';
import { zeroPhaseResponse } from '../analysis/response.ts';
import { inputError, type OptionFix, type TapwrightError } from '../errors.ts';
import { arithmeticOf, exactOf, specInArithmetic } from '../filter/design-arithmetic.ts';
import { filterOf, type DesignResult } from '../filter/result.ts';
import { isCascade } from '../filter/stages.ts';
import { fromDecibels, rippleToDeviation } from '../numeric/decibels.ts';
import { iirSearchObstacle, withoutCoefficientFormat } from '../spec/catalog/coefficient-options.ts';
import { findResponse } from '../spec/catalog/index.ts';
import { transitionConstraint } from '../spec/repairs/transition-peak.ts';
import { resolveSpec } from '../spec/resolve.ts';
import type { Spec } from '../specification.ts';
import type { Target } from '../spec/lp/items.ts';
import { sampledTarget } from '../spec/lp/portable.ts';
import { LP_LIMITS, type Span } from '../spec/lp/model.ts';
import { symmetryOf } from '../spec/lp/zero-phase.ts';

/** Seven digits are within the verdict's tolerance, and easier to read in a form than seventeen. */
function toSevenDigits(limit: number): number {
  return Number(limit.toPrecision(7));
}

/** The band as a target on the signed response, weighted so that a band with a limit is met at `maxError`. */
function spanOf(band: Band, response: (frequency: number) => number): Span & { maxError?: number } {
  const { high, knots, points, limit, figure } = band;
  const low = measurableLow(band);
  const sign = band.quantity === 'magnitude' && response((low + high) / 2) < 0 ? -1 : 1;
  const span = {
    low,
    high,
    knots,
    points,
    weight: band.weight,
    desired: (f: number) => sign * band.desired(f) + 0,
  };
  if (limit === undefined || figure === 'weighted') return { ...span, maxError: limit };
  if (figure === 'deviation') return { ...span, weight: () => 1, maxError: limit };
  if (figure === 'attenuation')
    return { ...span, desired: () => 0, weight: () => 1, maxError: toSevenDigits(fromDecibels(-limit)) };
  return {
    ...span,
    weight: (f) => 1 / Math.abs(band.desired(f)),
    maxError: toSevenDigits(rippleToDeviation(limit)),
  };
}

function isLinear({ desired, weight }: Span, low: number, high: number): boolean {
  return [desired, weight].every((curve) =>
    [0.13, 0.5, 0.79].every((position) => {
      const line = curve(low) + position * (curve(high) - curve(low));
      return Math.abs(curve(low + position * (high - low)) - line) <= 1e-12 * (1 + Math.abs(line));
    }),
  );
}

function targetOf(span: Span, order: number, nyquist: number): Target {
  const knots = (span.knots ?? []).filter((knot) => knot > span.low && knot < span.high);
  const breakpoints = [span.low, ...knots, span.high];
  const segments = breakpoints.slice(1).map((high, index) => [breakpoints[index], high]);
  if (span.points || segments.length > 32 || !segments.every(([low, high]) => isLinear(span, low, high)))
    return sampledTarget([span], order, nyquist);
  const edges = segments.flat();
  const weights = edges.map(span.weight);
  return {
    type: 'piecewise',
    bounds: edges.map((edge) => inUnits(edge, nyquist)),
    desired: edges.map(span.desired),
    ...(weights.some((weight) => weight !== 1) && { weights }),
  };
}

function bandsOf(result: DesignResult): Band[] {
  if (!findResponse(result.spec.response)) return [];
  const resolved = resolveSpec(result.spec);
  return resolved.response.bands(resolved, filterOf(result));
}

/** A design that does not peak between its bands must not come back from the optimizer with a peak. */
function transitionBound(result: DesignResult, bands: Band[], nyquist: number): object[] {
  const filter = filterOf(result);
  if (!canPeak(bands) || peakOutsideBands(filter, bands)) return [];
  const upperLimit = upperLimitOf(filter, bands) * fromDecibels(TRANSITION_TOLERANCE_DB);
  return [transitionConstraint({ gaps: gapsBetween(bands), upperLimit }, nyquist)];
}

function isIirDesign({ spec, sos }: DesignResult): boolean {
  return sos !== undefined && findResponse(spec.response)?.kind === 'iir';
}

/** Why the fixed-point optimizer cannot take this design, or `undefined` when it can. */
export function fixedPointObstacle(result: DesignResult): string | undefined {
  if (isIirDesign(result)) return iirSearchObstacle(result.order, result.report.stable);
  if (isCascade(result))
    return 'A cascade cannot be optimized for fixed point as a whole. Optimize a stage alone and put the result in the cascade, or export the cascade in fixed point, which rounds each stage.';
  if (result.sos || result.a)
    return 'Given IIR coefficients have no specification to optimize for. Export them in fixed point, which rounds them.';
  if (!result.b || result.bImag || !symmetryOf(result.b))
    return 'An FIR filter must be real and have linear phase to be optimized for fixed point.';
  if (result.order > LP_LIMITS.integerOrder)
    return `Fixed-point taps are optimized up to order ${LP_LIMITS.integerOrder}, and this filter has order ${result.order}.`;
  const bands = bandsOf(result);
  const usable =
    bands.length > 0 && bands.every(({ quantity }) => quantity === 'magnitude' || quantity === 'amplitude');
  if (usable || result.spec.response === 'lpfir') return undefined;
  return 'This design has no passbands or stopbands to optimize for. Specify it by its band edges and limits.';
}

/**
 * The specification for the best fixed-point coefficients of a design, at its order. An FIR design becomes an
 * `lpfir` specification: its limits become constraints, and its weighted bands become objectives. An IIR design
 * keeps its own, with `fractionalBits` or `fewestBits` added.
 *
 * @param result A real linear-phase FIR design, or an IIR design.
 * @param bits The fraction length. Without it, the search is for the shortest that meets the limits.
 * @example
 * const exact = await designfilt('firpm(10, [0 0.2 0.5 1], [1 1 0 0])');
 * const { b } = await designfilt(fixedPointSpec(exact, 6));
 * b.every((tap) => Number.isInteger(tap * 64)); // => true
 */
export function fixedPointSpec(result: DesignResult, bits?: number): Spec {
  if (result.exact) return specInArithmetic(fixedPointSpec(exactOf(result), bits), arithmeticOf(result.spec));
  const obstacle = fixedPointObstacle(result);
  if (obstacle) throw inputError('not-for-fixed-point', obstacle, { field: 'fractionalBits' });
  const wordLength = bits === undefined ? { fewestBits: true } : { fractionalBits: bits };
  if (isIirDesign(result)) return { ...withoutCoefficientFormat(result.spec), ...wordLength };
  if (result.spec.response === 'lpfir') {
    const { fractionalBits, fewestBits, ...rest } = result.spec;
    return { ...rest, filterOrder: result.order, ...wordLength };
  }
  const taps = result.b ?? [];
  const response = zeroPhaseResponse(taps);
  const bands = bandsOf(result);
  const nyquist = (result.sampleRate ?? 2) / 2;
  const targets = bands.map((band) => {
    const { maxError, ...span } = spanOf(band, response);
    return {
      ...targetOf(span, result.order, nyquist),
      ...(maxError !== undefined && { maxError }),
    };
  });
  const constraints = targets.filter(({ maxError }) => maxError !== undefined);
  // Without a limit on a band there is no fewest number of bits, and the bound must not pass for one.
  const bound = bits !== undefined || constraints.length > 0 ? transitionBound(result, bands, nyquist) : [];
  const lists = {
    objectives: targets.filter(({ maxError }) => maxError === undefined),
    constraints: [...constraints, ...bound],
  };
  return {
    response: 'lpfir',
    filterOrder: result.order,
    ...(symmetryOf(taps) === 'odd' && { symmetry: 'odd' }),
    ...wordLength,
    ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)),
    ...(result.sampleRate !== null && { sampleRate: result.sampleRate }),
  };
}

/** `fixedPointSpec` for the taps that need the fewest adders. It takes an FIR design with a limit on every band. */
export function fewestAddersSpec(result: DesignResult, bits?: number): Spec {
  const refusal = (message: string, fixes: OptionFix[] = []): TapwrightError =>
    inputError('not-for-fixed-point', message, { field: 'fewestAdders', fixes });
  const spec = fixedPointSpec(result, bits);
  const instead = (label: string): OptionFix[] => [
    { label, options: { fixedPoint: bits ?? true, fewestAdders: false } },
  ];
  if (spec.response !== 'lpfir')
    throw refusal(
      'The search for the fewest adders takes only FIR designs. An IIR filter with fewer bits also needs fewer adders.',
      bits !== undefined || result.report.meetsSpec ? instead('Search for its coefficients alone') : [],
    );
  if (Array.isArray(spec.objectives) && spec.objectives.length > 0)
    throw refusal(
      'The search for the fewest adders spends the margin within the limits, and this design has a band without a limit. Specify it by its passband ripple and stopband attenuation, or give each objective a MaxError.',
      bits === undefined ? [] : instead('Search for the most accurate taps'),
    );
  return { ...spec, fewestAdders: true };
}
