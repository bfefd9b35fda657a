import { expect, test } from 'vitest';
import { design } from '../../../src-main/design/design.ts';
import { butter, fir1 } from '../../../src-main/library/design.ts';
import { exportFilter, quantize } from '../../../src-main/library/export.ts';

const cascade = (...stages) => design({ response: 'cascade', sampleRate: 1000, stages });
const LOWPASS = {
  response: 'lowpassiir',
  passbandFrequency: 100,
  stopbandFrequency: 150,
  passbandRipple: 1,
  stopbandAttenuation: 50,
  designMethod: 'ellip',
};

test('each stage is rounded alone, with its own fraction length', async () => {
  const exact = await cascade({ b: [0.3, 0.1] }, { b: [3.3, -1.2] });
  const { result, fractionalBits } = quantize(exact, { bits: 8 });
  expect(result.stages).toMatchObject([
    { b: [77 / 256, 26 / 256], arithmetic: { kind: 'fixed', bits: 8, fractionalBits: 8 } },
    { b: [106 / 32, -38 / 32], arithmetic: { kind: 'fixed', bits: 8, fractionalBits: 5 } },
  ]);
  expect(result.b).toEqual([77 * 106, 26 * 106 - 77 * 38, -26 * 38].map((word) => word / 2 ** 13));
  expect(result.report.multipliers).toBe(4);
  expect(fractionalBits).toBeUndefined();
  expect(quantize(result, { bits: 8 }).result).toEqual(result);
  expect(() => quantize(exact, { bits: 8, fractionalBits: 7 })).toThrow(/^Stage 2: .*word of 10 bits/);
});

test.each([
  ['one set of sections', { sos: [[1, 0, 0, 1, -0.5, 0]] }],
  ['taps and sections', { b: [0.5, 0.5] }],
])("a rounded cascade of %s keeps its stages' verdicts", async (_, first) => {
  const exact = await cascade(first, LOWPASS);
  const verdicts = ({ report }) => report.bands.map(({ name, stage }) => [name, stage]);
  const { result } = quantize(exact, { bits: 7 });
  expect(exact.report.meetsSpec).toBe(true);
  expect(verdicts(result)).toEqual(verdicts(exact));
  expect(result.report.meetsSpec).toBe(false);
  expect(result.report.warnings[0].message).toMatch(/misses its specification: Stage 2/);
});

test('a whole filter that was edited takes precedence over the stages', async () => {
  const edited = { ...(await cascade({ b: [1, 1] }, { b: [1, -1] })), b: [0.5, 0, -0.25] };
  expect(quantize(edited, 'float32').result.b).toEqual(edited.b);
});

test("quantize and exportFilter take the design functions' own results", () => {
  const iir = butter(3, 0.25);
  const stored = JSON.parse(JSON.stringify(iir));
  expect(quantize(iir, { bits: 16 })).toEqual(quantize(stored, { bits: 16 }));
  expect(exportFilter(iir, { format: 'c' })).toEqual(exportFilter(stored, { format: 'c' }));
  const taps = fir1(10, 0.3);
  expect(quantize(taps, 'float32').result.b).toEqual(taps.map(Math.fround));
});
