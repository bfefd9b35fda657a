/** Searches for the cheapest chain that converts a sample rate. Only chains that pass the measurement count. */
import { conversionDelay } from '../../../src-shared/analysis/conversion.ts';
import { TapwrightError, type Warning } from '../../../src-shared/errors.ts';
import { orderOf } from '../../../src-shared/filter/filter.ts';
import {
  coefficientCount,
  multiplicationsPerInput,
  stageMultiplications,
  withGain,
  type RateFactors,
} from '../../../src-shared/filter/rates.ts';
import type { ChainSummary } from '../../../src-shared/filter/result.ts';
import { filterStage, type FilterStage } from '../../../src-shared/filter/stages.ts';
import { remove, setTo } from '../../../src-shared/spec/catalog/checks.ts';
import {
  CONVERSION_LIMITS,
  conversionLimitsOf,
  givenFactorsOf,
  measureConversion,
  SEARCH_FACTORS,
  simplerRatioFix,
} from '../../../src-shared/spec/rate-conversion/limits.ts';
import { refuse } from '../../../src-shared/spec/refuse.ts';
import { repairsFrom } from '../../../src-shared/spec/resolve.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import { throwIfStopped, type TaskContext } from '../../../src-shared/protocol/task.ts';
import type { DesignContext, Designer, SeriesOutcome } from '../common/designer.ts';
import { OptimizerMonitor } from '../common/monitor.ts';
import { chainsFor, type DesignedStep } from './chain.ts';
import { cheapestPlans, CIC_SECTION_COST, plansWithFactors, type Decimation, type Plan } from './plans.ts';
import { cicStage } from './single-stage.ts';

/** The weights come from tables and models, so a chain that misses its limits is designed again with more margin. */
const MARGINS = [1.002, 1.06, 1.4];
/** Estimates are within about this factor of the true cost, so plans that close to the best are designed too. */
const CLOSE_COST = 1.2;
const MAX_CLOSE_PLANS = 6;
/** For comparison, the best plan with each number of stages up to this is designed, whatever its cost. */
const COMPARED_STAGES = 3;
/** Above this order of the exchange, a plan is designed only if it is likely to win. */
const QUICK_EFFORT = 1100;
/** Where no chosen plan meets the limits, this many more are tried. */
const SPARE_PLANS = 6;

/** Inside, the input rate is 2. */
const interpolates = (spec: ResolvedSpec): boolean => spec.number('outputSampleRate') > 2;

function transposed<T extends RateFactors>(stages: T[]): T[] {
  return stages.map((stage) => ({ ...stage, up: stage.down, down: stage.up })).reverse();
}

/** The specification's limits, as those of a decimator. */
function decimationOf(spec: ResolvedSpec): Decimation {
  const limits = { ...conversionLimitsOf(spec), method: spec.method.name };
  return interpolates(spec) ? transposed([limits])[0] : limits;
}

/** "↓8 ↓3 ↑2↓3", with "1:1" for a stage that keeps the rate. */
function describeFactors(stages: RateFactors[]): string {
  return stages
    .map(({ up, down }) => (up > 1 ? `↑${up}` : '') + (down > 1 ? `↓${down}` : '') || '1:1')
    .join(' ');
}

function refuseUnplanned(spec: ResolvedSpec): never {
  const { lowerRate, pass } = conversionLimitsOf(spec);
  if (givenFactorsOf(spec))
    refuse(
      'bad-factors',
      spec.has('decimationFactors') ? 'decimationFactors' : 'interpolationFactors',
      `The ${spec.method.name} method cannot meet the limits with these factors. Every rate between the stages must ` +
        'be well above the sum of the band edges.',
      SEARCH_FACTORS,
    );
  const moreStages = spec.has('maxStages') ? [remove('maxStages')] : [];
  if (spec.method.name === 'cic')
    refuse(
      'no-cic-stage',
      'designMethod',
      'No CIC stage meets these limits. It needs a whole factor that leaves its lower rate several times the ' +
        'stopband edge, and a second stage to compensate for its droop. Use the fir method.',
      ...moreStages,
      setTo('designMethod', 'fir'),
    );
  const narrower = Number((Math.min(pass, lowerRate / 4) * spec.nyquist).toPrecision(3));
  return refuse(
    'too-large',
    spec.has('maxStages') ? 'maxStages' : 'outputSampleRate',
    'These limits need a stage with more taps than can be designed. Allow more stages, widen the transition, or ' +
      'choose rates whose ratio has smaller factors.',
    ...moreStages,
    simplerRatioFix(spec, 500),
    {
      description: `Set PassbandFrequency to ${narrower}; remove StopbandFrequency`,
      changes: { passbandFrequency: narrower, stopbandFrequency: undefined },
    },
  );
}

