/** The values of scripts. They are immutable: a change makes a new value, which `State` records. */
import type { Complex } from '../../../numeric/complex.ts';
import type { WindowSpec } from '../../../numeric/windows.ts';
import { LIMITS } from '../../limits.ts';
import type { Part } from '../evaluator/designs.ts';
import type { Scope } from '../evaluator/state.ts';
import type { FunctionDefinition, Problem } from '../syntax/tree.ts';

/** The results of design functions that a value depends on. */
export interface Trace {
  parts: Part[];
  /** The value is one of those parts, unchanged. */
  isExact?: boolean;
  /** It comes from them by filter algebra, such as a sum or a change of sign. */
  isAlgebraic?: boolean;
}

/** What the user can supply to make an unknown value known: a variable, an element of one, or a call's result. */
export interface Need {
  name: string;
  kind: 'variable' | 'element' | 'result';
}

type Shapes =
  | {
      type: 'numbers';
      /** Row by row. */
      re: number[];
      im?: number[];
      /** Empty for a scalar. A MATLAB row has one dimension, and a column two. */
      shape: number[];
      /** `whole` may be an integer array. `roots` are in an order that differs between tools. */
      kind?: 'logical' | 'whole' | 'roots';
      /** Made by a window function, and not changed since. */
      window?: WindowSpec;
    }
  | { type: 'text'; text: string; isHandle?: boolean }
  | { type: 'none' }
  | { type: 'slice'; parts: (number | undefined)[] }
  /** `outputs` are several results, or MATLAB's `c{:}`. A `grid` is a cell array with rows and columns. */
  | { type: 'list'; items: Value[]; kind?: 'tuple' | 'outputs' | 'grid' }
  /** An open record may have more fields than these. `kind` names a library's class. */
  | { type: 'record'; fields: Map<string, Value>; isOpen?: boolean; kind?: string; class?: ValueOf<'class'> }
  | {
      type: 'function';
      definition: FunctionDefinition;
      scope: Scope;
      defaults: (Value | undefined)[];
      self?: Value;
    }
  | { type: 'class'; members: Map<string, Value>; fields: string[]; base?: ValueOf<'class'> }
  /** Coefficients, which are designed only if the script computes with them. */
  | { type: 'pending'; compute: () => Value }
  | {
      type: 'unknown';
      needs: Need[];
      cause: Problem;
      /** It is its one need itself, not something computed from it. */
      isDirect?: boolean;
      /** It comes from an error in the script, and not from a missing value. */
      isError?: boolean;
      /** A value that the user gave its variable no longer holds. */
      isOverwritten?: boolean;
      /** The dotted name under which it may be a library's module or function. */
      path?: string;
      isImported?: boolean;
    };

export type Value = Shapes & { trace?: Trace };
export type ValueOf<Type extends Shapes['type']> = Extract<Shapes, { type: Type }> & { trace?: Trace };
export type Numbers = ValueOf<'numbers'>;
export type Unknown = ValueOf<'unknown'>;

/** An error in a value. The evaluator adds the place, and makes the result unknown. */
export class ValueError extends Error {}

/** Thrown when a function needs an unknown value. One instance is enough, and saves capturing stacks. */
export const NOT_KNOWN = new ValueError('a value is not known.');

export const NONE: Value = { type: 'none' };

export function scalar(value: number): Numbers {
  return { type: 'numbers', re: [value], shape: [] };
}

export function flag(value: boolean): Numbers {
  return { ...scalar(Number(value)), kind: 'logical' };
}

export function vector(re: number[]): Numbers {
  return { type: 'numbers', re, shape: [checkedLength(re.length)] };
}

export function complexArray(items: Complex[], shape = [items.length]): Numbers {
  const im = items.some((item) => item.im !== 0) ? items.map((item) => item.im) : undefined;
  return { type: 'numbers', re: items.map((item) => item.re), im, shape };
}

export function text(value: string): Value {
  return { type: 'text', text: value };
}

export function list(items: Value[], kind?: ValueOf<'list'>['kind']): ValueOf<'list'> {
  checkedLength(items.length);
  return { type: 'list', items, kind };
}

export function outputs(...items: Value[]): Value {
  return list(items, 'outputs');
}

export function record(fields: Iterable<[string, Value]>, kind?: string): ValueOf<'record'> {
  return { type: 'record', fields: new Map(fields), kind };
}

export function unknown(at: number, message: string): Unknown {
  return { type: 'unknown', needs: [], cause: { at, message } };
}

export function checkedLength(length: number): number {
  if (!Number.isInteger(length) || length < 0)
    throw new ValueError('a length must be a whole number, 0 or more.');
  if (length > LIMITS.vectorLength)
    throw new ValueError(`a vector has at most ${LIMITS.vectorLength} values.`);
  return length;
}

export function computed(value: Value): Value {
  return value.type === 'pending' ? value.compute() : value;
}

export function dimensionsOf({ shape }: Numbers): [rows: number, columns: number] {
  return shape.length === 2 ? [shape[0], shape[1]] : [1, shape[0] ?? 1];
}

export function itemsOf({ re, im }: Numbers): Complex[] {
  return re.map((value, index) => ({ re: value, im: im?.[index] ?? 0 }));
}

