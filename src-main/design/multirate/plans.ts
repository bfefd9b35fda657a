/**
 * Ranks the factorizations of a rate change by their estimated cost.
 *
 * Everything here describes a decimator, from the higher rate to the lower. An interpolator is its transpose: the
 * same filters in reverse order, with up and down exchanged, at the same multiplications per second.
 *
 * The last stage makes the transition from the passband edge fp to the stopband edge fs. An earlier stage with the
 * output rate R only has to remove what would fold below fs, which lies within fs of the multiples of R.
 */
import type { RateFactors } from '../../../src-shared/filter/rates.ts';
import { LIMITS } from '../../../src-shared/spec/limits.ts';
import { orderTimesWidth, type ConversionLimits } from '../../../src-shared/spec/rate-conversion/limits.ts';
import { ellipticHalfbandOrder, halfbandPairs } from './halfband.ts';
import { averageGain, prototypePeriod } from './lowpass.ts';

/** `up` is the smaller term of the ratio. */
export interface Decimation extends ConversionLimits {
  method: string;
}

export interface Step extends RateFactors {
  inputRate: number;
}

/** `lowpass` has a passband. `drooping` has only a gain at DC, and leaves the rest to the last stage. */
export type Structure = 'lowpass' | 'drooping' | 'halfband' | 'allpass' | 'cic';

export interface Estimate {
  structure: Structure;
  order: number;
  /** Multiplications in unit time. */
  cost: number;
}

export interface Plan {
  steps: Step[];
  /** The last stage is a halfband filter. It cannot compensate, so every stage must have a flat passband. */
  flat: boolean;
  cost: number;
  /** The highest order that the exchange will have to solve. */
  effort: number;
}

/** The passband deviation of an early stage that the last stage compensates for (empirical). */
export const COMPENSATED_DEVIATION = 0.03;
/** A stage may lose this much at the passband edge. More would amplify its round-off noise in the compensator. */
export const MIN_EDGE_GAIN = 0.4;
export const MAX_CIC_ORDER = 8;
/** The cost of an integrator and its comb, in multiplications at the higher rate. It only breaks near ties. */
export const CIC_SECTION_COST = 0.1;
/** A stage has a stopband for each multiple of its output rate up to this factor, and one wide stopband beyond. */
export const MAX_MULTIBAND_FACTOR = 32;
/** A rate between the stages is at least this times fp + fs, or the stage before it would be the sharp one. */
const MIN_RATE_MARGIN = 1.15;
/** A stage that keeps the rate can pay off where the stopband starts below this fraction of the lower rate. */
const NARROW_STOPBAND = 0.4;
/** A plan that needs an exchange of a higher order is too slow to design. */
const MAX_EFFORT = 20_000;
/** For each remaining ratio and number of stages. */
const PLANS_KEPT = 6;

export const filterRate = ({ inputRate, up }: Step): number => inputRate * up;
export const outputRate = (step: Step): number => filterRate(step) / step.down;

const halves = ({ up, down }: Step): boolean => up === 1 && down === 2;

function firEstimate(structure: Structure, step: Step, order: number, taps = order + 1): Estimate[] {
  return order <= LIMITS.firOrder ? [{ structure, order, cost: (taps * step.inputRate) / step.down }] : [];
}

/** `edge` must be free of aliases entirely, and `weightedEdge` allows for the transition of the last stage. */
function halfbandEstimates(limits: Decimation, step: Step, edge: number, weightedEdge: number): Estimate[] {
  const nyquist = step.inputRate / 2;
  if (!halves(step) || edge >= 0.4999 * nyquist) return [];
  const pairs = halfbandPairs(
    weightedEdge / nyquist,
    Math.min(limits.stopDeviation, limits.passDeviation / 2),
  );
  // q pairs make an order of 4q − 2, with 2q + 1 nonzero taps. Rounding q up adds about half a tap.
  const estimates = firEstimate('halfband', step, 4 * pairs - 2, 2 * pairs + 1.5);
  if (limits.method !== 'iir') return estimates;
  const order = Math.max(5, ellipticHalfbandOrder(edge / nyquist, limits.stopDeviation));
  return [...estimates, { structure: 'allpass', order, cost: ((order - 1) / 2) * nyquist }];
}

/** The gain of a moving average at the nearest alias of a frequency, relative to its gain at that frequency. */
function aliasRatio(step: Step, frequency: number): number {
  const sine = (f: number): number => Math.sin((Math.PI * f) / step.inputRate);
  return sine(frequency) / sine(outputRate(step) - frequency);
}

function edgeGain(limits: Decimation, step: Step, sections: number): number {
  return averageGain(step.down)((2 * limits.pass) / step.inputRate) ** sections;
}

