/** An analog transfer function made digital, and measured against its own curve. */
import { lp2lp } from '../../../analog/transformations.ts';
import { constant, type Band, type Curve } from '../../../analysis/band.ts';
import { gridsFor } from '../../../analysis/grid.ts';
import { magnitudeResponse } from '../../../analysis/response.ts';
import { pairConjugates, tf2zp } from '../../../filter/conversions.ts';
import type { Filter } from '../../../filter/filter.ts';
import type { BandReport } from '../../../filter/result.ts';
import type { ZeroPoleGain } from '../../../filter/zero-pole-gain.ts';
import { magnitude, type Complex } from '../../../numeric/complex.ts';
import { toDecibels } from '../../../numeric/decibels.ts';
import { bisect } from '../../../numeric/solve.ts';
import { displayName } from '../../../specification.ts';
import { refuse, type SpecFix } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { likelyRate } from '../../validation/values.ts';
import { edgeArgument } from '../arguments.ts';
import { setTo } from '../checks.ts';
import type { ListedName } from '../declarations.ts';
import type { ArgumentEntry, ArgumentTable, DesignerEntry, ResponseDefinition } from '../entry.ts';
import { figureRow, overRange } from '../figures.ts';
import { method } from '../methods.ts';
import { checkFitRange, FIT_ARGUMENTS, fitBands, fitMethod, gainOf, MAX_FITTED_ROOTS } from './analog-fit.ts';

const MAX_ORDER = 100;
/** The report gives the widest range in which the digital gain is this close to the analog gain. */
const MATCH_DB = 0.5;
const FIT = fitMethod('analog');

function part<Type extends 'vector' | 'complexVector' | 'number'>(
  type: Type,
  label: string,
  help: string,
): ArgumentEntry<Type> {
  return { label, help, group: 'magnitude', type };
}

const ARGUMENTS = {
  numerator: part('vector', 'Numerator', 'Coefficients in descending powers of s.'),
  denominator: part('vector', 'Denominator', 'Coefficients in descending powers of s.'),
  zeros: part('complexVector', 'Zeros', 'In radians per second. Give both of a conjugate pair.'),
  poles: part('complexVector', 'Poles', 'In radians per second. Give both of a conjugate pair.'),
  gain: {
    ...part('number', 'Gain', 'The factor k in k (s - z1)(s - z2)... / ((s - p1)(s - p2)...).'),
    default: 1,
  },
  referenceFrequency: edgeArgument(
    'Reference frequency',
    'For a normalized prototype: the frequency to which its 1 rad/s is moved. Without it, s is in radians per second.',
  ),
  prewarpFrequency: {
    ...edgeArgument('Prewarp frequency', 'The digital and the analog response agree exactly here.'),
    group: 'option',
  },
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    analog: { arguments: typeof ARGUMENTS; designers: 'analog' };
  }
}

function rootsOf(spec: ResolvedSpec, name: 'zeros' | 'poles'): Complex[] {
  const given = spec.has(name) ? spec.complexVector(name) : [];
  const message = `${displayName(name)} has a complex value without its conjugate. Give both of a pair.`;
  return pairConjugates(given) ?? refuse('unpaired-root', name, message);
}

/** The analog filter, with s in radians per second. Without a sample rate, the rate is 2 Hz. */
export function analogFilterOf(spec: ResolvedSpec): ZeroPoleGain {
  if (spec.has('poles'))
    return { zeros: rootsOf(spec, 'zeros'), poles: rootsOf(spec, 'poles'), gain: spec.number('gain') };
  const filter = tf2zp({ b: spec.vector('numerator'), a: spec.vector('denominator') });
  const reference = spec.optionalNumber('referenceFrequency');
  return reference ? lp2lp(filter, 2 * Math.PI * reference * spec.nyquist) : filter;
}

function analogGain(spec: ResolvedSpec): Curve {
  return gainOf({ filter: analogFilterOf(spec) }, spec.nyquist);
}

function isOnAxis(pole: Complex): boolean {
  return Math.abs(pole.re) <= 1e-12 * magnitude(pole);
}

const USE_BILINEAR: SpecFix = {
  description: 'Use the bilinear transform',
  changes: {
    designMethod: 'bilinear',
    tolerance: undefined,
    minFrequency: undefined,
    maxFrequency: undefined,
  },
};

function checkFit(spec: ResolvedSpec, filter: ZeroPoleGain): void {
  const count = Math.max(filter.zeros.length, filter.poles.length);
  if (count > MAX_FITTED_ROOTS) {
    const message = `DesignMethod 'fit' takes an analog filter up to order ${MAX_FITTED_ROOTS}, not ${count}. Split it into the stages of a cascade.`;
    refuse('too-large', 'designMethod', message, USE_BILINEAR);
  }
  if (filter.poles.some((pole) => pole.re > 0 || isOnAxis(pole))) {
    const message =
      "DesignMethod 'fit' needs a stable analog filter, but a pole is not in the left half plane. A corner at f Hz is a pole at -2*pi*f.";
    refuse('unstable-analog-filter', spec.has('poles') ? 'poles' : 'denominator', message, USE_BILINEAR);
  }
  checkFitRange(spec, { filter });
}

