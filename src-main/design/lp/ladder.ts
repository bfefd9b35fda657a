import type { Clock } from './clock.ts';
import type { Incumbent } from './incumbent.ts';

/** An order or a word length that meets the constraints, with a filter that shows it. */
export interface Passing {
  value: number;
  taps: number[];
}

/** Remembers the answers for values at which feasibility can only grow, in steps of `stride`. */
export class Ladder {
  /** The highest value that is proven infeasible, and the highest at which nothing was found. */
  refuted: number;
  failed: number;
  least?: Passing;
  private readonly stride: number;
  private readonly solve: (value: number) => Incumbent;
  /** The logarithm of the least share of the allowed error, at each value where that was found. */
  private readonly readings: { value: number; excess: number }[] = [];

  constructor(first: number, stride: number, solve: Ladder['solve']) {
    this.refuted = this.failed = first - stride;
    this.stride = stride;
    this.solve = solve;
  }

  /** Climbs in growing strides until a value is feasible, or `hopeless` says so of where one is expected. */
  climb(top: number, clock: Clock, hopeless: (expected: number) => boolean = () => false): void {
    for (
      let reach = this.stride;
      !this.least && this.floor(top) > this.failed && !clock.expired;
      reach *= 2
    ) {
      const { expected } = this;
      if (hopeless(expected)) return;
      const ahead = Math.max(reach / 16, expected - this.failed + 0.02 * expected) || reach;
      this.probe(this.floor(Math.min(top, this.failed + this.stride + Math.min(reach - this.stride, ahead))));
    }
  }

  /** Descends from `top` in growing strides until a value fails. */
  descend(top: number, clock: Clock): void {
    for (
      let value = this.floor(top), reach = this.stride;
      value > this.failed && !clock.expired;
      reach *= 2
    ) {
      this.probe(value);
      value -= reach;
    }
  }

  /** Closes in on the least feasible value. Every third step halves, in case the expectation misleads. */
  narrow(clock: Clock): void {
    for (let step = 1; this.least && this.least.value - this.failed > this.stride && !clock.expired; step++) {
      const trusted = step % 3 !== 0 && Number.isFinite(this.expected);
      const aim = trusted ? this.expected + this.stride / 2 : (this.failed + this.least.value) / 2;
      this.probe(
        this.floor(Math.max(this.failed + this.stride, Math.min(this.least.value - this.stride, aim))),
      );
    }
  }

  /** Where the error, falling as between the last two readings, would reach its limit. NaN without them. */
  private get expected(): number {
    if (this.readings.length < 2) return NaN;
    const [before, last] = this.readings.slice(-2);
    const fall = (before.excess - last.excess) / (last.value - before.value);
    return fall > 0 ? last.value + last.excess / fall : Infinity;
  }

  /** The nearest value of the ladder at or below `value`. */
  private floor(value: number): number {
    return this.failed + this.stride * Math.floor((value - this.failed) / this.stride);
  }

  private probe(value: number): void {
    const { feasible, infeasible, best, bound } = this.solve(value);
    if (feasible) this.least = { value, taps: best.taps };
    else this.failed = value;
    if (infeasible) this.refuted = value;
    const known = best.breach === 0 && bound > 0.99 * best.level && bound < Infinity;
    if (known) this.readings.push({ value, excess: Math.log(best.level) });
  }
}
