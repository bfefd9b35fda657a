import * as c from '../../numeric/complex.ts';
import { windowKey, windowValues, WINDOWS, type WindowSpec } from '../../numeric/windows.ts';
import {
  checkedLength,
  namedPairs,
  numbersOf,
  reals,
  scalarOf,
  ValueError,
  type Arguments,
  type Numbers,
  type Value,
} from './value.ts';

type Builtin = (input: Arguments) => Value;
type Operation = (x: c.Complex, y: c.Complex) => c.Complex;

const exponential = (x: c.Complex): c.Complex =>
  x.im === 0 ? c.complex(Math.exp(x.re)) : c.polar(Math.exp(x.re), x.im);
const logarithm = (x: c.Complex): c.Complex => c.complex(Math.log(c.magnitude(x)), c.angle(x));

/** Real numbers take the real operation, which rounds as the user's own tool does. */
function operation(real: (x: number, y: number) => number, general: Operation): Operation {
  return (x, y) => {
    const result = x.im === 0 && y.im === 0 ? real(x.re, y.re) : NaN;
    return Number.isNaN(result) ? general(x, y) : c.complex(result);
  };
}

export const OPERATIONS: Record<string, Operation> = {
  '+': c.add,
  '-': c.subtract,
  '*': operation((x, y) => x * y, c.multiply),
  '/': operation((x, y) => x / y, c.divide),
  '^': operation(Math.pow, (x, y) => exponential(c.multiply(y, logarithm(x)))),
};

/** Element by element; one number goes with every element of the other side. */
export function combine(first: Numbers, second: Numbers, operate: Operation): Numbers {
  const [x, y] = [first.items, second.items];
  if (x.length !== y.length && x.length !== 1 && y.length !== 1) {
    throw new ValueError(`the vectors have different lengths, ${x.length} and ${y.length}.`);
  }
  const length = x.length === 1 ? y.length : x.length;
  const items = Array.from({ length }, (_, index) => operate(x[index] ?? x[0], y[index] ?? y[0]));
  return { type: 'numbers', items, listed: first.listed || second.listed };
}

export function concatenate(values: Value[]): Numbers {
  const parts = values.map((value) => numbersOf(value).items);
  checkedLength(parts.reduce((sum, part) => sum + part.length, 0));
  return { type: 'numbers', items: parts.flat(), listed: true };
}

export function range(first: number, step: number, last: number): Numbers {
  const steps = step === 0 ? -1 : Math.floor((last - first) / step + 1e-10);
  const values = Array.from(
    { length: checkedLength(Math.max(0, steps + 1)) },
    (_, index) => first + index * step,
  );
  if (Math.abs(values[steps] - last) < 1e-10 * Math.abs(step)) values[steps] = last;
  return reals(values);
}

function linspace(first: number, last: number, count: number): Numbers {
  const at = (index: number): number =>
    index === count - 1 ? last : first + (index * (last - first)) / (count - 1);
  return reals(Array.from({ length: checkedLength(count) }, (_, index) => at(index)));
}

/** Arguments in the order of `names`, given by place or, as in R, by name. */
function inOrder({ positional, named }: Arguments, ...names: string[]): (Value | undefined)[] {
  if (positional.length > names.length)
    throw new ValueError(`this function takes at most ${names.length} here.`);
  // R takes any start of a name, such as len for length.out.
  const fullName = (given: string): string | undefined => names.find((name) => name.startsWith(given));
  const unknown = named.find(([given]) => !fullName(given));
  if (unknown) throw new ValueError(`this function has no argument ${unknown[0]} here.`);
  const rest = [...positional];
  return names.map((name) => named.find(([given]) => fullName(given) === name)?.[1] ?? rest.shift());
}

function mapping(map: (x: c.Complex) => c.Complex): Builtin {
  return (input) => {
    const { items, listed } = numbersOf(inOrder(input, 'x')[0]);
    return { type: 'numbers', items: items.map(map), listed };
  };
}

function realMapping(map: (x: number) => number): Builtin {
  return mapping(({ re, im }) => {
    if (im !== 0) throw new ValueError('this function takes real numbers here.');
    return c.complex(map(re));
  });
}

/** The length of `ones(1, n)`, `ones(n, 1)` or `ones(size(v))`. */
function vectorLength(sizes: Value[]): number {
  const [rows, columns = rows, ...more] = concatenate(sizes).items.map(({ re }) => re);
  if (rows === undefined || more.length > 0 || Math.min(rows, columns) > 1) {
    throw new ValueError('this makes a matrix. For a vector, give the size as 1, n.');
  }
  return checkedLength(rows * columns);
}

function repeat({ items }: Numbers, times: number): Numbers {
  const length = checkedLength(items.length * checkedLength(times));
  return {
    type: 'numbers',
    items: Array.from({ length }, (_, index) => items[index % items.length]),
    listed: true,
  };
}

function spaced(input: Arguments, usualCount: number): Numbers {
  const [first, last, count] = inOrder(input, 'from', 'to', 'n');
  return linspace(scalarOf(first), scalarOf(last), count ? scalarOf(count) : usualCount);
}

/** MATLAB's: of one vector, or of two element by element. */
function extreme(pick: (x: number, y: number) => number): Builtin {
  const operate: Operation = (x, y) => c.complex(pick(x.re, y.re));
  return (input) => {
    const [first, second] = inOrder(input, 'x', 'y');
    const values = numbersOf(first);
    if (second) return combine(values, numbersOf(second), operate);
    if (values.items.length === 0) throw new ValueError('the vector is empty.');
    return { type: 'numbers', items: [values.items.reduce(operate)] };
  };
}

