import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import {
  systemError,
  TapwrightError,
  toErrorInfo,
  type ErrorInfo,
  type Warning,
} from '../../src-shared/errors.ts';
import type { FilterOptions } from '../../src-shared/signal/options.ts';
import { builtFile } from '../files/paths.ts';
import type { FilterPlan } from './run/plan.ts';
import type { Work } from '../stream/work.ts';
import type { Partition } from './run/partition.ts';

/** More threads would only wait for the disk. */
const MAX_THREADS = 4;

/** A worker's status. It changes once: to `RUNNING` by the worker, or to `CANCELED` by the pool. */
export const [STARTING, RUNNING, CANCELED] = [0, 1, 2];

/** All that a worker needs to open the same job for itself. */
export interface PartitionJob {
  plan: FilterPlan;
  input: string;
  /** Of the input, which may have been replaced or have grown by the time a worker opens it. */
  identity: string | undefined;
  /** Of the output. */
  frames: number;
  output: { path: string; descriptor: number };
  options: FilterOptions;
  nextPart: Int32Array;
  status: Int32Array;
}

/** The result of the parts that one thread wrote. */
export interface WriteResult {
  clippedSamples: number;
  warnings: Warning[];
}

export type WorkerReply = WriteResult | { error: ErrorInfo };

/** Returns a function that waits for the worker, or cancels it if it has not begun. */
function startWorker(work: Work, job: Omit<PartitionJob, 'status'>): () => Promise<WorkerReply> | undefined {
  const status = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(builtFile('partition.worker.cjs'), {
    workerData: { ...job, status },
    execArgv: [],
  });
  work.workspace.defer(() => worker.terminate());
  const crash = systemError('worker-crashed', 'A filtering thread failed. Nothing was written; try again.');
  const reply = new Promise<WorkerReply>((resolve) => {
    worker.once('message', resolve);
    worker.on('error', () => undefined);
    worker.once('exit', () => resolve({ error: crash.info }));
  });
  return () => (Atomics.compareExchange(status, 0, STARTING, CANCELED) === RUNNING ? reply : undefined);
}

/** Runs `writeParts` here while workers take parts too. Of errors in the input, the first in the file is thrown. */
export async function withWorkerPool(
  work: Work,
  partition: Partition,
  job: Omit<PartitionJob, 'status' | 'nextPart'>,
  writeParts: () => Promise<WriteResult>,
): Promise<WriteResult> {
  const workers = Array.from({ length: Math.min(availableParallelism(), MAX_THREADS) - 1 }, () =>
    startWorker(work, { ...job, nextPart: partition.nextPart }),
  );
  const local = await writeParts().catch((error: unknown) => ({ error: toErrorInfo(error) }));
  partition.close();
  // Only for an error in the input can a worker have an earlier one. The workers end with the workspace.
  if ('error' in local && local.error.kind !== 'input') throw new TapwrightError(local.error);
  const replies: WorkerReply[] = [local, ...(await Promise.all(workers.flatMap((finish) => finish() ?? [])))];

  const [error] = replies
    .flatMap((reply) => ('error' in reply ? reply.error : []))
    .sort((first, second) => (first.place?.byte ?? -1) - (second.place?.byte ?? -1));
  if (error) throw new TapwrightError(error);
  const results = replies.flatMap((reply) => ('error' in reply ? [] : reply));
  // Each thread warns of its first overflow. The one with the lowest sample number is kept.
  const warnings = results
    .flatMap((result) => result.warnings)
    .sort((first, second) => first.message.localeCompare(second.message, 'en', { numeric: true }))
    .filter(({ code }, index, all) => all.findIndex((other) => other.code === code) === index);
  return { clippedSamples: results.reduce((total, result) => total + result.clippedSamples, 0), warnings };
}
