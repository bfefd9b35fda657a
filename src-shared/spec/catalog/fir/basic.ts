import { formatFrequency } from '../../../format.ts';
import { refuse } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import {
  choiceArgument,
  EQUIRIPPLE_ARGUMENTS,
  EQUIRIPPLE_OPTIONS,
  FIR_ORDER,
  flagArgument,
  MIN_ORDER,
  SCALE_PASSBAND,
  windowArgument,
} from '../arguments.ts';
import {
  checkConstrained,
  checkLimitsApart,
  checkMinimumPhaseOrder,
  checkWindowLength,
  remove,
  requireGainAtNyquist,
  requireParity,
  setTo,
} from '../checks.ts';
import { checkInterpolation, INTERPOLATED, INTERPOLATED_ARGUMENTS } from './interpolated.ts';
import { shapeBands, shapeChecks } from '../shape-bands.ts';
import {
  edgeNames,
  frequencyNames,
  limitField,
  shapeArguments,
  shapeOf,
  SHAPES,
  shapeStart,
  type Shape,
} from '../shapes.ts';
import { kaiserEstimate } from '../../estimates.ts';
import type {
  ArgumentEntry,
  ArgumentTable,
  DesignerEntry,
  MethodEntry,
  ResponseDefinition,
  SetDefinition,
} from '../entry.ts';
import type { ListedName, NumberName } from '../declarations.ts';
import { EQUIRIPPLE, LEAST_SQUARES, method } from '../methods.ts';

const N = 'filterOrder';
const SLOPE_OPTIONS: ListedName[] = ['stopbandShape', 'stopbandDecay'];

const SLOPE_ARGUMENTS = {
  stopbandShape: choiceArgument('Stopband shape', 'How the attenuation increases from the stopband edge.', [
    'flat',
    'linear',
    '1/f',
  ]),
  stopbandDecay: {
    label: 'Stopband decay',
    help: "For 'linear', dB over the whole range from 0 to Nyquist. For '1/f', the power of 1/f: 6 dB per octave for each.",
    group: 'option',
    type: 'number',
    min: 0,
    max: 1000,
    default: 0,
  },
} satisfies ArgumentTable;

const SINC_ARGUMENTS = {
  sincFrequencyFactor: {
    label: 'Sinc frequency factor',
    help: 'C in the passband gain 1/sinc(C f)^P, with f a fraction of Nyquist. 0.5 compensates a zero-order hold.',
    group: 'option',
    type: 'number',
    min: 0,
    max: 100,
    open: 'min',
    default: 0.5,
  },
  sincPower: {
    label: 'Sinc power',
    help: 'P in the passband gain 1/sinc(C f)^P.',
    group: 'option',
    type: 'number',
    min: 0,
    max: 100,
    open: 'min',
    default: 1,
  },
} satisfies ArgumentTable;

const ZERO_PHASE = flagArgument(
  'Zero phase',
  'Keep the zero-phase response from going negative, so that it can be factored.',
);

declare module '../declarations.ts' {
  interface Declarations {
    basicFir: {
      arguments:
        | typeof SLOPE_ARGUMENTS
        | typeof SINC_ARGUMENTS
        | { passbandOffset: ArgumentEntry<'number' | 'vector'>; zeroPhase: typeof ZERO_PHASE };
      designers: 'window' | 'kaiser' | 'constrainedLeastSquares' | 'maximallyFlat';
    };
  }
}

const WINDOW: DesignerEntry = { designer: 'window', canRefuse: 'always', reportsFreeBands: true };
const KAISER: DesignerEntry = {
  designer: 'kaiser',
  canRefuse: 'always',
  estimateOrder: (bands) => kaiserEstimate(bands).order,
};
const CONSTRAINED_LEAST_SQUARES: DesignerEntry = { designer: 'constrainedLeastSquares', maxOrder: 2000 };
const MAXIMALLY_FLAT: DesignerEntry = { designer: 'maximallyFlat', maxOrder: 10_000, canRefuse: 'always' };

