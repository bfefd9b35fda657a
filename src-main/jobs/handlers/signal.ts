import type { BatchEntry, FilterReport, SignalInfo } from '../../../src-shared/signal/info.ts';
import type { FilterOptions, ReadOptions } from '../../../src-shared/signal/options.ts';
import type { TaskContext } from '../../../src-shared/task.ts';
import type { BatchJob } from '../../signal/batch.ts';
import type { FilterSource } from '../../signal/load-chain.ts';

interface FilterRequest {
  filters: FilterSource[];
  options: FilterOptions;
}

export const signalJobs = {
  async 'signal/inspect'(
    input: { path: string; options: ReadOptions },
    context: TaskContext,
  ): Promise<SignalInfo> {
    const { inspectSignal } = await import('../../signal/inspect.ts');
    return inspectSignal(input.path, input.options, context);
  },

  async 'signal/filter'(
    { filters, ...job }: FilterRequest & { input: string; output: string },
    context: TaskContext,
  ): Promise<FilterReport> {
    const { loadChain } = await import('../../signal/load-chain.ts');
    const { filterOneFile } = await import('../../signal/filter-file.ts');
    return filterOneFile({ ...job, ...(await loadChain(filters, job.options, context)) }, context);
  },

  async 'signal/batch'(
    {
      filters,
      ...job
    }: FilterRequest & Pick<BatchJob, 'inputs' | 'folder' | 'format' | 'suffix' | 'continuous'>,
    context: TaskContext,
  ): Promise<BatchEntry[]> {
    const { loadChain } = await import('../../signal/load-chain.ts');
    const { filterBatch } = await import('../../signal/batch.ts');
    return filterBatch({ ...job, ...(await loadChain(filters, job.options, context)) }, context);
  },
};
