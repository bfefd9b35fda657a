/**
 * The address of two scratch vectors that nothing reads. A store here makes the WebAssembly compiler finish
 * one value before it loads more. Otherwise it schedules all loads first, and runs out of registers.
 */
export const SCRATCH: usize = 32;

/** 1.5 × 2^52. Doubles of this size are 1 apart, so adding it leaves the nearest integer in the low bits. */
export const ROUNDER = 6755399441055744.0;

/** Loads the two lanes of a vector from separate addresses. */
export function loadLanes(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

export function storeLanes(first: usize, second: usize, value: v128): void {
  v128.store64_lane(first, value, 0);
  v128.store64_lane(second, value, 1);
}

/** sum + x y, rounded twice: a fused operation would differ from machine to machine. */
export function addProduct(sum: v128, x: v128, y: v128): v128 {
  return f64x2.add(sum, f64x2.mul(x, y));
}

export function subtractProduct(sum: v128, x: v128, y: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(x, y));
}

export function sumOfLanes(value: v128): f64 {
  return f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1);
}
