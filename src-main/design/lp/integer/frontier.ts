import type { DualSimplex } from '../simplex/dual-simplex.ts';
import type { Counts } from './search-tree.ts';

/**
 * Nodes rank by δ′ plus this weight times their mean square error (empirical). Where a single frequency
 * determines δ, δ alone cannot tell which nodes have slack elsewhere.
 */
export const PENALTY_WEIGHT = 0.7;

export interface RankedNode {
  simplex: DualSimplex;
  /** The δ′ of its relaxation: a lower bound for every filter below this node. */
  delta: number;
  /** The values fixed so far, by branching variable; NaN for a tap that is left free. */
  values: number[];
  /** The least-squares penalty. It is added to δ′ to rank the node, and is no part of any bound. */
  penalty: number;
}

export interface Node extends RankedNode {
  counts: Counts;
}

function rankOf({ delta, penalty }: RankedNode): number {
  return delta + penalty;
}

/**
 * The nodes that a beam search keeps at one depth: for each cost (the value of the ranking count), the
 * `width` nodes of lowest rank. Every node that it removes is passed to `drop`, so that the lower bound
 * accounts for it.
 */
export class Frontier<Item extends RankedNode = Node> {
  private readonly width: number;
  private readonly drop: (node: Item) => void;
  /** By cost, each in ascending order of rank. */
  private readonly buckets = new Map<number, Item[]>();

  constructor(width: number, drop: (node: Item) => void) {
    this.width = width;
    this.drop = drop;
  }

  /** A node of this cost must rank below this value, or `width` others of no higher cost dominate it. */
  cutoff(cost: number): number {
    let cutoff = Infinity;
    for (const [other, bucket] of this.buckets) {
      if (other <= cost && bucket.length === this.width)
        cutoff = Math.min(cutoff, rankOf(bucket[this.width - 1]));
    }
    return cutoff;
  }

  add(node: Item, cost: number): void {
    const bucket = this.buckets.get(cost) ?? [];
    this.buckets.set(cost, bucket);
    let low = 0;
    for (let high = bucket.length; low < high;) {
      const middle = (low + high) >> 1;
      if (rankOf(bucket[middle]) <= rankOf(node)) low = middle + 1;
      else high = middle;
    }
    bucket.splice(low, 0, node);
    for (const dropped of bucket.splice(this.width)) this.drop(dropped);
  }

  /** The nodes that remain, sorted by cost and then by rank. */
  close(): Item[] {
    const costs = [...this.buckets.keys()].sort((a, b) => a - b);
    return costs.flatMap((cost) => {
      const cutoff = this.cutoff(cost - 1);
      const bucket = this.buckets.get(cost) ?? [];
      for (const node of bucket) if (rankOf(node) >= cutoff) this.drop(node);
      return bucket.filter((node) => rankOf(node) < cutoff);
    });
  }
}
