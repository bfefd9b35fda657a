import { expect, test } from 'vitest';
import { design } from '../../../../src-main/design/design.ts';
import { readDesignResult } from '../../../../src-shared/coefficients/stored.ts';
import { withArithmetic } from '../../../../src-shared/verification/with-arithmetic.ts';

test('an equalizer that rounding makes unstable is still a valid result', async () => {
  // 1 + a1 + a2 is about (2π · 20 / 48000)² = 7e-6, under half a step of 2^-14, so a pole lands on z = 1.
  const bands = [20, 25, 30, 35].map((frequency) => ({ type: 'lowShelf', frequency, gainDb: 6, q: 0.7 }));
  const rounded = withArithmetic(await design({ response: 'parametriceq', sampleRate: 48000, bands }), 'q15');
  expect(rounded.report.stable).toBe(false);
  expect(readDesignResult(rounded).report.bands.at(-1).reached).toBe(400);
});
