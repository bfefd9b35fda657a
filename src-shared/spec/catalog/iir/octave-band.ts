/**
 * Octave and third-octave bands in the base-ten system. With the octave ratio G = 10^0.3 and b bands per octave,
 * band x has the midband frequency 1000 G^(x/b) Hz, and its edges are a factor G^(1/2b) from that.
 */
import { buttap } from '../../../analog/lowpass.ts';
import { lp2bp } from '../../../analog/transformations.ts';
import { inUnits } from '../../../analysis/band.ts';
import { magnitudeResponse } from '../../../analysis/response.ts';
import type { Filter } from '../../../filter/filter.ts';
import type { BandReport } from '../../../filter/result.ts';
import { formatFrequency } from '../../../format.ts';
import { toDecibels } from '../../../numeric/decibels.ts';
import { refuse } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { likelyRate } from '../../validation/values.ts';
import { orderArgument } from '../arguments.ts';
import { requireParity, setTo } from '../checks.ts';
import type { ArgumentTable, ResponseDefinition } from '../entry.ts';
import { figureRow, overRange } from '../figures.ts';
import { method } from '../methods.ts';
import { gainCheck, HALF_POWER_DB } from '../shape-bands.ts';
import {
  checkFitRange,
  FIT_ARGUMENTS,
  FIT_RANGE_END,
  fitBands,
  fitMethod,
  fitRange,
  MAX_FITTED_ROOTS,
  type AnalogCurve,
} from './analog-fit.ts';

/** The nominal frequencies of one decade of third-octave bands. */
const NOMINAL = [1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8];
/** Nominal frequencies are within 1 % of the midband frequencies, and those of the base-two system within 2.5 %. */
const NAMING_TOLERANCE = 0.025;
const GAIN_TOLERANCE_DB = 0.01;

const ARGUMENTS = {
  centerFrequency: {
    label: 'Center frequency',
    help: 'The nominal frequency of the band in hertz, such as 31.5, 63 or 1000. The exact midband frequency is used.',
    group: 'frequency',
    type: 'number',
    unit: 'Hz',
    min: 0.001,
    max: 1e9,
  },
  bandwidth: {
    label: 'Bandwidth',
    help: 'The ratio of the band edges.',
    group: 'frequency',
    type: 'choice',
    choices: ['octave', 'thirdOctave'],
    choiceNames: {
      octave: ['Octave', '1 octave', '1/1', '1'],
      thirdOctave: ['Third octave', '1/3 octave', '1/3', 'third'],
    },
    default: 'octave',
  },
  filterOrder: {
    ...orderArgument('Order', 'The number of poles of the Butterworth bandpass filter.', MAX_FITTED_ROOTS),
    default: 6,
  },
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    octaveBand: { arguments: typeof ARGUMENTS; designers: 'octaveBand' };
  }
}

/** In hertz. */
export interface OctaveBand {
  lower: number;
  midband: number;
  upper: number;
}

/** The spacing of the bands, in tenths of a decade. */
function spacingOf(spec: ResolvedSpec): number {
  return spec.choice('bandwidth') === 'octave' ? 3 : 1;
}

/** x, which is nearly whole for a nominal frequency. */
function bandNumberOf(spec: ResolvedSpec): number {
  return (10 * Math.log10(spec.number('centerFrequency') / 1000)) / spacingOf(spec);
}

function nominalFrequency(spec: ResolvedSpec, bandNumber: number): number {
  const tenths = 30 + bandNumber * spacingOf(spec);
  const decade = Math.floor(tenths / 10);
  return Number(`${NOMINAL[tenths - 10 * decade]}e${decade}`);
}

export function octaveBandOf(spec: ResolvedSpec): OctaveBand {
  const at = (offset: number): number =>
    1000 * 10 ** (((Math.round(bandNumberOf(spec)) + offset) * spacingOf(spec)) / 10);
  return { lower: at(-0.5), midband: at(0), upper: at(0.5) };
}

/** The analog Butterworth bandpass filter. */
export function octaveBandCurve(spec: ResolvedSpec): AnalogCurve {
  const { lower, midband, upper } = octaveBandOf(spec);
  const prototype = buttap(spec.number('filterOrder') / 2);
  return {
    filter: lp2bp(prototype, 2 * Math.PI * midband, 2 * Math.PI * (upper - lower)),
    reference: midband,
  };
}

