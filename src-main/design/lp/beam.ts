import { RELATIVE_ALLOWANCE } from './assess.ts';
import type { Clock } from './clock.ts';
import { provenLevel, tighten } from './continuous.ts';
import { digitsOf, leastCosts, mostDigits, nextValue, NOTHING, plus } from './counting.ts';
import { Front, type Node } from './front.ts';
import { OPTIMALITY_GAP, type Incumbent } from './incumbent.ts';
import type { Count } from './problem.ts';
import { rankedCount, type Axis, type Tally, type Tree } from './tree.ts';

/** The children of one node in one direction. Beyond the relaxed value, their level rises with the distance. */
interface Sweep {
  parent: Node;
  relaxed: number;
  direction: 1 | -1;
  /** The next integer to consider. */
  value: number;
  /** The most digits with which a child could still be kept. */
  digits: number;
  /** Lower bounds on the level of the children to come: a constant, and a rise for each step. */
  floor: number;
  slope: number;
  /** A child's handicap grows by stiffness * (value - centre)^2. */
  centre: number;
  stiffness: number;
  /** Children that were not kept. The rank is convex, so after a few of them no later one is. */
  misses: number;
}

export interface BeamOptions {
  /** True looks for the closest filter even when that breaks the ceiling. */
  lenient: boolean;
  /** Makes the beam decide only which taps are 0. It rounds the rest, and gives a bound on their level. */
  refine?(zeros: number[]): number | undefined;
}

/** The share of the time that is left which the remaining depths may take. */
const PACE = 0.9;
/**
 * Nodes rank by their level plus this much of their mean square error over the level to beat. Where one
 * frequency holds the level up, the level alone cannot tell which nodes have room left elsewhere.
 */
const CAUTION = 0.7;
/** A sweep starts at the relaxed value unless the least-squares value lies further off than this. */
const SHORT_WALK = 3;

/**
 * One pass of branch and bound, breadth first, that keeps only the most promising nodes at each depth. A narrow
 * beam is a rounding heuristic that solves a linear programme at each step. What the beam drops gives the lower
 * bound, and a beam that drops nothing is a proof.
 */
export class Beam {
  /** The most nodes at any depth, and whether a wider beam would have kept more. */
  peak = 0;
  cramped = false;
  private readonly tree: Tree;
  private readonly incumbent: Incumbent;
  private readonly clock: Clock;
  private readonly ranked?: Count;
  private readonly options: BeamOptions;
  /** The least cost of the axes still to be decided. */
  private rest = NOTHING;
  /** The least value that anything dropped could reach. */
  private dropped = Infinity;
  private readonly caution: number;

  constructor(tree: Tree, incumbent: Incumbent, clock: Clock, options: BeamOptions) {
    this.tree = tree;
    this.incumbent = incumbent;
    this.clock = clock;
    this.options = options;
    this.ranked = rankedCount(tree.problem);
    this.caution = CAUTION / Math.min(1, this.cutoff);
  }

  /** `width` nodes of each cost are kept at each depth, or fewer where the pass would not end in time. */
  run(width: number): void {
    const { tree, incumbent } = this;
    const status = tree.root.solve(this.cutoff, this.clock);
    const open = status === 'optimal' || status === 'stalled';
    let nodes: Node[] = open
      ? [
          {
            exchange: tree.root,
            level: tree.root.level,
            tally: tree.fixedTally,
            values: tree.axes.map(() => 0),
            handicap: 0,
          },
        ]
      : [];
    const rests = open ? leastCosts(tree, this.cutoff, this.clock.part(0.25)) : [];
    let kept = width;
    for (let depth = tree.axes.length - 1; depth >= 0 && nodes.length > 0; depth--) {
      this.rest = rests[depth];
      const started = performance.now();
      const front = new Front(kept, (level, tally) => this.drop(level, tally));
      this.expand(nodes, depth, front);
      if (this.clock.expired) return;
      nodes = front.close();
      const fitting = (PACE * 1000 * this.clock.remaining) / (depth + 1) / (performance.now() - started);
      kept = Math.min(width, Math.ceil(kept * Math.sqrt(fitting)) || 1);
      this.peak = Math.max(this.peak, nodes.length);
      incumbent.raiseBound(
        Math.min(
          this.provenBound(),
          nodes.reduce((least, node) => Math.min(least, this.valueOf(node.level, node.tally)), Infinity),
        ),
      );
    }
    if (!tree.problem.counted) nodes.sort((a, b) => a.level - b.level);
    for (const node of nodes) {
      if (this.clock.expired) return;
      this.settle(node);
    }
    incumbent.raiseBound(this.provenBound());
  }