function remainder(round: (quotient: number) => number): Builtin {
  return (input) => {
    const [first, second] = inOrder(input, 'x', 'y').map(numbersOf);
    return combine(first, second, ({ re: x }, { re: y }) => c.complex(y === 0 ? x : x - y * round(x / y)));
  };
}

const lengthOf = (input: Arguments): number => numbersOf(inOrder(input, 'x')[0]).items.length;
const reversed: Builtin = (input) => ({
  type: 'numbers',
  items: numbersOf(inOrder(input, 'x')[0]).items.toReversed(),
});

const BUILTINS: Record<string, Builtin> = {
  c: ({ positional, named }) => concatenate([...positional, ...named.map(([, value]) => value)]),
  ones: ({ positional }) => repeat(reals([1]), vectorLength(positional)),
  zeros: ({ positional }) => repeat(reals([0]), vectorLength(positional)),
  repmat: ({ positional }) => repeat(numbersOf(positional[0]), vectorLength(positional.slice(1))),
  rep(input) {
    const [values, times] = inOrder(input, 'x', 'times');
    return repeat(numbersOf(values), scalarOf(times));
  },
  linspace: (input) => spaced(input, 100),
  logspace: (input) => combine(reals([10]), spaced(input, 50), OPERATIONS['^']),
  seq(input) {
    const [first, last, step, count] = inOrder(input, 'from', 'to', 'by', 'length.out');
    const [from, to] = [scalarOf(first), scalarOf(last)];
    return count
      ? linspace(from, to, scalarOf(count))
      : range(from, step ? scalarOf(step) : Math.sign(to - from) || 1, to);
  },
  complex(input) {
    const [re, im] = inOrder(input, 'real', 'imaginary');
    return combine(numbersOf(re), numbersOf(im ?? reals([0], false)), (x, y) => c.complex(x.re, y.re));
  },
  window({ positional: [name, ...positional], named }) {
    const key = name?.type === 'text' ? windowKey(name.text) : undefined;
    if (!key) throw new ValueError('window starts with the name of a window, such as @hann.');
    return windowFunction(key)({ positional, named });
  },
  struct: (input) => ({ type: 'struct', fields: namedPairs(input) }),
  length: (input) => reals([lengthOf(input)], false),
  numel: (input) => reals([lengthOf(input)], false),
  size: (input) => reals([1, lengthOf(input)]),
  fliplr: reversed,
  flip: reversed,
  rev: reversed,
  exp: mapping(exponential),
  log: mapping(logarithm),
  sqrt: mapping(c.squareRoot),
  conj: mapping(c.conjugate),
  abs: mapping((x) => c.complex(c.magnitude(x))),
  real: mapping((x) => c.complex(x.re)),
  imag: mapping((x) => c.complex(x.im)),
  sin: realMapping(Math.sin),
  cos: realMapping(Math.cos),
  tan: realMapping(Math.tan),
  log10: realMapping(Math.log10),
  log2: realMapping(Math.log2),
  floor: realMapping(Math.floor),
  ceil: realMapping(Math.ceil),
  ceiling: realMapping(Math.ceil),
  fix: realMapping(Math.trunc),
  mod: remainder(Math.floor),
  rem: remainder(Math.trunc),
  min: extreme(Math.min),
  max: extreme(Math.max),
  round: realMapping((x) => Math.sign(x) * Math.round(Math.abs(x))),
  sinc: realMapping((x) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x))),
  db2mag: realMapping((x) => 10 ** (x / 20)),
  mag2db: realMapping((x) => 20 * Math.log10(x)),
};

function windowFunction(key: string): Builtin {
  return ({ positional, named }) => {
    const last = positional.at(-1);
    const sampling = last?.type === 'text' ? last.text : undefined;
    if (sampling !== undefined && !['symmetric', 'periodic'].includes(sampling)) {
      throw new ValueError("a window is 'symmetric' or 'periodic'.");
    }
    const given = [...(sampling ? positional.slice(0, -1) : positional), ...named.map(([, value]) => value)];
    const length = checkedLength(scalarOf(given[0]));
    const parameters = given.slice(1).map(scalarOf);
    parameters.forEach((parameter, index) => {
      const wanted = WINDOWS[key].parameters.at(index);
      if (!wanted) throw new ValueError(`${key} has too many arguments.`);
      if (parameter >= wanted.min && parameter <= wanted.max) return;
      throw new ValueError(`${key}: ${wanted.label} must be from ${wanted.min} to ${wanted.max}.`);
    });
    const window: WindowSpec = parameters.length > 0 ? [key, ...parameters] : key;
    if (sampling === 'periodic')
      return reals(windowValues(key === 'hanning' ? 'hann' : window, length + 1).slice(0, -1));
    return { ...reals(windowValues(window, length)), window };
  };
}

export function findBuiltin(name: string): Builtin | undefined {
  if (Object.hasOwn(BUILTINS, name)) return BUILTINS[name];
  const key = windowKey(name);
  return key === undefined ? undefined : windowFunction(key);
}

const flag = (value: boolean): Value => ({ type: 'flag', flag: value });
const IMAGINARY_UNIT: Value = { type: 'numbers', items: [c.complex(0, 1)] };

export const CONSTANTS: [string, Value][] = [
  ['pi', reals([Math.PI], false)],
  ['eps', reals([Number.EPSILON], false)],
  ['Inf', reals([Infinity], false)],
  ['inf', reals([Infinity], false)],
  ['NaN', reals([NaN], false)],
  ['i', IMAGINARY_UNIT],
  ['j', IMAGINARY_UNIT],
  ['true', flag(true)],
  ['TRUE', flag(true)],
  ['false', flag(false)],
  ['FALSE', flag(false)],
];
