import { piecewiseLinear, type Band } from '../../../analysis/band.ts';
import { angle, magnitude, type Complex } from '../../../numeric/complex.ts';
import { ORDER_LIMITS } from '../../limits.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { iirOrderArguments, requireSomeGain, tableBand } from './iir.ts';
import { FIR_ORDER, windowArgument } from '../arguments.ts';
import { checkWindowLength } from '../checks.ts';
import { IIR_ORDERS, iirOrdersOf } from '../iir/least-norm.ts';
import { checkTables, tableArguments, tablesOf, type BandTable } from './tables.ts';
import { COMPLEX_EQUIRIPPLE, COMPLEX_LEAST_SQUARES } from './two-sided.ts';
import { usesFrequencySampling } from './fir.ts';
import type { ArgumentEntry, ArgumentTable, ResponseDefinition } from '../entry.ts';
import type { ListedName } from '../declarations.ts';
import { method } from '../methods.ts';

const VALUES = 'frequencyResponse';
const ONE_BAND: ListedName[] = ['frequencies', VALUES];

function responseArgument(label: string): ArgumentEntry<'complexVector'> {
  const help = 'The complex gain at each frequency. Between them, gain and phase are interpolated linearly.';
  return { label, help, group: 'magnitude', type: 'complexVector' };
}

/** Each phase within 180 degrees of the one before. A gain of zero has no phase, and takes its neighbor's. */
export function unwrapPhases(values: Complex[]): number[] {
  let last = angle(values.find((value) => magnitude(value) > 0) ?? values[0]);
  return values.map((value) => {
    const step = magnitude(value) > 0 ? angle(value) - last : 0;
    return (last += step - 2 * Math.PI * Math.round(step / (2 * Math.PI)));
  });
}

function complexBand(spec: ResolvedSpec, table: BandTable, pointsOnly: boolean): Band {
  const values = spec.complexVector(table.field(VALUES));
  const gain = piecewiseLinear(table.frequencies, values.map(magnitude));
  const phase = piecewiseLinear(table.frequencies, unwrapPhases(values));
  return {
    ...tableBand(table, { quantity: 'complex', desired: (f) => gain(f) * Math.cos(phase(f)) }),
    kind: values.some((value) => magnitude(value) > 0) ? 'target' : 'stop',
    desiredImag: (f) => gain(f) * Math.sin(phase(f)),
    points: pointsOnly ? table.frequencies : undefined,
  };
}

/** Where the given points determine the filter, only they count. Otherwise the interpolated values count too. */
function complexBands(spec: ResolvedSpec, unknowns: number, widestGap: number): Band[] {
  const tables = tablesOf(spec);
  const count = tables.reduce((sum, { frequencies }) => sum + frequencies.length, 0);
  const isDense = tables.every(({ frequencies }) =>
    frequencies.every((frequency, index) => index === 0 || frequency - frequencies[index - 1] <= widestGap),
  );
  return tables.map((table) => complexBand(spec, table, isDense && count >= unknowns));
}

function checkResponse(spec: ResolvedSpec): void {
  checkTables(spec, VALUES);
  requireSomeGain(spec, VALUES);
  if (spec.has('window')) checkWindowLength(spec);
}

/** Values to start a form with: these gains, delayed by a number of samples. */
function delayed(frequencies: number[], gains: number[], delay: number): number[][] {
  return frequencies.map((frequency, index) =>
    [Math.cos, Math.sin].map(
      (part) => Number((gains[index] * part(-Math.PI * frequency * delay)).toFixed(4)) + 0,
    ),
  );
}

const TENTHS = Array.from({ length: 11 }, (_, index) => index / 10);
const SHELF = [1, 1, 1, 0.9, 0.7, 0.5, 0.3, 0.2, 0.2, 0.2, 0.2];

const FIR_ARGUMENTS = {
  filterOrder: FIR_ORDER,
  ...tableArguments(-1),
  [VALUES]: responseArgument('Response'),
  'bandFrequencyResponse#': responseArgument('Band # response'),
  window: windowArgument(),
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    arbitraryPhase: { arguments: typeof FIR_ARGUMENTS; designers: 'complexIir' };
  }
}

export const ARBITRARY_PHASE_FIR: ResponseDefinition = {
  name: 'arbmagnphasefir',
  title: 'Arbitrary magnitude and phase FIR',
  summary: 'Follows any complex response. Negative frequencies give complex taps.',
  kind: 'fir',
  counterpart: 'arbmagnphaseiir',
  editor: 'target',
  target: { kind: 'response', values: VALUES, takesWeights: (spec) => !usesFrequencySampling(spec) },
  arguments: FIR_ARGUMENTS,
  sets: [
    {
      arguments: ['filterOrder', ...ONE_BAND],
      methods: [
        method('freqsamp', 'complexSampling', 'window'),
        method('ls', COMPLEX_LEAST_SQUARES, 'weights'),
        method('equiripple', COMPLEX_EQUIRIPPLE, 'weights'),
      ],
    },
    {
      arguments: ['filterOrder', 'numBands', 'bandFrequencies#', 'bandFrequencyResponse#'],
      methods: [
        method('equiripple', COMPLEX_EQUIRIPPLE, 'bandWeights#'),
        method('ls', COMPLEX_LEAST_SQUARES, 'bandWeights#'),
      ],
    },
  ],
  start: {
    filterOrder: 24,
    frequencies: TENTHS,
    [VALUES]: delayed(TENTHS, SHELF, 8),
    numBands: 2,
    bandFrequencies1: TENTHS.slice(0, 4),
    bandFrequencyResponse1: delayed(TENTHS.slice(0, 4), [1, 1, 1, 1], 8),
    bandFrequencies2: [0.45, 1],
    bandFrequencyResponse2: [0, 0],
  },
  check: checkResponse,
  bands(spec) {
    const taps = spec.number('filterOrder') + 1;
    const real = tablesOf(spec)[0].frequencies[0] >= 0;
    return complexBands(spec, real ? 0.6 * taps : 1.2 * taps, 1.6 / taps);
  },
};

export const ARBITRARY_PHASE_IIR: ResponseDefinition = {
  name: 'arbmagnphaseiir',
  title: 'Arbitrary magnitude and phase IIR',
  summary: 'The stable filter nearest to a complex response, such as a measured one.',
  kind: 'iir',
  counterpart: 'arbmagnphasefir',
  editor: 'target',
  target: { kind: 'response', values: VALUES },
  arguments: {
    ...iirOrderArguments(ORDER_LIMITS.complexIir),
    frequencies: tableArguments(0).frequencies,
    weights: tableArguments(0).weights,
    [VALUES]: responseArgument('Response'),
  },
  sets: IIR_ORDERS.map((orders) => ({
    arguments: [...orders, ...ONE_BAND],
    methods: [method('ls', { designer: 'complexIir', maxOrder: ORDER_LIMITS.complexIir }, 'weights')],
  })),
  start: {
    filterOrder: 8,
    numeratorOrder: 8,
    denominatorOrder: 4,
    frequencies: TENTHS,
    [VALUES]: delayed(TENTHS, SHELF, 3),
  },
  check: checkResponse,
  bands(spec) {
    const { numerator, denominator } = iirOrdersOf(spec);
    return complexBands(spec, numerator + denominator + 1, Infinity);
  },
};
