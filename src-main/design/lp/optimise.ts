import type { Highs } from 'highs';
import { isDiscrete, type Programme, type Rule } from '../../../src-shared/lp/programme.ts';
import type { Clock } from './clock.ts';
import { solveContinuous } from './continuous.ts';
import { DiscreteSearch } from './discrete.ts';
import { Incumbent } from './incumbent.ts';
import { buildProblem, type Goal } from './problem.ts';

/** What every solve of one design shares. */
export interface Solver {
  highs: Highs;
  /** Called often while a problem is being solved. */
  watch(incumbent: Incumbent): void;
}

export interface Attempt {
  /** A filter to beat. */
  start?: number[];
  /** True ends at the first feasible filter. */
  anyFeasible?: boolean;
}

export function solveGoal(
  programme: Programme,
  order: number,
  goal: Goal,
  solver: Solver,
  clock: Clock,
  attempt: Attempt = {},
): Incumbent {
  const problem = buildProblem(programme, order, goal);
  const incumbent = new Incumbent(problem, solver.watch, attempt.anyFeasible);
  if (attempt.start) incumbent.offer(attempt.start);
  const discrete = problem.layout.step > 0 || problem.counted || Object.keys(problem.caps).length > 0;
  if (discrete) new DiscreteSearch(incumbent, solver.highs, clock).solve();
  else solveContinuous(incumbent, solver.highs, clock);
  return incumbent;
}

/** The programme with taps that are neither rounded nor counted. */
export function relaxed(programme: Programme): Programme {
  if (!isDiscrete(programme)) return programme;
  const constraints = programme.constraints.filter((rule) => rule.kind !== 'cost' || rule.cost === 'l1');
  return { ...programme, bits: undefined, fewestBits: false, objectives: [], constraints };
}

function goalOf(rule: Rule): Goal {
  return rule.kind === 'cost' ? rule.cost : 'error';
}

/** The goals in the order of the list, in which all targets count as one. */
export function goalsOf({ objectives }: Programme): Goal[] {
  return objectives.length > 0 ? [...new Set(objectives.map(goalOf))] : ['margin'];
}

/** The objectives of a goal, as constraints that keep what was reached. */
function keeping(programme: Programme, goal: Goal, value: number): Rule[] {
  const limit = value * (1 + 1e-6);
  return programme.objectives
    .filter((rule) => goalOf(rule) === goal)
    .map((rule) => ({
      ...rule,
      ...(rule.kind === 'cost' ? { max: rule.cost === 'l1' ? limit : value } : { maxError: limit }),
    }));
}

/** Minimises each goal in turn, without giving up what the earlier ones reached. The last holds the filter. */
export function optimise(
  programme: Programme,
  order: number,
  solver: Solver,
  clock: Clock,
  start?: number[],
): Incumbent[] {
  const goals = goalsOf(programme);
  const stages: Incumbent[] = [];
  let { constraints } = programme;
  for (const goal of goals) {
    const share = goal === goals.at(-1) ? 1 : 0.6;
    const attempt = { start: stages.at(-1)?.best.taps ?? start };
    const stage = solveGoal({ ...programme, constraints }, order, goal, solver, clock.part(share), attempt);
    stages.push(stage);
    if (!stage.feasible) break;
    constraints = [...constraints, ...keeping(programme, goal, stage.best.value)];
  }
  return stages;
}
