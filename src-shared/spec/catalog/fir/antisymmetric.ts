import { constant, type Band, type Curve } from '../../../analysis/band.ts';
import { rippleToDeviation } from '../../../numeric/decibels.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import type { Filter } from '../../../filter/filter.ts';
import { edgeArgument, FIR_ORDER, GRID_ARGUMENTS, GRID_OPTIONS, rippleArgument } from '../arguments.ts';
import { requireParity } from '../checks.ts';
import { markConstraints, shapeBand } from '../shape-bands.ts';
import { shapeArguments, SHAPES } from '../shapes.ts';
import type { ArgumentTable, MethodEntry, ResponseDefinition } from '../entry.ts';
import type { ListedName, NumberName } from '../declarations.ts';
import { EQUIRIPPLE, LEAST_SQUARES, method } from '../methods.ts';

const N = 'filterOrder';
const EDGES: NumberName[] = ['passbandFrequency', 'stopbandFrequency'];
const WEIGHTS: NumberName[] = ['passbandWeight', 'stopbandWeight'];

function equiripple(...options: ListedName[]): MethodEntry {
  return method('equiripple', EQUIRIPPLE, options, GRID_OPTIONS);
}

/** A passband whose error counts relative to the desired gain. */
function relativeBand(spec: ResolvedSpec, low: number, high: number, desired: Curve): Band {
  const limit = spec.optionalNumber('passbandRipple');
  const weight =
    limit === undefined ? (spec.optionalNumber('passbandWeight') ?? 1) : 1 / rippleToDeviation(limit);
  return {
    name: 'Passband',
    kind: 'pass',
    low,
    high,
    quantity: 'magnitude',
    desired,
    weight: (frequency) => weight / desired(frequency),
    figure: 'ripple',
    limit,
    fields: {
      high: spec.has('passbandFrequency') ? 'passbandFrequency' : undefined,
      limit: limit === undefined ? undefined : 'passbandRipple',
    },
  };
}

export const DIFFERENTIATOR: ResponseDefinition = {
  name: 'differentiatorfir',
  title: 'Differentiator FIR',
  summary:
    'Gives the derivative of a signal, per sample. Multiply by the sample rate for the derivative per second.',
  kind: 'fir',
  arguments: { [N]: FIR_ORDER, ...shapeArguments(SHAPES.lowpass, []), ...GRID_ARGUMENTS },
  sets: [
    { arguments: [N, ...EDGES], methods: [equiripple(...WEIGHTS), method('ls', LEAST_SQUARES, WEIGHTS)] },
    { arguments: [N], methods: [equiripple(), method('ls', LEAST_SQUARES)], start: { [N]: 31 } },
    { arguments: [...EDGES, 'passbandRipple', 'stopbandAttenuation'], methods: [equiripple()] },
    { arguments: ['passbandRipple'], methods: [equiripple()], start: { passbandRipple: 0.1 } },
    { arguments: [N, ...EDGES, 'passbandRipple'], methods: [equiripple()] },
    { arguments: [N, ...EDGES, 'stopbandAttenuation'], methods: [equiripple()] },
    { arguments: [N, ...EDGES, 'passbandRipple', 'stopbandAttenuation'], methods: [equiripple()] },
  ],
  start: { [N]: 50, passbandFrequency: 0.45, stopbandFrequency: 0.55 },
  increasing: [EDGES],
  antisymmetry: () => ({ sign: 1, relativeErrorSlope: Math.PI }),
  check(spec) {
    if (spec.has('passbandFrequency')) return;
    requireParity(
      spec,
      'odd',
      'A differentiator of even order has no gain at Nyquist, so it needs a stopband',
    );
  },
  bands(spec) {
    const passband = relativeBand(spec, 0, spec.optionalNumber('passbandFrequency') ?? 1, (f) => Math.PI * f);
    if (!spec.has('stopbandFrequency')) return [passband];
    return markConstraints([
      passband,
      shapeBand(spec, SHAPES.lowpass.bands[1], spec.number('stopbandFrequency'), 1),
    ]);
  },
};

/** An odd order keeps its gain up to Nyquist, so it has a transition only at DC. */
export function hilbertBands(spec: ResolvedSpec, order = 0): Band[] {
  const edge = spec.number('transitionWidth') / 2;
  return [relativeBand(spec, edge, order % 2 === 1 ? 1 : 1 - edge, constant(1))];
}

const HILBERT_ARGUMENTS = {
  [N]: FIR_ORDER,
  transitionWidth: edgeArgument(
    'Transition width',
    'The width of the transition around DC, and for an even order around Nyquist too.',
  ),
  passbandRipple: rippleArgument('Passband ripple'),
  firType: {
    label: 'FIR type',
    help: 'Type 3 has an even order and type 4 an odd one. Left out, the order decides, or the shorter is taken.',
    group: 'option',
    type: 'choice',
    choices: ['3', '4'],
  },
  ...GRID_ARGUMENTS,
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    hilbert: { arguments: typeof HILBERT_ARGUMENTS };
  }
}

export const HILBERT: ResponseDefinition = {
  name: 'hilbertfir',
  title: 'Hilbert transformer FIR',
  summary: 'Shifts the phase of every frequency by 90 degrees.',
  kind: 'fir',
  arguments: HILBERT_ARGUMENTS,
  sets: [
    {
      arguments: [N, 'transitionWidth'],
      methods: [equiripple('firType'), method('ls', LEAST_SQUARES, 'firType')],
    },
    {
      arguments: ['transitionWidth', 'passbandRipple'],
      methods: [equiripple('firType')],
      start: { passbandRipple: 0.1 },
    },
  ],
  start: { [N]: 30, transitionWidth: 0.1 },
  // The response is -j at positive frequencies, as in MATLAB.
  antisymmetry: () => ({ sign: -1 }),
  check(spec) {
    if (!spec.has('firType')) return;
    const type = spec.choice('firType');
    requireParity(spec, type === '3' ? 'even' : 'odd', `That is what FIRType ${type} means`);
  },
  bands: (spec, filter?: Filter) =>
    hilbertBands(spec, filter?.kind === 'fir' ? filter.b.length - 1 : spec.optionalNumber(N)),
};
