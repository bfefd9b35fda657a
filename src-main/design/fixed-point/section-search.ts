/**
 * The strategy for the coefficients of sections: beam searches of growing width, within a budget of operations, so
 * that the result does not depend on the machine's speed. The search is heuristic, and proves nothing optimal.
 */
import { orderOf, type SosFilter } from '../../../src-shared/filter/filter.ts';
import { fractionLengthOf } from '../../../src-shared/filter/rounding.ts';
import { hasLimits, IIR_SEARCH_LIMITS } from '../../../src-shared/spec/catalog/coefficient-options.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import { judge } from '../../../src-shared/verification/verdict.ts';
import { BeamSearch, roundedPoint } from './beam-search.ts';
import { SectionParameters } from './parameters.ts';
import { Residuals } from './residuals.ts';
import { scaleForShortWord } from './scaling.ts';
import { checkRegion, responseRegions, scalingRegions } from './tolerances.ts';

/** In the units of `Residuals.work`: one to two seconds (empirical, as are the other constants). */
const BUDGET = 1e8;
/** Where rounding gives no number of bits to start from, they first fall by this many at a time. */
const FIRST_STRIDE = 8;
const WIDTH_GROWTH = 2;
/** Up to this width, a search for given bits also looks for the best filter that misses. */
const NARROW_WIDTH = 4;
/**
 * The fractions of each tolerance at which the continuous optimization stops. The gentle one changes the design least.
 * The others save more bits, and each gives another root and another basis.
 */
const GENTLE_GOAL = 0.9;
const GOALS = [0.4, 0.15, 0.65];
/** How often rows or checks may be added before a filter counts as it is. */
const MAX_REFINEMENTS = 4;
const MAX_NEW_CHECKS = 8;
/** A design that meets a limit exactly has an error of 1, up to round-off. */
const MAX_ERROR = 1 + 1e-9;
const MISSED = 1.001;

export interface Found {
  filter: SosFilter;
  /** The largest fraction of a tolerance, those of the scaling included. */
  error: number;
  /** Whether that is at most 1. */
  meets: boolean;
  /** Whether the response is within its tolerances. */
  isAcceptable: boolean;
}

type Meeting = Found & { meets: true };

const meets = (found?: Found): found is Meeting => found?.meets === true;

function better(best?: Found, other?: Found): Found | undefined {
  return other && other.error < (best?.error ?? Infinity) ? other : best;
}

export class SectionSearch {
  private readonly spec: ResolvedSpec;
  private readonly order: number;
  private readonly hasLimits: boolean;
  private readonly residuals: Residuals;
  private readonly interrupted: () => boolean;
  /** One for each goal. A new check moves the continuous optimum, and so empties this. */
  private readonly beams = new Map<number, BeamSearch>();
  private readonly checked = new Set<number>();
  /** The width of the next pass, or 0 once a wider one is useless or beyond the budget. */
  private width = 1;
  private workPerWidth = 1;
  private failures = 0;
  /** How many passes in a row dropped no node for lack of width. */
  private completePasses = 0;

  constructor(spec: ResolvedSpec, exact: SosFilter, interrupted: () => boolean) {
    const { sections, peakFrequencies, bound } = scaleForShortWord(exact.sos);
    const parameters = new SectionParameters(sections, spec.flag('singlePrecision') ? 'float32' : bound);
    this.spec = spec;
    this.order = orderOf(exact);
    this.hasLimits = hasLimits(spec);
    this.residuals = new Residuals(parameters, [
      ...responseRegions(spec, exact),
      ...scalingRegions(peakFrequencies),
    ]);
    this.interrupted = interrupted;
  }

  /** The best filter found with this fraction length, if any is stable. */
  withBits(bits: number): Found | undefined {
    let best = this.verified(roundedPoint(this.residuals.parameters.exact, bits));
    if (this.hasLimits && !meets(best)) best = better(best, this.attempt(GENTLE_GOAL, bits, Infinity));
    while (this.width > 0) {
      const isNarrow = this.width <= NARROW_WIDTH;
      if (meets(best) && (this.hasLimits || !isNarrow)) break;
      best = better(best, this.attempt(this.goal, bits, isNarrow ? (best?.error ?? Infinity) : 1));
      this.widen();
    }
    return best;
  }