/** A list of numbers, or of rows, counts as an array. */
export function numbersOf(given: Value | undefined): Numbers {
  const value = given && computed(given);
  if (value?.type === 'numbers') return value;
  if (value?.type === 'unknown') throw NOT_KNOWN;
  if (value?.type !== 'list')
    throw new ValueError(value ? 'numbers are needed here.' : 'an argument is missing.');
  const parts = value.items.map(numbersOf);
  const inner = parts[0]?.shape ?? [];
  if (inner.length > 1 || parts.some(({ re }) => re.length !== parts[0].re.length))
    throw new ValueError('this list is not a vector or a matrix.');
  checkedLength(parts.length * (inner[0] ?? 1));
  return complexArray(parts.flatMap(itemsOf), [parts.length, ...inner]);
}

export function realsOf(value: Value | undefined): number[] {
  const { re, im } = numbersOf(value);
  if (im?.some((part) => part !== 0)) throw new ValueError('real numbers are needed here.');
  return re;
}

export function scalarOf(value: Value | undefined): number {
  const values = realsOf(value);
  if (values.length !== 1) throw new ValueError('one real number is needed here.');
  return values[0];
}

export function textOf(value: Value | undefined): string {
  if (value?.type === 'unknown') throw NOT_KNOWN;
  if (value?.type !== 'text') throw new ValueError('text in quotes is needed here.');
  return value.text;
}

export function keyOf(value: Value): string {
  return value.type === 'text' ? value.text : `#${scalarOf(value)}`;
}

export function childrenOf(value: Value): Value[] {
  if (value.type === 'list') return value.items;
  return value.type === 'record' && !value.class ? [...value.fields.values()] : [];
}

export function isTrue(given: Value): boolean {
  const value = computed(given);
  if (value.type === 'unknown' || (value.type === 'record' && value.isOpen)) throw NOT_KNOWN;
  if (value.type === 'numbers')
    return value.re.length > 0 && itemsOf(value).every(({ re, im }) => re !== 0 || im !== 0);
  if (value.type === 'text') return value.text !== '';
  if (value.type === 'list' || (value.type === 'record' && !value.class)) return childrenOf(value).length > 0;
  return value.type !== 'none';
}

export function areEqual(first: Value, second: Value): boolean {
  const [x, y] = [computed(first), computed(second)];
  if (x.type === 'unknown' || y.type === 'unknown') throw NOT_KNOWN;
  if (x.type === 'numbers' && y.type === 'numbers')
    return (
      x.re.length === y.re.length &&
      x.re.every((re, k) => re === y.re[k] && (x.im?.[k] ?? 0) === (y.im?.[k] ?? 0))
    );
  if (x.type === 'text' && y.type === 'text') return x.text === y.text;
  if (x.type === 'list' && y.type === 'list')
    return x.items.length === y.items.length && x.items.every((item, k) => areEqual(item, y.items[k]));
  if (x !== y && x.type === 'record' && y.type === 'record')
    throw new ValueError('structures are not compared.');
  return x === y || (x.type === 'none' && y.type === 'none');
}

/** The values, and all that their lists and records hold. */
export function withContents(values: Value[]): Value[] {
  const all = [...values];
  for (const value of all) {
    if (all.length > 10 * LIMITS.vectorLength)
      throw new ValueError('the text computes more values than it may.');
    for (const child of childrenOf(value)) all.push(child);
  }
  return all;
}

function uniqueNeeds(needs: Need[]): Need[] {
  return [...new Map(needs.map((need) => [need.name, need])).values()].slice(0, 32);
}

/** The unknown value that results from these, if any of them holds one. */
export function unknownFrom(values: Value[]): Unknown | undefined {
  const found = withContents(values).filter((value) => value.type === 'unknown');
  if (found.length === 0) return undefined;
  // A library's names, such as np.float32, are not for the user to supply.
  const own = found.filter(
    ({ path }) => !/^(?:(?:np|numpy|scipy|torch)\.|(?:float|int|complex)$)/.test(path ?? ''),
  );
  const { cause, isError } = own.find((value) => value.isError) ?? own[0] ?? found[0];
  return { type: 'unknown', needs: uniqueNeeds(own.flatMap(({ needs }) => needs)), cause, isError };
}

/** `result`, marked as depending on the designs that `sources` depend on. */
export function tracedFrom(result: Value, sources: Value[], isAlgebraic = false): Value {
  if (result.trace?.isExact || sources.includes(result)) return result;
  const traces = withContents(sources).flatMap(({ trace }) => trace ?? []);
  if (traces.length === 0) return result;
  const parts = [...new Set(traces.flatMap((trace) => trace.parts))];
  return {
    ...result,
    trace: { parts, isAlgebraic: isAlgebraic || traces.some((trace) => trace.isAlgebraic) },
  };
}

/** A value as specifications hold it. NaN becomes `null`, and a complex number `[re, im]`. */
export function toJson(given: Value, special?: (value: Value) => unknown): unknown {
  const own = special?.(given);
  if (own !== undefined) return own;
  const value = computed(given);
  if (value.type === 'text') return value.text;
  if (value.type === 'none') return [];
  if (value.type === 'list') return value.items.map((item) => toJson(item, special));
  if (value.type === 'record' && !value.class)
    return Object.fromEntries([...value.fields].map(([name, field]) => [name, toJson(field, special)]));
  const numbers = numbersOf(value);
  if (numbers.im?.some((im) => im !== 0 && !Number.isNaN(im)))
    return itemsOf(numbers).map(({ re, im }) => [re + 0, im + 0]);
  if (numbers.kind === 'logical' && numbers.shape.length === 0) return numbers.re[0] !== 0;
  const reals = numbers.re.map((re) => (Number.isNaN(re) ? null : re + 0));
  return numbers.shape.length === 0 ? reals[0] : reals;
}
