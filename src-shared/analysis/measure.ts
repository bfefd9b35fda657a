/**
 * Measures a filter against bands. The deviation is the response minus the desired value. Each band is sampled
 * on a grid that resolves its peaks (grid.ts), and the peaks are refined between the grid points (peaks.ts). The
 * cost is O(N log N) for an FIR filter of order N, and O(N) for each grid point for sections.
 */

import type { System } from '../filter/filter.ts';
import type { BandReport } from '../filter/result.ts';
import { magnitude } from '../numeric/complex.ts';
import { deviationToRipple, FLOOR_DB, toDecibels } from '../numeric/decibels.ts';
import { constant, inUnits, type Band, type Curve, type BandQuantity } from './band.ts';
import { groupDelay } from './delay.ts';
import { gridsFor, withCorners, zeroFrequencies } from './grid.ts';
import { largestPeak, largestSample, sample, type Peak } from './peaks.ts';
import { frequencyResponse, magnitudeResponse, zeroPhaseResponse } from './response.ts';

/** Resolves the delay offset to 2e-10 of the range of the deviation. */
const OFFSET_BISECTIONS = 32;

export interface Measurement {
  /** `null` when no band has a limit. */
  meetsSpec: boolean | null;
  /** The largest weighted error; `null` without bands. */
  error: number | null;
  bands: BandReport[];
}

/** Finds the maximum of any function of the deviation over one band. */
type PeakFinder = (score: (deviation: number, frequency: number) => number) => Peak;

/** Gives each band's deviation as a curve, preparing each kind of response once. */
function deviationCurves(filter: System): (band: Band) => Curve {
  const prepared: Partial<Record<BandQuantity, Curve>> = {};
  const prepare = (quantity: BandQuantity): Curve => {
    if (quantity === 'delay') return groupDelay(filter);
    const signed = quantity === 'amplitude' && filter.kind === 'fir' && !filter.bImag;
    return signed ? zeroPhaseResponse(filter.b) : magnitudeResponse(filter);
  };
  return ({ quantity, desired, desiredImag }) => {
    if (quantity === 'complex') {
      const response = frequencyResponse(filter);
      return (frequency) => {
        const { re, im } = response(frequency);
        return magnitude({ re: re - desired(frequency), im: im - (desiredImag?.(frequency) ?? 0) });
      };
    }
    const value = (prepared[quantity] ??= prepare(quantity));
    return (frequency) => value(frequency) - desired(frequency);
  };
}

/** A relative error has no value where the desired gain is zero, so the band starts just beside that. */
export function measurableLow({ low, high, weight }: Band): number {
  return Number.isFinite(weight(low)) ? low : low + 1e-5 * (high - low);
}

function peakFinder(
  band: Band,
  deviation: Curve,
  gridOf: (low: number, high: number) => number[],
  zeros: number[],
): PeakFinder {
  // Where the desired gain is nonzero, a zero of the filter is a peak of the error.
  const hasNotches = band.quantity === 'magnitude' && band.kind === 'target';
  const corners = [...(band.knots ?? []), ...(hasNotches ? zeros : [])];
  const grid = band.points ?? withCorners(gridOf(measurableLow(band), band.high), corners);
  const deviations = sample(deviation, grid);
  return (score) => {
    const scores = deviations.map((value, index) => score(value, grid[index]));
    if (band.points) return largestSample(grid, scores);
    return largestPeak((frequency) => score(deviation(frequency), frequency), grid, scores);
  };
}

/** A group delay counts only up to a constant: the one that minimizes the largest weighted error. */
function bestDelayOffset(bands: Band[], finders: PeakFinder[]): number {
  const largest = (score: (band: Band, deviation: number, frequency: number) => number): number =>
    Math.max(
      ...bands.map((band, index) => finders[index]((deviation, f) => score(band, deviation, f)).value),
    );
  let high = largest((_, deviation) => deviation);
  let low = -largest((_, deviation) => -deviation);
  for (let step = 0; step < OFFSET_BISECTIONS; step++) {
    const offset = (low + high) / 2;
    const above = largest((band, deviation, f) => band.weight(f) * (deviation - offset));
    const below = largest((band, deviation, f) => band.weight(f) * (offset - deviation));
    if (Math.abs(above - below) <= 1e-9 * above) break;
    if (above > below) low = offset;
    else high = offset;
  }
  return (low + high) / 2;
}

/**
 * The largest weight · |deviation|. Each sign is searched separately, since a peak next to a sign change could
 * be missed.
 */
function peakError({ quantity, kind }: Band, findPeak: PeakFinder, weight: Curve): Peak {
  const above = findPeak((deviation, f) => weight(f) * deviation);
  if (quantity === 'complex' || (quantity === 'magnitude' && kind === 'stop')) return above;
  const below = findPeak((deviation, f) => -weight(f) * deviation);
  return below.value > above.value ? below : above;
}

interface MeasuredFigure extends Peak {
  figure: string;
  unit: string;
  /** What is compared with the limit, where that is not `value`. */
  compared?: number;
  offset?: number;
}

/**
 * The ripple is 20 log10(highest / lowest), with gains relative to the desired one. A limit also fixes the gain:
 * it allows gains from 1 - d to 1 + d, so the ripple that is compared with it is that of the smallest such range that fits.
 */