/** One plan for each factorization, cheapest first. */
function rankedPlans(spec: ResolvedSpec): Plan[] {
  const [limits, given] = [decimationOf(spec), givenFactorsOf(spec)];
  const plans = given
    ? plansWithFactors(limits, interpolates(spec) ? transposed(given) : given)
    : cheapestPlans(limits, spec.optionalNumber('maxStages') ?? CONVERSION_LIMITS.stages);
  if (plans.length === 0) refuseUnplanned(spec);
  const names = plans.map(({ steps }) => describeFactors(steps));
  return plans.filter((_, index) => names.indexOf(names[index]) === index);
}

function chosenPlans(plans: Plan[]): Plan[] {
  return plans.filter((plan, rank) => {
    if (plan.effort > QUICK_EFFORT) return rank === 0 || (rank === 1 && plan.cost < 1.05 * plans[0].cost);
    const count = plan.steps.length;
    const isCompared = count <= COMPARED_STAGES && plan === plans.find(({ steps }) => steps.length === count);
    return isCompared || (rank < MAX_CLOSE_PLANS && plan.cost < CLOSE_COST * plans[0].cost);
  });
}

function stagesOfChain(chain: DesignedStep[], isInterpolation: boolean): FilterStage[] {
  const isCompensating = chain.some(({ structure }) => structure === 'cic');
  const parts = chain.map(({ step, ...rest }, index) => ({
    ...rest,
    ...step,
    isSharp: index === chain.length - 1,
  }));
  return (isInterpolation ? transposed(parts) : parts).map(({ structure, filter, up, down, isSharp }) => {
    if (structure === 'cic') return cicStage(orderOf(filter) / (up * down - 1), 1, { up, down });
    const general = isSharp && isCompensating ? 'CIC compensator' : 'Lowpass FIR';
    const name =
      structure === 'halfband' ? 'Halfband FIR' : structure === 'allpass' ? 'Halfband IIR' : general;
    return { ...filterStage(withGain(filter, up), name), up, down };
  });
}

/** Multiplications for each input sample, with a CIC stage built from adders. */
function multiplicationsBesideCic(stages: FilterStage[]): number {
  return stageMultiplications(stages).reduce((sum, count, index) => sum + (stages[index].cic ? 0 : count), 0);
}

const coefficientsIn = (stages: FilterStage[]): number =>
  stages.reduce((sum, stage) => sum + coefficientCount(stage), 0);

function cheapestFirst(chains: FilterStage[][], spec: ResolvedSpec): FilterStage[][] {
  const higherRate = Math.max(1, spec.number('outputSampleRate') / 2);
  const costOf = (stages: FilterStage[]): number =>
    stages.reduce(
      (sum, { cic }) => sum + CIC_SECTION_COST * higherRate * (cic?.order ?? 0),
      multiplicationsBesideCic(stages),
    );
  return chains.toSorted(
    (a, b) => Math.fround(costOf(a)) - Math.fround(costOf(b)) || coefficientsIn(a) - coefficientsIn(b),
  );
}

/** The cheapest chain with these factors. It depends on nothing else, so a specification with them selects it. */
function bestChain(spec: ResolvedSpec, factors: RateFactors[], task: TaskContext): FilterStage[] | undefined {
  const limits = decimationOf(spec);
  const plans = plansWithFactors(limits, factors).filter(
    (plan, _, [best]) => plan.cost < CLOSE_COST * best.cost,
  );
  for (const margin of MARGINS) {
    const chains = plans.flatMap((plan) =>
      Array.from(chainsFor(limits, plan, margin, task), (chain) => stagesOfChain(chain, interpolates(spec))),
    );
    const best = cheapestFirst(chains, spec).find((stages) => {
      throwIfStopped(task);
      return measureConversion(spec, stages).meetsSpec;
    });
    if (best || chains.length === 0) return best;
  }
  return undefined;
}

