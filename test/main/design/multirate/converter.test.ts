import fc from 'fast-check';
import { expect, test } from 'vitest';
import { design } from '../../../../src-main/design/design.ts';
import { followTones } from '../../../../src-main/library/rate-conversion.ts';
import { foldedResponse } from '../../../../src-shared/analysis/conversion.ts';
import { stagesOf } from '../../../../src-shared/filter/stages.ts';
import { quantizeStages as quantize } from '../../../../src-shared/verification/quantize.ts';
import { withVerifiedReport } from '../../../../src-shared/verification/stored-report.ts';
import '../../../support/seed.ts';
import { runTone } from './tones.ts';

const decibels = (gain) => 20 * Math.log10(gain);
const converter = (sampleRate, outputSampleRate, passbandFrequency, more = {}) => ({
  response: 'rateconverter',
  sampleRate,
  outputSampleRate,
  passbandFrequency,
  ...more,
});
const BY_EIGHT = converter(9600, 1200, 540, { stopbandFrequency: 660 });

function expectConverts(result) {
  const { sampleRate, passbandFrequency: pass, stopbandFrequency: stop } = result.spec;
  const deviation = Math.tanh(((result.spec.passbandRipple ?? 0.1) * Math.LN10) / 40);
  const worst = result.report.bands.map(({ worstFrequency }) => worstFrequency);
  const spread = [0.13, 0.37, 0.71, 1].map((fraction) => (fraction * sampleRate) / 2);
  expect(result.report.meetsSpec).toBe(true);
  for (const tone of [0, pass, (pass + stop) / 2, stop, ...worst, ...spread].filter(
    (f) => f <= sampleRate / 2,
  )) {
    const parts = runTone(result, tone);
    if (tone <= pass) expect(Math.abs(parts.shift().gain - 1)).toBeLessThanOrEqual(deviation * 1.0001);
    const leaks = parts.filter(({ frequency }) => tone <= pass || tone >= stop || frequency < pass);
    for (const { gain } of leaks)
      expect(-decibels(gain)).toBeGreaterThan((result.spec.stopbandAttenuation ?? 80) - 0.001);
  }
}

test('random converters meet their limits when tones are run through them', async () => {
  const ratios = fc.constantFrom([1, 2], [1, 5], [1, 6], [1, 12], [2, 3], [3, 8], [5, 7], [4, 9]);
  const percent = (min, max) => fc.integer({ min, max }).map((value) => value / 100);
  await fc.assert(
    fc.asyncProperty(
      fc.tuple(
        ratios,
        fc.boolean(),
        percent(10, 40),
        percent(40, 100),
        percent(1, 100),
        percent(3000, 11000),
      ),
      fc.constantFrom('fir', 'iir'),
      async ([terms, rises, pass, reach, passbandRipple, stopbandAttenuation], designMethod) => {
        const [output, input] = (rises ? terms.toReversed() : terms).map((term) => 1000 * term);
        const lower = Math.min(input, output);
        const stopbandFrequency = lower * (pass + reach * (1 - 2 * pass));
        const limits = { stopbandFrequency, passbandRipple, stopbandAttenuation, designMethod };
        const result = await design(converter(input, output, lower * pass, limits));
        expect(result.outputSampleRate).toBe(output);
        expectConverts(result);
      },
    ),
    { numRuns: Number(process.env.RUNS ?? 8), endOnFailure: true },
  );
});

test("costs no more than MATLAB's published chain, and each listed chain can be selected", async () => {
  const { report } = await design(BY_EIGHT);
  expect(report.multiplicationsPerInput).toBeLessThanOrEqual(12.875);
  const other = report.chains[1];
  expect((await design(other.spec)).report.multiplicationsPerInput).toBe(other.multiplicationsPerInput);
  for (const { delay } of report.chains) expect(delay).toBe(Math.round(delay));
});

test('elliptic halfbands count as allpass pairs', async () => {
  const result = await design({ ...BY_EIGHT, designMethod: 'iir', decimationFactors: [2, 2, 2] });
  expect(result.report.multiplicationsPerInput).toBe(2 / 2 + 3 / 4 + 6 / 8);
  expectConverts(result);
});

test('a CIC stage runs at the higher rate, and is compensated', async () => {
  const limits = { stopbandFrequency: 600, designMethod: 'cic', maxStages: 2 };
  const [down, up] = [
    await design(converter(16000, 1000, 400, limits)),
    await design(converter(1000, 16000, 400, limits)),
  ];
  expect([down.stages[0].cic.order, up.stages[1].cic.order]).toEqual([
    expect.any(Number),
    down.stages[0].cic.order,
  ]);
  [down, up].forEach(expectConverts);
});

