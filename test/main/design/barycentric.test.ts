import { expect, test } from 'vitest';
import { barycentricWeights, interpolate } from '../../../src-main/design/fir/equiripple/barycentric.ts';

const chebyshevNodes = (count) =>
  Float64Array.from({ length: count }, (_, k) => 2 - 2 * Math.cos((Math.PI * k) / (count - 1)));

test.each([2, 3, 32, 33, 34, 131, 2001])(
  'the weights of %i Chebyshev points are ±1, halved at the ends',
  (count) => {
    const weights = barycentricWeights(chebyshevNodes(count));
    const expected = (k) => (-1) ** k * (k === 0 || k === count - 1 ? 1 : 2);
    const errors = weights.map((weight, k) => Math.abs(weight / weights[0] - expected(k)));
    expect(Math.max(...errors)).toBeLessThan(1e-8);
  },
);

test.each([4, 5])('a cubic is recovered from %i nodes, at the nodes too', (count) => {
  const cubic = (x) => x ** 3 - 2 * x + 1;
  const nodes = chebyshevNodes(count);
  const points = Float64Array.from({ length: 67 }, (_, k) => (4 * k) / 66);
  const values = interpolate(points, nodes, barycentricWeights(nodes), nodes.map(cubic));
  points.forEach((x, k) => expect(values[k]).toBeCloseTo(cubic(x), 11));
});
