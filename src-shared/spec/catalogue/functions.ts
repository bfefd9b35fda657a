import { constant, piecewiseLinear, type Band } from '../../analysis/band.ts';
import { magnitudeResponse } from '../../analysis/response.ts';
import type { Filter } from '../../filter/filter.ts';
import type { BandReport } from '../../filter/result.ts';
import { toDecibels } from '../../numeric/decibels.ts';
import { nextPowerOfTwo } from '../../numeric/fft.ts';
import { LIMITS } from '../limits.ts';
import { refuse } from '../refuse.ts';
import type { ResolvedSpec } from '../resolved.ts';
import { amplitudesArgument } from './arbitrary-fir.ts';
import {
  choiceArgument,
  edgeArgument,
  FIR_ORDER,
  frequenciesArgument,
  GRID_ARGUMENTS,
  GRID_OPTIONS,
  method,
  SCALE_PASSBAND,
  weightArgument,
  windowArgument,
} from './arguments.ts';
import {
  checkWindowLength,
  remove,
  requireParity,
  requireRising,
  requireSameLength,
  requireWholeRange,
  setTo,
} from './checks.ts';
import type { MethodEntry, ResponseEntry } from './entry.ts';
import { gainRow, settleBand } from './shape-bands.ts';

const N = 'filterOrder';
const FAMILY = 'MATLAB functions';

/** Whether the first band passes, for each of `fir1`'s types. */
const PASSES_DC: Record<string, boolean> = {
  low: true,
  high: false,
  bandpass: false,
  pass: false,
  stop: true,
  'DC-0': false,
  'DC-1': true,
};

/** The gain of each band that `fir1`'s cutoffs divide the range into. */
export function fir1Gains(spec: ResolvedSpec): number[] {
  const count = spec.vector('cutoffFrequency').length;
  const passesDc = spec.has('filterType') ? PASSES_DC[spec.choice('filterType')] : count === 1;
  return Array.from({ length: count + 1 }, (_, index) => Number(passesDc === (index % 2 === 0)));
}

/** The order that `fir1`, `fir2`, `firpm` and `firls` use: one more when it is odd and Nyquist has gain. */
export function usableOrder(spec: ResolvedSpec): number {
  const order = spec.number(N);
  if (order % 2 === 0) return order;
  if (spec.response.name === 'fir1') return order + (fir1Gains(spec).at(-1) ?? 0);
  const symmetric = !spec.has('filterType') || spec.choice('filterType') === 'bandpass';
  const gainAtNyquist = spec.vector('frequencies').at(-1) === 1 && spec.vector('amplitudes').at(-1) !== 0;
  return order + Number(symmetric && gainAtNyquist);
}

function limitEdges(spec: ResolvedSpec, name: string): void {
  if (spec.vector(name).length <= LIMITS.edges) return;
  refuse(
    'too-large',
    name,
    `${spec.response.name} takes at most ${LIMITS.edges} band edges. Use arbmagfir for a curve.`,
  );
}

function fir1Bands(spec: ResolvedSpec, filter?: Filter): Band[] {
  const edges = [0, ...spec.vector('cutoffFrequency'), 1];
  const gains = fir1Gains(spec);
  return gains.flatMap((gain, index) => {
    const band: Band = {
      name: `${gain ? 'Passband' : 'Stopband'}${gains.length > 2 ? ` (band ${index + 1})` : ''}`,
      kind: gain ? 'pass' : 'stop',
      low: edges[index],
      high: edges[index + 1],
      quantity: 'magnitude',
      desired: constant(gain),
      weight: constant(1),
      figure: gain ? 'ripple' : 'attenuation',
    };
    const open = (['low', 'high'] as const).filter((side) => band[side] > 0 && band[side] < 1);
    return filter ? (settleBand(band, open, filter) ?? []) : band;
  });
}

function cutoffRows(spec: ResolvedSpec, filter: Filter): BandReport[] {
  const gain = magnitudeResponse(filter);
  const given = [spec.given.cutoffFrequency as number | number[]].flat();
  return spec.vector('cutoffFrequency').map((cutoff, index) => {
    const name = given.length > 1 ? `Cutoff ${index + 1}` : 'Cutoff';
    return gainRow(name, given[index], toDecibels(gain(cutoff)), toDecibels(0.5), Infinity);
  });
}

