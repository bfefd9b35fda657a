import { readFileSync, statSync } from 'node:fs';
import { importFilterText } from '../../../src-shared/coefficients/import.ts';
import { inputError, TapwrightError } from '../../../src-shared/errors.ts';
import type { Spec } from '../../../src-shared/specification.ts';
import { loadFilterSource } from '../../sources/load.ts';
import { isSourceFile, MAX_SOURCE_BYTES, readSourceText } from '../../sources/source.ts';
import { readError } from '../../files/file-errors.ts';
import type { TargetFlags } from '../definitions/target.ts';
import { printWarnings } from '../output/terminal.ts';
import { specAtRate } from '../../../src-shared/spec/sample-rate.ts';
import type { ScriptOptions } from '../../../src-shared/spec/script/reading.ts';
import { loadSpecText, withFileLanguage } from '../../sources/specification.ts';

function readTable(path: string): Buffer {
  try {
    if (statSync(path).size <= MAX_SOURCE_BYTES) return readFileSync(path);
  } catch (error) {
    throw readError(path, error);
  }
  throw inputError(
    'too-large',
    `${path} is larger than a target may be (${MAX_SOURCE_BYTES >> 20} MB). Export fewer points.`,
  );
}

/** Coefficients fail as a script would, with a message that does not help. */
async function explainCoefficients(text: string, error: unknown): Promise<never> {
  if (!(error instanceof TapwrightError) || !(await importFilterText(text).catch(() => undefined)))
    throw error;
  throw inputError(
    error.code,
    'These are coefficients, so there is nothing to design. Give them to analyze, filter or export, or round them here with only --precision.',
  );
}

async function givenSpec(argument: string, flags: ScriptOptions & { sampleRate?: number }): Promise<Spec> {
  const text = await readSourceText(argument);
  const source = await loadSpecText(
    text,
    withFileLanguage(flags, isSourceFile(argument) ? argument : '', text),
  ).catch((error: unknown) => explainCoefficients(text, error));
  printWarnings(source.warnings ?? []);
  return specAtRate(source, flags.sampleRate);
}

function requireFile(name: string, path: string | undefined, options: object): void {
  if (path === undefined && Object.values(options).some((value) => value !== undefined))
    throw inputError('usage', `The options for a ${name} need --${name} FILE. Add it.`, {
      field: `--${name}`,
    });
}

/** Notes and errors name the file. */
function withTable(path: string, apply: (table: Buffer) => { spec: Spec; notes: string[] }): Spec {
  const table = readTable(path);
  try {
    const { spec, notes } = apply(table);
    printWarnings(notes.map((note) => ({ code: 'target-note', message: `${path}: ${note}` })));
    return spec;
  } catch (error) {
    if (!(error instanceof TapwrightError) || error.info.field !== undefined) throw error;
    throw new TapwrightError({ ...error.info, message: `${path}: ${error.message}` });
  }
}

/** The specification that `design`'s argument and its target options ask for. */
export async function specFor(
  argument: string,
  flags: TargetFlags & ScriptOptions & { sampleRate?: number },
): Promise<Spec> {
  const { target, measurement, equalizeDelay = flags.equaliseDelay } = flags;
  const options = {
    columns: flags.targetColumns,
    unit: flags.targetUnit,
    phaseUnit: flags.targetPhaseUnit,
    delay: flags.targetDelay,
    invert: flags.invertTarget,
    normalize: flags.normalizeTarget,
  };
  const measurementOptions = { columns: flags.measurementColumns, unit: flags.measurementUnit };
  requireFile('target', target, options);
  requireFile('measurement', measurement, measurementOptions);
  if ((target ?? measurement ?? equalizeDelay) === undefined) return await givenSpec(argument, flags);

  const { delayEqualizerSpec, withMeasurement, withTarget } = await import('../../library/target.ts');
  if (equalizeDelay !== undefined) {
    const filter = await loadFilterSource(argument, undefined, flags.sampleRate, flags);
    const spec = delayEqualizerSpec(filter, equalizeDelay === true ? undefined : equalizeDelay);
    return specAtRate({ spec, isNormalized: true }, flags.sampleRate);
  }
  const given = await givenSpec(argument, flags);
  const measured =
    measurement === undefined
      ? given
      : withTable(measurement, (table) => withMeasurement(given, table, measurementOptions));
  return target === undefined ? measured : withTable(target, (table) => withTarget(measured, table, options));
}
