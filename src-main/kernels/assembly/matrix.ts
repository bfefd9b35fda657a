import { addProduct, subtractProduct, sumOfLanes } from './lanes';

// Matrices are row-major, with `width` values in a row. `width` is even.

/** products = matrix × vector. Rows are processed four at a time, so up to three extra are read and stored. */
export function rowProducts(matrix: usize, rows: usize, width: usize, vector: usize, products: usize): void {
  const stride = width << 3;
  for (let row: usize = 0; row < rows; row += 4) {
    const first = matrix + row * stride;
    const second = first + stride;
    const third = second + stride;
    const fourth = third + stride;
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let offset: usize = 0; offset < stride; offset += 16) {
      const pair = v128.load(vector + offset);
      a = addProduct(a, pair, v128.load(first + offset));
      b = addProduct(b, pair, v128.load(second + offset));
      c = addProduct(c, pair, v128.load(third + offset));
      d = addProduct(d, pair, v128.load(fourth + offset));
    }
    const at = products + (row << 3);
    store<f64>(at, sumOfLanes(a));
    store<f64>(at, sumOfLanes(b), 8);
    store<f64>(at, sumOfLanes(c), 16);
    store<f64>(at, sumOfLanes(d), 24);
  }
}

/** The rank-one update matrix −= factors × vectorᵀ. Rows are processed in pairs, so one extra may change. */
export function subtractOuter(matrix: usize, rows: usize, width: usize, vector: usize, factors: usize): void {
  const stride = width << 3;
  for (let row: usize = 0; row < rows; row += 2) {
    const first = matrix + row * stride;
    const second = first + stride;
    const a = v128.load64_splat(factors + (row << 3));
    const b = v128.load64_splat(factors + (row << 3), 8);
    for (let offset: usize = 0; offset < stride; offset += 16) {
      const pair = v128.load(vector + offset);
      v128.store(first + offset, subtractProduct(v128.load(first + offset), a, pair));
      v128.store(second + offset, subtractProduct(v128.load(second + offset), b, pair));
    }
  }
}

/**
 * Solves L y = v in place by forward substitution, for eight vectors v whose elements are interleaved. `lower`
 * holds the rows of L one after another, each up to its diagonal.
 */
export function substituteForward(lower: usize, size: usize, values: usize): void {
  let entry = lower;
  for (let own = values; own < values + (size << 6); own += 64, entry += 8) {
    let a = v128.load(own);
    let b = v128.load(own, 16);
    let c = v128.load(own, 32);
    let d = v128.load(own, 48);
    for (let solved = values; solved < own; solved += 64, entry += 8) {
      const factor = v128.load64_splat(entry);
      a = subtractProduct(a, factor, v128.load(solved));
      b = subtractProduct(b, factor, v128.load(solved, 16));
      c = subtractProduct(c, factor, v128.load(solved, 32));
      d = subtractProduct(d, factor, v128.load(solved, 48));
    }
    const diagonal = v128.load64_splat(entry);
    v128.store(own, f64x2.div(a, diagonal));
    v128.store(own, f64x2.div(b, diagonal), 16);
    v128.store(own, f64x2.div(c, diagonal), 32);
    v128.store(own, f64x2.div(d, diagonal), 48);
  }
}

/**
 * Applies four Givens rotations, given as cosines and sines, between `upper` and each of four rows in turn. It
 * starts at element `first`, and may change one element past `width`.
 */
export function rotateRows(
  upper: usize,
  rows: usize,
  stride: usize,
  first: usize,
  width: usize,
  rotations: usize,
): void {
  for (let offset = first << 3; offset < width << 3; offset += 16) {
    let above = v128.load(upper + offset);
    above = rotatePair(above, rows + offset, rotations);
    above = rotatePair(above, rows + stride + offset, rotations + 16);
    above = rotatePair(above, rows + 2 * stride + offset, rotations + 32);
    v128.store(upper + offset, rotatePair(above, rows + 3 * stride + offset, rotations + 48));
  }
}

/** Stores the lower result of one rotation, and returns the upper. */
function rotatePair(above: v128, lower: usize, rotation: usize): v128 {
  const below = v128.load(lower);
  const cos = v128.load64_splat(rotation);
  const sin = v128.load64_splat(rotation, 8);
  v128.store(lower, subtractProduct(f64x2.mul(cos, below), sin, above));
  return addProduct(f64x2.mul(cos, above), sin, below);
}
