/**
 * What one adder can make of two odd multiples u and v of the input (the A-operation):
 *
 *   A(u, v) = { 2^k u + v, |2^k u - v|, 2^k v + u, |2^k v - u| for k >= 1;  the odd parts of u + v and |u - v| }.
 *
 * Solving each form for u gives another of the forms, so w is in A(u, v) exactly when u is in A(w, v).
 */
import { oddPart, type Adder } from './graph.ts';

/** Enumerates A(u, v) up to a limit, and counts its work so that a search can have a repeatable budget. */
export class AOperation {
  readonly limit: number;
  /** The values of the last call. It may list one twice. */
  readonly values: Float64Array;
  work = 0;

  constructor(limit: number) {
    this.limit = limit;
    this.values = new Float64Array(4 * Math.ceil(Math.log2(limit)) + 8);
  }

  /** Writes A(u, v) to `values`, and returns their number. */
  combine(u: number, v: number): number {
    let count = this.shifted(u, v, 0);
    if (u !== v) {
      count = this.shifted(v, u, count);
      this.values[count++] = withoutTwos(u + v);
      this.values[count++] = withoutTwos(Math.abs(u - v));
    }
    this.work += count;
    return count;
  }

  private shifted(u: number, v: number, start: number): number {
    const { limit, values } = this;
    let count = start;
    for (let term = 2 * u; term - v <= limit; term *= 2) {
      values[count++] = Math.abs(term - v);
      if (term + v <= limit) values[count++] = term + v;
    }
    return count;
  }
}

/** The odd part of an even number below 2^33. */
function withoutTwos(even: number): number {
  const half = even / 2;
  return half >>> (31 - Math.clz32(half & -half));
}

/** The adder that makes `value`, which must be in A(u, v). */
export function adderFor(value: number, u: number, v: number): Omit<Adder, 'depth'> {
  for (const [first, second] of [
    [u, v],
    [v, u],
  ]) {
    const plain = { value: second, shift: 0 };
    for (let shift = 1; first * 2 ** shift <= value + second; shift++) {
      const term = first * 2 ** shift;
      if (term + second !== value && Math.abs(term - second) !== value) continue;
      const shifted = { value: first, shift };
      const [left, right] = term > second ? [shifted, plain] : [plain, shifted];
      return { value, left, right, subtracts: term + second !== value, rightShift: 0 };
    }
  }
  const subtracts = oddPart(u + v).value !== value;
  const [left, right] = [Math.max(u, v), Math.min(u, v)].map((operand) => ({ value: operand, shift: 0 }));
  return { value, left, right, subtracts, rightShift: oddPart(subtracts ? u - v : u + v).shift };
}
