/** A network of shifts and adders that multiplies one input x by several constants. */

/** `value` x 2^shift, where `value` is 1 or the value of an earlier adder. */
export interface Operand {
  value: number;
  shift: number;
}

/** value = (left + right) / 2^rightShift, or (left - right) / 2^rightShift. It is odd and positive. */
export interface Adder {
  value: number;
  left: Operand;
  right: Operand;
  subtracts: boolean;
  rightShift: number;
  /** The most adders on a path from the input to this one's output. */
  depth: number;
}

/** |constant| as an odd number and a shift. The constant must not be 0. */
export function oddPart(constant: number): Operand {
  let [value, shift] = [Math.abs(constant), 0];
  for (; value % 2 === 0; shift++) value /= 2;
  return { value, shift };
}
