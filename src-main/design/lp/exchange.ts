import type { Row } from './assess.ts';
import type { Clock } from './clock.ts';
import { Desk, widthOf } from './desk.ts';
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

let sharedDesk: Desk | undefined;
/** The exchange whose state lies on the desk. */
let seated: Exchange | undefined;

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
  /** While the state lies on the desk: an equal one off it, if there is one. A state off the desk never changes. */
  private saved?: Float64Array;

  constructor(rows: Row[], size: number, from?: Exchange) {
    this.rows = rows;
    this.size = size;
    const width = widthOf(size);
    this.reference = from?.reference.slice() ?? [...new Array<number>(size).fill(UNHELD), FLOOR];
    this.multipliers = from?.multipliers.slice() ?? [...new Array<number>(size).fill(0), 1];
    this.state = from?.state ?? new Float64Array((size + 2) * width);
    if (from) return;
    for (let edge = 0; edge <= size; edge++) this.state[(edge + 1) * width + edge] = edge < size ? 1 : -1;
  }

  copy(): Exchange {
    if (seated === this) this.rise();
    return new Exchange(this.rows, this.size, this);
  }

  /** Spares the copying of a state that will not be used again. */
  discard(): void {
    if (seated === this) seated = undefined;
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
    const { slopes } = this.findSlopes(this.sit(), coefficients, 1, 0);
    let down = Infinity;
    let up = Infinity;
    for (let edge = 0; edge < this.reference.length; edge++) {
      const slope = slopes[edge + 1];
      const rise = Math.max(0, this.multipliers[edge] - 2 * PERTURBATION) / Math.abs(slope);
      const unheld = this.reference[edge] === UNHELD && slope !== 0;
      if (unheld || slope > 0) down = Math.min(down, rise);
      if (unheld || slope < 0) up = Math.min(up, rise);
    }
    return { down, up };
  }

  /** Holds a form, about 1 long, at a value for good. False when no point has that value. */
  pin(coefficients: Float64Array, value: number): boolean {
    const desk = this.sit();
    const excess = this.valueOf(coefficients) - value;
    let sign = excess < 0 ? -1 : 1;
    let edge = this.chooseLeaving(this.findSlopes(desk, coefficients, sign, 0));
    if (edge < 0 && Math.abs(excess) <= 10 * FEASIBILITY) {
      edge = this.chooseLeaving(this.findSlopes(desk, coefficients, (sign = -sign), 0));
      if (edge < 0) return true;
    }
    if (edge < 0) return false;
    this.pivot(desk, edge, sign * excess);
    // A pinned form never leaves, so its edge is of no more use.
    const width = widthOf(this.size);
    const last = this.reference.length - 1;
    this.state.copyWithin((edge + 1) * width, (last + 1) * width, (last + 2) * width);
    for (const list of [this.reference, this.multipliers]) {
      list[edge] = list[last];
      list.pop();
    }
    return true;
  }

  solve(cutoff = Infinity, clock?: Clock): ExchangeStatus {
    const desk = this.sit();
    let budget = 200 + 40 * this.size;
    while (this.level <= cutoff) {
      if (budget < 0 || clock?.expired) return 'stalled';
      // Looking at every row costs several pivots, so the worst few are kept and used up first.
      const candidates = this.worstRows(desk, Math.ceil(this.rows.length / (this.reference.length + 1)) || 1);
      if (candidates.length === 0) return 'optimal';
      for (let row = candidates[0]; row >= 0 && this.level <= cutoff; row = this.worstOf(candidates)) {
        if (!this.enter(desk, row)) return 'infeasible';
        if (--budget < 0) break;
      }
    }
    return Number.isNaN(this.level) ? 'stalled' : 'cutoff';
  }

  private sit(): Desk {
    const desk = (sharedDesk ??= new Desk());
    if (seated !== this || !desk.fits(this.rows, this.size)) seated?.rise();
    desk.prepare(this.rows, this.size);
    if (seated) return desk;
    desk.state.set(this.state);
    this.saved = this.state;
    this.state = desk.state;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    seated = this;
    return desk;
  }

  private rise(): void {
    this.state = this.saved ?? this.state.slice(0, (this.reference.length + 1) * widthOf(this.size));
    seated = undefined;
  }

  private excess(index: number, value: number): number {
    const { lower, upper, give } = this.rows[index];
    return Math.max(value - upper, lower - value) - give * this.state[this.size];
  }

  private worstRows(desk: Desk, count: number): number[] {
    const values = desk.rowValues();
    const worst: number[] = [];
    const excesses: number[] = [];
    let threshold = this.tolerance();
    for (let row = 0; row < this.rows.length; row++) {
      const excess = this.excess(row, values[row]);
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
      const excess = this.excess(row, this.valueOf(this.rows[row].coefficients));
      if (excess <= largest) continue;
      worst = row;
      largest = excess;
    }
    return worst;
  }

  private tolerance(): number {
    return FEASIBILITY + 1e-13 * Math.sqrt(dot(this.state, 0, this.state, 0, this.size + 1));
  }

  private enter(desk: Desk, index: number): boolean {
    const { coefficients, lower, upper, give } = this.rows[index];
    const value = this.valueOf(coefficients);
    const above = value - upper > lower - value;
    const id = 2 * index + (above ? 0 : 1);
    this.findSlopes(desk, coefficients, above ? 1 : -1, give);
    // Round-off can break a row of the reference. Moving along its own edge mends that.
    const own = this.reference.indexOf(id);
    const edge = own >= 0 ? own : this.chooseLeaving(desk);
    if (edge < 0) return false;
    this.pivot(desk, edge, this.excess(index, value));
    this.reference[edge] = id;
    return true;
  }

  private findSlopes(desk: Desk, coefficients: Float64Array, sign: number, give: number): Desk {
    const { form } = desk;
    form[form.length - 1] = 0;
    for (let index = 0; index < this.size; index++) form[index] = sign * coefficients[index];
    form[this.size] = -give;
    desk.findSlopes(this.reference.length + 1);
    return desk;
  }

  /** The ratio test. An unheld coordinate costs nothing to give up; among near ties the steepest edge wins. */
  private chooseLeaving({ slopes }: Desk): number {
    let leaving = -1;
    let least = Infinity;
    for (let edge = 0; edge < this.reference.length; edge++) {
      const slope = this.reference[edge] === UNHELD ? Math.abs(slopes[edge + 1]) : slopes[edge + 1];
      const ratio = (this.multipliers[edge] + PERTURBATION) / slope;
      if (slope <= SMALLEST_PIVOT || ratio >= least) continue;
      leaving = edge;
      least = ratio;
    }
    return leaving;
  }

  private pivot(desk: Desk, leaving: number, excess: number): void {
    const { state, reference, multipliers } = this;
    const { form, slopes } = desk;
    const start = (leaving + 1) * form.length;
    const pivot = slopes[leaving + 1];
    const entered = multipliers[leaving] / pivot;
    for (let edge = 0; edge < reference.length; edge++) {
      if (reference[edge] === UNHELD && edge !== leaving) continue;
      const multiplier = edge === leaving ? entered : multipliers[edge] - entered * slopes[edge + 1];
      multipliers[edge] =
        multiplier > PERTURBATION ? multiplier : PERTURBATION * (1 + ((edge * 0.618034) % 1));
    }
    for (let index = 0; index < form.length; index++) form[index] = state[start + index] /= pivot;
    slopes[0] = excess;
    slopes[leaving + 1] = 0;
    desk.eliminate(reference.length + 1);
    this.saved = undefined;
  }
}