  /** Only a node below this level, in the frame's unit, can hold a better filter. */
  private get cutoff(): number {
    const { best, problem } = this.incumbent;
    const ceiling = this.options.lenient ? Infinity : problem.ceiling * (1 + RELATIVE_ALLOWANCE);
    const toBeat = problem.counted || best.breach > 0 ? Infinity : best.level * (1 - OPTIMALITY_GAP / 2);
    return Math.min(ceiling, toBeat) / this.tree.frame.level;
  }

  private provenBound(): number {
    const { best, feasible, problem } = this.incumbent;
    const toBeat = problem.counted ? best.value : best.value * (1 - OPTIMALITY_GAP / 2);
    return Math.min(this.dropped, feasible ? toBeat : Infinity);
  }

  private valueOf(level: number, tally: Tally): number {
    const { counted } = this.tree.problem;
    return counted ? tally[counted] + this.rest[counted] : provenLevel(level, this.tree.frame);
  }

  private drop(level: number, tally: Tally): void {
    if (level > this.cutoff) return;
    this.dropped = Math.min(this.dropped, this.valueOf(level, tally));
    this.cramped = true;
  }

  private affordable(tally: Tally): boolean {
    if (!this.ranked) return true;
    const { caps, counted } = this.tree.problem;
    const { best, feasible } = this.incumbent;
    const fits = (name: Count): boolean =>
      tally[name] + this.rest[name] <=
      Math.min(caps[name] ?? Infinity, name === counted && feasible ? best.value - 1 : Infinity);
    return fits('nonzeroTaps') && fits('sptTerms');
  }

  private expand(nodes: Node[], depth: number, front: Front): void {
    const axis = this.tree.axes[depth];
    const rounded = this.tree.problem.layout.step > 0 && !this.options.refine;
    let sweeps: Sweep[] = [];
    for (const parent of nodes) {
      if (this.clock.expired) return;
      const free = plus(parent.tally, axis, 1);
      // A tap that is not rounded is either 0 or left free, at no change in the level.
      if (!rounded && this.affordable(free))
        front.add({ ...parent, tally: free, values: parent.values.with(depth, NaN) }, free.nonzeroTaps);
      const [near, far] = this.sweepsOf(parent, depth, rounded ? mostDigits(this.ranked) : 0);
      if (this.advance(near, depth, front)) sweeps.push(near);
      sweeps.push(far);
    }
    // In turns, so that the nearest children of every node tighten the cutoff before far ones are tried.
    sweeps.sort((a, b) => a.floor - b.floor);
    while (sweeps.length > 0)
      sweeps = sweeps.filter((sweep) => !this.clock.expired && this.advance(sweep, depth, front));
  }

  private sweepsOf(parent: Node, depth: number, digits: number): Sweep[] {
    const axis = this.tree.axes[depth];
    const { centre, stiffness } = this.tree.leastSquares(depth, parent.values);
    const relaxed = this.tree.valueOn(axis, parent.exchange);
    const { down, up } = parent.exchange.penalties(axis.direction);
    const shared = {
      parent,
      relaxed,
      digits,
      floor: parent.level,
      misses: 0,
      centre,
      stiffness: stiffness * this.caution,
    };
    const start =
      Math.abs(centre - relaxed) > SHORT_WALK && stiffness > 0 ? this.bestRanked(axis, shared) : relaxed;
    const below = Math.floor(start);
    const sweeps: Sweep[] = [
      { ...shared, direction: -1, value: below, slope: down / axis.length },
      { ...shared, direction: 1, value: below + 1, slope: up / axis.length },
    ];
    return start - below < 0.5 ? sweeps : sweeps.reverse();
  }

