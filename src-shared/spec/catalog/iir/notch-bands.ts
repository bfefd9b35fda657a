import { constant, type Band } from '../../../analysis/band.ts';
import { gapsBetween } from '../../../analysis/gaps.ts';
import { magnitudeResponse } from '../../../analysis/response.ts';
import type { Filter } from '../../../filter/filter.ts';
import type { BandReport } from '../../../filter/result.ts';
import { fromDecibels, toDecibels } from '../../../numeric/decibels.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { gainCheck, HALF_POWER_DB, withMeasuredEdges } from '../shape-bands.ts';

/** One notch or peak. `low` and `high` are its half-power points, `width` apart. */
export interface Resonance {
  order: number;
  center: number;
  width: number;
  low: number;
  high: number;
}

/** Notches or peaks at every multiple of 2 / `teeth`, each `width` wide at `level` dB. */
export interface Comb {
  teeth: number;
  order: number;
  width: number;
  level: number;
}

export function isNotch(spec: ResolvedSpec): boolean {
  return spec.response.shape === 'bandstop';
}

function widthAt(spec: ResolvedSpec, center: number, index: number): number {
  const values = spec.vector(spec.has('bandwidth') ? 'bandwidth' : 'qualityFactor');
  const value = values[index] ?? values[0];
  return spec.has('bandwidth') ? value : center / value;
}

export function resonancesOf(spec: ResolvedSpec): Resonance[] {
  const orders = spec.vector('filterOrder');
  return spec.vector('centerFrequency').map((center, index) => {
    const width = widthAt(spec, center, index);
    // The bilinear transform puts the center at cos ω0 = cos((ω1 + ω2) / 2) / cos((ω2 − ω1) / 2), for edges ω1 and ω2.
    const middle = Math.acos(Math.cos(Math.PI * center) * Math.cos((Math.PI * width) / 2)) / Math.PI;
    return {
      order: orders[index] ?? orders[0],
      center,
      width,
      low: middle - width / 2,
      high: middle + width / 2,
    };
  });
}

export function combOf(spec: ResolvedSpec): Comb {
  const teeth =
    spec.optionalNumber(isNotch(spec) ? 'numNotches' : 'numPeaks') ?? spec.vector('filterOrder')[0];
  return {
    teeth,
    order: spec.optionalNumber('shelvingFilterOrder') ?? 1,
    width: widthAt(spec, 2 / teeth, 0),
    level: spec.optionalNumber('bandwidthGain') ?? HALF_POWER_DB,
  };
}

function limitedBands(spec: ResolvedSpec, kind: 'pass' | 'stop', ranges: [number, number][]): Band[] {
  const field = kind === 'pass' ? 'passbandRipple' : 'stopbandAttenuation';
  if (!spec.has(field)) return [];
  const limit = spec.number(field);
  const halfDroop = (1 - fromDecibels(-limit)) / 2;
  const target: Pick<Band, 'desired' | 'weight' | 'figure'> =
    kind === 'pass'
      ? { desired: constant(1 - halfDroop), weight: constant(1 / halfDroop), figure: 'droop' }
      : { desired: constant(0), weight: constant(fromDecibels(limit)), figure: 'attenuation' };
  return ranges.map(([low, high], index) => {
    const name = (kind === 'pass' ? 'Passband' : 'Stopband') + (ranges.length > 1 ? ` ${index + 1}` : '');
    return { name, kind, low, high, quantity: 'magnitude', limit, fields: { limit: field }, ...target };
  });
}

/** The bands that have a limit. They start where the filter, coming from a half-power point, enters it. */
export function resonanceBands(spec: ResolvedSpec, filter?: Filter): Band[] {
  if (!spec.has('centerFrequency')) return [];
  const resonances = resonancesOf(spec).sort((first, second) => first.center - second.center);
  const inside = resonances.map(({ low, high }): [number, number] => [low, high]);
  const outside = gapsBetween(resonances);
  const [passbands, stopbands] = isNotch(spec) ? [outside, inside] : [inside, outside];
  const bands = [...limitedBands(spec, 'pass', passbands), ...limitedBands(spec, 'stop', stopbands)];
  bands.sort((first, second) => first.low - second.low);
  if (!filter) return bands;
  return bands.flatMap((band) => {
    const open = (['low', 'high'] as const).filter((side) => band[side] > 0 && band[side] < 1);
    const center = resonances.find(({ low, high }) => low === band.low && high === band.high)?.center;
    if (center === undefined) return withMeasuredEdges(band, open, filter);
    // The part that meets a strict limit can be narrower than any grid, but it surrounds the center.
    const low = withMeasuredEdges({ ...band, high: center }, ['low'], filter).low;
    const high = withMeasuredEdges({ ...band, low: center }, ['high'], filter).high;
    return { ...band, low, high };
  });
}

interface CheckPoints {
  name: string;
  centers: number[];
  edges: number[];
  level: number;
}

function checkPointsOf(spec: ResolvedSpec): CheckPoints[] {
  const word = isNotch(spec) ? 'Notch' : 'Peak';
  if (spec.has('centerFrequency')) {
    return resonancesOf(spec).map(({ center, low, high }, index, all) => ({
      name: all.length > 1 ? `${word} ${index + 1}` : word,
      centers: [center],
      edges: [low, high],
      level: HALF_POWER_DB,
    }));
  }
  const { teeth, width, level } = combOf(spec);
  const centers = Array.from({ length: Math.floor(teeth / 2) + 1 }, (_, index) => (2 * index) / teeth);
  const edges = centers.flatMap((center) => [center - width / 2, center + width / 2]);
  return [
    {
      name: `Worst ${word.toLowerCase()}`,
      centers,
      edges: edges.filter((edge) => edge > 0 && edge < 1),
      level,
    },
  ];
}

/** The gain at each center, and at the worse of its two edges. */
export function resonanceChecks(spec: ResolvedSpec, filter: Filter): BandReport[] {
  const gain = magnitudeResponse(filter);
  const ripple = spec.optionalNumber('passbandRipple') ?? 0;
  const checkPoints = checkPointsOf(spec);
  const row = (name: string, frequencies: number[], wanted: number, tolerance: number): BandReport => {
    const levels = frequencies.map((frequency) => toDecibels(gain(frequency)));
    const errors = levels.map((level) => Math.abs(level - wanted));
    const worst = errors.indexOf(Math.max(...errors));
    const worstFrequency = Number((frequencies[worst] * spec.nyquist).toPrecision(10));
    return { ...gainCheck(name, worstFrequency, levels[worst], wanted, tolerance), figure: 'level' };
  };
  return checkPoints.flatMap(({ name, centers, edges, level }) => {
    const center = isNotch(spec)
      ? { ...row(`${name} center`, centers, toDecibels(0), Infinity), wanted: null }
      : row(`${name} center`, centers, 0, ripple + 0.01);
    // The transitions and ripples of neighboring resonances move the gain at these edges.
    return [center, row(`${name} edges`, edges, level, checkPoints.length > 1 ? ripple + 1 : 0.01)];
  });
}
