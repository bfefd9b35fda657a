/** Follows a script's tree with the functions in its language's tables. Nothing in the text is ever run. */
import type { Spec } from '../../../specification.ts';
import type { SpecSource } from '../../call/source.ts';
import { LIMITS } from '../../limits.ts';
import { findFunction, type Language, type Syntax } from '../language.ts';
import { scriptError } from '../syntax/parser.ts';
import type { FunctionDefinition, Node, NodeOf } from '../syntax/tree.ts';
import { range } from '../values/arrays.ts';
import { binaryOperation, matrixOf, unaryOperation } from '../values/operators.ts';
import * as v from '../values/value.ts';
import { evaluateIndex, evaluateMember, evaluateName, libraryName } from './access.ts';
import { evaluateAssignment, invalidate, storeVariable } from './assignment.ts';
import { evaluateArguments, evaluateCall } from './calls.ts';
import {
  evaluateComprehension,
  evaluateIf,
  evaluateLogical,
  evaluateTry,
  runFor,
  runWhile,
} from './control.ts';
import { Designs, type DesignHost } from './designs.ts';
import { Paths } from './paths.ts';
import { Scope, State } from './state.ts';
import { labelOf, GivenValues } from './given-values.ts';
import { callUnknown } from './unknown-calls.ts';

const MAX_STEPS = 1_500_000;
const MAX_DEPTH = 400;
/** Past this many elements in long arrays, further ones are unknown. They are signals, which a design seldom needs. */
const MAX_VALUES = 5_000_000;
const LONG_ARRAY = 4096;
/** Each level of nesting counts this much more, so that one limit bounds both the size and the depth of a list. */
const NESTING_FACTOR = 1.25;
/** MATLAB commands that set no variable. Any other bare name may be a script. */
const COMMANDS =
  /^(?:clc|cl[af]|close|figure|grid|hold|tic|toc|drawnow|pause|legend|colorbar|shg|zoom|box|axis|beep|whos?|format|warning|more|keyboard|subplot|nexttile|pan|ans)$/;

function sizeOf(value: v.Value): number {
  return value.type === 'numbers'
    ? value.re.length
    : value.type === 'list'
      ? value.items.length
      : value.type === 'record'
        ? value.fields.size
        : 1;
}

/** What a script needs from the catalog. It is passed in, because the catalog reads a cascade's stages as scripts. */
export interface CatalogAccess {
  withCanonicalNames: (spec: Spec) => Spec;
  stageSpecFrom: (source: SpecSource) => Spec;
}

export class Evaluator {
  readonly source: string;
  readonly language: Language;
  readonly catalog: CatalogAccess;
  readonly syntax: Syntax;
  readonly state = new State();
  readonly paths = new Paths(this);
  readonly designs: Designs;
  readonly givenValues: GivenValues;
  /** MATLAB's functions, which do not see the script's variables. */
  readonly functions = new Scope();
  readonly top = new Scope(this.functions);
  readonly globals = new Scope();
  scope = this.top;
  steps = 0;
  /** The value of `end` in each index that is being evaluated. */
  readonly ends: (() => v.Value)[] = [];
  readonly calls: { definition: FunctionDefinition; depth: number }[] = [];
  readonly uncalled = new Map<
    FunctionDefinition,
    { value: v.ValueOf<'function'>; owner?: v.ValueOf<'class'> }
  >();
  readonly instances = new Map<v.ValueOf<'class'>, v.Value>();
  /** The NumPy arrays that share memory with each. */
  readonly views = new WeakMap<v.Value, Set<v.Value>>();
  /** Where the script first makes an analog filter. */
  analogAt?: number;
  /** In a function that the script never calls, arguments that default to true or false are unknown. */
  ignoresFlagDefaults = false;
  /** The variables of each `persistent` statement, which start empty and last between calls. */
  private readonly persistent = new Map<Node, Scope>();
  private readonly defined = new Set<FunctionDefinition>();
  private readonly weights = new WeakMap<v.Value, number>();
  private depth = 0;
  private values = 0;

