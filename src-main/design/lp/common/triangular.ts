/**
 * Updating and solving with an upper triangular factor R, which is stored by rows. Both work on four rows in one
 * pass over memory, which takes about half the time of four passes and gives the same bits.
 */

import { addScaled } from './vectors.ts';

export const BLOCK_ROWS = 4;

/** Adds BLOCK_ROWS rows to the QR factorization by Givens rotations, and overwrites them. A row may be all 0. */
export function addRowsToFactor(factor: Float64Array[], rows: Float64Array[]): void {
  const [first, second, third, fourth] = rows;
  const rotations = new Float64Array(2 * BLOCK_ROWS);
  for (let column = 0; column < factor.length; column++) {
    const upper = factor[column];
    let isIdentity = true;
    for (let k = 0; k < BLOCK_ROWS; k++) {
      const below = rows[k][column];
      const length = Math.hypot(upper[column], below);
      const cos = (rotations[2 * k] = below === 0 ? 1 : upper[column] / length);
      const sin = (rotations[2 * k + 1] = below === 0 ? 0 : below / length);
      upper[column] = cos * upper[column] + sin * below;
      isIdentity &&= below === 0;
    }
    if (isIdentity) continue;
    const [cos1, sin1, cos2, sin2, cos3, sin3, cos4, sin4] = rotations;
    for (let index = column + 1; index < upper.length; index++) {
      const above = upper[index];
      const after1 = cos1 * above + sin1 * first[index];
      const after2 = cos2 * after1 + sin2 * second[index];
      const after3 = cos3 * after2 + sin3 * third[index];
      upper[index] = cos4 * after3 + sin4 * fourth[index];
      first[index] = cos1 * first[index] - sin1 * above;
      second[index] = cos2 * second[index] - sin2 * after1;
      third[index] = cos3 * third[index] - sin3 * after2;
      fourth[index] = cos4 * fourth[index] - sin4 * after3;
    }
  }
}

/** Solves Rᵀ y = values in place, by forward substitution. */
export function solveTransposed(factor: Float64Array[], values: Float64Array): void {
  const size = factor.length;
  for (let start = 0; start < size; start += BLOCK_ROWS) {
    const end = Math.min(size, start + BLOCK_ROWS);
    for (let k = start; k < end; k++)
      addScaled(values, k + 1, -(values[k] /= factor[k][k]), factor[k], k + 1, end - k - 1);
    if (end === size) return;
    const first = factor[start];
    const second = factor[start + 1];
    const third = factor[start + 2];
    const fourth = factor[start + 3];
    const a = values[start];
    const b = values[start + 1];
    const c = values[start + 2];
    const d = values[start + 3];
    if (a === 0 && b === 0 && c === 0 && d === 0) continue;
    for (let k = end; k < size; k++)
      values[k] = values[k] - a * first[k] - b * second[k] - c * third[k] - d * fourth[k];
  }
}
