import { describe, expect, test } from 'vitest';
import { exportFilter } from '../../../../src-main/library/export.ts';
import { seededRandom } from '../../../../src-shared/numeric/random.ts';
import { printCall } from '../../../../src-shared/spec/call/print.ts';
import { resolveSpec } from '../../../../src-shared/spec/resolve.ts';
import { reportOf } from '../../../../src-shared/verification/quantize.ts';
import {
  decibels,
  designOf,
  errorInfoOf,
  expectClose,
  gainAt,
  responseAt,
  warningCodes,
} from '../../../support/response.ts';
import reference from './reference.json';

const weighting = (standard, sampleRate, more = {}) =>
  designOf({ response: 'weighting', standard, sampleRate, ...more });
const fitted = (spec) => designOf({ response: 'analogiir', designMethod: 'fit', sampleRate: 48000, ...spec });
const levels = (result, hertz) => hertz.map((f) => decibels(gainAt(result, (2 * f) / result.sampleRate)));
const logSpaced = (low, high, count = 200) =>
  Array.from({ length: count }, (_, k) => low * (high / low) ** (k / (count - 1)));
const thirdOctaves = (first, table) => table.map((_, k) => first * 10 ** (k / 10));
const NOMINAL = [1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8];
/** The gain of 1 + sτ in dB. */
const corner = (f, seconds) => 10 * Math.log10(1 + (2 * Math.PI * f * seconds) ** 2);

/** The stability triangle, for the denominator and (with the unit circle allowed) for the numerator. */
function expectMinimumPhase({ sos }) {
  for (const [b0, b1, b2, , a1, a2] of sos) {
    expect(Math.max(Math.abs(a2), Math.abs(a1) - a2)).toBeLessThan(1);
    expect(Math.max(Math.abs(b2 / b0), Math.abs(b1 / b0) - b2 / b0)).toBeLessThan(1 + 1e-12);
  }
}

describe('published tables', () => {
  // A table that is rounded to 0.1 dB adds 0.05 dB to the tolerance.
  test.each([
    [
      'A',
      [
        -70.4, -63.4, -56.7, -50.5, -44.7, -39.4, -34.6, -30.2, -26.2, -22.5, -19.1, -16.1, -13.4, -10.9,
        -8.6, -6.6, -4.8, -3.2, -1.9, -0.8, 0, 0.6, 1, 1.2, 1.3, 1.2, 1, 0.5, -0.1, -1.1, -2.5, -4.3, -6.6,
        -9.3,
      ],
    ],
    [
      'C',
      [
        -14.3, -11.2, -8.5, -6.2, -4.4, -3, -2, -1.3, -0.8, -0.5, -0.3, -0.2, -0.1, 0, 0, 0, 0, 0, 0, 0, 0, 0,
        -0.1, -0.2, -0.3, -0.5, -0.8, -1.3, -2, -3, -4.4, -6.2, -8.5, -11.2,
      ],
    ],
  ])('%s from 10 Hz to 20 kHz, with exactly 0 dB at 1 kHz and no gain at DC', async (standard, table) => {
    const result = await weighting(standard, 44100);
    expectClose(levels(result, thirdOctaves(10, table)), table, 0.1);
    expectClose(levels(result, [1000]), [0], 1e-9);
    expect(gainAt(result, 0)).toBeLessThan(1e-12);
    expect(result.order).toBeLessThanOrEqual(standard === 'A' ? 6 : 4);
    expectMinimumPhase(result);
  });

  test('ITU-R 468 up to 31.5 kHz', async () => {
    const hertz = [
      31.5, 63, 100, 200, 400, 800, 1000, 2000, 3150, 4000, 5000, 6300, 7100, 8000, 9000, 10000, 12500, 14000,
      16000, 20000, 31500,
    ];
    const table = [
      -29.9, -23.9, -19.8, -13.8, -7.8, -1.9, 0, 5.6, 9, 10.5, 11.7, 12.2, 12, 11.4, 10.1, 8.1, 0, -5.3,
      -11.7, -22.2, -42.7,
    ];
    expectClose(levels(await weighting('itu468', 96000), hertz), table, 0.11);
  });

  test.each([100, 1000, 48000])('Wk at %d Hz, from 0.1 Hz', async (rate) => {
    const thousandths = [
      31.2, 48.6, 79, 121, 182, 263, 352, 418, 459, 477, 482, 484, 494, 531, 631, 804, 967, 1039, 1054, 1036,
      988, 902, 768, 636, 513, 405, 314, 246, 186, 132, 88.7, 54, 28.5, 15.2, 7.9, 3.98, 1.95,
    ];
    const hertz = thousandths
      .map((_, k) => NOMINAL[k % 10] * 10 ** Math.floor(k / 10 - 1))
      .filter((f) => f < 0.45 * rate);
    const table = hertz.map((_, k) => decibels(thousandths[k] / 1000));
    expectClose(levels(await weighting('Wk', rate), hertz), table, 0.075);
  });
});

