import { inputError } from '../../src-shared/errors.ts';
import type { Filter, Section } from '../../src-shared/filter/filter.ts';
import type { Coefficients } from '../../src-shared/filter/result.ts';
import { runBothWays, runTransposed, withCascade } from '../signal/arrays.ts';
import { plainCoefficients } from './arguments.ts';
import {
  axisOf,
  forEachLine,
  fromTensor,
  sizeOf,
  toTensor,
  type NestedArray,
  type Shaped,
  type Tensor,
} from './nested-array.ts';

/** One number stands for a vector of one. */
export type Terms = number | ArrayLike<number>;
export type SectionRows = readonly ArrayLike<number>[];

/** The output and the final state. It can also be taken apart in MATLAB's order: `const [y, state] = ...`. */
export type Filtered<Input> = [y: Shaped<Input>, state: Shaped<Input>] & {
  y: Shaped<Input>;
  state: Shaped<Input>;
};

function badArgument(field: string, message: string): Error {
  return inputError('bad-argument', message, { field });
}

function termsOf(terms: Terms | null | undefined, name: string): number[] {
  const { shape, values } = toTensor(typeof terms === 'number' ? [terms] : (terms ?? []), name);
  if (shape.filter((length) => length > 1).length > 1)
    throw badArgument(name, `${name} must be a vector. For sections, use sosfilt.`);
  if (!values.every(Number.isFinite)) throw badArgument(name, `${name} must hold finite numbers only.`);
  return Array.from(values);
}

function pairFilter(numerator: Terms, denominator: Terms | null | undefined): Filter {
  const [b, a] = [termsOf(numerator, 'b'), termsOf(denominator, 'a')];
  const [lead = 1] = a;
  if (b.length === 0) throw badArgument('b', 'b must hold at least one coefficient.');
  if (lead === 0)
    throw badArgument('a', 'The first coefficient of a must not be 0, because the others are divided by it.');
  const scaled = (terms: number[]): number[] => terms.map((term) => term / lead);
  return a.length > 1 ? { kind: 'transfer', b: scaled(b), a: scaled(a) } : { kind: 'fir', b: scaled(b) };
}

function sectionsFilter(rows: SectionRows): Filter {
  const { shape, values } = toTensor(rows, 'sos');
  const sos = Array.from({ length: values.length / 6 }, (_, row) =>
    Array.from(values.subarray(6 * row, 6 * row + 6), (term) => term / values[6 * row + 3]),
  );
  if (shape.length > 2 || shape.at(-1) !== 6 || !sos.flat().every(Number.isFinite))
    throw badArgument('sos', 'sos must be rows of six finite numbers, b0 b1 b2 a0 a1 a2, with a0 not 0.');
  return { kind: 'sos', sos: sos as Section[] };
}

function designedFilter(design: Coefficients | SectionRows): Filter {
  if (Array.isArray(design)) return sectionsFilter(design);
  const { sos, b, a, bImag } = plainCoefficients(design ?? {});
  if (bImag)
    throw badArgument(
      'b',
      'Complex taps need an I/Q pair of channels. Use filterFile, or filter with b and bImag apart.',
    );
  return sos ? sectionsFilter(sos) : pairFilter(b ?? [], a);
}

function stateLength(filter: Filter): number {
  if (filter.kind === 'sos') return 2 * filter.sos.length;
  return Math.max(filter.b.length, filter.kind === 'transfer' ? filter.a.length : 0) - 1;
}

/** As in MATLAB: the states run along the first index, and the signal's other indices follow. One vector serves for all. */
function statesFor(given: unknown, count: number, signal: Tensor, axis: number): Tensor {
  const shape = [count, ...signal.shape.toSpliced(axis, 1)];
  const lines = sizeOf(shape.slice(1));
  const states = { shape, values: new Float64Array(count * lines), isTyped: signal.isTyped };
  const { values, shape: givenShape } = toTensor(
    typeof given === 'number' ? [given] : (given ?? []),
    'state',
  );
  const squeezed = (lengths: number[]): string => lengths.filter((length) => length !== 1).join(' × ');
  if (values.length === count) forEachLine(states, 0, (line) => line.set(values));
  else if (squeezed(givenShape) === squeezed(shape)) states.values.set(values);
  else if (values.length > 0)
    throw badArgument(
      'state',
      `state must have ${count} values${lines > 1 ? `, or the shape ${shape.join(' × ')}` : ''}, not ${givenShape.join(' × ')}.`,
    );
  return states;
}

