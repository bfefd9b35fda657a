/** The waveforms of several channels at once, with what the filter removed from each. */
import { TapwrightError } from '../../../src-shared/errors.ts';
import { changesRate } from '../../../src-shared/filter/stages.ts';
import type { ChannelWaveforms } from '../../../src-shared/signal/view.ts';
import type { TaskContext } from '../../../src-shared/protocol/task.ts';
import { headOf, sliceOf, type Planes, type Samples } from '../../stream/samples.ts';
import type { Work } from '../../stream/work.ts';
import type { FilterPlan } from '../run/plan.ts';
import { EnvelopeCollector } from './collectors.ts';
import { filterRange, outputRangeOf, type Collector } from './range.ts';
import { ViewedSignal } from './viewed-signal.ts';
import { comparisonOf, planView, rangeOf, type ViewRequest } from './viewer.ts';

export type WaveformRequest = ViewRequest & { columns: number[] };

const DIFFERENCE_FRAMES = 8192;

function envelopes(
  work: Work,
  channels: number,
  frames: number,
): { all: EnvelopeCollector[]; add: Collector } {
  const all = Array.from({ length: channels }, () => new EnvelopeCollector(work.workspace, frames));
  return { all, add: (planes, start) => all.forEach((one, channel) => one.add(planes[channel], start)) };
}

/** Takes blocks of the output, and gives `collect` the input minus the output. */
function difference(work: Work, input: Samples, collect: Collector): Collector {
  const buffer = work.workspace.planes(input.channels, DIFFERENCE_FRAMES);
  return async (output: Planes, start) => {
    for (let done = 0; done < output[0].length; done += DIFFERENCE_FRAMES) {
      const part = headOf(buffer, output[0].length - done);
      await input.read(start + done, part);
      part.forEach((plane, channel) => {
        for (let frame = 0; frame < plane.length; frame++) plane[frame] -= output[channel][done + frame];
      });
      await collect(part, start + done);
    }
  };
}

async function collectWaveforms(
  { work }: ViewedSignal,
  request: WaveformRequest,
  { open, sampleRate }: { open(): Promise<Samples>; sampleRate: number | null },
  plan?: FilterPlan,
): Promise<ChannelWaveforms[]> {
  const { columns, selection, options } = request;
  const samples = await open();
  const range = rangeOf(selection, samples, sampleRate);
  const input = sliceOf(samples, range.first, range.frames);
  const before = envelopes(work, columns.length, range.frames);
  const after = plan && envelopes(work, columns.length, outputRangeOf(plan, range).frames);
  // Signals at two rates have no difference.
  const removed =
    plan && !changesRate(plan.stages) ? envelopes(work, columns.length, range.frames) : undefined;
  const fromExact = plan?.simulation && envelopes(work, columns.length, outputRangeOf(plan, range).frames);
  if (plan && after) {
    const comparison = fromExact && (await comparisonOf(plan, request, columns.length, fromExact.add));
    const subtract = removed && difference(work, input, removed.add);
    await filterRange(
      work,
      plan,
      options,
      open,
      range,
      {
        before: before.add,
        async after(planes, start) {
          await after.add(planes, start);
          await subtract?.(planes, start);
        },
      },
      comparison,
    );
  } else await work.stream(input, 'Reading')(before.add);
  return columns.map((column, index) => ({
    column,
    before: before.all[index].result(),
    after: after?.all[index].result(),
    removed: removed?.all[index].result(),
    difference: fromExact?.all[index].result(),
  }));
}

/** A signal that cannot be filtered is drawn as it is in the file; `viewSignal` reports why. */
export async function waveformsOf(request: WaveformRequest, task: TaskContext): Promise<ChannelWaveforms[]> {
  const { input, options, columns } = request;
  const file = await ViewedSignal.of(input, options, task);
  const { work, signal } = file;
  try {
    const { plan, prepared } = await planView(file, request);
    const shown = { open: await file.prepare(prepared, options, columns), sampleRate: prepared.sampleRate };
    return await work.workspace.scoped(() => collectWaveforms(file, request, shown, plan));
  } catch (error) {
    if (!(error instanceof TapwrightError) || error.info.kind !== 'input') throw error;
    const shown = { open: async () => signal.samples(columns), sampleRate: signal.description.sampleRate };
    return work.workspace.scoped(() => collectWaveforms(file, request, shown));
  }
}
