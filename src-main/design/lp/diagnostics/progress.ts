import { formatNumber } from '../../../../src-shared/format.ts';
import type { DesignContext } from '../../common/designer.ts';
import type { Clock } from '../common/clock.ts';
import type { Evaluation } from '../model/evaluation.ts';
import type { Incumbent } from '../model/incumbent.ts';
import { boundOf, errorScale, goalText, outcomeOf } from './outcome.ts';

const MIN_INTERVAL_MS = 150;

/** Reports the solver's progress and its best filter, at most once in MIN_INTERVAL_MS. */
export class ProgressReporter {
  /** The task in progress if it is not the final optimization, such as the search for an order. */
  activity?: string;
  private readonly context: DesignContext;
  private readonly clock: Clock;
  private last = performance.now();
  private shown?: Evaluation;

  constructor(context: DesignContext, clock: Clock) {
    this.clock = clock;
    this.context = context;
  }

  onProgress(incumbent: Incumbent): void {
    if (performance.now() - this.last < MIN_INTERVAL_MS) return;
    const { layout } = incumbent.problem;
    const bits = layout.model.bits === undefined ? '' : `, ${layout.model.bits} bits`;
    if (this.activity) this.context.progress({ message: `${this.activity}: order ${layout.order}${bits}` });
    else if (incumbent.feasible) this.report(incumbent);
    else this.show('Looking for a filter that meets the constraints');
    this.last = performance.now();
  }

  show(message: string): void {
    this.context.progress({ message, fraction: this.clock.used });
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
      this.context.showBest({ ...outcomeOf(problem.layout.model, [incumbent]), optimal: false }, message);
    }
    this.context.progress({ message, error: value, lowerBound: bound, fraction: this.clock.used });
  }
}
