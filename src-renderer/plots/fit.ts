import { toDecibels } from '../../src-shared/numeric/decibels.ts';
import type { FrequencyPlot } from '../analysis/frequency-plot.ts';
import { rangeOf } from '../chart/scale.ts';
import type { Range } from '../chart/types.ts';
import type { Quantity, QuantityName } from './quantities.ts';

// Chooses each plot's vertical range. Nulls go to minus infinity and delays spike, so extremes will not do.

const ROOM_BELOW = 24;
const USUAL_DEPTH = 100;
/** A trough deeper than this, in dB, is taken for an exact zero. */
const DEEPEST_TROUGH = 180;

function quantile(values: number[], share: number): number {
  return Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))];
}

/** What is level but for round-off is drawn level. */
function isLevel(low: number, high: number): boolean {
  return high - low < 1e-8 * Math.max(1, Math.abs(high));
}

/** At a pole on the unit circle, as an integrator has, the gain has no bound. */
function withoutPoles(levels: number[]): number[] {
  const unbounded = levels.some((level) => level > DEEPEST_TROUGH);
  const bounded = unbounded ? levels.filter((level) => level < USUAL_DEPTH) : levels;
  return bounded.length > 0 ? bounded : levels;
}

function levelRange({ curves, mask }: FrequencyPlot): Range {
  const levels = curves.map(({ y }) => withoutPoles(Array.from(y, toDecibels)));
  const limits = mask.flatMap(({ upper = [] }) => upper.map(toDecibels));
  const [deepest, top] = rangeOf(levels, 0, 0);
  const lobes = levels.flatMap((curve) => {
    const peaks = curve.filter(
      (level, at) => level < top - 12 && level > curve[at - 1] && level >= curve[at + 1],
    );
    return peaks.length > 0 ? [quantile(peaks, 0.1)] : [];
  });
  const marks = [...lobes, ...limits.filter((level) => level < top - 12)];
  const bare = deepest > top - DEEPEST_TROUGH ? deepest : top - USUAL_DEPTH;
  const floor = marks.length > 0 ? rangeOf([marks], 0, 0)[0] - ROOM_BELOW : bare;
  // A poor fit must not hide what was wanted.
  const wanted = mask.map(({ target }) => toDecibels(Math.max(...target))).filter((level) => level > top);
  const [low, high] = rangeOf(
    [[Math.max(floor, deepest), top], limits, wanted],
    isLevel(deepest, top) ? 2 : 0,
    0.05,
  );
  // Round ends keep the axis still while a value is being typed.
  return high - low > 30 ? [Math.floor(low / 10) * 10, Math.ceil(high / 5) * 5] : [low, high];
}

function passbandRange({ curves: [{ x, y }], mask }: FrequencyPlot): Range {
  const bands = mask.filter(({ kind, target }) => kind !== 'stop' && target.some((gain) => gain > 0));
  const peak = rangeOf([y], 0, 0)[1];
  const inside = (frequency: number): boolean =>
    bands.some((band) => frequency >= band.x[0] && frequency <= band.x[band.x.length - 1]);
  const gains = y.filter((gain, at) =>
    bands.length > 0 ? inside(x[at]) && gain > peak / 100 : gain > 0.94 * peak,
  );
  const bounds = bands.flatMap(({ lower = [], upper = [] }) =>
    [...lower, ...upper].filter((gain) => gain > peak / 100),
  );
  return rangeOf([gains.map(toDecibels), bounds.map(toDecibels)], 1e-7, 0.25);
}

function delayRange({ curves, gains, mask }: FrequencyPlot): Range {
  const peak = rangeOf([gains], 0, 0)[1];
  const heard = curves[0].y.filter((_, at) => gains[at] > peak / 10);
  const usual = curves.flatMap(({ y }) =>
    [0.05, 0.95].map((share) => quantile([...y.filter(Number.isFinite)], share)),
  );
  const [low, high] = rangeOf([heard, usual, ...mask.map(({ target }) => target)], 0);
  return isLevel(low, high) ? [low - 1, high + 1] : [low, high];
}

export function fitRange(name: QuantityName, plot: FrequencyPlot, { show }: Quantity): Range {
  if (name === 'decibels') return levelRange(plot);
  if (name === 'passband') return passbandRange(plot);
  const drawn = [...plot.curves.map(({ y }) => y), ...plot.mask.map(({ upper, target }) => upper ?? target)];
  const [low, high] =
    name === 'groupDelay' || name === 'phaseDelay' ? delayRange(plot) : rangeOf(drawn, 1e-9, 0.06);
  return [show(low), show(high)];
}
