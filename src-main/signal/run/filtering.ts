import { inputError } from '../../../src-shared/errors.ts';
import { fix, related, resampleFix } from '../../../src-shared/signal/fixes.ts';
import type { RunOptions } from '../../../src-shared/signal/options.ts';
import type { Tally } from '../stages/bit-true/series.ts';
import type { RunningSeries } from '../stages/series.ts';
import type { FilterPlan } from './plan.ts';
import { filterSegments } from '../input/missing.ts';
import { timeUnitFix } from '../input/time-unit.ts';
import { ModeRunner } from './modes.ts';
import type { Partition } from './partition.ts';
import type { Samples, Sink, Stream } from '../../stream/samples.ts';
import { unknownRateError, type Signal } from '../../formats/signal.ts';
import type { PreparedInput } from '../input/prepared-input.ts';
import type { Work } from '../../stream/work.ts';

/** Refuses a signal whose channels or sample rate do not suit the plan. */
export async function checkCompatible(plan: FilterPlan, signal: Signal, input: PreparedInput): Promise<void> {
  const channels = signal.description.channels.length;
  if (plan.isComplex && channels % 2 === 1) {
    const message = `The filter has complex taps, so it needs channels in pairs, I then Q, and ${signal.path} gives ${channels}. Choose two columns, or design a real filter.`;
    throw inputError('needs-iq-pair', message, { field: 'columns', ...related('columns') });
  }
  const { inputRate } = plan;
  const unitFix = inputRate && !input.isResampled ? timeUnitFix(signal, inputRate) : undefined;
  for (const { design, sampleRate, ratio } of plan.rates) {
    if (input.sampleRate === null)
      throw unknownRateError(
        signal,
        `and the filter is for ${sampleRate} Hz`,
        unitFix
          ? [unitFix]
          : inputRate
            ? [fix(`It is sampled at ${inputRate} Hz`, { sampleRate: inputRate })]
            : [],
      );
    if (Math.abs((input.sampleRate * ratio) / sampleRate - 1) <= input.rateTolerance) continue;
    if (unitFix) {
      const message = `The filter is for ${sampleRate} Hz, but ${signal.path} is sampled at ${Number(input.sampleRate.toPrecision(6))} Hz if its times are seconds. It does not state their unit, and they seem to be in ${String(unitFix.options.timeUnit)}.`;
      throw inputError('sample-rate-mismatch', message, { field: 'timeUnit', fixes: [unitFix] });
    }
    const { repairsForRate } = await import('./redesign.ts');
    const origin = input.isResampled ? 'the signal is resampled to' : `${signal.path} is sampled at`;
    const subject = ratio === 1 ? origin : 'the filters before it change the rate to';
    const rate = Number((input.sampleRate * ratio).toPrecision(10));
    const message = `The filter is for ${sampleRate} Hz, but ${subject} ${rate} Hz, which would move all its frequencies. Redesign it with SampleRate ${rate}, or resample the signal.`;
    throw inputError('sample-rate-mismatch', message, {
      field: 'sampleRate',
      repairs: repairsForRate(design, rate),
      fixes: inputRate ? [resampleFix(inputRate)] : [],
    });
  }
}

export interface Filtering {
  /** Its state may be set before the stream runs, and read afterward. */
  series: RunningSeries;
  stream: Stream;
  /** In a simulation: the overflows so far. `plan.simulation.resultOf` makes a report with warnings of it. */
  tally?: Tally;
}

/** The filtered signal. Nothing is computed until the stream runs. */
export function startFiltering(
  work: Work,
  plan: FilterPlan,
  input: Samples,
  { missing }: RunOptions,
  { blockFrames, partition }: { blockFrames?: number; partition?: Partition } = {},
): Filtering {
  const channels = missing !== 'split' ? input.channels : plan.isComplex ? 2 : 1;
  const runner = new ModeRunner(
    work,
    plan.stages,
    plan.mode,
    { channels, frames: input.frames, blockFrames },
    plan.simulation,
  );
  const { series, tally } = runner;
  if (missing !== 'split')
    return {
      series,
      tally,
      stream: partition?.stream(work, plan, runner, input) ?? ((sink) => runner.run(input, sink)),
    };
  const filterSegment = (segment: Samples, sink: Sink): Promise<void> => {
    series.reset();
    return runner.run(segment, sink);
  };
  return {
    series,
    tally,
    stream: async (sink) =>
      work.stream(await filterSegments(work, input, channels, filterSegment), 'Writing')(sink),
  };
}
