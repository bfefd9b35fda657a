import { inputError } from '../../src-shared/errors.ts';
import {
  DATE_ORDERS,
  DECIMAL_MARKS,
  ENCODINGS,
  MISSING_CURES,
  SEPARATORS,
  TIME_UNITS,
  type FilterOptions,
} from '../../src-shared/signal/options.ts';

type Name = keyof FilterOptions;
type Rule = [wanted: string, accepts: (value: unknown) => boolean];

function oneOf(choices: readonly unknown[]): Rule {
  return [`one of ${choices.join(', ')}`, (value) => choices.includes(value)];
}

function wholeFrom(least: number): Rule {
  return [`a whole number from ${least}`, (value) => Number.isInteger(value) && Number(value) >= least];
}

function isColumn(value: unknown): boolean {
  return (typeof value === 'string' && value !== '') || Number.isInteger(value);
}

const RATE: Rule = ['a rate in hertz above 0', (value) => Number.isFinite(value) && Number(value) > 0];
const FLAG: Rule = oneOf([true, false]);
const TEXT: Rule = ['a name', (value) => typeof value === 'string' && value !== ''];

const RULES: Record<Name, Rule> = {
  sampleRate: RATE,
  columns: [
    'a list of names or numbers',
    (value) => Array.isArray(value) && value.length > 0 && value.every(isColumn),
  ],
  separator: oneOf(SEPARATORS),
  decimal: oneOf(DECIMAL_MARKS),
  textEncoding: TEXT,
  dataLine: wholeFrom(1),
  headerLine: wholeFrom(0),
  timeColumn: ['a name, a number or none', isColumn],
  timeUnit: oneOf(TIME_UNITS),
  dateOrder: oneOf(DATE_ORDERS),
  zeroPhase: FLAG,
  compensateDelay: FLAG,
  steadyState: FLAG,
  missing: oneOf(MISSING_CURES),
  resample: RATE,
  allowUnstable: FLAG,
  cascade: FLAG,
  encoding: oneOf(ENCODINGS),
  normalize: [
    'a level from -200 to 0 dB',
    (value) => typeof value === 'number' && value >= -200 && value <= 0,
  ],
  dither: FLAG,
  stateIn: TEXT,
  stateOut: TEXT,
  force: FLAG,
};

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** The first option that makes one file's output depend on more than the samples before it. */
export function optionAgainstState(options: FilterOptions): string | undefined {
  if (options.missing === 'split') return '--missing split';
  const name = (['zeroPhase', 'compensateDelay', 'resample'] as const).find((other) => options[other]);
  return name && flagOf(name);
}

function conflictIn(options: FilterOptions): string | undefined {
  const state = options.stateIn ? '--state-in' : options.stateOut && '--state-out';
  const againstState = optionAgainstState(options);
  if (options.zeroPhase && options.compensateDelay)
    return '--zero-phase and --compensate-delay each remove the delay. Choose one.';
  if (state && againstState)
    return `${state} joins files that are filtered in time order, sample by sample, so it cannot go with ${againstState}. Leave one out.`;
  if (options.stateIn && options.steadyState)
    return '--state-in and --steady-state each set the first state. Use --steady-state for the first file only.';
  if (options.missing === 'split' && options.resample)
    return '--resample needs an unbroken signal, so it cannot go with --missing split. Use --missing interpolate.';
  return undefined;
}

/** The library's callers have no type checker that we can count on. */
export function checkOptions(options: FilterOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(RULES, name))
      throw inputError(
        'bad-option',
        `There is no option "${name}". The options are ${Object.keys(RULES).join(', ')}.`,
        { field: name },
      );
    const [wanted, accepts] = RULES[name as Name];
    if (!accepts(value))
      throw inputError('bad-option', `${flagOf(name)} takes ${wanted}, not "${String(value)}".`, {
        field: name,
      });
  }
  const conflict = conflictIn(options);
  if (conflict) throw inputError('conflicting-options', conflict);
}
