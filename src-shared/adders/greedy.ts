/**
 * A randomized greedy construction for multiple constant multiplication, of the kind of RAG-n and Hcub.
 *
 * R is the set of odd multiples that are built, and starts as {1}. Its successors are A(R, R). A target that is a
 * successor costs one adder, which is the least, so it is built at once. Otherwise an intermediate value is needed.
 * The predecessors of a target t are the values s from which one adder makes it:
 *
 *   P(t) = A(t, R)  and  { t / (2^k ± 1) }.
 *
 * The successor that is in P(t) for the most targets is built. If there is none, the predecessor with the fewest
 * signed digits becomes a target. It has fewer digits than t, so the construction ends.
 * A step costs O(B |R| |T|) for B bits and the remaining targets T.
 */
import { signedDigits } from '../numeric/signed-digits.ts';
import { IntegerMap } from './integer-map.ts';
import type { AOperation } from './a-operation.ts';

export class GreedyConstruction {
  private readonly operation: AOperation;
  private readonly random: () => number;
  private readonly successors = new IntegerMap();
  private readonly votes = new IntegerMap();
  /** The last target that voted for a value, so that none votes twice. */
  private readonly voters = new IntegerMap();
  private built: number[] = [];

  constructor(operation: AOperation, random: () => number) {
    this.operation = operation;
    this.random = random;
  }

  /**
   * Values, 1 first, that include the targets and of which each is made from earlier ones.
   * `suggestions` are built when they become successors. `noise` is the largest random addition to a value's votes.
   */
  run(targets: number[], suggestions: number[], noise: number): number[] {
    const [remaining, suggested] = [new Set(targets), new Set(suggestions)];
    this.successors.clear();
    this.built = [];
    for (let next: number | undefined = 1; next !== undefined;) {
      this.build(next);
      remaining.delete(next);
      suggested.delete(next);
      next = undefined;
      while (remaining.size > 0 && next === undefined) {
        next =
          this.successorAmong(remaining) ??
          this.successorAmong(suggested) ??
          this.mostUseful(remaining, noise);
        if (next === undefined) remaining.add(this.simplestPredecessor(remaining));
      }
    }
    return this.built;
  }

  private build(value: number): void {
    const { operation, successors } = this;
    this.built.push(value);
    for (const other of this.built)
      for (let k = operation.combine(value, other); k-- > 0;) successors.set(operation.values[k], 1);
  }

  private successorAmong(values: Set<number>): number | undefined {
    for (const value of values) if (this.successors.has(value)) return value;
    return undefined;
  }

  private forEachPredecessor(target: number, visit: (value: number) => void): void {
    const { operation } = this;
    for (const other of this.built)
      for (let k = operation.combine(target, other); k-- > 0;) visit(operation.values[k]);
    for (let power = 4; power < target; power *= 2)
      for (const factor of [power - 1, power + 1]) if (target % factor === 0) visit(target / factor);
  }

  private mostUseful(targets: Set<number>, noise: number): number | undefined {
    const { successors, votes, voters } = this;
    const candidates: number[] = [];
    votes.clear();
    voters.clear();
    for (const target of targets)
      this.forEachPredecessor(target, (value) => {
        if (!successors.has(value) || voters.get(value) === target) return;
        if (!voters.has(value)) candidates.push(value);
        voters.set(value, target);
        votes.set(value, votes.get(value) + 1);
      });
    let [best, bestScore]: [number | undefined, number] = [undefined, 0];
    for (const value of candidates) {
      const score = votes.get(value) + noise * this.random();
      if (score > bestScore) [best, bestScore] = [value, score];
    }
    return best;
  }

  private simplestPredecessor(targets: Set<number>): number {
    const rank = (value: number): number => signedDigits(value) + this.random();
    const [{ target }] = [...targets]
      .map((value) => ({ target: value, rank: rank(value) }))
      .sort((first, second) => first.rank - second.rank);
    let [best, bestRank] = [1, Infinity];
    this.forEachPredecessor(target, (value) => {
      const valueRank = rank(value);
      if (valueRank < bestRank) [best, bestRank] = [value, valueRank];
    });
    return best;
  }
}
