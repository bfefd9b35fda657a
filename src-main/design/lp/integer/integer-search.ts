/**
 * The strategy for fixed-point or counted taps.
 *
 * 1. Solve the continuous relaxation. It gives a lower bound, and rounding it gives a first filter.
 * 2. Run the heuristics: local search, greedy allocation of digits, or thinning.
 * 3. Run beam searches of growing width, until one is complete or time or memory runs out.
 * 4. Give the remaining time to branch and cut for a small problem, or to local search for a large one.
 *
 * The problem is NP-hard, so the time limit decides how far this gets. The constants here are empirical. They
 * affect the speed and the filter found in a limited time, but not the validity of a bound.
 */

import type { Rule } from '../../../../src-shared/spec/lp/model.ts';
import type { Clock } from '../common/clock.ts';
import { ERROR_FLOOR, Incumbent } from '../model/incumbent.ts';
import { buildProblem, type Problem } from '../model/problem.ts';
import type { Backend } from '../simplex/backend.ts';
import { solveContinuous } from '../simplex/cutting-planes.ts';
import { BeamSearch } from './beam-search.ts';
import { branchAndCut } from './branch-and-cut.ts';
import { LatticeRows } from './lattice-rows.ts';
import { LocalSearch } from './local-search.ts';
import { rankingCountOf, SearchTree } from './search-tree.ts';
import { allocateDigits, thinTaps } from './tap-costs.ts';

/** The memory for the nodes of one depth. A node holds about (n + 4)² doubles and NODE_OVERHEAD_BYTES. */
const MAX_NODE_BYTES = 150e6;
const NODE_OVERHEAD_BYTES = 500;
/**
 * Each pass is this many times as wide as the last. A pass that could grow less than the minimum is not run.
 */
const WIDTH_GROWTH = 4;
const MIN_WIDTH_GROWTH = 1.3;
/** When the remaining time is less than this many times the last pass's, the next pass takes all of it. */
const LAST_PASS_RATIO = 12;
/** Passes up to this width are cheap, and also look for the closest infeasible filter. */
const NARROW_WIDTH = 4;
/** The trees are rebuilt when the expected δ has fallen or risen by these factors. */
const REBUILD_FALL = 3;
const REBUILD_FALL_BALANCED = 1.1;
const REBUILD_RISE = 2;
/** The fractions of the remaining time for thinning, and for an auxiliary search. */
const THINNING_TIME = 0.8;
const AUXILIARY_TIME = 0.5;
/** Local search gets this many starts for each unit of beam width, after each pass. */
const STARTS_PER_WIDTH = 2;
const MAX_STARTS = 2000;
/** From this width on, the search ends if it has a feasible filter and no objective, or a negligible gap. */
const THOROUGH_WIDTH = 256;
const NEGLIGIBLE_GAP = 1e-4;
const INITIAL_STARTS = 16;
/** Thinning leaves this fraction of the allowed error unused if the taps are still to be quantized. */
const ROUNDING_MARGIN = 0.1;
/** With more variables than this, branch and cut proves nothing in minutes and is slow to stop. */
const MAX_BRANCH_AND_CUT_VARIABLES = 40;

/** Whether an objective competes with constraint bands that allow a nonzero error. */
function isMixed({ requirements, maxDelta }: Problem): boolean {
  return (
    maxDelta === Infinity &&
    requirements.some(({ isBand, allowed, deltaWeight }) => isBand && allowed > 0 && deltaWeight === 0)
  );
}

/** The search for the best fixed-point or counted taps of one problem. */
export class IntegerSearch {
  private readonly incumbent: Incumbent;
  private readonly problem: Problem;
  private readonly backend: Backend;
  private readonly clock: Clock;
  /** The solution of the continuous relaxation. */
  private readonly relaxedTaps: number[];
  /**
   * For fixed-point taps with a count of nonzero taps: the beam chooses the support, and a subsearch the
   * values.
   */
  private readonly bySupport: boolean;
  private readonly needsBalancing: boolean;
  /** The expected δ while no filter is feasible. */
  private deltaEstimate: number;
  private trees: SearchTree[] = [];
  private localSearch?: LocalSearch;

  constructor(incumbent: Incumbent, backend: Backend, clock: Clock) {
    const { problem } = incumbent;
    this.incumbent = incumbent;
    this.problem = problem;
    this.backend = backend;
    this.clock = clock;
    this.bySupport = problem.layout.step > 0 && rankingCountOf(problem) === 'nonzeroTaps';
    this.needsBalancing = problem.layout.step > 0 && !this.bySupport && isMixed(problem);

    const relaxed = new Incumbent({ ...problem, maxCounts: {}, minimizedCount: undefined }, () =>
      incumbent.reportProgress(),
    );
    solveContinuous(relaxed, backend, clock);
    this.relaxedTaps = relaxed.best.taps;
    incumbent.relaxed = relaxed;
    incumbent.rounded = incumbent.submit(this.relaxedTaps.map((tap) => problem.layout.rounded(tap)));
    this.deltaEstimate = Math.max(incumbent.rounded.delta, relaxed.best.delta);
    if (relaxed.infeasible) incumbent.raiseBound(Infinity);
    else if (!problem.minimizedCount) incumbent.raiseBound(relaxed.bound);
  }

