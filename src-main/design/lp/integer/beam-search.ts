/**
 * Beam search: breadth-first branch and bound that keeps only the best nodes at each depth. A narrow beam is
 * a rounding heuristic; a beam that drops no node is a complete search. One pass solves O(width · n) linear
 * programs for each cost, each warm-started from its parent.
 *
 * A node is pruned when it cannot hold a better filter:
 *
 * 1. Relaxation. A node's program has finitely many rows and no integrality, so its δ is a lower bound for
 *    every filter below it. The dual simplex method keeps a lower bound at every pivot, so it can stop at the
 *    cutoff.
 * 2. Convexity. Let φ(v) be the node's optimal δ with the branching variable fixed at v. The optimum of a
 *    linear program is convex in its right-hand side, and φ is smallest at the relaxed value v₀. So φ does
 *    not decrease away from v₀, and a child's bound holds for all children beyond it.
 * 3. Penalties. φ(v) ≥ φ(v₀) + slope · |v − v₀|, without solving the child (`DualSimplex.penalties`).
 * 4. Counts. The count of the fixed taps plus a lower bound for the others (`remainingCostBounds`) exceeds
 *    its limit, or is not below the incumbent's.
 *
 * A node that is not pruned but does not fit the beam is dropped. Every filter lies below a pruned node, a
 * dropped node, an open node or an evaluated leaf. The first and the last kind cannot improve on the
 * incumbent, so
 *
 *   optimum ≥ min(incumbent less half the optimality gap, bounds of dropped nodes, bounds of open nodes).
 *
 * Without a feasible incumbent the first term is infinite, so a pass that drops nothing proves infeasibility.
 *
 * Rules 2 and 4 need an optimal vertex. A node whose solve stalled is therefore counted as dropped, although it
 * is still searched. All these bounds hold to the solver's tolerances: they use a node's δ less a fixed margin
 * (`boundFromDelta`), not `verifiedBound`.
 */

import type { Clock } from '../common/clock.ts';
import { RELATIVE_TOLERANCE } from '../model/evaluation.ts';
import { OPTIMALITY_GAP, type Incumbent } from '../model/incumbent.ts';
import type { Count } from '../model/problem.ts';
import { boundFromDelta, solveWithCuts } from '../simplex/cutting-planes.ts';
import { Frontier, PENALTY_WEIGHT, type Node } from './frontier.ts';
import { rankingCountOf, type BranchVariable, type Counts, type SearchTree } from './search-tree.ts';
import { digitsOf, remainingCostBounds, maxDigits, nextValue, ZERO_COUNTS, addDigits } from './tap-costs.ts';

/** Enumerates the children of one node in one direction. */
interface ChildIterator {
  parent: Node;
  relaxed: number;
  direction: 1 | -1;
  /** The next integer to consider. */
  value: number;
  /** The most digits that a child can have and still be kept. */
  digits: number;
  /** A lower bound on δ′ for all remaining children. */
  bound: number;
  /** The penalty per unit of distance from the relaxed value. */
  slope: number;
  /** A child's least-squares penalty is its parent's plus curvature · (value − center)². */
  center: number;
  curvature: number;
  /** The number of children that were not kept. The rank is convex, so after a few the rest are dropped. */
  rejected: number;
}

export interface BeamOptions {
  /** True searches for the filter with the smallest δ even if that exceeds maxDelta. */
  ignoreMaxDelta: boolean;
  /**
   * If given, the beam decides only which taps are 0. This then quantizes the others, and returns a lower
   * bound on their δ if it has one.
   */
  solveSupport?(zeros: number[]): number | undefined;
}

/** The fraction of the remaining time that the remaining depths may take (empirical). */
const TIME_FRACTION = 0.9;
/**
 * Enumeration starts at the relaxed value unless the least-squares value is farther away than this, and ends
 * after more than this many rejected children (empirical).
 */
const MAX_SCAN_STEPS = 3;
/** The fraction of the remaining time for bounding the counts at the root (empirical). */
const COST_BOUND_TIME = 0.25;
/** The relaxed value may be wrong by this much in preconditioned coordinates (empirical). */
const POSITION_TOLERANCE = 1e-7;
/**
 * A leaf adds rows for the peaks within this fraction of its own δ, as well as the violated ones (empirical).
 */
