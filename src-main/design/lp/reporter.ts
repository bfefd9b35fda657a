import { formatNumber } from '../../../src-shared/format.ts';
import type { DesignContext } from '../designer.ts';
import type { Assessment } from './assess.ts';
import type { Clock } from './clock.ts';
import type { Incumbent } from './incumbent.ts';
import { boundOf, errorScale, goalText, outcomeOf } from './outcome.ts';

const QUIET_MILLISECONDS = 150;

/** Tells the user how the solver is doing, a few times a second. */
export class Reporter {
  /** What is being done besides solving the programme itself, such as a search. */
  activity?: string;
  private readonly context: DesignContext;
  private readonly clock: Clock;
  private last = performance.now();
  private shown?: Assessment;

  constructor(context: DesignContext, clock: Clock) {
    this.clock = clock;
    this.context = context;
  }

  watch(incumbent: Incumbent): void {
    if (performance.now() - this.last < QUIET_MILLISECONDS) return;
    const { layout } = incumbent.problem;
    const bits = layout.programme.bits === undefined ? '' : `, ${layout.programme.bits} bits`;
    if (this.activity) this.context.progress({ message: `${this.activity}: order ${layout.order}${bits}` });
    else if (incumbent.feasible) this.report(incumbent);
    else
      this.context.progress({
        message: 'Looking for a filter that meets the constraints',
        fraction: this.clock.used,
      });
    this.last = performance.now();
  }

  private report(incumbent: Incumbent): void {
    const { best, problem } = incumbent;
    const scale = errorScale(incumbent);
    const value = best.value * (scale ?? 1);
    const bound = boundOf(incumbent) * (scale ?? 1);
    const name = goalText(scale === undefined ? problem.goal : 'error');
    const message = `Best ${name} ${formatNumber(value, 5)}, bound ${formatNumber(bound, 5)}`;
    if (best !== this.shown && best.taps.some((tap) => tap !== 0)) {
      this.shown = best;
      this.context.showBest({ ...outcomeOf(problem.layout.programme, [incumbent]), optimal: false }, message);
    }
    this.context.progress({ message, error: value, lowerBound: bound, fraction: this.clock.used });
  }
}
