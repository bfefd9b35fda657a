import { constant, type Band } from '../../../analysis/band.ts';
import { magnitudeResponse } from '../../../analysis/response.ts';
import type { Filter } from '../../../filter/filter.ts';
import type { BandReport } from '../../../filter/result.ts';
import { toDecibels } from '../../../numeric/decibels.ts';
import { refuse, type SpecFix } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { choiceArgument, edgeArgument, FIR_ORDER, SCALE_PASSBAND, windowArgument } from '../arguments.ts';
import { checkWindowLength, remove, requireIncreasing } from '../checks.ts';
import { gainCheck, withMeasuredEdges } from '../shape-bands.ts';
import { fir1Gains, checkEdgeCount, N, PASSES_DC, usableOrder } from './common.ts';
import type { Spec } from '../../../specification.ts';
import type { ArgumentTable, ResponseDefinition } from '../entry.ts';
import { method } from '../methods.ts';

function fir1Bands(spec: ResolvedSpec, filter?: Filter): Band[] {
  const edges = [0, ...spec.vector('cutoffFrequency'), 1];
  const gains = fir1Gains(spec);
  return gains.map((gain, index) => {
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
    return filter ? withMeasuredEdges(band, open, filter) : band;
  });
}

function cutoffChecks(spec: ResolvedSpec, filter: Filter): BandReport[] {
  const gain = magnitudeResponse(filter);
  const given = [spec.given.cutoffFrequency as number | number[]].flat();
  return spec.vector('cutoffFrequency').map((cutoff, index) => {
    const name = given.length > 1 ? `Cutoff ${index + 1}` : 'Cutoff';
    return gainCheck(name, given[index], toDecibels(gain(cutoff)), toDecibels(0.5), Infinity);
  });
}

/** Removes the cutoffs at DC and Nyquist, and keeps the gain of the remaining bands. */
function fewerCutoffs(given: Spec, nyquist: number): SpecFix[] {
  const cutoffs = [given.cutoffFrequency as number | number[]].flat();
  const inner = cutoffs.filter((cutoff) => cutoff > 0 && cutoff < nyquist);
  if (inner.length === 0 || inner.length === cutoffs.length || cutoffs[0] < 0) return [];
  const firstPasses = PASSES_DC[String(given.filterType)] ?? false;
  const passesDc = cutoffs[0] === 0 ? !firstPasses : firstPasses;
  const [passing, stopping] = inner.length === 1 ? ['low', 'high'] : ['DC-1', 'DC-0'];
  const filterType = passesDc ? passing : stopping;
  return [
    {
      description: inner.length === 1 ? `Use a ${filterType}pass filter` : 'Remove the cutoff at the end',
      changes: { cutoffFrequency: inner.length === 1 ? inner[0] : inner, filterType },
    },
  ];
}

const ARGUMENTS = {
  [N]: FIR_ORDER,
  cutoffFrequency: {
    ...edgeArgument('Cutoffs (6 dB)', 'The frequencies at which the bands meet, in increasing order.'),
    type: 'vector',
  },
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
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    fir1: { arguments: typeof ARGUMENTS; designers: 'fir1' };
  }
}

export const FIR1: ResponseDefinition = {
  name: 'fir1',
  title: 'fir1: window method',
  summary: 'An ideal response with any number of bands, times a window.',
  kind: 'fir',
  positional: [N, 'cutoffFrequency'],
  arguments: ARGUMENTS,
  sets: [
    {
      arguments: [N, 'cutoffFrequency'],
      methods: [
        method(
          'window',
          { designer: 'fir1', canRefuse: 'always' },
          'filterType',
          'window',
          'scalePassband',
          'dialect',
        ),
      ],
    },
  ],
  start: { [N]: 40, cutoffFrequency: 0.3 },
  check(spec) {
    checkEdgeCount(spec, 'cutoffFrequency');
    requireIncreasing(spec, 'cutoffFrequency');
    checkWindowLength(spec, usableOrder(spec));
    const type = spec.has('filterType') ? spec.choice('filterType') : '';
    if (spec.vector('cutoffFrequency').length === 1 && ['bandpass', 'pass', 'stop'].includes(type)) {
      const message = `A '${type}' filter needs two values of CutoffFrequency. With one, use 'low' or 'high'.`;
      refuse('length-mismatch', 'cutoffFrequency', message, remove('filterType'));
    }
  },
  bandEndFixes: fewerCutoffs,
  needsEvenOrder: (spec) => fir1Gains(spec).at(-1) === 1,
  bands: fir1Bands,
  otherChecks: cutoffChecks,
};
