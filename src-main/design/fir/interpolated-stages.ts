/**
 * The two stages of an interpolated FIR (IFIR) lowpass filter, H(z) = F(z^L) G(z), with edges fp and fs.
 *
 * F(z^L) has images of its passband at the multiples of 2/L. G is an equiripple filter with stopbands 2k/L ± fs
 * over them. F is then designed so that the product meets the limits, with passband and stopband weights Wp and
 * Ws:
 *
 *   on [0, L fp]:  desired 1 / G(f/L),  weight Wp G(f/L);
 *   on [L fs, 1]:  desired 0,           weight Ws max |G| over the frequencies that z^L maps to f.
 *
 * Joint optimization alternates between the two. Each stage takes one search for a minimum order.
 */

import { constant, piecewiseLinear, type Curve } from '../../../src-shared/analysis/band.ts';
import { zeroPhaseResponse } from '../../../src-shared/analysis/response.ts';
import { ORDER_LIMITS } from '../../../src-shared/spec/limits.ts';
import type { TaskContext } from '../../../src-shared/protocol/task.ts';
import type { ApproximationBand } from './equiripple/reference.ts';
import { remez } from './equiripple/remez.ts';
import { lowestOfEitherParity } from './order-search.ts';

/** A lowpass filter to be made as F(z^factor) G(z). The weights are the inverses of the allowed deviations. */
export interface InterpolationTask {
  pass: number;
  stop: number;
  passWeight: number;
  stopWeight: number;
  joint: boolean;
  /** The whole must have an even order, as a symmetric highpass does. */
  even: boolean;
  context: TaskContext;
}

export interface InterpolatedStages {
  factor: number;
  /** F, the shaping filter. */
  shaping: number[];
  /** G, which removes the images of F's passband. */
  suppressor: number[];
}

const ZERO = constant(0);
/** Alternations between the stages (empirical). */
const JOINT_ITERATIONS = 3;
/** Above this, the one tap that an odd order might save is not worth a second search. */
const MAX_ORDER_FOR_BOTH_PARITIES = 100;
/** Steps of the piecewise-linear stopband weight of F (empirical). */
const ALIAS_STEPS = 1024;
/** Floors on one stage's gain where it weights the other, so that no weight is zero (empirical). */
const MIN_SHAPING_GAIN = 0.03;
const MIN_SUPPRESSOR_GAIN = 1e-3;
/** F does not compensate for a G whose gain at the passband edge is below this (empirical). */
const MIN_EDGE_GAIN = 0.02;
/** In joint optimization, G's passband is only DC, with this weight (empirical). */
const DC_WEIGHT = 1e3;
/** The next F differs from the one that G is designed for, so G is given this margin (empirical). */
const JOINT_MARGIN = { early: 1.02, last: 1.1 };

/** Kaiser's rule: the order times the width of the transition. */
export function orderTimesWidth({ passWeight, stopWeight }: InterpolationTask): number {
  return Math.max(0.5, (10 * Math.log10(passWeight * stopWeight) - 13) / 7.3);
}

function shortestFit(
  bands: ApproximationBand[],
  estimate: number,
  even: boolean,
  task: TaskContext,
): number[] | undefined {
  const attempt = (order: number): { order: number; error: number; taps: number[] } => ({
    order,
    ...remez({ order, symmetry: 'even', bands }, { task, threshold: 1 }),
  });
  const maxOrder = Math.min(ORDER_LIMITS.equiripple, Math.ceil(4 * estimate + 20));
  const oddUpTo = even ? 0 : MAX_ORDER_FOR_BOTH_PARITIES;
  return lowestOfEitherParity(attempt, estimate, { maxOrder, oddUpTo })?.taps;
}

/**
 * G. Alone, it takes half of the passband tolerance. Given `shaping`, F compensates for its droop, and its
 * stopbands are weighted by the gain of F.
 */
function fitSuppressor(task: InterpolationTask, factor: number, shaping?: Curve): number[] | undefined {
  const { pass, stop, passWeight, stopWeight } = task;
  const images = Array.from({ length: Math.floor(factor / 2) }, (_, index): ApproximationBand => {
    const center = (2 * (index + 1)) / factor;
    const gain: Curve = (frequency) =>
      shaping
        ? Math.hypot(MIN_SHAPING_GAIN, shaping(factor * Math.abs(frequency - center)))
        : 1 + 2 / passWeight;
    return {
      low: center - stop,
      high: Math.min(1, center + stop),
      desired: ZERO,
      weight: (f) => stopWeight * gain(f),
    };
  });
  const passband = {
    low: 0,
    high: shaping ? 0 : pass,
    desired: constant(1),
    weight: constant(shaping ? DC_WEIGHT : 2 * passWeight),
  };
  const estimate = orderTimesWidth(task) / (2 / factor - stop - pass);
  return shortestFit([passband, ...images], estimate, task.even, task.context);
}

/** F, for a given G. */
function fitShaping(task: InterpolationTask, factor: number, suppressor: number[]): number[] | undefined {
  const { pass, stop, passWeight, stopWeight } = task;
  const gain = zeroPhaseResponse(suppressor);
  if (!(gain(pass) > MIN_EDGE_GAIN)) return undefined;
  const frequencies = Array.from(
    { length: ALIAS_STEPS + 1 },
    (_, k) => factor * stop + ((1 - factor * stop) * k) / ALIAS_STEPS,
  );
  const worstAlias = (frequency: number): number => {
    let worst = MIN_SUPPRESSOR_GAIN;
    for (let k = 0; k < factor; k++)
      worst = Math.max(
        worst,
        Math.abs(gain(Math.min(frequency + 2 * k, 2 * factor - frequency - 2 * k) / factor)),
      );
    return stopWeight * worst;
  };
  const bands: ApproximationBand[] = [
    {
      low: 0,
      high: factor * pass,
      desired: (f) => 1 / gain(f / factor),
      weight: (f) => passWeight * gain(f / factor),
    },
    {
      low: factor * stop,
      high: 1,
      desired: ZERO,
      weight: piecewiseLinear(frequencies, frequencies.map(worstAlias)),
    },
  ];
  const estimate = orderTimesWidth(task) / (factor * (stop - pass));
  return shortestFit(bands, estimate, task.even && factor % 2 === 1, task.context);
}

/** Candidates for one factor: the stages designed in turn and, when asked, fitted to each other. */
export function* stagesFor(task: InterpolationTask, factor: number): Iterable<InterpolatedStages> {
  const withSuppressor = (suppressor: number[] | undefined): InterpolatedStages | undefined => {
    const shaping = suppressor && fitShaping(task, factor, suppressor);
    return suppressor && shaping && { factor, shaping, suppressor };
  };
  let stages = withSuppressor(factor === 1 ? [1] : fitSuppressor(task, factor));
  for (let iteration = 0; stages; iteration++) {
    yield stages;
    if (!task.joint || factor === 1 || iteration === JOINT_ITERATIONS) return;
    const shaping = zeroPhaseResponse(stages.shaping);
    const margin = iteration === JOINT_ITERATIONS - 1 ? JOINT_MARGIN.last : JOINT_MARGIN.early;
    stages = withSuppressor(fitSuppressor(task, factor, (frequency) => margin * shaping(frequency)));
  }
}
