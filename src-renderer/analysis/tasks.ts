import { summarize, type Summary } from '../../src-shared/analysis/summary.ts';
import { systemOf } from '../../src-shared/filter/stages.ts';
import { toZeroPoleGain } from '../../src-shared/filter/zero-pole-gain.ts';
import type { CurveName } from '../../src-shared/equalizer/curves.ts';
import type { Spec } from '../../src-shared/specification.ts';
import type { CurveOptions } from '../../src-shared/target/equalizer-curve.ts';
import type { TargetOptions } from '../../src-shared/target/with-target.ts';
import type { FilterRef } from './filter-ref.ts';
import { frequencyPlot } from './frequency-plot.ts';
import { prepare } from './prepared.ts';
import { timePlot } from './time-plot.ts';

/** A task that the first plot does not need, and whose code loads on first use. */
function lazy<Input, Output>(
  load: () => Promise<(input: Input) => Output>,
): (input: Input) => Promise<Output> {
  return async (input) => (await load())(input);
}

/** Frequencies are in the design's unit, and delays in input samples. */
function summary(filterRef: FilterRef): Summary {
  const { filter, upsampling } = prepare(filterRef);
  const { sampleRate } = filterRef.result;
  if (upsampling === 1) return summarize(filter, sampleRate);
  const { passbandDelay: delay, ...figures } = summarize(filter, (sampleRate ?? 2) * upsampling);
  return { ...figures, passbandDelay: delay && { min: delay.min / upsampling, max: delay.max / upsampling } };
}

/** What the window computes in web workers, so that the interface thread only draws. */
export const TASKS = {
  frequencyPlot,
  timePlot,
  conversionPlot: lazy(async () => (await import('./conversion-plot.ts')).conversionPlot),
  noisePlot: lazy(async () => (await import('./noise-plot.ts')).noisePlot),
  resultOfRoots: lazy(async () => (await import('./root-edit.ts')).resultOfRoots),
  readSource: lazy(async () => (await import('./source.ts')).readSource),
  sourceOfScript: lazy(async () => (await import('./source.ts')).sourceOfScript),
  delayEqualizerSpec: lazy(
    async () => (await import('../../src-shared/redesign/delay-equalizer.ts')).delayEqualizerSpec,
  ),
  applyTarget: lazy(async () => {
    const { applyTarget } = await import('../../src-shared/target/with-target.ts');
    return (input: { spec: Spec; text: string; options: TargetOptions }) =>
      applyTarget(input.spec, input.text, input.options);
  }),
  applyCurve: lazy(async () => {
    const { applyCurve } = await import('../../src-shared/target/equalizer-curve.ts');
    return (input: { spec: Spec; name: CurveName; text: string; options: CurveOptions }) =>
      applyCurve(input.spec, input.name, input.text, input.options);
  }),
  summary,
  roots: (filterRefs: FilterRef[]) => filterRefs.map(({ result }) => toZeroPoleGain(systemOf(result))),
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
