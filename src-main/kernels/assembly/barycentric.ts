// The O(n²) loops of barycentric interpolation. `design/fir/equiripple/barycentric.ts` gives the formulas.
// Each vector holds two points, so an odd count reads and stores one more.
import { addProduct } from './lanes';

/** The bytes of the factors between two normalizations. They underflow only if they average below about 1e-10. */
const BLOCK_BYTES: usize = 256;

/** The product of (x − node) over a range of nodes. Independent products let the multiplications overlap. */
function rangeProduct(x: v128, from: usize, to: usize): v128 {
  let a = f64x2.splat(1);
  let b = a;
  let at = from;
  for (; at + 16 <= to; at += 16) {
    a = f64x2.mul(a, f64x2.sub(x, v128.load64_splat(at)));
    b = f64x2.mul(b, f64x2.sub(x, v128.load64_splat(at, 8)));
  }
  if (at < to) a = f64x2.mul(a, f64x2.sub(x, v128.load64_splat(at)));
  return f64x2.mul(a, b);
}

/** For nodes `first` to `last` − 1: Π (xᵢ − xⱼ) over j ≠ i, as mantissa × 2^exponent. `first` is even. */
export function nodeProducts(
  nodes: usize,
  count: usize,
  first: usize,
  last: usize,
  mantissas: usize,
  exponents: usize,
): void {
  const end = nodes + (count << 3);
  for (let offset = first << 3; offset < last << 3; offset += 16) {
    const own = nodes + offset;
    const x = v128.load(own);
    let product = own + 8 < end ? f64x2.sub(x, f64x2.shuffle(x, x, 1, 0)) : f64x2.splat(1);
    let exponent = i64x2.splat(0);
    for (let from: usize = own === nodes ? own + 16 : nodes; from < end;) {
      const to = min(from + BLOCK_BYTES, from < own ? own : end);
      product = f64x2.mul(product, rangeProduct(x, from, to));
      // With the biased exponent E, the bits (2046 − E) 2^52 are the number 2^(1023 − E).
      const bits = v128.and(product, i64x2.splat(i64(0x7ff) << 52));
      product = f64x2.mul(product, i64x2.sub(i64x2.splat(i64(0x7fe) << 52), bits));
      exponent = i64x2.add(exponent, i64x2.sub(i64x2.shr_u(bits, 52), i64x2.splat(1023)));
      from = to === own ? own + 16 : to;
    }
    v128.store(mantissas + offset, product);
    store<f64>(exponents + offset, f64(i64x2.extract_lane(exponent, 0)));
    store<f64>(exponents + offset, f64(i64x2.extract_lane(exponent, 1)), 8);
  }
}

/**
 * Replaces each point by the polynomial's value there, which is not finite at a node. `terms` holds xⱼ, wⱼ and
 * yⱼ for an even number of nodes. Two terms share one division, the slowest step.
 */
export function barycentricValues(terms: usize, count: usize, points: usize, pointCount: usize): void {
  const end = terms + 24 * count;
  for (let point = points; point < points + (pointCount << 3); point += 16) {
    const x = v128.load(point);
    let numerator = f64x2.splat(0);
    let denominator = numerator;
    for (let at = terms; at < end; at += 48) {
      const first = f64x2.sub(x, v128.load64_splat(at));
      const second = f64x2.sub(x, v128.load64_splat(at, 24));
      const inverse = f64x2.div(f64x2.splat(1), f64x2.mul(first, second));
      const firstTerm = f64x2.mul(f64x2.mul(v128.load64_splat(at, 8), second), inverse);
      const secondTerm = f64x2.mul(f64x2.mul(v128.load64_splat(at, 32), first), inverse);
      const pair = addProduct(
        f64x2.mul(firstTerm, v128.load64_splat(at, 16)),
        secondTerm,
        v128.load64_splat(at, 40),
      );
      numerator = f64x2.add(numerator, pair);
      denominator = f64x2.add(denominator, f64x2.add(firstTerm, secondTerm));
    }
    v128.store(point, f64x2.div(numerator, denominator));
  }
}
