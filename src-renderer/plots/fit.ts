import { toDecibels } from '../../src-shared/numeric/decibels.ts';
import type { FrequencyPlotData } from '../analysis/frequency-plot.ts';
import { rangeOf } from '../chart/scale.ts';
import type { AxisRange } from '../chart/types.ts';
import type { Quantity, QuantityName } from './quantities.ts';

// Chooses each plot's vertical range. Nulls go to minus infinity and delays spike, so extremes will not do.

const MARGIN_BELOW_DB = 24;
const DEFAULT_DEPTH_DB = 100;
/** A null deeper than this, in dB, is taken for an exact zero. */
const MAX_NULL_DEPTH_DB = 180;

function quantile(values: Float64Array, fraction: number): number {
  return values.toSorted()[Math.floor(fraction * (values.length - 1))];
}

/** A curve that is constant but for round-off is drawn flat. */
function isFlat(low: number, high: number): boolean {
  return high - low < 1e-8 * Math.max(1, Math.abs(high));
}

/** At a pole on the unit circle, as an integrator has, the gain has no bound. */
function withoutPoles(levels: Float64Array): Float64Array {
  const unbounded = levels.some((level) => level > MAX_NULL_DEPTH_DB);
  const bounded = unbounded ? levels.filter((level) => level < DEFAULT_DEPTH_DB) : levels;
  return bounded.length > 0 ? bounded : levels;
}

function levelRange({ curves, mask }: FrequencyPlotData): AxisRange {
  const levels = curves.map(({ y }) => withoutPoles(y.map(toDecibels)));
  const limits = mask.flatMap(({ upper = [] }) => upper.map(toDecibels));
  const [deepest, top] = rangeOf(levels, 0, 0);
  const lobes = levels.flatMap((curve) => {
    const peaks = curve.filter(
      (level, at) => level < top - 12 && level > curve[at - 1] && level >= curve[at + 1],
    );
    return peaks.length > 0 ? [quantile(peaks, 0.1)] : [];
  });
  const marks = [...lobes, ...limits.filter((level) => level < top - 12)];
  const plainFloor = deepest > top - MAX_NULL_DEPTH_DB ? deepest : top - DEFAULT_DEPTH_DB;
  const floor = marks.length > 0 ? rangeOf([marks], 0, 0)[0] - MARGIN_BELOW_DB : plainFloor;
  // A poor fit must not hide what was wanted.
  const wanted = mask.map(({ target }) => toDecibels(Math.max(...target))).filter((level) => level > top);
  const [low, high] = rangeOf(
    [[Math.max(floor, deepest), top], limits, wanted],
    isFlat(deepest, top) ? 2 : 0,
    0.05,
  );
  // Round ends keep the axis still while a value is being typed.
  return high - low > 30 ? [Math.floor(low / 10) * 10, Math.ceil(high / 5) * 5] : [low, high];
}

function passbandRange({ curves: [{ x, y }], mask }: FrequencyPlotData): AxisRange {
  const bands = mask.filter(({ kind, target }) => kind !== 'stop' && target.some((gain) => gain > 0));
  const inside = (frequency: number): boolean =>
    bands.some((band) => frequency >= band.x[0] && frequency <= band.x[band.x.length - 1]);
  // A peak between the bands must not set the level.
  const peak = rangeOf([bands.length > 0 ? y.filter((_, at) => inside(x[at])) : y], 0, 0)[1];
  const gains = y.filter((gain, at) =>
    bands.length > 0 ? inside(x[at]) && gain > peak / 100 : gain > 0.94 * peak,
  );
  const bounds = bands.flatMap(({ lower = [], upper = [] }) =>
    [...lower, ...upper].filter((gain) => gain > peak / 100),
  );
  return rangeOf([gains.map(toDecibels), bounds.map(toDecibels)], 1e-7, 0.25);
}

function delayRange({ curves, gains, mask }: FrequencyPlotData): AxisRange {
  const peak = rangeOf([gains], 0, 0)[1];
  const inPassband = curves[0].y.filter((_, at) => gains[at] > peak / 10);
  const typical = curves.flatMap(({ y }) =>
    [0.05, 0.95].map((fraction) => quantile(y.filter(Number.isFinite), fraction)),
  );
  const [low, high] = rangeOf([inPassband, typical, ...mask.map(({ target }) => target)], 0);
  return isFlat(low, high) ? [low - 1, high + 1] : [low, high];
}

/** Twice the tightest limit, or more where the error exceeds that in its band. */
function errorRange({ curves: [{ x, y }], mask }: FrequencyPlotData): AxisRange {
  const [band] = mask.toSorted((first, second) => Number(first.upper?.[0]) - Number(second.upper?.[0]));
  if (!band?.upper) return [-1, 1];
  const errors = y
    .filter((_, at) => x[at] >= band.x[0] && x[at] <= band.x[band.x.length - 1])
    .map(toDecibels);
  const extent = Math.max(2 * toDecibels(band.upper[0]), ...rangeOf([errors], 0).map(Math.abs));
  return [-extent, extent];
}

export function fitRange(name: QuantityName, plot: FrequencyPlotData, { show }: Quantity): AxisRange {
  if (name === 'decibels') return levelRange(plot);
  if (name === 'error') return errorRange(plot);
  if (name === 'passband') return passbandRange(plot);
  const drawn = [...plot.curves.map(({ y }) => y), ...plot.mask.map(({ upper, target }) => upper ?? target)];
  const [low, high] =
    name === 'groupDelay' || name === 'phaseDelay' ? delayRange(plot) : rangeOf(drawn, 1e-9, 0.06);
  return [show(low), show(high)];
}
