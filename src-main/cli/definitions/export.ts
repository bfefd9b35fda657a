import type { Command } from 'commander';
import { EXPORT_FORMATS, type ExportOptions } from '../../../src-shared/export/formats.ts';
import { hertz, number } from './values.ts';
import type { ScriptOptions } from '../../../src-shared/spec/script/reading.ts';

export interface ExportCommandOptions extends ExportOptions, ScriptOptions {
  output?: string;
  force?: boolean;
  json?: boolean;
}

const ALIASES = new Map([
  ['f32', 'float32'],
  ['f64', 'float64'],
]);

function precision(text: string): string {
  return ALIASES.get(text.toLowerCase()) ?? text.toLowerCase();
}

function help(): string {
  const formats = Object.entries(EXPORT_FORMATS).map(
    ([name, { summary, precisions }]) => `  ${name.padEnd(8)} ${summary} (${precisions[0]})`,
  );
  return `
Formats, with their default precision:
${formats.join('\n')}

Examples:
  tapwright export filter.json --format c --precision float32 -o lowpass.c
  tapwright export filter.json --format cmsis --precision q15 --name "Hum notch"
  tapwright export "fir1(40, 0.3)" --format coe --bits 12 -o taps.coe
  tapwright export cascade.json --format verilog --stage 2 -o notch.sv
  tapwright export filter.json --format report -o report.html`;
}

export function addExportCommands(program: Command): void {
  program
    .command('export')
    .description('write a filter as source code, data or a report')
    .argument('<filter>', 'a design result, a specification, a call or coefficients; - for standard input')
    .requiredOption('--format <name>', 'one of the formats below', (text) => text.toLowerCase())
    .option('-o, --output <file>', 'write to this file, not to standard output')
    .option('--precision <name>', 'float64, float32, q15, q31 or fixed', precision)
    .option('--bits <count>', 'the word length of fixed, sign included (default: 16)', number)
    .option(
      '--fractional-bits <count>',
      'the fraction length of fixed (default: the largest that fits)',
      number,
    )
    .option(
      '--data-bits <count>',
      'the word length of samples in fixed (default: 16, or 32 above 16 bits)',
      number,
    )
    .option('--name <text>', "the name in identifiers and comments (default: the output's name)")
    .option('--sample-rate <hz>', 'the sample rate, for a filter that has none', hertz)
    .option('--stage <number>', 'export only this stage, counted from 1', number)
    .option('--length <samples>', 'the length of the impulse response in a wav export', number)
    .option('--json', 'print the report, the warnings and any content as one JSON value')
    .option('--force', 'replace an existing output')
    .addHelpText('after', help)
    .action(async (filter: string, options: ExportCommandOptions) =>
      (await import('../actions/export.ts')).runExport(filter, options),
    );
}