  solve(): void {
    const { incumbent, problem, clock } = this;
    const maxNodes = MAX_NODE_BYTES / (8 * (problem.layout.size + 4) ** 2 + NODE_OVERHEAD_BYTES);
    if (!this.ended) this.runHeuristics();
    for (let width = 1; !this.ended;) {
      const started = performance.now();
      const { peakNodes, truncated } = this.pass(width);
      const nearlyProven = incumbent.bound >= incumbent.best.value * (1 - NEGLIGIBLE_GAP);
      if (incumbent.feasible && width >= THOROUGH_WIDTH && (problem.goal === 'margin' || nearlyProven))
        return;
      // One wide pass finds more than two of half the width, so the last takes all the remaining time.
      const timeRatio = (1000 * clock.remaining) / (performance.now() - started);
      const growth = Math.min(
        timeRatio < LAST_PASS_RATIO && width > NARROW_WIDTH ? timeRatio : WIDTH_GROWTH,
        maxNodes / Math.max(1, peakNodes),
      );
      if (growth < MIN_WIDTH_GROWTH || !truncated) break;
      width = Math.ceil(width * growth);
    }
    if (this.ended || !this.localSearch) return;
    if (problem.layout.size <= MAX_BRANCH_AND_CUT_VARIABLES)
      branchAndCut(this.localSearch.lattice, this.backend.highs, clock);
    else this.localSearch.run(Infinity, clock);
  }

  /** The heuristics, and beam searches up to a given width. Nothing here depends on the time that they take. */
  solveBriefly(maxWidth: number): void {
    if (!this.ended) this.runHeuristics();
    for (let width = 1; width <= Math.max(1, maxWidth) && !this.ended; width *= WIDTH_GROWTH)
      this.pass(width);
  }

  private get ended(): boolean {
    return this.incumbent.finished || this.clock.expired;
  }

  /** Runs the quick heuristics, so that a long filter has a good solution before its first beam search ends. */
  private runHeuristics(): void {
    const { incumbent, problem, clock } = this;
    this.buildTrees();
    this.localSearch?.run(INITIAL_STARTS, clock);
    if (problem.maxCounts.sptTerms !== undefined)
      incumbent.submit(allocateDigits(problem.layout, this.relaxedTaps, problem.maxCounts.sptTerms));
    if (rankingCountOf(problem) && problem.layout.step > 0 && !incumbent.feasible) this.solveWithoutCounts();
    if (rankingCountOf(problem) !== 'nonzeroTaps' || this.ended) return;
    const maxDelta = problem.minimizedCount ? 1 - (this.bySupport ? ROUNDING_MARGIN : 0) : Infinity;
    const targetCount = problem.minimizedCount ? 0 : (problem.maxCounts.nonzeroTaps ?? 0);
    const taps = thinTaps(this.trees[0], maxDelta, targetCount, clock.part(THINNING_TIME), () =>
      incumbent.reportProgress(),
    );
    if (taps && this.bySupport) this.supportSearch(1)([...taps.keys()].filter((tap) => taps[tap] === 0));
    else if (taps) incumbent.submit(taps);
  }

  /** Tests feasibility without the counts, which is much faster in the reduced basis than tap by tap. */
  private solveWithoutCounts(): void {
    const { incumbent } = this;
    const uncounted = new Incumbent(
      { ...this.problem, maxCounts: {}, minimizedCount: undefined },
      () => incumbent.reportProgress(),
      true,
    );
    new IntegerSearch(uncounted, this.backend, this.clock.part(AUXILIARY_TIME)).solve();
    incumbent.submit(uncounted.best.taps);
    if (uncounted.infeasible) incumbent.raiseBound(Infinity);
  }

