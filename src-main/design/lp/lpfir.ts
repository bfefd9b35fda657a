import { cancelledError, inputError, type Warning } from '../../../src-shared/errors.ts';
import { isDiscrete, LIMITS, type Programme } from '../../../src-shared/lp/programme.ts';
import { readProgramme } from '../../../src-shared/lp/read.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import type { DesignContext, Designer, Outcome } from '../designer.ts';
import { Clock } from './clock.ts';
import { Explanation } from './explain.ts';
import { loadHighs } from './highs.ts';
import type { Passing } from './ladder.ts';
import { optimise, relaxed, solveGoal, type Solver } from './optimise.ts';
import { comparisonOf, outcomeOf } from './outcome.ts';
import { noFilterError, refuseHopeless } from './refusals.ts';
import { Reporter } from './reporter.ts';
import { fewestBits, lowestOrder, type Found } from './searches.ts';
import { warningsOf } from './warnings.ts';

/** Seconds, for a search and for fixed-point or counted taps. Other programmes run to their end. */
const DEFAULT_TIME_LIMIT = 30;
const EXPLAINING_SECONDS = 6;
/** The order at which constraints that no order meets are examined. */
const EXAMINED_ORDER = 128;

/** One design: the searches for what was left open, then the optimisation. */
class Run {
  private readonly spec: ResolvedSpec;
  private readonly solver: Solver;
  private readonly reporter: Reporter;
  private readonly clock: Clock;
  private readonly warnings: Warning[] = [];
  private programme: Programme;
  /** A feasible filter from a search. */
  private start?: number[];

  constructor(spec: ResolvedSpec, programme: Programme, highs: Solver['highs'], context: DesignContext) {
    this.spec = spec;
    this.programme = programme;
    this.solver = { highs, watch: (incumbent) => this.reporter.watch(incumbent) };
    const limited = isDiscrete(programme) || programme.order === undefined;
    this.clock = new Clock(context.timeLimit ?? (limited ? DEFAULT_TIME_LIMIT : Infinity), () =>
      context.stopRequested(),
    );
    this.reporter = new Reporter(context, this.clock);
  }

  design(): Outcome {
    const order = this.programme.order ?? this.searchOrder();
    if (this.programme.fewestBits) this.searchBits(order);
    this.reporter.activity = undefined;
    const { programme, clock } = this;
    const stages = optimise({ ...programme, order }, order, this.solver, clock, this.start);
    const [first] = stages;
    if (first.infeasible) this.refuse(programme, order);
    if (clock.expired && !first.optimal && first.best.taps.every((tap) => tap === 0)) {
      const message =
        'The time limit passed before any filter was found. Allow more time, or lower FilterOrder.';
      throw clock.stopped() ? cancelledError() : inputError('out-of-time', message, { field: 'timeLimit' });
    }

    const ending = clock.stopped()
      ? 'Stopped'
      : clock.remaining < 0.05
        ? 'The time limit was reached'
        : 'The search ended';
    const outcome = outcomeOf(programme, stages);
    const details = { ...outcome.details, ...comparisonOf(this.spec, stages) };
    // With nothing to minimise, the search's claim is the only one, and a bound on the error is beside the point.
    const onlySearched = !outcome.optimal && this.start !== undefined && programme.objectives.length === 0;
    if (onlySearched) {
      delete outcome.lowerBound;
      delete details.gap;
    }
    const optimal = (outcome.optimal || onlySearched) && this.warnings.length === 0;
    return {
      ...outcome,
      optimal,
      details,
      warnings: [...this.warnings, ...warningsOf({ ...programme, order }, stages, ending)],
    };
  }

  private searchOrder(): number {
    this.reporter.activity = 'Seeking the lowest order';
    // Where the word length is open too, the order comes first.
    const constraints = this.programme.constraints.filter(({ type }) => type !== 'sptTerms');
    const programme = this.programme.fewestBits
      ? { ...this.programme, fewestBits: false, constraints }
      : this.programme;
    const found = lowestOrder({ ...programme, objectives: [] }, this.solver, this.searchClock());
    if (found.least) return this.accept(found, found.least, 'order');
    const refuted = Math.min(found.refutedBelow - 1, LIMITS.order);
    const even = 2 * Math.floor(Math.min(Math.max(refuted, 2), EXAMINED_ORDER) / 2);
    const examined = even - (programme.symmetry === 'odd' ? 1 : 0);
    const opening = `No order was found for the constraints${refuted >= 0 ? `, and none up to ${refuted} can meet them` : ''}.`;
    if (refuted < examined) return this.giveUp(opening);
    return this.refuse(
      programme,
      examined,
      (conflict) => `${opening} At order ${examined} the conflict is in ${conflict}.`,
    );
  }

  private searchBits(order: number): void {
    this.reporter.activity = 'Seeking the fewest bits';
    const { programme, solver } = this;
    const unrounded = relaxed(programme);
    if (solveGoal(unrounded, order, 'margin', solver, this.clock, { anyFeasible: true }).infeasible)
      this.refuse(unrounded, order);
    const found = fewestBits(programme, order, solver, this.searchClock());
    if (found.refutedBelow > LIMITS.bits) this.refuse({ ...programme, bits: LIMITS.bits }, order);
    if (!found.least)
      this.giveUp(
        `No word length was found for the constraints in the time allowed; it is ${found.refutedBelow} bits at least.`,
      );
    this.programme = { ...programme, bits: this.accept(found, found.least, 'number of fractional bits') };
  }

  private searchClock(): Clock {
    return this.clock.part(this.programme.objectives.length > 0 ? 0.7 : 0.95);
  }

  private accept({ refutedBelow }: Found, { value, taps }: Passing, what: string): number {
    this.start = taps;
    if (refutedBelow < value) {
      const message = `${value} is the lowest ${what} found in the time allowed. Below ${refutedBelow} the constraints cannot be met; between the two it is open.`;
      this.warnings.push({ code: 'search-not-proven', message });
    }
    return value;
  }

  private giveUp(finding: string): never {
    if (this.clock.stopped()) throw cancelledError();
    throw noFilterError(this.spec.given, 'not-found', {
      message: `${finding} Loosen the constraints, or allow more time.`,
      fixes: [],
    });
  }

  private refuse(programme: Programme, order: number, opening?: (conflict: string) => string): never {
    this.reporter.activity = 'No filter meets the constraints; finding out why';
    const bits = programme.bits === undefined ? '' : ` with ${programme.bits} fractional bits`;
    const explanation = new Explanation(
      this.spec.given,
      programme,
      order,
      this.solver,
      new Clock(Math.min(EXPLAINING_SECONDS, this.clock.seconds), this.clock.stopped),
    );
    const advice = explanation.explain(
      opening ?? ((conflict) => `No filter of order ${order}${bits} meets ${conflict}.`),
    );
    throw this.clock.stopped() ? cancelledError() : noFilterError(this.spec.given, 'infeasible', advice);
  }
}

export const designLpfir: Designer = async (spec, _bands, context) => {
  const programme = readProgramme(spec);
  refuseHopeless(spec.given, programme);
  return new Run(spec, programme, await loadHighs(), context).design();
};
