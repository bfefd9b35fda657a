import type { Row } from './assess.ts';
import type { Clock } from './clock.ts';
import { addScaled, dot } from './vectors.ts';

/** `cutoff`: the level has passed the given limit. `stalled`: no answer, for want of time or of progress. */
export type ExchangeStatus = 'optimal' | 'infeasible' | 'cutoff' | 'stalled';

/** Stands in the reference for a coordinate that no row holds yet, and for level >= 0. */
const UNHELD = -1;
const FLOOR = -2;
const FEASIBILITY = 2e-10;
const SMALLEST_PIVOT = 1e-9;
/** Multipliers stay about this far above 0, unevenly, so that ties cannot cycle. */
const PERTURBATION = 1e-11;

/** Scratch space: the entering row along each edge. */
let slopes = new Float64Array(0);

/**
 * The dual simplex method on dense rows, which for a plain minimax problem is the exchange algorithm. It
 * minimises the level, the last coordinate. The vertex is held by a reference of rows; a broken row enters,
 * and the row whose multiplier first reaches 0 leaves. The level never falls, so it is always a lower bound.
 */
export class Exchange {
  /** Shared by all copies, so that a row added for one serves every other. */
  readonly rows: Row[];
  /** The number of coordinates, without the level. */
  readonly size: number;
  /** For each edge: 2 * row for its upper side, 2 * row + 1 for its lower side, UNHELD or FLOOR. */
  private reference: number[];
  private multipliers: number[];
  /** The vertex, then for each member of the reference the edge that changes it by 1 and holds the others. */
  private state: Float64Array;

  constructor(rows: Row[], size: number, from?: Exchange) {
    this.rows = rows;
    this.size = size;
    const width = size + 1;
    this.reference = from?.reference.slice() ?? [...new Array<number>(size).fill(UNHELD), FLOOR];
    this.multipliers = from?.multipliers.slice() ?? [...new Array<number>(size).fill(0), 1];
    this.state =
      from?.state.slice(0, (from.reference.length + 1) * width) ?? new Float64Array((width + 1) * width);
    if (from) return;
    for (let edge = 0; edge < width; edge++) this.state[(edge + 1) * width + edge] = edge < size ? 1 : -1;
    if (slopes.length < width) slopes = new Float64Array(width);
  }

  copy(): Exchange {
    return new Exchange(this.rows, this.size, this);
  }

  get level(): number {
    return this.state[this.size];
  }

  get coordinates(): Float64Array {
    return this.state.slice(0, this.size);
  }

  /** The rows that hold the vertex, each with its side. */
  get held(): { row: number; upper: boolean }[] {
    return this.reference.filter((id) => id >= 0).map((id) => ({ row: id >> 1, upper: id % 2 === 0 }));
  }

  /**
   * A lower bound on the level that does not rest on the pivots: the multipliers combine the reference's own
   * rows into level >= bound, and what they leave over is charged against it. Not for a copy with pinned forms.
   */
  checkedLevel(): number {
    const leftOver = new Float64Array(this.size);
    let gives = 0;
    let bound = 0;
    this.reference.forEach((id, edge) => {
      const multiplier = this.multipliers[edge];
      if (id === FLOOR) gives += multiplier;
      if (id < 0) return;
      const { coefficients, lower, upper, give } = this.rows[id >> 1];
      addScaled(leftOver, 0, id % 2 === 0 ? multiplier : -multiplier, coefficients, 0, this.size);
      gives += multiplier * give;
      bound += multiplier * (id % 2 === 0 ? -upper : lower);
    });
    const length = (vector: Float64Array): number => Math.sqrt(dot(vector, 0, vector, 0, this.size));
    const checked = (bound - 2 * length(leftOver) * (1 + length(this.state))) / gives;
    return checked > 0 ? Math.min(checked, this.level) : 0;
  }

  valueOf(coefficients: Float64Array): number {
    return dot(coefficients, 0, this.state, 0, this.size);
  }

  /** The least that the level rises for each unit by which a form is forced down, and forced up. */
  penalties(coefficients: Float64Array): { down: number; up: number } {
    this.findSlopes(coefficients, 1, 0);
    const penalties = { down: Infinity, up: Infinity };
    this.reference.forEach((id, edge) => {
      const slope = slopes[edge];
      if (slope === 0) return;
      const rise = Math.max(0, this.multipliers[edge] - 2 * PERTURBATION) / Math.abs(slope);
      if (id === UNHELD || slope > 0) penalties.down = Math.min(penalties.down, rise);
      if (id === UNHELD || slope < 0) penalties.up = Math.min(penalties.up, rise);
    });
    return penalties;
  }

