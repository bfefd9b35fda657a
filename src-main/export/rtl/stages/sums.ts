/** Exact sums of products, and their conversion to a number format. */
import {
  cicGrowth,
  type CicStage,
  type FirStage,
  type NumberFormat,
} from '../../../../src-shared/arithmetic/datapath.ts';
import {
  assign,
  when,
  type Block,
  type Circuit,
  type Statement,
  type Stream,
  type Timing,
} from '../circuit/circuit.ts';
import {
  addTerms,
  literal,
  shapeOf,
  shift,
  signedWord,
  test,
  valueOf,
  within,
  ZERO,
  type Expression,
  type Shape,
  type Signal,
  type Term,
} from '../circuit/expression.ts';

export type Sum = Timing & Term;

export const NO_TERM: Term = { value: ZERO, negated: false };

/** The polyphase components: entry m of component p is taps[m factor + p]. They have one length. */
export function polyphase(taps: number[], factor: number): number[][] {
  const length = Math.ceil(taps.length / factor);
  return Array.from({ length: factor }, (_, p) =>
    Array.from({ length }, (_, m) => taps[m * factor + p] ?? 0),
  );
}

/** The range of the sum of factors[k] x[k], for any x[k] of the shape. */
export function rangeOfSum(factors: (number | bigint)[], { min, max }: Shape): Shape {
  let [positive, negative] = [0n, 0n];
  for (const factor of factors)
    if (factor > 0) positive += BigInt(factor);
    else negative += BigInt(factor);
  return { type: 'signed', min: positive * min + negative * max, max: positive * max + negative * min };
}

/** The range of a stage's sum, before it is rounded. */
export function sumRange(stage: FirStage | CicStage): Shape {
  const components =
    stage.kind === 'fir' ? polyphase(stage.taps, stage.up) : [[cicGrowth(stage) * BigInt(stage.gain)]];
  const ranges = components.map((taps) => rangeOfSum(taps, signedWord(stage.input.bits)));
  return shapeOf(ranges.flatMap(({ min, max }) => [min, max]));
}

/** The range of a term's value, given that of the term with its sign. */
export function rangeOfValue({ negated }: Term, range: Shape): Shape {
  return negated ? { ...range, min: -range.max, max: -range.min } : range;
}

/** Adds in pairs, with a register after every adder. */
export function adderTree(circuit: Circuit, timing: Timing, terms: Term[]): Sum {
  for (let level = 1; terms.length > 1; level++) {
    const block = circuit.block(`Adder tree, level ${level}.`);
    const inputs = terms;
    terms = Array.from({ length: Math.ceil(inputs.length / 2) }, (_, k) => {
      const sum = inputs.slice(2 * k, 2 * k + 2).reduce(addTerms);
      return { ...sum, value: block.store(`sum${level}_${k}`, sum.value) };
    });
    timing = block.delay(`sum${level}`, timing);
  }
  return { ...timing, ...(terms[0] ?? NO_TERM) };
}

/**
 * An FIR filter in transposed form: s[k] <- s[k+1] + taps[k] x with each sample. Returns s[0].
 * A partial sum is stored negated until the first positive tap, so it takes one adder less than it has nonzero taps.
 */
export function transposedSum(
  block: Block,
  name: string,
  taps: number[],
  times: (tap: number) => Term,
  enable: Expression,
): Term {
  let sum: Term | undefined;
  for (let k = taps.length - 1; k >= 0; k--) {
    if (taps[k] !== 0) sum = sum ? addTerms(sum, times(taps[k])) : times(taps[k]);
    if (sum) sum = { ...sum, value: block.state(`${name}${k}`, sum.value, enable) };
  }
  return sum ?? NO_TERM;
}

/** Half of the last bit that is kept, so that dropping the others rounds to nearest. */
export function roundingOffset(droppedBits: number): Expression {
  return literal(droppedBits > 0 ? 1n << BigInt(droppedBits - 1) : 0n);
}

/** target <- saturate(floor(sum / 2^droppedBits)). A limit that the sum cannot pass needs no comparator. */
export function saturate(block: Block, target: Signal, sum: Expression, droppedBits: number): Statement {
  const scaled = droppedBits === 0 ? sum : block.wire('scaled', shift(sum, -droppedBits));
  const [min, max] = [literal(target.min), literal(target.max)];
  let statement = assign(target, scaled);
  if (scaled.min < target.min) statement = when(test(scaled, '<', min), [assign(target, min)], [statement]);
  if (scaled.max > target.max) statement = when(test(scaled, '>', max), [assign(target, max)], [statement]);
  return statement;
}

/** The datapath's convert(s) = saturate(floor(s 2^(F - S) + 1/2)), for a sum with the fraction length S. */
export function convert(circuit: Circuit, sum: Sum, fractionalBits: number, format: NumberFormat): Stream {
  const droppedBits = fractionalBits - format.fractionalBits;
  const rounds = droppedBits > 0;
  const block = circuit.block(
    `The result in ${format.bits} bits, ${format.fractionalBits} of them fractional` +
      (rounds ? `: ${droppedBits} bits are rounded off, to nearest.` : '.'),
  );
  let [value, timing]: [Expression, Timing] = [sum.value, sum];
  if (rounds || sum.negated) {
    const term = rounds ? addTerms(sum, { value: roundingOffset(droppedBits), negated: false }) : sum;
    const name = rounds ? 'rounded' : 'negated';
    [value, timing] = [block.store(name, valueOf(term)), block.delay(name, sum)];
  }
  const data = block.register('y', signedWord(format.bits), ZERO);
  block.run(when(timing.valid, [saturate(block, data, value, droppedBits)]));
  return { data, ...block.delay('y', timing) };
}

/** The output of an FIR or CIC stage, from its exact sum. */
export function stageOutput(circuit: Circuit, stage: FirStage | CicStage, sum: Sum): Stream {
  const value = within(sum.value, rangeOfValue(sum, sumRange(stage)));
  const fractionalBits = stage.input.fractionalBits + stage.coefficient.fractionalBits;
  return convert(circuit, { ...sum, value }, fractionalBits, stage.output);
}
