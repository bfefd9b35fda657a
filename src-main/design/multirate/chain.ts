/**
 * Designs the stages of one plan, each for the limits of the whole chain.
 *
 * Let M(x) be the gain of the earlier stages for a tone at x, and U(y) the largest gain with which any tone
 * reaches the frequency y at their output. An early stage H folds ν = mR ± x onto x, where the later stages restore
 * the wanted signal to the chain's gain G(x). The alias therefore leaves with the gain
 *
 *   G(x) |H(ν)| U(ν) / (M(x) |H(x)|),
 *
 * which gives the weight of H's stopbands. Between those stopbands H is free. The last stage approximates 1 / M in
 * the passband, and its stopband has the weight U. G is first modeled; joint optimization then repeats the design
 * with the G of the previous pass.
 */
import { constant, piecewiseLinear, type Curve } from '../../../src-shared/analysis/band.ts';
import { evenGrid } from '../../../src-shared/analysis/grid.ts';
import { magnitudeResponse } from '../../../src-shared/analysis/response.ts';
import { fold } from '../../../src-shared/analysis/tones.ts';
import { movingAverageTaps } from '../../../src-shared/filter/cic.ts';
import { firFilter, orderOf, type Filter } from '../../../src-shared/filter/filter.ts';
import { totalFactors } from '../../../src-shared/filter/rates.ts';
import { sum } from '../../../src-shared/numeric/vector.ts';
import type { TaskContext } from '../../../src-shared/protocol/task.ts';
import type { ApproximationBand } from '../fir/equiripple/reference.ts';
import { ellipticHalfband, ellipticHalfbandOrder, shortestHalfband } from './halfband.ts';
import { averageGain, fitBands, shortest, shortestLowpass, type OrderSearch, type Trial } from './lowpass.ts';
import {
  COMPENSATED_DEVIATION,
  earlyEstimates,
  filterRate,
  lastEstimate,
  MAX_CIC_ORDER,
  MAX_MULTIBAND_FACTOR,
  MIN_EDGE_GAIN,
  outputRate,
  type Decimation,
  type Estimate,
  type Plan,
  type Step,
  type Structure,
} from './plans.ts';

/** A stage of the decimator, with a gain of 1. */
export interface DesignedStep {
  step: Step;
  structure: Structure;
  filter: Filter;
}

/** M and U of the earlier stages. */
interface Upstream {
  tone: Curve;
  any: Curve;
  maxGain: number;
}

interface StageProblem extends Omit<OrderSearch, 'estimate'> {
  limits: Decimation;
  step: Step;
  upstream: Upstream;
  /** G. */
  whole: Curve;
  passWeight: number;
  stopWeight: number;
}

/** Floors on the gains that weight a stage, so that no weight is zero (empirical). */
const MIN_WHOLE_GAIN = 0.02;
const MIN_UPSTREAM_GAIN = 0.02;
/** A stage is rejected if its free bands rise above this gain, which would cost headroom. */
const MAX_FREE_GAIN = 1.5;
/** The weight of a drooping stage's gain at DC (empirical). */
const DC_WEIGHT = 1e3;
/** The next G differs from the one that a joint pass is designed for, so each pass leaves a margin (empirical). */
const JOINT_MARGINS = [1.02, 1.08];
/** Joint optimization is skipped where the exchange is slow. The early stages are then a small part of the cost. */
const MAX_JOINT_EFFORT = 450;
/** A structure is tried if its estimate is within this factor of the best. */
const ESTIMATE_TOLERANCE = 1.3;
const TABLE_STEPS = 256;
const ZERO = constant(0);
const UNITY = constant(1);

function largest(curve: Curve, low: number, high: number): number {
  return Math.max(...evenGrid(low, high, TABLE_STEPS).map(curve));
}

/** The exchange calls a weight very often, and these vary slowly. */
function tabulated(curve: Curve, high: number): Curve {
  const grid = evenGrid(0, high, TABLE_STEPS);
  return piecewiseLinear(grid, grid.map(curve));
}

function gainOf(filter: Filter, step: Step): Curve {
  const gain = magnitudeResponse(filter);
  return (frequency) => gain(fold((2 * frequency) / filterRate(step), 2));
}

