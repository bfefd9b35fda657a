import type { ExportStage } from '../model.ts';
import { listText } from '../text.ts';
import { literalWriter } from './literals.ts';

const TERMS_PER_LINE = 3;

/** The parts of the file that depend on the filter's form. */
export interface Structure {
  tables: string;
  state: string;
  step: string;
  /** Functions that `step` calls. They follow the state's type. */
  functions?: string;
  /** The type of a sample, when it is a pair of numbers. */
  pair?: string;
}

/** A coefficient, a sample, and a minus sign where their product is subtracted. */
export type Term = [coefficient: string, sample: string, sign?: '-'];

/** The statements that form a sum of products. */
export interface Sums {
  /** Declares a sum of 0. */
  start(sum: string): string;
  add(sum: string, terms: Term[]): string[];
  /** Declares the sum of the terms. */
  define(sum: string, terms: Term[]): string[];
}

/** The parts that depend on the precision. */
export interface Operations extends Sums {
  /** The types of coefficients, of input samples, of the values that sections keep, and of output samples. */
  coefficient: string;
  input: string;
  state: string;
  output: string;
  /** The macros and functions that the operations need. */
  support: string;
  /** A sum as an output of taps, or of a section. */
  finish(sum: string): string;
  /** Present where the input's type holds values that its format does not. */
  limitInput?: (x: string) => string;
  /** The conversions before the first section and after the last. */
  toState(x: string): string;
  toOutput(value: string): string;
}

/** Sums of one word, formed from left to right. `cast` widens each product. */
export function plainSums(type: string, cast = ''): Sums {
  const signedProduct = ([c, x, sign]: Term): string => `${sign ?? '+'} ${cast}${c} * ${x}`;
  const expression = (terms: Term[]): string => terms.map(signedProduct).join(' ').replace(/^\+ /, '');
  return {
    start: (sum) => `${type} ${sum} = 0;`,
    add: (sum, terms) => [`${sum} += ${expression(terms)};`],
    define: (sum, terms) => {
      const first = `const ${type} ${sum} = ${expression(terms.slice(0, TERMS_PER_LINE))}`;
      const rest = terms.slice(TERMS_PER_LINE).map(signedProduct).join(' ');
      return rest ? [first, `    ${rest};`] : [`${first};`];
    },
  };
}

export function floatingPointOperations(type: 'float' | 'double'): Operations {
  const same = (value: string): string => value;
  const types = { coefficient: type, input: type, state: type, output: type };
  return { ...types, support: '', ...plainSums(type), finish: same, toState: same, toOutput: same };
}

export function table(stage: ExportStage, type: string, suffix: string, values: number[]): string {
  const length = `${stage.identifier}_${suffix}_length`.toUpperCase();
  return `#define ${length} ${values.length}
static const ${type} ${stage.identifier}_${suffix}[${length}] = {
${listText(values.map(literalWriter(stage)))}
};`;
}

export function delayLine(type: string, length: string): string {
  return `    // Each input is kept twice, so that the latest ones are always contiguous.
    ${type} x[2 * ${length}];
    size_t newest;`;
}
