import { excerpt } from '../../format.ts';
import { LIMITS } from '../limits.ts';
import { callError, type Token } from './tokens.ts';

export interface Argument {
  name?: string;
  value: Expression;
}

export type Expression = { at: number } & (
  | { type: 'number'; re: number; im: number }
  | { type: 'text'; text: string }
  | { type: 'name'; name: string }
  | { type: 'call'; name: string; arguments: Argument[] }
  | { type: 'vector' | 'cell'; items: Expression[] }
  | { type: 'range'; parts: Expression[] }
  | { type: 'negate' | 'transpose'; operand: Expression }
  | { type: 'operations'; first: Expression; rest: { operator: string; operand: Expression }[] }
);

/** Reads one expression from one statement's tokens, with MATLAB's precedence. */
export class Parser {
  private readonly source: string;
  private readonly tokens: Token[];
  private index = 0;
  private depth = 0;
  /** Directly inside [ ] or { }, where space separates elements. */
  private inList = false;

  constructor(source: string, tokens: Token[]) {
    this.source = source;
    this.tokens = tokens;
  }

  whole(): Expression {
    const expression = this.range();
    if (this.index < this.tokens.length - 1) this.fail('an operator or the end of the statement');
    return expression;
  }

  private get token(): Token {
    return this.tokens[Math.min(this.index, this.tokens.length - 1)];
  }

  private fail(expected: string): never {
    const { type, text, at } = this.token;
    const unclosed = ["'", '"'].includes(text) ? ' Check that every quote is closed.' : '';
    const found =
      type === 'end' ? 'the text ends' : `found ${type === 'newline' ? 'a line end' : `"${excerpt(text)}"`}`;
    throw callError(this.source, at, `expected ${expected}, but ${found}.${unclosed}`);
  }

  private sees(...symbols: string[]): boolean {
    return this.token.type === 'symbol' && symbols.includes(this.token.text);
  }

  private takes(...symbols: string[]): boolean {
    const found = this.sees(...symbols);
    if (found) this.index++;
    return found;
  }

  private skipLineEnds(): void {
    while (this.token.type === 'newline') this.index++;
  }

  private nested<T>(inList: boolean, read: () => T): T {
    if (++this.depth > LIMITS.nesting) {
      throw callError(
        this.source,
        this.token.at,
        `brackets and signs are nested more than ${LIMITS.nesting} deep.`,
      );
    }
    const outer = this.inList;
    this.inList = inList;
    const result = read();
    this.inList = outer;
    this.depth--;
    return result;
  }

  private range(): Expression {
    const parts = [this.sum()];
    while (parts.length < 3 && this.takes(':')) parts.push(this.sum());
    return parts.length === 1 ? parts[0] : { type: 'range', at: parts[0].at, parts };
  }

  /** A flat list, so that a long sum cannot exhaust the stack. */
  private operations(first: Expression, continues: () => boolean, operand: () => Expression): Expression {
    const rest = [];
    while (continues()) {
      const operator = this.tokens[this.index++].text;
      rest.push({ operator, operand: operand() });
    }
    return rest.length === 0 ? first : { type: 'operations', at: first.at, first, rest };
  }

  private sum(): Expression {
    // [1 -2] has two elements, and [1 - 2] has one.
    const startsElement = (): boolean =>
      this.inList && this.token.spaceBefore && !this.tokens[this.index + 1].spaceBefore;
    return this.operations(
      this.product(),
      () => this.sees('+', '-') && !startsElement(),
      () => this.product(),
    );
  }

  private product(): Expression {
    const factor = (): Expression => this.signed(() => this.power());
    return this.operations(factor(), () => this.sees('*', '/', '.*', './'), factor);
  }

  private signed(operand: () => Expression): Expression {
    const { at, text } = this.token;
    if (!this.takes('-', '+')) return operand();
    const inner = this.nested(this.inList, () => this.signed(operand));
    return text === '-' ? { type: 'negate', at, operand: inner } : inner;
  }

  private power(): Expression {
    return this.operations(
      this.transposed(),
      () => this.sees('^', '.^', '**'),
      () => this.signed(() => this.transposed()),
    );
  }

  /** Vectors have no direction here, so only the conjugation of ' is left. */
  private transposed(): Expression {
    const operand = this.primary();
    let conjugated = false;
    while (this.sees("'", ".'") && !this.token.spaceBefore)
      conjugated = conjugated !== (this.tokens[this.index++].text === "'");
    return conjugated ? { type: 'transpose', at: operand.at, operand } : operand;
  }

  private primary(): Expression {
    const { type, text, at } = this.token;
    if (this.takes('(')) {
      const inner = this.nested(false, () => this.range());
      return this.takes(')') ? inner : this.fail('a closing )');
    }
    if (this.takes('[')) return { type: 'vector', at, items: this.nested(true, () => this.items(']')) };
    if (this.takes('{')) return { type: 'cell', at, items: this.nested(true, () => this.items('}')) };
    if (this.takes('@')) {
      if (this.token.type !== 'name') this.fail("a window's name after @");
      return { type: 'text', at, text: this.tokens[this.index++].text };
    }
    if (!['number', 'imaginary', 'text', 'name'].includes(type)) this.fail('a value');
    this.index++;
    if (type === 'text') return { type, at, text: text.slice(1, -1).replaceAll(text[0] + text[0], text[0]) };
    if (type === 'name') {
      if ((this.inList && this.token.spaceBefore) || !this.takes('(')) return { type, at, name: text };
      return { type: 'call', at, name: text, arguments: this.nested(false, () => this.arguments()) };
    }
    const value = parseFloat(text.replace(/[dD]/, 'e'));
    return type === 'number' ? { type, at, re: value, im: 0 } : { type: 'number', at, re: 0, im: value };
  }

  private items(closing: string): Expression[] {
    const items: Expression[] = [];
    for (this.skipLineEnds(); !this.takes(closing); this.skipLineEnds()) {
      if (this.token.type === 'end' || this.sees(')', ']', '}')) this.fail(`a closing ${closing}`);
      items.push(this.range());
      const separated = this.takes(',', ';') || this.token.spaceBefore || this.token.type === 'newline';
      if (!separated && !this.sees(closing)) this.fail(`a comma or a closing ${closing}`);
    }
    return items;
  }

  private arguments(): Argument[] {
    const list: Argument[] = [];
    this.skipLineEnds();
    if (this.takes(')')) return list;
    do {
      this.skipLineEnds();
      const named = this.token.type === 'name' && this.tokens[this.index + 1].text === '=';
      const name = named ? this.token.text : undefined;
      if (named) this.index += 2;
      this.skipLineEnds();
      list.push({ name, value: this.range() });
      this.skipLineEnds();
    } while (this.takes(','));
    return this.takes(')') ? list : this.fail('a comma or a closing )');
  }
}