function runWithState<Input>(
  given: Filter,
  x: Input,
  state: unknown,
  dim: number | null | undefined,
): Filtered<Input> {
  const signal = toTensor(x, 'x');
  const axis = axisOf(signal, dim);
  const count = stateLength(given);
  const frames = signal.shape[axis] ?? 1;
  const states = statesFor(state, count, signal, axis);
  const lines: Float64Array[] = [];
  forEachLine(states, 0, (line) => lines.push(line.slice()));
  // The direct sum is much faster, but not when the response's tail is longer than the signal.
  const filter: Filter =
    given.kind === 'fir' && frames < count / 4 ? { kind: 'transfer', b: given.b, a: [1] } : given;

  withCascade(filter, { frames: frames + count, direct: true }, (run, cascade) =>
    forEachLine(signal, axis, (line, index) => {
      if (filter.kind === 'fir') return runTransposed(line, lines[index], run, cascade);
      cascade.states[0].set(lines[index]);
      run(line);
      lines[index].set(cascade.states[0]);
    }),
  );
  forEachLine(states, 0, (line, index) => line.set(lines[index]));
  const [y, final] = [fromTensor(signal), fromTensor(states)] as Shaped<Input>[];
  return Object.defineProperties([y, final], { y: { value: y }, state: { value: final } }) as Filtered<Input>;
}

/**
 * MATLAB's `filter`: transposed direct form II with max(len a, len b) - 1 states. An empty `a` means FIR.
 * A matrix is an array of rows, and is filtered along `dim` (from 1), by default the first longer than 1.
 */
export function filter<Input extends NestedArray>(
  b: Terms,
  a: Terms | null | undefined,
  x: Input,
  state?: NestedArray | number | null,
  dim?: number | null,
): Filtered<Input> {
  return runWithState(pairFilter(b, a), x, state, dim);
}

/** Second-order sections in series, or a design. The state has two values for each section. */
export function sosfilt<Input extends NestedArray>(
  sos: SectionRows | Coefficients,
  x: Input,
  state?: NestedArray | null,
  dim?: number | null,
): Filtered<Input> {
  return runWithState(designedFilter(sos), x, state, dim);
}

/** A transform would spread one NaN over a whole block. */
function needsDirectSum({ values }: Tensor): boolean {
  return !values.every(Number.isFinite);
}

/** An FIR filter by overlap-save, or by the direct sum where that is faster. */
export function fftfilt<Input extends NestedArray>(b: Terms | Coefficients, x: Input): Shaped<Input> {
  const taps = typeof b === 'number' || 'length' in b ? pairFilter(b, 1) : designedFilter(b);
  if (taps.kind !== 'fir')
    throw badArgument('b', 'fftfilt takes an FIR filter. Use sosfilt or filter for this one.');
  const signal = toTensor(x, 'x');
  const axis = axisOf(signal, undefined);
  withCascade(taps, { frames: signal.shape[axis], direct: needsDirectSum(signal) }, (run, cascade) =>
    forEachLine(signal, axis, (line) => {
      cascade.reset();
      run(line);
    }),
  );
  return fromTensor(signal) as Shaped<Input>;
}

function isSections(value: unknown): value is SectionRows {
  return Array.isArray(value) && typeof value[0] === 'object';
}

/** Forwards, then backwards, from steady state, with odd reflection of 3 × order samples. */
export function filtfilt<Input extends NestedArray>(
  design: Coefficients | SectionRows,
  x: Input,
): Shaped<Input>;
export function filtfilt<Input extends NestedArray>(b: Terms, a: Terms | null, x: Input): Shaped<Input>;
/** Sections with their scale values, as MATLAB gives them. */
export function filtfilt<Input extends NestedArray>(sos: SectionRows, gains: Terms, x: Input): Shaped<Input>;
export function filtfilt(first: unknown, second: unknown, third?: unknown): unknown {
  const hasGains = third !== undefined && isSections(first);
  const chosen =
    third === undefined || hasGains
      ? designedFilter(first as Coefficients)
      : pairFilter(first as Terms, second as Terms);
  const gain = hasGains
    ? termsOf(second as Terms, 'gains').reduce((product, factor) => product * factor, 1)
    : 1;
  const signal = toTensor(third ?? second, 'x');
  const axis = axisOf(signal, undefined);
  withCascade(chosen, { frames: signal.shape[axis], direct: needsDirectSum(signal) }, (run, cascade) =>
    forEachLine(signal, axis, (line) => runBothWays(line, chosen, run, cascade)),
  );
  return fromTensor(
    gain === 1 ? signal : { ...signal, values: signal.values.map((value) => value * gain ** 2) },
  );
}
