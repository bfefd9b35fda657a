import type { Highs } from 'highs';
import type { Rule } from '../../../src-shared/lp/programme.ts';
import { Beam } from './beam.ts';
import { branchAndCut } from './branch-and-cut.ts';
import type { Clock } from './clock.ts';
import { solveContinuous } from './continuous.ts';
import { allocateDigits, thin } from './counting.ts';
import { Descent } from './descent.ts';
import { ERROR_FLOOR, Incumbent } from './incumbent.ts';
import { LatticeRows } from './lattice-rows.ts';
import { buildProblem, type Problem } from './problem.ts';
import { rankedCount, Tree } from './tree.ts';

const MEMORY_BYTES = 150e6;
const STARTS_PER_WIDTH = 2;
const MOST_STARTS = 2000;
/** Past this width, the search ends when there is nothing to minimise or the gap is negligible. */
const THOROUGH_WIDTH = 256;
const NEGLIGIBLE_GAP = 1e-4;
const FIRST_STARTS = 16;
/** Thinning leaves this share of the allowed error unused where the taps are still to be rounded. */
const ROOM_FOR_ROUNDING = 0.1;
/** With more variables than this, branch and cut proves nothing in minutes and is slow to stop. */
const MOST_BRANCHED = 40;

/** Whether an objective competes with constraints that have room to give. */
function isMixed({ requirements, ceiling }: Problem): boolean {
  return (
    ceiling === Infinity &&
    requirements.some(({ banded, allowed, share }) => banded && allowed > 0 && share === 0)
  );
}

/** The search for the best rounded or counted taps of one problem. */
export class DiscreteSearch {
  private readonly incumbent: Incumbent;
  private readonly problem: Problem;
  private readonly highs: Highs;
  private readonly clock: Clock;
  /** The best taps without rounding or counting. */
  private readonly guide: number[];
  /** Fixed-point taps whose zeros are counted: the beam chooses the zeros, and each choice has its own search. */
  private readonly bySupport: boolean;
  private readonly balances: boolean;
  /** The level that is expected while no filter is feasible. */
  private aim: number;
  private trees: Tree[] = [];
  private descent?: Descent;

  constructor(incumbent: Incumbent, highs: Highs, clock: Clock) {
    const { problem } = incumbent;
    this.incumbent = incumbent;
    this.problem = problem;
    this.highs = highs;
    this.clock = clock;
    this.bySupport = problem.layout.step > 0 && rankedCount(problem) === 'nonzeroTaps';
    this.balances = problem.layout.step > 0 && !this.bySupport && isMixed(problem);

    const relaxed = new Incumbent({ ...problem, caps: {}, counted: undefined }, () => incumbent.tick());
    solveContinuous(relaxed, highs, clock);
    this.guide = relaxed.best.taps;
    incumbent.relaxed = relaxed;
    incumbent.rounded = incumbent.offer(this.guide.map((tap) => problem.layout.rounded(tap)));
    this.aim = Math.max(incumbent.rounded.level, relaxed.best.level);
    if (relaxed.infeasible) incumbent.raiseBound(Infinity);
    else if (!problem.counted) incumbent.raiseBound(relaxed.bound);
  }

  /** Runs ever wider beams while they fit the time and the memory. What time is left goes to HiGHS. */
  solve(): void {
    const { incumbent, problem, clock } = this;
    const mostNodes = MEMORY_BYTES / (8 * (problem.layout.size + 4) ** 2 + 500);
    if (!this.ended) this.begin();
    for (let width = 1; !this.ended;) {
      const started = performance.now();
      const { peak, cramped } = this.pass(width);
      const nearlyProven = incumbent.bound >= incumbent.best.value * (1 - NEGLIGIBLE_GAP);
      if (incumbent.feasible && width >= THOROUGH_WIDTH && (problem.goal === 'margin' || nearlyProven))
        return;
      // Two passes find less than one of their joint width, so the last takes all the time that is left.
      const fitting = (1000 * clock.remaining) / (performance.now() - started);
      const growth = Math.min(fitting < 12 && width > 4 ? fitting : 4, mostNodes / Math.max(1, peak));
      if (growth < 1.3 || !cramped) break;
      width = Math.ceil(width * growth);
    }
    if (this.ended || !this.descent) return;
    if (problem.layout.size <= MOST_BRANCHED) branchAndCut(this.descent.lattice, this.highs, clock);
    else this.descent.run(Infinity, clock);
  }

  private get ended(): boolean {
    return this.incumbent.finished || this.clock.expired;
  }

  /** The quick heuristics, so that a long filter has a good answer before its first beam ends. */
  private begin(): void {
    const { incumbent, problem, clock } = this;
    this.plant();
    this.descent?.run(FIRST_STARTS, clock);
    if (problem.caps.sptTerms !== undefined)
      incumbent.offer(allocateDigits(problem.layout, this.guide, problem.caps.sptTerms));
    if (rankedCount(problem) && problem.layout.step > 0 && !incumbent.feasible) this.tryUncounted();
    if (rankedCount(problem) !== 'nonzeroTaps' || this.ended) return;
    const ceiling = problem.counted ? 1 - (this.bySupport ? ROOM_FOR_ROUNDING : 0) : Infinity;
    const enough = problem.counted ? 0 : (problem.caps.nonzeroTaps ?? 0);
    const taps = thin(this.trees[0], ceiling, enough, clock.part(0.8), () => incumbent.tick());
    if (taps && this.bySupport) this.supportSearch(1)([...taps.keys()].filter((tap) => taps[tap] === 0));
    else if (taps) incumbent.offer(taps);
  }

