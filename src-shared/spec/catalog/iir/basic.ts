import type { ClassicalMethod } from '../../../analog/prototypes.ts';
import { formatFrequency } from '../../../format.ts';
import { LIMITS } from '../../limits.ts';
import { refuse } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { displayName } from '../../../specification.ts';
import { attenuationArgument, edgeArgument, orderArgument, rippleArgument } from '../arguments.ts';
import { checkLimitsApart, requireParity, setTo } from '../checks.ts';
import { BESSEL, besselArguments, besselChecks, naturalFrequencySet, naturalNames } from './bessel.ts';
import { checkLeastNorm, leastNormSets, NORM_ARGUMENTS } from './least-norm.ts';
import { HALF_POWER_DB, shapeBands, shapeChecks } from '../shape-bands.ts';
import {
  edgeNames,
  frequencyNames,
  shapeArguments,
  shapeOf,
  SHAPES,
  shapeStart,
  type Shape,
} from '../shapes.ts';
import type {
  ArgumentTable,
  DesignerEntry,
  MethodEntry,
  ResponseDefinition,
  SetDefinition,
} from '../entry.ts';
import type { ListedName, NumberName } from '../declarations.ts';
import { method } from '../methods.ts';

const N = 'filterOrder';
const RIPPLE = 'passbandRipple';
const ATTENUATION = 'stopbandAttenuation';
const RIPPLES: NumberName[] = [RIPPLE, `${RIPPLE}1`, `${RIPPLE}2`];
const ATTENUATIONS: NumberName[] = [ATTENUATION, `${ATTENUATION}1`, `${ATTENUATION}2`];

const CLASSICAL_METHODS: ClassicalMethod[] = ['butter', 'cheby1', 'cheby2', 'ellip'];

const ARGUMENTS = {
  [N]: orderArgument('Order', 'The number of poles.', LIMITS.iirOrder),
  numeratorOrder: orderArgument('Numerator order', 'The number of zeros.', LIMITS.iirOrder),
  denominatorOrder: orderArgument('Denominator order', 'The number of poles.', LIMITS.iirOrder),
  passbandWidth: edgeArgument('Passband width', 'The distance between the two passband edges.'),
  stopbandWidth: edgeArgument('Stopband width', 'The distance between the two stopband edges.'),
  matchExactly: {
    label: 'Match exactly',
    help:
      'The order is rounded up; this band meets its limit exactly and the other exceeds its own. ' +
      "By default 'stopband' for butter and cheby2, 'passband' for cheby1, and 'both' for ellip, which alone has it.",
    group: 'option',
    type: 'choice',
    choices: ['passband', 'stopband', 'both'],
  },
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    basicIir: {
      arguments: typeof ARGUMENTS;
      designers: 'classical' | 'generalButterworth' | 'linkwitzRiley';
    };
  }
}

const CLASSICAL: DesignerEntry = { designer: 'classical', canRefuse: 'always', rippleBelowUnity: true };
const GENERAL_BUTTERWORTH: DesignerEntry = { ...CLASSICAL, designer: 'generalButterworth', maxOrder: 40 };
/** Most people who write CutoffFrequency mean a Butterworth filter's half-power point, so this must be named. */
const LINKWITZ_RILEY: MethodEntry = {
  ...method('linkwitzriley', { designer: 'linkwitzRiley', canRefuse: 'always', exactCutoff: true }),
  onlyByName: true,
};
const CROSSOVER_FREQUENCY = edgeArgument(
  'Cutoff (6 dB)',
  'Where the gain of a Linkwitz-Riley filter is one half. Its lowpass and highpass sum to a flat gain; at orders 2, 6, 10 and so on, invert one of them first.',
);

function iirArguments(shape: Shape): ArgumentTable {
  return {
    ...ARGUMENTS,
    [RIPPLE]: rippleArgument('Passband ripple'),
    [ATTENUATION]: attenuationArgument('Stopband attenuation'),
    ...shapeArguments(shape, ['halfPower']),
    ...(shape.bands.length === 2 && { cutoffFrequency: CROSSOVER_FREQUENCY }),
    ...NORM_ARGUMENTS,
    ...besselArguments(shape),
  };
}

function iirSets(shape: Shape): SetDefinition[] {
  const edges = edgeNames(shape);
  const [passbandEdges, stopbandEdges, halfPowerPoints] = (
    ['passband', 'stopband', 'halfPower'] as const
  ).map((kind) => frequencyNames(shape, kind));
  const limits = shape.bands.map(({ limit }) => limit);
  const fixedLimits: ListedName[] = shape.name === 'bandstop' ? [RIPPLE, ATTENUATION] : limits;
  const set = (name: ClassicalMethod, ...names: (ListedName | ListedName[])[]): SetDefinition => ({
    arguments: [N, ...names.flat()],
    methods: [method(name, CLASSICAL)],
  });
  const common = [
    {
      arguments: [...edges, ...limits],
      methods: CLASSICAL_METHODS.map((name) => method(name, CLASSICAL, 'matchExactly')),
    },
    {
      arguments: [N, ...halfPowerPoints],
      methods: [method('butter', CLASSICAL), BESSEL],
    } satisfies SetDefinition,
    set('cheby1', passbandEdges, RIPPLE),
    set('cheby2', stopbandEdges, ATTENUATION),
    set('ellip', passbandEdges, fixedLimits),
    set('cheby1', halfPowerPoints, RIPPLE),
    set('cheby2', halfPowerPoints, ATTENUATION),
    set('ellip', halfPowerPoints, fixedLimits),
    set('ellip', edges, RIPPLE),
  ];
  if (shape.bands.length === 3) {
    return [
      ...common,
      set('cheby1', halfPowerPoints, 'passbandWidth'),
      set('cheby2', halfPowerPoints, 'stopbandWidth'),
    ];
  }
  const unequalOrders: SetDefinition = {
    arguments: ['numeratorOrder', 'denominatorOrder', ...halfPowerPoints],
    methods: [method('butter', GENERAL_BUTTERWORTH)],
  };
  return [
    ...common,
    set('cheby1', passbandEdges, halfPowerPoints),
    set('cheby2', halfPowerPoints, stopbandEdges),
    unequalOrders,
  ];
}

