/**
 * The objective of least p-th norm magnitude design:
 *
 *   minimize ‖W (|H| − D)‖ₚ
 *
 * on a grid, for the desired gain D and weight W. Points between the bands add the one-sided penalty
 * Wg max(0, |H| − C), where C is the highest gain in the bands. The model gives log |H|, so a residual's gradient
 * is W |H| ∇ log |H|. An evaluation costs O(m n) for m points and n parameters.
 */

import { constant, type Band } from '../../../../src-shared/analysis/band.ts';
import { gapsBetween } from '../../../../src-shared/analysis/gaps.ts';
import type { ReferenceGain } from '../../../../src-shared/filter/section-scaling.ts';
import type { Filter } from '../../../../src-shared/filter/filter.ts';
import { toSections } from '../../../../src-shared/filter/zero-pole-gain.ts';
import type { Complex } from '../../../../src-shared/numeric/complex.ts';
import { maxAbs } from '../../../../src-shared/numeric/vector.ts';
import { normOf } from '../../fitting/norms.ts';
import { PoleParameters } from '../../fitting/poles.ts';
import type { Orders } from '../../fitting/rational.ts';
import { gridAroundPoles, sampleAt, samplesFor, type GridPoint } from '../../fitting/samples.ts';
import type { FitModel } from '../../fitting/multistart.ts';
import { relocatedRoots } from '../../fitting/root-placement.ts';
import { MagnitudeModel } from './magnitude-model.ts';

export interface MagnitudeEstimate {
  zeros: Complex[];
  poles: Complex[];
  /** Left out, the gain is the one that fits best. */
  referenceGain?: ReferenceGain;
}

export interface MagnitudeTask {
  bands: Band[];
  orders: Orders;
  radius: number;
  norm: number;
  density: number;
}

/**
 * Wg makes a gain this fraction above C (0.34 dB), at all penalty points, count as much as the error in the
 * bands.
 */
const OVERSHOOT = 0.04;
/** The grid density for comparing starts (empirical). */
const COARSE_DENSITY = 7;
/** C follows the present gain up to this multiple of the highest desired gain (empirical). */
const MAX_CEILING_RATIO = 1.2;
/** The optimization ends at this error, relative to the largest weighted gain. */
const RELATIVE_FLOOR = 1e-8;

/** log g for the least-squares gain g = Σ W² |H| D / Σ W² |H|², scaled to avoid overflow. */
function bestLogGain(logGains: Float64Array, samples: GridPoint[]): number {
  const top = logGains.reduce((max, logGain) => Math.max(max, logGain));
  let correlation = 1e-300;
  let energy = 1e-300;
  samples.forEach(({ desired, weight }, index) => {
    const gain = Math.exp(logGains[index] - top);
    correlation += weight * weight * gain * desired;
    energy += (weight * gain) ** 2;
  });
  return Math.log(correlation / energy) - top;
}

export class MagnitudeFit implements FitModel<MagnitudeEstimate> {
  readonly floor: number;
  private readonly task: MagnitudeTask;
  private readonly model: MagnitudeModel;
  private readonly highest: number;

  constructor(task: MagnitudeTask) {
    this.task = task;
    this.model = new MagnitudeModel(task.orders, new PoleParameters(task.radius));
    const samples = this.samples([], true);
    this.highest = samples.reduce((max, { desired }) => Math.max(max, desired), 0);
    this.floor =
      RELATIVE_FLOOR * samples.reduce((max, { desired, weight }) => Math.max(max, desired * weight), 0);
  }

  samples(poles: Complex[], coarse: boolean): GridPoint[] {
    const { bands, orders, density, norm } = this.task;
    return samplesFor(
      bands,
      poles,
      orders.numerator + orders.denominator,
      coarse ? COARSE_DENSITY : density,
      norm,
    );
  }

  private penaltyPoints(poles: Complex[]): GridPoint[] {
    const free = { desired: constant(0), weight: constant(1) };
    return gapsBetween(this.task.bands)
      .flatMap(([low, high]) =>
        gridAroundPoles(low, high, 8 + this.task.orders.numerator, poles, COARSE_DENSITY),
      )
      .map((frequency) => sampleAt(free, frequency));
  }

  problemAt(
    estimate: MagnitudeEstimate,
    coarse: boolean,
  ): ReturnType<FitModel<MagnitudeEstimate>['problemAt']> & { samples: GridPoint[] } {
    const { model } = this;
    const start = model.encode(estimate.zeros, estimate.poles);
    const { poles } = model.decode(start);
    const samples = this.samples(poles, coarse);
    const penaltyPoints = this.penaltyPoints(poles);
    const all = [...samples, ...penaltyPoints];
    const { referenceGain } = estimate;
    start[start.length - 1] = referenceGain
      ? Math.log(referenceGain.gain) -
        model.logGains(start, [sampleAt(this.task.bands[0], referenceGain.frequency)])[0]
      : bestLogGain(model.logGains(start, samples), samples);

    const gains = model.logGains(start, samples).map(Math.exp);
    const errors = gains.map((gain, index) => samples[index].weight * (gain - samples[index].desired));
    const ceiling = Math.max(this.highest, Math.min(maxAbs(gains), MAX_CEILING_RATIO * this.highest));
    const penaltyWeight =
      normOf(errors, this.task.norm) / (OVERSHOOT * ceiling * penaltyPoints.length ** (1 / this.task.norm));
    for (const point of penaltyPoints) Object.assign(point, { desired: ceiling, weight: penaltyWeight });

    const residuals = (parameters: Float64Array, gradients?: Float64Array[]): Float64Array => {
      const values = model.logGains(parameters, all, gradients);
      for (let index = 0; index < all.length; index++) {
        const gain = Math.exp(values[index]);
        const deviation = gain - all[index].desired;
        const weight = index >= samples.length && deviation < 0 ? 0 : all[index].weight;
        values[index] = weight * deviation;
        const gradient = gradients?.[index];
        for (let i = 0; gradient && i < gradient.length; i++) gradient[i] *= weight * gain;
      }
      return values;
    };
    const estimateOf = (parameters: Float64Array): MagnitudeEstimate => {
      const logGains = model.logGains(parameters, samples);
      const top = logGains.indexOf(logGains.reduce((max, value) => Math.max(max, value)));
      const { frequency } = samples[Math.max(0, top)];
      return { ...model.decode(parameters), referenceGain: { frequency, gain: Math.exp(logGains[top]) } };
    };
    return { start, lower: model.lower, upper: model.upper, residuals, estimateOf, samples };
  }

  filterOf(estimate: MagnitudeEstimate): Filter {
    const problem = this.problemAt(estimate, true);
    const { zeros, poles, referenceGain } = problem.estimateOf(problem.start);
    return { kind: 'sos', sos: toSections({ zeros, poles, gain: 1 }, referenceGain) };
  }

  perturbations(estimate: MagnitudeEstimate): MagnitudeEstimate[] {
    const { residuals, start, samples } = this.problemAt(estimate, true);
    return relocatedRoots(estimate, samples, residuals(start), this.task.radius);
  }
}
