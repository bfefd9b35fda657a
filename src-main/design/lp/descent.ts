import type { Clock } from './clock.ts';
import type { LatticeRows } from './lattice-rows.ts';
import { addScaled } from './vectors.ts';

/** A move is tried on this many of the worst rows before all the others. */
const WATCHED_ROWS = 12;
const KICKS = 3;
/** A filter up to this much worse replaces the one in hand, so that the search can leave a hollow. */
const TOLERATED_LOSS = 0.02;

/** Numbers from 0 to 1 that repeat from run to run. */
function randomNumbers(): () => number {
  let state = 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/**
 * A quick search of the lattice without linear programmes: nearest-plane rounding with noise, then steps along
 * single and paired basis vectors while the worst row improves (after Brisebarre, Filip and Hanrot, 2018).
 */
export class Descent {
  readonly lattice: LatticeRows;
  private readonly random = randomNumbers();
  /** For each row, at the level to beat: the middle of its interval, half its width, and its unit of excess. */
  private middles = new Float64Array(0);
  private halves = new Float64Array(0);
  private units = new Float64Array(0);
  /** What each basis vector adds to each row. */
  private effects: Float64Array[] = [];

  constructor(lattice: LatticeRows) {
    this.lattice = lattice;
  }

  /** Starts in turn from a new rounding and from a kick to the filter in hand. */
  run(starts: number, clock: Clock): void {
    const { lattice } = this;
    this.aim();
    let held = { values: lattice.best, excess: Infinity };
    for (let start = 0; start < starts && !clock.expired && !lattice.incumbent.finished; start++) {
      const fresh = start > 0 && start % 2 === 0;
      const values = fresh ? this.nearestPlane() : this.kicked(held.values, start === 0 ? 0 : KICKS);
      const excess = this.descend(values);
      if (excess < held.excess + TOLERATED_LOSS * this.random()) held = { values, excess };
      lattice.incumbent.tick();
      if (excess > -1e-4) continue;
      lattice.offer(values, lattice.level * (1 - 1e-5));
      held.excess = 0;
      this.aim();
    }
  }

  /** Sets the rows' intervals so that a filter inside all of them is better than the best so far. */
  private aim(): void {
    const { rows, level, tree } = this.lattice;
    const far = 1e4 * tree.problem.gain;
    const ends = rows.map(({ lower, upper, give }) => ({
      low: (Number.isFinite(lower) ? lower : upper - far) - give * level,
      high: (Number.isFinite(upper) ? upper : lower + far) + give * level,
      roomy: upper - lower + give < Infinity && upper - lower + give > 0,
    }));
    this.middles = Float64Array.from(ends, ({ low, high }) => (low + high) / 2);
    this.halves = Float64Array.from(ends, ({ low, high }) => (high - low) / 2);
    // A row without room of its own only has to hold: 0 marks it.
    this.units = this.halves.map((half, row) => (ends[row].roomy ? half : 0));
    this.effects = tree.axes.map((_, axis) => Float64Array.from(rows, (row) => row.coefficients[axis]));
  }

  private nearestPlane(): number[] {
    const { tree } = this.lattice;
    const values = tree.axes.map(() => 0);
    const spread = this.random() * 0.5;
    const softest = Math.abs(tree.basis.triangle[0][0]);
    for (let depth = values.length - 1; depth >= 0; depth--) {
      const reach = spread * Math.min(1, softest / Math.abs(tree.basis.triangle[depth][depth]));
      values[depth] = Math.round(
        tree.leastSquares(depth, values).centre + reach * (this.random() - this.random()),
      );
    }
    return values;
  }

  private kicked(from: number[], kicks: number): number[] {
    const values = from.slice();
    for (let kick = 0; kick < kicks; kick++)
      values[Math.floor(this.random() * values.length)] += this.random() < 0.5 ? -1 : 1;
    return values;
  }

  /** Improves `values` in place. Returns the worst row's excess, which is negative for a better filter. */
  private descend(values: number[]): number {
    const { middles, halves, units, effects } = this;
    const { unit } = this.lattice.tree.frame;
    const misses = middles.map((middle) => -middle);
    values.forEach((value, axis) => addScaled(misses, 0, value, effects[axis], 0, misses.length));
    const excesses = new Float64Array(misses.length);
    const bounds = new Float64Array(misses.length);
    for (;;) {
      let worst = -1;
      for (let row = 0; row < misses.length; row++) {
        const excess = Math.abs(misses[row]) - halves[row];
        excesses[row] = units[row] > 0 ? excess / units[row] : excess > 1e-6 * unit ? excess / unit : -1;
        if (excesses[row] > worst) worst = excesses[row];
      }
      const goal = worst - 1e-4 * (1 + Math.abs(worst));
      for (let row = 0; row < misses.length; row++)
        bounds[row] = halves[row] + (units[row] > 0 ? goal * units[row] : Math.max(goal, 1e-6) * unit);
      const move = worst > -1 ? this.findMove(misses, bounds, worstRows(excesses)) : undefined;
      if (!move) return worst;
      for (const [axis, sign] of move) {
        values[axis] += sign;
        addScaled(misses, 0, sign, effects[axis], 0, misses.length);
      }
    }
  }

  /** One or two signed basis vectors that bring every row within its bound. One of them must help the worst row. */
  private findMove(
    misses: Float64Array,
    bounds: Float64Array,
    watched: number[],
  ): [number, number][] | undefined {
    const { effects } = this;
    const worst = watched[0];
    const fits = (
      first: Float64Array,
      firstSign: number,
      second: Float64Array,
      secondSign: number,
    ): boolean => {
      for (let index = 0; index < watched.length + misses.length; index++) {
        const row = index < watched.length ? watched[index] : index - watched.length;
        if (Math.abs(misses[row] + firstSign * first[row] + secondSign * second[row]) > bounds[row])
          return false;
      }
      return true;
    };
    const helping = effects.map((effect) => (effect[worst] * misses[worst] > 0 ? -1 : 1));
    const single = effects.findIndex((effect, axis) => fits(effect, helping[axis], effect, 0));
    if (single >= 0) return [[single, helping[single]]];
    for (let first = 1; first < effects.length; first++) {
      for (let second = 0; second < first; second++) {
        const stronger = Math.abs(effects[first][worst]) > Math.abs(effects[second][worst]) ? 1 : -1;
        for (let agree = 1; agree >= -1; agree -= 2) {
          const firstSign = helping[first] * (agree > 0 ? 1 : stronger);
          const secondSign = helping[second] * (agree > 0 ? 1 : -stronger);
          if (fits(effects[first], firstSign, effects[second], secondSign))
            return [
              [first, firstSign],
              [second, secondSign],
            ];
        }
      }
    }
    return undefined;
  }
}

/** The rows at the highest local maxima of the excess, worst first. */
function worstRows(excesses: Float64Array): number[] {
  const peaks: number[] = [];
  for (let row = 0; row < excesses.length; row++) {
    if (!(excesses[row] < excesses[row - 1] || excesses[row] <= excesses[row + 1])) peaks.push(row);
  }
  return peaks.sort((a, b) => excesses[b] - excesses[a]).slice(0, WATCHED_ROWS);
}
