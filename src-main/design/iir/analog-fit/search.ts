/**
 * The minimax fit of a digital filter's gain to an analog curve, at the lowest order for which one is found.
 *
 * The search begins at the order of the matched z-transform (starts.ts). It lowers the order while the limits are
 * met, or else raises it until they are. At each order, the Levenberg–Marquardt method minimizes the p-norm of the
 * residuals (model.ts) for increasing p, from a few starts. The fit is local, so the order is not proven minimal.
 * A fit that meets the limits on the grid is measured between its points too, and any worst frequency that fails
 * is added to the grid. An iteration costs O(m n²) for m frequencies and order n.
 */

import { bilinear, prewarp } from '../../../../src-shared/analog/digital-sections.ts';
import type { Band } from '../../../../src-shared/analysis/band.ts';
import { evenGrid } from '../../../../src-shared/analysis/grid.ts';
import { measure } from '../../../../src-shared/analysis/measure.ts';
import { isStable } from '../../../../src-shared/analysis/stability.ts';
import { canceledError } from '../../../../src-shared/errors.ts';
import type { SosFilter } from '../../../../src-shared/filter/filter.ts';
import { toSections } from '../../../../src-shared/filter/zero-pole-gain.ts';
import { conjugate, magnitude, type Complex } from '../../../../src-shared/numeric/complex.ts';
import { maxAbs } from '../../../../src-shared/numeric/vector.ts';
import type { AnalogCurve } from '../../../../src-shared/spec/catalog/iir/analog-fit.ts';
import { minimizeNorm } from '../../fitting/levenberg-marquardt.ts';
import { normOf } from '../../fitting/norms.ts';
import { degreeOf, GainModel, peakOf, sampleAt, type Roots, type Sample } from './model.ts';
import { matchedRoots, paddedTo, reductionsOf, withAddedPair, type MatchedRoots } from './starts.ts';

/** These constants are empirical. A stage runs only if the error, in units of the limits, is below `promising`. */
const STAGES = [
  { norm: 2, iterations: 40, promising: Infinity },
  { norm: 12, iterations: 30, promising: 8 },
  { norm: 96, iterations: 30, promising: 1.5 },
];
const CONVERGENCE_TOLERANCE = 0.02;
const NEGLIGIBLE_ERROR = 0.01;
const MAX_ADDED_ORDER = 12;
/** The search ends after this many orders that each lower the error by less than a tenth. */
const MAX_STALLED_ORDERS = 3;
const MAX_GRID_REFINEMENTS = 4;
const REDUCTIONS_TRIED = 2;
/** Values of −w at which an added pole and zero start. */
const ADDED_PAIRS = [8, 2];
const GRID = { perDecade: 8, inside: 32, outside: 10, aroundResonance: [-4, -2, -1, -0.5, 0, 0.5, 1, 2, 4] };

export interface Fit {
  filter: SosFilter;
  /** The largest error in units of its limit. */
  error: number;
}

interface Candidate {
  roots: Roots;
  error: number;
  worstFrequency: number;
  /** The gain at the highest point of the curve. */
  peakGain: number;
}

/** Logarithmic steps, steps that shrink toward the band's end, and points across each resonance. */
function gridOf({ low, high, constraintOnly }: Band, analogRoots: Complex[], nyquist: number): number[] {
  const scale = 1 / (2 * Math.PI * nyquist);
  const corners = analogRoots.map((root) => magnitude(root) * scale).filter((corner) => corner > 0);
  const from = low || Math.min(high, ...corners) / 30;
  const steps = Math.ceil(GRID.perDecade * Math.log10(high / from));
  const logarithmic = evenGrid(Math.log(from), Math.log(high), steps).slice(0, -1).map(Math.exp);
  const nearEnd = evenGrid(0, Math.PI / 2, constraintOnly ? GRID.outside : GRID.inside).map(
    (angle) => low + (high - low) * Math.sin(angle),
  );
  const resonances = analogRoots
    .filter(({ re, im }) => im > Math.abs(re))
    .flatMap(({ re, im }) => GRID.aroundResonance.map((widths) => (im + widths * re) * scale))
    .filter((frequency) => frequency > low && frequency < high);
  return [...new Set([...logarithmic, ...nearEnd, ...resonances])];
}

export class OrderSearch {
  private readonly bands: Band[];
  private readonly stopRequested: () => boolean;
  private readonly matched: MatchedRoots;
  private readonly samples: Sample[];
  private readonly peak: Sample;
  private readonly reference?: Sample;
  private readonly sign: number;

