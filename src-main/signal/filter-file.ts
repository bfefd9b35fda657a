import { dirname } from 'node:path';
import { inputError, TapwrightError, type Warning } from '../../src-shared/errors.ts';
import { toDecibels } from '../../src-shared/numeric/decibels.ts';
import { fix, related } from '../../src-shared/signal/fixes.ts';
import { withUsableFixes } from '../../src-shared/signal/check-options.ts';
import type { FilterReport } from '../../src-shared/signal/info.ts';
import type { FilterOptions } from '../../src-shared/signal/options.ts';
import type { TaskContext } from '../../src-shared/protocol/task.ts';
import { checkOutput, identityOf, isSameFile, OutputFile, type OutputOptions } from '../files/output-file.ts';
import type { FilterPlan } from './run/plan.ts';
import { bitTrueDestination } from './output/bit-true-encoding.ts';
import { destinationOf, type Destination } from './output/destination.ts';
import { outputSourceOf } from './output-source.ts';
import { checkCompatible, startFiltering } from './run/filtering.ts';
import { Workspace } from '../kernels/workspace.ts';
import { conditionOutput } from './output/levels.ts';
import type { LoadedPlan } from './run/load-plan.ts';
import { unknownRateError, type Signal } from '../formats/signal.ts';
import { offsetWarnings } from './run/offset.ts';
import { openSignal, type SignalInput } from './input/open-signal.ts';
import { withWorkerPool, type WriteResult } from './worker-pool.ts';
import { canPartition, Partition } from './run/partition.ts';
import { prepareInput } from './input/prepared-input.ts';
import type { SavedState } from './run/state-file.ts';
import { Work } from '../stream/work.ts';

export interface FileJob extends Pick<LoadedPlan, 'plan' | 'planAtRate'> {
  input: SignalInput;
  output: string;
  options: FilterOptions;
  /** Other files that must not be replaced: the filter's, and the rest of a batch. */
  protectedFiles?: string[];
  /** Carries the filters' state from one file of a recording to the next. */
  carryOver?: { state?: SavedState };
  /** Fixes the length of blocks, on which the result does not depend. */
  blockFrames?: number;
}

function createOutput(work: Work, path: string, options: OutputOptions): OutputFile {
  const file = new OutputFile(path, options);
  work.workspace.defer(() => file.discard());
  return file;
}

function clippingWarnings(clipped: number, destination: Destination, { dither }: FilterOptions): Warning[] {
  const { encoding, clippingLimit = `the range of ${encoding}`, clippingFixes } = destination;
  const message = `${clipped} ${clipped === 1 ? 'sample was' : 'samples were'} beyond ${clippingLimit} and clipped.`;
  const fixes = clippingFixes ?? [
    fix('Normalize the output', { normalize: 0 }),
    fix('Write 32-bit floats', { encoding: 'float32', ...(dither && { dither: false }) }),
  ];
  return clipped > 0 ? [{ code: 'clipped', message, fixes }] : [];
}

async function planFor(
  { plan, planAtRate }: FileJob,
  signal: Signal,
  rate: number | null,
): Promise<FilterPlan> {
  if (!planAtRate) return plan;
  if (rate === null) throw unknownRateError(signal, 'and the filter is in hertz', []);
  return planAtRate(rate);
}

