import { gainCharacteristics } from '../analysis/crossings.ts';
import { centerOfSymmetry, groupDelay } from '../analysis/delay.ts';
import { evenGrid, gridsFor, withPoints } from '../analysis/grid.ts';
import { magnitudeResponse } from '../analysis/response.ts';
import { arithmeticOf, exactOf, specInArithmetic } from '../filter/design-arithmetic.ts';
import { inputError } from '../errors.ts';
import type { System } from '../filter/filter.ts';
import { basisOf } from '../verification/quantize.ts';
import { coefficientsOf, type DesignResult } from '../filter/result.ts';
import { changesRate, isCascade, stagesOf, systemOf, upsampled } from '../filter/stages.ts';
import { sectionsOf } from '../filter/zero-pole-gain.ts';
import { LIMITS } from '../spec/limits.ts';
import type { Spec } from '../specification.ts';

type Span = [low: number, high: number];

/**
 * The group delay of an allpass of order N integrates to N over 0 <= f <= 1, in fractions of Nyquist. Raising the
 * passband delay d(f) to its peak therefore takes at least N = integral of (max d - d(f)) df. Part of the allpass's
 * delay falls outside the passbands, so the suggested order is this empirical factor times that integral.
 */
const AREA_FACTOR = 2.5;
const MAX_SUGGESTED_ORDER = 30;
/** Points in each band of a tabulated delay. They follow the analysis grid, which is denser near the poles. */
const MAX_TABLE_POINTS = 96;

/** Why this filter's delay cannot be equalized, if it cannot. It is quick enough for a button's state. */
export function equalizerObstacle(result: DesignResult): string | undefined {
  const { bImag, sos, report, spec } = result;
  if (changesRate(stagesOf(result)))
    return 'This design changes the sample rate. Equalize one of its stages.';
  if (!sos && !result.a && result.b && centerOfSymmetry(result.b, bImag) !== undefined)
    return 'This filter has linear phase: its delay is flat already.';
  if (spec.cascadeSections)
    return 'This filter is equalized already. Raise its FilterOrder to flatten the delay further.';
  if (bImag) return 'A real allpass cannot equalize complex taps. Use arbmagnphasefir.';
  if (!report.stable)
    return 'An unstable filter has no delay to equalize. Move its poles inside the unit circle.';
  return !isCascade(result) && result.order > LIMITS.iirOrder
    ? `Delays are equalized up to order ${LIMITS.iirOrder}. Lower the order.`
    : undefined;
}

function intersect(first: Span[], second: Span[]): Span[] {
  return first
    .flatMap(([low, high]) =>
      second.map((other): Span => [Math.max(low, other[0]), Math.min(high, other[1])]),
    )
    .filter(([low, high]) => high > low);
}

/** For each stage of a cascade that has limits on its passbands: those bands. */
function stagePassbands({ report, sampleRate }: DesignResult): Span[][] {
  const nyquist = (sampleRate ?? 2) / 2;
  const byStage = new Map<number, Span[]>();
  for (const { kind, stage, low = 0, high = 0 } of report.bands)
    if (kind === 'pass' && stage !== undefined && high > low)
      byStage.set(stage, [...(byStage.get(stage) ?? []), [low / nyquist, high / nyquist]]);
  return [...byStage.values()];
}

/** The specification's passbands. Without any: where the gain is within 3 dB of its peak and every stage passes. */
function passbandsOf(result: DesignResult, filter: System): Span[] {
  const spec = basisOf(result.spec);
  const named =
    spec?.response
      .bands(spec, filter.kind === 'series' ? undefined : filter)
      .filter(({ kind, low, high }) => kind === 'pass' && high > low) ?? [];
  if (named.length > 0) return named.map(({ low, high }) => [low, high]);
  const { halfPower, reference } = gainCharacteristics(filter);
  const gain = magnitudeResponse(filter);
  const measured = [0, ...halfPower]
    .map((low, index): Span => [low, halfPower[index] ?? 1])
    .filter(([low, high]) => gain((low + high) / 2) > reference * Math.SQRT1_2);
  return stagePassbands(result).reduce(intersect, measured);
}

