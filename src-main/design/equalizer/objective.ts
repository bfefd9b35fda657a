/**
 * The cost of a set of bands, and its Gauss–Newton model. With the gain H of the bands, the wanted gain W, the level
 * L and weights w that sum to 1,
 *
 *   cost = E + (E + ε) (P_opposed + P_outside),      E = Σ w (H − W − L)² + k Σ max(0, excess)².
 *
 * Unless L is fixed, it is the mean of H − W, and is eliminated. The excesses enforce limits: H − L − C for the
 * ceiling C on the boost and min(H₊, −H₋) − O for opposed gains, both weighted by w, and ln(g Q / S) for each boosting
 * peak. H₊ and H₋ are the gains of the boosting and of the cutting bands. The penalties are
 *
 *   P_opposed = Σ w (H₊ H₋)² / G⁴. A free −L counts among the bands, or two large shelves could boost everything
 *               and leave L to cancel it.
 *   P_outside = the mean square of the dB by which H, outside the range, leaves the interval from 0 to its value
 *               at the nearer edge, beyond a margin. On a side that must return to 0 dB, the interval shrinks.
 *
 * They scale with E, so bands that cancel each other must lower the error by a factor to be kept, and an exact fit
 * is not disturbed.
 */
import { BAND_LIMITS } from '../../../src-shared/equalizer/bands.ts';
import { applyBand, DB_PER_LOG, PARAMETERS_PER_BAND, warp, type FittedBand } from './model.ts';

export interface FitData {
  sampleRate: number;
  frequencies: number[];
  weights: number[];
  /** W and C, in dB. Where L is free, W has a median of 0. */
  wanted: number[];
  ceiling: number;
  /** S. */
  maxGainTimesQ: number;
  /** Below and above the range: whether the gain must return to 0 dB there, and may not stay at the edge's. */
  mustReturn: [boolean, boolean];
  /** Otherwise L is 0. */
  hasFreeLevel: boolean;
}

export interface Evaluation {
  cost: number;
  /** E, in dB². */
  error: number;
  penalty: number;
  level: number;
}

/** Half the gradient of the cost, and the lower triangle of half its Gauss–Newton Hessian. */
export interface QuadraticModel {
  gradient: Float64Array;
  hessian: Float64Array;
}

/** G. A boost and a cut of this size that cancel each other over the whole range double the cost. */
const OPPOSED_GAIN_DB = 8;
/** O. No gain in accuracy justifies more. */
const MAX_OPPOSED_DB = 8;
/** P_opposed varies slowly with frequency, so every fourth point is enough. */
const OPPOSED_STRIDE = 4;
/** ε, in dB². Errors below 0.003 dB do not justify any penalty. */
const ERROR_FLOOR = 1e-5;
/** k. */
const LIMIT_WEIGHT = 100;
const OUTSIDE_MARGIN_DB = 1;
/** Where P_outside is sampled on each side, as distances from the edge in ln t. */
const OUTSIDE_DISTANCES = [0.1, 0.25, 0.5, 1, 2, 6];
/** The share of the edge's gain that may remain at each distance, where the gain must return to 0 dB. */
const REMAINING_SHARES = [1, 1, 0.6, 0.2, 0, 0];

export class Objective {
  readonly data: FitData;
  /** t² at the data's frequencies, then at the points below and above them. */
  readonly squares: Float64Array;
  /** H − W − L at the data's frequencies, for the bands that were evaluated last. */
  readonly residuals: Float64Array;
  private readonly count: number;
  private readonly roots: Float64Array;
  private readonly boost: Float64Array;
  private readonly cut: Float64Array;
  private readonly slopes: Float64Array[] = [];
  private readonly jacobian: Float64Array[] = [];
  /** The rows of the Jacobian that are filled. */
  private rowCount = 0;
  private readonly rowResiduals: Float64Array;

  constructor(data: FitData) {
    this.data = data;
    const positions = data.frequencies.map((frequency) => warp(frequency, data.sampleRate));
    this.count = positions.length;
    const outside = [
      ...OUTSIDE_DISTANCES.map((distance) => positions[0] - distance),
      ...OUTSIDE_DISTANCES.map((distance) => positions[this.count - 1] + distance),
    ];
    this.squares = Float64Array.from([...positions, ...outside], (position) => Math.exp(2 * position));
    this.roots = Float64Array.from(data.weights, Math.sqrt);
    this.residuals = new Float64Array(this.count);
    this.boost = new Float64Array(this.squares.length);
    this.cut = new Float64Array(this.squares.length);
    this.rowResiduals = new Float64Array(4 * this.squares.length + BAND_LIMITS.count);
  }

