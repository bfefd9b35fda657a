import type { ArithmeticOptions } from '../../filter/arithmetic.ts';
import { ARITHMETIC_OPTION_NAMES } from '../../filter/design-arithmetic.ts';
import { excerpt, formatList } from '../../format.ts';
import { refuse } from '../refuse.ts';

const REMOVAL = { description: 'Remove Arithmetic', changes: { arithmetic: undefined } };

/** Reads the names and types of `spec.arithmetic`. A text is the precision. `checkedArithmetic` checks the values. */
export function readArithmetic(value: unknown): ArithmeticOptions {
  if (typeof value === 'string') return readArithmetic({ precision: value });
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    const message =
      'Arithmetic is a precision such as "q15", or an object such as { "bits": 18, "dataBits": 24 }.';
    refuse('wrong-type', 'arithmetic', message, REMOVAL);
  }
  const entries = Object.entries(value).flatMap(([key, given]: [string, unknown]) => {
    const name = ARITHMETIC_OPTION_NAMES.find((known) => known.toLowerCase() === key.toLowerCase());
    if (!name) {
      const message = `Arithmetic has no field "${excerpt(key)}". Use ${formatList([...ARITHMETIC_OPTION_NAMES], 'or')}.`;
      refuse('unknown-argument', 'arithmetic', message);
    }
    if (given === undefined || given === null || given === false) return [];
    const isText = name === 'precision' || name === 'target';
    if (typeof given !== (isText ? 'string' : 'number'))
      refuse(
        'wrong-type',
        `arithmetic.${name}`,
        `In Arithmetic, ${name} must be ${isText ? 'text' : 'a number'}.`,
      );
    return [[name, typeof given === 'string' ? given.toLowerCase() : given]];
  });
  return Object.fromEntries(entries) as ArithmeticOptions;
}
