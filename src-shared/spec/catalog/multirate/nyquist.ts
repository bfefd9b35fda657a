/** Lowpass filters whose transition is centered on 1/L of the Nyquist frequency. A halfband filter has L = 2. */
import { constant, type Band } from '../../../analysis/band.ts';
import { formatFrequency } from '../../../format.ts';
import { fromDecibels } from '../../../numeric/decibels.ts';
import { ORDER_LIMITS } from '../../limits.ts';
import { orderTimesWidth } from '../../rate-conversion/limits.ts';
import { refuse } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { attenuationArgument, edgeArgument, FIR_ORDER, orderArgument } from '../arguments.ts';
import { requireParity, setTo } from '../checks.ts';
import type { DesignerName, ListedName } from '../declarations.ts';
import type { ArgumentTable, ResponseDefinition, SetDefinition } from '../entry.ts';
import { method } from '../methods.ts';

const MAX_ATTENUATION = 200;
const MAX_IIR_ORDER = 101;

const ARGUMENTS = {
  filterOrder: { ...FIR_ORDER, min: 2, max: ORDER_LIMITS.equiripple },
  transitionWidth: edgeArgument(
    'Transition width',
    'The distance from the passband edge to the stopband edge.',
  ),
  stopbandAttenuation: { ...attenuationArgument('Stopband attenuation'), max: MAX_ATTENUATION, default: 80 },
} satisfies ArgumentTable;

const BAND = {
  band: { ...orderArgument('Band', 'L: the cutoff is 1/L of the Nyquist frequency.', 1000), min: 2 },
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    nyquist: {
      arguments: typeof ARGUMENTS | typeof BAND;
      designers: 'halfbandFir' | 'halfbandIir' | 'nyquist';
    };
  }
}

const bandOf = (spec: ResolvedSpec): number => spec.optionalNumber('band') ?? 2;

/** The passband follows from the stopband, so only the stopband has a limit. */
function bands(spec: ResolvedSpec): Band[] {
  const [cutoff, half] = [1 / bandOf(spec), spec.number('transitionWidth') / 2];
  const limit = spec.optionalNumber('stopbandAttenuation');
  const common = { quantity: 'magnitude', weight: constant(fromDecibels(limit ?? 0)) } as const;
  return [
    {
      ...common,
      name: 'Passband',
      kind: 'pass',
      low: 0,
      high: cutoff - half,
      desired: constant(1),
      figure: 'ripple',
    },
    {
      ...common,
      name: 'Stopband',
      kind: 'stop',
      low: cutoff + half,
      high: 1,
      desired: constant(0),
      figure: 'attenuation',
      ...(limit !== undefined && { limit, fields: { limit: 'stopbandAttenuation' } }),
    },
  ];
}

function checkWidth(spec: ResolvedSpec, narrowest: number): void {
  const [width, widest] = [spec.number('transitionWidth'), 2 / bandOf(spec)];
  if (width >= narrowest && width < widest) return;
  const [low, high] = [narrowest, widest].map((edge) =>
    formatFrequency(Number((edge * spec.nyquist).toPrecision(3)), spec.sampleRate),
  );
  const usable = width < narrowest ? Math.min(10 * narrowest, (narrowest + widest) / 2) : widest / 2;
  refuse(
    width < narrowest ? 'too-large' : 'out-of-range',
    'transitionWidth',
    `TransitionWidth must be ${width < narrowest ? `at least ${low}` : `below ${high}`} for this filter.`,
    setTo('transitionWidth', Number((usable * spec.nyquist).toPrecision(3))),
  );
}

function checkFir(spec: ResolvedSpec): void {
  requireParity(spec, 'even', 'The filter needs a center tap');
  const deviation = fromDecibels(-(spec.optionalNumber('stopbandAttenuation') ?? 0));
  // The margin covers the error of the estimate, and the longer filters of a Kaiser window.
  checkWidth(
    spec,
    spec.has('filterOrder') ? 0 : (2.2 * orderTimesWidth(deviation, deviation)) / ORDER_LIMITS.equiripple,
  );
}

function sets(name: string, designer: DesignerName, ...first: ListedName[]): SetDefinition[] {
  const methods = [method(name, designer)];
  return [
    { arguments: [...first, 'transitionWidth', 'stopbandAttenuation'], methods },
    { arguments: [...first, 'filterOrder', 'transitionWidth'], methods },
  ];
}

export const NYQUIST_FILTERS: ResponseDefinition[] = [
  {
    name: 'halfbandfir',
    title: 'Halfband FIR',
    summary: 'A lowpass filter for halving or doubling the rate. Every second tap is zero.',
    kind: 'fir',
    arguments: ARGUMENTS,
    sets: sets('equiripple', 'halfbandFir'),
    start: { filterOrder: 46, transitionWidth: 0.1 },
    check: checkFir,
    bands,
  },
  {
    name: 'halfbandiir',
    title: 'Halfband IIR',
    summary:
      'An elliptic lowpass filter for halving or doubling the rate, which equals two allpass branches.',
    kind: 'iir',
    arguments: {
      ...ARGUMENTS,
      filterOrder: { ...orderArgument('Order', 'The number of poles, which is odd.', MAX_IIR_ORDER), min: 3 },
    },
    sets: sets('ellip', 'halfbandIir'),
    start: { filterOrder: 9, transitionWidth: 0.1 },
    check(spec) {
      requireParity(spec, 'odd', 'Two allpass branches and one delay make an odd order');
      checkWidth(spec, 1e-4);
    },
    bands,
  },
  {
    name: 'nyquistfir',
    title: 'Nyquist FIR',
    summary:
      'An Lth-band lowpass filter: every Lth tap from the center is zero, so interpolation keeps the samples.',
    kind: 'fir',
    arguments: { ...BAND, ...ARGUMENTS },
    sets: sets('kaiserwin', 'nyquist', 'band'),
    start: { band: 4, filterOrder: 62, transitionWidth: 0.1 },
    check: checkFir,
    bands,
  },
];