  evaluate(bands: FittedBand[], withSlopes = false): Evaluation {
    const { boost, cut, residuals, count } = this;
    const { weights, wanted, ceiling, hasFreeLevel } = this.data;
    boost.fill(1);
    cut.fill(1);
    bands.forEach((band, index) => {
      const first = PARAMETERS_PER_BAND * index;
      const slopes = withSlopes ? this.slopes.slice(first, first + PARAMETERS_PER_BAND) : undefined;
      applyBand(band, this.squares, isBoost(band) ? boost : cut, slopes);
    });
    for (let i = 0; i < boost.length; i++) {
      boost[i] = DB_PER_LOG * Math.log(boost[i]);
      cut[i] = DB_PER_LOG * Math.log(cut[i]);
    }
    let level = 0;
    if (hasFreeLevel) for (let i = 0; i < count; i++) level += weights[i] * (boost[i] + cut[i] - wanted[i]);
    let [error, penalty] = [0, 0];
    for (let i = 0; i < count; i++) {
      const gain = boost[i] + cut[i] - level;
      residuals[i] = gain - wanted[i];
      const opposed = Math.min(boost[i], -cut[i]) - MAX_OPPOSED_DB;
      const excesses = Math.max(0, gain - ceiling) ** 2 + Math.max(0, opposed) ** 2;
      error += weights[i] * (residuals[i] ** 2 + LIMIT_WEIGHT * excesses);
    }
    for (const band of bands) error += LIMIT_WEIGHT * this.steepnessOf(band) ** 2;
    const [levelBoost, levelCut] = [Math.max(0, -level), Math.min(0, -level)];
    for (let i = 0; i < count; i += OPPOSED_STRIDE) {
      const product = (boost[i] + levelBoost) * (cut[i] + levelCut);
      penalty += (OPPOSED_STRIDE * weights[i] * product ** 2) / OPPOSED_GAIN_DB ** 4;
    }
    for (let i = count; i < boost.length; i++) penalty += this.excessAt(i) ** 2 / OUTSIDE_DISTANCES.length;
    return { cost: error + (error + ERROR_FLOOR) * penalty, error, penalty, level };
  }

  /** Up to the factor 1 + P, which does not change a step. */
  linearize(bands: FittedBand[]): QuadraticModel {
    const { boost, cut, slopes, jacobian, count, roots } = this;
    const { weights, ceiling, hasFreeLevel } = this.data;
    const size = PARAMETERS_PER_BAND * bands.length;
    while (slopes.length < size) {
      slopes.push(new Float64Array(boost.length));
      jacobian.push(new Float64Array(this.rowResiduals.length));
    }
    const { error, penalty, level } = this.evaluate(bands, true);
    const levelSlopes = new Float64Array(size);
    for (let k = 0; k < size; k++) {
      const [slope, column] = [slopes[k], jacobian[k]];
      let mean = 0;
      if (hasFreeLevel) for (let i = 0; i < count; i++) mean += weights[i] * slope[i];
      for (let i = 0; i < count; i++) column[i] = roots[i] * (slope[i] - mean);
      levelSlopes[k] = mean;
    }
    for (let i = 0; i < count; i++) this.rowResiduals[i] = roots[i] * this.residuals[i];
    this.rowCount = count;

    for (let i = 0; i < count; i++) {
      const excess = boost[i] + cut[i] - level - ceiling;
      if (excess > 0)
        this.addRow(LIMIT_WEIGHT * weights[i], excess, size, (k) => slopes[k][i] - levelSlopes[k]);
      const opposed = Math.min(boost[i], -cut[i]) - MAX_OPPOSED_DB;
      if (opposed <= 0) continue;
      const sign = boost[i] < -cut[i] ? 1 : -1;
      this.addRow(LIMIT_WEIGHT * weights[i], opposed, size, (k) =>
        isBoost(bands[Math.floor(k / PARAMETERS_PER_BAND)]) === sign > 0 ? sign * slopes[k][i] : 0,
      );
    }
    bands.forEach((band, index) => {
      const [excess, byParameter] = [this.steepnessOf(band), [0, 1 / band.parameters[1], 1]];
      if (excess > 0)
        this.addRow(LIMIT_WEIGHT, excess, size, (k) => byParameter[k - PARAMETERS_PER_BAND * index] ?? 0);
    });
    const penaltyWeight = (error + ERROR_FLOOR) / (1 + penalty);
    this.addOpposedRows(bands, level, levelSlopes, penaltyWeight);
    for (let i = count; i < boost.length; i++) {
      const [excess, edge] = [this.excessAt(i), this.edgeOf(i)];
      if (excess === 0) continue;
      const followsEdge = excess * (boost[edge] + cut[edge]) > 0 ? this.shareAt(i) : 0;
      const weight = penaltyWeight / OUTSIDE_DISTANCES.length;
      this.addRow(weight, excess, size, (k) => slopes[k][i] - followsEdge * slopes[k][edge]);
    }
    return this.normalEquations(size);
  }

