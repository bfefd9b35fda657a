/**
 * The bands of a parametric equalizer, as the Audio EQ Cookbook defines them. Each is the bilinear transform,
 * prewarped at the band's frequency, of a prototype with the gain A = 10^(gainDb / 40):
 *
 *   peak        (s² + s A/Q + 1) / (s² + s/(A Q) + 1)
 *   lowShelf    A (s² + s √A/Q + A) / (A s² + s √A/Q + 1),   and highShelf with 1/s for s
 *   the others  1, s², s/Q, s² + 1 or s² − s/Q + 1, over s² + s/Q + 1
 *
 * Frequencies are in the unit of `sampleRate`, which is 2 for fractions of Nyquist.
 */
import { gridsFor } from '../analysis/grid.ts';
import { largestPeak } from '../analysis/peaks.ts';
import { magnitudeResponse } from '../analysis/response.ts';
import type { Equalizer, EqualizerBand, EqualizerBandType } from '../filter/equalizer.ts';
import type { Filter, Section } from '../filter/filter.ts';
import { fromDecibels, toDecibels } from '../numeric/decibels.ts';

export type { Equalizer, EqualizerBand, EqualizerBandType };

/** Coefficients of s², s and 1. */
type Quadratic = [number, number, number];

interface BandTypeEntry {
  label: string;
  hasGain: boolean;
  /** A shelf, whose width may also be given as a slope. */
  hasSlope: boolean;
  /** The numerator and the denominator, for the gain A and d = 1/Q. */
  prototype(a: number, d: number): [Quadratic, Quadratic];
}

function withoutGain(label: string, numerator: (d: number) => Quadratic): BandTypeEntry {
  return { label, hasGain: false, hasSlope: false, prototype: (_, d) => [numerator(d), [1, d, 1]] };
}

function lowShelf(a: number, d: number): [Quadratic, Quadratic] {
  const middle = Math.sqrt(a) * d;
  return [
    [a, a * middle, a * a],
    [a, middle, 1],
  ];
}

export const BAND_TYPES: Record<EqualizerBandType, BandTypeEntry> = {
  peak: {
    label: 'Peak',
    hasGain: true,
    hasSlope: false,
    prototype: (a, d) => [
      [1, a * d, 1],
      [1, d / a, 1],
    ],
  },
  lowShelf: { label: 'Low shelf', hasGain: true, hasSlope: true, prototype: lowShelf },
  highShelf: {
    label: 'High shelf',
    hasGain: true,
    hasSlope: true,
    prototype: (a, d) => lowShelf(a, d).map((side) => side.toReversed()) as [Quadratic, Quadratic],
  },
  lowpass: withoutGain('Lowpass', () => [0, 0, 1]),
  highpass: withoutGain('Highpass', () => [1, 0, 0]),
  bandpass: withoutGain('Bandpass', (d) => [0, d, 0]),
  notch: withoutGain('Notch', () => [1, 0, 1]),
  allpass: withoutGain('Allpass', (d) => [1, -d, 1]),
};

/** The ranges that validation accepts. */
export const BAND_LIMITS = {
  count: 128,
  gainDb: { min: -120, max: 120 },
  q: { min: 0.001, max: 10_000 },
  bandwidth: { min: 0.0001, max: 20 },
  slope: { min: 0.001, max: 100 },
};

export const WIDTH_FIELDS = ['q', 'bandwidth', 'slope'] as const;
export type WidthField = (typeof WIDTH_FIELDS)[number];

export function isEnabled(band: EqualizerBand): boolean {
  return band.enabled !== false;
}

/** The factor k in 1/Q = 2 sinh(k · octaves). Its ω / sin ω undoes the warping of the bilinear transform. */
function bandwidthFactor({ frequency }: EqualizerBand, sampleRate: number): number {
  const omega = (2 * Math.PI * frequency) / sampleRate;
  return ((Math.LN2 / 2) * omega) / Math.sin(omega);
}

/** The factor A + 1/A in 1/Q² = (A + 1/A)(1/S − 1) + 2. */
function slopeFactor({ gainDb = 0 }: EqualizerBand): number {
  return 2 * Math.cosh((gainDb * Math.LN10) / 40);
}

/** The band's Q, however its width is given. NaN for a slope that is too steep for its gain. */
export function qOf(band: EqualizerBand, sampleRate: number): number {
  const { q = Math.SQRT1_2, bandwidth, slope } = band;
  if (bandwidth !== undefined) return 0.5 / Math.sinh(bandwidthFactor(band, sampleRate) * bandwidth);
  return slope === undefined ? q : 1 / Math.sqrt(slopeFactor(band) * (1 / slope - 1) + 2);
}

/** The band's width as a Q, a bandwidth in octaves or a slope. */
export function widthOf(band: EqualizerBand, field: WidthField, sampleRate: number): number {
  const q = qOf(band, sampleRate);
  if (field === 'bandwidth') return band.bandwidth ?? Math.asinh(0.5 / q) / bandwidthFactor(band, sampleRate);
  return field === 'slope' ? (band.slope ?? 1 / (1 + (1 / q ** 2 - 2) / slopeFactor(band))) : q;
}

/** The band's section, whether or not it is enabled. */
export function bandSection(band: EqualizerBand, sampleRate: number): Section {
  const gain = fromDecibels((band.gainDb ?? 0) / 2);
  const t = Math.tan((Math.PI * band.frequency) / sampleRate);
  // s = (1 − 1/z) / (t (1 + 1/z))
  const [b, a] = BAND_TYPES[band.type]
    .prototype(gain, 1 / qOf(band, sampleRate))
    .map(([c2, c1, c0]) => [c2 + c1 * t + c0 * t * t, 2 * (c0 * t * t - c2), c2 - c1 * t + c0 * t * t]);
  return [...b, ...a].map((value) => value / a[0]) as Section;
}

/** One section for each enabled band, in order, with the preamp in the first. */
export function equalizerSections({ preampDb, bands }: Equalizer, sampleRate: number): Section[] {
  const [first = [1, 0, 0, 1, 0, 0], ...rest] = bands
    .filter(isEnabled)
    .map((band) => bandSection(band, sampleRate));
  const gain = fromDecibels(preampDb);
  return [first.map((value, index) => (index < 3 ? gain * value : value)) as Section, ...rest];
}

/** The gain in dB of the enabled bands together, as a function of frequency. */
export function bandsGainDb(bands: EqualizerBand[], sampleRate: number): (frequency: number) => number {
  const gain = magnitudeResponse({ kind: 'sos', sos: equalizerSections({ preampDb: 0, bands }, sampleRate) });
  return (frequency) => toDecibels(gain((2 * frequency) / sampleRate));
}

/** The highest gain from DC to Nyquist, in dB. */
export function peakGainDb(filter: Filter): number {
  return toDecibels(largestPeak(magnitudeResponse(filter), gridsFor(filter)(0, 1)).value);
}

/** The preamp that holds the peak gain of the bands at 0 dB, rounded down to 0.01 dB. */
export function preampFor(bands: EqualizerBand[], sampleRate: number): number {
  const peak = peakGainDb({ kind: 'sos', sos: equalizerSections({ preampDb: 0, bands }, sampleRate) });
  // The allowance keeps a peak of 6 dB plus a rounding error from becoming 6.01 dB.
  return Math.floor(1e-6 - 100 * peak) / 100;
}
