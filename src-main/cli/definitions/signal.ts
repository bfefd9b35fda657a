import { Option, type Command } from 'commander';
import { ANY_FORMAT_TITLE, ANY_SIGNAL_FILE, listExtensions } from '../../../src-shared/signal/formats.ts';
import type { OptionType } from '../../../src-shared/signal/option-types.ts';
import {
  OPTION_GROUPS,
  type BatchOptions,
  type FilterOptions,
  type ReadOptions,
} from '../../../src-shared/signal/options.ts';
import { usageOf } from '../output/flags.ts';
import { precision } from './arithmetic.ts';
import { SHARED_HELP } from './help.ts';
import { hertz, number } from './values.ts';
import type { ScriptOptions } from '../../../src-shared/spec/script/reading.ts';

export interface InspectFlags extends ReadOptions {
  json?: boolean;
}

export interface FilterFlags extends FilterOptions, BatchOptions, ScriptOptions {
  output: string;
  then?: string[];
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

type Parser = (text: string, earlier?: string[]) => unknown;

const PARSERS: Partial<Record<OptionType<unknown>['syntax'], Parser>> = { number, rate: hertz, list, symbol };

function addOptionGroup(command: Command, title: string): Command {
  command.optionsGroup(`${title}:`);
  for (const [name, definition] of Object.entries(OPTION_GROUPS[title])) {
    const { type, help, preset } = definition;
    const option = new Option(usageOf(name, definition), help).preset(preset);
    if (type.choices) option.choices(type.choices);
    // A parser replaces Commander's check of the choices. `checkOptions` then checks the parsed value.
    const parser = name === 'precision' ? precision : PARSERS[type.syntax];
    if (parser) option.parseArg = parser as Option['parseArg'];
    command.addOption(option);
  }
  return command;
}

const FILTER_EXAMPLES = `
Examples:
  tapwright filter "fir1(40, 0.3)" in.wav -o out.wav
  tapwright filter lowpass.json scope.csv -o smooth.csv --zero-phase --columns CH1,CH2
  tapwright filter highpass.json eeg.txt -o clean.txt --then notch.json --steady-state
  tapwright filter lowpass.json takes/*.wav -o filtered --normalize -1 --encoding pcm16 --dither
  tapwright filter lowpass.json adc.csv -o q15.csv --precision q15 --full-scale 32768
  tapwright filter lowpass.json part2.wav -o out2.wav --state-in 1.json --state-out 2.json`;

const INSPECT_EXAMPLES = `
Examples:
  tapwright inspect recording.wav
  tapwright inspect logger.csv --time-unit ms --json`;

const SUGGEST_EXAMPLES = `
Examples:
  tapwright suggest recording.wav
  tapwright suggest logger.csv --time-unit ms --json`;

export function addSignalCommands(program: Command): void {
  const filter = program
    .command('filter')
    .summary('run signal files through a filter')
    .description(`run ${ANY_FORMAT_TITLE} files through a filter`)
    .argument('<filter>', SHARED_HELP.filter)
    .argument('<input...>', `${ANY_SIGNAL_FILE}, or several`)
    .requiredOption('-o, --output <path>', `a ${listExtensions()} file; a folder for several inputs`)
    .option(
      '--then <filter>',
      'another filter in series; may be repeated',
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option('--json', SHARED_HELP.json);
  for (const title of Object.keys(OPTION_GROUPS)) addOptionGroup(filter, title);
  filter
    .addHelpText('after', FILTER_EXAMPLES)
    .action(async (source: string, inputs: string[], flags: FilterFlags) =>
      (await import('../actions/filter.ts')).runFilter(source, inputs, flags),
    );

  const inspect = program
    .command('inspect')
    .summary('show what a signal file holds')
    .description('show what a signal file holds, and how it is read')
    .argument('<input>', ANY_SIGNAL_FILE)
    .option('--json', SHARED_HELP.json);
  addOptionGroup(inspect, 'Reading')
    .addHelpText('after', INSPECT_EXAMPLES)
    .action(async (input: string, flags: InspectFlags) =>
      (await import('../actions/inspect.ts')).runInspect(input, flags),
    );

  const suggest = program
    .command('suggest')
    .summary('suggest filters for hum, drift and noise')
    .description('find hum, tones, drift and noise in a signal file, and give the filters that remove them')
    .argument('<input>', ANY_SIGNAL_FILE)
    .option('--resample <hz>', 'examine the signal at this rate, for one with uneven times', hertz)
    .option('--json', SHARED_HELP.json);
  addOptionGroup(suggest, 'Reading')
    .addHelpText('after', SUGGEST_EXAMPLES)
    .action(async (input: string, flags: InspectFlags) =>
      (await import('../actions/suggest.ts')).runSuggest(input, flags),
    );
}
