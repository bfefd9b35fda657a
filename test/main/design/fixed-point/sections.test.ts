import { expect, test } from 'vitest';
import { design } from '../../../../src-main/design/design.ts';
import { butter, designfilt, ellip } from '../../../../src-main/library/design.ts';
import { exportFilter, quantize } from '../../../../src-main/library/export.ts';
import {
  fewestAddersSpec,
  fixedPointObstacle,
  fixedPointSpec,
} from '../../../../src-shared/redesign/fixed-point.ts';
import { roundingComparison } from '../../../../src-shared/spec/lp/summary.ts';
import { implement } from '../../../../src-shared/verification/implementation.ts';
import { levelAt, levelsIn, lowpass, lowpassBands, missedBands } from './measurement.ts';

const codes = ({ report }) => report.warnings.map(({ code }) => code);
const NARROW = lowpass('lowpassiir', 0.02, 0.03, 1, 60, 'ellip');

/** Whole multiples of 2^-bits, stable, in a short word, and scaled so that no section's output is far from 0 dB. */
function expectUsable({ sos }, bits) {
  expect(sos.flat().filter((value) => !Number.isInteger(value * 2 ** bits) || Math.abs(value) >= 2)).toEqual(
    [],
  );
  expect(sos.every(([, , , , a1, a2]) => Math.abs(a2) < 1 && Math.abs(a1) < 1 + a2)).toBe(true);
  for (let count = 1; count < sos.length; count++) {
    const [, peak] = levelsIn({ sos: sos.slice(0, count) }, 0, 1);
    expect(peak).toBeGreaterThan(-9.6);
    expect(peak).toBeLessThan(3.02);
  }
}

test('the fewest bits meet the limits at the same order, and every arithmetic that holds them keeps them', async () => {
  const exact = await design(NARROW);
  const result = await design(fixedPointSpec(exact));
  const { fractionalBits, roundingBits, roundedMeetsSpec } = result.report.details;
  // Rounding the design with the best margins needs 15 bits, and a plain local search 12.
  expect(fractionalBits).toBeLessThanOrEqual(12);
  expect(roundingBits).toBeGreaterThan(fractionalBits + 1);
  expect([result.order, result.report.meetsSpec, result.report.optimal, roundedMeetsSpec]).toEqual([
    6,
    true,
    false,
    false,
  ]);
  expect(missedBands(result, lowpassBands(0.02, 0.03, 1, 60))).toEqual([]);
  expectUsable(result, fractionalBits);
  expect(roundingComparison(result.report).map(({ meetsSpec }) => meetsSpec)).toEqual([true, false, true]);
  for (const precision of ['fixed', 'q15', 'q31', 'float32'])
    expect(implement(result, { precision }).result.sos).toEqual(result.sos);
  expect(exportFilter(result, { format: 'c', precision: 'fixed' })).toMatchObject({
    bits: fractionalBits + 2,
    fractionalBits,
    warnings: [],
  });
});

/** Tries every section b0 b1 b0 1 a1 a2 with coefficients below 2. The gains at DC and Nyquist rule most out at once. */
function exists(bits, [pass, stop, ripple, attenuation]) {
  const scale = 2 ** bits;
  const grid = (low, high) =>
    Array.from({ length: 41 }, (_, k) => Math.cos(Math.PI * (low + ((high - low) * k) / 40)));
  const [passband, stopband] = [grid(0, pass), grid(stop, 1)];
  const [lowest, highest] = [10 ** (-ripple / 10), 10 ** (-attenuation / 10)];
  for (let a2 = 1 - scale; a2 < scale; a2++)
    for (let a1 = 1 - scale - a2; a1 < scale + a2; a1++)
      for (let b0 = 1; b0 < scale; b0++)
        for (let sum = Math.ceil(Math.sqrt(lowest) * (scale + a1 + a2)); sum <= scale + a1 + a2; sum++) {
          const b1 = sum - 2 * b0;
          if (Math.abs(b1) >= 2 * scale || (2 * b0 - b1) ** 2 > highest * (scale - a1 + a2) ** 2) continue;
          const power = (c) =>
            (2 * b0 * c + b1) ** 2 / (((scale + a2) * c + a1) ** 2 + (scale - a2) ** 2 * (1 - c * c));
          if (!passband.every((c) => power(c) >= lowest && power(c) <= 1 + 1e-9)) continue;
          if (stopband.every((c) => power(c) <= highest)) return true;
        }
  return false;
}

