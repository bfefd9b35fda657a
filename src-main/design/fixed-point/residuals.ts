/**
 * The errors r of a set of sections, each as a fraction of its tolerance, so that max |r| <= 1 meets all of them.
 * The first rows keep the variables within their bounds, and the others sample the regions.
 *
 * With s = sin²(ω/2) and c = cos²(ω/2), which stay accurate near DC and Nyquist, z times a section's polynomial is
 *
 *   P = (p0 + p1 + p2) c - (p0 - p1 + p2) s + j (p0 - p2) sin ω,    and    ∂P/∂p_k = e^(j(1 - k)ω).
 *
 * A row has r = (Re(u* H) - center) / tolerance, where u is its direction or else H / |H|. So
 * ∂r/∂p_k = ±Re(u* H e^(j(1 - k)ω) / P) / tolerance, with the minus sign for a denominator.
 */
import { gridsFor } from '../../../src-shared/analysis/grid.ts';
import { findExtrema } from '../../../src-shared/analysis/peaks.ts';
import { NO_VARIABLE, type SectionParameters } from './parameters.ts';
import type { Region } from './tolerances.ts';

/** The bound itself is excluded. */
const AT_BOUND = 1.001;
/** Added to squared magnitudes, so that a root on the unit circle gives a finite gradient. */
const MIN_POWER = 1e-200;

interface Row {
  sine: number;
  cosine: number;
  sinOmega: number;
  depth: number;
  center: number;
  weightAbove: number;
  weightBelow: number;
  /** Both are zero where |H| counts. */
  directionRe: number;
  directionIm: number;
}

function rowsAt(region: Region, frequency: number): Row[] {
  const [sin, cos] = [frequency, 1 - frequency].map((f) => Math.sin((Math.PI * f) / 2));
  return region.at(frequency).map(({ center, above, below, direction }) => ({
    sine: sin * sin,
    cosine: cos * cos,
    sinOmega: 2 * sin * cos,
    depth: region.depth,
    center,
    weightAbove: 1 / above,
    weightBelow: 1 / below,
    directionRe: direction?.re ?? 0,
    directionIm: direction?.im ?? 0,
  }));
}

export class Residuals {
  readonly parameters: SectionParameters;
  /** The operations so far, in evaluations of one section at one frequency. Budgets count these and not seconds. */
  work = 0;
  private readonly regions: Region[] = [];
  private readonly rows: Row[] = [];
  private readonly coefficients: Float64Array;
  /** For each polynomial: p0 + p1 + p2, p0 - p1 + p2 and p0 - p2. */
  private readonly sums: Float64Array;
  /** u* H / tolerance of the last row evaluated. */
  private readonly projected = new Float64Array(2);
  /** The row that last exceeded a bound, which is likely to do so again. */
  private decisive = 0;

  constructor(parameters: SectionParameters, regions: Region[]) {
    this.parameters = parameters;
    this.coefficients = new Float64Array(parameters.terms.length);
    this.sums = new Float64Array(parameters.terms.length);
    const gridOf = this.gridsAt(parameters.exact);
    for (const region of regions) this.add(region, gridOf(region.low, region.high));
  }

  get count(): number {
    return this.parameters.size + this.rows.length;
  }

  add(region: Region, grid = [region.low]): void {
    const { stride } = region;
    this.regions.push(region);
    grid.forEach((frequency, index) => {
      if (stride && (index % stride === 0 || index === grid.length - 1))
        this.rows.push(...rowsAt(region, frequency));
    });
  }

  /** Writes every r, and returns max |r|. That is infinite for unstable sections. */
  evaluate(point: Float64Array, values: Float64Array): number {
    if (!this.load(point)) return Infinity;
    const { rows, parameters } = this;
    const { size } = parameters;
    let largest = 0;
    for (let index = 0; index < size + rows.length; index++) {
      values[index] = index < size ? this.boundValue(point, index) : this.rowValue(rows[index - size]);
      largest = Math.max(largest, Math.abs(values[index]));
    }
    return largest;
  }

  /** max |r|, or infinity as soon as that is known to reach `bound`. */
  error(point: Float64Array, bound = Infinity): number {
    if (!this.load(point)) return Infinity;
    const { rows, parameters } = this;
    let largest = 0;
    for (let variable = 0; variable < parameters.size; variable++)
      largest = Math.max(largest, this.boundValue(point, variable));
    for (let step = 0; step < rows.length; step++) {
      const index = (this.decisive + step) % rows.length;
      largest = Math.max(largest, Math.abs(this.rowValue(rows[index])));
      if (largest < bound) continue;
      this.decisive = index;
      return Infinity;
    }
    return largest;
  }

  /** max |r| of the whole filter's response, whatever the scaling between its sections. */
  responseError(point: Float64Array): number {
    this.load(point);
    const depth = this.coefficients.length / 6;
    return this.rows.reduce(
      (largest, row) => (row.depth < depth ? largest : Math.max(largest, Math.abs(this.rowValue(row)))),
      0,
    );
  }

