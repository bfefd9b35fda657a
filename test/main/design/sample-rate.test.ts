import { expect, test } from 'vitest';
import { designfilt } from '../../../src-main/library/design.ts';
import { printCall } from '../../../src-shared/spec/call/print.ts';
import { readCall } from '../../../src-shared/spec/call/read.ts';
import { RESPONSES } from '../../../src-shared/spec/catalog/index.ts';
import { resolveSpec } from '../../../src-shared/spec/resolve.ts';
import { specAtRate } from '../../../src-shared/spec/sample-rate.ts';
import { fitToSet } from '../../../src-shared/spec/starting-values.ts';
import { expectClose, gainAt } from '../../support/response.ts';

const errorOf = (source, sampleRate) => designfilt(source, { sampleRate }).catch((error) => error.info);

test('a designfilt specification takes the rate as its own', async () => {
  const call = "designfilt('highpassiir','FilterOrder',2,'HalfPowerFrequency',0.5)";
  for (const source of [call, readCall(call), JSON.stringify(readCall(call))]) {
    const result = await designfilt(source, { sampleRate: 500 });
    expect(result.sampleRate).toBe(500);
    expect(gainAt(result, 0.5 / 250)).toBeCloseTo(Math.SQRT1_2, 9);
  }
});

test.each([
  'butter(4, 0.3)',
  "% in place of designfilt('lowpassiir')\nellip(3, 1, 40, [0.2 1/3])",
  "fir1(40, [0.1 0.3], 'stop')",
  'fir2(20, [0 0.5 1], [1 1 0])',
  "designfilt('lowpassfir','FilterOrder',20,'CutoffFrequency',0.3,'SampleRate',2)",
])('%s stays the same filter', async (call) => {
  const normalized = await designfilt(call);
  for (const source of [call, JSON.stringify(normalized)]) {
    const result = await designfilt(source, { sampleRate: 44100 });
    expect(result.sampleRate).toBe(44100);
    expectClose(result.b ?? result.sos.flat(), normalized.b ?? normalized.sos.flat(), 1e-12);
  }
});

test('every response has the same bands after its frequencies are converted to hertz', () => {
  const samples = (spec) => {
    const resolved = resolveSpec(spec);
    return resolved.response.bands(resolved).flatMap(({ low, high, desired }) => [low, high, desired(high)]);
  };
  const expression = { type: 'function', Bounds: [0, 0.4], desired: '1/sinc(f/fs) + f' };
  const mask = [{ kind: 'stop', low: 0.8, high: 1, attenuation: 20 }];
  const specs = [
    // An analog filter in radians per second stays the same analog filter at any rate.
    ...RESPONSES.flatMap((response) => response.sets.map((set) => fitToSet(response, set))).filter(
      (spec) => !spec.sampleRate && (spec.response !== 'analogiir' || spec.referenceFrequency),
    ),
    { response: 'lpfir', filterOrder: 10, objectives: [expression] },
    { response: 'cascade', stages: ['butter(4, 0.3)'], mask },
  ];
  for (const spec of specs)
    expectClose(samples(specAtRate({ spec, isNormalized: true }, 8000)), samples(spec), 1e-12);
});

test('a normalized cascade stays the same filter', async () => {
  const notch = { response: 'notchiir', filterOrder: 2, centerFrequency: 0.2, qualityFactor: 30 };
  const normalized = await designfilt({ response: 'cascade', stages: [notch, 'butter(2, 0.4)'] });
  const result = await designfilt(JSON.stringify(normalized), { sampleRate: 500 });
  expect(result.spec.stages[0].centerFrequency).toBe(50);
  expectClose(result.sos.flat(), normalized.sos.flat(), 1e-12);
});

test('another rate is refused, with a repair that keeps the frequencies', async () => {
  const spec = { response: 'lowpassiir', filterOrder: 2, halfPowerFrequency: 100, SampleRate: 1000 };
  expect((await designfilt(spec, { sampleRate: 1000 })).sampleRate).toBe(1000);
  const { code, repairs } = await errorOf(spec, 500);
  expect(code).toBe('sample-rate-mismatch');
  expect(repairs[0].spec).toMatchObject({ halfPowerFrequency: 100, sampleRate: 500 });
  expect((await errorOf(spec, 150)).repairs).toEqual([]);
});

test('hertz in a normalized call, and a bad rate, are refused', async () => {
  const { code, repairs } = await errorOf('fir1(40, 300)', 2000);
  expect([code, repairs[0].call]).toEqual(['missing-sample-rate', "fir1(40, 300, 'SampleRate',2000)"]);
  for (const rate of [0, -1, NaN, 'fast'])
    expect((await errorOf('fir1(4, 0.3)', rate)).field).toBe('sampleRate');
});

test('a cascade prints its stages as calls, and reads back', () => {
  const { given } = resolveSpec({
    response: 'cascade',
    sampleRate: 500,
    stages: [
      {
        name: "Ann's",
        bypass: true,
        response: 'notchiir',
        filterOrder: 2,
        centerFrequency: 50,
        bandwidth: 1,
      },
      { name: 'Smooth', response: 'fir1', filterOrder: 4, cutoffFrequency: 0.3, window: 'hann' },
      'butter(2, 0.4)',
      { name: 'Sections', sos: [[1, 0, 0, 1, 0.5, 0]] },
      { b: [0.5, 0.5] },
    ],
    mask: [{ kind: 'pass', low: 2, high: 20, ripple: 1 }],
  });
  const call = printCall(given);
  expect(call).toContain("fir1(4, 0.3, hann(5), 'Name','Smooth')");
  expect(resolveSpec(readCall(call)).given).toEqual(given);
  const typed = "designfilt('cascade', SampleRate=500, Stages={butter(2, 0.4)})";
  expect(resolveSpec(readCall(typed)).given.stages).toEqual([given.stages[2]]);
  expect(() => readCall(`a = fir1(4, 0.3); ${typed}`)).toThrow(/second design/);
});
