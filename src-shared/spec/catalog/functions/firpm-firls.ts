import { constant, piecewiseLinear, type Band } from '../../../analysis/band.ts';
import { refuse } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { displayName } from '../../../specification.ts';
import { amplitudesArgument } from '../arbitrary/fir.ts';
import {
  choiceArgument,
  FIR_ORDER,
  frequenciesArgument,
  GRID_ARGUMENTS,
  GRID_OPTIONS,
  weightArgument,
} from '../arguments.ts';
import { remove, requireParity, requireIncreasing, setTo } from '../checks.ts';
import { TRANSITION_GAIN } from '../fir/transition-gain.ts';
import { checkEdgeCount, hasGainAtNyquist, N, targetBand } from './common.ts';
import type { Antisymmetry, ArgumentTable, MethodEntry, ResponseDefinition } from '../entry.ts';
import type { VectorName } from '../declarations.ts';
import { EQUIRIPPLE, LEAST_SQUARES, method } from '../methods.ts';

/** A value at each band edge. As in Octave, the argument may also have one for each band. */
function atEdges(spec: ResolvedSpec, name: VectorName): number[] {
  const [values, edges] = [spec.vector(name), spec.vector('frequencies')];
  return values.length === edges.length ? values : edges.map((_, index) => values[index >> 1] ?? values[0]);
}

function pairedBands(spec: ResolvedSpec): Band[] {
  const [frequencies, amplitudes, weights] = (['frequencies', 'amplitudes', 'weights'] as const).map((name) =>
    atEdges(spec, name),
  );
  return Array.from({ length: frequencies.length / 2 }, (_, index) => {
    const pair = (values: number[]): number[] => values.slice(2 * index, 2 * index + 2);
    const [first, last] = pair(weights);
    const weight = first === last ? constant(first) : piecewiseLinear(pair(frequencies), [first, last]);
    // A Hilbert transformer is -j at positive frequencies, as in MATLAB.
    const signed = pair(amplitudes).map((value) =>
      spec.choice('filterType') === 'hilbert' ? -value : value,
    );
    const band = { ...targetBand(`Band ${index + 1}`, pair(frequencies), signed), weight };
    if (spec.choice('filterType') !== 'differentiator' || band.kind === 'stop') return band;
    // As in MATLAB, the error is divided by the frequency in cycles per sample.
    return { ...band, weight: (frequency: number) => (2 * weight(frequency)) / frequency };
  });
}

function checkPairs(spec: ResolvedSpec): void {
  checkEdgeCount(spec, 'frequencies');
  requireIncreasing(spec, 'frequencies', true);
  const frequencies = spec.vector('frequencies');
  if (frequencies.length % 2 === 1) {
    refuse('length-mismatch', 'frequencies', 'Frequencies must come in pairs: the two edges of each band.');
  }
  for (const name of ['amplitudes', 'weights'] as const) {
    const [{ length }, edges, isWeights] = [spec.vector(name), frequencies.length, name === 'weights'];
    if (length === edges || length === edges / 2 || (isWeights && length === 1)) continue;
    const message =
      `${displayName(name)} has ${length} ${length === 1 ? 'value' : 'values'}. ` +
      `Give ${edges / 2}, one for each band, or ${edges}, one for each edge in Frequencies.`;
    refuse('length-mismatch', name, message, ...(isWeights ? [remove(name)] : []));
  }
  const amplitudes = atEdges(spec, 'amplitudes');
  const jump = frequencies.findIndex(
    (f, index) => f === frequencies[index + 1] && amplitudes[index] !== amplitudes[index + 1],
  );
  if (jump >= 0 && (spec.method.designer === EQUIRIPPLE.designer || jump % 2 === 0)) {
    const frequency = (spec.given.frequencies as number[])[jump];
    refuse(
      'bands-disagree',
      'frequencies',
      `Frequencies has two amplitudes at ${frequency}. Leave a transition between them.`,
    );
  }
  if (spec.choice('filterType') === 'bandpass') return;
  if (frequencies[0] === 0 && amplitudes[0] !== 0) {
    const message = 'Antisymmetric taps have no gain at 0. Start Frequencies above 0, or Amplitudes at 0.';
    refuse('forced-zero', 'frequencies', message, setTo('filterType', 'bandpass'));
  }
  if (frequencies.at(-1) === 1 && amplitudes.at(-1) !== 0) {
    requireParity(spec, 'odd', 'Antisymmetric taps of even order have no gain at the Nyquist frequency');
  }
}

/** The bands already have the sign of a Hilbert transformer. */
function antisymmetry(spec: ResolvedSpec): Antisymmetry | undefined {
  if (spec.choice('filterType') === 'bandpass') return undefined;
  return spec.choice('filterType') === 'hilbert' ? { sign: 1 } : { sign: 1, relativeErrorSlope: 0.5 };
}

const ARGUMENTS = {
  [N]: FIR_ORDER,
  frequencies: frequenciesArgument('Band edges', 'Increasing, two for each band.'),
  amplitudes: {
    ...amplitudesArgument('Amplitudes'),
    help: 'The linear gain at each edge, or one for each band.',
  },
  weights: {
    ...weightArgument('Band weights', 'vector'),
    help: 'How much the error counts: one weight for each band, or one for each edge.',
  },
  filterType: choiceArgument('Type', 'The last two have antisymmetric taps.', [
    'bandpass',
    'hilbert',
    'differentiator',
  ]),
  transitionGain: TRANSITION_GAIN,
  ...GRID_ARGUMENTS,
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    bandPairs: { arguments: typeof ARGUMENTS };
  }
}

function bandPairsEntry(
  name: string,
  title: string,
  summary: string,
  designMethod: MethodEntry,
): ResponseDefinition {
  return {
    name,
    title: `${name}: ${title}`,
    summary,
    kind: 'fir',
    positional: [N, 'frequencies', 'amplitudes'],
    arguments: ARGUMENTS,
    sets: [{ arguments: [N, 'frequencies', 'amplitudes'], methods: [designMethod] }],
    start: { [N]: 40, frequencies: [0, 0.3, 0.4, 1], amplitudes: [1, 1, 0, 0] },
    check: checkPairs,
    antisymmetry,
    needsEvenOrder: (spec) => !antisymmetry(spec) && hasGainAtNyquist(spec),
    bands: pairedBands,
  };
}

export const FIRPM_AND_FIRLS: ResponseDefinition[] = [
  bandPairsEntry(
    'firpm',
    'equiripple',
    'Minimizes the maximum error over any set of bands.',
    method('equiripple', EQUIRIPPLE, 'weights', 'filterType', 'transitionGain', GRID_OPTIONS),
  ),
  bandPairsEntry(
    'firls',
    'least squares',
    'Minimizes the squared error over any set of bands.',
    method('ls', LEAST_SQUARES, 'weights', 'filterType', 'transitionGain'),
  ),
];