test.each([[[0.2, 0.6, 1, 25]], [[0.3, 0.6, 2, 22]], [[0.1, 0.4, 1, 25]], [[0.5, 0.8, 0.5, 20]]])(
  'for one section, %j, exhaustive search finds no filter with fewer bits',
  async (limits) => {
    const result = await design({ ...lowpass('lowpassiir', ...limits, 'ellip'), fewestBits: true });
    const bits = result.report.details.fractionalBits;
    expect(result.order).toBe(2);
    expect(missedBands(result, lowpassBands(...limits))).toEqual([]);
    expect([exists(bits - 1, limits), exists(bits, limits)]).toEqual([false, true]);
  },
);

test.each([
  ['butter', 'highpassiir', { stopbandFrequency: 0.02, passbandFrequency: 0.06 }, 11],
  [
    'cheby1',
    'bandpassiir',
    { stopbandFrequency1: 0.1, passbandFrequency1: 0.2, passbandFrequency2: 0.3, stopbandFrequency2: 0.5 },
    10,
  ],
  ['cheby2', 'lowpassiir', { passbandFrequency: 0.2, stopbandFrequency: 0.4 }, 9],
  [
    'ellip',
    'bandstopiir',
    { passbandFrequency1: 0.02, stopbandFrequency1: 0.08, stopbandFrequency2: 0.2, passbandFrequency2: 0.6 },
    13,
  ],
])(
  'a %s %s design meets its limits with given bits, the same each time',
  async (designMethod, response, edges, fractionalBits) => {
    const exact = await design({ response, ...edges, designMethod });
    const result = await design(fixedPointSpec(exact, fractionalBits));
    const bands = exact.report.bands.map(({ low, high, kind, wanted }) => [low, high, kind, wanted]);
    expect([result.order, codes(result), missedBands(result, bands)]).toEqual([exact.order, [], []]);
    expectUsable(result, fractionalBits);
    expect((await design(result.spec)).sos).toEqual(result.sos);
    if (response === 'highpassiir') expect(levelAt(result, 0)).toBe(-Infinity);
  },
);

test('an edge that the design chose moves by at most a tenth of the transition', async () => {
  const exact = ellip(6, 0.1, 80, 0.1);
  const result = await design(fixedPointSpec(exact, 12));
  const edge = exact.report.bands[1].low;
  expect(missedBands(result, lowpassBands(0.1, edge + 0.1 * (edge - 0.1), 0.1, 80))).toEqual([]);
});

test('a half-power point stays within its 0.01 dB, and without limits the deviation is less than that of rounding', async () => {
  const result = await design(fixedPointSpec(butter(4, 0.05), 13));
  expect(Math.abs(levelAt(result, 0.05) + 3.0103)).toBeLessThan(0.01);
  expect(result.report.details.deviation).toBeLessThan(result.report.details.roundedDeviation / 2);
  expect(codes(result)).toEqual([]);
});

test('a notch keeps its zeros on the unit circle and both its edges', async () => {
  const notch = {
    response: 'notchiir',
    filterOrder: 2,
    centerFrequency: 0.1,
    bandwidth: 0.01,
    fractionalBits: 14,
  };
  const result = await design(notch);
  expect(result.sos[0][2]).toBe(result.sos[0][0]);
  expect(levelAt(result, 0.1)).toBeLessThan(-40);
  expect([result.report.meetsSpec, codes(result)]).toEqual([null, []]);
});

test('too few bits are never passed in silence, and the repair works', async () => {
  const spec = lowpass('lowpassiir', 0.1, 0.4, 1, 25, 'ellip');
  const missed = await design({ ...spec, fractionalBits: 2 });
  expect([missed.report.meetsSpec, codes(missed)]).toEqual([false, ['limits-missed', 'too-few-bits']]);
  expect((await design(missed.report.warnings[1].repairs[0].spec)).report.meetsSpec).toBe(true);
  const changed = await design({ response: 'exponentialiir', smoothingFactor: 0.1, fractionalBits: 3 });
  expect(codes(changed)).toEqual(['response-changed']);
});