test('a long polyphase stage meets its limits, and its report matches a tone', async () => {
  const result = await design(converter(37000, 40000, 16000, { stopbandFrequency: 18500, maxStages: 1 }));
  expect(result.order).toBeGreaterThan(1500);
  const row = result.report.bands.find(({ name }) => name === 'Passband images');
  const images = runTone(result, row.worstFrequency).slice(1);
  expect(-decibels(Math.max(...images.map(({ gain }) => gain)))).toBeCloseTo(row.reached, 4);
  expectConverts(result);
});

test('rounded and edited stages are measured again', async () => {
  const exact = await design({ ...BY_EIGHT, decimationFactors: [4, 2] });
  const { result } = quantize(exact, { kind: 'fixed', bits: 10 });
  const { reached, worstFrequency } = result.report.bands.at(-1);
  expect([result.report.meetsSpec, result.outputSampleRate]).toEqual([false, 1200]);
  expect(-decibels(runTone(result, worstFrequency)[0].gain)).toBeCloseTo(reached, 5);
  const folded = foldedResponse(stagesOf(result))(
    followTones(result, [worstFrequency])[0].outputFrequency / 4800,
  );
  expect(-decibels(folded.value)).toBeCloseTo(reached, 5);

  const edited = withVerifiedReport({
    ...exact,
    stages: exact.stages.with(1, { ...exact.stages[1], down: 1 }),
  });
  expect([edited.report.meetsSpec, edited.outputSampleRate]).toEqual([false, 2400]);
});

test('Stop returns the best chain so far', async () => {
  let best;
  const task = { progress: (update) => (best ??= update.best), stopRequested: () => best !== undefined };
  const result = await design(BY_EIGHT, task);
  expect(result.stages).toEqual(best.stages);
  expect(result.report.warnings.map(({ code }) => code)).toEqual(['stopped']);
});

test.each([
  ['stopband-aliases', converter(4000, 1000, 400, { stopbandFrequency: 700 })],
  ['out-of-range', converter(4000, 1000, 500)],
  ['out-of-range', converter(4000, 1000, 300, { stopbandAttenuation: 400 })],
  ['too-large', converter(2000, 1000, 499.999)],
  ['rate-ratio', converter(3000, 1000.001, 300)],
  ['rate-ratio', converter(1000, 1000, 300)],
  ['bad-factors', converter(4000, 1000, 300, { decimationFactors: [3] })],
  ['no-cic-stage', converter(3000, 2000, 900, { designMethod: 'cic' })],
])('%s has a repair that designs', async (code, spec) => {
  const { info } = await design(spec).catch((error) => error);
  expect(info.code).toBe(code);
  expect((await design(info.repairs[0].spec)).report.meetsSpec).toBe(true);
});

test('the stages of a cascade take the rate that reaches them, and its mask follows tones', async () => {
  const lowpass = {
    response: 'lowpassfir',
    passbandFrequency: 300,
    stopbandFrequency: 700,
    passbandRipple: 0.1,
  };
  const result = await design({
    response: 'cascade',
    sampleRate: 4000,
    stages: [
      { ...lowpass, down: 4 },
      { ...lowpass, up: 8 },
    ],
    mask: [
      { kind: 'pass', low: 0, high: 300, ripple: 0.25 },
      { kind: 'stop', low: 2500, high: 4000, attenuation: 59 },
    ],
  });
  expect([result.outputSampleRate, result.report.meetsSpec]).toEqual([8000, true]);
  expect(result.report.bands.at(-1)).toMatchObject({ name: 'Stage 2 stopband', low: 700, high: 4000 });
  const [{ gain, image }] = followTones(result, [250]);
  const [tone, ...images] = runTone(result, 250).map((part) => decibels(part.gain));
  expect([gain, image.gain]).toEqual([expect.closeTo(tone, 6), expect.closeTo(Math.max(...images), 6)]);
  expect(Math.abs(gain)).toBeLessThan(0.1);
});

test('images that leave at one frequency are added', async () => {
  // Inserting zeros and dropping them again returns the signal.
  const result = await design({ response: 'cascade', stages: [{ up: 2 }, { down: 2 }] });
  expect(followTones(result, [0.3])).toMatchObject([{ gain: expect.closeTo(0, 9), image: null }]);
});
