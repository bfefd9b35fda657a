/** MATLAB's general functions, and its windows. */
import { windowKey, windowValues, WINDOWS, type WindowSpec } from '../../../numeric/windows.ts';
import { invalidate } from '../evaluator/assignment.ts';
import { arithmetic, combine, linspace, shapeOf, sideBySide, stacked, transposed } from '../values/arrays.ts';
import * as v from '../values/value.ts';
import { constant, entry, forEachName, type Call, type FunctionEntry, type FunctionTable } from './call.ts';
import * as m from './mathematics.ts';

function sizeFrom(values: v.Value[]): [number, number] {
  const [rows = 1, columns = rows, ...more] = values.flatMap(v.realsOf);
  if (more.length > 0) throw new v.ValueError('arrays have at most two dimensions here.');
  return [rows, columns];
}

function dimensions(value: v.Value): number[] {
  if (value.type === 'text' || (value.type === 'list' && value.kind !== 'grid'))
    return [1, value.type === 'text' ? value.text.length : value.items.length];
  const x = v.numbersOf(value);
  return x.re.length === 0 ? [0, 0] : v.dimensionsOf(x);
}

/** Of one vector, or of two element by element. */
function extreme(pick: (x: number, y: number) => number): FunctionEntry {
  return entry(
    'x y',
    (call) =>
      call.has('y')
        ? combine(call.array('x'), call.array('y'), pick)
        : v.scalar(v.realsOf(m.onlyVector(call.value('x'))).reduce((x, y) => pick(x, y))),
    'summary',
  );
}

function windowOf(call: Call, name: string): v.Value {
  const last = call.rest.at(-1);
  const sampling = last?.type === 'text' ? last.text : undefined;
  if (sampling !== undefined && !['symmetric', 'periodic'].includes(sampling))
    throw new v.ValueError("a window is 'symmetric' or 'periodic'.");
  const [size, ...parameters] = [
    ...(sampling ? call.rest.slice(0, -1) : call.rest),
    ...call.named.map(([, value]) => value),
  ].map(v.scalarOf);
  const length = v.checkedLength(size);
  // Only MATLAB's hanning leaves out the zero ends.
  const key =
    name === 'hanning' &&
    (call.run.language.name === 'octave' || call.run.language.isStated || sampling === 'periodic')
      ? 'hann'
      : name;
  parameters.forEach((parameter, index) => {
    const wanted = WINDOWS[key].parameters.at(index);
    if (!wanted) throw new v.ValueError(`${key} has too many arguments.`);
    if (!(parameter >= wanted.min && parameter <= wanted.max))
      throw new v.ValueError(`${key}: ${wanted.label} must be from ${wanted.min} to ${wanted.max}.`);
  });
  const window: WindowSpec = parameters.length > 0 ? [key, ...parameters] : key;
  const values =
    sampling === 'periodic'
      ? v.vector(windowValues(window, length + 1).slice(0, -1))
      : { ...v.vector(windowValues(window, length)), window };
  return call.run.syntax === 'matlab' ? transposed(values) : values;
}

const WINDOW_FUNCTIONS: FunctionTable = {
  ...forEachName(
    [
      ...Object.keys(WINDOWS),
      'boxcar rectangular triangular chebyshev gaussian tukey nuttall flattop bohman parzen barthann taylor',
    ].join(' '),
    (name) => entry('...', (call) => windowOf(call, windowKey(name) ?? name)),
  ),
  window: entry('name ...', (call) => {
    const key = windowKey(call.text('name'));
    if (!key) throw new v.ValueError('window starts with the name of a window, such as @hann.');
    return windowOf(call, key);
  }),
};

/** A function that may set any variable. */
export const SETS_VARIABLES = entry(
  '...',
  (call) => {
    invalidate(call.run, call.given.at, `${call.given.name} may set any variable.`);
    return call.signal();
  },
  'effect',
);

function load(call: Call): v.Value {
  if (call.given.outputs > 0) return call.signal();
  const words = call.rest
    .map((value) => (value.type === 'text' ? value.text : '*'))
    .filter((word) => !word.startsWith('-'));
  // A text file becomes one variable, with the file's name.
  const names = words.length > 1 ? words.slice(1) : /(\w+)\.(?!mat$)\w+$/i.exec(words[0] ?? '')?.slice(1);
  invalidate(
    call.run,
    call.given.at,
    'load may set any variable that its file holds.',
    names?.every((name) => /^\w+$/.test(name)) ? names : undefined,
  );
  return call.signal();
}

/** Of a structure that is not fully known, the answer is asked for in place of the structure. */
function hasField(value: v.Value, name: string, call: Call): v.Value {
  if (value.type !== 'record' || value.isOpen || value.kind || value.class) return call.signal();
  return v.flag(value.fields.has(name));
}

/** Only a function's own arguments can be told to exist or not: a script also sees its caller's variables. */
function exist(call: Call): v.Value {
  const { scope, calls } = call.run;
  const name = call.text('name');
  const value = scope.get(name);
  const isArgument = calls.at(-1)?.definition.parameters.some((parameter) => parameter.name === name);
  if (!isArgument || call.text('kind', '') !== 'var' || value?.type === 'unknown') return call.signal();
  return v.flag(value !== undefined);
}

const IMAGINARY_UNIT = constant(v.complexArray([{ re: 0, im: 1 }], []));

