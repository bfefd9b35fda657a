/** Gaussian and raised-cosine filters. */
import { gridsFor } from '../../../analysis/grid.ts';
import { largestPeak } from '../../../analysis/peaks.ts';
import { magnitudeResponse } from '../../../analysis/response.ts';
import type { Filter } from '../../../filter/filter.ts';
import type { BandReport } from '../../../filter/result.ts';
import { gaussianLength, MAX_PULSE_LENGTH } from '../../../fir/pulses.ts';
import { toDecibels } from '../../../numeric/decibels.ts';
import { refuse } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { choiceArgument, orderArgument } from '../arguments.ts';
import { setTo } from '../checks.ts';
import type { ArgumentTable, ResponseDefinition } from '../entry.ts';
import { figureRow, overRange } from '../figures.ts';
import { method } from '../methods.ts';
import { smootherRows, WINDOW_LENGTH } from './smoothers.ts';

const SYMBOL_ARGUMENTS = {
  span: orderArgument('Span', 'The length of the filter in symbols.', 1000),
  samplesPerSymbol: orderArgument(
    'Samples per symbol',
    'The sample rate divided by the symbol rate.',
    10_000,
  ),
} satisfies ArgumentTable;

const POSITIVE = { group: 'magnitude', type: 'number', min: 1e-3 } as const;

const GAUSSIAN_ARGUMENTS = {
  ...SYMBOL_ARGUMENTS,
  windowLength: WINDOW_LENGTH,
  standardDeviation: {
    ...POSITIVE,
    label: 'Standard deviation',
    help: 'The width σ of the Gaussian.',
    unit: 'samples',
    max: 1e5,
  },
  truncation: {
    ...POSITIVE,
    label: 'Truncation',
    help: 'The taps reach this many standard deviations to each side.',
    max: 40,
    default: 4,
  },
  bandwidthTime: {
    ...POSITIVE,
    label: 'Bandwidth-time product',
    help: 'The half-power bandwidth times the symbol time, BT.',
    max: 1000,
  },
} satisfies ArgumentTable;

const RAISED_COSINE_ARGUMENTS = {
  ...SYMBOL_ARGUMENTS,
  rolloff: {
    label: 'Rolloff',
    help: 'The excess bandwidth, as a fraction of half the symbol rate.',
    group: 'magnitude',
    type: 'number',
    min: 0,
    max: 1,
  },
  shape: {
    ...choiceArgument(
      'Shape',
      "'sqrt' is the root raised cosine, for use at both ends of a link. 'normal' is the raised cosine.",
      ['sqrt', 'normal'],
    ),
    group: 'magnitude',
  },
  scaling: choiceArgument(
    'Scaling',
    'What is made 1: the energy of the taps, as in rcosdesign; the gain at DC; or the middle tap.',
    ['energy', 'dc', 'peak'],
  ),
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    pulses: {
      arguments: typeof GAUSSIAN_ARGUMENTS | typeof RAISED_COSINE_ARGUMENTS;
      designers: 'gaussian' | 'raisedCosine';
    };
  }
}

export function pulseLengthOf(spec: ResolvedSpec): number {
  if (spec.has('span')) return spec.number('span') * spec.number('samplesPerSymbol') + 1;
  return (
    spec.optionalNumber('windowLength') ??
    gaussianLength(spec.number('standardDeviation'), spec.number('truncation'))
  );
}

function checkLength(spec: ResolvedSpec): void {
  const length = pulseLengthOf(spec);
  if (length <= MAX_PULSE_LENGTH) return;
  const field = spec.has('span') ? 'span' : 'standardDeviation';
  const fitting = Math.floor((spec.number(field) * (MAX_PULSE_LENGTH - 2)) / length);
  refuse(
    'too-large',
    field,
    `The filter would have ${length} taps; the limit is ${MAX_PULSE_LENGTH}.`,
    setTo(field, fitting),
  );
}

function checkRaisedCosine(spec: ResolvedSpec): void {
  checkLength(spec);
  if (pulseLengthOf(spec) % 2 === 1) return;
  const message = 'Span times SamplesPerSymbol must be even, so that a tap lies at the middle of the pulse.';
  refuse('parity', 'span', message, setTo('span', spec.number('span') + 1));
}

/**
 * The peak distortion: the sum of the pulse's magnitudes at all other symbols, over its own. A root raised cosine
 * is measured after its matched filter, which makes the pulse its autocorrelation.
 */
function interferenceRow(taps: number[], step: number, isRoot: boolean): BandReport {
  const middle = (taps.length - 1) / 2;
  const pulse = (lag: number): number =>
    isRoot ? taps.slice(lag).reduce((sum, tap, n) => sum + tap * taps[n], 0) : (taps[middle + lag] ?? 0);
  let others = 0;
  for (let lag = step; lag < taps.length; lag += step) others += 2 * Math.abs(pulse(lag));
  const name = isRoot ? 'Intersymbol interference, matched' : 'Intersymbol interference';
  return figureRow(name, 'peak', (100 * others) / (pulse(0) || 1), '%');
}

function raisedCosineRows(spec: ResolvedSpec, filter: Filter): BandReport[] {
  if (filter.kind !== 'fir') return [];
  const step = spec.number('samplesPerSymbol');
  const rows = [interferenceRow(filter.b, step, spec.choice('shape') === 'sqrt')];
  const edge = (1 + spec.number('rolloff')) / step;
  if (edge >= 1) return rows;
  const gain = magnitudeResponse(filter);
  const level = toDecibels(largestPeak(gain, gridsFor(filter)(edge, 1)).value / gain(0));
  return [overRange(figureRow('Stopband', 'level below DC', -level, 'dB'), spec, edge, 1), ...rows];
}

const GAUSSIAN = [method('sampled', 'gaussian')];

export const PULSES: ResponseDefinition[] = [
  {
    name: 'gaussianfir',
    title: 'Gaussian',
    summary: 'Smooths, or shapes pulses, without overshoot.',
    kind: 'fir',
    arguments: GAUSSIAN_ARGUMENTS,
    sets: [
      { arguments: ['standardDeviation', 'truncation'], methods: GAUSSIAN },
      { arguments: ['standardDeviation', 'windowLength'], methods: GAUSSIAN },
      { arguments: ['bandwidthTime', 'span', 'samplesPerSymbol'], methods: GAUSSIAN },
    ],
    start: { standardDeviation: 3, windowLength: 25, bandwidthTime: 0.3, span: 4, samplesPerSymbol: 8 },
    check: checkLength,
    bands: () => [],
    otherChecks: smootherRows,
  },
  {
    name: 'raisedcosinefir',
    title: 'Raised cosine',
    summary: 'Shapes symbols with a raised cosine or its square root.',
    kind: 'fir',
    arguments: RAISED_COSINE_ARGUMENTS,
    sets: [
      {
        arguments: ['rolloff', 'span', 'samplesPerSymbol', 'shape'],
        methods: [method('sampled', 'raisedCosine', 'scaling')],
      },
    ],
    start: { rolloff: 0.25, span: 10, samplesPerSymbol: 4 },
    check: checkRaisedCosine,
    bands: () => [],
    otherChecks: raisedCosineRows,
  },
];