const NEAR_PEAK = 1e-3;
const NODES_PER_PROGRESS_REPORT = 256;

/** One pass of the search. */
export class BeamSearch {
  /** The largest number of nodes at any depth. */
  peakNodes = 0;
  /** Whether any node was dropped, so that a wider beam could do better. */
  truncated = false;
  private readonly tree: SearchTree;
  private readonly incumbent: Incumbent;
  private readonly clock: Clock;
  private readonly rankingCount?: Count;
  private readonly options: BeamOptions;
  /** A lower bound on the counts of the variables that are not fixed yet. */
  private remainingCost = ZERO_COUNTS;
  /** The smallest objective bound of any dropped node. */
  private droppedBound = Infinity;
  private readonly penaltyWeight: number;

  constructor(tree: SearchTree, incumbent: Incumbent, clock: Clock, options: BeamOptions) {
    this.tree = tree;
    this.incumbent = incumbent;
    this.clock = clock;
    this.options = options;
    this.rankingCount = rankingCountOf(tree.problem);
    this.penaltyWeight = PENALTY_WEIGHT / Math.min(1, this.cutoff);
  }

  /** Keeps `width` nodes of each cost at each depth, or fewer if the pass would not end in time. */
  run(width: number): void {
    const { tree, incumbent } = this;
    const status = tree.root.solve(this.cutoff, this.clock);
    const open = status === 'optimal' || status === 'stalled';
    if (status === 'stalled') this.drop(tree.root.delta, tree.fixedCounts);
    let nodes: Node[] = open
      ? [
          {
            simplex: tree.root,
            delta: tree.root.delta,
            counts: tree.fixedCounts,
            values: tree.variables.map(() => 0),
            penalty: 0,
          },
        ]
      : [];
    const remainingCosts = open
      ? remainingCostBounds(tree, this.cutoff, this.clock.part(COST_BOUND_TIME))
      : [];
    let kept = width;
    for (let depth = tree.variables.length - 1; depth >= 0 && nodes.length > 0; depth--) {
      this.remainingCost = remainingCosts[depth];
      const started = performance.now();
      const frontier = new Frontier<Node>(kept, ({ delta, counts }) => this.drop(delta, counts));
      this.expand(nodes, depth, frontier);
      if (this.clock.expired) return;
      nodes = frontier.close();
      const timeRatio =
        (TIME_FRACTION * 1000 * this.clock.remaining) / (depth + 1) / (performance.now() - started);
      // The square root damps the response to the timing of a single depth.
      kept = Math.min(width, Math.ceil(kept * Math.sqrt(timeRatio)) || 1);
      this.peakNodes = Math.max(this.peakNodes, nodes.length);
      incumbent.raiseBound(
        Math.min(
          this.provenBound(),
          nodes.reduce((min, node) => Math.min(min, this.objectiveBound(node.delta, node.counts)), Infinity),
        ),
      );
    }
    if (!tree.problem.minimizedCount) nodes.sort((a, b) => a.delta - b.delta);
    for (const node of nodes) {
      if (this.clock.expired) return;
      this.evaluateLeaf(node);
    }
    incumbent.raiseBound(this.provenBound());
  }

  /** Only a node whose δ′ is at most this can hold a better filter. */
  private get cutoff(): number {
    const { best, feasible, problem } = this.incumbent;
    const feasibleDelta = problem.maxDelta * (1 + RELATIVE_TOLERANCE);
    const maxDelta = this.options.ignoreMaxDelta ? Infinity : feasibleDelta;
    const improvement =
      problem.minimizedCount || best.hardViolation > 0 ? Infinity : best.delta * (1 - OPTIMALITY_GAP / 2);
    // A barely infeasible incumbent must not prune the feasible filters within its optimality gap.
    const cutoff = feasible ? improvement : Math.max(improvement, feasibleDelta);
    return Math.min(maxDelta, cutoff) / this.tree.preconditioner.delta;
  }