async function runJob(work: Work, job: FileJob, outputOptions: OutputOptions): Promise<FilterReport> {
  const { input, output, options, carryOver } = job;
  const { stateIn, stateOut } = options;
  const stateFiles = stateIn || stateOut || carryOver ? await import('./run/state-file.ts') : undefined;
  const saved = carryOver?.state ?? (stateIn ? stateFiles?.readStateFile(stateIn) : undefined);

  const signal = await openSignal(work, input, options);
  const identity = identityOf(signal.path);
  const prepared = prepareInput(work, signal, options, job.plan.inputRate);
  const plan = await planFor(job, signal, prepared.sampleRate);
  await checkCompatible(plan, signal, prepared);
  const source = outputSourceOf(work, plan, signal, prepared, stateFiles && { phases: saved?.phases });
  const { simulation } = plan;
  const planOutput = (chosen: FilterOptions): Promise<Destination> =>
    destinationOf(work, signal, source, output, chosen);
  const destination = await (simulation
    ? bitTrueDestination(planOutput, options, simulation.output)
    : planOutput(options));
  const { step, encoding } = destination;
  const warnings = [...plan.warnings, ...prepared.warnings, ...destination.warnings];

  const { channels } = signal.description;
  const samples = await prepared.samples(channels.map(({ column }) => column));
  if (!saved) warnings.push(...(await offsetWarnings(work, plan, samples)));
  const mode = { ...plan.mode, steadyState: plan.mode.steadyState && !saved };
  const isParallel = !stateFiles && destination.isRandomAccess && canPartition(plan, signal, options);
  const partition = isParallel ? new Partition() : undefined;
  const filtered = startFiltering(work, { ...plan, mode }, samples, options, {
    blockFrames: job.blockFrames,
    partition,
  });
  if (saved)
    stateFiles?.restoreState(
      saved,
      carryOver?.state ? 'The state of the file before' : `${stateIn}`,
      plan,
      filtered.series,
      prepared.sampleRate,
    );

  const levelWarnings: Warning[] = [];
  const levels = { ...options, step, isStable: plan.isStable };
  const frames = filtered.series.outputLength(samples.frames);
  const shape = { channels: samples.channels, frames };
  const { stream, gain } = await conditionOutput(work, filtered.stream, shape, levels, levelWarnings);

  const file = createOutput(work, output, outputOptions);
  const write = async (): Promise<WriteResult> => {
    const writer = await destination.open(file, frames);
    await stream(writer.write);
    const clippedSamples = await writer.finish();
    return { clippedSamples, warnings: [...levelWarnings, ...(writer.warnings ?? [])] };
  };
  const partitionJob = {
    plan,
    input: signal.path,
    identity,
    frames,
    output: { path: output, descriptor: file.descriptor },
    options,
  };
  const { clippedSamples, warnings: writeWarnings } = await (partition
    ? withWorkerPool(work, partition, partitionJob, write)
    : write());
  const state = stateFiles?.stateOf(plan, filtered.series, prepared.sampleRate);
  const stateFile = stateOut ? createOutput(work, stateOut, outputOptions) : undefined;
  stateFile?.write(`${JSON.stringify(state)}\n`);
  await work.throwIfCanceled();
  file.commit();
  stateFile?.commit(true);
  if (carryOver) carryOver.state = state;
  const simulated = filtered.tally && simulation?.resultOf(filtered.tally);

  return {
    input: signal.path,
    output,
    frames: destination.frames ?? frames,
    sampleRate: source.sampleRate,
    channels: channels.map(({ name }) => name),
    encoding,
    clippedSamples,
    gain: gain && toDecibels(gain),
    ...simulated,
    warnings: [
      ...warnings,
      ...(simulated?.warnings ?? []),
      ...writeWarnings,
      ...clippingWarnings(clippedSamples, destination, options),
    ],
  };
}

/** Filters one file. After any error, nothing is written. */
export async function filterOneFile(job: FileJob, task: TaskContext): Promise<FilterReport> {
  const { input, output, options, protectedFiles = [] } = job;
  const { stateIn, stateOut, force } = options;
  const outputOptions = {
    force,
    inputs: [input, stateIn, ...protectedFiles].filter((path) => typeof path === 'string'),
  };
  checkOutput(output, outputOptions);
  if (stateOut) checkOutput(stateOut, outputOptions);
  if (stateOut && isSameFile(stateOut, output))
    throw inputError(
      'conflicting-options',
      'The final state would replace the output. Give the state a file of its own.',
      { field: 'stateOut', ...related('stateOut') },
    );
  const activeOptions = { ...options, continuous: job.carryOver !== undefined };
  try {
    // Temporary files go beside the output, because the system's folder for them may be in memory.
    const report = await Workspace.during((workspace) =>
      runJob(new Work(workspace, task, dirname(output)), job, outputOptions),
    );
    return { ...report, warnings: report.warnings.map((warning) => withUsableFixes(warning, activeOptions)) };
  } catch (error) {
    if (!(error instanceof TapwrightError) || !error.info.fixes) throw error;
    throw new TapwrightError(withUsableFixes(error.info, activeOptions));
  }
}
