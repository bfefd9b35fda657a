import type { Command } from 'commander';
import { ARITHMETIC_OPTIONS } from '../../../src-shared/signal/options.ts';
import { usageOf } from '../output/flags.ts';
import { number } from './values.ts';

const ALIASES = new Map([
  ['f32', 'float32'],
  ['f64', 'float64'],
]);

export function precision(text: string): string {
  return ALIASES.get(text.toLowerCase()) ?? text.toLowerCase();
}

/** Opens the group of arithmetic options, with the precision and the word lengths that `filter` also takes. */
export function addArithmeticOptions(command: Command): Command {
  command
    .optionsGroup('Arithmetic:')
    .option(
      '--precision <name>',
      "round to float64, float32, q15, q31 or fixed (default: the design's own)",
      precision,
    );
  for (const name of ['bits', 'fractionalBits', 'dataBits'] as const)
    command.option(usageOf(name, ARITHMETIC_OPTIONS[name]), ARITHMETIC_OPTIONS[name].help, number);
  return command;
}
