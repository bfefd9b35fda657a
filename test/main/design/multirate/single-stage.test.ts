import { expect, test } from 'vitest';
import { design } from '../../../../src-main/design/design.ts';
import { conversionInfo, followTones } from '../../../../src-main/library/rate-conversion.ts';
import { quantizeStages as quantize } from '../../../../src-shared/verification/quantize.ts';
import { gainAt } from '../../../support/response.ts';

test('a CIC decimator has the gain (sin(π f R D) / (R D sin(π f)))^N, and N log2(R D) bits of growth', async () => {
  const spec = { response: 'cic', rateFactor: 25, numSections: 4, differentialDelay: 2, sampleRate: 1 };
  const result = await design(spec);
  for (const { frequency, gain } of followTones(result, [0.003, 0.031, 0.41])) {
    const ratio = Math.sin(50 * Math.PI * frequency) / (50 * Math.sin(Math.PI * frequency));
    expect(gain).toBeCloseTo(80 * Math.log10(Math.abs(ratio)), 5);
  }
  expect(result.stages[0].cic).toEqual({ order: 4, differentialDelay: 2, registerGrowth: Array(8).fill(23) });
  expect(conversionInfo(result).delay.inputSamples).toBe(98);
  expect(quantize(result, { kind: 'fixed', bits: 12 }).result.stages[0].cic).toBeUndefined();
});

test('a CIC interpolator of one section holds each sample', async () => {
  const { stages } = await design({
    response: 'cic',
    rateFactor: 4,
    numSections: 1,
    rateChange: 'interpolate',
  });
  expect(stages).toMatchObject([{ b: [1, 1, 1, 1], up: 4 }]);
});

test('the halfband FIR filter of order 2 has the closed form 1 / (2 (1 + cos ωp))', async () => {
  const { b } = await design({ response: 'halfbandfir', filterOrder: 2, transitionWidth: 0.5 });
  const outer = expect.closeTo(1 / (2 * (1 + Math.cos(Math.PI / 4))), 7);
  expect(b).toEqual([outer, 0.5, outer]);
});

test("the shortest halfband FIR filter has MATLAB's 95 taps, and H(f) + H(1 − f) = 1", async () => {
  const result = await design({ response: 'halfbandfir', transitionWidth: 0.1, stopbandAttenuation: 80 });
  expect([result.b.length, result.report.meetsSpec]).toEqual([95, true]);
  expect(gainAt(result, 0.48) + gainAt(result, 0.52)).toBeCloseTo(1, 12);
});

test('an elliptic halfband filter is power complementary, and of the lowest order', async () => {
  const spec = { response: 'halfbandiir', transitionWidth: 0.1 };
  const result = await design({ ...spec, stopbandAttenuation: 80 });
  expect([result.order, result.report.meetsSpec]).toEqual([13, true]);
  for (const f of [0.1, 0.44, 0.49])
    expect(gainAt(result, f) ** 2 + gainAt(result, 1 - f) ** 2).toBeCloseTo(1, 12);
  expect((await design({ ...spec, filterOrder: 11 })).report.bands[1].reached).toBeLessThan(80);
});

test('every Lth tap of a Nyquist filter is zero, but for the center', async () => {
  const { b, order, report } = await design({ response: 'nyquistfir', band: 5, transitionWidth: 0.1 });
  const kept = b.filter((_, k) => (k - order / 2) % 5 === 0);
  expect([kept.filter((tap) => tap !== 0), report.meetsSpec]).toEqual([[0.2], true]);
});