  /** The continuous optimum, rounded to the fewest bits with which it meets the limits. */
  roundedOptimum(): Found | undefined {
    for (let bits = 0; bits <= IIR_SEARCH_LIMITS.bits; bits++) {
      const point = roundedPoint(this.beamFor(this.goal).root, bits);
      const found = this.residuals.error(point) <= MAX_ERROR ? this.verified(point) : undefined;
      if (meets(found)) return found;
    }
    return undefined;
  }

  /** Yields filters that meet the limits, each with fewer bits than the last, and than `known` if that is given. */
  *withFewerBits(known?: number): Generator<Found> {
    let enough = known ?? IIR_SEARCH_LIMITS.bits + 1;
    let stride = known === undefined ? FIRST_STRIDE : 1;
    while (enough > 0 && this.width > 0) {
      const found = this.attempt(this.goal, Math.max(0, enough - stride), 1);
      if (!meets(found)) {
        if (stride > 1) stride /= 2;
        else this.widen();
        continue;
      }
      yield found;
      enough = fractionLengthOf(found.filter);
      // A success is followed by a pass even beyond the budget, so that a high order gets its share of bits too.
      this.width = Math.max(1, Math.min(this.width, this.affordableWidth));
      this.completePasses = 0;
    }
  }

  private get goal(): number {
    return this.hasLimits ? GOALS[this.failures % GOALS.length] : 0;
  }

  private get affordableWidth(): number {
    return Math.floor((BUDGET - this.residuals.work) / this.workPerWidth);
  }

  /** After a failure, the next pass is wider and starts from another root. */
  private widen(): void {
    this.failures++;
    // With few variables, a beam wider than this holds little but near copies.
    const maxWidth = this.residuals.parameters.size ** 2;
    const wider = Math.min(WIDTH_GROWTH * this.width, maxWidth, this.affordableWidth);
    const isUseless = this.completePasses >= GOALS.length || this.width >= maxWidth;
    this.width = isUseless || wider < this.width || this.interrupted() ? 0 : wider;
  }

  private beamFor(goal: number): BeamSearch {
    const beam = this.beams.get(goal) ?? new BeamSearch(this.residuals, goal, this.interrupted);
    this.beams.set(goal, beam);
    return beam;
  }

  /** One pass at the present width, repeated when it reveals a check. */
  private attempt(goal: number, bits: number, wanted: number): Found | undefined {
    const { residuals } = this;
    for (let repeats = 0; ; repeats++) {
      const beam = this.beamFor(goal);
      const started = residuals.work;
      const { points, truncated } = beam.run(bits, this.width, wanted);
      this.workPerWidth = (residuals.work - started + 1) / this.width;
      this.completePasses = truncated ? 0 : this.completePasses + 1;
      let best: Found | undefined;
      for (let point of points) {
        if (meets(best) || residuals.error(point) > Math.max(MAX_ERROR, wanted)) break;
        for (let step = 0; step < MAX_REFINEMENTS && residuals.refine(point); step++)
          point = beam.polish(point, bits);
        best = better(best, this.verified(point));
      }
      if (meets(best) || this.beams.size > 0 || repeats === MAX_NEW_CHECKS) return best;
    }
  }

  /** Measures a point at its true extrema, and as the report will. A missed check becomes a region. */
  private verified(point: Float64Array): Found | undefined {
    const { residuals, spec } = this;
    residuals.refine(point);
    const filter: SosFilter = { kind: 'sos', sos: residuals.parameters.sectionsAt(point) };
    if (!(residuals.error(point) < Infinity) || orderOf(filter) !== this.order) return undefined;
    const missed = judge(spec, filter).bands.filter(({ met }) => met === false);
    for (const row of missed) {
      const region = checkRegion(row, filter, spec.nyquist);
      if (!region || this.checked.has(region.low)) continue;
      this.checked.add(region.low);
      residuals.add(region);
      this.beams.clear();
    }
    const error = Math.max(residuals.error(point), missed.length > 0 ? MISSED : 0);
    return {
      filter,
      error,
      meets: error <= MAX_ERROR,
      isAcceptable: missed.length === 0 && residuals.responseError(point) <= MAX_ERROR,
    };
  }
}
