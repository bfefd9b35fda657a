import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadFilterText } from '../../../src-main/sources/load.ts';
import { redesignClassical } from '../../../src-main/design/iir/redesign.ts';
import { magnitudeResponse } from '../../../src-shared/analysis/response.ts';
import { resultOfFilter } from '../../../src-shared/coefficients/import.ts';
import { quantizeStages as quantize } from '../../../src-shared/verification/quantize.ts';
import { decibels, designOf, gainsOver } from '../../support/response.ts';

const fixed = (bits, fractionalBits) => ({ kind: 'fixed', bits, fractionalBits });
const fir = (b) => resultOfFilter({ kind: 'fir', b }, null);
const codes = ({ result }) => result.report.warnings.map(({ code }) => code);

function peakGain(sos) {
  const gain = magnitudeResponse({ kind: 'sos', sos });
  return Math.max(...Array.from({ length: 4001 }, (_, index) => gain(index / 4000)));
}

test('taps go to the nearest step, ties away from zero, with the largest fraction length that fits', () => {
  const { result, fractionalBits } = quantize(fir([0.3, 1.5 / 256, -1.5 / 256, -1e-9]), fixed(8));
  expect(fractionalBits).toBe(8);
  expect(result.b).toEqual([77, 2, -2, 0].map((word) => word / 256));
  expect(quantize(fir([0.999]), fixed(8)).fractionalBits).toBe(6);
});

test('every integer fits, one bit more would not, and rounding twice changes nothing', () => {
  const taps = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { maxLength: 12 });
  fc.assert(
    fc.property(taps, fc.integer({ min: 2, max: 32 }), (given, bits) => {
      const exact = fir([0.01, ...given]);
      const { result, fractionalBits } = quantize(exact, fixed(bits));
      const words = result.b.map((tap) => tap * 2 ** fractionalBits);
      expect(words.every((word) => Number.isInteger(word) && Math.abs(word) < 2 ** (bits - 1))).toBe(true);
      expect(() => quantize(exact, fixed(bits, fractionalBits + 1))).toThrow(/needs a word/);
      expect(quantize(result, fixed(bits)).result.b).toEqual(result.b);
    }),
  );
});

test('the deviation of one tap is its relative error', () => {
  expect(quantize(fir([0.3]), fixed(4, 2)).deviation).toBeCloseTo(20 * Math.log10(0.05 / 0.3), 9);
});

test('a gain that float32 cannot hold is spread over the sections', async () => {
  const { sos } = await loadFilterText("designfilt('lowpassiir','FilterOrder',30,'HalfPowerFrequency',0.01)");
  // As SciPy returns it: the whole gain, 1e-54, in the first section.
  const gain = sos.reduce((product, [b0]) => product * b0, 1);
  const lumped = sos.map((row, index) => [
    ...[1, 2, 1].map((tap) => (index ? tap : tap * gain)),
    ...row.slice(3),
  ]);
  expect(Math.fround(gain)).toBe(0);

  const rounded = quantize(resultOfFilter({ kind: 'sos', sos: lumped }, null), { kind: 'float32' });
  expect(rounded.deviation).toBeLessThan(-60);
  for (let count = 1; count <= sos.length; count++)
    expect(peakGain(rounded.result.sos.slice(0, count))).toBeCloseTo(1, 1);
  expect(rounded.result.sos.flat().every((value) => Math.fround(value) === value)).toBe(true);
});

test("a narrow lowpass's zeros stay at Nyquist, and rounded sections are left alone", async () => {
  const exact = await loadFilterText("designfilt('lowpassiir','FilterOrder',6,'HalfPowerFrequency',0.02)");
  const { result } = quantize(exact, fixed(16));
  for (const [b0, b1, b2] of result.sos) expect([b1, b2]).toEqual([2 * b0, b0]);
  expect(quantize(result, fixed(16)).result.sos).toEqual(result.sos);
});

test('the rounded filter is measured again', async () => {
  const exact = await loadFilterText(
    "designfilt('lowpassfir','PassbandFrequency',0.3,'StopbandFrequency',0.4,'StopbandAttenuation',80,'DesignMethod','kaiserwin')",
  );
  const coarse = quantize(exact, fixed(8));
  expect(coarse.result.report.meetsSpec).toBe(false);
  expect(coarse.result.report.warnings[0].message).toMatch(
    /Rounded to 8 bits.*attenuation \d\d\.\d+ dB \(limit 80 dB/,
  );
  expect(codes(quantize(exact, fixed(32)))).toEqual([]);
});

test('a pole that rounds onto the unit circle, and a change without limits, get warnings', () => {
  const slow = resultOfFilter({ kind: 'transfer', b: [0.001], a: [1, -0.999] }, null);
  expect(codes(quantize(slow, fixed(8)))).toEqual(['unstable']);
  expect(codes(quantize(fir([0.3, 0.2]), fixed(3)))).toEqual(['response-changed']);
});

const adviceFor = (exact, precision) =>
  quantize(exact, precision, redesignClassical).result.report.warnings[0];

test('an exact filter without limits is not said to miss them', async () => {
  const exact = await designOf("designfilt('lowpassiir',FilterOrder=4,HalfPowerFrequency=0.05)");
  const { message } = adviceFor(exact, { ...fixed(16), maxFractionalBits: 15 });
  expect(message).not.toContain('exact filter');
  expect(message).toContain('Use q31');
  expect(codes(quantize(exact, { ...fixed(32), maxFractionalBits: 31 }))).toEqual([]);
});

test.each([
  ['ellip', 0.3, 16, true],
  ['cheby1', 0.1, 16, true],
  ['butter', 0.2, 14, true],
  ['ellip', 0.004, 16, false],
  ['cheby2', 0.02, 8, false],
])(
  'the advice for a rounded %s filter with its edge at %f, in %i bits, works',
  async (designMethod, edge, bits, isNear) => {
    const limits = { passbandFrequency: edge, stopbandFrequency: 1.5 * edge, designMethod };
    const exact = await designOf({ response: 'lowpassiir', ...limits });
    const { message, repairs = [] } = adviceFor(exact, fixed(bits));
    const share = (design, word) => {
      const { result } = quantize(design, fixed(word));
      const pass = [1, ...gainsOver(result, 0, edge)];
      return Math.max(
        decibels(Math.max(...pass) / Math.min(...pass)),
        1000 * Math.max(...gainsOver(result, 1.5 * edge, 1)),
      );
    };
    expect(repairs.length > 0).toBe(isNear);
    for (const { spec } of repairs) expect(share(await designOf(spec), bits)).toBeLessThan(1.0001);
    const word = /Use (\d+) bits/.exec(message)?.[1];
    if (word) expect(share(exact, Number(word))).toBeLessThan(1.0001);
    else expect(message).toContain('Use float64');
  },
);