function crossoverSets(shape: Shape): SetDefinition[] {
  return shape.bands.length === 2 ? [{ arguments: [N, 'cutoffFrequency'], methods: [LINKWITZ_RILEY] }] : [];
}

/** The half-power point must lie in the transition: below the passband's limit and above the stopband's. */
function checkHalfPowerLevel(spec: ResolvedSpec): void {
  for (const name of [...RIPPLES, ...ATTENUATIONS].filter((limit) => spec.has(limit))) {
    const isRipple = RIPPLES.includes(name);
    if (isRipple === spec.number(name) < -HALF_POWER_DB) continue;
    const message = `${displayName(name)} must be ${isRipple ? 'less' : 'more'} than 3.01 dB when a HalfPowerFrequency is given.`;
    refuse('out-of-range', name, message, setTo(name, isRipple ? 1 : 60));
  }
}

function checkWidth(spec: ResolvedSpec, shape: Shape): void {
  const name = (['passbandWidth', 'stopbandWidth'] as const).find((width) => spec.has(width));
  if (!name) return;
  const between = spec.number('halfPowerFrequency2') - spec.number('halfPowerFrequency1');
  const inner = name.startsWith(shape.bands[1].kind);
  if (inner ? spec.number(name) < between * (1 - 1e-12) : spec.number(name) > between * (1 + 1e-12)) return;
  const distance = formatFrequency(between * spec.nyquist, spec.sampleRate);
  const validWidth = inner ? 0.8 * between : Math.min(1.25 * between, (1 + between) / 2);
  refuse(
    'out-of-range',
    name,
    `${displayName(name)} must be ${inner ? 'less' : 'more'} than ${distance}, the distance between the half-power points.`,
    setTo(name, Number((validWidth * spec.nyquist).toPrecision(4))),
  );
}

function checkIir(spec: ResolvedSpec): void {
  const shape = shapeOf(spec);
  checkLeastNorm(spec);
  if (spec.method.name === LINKWITZ_RILEY.name)
    requireParity(spec, 'even', 'A Linkwitz-Riley filter is a Butterworth filter applied twice');
  if (!['classical', 'bessel'].includes(spec.method.designer)) return;
  checkLimitsApart(spec, RIPPLES, ATTENUATIONS);
  if (spec.has(frequencyNames(shape, 'halfPower')[0])) checkHalfPowerLevel(spec);
  if (shape.bands.length === 3) {
    requireParity(spec, 'even', `A ${shape.name} filter has two poles for each of its prototype's`);
    checkWidth(spec, shape);
  }
  if (spec.given.matchExactly === 'both' && spec.method.name !== 'ellip') {
    const message = `MatchExactly can be 'both' only for ellip. For ${spec.method.name}, use 'passband' or 'stopband'.`;
    refuse(
      'bad-choice',
      'matchExactly',
      message,
      setTo('designMethod', 'ellip'),
      setTo('matchExactly', 'passband'),
    );
  }
}

function basicIir(shape: Shape, summary: string): ResponseDefinition {
  const [passbandWidth, stopbandWidth] = shape.name === 'bandpass' ? [0.15, 0.25] : [0.25, 0.15];
  return {
    name: `${shape.name}iir`,
    title: `${shape.title} IIR`,
    summary,
    kind: 'iir',
    shape: shape.name,
    counterpart: `${shape.name}fir`,
    arguments: iirArguments(shape),
    sets: [...iirSets(shape), ...leastNormSets(shape), naturalFrequencySet(shape), ...crossoverSets(shape)],
    start: {
      [N]: 8,
      numeratorOrder: 8,
      denominatorOrder: 6,
      passbandWidth,
      stopbandWidth,
      ...shapeStart(shape),
    },
    increasing: [edgeNames(shape, 'halfPower'), naturalNames(shape)],
    check: checkIir,
    bands: shapeBands,
    otherChecks: (spec, filter) => [...shapeChecks(spec, filter), ...besselChecks(spec, filter)],
  };
}

export const BASIC_IIR: ResponseDefinition[] = [
  basicIir(SHAPES.lowpass, 'Keeps low frequencies, with few coefficients.'),
  basicIir(SHAPES.highpass, 'Keeps high frequencies, with few coefficients.'),
  basicIir(SHAPES.bandpass, 'Keeps one band, with few coefficients.'),
  basicIir(SHAPES.bandstop, 'Removes one band, with few coefficients.'),
];
