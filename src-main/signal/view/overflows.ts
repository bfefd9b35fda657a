import type { SimulatedRun } from '../../../src-shared/signal/view.ts';
import type { TaskContext } from '../../../src-shared/protocol/task.ts';
import { withUsableFixes } from '../../../src-shared/signal/check-options.ts';
import { startFiltering } from '../run/filtering.ts';
import { ViewedSignal } from './viewed-signal.ts';
import { planView, type ViewRequest } from './viewer.ts';

/** Runs all channels from start to end, as saving does, so that the counts are those of the saved file. */
export async function countOverflows(
  request: Omit<ViewRequest, 'selection'>,
  task: TaskContext,
): Promise<SimulatedRun> {
  const { input, options } = request;
  const file = await ViewedSignal.of(input, options, task);
  const { plan, prepared } = await planView(file, request);
  const simulation = plan?.simulation;
  if (!simulation) return { warnings: [] };
  const columns = file.signal.description.channels.map(({ column }) => column);
  const open = await file.prepare(prepared, options, columns);
  return file.work.workspace.scoped(async () => {
    const { stream, tally } = startFiltering(file.work, plan, await open(), options);
    await stream(() => undefined);
    const { overflows, warnings = [] } = tally ? simulation.resultOf(tally) : {};
    // The plots show what rounding the input does.
    const notable = warnings.filter(({ code }) => code !== 'input-rounded');
    return { overflows, warnings: notable.map((warning) => withUsableFixes(warning, options)) };
  });
}
