import type { JobInput, JobOutput } from '../jobs/jobs.ts';
import { JobRunner, type JobOptions } from '../jobs/runner.ts';

export type ViewJob =
  'signal/describe' | 'signal/view' | 'signal/waveforms' | 'signal/excerpt' | 'signal/overflows';

/** One worker, given one job at a time, so that it can keep the viewed file open. */
export class SignalViewer {
  private readonly runner = new JobRunner();
  private queue: Promise<unknown> = Promise.resolve();
  private openPath: string | undefined;

  run<Name extends ViewJob>(name: Name, job: JobInput<Name>, options?: JobOptions): Promise<JobOutput<Name>> {
    this.openPath = typeof job.input === 'string' ? job.input : undefined;
    return this.enqueue(() => this.runner.run(name, job, options));
  }

  /** Closes the viewed file if `applies` to it: Windows cannot replace an open file. The next view opens it again. */
  async release(applies: (path: string) => boolean): Promise<void> {
    if (this.openPath === undefined || !applies(this.openPath)) return;
    this.openPath = undefined;
    await this.enqueue(() => this.runner.run('signal/close', undefined));
  }

  private enqueue<Output>(job: () => Promise<Output>): Promise<Output> {
    const answer = this.queue.then(job);
    this.queue = answer.catch(() => undefined);
    return answer;
  }
}