  /** Holds a form, about 1 long, at a value for good. False when no point has that value. */
  pin(coefficients: Float64Array, value: number): boolean {
    const excess = this.valueOf(coefficients) - value;
    let sign = excess < 0 ? -1 : 1;
    this.findSlopes(coefficients, sign, 0);
    let edge = this.chooseLeaving();
    if (edge < 0 && Math.abs(excess) <= 10 * FEASIBILITY) {
      this.findSlopes(coefficients, (sign = -sign), 0);
      edge = this.chooseLeaving();
      if (edge < 0) return true;
    }
    if (edge < 0) return false;
    this.pivot(edge, sign * excess);
    // A pinned form never leaves, so its edge is of no more use.
    const width = this.size + 1;
    const last = this.reference.length - 1;
    this.state.copyWithin((edge + 1) * width, (last + 1) * width, (last + 2) * width);
    for (const list of [this.reference, this.multipliers]) {
      list[edge] = list[last];
      list.pop();
    }
    return true;
  }

  solve(cutoff = Infinity, clock?: Clock): ExchangeStatus {
    let budget = 200 + 40 * this.size;
    while (this.level <= cutoff) {
      if (budget < 0 || clock?.expired || Number.isNaN(this.level)) return 'stalled';
      // Looking at every row costs several pivots, so the worst few are kept and used up first.
      const candidates = this.worstRows(2 + (this.reference.length >> 3));
      if (candidates.length === 0) return 'optimal';
      for (let row = candidates[0]; row >= 0 && this.level <= cutoff; row = this.worstOf(candidates)) {
        if (!this.enter(row)) return 'infeasible';
        if (--budget < 0) break;
      }
    }
    return 'cutoff';
  }

  private excess(index: number): number {
    const { coefficients, lower, upper, give } = this.rows[index];
    const value = dot(coefficients, 0, this.state, 0, this.size);
    return Math.max(value - upper, lower - value) - give * this.state[this.size];
  }

  private worstRows(count: number): number[] {
    const worst: number[] = [];
    const excesses: number[] = [];
    let threshold = this.tolerance();
    for (let row = 0; row < this.rows.length; row++) {
      const excess = this.excess(row);
      if (excess <= threshold) continue;
      let place = Math.min(worst.length, count - 1);
      for (; place > 0 && excesses[place - 1] < excess; place--) {
        worst[place] = worst[place - 1];
        excesses[place] = excesses[place - 1];
      }
      worst[place] = row;
      excesses[place] = excess;
      if (worst.length === count) threshold = excesses[count - 1];
    }
    return worst;
  }

  private worstOf(candidates: number[]): number {
    let worst = -1;
    let largest = this.tolerance();
    for (const row of candidates) {
      const excess = this.excess(row);
      if (excess <= largest) continue;
      worst = row;
      largest = excess;
    }
    return worst;
  }

  private tolerance(): number {
    return FEASIBILITY + 1e-13 * Math.sqrt(dot(this.state, 0, this.state, 0, this.size + 1));
  }

  private enter(index: number): boolean {
    const { coefficients, lower, upper, give } = this.rows[index];
    const value = this.valueOf(coefficients);
    const above = value - upper > lower - value;
    const id = 2 * index + (above ? 0 : 1);
    this.findSlopes(coefficients, above ? 1 : -1, give);
    // Round-off can break a row of the reference. Moving along its own edge mends that.
    const own = this.reference.indexOf(id);
    const edge = own >= 0 ? own : this.chooseLeaving();
    if (edge < 0) return false;
    this.pivot(edge, (above ? value - upper : lower - value) - give * this.level);
    this.reference[edge] = id;
    return true;
  }

  private findSlopes(coefficients: Float64Array, sign: number, give: number): void {
    const { size, state } = this;
    for (let edge = 0; edge < this.reference.length; edge++) {
      const start = (edge + 1) * (size + 1);
      slopes[edge] = sign * dot(coefficients, 0, state, start, size) - give * state[start + size];
    }
  }

  /** The ratio test. An unheld coordinate costs nothing to give up; among near ties the steepest edge wins. */
  private chooseLeaving(): number {
    let leaving = -1;
    let least = Infinity;
    for (let edge = 0; edge < this.reference.length; edge++) {
      const slope = this.reference[edge] === UNHELD ? Math.abs(slopes[edge]) : slopes[edge];
      const ratio = (this.multipliers[edge] + PERTURBATION) / slope;
      if (slope <= SMALLEST_PIVOT || ratio >= least) continue;
      leaving = edge;
      least = ratio;
    }
    return leaving;
  }

  private pivot(leaving: number, excess: number): void {
    const { state, reference, multipliers } = this;
    const width = this.size + 1;
    const start = (leaving + 1) * width;
    for (let index = start; index < start + width; index++) state[index] /= slopes[leaving];
    addScaled(state, 0, -excess, state, start, width);
    const entered = multipliers[leaving] / slopes[leaving];
    for (let edge = 0; edge < reference.length; edge++) {
      if (edge !== leaving && slopes[edge] !== 0)
        addScaled(state, (edge + 1) * width, -slopes[edge], state, start, width);
      if (reference[edge] === UNHELD && edge !== leaving) continue;
      const multiplier = edge === leaving ? entered : multipliers[edge] - entered * slopes[edge];
      multipliers[edge] =
        multiplier > PERTURBATION ? multiplier : PERTURBATION * (1 + ((edge * 0.618034) % 1));
    }
  }
}
