/**
 * Expressions of a register-transfer description. Each carries the range of its values, from interval arithmetic,
 * so that a register is as wide as its contents need.
 */

export interface Shape {
  type: 'bit' | 'signed' | 'unsigned';
  min: bigint;
  max: bigint;
}

/** Something that is declared. Its width stays `bits` when a narrower range is known. */
interface Named extends Shape {
  name: string;
  bits: number;
}

export type Signal = Named & { kind: 'signal' | 'port' };
/** An `element` of a delay line or RAM, or a `lookup` in a ROM. */
export type Element = Named & { kind: 'element' | 'lookup'; index: Expression };

export type Expression =
  | Signal
  | Element
  | (Shape & { kind: 'literal'; value: bigint })
  | (Shape & { kind: '+' | '-' | '*' | '==' | '<' | '>' | '&&' | '||'; left: Expression; right: Expression })
  | (Shape & { kind: 'negate'; operand: Expression })
  /** operand 2^count, rounded down. */
  | (Shape & { kind: 'shift'; operand: Expression; count: number });

export const BIT: Shape = { type: 'bit', min: 0n, max: 1n };
export const TRUE = literal(1, 'bit');
export const FALSE = literal(0, 'bit');
export const ZERO = literal(0);

export function signedWord(bits: number): Shape {
  const limit = 1n << BigInt(bits - 1);
  return { type: 'signed', min: -limit, max: limit - 1n };
}

export function countUpTo(max: number): Shape {
  return { type: 'unsigned', min: 0n, max: BigInt(max) };
}

/** The narrowest shape that holds all the values. */
export function shapeOf(values: bigint[], type: Shape['type'] = 'signed'): Shape {
  const min = values.reduce((least, value) => (value < least ? value : least));
  return { type, min, max: values.reduce((most, value) => (value > most ? value : most)) };
}

export function bitLength(value: bigint): number {
  return value > 0n ? value.toString(2).length : 0;
}

export function bitsFor({ type, min, max }: Shape): number {
  return type === 'signed' ? 1 + Math.max(bitLength(max), bitLength(-min - 1n)) : Math.max(1, bitLength(max));
}

/** For a value whose range is known better than interval arithmetic can tell. */
export function within(value: Expression, { min, max }: Shape): Expression {
  return { ...value, min, max };
}

export function literal(number: number | bigint, type: Shape['type'] = 'signed'): Expression {
  const value = BigInt(number);
  return { kind: 'literal', value, type, min: value, max: value };
}

export function count(number: number): Expression {
  return literal(number, 'unsigned');
}

export function add(left: Expression, right: Expression): Expression {
  return { kind: '+', left, right, type: left.type, min: left.min + right.min, max: left.max + right.max };
}

export function subtract(left: Expression, right: Expression): Expression {
  return { kind: '-', left, right, type: left.type, min: left.min - right.max, max: left.max - right.min };
}

export function negate(operand: Expression): Expression {
  return { kind: 'negate', operand, type: 'signed', min: -operand.max, max: -operand.min };
}

/** The factors must be signals, elements or literals. */
export function multiply(left: Expression, right: Expression): Expression {
  const corners = [left.min, left.max].flatMap((factor) => [factor * right.min, factor * right.max]);
  return { kind: '*', left, right, ...shapeOf(corners) };
}

/** To the left for a positive count. */
export function shift(operand: Expression, count: number): Expression {
  if (count === 0) return operand;
  const [min, max] = [operand.min << BigInt(count), operand.max << BigInt(count)];
  return operand.kind === 'literal'
    ? literal(min)
    : { kind: 'shift', operand, count, type: 'signed', min, max };
}

/** A counter plus a number of either sign. */
export function advanced(counter: Expression, step: number): Expression {
  return step === 0 ? counter : (step > 0 ? add : subtract)(counter, count(Math.abs(step)));
}

export function test(left: Expression, kind: '==' | '<' | '>' | '&&' | '||', right: Expression): Expression {
  return { kind, left, right, ...BIT };
}

export function equals(counter: Expression, value: number): Expression {
  return test(counter, '==', count(value));
}

export function both(left: Expression, right: Expression): Expression {
  return test(left, '&&', right);
}

export function operandsOf(expression: Expression): Expression[] {
  if ('left' in expression) return [expression.left, expression.right];
  if ('operand' in expression) return [expression.operand];
  return 'index' in expression ? [expression.index] : [];
}

/** A value with a pending sign. A later adder subtracts it, so the sign costs nothing. */
export interface Term {
  value: Expression;
  negated: boolean;
}

/** One adder. The sum is negated only if both terms are. */
export function addTerms(first: Term, second: Term): Term {
  if (first.negated === second.negated) return { ...first, value: add(first.value, second.value) };
  const [plus, minus] = first.negated ? [second, first] : [first, second];
  return { value: subtract(plus.value, minus.value), negated: false };
}

export function valueOf({ value, negated }: Term): Expression {
  return negated ? negate(value) : value;
}