const FIR1: ResponseEntry = {
  name: 'fir1',
  title: 'fir1: window method',
  summary: 'An ideal response with any number of bands, times a window.',
  family: FAMILY,
  positional: [N, 'cutoffFrequency'],
  arguments: {
    [N]: FIR_ORDER,
    cutoffFrequency: { ...edgeArgument('Cutoffs (6 dB)', 'Where the bands meet, rising.'), type: 'vector' },
    filterType: {
      ...choiceArgument(
        'Type',
        "'DC-1' starts with a passband and 'DC-0' with a stopband. By default 'low' for one cutoff, else 'DC-0'.",
        Object.keys(PASSES_DC),
      ),
      default: undefined,
    },
    window: windowArgument('hamming'),
    scalePassband: SCALE_PASSBAND,
    dialect: choiceArgument('Dialect', "Octave's and R's taps come from fir2, and differ by about 0.001.", [
      'matlab',
      'octave',
    ]),
  },
  sets: [
    {
      arguments: [N, 'cutoffFrequency'],
      methods: [method('window', 'fir1', 'filterType', 'window', 'scalePassband', 'dialect')],
    },
  ],
  start: { [N]: 40, cutoffFrequency: 0.3 },
  check(spec) {
    limitEdges(spec, 'cutoffFrequency');
    requireRising(spec, 'cutoffFrequency');
    checkWindowLength(spec, usableOrder(spec));
    const type = spec.has('filterType') ? spec.choice('filterType') : '';
    if (spec.vector('cutoffFrequency').length === 1 && ['bandpass', 'pass', 'stop'].includes(type)) {
      const message = `A '${type}' filter needs two values of CutoffFrequency. With one, use 'low' or 'high'.`;
      refuse('length-mismatch', 'cutoffFrequency', message, remove('filterType'));
    }
  },
  bands: fir1Bands,
  otherChecks: cutoffRows,
};

export function octaveGrid(order: number): number {
  return order + 1 < 1024 ? 512 : nextPowerOfTwo(order + 1);
}

/** `fir2`'s grid has 512 steps, or the next power of two that is above the order. */
export function fir2Grid(spec: ResolvedSpec): number {
  const given = spec.optionalNumber('gridSize');
  if (spec.choice('dialect') === 'octave') return nextPowerOfTwo(given ?? octaveGrid(usableOrder(spec)));
  return given ?? Math.max(512, nextPowerOfTwo(usableOrder(spec) + 1));
}

export function fir2Ramp(spec: ResolvedSpec): number {
  const grid = fir2Grid(spec);
  return (
    spec.optionalNumber('rampSize') ??
    (spec.choice('dialect') === 'octave' ? Math.floor(grid / 25) : grid / 20)
  );
}

function targetBand(name: string, frequencies: number[], amplitudes: number[], weight = 1): Band {
  return {
    name,
    kind: amplitudes.every((value) => value === 0) ? 'stop' : 'target',
    low: frequencies[0],
    high: frequencies[frequencies.length - 1],
    quantity: 'amplitude',
    desired: piecewiseLinear(frequencies, amplitudes),
    weight: constant(weight),
    figure: 'deviation',
    knots: frequencies,
  };
}

/** No filter follows a jump, so the ramp and the width of a window's main lobe are left out around each. */
function fir2Bands(spec: ResolvedSpec): Band[] {
  const frequencies = spec.vector('frequencies');
  const whole = targetBand('Response', frequencies, spec.vector('amplitudes'));
  const jumps = frequencies.filter((frequency, index) => frequency === frequencies[index + 1]);
  if (jumps.length === 0) return [whole];
  const margin = fir2Ramp(spec) / (2 * fir2Grid(spec)) + 4 / (usableOrder(spec) + 1);
  const edges = [-margin, ...jumps, 1 + margin];
  const bands = edges
    .slice(1)
    .map((high, index) => ({ ...whole, low: edges[index] + margin, high: Math.min(1, high - margin) }));
  return bands
    .filter(({ low, high }) => low < high)
    .map((band, index) => ({ ...band, name: `Band ${index + 1}` }));
}

const FIR2: ResponseEntry = {
  name: 'fir2',
  title: 'fir2: frequency sampling',
  summary: 'Any gain curve, jumps included, sampled and windowed.',
  family: FAMILY,
  positional: [N, 'frequencies', 'amplitudes'],
  arguments: {
    [N]: FIR_ORDER,
    frequencies: frequenciesArgument('Frequencies', 'Rising from 0 to Nyquist. One given twice is a jump.'),
    amplitudes: amplitudesArgument('Amplitudes'),
    gridSize: {
      label: 'Grid size',
      help: 'grid_n: the steps at which the curve is sampled. By default 512, or the next power of two above the order.',
      group: 'option',
      type: 'integer',
      min: 1,
      max: 2 ** 20,
    },
    rampSize: {
      label: 'Ramp size',
      help: 'ramp_n: the grid steps over which a jump is spread. By default a twentieth of the grid.',
      group: 'option',
      type: 'number',
      min: 0,
      max: 2 ** 20,
    },
    window: windowArgument('hamming'),
    dialect: choiceArgument(
      'Dialect',
      'Octave rounds the grid up to a power of two, and its ramp is a 25th of it.',
      ['standard', 'octave'],
    ),
  },
  sets: [
    {
      arguments: [N, 'frequencies', 'amplitudes'],
      methods: [method('freqsamp', 'fir2', 'gridSize', 'rampSize', 'window', 'dialect')],
    },
  ],
  start: { [N]: 100, frequencies: [0, 0.3, 0.3, 0.6, 0.6, 1], amplitudes: [0, 0, 1, 0.5, 0, 0] },
  check(spec) {
    requireRising(spec, 'frequencies', true);
    requireWholeRange(spec, 'frequencies');
    requireSameLength(spec, 'amplitudes', 'frequencies');
    checkWindowLength(spec, usableOrder(spec));
    if (2 * fir2Grid(spec) < usableOrder(spec) + 1) {
      refuse(
        'out-of-range',
        'gridSize',
        'GridSize (grid_n) must be at least half the number of taps.',
        remove('gridSize'),
      );
    }
  },
  bands: fir2Bands,
};

