// The validators are written out because importing zod would slow the start of every command.

/** The values that an option takes. `syntax` selects the command line's parser and the window's control. */
export interface OptionType<Value> {
  syntax: 'boolean' | 'number' | 'rate' | 'choice' | 'symbol' | 'text' | 'list' | 'path';
  /** Completes the sentence "It takes …". */
  expected: string;
  accepts(value: unknown): value is Value;
  choices?: readonly string[];
}

/** A column or channel: its name, or its number from 1. Text may also be a range, such as `2-5`. */
export type ColumnChoice = string | number;

function defineType<Value>(
  syntax: OptionType<Value>['syntax'],
  expected: string,
  test: (value: unknown) => boolean,
): OptionType<Value> {
  return { syntax, expected, accepts: (value): value is Value => test(value) };
}

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
const isPositive = (value: unknown): boolean => Number.isFinite(value) && Number(value) > 0;
const isColumn = (value: unknown): boolean => isText(value) || Number.isInteger(value);

export const BOOLEAN = defineType<boolean>('boolean', 'true or false', (value) => typeof value === 'boolean');
export const TEXT = defineType<string>('text', 'a name', isText);
export const PATH = defineType<string>('path', 'a file name', isText);
export const COLUMN = defineType<ColumnChoice>('text', 'a name, a number or none', isColumn);
export const COLUMN_LIST = defineType<ColumnChoice[]>(
  'list',
  'a list of names or numbers',
  (value) => Array.isArray(value) && value.length > 0 && value.every(isColumn),
);
export const POSITIVE = defineType<number>('number', 'a number above 0', isPositive);
export const RATE = defineType<number>('rate', 'a rate in hertz above 0', isPositive);

/** With the syntax `symbol`, the command line also takes the character that a choice names, such as `;`. */
export function oneOf<Choice extends string>(
  choices: readonly Choice[],
  syntax: 'choice' | 'symbol' = 'choice',
): OptionType<Choice> {
  const isChoice = (value: unknown): boolean => choices.some((choice) => choice === value);
  return { ...defineType<Choice>(syntax, `one of ${choices.join(', ')}`, isChoice), choices };
}

export function integerFrom(min: number): OptionType<number> {
  const isInRange = (value: unknown): boolean => Number.isInteger(value) && Number(value) >= min;
  return defineType('number', `a whole number from ${min}`, isInRange);
}

export function decibels(min: number, max: number): OptionType<number> {
  const isInRange = (value: unknown): boolean => typeof value === 'number' && value >= min && value <= max;
  return defineType('number', `a level from ${min} to ${max} dB`, isInRange);
}
