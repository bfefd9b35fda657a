/**
 * FIR design by linear and integer programming. Each folder imports only from those listed before it:
 *
 *   common/        time limits and vector operations
 *   model/         the variables, the constraints, and the evaluation of a filter; start at problem.ts
 *   simplex/       unquantized taps: preconditioning, the dual simplex method, cutting planes, HiGHS
 *   integer/       fixed-point and counted taps: lattice reduction, heuristics, branch and bound
 *   solve/         sequences of problems: several objectives, minimum order, minimum word length
 *   diagnostics/   checks, infeasibility analysis, warnings, progress and the outcome
 */

import { canceledError, inputError, type Warning } from '../../../src-shared/errors.ts';
import type { Details } from '../../../src-shared/filter/details.ts';
import { isDiscrete, LP_LIMITS, type LpModel } from '../../../src-shared/spec/lp/model.ts';
import { readLpModel } from '../../../src-shared/spec/lp/read.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import type { DesignContext, Designer, Outcome } from '../common/designer.ts';
import { Clock } from './common/clock.ts';
import { InfeasibilityAnalysis } from './diagnostics/infeasibility.ts';
import { noFilterError, checkModel } from './diagnostics/model-checks.ts';
import { comparisonOf, outcomeOf } from './diagnostics/outcome.ts';
import { ProgressReporter } from './diagnostics/progress.ts';
import { warningsOf } from './diagnostics/warnings.ts';
import { adderCount, FewestAdders } from './integer/fewest-adders.ts';
import { Evaluation } from './model/evaluation.ts';
import type { Incumbent } from './model/incumbent.ts';
import { buildProblem } from './model/problem.ts';
import { BackendPool, type Backend } from './simplex/backend.ts';
import type { FeasibleValue } from './solve/feasibility-search.ts';
import { optimize, relaxed, solveGoal, type Solver } from './solve/lexicographic.ts';
import { fewestBits, minimumOrder, type SearchResult } from './solve/minimum-order.ts';

/** In seconds, for a search and for fixed-point or counted taps. Other designs have no default limit. */
const DEFAULT_TIME_LIMIT = 30;
const DIAGNOSIS_SECONDS = 6;
/** Constraints that no order meets are diagnosed at this order or below, where solves are quick (empirical). */
const MAX_DIAGNOSIS_ORDER = 128;
/**
 * The fraction of the remaining time for a search, with and without objectives to minimize after it
 * (empirical).
 */
const SEARCH_TIME = { withObjectives: 0.7, alone: 0.95 };
/** The fraction of the remaining time for the filter that the search for the fewest adders starts from (empirical). */
const FIRST_FILTER_TIME = 0.4;
/** A solver that ends with fewer seconds left than this was ended by the time limit (empirical). */
const NEARLY_EXPIRED_SECONDS = 0.05;

/** One design: the searches for an unspecified order or word length, then the optimization. */
class DesignRun {
  private readonly spec: ResolvedSpec;
  private readonly solver: Solver;
  private readonly reporter: ProgressReporter;
  private readonly clock: Clock;
  private readonly warnings: Warning[] = [];
  private model: LpModel;
  /** A feasible filter from a search. */
  private start?: number[];

  constructor(spec: ResolvedSpec, model: LpModel, backend: Backend, context: DesignContext) {
    this.spec = spec;
    this.model = model;
    this.solver = { ...backend, onProgress: (incumbent) => this.reporter.onProgress(incumbent) };
    const limited = isDiscrete(model) || model.order === undefined;
    this.clock = new Clock(context.timeLimit ?? (limited ? DEFAULT_TIME_LIMIT : Infinity), () =>
      context.stopRequested(),
    );
    this.reporter = new ProgressReporter(context, this.clock);
  }

  design(): Outcome {
    const order = this.model.order ?? this.searchOrder();
    if (this.model.fewestBits) this.searchBits(order);
    this.reporter.activity = undefined;
    const { model, clock } = this;
    const firstClock = model.fewestAdders ? clock.part(FIRST_FILTER_TIME) : clock;
    const results = optimize({ ...model, order }, order, this.solver, firstClock, this.start);
    const [first] = results;
    if (first.infeasible) this.refuse(model, order);
    if (clock.expired && !first.optimal && first.best.taps.every((tap) => tap === 0)) {
      const message =
        'The time limit passed before any filter was found. Allow more time, or lower FilterOrder.';
      throw clock.stopped() ? canceledError() : inputError('out-of-time', message, { field: 'timeLimit' });
    }

    const adders = model.fewestAdders && first.feasible ? this.reduceAdders(first) : undefined;
    const stopReason = clock.stopped()
      ? 'Stopped'
      : clock.remaining < NEARLY_EXPIRED_SECONDS
        ? 'The time limit was reached'
        : 'The search ended';
    const outcome = outcomeOf(model, results);
    const details = { ...outcome.details, ...comparisonOf(this.spec, results), ...adders };
    // Without objectives, `optimal` refers only to the order or word length, so no bound on the error is
    // reported.
    const onlySearched = !outcome.optimal && this.start !== undefined && model.objectives.length === 0;
    if (onlySearched || adders) {
      delete outcome.lowerBound;
      delete details.gap;
    }
    const optimal = (outcome.optimal || onlySearched) && !adders && this.warnings.length === 0;
    return {
      ...outcome,
      optimal,
      details,
      warnings: [...this.warnings, ...warningsOf({ ...model, order }, results, stopReason)],
    };
  }

