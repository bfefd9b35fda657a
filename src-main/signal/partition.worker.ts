import { dirname } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { toErrorInfo, type Warning } from '../../src-shared/errors.ts';
import { UNWATCHED } from '../../src-shared/protocol/task.ts';
import { FileWriter, identityOf } from '../files/output-file.ts';
import { destinationOf } from './output/destination.ts';
import { outputSourceOf } from './output-source.ts';
import { startFiltering } from './run/filtering.ts';
import { Workspace } from '../kernels/workspace.ts';
import { conditionOutput } from './output/levels.ts';
import { openSignal } from './input/open-signal.ts';
import { prepareInput } from './input/prepared-input.ts';
import { Work } from '../stream/work.ts';
import { RUNNING, STARTING, type PartitionJob, type WorkerReply } from './worker-pool.ts';
import { Partition } from './run/partition.ts';

const { plan, input, identity, frames, output, options, nextPart, status } = workerData as PartitionJob;
const partition = new Partition(nextPart);

/** Until its status is `RUNNING`, this worker may fail or exit without harm. It writes the same header as the others. */
async function writeParts(work: Work): Promise<WorkerReply | undefined> {
  const signal = await openSignal(work, input, options);
  if (identityOf(input) !== identity) return undefined;
  const prepared = prepareInput(work, signal, options);
  const source = outputSourceOf(work, plan, signal, prepared);
  const destination = await destinationOf(work, signal, source, output.path, options);
  const samples = await prepared.samples(signal.description.channels.map(({ column }) => column));
  const filtered = startFiltering(work, plan, samples, options, { partition });
  if (filtered.series.outputLength(samples.frames) !== frames) return undefined;
  const warnings: Warning[] = [];
  const levels = { ...options, step: destination.step, isStable: plan.isStable };
  const { stream } = await conditionOutput(work, filtered.stream, samples, levels, warnings);

  if (Atomics.compareExchange(status, 0, STARTING, RUNNING) !== STARTING) return undefined;
  try {
    const writer = await destination.open(new FileWriter(output.path, output.descriptor), frames);
    await stream(writer.write);
    return { clippedSamples: await writer.finish(), warnings };
  } catch (error) {
    partition.close();
    return { error: toErrorInfo(error) };
  }
}

void Workspace.during((workspace) => writeParts(new Work(workspace, UNWATCHED, dirname(output.path)))).then(
  (reply) => parentPort?.postMessage(reply),
);
