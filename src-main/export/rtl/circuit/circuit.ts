/** A synchronous circuit with one clock, as commented blocks of declarations and clocked statements. */
import {
  BIT,
  bitsFor,
  count,
  FALSE,
  literal,
  shapeOf,
  ZERO,
  type Element,
  type Expression,
  type Shape,
  type Signal,
} from './expression.ts';

/** All right-hand sides are read before any register changes. */
export type Statement =
  | { kind: 'assign'; target: Signal | Element; value: Expression }
  | { kind: 'if'; condition: Expression; then: Statement[]; otherwise: Statement[] }
  /** Runs the branch whose index is the selector's value. */
  | { kind: 'case'; selector: Expression; branches: Statement[] };

/** For an array, `signal` has its name and the shape of one element. */
export type Declaration = { signal: Signal } & (
  | { kind: 'register'; reset?: Expression }
  | { kind: 'wire' | 'constant'; value: Expression }
  | { kind: 'rom'; values: Expression[]; indexBits: number }
  | { kind: 'ram'; length: number }
  /** A shift register that takes `data` at element 0 when `valid` is high. A reset clears it. */
  | { kind: 'delayLine'; length: number; valid: Expression; data: Expression }
);

export interface Timing {
  /** High for one clock with each sample. */
  valid: Expression;
  /** Clocks since the module took the input that the first sample comes from. */
  latency: number;
}

/** Samples on their way. `data` has a meaning only while `valid` is high. */
export interface Stream extends Timing {
  data: Expression;
}

export interface Module {
  name: string;
  inputBits: number;
  blocks: Block[];
  ready: Expression;
  output: Stream;
}

export function assign(target: Signal | Element, value: Expression): Statement {
  return { kind: 'assign', target, value };
}

export function when(condition: Expression, then: Statement[], otherwise: Statement[] = []): Statement {
  return { kind: 'if', condition, then, otherwise };
}

export class Block {
  readonly comment: string;
  readonly declarations: Declaration[] = [];
  readonly statements: Statement[] = [];
  private readonly prefix: string;

  constructor(comment: string, prefix: string) {
    this.comment = comment;
    this.prefix = prefix;
  }

  private signal(name: string, shape: Shape): Signal {
    const { type, min, max } = shape;
    return { kind: 'signal', name: this.prefix + name, bits: bitsFor(shape), type, min, max };
  }

  private constantSignal(name: string, shape: Shape): Signal {
    const signal = this.signal(name, shape);
    return { ...signal, name: signal.name.toUpperCase() };
  }

  private declare(declaration: Declaration): Signal {
    this.declarations.push(declaration);
    return declaration.signal;
  }

  /** Statements that run at every clock edge. Neighbors under one condition are joined. */
  run(...statements: Statement[]): void {
    for (const next of statements) {
      const last = this.statements.at(-1);
      const joins = last?.kind === 'if' && next.kind === 'if' && last.condition === next.condition;
      if (joins && last.otherwise.length + next.otherwise.length === 0) last.then.push(...next.then);
      else this.statements.push(next);
    }
  }

  register(name: string, shape: Shape, reset?: Expression): Signal {
    return this.declare({ kind: 'register', signal: this.signal(name, shape), reset });
  }

  /** A pipeline register. It needs no reset, because a valid flag goes with it. */
  store(name: string, value: Expression, enable?: Expression): Signal {
    const register = this.register(name, value);
    this.run(enable ? when(enable, [assign(register, value)]) : assign(register, value));
    return register;
  }

  /** A register that keeps a value from one sample to the next. */
  state(name: string, value: Expression, enable: Expression, reset = ZERO): Signal {
    const register = this.register(name, value, reset);
    this.run(when(enable, [assign(register, value)]));
    return register;
  }

  /** A condition, one clock later. */
  flag(name: string, condition: Expression): Signal {
    const register = this.register(name, BIT, FALSE);
    this.run(assign(register, condition));
    return register;
  }

  /** A valid flag, one clock later. */
  delay(name: string, { valid, latency }: Timing): Timing {
    return { valid: this.flag(`${name}_valid`, valid), latency: latency + 1 };
  }

  wire(name: string, value: Expression): Signal {
    return this.declare({ kind: 'wire', signal: this.signal(name, value), value });
  }

  constant(name: string, number: number): Signal {
    const value = literal(number);
    return this.declare({ kind: 'constant', signal: this.constantSignal(name, value), value });
  }

  /** Declares a table, and returns its entry at `index`. Read it only while the index is in range. */
  rom(name: string, numbers: number[], index: Expression, type: Shape['type'] = 'signed'): Element {
    const signal = this.constantSignal(name, shapeOf(numbers.map(BigInt), type));
    const values = numbers.map((number) => literal(number, type));
    this.declare({ kind: 'rom', signal, values, indexBits: bitsFor(index) });
    return { ...signal, kind: 'lookup', index };
  }

  ram(name: string, length: number, shape: Shape): (address: Expression) => Element {
    const signal = this.declare({ kind: 'ram', signal: this.signal(name, shape), length });
    return (index) => ({ ...signal, kind: 'element', index });
  }

  delayLine(
    name: string,
    length: number,
    { valid, data }: Omit<Stream, 'latency'>,
  ): (index: number) => Element {
    const signal = this.declare({ kind: 'delayLine', signal: this.signal(name, data), length, valid, data });
    return (index) => ({ ...signal, kind: 'element', index: count(index) });
  }

  /** The clocked statements. The reset comes last and overrides them, so it reaches only what needs it. */
  process(): Statement[] {
    const resets = this.declarations.flatMap((item) =>
      item.kind === 'register' && item.reset ? [assign(item.signal, item.reset)] : [],
    );
    return [...this.statements, ...(resets.length > 0 ? [when(inputPort('rst', BIT), resets)] : [])];
  }
}

export function inputPort(name: 'rst' | 'in_valid' | 'in_data', shape: Shape): Signal {
  return { kind: 'port', name, bits: bitsFor(shape), ...shape };
}

/** A part of a module whose names share a prefix. */
export class Circuit {
  readonly blocks: Block[];
  private readonly prefix: string;

  constructor(blocks: Block[] = [], prefix = '') {
    this.blocks = blocks;
    this.prefix = prefix;
  }

  /** A block may use only what is declared in it or before it. */
  block(comment: string): Block {
    const block = new Block(comment, this.prefix);
    this.blocks.push(block);
    return block;
  }

  part(name: string): Circuit {
    return new Circuit(this.blocks, `${this.prefix}${name}_`);
  }
}