describe('closed forms', () => {
  const riaa = (f) => corner(f, 318e-6) - corner(f, 3180e-6) - corner(f, 75e-6);
  test.each([
    ['riaa', 44100, (f) => riaa(f) - riaa(1000)],
    ['riaaRecording', 768000, (f) => riaa(1000) - riaa(f)],
    ['fm50', 32000, (f) => -corner(f, 50e-6)],
    ['fm75', 8000, (f) => -corner(f, 75e-6)],
    ['cd', 44100, (f) => corner(f, 15e-6) - corner(f, 50e-6)],
  ])('%s at %d Hz', async (standard, rate, curve) => {
    const result = await weighting(standard, rate);
    const [inside, above] = [logSpaced(10, Math.min(20000, 0.455 * rate)), logSpaced(0.1 * rate, rate / 2)];
    expectClose(levels(result, inside), inside.map(curve), 0.05);
    expectClose(levels(result, above), above.map(curve), 3);
    expect(result.report.bands[0]).toMatchObject({
      high: Math.min(20000, 0.455 * rate),
      wanted: 0.05,
      met: true,
    });
    expectMinimumPhase(result);
  });

  test('K is the published pair of sections at 48 kHz, and has their response at other rates', async () => {
    const published = await weighting('K', 48000);
    expect(published.sos[1]).toEqual([1, -2, 1, 1, -1.99004745483398, 0.99007225036621]);
    // The loudness formula subtracts this gain at 997 Hz.
    expectClose(levels(published, [997]), [0.691], 1e-3);
    for (const rate of [8000, 44100, 192000]) {
      const hertz = logSpaced(10, Math.min(20000, 0.45 * rate));
      expectClose(levels(await weighting('K', rate), hertz), levels(published, hertz), 0.01);
    }
  });
});

