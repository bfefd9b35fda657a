import { filtersOf, type Filter } from '../../src-shared/filter/filter.ts';
import type { Coefficients } from '../../src-shared/filter/result.ts';
import { filterStage } from '../../src-shared/filter/stages.ts';
import { runZeroPhase, runTransposed, withRunningSeries } from '../signal/arrays.ts';
import { complexOrder, runComplex, runComplexZeroPhase } from './complex-filter.ts';
import {
  badArgument,
  designedFilter,
  isDesign,
  optionalTensor,
  pairFilter,
  rateChangingStages,
  termsOf,
  type ArrayFilter,
  type ComplexSectionRows,
  type ComplexTerms,
  type SectionRows,
  type Terms,
} from './filter-arguments.ts';
import { convertRate } from './multirate-arrays.ts';
import {
  axisOf,
  complexParts,
  forEachLine,
  fromTensor,
  isList,
  sizeOf,
  toTensor,
  type ComplexArray,
  type ComplexShaped,
  type NestedArray,
  type Shaped,
  type Tensor,
} from './nested-array.ts';

type OutputAndState<Output> = [y: Output, state: Output] & { y: Output; state: Output };

/** The output and the final state. It can also be destructured in MATLAB's order: `const [y, state] = ...`. */
export type Filtered<Input> = OutputAndState<Shaped<Input>>;
export type ComplexFiltered<Input> = OutputAndState<ComplexShaped<Input>>;

function stateLength(filter: ArrayFilter): number {
  if (filter.kind === 'complex') return complexOrder(filter);
  if (filter.kind === 'series') return filter.filters.reduce((total, part) => total + stateLength(part), 0);
  if (filter.kind === 'sos') return 2 * filter.sos.length;
  return Math.max(filter.b.length, filter.kind === 'transfer' ? filter.a.length : 0) - 1;
}

/** A real filter acts on the real and imaginary parts separately. */
function realParts(tensor: Tensor): Tensor[] {
  return tensor.imaginary ? complexParts(tensor) : [tensor];
}

/** As in MATLAB: the states run along the first index, and the signal's other indices follow. One vector serves for all. */
function statesFor(given: unknown, count: number, signal: Tensor, axis: number): Tensor {
  const shape = [count, ...signal.shape.toSpliced(axis, 1)];
  const lines = sizeOf(shape.slice(1));
  const { isTyped } = signal;
  const start = optionalTensor(given, 'state');
  const squeezed = (lengths: number[]): string => lengths.filter((length) => length !== 1).join(' × ');
  const [values, imaginary] = realParts(start).map((part) => {
    const states = { shape, values: new Float64Array(count * lines), isTyped };
    if (part.values.length === count) forEachLine(states, 0, (line) => line.set(part.values));
    else if (squeezed(start.shape) === squeezed(shape)) states.values.set(part.values);
    else if (part.values.length > 0)
      throw badArgument(
        'state',
        `state must have ${count} values${lines > 1 ? `, or the shape ${shape.join(' × ')}` : ''}, not ${start.shape.join(' × ')}.`,
      );
    return states.values;
  });
  return { shape, values, imaginary, isTyped };
}

/** Filters a real `signal` in place from `states`, which become the final ones. */
function runReal(given: Filter, signal: Tensor, axis: number, states: Tensor): void {
  const count = stateLength(given);
  const frames = signal.shape[axis] ?? 1;
  const lines: Float64Array[] = [];
  forEachLine(states, 0, (line) => lines.push(line.slice()));
  // The direct sum is much faster, but not when the response's tail is longer than the signal.
  const filter: Filter =
    given.kind === 'fir' && frames < count / 4 ? { kind: 'transfer', b: given.b, a: [1] } : given;

  withRunningSeries([filterStage(filter)], { frames: frames + count, direct: true }, (run, series) =>
    forEachLine(signal, axis, (line, index) => {
      if (filter.kind === 'fir') return runTransposed(line, lines[index], run, series);
      series.states[0].set(lines[index]);
      run(line);
      lines[index].set(series.states[0]);
    }),
  );
  forEachLine(states, 0, (line, index) => line.set(lines[index]));
}

/** The states of filters in series follow each other along the first index. */
function runSeries(filters: Filter[], signal: Tensor, axis: number, states: Tensor): void {
  const lineShape = states.shape.slice(1);
  let first = 0;
  for (const filter of filters) {
    const shape = [stateLength(filter), ...lineShape];
    const values = states.values.subarray(first, first + sizeOf(shape));
    runReal(filter, signal, axis, { ...states, shape, values });
    first += values.length;
  }
}

