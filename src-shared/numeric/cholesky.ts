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

/** The lower triangle of the sum of weight * row' * row. Four rows a pass save most of the memory traffic. */
export function weightedGram(rows: Float64Array[], weights: Float64Array, size: number): Float64Array {
  const sum = new Float64Array(size * size);
  const counted = rows.map((_, index) => index).filter((index) => weights[index] > 0);
  for (let next = 0; next < counted.length; next += 4) {
    const group = [0, 1, 2, 3].map((offset) => counted[next + offset]);
    const [first, second, third, fourth] = group.map((index) => rows[index ?? 0]);
    const shares = group.map((index) => weights[index] ?? 0);
    for (let row = 0; row < size; row++) {
      const p = shares[0] * first[row];
      const q = shares[1] * second[row];
      const r = shares[2] * third[row];
      const s = shares[3] * fourth[row];
      for (let column = 0, at = row * size; column <= row; column++, at++)
        sum[at] += p * first[column] + q * second[column] + r * third[column] + s * fourth[column];
    }
  }
  return sum;
}
