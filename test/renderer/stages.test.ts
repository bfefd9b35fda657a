import { expect, test } from 'vitest';
import { design } from '../../src-main/design/design.ts';
import { filterRefOf } from '../../src-renderer/analysis/filter-ref.ts';
import { prepare } from '../../src-renderer/analysis/prepared.ts';
import { readScriptText } from '../../src-main/sources/script.ts';
import { readSource, sourceOfScript } from '../../src-renderer/analysis/source.ts';
import { tablesOf } from '../../src-renderer/coefficients/rows.ts';
import { sizeWarningFor } from '../../src-renderer/design/size-warning.ts';
import {
  asCascade,
  withCascadeRate,
  withoutStage,
  withStagesSpliced,
} from '../../src-renderer/design/stage-list.ts';
import { stageResultsOf } from '../../src-renderer/design/stage-results.ts';
import { framingOf } from '../../src-renderer/plots/framing.ts';
import { withArithmetic } from '../../src-shared/verification/with-arithmetic.ts';
import { gainAt } from '../support/response.ts';

const HIGHPASS = { response: 'highpassiir', filterOrder: 2, halfPowerFrequency: 10, sampleRate: 1000 };

const sourceOf = async (text) =>
  (await readSource(text)) ?? sourceOfScript({ script: await readScriptText(text, {}), picks: [1] });

async function cascadeWith(...texts) {
  let cascade = asCascade({ spec: HIGHPASS });
  for (const text of texts)
    cascade = withStagesSpliced(cascade, cascade.stages.length, 0, await sourceOf(text));
  return cascade;
}

test('pasted stages keep their meaning, and their hertz at another rate', async () => {
  const cascade = await cascadeWith(
    'butter(2, 0.2)',
    "designfilt('lowpassiir','FilterOrder',2,'HalfPowerFrequency',0.2)",
    'fir1(80, 0.4)',
  );
  for (const rate of [1000, 4000]) {
    const [, butter, inHertz, fir] = stageResultsOf(await design(withCascadeRate(cascade, rate)));
    const gain = ({ result }, hertz) => gainAt(result, (2 * hertz) / rate);
    expect([gain(butter, 100), gain(inHertz, 0.2), gain(fir, 200)]).toEqual(
      [Math.SQRT1_2, Math.SQRT1_2, 0.5].map((value) => expect.closeTo(value, 2)),
    );
  }
});

test('a normalized design takes the rate of an added stage, and stays the same filter', async () => {
  const normalized = { response: 'lowpassiir', filterOrder: 2, halfPowerFrequency: 0.2 };
  const cascade = withStagesSpliced(asCascade({ spec: normalized }), 1, 0, { spec: HIGHPASS });
  expect(cascade).toMatchObject({
    sampleRate: 1000,
    stages: [{ halfPowerFrequency: 100 }, { halfPowerFrequency: 10 }],
  });
});

test('the last stage becomes a single design at the rate of the cascade', async () => {
  const cascade = await cascadeWith('b = [0.5 0.5]');
  expect(withoutStage(cascade, 1)).toEqual({ spec: HIGHPASS });
  expect(withoutStage(cascade, 0).result).toMatchObject({ b: [0.5, 0.5], sampleRate: 1000 });
});

test('after a rate change, a stage takes the rate that reaches it and is plotted in input hertz', async () => {
  const interpolator = { response: 'lowpassfir', filterOrder: 60, cutoffFrequency: 400, up: 3 };
  const added = await sourceOf('butter(2, 0.1)');
  const cascade = withStagesSpliced(
    { response: 'cascade', sampleRate: 1000, stages: [interpolator] },
    1,
    0,
    added,
  );
  expect(cascade.stages[1].halfPowerFrequency).toBe(150);
  const whole = await design(cascade);
  const gains = [whole, ...stageResultsOf(whole).map(({ result }) => result)].map((result) =>
    prepare(filterRefOf(result)).curve('magnitude')(150 / 500),
  );
  expect(gains).toEqual([Math.SQRT1_2, 1, Math.SQRT1_2].map((gain) => expect.closeTo(gain, 2)));
});

test('a very large stage asks once', async () => {
  const cascade = await cascadeWith(
    "designfilt('lowpassfir','PassbandFrequency',20,'StopbandFrequency',20.1)",
  );
  expect(sizeWarningFor(cascade).message).toMatch(/^Stage 2: /);
  expect(sizeWarningFor({ ...cascade, stages: cascade.stages.toReversed() }, cascade)).toBeUndefined();
});

test('each stage has a table with its own fraction length, and a section is one row', async () => {
  const exact = await design({
    response: 'cascade',
    stages: [{ b: [0.25, -0.125] }, { sos: [[1, 0, 0, 1, -1.5, 0.75]] }],
  });
  const [taps, sections] = tablesOf(withArithmetic(exact, { bits: 8 }), 'integer');
  expect(taps.row(1, 8)).toEqual(['b[1]', '−0.125', '−32', 'E0', '0']);
  expect([sections.rowCount, ...sections.row(0, 8).slice(4)]).toEqual([1, '−96', '48']);
});

test('a narrow band is zoomed to, and a sharp transition is not', async () => {
  const peak = await design({
    response: 'peakiir',
    filterOrder: 2,
    centerFrequency: 10000,
    bandwidth: 20,
    sampleRate: 48000,
  });
  expect(framingOf(peak, [9990, 10010]).zoom.map((edge) => Math.round(edge * 24000))).toEqual([9930, 10070]);
  const sharp = await design({
    response: 'lowpassiir',
    passbandFrequency: 0.3,
    stopbandFrequency: 0.305,
    designMethod: 'ellip',
  });
  expect(framingOf(sharp, [0.3001])).toMatchObject({ log: false, zoom: null, secondPlot: 'groupDelay' });
});