function outputAndState(output: Tensor, states: Tensor): unknown {
  const [y, final] = [fromTensor(output), fromTensor(states)];
  return Object.defineProperties([y, final], { y: { value: y }, state: { value: final } });
}

function runWithState(filter: ArrayFilter, [x, state, dim]: unknown[]): unknown {
  const signal = toTensor(x, 'x');
  const axis = axisOf(signal, dim as number | undefined);
  const states = statesFor(state, stateLength(filter), signal, axis);
  if (filter.kind === 'complex') runComplex(filter, signal, axis, states);
  else if (signal.imaginary || states.imaginary)
    complexParts(signal).forEach((part, index) =>
      runSeries(filtersOf(filter), part, axis, complexParts(states)[index]),
    );
  else runSeries(filtersOf(filter), signal, axis, states);
  return outputAndState(signal, states);
}

function runDesign(design: unknown, [x, state, dim]: unknown[]): unknown {
  const stages = rateChangingStages(design);
  if (!stages) return runWithState(designedFilter(design), [x, state, dim]);
  const signal = toTensor(x, 'x');
  const axis = axisOf(signal, dim as number | undefined);
  const { output, states } = convertRate(stages, signal, axis, (count) =>
    statesFor(state, count, signal, axis),
  );
  return outputAndState(output, states);
}

/**
 * Filters a signal as MATLAB's `filter` does, in transposed direct form II. It computes in float64, whatever the
 * design's arithmetic: `simulate` computes in that.
 *
 * @param design A design or coefficients. The form `filter(b, a, x)` takes two polynomials in its place.
 * @param x The signal: an array, or a matrix as an array of rows. It may be complex.
 * @param state The initial state, which is zero by default. A section has two values, and a cascade has those of
 *   its stages in order. A design that changes the sample rate also has each stage's decimation phase, at the end.
 * @param dim The dimension to filter along, from 1. By default the first that is longer than 1.
 * @returns The output and the final state, as a pair and as the fields `y` and `state`.
 * @example
 * const [y, state] = filter([1], [1, -0.5], [1, 0, 0]);
 * y; // => [1, 0.5, 0.25]
 * filter([1], [1, -0.5], [0], state).y; // => [0.125]
 */
export function filter<Input extends NestedArray>(
  design: Coefficients,
  x: Input,
  state?: NestedArray | null,
  dim?: number | null,
): Filtered<Input>;
export function filter<Input extends ComplexArray>(
  design: Coefficients,
  x: Input,
  state?: ComplexArray | null,
  dim?: number | null,
): ComplexFiltered<Input>;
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
): Filtered<Input>;
/** With any complex argument, the output and the state are complex. */
export function filter<Input extends ComplexArray>(
  b: ComplexTerms,
  a: ComplexTerms | null | undefined,
  x: Input,
  state?: ComplexArray | ComplexTerms | null,
  dim?: number | null,
): ComplexFiltered<Input>;
export function filter(first: unknown, ...rest: unknown[]): unknown {
  return isDesign(first) ? runDesign(first, rest) : runWithState(pairFilter(first, rest[0]), rest.slice(1));
}

/**
 * Filters a signal through second-order sections in series.
 *
 * @param sos Rows of b0, b1, b2, a0, a1, a2, or a design.
 * @param x The signal: an array, or a matrix as an array of rows. It may be complex.
 * @param state The initial state, with two values for each section. It is zero by default.
 * @param dim The dimension to filter along, from 1. By default the first that is longer than 1.
 * @returns The output and the final state, as from `filter`.
 * @example
 * sosfilt([[1, 1, 0, 1, -0.5, 0]], [1, 0, 0]).y; // => [1, 1.5, 0.75]
 */
export function sosfilt<Input extends NestedArray>(
  sos: SectionRows | Coefficients,
  x: Input,
  state?: NestedArray | null,
  dim?: number | null,
): Filtered<Input>;
export function sosfilt<Input extends ComplexArray>(
  sos: ComplexSectionRows | Coefficients,
  x: Input,
  state?: ComplexArray | null,
  dim?: number | null,
): ComplexFiltered<Input>;
export function sosfilt(sos: unknown, ...rest: unknown[]): unknown {
  return runDesign(sos, rest);
}

/** An FFT would spread one NaN over a whole block. */
function needsDirectSum({ values }: Tensor): boolean {
  return !values.every(Number.isFinite);
}

/** A real signal through real taps, as new values. */
function convolved(b: number[], given: Tensor): Float64Array {
  const signal = { ...given, values: given.values.slice() };
  const axis = axisOf(signal, undefined);
  withRunningSeries(
    [filterStage({ kind: 'fir', b })],
    { frames: signal.shape[axis], direct: needsDirectSum(signal) },
    (run, series) =>
      forEachLine(signal, axis, (line) => {
        series.reset();
        run(line);
      }),
  );
  return signal.values;
}