function suggestedOrder(filter: System, spans: Span[]): number {
  const delay = groupDelay(filter);
  const gridOf = gridsFor(filter);
  const steps = spans.flatMap(([low, high]) =>
    gridOf(low, high).map((frequency, index, grid) => ({
      delay: delay(frequency),
      width: frequency - (grid[index - 1] ?? low),
    })),
  );
  const peak = steps.reduce((max, step) => Math.max(max, step.delay), -Infinity);
  const deficit = steps.reduce((area, step) => area + (peak - step.delay) * step.width, 0);
  return Math.min(MAX_SUGGESTED_ORDER, 2 * Math.ceil((AREA_FACTOR * deficit) / 2) + 2 * spans.length);
}

/** One band of an `arbgrpdelayiir` specification, with frequencies as fractions of Nyquist. */
interface DelayTable {
  frequencies: number[];
  delays: number[];
}

/** The delay that completes the filter's own to a constant: max d - d(f). */
function complementaryDelay(filter: System, spans: Span[]): DelayTable[] {
  const delay = groupDelay(filter);
  const gridOf = gridsFor(filter);
  const grids = spans.map(([low, high]) => {
    const grid = withPoints(gridOf(low, high), evenGrid(low, high, MAX_TABLE_POINTS));
    const stride = Math.ceil(grid.length / MAX_TABLE_POINTS);
    return [...grid.slice(0, -stride).filter((_, index) => index % stride === 0), high];
  });
  const peak = Math.max(...grids.flat().map(delay));
  return grids.map((frequencies) => ({
    frequencies,
    delays: frequencies.map((frequency) => Number((peak - delay(frequency)).toPrecision(7))),
  }));
}

function allpassSpec(filterOrder: number, tables: DelayTable[], sampleRate: number | null): Spec {
  const nyquist = (sampleRate ?? 2) / 2;
  const bands = tables.flatMap(({ frequencies, delays }, index) => {
    const rounded = frequencies.map((edge) =>
      edge === 1 ? nyquist : Number((edge * nyquist).toPrecision(7)),
    );
    const isDistinct = (_: number, k: number): boolean => rounded[k] !== rounded[k - 1];
    return [
      [`bandFrequencies${index + 1}`, rounded.filter(isDistinct)],
      [`bandGroupDelayResponse${index + 1}`, delays.filter(isDistinct)],
    ];
  });
  return {
    response: 'arbgrpdelayiir',
    filterOrder,
    numBands: tables.length,
    ...(Object.fromEntries(bands) as Record<string, number[]>),
  };
}

/**
 * The specification of a filter followed by an allpass that flattens its group delay across the passbands.
 * A cascade keeps its stages and its mask, and gets the allpass as a further stage.
 *
 * @param result The design to equalize.
 * @param order The order of the allpass, an even number. By default it is estimated from the delay.
 * @example
 * const equalized = await designfilt(delayEqualizerSpec(ellip(4, 1, 40, 0.3), 4));
 * equalized.order; // => 8
 */
export function delayEqualizerSpec(result: DesignResult, order?: number): Spec {
  if (result.exact)
    return specInArithmetic(delayEqualizerSpec(exactOf(result), order), arithmeticOf(result.spec));
  const obstacle = equalizerObstacle(result);
  if (obstacle) throw inputError('cannot-equalise', obstacle);
  const filter = systemOf(result);
  const spans = passbandsOf(result, filter);
  if (spans.length === 0 || spans.length > LIMITS.bands)
    throw inputError(
      'cannot-equalise',
      `This filter has ${spans.length} passbands, and from 1 to ${LIMITS.bands} can be equalized.`,
    );
  const { spec, sampleRate } = result;
  const filterOrder = order ?? suggestedOrder(filter, spans);
  const rate = sampleRate === null ? {} : { sampleRate };
  if (!isCascade(result)) {
    const flat = spans.map((frequencies) => ({ frequencies, delays: [0, 0] }));
    return {
      ...allpassSpec(filterOrder, flat, sampleRate),
      ...rate,
      cascadeSections: sectionsOf(filter).flat(),
    };
  }
  const allpass = {
    name: 'Delay equalizer',
    ...allpassSpec(filterOrder, complementaryDelay(filter, spans), sampleRate),
  };
  if (Array.isArray(spec.stages)) return { ...spec, stages: [...spec.stages, allpass] };
  const given = stagesOf(result).map(({ filter: part, period }) =>
    coefficientsOf(upsampled(part, period)[0]),
  );
  return { response: 'cascade', ...rate, stages: [...given, allpass] };
}