test('what cannot be searched is refused', async () => {
  await expect(design(fixedPointSpec(butter(4, 0.3)))).rejects.toThrow(/no ripple or attenuation/);
  await expect(design({ ...NARROW, fewestBits: true, fractionalBits: 8 })).rejects.toThrow(/Keep one/);
  expect(fixedPointObstacle(butter(80, 0.3))).toMatch(/up to order 64/);
  expect(() => ellip(4, 1, 40, 0.3, { fractionalBits: 8 })).toThrow(/designfilt/);
});

test('a search that is stopped returns its best filter so far', async () => {
  const stop = new AbortController();
  const onProgress = ({ message }) => message.startsWith('Seeking fewer') && stop.abort();
  const result = await designfilt({ ...NARROW, fewestBits: true }, { onProgress, signal: stop.signal });
  expect([result.report.meetsSpec, codes(result)]).toEqual([true, ['stopped']]);
  expectUsable(result, result.report.details.fractionalBits);
});

test('a stage of a cascade keeps its integers in the default word', async () => {
  const stage = { ...lowpass('lowpassiir', 0.002, 0.004, 1, 30, 'ellip'), fractionalBits: 18 };
  const result = await design({ response: 'cascade', stages: [stage, { sos: [[0.5, 0.5, 0, 1, 0, 0]] }] });
  const rounded = implement(result, { precision: 'fixed' }).result;
  expect([rounded.report.meetsSpec, rounded.sos]).toEqual([true, result.sos]);
});

test('the fewest adders are refused for an IIR design, and for one without limits', async () => {
  expect(() => fewestAddersSpec(butter(2, 0.2), 10)).toThrow(/only FIR/);
  const weighted = await designfilt('firpm(10, [0 0.2 0.5 1], [1 1 0 0])');
  expect(() => fewestAddersSpec(weighted, 10)).toThrow(/without a limit/);
  const limited = await design(lowpass('lowpassfir', 0.2, 0.6, 1, 30));
  expect(fewestAddersSpec(limited)).toMatchObject({ fewestBits: true, fewestAdders: true });
});

test('an equalizer keeps its bands when it is rounded or searched', async () => {
  const exact = await design({
    response: 'parametriceq',
    bands: [{ type: 'peak', frequency: 0.2, gainDb: -6 }],
  });
  expect(exact.equalizer.bands).toHaveLength(1);
  expect((await design(fixedPointSpec(exact, 10))).equalizer).toEqual(exact.equalizer);
  expect(quantize(exact, { bits: 12 }).result.equalizer).toEqual(exact.equalizer);
});

test('sections are rearranged where their order or pairing would cost fractional bits', () => {
  const bandpass = butter(6, [0.01, 0.7]).sos;
  const byZeros = bandpass.toSorted((first, second) => first[1] / first[0] - second[1] / second[0]);
  const mispaired = byZeros.map((row, k) => [...byZeros.at(-1 - k).slice(0, 3), ...row.slice(3)]);
  for (const exact of [butter(8, [0.02, 0.5], 'stop'), { sos: mispaired }]) {
    const { result, fractionalBits } = quantize(exact, { bits: 16 });
    expect(fractionalBits).toBeGreaterThanOrEqual(13);
    for (const frequency of [0.015, 0.6])
      expect(Math.abs(levelAt(result, frequency) - levelAt(exact, frequency))).toBeLessThan(0.2);
  }
  const lowpassPoles = ({ sos }) => sos.map((row) => row[5].toFixed(3));
  const ordinary = ellip(8, 0.5, 70, 0.2);
  expect(lowpassPoles(quantize(ordinary, { bits: 24 }).result)).toEqual(lowpassPoles(ordinary));
});

test.each(['A', 'C'])('the %s-weighting keeps its poles near DC in 16 bits', async (standard) => {
  const exact = await design({ response: 'weighting', standard, sampleRate: 48000 });
  const { result } = quantize(exact, { bits: 16 });
  expect([result.order, result.report.stable]).toEqual([exact.order, true]);
  for (const hertz of [10, 31.5, 100, 1000, 16000])
    expect(Math.abs(levelAt(result, hertz / 24000) - levelAt(exact, hertz / 24000))).toBeLessThan(0.3);
});
