import { parse } from 'node:path';
import { inputError } from '../../../src-shared/errors.ts';
import { arithmeticRows } from '../../../src-shared/filter/arithmetic-text.ts';
import { EXPORT_FORMATS } from '../../../src-shared/export/formats.ts';
import { hardwareRows } from '../../../src-shared/export/hardware.ts';
import { formatList } from '../../../src-shared/format.ts';
import { verdictOf, verdictSummary } from '../../../src-shared/projects/changes.ts';
import { loadFilterSource } from '../../sources/load.ts';
import { isSourceFile } from '../../sources/source.ts';
import { checkExportOptions, exportResult } from '../../export/export.ts';
import { warningsWithRepairs } from '../../export/rounding-repairs.ts';
import { checkOutput, isSameFile, writeOutputFiles } from '../../files/output-file.ts';
import type { ExportCommandOptions } from '../definitions/export.ts';
import {
  clearProgress,
  printJson,
  printLine,
  printTable,
  printWarnings,
  WITH_PROGRESS,
} from '../output/terminal.ts';

export async function runExport(
  argument: string,
  { output, force, json, language, pick, set, testbench: testbenchOutput, ...given }: ExportCommandOptions,
): Promise<void> {
  const options = { ...given, ...(testbenchOutput !== undefined && { testbench: true }) };
  checkExportOptions(options);
  const inputs = isSourceFile(argument) ? [argument] : [];
  if (output !== undefined) checkOutput(output, { force, inputs });
  else if (options.format === 'wav' && (json || process.stdout.isTTY))
    throw inputError('usage', 'A WAV file cannot be printed. Name a file with -o.');
  if (testbenchOutput !== undefined) {
    if (output !== undefined && isSameFile(output, testbenchOutput))
      throw inputError(
        'usage',
        `The module and its test bench are both named ${output}. Give each its own file.`,
      );
    checkOutput(testbenchOutput, { force, inputs });
  }

  const result = await loadFilterSource(argument, WITH_PROGRESS, undefined, {
    language,
    pick,
    set,
    sampleRate: options.sampleRate,
  });
  clearProgress();
  const name = options.name ?? parse(output ?? inputs[0] ?? '').name;
  const { content, testbench, ...exported } = exportResult(result, { ...options, name });
  const files: [string, string | Uint8Array][] = output === undefined ? [] : [[output, content]];
  if (testbench && testbenchOutput !== undefined) files.push([testbenchOutput, testbench.content]);
  writeOutputFiles(files, { force, inputs });
  // The search for repairs can take seconds, so the files are written first.
  const warnings = await warningsWithRepairs(result, options, exported, WITH_PROGRESS);
  clearProgress();
  const summary = { ...exported, warnings, testbenchOutput };
  printWarnings(summary.warnings);
  if (output === undefined)
    return json ? printJson({ ...summary, content }) : void process.stdout.write(content);

  if (json) return printJson({ ...summary, output });
  const { precision, bits, fractionalBits, stages, report, hardware } = summary;
  const fractions = stages?.flatMap(({ arithmetic }) =>
    arithmetic.kind === 'fixed' ? arithmetic.fractionalBits : [],
  );
  const fraction = fractions
    ? `fraction lengths ${fractions.join(', ')}`
    : `fraction length ${fractionalBits}`;
  const format = bits === undefined ? precision : `word length ${bits}, ${fraction}`;
  printLine(
    `Wrote ${formatList(files.map(([path]) => path))} (${format}): ${verdictOf(verdictSummary(report))}.`,
  );
  const { runsFilter, rtl } = EXPORT_FORMATS[options.format];
  if (report.arithmetic && (runsFilter || rtl))
    printTable([
      ...arithmeticRows(report.arithmetic, summary.dataBits),
      ...(hardware ? hardwareRows(hardware) : []),
    ]);
}