  constructor(
    source: string,
    language: Language,
    catalog: CatalogAccess,
    given: Map<string, v.Value>,
    host?: DesignHost,
  ) {
    this.source = source;
    this.language = language;
    this.syntax = language.syntax;
    this.catalog = catalog;
    this.givenValues = new GivenValues(given);
    this.designs = new Designs(host);
  }

  step(at: number, count = 1): void {
    this.steps += count + this.state.visits / 2;
    this.state.visits = 0;
    if (this.steps <= MAX_STEPS && this.depth <= MAX_DEPTH) return;
    throw scriptError(this.source, {
      at,
      message: 'the text computes more than Tapwright follows. Give only the part that designs the filter.',
    });
  }

  newScope(parent?: Scope, shares?: boolean): Scope {
    const scope = new Scope(parent, shares);
    this.state.noteCreation(scope.variables);
    return scope;
  }

  within<T>(scope: Scope, work: () => T): T {
    const outer = this.scope;
    this.scope = scope;
    try {
      return work();
    } finally {
      this.scope = outer;
    }
  }

  labelOf({ at, end }: { at: number; end: number }): string {
    return labelOf(this.source.slice(at, Math.min(end, at + 200)));
  }

  shareMemory(array: v.Value, view: v.Value): void {
    const first = this.state.identityOf(array);
    const group = (this.views.get(first) ?? new Set([first])).add(view);
    this.views.set(first, group).set(view, group);
  }

  /** The result of `work`, or an unknown value if one of the inputs is unknown or unsuitable. */
  guarded(at: number, given: v.Value[] | (() => v.Value[]), work: () => v.Value): v.Value {
    const inputs = (): v.Value[] => (Array.isArray(given) ? given : given());
    try {
      this.countValues(
        at,
        inputs().reduce((most, value) => Math.max(most, sizeOf(value)), 0),
      );
      const result = work();
      this.countValues(at, sizeOf(result));
      if (this.weightOf(result) > 2 * LIMITS.vectorLength)
        throw new v.ValueError('the text computes more values than one list may hold.');
      return result;
    } catch (error) {
      if (!(error instanceof v.ValueError)) throw error;
      if (error !== v.NOT_KNOWN) return { ...v.unknown(at, error.message), isError: true };
      return v.unknownFrom(inputs()) ?? v.unknown(at, 'this value is not known.');
    }
  }

  operate(at: number, left: v.Value, operator: string, right: v.Value): v.Value {
    const inputs = [left, right].map((side) =>
      side.type === 'list' ? this.guarded(at, [], () => this.state.refreshed(side)) : side,
    );
    const result = this.guarded(at, inputs, () =>
      binaryOperation(inputs[0], operator, inputs[1], this.syntax),
    );
    if (result.type === 'list' || (result.type === 'numbers' && result.kind === 'logical')) return result;
    return v.tracedFrom(
      result,
      inputs,
      operator === '+' ||
        operator === '-' ||
        (operator === '*' && inputs.every((side) => side.type === 'pending' || sizeOf(side) > 1)),
    );
  }

  /** `outputs` is the number of results that the script takes. */
  evaluate(node: Node, outputs = 1): v.Value {
    if (node.type === 'number')
      return node.isImaginary ? v.complexArray([{ re: 0, im: node.value }], []) : v.scalar(node.value);
    this.step(node.at);
    this.depth++;
    try {
      return this.compute(node, outputs);
    } finally {
      this.depth--;
    }
  }

  define(definition: FunctionDefinition, given = this.scope): v.ValueOf<'function'> {
    const scope = definition.capture === 'copy' ? this.newScope(this.functions) : given;
    for (const name of definition.capture === 'copy' ? definition.names : []) {
      const value = given.get(name);
      if (value) scope.variables.set(name, value);
    }
    const defaults = definition.parameters.map((parameter) =>
      this.syntax === 'python' && parameter.default ? this.evaluate(parameter.default) : undefined,
    );
    const value = { type: 'function' as const, definition, scope, defaults };
    if (!this.defined.has(definition)) this.uncalled.set(definition, { value });
    this.defined.add(definition);
    return value;
  }

