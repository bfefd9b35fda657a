import type { Row } from './assess.ts';
import type { Clock } from './clock.ts';
import type { Problem } from './problem.ts';
import { addScaled, dot, rotateAway } from './vectors.ts';

export interface FrameScales {
  /** The level that the solution is expected to have. */
  level: number;
  /** How far the taps are expected to range. */
  tapRoom: number;
  /** The room that an equality is given in the metric; the problem's unit when left out. */
  equalityRoom?: number;
  /** How far each hard row with one side is loosened. */
  easing?: number;
}

/** How far a row lets its quantity stray from the middle. Infinite for a row with one side. */
function roomOf({ lower, upper, give }: Row, level: number): number {
  return (upper - lower) / 2 + give * level;
}

/**
 * Coordinates in which a programme is well scaled: y = R (point - centre), where the centre is the
 * least-squares filter and R is the triangular factor of the rows, each divided by its room. A step of 1 in
 * any direction then changes the error by about as much as is allowed, be that 0.1 or 1e-9, so a solver's
 * tolerances are relative to the error.
 */
export class Frame {
  readonly size: number;
  readonly level: number;
  /** The smallest room of any row: the finest difference in gain that matters. */
  readonly unit: number;
  /** The rows of R, each with the least-squares right-hand side at its end. */
  readonly factor: Float64Array[];
  readonly centre: Float64Array;
  private readonly roundOff: number;
  private readonly longest: number;
  private readonly easing: number;

  constructor(problem: Problem, rows: Row[], scales: FrameScales, clock: Clock) {
    const { size, free } = problem.layout;
    this.size = size;
    this.level = scales.level;
    this.roundOff = Number.EPSILON * problem.gain;
    this.easing = scales.easing ?? 0;
    this.longest = Math.min(problem.gain, problem.tapGain) / 16;
    const rooms = rows.map((row) => roomOf(row, scales.level));
    const finest = rooms.reduce((least, room) => (room > 0 ? Math.min(least, room) : least), problem.gain);
    this.unit = Math.max(finest, 1e-13 * problem.gain);

    // The ridge keeps directions that no band sees from growing without end.
    const ridge = Math.max(1 / scales.tapRoom, (1e-13 * problem.gain) / problem.tapGain / this.unit);
    this.factor = Array.from({ length: size }, (_, index) => {
      const row = new Float64Array(size + 1);
      row[index] = index < free.length ? ridge : 1 / problem.tapGain;
      return row;
    });
    for (const [index, row] of rows.entries()) {
      if (clock.expired) break;
      if (!Number.isFinite(rooms[index])) continue;
      this.absorb(
        row,
        rooms[index] === 0 ? (scales.equalityRoom ?? this.unit) : Math.max(rooms[index], this.unit),
      );
    }
    const fit = this.backSubstitute(Float64Array.from(this.factor, (row) => row[size]));
    this.centre = problem.layout.pointOf(problem.layout.tapsOf(fit));
  }

  pointAt(coordinates: Float64Array): Float64Array {
    const point = this.backSubstitute(coordinates);
    addScaled(point, 0, 1, this.centre, 0, this.size);
    return point;
  }

  /** The coefficients of a linear form, in these coordinates. */
  project(coefficients: Float64Array): Float64Array {
    const projected = coefficients.slice();
    this.factor.forEach((row, index) => {
      const value = (projected[index] /= row[index]);
      if (value !== 0) addScaled(projected, index + 1, -value, row, index + 1, this.size - index - 1);
    });
    return projected;
  }

  /** The row in these coordinates, about 1 long, with the level in units of the expected one. */
  scaled(row: Row): Row {
    const coefficients = this.project(row.coefficients);
    const give = row.give * this.level;
    const norm = Math.sqrt(dot(coefficients, 0, coefficients, 0, this.size));
    // A long row is not shrunk so far that a solver's tolerance would pass what the verdict refuses.
    const length = Math.max(Math.min(norm, this.longest), give, this.unit / 16);
    for (let index = 0; index < this.size; index++) coefficients[index] /= length;
    const atCentre = dot(row.coefficients, 0, this.centre, 0, this.size);
    // Equalities that repeat each other must not conflict through round-off.
    const slack = give > 0 ? 0 : this.roundOff + (row.upper - row.lower === Infinity ? this.easing : 0);
    return {
      coefficients,
      lower: (row.lower - atCentre - slack) / length,
      upper: (row.upper - atCentre + slack) / length,
      give: give / length,
    };
  }

  private absorb({ coefficients, lower, upper }: Row, room: number): void {
    const entering = new Float64Array(this.size + 1);
    addScaled(entering, 0, 1 / room, coefficients, 0, this.size);
    entering[this.size] = (lower + upper) / 2 / room;
    for (let column = 0; column < this.size; column++) {
      if (entering[column] !== 0) rotateAway(this.factor[column], entering, column);
    }
  }

  private backSubstitute(values: Float64Array): Float64Array {
    const solution = values.slice(0, this.size);
    for (let index = this.size - 1; index >= 0; index--) {
      const row = this.factor[index];
      solution[index] =
        (solution[index] - dot(row, index + 1, solution, index + 1, this.size - index - 1)) / row[index];
    }
    return solution;
  }
}
