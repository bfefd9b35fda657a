import { basename, extname, join } from 'node:path';
import { inputError, toErrorInfo } from '../../src-shared/errors.ts';
import { fix, related } from '../../src-shared/signal/fixes.ts';
import { checkConflicts } from '../../src-shared/signal/check-options.ts';
import type { BatchEntry } from '../../src-shared/signal/info.ts';
import type { BatchOptions, FilterOptions } from '../../src-shared/signal/options.ts';
import type { Progress, TaskContext } from '../../src-shared/protocol/task.ts';
import { errorCode, writeError } from '../files/file-errors.ts';
import { makeFolder } from '../files/folder.ts';
import { identityOf } from '../files/output-file.ts';
import type { LoadedPlan } from './run/load-plan.ts';
import { filterOneFile, type FileJob } from './filter-file.ts';

export interface BatchJob extends BatchOptions, LoadedPlan {
  inputs: string[];
  /** Created if it does not exist. Each output has its input's name. */
  folder: string;
  options: FilterOptions;
  onEntry?(entry: BatchEntry): void;
}

function checkBatch({ inputs, options, continuous, suffix = '' }: BatchJob): void {
  if (/[\\/]/.test(suffix))
    throw inputError(
      'bad-option',
      'The suffix is part of a file name, so it cannot hold a slash.',
      related('suffix'),
    );
  checkConflicts({ ...options, continuous });
  if (!continuous && inputs.length > 1 && (options.stateIn || options.stateOut))
    throw inputError(
      'conflicting-options',
      'A state belongs to one recording, and there are several files.',
      { fixes: [fix('The files are the parts of one recording, in order', { continuous: true })] },
    );
}

function prepareFolder(folder: string): void {
  try {
    makeFolder(folder);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw writeError(folder, error);
    throw inputError(
      'not-a-folder',
      `${folder} is a file, and several inputs need a folder for their outputs. Name one.`,
    );
  }
}

/**
 * One bad file does not stop the rest, unless they continue it. After a request to stop, the entries end with
 * the file that was canceled.
 */
export async function filterBatch(job: BatchJob, task: TaskContext): Promise<BatchEntry[]> {
  const { plan, planAtRate, inputs, folder, format, suffix = '', continuous } = job;
  checkBatch(job);
  prepareFolder(folder);
  // Looked up once, so that a thousand outputs are not each compared with a thousand inputs.
  const inputByIdentity = new Map(
    [...inputs, ...(job.protectedFiles ?? [])].map((path) => [identityOf(path), path]),
  );
  const carryOver: FileJob['carryOver'] = continuous ? {} : undefined;
  const written = new Set<string>();
  const entries: BatchEntry[] = [];

  for (const [index, input] of inputs.entries()) {
    const output = join(
      folder,
      `${basename(input, extname(input))}${suffix}${format ? `.${format}` : extname(input)}`,
    );
    const options = index === inputs.length - 1 ? job.options : { ...job.options, stateOut: undefined };
    const progress = ({ fraction = 0 }: Progress): void =>
      task.progress({
        message: `${basename(input)} (${index + 1} of ${inputs.length})`,
        fraction: (index + fraction) / inputs.length,
      });
    let entry: BatchEntry;
    try {
      // Many file systems ignore letter case.
      if (written.has(output.toLowerCase()))
        throw inputError(
          'same-output-name',
          `${output} was just written from another input of the same name. Filter ${input} to another folder.`,
        );
      if (continuous && entries.some((earlier) => 'error' in earlier))
        throw inputError(
          'recording-broken',
          `${input} was left out, because it continues a file that failed.`,
        );
      progress({ message: '' });
      const protectedFiles = [output, options.stateOut].flatMap(
        (path) => (path && inputByIdentity.get(identityOf(path) ?? '')) || [],
      );
      entry = {
        input,
        report: await filterOneFile(
          { plan, planAtRate, input, output, options, protectedFiles, carryOver },
          { ...task, progress },
        ),
      };
      written.add(output.toLowerCase());
    } catch (error) {
      entry = { input, error: toErrorInfo(error) };
    }
    entries.push(entry);
    job.onEntry?.(entry);
    if ('error' in entry && entry.error.kind === 'cancelled') break;
  }
  return entries;
}
