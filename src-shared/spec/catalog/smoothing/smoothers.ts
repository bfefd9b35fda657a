/** Savitzky–Golay filters, moving averages and exponential smoothing. */
import { gridsFor } from '../../../analysis/grid.ts';
import { magnitudeResponse } from '../../../analysis/response.ts';
import type { Filter } from '../../../filter/filter.ts';
import type { BandReport } from '../../../filter/result.ts';
import { MAX_PULSE_LENGTH } from '../../../fir/pulses.ts';
import { SAVITZKY_GOLAY_LIMITS } from '../../../fir/savitzky-golay.ts';
import { bisect } from '../../../numeric/solve.ts';
import { refuse } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { edgeArgument, orderArgument } from '../arguments.ts';
import { setTo } from '../checks.ts';
import type { ArgumentTable, ResponseDefinition } from '../entry.ts';
import { energyOf, figureRow, frequencyRow, lowpassRows, noiseRow } from '../figures.ts';
import { method } from '../methods.ts';

export const WINDOW_LENGTH = orderArgument(
  'Window length',
  'The number of samples, which is the number of taps.',
  MAX_PULSE_LENGTH,
);

/** A derivative counts as accurate while its gain is within this fraction of the ideal. */
const DERIVATIVE_TOLERANCE = 0.01;

const SAVITZKY_GOLAY_ARGUMENTS = {
  windowLength: { ...WINDOW_LENGTH, max: SAVITZKY_GOLAY_LIMITS.length },
  polynomialOrder: {
    ...orderArgument(
      'Polynomial order',
      'A higher order keeps narrower peaks, and more noise.',
      SAVITZKY_GOLAY_LIMITS.degree,
    ),
    min: 0,
  },
  derivativeOrder: {
    ...orderArgument(
      'Derivative',
      '0 smooths, 1 gives the slope, and 2 the second derivative.',
      SAVITZKY_GOLAY_LIMITS.degree,
    ),
    min: 0,
    default: 0,
  },
  sampleSpacing: {
    label: 'Sample spacing',
    help: 'With 1, a derivative is per sample. With 1/SampleRate, it is per second.',
    group: 'option',
    type: 'number',
    min: 1e-15,
    max: 1e15,
    default: 1,
  },
} satisfies ArgumentTable;

const EXPONENTIAL_ARGUMENTS = {
  smoothingFactor: {
    label: 'Smoothing factor',
    help: 'The weight α of the newest sample in y[n] = α x[n] + (1 - α) y[n - 1].',
    group: 'magnitude',
    type: 'number',
    min: 1e-9,
    max: 1,
  },
  timeConstant: {
    label: 'Time constant',
    help: 'The time in which the step response reaches 63 %.',
    group: 'magnitude',
    type: 'number',
    unit: 'samples',
    min: 0.05,
    max: 1e9,
  },
  halfPowerFrequency: { ...edgeArgument('Half-power point', 'Where the gain is 3.01 dB down.'), min: 1e-9 },
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    smoothing: {
      arguments: typeof SAVITZKY_GOLAY_ARGUMENTS | typeof EXPONENTIAL_ARGUMENTS;
      designers: 'savitzkyGolay' | 'movingAverage' | 'exponential';
    };
  }
}

function tapRows(filter: Filter): BandReport[] {
  if (filter.kind !== 'fir') return [];
  return [
    noiseRow(energyOf(filter.b)),
    figureRow('Group delay', 'constant', (filter.b.length - 1) / 2, 'samples'),
  ];
}

export function smootherRows(spec: ResolvedSpec, filter: Filter): BandReport[] {
  return [...lowpassRows(spec, filter), ...tapRows(filter)];
}

