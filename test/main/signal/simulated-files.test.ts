import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { exportFilter } from '../../../src-main/library/export.ts';
import { simulate } from '../../../src-main/library/simulate.ts';
import { codesOf, inspect, runFile } from '../../support/filtering.ts';
import { designOf } from '../../support/random-stages.ts';
import { useScratchFolder } from '../../support/scratch.ts';

const at = useScratchFolder();
const FIR = { b: [0.1, 0.2, 0.35, 0.2, 0.1] };
const IIR = { sos: [[0.02, 0.04, 0.02, 1, -1.56, 0.64]] };
const DECIMATOR = designOf({ ...FIR, down: 3 }, IIR);
const WORDS = Array.from({ length: 200 }, (_, n) => Math.round(20000 * Math.sin(n * n)));
const COUNTS = { precision: 'q15', fullScale: 32768 };

let files = 0;
function table(values) {
  const path = at(`${files++}.csv`);
  fs.writeFileSync(path, `x\n${values.join('\n')}\n`);
  return path;
}

const valuesIn = (path) =>
  fs
    .readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => Number(line.split(',').at(-1)));

async function filtered(filter, input, options, extension = 'csv') {
  const output = at(`${files++}.${extension}`);
  const report = await runFile(filter, Array.isArray(input) ? table(input) : input, output, {
    sampleRate: 1000,
    ...options,
  });
  return { ...report, values: extension === 'csv' ? valuesIn(output) : undefined };
}

const direct = (filter, x, options = COUNTS) => [...simulate(filter, x, options).y];
const warningOf = ({ warnings }, code) => warnings.find((warning) => warning.code === code);
const errorOf = (promise) =>
  promise.then(
    () => expect.unreachable(),
    ({ info }) => info,
  );

describe('levels', () => {
  test('a table of counts gives words, the report of the export, and no warning', async () => {
    const report = await filtered(IIR, WORDS, COUNTS);
    expect(report.values).toEqual(direct(IIR, WORDS));
    expect(report.values.every(Number.isInteger)).toBe(true);
    expect(report.arithmetic).toEqual(exportFilter(IIR, { format: 'c', precision: 'q15' }).report.arithmetic);
    expect(report).toMatchObject({
      precision: 'q15',
      overflows: { input: 0, internal: 0, output: 0 },
      warnings: [],
    });
  });

  test.each([
    ['input-overflow', 0.01],
    ['input-low', 1e-9],
  ])('%s has a fix that gives the float64 result', async (code, unit) => {
    const x = WORDS.map((value) => value * unit);
    const first = await filtered(FIR, x, { precision: 'q15' });
    expect(first.overflows.input).toBe(x.filter((value) => Math.abs(value) > 1).length);
    const fixed = await filtered(FIR, x, { precision: 'q15', ...warningOf(first, code).fixes[0].options });
    const exact = await filtered(FIR, x, {});
    expect(codesOf(fixed)).toEqual(['input-rounded']);
    fixed.values.forEach((value, n) => expect(Math.abs(value - exact.values[n])).toBeLessThan(4 * unit));
  });

  test('full scale itself is no overflow, but an output past it is', async () => {
    const report = await filtered({ b: [0.55, 0.5] }, [1, -1, 1, 1, 1], { precision: 'q15' });
    expect(report.overflows).toEqual({ input: 0, internal: 0, output: 2 });
    const { options } = warningOf(report, 'fixed-point-overflow').fixes[0];
    const fixed = await filtered({ b: [0.55, 0.5] }, [1, -1, 1, 1, 1], { precision: 'q15', ...options });
    expect(fixed.values.at(-1)).toBeCloseTo(1.05, 3);
  });
});

describe('encodings', () => {
  const pcm16 = async () => (await filtered({ b: [2 ** -15] }, WORDS, { encoding: 'pcm16' }, 'wav')).output;

  test.each([
    ['q15', 'wav', 'pcm16'],
    ['q31', 'wav', 'pcm32'],
    ['q31', 'flac', 'pcm32'],
    ['float32', 'aiff', 'float32'],
  ])('%s in a %s file is written as %s', async (precision, extension, encoding) => {
    const report = await filtered(IIR, await pcm16(), { precision }, extension);
    expect(report).toMatchObject({ encoding, warnings: [] });
    const x = WORDS.map((value) => value / 32768);
    expect((await filtered({ b: [1] }, report.output, {})).values).toEqual(direct(IIR, x, { precision }));
  });

  test.each([
    [{ precision: 'q31', encoding: 'pcm16' }, 'wav', [{ encoding: 'pcm32' }]],
    [{ precision: 'float32' }, 'flac', []],
    [{ precision: 'q15' }, 'edf', []],
    [{ precision: 'q15', dither: true }, 'wav', [{ dither: false }]],
    [{ precision: 'q15', normalize: 0 }, 'wav', []],
  ])('%o in a %s file says that bits are lost', async (options, extension, fixes) => {
    const report = await filtered(IIR, await pcm16(), options, extension);
    expect((warningOf(report, 'not-bit-true').fixes ?? []).map((fix) => fix.options)).toEqual(fixes);
    expect((await inspect(report.output)).frames).toBeGreaterThanOrEqual(WORDS.length);
  });
});

