import { Option, type Command } from 'commander';
import {
  DATE_ORDERS,
  ENCODINGS,
  MISSING_CURES,
  TIME_UNITS,
  type FilterOptions,
  type ReadOptions,
} from '../../../src-shared/signal/options.ts';
import { hertz, number } from './values.ts';

export interface InspectFlags extends ReadOptions {
  json?: boolean;
}

export interface FilterFlags extends Omit<FilterOptions, 'normalize'> {
  output: string;
  then?: string[];
  normalize?: number | true;
  format?: 'wav' | 'csv';
  suffix?: string;
  continuous?: boolean;
  json?: boolean;
}

const SYMBOLS: Record<string, string> = {
  ',': 'comma',
  ';': 'semicolon',
  '\t': 'tab',
  '\\t': 'tab',
  ' ': 'space',
  '|': 'bar',
  '.': 'point',
};

function symbol(text: string): string {
  return Object.hasOwn(SYMBOLS, text) ? SYMBOLS[text] : text;
}

/** Commas separate, except in brackets, as in the name V(a,b). */
function list(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(/,(?![^([]*[)\]])/)];
}

function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

function addReadOptions(command: Command): Command {
  return command
    .optionsGroup('Reading:')
    .option('--sample-rate <hz>', 'the rate of a file that does not tell it, or tells it wrongly', hertz)
    .option('--columns <list>', 'the channels to filter, by name or by number from 1: 2,4-6', list)
    .option('--separator <name>', 'comma, semicolon, tab, space or bar', symbol)
    .option('--decimal <name>', 'point or comma', symbol)
    .option('--text-encoding <name>', 'such as utf-8, utf-16le or windows-1250')
    .option('--data-line <number>', 'the line with the first samples', number)
    .option('--header-line <number>', 'the line with the names of the columns; 0 for none', number)
    .option('--time-column <column>', 'by name or number, or none')
    .addOption(choice('--time-unit <unit>', 'of the time column', TIME_UNITS))
    .addOption(choice('--date-order <order>', 'for dates such as 01/02/2024', DATE_ORDERS));
}

const FILTER_EXAMPLES = `
Examples:
  tapwright filter "fir1(40, 0.3)" in.wav -o out.wav
  tapwright filter lowpass.json scope.csv -o smooth.csv --zero-phase --columns CH1,CH2
  tapwright filter highpass.json eeg.txt -o clean.txt --then notch.json --steady-state
  tapwright filter lowpass.json takes/*.wav -o filtered --normalize -1 --encoding pcm16 --dither
  tapwright filter lowpass.json part2.wav -o out2.wav --state-in 1.json --state-out 2.json`;

const INSPECT_EXAMPLES = `
Examples:
  tapwright inspect recording.wav
  tapwright inspect logger.csv --time-unit ms --json`;

export function addSignalCommands(program: Command): void {
  const filter = program
    .command('filter')
    .description('run WAV files or tables (CSV) through a filter')
    .argument(
      '<filter>',
      'a design result, a specification, a call or coefficients: a file, - or the text itself',
    )
    .argument('<input...>', 'a WAV file or a table, or several')
    .requiredOption('-o, --output <path>', 'a .wav or .csv file; a folder for several inputs')
    .option('--json', 'print the report as JSON')
    .option('--force', 'replace existing outputs, and run an unstable filter')
    .helpOption('-h, --help', 'display help for command')
    .optionsGroup('Filtering:')
    .option('--zero-phase', 'forwards, then backwards: no delay, and the magnitude squared')
    .option('--compensate-delay', "remove a linear-phase filter's delay and keep the length")
    .option('--steady-state', 'start as if the first sample had always been there')
    .option(
      '--then <filter>',
      'another filter in series; may be repeated',
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option('--cascade', "run a linear programme's filter with its cascadeFilter and period")
    .addOption(
      choice('--missing <cure>', 'bridge missing values, or filter each stretch alone', MISSING_CURES),
    )
    .option('--resample <hz>', 'convert to this even rate before filtering', hertz)
    .option('--state-in <file>', 'continue from a saved state')
    .option('--state-out <file>', 'save the final state')
    .option('--allow-unstable', 'run an unstable filter, without replacing outputs')
    .optionsGroup('Writing:')
    .addOption(choice('--encoding <name>', "of a WAV output, in place of the input's", ENCODINGS))
    .option('--normalize [dB]', 'scale the peak to this level of full scale (default: 0)', number)
    .option('--dither', 'add triangular noise before rounding to integers')
    .optionsGroup('Several inputs:')
    .addOption(choice('--format <name>', 'convert every file', ['wav', 'csv']))
    .option('--suffix <text>', 'add this to the name of each output')
    .option('--continuous', 'the files are the parts of one recording, in order');
  addReadOptions(filter)
    .addHelpText('after', FILTER_EXAMPLES)
    .action(async (source: string, inputs: string[], flags: FilterFlags) =>
      (await import('../filter.ts')).runFilter(source, inputs, flags),
    );

  const inspect = program
    .command('inspect')
    .description('show what a WAV file or a table holds, and how it is read')
    .argument('<input>', 'a WAV file or a table')
    .option('--json', 'print the findings as JSON')
    .helpOption('-h, --help', 'display help for command');
  addReadOptions(inspect)
    .addHelpText('after', INSPECT_EXAMPLES)
    .action(async (input: string, flags: InspectFlags) =>
      (await import('../inspect.ts')).runInspect(input, flags),
    );
}