/** The structures that an early stage can have, cheapest first. */
export function earlyEstimates(limits: Decimation, step: Step, flat: boolean, isFirst: boolean): Estimate[] {
  const { pass, stop, passDeviation, stopDeviation } = limits;
  const middle = (pass + stop) / 2;
  if (outputRate(step) < MIN_RATE_MARGIN * (pass + stop) || step.down === 1) return [];
  // N moving averages leave ratio^N of an alias.
  const ratio = aliasRatio(step, middle);
  if (isFirst && limits.method === 'cic') {
    const order = Math.ceil(Math.log(stopDeviation) / Math.log(ratio));
    const fits =
      !flat && step.up === 1 && order <= MAX_CIC_ORDER && edgeGain(limits, step, order) > MIN_EDGE_GAIN;
    return fits ? [{ structure: 'cic', order, cost: CIC_SECTION_COST * order * step.inputRate }] : [];
  }
  const product = orderTimesWidth(flat ? passDeviation / 2 : COMPENSATED_DEVIATION, stopDeviation);
  const estimates = [
    ...firEstimate('lowpass', step, (product * filterRate(step)) / (outputRate(step) - middle - pass)),
    ...halfbandEstimates(limits, step, stop, middle),
  ];
  // With its zeros spread over each stopband, the filter is about a Chebyshev polynomial of a moving average.
  const sections = Math.acosh(1 / stopDeviation) / Math.acosh(1 / ratio);
  if (
    !flat &&
    step.up === 1 &&
    step.down <= MAX_MULTIBAND_FACTOR &&
    edgeGain(limits, step, sections) > MIN_EDGE_GAIN
  )
    estimates.push(...firEstimate('drooping', step, Math.max(1, sections + 0.3) * (step.down - 1)));
  return estimates.sort((a, b) => a.cost - b.cost);
}

export function lastEstimate(limits: Decimation, step: Step, flat: boolean): Estimate | undefined {
  const { pass, stop, lowerRate } = limits;
  if (flat)
    return halfbandEstimates(limits, step, lowerRate - stop, lowerRate - stop).sort(
      (a, b) => a.cost - b.cost,
    )[0];
  if (stop >= filterRate(step) / 2) return undefined;
  const product = orderTimesWidth(limits.passDeviation, limits.stopDeviation);
  return firEstimate('lowpass', step, (product * filterRate(step)) / (stop - pass))[0];
}

function planOfStep(
  limits: Decimation,
  step: Step,
  flat: boolean,
  isFirst: boolean,
  isLast: boolean,
): Plan | undefined {
  if (isFirst && isLast && limits.method === 'cic') return undefined;
  const estimate = isLast
    ? lastEstimate(limits, step, flat)
    : earlyEstimates(limits, step, flat, isFirst).at(0);
  if (!estimate) return undefined;
  const { structure, order, cost } = estimate;
  const stopEdge = (2 * (isLast ? limits.stop : outputRate(step) - limits.stop)) / filterRate(step);
  const effort = order / (structure === 'lowpass' ? prototypePeriod(order, stopEdge) : 2);
  return effort <= MAX_EFFORT ? { steps: [step], flat, cost, effort } : undefined;
}

function joined(first: Plan, rest: Plan): Plan {
  const [steps, effort] = [[...first.steps, ...rest.steps], Math.max(first.effort, rest.effort)];
  return { steps, flat: first.flat, cost: first.cost + rest.cost, effort };
}

const byCost = (a: Plan, b: Plan): number => a.cost - b.cost;

/** The ways to build given factors, cheapest first. */
export function plansWithFactors(limits: Decimation, factors: RateFactors[]): Plan[] {
  let rate = (limits.lowerRate * limits.down) / limits.up;
  const steps = factors.map(({ up, down }): Step => {
    const step = { up, down, inputRate: rate };
    rate = outputRate(step);
    return step;
  });
  return [false, true]
    .flatMap((flat) => {
      const parts = steps.map((step, k) => planOfStep(limits, step, flat, k === 0, k === steps.length - 1));
      return parts.every((part) => part !== undefined) ? parts.reduce(joined) : [];
    })
    .sort(byCost);
}

function divisors(value: number): number[] {
  return Array.from({ length: value }, (_, k) => k + 1).filter((divisor) => value % divisor === 0);
}

/** The cheapest few plans for each number of stages, by dynamic programming over the factors that remain. */
export function cheapestPlans(limits: Decimation, maxStages: number): Plan[] {
  const [ups, downs] = [divisors(limits.up), divisors(limits.down)];
  const solved = new Map<string, Plan[]>();

  /** Plans of exactly `count` stages that still have to change the rate by up / down. */
  const solve = (up: number, down: number, count: number, flat: boolean): Plan[] => {
    const key = [up, down, count, flat].join();
    const known = solved.get(key);
    if (known) return known;
    const [inputRate, isFirst] = [(limits.lowerRate * down) / up, down === limits.down];
    const plans: Plan[] = [];
    if (count === 1) {
      const isUseful = down > 1 || limits.stop < NARROW_STOPBAND * limits.lowerRate;
      const last = isUseful && planOfStep(limits, { up, down, inputRate }, flat, isFirst, true);
      if (last) plans.push(last);
    }
    for (const stepDown of count > 1 ? downs.filter((factor) => factor > 1 && down % factor === 0) : []) {
      for (const stepUp of ups.filter((factor) => up % factor === 0)) {
        const [restUp, restDown] = [up / stepUp, down / stepDown];
        // No rate lies below the lower one, and a rate rises only as far as a last halfband stage needs.
        if (restDown < restUp || (stepUp > stepDown && restDown > 2 * restUp)) continue;
        const rests = solve(restUp, restDown, count - 1, flat);
        const step = { up: stepUp, down: stepDown, inputRate };
        const first = rests.length > 0 && planOfStep(limits, step, flat, isFirst, false);
        if (first) plans.push(...rests.map((rest) => joined(first, rest)));
      }
    }
    const kept = plans.sort(byCost).slice(0, PLANS_KEPT);
    solved.set(key, kept);
    return kept;
  };

  const counts = Array.from({ length: maxStages }, (_, k) => k + 1);
  return counts
    .flatMap((count) => [false, true].flatMap((flat) => solve(limits.up, limits.down, count, flat)))
    .sort(byCost);
}
