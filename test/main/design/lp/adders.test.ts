import { expect, test } from 'vitest';
import { design } from '../../../../src-main/design/design.ts';
import { adderGraph } from '../../../../src-shared/adders/search.ts';
import { failureOf, lpfir, piecewise, weightedError } from './support.ts';

const BANDS = [
  [0, 0.2, 1],
  [0.65, 1, 0],
];
const limited = (maxError) => [piecewise(BANDS, { maxError })];
const addersOf = (words) => adderGraph(words, 1e4).length + words.filter(Boolean).length - 1;

test('the fewest adders equal those of an exhaustive search', async () => {
  const spec = lpfir(6, [], limited(0.06), { fractionalBits: 6, fewestAdders: true });
  const { b, report } = await design(spec, undefined, 600);
  let fewest = Infinity;
  for (let h0 = -8; h0 <= 4; h0++)
    for (let h1 = -6; h1 <= 8; h1++)
      for (let h2 = 12; h2 <= 24; h2++)
        for (let sum = 60; sum <= 68; sum++) {
          const words = [h0, h1, h2, sum - 2 * (h0 + h1 + h2), h2, h1, h0];
          const taps = words.map((word) => word / 64);
          if (weightedError(taps, BANDS, 3) <= 0.06 && weightedError(taps, BANDS) <= 0.06)
            fewest = Math.min(fewest, addersOf(words));
        }
  expect(weightedError(b, BANDS)).toBeLessThanOrEqual(0.06);
  expect(addersOf(b.map((tap) => tap * 64))).toBe(fewest);
  expect(report.details.adders).toBe(fewest);
  expect(report.details.initialAdders).toBeGreaterThan(fewest);
  expect(report.optimal).toBe(false);
});

test.each([
  ['an objective', lpfir(6, [piecewise(BANDS)], [], { fractionalBits: 6 })],
  ['real taps', lpfir(6, [], limited(0.06))],
])('the fewest adders with %s is refused with a repair that designs', async (_, spec) => {
  const { field, repairs } = await failureOf({ ...spec, fewestAdders: true });
  expect(field).toBe('fewestAdders');
  expect((await design(repairs[0].spec)).report.meetsSpec).not.toBe(false);
});