function checkAnalog(spec: ResolvedSpec): void {
  for (const name of (['numerator', 'denominator', 'zeros', 'poles', 'gain'] as const).filter((field) =>
    spec.has(field),
  )) {
    const values = [spec.value(name)].flat();
    if (values.length > MAX_ORDER + 1)
      refuse(
        'too-large',
        name,
        `${displayName(name)} has ${values.length} values; the order is at most ${MAX_ORDER}.`,
      );
    if (values.every((value) => value === 0))
      refuse('out-of-range', name, `${displayName(name)} must not be zero.`, setTo(name, 1));
  }
  const filter = analogFilterOf(spec);
  const { zeros, poles } = filter;
  if (spec.method.name === FIT.name) checkFit(spec, filter);
  else if (zeros.length > poles.length)
    refuse(
      'improper',
      spec.has('zeros') ? 'zeros' : 'numerator',
      `There are more zeros (${zeros.length}) than poles (${poles.length}), so the gain grows without bound. Add poles above the band of interest, or use DesignMethod 'fit'.`,
      setTo('designMethod', 'fit'),
    );
  const highest = Math.max(...[...zeros, ...poles].map(magnitude)) / (2 * Math.PI);
  if (spec.given.sampleRate === undefined && !spec.has('referenceFrequency') && highest > 1) {
    const rate = likelyRate(4 * highest);
    const message = 'The analog filter is in radians per second, so it needs the SampleRate of your signal.';
    refuse('missing-sample-rate', 'sampleRate', message, {
      description: `Add SampleRate ${rate}, or your own`,
      changes: { sampleRate: rate },
    });
  }
}

/** None for a pole on the frequency axis, such as an integrator's, where the gain is infinite. */
function analogBands(spec: ResolvedSpec): Band[] {
  const filter = analogFilterOf(spec);
  if (spec.method.name === FIT.name) return fitBands(spec, { filter });
  if (filter.poles.some(isOnAxis)) return [];
  const target = { desired: analogGain(spec), weight: constant(1) };
  return [
    {
      name: 'Analog gain',
      kind: 'target',
      low: 0,
      high: 1,
      quantity: 'magnitude',
      figure: 'deviation',
      ...target,
    },
  ];
}

function matchingRange(spec: ResolvedSpec, filter: Filter): BandReport[] {
  if (spec.method.name === FIT.name) return [];
  const [analog, digital] = [analogGain(spec), magnitudeResponse(filter)];
  const errorDb = (frequency: number): number => Math.abs(toDecibels(digital(frequency) / analog(frequency)));
  const matches = (frequency: number): boolean => errorDb(frequency) <= MATCH_DB;
  // Both gains may be zero or infinite at DC.
  const grid = gridsFor(filter)(0, 1).filter((frequency) => frequency > 0);
  let widest: [number, number] | undefined;
  let start = 0;
  grid.forEach((frequency, index) => {
    if (!matches(frequency)) start = index + 1;
    else if (!widest || frequency - grid[start] > grid[widest[1]] - grid[widest[0]]) widest = [start, index];
  });
  if (!widest) return [];
  const [first, last] = widest;
  const low = first === 0 ? 0 : bisect(matches, grid[first], grid[first - 1]);
  const high = bisect(matches, grid[last], grid[last + 1] ?? 1);
  const inside = [low || grid[0], ...grid.slice(first, last + 1), high];
  const worst = inside.reduce((largest, frequency) => Math.max(largest, errorDb(frequency)), 0);
  return [overRange(figureRow('Matching range', 'error', worst, 'dB'), spec, low, high)];
}

const DESIGNER: DesignerEntry = { designer: 'analog', canRefuse: 'always' };
const FORMS: ListedName[][] = [
  ['numerator', 'denominator', 'referenceFrequency'],
  ['numerator', 'denominator'],
  ['zeros', 'poles', 'gain'],
  ['poles', 'gain'],
];

export const ANALOG: ResponseDefinition = {
  name: 'analogiir',
  title: 'From an analog filter',
  summary: 'Makes a transfer function in s digital.',
  kind: 'iir',
  arguments: { ...ARGUMENTS, ...FIT_ARGUMENTS },
  sets: FORMS.map((names) => ({
    arguments: names,
    methods: [method('bilinear', DESIGNER, 'prewarpFrequency'), method('impinvar', DESIGNER), FIT],
  })),
  start: {
    numerator: [1],
    denominator: [1, 1.4142, 1],
    referenceFrequency: 0.1,
    zeros: [0],
    poles: [-1, -2],
  },
  check: checkAnalog,
  bands: analogBands,
  otherChecks: matchingRange,
};