  /** The first of the `bands` is the range of the fit. */
  constructor(
    { filter, reference }: AnalogCurve,
    bands: Band[],
    nyquist: number,
    stopRequested: () => boolean,
  ) {
    this.bands = bands;
    this.stopRequested = stopRequested;
    this.matched = matchedRoots(filter, 2 * nyquist, bands[0].high);
    const { fixedZeros } = this.matched;
    this.samples = bands.flatMap((band) =>
      gridOf(band, [...filter.zeros, ...filter.poles], nyquist).map((f) => sampleAt(f, band, fixedZeros)),
    );
    this.peak = peakOf(this.samples);
    if (reference !== undefined) this.reference = sampleAt(reference / nyquist, bands[0], fixedZeros);
    // The polarity at low frequencies is kept. Reflecting a real zero would invert it, and a pair would not.
    const reflected = filter.zeros.filter(({ re, im }) => re > 0 && im === 0).length;
    this.sign = Math.sign(filter.gain) * (-1) ** reflected;
  }

  private modelOf(roots: Roots): GainModel {
    return new GainModel(roots, this.samples, this.reference);
  }

  private optimize(start: Roots, stages = STAGES): Candidate {
    const model = this.modelOf(start);
    let residuals = model.residuals(model.start);
    for (const { norm, iterations, promising } of stages) {
      if (maxAbs(residuals) > promising) break;
      const limits = { iterations, tolerance: CONVERGENCE_TOLERANCE, floor: NEGLIGIBLE_ERROR };
      model.start = minimizeNorm(model, norm, { ...limits, interrupted: this.stopRequested }).parameters;
      residuals = model.residuals(model.start);
    }
    if (this.stopRequested()) throw canceledError();
    const error = maxAbs(residuals);
    const worst = this.samples[residuals.findIndex((residual) => Math.abs(residual) === error)] ?? this.peak;
    return {
      roots: model.rootsAt(model.start),
      error: error < Infinity ? error : Infinity,
      worstFrequency: worst.frequency,
      peakGain: model.gainAt(model.start, this.peak),
    };
  }

  private filterOf({ roots, peakGain }: Candidate): SosFilter {
    const inZPlane = (half: Complex[]): Complex[] =>
      half.flatMap((root) => (root.im === 0 ? [root] : [root, conjugate(root)])).map(bilinear);
    const [zeros, poles] = [[...this.matched.fixedZeros, ...roots.zeros], roots.poles].map(inZPlane);
    const level = { frequency: this.peak.frequency, gain: peakGain };
    return { kind: 'sos', sos: toSections({ zeros, poles, gain: this.sign }, level) };
  }

  /** The optimum near `start`. An error of at most 1 holds for the sections, and at every frequency. */
  private fitFrom(start: Roots): Candidate {
    let candidate = this.optimize(start);
    for (let refinement = 0; candidate.error <= 1; refinement++) {
      const filter = this.filterOf(candidate);
      if (!isStable(filter)) return { ...candidate, error: Infinity };
      const rows = measure(filter, this.bands).bands;
      const error = Math.max(...rows.map(({ reached, wanted }) => reached / Number(wanted)));
      if (error <= 1 || refinement === MAX_GRID_REFINEMENTS) return { ...candidate, error };
      rows.forEach(({ margin, worstFrequency = 0 }, index) => {
        if (Number(margin) <= 0)
          this.samples.push(sampleAt(worstFrequency, this.bands[index], this.matched.fixedZeros));
      });
      candidate = this.optimize(candidate.roots, STAGES.slice(1));
    }
    return candidate;
  }

  /** The first fit that meets the limits, or else the best. */
  private bestOf(starts: Roots[]): Candidate | undefined {
    let best: Candidate | undefined;
    for (const start of starts) {
      const candidate = this.fitFrom(start);
      if (!best || candidate.error < best.error) best = candidate;
      if (best.error <= 1) break;
    }
    return best;
  }

  private lowered(from: Candidate): Candidate {
    const ranked = reductionsOf(from.roots)
      .map((roots) => {
        const model = this.modelOf(roots);
        return { roots, error: normOf(model.residuals(model.start), 2) };
      })
      .sort((first, second) => first.error - second.error);
    const lower = this.bestOf(ranked.slice(0, REDUCTIONS_TRIED).map(({ roots }) => roots));
    return lower && lower.error <= 1 ? this.lowered(lower) : from;
  }

  /** The fit of the lowest order that meets the limits, or else the closest one. */
  run(): Fit {
    const { zeros, poles, fixedZeros } = this.matched;
    const first = Math.max(1, degreeOf(poles), degreeOf(zeros) + degreeOf(fixedZeros));
    let last = this.fitFrom(paddedTo(first, this.matched));
    let best = last;
    let stalled = 0;
    for (
      let order = first + 1;
      order <= first + MAX_ADDED_ORDER && best.error > 1 && stalled < MAX_STALLED_ORDERS;
      order++
    ) {
      const places = [...ADDED_PAIRS, prewarp(Math.min(0.99, Math.max(1e-6, last.worstFrequency)))];
      const starts = places.map((place) => withAddedPair(last.roots, place));
      last = this.bestOf([paddedTo(order, this.matched), ...starts]) ?? last;
      stalled = last.error < 0.9 * best.error ? 0 : stalled + 1;
      if (last.error < best.error) best = last;
    }
    if (best.error <= 1) best = this.lowered(best);
    return { filter: this.filterOf(best), error: best.error };
  }
}
