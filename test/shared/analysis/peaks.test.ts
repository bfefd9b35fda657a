import { expect, test } from 'vitest';
import { largestPeak } from '../../../src-shared/analysis/peaks.ts';

test('a skewed peak is found although the first parabola peaks on the grid', () => {
  const curve = (x) => 0.1 * x * (1 - x * x) - x * x;
  // The root of the derivative, 0.1 − 2 x − 0.3 x².
  const exact = (Math.sqrt(4.12) - 2) / 0.6;
  expect(largestPeak(curve, [-1, 0, 1]).value).toBeCloseTo(curve(exact), 7);
});