  /** The lower bound over all nodes that are no longer open. */
  private provenBound(): number {
    const { best, feasible, problem } = this.incumbent;
    const improvement = problem.minimizedCount ? best.value : best.value * (1 - OPTIMALITY_GAP / 2);
    return Math.min(this.droppedBound, feasible ? improvement : Infinity);
  }

  private objectiveBound(delta: number, counts: Counts): number {
    const { minimizedCount } = this.tree.problem;
    return minimizedCount
      ? counts[minimizedCount] + this.remainingCost[minimizedCount]
      : boundFromDelta(delta, this.tree.preconditioner);
  }

  /** Records a node that leaves the search. Above the cutoff it is pruned, and does not limit the bound. */
  private drop(delta: number, counts: Counts): void {
    if (delta > this.cutoff) return;
    this.droppedBound = Math.min(this.droppedBound, this.objectiveBound(delta, counts));
    this.truncated = true;
  }

  private withinCountLimits(counts: Counts): boolean {
    if (!this.rankingCount) return true;
    const { maxCounts, minimizedCount } = this.tree.problem;
    const { best, feasible } = this.incumbent;
    const fits = (name: Count): boolean =>
      counts[name] + this.remainingCost[name] <=
      Math.min(maxCounts[name] ?? Infinity, name === minimizedCount && feasible ? best.value - 1 : Infinity);
    return fits('nonzeroTaps') && fits('sptTerms');
  }

  private expand(nodes: Node[], depth: number, frontier: Frontier): void {
    const variable = this.tree.variables[depth];
    const rounded = this.tree.problem.layout.step > 0 && !this.options.solveSupport;
    let iterators: ChildIterator[] = [];
    for (const parent of nodes) {
      if (this.clock.expired) return;
      const free = addDigits(parent.counts, variable, 1);
      // An unquantized tap is either 0 or free. The free child has its parent's linear program.
      if (!rounded && this.withinCountLimits(free))
        frontier.add({ ...parent, counts: free, values: parent.values.with(depth, NaN) }, free.nonzeroTaps);
      const [near, far] = this.iteratorsOf(parent, depth, rounded ? maxDigits(this.rankingCount) : 0);
      if (this.advance(near, depth, frontier)) iterators.push(near);
      iterators.push(far);
    }
    // Round robin: the nearest children of all nodes tighten the cutoff before distant ones are solved.
    iterators.sort((a, b) => a.bound - b.bound);
    while (iterators.length > 0)
      iterators = iterators.filter(
        (iterator) => !this.clock.expired && this.advance(iterator, depth, frontier),
      );
  }

  private iteratorsOf(parent: Node, depth: number, digits: number): ChildIterator[] {
    const variable = this.tree.variables[depth];
    const { center, curvature } = this.tree.leastSquares(depth, parent.values);
    const relaxed = this.tree.relaxedValue(variable, parent.simplex);
    const { down, up } = parent.simplex.penalties(variable.direction);
    const shared = {
      parent,
      relaxed,
      digits,
      bound: parent.delta,
      rejected: 0,
      center,
      curvature: curvature * this.penaltyWeight,
    };
    const start =
      Math.abs(center - relaxed) > MAX_SCAN_STEPS && curvature > 0
        ? this.bestRanked(variable, shared)
        : relaxed;
    const below = Math.floor(start);
    const iterators: ChildIterator[] = [
      { ...shared, direction: -1, value: below, slope: down / variable.length },
      { ...shared, direction: 1, value: below + 1, slope: up / variable.length },
    ];
    return start - below < 0.5 ? iterators : iterators.reverse();
  }

  /** Bisects for the child of lowest rank, which can be far from the relaxed value where φ is nearly flat. */
  private bestRanked(
    variable: BranchVariable,
    iterator: Pick<ChildIterator, 'parent' | 'relaxed' | 'center' | 'curvature'>,
  ): number {
    const { parent, relaxed, center, curvature } = iterator;
    const rankAt = (value: number): number => {
      const { delta, child } = this.tree.branch(parent.simplex, variable, value, this.cutoff);
      return child ? delta + curvature * (value - center) ** 2 : Infinity;
    };
    const step = Math.sign(center - relaxed);
    let near = Math.round(relaxed);
    for (let far = Math.round(center); Math.abs(far - near) > MAX_SCAN_STEPS;) {
      const middle = Math.round((near + far) / 2);
      if (rankAt(middle + step) < rankAt(middle)) near = middle;
      else far = middle;
    }
    return near;
  }

