import type { Curve } from '../../../src-shared/analysis/band.ts';
import { intervalAt, type Programme, type Rule } from '../../../src-shared/lp/programme.ts';
import { derivativeCurve, derivativeScale, symmetryOf } from '../../../src-shared/lp/zero-phase.ts';
import { freeTapCount } from '../../../src-shared/numeric/linear-phase.ts';

/** A quantity that is linear in the variables: coefficients · point + offset. */
export interface LinearForm {
  coefficients: Float64Array;
  offset: number;
}

const BINOMIALS = [[1], [1, 1], [1, 2, 1]];

/**
 * The variables of a filter of one order. First come the taps up to the centre that no constraint fixes;
 * where a 1-norm counts, one more for each follows, which bounds its size.
 */
export class Layout {
  readonly programme: Programme;
  readonly order: number;
  readonly cascadeOrder: number;
  /** The tap behind each of the first variables. */
  readonly free: number[] = [];
  /** The tightest bounds that the constraints give each tap up to the centre. */
  readonly bounds: { lower: number; upper: number }[] = [];
  readonly size: number;
  /** The fixed taps, with 0 for the free ones. */
  readonly fixedTaps: number[];
  /** The distance between neighbouring values of a tap; 0 for taps that are not rounded. */
  readonly step: number;
  private readonly mirror: 1 | -1;
  /** The fixed filter's response and its first two derivatives. */
  private readonly fixedStage: Curve[];

  constructor(programme: Programme, order: number, hardRules: Rule[], withSizes: boolean) {
    this.programme = programme;
    this.order = order;
    this.cascadeOrder = order * programme.period + programme.cascade.length - 1;
    this.mirror = programme.symmetry === 'even' ? 1 : -1;
    this.step = programme.bits === undefined ? 0 : 2 ** -programme.bits;
    this.fixedTaps = new Array<number>(order + 1).fill(0);
    const tapRules = hardRules.filter(({ kind }) => kind === 'taps' || kind === 'zeroIsi');
    for (let tap = 0; tap < freeTapCount(order, programme.symmetry); tap++) {
      const { lower, upper } = (this.bounds[tap] = this.boundsOf(tap, tapRules));
      if (lower === upper && this.rounded(lower) === lower) this.place(this.fixedTaps, tap, lower);
      else this.free.push(tap);
    }
    this.size = this.free.length * (withSizes ? 2 : 1);

    const symmetry = symmetryOf(programme.cascade) ?? 'even';
    // Two antisymmetric stages each turn the phase by a quarter, which together is a change of sign.
    const sign = symmetry === 'odd' && programme.symmetry === 'odd' ? -1 : 1;
    const taps = programme.cascade.map((tap) => sign * tap);
    const scale = derivativeScale(this.cascadeOrder);
    this.fixedStage = [0, 1, 2].map((derivative) => derivativeCurve(taps, symmetry, derivative, scale));
  }

  /** How many taps a variable stands for. */
  multiplicity(variable: number): number {
    return 2 * this.free[variable] === this.order ? 1 : 2;
  }

  rounded(value: number): number {
    return this.step === 0 ? value : Math.round(value / this.step) * this.step + 0;
  }

  tapsOf(point: ArrayLike<number>): number[] {
    const taps = this.fixedTaps.slice();
    this.free.forEach((tap, variable) => this.place(taps, tap, point[variable]));
    return taps;
  }

  pointOf(taps: number[]): Float64Array {
    const values = this.free.map((tap) => taps[tap]);
    return Float64Array.from([...values, ...values.map(Math.abs)].slice(0, this.size));
  }

  /** The taps of a solver's point: those within `noise` of 0 or of a bound are put there exactly. */
  cleanTapsOf(point: Float64Array, noise: number): number[] {
    const values = this.free.map((tap, variable) => {
      const { lower, upper } = this.bounds[tap];
      return [lower, upper, 0].find((value) => Math.abs(point[variable] - value) <= noise) ?? point[variable];
    });
    return this.tapsOf(values);
  }

  /** The sum of the taps, each times its factor. */
  formOf(factor: (tap: number) => number): LinearForm {
    const coefficients = new Float64Array(this.size);
    this.free.forEach((tap, variable) => {
      const mirrored = this.order - tap;
      coefficients[variable] = factor(tap) + (mirrored === tap ? 0 : this.mirror * factor(mirrored));
    });
    const offset = this.fixedTaps.reduce(
      (sum, value, tap) => (value === 0 ? sum : sum + value * factor(tap)),
      0,
    );
    return { coefficients, offset };
  }

  /** The cascade's zero-phase response at a frequency, or a derivative of it, by the product rule. */
  responseAt(frequency: number, derivative: number): LinearForm {
    const { period } = this.programme;
    const scale = derivativeScale(this.cascadeOrder);
    const shares = BINOMIALS[derivative].map(
      (binomial, own) => binomial * this.fixedStage[derivative - own](frequency),
    );
    const phase = this.mirror === 1 ? 0 : -0.5;
    const factors = new Float64Array(this.order + 1);
    for (let tap = 0; 2 * tap <= this.order; tap++) {
      const distance = period * (this.order / 2 - tap);
      const halfTurns = ((distance * frequency) % 2) + phase;
      let power = 1;
      for (let own = 0; own <= derivative; own++) {
        factors[tap] += shares[own] * power * Math.cos(Math.PI * (halfTurns + own / 2));
        power *= distance / scale;
      }
      factors[this.order - tap] = this.mirror * factors[tap];
    }
    return this.formOf((tap) => factors[tap]);
  }

  private place(taps: number[], tap: number, value: number): void {
    taps[this.order - tap] = this.mirror * value + 0;
    taps[tap] = value + 0;
  }

  private boundsOf(tap: number, rules: Rule[]): { lower: number; upper: number } {
    const intervals = rules.flatMap((rule) => {
      const { lower, upper } = intervalAt(rule, this.order - tap, this.order);
      const mirrored = this.mirror === 1 ? { lower, upper } : { lower: -upper, upper: -lower };
      return [intervalAt(rule, tap, this.order), mirrored];
    });
    return {
      lower: Math.max(...intervals.map(({ lower }) => lower)),
      upper: Math.min(...intervals.map(({ upper }) => upper)),
    };
  }
}
