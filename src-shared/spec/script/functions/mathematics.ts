/** Functions that mean the same in every language. */
import * as c from '../../../numeric/complex.ts';
import { sinc } from '../../../numeric/sinc.ts';
import { combine, counting, exponential, logarithm, mapped, picked } from '../values/arrays.ts';
import * as v from '../values/value.ts';
import { constant, entry, type Call, type FunctionEntry, type FunctionTable } from './call.ts';

export function mapping(map: (x: c.Complex) => c.Complex): FunctionEntry {
  return entry('x', (call) => mapped(call.array('x'), map));
}

export function realMapping(map: (x: number) => number): FunctionEntry {
  return entry('x', (call) => ({
    type: 'numbers',
    re: call.vector('x').map(map),
    shape: call.array('x').shape,
  }));
}

export function pairwise(operate: (x: number, y: number) => number): FunctionEntry {
  return entry('x y', (call) => combine(call.array('x'), call.array('y'), operate));
}

/** Whatever would work column by column in a matrix is refused for one. */
export function onlyVector(value: v.Value): v.Numbers {
  const x = v.numbersOf(value);
  if (x.re.length > 0 && v.dimensionsOf(x).includes(1)) return x;
  throw new v.ValueError('a vector with at least one value is needed here.');
}

export function summary(reduce: (values: number[]) => number): FunctionEntry {
  return entry('x', (call) => v.scalar(reduce(v.realsOf(onlyVector(call.value('x'))))), 'summary');
}

export function rounding(round: (x: number) => number): FunctionEntry {
  return entry('x digits|ndigits|decimals', (call) =>
    combine(
      call.array('x'),
      v.scalar(10 ** call.number('digits', 0)),
      (x, scale) => round(x * scale) / scale,
    ),
  );
}

/** Python's and R's rule. */
export function roundHalfToEven(x: number): number {
  return Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x);
}

/** The smallest or largest of all the arguments' values. */
export function extremeOfAll(pick: (x: number, y: number) => number): FunctionEntry {
  return entry(
    '...',
    (call) => {
      if (call.named.length > 0) throw new v.ValueError('options are not supported here.');
      return v.scalar(onlyVector(v.vector(call.rest.flatMap(v.realsOf))).re.reduce((x, y) => pick(x, y)));
    },
    'summary',
  );
}

export const REVERSED = entry('x', (call) => {
  const x = onlyVector(call.value('x'));
  return picked(x, counting(x.re.length).reverse(), x.shape);
});

/** A conversion that keeps the values. */
export const UNCHANGED = entry('x', (call) => call.value('x'));

export function filled(value: number, shape: number[]): v.Numbers {
  if (shape.length > 2) throw new v.ValueError('arrays have at most two dimensions here.');
  return {
    type: 'numbers',
    re: counting(shape.reduce((product, size) => product * v.checkedLength(size), 1)).map(() => value),
    shape,
  };
}

export function repeated(x: v.Numbers, times: number): v.Numbers {
  const positions = counting(x.re.length * v.checkedLength(times)).map((k) => k % x.re.length);
  return picked(x, positions, [positions.length]);
}

export function namedPairs({ rest, named }: Call): [string, v.Value][] {
  if (rest.length % 2 === 1) throw new v.ValueError("arguments come in pairs: 'Name', value.");
  return [
    ...counting(rest.length / 2).map((k): [string, v.Value] => [v.textOf(rest[2 * k]), rest[2 * k + 1]]),
    ...named,
  ];
}

const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);
const DEGREE = Math.PI / 180;

export function ascending(value: v.Value): v.Numbers {
  const x = onlyVector(value);
  if (x.kind === 'roots' || x.re.some(Number.isNaN))
    throw new v.ValueError('these values are not sorted here.');
  return { type: 'numbers', re: v.realsOf(x).toSorted((p, q) => p - q), shape: x.shape };
}

function predicate(test: (x: number) => boolean): FunctionEntry {
  return entry('x', (call) => ({
    ...v.numbersOf(realMapping((x) => Number(test(x))).run(call)),
    kind: 'logical',
  }));
}

/** `any` and `all`, of a vector or a list. */
function quantifier(method: 'some' | 'every'): FunctionEntry {
  return entry(
    'x',
    (call) => {
      const x = call.array('x');
      return v.flag(v.realsOf(x.re.length === 0 ? x : onlyVector(x))[method]((value) => value !== 0));
    },
    'summary',
  );
}

export function parsedNumber(text: string): v.Numbers {
  if (/^\s*[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?\s*$/i.test(text)) return v.scalar(Number(text));
  throw new v.ValueError('this text is not a decimal number.');
}

const ELEMENTARY = [
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'sinh',
  'cosh',
  'tanh',
  'asinh',
  'acosh',
  'atanh',
  'log10',
  'log2',
  'floor',
  'ceil',
  'trunc',
  'sign',
] as const;

export const MATHEMATICS: FunctionTable = {
  pi: constant(v.scalar(Math.PI)),
  ...Object.fromEntries(ELEMENTARY.map((name) => [name, realMapping((x) => Math[name](x))])),
  exp: mapping(exponential),
  log: mapping(logarithm),
  sqrt: mapping(c.squareRoot),
  conj: mapping(c.conjugate),
  abs: mapping((x) => c.complex(c.magnitude(x))),
  angle: mapping((x) => c.complex(c.angle(x))),
  real: mapping((x) => c.complex(x.re)),
  imag: mapping((x) => c.complex(x.im)),
  sinc: realMapping(sinc),
  fix: realMapping(Math.trunc),
  sum: summary(total),
  prod: summary((values) => values.reduce((product, value) => product * value)),
  mean: summary((values) => total(values) / values.length),
  median: summary((values) => {
    const { re } = ascending(v.vector(values));
    return (re[Math.floor((re.length - 1) / 2)] + re[Math.floor(re.length / 2)]) / 2;
  }),
  sort: entry('x', (call) => ascending(call.value('x'))),
  any: quantifier('some'),
  all: quantifier('every'),
  isnan: predicate(Number.isNaN),
  isinf: predicate((x) => Math.abs(x) === Infinity),
  isfinite: predicate(Number.isFinite),
  deg2rad: realMapping((x) => x * DEGREE),
  rad2deg: realMapping((x) => x / DEGREE),
  norm: summary((values) => Math.sqrt(total(values.map((value) => value * value)))),
  diff: entry(
    'x',
    (call) => {
      const values = v.realsOf(onlyVector(call.value('x')));
      return v.vector(values.slice(1).map((value, k) => value - values[k]));
    },
    'summary',
  ),
  complex: entry('real imaginary|imag', (call) => {
    const unit = mapped(v.numbersOf(call.optional('imaginary') ?? v.scalar(0)), ({ re }) => c.complex(0, re));
    return combine(call.array('real'), unit, (x, y) => x + y, c.add);
  }),
};