  /** Solves the iterator's next child. Returns false if no further child can be kept. */
  private advance(iterator: ChildIterator, depth: number, frontier: Frontier): boolean {
    const variable = this.tree.variables[depth];
    const { parent, direction } = iterator;
    const costOf = (counts: Counts): number => (this.rankingCount ? counts[this.rankingCount] : 0);
    for (; iterator.digits >= 0; iterator.digits--) {
      const maxChildCounts = addDigits(parent.counts, variable, iterator.digits);
      if (!this.withinCountLimits(maxChildCounts)) continue;
      const value = nextValue(this.rankingCount, iterator.value, direction, iterator.digits);
      const beyond = direction * (value - iterator.relaxed);
      const distance = beyond - POSITION_TOLERANCE * variable.length;
      if (distance === Infinity) return false;
      if (distance > 0) iterator.bound = Math.max(iterator.bound, parent.delta + iterator.slope * distance);
      if (iterator.bound > this.cutoff || iterator.bound === Infinity) return false;
      const penalty = parent.penalty + iterator.curvature * (value - iterator.center) ** 2;
      const minPenalty = direction * (value - iterator.center) > 0 ? penalty : parent.penalty;
      if (
        iterator.bound + minPenalty >= frontier.cutoff(costOf(maxChildCounts)) ||
        iterator.rejected > MAX_SCAN_STEPS
      ) {
        // This drops all remaining children with this many digits. Those with fewer are tried next.
        this.drop(iterator.bound, maxChildCounts);
        continue;
      }
      const counts = addDigits(parent.counts, variable, digitsOf(this.rankingCount, value));
      const { delta, child, stalled } = this.tree.branch(
        parent.simplex,
        variable,
        value,
        Math.min(this.cutoff, frontier.cutoff(costOf(counts)) - penalty),
      );
      if (child)
        frontier.add(
          { simplex: child, delta, counts, penalty, values: parent.values.with(depth, value) },
          costOf(counts),
        );
      if (stalled || (!child && delta < Infinity)) this.drop(delta, counts);
      if (!child && !this.rankingCount) iterator.rejected++;
      if (++this.incumbent.iterations % NODES_PER_PROGRESS_REPORT === 0) this.incumbent.reportProgress();
      if (beyond >= 0) iterator.bound = Math.max(iterator.bound, delta);
      iterator.value = value + direction;
      return true;
    }
    return false;
  }

  /** Evaluates a leaf on the continuous bands, and adds the rows that it violates for later nodes. */
  private evaluateLeaf({ simplex, counts, values }: Node): void {
    const { preconditioner, problem, basis } = this.tree;
    if (!this.withinCountLimits(counts)) return;
    if (problem.layout.step === 0) {
      const status = solveWithCuts(simplex, preconditioner, this.incumbent, this.clock, this.cutoff);
      if (status === 'optimal' || status === 'stalled') this.drop(simplex.delta, counts);
      return;
    }
    const status = simplex.solve(this.cutoff);
    if (status === 'cutoff' || status === 'infeasible') return;
    if (this.options.solveSupport) {
      const zeros = basis.duals.flatMap((dual, variable) =>
        values[variable] === 0 ? problem.layout.free[dual.indexOf(1)] : [],
      );
      const bound = (this.options.solveSupport(zeros) ?? 0) / preconditioner.delta;
      // A completed subsearch returns the cutoff itself, up to round-off.
      if (bound < this.cutoff * (1 - 1e-12) && this.withinCountLimits(counts))
        this.drop(Math.max(simplex.delta, bound), counts);
      return;
    }
    const point = preconditioner.pointAt(simplex.coordinates).map((value) => problem.layout.rounded(value));
    const evaluation = this.incumbent.submit(problem.layout.tapsOf(point));
    const delta = Math.min(evaluation.delta * (1 - NEAR_PEAK), this.cutoff * preconditioner.delta);
    simplex.rows.push(...preconditioner.scaleRows(evaluation.violatedRows(delta, preconditioner.resolution)));
  }
}
