import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { canceledError, inputError } from '../../../src-shared/errors.ts';
import { formatNumber } from '../../../src-shared/format.ts';
import { formatOfExtension } from '../../../src-shared/signal/formats.ts';
import type { BatchEntry, FilterReport } from '../../../src-shared/signal/info.ts';
import { expandWildcards } from '../../files/wildcards.ts';
import { filterOneFile } from '../../signal/filter-file.ts';
import { loadFilterPlan } from '../../signal/run/load-plan.ts';
import type { FilterFlags } from '../definitions/signal.ts';
import { interruptibleTask } from './interrupt.ts';
import {
  clearProgress,
  printError,
  printJson,
  printLine,
  printWarnings,
  WITH_PROGRESS,
} from '../output/terminal.ts';

function summaryOf({
  output,
  frames,
  sampleRate,
  channels,
  encoding,
  gain,
  precision,
  overflows,
}: FilterReport): string {
  const rate = sampleRate === null ? '' : ` at ${formatNumber(sampleRate, 10)} Hz`;
  const filtered = channels.length > 4 ? `${channels.length} channels` : channels.join(', ');
  const facts = [
    `${frames} frames${rate}`,
    encoding,
    ...(gain === undefined ? [] : [`gain ${formatNumber(gain, 3)} dB`]),
  ];
  const counts = overflows
    ? ` Overflows: ${overflows.input} at the input, ${overflows.internal} inside, ${overflows.output} at the output.`
    : '';
  return `Wrote ${output}: ${facts.join(', ')}. Filtered${precision ? ` in ${precision === 'fixed' ? 'fixed point' : precision}` : ''}: ${filtered}.${counts}`;
}

function namesFolder(path: string): boolean {
  try {
    return /[\\/]$/.test(path) || statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function printEntry(entry: BatchEntry, json: boolean | undefined): void {
  clearProgress();
  if ('error' in entry) {
    if (entry.error.kind !== 'cancelled') printError(entry.error, entry.input);
    return;
  }
  printWarnings(entry.report.warnings, entry.input);
  if (!json) printLine(summaryOf(entry.report));
}

function finishBatch(files: BatchEntry[], json: boolean | undefined): void {
  const reports = files.flatMap((entry) => ('report' in entry ? [entry.report] : []));
  const errorKinds = files.flatMap((entry) => ('error' in entry ? [entry.error.kind] : []));
  const total = (name: 'frames' | 'clippedSamples'): number =>
    reports.reduce((sum, report) => sum + report[name], 0);
  if (errorKinds.includes('cancelled')) throw canceledError();
  if (errorKinds.length > 0) process.exitCode = errorKinds.includes('system') ? 1 : 2;
  if (!json) return printLine(`Filtered ${reports.length} of ${files.length} files.`);
  const warnings = reports.flatMap((report) => report.warnings);
  const counts = reports.flatMap(({ overflows }) => overflows ?? []);
  const [input, internal, output] = (['input', 'internal', 'output'] as const).map((place) =>
    counts.reduce((sum, overflows) => sum + overflows[place], 0),
  );
  printJson({
    frames: total('frames'),
    clippedSamples: total('clippedSamples'),
    ...(counts.length > 0 && { overflows: { input, internal, output } }),
    warnings,
    failed: errorKinds.length,
    files,
  });
}

export async function runFilter(source: string, patterns: string[], flags: FilterFlags): Promise<void> {
  const inputs = expandWildcards(patterns);
  const { output, then = [], format, suffix, continuous, json, language, pick, set, ...options } = flags;
  const isBatch = inputs.length > 1 || namesFolder(output);
  if (isBatch && !namesFolder(output) && formatOfExtension(extname(output)))
    throw inputError(
      'not-a-folder',
      `Several inputs need a folder for their outputs, and ${output} names a file. For filters in series, use --then.`,
    );
  if (!isBatch && (format ?? suffix))
    throw inputError(
      'conflicting-options',
      `--format and --suffix are for outputs in a folder. Here the name ${output} says both.`,
    );
  const loaded = await loadFilterPlan([source, ...then], options, WITH_PROGRESS, { language, pick, set });
  const task = interruptibleTask();

  if (isBatch) {
    const { filterBatch } = await import('../../signal/batch.ts');
    const job = { ...loaded, inputs, folder: output, options, format, suffix, continuous };
    return finishBatch(
      await filterBatch({ ...job, onEntry: (entry) => printEntry(entry, json) }, task),
      json,
    );
  }
  const report = await filterOneFile({ ...loaded, input: inputs[0], output, options }, task);
  clearProgress();
  printWarnings(report.warnings);
  if (json) printJson(report);
  else printLine(summaryOf(report));
}