  private pass(width: number): Pick<BeamSearch, 'peakNodes' | 'truncated'> {
    const { incumbent, problem, clock } = this;
    if (this.needsBalancing) this.balancedPass(width);
    // The lattice metric weighs the objective against the constraints by δ, so it must follow the incumbent.
    const treeDelta = this.trees[0]?.preconditioner.delta ?? Infinity;
    if (
      treeDelta > (this.needsBalancing ? REBUILD_FALL_BALANCED : REBUILD_FALL) * this.expectedDelta ||
      treeDelta < this.expectedDelta / REBUILD_RISE
    )
      this.buildTrees();
    const ignoreMaxDelta = width <= NARROW_WIDTH && !incumbent.feasibilityOnly && !problem.minimizedCount;
    const beams = this.trees.map((tree, index) => {
      const solveSupport = this.bySupport ? this.supportSearch(width) : undefined;
      const beam = new BeamSearch(tree, incumbent, clock.part(1 / (this.trees.length - index)), {
        ignoreMaxDelta,
        solveSupport,
      });
      if (!this.ended) beam.run(width);
      return beam;
    });
    this.localSearch?.run(Math.min(MAX_STARTS, STARTS_PER_WIDTH * width), clock);
    return {
      peakNodes: Math.max(...beams.map(({ peakNodes }) => peakNodes)),
      truncated: beams.some(({ truncated }) => truncated),
    };
  }

  private get expectedDelta(): number {
    const { feasible, best } = this.incumbent;
    if (this.problem.maxDelta < Infinity) return this.problem.maxDelta;
    return Math.max(feasible ? best.delta : this.deltaEstimate, ERROR_FLOOR * this.problem.deltaScale);
  }

  private buildTrees(): void {
    const { problem } = this;
    const delta = this.expectedDelta;
    const rankingCount = rankingCountOf(problem);
    this.trees = (rankingCount ? [true, false] : [false]).map(
      (smallestFirst) =>
        new SearchTree(problem, delta, this.relaxedTaps, this.backend.workspace, this.clock, smallestFirst),
    );
    const { free, size } = problem.layout;
    if (!rankingCount && size > 0 && size === free.length)
      this.localSearch = new LocalSearch(new LatticeRows(this.trees[0], this.incumbent));
  }

  /**
   * Ranking by the objective alone favors nodes that have used all the slack of the constraints, and have
   * none left for the last roundings. This heuristic pass minimizes the larger of objective / expected δ and
   * error / maxError instead. Its bound is for that other problem, and is not used.
   */
  private balancedPass(width: number): void {
    const { incumbent, clock } = this;
    const deltaEstimate = this.expectedDelta;
    const requirements = this.problem.requirements.map((requirement) => {
      const { allowed, deltaWeight, isBand } = requirement;
      if (deltaWeight > 0) return { ...requirement, deltaWeight: deltaWeight * deltaEstimate };
      return isBand ? { ...requirement, allowed: 0, deltaWeight: allowed } : requirement;
    });
    const problem = { ...this.problem, requirements, maxDelta: 1, deltaScale: 1 };
    const balanced = new Incumbent(problem, () => incumbent.reportProgress());
    new BeamSearch(
      new SearchTree(problem, 1, this.relaxedTaps, this.backend.workspace, clock, true),
      balanced,
      clock.part(AUXILIARY_TIME),
      {
        ignoreMaxDelta: width <= NARROW_WIDTH,
      },
    ).run(width);
    incumbent.submit(balanced.best.taps);
    if (!incumbent.feasible) this.deltaEstimate *= 2;
  }

  /**
   * Returns the subsearch for one choice of zero taps. That returns a lower bound on δ, or `undefined` once
   * it has been called as often as this width allows.
   */
  private supportSearch(width: number): (zeros: number[]) => number | undefined {
    const { incumbent, problem } = this;
    const { model, order } = problem.layout;
    const effort = Math.ceil(2 * Math.sqrt(width));
    let searches = 0;
    return (zeros) => {
      if (++searches > effort) return undefined;
      const intervals = Array.from({ length: order + 1 }, (_, tap) =>
        zeros.includes(tap) ? { lower: 0, upper: 0 } : { lower: -Infinity, upper: Infinity },
      );
      const zeroTaps: Rule = {
        list: 'constraints',
        index: 0,
        type: 'coefficientBounds',
        kind: 'taps',
        intervals,
      };
      const constraints = [zeroTaps, ...model.constraints.filter(({ type }) => type !== 'nonzeroTaps')];
      const subproblem = buildProblem(
        { ...model, constraints },
        order,
        problem.minimizedCount ? 'margin' : problem.goal,
      );
      const part = new Incumbent(
        subproblem,
        () => incumbent.reportProgress(),
        problem.minimizedCount !== undefined || incumbent.feasibilityOnly,
      );
      if (!problem.minimizedCount && incumbent.feasible) part.best = incumbent.best;
      const search = new IntegerSearch(part, this.backend, this.clock);
      for (let subWidth = 1; subWidth <= 4 * effort && !search.ended; subWidth *= WIDTH_GROWTH)
        search.pass(subWidth);
      incumbent.submit(part.best.taps);
      return part.bound;
    };
  }
}
