import { Assessment, RELATIVE_ALLOWANCE } from './assess.ts';
import type { Problem } from './problem.ts';

/** A filter within this share of the bound is optimal. */
export const OPTIMALITY_GAP = 1e-5;

/** The share of the gain below which an error is round-off. */
export const ERROR_FLOOR = 1e-12;

function isBetter(candidate: Assessment, best: Assessment): boolean {
  if (candidate.violation !== best.violation) return candidate.violation < best.violation;
  return candidate.value === best.value ? candidate.level < best.level : candidate.value < best.value;
}

/** The best filter so far for one problem, and what is proven about it. Every solver reports here. */
export class Incumbent {
  readonly problem: Problem;
  best: Assessment;
  /** No filter has a smaller value. Infinite when none is feasible. */
  bound = 0;
  /** Rounds of added rows, and nodes of a search. */
  iterations = 0;
  /** The best unrounded filter, for a problem with rounded or counted taps. */
  relaxed?: Incumbent;
  /** That filter with each tap rounded. */
  rounded?: Assessment;
  /** True when any feasible filter will do. */
  readonly settlesForFeasible: boolean;
  private readonly watcher: (incumbent: Incumbent) => void;

  constructor(problem: Problem, watcher: Incumbent['watcher'] = () => undefined, settlesForFeasible = false) {
    this.problem = problem;
    this.watcher = watcher;
    this.settlesForFeasible = settlesForFeasible;
    this.best = new Assessment(problem, problem.layout.fixedTaps);
  }

  get feasible(): boolean {
    return this.best.violation === 0;
  }

  get infeasible(): boolean {
    const { counted, ceiling } = this.problem;
    const beyondCeiling = !counted && this.bound > ceiling * (1 + RELATIVE_ALLOWANCE / 2);
    return !this.feasible && (this.bound === Infinity || beyondCeiling);
  }

  get optimal(): boolean {
    const { counted, levelGain } = this.problem;
    const floor = counted ? 0 : ERROR_FLOOR * levelGain;
    return this.feasible && this.best.value * (1 - OPTIMALITY_GAP) - floor <= this.bound;
  }

  get finished(): boolean {
    return this.optimal || this.infeasible || (this.settlesForFeasible && this.feasible);
  }

  offer(taps: number[], point?: Float64Array): Assessment {
    const assessment = new Assessment(this.problem, taps, point);
    // A filter below the bound owes that to what the verdict forgives, and gives way to one that needs less.
    const tooGood = this.best.value < this.bound * (1 - OPTIMALITY_GAP) && assessment.violation === 0;
    if (tooGood || isBetter(assessment, this.best)) this.best = assessment;
    this.tick();
    return assessment;
  }

  raiseBound(bound: number): void {
    this.bound = Math.max(this.bound, bound);
    this.tick();
  }

  /** Lets the watcher see that work goes on. */
  tick(): void {
    this.watcher(this);
  }
}
