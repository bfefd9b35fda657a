import type { Address } from '../../../kernels/kernels.ts';
import type { Workspace } from '../../../kernels/workspace.ts';

export function storeFloat32(workspace: Workspace, values: number[]): Address {
  const { buffer, byteOffset } = workspace.bytes(4 * values.length);
  new Float32Array(buffer, byteOffset, values.length).set(values);
  return byteOffset;
}

/** Each row as 64-bit integers, followed by the same row as floats. The rows are equally long. */
export function storeIntegerRows(workspace: Workspace, rows: bigint[][]): Address {
  const [{ length }] = rows;
  const floats = workspace.floats(2 * length * rows.length);
  const integers = new BigInt64Array(floats.buffer, floats.byteOffset, floats.length);
  rows.forEach((row, index) => {
    integers.set(row, 2 * index * length);
    floats.set(row.map(Number), (2 * index + 1) * length);
  });
  return floats.byteOffset;
}

/** The bits, without the sign, that the largest sum of products of a row and samples of `sampleBits` bits needs. */
export function sumBitsOf(rows: bigint[][], sampleBits: number): number {
  const largest = rows
    .map((row) => row.reduce((sum, value) => sum + (value < 0n ? -value : value), 0n))
    .reduce((first, second) => (first > second ? first : second));
  return largest.toString(2).length + sampleBits - 1;
}

/** Sums of up to this many bits, with their rounding term, fit a signed 64-bit integer. */
export const MAX_NARROW_SUM_BITS = 62;