function pairedBands(spec: ResolvedSpec): Band[] {
  const [frequencies, amplitudes, weights] = ['frequencies', 'amplitudes', 'weights'].map((name) =>
    spec.vector(name),
  );
  return Array.from({ length: frequencies.length / 2 }, (_, index) => {
    const pair = (values: number[]): number[] => values.slice(2 * index, 2 * index + 2);
    const weight = weights[index] ?? weights[0];
    // A Hilbert transformer is -j at positive frequencies, as in MATLAB.
    const signed = pair(amplitudes).map((value) =>
      spec.choice('filterType') === 'hilbert' ? -value : value,
    );
    const band = targetBand(`Band ${index + 1}`, pair(frequencies), signed, weight);
    if (spec.choice('filterType') !== 'differentiator' || band.kind === 'stop') return band;
    // As in MATLAB, the error is divided by the frequency in cycles a sample.
    return { ...band, weight: (frequency) => (2 * weight) / frequency };
  });
}

function checkPairs(spec: ResolvedSpec): void {
  limitEdges(spec, 'frequencies');
  requireRising(spec, 'frequencies', true);
  requireSameLength(spec, 'amplitudes', 'frequencies');
  const [frequencies, amplitudes, weights] = ['frequencies', 'amplitudes', 'weights'].map((name) =>
    spec.vector(name),
  );
  if (frequencies.length % 2 === 1) {
    refuse('length-mismatch', 'frequencies', 'Frequencies must come in pairs: the two edges of each band.');
  }
  if (weights.length !== 1 && weights.length !== frequencies.length / 2) {
    refuse(
      'length-mismatch',
      'weights',
      `Weights needs ${frequencies.length / 2} values, one for each band.`,
      remove('weights'),
    );
  }
  const jump = frequencies.findIndex(
    (f, index) => f === frequencies[index + 1] && amplitudes[index] !== amplitudes[index + 1],
  );
  if (jump >= 0 && (spec.method.name === 'equiripple' || jump % 2 === 0)) {
    const place = (spec.given.frequencies as number[])[jump];
    refuse(
      'bands-disagree',
      'frequencies',
      `Frequencies has two amplitudes at ${place}. Leave a transition between them.`,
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

function paired(name: string, title: string, summary: string, designMethod: MethodEntry): ResponseEntry {
  return {
    name,
    title: `${name}: ${title}`,
    summary,
    family: FAMILY,
    positional: [N, 'frequencies', 'amplitudes'],
    arguments: {
      [N]: FIR_ORDER,
      frequencies: frequenciesArgument('Band edges', 'Rising, two for each band.'),
      amplitudes: amplitudesArgument('Amplitudes'),
      weights: weightArgument('Band weights', 'vector'),
      filterType: choiceArgument('Type', 'The last two have antisymmetric taps.', [
        'bandpass',
        'hilbert',
        'differentiator',
      ]),
      ...GRID_ARGUMENTS,
    },
    sets: [{ arguments: [N, 'frequencies', 'amplitudes'], methods: [designMethod] }],
    start: { [N]: 40, frequencies: [0, 0.3, 0.4, 1], amplitudes: [1, 1, 0, 0] },
    check: checkPairs,
    bands: pairedBands,
  };
}

export const FUNCTIONS: ResponseEntry[] = [
  FIR1,
  FIR2,
  paired(
    'firpm',
    'equiripple',
    'The least largest error over any bands.',
    method('equiripple', 'equiripple', 'weights', 'filterType', GRID_OPTIONS),
  ),
  paired(
    'firls',
    'least squares',
    'The least squared error over any bands.',
    method('ls', 'leastSquares', 'weights', 'filterType'),
  ),
];
