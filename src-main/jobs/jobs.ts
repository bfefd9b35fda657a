import { designJobs } from './handlers/design.ts';
import { exportJobs } from './handlers/export.ts';
import { signalJobs } from './handlers/signal.ts';

/** Everything that can run in a worker, as `(input, context) => output`, named `topic/action`. */
export const JOBS = { ...designJobs, ...signalJobs, ...exportJobs };

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
