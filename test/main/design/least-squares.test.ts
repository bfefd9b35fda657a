import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  designOf,
  expectClose,
  gainAt,
  gainsOver,
  responseAt,
  shareOfLimits,
  warningCodes,
  weightedError,
} from '../../support/response.ts';
import { randomLimits } from './random-limits.ts';

test('touching bands of equal weight give the truncated ideal response, at any length', async () => {
  const { b } = await designOf('firls(23220, [0 0.3 0.3 1], [1 1 0 0])');
  const ideal = b.map((_, k) =>
    k === 11610 ? 0.3 : Math.sin(0.3 * Math.PI * (k - 11610)) / (Math.PI * (k - 11610)),
  );
  expectClose(b, ideal, 1e-11);
});

test('odd orders and antisymmetric taps are least squares too', async () => {
  const { b } = await designOf("firls(21, [1e-12 1], [1 1], 'hilbert')");
  expectClose(
    b,
    b.map((_, k) => 1 / (Math.PI * (k - 10.5))),
    1e-10,
  );
});

test('a deep stopband keeps the digits that the normal equations would lose', async () => {
  const result = await designOf('firls(300, [0 0.3 0.4 1], [1 1 0 0])');
  expect(
    weightedError(result, [
      [0, 0.3, 1],
      [0.4, 1, 0],
    ]),
  ).toBeLessThan(1e-10);
});

test('bands that leave most of the range free give a stable solve and a warning', async () => {
  const result = await designOf('firls(100, [0.1 0.2 0.3 0.4], [1 1 0 0])');
  expect(
    weightedError(result, [
      [0.1, 0.2, 1],
      [0.3, 0.4, 0],
    ]),
  ).toBeLessThan(1e-4);
  expect(Math.max(...result.b.map(Math.abs))).toBeLessThan(1000);
  expect(warningCodes(result)).toEqual(['peak-outside-bands']);
});

test('constrained least squares keeps random limits, with two bands and three', async () => {
  const bounded = fc.asyncProperty(
    randomLimits,
    fc.boolean(),
    async ({ shape, limits, bands }, zeroPhase) => {
      const spec = { response: `${shape}fir`, filterOrder: 120, designMethod: 'cls', zeroPhase };
      for (const name of Object.keys(limits).filter((key) => !key.includes('Frequency')))
        spec[name] = limits[name];
      bands
        .slice(1)
        .forEach(
          ([low], i) => (spec[`cutoffFrequency${bands.length === 3 ? i + 1 : ''}`] = (bands[i][1] + low) / 2),
        );
      const result = await designOf(spec);
      const cutoffs = [
        -0.07,
        ...Object.keys(spec)
          .filter((key) => key.startsWith('cutoff'))
          .map((key) => spec[key]),
        1.07,
      ];
      const inner = bands.map(([, , gain, limit], i) => [
        cutoffs[i] + 0.07,
        cutoffs[i + 1] - 0.07,
        gain,
        limit,
      ]);
      expect(
        shareOfLimits(
          result,
          inner.filter(([low, high]) => low < high),
        ),
      ).toBeLessThan(1.0001);
      expect(warningCodes(result)).toEqual([]);
    },
  );
  await fc.assert(bounded, { numRuns: 20 });
});

test('constrained least squares with loose limits is plain truncation, and takes its options', async () => {
  const spec = { response: 'lowpassfir', filterOrder: 40, cutoffFrequency: 0.4, designMethod: 'cls' };
  const loose = await designOf({ ...spec, passbandRipple: 5, stopbandAttenuation: 10 });
  expect(loose.b[21]).toBeCloseTo(Math.sin(0.4 * Math.PI) / Math.PI, 12);

  const lifted = await designOf({ ...spec, passbandRipple: 0.01, passbandOffset: 2, zeroPhase: true });
  expect(gainAt(lifted, 0.1)).toBeCloseTo(1.259, 2);
  const signed = gainsOver(lifted, 0, 1).map((_, k) => {
    const [re, im] = responseAt(lifted, k / 2000);
    return re * Math.cos((20 * Math.PI * k) / 2000) - im * Math.sin((20 * Math.PI * k) / 2000);
  });
  expect(Math.min(...signed)).toBeGreaterThanOrEqual(0);
});