export function measureRipple({ desired }: Band, findPeak: PeakFinder): MeasuredFigure {
  const above = findPeak((deviation, f) => deviation / desired(f));
  const below = findPeak((deviation, f) => -deviation / desired(f));
  const worst = above.value > below.value ? above : below;
  const [highest, lowest] = [1 + above.value, 1 - below.value];
  const isMeasurable = lowest > 0 && Number.isFinite(highest);
  return {
    frequency: worst.frequency,
    value: isMeasurable ? Math.min(-FLOOR_DB, toDecibels(highest / lowest)) : -FLOOR_DB,
    compared: deviationToRipple(worst.value),
    offset: isMeasurable ? toDecibels((highest + lowest) / 2) : 0,
    figure: 'ripple',
    unit: 'dB',
  };
}

function measureFigure(band: Band, findPeak: PeakFinder, error: Peak): MeasuredFigure {
  const { desired } = band;
  const unit = band.quantity === 'delay' ? 'samples' : '';
  switch (band.figure) {
    case 'weighted':
      return { ...error, figure: 'weighted error', unit };
    case 'deviation':
      return { ...peakError(band, findPeak, constant(1)), figure: 'error', unit };
    case 'decibels': {
      const [above, below] = [1, -1].map((sign) =>
        findPeak((deviation, f) => sign * toDecibels(Math.max(0, 1 + band.weight(f) * deviation))),
      );
      return { ...(below.value > above.value ? below : above), figure: 'error', unit: 'dB' };
    }
    case 'attenuation': {
      const peak = findPeak((deviation, f) => Math.abs(deviation + desired(f)));
      return { ...peak, value: -toDecibels(peak.value), figure: 'attenuation', unit: 'dB' };
    }
    case 'ripple':
      return measureRipple(band, findPeak);
    case 'variation':
      return { ...measureRipple(band, findPeak), compared: undefined };
    case 'droop': {
      const lowest = findPeak((deviation, f) => -(deviation + desired(f)));
      const excess = Math.max(0, toDecibels(findPeak((deviation, f) => deviation + desired(f)).value));
      const value = excess + Math.max(0, -toDecibels(Math.max(0, -lowest.value)));
      return { ...lowest, value, figure: 'ripple', unit: 'dB' };
    }
  }
}

/** A design that meets a limit exactly can violate it by round-off. This much is accepted (empirical). */
function roundOffTolerance(limit: number, unit: string): number {
  return unit === 'dB' ? Math.min(2e-5, 1e-4 * limit) : 1e-6 * limit + 1e-13;
}

/** JSON holds no infinity. */
function finite(value: number): number {
  return Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value));
}

export function reportBand(band: Band, measured: MeasuredFigure, nyquist: number): BandReport {
  const { figure, unit, offset } = measured;
  const reached = finite(measured.value);
  const row = {
    name: band.name,
    kind: band.kind,
    low: inUnits(band.low, nyquist),
    high: inUnits(band.high, nyquist),
    figure,
    unit,
    reached,
    ...(offset !== undefined && { offset }),
    worstFrequency: inUnits(measured.frequency, nyquist),
  };
  if (band.limit === undefined) return { ...row, wanted: null, margin: null, met: null };
  const margin =
    band.figure === 'attenuation' ? reached - band.limit : band.limit - (measured.compared ?? reached);
  const exact = Math.abs(margin) <= roundOffTolerance(band.limit, unit);
  return { ...row, wanted: band.limit, margin: exact ? 0 : margin, met: exact || margin > 0 };
}

export function verdictOf(rows: BandReport[]): boolean | null {
  return rows.every(({ met }) => met === null) ? null : rows.every(({ met }) => met !== false);
}

/**
 * Compares a filter with bands at their true extrema. It knows nothing of how the filter was made.
 * `nyquist` converts the reported frequencies to the user's unit.
 */
export function measure(filter: System, bands: Band[], nyquist = 1): Measurement {
  if (bands.length === 0) return { meetsSpec: null, error: null, bands: [] };
  const deviationOf = deviationCurves(filter);
  const gridOf = gridsFor(filter);
  const zeros = zeroFrequencies(filter);
  const finders = bands.map((band) => peakFinder(band, deviationOf(band), gridOf, zeros));
  const isDelay = (_: unknown, index: number): boolean => bands[index].quantity === 'delay';
  const offset = bands.some(isDelay) ? bestDelayOffset(bands.filter(isDelay), finders.filter(isDelay)) : 0;

  const errors: number[] = [];
  const rows = bands.map((band, index) => {
    const shift = band.quantity === 'delay' ? offset : 0;
    const findPeak: PeakFinder = (score) =>
      finders[index]((deviation, frequency) => score(deviation - shift, frequency));
    const error = peakError(band, findPeak, band.weight);
    if (!band.constraintOnly) errors.push(finite(error.value));
    return reportBand(band, measureFigure(band, findPeak, error), nyquist);
  });
  const hasError = errors.length > 0 && bands.some(({ inTransition }) => !inTransition);
  return { meetsSpec: verdictOf(rows), error: hasError ? Math.max(...errors) : null, bands: rows };
}
