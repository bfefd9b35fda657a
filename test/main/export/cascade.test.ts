import { expect, test } from 'vitest';
import { design } from '../../../src-main/design/design.ts';
import { analyze, freqz, grpdelay, impz } from '../../../src-main/library/analysis.ts';
import { exportFilter } from '../../../src-main/library/export.ts';
import { loadFilterText } from '../../../src-main/sources/load.ts';
import { EXPORT_FORMATS, FORMAT_NAMES } from '../../../src-shared/export/formats.ts';
import { delayEqualizerSpec } from '../../../src-shared/redesign/delay-equalizer.ts';
import { fixedPointSpec } from '../../../src-shared/redesign/fixed-point.ts';
import { errorInfoOf } from '../../support/response.ts';
import { CASCADES, ELLIPTIC, engineOutput, expectClose, exportedResult } from './support.ts';

const MIXED = CASCADES['mixed cascade'];
const cascade = (...stages) => design({ response: 'cascade', stages });
/** H(z) = (1 + 1/z) / (1 - 0.5/z), whose impulse response is 1, 1.5, 0.75, ... */
const SIMPLE = await cascade({ b: [1, 1] }, { sos: [[1, 0, 0, 1, -0.5, 0]] });
const DECIMATOR = {
  ...SIMPLE,
  spec: { response: 'coefficients' },
  stages: SIMPLE.stages.with(0, { ...SIMPLE.stages[0], down: 2 }),
};

test.each(Object.entries(CASCADES))('the csv and json exports of a %s read back', async (_, result) => {
  for (const format of ['csv', 'json']) {
    const back = await loadFilterText(exportFilter(result, { format }).content);
    expectClose(engineOutput(back), engineOutput(result), 1e-15);
    expect(back.sampleRate).toBe(8000);
  }
});

test('a table of stages with a row missing is refused', async () => {
  const text = exportFilter(SIMPLE, { format: 'csv' }).content.replace('2,1,1,0,-0.5\n', '');
  await expect(loadFilterText(text)).rejects.toThrow(/Row 4 .* out of order/);
});

test.each(['c', 'cmsis', 'python', 'matlab', 'sox', 'ffmpeg'])(
  'a cascade in %s is never read back as one of its stages',
  async (format) => {
    for (const result of [SIMPLE, ...Object.values(CASCADES)]) {
      const anonymous = { ...result, spec: { response: 'coefficients' } };
      await expect(loadFilterText(exportFilter(anonymous, { format }).content)).rejects.toThrow();
    }
  },
);

test('a table of stages with other columns is refused, and not read as one b and a', async () => {
  await expect(loadFilterText('section,delay,b,a\n1,0,1,1\n1,1,1,0\n1,0,1,1\n1,1,0,-0.5')).rejects.toThrow(
    /exactly these columns/,
  );
});

test('json lists the integers and the fraction length of each stage', () => {
  expect(exportedResult(SIMPLE, { bits: 8 }).fixedPoint).toMatchObject({
    bits: 8,
    stages: [
      { fractionalBits: 6, words: { b: [64, 64] } },
      { fractionalBits: 6, words: { b0: [64], a1: [-32] } },
    ],
  });
});

test("a cascade whose whole filter was edited does not keep its stages' verdicts", () => {
  const original = CASCADES['IIR cascade'];
  const edited = exportedResult({ ...original, sos: original.sos.slice(0, 2) }, {});
  expect(original.report.meetsSpec).toBe(true);
  expect(edited.report).toMatchObject({ meetsSpec: null, warnings: [{ code: 'report-outdated' }] });
  expect(edited.stages).toBeUndefined();
});

test('wav holds the impulse response of the whole', () => {
  const { content } = exportFilter(SIMPLE, { format: 'wav' });
  const start = content.indexOf('data') + 8;
  expect([0, 1, 2, 3].map((n) => content.readFloatLE(start + 4 * n))).toEqual([1, 1.5, 0.75, 0.375]);
});

test('the report shows the whole and each stage, whose names stay text', () => {
  const page = exportFilter(MIXED, { format: 'report', precision: 'q15' }).content;
  expect(page.match(/<h2>Stage \d/g)).toHaveLength(4);
  expect(page.match(/<path class="stage"/g)).toHaveLength(4);
  expect(page).not.toMatch(/<script|NaN|Infinity|undefined/);
});

