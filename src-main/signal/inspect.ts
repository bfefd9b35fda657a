import { tmpdir } from 'node:os';
import { checkOptions } from '../../src-shared/signal/check-options.ts';
import { MISSING_VALUE_FIXES } from '../../src-shared/signal/fixes.ts';
import type { ChannelInfo, SignalInfo } from '../../src-shared/signal/info.ts';
import type { ReadOptions } from '../../src-shared/signal/options.ts';
import type { TaskContext } from '../../src-shared/protocol/task.ts';
import { Workspace } from '../kernels/workspace.ts';
import { openSignal } from './input/open-signal.ts';
import type { Signal } from '../formats/signal.ts';
import { Work } from '../stream/work.ts';

async function measureChannels(work: Work, { description, samples }: Signal): Promise<ChannelInfo[]> {
  const channels = description.channels.map((channel): ChannelInfo => ({
    ...channel,
    min: null,
    max: null,
    missing: 0,
  }));
  const stream = work.stream(samples(channels.map(({ column }) => column)), 'Measuring');
  await stream((planes) =>
    planes.forEach((plane, index) => {
      const channel = channels[index];
      const range = work.workspace.finiteExtent(plane);
      channel.missing += plane.length - range.count;
      if (range.count === 0) return;
      channel.min = Math.min(channel.min ?? Infinity, range.min);
      channel.max = Math.max(channel.max ?? -Infinity, range.max);
    }),
  );
  return channels;
}

/** What a file holds and how it is read. What would stop a filter is also among the warnings. */
export async function inspectSignal(
  path: string,
  options: ReadOptions,
  task: TaskContext,
): Promise<SignalInfo> {
  checkOptions(options);
  return Workspace.during(async (workspace) => {
    const work = new Work(workspace, task, tmpdir());
    const signal = await openSignal(work, path, options);
    const { description } = signal;
    const channels = await measureChannels(work, signal);
    const warnings = [
      ...description.warnings,
      ...description.obstacles.map(({ kind, field, place, ...warning }) => warning),
    ];
    const missing = channels.reduce((total, channel) => total + channel.missing, 0);
    if (signal.mayHaveNonFinite && missing > 0)
      warnings.push({
        code: 'missing-value',
        message: `Some samples are not finite (${missing}).`,
        fixes: MISSING_VALUE_FIXES,
      });
    return { ...description, channels, warnings };
  });
}