  /** Where the level hardly changes along an axis, the best child can lie far from the relaxed value. */
  private bestRanked(axis: Axis, sweep: Pick<Sweep, 'parent' | 'relaxed' | 'centre' | 'stiffness'>): number {
    const { parent, relaxed, centre, stiffness } = sweep;
    const rankAt = (value: number): number => {
      const { level, child } = this.tree.branch(parent.exchange, axis, value, this.cutoff);
      return child ? level + stiffness * (value - centre) ** 2 : Infinity;
    };
    const step = Math.sign(centre - relaxed);
    let near = Math.round(relaxed);
    for (let far = Math.round(centre); Math.abs(far - near) > SHORT_WALK;) {
      const middle = Math.round((near + far) / 2);
      if (rankAt(middle + step) < rankAt(middle)) near = middle;
      else far = middle;
    }
    return near;
  }

  /** Tries the sweep's next child. False when no more can be kept. */
  private advance(sweep: Sweep, depth: number, front: Front): boolean {
    const axis = this.tree.axes[depth];
    const { parent, direction } = sweep;
    const costOf = (tally: Tally): number => (this.ranked ? tally[this.ranked] : 0);
    for (; sweep.digits >= 0; sweep.digits--) {
      const dearest = plus(parent.tally, axis, sweep.digits);
      if (!this.affordable(dearest)) continue;
      const value = nextValue(this.ranked, sweep.value, direction, sweep.digits);
      const beyond = direction * (value - sweep.relaxed);
      const distance = beyond - 1e-7 * axis.length;
      if (distance === Infinity) return false;
      if (distance > 0) sweep.floor = Math.max(sweep.floor, parent.level + sweep.slope * distance);
      if (sweep.floor > this.cutoff || sweep.floor === Infinity) return false;
      const handicap = parent.handicap + sweep.stiffness * (value - sweep.centre) ** 2;
      const leastHandicap = direction * (value - sweep.centre) > 0 ? handicap : parent.handicap;
      if (sweep.floor + leastHandicap >= front.cutoff(costOf(dearest)) || sweep.misses > SHORT_WALK) {
        this.drop(sweep.floor, dearest);
        continue;
      }
      const tally = plus(parent.tally, axis, digitsOf(this.ranked, value));
      const { level, child } = this.tree.branch(
        parent.exchange,
        axis,
        value,
        Math.min(this.cutoff, front.cutoff(costOf(tally)) - handicap),
      );
      if (child)
        front.add(
          { exchange: child, level, tally, handicap, values: parent.values.with(depth, value) },
          costOf(tally),
        );
      else if (level < Infinity) this.drop(level, tally);
      if (!child && !this.ranked) sweep.misses++;
      if (++this.incumbent.iterations % 256 === 0) this.incumbent.tick();
      if (beyond >= 0) sweep.floor = Math.max(sweep.floor, level);
      sweep.value = value + direction;
      return true;
    }
    return false;
  }

  /** Measures a leaf on the continuum, and keeps the rows that it breaks for later nodes. */
  private settle({ exchange, tally, values }: Node): void {
    const { frame, problem, basis } = this.tree;
    if (!this.affordable(tally)) return;
    if (problem.layout.step === 0) {
      const status = tighten(exchange, frame, this.incumbent, this.clock, this.cutoff);
      if (status === 'optimal' || status === 'stalled') this.drop(exchange.level, tally);
      return;
    }
    const status = exchange.solve(this.cutoff);
    if (status === 'cutoff' || status === 'infeasible') return;
    if (this.options.refine) {
      const zeros = basis.duals.flatMap((dual, axis) =>
        values[axis] === 0 ? problem.layout.free[dual.indexOf(1)] : [],
      );
      const bound = (this.options.refine(zeros) ?? 0) / frame.level;
      // A search that ran to its end has a bound at the cutoff itself.
      if (bound < this.cutoff * (1 - 1e-12) && this.affordable(tally))
        this.drop(Math.max(exchange.level, bound), tally);
      return;
    }
    const point = frame.pointAt(exchange.coordinates).map((value) => problem.layout.rounded(value));
    const assessment = this.incumbent.offer(problem.layout.tapsOf(point));
    const level = Math.min(assessment.level * (1 - 1e-3), this.cutoff * frame.level);
    for (const row of assessment.brokenRows(level, frame.unit)) exchange.rows.push(frame.scaled(row));
  }
}