function constrainedArguments(shape: Shape): ArgumentTable {
  const help = 'Constrain this band to its limit, and minimize the error of the other bands.';
  return Object.fromEntries(
    shape.bands.map(({ name, constrained }) => [
      constrained,
      { ...flagArgument(`Constrain ${name.toLowerCase()}`, help), group: 'magnitude' },
    ]),
  );
}

function firArguments(shape: Shape): ArgumentTable {
  const twoBands = shape.bands.length === 2;
  return {
    [N]: FIR_ORDER,
    ...shapeArguments(shape, twoBands ? ['cutoff', 'halfPower'] : ['cutoff']),
    ...(twoBands ? { ...SLOPE_ARGUMENTS, ...INTERPOLATED_ARGUMENTS } : constrainedArguments(shape)),
    ...EQUIRIPPLE_ARGUMENTS,
    minOrder: MIN_ORDER,
    window: windowArgument('hamming'),
    scalePassband: SCALE_PASSBAND,
    passbandOffset: {
      label: 'Passband offset',
      help: shape.name === 'bandstop' ? 'The gain of each passband.' : 'The gain of the passband.',
      group: 'option',
      type: shape.name === 'bandstop' ? 'vector' : 'number',
      unit: 'dB',
      min: -100,
      max: 100,
      default: shape.name === 'bandstop' ? [0, 0] : 0,
    },
    zeroPhase: ZERO_PHASE,
  };
}

function firSets(shape: Shape): SetDefinition[] {
  const twoBands = shape.bands.length === 2;
  const edges = edgeNames(shape);
  const cutoffs = frequencyNames(shape, 'cutoff');
  const limits = shape.bands.map(({ limit }) => limit);
  const weights = shape.bands.map(({ weight }) => weight);
  const equiripple = (...options: ListedName[]): MethodEntry =>
    method('equiripple', EQUIRIPPLE, options, twoBands ? SLOPE_OPTIONS : [], EQUIRIPPLE_OPTIONS);
  const cls = method('cls', CONSTRAINED_LEAST_SQUARES, 'passbandOffset', 'zeroPhase');
  const kaiser = method('kaiserwin', KAISER, 'minOrder', 'scalePassband', 'transitionGain');

  const common: SetDefinition[] = [
    {
      arguments: [...edges, ...limits],
      methods: [equiripple('minOrder'), kaiser, ...(twoBands ? [INTERPOLATED] : [])],
    },
    { arguments: [N, ...cutoffs], methods: [method('window', WINDOW, 'window', 'scalePassband')] },
    {
      arguments: [N, ...edges],
      methods: [equiripple(...weights), method('ls', LEAST_SQUARES, weights, 'transitionGain')],
    },
    { arguments: [N, ...cutoffs, ...limits], methods: twoBands ? [equiripple(), cls] : [cls] },
    { arguments: [N, ...edges, ...limits], methods: [equiripple()] },
  ];
  if (!twoBands) {
    const flags = shape.bands.map(({ constrained }) => constrained);
    const start = { [flags[0]]: true };
    return [
      ...common,
      { arguments: [N, ...edges, ...flags], methods: [equiripple(...limits, ...weights)], start },
    ];
  }
  return [
    ...common,
    { arguments: [N, 'halfPowerFrequency'], methods: [method('maxflat', MAXIMALLY_FLAT)] },
    ...edges.map((edge): SetDefinition => ({ arguments: [N, edge, ...limits], methods: [equiripple()] })),
    ...limits.map((limit): SetDefinition => ({ arguments: [N, ...edges, limit], methods: [equiripple()] })),
  ];
}

