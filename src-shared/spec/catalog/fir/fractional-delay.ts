import { constant, type Band, type Curve } from '../../../analysis/band.ts';
import { bandGrid, rippleStep } from '../../../analysis/grid.ts';
import { findExtrema, largestPeak } from '../../../analysis/peaks.ts';
import type { Filter } from '../../../filter/filter.ts';
import type { BandReport } from '../../../filter/result.ts';
import { divide, magnitude } from '../../../numeric/complex.ts';
import { centeredSpectrum } from '../../../numeric/oversampled.ts';
import { bisect } from '../../../numeric/solve.ts';
import { ORDER_LIMITS } from '../../limits.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { edgeArgument, FIR_ORDER } from '../arguments.ts';
import type { ArgumentTable, ResponseDefinition } from '../entry.ts';
import { method } from '../methods.ts';

/** The largest error of the gain, and of the delay in samples, within the bandwidth. */
const TOLERANCE = 0.01;

/** The delay of the whole filter: the fraction, after the last tap before the middle. */
export function totalDelay(order: number, fraction: number): number {
  return Math.floor(order / 2) + fraction;
}

function errorsOf(taps: number[], fraction: number): { gain: Curve; delay: Curve } {
  const wanted = totalDelay(taps.length - 1, fraction);
  const response = centeredSpectrum(taps);
  const moment = centeredSpectrum(taps.map((tap, n) => tap * (n - wanted)));
  return {
    gain: (frequency) => Math.abs(magnitude(response(frequency)) - 1),
    delay: (frequency) => Math.abs(divide(moment(frequency), response(frequency)).re),
  };
}

const gridFor = (taps: number[], low: number, high: number): number[] =>
  bandGrid(low, high, () => rippleStep(taps.length));

/** How far up from DC both gain and delay stay within the tolerance. The search may start at `from`. */
export function delayBandwidth(taps: number[], fraction: number, from = 0): number {
  const grid = gridFor(taps, from, 1);
  const edges = Object.values(errorsOf(taps, fraction)).map((error) => {
    const peaks = findExtrema((frequency) => Math.min(1, error(frequency)) || 0, grid);
    const failing = peaks.find(({ value }) => value > TOLERANCE);
    return failing ? bisect((frequency) => error(frequency) <= TOLERANCE, from, failing.frequency, 40) : 1;
  });
  return Math.min(...edges);
}

function edgeOf(spec: ResolvedSpec, filter?: Filter): number {
  const reached = (): number =>
    filter?.kind === 'fir' ? delayBandwidth(filter.b, spec.number('fractionalDelay')) : 1;
  return spec.optionalNumber('bandwidth') ?? reached();
}

function gainBand(spec: ResolvedSpec, filter?: Filter): Band {
  const unity = constant(1);
  const limits = spec.has('bandwidth') ? { limit: TOLERANCE, fields: { high: 'bandwidth' } } : {};
  const high = edgeOf(spec, filter);
  return {
    name: 'Gain',
    kind: 'target',
    low: 0,
    high,
    quantity: 'magnitude',
    desired: unity,
    weight: unity,
    figure: 'deviation',
    ...limits,
  };
}

/** The delay counts from the first tap here, where a `delay` band would ignore a constant. */
function delayCheck(spec: ResolvedSpec, filter: Filter): BandReport[] {
  if (filter.kind !== 'fir') return [];
  const high = edgeOf(spec, filter);
  const worst = largestPeak(
    errorsOf(filter.b, spec.number('fractionalDelay')).delay,
    gridFor(filter.b, 0, high),
  );
  const reached = Math.min(worst.value, Number.MAX_VALUE);
  const margin = TOLERANCE - reached;
  const verdict = spec.has('bandwidth')
    ? { wanted: TOLERANCE, margin, met: margin >= 0 }
    : { wanted: null, margin: null, met: null };
  const frequencies = { low: 0, high: high * spec.nyquist, worstFrequency: worst.frequency * spec.nyquist };
  return [
    { name: 'Delay', kind: 'target', figure: 'error', unit: 'samples', reached, ...frequencies, ...verdict },
  ];
}

const ARGUMENTS = {
  filterOrder: { ...FIR_ORDER, max: ORDER_LIMITS.fractionalDelay },
  bandwidth: {
    ...edgeArgument(
      'Bandwidth',
      'Up to here, the gain is within 0.01 of 1 and the delay within 0.01 samples.',
    ),
    max: 0.999,
  },
  fractionalDelay: {
    label: 'Fractional delay',
    help: 'Added to a whole delay of half the order, rounded down.',
    group: 'magnitude',
    type: 'number',
    unit: 'samples',
    min: 0,
    max: 1,
    default: 0.5,
  },
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    fractionalDelay: { arguments: typeof ARGUMENTS; designers: 'fractionalDelay' };
  }
}

export const FRACTIONAL_DELAY: ResponseDefinition = {
  name: 'fracdelayfir',
  title: 'Fractional delay FIR',
  summary: 'Delays by half its length and a fraction of a sample.',
  kind: 'fir',
  arguments: ARGUMENTS,
  sets: (['filterOrder', 'bandwidth'] as const).map((size) => ({
    arguments: [size, 'fractionalDelay'],
    methods: [method('kaiserwin', { designer: 'fractionalDelay', maxOrder: ORDER_LIMITS.fractionalDelay })],
  })),
  start: { filterOrder: 49, bandwidth: 0.9 },
  bands: (spec, filter) => [gainBand(spec, filter)],
  otherChecks: delayCheck,
};
