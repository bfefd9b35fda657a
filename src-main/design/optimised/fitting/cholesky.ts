/**
 * Factors a symmetric matrix (its lower triangle, row by row) and returns a solver, or nothing when the matrix
 * is not positive definite. It runs thousands of times a design, so it works in place on a flat array.
 */
export function choleskySolver(
  matrix: Float64Array,
  size: number,
): ((right: Float64Array) => Float64Array) | undefined {
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let sum = matrix[row * size + column];
      for (let k = 0; k < column; k++) sum -= matrix[row * size + k] * matrix[column * size + k];
      if (column === row && !(sum > 0)) return undefined;
      matrix[row * size + column] = column === row ? Math.sqrt(sum) : sum / matrix[column * size + column];
    }
  }
  return (right) => {
    const x = right.slice();
    for (let row = 0; row < size; row++) {
      for (let k = 0; k < row; k++) x[row] -= matrix[row * size + k] * x[k];
      x[row] /= matrix[row * size + row];
    }
    for (let row = size - 1; row >= 0; row--) {
      x[row] /= matrix[row * size + row];
      for (let k = 0; k < row; k++) x[k] -= matrix[row * size + k] * x[row];
    }
    return x;
  };
}
