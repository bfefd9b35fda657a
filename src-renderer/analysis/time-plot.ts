import { accumulate, type TimeResponse } from '../../src-shared/analysis/time.ts';
import { filtersOf } from '../../src-shared/filter/filter.ts';
import { Scale } from '../chart/scale.ts';
import type { AxisRange } from '../chart/types.ts';
import { prepare } from './prepared.ts';
import type { FilterRef } from './filter-ref.ts';
import { decimated, type Points } from './sampling.ts';

export interface TimeRequest {
  filterRefs: FilterRef[];
  /** How many of the filters after the first are its stages. They are drawn to its length. */
  stageCount?: number;
  /** In samples; `null` for all. Left out, it ends where the responses have settled. */
  range?: AxisRange | null;
  /** Left out, each response runs until it has decayed. */
  length?: number;
}

export interface TimeCurves {
  real: Points;
  imaginary?: Points;
}

export interface TimePlot {
  impulse: TimeCurves[];
  step: TimeCurves[];
  length: number;
  /** The samples that the curves cover; `null` for all. */
  range: AxisRange | null;
  /** The current filter's first sample, where it would hide the rest, as that of a narrow notch does. */
  dominantSample?: number;
  /** False when the current filter's response had not decayed by then. */
  complete: boolean;
}

const COLUMNS = 1200;
/** A response has settled once it stays within this fraction of its peak from its final value. */
const SETTLING_TOLERANCE = 0.01;
/** The plots open on this multiple of the settling time, and on no fewer samples than this. */
const OPENING = { settlingTimes: 1.25, minSamples: 20 };
/** A first sample this many times as large as all others is left off the scale. */
const DOMINANT_RATIO = 20;

function peakOf(values: Float64Array): number {
  return values.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);
}

function dominantSampleOf({ values }: TimeResponse): number | undefined {
  const rest = peakOf(values.subarray(1));
  return rest > 0 && Math.abs(values[0]) > DOMINANT_RATIO * rest ? values[0] : undefined;
}

function settlingSamples(values: Float64Array): number {
  const [final, tolerance] = [values[values.length - 1], SETTLING_TOLERANCE * peakOf(values)];
  return values.findLastIndex((value) => Math.abs(value - final) > tolerance) + 1;
}

/** How many samples of a recursive filter's impulse and step responses show more than a flat line. */
function openingLength(impulse: TimeResponse, step: TimeResponse): number {
  const scaled = impulse.values.subarray(dominantSampleOf(impulse) === undefined ? 0 : 1);
  const settling = Math.max(settlingSamples(scaled), settlingSamples(step.values));
  return Math.max(OPENING.minSamples, Math.ceil(OPENING.settlingTimes * settling));
}

function visiblePart(values: Float64Array, range: AxisRange | null): Points {
  const first = Math.max(0, Math.floor(range?.[0] ?? 0));
  const y = values.slice(first, Math.ceil(range?.[1] ?? values.length) + 1);
  const x = y.map((_, index) => first + index);
  return decimated({ x, y }, new Scale([first, first + y.length], [0, COLUMNS]));
}

export function timePlot(request: TimeRequest): TimePlot {
  const { filterRefs, stageCount = 0 } = request;
  const prepared = filterRefs.map(prepare);
  const isStage = (index: number): boolean => index > 0 && index <= stageCount;
  const isFir = (index: number): boolean =>
    filtersOf(prepared[index].filter).every(({ kind }) => kind === 'fir');
  const whole = prepared[0].impulse(request.length);
  const impulses = prepared.map((filter, index) =>
    index === 0 ? whole : filter.impulse(isStage(index) ? whole.values.length : request.length),
  );
  const steps = impulses.map(accumulate);
  const length = Math.max(...impulses.map(({ values }) => values.length));

  function openingRange(): AxisRange | null {
    if (request.length) return null;
    const ends = impulses.map((impulse, index) => {
      if (isStage(index)) return 0;
      return isFir(index) || !impulse.complete ? impulse.values.length : openingLength(impulse, steps[index]);
    });
    const end = Math.max(...ends);
    return end < length ? [-Math.max(0.5, end / 100), end] : null;
  }

  const { range = openingRange() } = request;
  const curves = ({ values, imaginary }: TimeResponse): TimeCurves => ({
    real: visiblePart(values, range),
    imaginary: imaginary && visiblePart(imaginary, range),
  });
  return {
    impulse: impulses.map(curves),
    step: steps.map(curves),
    length,
    range,
    dominantSample: isFir(0) ? undefined : dominantSampleOf(whole),
    complete: whole.complete,
  };
}
