import type { Command } from 'commander';
import { EXPORT_FORMATS, type ExportOptions } from '../../../src-shared/export/formats.ts';
import { addArithmeticOptions } from './arithmetic.ts';
import { SHARED_HELP } from './help.ts';
import { hertz, number } from './values.ts';
import type { ScriptOptions } from '../../../src-shared/spec/script/reading.ts';

export interface ExportCommandOptions extends Omit<ExportOptions, 'testbench'>, ScriptOptions {
  /** The file for the test bench. */
  testbench?: string;
  output?: string;
  force?: boolean;
  json?: boolean;
}

const lowerCase = (text: string): string => text.toLowerCase();

function help(): string {
  const formats = Object.entries(EXPORT_FORMATS).map(
    ([name, { summary, precisions }]) => `  ${name.padEnd(12)} ${summary} (${precisions[0]})`,
  );
  return `
Formats, with their precision where the design has no arithmetic:
${formats.join('\n')}

Examples:
  tapwright export filter.json --format c --precision float32 -o lowpass.c
  tapwright export filter.json --format cmsis --precision q15 --name "Hum notch"
  tapwright export "fir1(40, 0.3)" --format coe --bits 12 -o taps.coe
  tapwright export cascade.json --format verilog --stage 2 -o notch.sv
  tapwright export filter.json --format verilog-rtl --architecture serial -o lowpass.v --testbench lowpass_tb.v
  tapwright export filter.json --format report -o report.html`;
}

export function addExportCommands(program: Command): void {
  const command = program
    .command('export')
    .description('write a filter as code, data or a report')
    .argument('<filter>', SHARED_HELP.filter)
    .requiredOption('--format <name>', 'one of the formats below', lowerCase)
    .option('-o, --output <file>', 'write to this file, not to standard output')
    .option('--name <text>', "the name in identifiers and comments (default: the output's name)")
    .option('--sample-rate <hz>', SHARED_HELP.sampleRate, hertz)
    .option('--stage <number>', 'export only this stage, counted from 1', number)
    .option('--length <samples>', 'the length of the impulse response in a wav export', number)
    .option('--json', SHARED_HELP.json)
    .option('--force', SHARED_HELP.force);
  addArithmeticOptions(command)
    .optionsGroup('Hardware:')
    .option('--architecture <name>', 'parallel (default), serial or multiplierless', lowerCase)
    .option('--full-output', "leave an FIR filter's sum unrounded")
    .option('--testbench <file>', 'also write a self-checking test bench')
    .addHelpText('after', help)
    .action(async (filter: string, options: ExportCommandOptions) =>
      (await import('../actions/export.ts')).runExport(filter, options),
    );
}
