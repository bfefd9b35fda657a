import { inputError } from '../../src-shared/errors.ts';
import { roleOf } from '../../src-shared/coefficients/fields.ts';
import { importCoefficientObject } from '../../src-shared/coefficients/import.ts';
import type { Coefficients } from '../../src-shared/filter/result.ts';
import { excerpt, formatList } from '../../src-shared/format.ts';
import { UNWATCHED, type Progress, type TaskContext } from '../../src-shared/protocol/task.ts';

const PLAIN_FIELDS = ['b', 'bImag', 'a', 'sos', 'sampleRate'];

/** Coefficients with other fields that define a filter, such as MATLAB's scale values `g`, applied. */
export function plainCoefficients(given: object): Coefficients & { sampleRate?: number | null } {
  const isPlain = Object.keys(given).every((name) => PLAIN_FIELDS.includes(name) || !roleOf(name));
  return isPlain ? given : importCoefficientObject(given);
}

/** In plain JavaScript, nothing else would catch a misspelled option. */
export function checkOptionNames<Options>(options: Options, names: (keyof Options & string)[]): void {
  const advice = `The options are ${formatList(names)}.`;
  if (typeof options !== 'object' || options === null)
    throw inputError('bad-argument', `Options are given as one object. ${advice}`);
  const known: string[] = names;
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined && !known.includes(name))
      throw inputError('bad-option', `There is no option "${excerpt(name)}". ${advice}`, { field: name });
  }
}

/** The task for work in the caller's thread. Where nobody watches it, no best filter so far is measured. */
export function taskOf({
  onProgress,
  signal,
}: {
  onProgress?(progress: Progress): void;
  signal?: AbortSignal;
}): TaskContext {
  if (!onProgress && !signal) return UNWATCHED;
  return { progress: (update) => onProgress?.(update), stopRequested: () => signal?.aborted === true };
}
