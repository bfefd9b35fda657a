/**
 * Updating and solving with an upper triangular factor R, which is stored by rows. Both take several vectors in one
 * pass over R, which is faster than a pass for each and gives the same bits.
 */

import { magnitude } from '../../../../src-shared/numeric/complex.ts';
import { Workspace } from '../../../kernels/workspace.ts';
import type { Clock } from './clock.ts';

/** The rows that `rotateRows` takes at once. */
const KERNEL_ROWS = 4;
/** The vectors that `substituteForward` solves at once. */
const KERNEL_VECTORS = 8;

/** Adds rows to the QR factorization by Givens rotations, until they are done or the clock expires. */
export function addRowsToFactor(factor: Float64Array[], rows: Float64Array[], clock: Clock): void {
  const width = factor[0]?.length ?? 0;
  const stride = width + 1;
  Workspace.duringSync((workspace) => {
    const uppers = workspace.planes(factor.length, stride);
    const addresses = uppers.map(({ byteOffset }) => byteOffset);
    const block = workspace.floats(KERNEL_ROWS * stride);
    const rotations = workspace.floats(2 * KERNEL_ROWS);
    const [blockAddress, rotationsAddress] = [block.byteOffset, rotations.byteOffset];
    const { rotateRows } = workspace.kernels;
    factor.forEach((row, index) => uppers[index].set(row));
    for (let first = 0; first < rows.length && !clock.expired; first += KERNEL_ROWS) {
      block.fill(0);
      rows.slice(first, first + KERNEL_ROWS).forEach((row, k) => block.set(row, k * stride));
      for (let column = 0; column < factor.length; column++) {
        const upper = uppers[column];
        let isIdentity = true;
        for (let k = 0; k < KERNEL_ROWS; k++) {
          const below = block[k * stride + column];
          const length = magnitude({ re: upper[column], im: below });
          const cos = (rotations[2 * k] = below === 0 ? 1 : upper[column] / length);
          const sin = (rotations[2 * k + 1] = below === 0 ? 0 : below / length);
          upper[column] = cos * upper[column] + sin * below;
          isIdentity &&= below === 0;
        }
        if (!isIdentity)
          rotateRows(addresses[column], blockAddress, 8 * stride, column + 1, width, rotationsAddress);
      }
    }
    factor.forEach((row, index) => row.set(uppers[index].subarray(0, width)));
  });
}

/** The rows of Rᵀ one after another, each up to its diagonal. */
export function packTransposed(factor: Float64Array[]): Float64Array {
  const packed = new Float64Array((factor.length * (factor.length + 1)) / 2);
  for (let column = 0, entry = 0; column < factor.length; column++)
    for (let row = 0; row <= column; row++) packed[entry++] = factor[row][column];
  return packed;
}

/** The solution of Rᵀ y = v for each of the vectors, by forward substitution. */
export function solveTransposed(packed: Float64Array, size: number, vectors: Float64Array[]): Float64Array[] {
  if (vectors.length === 0) return [];
  return Workspace.duringSync((workspace) => {
    const lower = workspace.floats(packed.length);
    const interleaved = workspace.floats(KERNEL_VECTORS * size);
    const solutions = vectors.map(() => new Float64Array(size));
    lower.set(packed);
    for (let first = 0; first < vectors.length; first += KERNEL_VECTORS) {
      const lanes = Math.min(KERNEL_VECTORS, vectors.length - first);
      for (let lane = 0; lane < lanes; lane++) {
        const vector = vectors[first + lane];
        for (let k = 0; k < size; k++) interleaved[KERNEL_VECTORS * k + lane] = vector[k];
      }
      workspace.kernels.substituteForward(lower.byteOffset, size, interleaved.byteOffset);
      for (let lane = 0; lane < lanes; lane++) {
        const solution = solutions[first + lane];
        for (let k = 0; k < size; k++) solution[k] = interleaved[KERNEL_VECTORS * k + lane];
      }
    }
    return solutions;
  });
}