export const MATLAB_BASE: FunctionTable = {
  ...m.MATHEMATICS,
  ...WINDOW_FUNCTIONS,
  eps: constant(v.scalar(Number.EPSILON)),
  ...forEachName('Inf inf', () => constant(v.scalar(Infinity))),
  ...forEachName('NaN nan', () => constant(v.scalar(NaN))),
  ...forEachName('true false', (name) => constant(v.flag(name === 'true'))),
  i: IMAGINARY_UNIT,
  j: IMAGINARY_UNIT,
  ...forEachName('ones zeros', (name) =>
    entry('...', ({ rest }) => m.filled(Number(name === 'ones'), shapeOf(...sizeFrom(rest)))),
  ),
  repmat: entry('x ...', (call) => {
    const [rows, columns] = sizeFrom(call.rest);
    v.checkedLength(v.checkedLength(rows) * v.checkedLength(columns) * (call.array('x').re.length || 1));
    return stacked(
      new Array<v.Numbers>(rows).fill(sideBySide(new Array<v.Numbers>(columns).fill(call.array('x')))),
    );
  }),
  linspace: entry('from to n', (call) =>
    linspace(call.number('from'), call.number('to'), call.number('n', 100)),
  ),
  logspace: entry('from to n', (call) =>
    arithmetic(v.scalar(10), '^', linspace(call.number('from'), call.number('to'), call.number('n', 50))),
  ),
  struct: entry('...', (call) => v.record(m.namedPairs(call))),
  length: entry('x', (call) => v.scalar(Math.max(...dimensions(call.value('x')))), 'size'),
  numel: entry('x', (call) => v.scalar(dimensions(call.value('x')).reduce((x, y) => x * y)), 'size'),
  isempty: entry(
    'x',
    (call) => v.flag(call.value('x').type !== 'record' && dimensions(call.value('x')).includes(0)),
    'size',
  ),
  size: entry(
    'x dimension',
    (call) => {
      const sizes = dimensions(call.value('x'));
      if (call.has('dimension')) return v.scalar(sizes[call.number('dimension') - 1] ?? 1);
      return call.given.outputs > 1 ? v.outputs(...sizes.map(v.scalar)) : v.vector(sizes);
    },
    'size',
  ),
  flip: m.REVERSED,
  fliplr: entry('x', (call) =>
    dimensions(call.value('x'))[1] === 1 ? call.value('x') : m.REVERSED.run(call),
  ),
  flipud: entry('x', (call) =>
    dimensions(call.value('x'))[0] === 1 ? call.value('x') : m.REVERSED.run(call),
  ),
  ...forEachName('double single', () => m.UNCHANGED),
  mod: m.pairwise((x, y) => (y === 0 ? x : x - y * Math.floor(x / y))),
  rem: m.pairwise((x, y) => (y === 0 ? x : x - y * Math.trunc(x / y))),
  power: m.pairwise(Math.pow),
  min: extreme(Math.min),
  max: extreme(Math.max),
  round: m.rounding((x) => Math.sign(x) * Math.round(Math.abs(x))),
  nextpow2: m.realMapping((x) => Math.ceil(Math.log2(Math.abs(x)))),
  db2mag: m.realMapping((x) => 10 ** (x / 20)),
  mag2db: m.realMapping((x) => 20 * Math.log10(x)),
  db2pow: m.realMapping((x) => 10 ** (x / 10)),
  pow2db: m.realMapping((x) => 10 * Math.log10(x)),
  str2double: entry('x', (call) => m.parsedNumber(call.text('x'))),
  isscalar: entry('x', (call) => v.flag(dimensions(call.value('x')).every((size) => size === 1)), 'size'),
  isfield: entry('x name', (call) => hasField(call.value('x'), call.text('name'), call), 'size'),
  exist: entry('name kind', exist, 'size'),
  deal: entry('...', ({ rest, given }) =>
    v.outputs(
      ...(rest.length === 1 ? new Array<v.Value>(given.outputs || 1).fill(rest[0]) : rest.slice(0, 256)),
      v.NONE,
    ),
  ),
  strcmp: entry('x y', (call) => v.flag(call.text('x') === call.text('y'))),
  strcmpi: entry('x y', (call) => v.flag(call.text('x').toLowerCase() === call.text('y').toLowerCase())),
  lower: entry('x', (call) => v.text(call.text('x').toLowerCase())),
  upper: entry('x', (call) => v.text(call.text('x').toUpperCase())),
  isequal: entry('x y', (call) => v.flag(v.areEqual(call.value('x'), call.value('y')))),
  error: entry('...', (call) => call.run.paths.jump('raise', call.given.at), 'effect'),
  load: entry('...', load, 'effect'),
  ...forEachName('eval evalc evalin assignin run source uiopen uiimport', () => SETS_VARIABLES),
  ...forEachName('clear clearvars', () =>
    entry(
      '...',
      ({ rest, run }) => {
        const words = rest.map(v.textOf);
        const all = [...run.scope.variables.keys()].map(String);
        const isAll = words.every(
          (word) => /^(?:-?all|variables|-except)$/.test(word) || words[0] === '-except',
        );
        for (const name of isAll ? all.filter((own) => !words.includes(own)) : words)
          run.state.write(run.scope.variables, name, undefined);
        return v.NONE;
      },
      'effect',
    ),
  ),
};