test.each(FORMAT_NAMES)('every fix that %s offers works', async (format) => {
  const refusals = [
    ...(['coe', 'verilog', 'vhdl'].includes(format) ? [[MIXED]] : []),
    ...(format === 'coe' ? [[MIXED, { stage: 1 }]] : []),
    ...(['coe', 'verilog', 'vhdl'].includes(format) ? [[DECIMATOR]] : []),
    ...(!EXPORT_FORMATS[format].singleRate
      ? []
      : [
          [DECIMATOR, format === 'wav' ? { length: 8 } : {}],
          [DECIMATOR, { stage: 1 }],
        ]),
  ];
  for (const [result, options] of refusals) {
    const { fixes } = await errorInfoOf(() => exportFilter(result, { format, ...options }));
    expect(fixes.length).toBeGreaterThan(0);
    for (const fix of fixes)
      expect(exportFilter(result, { format, ...options, ...fix.options }).content.length).toBeGreaterThan(0);
  }
  expect(exportFilter(MIXED, { format, stage: 2 }).report.multipliers).toBe(3);
});

test('json keeps a rate change', () => {
  for (const options of [{}, { stage: 1 }, { bits: 12 }])
    expect(exportedResult(DECIMATOR, options).stages[0].down).toBe(2);
});

test('a stage exported alone is measured against its own limits, and not against the mask', async () => {
  const mask = [{ kind: 'stop', low: 0, high: 10, attenuation: 20 }];
  const result = await design({ ...CASCADES['IIR cascade'].spec, mask });
  expect(exportFilter(result, { format: 'python', stage: 2 }).report.meetsSpec).toBe(true);
  const { report, warnings } = exportFilter(result, { format: 'vhdl', bits: 7, stage: 2 });
  expect(report.meetsSpec).toBe(false);
  expect(warnings[0].message).toMatch(/misses its specification: Stage 2/);
});

test('a bypassed stage that shifts the numbers is pointed out', async () => {
  const result = await cascade({ b: [1, 2], bypass: true }, { b: [3, 4] });
  expect(exportFilter(result, { format: 'csv', stage: 1 }).warnings).toMatchObject([
    { code: 'stage-renumbered' },
  ]);
});

test('fixed point warns of a gain between the stages that the output does not show', async () => {
  const warningsOf = async (...stages) =>
    exportFilter(await cascade(...stages), { format: 'cmsis', precision: 'q15' }).warnings;
  expect(await warningsOf({ b: [5, 5] }, { b: [0.0625] })).toMatchObject([
    { code: 'little-headroom', message: expect.stringMatching(/0\.1 of full scale.*stage 1 .*\+20 dB/) },
  ]);
  expect(await warningsOf({ b: [1, 1] }, { b: [0.5] })).toMatchObject([{ code: 'little-headroom' }]);
  expect(await warningsOf({ b: [0.0625] }, { b: [5, 5] })).toMatchObject([{ code: 'round-off-noise' }]);
});

test('the analysis functions take a cascade', () => {
  expect(impz(SIMPLE, 4).h).toEqual([1, 1.5, 0.75, 0.375]);
  expect(freqz(SIMPLE, [0]).magnitude[0]).toBeCloseTo(4, 12);
  expect(grpdelay(SIMPLE, [0]).gd[0]).toBeCloseTo(0.5 + 1, 12);
  expect(analyze(SIMPLE)).toMatchObject({ type: 'iir', stable: true, poleRadius: 0.5 });
  expect(() => freqz(DECIMATOR)).toThrow(/changes the sample rate/);
  expect(() => freqz(SIMPLE.spec)).toThrow(/designfilt/);
});

test('equalizing the delay adds a stage, and keeps the others and the magnitude', async () => {
  const before = await design({ response: 'cascade', stages: ['fir1(60, 0.7)', ELLIPTIC] });
  const after = await design(delayEqualizerSpec(before, 8));
  expect(after.stages.slice(0, 2)).toEqual(before.stages);
  const passband = Array.from({ length: 81 }, (_, index) => 20 * index);
  // A linear-phase stage adds a constant delay, so the elliptic filter alone must come out as flat.
  const alone = await design(delayEqualizerSpec(await design(ELLIPTIC), 8));
  const [range, equalizedRange, rangeAlone] = [before, after, alone].map((result) => {
    const { gd } = grpdelay(result, passband, 8000);
    return Math.max(...gd) - Math.min(...gd);
  });
  expect(equalizedRange).toBeLessThan(Math.min(0.75 * range, 1.05 * rangeAlone));
  expectClose(freqz(after).magnitude, freqz(before).magnitude, 1e-12);
});

test('the fixed-point optimizer refuses a cascade, also one of linear-phase stages', async () => {
  for (const result of [MIXED, await cascade('fir1(10, 0.3)', 'fir1(8, 0.4)')])
    expect(() => fixedPointSpec(result, 8)).toThrow(/Optimize a stage alone/);
});

test("CMSIS-DSP's q31 is said to wrap around where a gain above 1 overflows", () => {
  const { warnings } = exportFilter({ b: [0.9, 0.9] }, { format: 'cmsis', precision: 'q31' });
  expect(warnings.map(({ message }) => message).join()).toContain('wrap around');
});