function followedBy(upstream: Upstream, { step, filter }: DesignedStep): Upstream {
  const [gain, rate] = [gainOf(filter, step), outputRate(step)];
  const reach = Math.ceil(Math.min(step.down, MAX_MULTIBAND_FACTOR) / 2);
  const table = tabulated((y) => {
    let worst = MIN_UPSTREAM_GAIN;
    for (let m = -reach; m <= reach; m++)
      worst = Math.max(worst, gain(y + m * rate) * upstream.any(y + m * rate));
    return worst;
  }, rate / 2);
  return {
    tone: (x) => upstream.tone(x) * gain(x),
    any: (y) => table(fold(y, rate)),
    maxGain: largest(table, 0, rate / 2),
  };
}

/**
 * A model of G from above. An equiripple transition resembles the tail of a normal distribution, exp(−z² / 2), where
 * z runs linearly between the values that give the two deviations. This falls half as fast in dB, as exp(−z² / 4).
 */
function modeledWhole(
  { pass, stop, lowerRate, passDeviation, stopDeviation }: Decimation,
  flat: boolean,
): Curve {
  const score = (deviation: number): number => Math.sqrt(-2 * Math.log(deviation));
  const line = flat
    ? piecewiseLinear([lowerRate - stop, stop], [-score(stopDeviation), score(stopDeviation)])
    : piecewiseLinear([pass, stop], [-score(passDeviation), score(stopDeviation)]);
  return (x) => (1 + passDeviation) * Math.max(MIN_WHOLE_GAIN, Math.exp(-(Math.max(0, line(x)) ** 2) / 4));
}

/** The weight of what folds onto x, before the gain U of its source. `own` is the stage's gain at x. */
function aliasWeight({ limits, upstream, whole, stopWeight }: StageProblem, own: Curve): Curve {
  return tabulated(
    (x) => (stopWeight * whole(x)) / Math.max(MIN_UPSTREAM_GAIN, upstream.tone(x) * own(x)),
    limits.stop,
  );
}

/** One stopband around each multiple of the output rate, in fractions of the stage's Nyquist frequency. */
function foldingBands(problem: StageProblem, own: Curve): ApproximationBand[] {
  const { step, upstream } = problem;
  const [rate, nyquist, weight] = [outputRate(step), filterRate(step) / 2, aliasWeight(problem, own)];
  const reach = Math.min(problem.limits.stop, 0.499 * rate);
  return Array.from({ length: Math.floor(step.down / 2) }, (_, index) => {
    const center = (index + 1) * rate;
    return {
      low: (center - (index === 0 ? problem.limits.stop : reach)) / nyquist,
      high: Math.min(1, (center + reach) / nyquist),
      desired: ZERO,
      weight: (f) => weight(Math.abs(f * nyquist - center)) * upstream.any(f * nyquist),
    };
  });
}

/**
 * The weights depend on the filter's own droop. The first fit assumes that of moving averages of the same order. If
 * its error is near the limit, a second assumes the droop of the first. The error is then raised by the largest ratio
 * of the assumed gain to the true one, by which the aliases were underweighted.
 */
function droopingTaps(problem: StageProblem, estimate: number): number[] | undefined {
  const { step, limits, task } = problem;
  const average = averageGain(step.down);
  const atDc = { low: 0, high: 0, desired: UNITY, weight: constant(DC_WEIGHT) };
  const attempt = (order: number): Trial => {
    let own: Curve = (x) => average((2 * x) / step.inputRate) ** (order / (step.down - 1));
    for (let pass = 0; ; pass++) {
      const trial = fitBands(order, [atDc, ...foldingBands(problem, own)], task);
      const [assumed, reached] = [own, gainOf(firFilter(trial.taps), step)];
      const excess = Math.max(
        ...evenGrid(0, (limits.pass + limits.stop) / 2, 8).map((x) => assumed(x) / reached(x)),
      );
      if (pass === 1 || !(trial.error > 0.7 && trial.error < 1.5))
        return { ...trial, error: trial.error * excess };
      own = reached;
    }
  };
  const taps = shortest(attempt, { ...problem, estimate });
  const gain = sum(taps ?? []);
  return taps?.map((tap) => tap / gain);
}

