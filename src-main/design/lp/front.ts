import type { Exchange } from './exchange.ts';
import type { Tally } from './tree.ts';

export interface Node {
  exchange: Exchange;
  level: number;
  tally: Tally;
  /** The integers decided so far, by axis; NaN for a tap that is left free. */
  values: number[];
  /** Added to the level to rank the node. */
  handicap: number;
}

function rankOf({ level, handicap }: Node): number {
  return level + handicap;
}

/** The nodes that one depth of a beam keeps: for each cost, the `width` with the lowest rank. */
export class Front {
  private readonly width: number;
  private readonly drop: (level: number, tally: Tally) => void;
  /** By cost, each in rising order of rank. */
  private readonly buckets = new Map<number, Node[]>();

  constructor(width: number, drop: Front['drop']) {
    this.width = width;
    this.drop = drop;
  }

  /** A node of this cost must rank below this, or `width` others are as good and no dearer. */
  cutoff(cost: number): number {
    let cutoff = Infinity;
    for (const [other, bucket] of this.buckets) {
      if (other <= cost && bucket.length === this.width)
        cutoff = Math.min(cutoff, rankOf(bucket[this.width - 1]));
    }
    return cutoff;
  }

  add(node: Node, cost: number): void {
    const bucket = this.buckets.get(cost) ?? [];
    this.buckets.set(cost, bucket);
    let low = 0;
    for (let high = bucket.length; low < high;) {
      const middle = (low + high) >> 1;
      if (rankOf(bucket[middle]) <= rankOf(node)) low = middle + 1;
      else high = middle;
    }
    bucket.splice(low, 0, node);
    for (const { level, tally } of bucket.splice(this.width)) this.drop(level, tally);
  }

  /** The nodes that remain, cheapest and then lowest first. */
  close(): Node[] {
    const costs = [...this.buckets.keys()].sort((a, b) => a - b);
    return costs.flatMap((cost) => {
      const cutoff = this.cutoff(cost - 1);
      const bucket = this.buckets.get(cost) ?? [];
      for (const node of bucket) if (rankOf(node) >= cutoff) this.drop(node.level, node.tally);
      return bucket.filter((node) => rankOf(node) < cutoff);
    });
  }
}
