import { describe, expect, test } from 'vitest';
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

describe('Linkwitz-Riley', () => {
  const half = (response, filterOrder, more = {}) =>
    designOf({ response, filterOrder, cutoffFrequency: 0.1, designMethod: 'linkwitzriley', ...more });

  test.each([2, 4, 6, 8, 10, 24])('order %d has the closed-form gain, and sums flat', async (order) => {
    const [low, high] = [await half('lowpassiir', order), await half('highpassiir', order)];
    const polarity = order % 4 === 0 ? 1 : -1;
    for (const f of [0, 0.01, 0.08, 0.1, 0.13, 0.5, 0.99]) {
      const warped = Math.tan((Math.PI * f) / 2) / Math.tan(Math.PI * 0.05);
      expect(gainAt(low, f)).toBeCloseTo(1 / (1 + warped ** order), 10);
      const [[a, b], [c, d]] = [responseAt(low, f), responseAt(high, f)];
      expect(Math.hypot(a + polarity * c, b + polarity * d)).toBeCloseTo(1, 10);
    }
    expect([high.order, high.report.bands[0].reached]).toEqual([order, expect.closeTo(-6.0206, 4)]);
  });

  test('an odd order is refused', async () => {
    const { code, repairs } = await errorInfoOf(() => half('lowpassiir', 3));
    expect([code, repairs[0].spec.filterOrder]).toEqual(['parity', 4]);
  });

  test('a cutoff without the method is not taken for one', async () => {
    const { repairs } = await errorInfoOf(() => half('lowpassiir', 4, { designMethod: undefined }));
    expect(repairs[0].spec).toEqual({ response: 'lowpassiir', filterOrder: 4, halfPowerFrequency: 0.1 });
    expect(repairs.map(({ spec }) => spec.designMethod)).toContain('linkwitzriley');
  });
});

test.each([
  { response: 'weighting', standard: '7.5 us' },
  { response: 'octaveband', centerFrequency: 1000, bandwidth: -1 },
])('the punctuation of a number counts in %j', async (spec) => {
  expect((await errorInfoOf(() => designOf({ ...spec, sampleRate: 48000 }))).code).toBe('bad-choice');
});

describe('octave bands', () => {
  const band = (spec) => designOf({ response: 'octaveband', sampleRate: 48000, ...spec });
  const levels = (result, hertz) => hertz.map((f) => decibels(gainAt(result, (2 * f) / result.sampleRate)));

  test.each(reference.bands)(
    "$spec.centerFrequency Hz is SciPy's filter",
    async ({ spec, hertz, decibels }) => {
      const result = await band(spec);
      expectClose(levels(result, hertz), decibels, 1e-5);
      const [, lower, , upper] = result.report.bands;
      expectClose([lower.reached, upper.reached], [-3.0103, -3.0103], 1e-4);
    },
  );

  test('near Nyquist, a warning leads to a fit that has the analog slopes', async () => {
    expect(warningCodes(await band({ centerFrequency: 4000 }))).toEqual([]);
    const [warning] = (await band({ centerFrequency: 16000 })).report.warnings;
    const result = await band(warning.repairs[0].spec);
    const [midband, ratio] = [10 ** 4.2, 10 ** 0.15];
    const analog = (f) => -10 * Math.log10(1 + ((f / midband - midband / f) / (ratio - 1 / ratio)) ** 6);
    const hertz = [1000, 4000, 8000, midband / ratio, midband, 21800];
    expectClose(levels(result, hertz), hertz.map(analog), 0.05);
    expect([result.report.meetsSpec, warningCodes(result)]).toEqual([true, []]);
  });

  test.each([
    [{ centerFrequency: 700 }, [{ centerFrequency: 500 }, { centerFrequency: 1000 }]],
    [{ centerFrequency: 30, bandwidth: '1/3 octave' }, [{ centerFrequency: 31.5 }, { centerFrequency: 25 }]],
    [
      { centerFrequency: 16000, sampleRate: 44100 },
      [{ designMethod: 'fit' }, { sampleRate: 96000 }, { centerFrequency: 8000 }],
    ],
  ])('%j is refused with repairs', async (spec, repaired) => {
    const { repairs } = await errorInfoOf(() => band(spec));
    expect(repairs.slice(0, repaired.length).map((repair) => repair.spec)).toMatchObject(repaired);
  });
});