function checkFir(spec: ResolvedSpec): void {
  const shape = shapeOf(spec);
  const limitsOf = (kind: string): NumberName[] =>
    shape.bands.flatMap((band) => (band.kind === kind ? (limitField(spec, band) ?? []) : []));
  checkConstrained(spec, shape.bands);
  checkLimitsApart(spec, limitsOf('pass'), limitsOf('stop'));
  checkMinimumPhaseOrder(spec);
  checkInterpolation(spec);
  if (shape.bands[shape.bands.length - 1].kind === 'pass') requireGainAtNyquist(spec);
  if (spec.method.designer === MAXIMALLY_FLAT.designer)
    requireParity(spec, 'even', 'A maximally flat FIR filter has a center tap');
  if (spec.has('window')) checkWindowLength(spec);
  if (
    spec.has('stopbandDecay') &&
    spec.number('stopbandDecay') > 0 &&
    spec.choice('stopbandShape') === 'flat'
  ) {
    const message = "StopbandDecay has no effect on a flat stopband. Set StopbandShape to 'linear' or '1/f'.";
    refuse(
      'unused-argument',
      'stopbandDecay',
      message,
      setTo('stopbandShape', 'linear'),
      remove('stopbandDecay'),
    );
  }
  if (shape.name === 'bandstop' && spec.has('passbandOffset') && spec.vector('passbandOffset').length > 2) {
    refuse('length-mismatch', 'passbandOffset', 'PassbandOffset takes two values, one for each passband.');
  }
}

function basicFir(shape: Shape, summary: string): ResponseDefinition {
  return {
    name: `${shape.name}fir`,
    title: `${shape.title} FIR`,
    summary,
    kind: 'fir',
    shape: shape.name,
    counterpart: `${shape.name}iir`,
    arguments: firArguments(shape),
    sets: firSets(shape),
    start: { [N]: 50, ...shapeStart(shape) },
    increasing: [edgeNames(shape, 'cutoff')],
    check: checkFir,
    bands: shapeBands,
    otherChecks: shapeChecks,
  };
}

/** The passband must end before the sinc's first zero, where its inverse is infinite. */
function checkSinc(spec: ResolvedSpec): void {
  checkFir(spec);
  const field =
    (['passbandFrequency', 'cutoffFrequency'] as const).find((name) => spec.has(name)) ?? 'stopbandFrequency';
  const lowpass = shapeOf(spec).name === 'lowpass';
  const width = lowpass ? spec.number(field) : 1 - spec.number(field);
  const zero = 1 / spec.number('sincFrequencyFactor');
  if (width < zero) return;
  const frequency = formatFrequency((lowpass ? zero : 1 - zero) * spec.nyquist, spec.sampleRate);
  const message = `With this SincFrequencyFactor the sinc is zero at ${frequency}, inside the passband. Lower the factor.`;
  refuse('sinc-zero', 'sincFrequencyFactor', message, remove('sincFrequencyFactor'));
}

function inverseSinc(name: string, shape: Shape): ResponseDefinition {
  const plain = basicFir(
    shape,
    `A ${shape.name} filter whose passband compensates the droop of a DAC or a CIC filter.`,
  );
  const sets = plain.sets.flatMap((set) => {
    const [first] = set.methods;
    const options = [...Object.keys(SINC_ARGUMENTS), ...first.options];
    return first.designer === EQUIRIPPLE.designer ? { ...set, methods: [{ ...first, options }] } : [];
  });
  return {
    ...plain,
    name,
    title: `Inverse sinc ${shape.name} FIR`,
    counterpart: undefined,
    arguments: { ...plain.arguments, ...SINC_ARGUMENTS },
    sets,
    check: checkSinc,
  };
}

export const BASIC_FIR: ResponseDefinition[] = [
  basicFir(SHAPES.lowpass, 'Keeps low frequencies, with linear phase.'),
  basicFir(SHAPES.highpass, 'Keeps high frequencies, with linear phase.'),
  basicFir(SHAPES.bandpass, 'Keeps one band, with linear phase.'),
  basicFir(SHAPES.bandstop, 'Removes one band, with linear phase.'),
];

export const INVERSE_SINC: ResponseDefinition[] = [
  inverseSinc('isinclpfir', SHAPES.lowpass),
  inverseSinc('isinchpfir', SHAPES.highpass),
];
