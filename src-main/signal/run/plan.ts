import { scaleRate } from '../../../src-shared/filter/rates.ts';
import { centerOfSymmetry } from '../../../src-shared/analysis/delay.ts';
import { isStable } from '../../../src-shared/analysis/stability.ts';
import { inputError, type Warning } from '../../../src-shared/errors.ts';
import { arithmeticOptionsIn, exactOf } from '../../../src-shared/filter/design-arithmetic.ts';
import { factorsOf, isComplex, orderOf, type Filter } from '../../../src-shared/filter/filter.ts';
import type { DesignResult } from '../../../src-shared/filter/result.ts';
import {
  changesRate,
  implementationOf,
  upsampled,
  type FilterStage,
} from '../../../src-shared/filter/stages.ts';
import { convolve } from '../../../src-shared/numeric/polynomial.ts';
import { fix } from '../../../src-shared/signal/fixes.ts';
import { SIGNAL_LIMITS, type FilterOptions } from '../../../src-shared/signal/options.ts';
import { rateRatioOf } from '../stages/multirate.ts';
import { MAX_SETTLING_FRAMES, type Mode } from './modes.ts';
import type { Simulation } from './simulation.ts';
import { alignedPhases, marginOf } from './timing.ts';

/** A design that was made for one sample rate. */
export interface RateRequirement {
  design: DesignResult;
  sampleRate: number;
  /** The rate that reaches the design over the signal's: 1, unless an earlier design changes the rate. */
  ratio: number;
}

/** A list of stages and the mode to run them in, checked against each other. Without a simulation it is plain data, so it crosses threads. */
export interface FilterPlan {
  /** The stages of all designs, in order. Each has a `period` of 1. */
  stages: FilterStage[];
  mode: Mode;
  /** Present in any arithmetic but float64. `stages` are then the rounded ones, and without it they run exactly. */
  simulation?: Simulation;
  rates: RateRequirement[];
  /** The signal's sample rate that suits every design, if they have one and agree. */
  inputRate: number | undefined;
  /** Whether channels go in pairs, as I and Q. */
  isComplex: boolean;
  isStable: boolean;
  warnings: Warning[];
}

function isRecursive(filter: Filter): boolean {
  return factorsOf(filter).some(({ a }) => a.some((term, index) => index > 0 && term !== 0));
}

/** The form that runs fastest: a pair without feedback is an FIR filter, and zero imaginary parts are dropped. */
function simplified(filter: Filter): Filter {
  if (filter.kind === 'transfer' && !isRecursive(filter)) return { kind: 'fir', b: filter.b };
  const isReal = filter.kind === 'fir' && filter.bImag?.every((tap) => tap === 0);
  return isReal ? { kind: 'fir', b: filter.b } : filter;
}

/** Zeros between the taps stand for the period. Direct convolution skips them. */
export function runnable(stage: FilterStage): FilterStage {
  return { ...stage, filter: simplified(upsampled(stage.filter, stage.period)[0]), period: 1 };
}

export function checkLimits({ filter }: FilterStage, index: number, stages: FilterStage[]): void {
  const { firOrder, recursiveOrder, resampleRatio } = SIGNAL_LIMITS;
  const limit = filter.kind === 'fir' ? firOrder : recursiveOrder;
  if (orderOf(filter) > limit)
    throw inputError(
      'too-large',
      `The filter's order, ${orderOf(filter)}, is over the limit of ${limit}. Resample the signal to a lower rate, where a shorter filter will do.`,
    );
  const ratio = rateRatioOf(stages.slice(0, index + 1));
  if (Math.max(ratio, 1 / ratio, stages[index].up) > resampleRatio)
    throw inputError(
      'too-large',
      `The filter changes the sample rate by a factor above the limit of ${resampleRatio}. Check the up and down factors of its stages.`,
    );
}

function checkMultirateMode(stages: FilterStage[], options: FilterOptions): void {
  const refuse = (
    field: keyof FilterOptions,
    action: string,
    label: string,
    change: FilterOptions,
  ): never => {
    const message = `The filter changes the sample rate, so it cannot be used with ${action}.`;
    throw inputError('conflicting-options', message, { field, fixes: [fix(label, change)] });
  };
  const { zeroPhase, missing } = options;
  if (zeroPhase && stages.every(({ filter }) => delayOf(filter) !== undefined))
    refuse('zeroPhase', 'zero-phase filtering', 'Use delay compensation', {
      zeroPhase: false,
      compensateDelay: true,
    });
  if (zeroPhase) refuse('zeroPhase', 'zero-phase filtering', 'Filter forward only', { zeroPhase: false });
  if (missing === 'split')
    refuse('missing', 'splitting at missing values', 'Interpolate across the gaps', {
      missing: 'interpolate',
    });
}

/** Exported code runs forward from rest. It can be given a constant first, but only a finite one. */
function checkSimulatedMode(stages: FilterStage[], { toFloat64 }: Simulation, options: FilterOptions): void {
  const inFloat64 = { label: 'Filter in float64', options: toFloat64 };
  if (options.zeroPhase) {
    const message =
      'Exported code runs only forward, so zero-phase filtering cannot be simulated bit for bit.';
    const forward = stages.every(({ filter }) => delayOf(filter) !== undefined)
      ? fix('Use delay compensation', { zeroPhase: false, compensateDelay: true })
      : fix('Filter forward only', { zeroPhase: false });
    throw inputError('conflicting-options', message, { field: 'zeroPhase', fixes: [forward, inFloat64] });
  }
  if (options.steadyState && marginOf(stages) > MAX_SETTLING_FRAMES) {
    const message = `A simulation runs the first sample until the filter has settled, and this one needs more than ${MAX_SETTLING_FRAMES} samples.`;
    const fixes = [fix('Start from rest', { steadyState: false }), inFloat64];
    throw inputError('conflicting-options', message, { field: 'steadyState', fixes });
  }
}