function summaryOf(spec: ResolvedSpec, stages: FilterStage[]): ChainSummary {
  const [interpolationFactors, decimationFactors] = [
    stages.map(({ up }) => up),
    stages.map(({ down }) => down),
  ];
  return {
    description: describeFactors(stages),
    multiplicationsPerInput: multiplicationsPerInput(stages),
    ...(stages.some(({ cic }) => cic) && { multiplicationsBesideCic: multiplicationsBesideCic(stages) }),
    coefficients: coefficientsIn(stages),
    delay: conversionDelay(stages),
    spec: { ...spec.given, interpolationFactors, decimationFactors },
  };
}

/** The iir method was asked for, so a last stage that had to be an FIR filter deserves an explanation. */
function methodWarnings(spec: ResolvedSpec, stages: FilterStage[]): Warning[] {
  if (spec.method.name !== 'iir' || stages.some(({ filter }) => filter.kind !== 'fir')) return [];
  const { lowerRate, pass, stop, up, down } = conversionLimitsOf(spec);
  const isTooLow = stop <= lowerRate / 2 && Math.max(up, down) % 2 === 0;
  const fix = setTo('stopbandFrequency', Number(((lowerRate - pass) * spec.nyquist).toPrecision(14)));
  const message =
    'No elliptic halfband stage lowers the cost here, so every stage is an FIR filter. A halfband stage needs a ' +
    'factor of 2, and at the lower rate also a stopband edge above the Nyquist frequency.';
  return [{ code: 'no-iir-stage', message, ...(isTooLow && { repairs: repairsFrom(spec.given, [fix]) }) }];
}

async function search(spec: ResolvedSpec, context: DesignContext): Promise<SeriesOutcome> {
  const ranked = rankedPlans(spec);
  const chosen = chosenPlans(ranked);
  const spares = ranked.filter((plan) => !chosen.includes(plan)).slice(0, SPARE_PLANS);
  const monitor = new OptimizerMonitor(context);
  let chains: FilterStage[][] = [];
  const task: TaskContext = {
    progress: () => undefined,
    // The time limit applies once there is a chain to return.
    stopRequested: () => (chains.length > 0 ? monitor.interrupted() : context.stopRequested()),
  };
  for (const [index, { steps }] of [...chosen, ...spares].entries()) {
    if (chains.length > 0 && (index >= chosen.length || monitor.interrupted())) break;
    const message = `Designing the chain ${describeFactors(interpolates(spec) ? transposed(steps) : steps)}`;
    context.progress({ message, fraction: Math.min(1, index / chosen.length) });
    try {
      const stages = bestChain(spec, steps, task);
      if (!stages) continue;
      chains = cheapestFirst([...chains, stages], spec);
      if (chains[0] === stages) context.showBest({ series: stages }, message);
    } catch (error) {
      const isStop = error instanceof TapwrightError && error.info.kind === 'cancelled';
      if (!isStop || chains.length === 0) throw error;
    }
  }
  if (chains.length === 0)
    refuse(
      'limits-unreachable',
      'stopbandAttenuation',
      `The ${spec.method.name} method found no chain that meets these limits. Ease them, or widen the transition.`,
      ...(givenFactorsOf(spec) ? [SEARCH_FACTORS] : []),
      ...(spec.method.name === 'fir' ? [] : [setTo('designMethod', 'fir')]),
      setTo('stopbandAttenuation', Math.round(0.75 * spec.number('stopbandAttenuation'))),
    );
  return {
    series: chains[0],
    chains: chains.map((stages) => summaryOf(spec, stages)),
    warnings: [...(monitor.warning ? [monitor.warning] : []), ...methodWarnings(spec, chains[0])],
  };
}

export const designRateConverter: Designer = (spec, _bands, context) => search(spec, context);
designRateConverter.precheck = (spec) => void rankedPlans(spec);