/**
 * Applies an FIR filter by overlap-save, or by direct convolution where that is faster.
 *
 * @param b The taps, or an FIR design.
 * @param x The signal: an array, or a matrix as an array of rows. It may be complex.
 * @example
 * fftfilt([0.5, 0.5], [2, 4, 6]); // => [1, 3, 5]
 */
export function fftfilt<Input extends NestedArray>(b: Terms | Coefficients, x: Input): Shaped<Input>;
export function fftfilt<Input extends ComplexArray>(
  b: ComplexTerms | Coefficients,
  x: Input,
): ComplexShaped<Input>;
export function fftfilt(b: unknown, x: unknown): unknown {
  if (rateChangingStages(b)) return (runDesign(b, [x]) as Filtered<NestedArray>).y;
  const taps = isDesign(b) ? designedFilter(b) : pairFilter(b, 1);
  const signal = toTensor(x, 'x');
  if (taps.kind === 'fir') {
    const [values, imaginary] = realParts(signal).map((part) => convolved(taps.b, part));
    return fromTensor({ ...signal, values, imaginary });
  }
  const [factor, ...others] = taps.kind === 'complex' ? taps.factors : [];
  if (!factor || others.length > 0 || factor.a.slice(1).some(({ re, im }) => re !== 0 || im !== 0))
    throw badArgument('b', 'fftfilt takes an FIR filter. Use sosfilt or filter for this one.');
  // (p + jq) * (u + jv) = p * u - q * v + j (p * v + q * u)
  const [[pu, pv], [qu, qv]] = (['re', 'im'] as const).map((side) =>
    complexParts(signal).map((part) =>
      convolved(
        factor.b.map((tap) => tap[side]),
        part,
      ),
    ),
  );
  const [values, imaginary] = [pu.map((value, n) => value - qv[n]), pv.map((value, n) => value + qu[n])];
  return fromTensor({ ...signal, values, imaginary });
}

/**
 * Zero-phase filtering: forward and then backward, from steady state, with odd reflection of 3 × order samples.
 *
 * @param design A design or rows of sections. The form `filtfilt(b, a, x)` takes two polynomials in its place.
 * @param x The signal: an array, or a matrix as an array of rows. It may be complex.
 * @example
 * // A ramp passes without delay.
 * filtfilt([0.5, 0.5], 1, [1, 2, 3, 4, 5]); // => [1, 2, 3, 4, 5]
 */
export function filtfilt<Input extends NestedArray>(
  design: Coefficients | SectionRows,
  x: Input,
): Shaped<Input>;
export function filtfilt<Input extends NestedArray>(b: Terms, a: Terms | null, x: Input): Shaped<Input>;
/** Sections with their scale values, as MATLAB gives them. */
export function filtfilt<Input extends NestedArray>(sos: SectionRows, gains: Terms, x: Input): Shaped<Input>;
export function filtfilt<Input extends ComplexArray>(
  design: Coefficients | ComplexSectionRows,
  x: Input,
): ComplexShaped<Input>;
export function filtfilt<Input extends ComplexArray>(
  b: ComplexTerms | ComplexSectionRows,
  a: ComplexTerms | null,
  x: Input,
): ComplexShaped<Input>;
export function filtfilt(first: unknown, second: unknown, third?: unknown): unknown {
  const hasGains = third !== undefined && Array.isArray(first) && isList(first[0]);
  const chosen = third === undefined || hasGains ? designedFilter(first) : pairFilter(first, second);
  const gains = termsOf(hasGains ? second : 1, 'gains');
  const power = gains.values.reduce(
    (product, re, k) => product * (re ** 2 + (gains.imaginary?.[k] ?? 0) ** 2),
    1,
  );
  const signal = toTensor(third ?? second, 'x');
  const axis = axisOf(signal, undefined);
  if (chosen.kind === 'complex') runComplexZeroPhase(chosen, signal, axis);
  else {
    const stages = filtersOf(chosen).map((part) => filterStage(part));
    for (const part of realParts(signal))
      withRunningSeries(stages, { frames: part.shape[axis], direct: needsDirectSum(part) }, (run, series) =>
        forEachLine(part, axis, (line) => runZeroPhase(line, stages, run, series)),
      );
  }
  for (const { values } of power === 1 ? [] : realParts(signal))
    values.set(values.map((value) => value * power));
  return fromTensor(signal);
}
