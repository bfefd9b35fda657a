/** What a filter that is fitted to an analog curve must meet. Several responses share these arguments and bands. */
import type { Band, Curve } from '../../../analysis/band.ts';
import { valueAt } from '../../../filter/conversions.ts';
import type { ZeroPoleGain } from '../../../filter/zero-pole-gain.ts';
import { formatFrequency } from '../../../format.ts';
import { complex, magnitude } from '../../../numeric/complex.ts';
import { fromDecibels } from '../../../numeric/decibels.ts';
import { refuse } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { edgeArgument } from '../arguments.ts';
import { remove } from '../checks.ts';
import type { DesignerName } from '../declarations.ts';
import type { ArgumentTable, MethodEntry } from '../entry.ts';
import { method } from '../methods.ts';

/** The most zeros or poles of the analog filter. The cost of the fit grows with the cube of their number. */
export const MAX_FITTED_ROOTS = 24;
/**
 * The default end of the range, as a fraction of Nyquist: just above 20 kHz at 44.1 kHz. A digital gain has no slope
 * at Nyquist, so the order rises quickly beyond this.
 */
export const FIT_RANGE_END = 0.91;
/** The error is relative to the analog gain, or to this level below its peak where it is lower, as at a notch. */
const FLOOR_DB = { inside: -100, outside: -60 };
const OUTSIDE_TOLERANCE_DB = 3;
const PEAK_SEARCH_POINTS = 64;

export const FIT_ARGUMENTS = {
  tolerance: {
    label: 'Tolerance',
    help: 'The largest difference from the analog gain within the frequency range.',
    group: 'option',
    type: 'number',
    unit: 'dB',
    min: 0.001,
    max: OUTSIDE_TOLERANCE_DB,
    default: 0.05,
  },
  minFrequency: {
    ...edgeArgument('Lowest frequency', 'The start of the range in which the tolerance holds.'),
    group: 'option',
    open: 'max',
  },
  maxFrequency: {
    ...edgeArgument(
      'Highest frequency',
      `The end of the range in which the tolerance holds. By default it is at most ${FIT_RANGE_END} of the Nyquist frequency.`,
    ),
    group: 'option',
  },
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    analogFit: { arguments: typeof FIT_ARGUMENTS };
  }
}

export function fitMethod(designer: DesignerName): MethodEntry {
  return method(
    'fit',
    { designer, canRefuse: 'always', followsCurve: true },
    'tolerance',
    'minFrequency',
    'maxFrequency',
  );
}

/** A gain to follow. Frequencies are in hertz. */
export interface AnalogCurve {
  /** In radians per second. The fit starts from these roots. */
  filter: ZeroPoleGain;
  /** The gain, where it is not exactly that of `filter`. */
  gain?: (hertz: number) => number;
  /** The default frequency range. */
  range?: [number, number];
  /** The digital gain is exact at this frequency. */
  reference?: number;
}

export function analogGainAt(filter: ZeroPoleGain, hertz: number): number {
  return magnitude(valueAt(filter, complex(0, 2 * Math.PI * hertz)));
}

/** The curve's gain as a function of fractions of Nyquist. */
export function gainOf({ filter, gain }: AnalogCurve, nyquist: number): Curve {
  return (frequency) => gain?.(frequency * nyquist) ?? analogGainAt(filter, frequency * nyquist);
}

/** The range in which the tolerance holds, in fractions of Nyquist. */
export function fitRange(spec: ResolvedSpec, { range = [0, Infinity] }: AnalogCurve): [number, number] {
  return [
    spec.optionalNumber('minFrequency') ?? range[0] / spec.nyquist,
    spec.optionalNumber('maxFrequency') ?? Math.min(range[1] / spec.nyquist, FIT_RANGE_END),
  ];
}

export function checkFitRange(spec: ResolvedSpec, curve: AnalogCurve): void {
  const [low, high] = fitRange(spec, curve);
  if (low < high) return;
  const [from, to] = [low, high].map((edge) => formatFrequency(edge * spec.nyquist, spec.sampleRate));
  const name = spec.has('minFrequency') ? 'minFrequency' : 'maxFrequency';
  const message = `The frequency range is empty: it starts at ${from} and ends at ${to}. Set MinFrequency below MaxFrequency.`;
  refuse('edges-out-of-order', name, message, remove(name));
}

/** The range with its tolerance, and a loose limit on each side of it, so that no frequency is left unchecked. */
export function fitBands(spec: ResolvedSpec, curve: AnalogCurve): Band[] {
  const desired = gainOf(curve, spec.nyquist);
  const [low, high] = fitRange(spec, curve);
  const knots = [...curve.filter.zeros, ...curve.filter.poles]
    .map((root) => magnitude(root) / (2 * Math.PI * spec.nyquist))
    .filter((frequency) => frequency > 0 && frequency < 1);
  const steps = Array.from(
    { length: PEAK_SEARCH_POINTS + 1 },
    (_, k) => low + ((high - low) * k) / PEAK_SEARCH_POINTS,
  );
  const peak = Math.max(...[...steps, ...knots.filter((knot) => knot > low && knot < high)].map(desired));
  const band = (name: string, from: number, to: number, floorDb: number, limit: number): Band => {
    const floor = peak * fromDecibels(floorDb);
    return {
      name,
      kind: 'target',
      low: from,
      high: to,
      quantity: 'magnitude',
      figure: 'decibels',
      desired,
      weight: (frequency) => 1 / Math.max(floor, desired(frequency)),
      limit,
      knots: knots.filter((knot) => knot > from && knot < to),
    };
  };
  const outside = (name: string, from: number, to: number): Band[] =>
    from < to
      ? [{ ...band(name, from, to, FLOOR_DB.outside, OUTSIDE_TOLERANCE_DB), constraintOnly: true }]
      : [];
  return [
    band('Analog curve', low, high, FLOOR_DB.inside, spec.number('tolerance')),
    ...outside('Below the range', 0, low),
    ...outside('Above the range', high, 1),
  ];
}
