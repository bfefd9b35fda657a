import { summarize, type Summary } from '../../src-shared/analysis/summary.ts';
import { systemOf } from '../../src-shared/filter/stages.ts';
import { toZeroPoleGain } from '../../src-shared/filter/zero-pole-gain.ts';
import type { Spec } from '../../src-shared/specification.ts';
import { delayEqualizerSpec } from '../../src-shared/redesign/delay-equalizer.ts';
import type { CurveName } from '../../src-shared/equalizer/curves.ts';
import { applyCurve, type CurveOptions } from '../../src-shared/target/equalizer-curve.ts';
import { applyTarget, type TargetOptions } from '../../src-shared/target/with-target.ts';
import { conversionPlot } from './conversion-plot.ts';
import { frequencyPlot } from './frequency-plot.ts';
import { noisePlot } from './noise-plot.ts';
import { prepare } from './prepared.ts';
import type { FilterRef } from './filter-ref.ts';
import { resultOfRoots } from './root-edit.ts';
import { readSource, sourceOfScript } from './source.ts';
import { timePlot } from './time-plot.ts';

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
  conversionPlot,
  timePlot,
  resultOfRoots,
  readSource,
  sourceOfScript,
  delayEqualizerSpec,
  applyTarget: (input: { spec: Spec; text: string; options: TargetOptions }) =>
    applyTarget(input.spec, input.text, input.options),
  applyCurve: (input: { spec: Spec; name: CurveName; text: string; options: CurveOptions }) =>
    applyCurve(input.spec, input.name, input.text, input.options),
  noisePlot,
  summary,
  roots: (filterRefs: FilterRef[]) => filterRefs.map(({ result }) => toZeroPoleGain(systemOf(result))),
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