/** Absent unless the filter has linear phase. */
function delayOf(filter: Filter): number | undefined {
  const taps = factorsOf(filter).map(({ b }) => b);
  const bImag = filter.kind === 'fir' ? filter.bImag : undefined;
  return isRecursive(filter) ? undefined : centerOfSymmetry(taps.reduce(convolve), bImag);
}

function refuseCompensation(stages: FilterStage[], subject: string, isForwardOnly: boolean): never {
  const cause = `${subject} delays each frequency differently, and delay compensation needs a linear-phase FIR filter.`;
  const [advice, change] =
    isForwardOnly || changesRate(stages)
      ? ['Keep the delay, or design FIR stages.', fix('Keep the delay', { compensateDelay: false })]
      : [
          'Zero-phase filtering suits any filter.',
          fix('Use zero phase', { zeroPhase: true, compensateDelay: false }),
        ];
  throw inputError('not-linear-phase', `${cause} ${advice}`, { field: 'compensateDelay', fixes: [change] });
}

function delayCompensation(
  stages: FilterStage[],
  subjects: string[],
  warnings: Warning[],
  isForwardOnly: boolean,
): Pick<Mode, 'advance' | 'phases'> {
  const delays = stages.map(
    ({ filter }, index) => delayOf(filter) ?? refuseCompensation(stages, subjects[index], isForwardOnly),
  );
  const { phases, delay } = alignedPhases(stages, delays);
  const message = changesRate(stages)
    ? `A stage has an odd order, so a delay of ${Number((delay % 1).toPrecision(3))} output samples remains. Stages of even order leave none.`
    : `The delay is ${delay} samples, so half a sample remains. A filter of even order leaves none.`;
  if (!Number.isInteger(delay)) warnings.push({ code: 'half-sample-delay', message });
  return { advance: Math.floor(delay), ...(changesRate(stages) && { phases }) };
}

/** How messages name each stage of each design. */
function subjectsOf(stagesByDesign: FilterStage[][]): string[] {
  const isList = stagesByDesign.length > 1;
  return stagesByDesign.flatMap((stages, design) =>
    stages.map(({ source }, index) => {
      if (stages.length === 1) return isList ? `Filter ${design + 1} of the series` : 'The filter';
      return `Stage ${(source ?? index) + 1}${isList ? ` of filter ${design + 1}` : ''}`;
    }),
  );
}

function instabilityWarning(subject: string, { allowUnstable, force }: FilterOptions): Warning {
  const message = `${subject} is unstable: it has a pole on or outside the unit circle, so its output can grow without bound.`;
  if (allowUnstable ?? force) return { code: 'unstable-filter', message };
  throw inputError('unstable-filter', `${message} Check the coefficients.`, {
    field: 'allowUnstable',
    fixes: [fix('Run it anyway', { allowUnstable: true })],
  });
}

/** The stages of each design, in the arithmetic that it or the options ask for. */
async function implemented(
  designs: DesignResult[],
  options: FilterOptions,
): Promise<{ stagesByDesign: FilterStage[][]; simulation?: Simulation; warnings: Warning[] }> {
  const { precision, ...others } = arithmeticOptionsIn(options) ?? {};
  const mayRound = precision ? precision !== 'float64' : designs.some(({ spec }) => spec.arithmetic);
  if (mayRound || Object.values(others).some((value: unknown) => value !== false))
    return (await import('./simulation.ts')).planSimulation(designs, options);
  const stagesFor = options.cascade ? (await import('./redesign.ts')).withFixedStages : implementationOf;
  return { stagesByDesign: designs.map((design) => stagesFor(exactOf(design)).map(runnable)), warnings: [] };
}

/** Several designs run as one list of stages. */
export async function planFiltering(designs: DesignResult[], options: FilterOptions): Promise<FilterPlan> {
  const { stagesByDesign, simulation, warnings } = await implemented(designs, options);
  const stages = stagesByDesign.flat();
  const subjects = subjectsOf(stagesByDesign);
  stages.forEach(checkLimits);
  if (changesRate(stages)) checkMultirateMode(stages, options);
  if (simulation) checkSimulatedMode(stages, simulation, options);

  const unstable = stages.findIndex(({ filter }) => !isStable(filter));
  if (unstable >= 0) warnings.unshift(instabilityWarning(subjects[unstable], options));
  const compensation = options.compensateDelay
    ? delayCompensation(stages, subjects, warnings, simulation !== undefined)
    : { advance: 0 };

  const rates = designs.flatMap((design, index) => {
    const { sampleRate } = design;
    return sampleRate === null
      ? []
      : { design, sampleRate, ratio: rateRatioOf(stagesByDesign.slice(0, index).flat()) };
  });
  const inputRates = new Set(rates.map(({ sampleRate, ratio }) => scaleRate(sampleRate, 1 / ratio)));
  const { zeroPhase = false, steadyState = false } = options;
  return {
    stages,
    mode: { zeroPhase, steadyState, ...compensation },
    ...(simulation && { simulation }),
    rates,
    inputRate: inputRates.size === 1 ? [...inputRates][0] : undefined,
    isComplex: stages.some(({ filter }) => isComplex(filter)),
    isStable: unstable < 0,
    warnings,
  };
}
