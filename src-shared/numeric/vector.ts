export function largestSize(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

export function dot(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < first.length; i++) sum += first[i] * second[i];
  return sum;
}

/** first + factor * second */
export function plusScaled(first: Float64Array, factor: number, second: Float64Array): Float64Array {
  const sum = new Float64Array(first.length);
  for (let i = 0; i < sum.length; i++) sum[i] = first[i] + factor * second[i];
  return sum;
}