/** The ideal derivative of order d has the gain (ω / spacing)^d. */
function savitzkyGolayRows(spec: ResolvedSpec, filter: Filter): BandReport[] {
  const derivative = spec.number('derivativeOrder');
  if (derivative === 0) return smootherRows(spec, filter);
  const gain = magnitudeResponse(filter);
  const ideal = (frequency: number): number =>
    ((Math.PI * frequency) / spec.number('sampleSpacing')) ** derivative;
  const isAccurate = (frequency: number): boolean =>
    Math.abs(gain(frequency) / ideal(frequency) - 1) <= DERIVATIVE_TOLERANCE;
  // Near DC the gain of a high derivative is below round-off, so the search comes from above.
  const grid = gridsFor(filter)(0, 1);
  const last = grid.findLastIndex(
    (frequency, index) => isAccurate(frequency) && isAccurate(grid[index >> 1] || frequency),
  );
  const edge = bisect(isAccurate, grid[last] ?? 0, grid[last + 1] ?? 1);
  return [
    ...(edge > 0 ? [frequencyRow('Within 1 % of the derivative up to', spec, edge)] : []),
    ...tapRows(filter),
  ];
}

function checkSavitzkyGolay(spec: ResolvedSpec): void {
  const [length, degree] = [spec.number('windowLength'), spec.number('polynomialOrder')];
  const derivative = spec.number('derivativeOrder');
  if (degree >= length) {
    const message = `PolynomialOrder (${degree}) must be less than WindowLength (${length}).`;
    const swap = { description: 'Swap the two', changes: { windowLength: degree, polynomialOrder: length } };
    refuse(
      'out-of-range',
      'polynomialOrder',
      message,
      ...(degree > length ? [swap] : []),
      setTo('windowLength', 2 * degree + 1),
    );
  }
  if (derivative > degree) {
    const message = `DerivativeOrder (${derivative}) must not be above PolynomialOrder (${degree}), or the output would be zero.`;
    refuse(
      'out-of-range',
      'derivativeOrder',
      message,
      setTo('polynomialOrder', derivative),
      setTo('derivativeOrder', degree),
    );
  }
}

/** For h[n] = b pⁿ, Σ h² is b² / (1 − p²), and the delay at DC is p / (1 − p). */
function exponentialRows(spec: ResolvedSpec, filter: Filter): BandReport[] {
  if (filter.kind !== 'sos') return [];
  const [gain, pole] = [filter.sos[0][0], Math.abs(filter.sos[0][4])];
  if (pole >= 1) return [];
  return [
    ...lowpassRows(spec, filter),
    noiseRow(gain ** 2 / ((1 - pole) * (1 + pole))),
    figureRow('Step response', 'time constant', -1 / Math.log(pole), 'samples'),
    figureRow('Group delay', 'at DC', pole / (1 - pole), 'samples'),
  ];
}

export const SMOOTHERS: ResponseDefinition[] = [
  {
    name: 'movingaveragefir',
    title: 'Moving average',
    summary: 'Averages the last samples with equal weights.',
    kind: 'fir',
    arguments: { windowLength: WINDOW_LENGTH },
    sets: [{ arguments: ['windowLength'], methods: [method('mean', 'movingAverage')] }],
    start: { windowLength: 9 },
    bands: () => [],
    otherChecks: smootherRows,
  },
  {
    name: 'exponentialiir',
    title: 'Exponential smoothing',
    summary: 'Smooths with one pole, like an RC filter.',
    kind: 'iir',
    arguments: EXPONENTIAL_ARGUMENTS,
    sets: (['smoothingFactor', 'timeConstant', 'halfPowerFrequency'] as const).map((name) => ({
      arguments: [name],
      methods: [method('onepole', 'exponential')],
    })),
    start: { smoothingFactor: 0.1, timeConstant: 10, halfPowerFrequency: 0.05 },
    bands: () => [],
    otherChecks: exponentialRows,
  },
  {
    name: 'sgolayfir',
    title: 'Savitzky–Golay',
    summary: 'Smooths or differentiates, and keeps the shape of peaks.',
    kind: 'fir',
    arguments: SAVITZKY_GOLAY_ARGUMENTS,
    sets: [
      {
        arguments: ['windowLength', 'polynomialOrder', 'derivativeOrder'],
        methods: [method('ls', 'savitzkyGolay', 'sampleSpacing')],
      },
    ],
    start: { windowLength: 21, polynomialOrder: 3 },
    check: checkSavitzkyGolay,
    antisymmetry: (spec) => (spec.number('derivativeOrder') % 2 === 1 ? { sign: 1 } : undefined),
    bands: () => [],
    otherChecks: savitzkyGolayRows,
  },
];