  /** Passes the gradient of each r to `take`, in an array that is used again. A row that is flat here is left out. */
  forEachGradient(point: Float64Array, take: (gradient: Float64Array, index: number) => void): void {
    this.load(point);
    const gradient = new Float64Array(point.length);
    for (let index = 0; index < this.count; index++) {
      if (this.addGradient(point, index, gradient.fill(0))) take(gradient, index);
    }
  }

  private addGradient(point: Float64Array, index: number, gradient: Float64Array): boolean {
    const { terms, size, bounds } = this.parameters;
    if (index < size) {
      gradient[index] = Math.sign(point[index]) / bounds[index].ramp;
      return this.boundValue(point, index) > 0;
    }
    const { sums, projected } = this;
    const row = this.rows[index - size];
    const { sine, cosine, sinOmega } = row;
    this.rowValue(row);
    if (projected[0] === 0 && projected[1] === 0) return false;
    for (let at = 0; at < 6 * row.depth; at += 3) {
      const re = sums[at] * cosine - sums[at + 1] * sine;
      const im = sums[at + 2] * sinOmega;
      const scale = (at % 6 === 0 ? 1 : -1) / (re * re + im * im + MIN_POWER);
      const ratioRe = (projected[0] * re + projected[1] * im) * scale;
      const ratioIm = (projected[1] * re - projected[0] * im) * scale;
      for (let power = 0; power < 3; power++) {
        const { variable, factor } = terms[at + power];
        if (variable === NO_VARIABLE) continue;
        const slope = power === 1 ? ratioRe : ratioRe * (cosine - sine) + (power - 1) * ratioIm * sinOmega;
        gradient[variable] += factor * slope;
      }
    }
    this.work += 4 * row.depth;
    return true;
  }

  /** Adds rows where |r| peaks higher between the present ones. Returns whether it did. */
  refine(point: Float64Array): boolean {
    const error = this.error(point);
    if (error === Infinity) return false;
    const { count } = this;
    const gridOf = this.gridsAt(point);
    for (const region of this.regions.filter(({ low, high }) => low < high)) {
      const errorAt = (frequency: number): number =>
        Math.max(...rowsAt(region, frequency).map((row) => Math.abs(this.rowValue(row))));
      for (const { frequency, value } of findExtrema(errorAt, gridOf(region.low, region.high)))
        if (value > error * (1 + 1e-9)) this.rows.push(...rowsAt(region, frequency));
    }
    return this.count > count;
  }

  private gridsAt(point: ArrayLike<number>): ReturnType<typeof gridsFor> {
    return gridsFor({ kind: 'sos', sos: this.parameters.sectionsAt(point) });
  }

  private load(point: Float64Array): boolean {
    const { coefficients, sums } = this;
    const isStable = this.parameters.writeCoefficients(point, coefficients);
    for (let at = 0; at < sums.length; at += 3) {
      sums[at] = coefficients[at] + coefficients[at + 1] + coefficients[at + 2];
      sums[at + 1] = coefficients[at] - coefficients[at + 1] + coefficients[at + 2];
      sums[at + 2] = coefficients[at] - coefficients[at + 2];
    }
    this.work += sums.length;
    return isStable;
  }

  private boundValue(point: Float64Array, variable: number): number {
    const { max, ramp } = this.parameters.bounds[variable];
    const room = max - Math.abs(point[variable]);
    return Math.max(0, (room > 0 ? 1 : AT_BOUND) - room / ramp);
  }

  private rowValue(row: Row): number {
    const { sums, projected } = this;
    const { sine, cosine, sinOmega, directionRe, directionIm } = row;
    let re = 1;
    let im = 0;
    for (let at = 0; at < 6 * row.depth; at += 6) {
      const numeratorRe = sums[at] * cosine - sums[at + 1] * sine;
      const numeratorIm = sums[at + 2] * sinOmega;
      const denominatorRe = sums[at + 3] * cosine - sums[at + 4] * sine;
      const denominatorIm = sums[at + 5] * sinOmega;
      const scale = 1 / (denominatorRe * denominatorRe + denominatorIm * denominatorIm);
      const sectionRe = (numeratorRe * denominatorRe + numeratorIm * denominatorIm) * scale;
      const sectionIm = (numeratorIm * denominatorRe - numeratorRe * denominatorIm) * scale;
      const nextRe = re * sectionRe - im * sectionIm;
      im = re * sectionIm + im * sectionRe;
      re = nextRe;
    }
    this.work += row.depth + 1;
    const isMagnitude = directionRe === 0 && directionIm === 0;
    const value = isMagnitude ? Math.sqrt(re * re + im * im) : re * directionRe + im * directionIm;
    const weight = value > row.center ? row.weightAbove : row.weightBelow;
    projected[0] = weight * value;
    projected[1] = weight * (im * directionRe - re * directionIm);
    return weight * (value - row.center);
  }
}