describe('modes', () => {
  test('delay compensation drops the first outputs of the code', async () => {
    const { values } = await filtered(FIR, WORDS, { ...COUNTS, compensateDelay: true });
    expect(values).toEqual(direct(FIR, [...WORDS, 0, 0]).slice(2));
  });

  test('a steady start is the code after a long constant, whose overflows do not count', async () => {
    const x = [32000, ...WORDS];
    const ringing = { sos: [[0.2, 0, 0, 1, -1.6, 0.8]] };
    const { values, overflows } = await filtered(ringing, x, { ...COUNTS, steadyState: true });
    expect(values).toEqual(direct(ringing, [...Array(2000).fill(x[0]), ...x]).slice(2000));
    expect(overflows.output).toBe(values.filter((value) => value === 32767 || value === -32768).length);
  });

  test('each segment between missing values starts from rest', async () => {
    const { values } = await filtered(IIR, WORDS.with(50, NaN), { ...COUNTS, missing: 'split' });
    expect(values).toEqual([...direct(IIR, WORDS.slice(0, 50)), NaN, ...direct(IIR, WORDS.slice(51))]);
  });

  test('filters in series each run as their own export', async () => {
    const { values, arithmetic } = await filtered([FIR, IIR], WORDS, COUNTS);
    expect(values).toEqual(direct(IIR, direct(FIR, WORDS)));
    expect(arithmetic).toBeUndefined();
  });

  test.each([
    [FIR, { bits: 12, zeroPhase: true }],
    [IIR, { precision: 'float32', zeroPhase: true }],
    [IIR, { precision: 'q15', compensateDelay: true }],
    [IIR, { bits: 12, target: 'cmsis' }],
    [designOf({ ...IIR, down: 2 }), { precision: 'q15', target: 'cmsis' }],
    [{ sos: [[1e-6, 0, 0, 1, -0.999999, 0]] }, { precision: 'float32', steadyState: true }],
  ])('every fix of a refusal works (%#)', async (filter, options) => {
    const x = WORDS.map((value) => value / 32768);
    const { fixes } = await errorOf(filtered(filter, x, options));
    expect(fixes.length).toBeGreaterThan(0);
    for (const fix of fixes) await filtered(filter, x, { ...options, ...fix.options });
  });
});

describe('state files', () => {
  test.each([{ precision: 'q31', fullScale: 32768 }, COUNTS, { precision: 'float32' }])(
    'continue bit for bit in %o',
    async (options) => {
      const stateOut = at(`${files++}.json`);
      const first = await filtered(DECIMATOR, WORDS.slice(0, 77), { ...options, stateOut });
      const second = await filtered(DECIMATOR, WORDS.slice(77), { ...options, stateIn: stateOut });
      expect([...first.values, ...second.values]).toEqual((await filtered(DECIMATOR, WORDS, options)).values);
    },
  );

  test('belong to one arithmetic and one full scale', async () => {
    const [exact, stateOut] = [{ b: [0.5, 0.25] }, at('state.json')];
    await filtered(exact, WORDS, { ...COUNTS, stateOut });
    for (const options of [{}, { ...COUNTS, fullScale: 65536 }, { ...COUNTS, target: 'cmsis' }])
      expect((await errorOf(filtered(exact, WORDS, { ...options, stateIn: stateOut }))).message).toContain(
        'another arithmetic',
      );
  });
});

test("a design's own arithmetic is the default, and float64 runs its exact filter", async () => {
  const spec = { response: 'lowpassiir', filterOrder: 2, halfPowerFrequency: 0.1 };
  const own = { ...spec, arithmetic: { precision: 'q15' } };
  const valuesOf = async (filter, options) =>
    (await filtered(filter, WORDS, { fullScale: 32768, ...options })).values;
  expect(await valuesOf(own, {})).toEqual(await valuesOf(spec, COUNTS));
  expect(await valuesOf(own, { precision: 'float64' })).toEqual(await valuesOf(spec, {}));
  expect(await valuesOf(own, { target: 'cmsis' })).toEqual(
    await valuesOf(spec, { ...COUNTS, target: 'cmsis' }),
  );
});