  /** Whether any rounded taps meet the constraints is settled far sooner in the reduced basis than tap by tap. */
  private tryUncounted(): void {
    const { incumbent } = this;
    const uncounted = new Incumbent(
      { ...this.problem, caps: {}, counted: undefined },
      () => incumbent.tick(),
      true,
    );
    new DiscreteSearch(uncounted, this.highs, this.clock.part(0.5)).solve();
    incumbent.offer(uncounted.best.taps);
    if (uncounted.infeasible) incumbent.raiseBound(Infinity);
  }

  private pass(width: number): Pick<Beam, 'peak' | 'cramped'> {
    const { incumbent, problem, clock } = this;
    if (this.balances) this.balancedPass(width);
    // The metric of the lattice depends on the level, most of all against constraints, so it follows the best filter.
    const planted = this.trees[0]?.frame.level ?? Infinity;
    if (planted > (this.balances ? 1.1 : 3) * this.expectedLevel || planted < this.expectedLevel / 2)
      this.plant();
    const lenient = width <= 4 && !incumbent.settlesForFeasible && !problem.counted;
    const beams = this.trees.map((tree, index) => {
      const refine = this.bySupport ? this.supportSearch(width) : undefined;
      const beam = new Beam(tree, incumbent, clock.part(1 / (this.trees.length - index)), {
        lenient,
        refine,
      });
      if (!this.ended) beam.run(width);
      return beam;
    });
    this.descent?.run(Math.min(MOST_STARTS, STARTS_PER_WIDTH * width), clock);
    return {
      peak: Math.max(...beams.map(({ peak }) => peak)),
      cramped: beams.some(({ cramped }) => cramped),
    };
  }

  private get expectedLevel(): number {
    const { feasible, best } = this.incumbent;
    if (this.problem.ceiling < Infinity) return this.problem.ceiling;
    return Math.max(feasible ? best.level : this.aim, ERROR_FLOOR * this.problem.levelGain);
  }

  private plant(): void {
    const { problem } = this;
    const level = this.expectedLevel;
    const ranked = rankedCount(problem);
    this.trees = (ranked ? [true, false] : [false]).map(
      (smallestFirst) => new Tree(problem, level, this.guide, this.clock, smallestFirst),
    );
    const { free, size } = problem.layout;
    if (!ranked && size > 0 && size === free.length)
      this.descent = new Descent(new LatticeRows(this.trees[0], this.incumbent));
  }

  /**
   * Ranking by the objective alone favours nodes that have spent all the room of the constraints, and have none
   * left for the last roundings. This pass spreads the error over the objective and the constraints.
   */
  private balancedPass(width: number): void {
    const { incumbent, clock } = this;
    const aim = this.expectedLevel;
    const requirements = this.problem.requirements.map((requirement) => {
      const { allowed, share, banded } = requirement;
      if (share > 0) return { ...requirement, share: share * aim };
      return banded ? { ...requirement, allowed: 0, share: allowed } : requirement;
    });
    const problem = { ...this.problem, requirements, ceiling: 1, levelGain: 1 };
    const balanced = new Incumbent(problem, () => incumbent.tick());
    new Beam(new Tree(problem, 1, this.guide, clock, true), balanced, clock.part(0.5), {
      lenient: width <= 4,
    }).run(width);
    incumbent.offer(balanced.best.taps);
    if (!incumbent.feasible) this.aim *= 2;
  }

  /** Gives the search for one choice of zeros. It returns a bound on the level, or nothing once it has had its share. */
  private supportSearch(width: number): (zeros: number[]) => number | undefined {
    const { incumbent, problem } = this;
    const { programme, order } = problem.layout;
    const effort = Math.ceil(2 * Math.sqrt(width));
    let searches = 0;
    return (zeros) => {
      if (++searches > effort) return undefined;
      const intervals = Array.from({ length: order + 1 }, (_, tap) =>
        zeros.includes(tap) ? { lower: 0, upper: 0 } : { lower: -Infinity, upper: Infinity },
      );
      const held: Rule = {
        list: 'constraints',
        index: 0,
        type: 'coefficientBounds',
        kind: 'taps',
        intervals,
      };
      const constraints = [held, ...programme.constraints.filter(({ type }) => type !== 'nonzeroTaps')];
      const narrowed = buildProblem(
        { ...programme, constraints },
        order,
        problem.counted ? 'margin' : problem.goal,
      );
      const part = new Incumbent(
        narrowed,
        () => incumbent.tick(),
        problem.counted !== undefined || incumbent.settlesForFeasible,
      );
      if (!problem.counted && incumbent.feasible) part.best = incumbent.best;
      const search = new DiscreteSearch(part, this.highs, this.clock);
      for (let narrow = 1; narrow <= 4 * effort && !search.ended; narrow *= 4) search.pass(narrow);
      incumbent.offer(part.best.taps);
      return part.bound;
    };
  }
}
