import { constant, type Band, type Curve } from '../../analysis/band.ts';
import { edgeAtThreshold, peakRipple } from '../../analysis/edges.ts';
import { gridsFor, withPoints } from '../../analysis/grid.ts';
import { largestPeak } from '../../analysis/peaks.ts';
import { magnitudeResponse } from '../../analysis/response.ts';
import type { Filter } from '../../filter/filter.ts';
import type { BandReport } from '../../filter/result.ts';
import { fromDecibels, rippleToDeviation, toDecibels } from '../../numeric/decibels.ts';
import type { ResolvedSpec } from '../resolved.ts';
import {
  edgeName,
  frequencyNames,
  limitField,
  shapeOf,
  type Digit,
  type ShapeBand,
  type Side,
} from './shapes.ts';

export const HALF_POWER_DB = toDecibels(Math.SQRT1_2);

type BandTarget = Pick<Band, 'desired' | 'weight' | 'figure' | 'limit'>;

/** The passband's gain: 1, an offset, or the inverse of a sinc droop. */
export function passbandGain(spec: ResolvedSpec, band: ShapeBand): Curve {
  if (spec.has('sincPower')) {
    const [factor, power] = [spec.number('sincFrequencyFactor'), spec.number('sincPower')];
    const isLowpass = band.transitions.low === undefined;
    return (frequency) => {
      const x = Math.PI * factor * (isLowpass ? frequency : 1 - frequency);
      return x === 0 ? 1 : Math.abs(x / Math.sin(x)) ** power;
    };
  }
  if (!spec.has('passbandOffset')) return constant(1);
  const offsets = [spec.value('passbandOffset') as number | number[]].flat();
  return constant(fromDecibels(offsets[band.transitions.low === '2' ? offsets.length - 1 : 0]));
}

/** The extra attenuation of a sloped stopband relative to its edge, as a factor. A highpass mirrors the lowpass. */
function stopbandSlope(spec: ResolvedSpec, band: ShapeBand, low: number, high: number): Curve {
  const shape = spec.has('stopbandShape') ? spec.choice('stopbandShape') : 'flat';
  if (shape === 'flat') return constant(1);
  const decay = spec.number('stopbandDecay');
  const mirrored = band.transitions.low === undefined;
  const edge = mirrored ? 1 - high : low;
  const slope: Curve =
    shape === 'linear' ? (f) => fromDecibels(decay * (f - edge)) : (f) => (f / edge) ** decay;
  return mirrored ? (frequency) => slope(1 - frequency) : slope;
}

/** With a limit, the weight is such that an error of 1 just meets it. */
function bandTarget(spec: ResolvedSpec, band: ShapeBand, low: number, high: number): BandTarget {
  const field = limitField(spec, band);
  const limit = field === undefined ? undefined : spec.number(field);
  const given = spec.optionalNumber(band.weight) ?? 1;
  if (band.kind === 'stop') {
    const slope = stopbandSlope(spec, band, low, high);
    const weight = limit === undefined ? given : fromDecibels(limit);
    return { desired: constant(0), weight: (f) => weight * slope(f), figure: 'attenuation', limit };
  }
  if (spec.method.rippleBelowUnity) {
    if (limit === undefined) return { desired: constant(1), weight: constant(1), figure: 'droop' };
    const halfDroop = -Math.expm1((-limit * Math.LN10) / 20) / 2;
    return { desired: constant(1 - halfDroop), weight: constant(1 / halfDroop), figure: 'droop', limit };
  }
  const desired = passbandGain(spec, band);
  if (limit === undefined) return { desired, weight: constant(given), figure: 'ripple' };
  const deviation = rippleToDeviation(limit);
  return { desired, weight: (f) => 1 / (deviation * desired(f)), figure: 'ripple', limit };
}

/** One band of a basic shape, between the edges given. */
export function shapeBand(spec: ResolvedSpec, band: ShapeBand, low: number, high: number): Band {
  const named = (side: Side): string | undefined =>
    [edgeName(band, side)].find((name) => name && spec.has(name));
  const fields = { low: named('low'), high: named('high'), limit: limitField(spec, band) };
  return {
    name: band.name,
    kind: band.kind,
    low,
    high,
    quantity: 'magnitude',
    fields,
    ...bandTarget(spec, band, low, high),
  };
}

/** A band's edge where it is given; otherwise the nearest frequency that is, in the same transition. */
function nearestGiven(spec: ResolvedSpec, band: ShapeBand, side: Side): number {
  const digit = band.transitions[side];
  if (digit === undefined) return side === 'low' ? 0 : 1;
  const kinds = [`${band.kind}band`, 'cutoff', 'halfPower', 'passband', 'stopband'] as const;
  return kinds.flatMap((kind) => spec.optionalNumber(`${kind}Frequency${digit}`) ?? [])[0];
}

/** The edges that are `width` apart and, after the bilinear transform, share the half-power points' center. */
export function edgesOfWidth(spec: ResolvedSpec, width: number): [number, number] {
  const [lower, upper] = ([1, 2] as const).map((digit) =>
    Math.tan((Math.PI * spec.number(`halfPowerFrequency${digit}`)) / 2),
  );
  // With t = tan(ω / 2), the same center means the same product t1 t2, and tan(width / 2) = (t2 − t1) / (1 + t1 t2).
  // That gives the difference t2 − t1, and t2 is the positive root of a quadratic.
  const spread = Math.tan((Math.PI * width) / 2) * (1 + lower * upper);
  const top = spread / 2 + Math.sqrt(spread ** 2 / 4 + lower * upper);
  const high = (2 / Math.PI) * Math.atan(top);
  return [high - width, high];
}

