/**
 * The linear step of the Parks–McClellan algorithm: the filter whose weighted error alternates with equal
 * magnitude on a reference of n + 1 frequencies, where n is the number of free taps.
 *
 * The amplitude response is A(f) = Q(f) P(x), with x = 4 sin²(ω/2), ω = π f and P a polynomial of degree n − 1.
 * Q is 1, cos(ω/2), sin(ω/2) cos(ω/2) or sin(ω/2) for types I to IV. With desired response D and weight W,
 *
 *   Wᵢ (Dᵢ − Qᵢ P(xᵢ)) = (−1)ⁱ δ,    i = 0 … n.
 *
 * The n-th divided difference of P is zero, so Σ wᵢ P(xᵢ) = 0 for the barycentric weights wᵢ. Therefore
 *
 *   δ = Σ (wᵢ Dᵢ / Qᵢ) / Σ (wᵢ (−1)ⁱ / (Wᵢ Qᵢ)).
 *
 * P is then interpolated on a uniform grid, and an FFT gives the taps. The cost is O(n²).
 */

import type { Band, Curve } from '../../../../src-shared/analysis/band.ts';
import { zeroPhaseResponse } from '../../../../src-shared/analysis/response.ts';
import { nextPowerOfTwo } from '../../../../src-shared/numeric/fft.ts';
import {
  forcedZeros,
  tapsFromAmplitude,
  type Symmetry,
} from '../../../../src-shared/numeric/linear-phase.ts';
import { barycentricWeights, interpolate, nodeOf } from './barycentric.ts';

/** What the exchange needs of a band. `desired` is the signed zero-phase response. */
export interface ApproximationBand extends Pick<Band, 'low' | 'high' | 'desired' | 'weight' | 'knots'> {
  /** Makes `desired` a one-sided limit: only a response above an upper limit, or below a lower one, is an error. */
  side?: 'upper' | 'lower';
}

export interface MinimaxProblem {
  order: number;
  symmetry: Symmetry;
  bands: ApproximationBand[];
  /** One-sided limits on the transition bands. */
  limits?: ApproximationBand[];
}

/** A frequency with its band. Looking the band up from rounded edges could give the wrong one. */
export interface ReferencePoint {
  frequency: number;
  band: ApproximationBand;
}

export interface ReferenceSolution {
  taps: number[];
  amplitude: Curve;
  /** The weighted error at the first point; it alternates in sign from there. */
  delta: number;
  /** The weighted error that the taps really have at each point. */
  errors: Float64Array;
}

/** A limit on iterative refinement (empirical). */
const MAX_REFINEMENTS = 5;
/** Refinement continues only while a pass divides the residual by this (empirical). */
const MIN_REFINEMENT_GAIN = 4;
/** Each sample costs O(n), so beyond this many extra ones a slower FFT of exact length is cheaper (empirical). */
const MAX_EXTRA_SAMPLES = 300;

/** Q(f), which holds the zeros that the symmetry forces. It is positive between DC and Nyquist. */
function fixedFactor({ order, symmetry }: MinimaxProblem): Curve {
  const zeros = forcedZeros(order, symmetry);
  const [atDc, atNyquist] = [zeros.includes(0), zeros.includes(1)];
  return (f) =>
    (atDc ? Math.sin((Math.PI * f) / 2) : 1) * (atNyquist ? Math.sin((Math.PI * (1 - f)) / 2) : 1);
}

/** n + 1 frequencies in increasing order. */
export class Reference {
  readonly points: ReferencePoint[];
  private readonly problem: MinimaxProblem;
  private readonly nodes: Float64Array;
  private readonly nodeWeights: Float64Array;
  private readonly desired: Float64Array;
  private readonly factors: Float64Array;
  /** (−1)ⁱ / Wᵢ, the unweighted error at each point for δ = 1. */
  private readonly errorPattern: Float64Array;