  private countValues(at: number, size: number): void {
    this.step(at, size / 32);
    if (size > LONG_ARRAY && (this.values += size) > MAX_VALUES)
      throw new v.ValueError(`the text computes more than ${MAX_VALUES} values.`);
  }

  /** Lists may share their items, so this counts them as often as a traversal would meet them. */
  private weightOf(value: v.Value): number {
    if (value.type !== 'list' && value.type !== 'record') return 1;
    const weight =
      this.weights.get(value) ??
      v.childrenOf(value).reduce((sum, child) => sum + this.weightOf(child) * NESTING_FACTOR, 1);
    this.weights.set(value, weight);
    return weight;
  }

  private block({ body }: NodeOf<'block'>): v.Value {
    let value = v.NONE;
    for (const node of body) {
      if (this.syntax === 'matlab' && node.type === 'name' && !this.scope.get(node.name)) {
        if (findFunction(this.language, node.name)?.kind === 'effect')
          evaluateCall(this, { type: 'call', at: node.at, target: node, arguments: [], end: node.at }, 0);
        else if (!COMMANDS.test(node.name))
          invalidate(this, node.at, `${node.name} may be a script that sets variables.`);
        continue;
      }
      value = this.evaluate(node, 0);
      const isShown =
        node.type === 'operations' ||
        node.type === 'unary' ||
        (node.type === 'call' && value.type !== 'unknown');
      if (isShown && value.trace) this.designs.stored(value, undefined, '%shown', this.scope);
    }
    return value;
  }

  private classOf({ bases, fields, body }: NodeOf<'class'>): v.Value {
    const base = bases.map((node) => this.evaluate(node)).find((value) => value.type === 'class');
    const scope = this.newScope(this.scope);
    this.within(scope, () => this.evaluate(body));
    const owner: v.ValueOf<'class'> = {
      type: 'class',
      members: new Map(),
      fields: [...(base?.fields ?? []), ...fields],
      base,
    };
    for (const [name, given] of scope.variables) {
      // A method does not see the variables of its class.
      const value = given.type === 'function' ? { ...given, scope: this.scope } : given;
      owner.members.set(String(name), value);
      if (value.type === 'function' && this.uncalled.has(value.definition))
        this.uncalled.set(value.definition, { value, owner });
    }
    return owner;
  }

  private invalid({ at, problem, names, assigned }: NodeOf<'invalid'>): v.Value {
    const failure: v.Unknown = { ...v.unknown(problem.at, problem.message), isError: true };
    const design = names.find(
      (name) => findFunction(this.language, name)?.kind === 'design' && !assigned.includes(name),
    );
    const result = design ? this.designs.add(at, design, { failure }, ['filter'])[0] : failure;
    const mentioned = (assigned.length > 0 ? [] : names).flatMap((name) => this.scope.get(name) ?? []);
    callUnknown(this, { at, name: 'this statement', positional: mentioned, named: [], outputs: 1 });
    for (const name of assigned)
      storeVariable(this, name, v.tracedFrom(result, [this.scope.get(name) ?? v.NONE]), at, {
        isUpdate: true,
      });
    return result;
  }

  private declare(node: NodeOf<'global'>): void {
    if (node.isPersistent && !this.persistent.has(node)) {
      const scope = new Scope();
      for (const name of node.names) scope.variables.set(name, v.vector([]));
      this.persistent.set(node, scope);
    }
    const outer = this.persistent.get(node) ?? (this.syntax === 'matlab' ? this.globals : this.top);
    for (const name of node.names)
      this.scope.outerBindings.set(name, (node.isEnclosing && this.scope.parent?.ownerOf(name)) || outer);
  }

