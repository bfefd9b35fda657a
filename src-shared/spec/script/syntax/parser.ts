/** What the recursive-descent parsers of all languages share: tokens, errors and recovery. */
import { inputError, placeIn, type ErrorDetails, type TapwrightError } from '../../../errors.ts';
import { excerpt } from '../../../format.ts';
import { LIMITS } from '../../limits.ts';
import type { FunctionDefinition, Node, Problem } from './tree.ts';

export interface Token {
  type: 'number' | 'text' | 'name' | 'symbol' | 'words' | 'newline' | 'end';
  text: string;
  /** Its offset in the source. */
  at: number;
  spaceBefore: boolean;
}

const MAX_PROBLEMS = 200;
/** Calls, indexes and attributes in one chain. */
const MAX_CHAIN = 100;

/** An error at an offset in the source, told as a line and column. */
export function scriptError(
  source: string,
  { at, message }: Problem,
  details?: ErrorDetails,
): TapwrightError {
  const place = placeIn(source, at);
  return inputError('bad-call', `Line ${place.line}, column ${place.column}: ${message}`, {
    place,
    ...details,
  });
}

/** Documents and web pages change quotes, spaces and minus signs. Each stays one character, so places hold. */
export function plainCharacters(source: string): string {
  return source
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[−–]/g, '-')
    .replace(/[\u00A0\u200B\uFEFF]/g, ' ');
}

export function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0] || undefined;
}

/** How a token changes the depth of brackets. */
export function bracketStep({ type, text }: Pick<Token, 'type' | 'text'>): number {
  if (type !== 'symbol' || text.length > 1) return 0;
  return '([{'.includes(text) ? 1 : ')]}'.includes(text) ? -1 : 0;
}

export class ParseError extends Error {
  readonly problem: Problem;

  constructor(at: number, message: string) {
    super(message);
    this.problem = { at, message };
  }
}

export abstract class Parser {
  readonly problems: Problem[] = [];
  protected readonly tokens: Token[];
  protected index = 0;
  /** What the function that is being parsed assigns outside itself. */
  protected changes = new Set<string>();
  private depth = 0;

  constructor(tokens: Token[]) {
    this.tokens = tokens;
  }

  protected get token(): Token {
    return this.peek(0);
  }

  /** The offset after the last token that was taken. */
  protected get end(): number {
    const { at, text } = this.peek(-1);
    return at + text.length;
  }

  protected peek(ahead: number): Token {
    return this.tokens[Math.max(0, Math.min(this.index + ahead, this.tokens.length - 1))];
  }

  protected next(): Token {
    const { token } = this;
    if (token.type !== 'end') this.index++;
    return token;
  }

  protected is(type: Token['type']): boolean {
    return this.token.type === type;
  }

  protected sees(...texts: string[]): boolean {
    const { type, text } = this.token;
    return (type === 'symbol' || type === 'name') && texts.includes(text);
  }

  protected takes(...texts: string[]): boolean {
    const found = this.sees(...texts);
    if (found) this.index++;
    return found;
  }

  protected expect(text: string, expected = `"${text}"`): void {
    if (!this.takes(text)) this.fail(expected);
  }

  protected name(): string {
    return this.is('name') ? this.next().text : this.fail('a name');
  }

  protected skipLineEnds(): void {
    while (this.is('newline')) this.index++;
  }

  protected fail(expected: string): never {
    const { type, text, at } = this.token;
    const unclosed = ["'", '"'].includes(text) ? ' Check that every quote is closed.' : '';
    const found =
      type === 'end' ? 'the text ends' : `found ${type === 'newline' ? 'a line end' : `"${excerpt(text)}"`}`;
    throw new ParseError(at, `expected ${expected}, but ${found}.${unclosed}`);
  }

  protected nested<T>(read: () => T): T {
    if (this.depth >= LIMITS.nesting)
      throw new ParseError(
        this.token.at,
        `brackets, signs and blocks are nested more than ${LIMITS.nesting} deep.`,
      );
    this.depth++;
    try {
      return read();
    } finally {
      this.depth--;
    }
  }

  /** Applies `step` for as long as it extends the expression. */
  protected chain(first: Node, step: (target: Node) => Node | undefined): Node {
    let node = first;
    for (let count = 0; count < MAX_CHAIN; count++) {
      const longer = step(node);
      if (!longer) return node;
      node = longer;
    }
    throw new ParseError(first.at, `this expression chains more than ${MAX_CHAIN} steps.`);
  }

  /** Operators of one precedence, from the left. `operators` maps each to its name in the evaluator. */
  protected operations(operators: Record<string, string>, operand: () => Node, first = operand()): Node {
    const rest = [];
    while (this.is('symbol') && Object.hasOwn(operators, this.token.text) && this.continuesExpression())
      rest.push({ operator: operators[this.next().text], operand: operand() });
    return rest.length === 0 ? first : { type: 'operations', at: first.at, first, rest };
  }

  protected continuesExpression(): boolean {
    return true;
  }

  protected logical(operator: 'and' | 'or', symbol: string, operand: () => Node): Node {
    const operands = [operand()];
    while (this.takes(symbol)) operands.push(operand());
    return operands.length === 1 ? operands[0] : { type: 'logical', at: operands[0].at, operator, operands };
  }

  protected namesFrom(start: number, end = this.index): string[] {
    return this.tokens.slice(start, end).flatMap(({ type, text }) => (type === 'name' ? text : []));
  }

  /** Parses a function, and adds what its text mentions and changes. */
  protected definition(read: () => Omit<FunctionDefinition, 'names' | 'changes'>): FunctionDefinition {
    const [start, outer] = [this.index, this.changes];
    const changes = (this.changes = new Set());
    try {
      return { ...read(), names: new Set(this.namesFrom(start)), changes };
    } finally {
      this.changes = outer;
    }
  }

  /** Parses one statement. After a syntax error it skips the statement, whose effects are then unknown. */
  protected recovering(read: () => Node): Node {
    const start = this.index;
    try {
      return read();
    } catch (error) {
      if (!(error instanceof ParseError) || this.problems.length >= MAX_PROBLEMS) throw error;
      const { problem } = error;
      this.problems.push(problem);
      this.index = this.statementEnd(start);
      const tokens = this.tokens.slice(start, this.index);
      const isRightward = tokens.some(({ text }) => /^->>?$/.test(text));
      const last = tokens.findLastIndex(
        ({ type, text }) => type === 'symbol' && /^(<<?-|[^=<>!~]*=)$/.test(text),
      );
      const names = this.namesFrom(start);
      const assigned = isRightward ? names : this.namesFrom(start, start + last);
      return {
        type: 'invalid',
        at: this.tokens[start].at,
        problem,
        names,
        assigned: last < 0 && !isRightward ? [] : assigned,
      };
    }
  }

  /** The first line end outside brackets or, if they never close, the first one after the error. */
  private statementEnd(start: number): number {
    let depth = 0;
    let afterError: number | undefined;
    for (let index = start; index < this.tokens.length; index++) {
      const token = this.tokens[index];
      depth += bracketStep(token);
      if (index <= start || index < this.index || !['newline', 'end'].includes(token.type)) continue;
      if (depth <= 0) return index;
      afterError ??= index;
    }
    return afterError ?? this.tokens.length - 1;
  }
}
