/** Products of one signal and several constants. Signs and powers of two are free, so only odd parts are computed. */
import { oddPart, type Adder, type Operand } from '../../../../src-shared/adders/graph.ts';
import { adderGraph, targetsOf } from '../../../../src-shared/adders/search.ts';
import type { Block, Circuit, Stream, Timing } from '../circuit/circuit.ts';
import {
  add,
  literal,
  multiply,
  shift,
  subtract,
  within,
  type Expression,
  type Term,
} from '../circuit/expression.ts';
import { NO_TERM, rangeOfSum } from './sums.ts';

type Times = (constant: number) => Term;

interface Products {
  name: string;
  constants: number[];
  /** Without an adder graph, each odd part takes a multiplier. */
  graph?: Adder[];
}

/** The search for one adder graph of two or three constants gets about 30 ms, because a filter may have many. */
const SEARCH_BUDGET = 2e6;

/** For the few constants of a section or a gain. */
export function productsOf(name: string, constants: number[], isMultiplierless: boolean): Products {
  return { name, constants, graph: isMultiplierless ? adderGraph(constants, SEARCH_BUDGET) : undefined };
}

function build(
  block: Block,
  x: Expression,
  { name, constants, graph }: Products,
  isPipelined: boolean,
): { times: Times; levels: number } {
  /** For each odd value: the level at which its product is made, the product, and its delayed copies. */
  const made = new Map([[1, { level: 0, copies: [x] }]]);
  const nameOf = (value: number): string => `${name}_times${value}`;
  const define = (value: number, product: Expression): Expression =>
    isPipelined ? block.store(nameOf(value), product) : block.wire(nameOf(value), product);
  const at = ({ value, shift: count }: Operand, level: number): Expression => {
    const product = made.get(value);
    if (!product) throw new Error(`the adder graph lacks ${value}`);
    const [{ copies }, delay] = [product, isPipelined ? level - product.level : 0];
    for (let n = copies.length; n <= delay; n++)
      copies.push(block.store(`${nameOf(value)}_d${n}`, copies[n - 1]));
    return shift(copies[delay], count);
  };

  if (!graph)
    for (const value of targetsOf(constants))
      made.set(value, { level: 1, copies: [define(value, multiply(x, literal(value)))] });
  for (const { value, left, right, subtracts, rightShift, depth } of graph ?? []) {
    const multiple = value * 2 ** rightShift;
    const sum = (subtracts ? subtract : add)(at(left, depth - 1), at(right, depth - 1));
    let product = define(multiple, within(sum, rangeOfSum([multiple], x)));
    if (rightShift > 0) product = block.wire(nameOf(value), shift(product, -rightShift));
    made.set(value, { level: depth, copies: [product] });
  }
  const levels = Math.max(...[...made.values()].map(({ level }) => level));
  const times: Times = (constant) =>
    constant === 0 ? NO_TERM : { value: at(oddPart(constant), levels), negated: constant < 0 };
  return { times, levels };
}

/** With a register after every adder or multiplier. All the products of a sample appear in the same clock. */
export function pipelinedProducts(
  circuit: Circuit,
  input: Stream,
  products: Products,
): Timing & { times: Times } {
  const block = circuit.block(
    products.graph
      ? 'Odd multiples of the sample, from shifts and shared adders. A name with _d1 is a delayed copy.'
      : 'The sample times the odd part of each coefficient. Signs and shifts follow.',
  );
  const { times, levels } = build(block, input.data, products, true);
  let timing: Timing = { valid: input.valid, latency: input.latency };
  for (let level = 1; level <= levels; level++)
    timing = block.delay(`${products.name}_level${level}`, timing);
  return { ...timing, times };
}

/** Without registers, for a feedback loop. */
export function immediateProducts(block: Block, x: Expression, products: Products): Times {
  return build(block, x, products, false).times;
}
