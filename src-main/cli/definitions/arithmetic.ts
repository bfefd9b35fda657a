import type { Command } from 'commander';
import { number } from './values.ts';

const ALIASES = new Map([
  ['f32', 'float32'],
  ['f64', 'float64'],
]);

export function precision(text: string): string {
  return ALIASES.get(text.toLowerCase()) ?? text.toLowerCase();
}

export function addArithmeticOptions(command: Command): void {
  command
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
    );
}
