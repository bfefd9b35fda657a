/** The specifications that several libraries' functions stand for. */
import type { ClassicalMethod } from '../../../analog/prototypes.ts';
import { greatestCommonDivisor } from '../../../numeric/roots.ts';
import { sinc } from '../../../numeric/sinc.ts';
import { windowValues, type WindowSpec } from '../../../numeric/windows.ts';
import type { Spec } from '../../../specification.ts';
import { DESIGN_CALLS } from '../../call/design-calls.ts';
import type { Content } from '../evaluator/designs.ts';
import { checkedLength, realsOf, ValueError } from '../values/value.ts';
import type { Call } from './call.ts';

export type Specified = Extract<Content, { spec: Spec }>;

export function normalized(spec: Spec, ...notes: string[]): Specified {
  return { spec, isNormalized: true, ...(notes.length > 0 && { notes }) };
}

/** `build` gets a function that converts frequencies. Rates of 1, 2 and 2π stand for normalized frequencies. */
export function atRate(rate: number, build: (convert: (frequency: number) => number) => Spec): Specified {
  if ([1, 2, 2 * Math.PI].includes(rate)) return normalized(build((frequency) => (2 * frequency) / rate));
  return normalized({ ...build((frequency) => frequency), sampleRate: rate });
}

export function classicalSpec(
  method: ClassicalMethod,
  order: number,
  limits: number[],
  edges: number[],
  type: string,
): Spec {
  return DESIGN_CALLS[method]({ positional: [order, ...limits, edges, type], named: [] });
}

/** The type as `fir1` names it. */
export function windowedType(cutoffCount: number, passesDc: boolean): string {
  return [
    ['high', 'low'],
    ['bandpass', 'stop'],
    ['DC-0', 'DC-1'],
  ][Math.min(Math.max(cutoffCount, 1), 3) - 1][Number(passesDc)];
}

/** The ideal lowpass filter times a window, not scaled. The cutoff is a fraction of the Nyquist frequency. */
export function windowedSinc(length: number, cutoff: number, window: WindowSpec): number[] {
  return windowValues(window, checkedLength(length)).map((weight, k) => {
    const time = cutoff * (k - (length - 1) / 2);
    const isZeroCrossing = time !== 0 && Math.abs(time - Math.round(time)) < 1e-12;
    return isZeroCrossing ? 0 : weight * cutoff * sinc(time);
  });
}

export function designedTaps(call: Call, spec: Spec): number[] {
  return realsOf(call.run.designs.requireHost().partOf(normalized(spec), 'b'));
}

export function windowedSpec(
  filterOrder: number,
  cutoffs: number[],
  passesDc: boolean,
  window: unknown,
  scalePassband = true,
): Spec {
  const cutoffFrequency = cutoffs.length === 1 ? cutoffs[0] : cutoffs;
  return {
    response: 'fir1',
    filterOrder,
    cutoffFrequency,
    filterType: windowedType(cutoffs.length, passesDc),
    window,
    ...(!scalePassband && { scalePassband }),
  };
}

export function movingAverage(windowLength: number): Specified {
  return normalized({ response: 'movingaveragefir', windowLength });
}

export function savitzkyGolaySpec(
  windowLength: number,
  polynomialOrder: number,
  derivativeOrder = 0,
  sampleSpacing = 1,
): Specified {
  return normalized({
    response: 'sgolayfir',
    windowLength,
    polynomialOrder,
    derivativeOrder,
    ...(derivativeOrder > 0 && { sampleSpacing }),
  });
}

/** A filter between an upsampler and a downsampler. Its frequencies are fractions of its own Nyquist frequency. */
export function rateChange(
  stage: Record<string, unknown>,
  up: number,
  down: number,
  ...notes: string[]
): Specified {
  const own = stage.response && stage.response !== 'fir1' ? { sampleRate: 2, ...stage } : stage;
  return normalized(
    { response: 'cascade', stages: [{ ...own, ...(up > 1 && { up }), ...(down > 1 && { down }) }] },
    ...notes,
  );
}

export function inLowestTerms(up: number, down: number): [number, number] {
  if (![up, down].every((factor) => Number.isInteger(factor) && factor > 0))
    throw new ValueError('the factors of a rate change are whole numbers above 0.');
  const divisor = greatestCommonDivisor(up, down);
  return [up / divisor, down / divisor];
}
