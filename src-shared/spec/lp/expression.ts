import jsep from 'jsep';
import { sinc } from '../../numeric/sinc.ts';
import { LP_LIMITS } from './model.ts';

type Compiled = (f: number) => number;

/** What is wrong with the expression, as the end of a sentence. */
export class ExpressionError extends Error {}

// Maps, because an object would also have keys such as `constructor`.
const ONE_ARGUMENT = new Map<string, (x: number) => number>([
  ...(
    [
      ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh'] as const),
      ...(['exp', 'log', 'log2', 'log10', 'sqrt', 'abs', 'sign', 'floor', 'ceil', 'round'] as const),
    ] as const
  ).map((name) => [name, Math[name]] as const),
  ['sinc', sinc],
  ['db2mag', (level) => 10 ** (level / 20)],
]);

const TWO_ARGUMENTS = new Map<string, (x: number, y: number) => number>([
  ['min', Math.min],
  ['max', Math.max],
  ['pow', Math.pow],
  ['hypot', Math.hypot],
  ['atan2', Math.atan2],
]);

const OPERATORS = new Map<string, (x: number, y: number) => number>([
  ['+', (x, y) => x + y],
  ['-', (x, y) => x - y],
  ['*', (x, y) => x * y],
  ['/', (x, y) => x / y],
  ['^', Math.pow],
  ['<', (x, y) => Number(x < y)],
  ['<=', (x, y) => Number(x <= y)],
  ['>', (x, y) => Number(x > y)],
  ['>=', (x, y) => Number(x >= y)],
  ['==', (x, y) => Number(x === y)],
  ['!=', (x, y) => Number(x !== y)],
  ['&&', (x, y) => Number(x !== 0 && y !== 0)],
  ['||', (x, y) => Number(x !== 0 || y !== 0)],
]);

type Parser = jsep.HookScope & { parse(): jsep.Expression };
const { Jsep } = jsep as unknown as { Jsep: new (text: string) => Parser };

/** Makes `^` a power that binds tighter than a sign, so that -f^2 is -(f^2), and leaves jsep's tables alone. */
function parse(text: string): jsep.Expression {
  const parser = new Jsep(text);
  const gobbleOperand = parser.gobbleToken.bind(parser);
  parser.gobbleToken = () => {
    const left = gobbleOperand();
    parser.gobbleSpaces();
    if (!left || parser.char !== '^') return left;
    parser.index++;
    const right = parser.gobbleToken() || parser.throwError('Expected an exponent');
    return { type: 'BinaryExpression', operator: '^', left, right };
  };
  try {
    return parser.parse();
  } catch (error) {
    throw new ExpressionError(`cannot be read: ${(error as Error).message}`);
  }
}

function compileName(name: string, sampleRate: number): Compiled {
  const constants = new Map(Object.entries({ pi: Math.PI, e: Math.E, fs: sampleRate }));
  const lower = name.toLowerCase();
  const value = constants.get(lower);
  if (value !== undefined) return () => value;
  if (lower === 'f') return (f) => f;
  if (lower === 'w') return (f) => (2 * Math.PI * f) / sampleRate;
  throw new ExpressionError(`has the unknown name ${name}. Use f, w (radians per sample), fs, pi or e`);
}

function compileCall(callee: jsep.Expression, operands: Compiled[]): Compiled {
  const name = callee.type === 'Identifier' ? String(callee.name).toLowerCase() : '';
  const [first, second] = operands;
  const one = ONE_ARGUMENT.get(name);
  const two = TWO_ARGUMENTS.get(name);
  if (one && operands.length === 1) return (f) => one(first(f));
  if (two && operands.length === 2) return (f) => two(first(f), second(f));
  if (one || two) throw new ExpressionError(`must give ${name} ${one ? 'one argument' : 'two arguments'}`);
  const names = [...ONE_ARGUMENT.keys(), ...TWO_ARGUMENTS.keys()].join(', ');
  throw new ExpressionError(
    `calls ${name || 'something'}, which is not a known function. Use one of ${names}`,
  );
}

function isOrdering(expression: jsep.Expression): boolean {
  return expression.type === 'BinaryExpression' && /^[<>]=?$/.test(String(expression.operator));
}

function compile(expression: jsep.Expression, sampleRate: number): Compiled {
  const node = expression as jsep.CoreExpression;
  const part = (child: jsep.Expression): Compiled => compile(child, sampleRate);
  if (node.type === 'Identifier') return compileName(node.name, sampleRate);
  if (node.type === 'CallExpression') return compileCall(node.callee, node.arguments.map(part));
  if (node.type === 'Literal' && typeof node.value === 'number') {
    const { value } = node;
    return () => value;
  }
  if (node.type === 'UnaryExpression' && '+-'.includes(node.operator)) {
    const operand = part(node.argument);
    return node.operator === '+' ? operand : (f) => -operand(f);
  }
  if (node.type === 'ConditionalExpression') {
    const [test, consequent, alternate] = [node.test, node.consequent, node.alternate].map(part);
    return (f) => (test(f) === 0 ? alternate(f) : consequent(f));
  }
  const operator = node.type === 'BinaryExpression' && OPERATORS.get(node.operator);
  if (!operator) {
    throw new ExpressionError(
      'is not one arithmetic expression. Use numbers, f, functions, + - * / ^, comparisons and a ? b : c',
    );
  }
  // Python reads it as a range, and MATLAB compares the first answer, 0 or 1, with the last number.
  if (isOrdering(node) && isOrdering(node.left))
    throw new ExpressionError('chains two comparisons. Write a < f && f < b');
  const [left, right] = [node.left, node.right].map(part);
  return (f) => operator(left(f), right(f));
}

/** Turns text into a function of `f` by walking its syntax tree. Nothing in it runs as code. */
export function compileExpression(text: string, sampleRate: number): Compiled {
  if (text.length > LP_LIMITS.expression)
    throw new ExpressionError(`is longer than ${LP_LIMITS.expression} characters`);
  // Python's and MATLAB's spellings, replaced at equal length so that positions in messages hold.
  const plain = text.replaceAll('**', '^ ').replace(/\.([*/^])/g, ' $1');
  return compile(parse(plain), sampleRate);
}