/**
 * The half of a band that is farthest from its `open` sides, whose edges are not given.
 * It is measured when the transitions fill the band.
 */
export function innerHalf(
  { low, high }: Pick<Band, 'low' | 'high'>,
  open: Side[],
): Pick<Band, 'low' | 'high'> {
  const inset = (side: Side): number => (open.includes(side) ? (high - low) / (2 * open.length) : 0);
  return { low: low + inset('low'), high: high - inset('high') };
}

/**
 * Moves a band's open sides in from the transition to where the filter enters the band's limit or, without one,
 * reaches the level of its ripples. A band with neither keeps its inner half.
 */
export function withMeasuredEdges(band: Band, open: Side[], filter: Filter): Band {
  const gain = magnitudeResponse(filter);
  const error: Curve = (f) => band.weight(f) * Math.abs(gain(f) - band.desired(f));
  const coarse = gridsFor(filter)(band.low, band.high);
  // Around a single zero, the band can be narrower than a step of the grid.
  const grid = withPoints(coarse, [largestPeak((f) => -(error(f) ** 2), coarse).frequency]);
  const middle = (band.low + band.high) / 2;
  const scans = open.map((side) => {
    // Ripples are looked for only up to the middle, short of the other transition.
    const end =
      open.length === 2 && band.limit === undefined ? middle : side === 'low' ? band.high : band.low;
    return side === 'low' ? grid.filter((f) => f <= end) : grid.filter((f) => f >= end).reverse();
  });
  const levels = scans.flatMap((scan) => (band.limit === undefined ? (peakRipple(error, scan) ?? []) : 1));
  if (levels.length === 0) return { ...band, ...innerHalf(band, open), inTransition: true };
  const measured = { ...band };
  open.forEach((side, index) => (measured[side] = edgeAtThreshold(error, scans[index], Math.max(...levels))));
  return measured.low <= measured.high ? measured : { ...measured, low: middle, high: middle };
}

/** The bands of a basic shape. Edges that the specification leaves to the design are found on the filter. */
export function shapeBands(spec: ResolvedSpec, filter?: Filter): Band[] {
  const bands = shapeOf(spec).bands.flatMap((band) => {
    const { low, high } = band.transitions;
    if (spec.has(`${band.kind}bandWidth`)) {
      const [lower, upper] = edgesOfWidth(spec, spec.number(`${band.kind}bandWidth`));
      const edgeAt = (digit: Digit): number => (digit === '1' ? lower : upper);
      return shapeBand(spec, band, low ? edgeAt(low) : 0, high ? edgeAt(high) : 1);
    }
    const open = (['low', 'high'] as const).filter((side) => {
      const name = edgeName(band, side);
      return name !== undefined && !spec.has(name);
    });
    const widest = shapeBand(spec, band, nearestGiven(spec, band, 'low'), nearestGiven(spec, band, 'high'));
    if (open.length === 0) return widest;
    if (widest.limit === undefined && !spec.method.reportsFreeBands) return [];
    if (!filter) return widest;
    // A sloped stopband starts where the plain limit is met.
    const level = band.kind === 'stop' ? constant(widest.weight(widest[open[0]])) : widest.weight;
    const measured = withMeasuredEdges({ ...widest, weight: level }, open, filter);
    return { ...shapeBand(spec, band, measured.low, measured.high), inTransition: measured.inTransition };
  });
  return markConstraints(bands);
}

/** Where only some bands have limits, they are constraints, and the error is that of the others. */
export function markConstraints(bands: Band[]): Band[] {
  const mixed = bands.some(({ limit }) => limit === undefined);
  return bands.map((band) => (mixed && band.limit !== undefined ? { ...band, constraintOnly: true } : band));
}

/** The gain at one frequency that the specification names. It counts in the verdict only when it is outside the tolerance. */
export function gainCheck(
  name: string,
  frequency: number,
  reached: number,
  wanted: number,
  tolerance: number,
): BandReport {
  const margin = tolerance - Math.abs(reached - wanted);
  const verdict = margin >= 0 ? { margin: null, met: null } : { margin, met: false };
  return {
    name,
    kind: 'target',
    low: frequency,
    high: frequency,
    figure: 'gain',
    unit: 'dB',
    wanted,
    reached,
    ...verdict,
  };
}

/** Checks the half-power points and the cutoffs. */
export function shapeChecks(spec: ResolvedSpec, filter: Filter): BandReport[] {
  const shape = shapeOf(spec);
  const names = [...frequencyNames(shape, 'halfPower'), ...frequencyNames(shape, 'cutoff')];
  const given = names.filter((name) => spec.has(name));
  if (given.length === 0) return [];
  const gain = magnitudeResponse(filter);
  return given.map((name, index) => {
    const frequency = spec.number(name);
    const passband = shape.bands.slice(index).find(({ kind }) => kind === 'pass') as ShapeBand;
    const reached = toDecibels(gain(frequency) / passbandGain(spec, passband)(frequency));
    const { label } = spec.response.arguments[name];
    if (name.startsWith('halfPower'))
      return gainCheck(label, spec.given[name] as number, reached, HALF_POWER_DB, 0.01);
    const tolerance = spec.method.exactCutoff ? 0.01 : Infinity;
    return gainCheck(label, spec.given[name] as number, reached, toDecibels(0.5), tolerance);
  });
}
