import { seedRows, type Row } from './assess.ts';
import type { Incumbent } from './incumbent.ts';
import type { Tree } from './tree.ts';
import { addScaled, dot } from './vectors.ts';

const SEED_DENSITY = 6;

/** A problem's rows over the integer coordinates of its reduced basis. */
export class LatticeRows {
  readonly tree: Tree;
  readonly incumbent: Incumbent;
  readonly rows: Row[] = [];

  constructor(tree: Tree, incumbent: Incumbent) {
    this.tree = tree;
    this.incumbent = incumbent;
    this.add(seedRows(tree.problem, SEED_DENSITY));
  }

  /** The level to beat. */
  get level(): number {
    const { best, problem } = this.incumbent;
    return best.breach === 0 ? best.level : Math.min(problem.ceiling, this.tree.frame.level);
  }

  /** The coordinates of the best filter so far. */
  get best(): number[] {
    const { basis, origin, problem } = this.tree;
    const point = problem.layout.pointOf(this.incumbent.best.taps);
    const steps = point.map((value, index) => (value - origin[index]) / problem.layout.step);
    return basis.duals.map((dual) => dot(dual, 0, steps, 0, origin.length));
  }

  /** Measures a filter on the continuum, and adds the rows that it breaks at `level`. */
  offer(values: number[], level: number): void {
    const { basis, origin, problem, frame } = this.tree;
    const point = origin.slice();
    values.forEach((value, axis) =>
      addScaled(point, 0, value * problem.layout.step, basis.vectors[axis], 0, point.length),
    );
    this.add(this.incumbent.offer(problem.layout.tapsOf(point)).brokenRows(level, frame.unit));
  }

  private add(rows: Row[]): void {
    const { basis, origin, problem } = this.tree;
    for (const { coefficients, lower, upper, give } of rows) {
      const along = (vector: Float64Array): number => dot(coefficients, 0, vector, 0, origin.length);
      this.rows.push({
        coefficients: Float64Array.from(basis.vectors, (vector) => along(vector) * problem.layout.step),
        lower: lower - along(origin),
        upper: upper - along(origin),
        give,
      });
    }
  }
}