function checkCenter(spec: ResolvedSpec): void {
  const [given, position] = [spec.number('centerFrequency'), bandNumberOf(spec)];
  if (Math.abs(given / octaveBandOf(spec).midband - 1) <= NAMING_TOLERANCE) return;
  const nearest = Math.round(position);
  const neighbors = [nearest, nearest + Math.sign(position - nearest)].map((x) => nominalFrequency(spec, x));
  const isOctave = spacingOf(spec) === 3;
  refuse(
    'out-of-range',
    'centerFrequency',
    `No ${isOctave ? 'octave' : 'third-octave'} band is centered on ${given} Hz. The nearest are ${neighbors.join(' and ')} Hz.`,
    ...neighbors.map((frequency) => setTo('centerFrequency', frequency)),
    ...(isOctave ? [setTo('bandwidth', 'thirdOctave')] : []),
  );
}

function checkOctaveBand(spec: ResolvedSpec): void {
  requireParity(spec, 'even', "A bandpass filter has two poles for each of its prototype's");
  checkCenter(spec);
  const { midband, upper } = octaveBandOf(spec);
  const canFit = midband < FIT_RANGE_END * spec.nyquist;
  if (spec.method.followsCurve ? !canFit : upper >= spec.nyquist) {
    const [edge, nyquist] = [upper, spec.nyquist].map((hertz) => formatFrequency(hertz, spec.sampleRate));
    refuse(
      'out-of-range',
      'centerFrequency',
      `This band ends at ${edge}, beyond the Nyquist frequency of ${nyquist}. ` +
        (canFit
          ? "DesignMethod 'fit' follows the part of it that the signal can hold."
          : 'Choose a lower band.'),
      ...(canFit ? [setTo('designMethod', 'fit')] : []),
      setTo('sampleRate', likelyRate(upper)),
      setTo(
        'centerFrequency',
        nominalFrequency(spec, Math.floor((10 * Math.log10(spec.nyquist / 1000)) / spacingOf(spec) - 0.5)),
      ),
    );
  }
  if (spec.method.followsCurve) checkFitRange(spec, octaveBandCurve(spec));
}

/** The gain at the edges, and at the middle of this band and of each adjacent one. */
function bandChecks(spec: ResolvedSpec, filter: Filter): BandReport[] {
  const { lower, midband, upper } = octaveBandOf(spec);
  const response = magnitudeResponse(filter);
  const [low, high] = spec.method.followsCurve ? fitRange(spec, octaveBandCurve(spec)) : [0, 1];
  const tolerance = spec.method.followsCurve ? spec.number('tolerance') : GAIN_TOLERANCE_DB;
  const row = (name: string, hertz: number, wanted?: number): BandReport[] => {
    const frequency = hertz / spec.nyquist;
    if (frequency >= 1) return [];
    const level = toDecibels(response(frequency));
    return wanted === undefined || frequency < low || frequency > high
      ? [overRange(figureRow(name, 'level', level, 'dB'), spec, frequency, frequency)]
      : [gainCheck(name, inUnits(frequency, spec.nyquist), level, wanted, tolerance)];
  };
  return [
    ...row('Band below', (midband * lower) / upper),
    ...row('Lower edge', lower, HALF_POWER_DB),
    // The bilinear transform moves the peak away from it.
    ...row('Midband', midband),
    ...row('Upper edge', upper, HALF_POWER_DB),
    ...row('Band above', (midband * upper) / lower),
  ];
}

export const OCTAVE_BAND: ResponseDefinition = {
  name: 'octaveband',
  title: 'Octave band',
  summary: 'Keeps one octave or third-octave band.',
  kind: 'iir',
  arguments: { ...ARGUMENTS, ...FIT_ARGUMENTS },
  sets: [
    {
      arguments: ['filterOrder', 'centerFrequency', 'bandwidth'],
      methods: [method('butter', { designer: 'octaveBand', canRefuse: 'always' }), fitMethod('octaveBand')],
    },
  ],
  start: { centerFrequency: 500 },
  usualSampleRate: 48000,
  startAt: (sampleRate) => ({
    centerFrequency: [500, 125, 16].find((center) => 8 * center <= sampleRate) ?? 1,
  }),
  check: checkOctaveBand,
  bands: (spec) => (spec.method.followsCurve ? fitBands(spec, octaveBandCurve(spec)) : []),
  otherChecks: bandChecks,
  plotRange(spec) {
    const { lower, midband, upper } = octaveBandOf(spec);
    const span = (upper / lower) ** 4;
    return [midband / span / spec.nyquist, Math.min(1, (midband * span) / spec.nyquist)];
  },
};
