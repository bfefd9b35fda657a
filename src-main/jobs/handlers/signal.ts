import type {
  BatchEntry,
  FilterReport,
  SignalDescription,
  SignalInfo,
} from '../../../src-shared/signal/info.ts';
import type { FilterOptions, ReadOptions } from '../../../src-shared/signal/options.ts';
import type { SuggestOptions, Suggestions } from '../../../src-shared/signal/suggestions.ts';
import type { ChannelWaveforms, Excerpt, SignalView, SimulatedRun } from '../../../src-shared/signal/view.ts';
import type { ScriptOptions } from '../../../src-shared/spec/script/reading.ts';
import type { TaskContext } from '../../../src-shared/protocol/task.ts';
import type { BatchJob } from '../../signal/batch.ts';
import type { FilterSource } from '../../signal/run/load-plan.ts';
import type { SignalInput } from '../../signal/input/open-signal.ts';
import type { ViewRequest } from '../../signal/view/viewer.ts';
import type { WaveformRequest } from '../../signal/view/waveforms.ts';

export interface FilterRequest {
  filters: FilterSource[];
  options: FilterOptions;
  script?: ScriptOptions;
}

export const signalJobs = {
  async 'signal/inspect'(
    input: { path: string; options: ReadOptions },
    context: TaskContext,
  ): Promise<SignalInfo> {
    const { inspectSignal } = await import('../../signal/inspect.ts');
    return inspectSignal(input.path, input.options, context);
  },

  async 'signal/suggest'(
    { input, options }: { input: SignalInput; options: SuggestOptions },
    context: TaskContext,
  ): Promise<Suggestions> {
    return (await import('../../signal/suggest/suggest.ts')).suggestForSignal(input, options, context);
  },

  // These keep the last file open in their worker, so they are fastest one after another on the same one.
  async 'signal/describe'(
    request: Pick<ViewRequest, 'input' | 'options'>,
    context: TaskContext,
  ): Promise<SignalDescription> {
    return (await import('../../signal/view/viewer.ts')).describeSignal(request, context);
  },

  async 'signal/view'(
    request: ViewRequest & { isSpectrogram: boolean },
    context: TaskContext,
  ): Promise<SignalView> {
    return (await import('../../signal/view/viewer.ts')).viewSignal(request, context);
  },

  async 'signal/waveforms'(request: WaveformRequest, context: TaskContext): Promise<ChannelWaveforms[]> {
    return (await import('../../signal/view/waveforms.ts')).waveformsOf(request, context);
  },

  async 'signal/excerpt'(request: ViewRequest, context: TaskContext): Promise<Excerpt> {
    return (await import('../../signal/view/viewer.ts')).excerptOf(request, context);
  },

  async 'signal/overflows'(
    request: Omit<ViewRequest, 'selection'>,
    context: TaskContext,
  ): Promise<SimulatedRun> {
    return (await import('../../signal/view/overflows.ts')).countOverflows(request, context);
  },

  /** Closes the file that those keep open. */
  async 'signal/close'(_input: undefined): Promise<void> {
    return (await import('../../signal/view/viewed-signal.ts')).ViewedSignal.close();
  },

  async 'signal/filter'(
    { filters, script, ...job }: FilterRequest & { input: SignalInput; output: string },
    context: TaskContext,
  ): Promise<FilterReport> {
    const { loadFilterPlan } = await import('../../signal/run/load-plan.ts');
    const { filterOneFile } = await import('../../signal/filter-file.ts');
    return filterOneFile(
      { ...job, ...(await loadFilterPlan(filters, job.options, context, script)) },
      context,
    );
  },

  async 'signal/batch'(
    {
      filters,
      script,
      ...job
    }: FilterRequest & Pick<BatchJob, 'inputs' | 'folder' | 'format' | 'suffix' | 'continuous'>,
    context: TaskContext,
  ): Promise<BatchEntry[]> {
    const { loadFilterPlan } = await import('../../signal/run/load-plan.ts');
    const { filterBatch } = await import('../../signal/batch.ts');
    return filterBatch({ ...job, ...(await loadFilterPlan(filters, job.options, context, script)) }, context);
  },
};
