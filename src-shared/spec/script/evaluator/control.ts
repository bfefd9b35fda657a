/** Branches and loops. */
import type { Branch, Node, NodeOf } from '../syntax/tree.ts';
import { membersOf } from '../values/indexing.ts';
import * as v from '../values/value.ts';
import { store } from './assignment.ts';
import type { Evaluator } from './evaluator.ts';

/** A longer loop processes a signal. It is not followed, and what it assigns is unknown. */
const MAX_ITERATIONS = 2048;
const MAX_LOOP_STEPS = 100_000;
/** After this many steps in all, no loop is followed, which leaves the remaining steps for the rest of the text. */
const LAST_LOOP_STEP = 400_000;

function truthOf(run: Evaluator, value: v.Value, at: number): boolean | v.Unknown {
  if (value.type === 'unknown') return value;
  const truth = run.guarded(at, [value], () => v.flag(v.isTrue(value)));
  return truth.type === 'unknown' ? truth : v.isTrue(truth);
}

/** Runs `work` with a place for a result that differs between paths. */
function withResult(
  run: Evaluator,
  work: (keeping: (compute: () => v.Value) => () => void) => void,
): v.Value {
  const { variables } = run.newScope();
  work((compute) => () => run.state.write(variables, '', compute()));
  return variables.get('') ?? v.NONE;
}

export function evaluateIf(run: Evaluator, branches: Branch[], otherwise?: Node): v.Value {
  const open: Node[] = [];
  const conditions: v.Unknown[] = [];
  let last = otherwise;
  for (const { test, body } of branches) {
    const truth = truthOf(run, run.evaluate(test), test.at);
    if (truth === false) continue;
    if (truth === true) {
      last = body;
      break;
    }
    open.push(body);
    conditions.push(truth);
  }
  const evaluate = (body?: Node): v.Value => (body ? run.evaluate(body) : v.NONE);
  if (open.length === 0) return evaluate(last);
  const bodies = [...open, last];
  return withResult(run, (keeping) =>
    run.paths.fork(
      branches[0].test.at,
      v.unknownFrom(conditions),
      bodies.map((body) => keeping(() => evaluate(body))),
    ),
  );
}

export function evaluateTry(run: Evaluator, { at, body, handlers }: NodeOf<'try'>): v.Value {
  return withResult(run, (keeping) => {
    const [first, ...rest] = [body, ...handlers].map((part) => keeping(() => run.evaluate(part)));
    run.paths.attempt(at, first, rest);
  });
}

export function evaluateLogical(run: Evaluator, { at, operator, operands }: NodeOf<'logical'>): v.Value {
  const unknowns: v.Value[] = [];
  let value = v.NONE;
  for (const operand of operands) {
    if (unknowns.length === 0) value = run.evaluate(operand);
    else run.paths.fork(at, undefined, [() => (value = run.evaluate(operand)), () => undefined]);
    const truth = truthOf(run, value, operand.at);
    if (truth === (operator === 'or')) {
      if (operator === 'and' && value.type === 'numbers' && value.kind === 'logical') return value;
      break;
    }
    if (typeof truth !== 'boolean') unknowns.push(truth);
  }
  return v.unknownFrom(unknowns) ?? (run.syntax === 'python' ? value : v.flag(v.isTrue(value)));
}

/** Any number of iterations: the body is repeated until it makes nothing more unknown. */
function iterateToFixedPoint(run: Evaluator, at: number, iteration: () => unknown): void {
  while (run.paths.fork(at, undefined, [iteration, () => undefined]));
}

function loopBudget(run: Evaluator): () => boolean {
  const last = Math.min(run.steps + MAX_LOOP_STEPS, LAST_LOOP_STEP);
  return () => run.steps < last;
}

/** Returns whether every iteration was followed. */
function iterate(run: Evaluator, target: Node, items: v.Value, body: () => unknown): boolean {
  const { at } = target;
  const members = run.guarded(at, [], () => v.list(membersOf(items, run.syntax)));
  const hasBudget = loopBudget(run);
  const iteration = (item: v.Value): void => {
    store(run, target, item);
    run.paths.region('continue', at, body);
  };
  const isFollowed =
    members.type === 'list' &&
    members.items.length <= MAX_ITERATIONS &&
    members.items.every((item) => hasBudget() && (iteration(item), true));
  run.step(at, v.childrenOf(members).length / 4);
  if (!isFollowed)
    iterateToFixedPoint(run, at, () =>
      iteration(v.tracedFrom(v.unknown(at, 'the values of this loop are not known.'), [items])),
    );
  return isFollowed;
}

export function runFor(run: Evaluator, { at, target, items, body }: NodeOf<'for'>): void {
  const values = run.evaluate(items);
  run.paths.region('break', at, () => iterate(run, target, values, () => run.evaluate(body)));
}

export function runWhile(run: Evaluator, { at, test, body }: NodeOf<'while'>): void {
  const hasBudget = loopBudget(run);
  const iteration = (): void => run.paths.region('continue', at, () => run.evaluate(body));
  run.paths.region('break', at, () => {
    for (let count = 0; count < MAX_ITERATIONS && hasBudget() && !run.paths.hasBroken; count++) {
      const truth = truthOf(run, run.evaluate(test), at);
      if (truth === false) return;
      if (truth !== true) break;
      iteration();
    }
    iterateToFixedPoint(run, at, () => [run.evaluate(test), iteration()]);
  });
}

export function evaluateComprehension(
  run: Evaluator,
  { at, element, clauses, isRecord }: NodeOf<'comprehension'>,
): v.Value {
  const [items, sources]: v.Value[][] = [[], []];
  let isComplete = true;
  const visit = (index: number): unknown => {
    if (index === clauses.length) return items.push(run.evaluate(element));
    const { target, value } = clauses[index];
    const given = run.evaluate(value);
    if (given.trace || given.type === 'unknown') sources.push(given);
    const truth = target ? iterate(run, target, given, () => visit(index + 1)) : truthOf(run, given, at);
    if (target ? !truth : typeof truth !== 'boolean') isComplete = false;
    return !target && truth && visit(index + 1);
  };
  run.within(run.newScope(run.scope), () => visit(0));
  if (!isComplete)
    return v.tracedFrom(v.unknown(at, 'the values of this loop are not known.'), [...sources, ...items]);
  return run.guarded(at, items, () =>
    isRecord ? v.record(items.map(v.childrenOf).map(([key, field]) => [v.keyOf(key), field])) : v.list(items),
  );
}
