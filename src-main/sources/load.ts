import { inputError, TapwrightError, type Warning } from '../../src-shared/errors.ts';
import { importCoefficientObject, importFilterText } from '../../src-shared/coefficients/import.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import type { ScriptOptions } from '../../src-shared/spec/script/reading.ts';
import type { TaskContext } from '../../src-shared/protocol/task.ts';
import { isSourceFile, readSourceText } from './source.ts';

/** An equalizer's settings, or a specification in hertz without a rate: a filter once the rate of its use is known. */
export type FilterAtRate = (sampleRate: number | undefined) => Promise<DesignResult>;

/** `sampleRate` is the rate of the filter's use. Only a `FilterAtRate` takes it. */
type LoadOptions = ScriptOptions & { sampleRate?: number };

/** `runsForwardOnly` says that a signal will be filtered, and not with zero phase. */
type OpenOptions = ScriptOptions & { runsForwardOnly?: boolean };

const NOT_ZERO_PHASE: Warning = {
  code: 'script-zero-phase',
  message: 'The script filters forward and backward, but here the filter runs forward only.',
  fixes: [{ label: 'Filter with zero phase, as the script does', options: { zeroPhase: true } }],
};

async function openFilterText(
  text: string,
  task: TaskContext | undefined,
  sampleRate: number | undefined,
  { runsForwardOnly, ...script }: OpenOptions,
  path: string,
): Promise<DesignResult | FilterAtRate> {
  const imported = await importFilterText(text, script);
  if (imported?.spec.arithmetic || imported?.exact)
    return (await import('../../src-shared/verification/stored-report.ts')).withVerifiedReport(imported);
  if (imported) return imported;
  // Loaded late, so that plain coefficients do not wait for the catalog.
  const { design } = await import('../design/design.ts');
  const { loadSpecText, withFileLanguage } = await import('./specification.ts');
  const { assumedRateWarnings, specAtRate } = await import('../../src-shared/spec/sample-rate.ts');
  const source = await loadSpecText(text, withFileLanguage(script, path, text), task);
  const coefficients = source.designs?.length === 1 ? source.designs[0].coefficients : undefined;
  const atRate: FilterAtRate = async (rate) => {
    const result = coefficients
      ? importCoefficientObject(coefficients)
      : await design(specAtRate(source, sampleRate ?? rate), task);
    result.report.warnings.push(...(source.warnings ?? []));
    if (runsForwardOnly && source.designs?.some(({ zeroPhase }) => zeroPhase))
      result.report.warnings.push(NOT_ZERO_PHASE);
    return result;
  };
  if (source.holdsAtAnyRate) return atRate;
  return atRate(undefined).catch((error: unknown): FilterAtRate => {
    const lacksRate = error instanceof TapwrightError && error.code === 'missing-sample-rate';
    if (!lacksRate || source.isNormalized) throw error;
    return async (rate) => {
      if (rate === undefined) throw error;
      const result = await atRate(rate);
      result.report.warnings.push(...assumedRateWarnings(result.spec, rate));
      return result;
    };
  });
}

/**
 * Reads coefficients or a stored design, or designs a specification, call or script, at `sampleRate` if it has none.
 * The name of the text's file may tell a script's language.
 */
export async function loadFilterText(
  text: string,
  task?: TaskContext,
  sampleRate?: number,
  options: LoadOptions = {},
  path = '',
): Promise<DesignResult> {
  const opened = await openFilterText(text, task, sampleRate, options, path);
  return typeof opened === 'function' ? opened(options.sampleRate) : opened;
}

/** As `loadFilterSource`, where the rate of the signal is not yet known. */
export async function openFilterSource(
  argument: string,
  task?: TaskContext,
  sampleRate?: number,
  script: OpenOptions = {},
): Promise<DesignResult | FilterAtRate> {
  const text = await readSourceText(argument);
  const path = isSourceFile(argument) ? argument : '';
  const withPath = (error: unknown): never => {
    if (!(error instanceof TapwrightError) || error.info.kind !== 'input' || !path) throw error;
    throw new TapwrightError({ ...error.info, message: `${path}: ${error.message}` });
  };
  const opened = await openFilterText(text, task, sampleRate, script, path).catch(withPath);
  return typeof opened === 'function' ? (rate) => opened(rate).catch(withPath) : opened;
}

/** The filter behind a `<filter>` argument: a file, `-`, or the text itself. */
export async function loadFilterSource(
  argument: string,
  task?: TaskContext,
  sampleRate?: number,
  options: LoadOptions = {},
): Promise<DesignResult> {
  const opened = await openFilterSource(argument, task, sampleRate, options);
  return typeof opened === 'function' ? opened(options.sampleRate) : opened;
}

/** As `loadFilterSource`, where `sampleRate` is the rate of the design, as for `designfilt`. */
export async function loadFilterAtRate(argument: string, options: LoadOptions): Promise<DesignResult> {
  const { sampleRate } = options;
  const result = await loadFilterSource(argument, undefined, sampleRate, options);
  if (sampleRate === undefined || result.sampleRate === sampleRate) return result;
  const cause =
    result.sampleRate === null
      ? 'Coefficients and stored designs apply to any rate unless their file states one'
      : `The filter is for ${result.sampleRate} Hz, not ${sampleRate} Hz`;
  throw inputError('bad-option', `${cause}. Leave out the sample rate.`, { field: 'sampleRate' });
}
