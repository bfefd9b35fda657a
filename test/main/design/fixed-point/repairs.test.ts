import { expect, test } from 'vitest';
import { design } from '../../../../src-main/design/design.ts';
import { findRoundingRepairs, withSearchedRepairs } from '../../../../src-main/design/rounding-repairs.ts';
import { exportResult } from '../../../../src-main/export/export.ts';
import { warningsWithRepairs } from '../../../../src-main/export/rounding-repairs.ts';
import { designfilt } from '../../../../src-main/library/design.ts';
import { simulate } from '../../../../src-main/library/simulate.ts';
import { UNWATCHED } from '../../../../src-shared/protocol/task.ts';
import { implement } from '../../../../src-shared/verification/implementation.ts';
import { levelsIn, lowpass, lowpassBands, missedBands } from './measurement.ts';

const ELLIPTIC = [0.3, 0.4, 0.5, 60];
const FIR = [0.2, 0.4, 0.5, 50];
const NARROW = [0.0002, 0.0004, 0.5, 40];
const rounded = (result, arithmetic) => implement(result, arithmetic).result;

test.each([
  ['IIR', lowpass('lowpassiir', ...ELLIPTIC, 'ellip'), { bits: 12 }, ELLIPTIC, [/^Optimize/]],
  ['FIR', lowpass('lowpassfir', ...FIR), { bits: 12 }, FIR, [/^Optimize/, /^Raise the order/]],
  ['short FIR', lowpass('lowpassfir', ...FIR), { bits: 9 }, FIR, [/^Raise the order and optimize/]],
  ['float32', lowpass('lowpassiir', ...NARROW, 'ellip'), { precision: 'float32' }, NARROW, [/^Optimize/]],
  [
    'cascade',
    {
      response: 'cascade',
      stages: [lowpass('lowpassiir', ...ELLIPTIC, 'ellip'), { sos: [[1, 0, 0, 1, 0, 0]] }],
    },
    { precision: 'q15' },
    ELLIPTIC,
    [/^Optimize/],
  ],
  [
    'converter',
    { response: 'rateconverter', outputSampleRate: 1, passbandFrequency: 0.3, stopbandAttenuation: 60 },
    { bits: 12 },
    undefined,
    [/^Raise the order .* per input sample/],
  ],
])(
  'every repair and fix for a rounded %s filter meets the original limits',
  async (_, spec, arithmetic, limits, offers) => {
    const result = await design(spec);
    const expectToMeet = (filter) => {
      expect(filter.report.meetsSpec).toBe(true);
      expect(filter.report.bands.map(({ wanted }) => wanted)).toEqual(
        result.report.bands.map(({ wanted }) => wanted),
      );
      if (limits) expect(missedBands(filter, lowpassBands(...limits))).toEqual([]);
    };
    expect(rounded(result, arithmetic).report.meetsSpec).toBe(false);

    const { repairs, fixes } = await findRoundingRepairs({ result, arithmetic });
    expect(repairs.map(({ description }) => description)).toEqual(
      expect.arrayContaining(offers.map((offer) => expect.stringMatching(offer))),
    );
    for (const { call } of repairs) expectToMeet(rounded(await designfilt(call), arithmetic));
    expect(fixes).toHaveLength(1);
    const fixed = { ...arithmetic, ...fixes[0].options };
    expectToMeet(rounded(result, fixed));
    if (fixed.bits) expect(rounded(result, { bits: fixed.bits - 1 }).report.meetsSpec).toBe(false);
  },
);

test('a filter that is fine, or that misses unrounded, gets no repairs', async () => {
  const result = await design(lowpass('lowpassfir', ...FIR));
  const none = { repairs: [], fixes: [] };
  expect(await findRoundingRepairs({ result, arithmetic: { precision: 'q31' } })).toEqual(none);
  const missing = { ...result, report: { ...result.report, meetsSpec: false } };
  expect(await findRoundingRepairs({ result: missing, arithmetic: { bits: 6 } })).toEqual(none);
});

test("an export's repairs keep the design's arithmetic, and its fixes suit the format", async () => {
  const result = await design({
    ...lowpass('lowpassiir', ...ELLIPTIC, 'ellip'),
    arithmetic: { precision: 'q15' },
  });
  const options = { format: 'cmsis' };
  for (const { warnings } of [exportResult(result, options), simulate(result, [0])])
    expect(warnings[0].repairs[0].spec.arithmetic).toEqual({ precision: 'q15' });
  const [{ repairs, fixes }] = await warningsWithRepairs(
    result,
    options,
    exportResult(result, options),
    UNWATCHED,
  );
  expect(fixes).toEqual([{ label: 'Use q31', options: { precision: 'q31' } }]);
  const repaired = await designfilt(repairs[0].call);
  expect([repaired.spec.arithmetic, repaired.report.meetsSpec]).toEqual([{ precision: 'q15' }, true]);
  expect(exportResult(repaired, options).report.meetsSpec).toBe(true);
});

test("a design margin raises the order, and the filter is measured against the user's limits", async () => {
  const result = await design({ ...lowpass('lowpassfir', ...FIR), designMargin: 6 });
  expect(result.report.bands.map(({ wanted }) => wanted)).toEqual([0.5, 50]);
  expect(missedBands(result, lowpassBands(0.2, 0.4, 0.251, 56))).toEqual([]);
});

test('a linear program is repaired by its own integer taps', async () => {
  const constraints = [
    { type: 'piecewise', bounds: [0, 0.2], desired: [1, 1], maxError: 0.06 },
    { type: 'piecewise', bounds: [0.65, 1], desired: [0, 0], maxError: 0.06 },
  ];
  const objectives = [{ type: 'piecewise', bounds: [0.65, 1], desired: [0, 0] }];
  const arithmetic = { bits: 6 };
  const result = await design({ response: 'lpfir', filterOrder: 6, objectives, constraints, arithmetic });
  expect(result.report.warnings).toMatchObject([{ code: 'limits-missed', canSearch: true }]);
  const [warning] = await withSearchedRepairs(result.report.warnings, { result, arithmetic }, UNWATCHED);
  expect(warning).not.toHaveProperty('canSearch');
  const repaired = await designfilt(warning.repairs[0].call);
  expect([repaired.order, repaired.report.rounding.bits]).toEqual([6, 6]);
  const [lowest, highest] = levelsIn(repaired, 0, 0.2).map((level) => 10 ** (level / 20));
  const leak = 10 ** (levelsIn(repaired, 0.65, 1)[1] / 20);
  expect(Math.max(1 - lowest, highest - 1, leak)).toBeLessThanOrEqual(0.06);
});