describe('any analog filter', () => {
  test.each(reference.analog)('$name has the gain that SciPy gives', async ({ spec, hertz, decibels }) => {
    const result = await fitted(spec);
    expectClose(levels(result, hertz), decibels, 0.05);
    expectMinimumPhase(result);
  });

  test('random resonances and corners are followed', async () => {
    const random = seededRandom(17);
    for (let draw = 0; draw < 6; draw++) {
      const [peak, q, zero] = [30 * 1000 ** random(), 0.6 * 50 ** random(), 30 * 1000 ** random()];
      const w = 2 * Math.PI * peak;
      const result = await fitted({
        numerator: [1 / (2 * Math.PI * zero), 1],
        denominator: [1 / w ** 2, 1 / (w * q), 1],
      });
      const curve = (f) => decibels(Math.hypot(1, f / zero) / Math.hypot(1 - (f / peak) ** 2, f / peak / q));
      const hertz = logSpaced(1, 21800, 500).filter((f) => curve(f) > curve(peak) - 95);
      expectClose(levels(result, hertz), hertz.map(curve), 0.05);
    }
  });

  test('a tighter tolerance or a wider range costs order', async () => {
    const lowpass = { numerator: 1, denominator: [75e-6, 1] };
    const narrow = await fitted({ ...lowpass, maxFrequency: 5000 });
    const tight = await fitted({ ...lowpass, tolerance: 0.001, maxFrequency: 23500 });
    expect([narrow.order, tight.order > 2]).toEqual([1, true]);
    const hertz = logSpaced(100, 23500, 1000);
    expectClose(
      levels(tight, hertz),
      hertz.map((f) => -corner(f, 75e-6)),
      0.001,
    );
  });

  test('a notch stays exact, and the polarity is kept', async () => {
    const w = 2 * Math.PI * 15000;
    const result = await fitted({ numerator: [-1, 0, -w * w], denominator: [1, w / 2, w * w] });
    expect(gainAt(result, 15000 / 24000)).toBeLessThan(1e-12);
    expect(responseAt(result, 0)[0]).toBeCloseTo(-1, 1);
  });

  test('zeros in the right half plane are reflected, with a warning', async () => {
    const result = await fitted({ zeros: [5000], poles: [-20000], gain: -4 });
    expect(warningCodes(result)).toEqual(['zeros-reflected']);
    expect(responseAt(result, 0)[0]).toBeCloseTo(1, 1);
    expectMinimumPhase(result);
  });

  test('the verdict gives the error of any other filter in dB', () => {
    const spec = { response: 'weighting', standard: 'fm75', sampleRate: 48000 };
    const { meetsSpec, bands } = reportOf(spec, { kind: 'sos', sos: [[1, 0, 0, 1, 0, 0]] });
    expect([meetsSpec, bands[0].worstFrequency]).toEqual([false, 20000]);
    expect(bands[0].reached).toBeCloseTo(corner(20000, 75e-6), 9);
  });
});

test.each([
  ['a', 'A'],
  ['dB(C)', 'C'],
  ['K weighting', 'K'],
  ['ITU-R 468', 'itu468'],
  [468, 'itu468'],
  ['RIAA', 'riaa'],
  ['75us', 'fm75'],
  ['ISO 2631 Wk', 'Wk'],
])('%s names %s', (standard, name) => {
  expect(resolveSpec({ response: 'weighting', standard, sampleRate: 48000 }).given.standard).toBe(name);
});

test.each([
  [{ response: 'weighting', standard: 'A' }, 'missing-sample-rate', { sampleRate: 48000 }],
  [{ response: 'weighting', standard: 'A', sampleRate: 1000 }, 'out-of-range', { sampleRate: 48000 }],
  [{ response: 'weighting', standard: 'Wk', sampleRate: 10 }, 'out-of-range', { sampleRate: 1000 }],
  [
    { response: 'weighting', standard: 'cd', sampleRate: 48000, minFrequency: 21000 },
    'edges-out-of-order',
    { standard: 'cd' },
  ],
  [
    { response: 'analogiir', poles: [0], designMethod: 'fit', sampleRate: 100 },
    'unstable-analog-filter',
    { designMethod: 'bilinear' },
  ],
  [
    { response: 'analogiir', numerator: [1e-3, 1], denominator: 1, sampleRate: 8000 },
    'improper',
    { designMethod: 'fit' },
  ],
])('%j is refused with a repair', async (spec, code, repaired) => {
  const info = await errorInfoOf(() => designOf(spec));
  expect([info.code, info.repairs[0].spec]).toMatchObject([code, repaired]);
});

test('a weighting is a stage of a cascade, reads back as a call, and is measured again when rounded', async () => {
  const stages = [
    { response: 'weighting', standard: 'RIAA' },
    { response: 'weighting', standard: 'inverse RIAA' },
  ];
  const cascade = await designOf({ response: 'cascade', sampleRate: 48000, stages });
  const hertz = logSpaced(10, 20000);
  expectClose(
    levels(cascade, hertz),
    hertz.map(() => 0),
    0.01,
  );
  expect(cascade.report.meetsSpec).toBe(true);
  expect(await designOf(printCall(cascade.spec))).toEqual(cascade);

  const result = await weighting('A', 48000);
  const verdictIn = (precision) => exportFilter(result, { format: 'json', precision }).report.meetsSpec;
  expect(['q31', 'q15'].map(verdictIn)).toEqual([true, false]);
});
