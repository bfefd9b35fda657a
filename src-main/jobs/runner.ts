import { Worker } from 'node:worker_threads';
import { canceledError, systemError, TapwrightError } from '../../src-shared/errors.ts';
import type { Progress } from '../../src-shared/protocol/task.ts';
import { builtFile } from '../files/paths.ts';
import type { JobInput, JobName, JobOutput } from './jobs.ts';
import type { JobMessage, JobRequest } from './messages.ts';

export interface JobOptions {
  onProgress?(progress: Progress): void;
  /** Asks the job to stop. An optimizer answers with its best result; other jobs fail as canceled. */
  signal?: AbortSignal;
  /** Milliseconds that a stopped job has to answer before its worker is ended. */
  grace?: number;
}

const DEFAULT_GRACE = 3000;
const MAX_IDLE_WORKERS = 2;

/** Runs each job in a worker thread of its own, so that a crash or a cancellation affects no other. */
export class JobRunner {
  private readonly idle = new Set<Worker>();
  private readonly all = new Set<Worker>();
  private readonly script: string;

  constructor(script = builtFile('job.worker.cjs')) {
    this.script = script;
  }

  /** Starts a worker ahead of the first job. */
  warmUp(): void {
    if (this.idle.size === 0) this.release(this.spawn());
  }

  run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    options: JobOptions = {},
  ): Promise<JobOutput<Name>> {
    const { onProgress, signal, grace = DEFAULT_GRACE } = options;
    if (signal?.aborted) return Promise.reject(canceledError());
    const worker = this.acquire();
    const stopFlag = new Int32Array(new SharedArrayBuffer(4));

    return new Promise((resolve, reject) => {
      let deadline: NodeJS.Timeout | undefined;
      let crash = 'it ended without an answer';
      const stop = (): void => {
        Atomics.store(stopFlag, 0, 1);
        deadline = setTimeout(() => {
          worker.off('message', onMessage);
          void worker.terminate();
        }, grace);
      };
      const detach = (): void => {
        clearTimeout(deadline);
        signal?.removeEventListener('abort', stop);
        worker.off('message', onMessage).off('error', onError).off('exit', onExit);
      };
      const onMessage = (message: JobMessage): void => {
        if (message.type === 'progress') return onProgress?.(message.progress);
        detach();
        // After an unexpected error the worker's state, such as a WebAssembly heap, cannot be trusted.
        if (message.type === 'failed' && message.error.kind === 'system') void worker.terminate();
        else this.release(worker);
        if (message.type === 'done') resolve(message.output as JobOutput<Name>);
        else reject(new TapwrightError(message.error));
      };
      const onError = (error: Error): void => {
        crash = error.message;
      };
      const onExit = (): void => {
        detach();
        const message = `The background job failed: ${crash}. Nothing else was affected; try again.`;
        reject(signal?.aborted ? canceledError() : systemError('worker-crashed', message));
      };
      worker.postMessage({ name, input, stopFlag } satisfies JobRequest);
      worker.on('message', onMessage).on('error', onError).on('exit', onExit);
      signal?.addEventListener('abort', stop, { once: true });
    });
  }

  async close(): Promise<void> {
    await Promise.all([...this.all].map((worker) => worker.terminate()));
  }

  private spawn(): Worker {
    // The host's flags, such as --input-type or --inspect, do not apply to a worker's script.
    const worker = new Worker(this.script, { execArgv: [] });
    this.all.add(worker);
    // An idle worker's error must not become the host's; a running job has its own listener.
    worker.on('error', () => undefined);
    worker.once('exit', () => {
      this.all.delete(worker);
      this.idle.delete(worker);
    });
    return worker;
  }

  private acquire(): Worker {
    // The one that ran last has the code compiled and the caches filled.
    const worker = [...this.idle].at(-1) ?? this.spawn();
    this.idle.delete(worker);
    worker.ref();
    return worker;
  }

  private release(worker: Worker): void {
    if (this.idle.size >= MAX_IDLE_WORKERS) return void worker.terminate();
    worker.unref();
    this.idle.add(worker);
  }
}
