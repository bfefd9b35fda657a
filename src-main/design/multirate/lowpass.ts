/** The shortest equiripple taps for one stage. Frequencies are fractions of that stage's Nyquist frequency. */
import { constant, type Curve } from '../../../src-shared/analysis/band.ts';
import { movingAverageTaps } from '../../../src-shared/filter/cic.ts';
import { convolve, upsample } from '../../../src-shared/numeric/polynomial.ts';
import { ORDER_LIMITS } from '../../../src-shared/spec/limits.ts';
import type { TaskContext } from '../../../src-shared/protocol/task.ts';
import type { ApproximationBand } from '../fir/equiripple/reference.ts';
import { remez } from '../fir/equiripple/remez.ts';
import { lowestOfEitherParity, type OrderTrial } from '../fir/order-search.ts';

export interface OrderSearch {
  estimate: number;
  /** An odd order would give the chain a delay of half a sample at the common rate. */
  even: boolean;
  task: TaskContext;
}

export interface Trial extends OrderTrial {
  taps: number[];
}

/** Above this, the one tap that an odd order might save is not worth a second search. */
const MAX_ORDER_FOR_BOTH_PARITIES = 250;
/** Longer filters are interpolated from a prototype of about this order, which costs about 1 % more taps. */
const PROTOTYPE_ORDER = 500;
/** The prototype's stopband starts at or below this fraction of its Nyquist frequency. */
const MAX_PROTOTYPE_EDGE = 0.4;
/** A floor on the moving averages' gain where it weights the prototype, which keeps the exchange well conditioned. */
const MIN_RELATIVE_WEIGHT = 0.1;

export function shortest(
  attempt: (order: number) => Trial,
  { estimate, even }: OrderSearch,
): number[] | undefined {
  const maxOrder = Math.min(ORDER_LIMITS.equiripple, Math.ceil(2 * estimate + 20));
  const oddUpTo = even ? 0 : MAX_ORDER_FOR_BOTH_PARITIES;
  return lowestOfEitherParity(attempt, estimate, { maxOrder, oddUpTo })?.taps;
}

export function fitBands(order: number, bands: ApproximationBand[], task: TaskContext): Trial {
  return { order, ...remez({ order, symmetry: 'even', bands }, { task, threshold: 1 }) };
}

/** The gain of a moving average. */
export function averageGain(length: number): Curve {
  return (frequency) => {
    const angle = (Math.PI * frequency) / 2;
    return angle === 0 ? 1 : Math.abs(Math.sin(length * angle) / (length * Math.sin(angle)));
  };
}

/** By how much a filter of this order is interpolated from its prototype; 1 where it is designed directly. */
export function prototypePeriod(order: number, stopEdge: number): number {
  return Math.max(1, Math.floor(Math.min(order / PROTOTYPE_ORDER, MAX_PROTOTYPE_EDGE / stopEdge)));
}

/**
 * A lowpass filter with one stopband, whose weight is at most `maxWeight`.
 *
 * The exchange costs O(N²), and a polyphase filter has thousands of taps. A long one is therefore made as
 * F(z^P) B(z), where B is enough moving averages of length P to remove the images of F: a B-spline interpolation
 * of the prototype F. F is designed for the product, with the desired response D / B and the weight W B.
 */
export function shortestLowpass(
  passband: ApproximationBand,
  stopband: ApproximationBand,
  maxWeight: number,
  search: OrderSearch,
): number[] | undefined {
  const period = prototypePeriod(search.estimate, stopband.low);
  if (period === 1) return shortest((order) => fitBands(order, [passband, stopband], search.task), search);

  const average = averageGain(period);
  // Each average leaves this fraction of F's first image, whose gain is taken as twice that of the passband edge.
  const imageRatio = average(2 / period - stopband.low) / average(stopband.low);
  const peak = 2 * passband.desired(passband.high);
  const needed = Math.ceil(Math.log(peak * maxWeight) / -Math.log(imageRatio));
  // B's order must be even, so that its delay is whole.
  const count = needed + ((needed * (period - 1)) % 2);
  const spline: Curve = (frequency) => average(frequency) ** count;
  const bands: ApproximationBand[] = [
    {
      low: 0,
      high: period * passband.high,
      desired: (f) => passband.desired(f / period) / spline(f / period),
      weight: (f) => passband.weight(f / period) * spline(f / period),
    },
    {
      low: period * stopband.low,
      high: 1,
      desired: constant(0),
      weight: (f) =>
        Math.max(
          stopband.weight(f / period) * Math.max(MIN_RELATIVE_WEIGHT, spline(f / period)),
          maxWeight * spline((2 - f) / period),
        ),
    },
  ];
  const prototype = shortest((order) => fitBands(order, bands, search.task), {
    ...search,
    estimate: search.estimate / period,
    even: true,
  });
  if (!prototype) return undefined;
  const taps = convolve(upsample(prototype, period), movingAverageTaps(period, count));
  // The sums run in opposite orders in the two halves, so round-off would break the exact symmetry.
  return taps.map((_, k) => taps[Math.min(k, taps.length - 1 - k)]);
}
