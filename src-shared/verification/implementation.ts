/** A design in the arithmetic that it will run in. Exporting, filtering and the window all start here. */
import { cmsisBounds, cmsisFormats, cmsisStage } from '../arithmetic/cmsis.ts';
import type { Datapath } from '../arithmetic/datapath.ts';
import { planDatapath } from '../arithmetic/plan.ts';
import { densityLevels, noiseFigures, roundOffOf } from '../arithmetic/round-off.ts';
import { roundedStage } from '../arithmetic/rounded-stage.ts';
import type { ArithmeticOptions, ArithmeticReport, PrecisionName } from '../filter/arithmetic.ts';
import { exactOf } from '../filter/design-arithmetic.ts';
import type { DesignResult } from '../filter/result.ts';
import type { Precision } from '../filter/rounding.ts';
import { separateStagesOf, type FilterStage } from '../filter/stages.ts';
import { checkArithmeticOptions, dataBitsFor, roundingFor } from './arithmetic-options.ts';
import { arithmeticWarnings } from './arithmetic-warnings.ts';
import { quantizeStages, type Quantized, type Redesign } from './quantize.ts';

export { checkArithmeticOptions };

/** Plain data, so that it crosses threads. */
export interface Implementation {
  precision: PrecisionName;
  /** With CMSIS-DSP, which has no `datapath`: `arithmetic/cmsis.ts` describes it. */
  target?: 'cmsis';
  /** The rounded design, measured again, with `report.arithmetic` and all warnings. In float64, the design itself. */
  result: DesignResult;
  /** The stages that run, each with its `arithmetic`. The taps of one with `cic` are its gain times whole numbers. */
  stages: FilterStage[];
  /** In fixed point: the integer operations, with one stage for each of `stages`. */
  datapath?: Datapath;
  /** In fixed point: the word length of input and output samples. */
  dataBits?: number;
  /** The largest change of the frequency response, in dB relative to its peak. Absent in float64. */
  deviation?: number;
}

type Figures = Pick<Implementation, 'datapath' | 'dataBits' | 'target'> & { arithmetic: ArithmeticReport };

function fixedPointFigures(stages: FilterStage[], dataBits: number): Figures {
  const rounded = stages.map(roundedStage);
  const { datapath, ...bounds } = planDatapath(rounded, dataBits);
  const noise = noiseFigures(roundOffOf(rounded, datapath), 2 ** (1 - dataBits));
  return { datapath, dataBits, arithmetic: { ...noise, ...bounds } };
}

/** Floating point has no steps, and only an unstable filter overflows it. */
function float32Figures(stages: FilterStage[], stable: boolean, isCmsis = false): Figures {
  const noise = noiseFigures(roundOffOf(stages.map(roundedStage), undefined, isCmsis), 1);
  return { arithmetic: { ...noise, safeInput: stable ? 1 : 0, limitCycle: 0 } };
}

function cmsisFigures(stages: FilterStage[], stable: boolean): Figures {
  const rounded = stages.map(roundedStage);
  if (stages[0].arithmetic.kind !== 'fixed')
    return { ...float32Figures(stages, stable, true), target: 'cmsis' };
  const dataBits = cmsisStage(stages[0]).bits;
  const noise = noiseFigures(roundOffOf(rounded, cmsisFormats(rounded)), 2 ** (1 - dataBits));
  return { target: 'cmsis', dataBits, arithmetic: { ...noise, ...cmsisBounds(rounded) } };
}

/** `implement` for a given rounding, without the warnings about round-off and overflow. */
export function implementRounded(
  design: DesignResult,
  rounding: Precision,
  dataBits?: number,
  redesign?: Redesign,
  target?: 'cmsis',
): Omit<Implementation, 'precision'> & Quantized {
  const quantized = quantizeStages(design, rounding, redesign);
  const { result, stages } = quantized;
  const { arithmetic, ...planned } = target
    ? cmsisFigures(stages, result.report.stable)
    : rounding.kind === 'fixed'
      ? fixedPointFigures(stages, dataBitsFor(rounding.bits, dataBits))
      : float32Figures(stages, result.report.stable);
  return { ...quantized, ...planned, result: { ...result, report: { ...result.report, arithmetic } } };
}

function measured(design: DesignResult, given: ArithmeticOptions, redesign?: Redesign): Implementation {
  const options = checkArithmeticOptions(given);
  const { precision } = options;
  const rounding = roundingFor(design, options);
  if (rounding)
    return { precision, ...implementRounded(design, rounding, options.dataBits, redesign, options.target) };
  // An export that was read back has the figures of the arithmetic that it was written in.
  const { arithmetic, ...report } = design.report;
  return { precision, result: arithmetic ? { ...design, report } : design, stages: separateStagesOf(design) };
}

/**
 * Rounds a design, plans its datapath and measures both. Without a precision or a word length, it is float64.
 * It starts from the exact filter, whatever the design's own arithmetic. `redesign` lets a warning offer another design.
 */
export function implement(
  design: DesignResult,
  options: ArithmeticOptions,
  redesign?: Redesign,
): Implementation {
  const exact = exactOf(design);
  const implementation = measured(exact, options, redesign);
  const warnings = arithmeticWarnings(implementation, options, (other) => measured(exact, other));
  if (warnings.length === 0) return implementation;
  const { result } = implementation;
  const report = { ...result.report, warnings: [...result.report.warnings, ...warnings] };
  return { ...implementation, result: { ...result, report } };
}

/**
 * The density of the round-off noise at the output, in dB, or nothing in float64. White noise lies at `noiseDb`
 * everywhere. The frequencies ascend, in fractions of the output's Nyquist frequency. Each level is the mean out to
 * halfway to its neighbors, so no narrow peak is missed.
 */
export function noiseSpectrum(
  { precision, target, stages, datapath, dataBits }: Omit<Implementation, 'result'>,
  frequencies: ArrayLike<number>,
): number[] | undefined {
  if (precision === 'float64') return undefined;
  const rounded = stages.map(roundedStage);
  const formats = target && dataBits ? cmsisFormats(rounded) : datapath;
  return densityLevels(roundOffOf(rounded, formats, target === 'cmsis'), frequencies);
}
