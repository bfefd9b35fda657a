/** Half-spaces a.x <= b, known by the dot products of their normals and by how far the starting point exceeds them. */
export interface HalfSpaces<Bound> {
  overlap(first: Bound, second: Bound): number;
  excess(bound: Bound): number;
}

/**
 * The point nearest to a start that lies in a growing set of half-spaces, by the dual method of Goldfarb and
 * Idnani. It is the start less each active bound's normal times its push.
 */
export class Projection<Bound> {
  readonly active: Bound[] = [];
  pushes: number[] = [];
  private readonly spaces: HalfSpaces<Bound>;
  /** The Cholesky factor of the active bounds' overlaps, row by row. */
  private readonly factor: number[][] = [];

  constructor(spaces: HalfSpaces<Bound>) {
    this.spaces = spaces;
  }

  /** Moves the point into one more half-space, and lets go of those that no longer hold it. False if it cannot. */
  add(bound: Bound): boolean {
    const overlaps = this.active.map((other) => this.spaces.overlap(bound, other));
    const own = this.spaces.overlap(bound, bound);
    let excess = overlaps.reduce(
      (rest, overlap, i) => rest - overlap * this.pushes[i],
      this.spaces.excess(bound),
    );
    for (let push = 0; excess > 0;) {
      const row = this.forwards(overlaps);
      const relief = this.backwards(row);
      const freedom = row.reduce((rest, value) => rest - value * value, own);
      let step = freedom > 1e-14 * own ? excess / freedom : Infinity;
      let released = -1;
      relief.forEach((rate, i) => {
        if (rate > 0 && this.pushes[i] / rate < step) [step, released] = [this.pushes[i] / rate, i];
      });
      if (step === Infinity) return false;
      this.pushes = this.pushes.map((value, i) => Math.max(0, value - step * relief[i]));
      push += step;
      if (released < 0) {
        this.active.push(bound);
        this.pushes.push(push);
        this.factor.push([...row, Math.sqrt(freedom)]);
        break;
      }
      excess = Math.max(Number.MIN_VALUE, excess - step * freedom);
      overlaps.splice(released, 1);
      this.release(released);
    }
    return true;
  }

  private forwards(right: number[]): number[] {
    const x = right.slice();
    this.factor.forEach((row, i) => {
      for (let k = 0; k < i; k++) x[i] -= row[k] * x[k];
      x[i] /= row[i];
    });
    return x;
  }

  private backwards(right: number[]): number[] {
    const x = right.slice();
    for (let i = x.length - 1; i >= 0; i--) {
      const row = this.factor[i];
      x[i] /= row[i];
      for (let k = 0; k < i; k++) x[k] -= row[k] * x[i];
    }
    return x;
  }

  /** Without its row the factor has one entry too many in each later row, which rotations remove. */
  private release(index: number): void {
    for (const list of [this.active, this.pushes, this.factor]) list.splice(index, 1);
    for (let i = index; i < this.factor.length; i++) {
      const size = Math.hypot(this.factor[i][i], this.factor[i][i + 1]);
      const [cos, sin] = [this.factor[i][i] / size, this.factor[i][i + 1] / size];
      for (let below = i; below < this.factor.length; below++) {
        const row = this.factor[below];
        const first = row[i];
        row[i] = cos * first + sin * row[i + 1];
        row[i + 1] = cos * row[i + 1] - sin * first;
      }
      this.factor[i].pop();
    }
  }
}
