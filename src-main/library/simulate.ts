import type { Warning } from '../../src-shared/errors.ts';
import type { ArithmeticOptions, ArithmeticReport } from '../../src-shared/filter/arithmetic.ts';
import { isComplex } from '../../src-shared/filter/filter.ts';
import { checkOptions } from '../../src-shared/signal/check-options.ts';
import type { OverflowCounts } from '../../src-shared/signal/info.ts';
import { ARITHMETIC_OPTIONS, optionNames } from '../../src-shared/signal/options.ts';
import { Workspace } from '../kernels/workspace.ts';
import { checkLimits } from '../signal/run/plan.ts';
import { planSimulation } from '../signal/run/simulation.ts';
import type { RunningSeries } from '../signal/stages/series.ts';
import { headOf } from '../stream/samples.ts';
import { checkOptionNames } from './arguments.ts';
import { badArgument } from './filter-arguments.ts';
import { toResult, type FilterValue } from './filter-value.ts';
import { isList } from './nested-array.ts';

export type { ArithmeticOptions, ArithmeticReport, OverflowCounts };

export interface SimulationOptions extends ArithmeticOptions {
  /** The signal's value that is full scale in fixed point, such as 32768 for 16-bit words. By default 1. */
  fullScale?: number;
}

export interface ComplexSignal<Values = ArrayLike<number>> {
  re: Values;
  im: Values;
}

export interface Simulated<Output> {
  /** In the units of the input. */
  y: Output;
  /** The predicted round-off, in any arithmetic but float64. */
  arithmetic?: ArithmeticReport;
  /** In fixed point. */
  overflows?: OverflowCounts;
  warnings: Warning[];
}

function partsOf(x: unknown, hasComplexTaps: boolean): Float64Array[] {
  const { re, im } = (x ?? {}) as Partial<ComplexSignal>;
  const parts: unknown[] = isList(x) ? [x] : [re, im];
  const isSignal = (part: unknown): part is ArrayLike<number> =>
    isList(part) && Array.prototype.every.call(part, Number.isFinite);
  if (!parts.every(isSignal) || re?.length !== im?.length)
    throw badArgument(
      'x',
      'x must be an array of finite numbers, or { re, im } with two such arrays of one length.',
    );
  if (hasComplexTaps && parts.length === 1)
    throw badArgument('x', 'The filter has complex taps, so x must be complex. Give { re, im }.');
  return parts.map((part) => Float64Array.from(part));
}

function runWhole(workspace: Workspace, series: RunningSeries, inputs: Float64Array[]): Float64Array[] {
  const [{ length }] = inputs;
  const outputs = inputs.map(() => new Float64Array(series.outputLength(length)));
  const block = workspace.planes(inputs.length, series.blockFrames);
  const filtered = workspace.planes(inputs.length, series.outputBlockFrames);
  for (let start = 0, written = 0; start < length; start += series.blockFrames) {
    const input = headOf(block, length - start);
    const output = headOf(filtered, series.outputLength(input[0].length));
    input.forEach((plane, part) => plane.set(inputs[part].subarray(start, start + plane.length)));
    series.process(input, output);
    output.forEach((plane, part) => outputs[part].set(plane, written));
    written += output[0].length;
  }
  return outputs;
}

/**
 * Filters a signal from rest as the exported code does, bit for bit.
 *
 * @param filter A design, a cascade, coefficients, FIR taps or rows of sections.
 * @param x The signal. Complex taps need `{ re, im }`.
 * @param options The arithmetic, as for `exportFilter`, with `target` and `fullScale`. By default the design's own.
 * @returns The output `y`, the counts of `overflows`, the predicted `arithmetic` and any `warnings`.
 * @example
 * const { y, overflows } = simulate([0.75, 0.75], [10, 30000, 30000], { precision: 'q15', fullScale: 32768 });
 * [...y]; // => [8, 22508, 32767]
 * overflows.output; // => 1
 */
export function simulate(
  filter: FilterValue,
  x: ArrayLike<number>,
  options?: SimulationOptions,
): Simulated<Float64Array>;
export function simulate(
  filter: FilterValue,
  x: ComplexSignal,
  options?: SimulationOptions,
): Simulated<ComplexSignal<Float64Array>>;
export function simulate(
  filter: FilterValue,
  x: unknown,
  options: SimulationOptions = {},
): Simulated<unknown> {
  checkOptionNames(options, optionNames(ARITHMETIC_OPTIONS));
  checkOptions(options);
  // Like `filter`, it runs an unstable filter.
  const { stagesByDesign, simulation, warnings } = planSimulation([toResult(filter)], {
    ...options,
    allowUnstable: true,
  });
  const [stages] = stagesByDesign;
  stages.forEach(checkLimits);
  const inputs = partsOf(
    x,
    stages.some((stage) => isComplex(stage.filter)),
  );
  return Workspace.duringSync((workspace) => {
    const series = simulation.start(workspace, { channels: inputs.length, frames: inputs[0].length });
    const [re, im] = runWhole(workspace, series, inputs);
    const { arithmetic, overflows, warnings: levels } = simulation.resultOf(series.tally);
    return { y: im ? { re, im } : re, arithmetic, overflows, warnings: [...warnings, ...levels] };
  });
}