  constructor(problem: MinimaxProblem, points: ReferencePoint[]) {
    const factor = fixedFactor(problem);
    const each = (value: (point: ReferencePoint, index: number) => number): Float64Array =>
      new Float64Array(points.map(value));
    this.problem = problem;
    this.points = points;
    this.nodes = each(({ frequency }) => nodeOf(frequency));
    this.nodeWeights = barycentricWeights(this.nodes);
    this.desired = each(({ frequency, band }) => band.desired(frequency));
    this.factors = each(({ frequency }) => factor(frequency));
    this.errorPattern = each(
      ({ frequency, band }, index) => (index % 2 === 0 ? 1 : -1) / band.weight(frequency),
    );
  }

  /**
   * The sign of the error at the first point. A one-sided limit fixes it, because the error must point out of
   * the allowed range there; otherwise it is the sign of δ.
   */
  firstSign(delta: number): number {
    const index = this.points.findIndex(({ band }) => band.side);
    if (index < 0) return delta >= 0 ? 1 : -1;
    return (this.points[index].band.side === 'lower') === (index % 2 === 0) ? 1 : -1;
  }

  /** δ, positive when the error at each one-sided limit is a violation of it. Without limits it is |δ|. */
  signedDelta(): number {
    const delta = this.delta();
    return this.firstSign(delta) * delta;
  }

  /** δ by the formula above, with `values` as D. */
  delta(values = this.desired): number {
    let numerator = 0;
    let denominator = 0;
    for (let i = 0; i < values.length; i++) {
      numerator += (this.nodeWeights[i] * values[i]) / this.factors[i];
      denominator += (this.nodeWeights[i] * this.errorPattern[i]) / this.factors[i];
    }
    return numerator / denominator;
  }

  /**
   * Solves for the taps, with iterative refinement: interpolation across a transition band loses about as many
   * digits as the stopband is attenuated. It ends when the weighted residual is below `tolerance` · |δ| or stops
   * falling.
   */
  solve(tolerance: number): ReferenceSolution {
    const { symmetry } = this.problem;
    let best: ReferenceSolution | undefined;
    let bestResidual = Infinity;
    let residual = this.desired;
    for (let pass = 0; pass < MAX_REFINEMENTS; pass++) {
      const step = this.delta(residual);
      const correction = this.interpolatingTaps(
        residual.map((value, i) => (value - step * this.errorPattern[i]) / this.factors[i]),
      );
      const taps = best?.taps.map((tap, k) => tap + correction[k]) ?? correction;
      const delta = (best?.delta ?? 0) + step;
      const amplitude = zeroPhaseResponse(taps, symmetry);
      const deviations = this.desired.map((desired, i) => desired - amplitude(this.points[i].frequency));
      residual = deviations.map((deviation, i) => deviation - delta * this.errorPattern[i]);
      const worst = residual.reduce(
        (max, value, i) => Math.max(max, Math.abs(value / this.errorPattern[i])),
        0,
      );
      if (best && !(worst < bestResidual)) break;
      best = {
        taps,
        amplitude,
        delta,
        errors: deviations.map((deviation, i) => deviation / Math.abs(this.errorPattern[i])),
      };
      if (!(worst > tolerance * Math.abs(delta) && worst < bestResidual / MIN_REFINEMENT_GAIN)) break;
      bestResidual = worst;
    }
    return best as ReferenceSolution;
  }

  private interpolatingTaps(values: Float64Array): number[] {
    const { order, symmetry } = this.problem;
    const factor = fixedFactor(this.problem);
    const needed = Math.ceil((order + 1) / 2);
    const steps = nextPowerOfTwo(needed) - needed > MAX_EXTRA_SAMPLES ? needed : nextPowerOfTwo(needed);
    const grid = new Float64Array(steps + 1).map((_, k) => nodeOf(k / steps));
    const samples = interpolate(grid, this.nodes, this.nodeWeights, values);
    const amplitude: Curve = (f) => factor(f) * samples[Math.round(f * steps)];
    return tapsFromAmplitude(order, symmetry, amplitude, steps);
  }
}
