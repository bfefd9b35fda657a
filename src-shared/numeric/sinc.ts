/** sin(πx) / (πx), as MATLAB and NumPy compute it: at whole numbers it is a rounding error, not exactly zero. */
export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}
