import { expect, test } from 'vitest';
import { freqz } from '../../../src-main/library/analysis.ts';
import { loadFilter } from '../../../src-main/library/export.ts';

test('a sample rate puts the frequencies of a specification in hertz, as in designfilt', async () => {
  const call = "designfilt('highpassiir','FilterOrder',2,'HalfPowerFrequency',0.5)";
  const highpass = await loadFilter(call, { sampleRate: 500 });
  expect(freqz(highpass, [0.5], 500).magnitude[0]).toBeCloseTo(Math.SQRT1_2, 9);
});

test.each([
  ['b = [0.5 0.5]', /apply to any rate/],
  ['{ "b": [0.5, 0.5], "sampleRate": 8000 }', /8000 Hz, not 500 Hz/],
])('a sample rate that %s cannot take is refused', async (text, message) => {
  await expect(loadFilter(text, { sampleRate: 500 })).rejects.toThrow(message);
});
