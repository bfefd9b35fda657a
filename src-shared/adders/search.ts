/**
 * Multiple constant multiplication: few adders that multiply one input by every constant.
 *
 * Shifts and signs are free, so the targets are the constants' distinct odd parts above 1. Each needs an adder, and
 * the cost beyond that is the number of intermediate values. The problem is NP-hard. This is a large neighborhood
 * search: drop some intermediate values at random, complete the graph greedily, remove the values that have become
 * redundant, and keep the result unless it has more adders. Among equal counts, the least depth wins.
 * The random numbers are seeded and the budget counts operations, so the result is the same on every machine.
 */
import { seededRandom } from '../numeric/random.ts';
import { oddPart, type Adder } from './graph.ts';
import { GreedyConstruction } from './greedy.ts';
import { Network } from './network.ts';
import { AOperation } from './a-operation.ts';

/** Values of A(u, v) that a search enumerates, in about a second. */
const DEFAULT_BUDGET = 6e7;
/** Small sets converge long before the budget is spent (empirical). */
const MAX_ITERATIONS = 4000;
/** Now and then a worse graph is kept, to leave a local minimum (empirical). */
const UPHILL_PROBABILITY = 0.02;
/** The range of the random addition to a value's votes. Below 1 it only breaks ties. */
const MAX_NOISE = 3;

interface Solution {
  intermediates: number[];
  network: Network;
}

/** The successors of n values of B bits number up to 2 B n^2, so many wide constants are solved in groups. */
function groupSize(bits: number): number {
  return bits <= 20 ? 1024 : bits <= 26 ? 64 : 32;
}

/** The distinct odd parts above 1, in rising order. Their number is a lower bound on the adders. */
export function targetsOf(constants: number[]): number[] {
  const odd = constants.filter((constant) => constant !== 0).map((constant) => oddPart(constant).value);
  return [...new Set(odd)].filter((value) => value > 1).sort((first, second) => first - second);
}

function bitLength(value: number): number {
  return 32 - Math.clz32(value);
}

function searchGroup(targets: number[], budget: number): Adder[] {
  // Intermediate values may have one bit more than the targets.
  const operation = new AOperation(2 ** (bitLength(targets[targets.length - 1]) + 1) - 1);
  const random = seededRandom();
  const greedy = new GreedyConstruction(operation, random);
  const isTarget = new Set(targets);
  const solve = (suggestions: number[], noise: number): Solution => {
    const values = greedy.run(targets, suggestions, noise);
    const network = new Network(values, operation);
    // The suggestions were built first. Omitting them first moves the search on.
    const added = values.slice(1).filter((value) => !isTarget.has(value));
    return { network, intermediates: added.filter((value) => !network.omit(value)) };
  };

  let best = solve([], 0);
  let [current, bestDepth] = [best, best.network.depth()];
  for (let iteration = 0; iteration < MAX_ITERATIONS && operation.work < budget; iteration++) {
    // The construction adds no intermediate value unless one is needed, so 0 and 1 are proven minima.
    if (best.intermediates.length === 0 || (best.intermediates.length === 1 && iteration > 50)) break;
    const kept = [...current.intermediates];
    for (let drops = 1 + Math.floor(3 * random()); drops > 0; drops--)
      kept.splice(Math.floor(random() * kept.length), 1);
    const next = solve(kept, MAX_NOISE * random());
    const count = next.intermediates.length;
    if (
      count <= current.intermediates.length ||
      (count <= best.intermediates.length + 1 && random() < UPHILL_PROBABILITY)
    )
      current = next;
    if (count > best.intermediates.length) continue;
    const depth = next.network.depth();
    if (count < best.intermediates.length || depth < bestDepth) [best, bestDepth] = [next, depth];
  }
  return best.network.adders();
}

/**
 * Adders that make the odd part of every constant, each after its operands. The constants are integers of up to 32
 * bits, sign included. With a `budget` of 0, the graph is the first greedy one.
 */
export function adderGraph(constants: number[], budget = DEFAULT_BUDGET): Adder[] {
  const targets = targetsOf(constants);
  const size = groupSize(bitLength(targets.at(-1) ?? 1));
  const groups = Math.ceil(targets.length / size);
  const adders = new Map<number, Adder>();
  const depthOf = (value: number): number => adders.get(value)?.depth ?? 0;
  for (let group = 0; group < groups; group++)
    for (const adder of searchGroup(targets.slice(group * size, (group + 1) * size), budget / groups)) {
      const depth = 1 + Math.max(depthOf(adder.left.value), depthOf(adder.right.value));
      if (!adders.has(adder.value)) adders.set(adder.value, { ...adder, depth });
    }
  // A value that an earlier group made can leave a later group's operands unused.
  const used = new Set(targets);
  for (const { value, left, right } of [...adders.values()].reverse())
    if (used.has(value)) used.add(left.value).add(right.value);
  return [...adders.values()].filter(({ value }) => used.has(value));
}
