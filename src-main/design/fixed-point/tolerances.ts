/**
 * What the search may do to a response. A band with a limit has that limit. A verdict says nothing of the other
 * frequencies, or of an edge that the design chose, so there the response must stay near the exact design's.
 */
import type { Band } from '../../../src-shared/analysis/band.ts';
import { gapsBetween, toleranceOf, TRANSITION_TOLERANCE_DB } from '../../../src-shared/analysis/gaps.ts';
import { gridsFor } from '../../../src-shared/analysis/grid.ts';
import { largestPeak } from '../../../src-shared/analysis/peaks.ts';
import { frequencyResponse, magnitudeResponse } from '../../../src-shared/analysis/response.ts';
import type { SosFilter } from '../../../src-shared/filter/filter.ts';
import type { BandReport } from '../../../src-shared/filter/result.ts';
import { complex, magnitude, type Complex } from '../../../src-shared/numeric/complex.ts';
import { fromDecibels, toDecibels } from '../../../src-shared/numeric/decibels.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import { SECTION_PEAK } from './scaling.ts';

/** An edge that the design chose may move by this fraction of its transition, but at most of a quarter of its band. */
const EDGE_SHIFT = 0.1;
const MAX_BAND_LOSS = 0.25;
/** A stopband without a limit may lose 3 dB, and more below -140 dB. */
const STOPBAND_RISE = Math.SQRT2 - 1;
const NEGLIGIBLE_GAIN = 1e-7;
/** Beside limits, a gain g (of a peak of 1) may change by floor + relative g + transition min(g, 1 - g). */
const NEAR = { floor: 0.001, relative: 0.01, transition: 0.25 };
/** Without any limit, the response may change by this fraction of its peak before a warning is due. */
const MAX_DEVIATION = 0.01;

/** The value may lie `above` or `below` the center. It is |H| or, with a `direction`, the component of H along that. */
export interface Tolerance {
  center: number;
  above: number;
  below: number;
  direction?: Complex;
}

export interface Region {
  /** Fractions of Nyquist. */
  low: number;
  high: number;
  /** It applies to this many sections, from the first. */
  depth: number;
  at(frequency: number): Tolerance[];
  /** The search starts with every `stride`-th point of the measuring grid, or without a stride with none. */
  stride?: number;
}

const STRIDES = { band: 2, gap: 4 };

const around = (center: number, tolerance: number): Tolerance[] => [
  { center, above: tolerance, below: tolerance },
];
const atMost = (center: number, above: number): Tolerance[] => [{ center, above, below: Infinity }];

/** The bands as measured on the exact design, with the edges that it chose moved inward. */
function bandsWithSlack(spec: ResolvedSpec, exact: SosFilter): Band[] {
  const nominal = spec.response.bands(spec);
  return spec.response.bands(spec, exact).map((band) => {
    const widest = nominal.find(({ name }) => name === band.name) ?? band;
    const shift = (side: 'low' | 'high'): number =>
      Math.min(EDGE_SHIFT * Math.abs(band[side] - widest[side]), MAX_BAND_LOSS * (band.high - band.low));
    return { ...band, low: band.low + shift('low'), high: band.high - shift('high') };
  });
}

/** The regions for the whole filter, from DC to Nyquist. */
export function responseRegions(spec: ResolvedSpec, exact: SosFilter): Region[] {
  const [gain, response, gridOf] = [magnitudeResponse(exact), frequencyResponse(exact), gridsFor(exact)];
  const peakIn = (low: number, high: number): number => largestPeak(gain, gridOf(low, high)).value;
  const peak = peakIn(0, 1);
  const bands = bandsWithSlack(spec, exact).filter(
    ({ limit, quantity, figure, inTransition }) =>
      quantity === 'magnitude' && (limit !== undefined || (figure === 'attenuation' && !inTransition)),
  );
  const inBand = (band: Band): Region['at'] => {
    if (band.limit !== undefined) return (f) => around(band.desired(f), toleranceOf(band, f));
    const level = Math.max(NEGLIGIBLE_GAIN, peakIn(band.low, band.high));
    return () => atMost(level, STOPBAND_RISE * level);
  };

  const withoutPeak: Region['at'] = () =>
    atMost(peak, peak * (fromDecibels(TRANSITION_TOLERANCE_DB / 2) - 1));
  const nearGain: Region['at'] = (f) => {
    const g = gain(f);
    return around(g, NEAR.floor * peak + NEAR.relative * g + NEAR.transition * Math.min(g, peak - g));
  };
  // The phase counts too, since it may be what the design is for. The two components bound |H - H₀|.
  const nearResponse: Region['at'] = (f) => {
    const value = response(f);
    const center = magnitude(value);
    const along = center > 0 ? complex(value.re / center, value.im / center) : complex(1);
    const [tolerance] = around(center, Math.SQRT1_2 * MAX_DEVIATION * peak);
    return [
      { ...tolerance, direction: along },
      { ...tolerance, center: 0, direction: complex(-along.im, along.re) },
    ];
  };
  const hasLimits = bands.some(({ limit }) => limit !== undefined);
  const hasBothKinds = bands.some(({ kind }) => kind === 'stop') && bands.some(({ kind }) => kind !== 'stop');
  const between = !hasLimits ? nearResponse : hasBothKinds ? withoutPeak : nearGain;

  const depth = exact.sos.length;
  const stride = between === withoutPeak ? STRIDES.gap : STRIDES.band;
  return [
    ...bands.map((band) => ({
      low: band.low,
      high: band.high,
      depth,
      at: inBand(band),
      stride: STRIDES.band,
    })),
    ...gapsBetween(bands).map(([low, high]) => ({ low, high, depth, at: between, stride })),
  ];
}

/** The gain up to each section's output but the last: not too low where it peaks, and not too high anywhere. */
export function scalingRegions(peakFrequencies: number[]): Region[] {
  const tolerance = { center: 1, above: SECTION_PEAK.max - 1, below: 1 - SECTION_PEAK.min };
  return peakFrequencies.slice(0, -1).flatMap((frequency, index) => [
    { low: frequency, high: frequency, depth: index + 1, at: () => [tolerance], stride: 1 },
    { low: 0, high: 1, depth: index + 1, at: () => atMost(tolerance.center, tolerance.above) },
  ]);
}

/** The region for a missed check of the gain at one frequency, such as a half-power point. Other rows have none. */
export function checkRegion(row: BandReport, filter: SosFilter, nyquist: number): Region | undefined {
  const { low, high, wanted, reached, margin } = row;
  if (low === undefined || low !== high || wanted === null || margin === null) return undefined;
  const frequency = low / nyquist;
  if (Math.abs(toDecibels(magnitudeResponse(filter)(frequency)) - reached) > 1e-3) return undefined;
  const center = fromDecibels(wanted);
  const tolerances = around(center, center * (1 - fromDecibels(-(margin + Math.abs(reached - wanted)))));
  return { low: frequency, high: frequency, depth: filter.sos.length, at: () => tolerances, stride: 1 };
}
