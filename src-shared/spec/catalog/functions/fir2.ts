import type { Band } from '../../../analysis/band.ts';
import { nextPowerOfTwo } from '../../../numeric/fft.ts';
import { refuse } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { amplitudesArgument } from '../arbitrary/fir.ts';
import { choiceArgument, FIR_ORDER, frequenciesArgument, windowArgument } from '../arguments.ts';
import {
  checkWindowLength,
  remove,
  requireIncreasing,
  requireSameLength,
  requireWholeRange,
} from '../checks.ts';
import { innerHalf } from '../shape-bands.ts';
import { hasGainAtNyquist, N, targetBand, usableOrder } from './common.ts';
import type { ArgumentTable, ResponseDefinition } from '../entry.ts';
import { method } from '../methods.ts';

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

/**
 * No filter follows a jump, so the ramp and the width of a window's main lobe are left out around each. A band that
 * this would remove keeps its inner half.
 */
function fir2Bands(spec: ResolvedSpec): Band[] {
  const frequencies = spec.vector('frequencies');
  const whole = targetBand('Response', frequencies, spec.vector('amplitudes'));
  const jumps = frequencies.filter((frequency, index) => frequency === frequencies[index + 1]);
  if (jumps.length === 0) return [whole];
  const margin = fir2Ramp(spec) / (2 * fir2Grid(spec)) + 4 / (usableOrder(spec) + 1);
  const edges = [...new Set([0, ...jumps, 1])];
  const inset = (edge: number): number => (jumps.includes(edge) ? margin : 0);
  return edges.slice(1).map((high, index) => {
    const given = { low: edges[index], high };
    const trimmed = { low: given.low + inset(given.low), high: high - inset(high) };
    const open = (['low', 'high'] as const).filter((side) => jumps.includes(given[side]));
    return {
      ...whole,
      ...(trimmed.low < trimmed.high ? trimmed : innerHalf(given, open)),
      name: `Band ${index + 1}`,
    };
  });
}

const ARGUMENTS = {
  [N]: FIR_ORDER,
  frequencies: frequenciesArgument('Frequencies', 'Increasing from 0 to Nyquist. One given twice is a jump.'),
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
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    fir2: { arguments: typeof ARGUMENTS; designers: 'fir2' };
  }
}

export const FIR2: ResponseDefinition = {
  name: 'fir2',
  title: 'fir2: frequency sampling',
  summary: 'Any gain curve, jumps included, sampled and windowed.',
  kind: 'fir',
  positional: [N, 'frequencies', 'amplitudes'],
  arguments: ARGUMENTS,
  sets: [
    {
      arguments: [N, 'frequencies', 'amplitudes'],
      methods: [method('freqsamp', 'fir2', 'gridSize', 'rampSize', 'window', 'dialect')],
    },
  ],
  start: { [N]: 100, frequencies: [0, 0.3, 0.3, 0.6, 0.6, 1], amplitudes: [0, 0, 1, 0.5, 0, 0] },
  check(spec) {
    requireIncreasing(spec, 'frequencies', true);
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
  needsEvenOrder: hasGainAtNyquist,
  bands: fir2Bands,
};