  /** Replaces the result's filter with one that needs fewer adders, if one is found. */
  private reduceAdders(result: Incumbent): Details {
    const { model, order, step } = result.problem.layout;
    const problem = buildProblem(model, order, 'sptTerms');
    const search = new FewestAdders(problem, result.best.taps, this.solver.workspace, this.clock);
    search.run((adders) => this.reporter.show(`Seeking the fewest adders: ${adders} so far`));
    const [initialAdders, adders] = [result.best.taps, search.taps].map((taps) => adderCount(taps, step));
    if (adders < initialAdders) result.best = new Evaluation(result.problem, search.taps);
    return { adders: Math.min(adders, initialAdders), initialAdders };
  }

  private searchOrder(): number {
    this.reporter.activity = 'Seeking the lowest order';
    // If the word length is unspecified too, the order is found first, with unquantized taps.
    const constraints = this.model.constraints.filter(({ type }) => type !== 'sptTerms');
    const model = this.model.fewestBits ? { ...this.model, fewestBits: false, constraints } : this.model;
    const found = minimumOrder({ ...model, objectives: [] }, this.solver, this.searchClock());
    if (found.minFeasible) return this.accept(found, found.minFeasible, 'order');
    const maxInfeasible = Math.min(found.infeasibleBelow - 1, LP_LIMITS.order);
    const even = 2 * Math.floor(Math.min(Math.max(maxInfeasible, 2), MAX_DIAGNOSIS_ORDER) / 2);
    const diagnosisOrder = even - (model.symmetry === 'odd' ? 1 : 0);
    const opening = `No order was found for the constraints${maxInfeasible >= 0 ? `, and none up to ${maxInfeasible} can meet them` : ''}.`;
    if (maxInfeasible < diagnosisOrder) return this.giveUp(opening);
    return this.refuse(
      model,
      diagnosisOrder,
      (conflict) => `${opening} At order ${diagnosisOrder} the conflict is in ${conflict}.`,
    );
  }

  private searchBits(order: number): void {
    this.reporter.activity = 'Seeking the fewest bits';
    const { model, solver } = this;
    const unrounded = relaxed(model);
    if (solveGoal(unrounded, order, 'margin', solver, this.clock, { feasibilityOnly: true }).infeasible)
      this.refuse(unrounded, order);
    const found = fewestBits(model, order, solver, this.searchClock());
    if (found.infeasibleBelow > LP_LIMITS.bits) this.refuse({ ...model, bits: LP_LIMITS.bits }, order);
    if (!found.minFeasible)
      this.giveUp(
        `No word length was found for the constraints in the time allowed; it is ${found.infeasibleBelow} bits at least.`,
      );
    this.model = { ...model, bits: this.accept(found, found.minFeasible, 'number of fractional bits') };
  }

  private searchClock(): Clock {
    const { objectives, fewestAdders } = this.model;
    return this.clock.part(
      objectives.length > 0 || fewestAdders ? SEARCH_TIME.withObjectives : SEARCH_TIME.alone,
    );
  }

  private accept({ infeasibleBelow }: SearchResult, { value, taps }: FeasibleValue, what: string): number {
    this.start = taps;
    if (infeasibleBelow < value) {
      const message = `${value} is the lowest ${what} found in the time allowed. Below ${infeasibleBelow} the constraints cannot be met; the values between are undecided.`;
      this.warnings.push({ code: 'search-not-proven', message });
    }
    return value;
  }

  private giveUp(finding: string): never {
    if (this.clock.stopped()) throw canceledError();
    throw noFilterError(this.spec.given, 'not-found', {
      message: `${finding} Loosen the constraints, or allow more time.`,
      fixes: [],
    });
  }

  private refuse(model: LpModel, order: number, opening?: (conflict: string) => string): never {
    this.reporter.activity = 'No filter meets the constraints; finding out why';
    const bits = model.bits === undefined ? '' : ` with ${model.bits} fractional bits`;
    const analysis = new InfeasibilityAnalysis(
      this.spec.given,
      model,
      order,
      this.solver,
      new Clock(Math.min(DIAGNOSIS_SECONDS, this.clock.seconds), this.clock.stopped),
    );
    const advice = analysis.explain(
      opening ?? ((conflict) => `No filter of order ${order}${bits} meets ${conflict}.`),
    );
    throw this.clock.stopped() ? canceledError() : noFilterError(this.spec.given, 'infeasible', advice);
  }
}

function createDesigner(pool: BackendPool): Designer {
  return async (spec, _bands, context) => {
    const model = readLpModel(spec);
    checkModel(spec.given, model);
    return pool.use((backend) => new DesignRun(spec, model, backend, context).design());
  };
}

export const designLpfir = createDesigner(new BackendPool());
designLpfir.precheck = (spec) => checkModel(spec.given, readLpModel(spec));