/** With one wide stopband and, where that differs, with free bands between narrow ones. */
function lowpassTaps(problem: StageProblem, estimate: number): (number[] | undefined)[] {
  const { step, limits, passWeight, upstream, task } = problem;
  const [rate, nyquist] = [outputRate(step), filterRate(step) / 2];
  const passband = { low: 0, high: limits.pass / nyquist, desired: UNITY, weight: constant(passWeight) };
  // The gain starts to fall beyond the passband, about as the square of the distance.
  const own: Curve = (x) => {
    const intoTransition = Math.max(0, (x - limits.pass) / (rate - limits.stop - limits.pass));
    return (1 - 1 / passWeight) * Math.max(0.3, 1 - 2 * intoTransition ** 2 - intoTransition / 2);
  };
  const weight = aliasWeight(problem, own);
  const maxWeight = upstream.maxGain * largest(weight, 0, limits.stop);
  const stopband: ApproximationBand = {
    low: (rate - limits.stop) / nyquist,
    high: 1,
    desired: ZERO,
    weight: (f) =>
      f * nyquist < rate - limits.pass ? upstream.maxGain * weight(rate - f * nyquist) : maxWeight,
  };
  const search = { ...problem, estimate };
  if (step.up > 1 || step.down > MAX_MULTIBAND_FACTOR / 2 || rate < 2.2 * limits.stop)
    return [shortestLowpass(passband, stopband, maxWeight, search)];
  const bands = [passband, ...foldingBands(problem, own)];
  const multiband = shortest((order) => fitBands(order, bands, task), search);
  return step.down === 2 ? [multiband] : [multiband, shortestLowpass(passband, stopband, maxWeight, search)];
}

/** The fewest moving averages whose nearest alias has a weighted gain of at most 1. */
function cicTaps(problem: StageProblem): number[] | undefined {
  const { step, limits, even } = problem;
  const average: Curve = (f) => averageGain(step.down)((2 * f) / step.inputRate);
  for (let order = 1; order <= MAX_CIC_ORDER + 2; order++) {
    if (even && (order * (step.down - 1)) % 2 === 1) continue;
    const weight = aliasWeight(problem, (x) => average(x) ** order);
    if (largest((x) => weight(x) * average(outputRate(step) - x) ** order, 0, limits.stop) <= 1)
      return movingAverageTaps(step.down, order);
  }
  return undefined;
}

/** A halfband filter has the same error at x as at its alias, so `weight` covers both. */
function halfbandFilter(
  problem: StageProblem,
  structure: Structure,
  edge: number,
  weight: Curve,
): Filter | undefined {
  const { step, limits, passWeight, task } = problem;
  const nyquist = step.inputRate / 2;
  if (structure === 'allpass') {
    // Its passband deviation is half the square of its stopband gain. Below order 5, one branch would be empty.
    const deviation = Math.min(1 / largest(weight, 0, edge), Math.sqrt(1 / passWeight));
    const order = Math.max(5, ellipticHalfbandOrder(edge / nyquist, deviation));
    return { kind: 'sos', sos: ellipticHalfband(order, edge / nyquist) };
  }
  const inPassband = piecewiseLinear([limits.pass, 1.1 * limits.pass], [passWeight, 0]);
  const taps = shortestHalfband(
    edge / nyquist,
    (f) => Math.max(weight(f * nyquist), inPassband(f * nyquist)),
    task,
  );
  return taps && firFilter(taps);
}

function earlyFilters(problem: StageProblem, { structure, order }: Estimate): (Filter | undefined)[] {
  if (structure === 'halfband' || structure === 'allpass') {
    const weight = aliasWeight(problem, UNITY);
    const withSource: Curve = (x) => weight(x) * problem.upstream.any(outputRate(problem.step) - x);
    return [halfbandFilter(problem, structure, problem.limits.stop, withSource)];
  }
  const taps =
    structure === 'lowpass'
      ? lowpassTaps(problem, order)
      : [structure === 'cic' ? cicTaps(problem) : droopingTaps(problem, order)];
  return taps.map((own) => own && firFilter(own));
}

/** A halfband FIR filter has order / 2 + 1 taps beside its center, and an allpass pair one for each section. */
function multipliersOf({ filter, structure }: DesignedStep): number {
  const order = orderOf(filter);
  if (structure === 'allpass') return (order - 1) / 2;
  return structure === 'halfband' ? order / 2 + 2 : order + 1;
}

function earlyStage(problem: StageProblem, estimates: Estimate[]): DesignedStep | undefined {
  const { step, limits } = problem;
  let best: DesignedStep | undefined;
  for (const estimate of estimates) {
    if (best && estimate.cost > ESTIMATE_TOLERANCE * estimates[0].cost) break;
    for (const filter of earlyFilters(problem, estimate)) {
      if (!filter) continue;
      const [gain, designed] = [gainOf(filter, step), { step, filter, structure: estimate.structure }];
      const isUsable =
        gain(limits.pass) > 0.8 * MIN_EDGE_GAIN && largest(gain, 0, filterRate(step) / 2) < MAX_FREE_GAIN;
      if (isUsable && (!best || multipliersOf(designed) < multipliersOf(best))) best = designed;
    }
  }
  return best;
}