  private recordOf({ at, entries }: NodeOf<'record'>): v.Value {
    const pairs = entries.map(({ key, value }) => [key && this.evaluate(key), this.evaluate(value)] as const);
    return this.guarded(at, [], () =>
      v.record(
        pairs.flatMap(([key, value]): [string, v.Value][] => {
          if (key) return [[v.keyOf(key), value]];
          if (value.type !== 'record' || value.isOpen) throw v.NOT_KNOWN;
          return [...value.fields];
        }),
      ),
    );
  }

  private compute(node: Exclude<Node, { type: 'number' }>, outputs: number): v.Value {
    const { at } = node;
    switch (node.type) {
      case 'text':
        return { type: 'text', text: node.text, isHandle: node.isHandle };
      case 'name':
        return evaluateName(this, node);
      case 'member':
        return evaluateMember(this, node);
      case 'index':
        return evaluateIndex(this, node);
      case 'call':
        return evaluateCall(this, node, outputs);
      case 'opaque':
        node.parts.forEach((part) => this.evaluate(part));
        return v.unknown(at, `${node.what} is not known.`);
      case 'slice': {
        const parts = node.parts.map((part) => (part ? this.evaluate(part) : v.NONE));
        return this.guarded(at, parts, () => ({
          type: 'slice',
          parts: parts.map((part) => (part.type === 'none' ? undefined : v.scalarOf(part))),
        }));
      }
      case 'range': {
        const parts = node.parts.map((part) => this.evaluate(part));
        return this.guarded(at, parts, () =>
          range(
            v.scalarOf(parts[0]),
            parts.length === 3 ? v.scalarOf(parts[1]) : 1,
            v.scalarOf(parts.at(-1)),
          ),
        );
      }
      case 'unary': {
        const operand = this.evaluate(node.operand);
        if (operand.type === 'unknown' && node.operator.endsWith("'")) return operand;
        return v.tracedFrom(
          this.guarded(at, [operand], () => unaryOperation(node.operator, operand)),
          [operand],
          node.operator === '-',
        );
      }
      case 'operations':
        return node.rest.reduce(
          (left, { operator, operand }) => this.operate(at, left, operator, this.evaluate(operand)),
          this.evaluate(node.first),
        );
      case 'logical':
        return evaluateLogical(this, node);
      case 'matrix': {
        const rows = node.rows.map((row) =>
          row
            .map((item) => this.evaluate(item))
            .flatMap((item) => (item.type === 'list' && item.kind === 'outputs' ? item.items : item)),
        );
        return v.tracedFrom(
          this.guarded(at, rows.flat(), () => matrixOf(rows)),
          rows.flat(),
        );
      }
      case 'list': {
        const { positional, unknownSpread } = evaluateArguments(this, node.items);
        return unknownSpread ?? this.guarded(at, [], () => v.list(positional, node.kind));
      }
      case 'record':
        return this.recordOf(node);
      case 'comprehension':
        return evaluateComprehension(this, node);
      case 'function':
        return this.define(node.definition);
      case 'class':
        return this.classOf(node);
      case 'block':
        return this.block(node);
      case 'assign':
        return evaluateAssignment(this, node);
      case 'if':
        return evaluateIf(this, node.branches, node.otherwise);
      case 'try':
        return evaluateTry(this, node);
      case 'invalid':
        return this.invalid(node);
      case 'jump':
        if (node.kind === 'return')
          this.state.write(this.scope.variables, '%result', node.value ? this.evaluate(node.value) : v.NONE);
        return this.paths.jump(node.kind, at);
      case 'for':
        runFor(this, node);
        break;
      case 'while':
        runWhile(this, node);
        break;
      case 'import':
        if (node.name !== '*')
          this.state.write(this.scope.variables, node.name, libraryName(this, at, node.path, true));
        else if (!/^(?:numpy|scipy|math|pylab|matplotlib)\b/.test(node.path))
          invalidate(this, at, `${node.path} may set any variable.`);
        break;
      case 'global':
        this.declare(node);
    }
    return v.NONE;
  }
}