  /** The rows of P_opposed, a column at a time, since there are many. */
  private addOpposedRows(
    bands: FittedBand[],
    level: number,
    levelSlopes: Float64Array,
    weight: number,
  ): void {
    const { boost, cut, roots, count, rowCount } = this;
    const scale = Math.sqrt(weight * OPPOSED_STRIDE) / OPPOSED_GAIN_DB ** 2;
    const length = Math.ceil(count / OPPOSED_STRIDE);
    // The derivatives of a row by H₊ and by H₋.
    const [byBoost, byCut] = [new Float64Array(length), new Float64Array(length)];
    for (let row = 0, i = 0; row < length; row++, i += OPPOSED_STRIDE) {
      const allBoost = boost[i] + Math.max(0, -level);
      byBoost[row] = scale * roots[i] * (cut[i] + Math.min(0, -level));
      byCut[row] = scale * roots[i] * allBoost;
      this.rowResiduals[rowCount + row] = byBoost[row] * allBoost;
    }
    const byLevel = level < 0 ? byBoost : byCut;
    levelSlopes.forEach((levelSlope, k) => {
      const [slope, column] = [this.slopes[k], this.jacobian[k]];
      const byBand = isBoost(bands[Math.floor(k / PARAMETERS_PER_BAND)]) ? byBoost : byCut;
      for (let row = 0; row < length; row++)
        column[rowCount + row] = byBand[row] * slope[OPPOSED_STRIDE * row] - byLevel[row] * levelSlope;
    });
    this.rowCount += length;
  }

  private edgeOf(outside: number): number {
    return outside < this.count + OUTSIDE_DISTANCES.length ? 0 : this.count - 1;
  }

  private shareAt(outside: number): number {
    const [index, perSide] = [outside - this.count, OUTSIDE_DISTANCES.length];
    return this.data.mustReturn[Math.floor(index / perSide)] ? REMAINING_SHARES[index % perSide] : 1;
  }

  /** max(0, ln(g Q / S)). */
  private steepnessOf(band: FittedBand): number {
    const [, gainDb, logQ] = band.parameters;
    return band.type === 'peak' && isBoost(band)
      ? Math.max(0, logQ + Math.log(gainDb / this.data.maxGainTimesQ))
      : 0;
  }

  /** How far the gain at a point outside the range lies above or below its interval. */
  private excessAt(outside: number): number {
    const edge = this.edgeOf(outside);
    const gain = this.boost[outside] + this.cut[outside];
    const atEdge = this.shareAt(outside) * (this.boost[edge] + this.cut[edge]);
    const [min, max] = [Math.min(0, atEdge) - OUTSIDE_MARGIN_DB, Math.max(0, atEdge) + OUTSIDE_MARGIN_DB];
    return gain - Math.min(max, Math.max(min, gain));
  }

  private addRow(weight: number, residual: number, size: number, slope: (parameter: number) => number): void {
    const [root, row] = [Math.sqrt(weight), this.rowCount++];
    this.rowResiduals[row] = root * residual;
    for (let k = 0; k < size; k++) this.jacobian[k][row] = root * slope(k);
  }

  /** Jᵀr and JᵀJ, in blocks of one band by one band, so that each value that is loaded is used three times. */
  private normalEquations(size: number): QuadraticModel {
    const { jacobian, rowResiduals, rowCount } = this;
    const gradient = new Float64Array(size);
    const hessian = new Float64Array(size * size);
    for (let row = 0; row < size; row++) {
      const column = jacobian[row];
      let sum = 0;
      for (let i = 0; i < rowCount; i++) sum += column[i] * rowResiduals[i];
      gradient[row] = sum;
    }
    for (let row = 0; row < size; row += 3) {
      for (let column = 0; column <= row; column += 3) {
        const [a, b, c] = [jacobian[row], jacobian[row + 1], jacobian[row + 2]];
        const [x, y, z] = [jacobian[column], jacobian[column + 1], jacobian[column + 2]];
        // prettier-ignore
        let ax = 0, ay = 0, az = 0, bx = 0, by = 0, bz = 0, cx = 0, cy = 0, cz = 0;
        // prettier-ignore
        for (let i = 0; i < rowCount; i++) {
          const p = a[i], q = b[i], r = c[i], u = x[i], v = y[i], w = z[i];
          ax += p * u; ay += p * v; az += p * w;
          bx += q * u; by += q * v; bz += q * w;
          cx += r * u; cy += r * v; cz += r * w;
        }
        const block = [ax, ay, az, bx, by, bz, cx, cy, cz];
        for (let k = 0; k < 9; k++) hessian[(row + Math.floor(k / 3)) * size + column + (k % 3)] = block[k];
      }
    }
    return { gradient, hessian };
  }
}

function isBoost({ parameters }: FittedBand): boolean {
  return parameters[1] > 0;
}