function lastFilter(problem: StageProblem, { structure, order }: Estimate): Filter | undefined {
  const { step, limits, upstream, passWeight, stopWeight } = problem;
  const nyquist = filterRate(step) / 2;
  if (structure !== 'lowpass') {
    // The gains multiply, so (1 + earlier) (1 + remaining) = 1 + δp.
    const earlier = largest((x) => Math.abs(upstream.tone(x) - 1), 0, limits.pass);
    const remaining = (1 / passWeight - earlier) / (1 + earlier);
    const weight = constant(stopWeight * largest(upstream.any, limits.stop, nyquist));
    const edge = limits.lowerRate - limits.stop;
    return remaining > 0
      ? halfbandFilter({ ...problem, passWeight: 1 / remaining }, structure, edge, weight)
      : undefined;
  }
  const passband: ApproximationBand = {
    low: 0,
    high: limits.pass / nyquist,
    desired: (f) => 1 / upstream.tone(f * nyquist),
    weight: (f) => passWeight * upstream.tone(f * nyquist),
  };
  const maxWeight = stopWeight * upstream.maxGain;
  const weight: Curve = step.up > 1 ? constant(maxWeight) : (f) => stopWeight * upstream.any(f * nyquist);
  const stopband = { low: limits.stop / nyquist, high: 1, desired: ZERO, weight };
  const taps = shortestLowpass(passband, stopband, maxWeight, { ...problem, estimate: order });
  return taps && firFilter(taps);
}

/** The stages for one plan: first for the modeled G, then jointly. All weights are raised by `margin`. */
export function* chainsFor(
  limits: Decimation,
  plan: Plan,
  margin: number,
  task: TaskContext,
): Iterable<DesignedStep[]> {
  const { steps, flat } = plan;
  const last = steps.length - 1;
  let whole = modeledWhole(limits, flat);
  let previous: DesignedStep[] = [];

  const problemOf = (index: number, upstream: Upstream): StageProblem => {
    // One sample of this stage is this many at the common rate, where the delay must be a whole number.
    const spacing = totalFactors(steps.slice(0, index)).down * totalFactors(steps.slice(index + 1)).up;
    // A last halfband stage has its stopband deviation in the passband too. The early stages share what remains.
    const reserved = Math.min(2 * limits.stopDeviation, limits.passDeviation / 2);
    const early = flat ? (limits.passDeviation - reserved) / last : COMPENSATED_DEVIATION;
    const passWeight = margin / (index === last ? limits.passDeviation : early);
    const stopWeight = margin / limits.stopDeviation;
    return {
      limits,
      step: steps[index],
      upstream,
      whole,
      passWeight,
      stopWeight,
      even: spacing % 2 === 1,
      task,
    };
  };

  for (const jointMargin of [...JOINT_MARGINS, undefined]) {
    const chain: DesignedStep[] = [];
    let upstream: Upstream = { tone: UNITY, any: UNITY, maxGain: 1 };
    for (let index = 0; index < last; index++) {
      const estimates = earlyEstimates(limits, steps[index], flat, index === 0);
      const stage = earlyStage(problemOf(index, upstream), estimates);
      if (!stage) return;
      chain.push(stage);
      upstream = followedBy(upstream, stage);
    }
    const isSettled = chain.every(
      ({ filter }, k) => previous[k] && orderOf(previous[k].filter) === orderOf(filter),
    );
    const estimate = lastEstimate(limits, steps[last], flat);
    // The last pass is kept even so: its larger margin may meet the limits where the one before missed them.
    if (!estimate || (previous.length > 0 && isSettled && jointMargin !== undefined)) return;
    const start = previous.length > 0 ? { ...estimate, order: orderOf(previous[last].filter) } : estimate;
    const filter = lastFilter(problemOf(last, upstream), start);
    if (!filter) return;
    previous = [...chain, { step: steps[last], structure: estimate.structure, filter }];
    yield previous;
    if (jointMargin === undefined || last === 0 || plan.effort > MAX_JOINT_EFFORT) return;
    const [gain, { tone }] = [gainOf(filter, steps[last]), upstream];
    whole = (x) =>
      x <= limits.pass
        ? 1 + limits.passDeviation
        : Math.min(1 + limits.passDeviation, jointMargin * Math.hypot(MIN_WHOLE_GAIN, tone(x) * gain(x)));
  }
}
