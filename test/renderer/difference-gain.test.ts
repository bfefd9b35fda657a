import { expect, test } from 'vitest';
import { makeAudible } from '../../src-renderer/signals/difference-gain.ts';

test('the difference is played at -30 dB RMS at most, and a click at -12 dB at most', () => {
  const noise = Float32Array.from({ length: 1000 }, (_, n) => (n % 2 ? 2e-5 : -2e-5));
  expect(makeAudible([noise])).toBe(63);
  expect(noise[1]).toBeCloseTo(2e-5 * 10 ** (63 / 20), 6);
  const overflow = new Float32Array(1e5).fill(1e-5);
  overflow.set([2, NaN]);
  expect(makeAudible([overflow])).toBe(-19);
  expect([overflow[0] < 0.25, overflow[1]]).toEqual([true, 0]);
  expect(makeAudible([new Float32Array(10)])).toBeNull();
});
