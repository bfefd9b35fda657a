import { inputError } from '../../src-shared/errors.ts';

/** A vector, or a matrix as an array of rows, and so on to any depth. */
export type NestedArray = ArrayLike<number> | readonly NestedArray[];

/** The result for an input of type `Input`: the same nesting, with a `Float64Array` for each typed array. */
export type Shaped<Input> = Input extends readonly number[]
  ? number[]
  : Input extends readonly (infer Item)[]
    ? Shaped<Item>[]
    : Float64Array;

/** An array of any depth, flat, the last index running fastest. */
export interface Tensor {
  shape: number[];
  values: Float64Array;
  isTyped: boolean;
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

export function sizeOf(shape: number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}

/** A copy of `input`. `name` is the argument's, for messages. */
export function toTensor(input: unknown, name: string): Tensor {
  const refuse = (): never => {
    throw inputError(
      'bad-argument',
      `${name} must be an array of numbers, or of such arrays that are all as long.`,
      { field: name },
    );
  };
  const shape: number[] = [];
  let isTyped = false;
  for (let level = input; isList(level); level = level[0]) {
    if (shape.push(level.length) > 32) refuse();
    isTyped = !Array.isArray(level);
  }
  if (shape.length === 0) refuse();
  const values = new Float64Array(sizeOf(shape));
  let filled = 0;
  const copy = (level: unknown, depth: number): void => {
    if (!isList(level) || level.length !== shape[depth]) return refuse();
    if (depth < shape.length - 1) return Array.from(level).forEach((item) => copy(item, depth + 1));
    const isNumeric = Array.isArray(level)
      ? level.findIndex((item) => typeof item !== 'number') < 0
      : typeof level[0] !== 'bigint';
    if (!isNumeric) refuse();
    values.set(level as ArrayLike<number>, filled);
    filled += level.length;
  };
  copy(input, 0);
  return { shape, values, isTyped };
}

export function fromTensor({ shape, values, isTyped }: Tensor): unknown {
  if (shape.length === 1) return isTyped ? values : Array.from(values);
  const inner = shape.slice(1);
  const size = sizeOf(inner);
  return Array.from({ length: shape[0] }, (_, index) =>
    fromTensor({ shape: inner, values: values.slice(index * size, (index + 1) * size), isTyped }),
  );
}

/** The axis, from 0, for MATLAB's `dim`: by default the first that is not of length 1. */
export function axisOf({ shape }: Tensor, dim: number | null | undefined): number {
  if (dim === undefined || dim === null)
    return Math.max(
      0,
      shape.findIndex((length) => length !== 1),
    );
  if (Number.isInteger(dim) && dim >= 1) return dim - 1;
  throw inputError(
    'bad-argument',
    `dim must be a whole number from 1, not ${dim}: 1 filters each column, 2 each row.`,
    { field: 'dim' },
  );
}

/** Lets `change` alter each line along an axis. They come in the order of the other indices. */
export function forEachLine(
  { shape, values }: Tensor,
  axis: number,
  change: (line: Float64Array, index: number) => void,
): void {
  const length = shape[axis] ?? 1;
  const stride = sizeOf(shape.slice(axis + 1));
  const line = new Float64Array(stride === 1 ? 0 : length);
  for (let index = 0; index < sizeOf(shape.toSpliced(axis, 1)); index++) {
    const first = Math.floor(index / stride) * stride * length + (index % stride);
    if (stride === 1) {
      change(values.subarray(first, first + length), index);
      continue;
    }
    for (let step = 0; step < length; step++) line[step] = values[first + step * stride];
    change(line, index);
    for (let step = 0; step < length; step++) values[first + step * stride] = line[step];
  }
}
