import type { Clock } from './clock.ts';
import { addScaled, rotateAway } from './vectors.ts';

/** A basis of the integer vectors. Coordinate j of a vector x is duals[j] · x. */
export interface LatticeBasis {
  vectors: Float64Array[];
  duals: Float64Array[];
  /** Column j is vector j in an orthogonal frame in which the basis is upper triangular. Empty for unit vectors. */
  triangle: Float64Array[];
}

const LOVASZ = 0.99;
const MOST_DEEP_STEPS = 100_000;
/** Beyond this, sums of products of the entries would no longer be exact. */
const LARGEST_ENTRY = 2 ** 24;

/** Unit vectors, in the given order. */
export function unitBasis(order: number[]): LatticeBasis {
  const units = (): Float64Array[] =>
    order.map((one) => Float64Array.from(order, (_, index) => Number(index === one)));
  return { vectors: units(), duals: units(), triangle: [] };
}

class Reduction {
  readonly basis: LatticeBasis;
  private readonly rows: Float64Array[];

  constructor(factor: Float64Array[], size: number) {
    this.rows = factor.slice(0, size).map((row) => row.slice(0, size));
    this.basis = { ...unitBasis([...this.rows.keys()]), triangle: this.rows };
  }

  /** Takes from vector `k` the whole multiples of earlier ones that shorten it. False when entries grow too large. */
  shorten(k: number): boolean {
    const { rows } = this;
    const { vectors, duals } = this.basis;
    for (let j = k - 1; j >= 0; j--) {
      const ratio = rows[j][k] / rows[j][j];
      if (Math.abs(ratio) <= 0.501) continue;
      const multiple = Math.round(ratio);
      if (Math.abs(multiple) > LARGEST_ENTRY) return false;
      for (let i = 0; i <= j; i++) rows[i][k] -= multiple * rows[i][j];
      addScaled(vectors[k], 0, -multiple, vectors[j], 0, rows.length);
      addScaled(duals[j], 0, multiple, duals[k], 0, rows.length);
      for (let i = 0; i < rows.length; i++) {
        if (Math.abs(duals[j][i]) > LARGEST_ENTRY || Math.abs(vectors[k][i]) > LARGEST_ENTRY) return false;
      }
    }
    return true;
  }

  /** The first place, at most `depth` before its own, at which vector `k` would be shorter than the one there. */
  betterPlace(k: number, depth: number): number {
    let place = k;
    let projected = this.rows[k][k] ** 2;
    for (let i = k - 1; i >= Math.max(0, k - depth); i--) {
      projected += this.rows[i][k] ** 2;
      if (projected < LOVASZ * this.rows[i][i] ** 2) place = i;
    }
    return place;
  }

  swapWithPrevious(k: number): void {
    for (const list of [this.basis.vectors, this.basis.duals]) list.splice(k - 1, 2, list[k], list[k - 1]);
    for (let i = 0; i <= k; i++) {
      const row = this.rows[i];
      const held = row[k];
      row[k] = row[k - 1];
      row[k - 1] = held;
    }
    rotateAway(this.rows[k - 1], this.rows[k], k - 1);
  }
}

/**
 * Reduces the lattice whose metric has the upper triangular `factor`: LLL, then LLL with deep insertions
 * (Schnorr and Euchner, 1994). Short vectors come first. The basis is valid whenever the work ends.
 */
export function reduceLattice(factor: Float64Array[], size: number, clock: Clock): LatticeBasis {
  const reduction = new Reduction(factor, size);
  for (const [depth, mostSteps] of [
    [1, Infinity],
    [size, MOST_DEEP_STEPS],
  ]) {
    for (let k = 1, step = 0; k < size && step < mostSteps; step++) {
      if (!reduction.shorten(k) || (step % 64 === 0 && clock.expired)) return reduction.basis;
      const place = reduction.betterPlace(k, depth);
      for (let from = k; from > place; from--) reduction.swapWithPrevious(from);
      k = place === k ? k + 1 : Math.max(1, place);
    }
  }
  return reduction.basis;
}
