import { expect, test } from 'vitest';
import {
  butter,
  designfilt,
  exportFilter,
  loadFilter,
  printCall,
  withArithmetic,
} from '../../src-main/index.ts';
import { chosenArithmetic, exactOf } from '../../src-shared/filter/design-arithmetic.ts';
import { headlineOf } from '../../src-shared/filter/headline.ts';
import { describeChange, verdictSummary } from '../../src-shared/projects/changes.ts';
import { resolveSpec } from '../../src-shared/spec/resolve.ts';

const LOWPASS = {
  response: 'lowpassfir',
  passbandFrequency: 0.3,
  stopbandFrequency: 0.5,
  stopbandAttenuation: 60,
  designMethod: 'kaiserwin',
};
const errorOf = (work) =>
  Promise.resolve()
    .then(work)
    .then(
      () => expect.unreachable(),
      ({ info }) => info,
    );

test('a design in an arithmetic has the rounded coefficients and verdict, and keeps the exact filter', async () => {
  const exact = await designfilt(LOWPASS);
  const design = await designfilt({ ...LOWPASS, Arithmetic: { Bits: 8 } });
  expect(design.spec.arithmetic).toEqual({ precision: 'fixed', bits: 8 });
  // The largest tap is about 0.4, so 8 bits have a fraction length of 8.
  expect(design.b).toEqual(exact.b.map((tap) => Math.round(tap * 256) / 256 + 0));
  expect([exact.report.meetsSpec, design.report.meetsSpec]).toEqual([true, false]);
  expect(design.report.rounding).toMatchObject({ bits: 8, fractionalBits: 8, dataBits: 16 });
  expect([exact.formatVersion, design.formatVersion]).toEqual([1, 2]);
  expect(exactOf(design)).toEqual(exact);
  expect(withArithmetic(design, 'q31')).toEqual(await designfilt({ ...LOWPASS, arithmetic: 'q31' }));
  expect(await designfilt({ ...LOWPASS, arithmetic: 'float64' })).toEqual(exact);
  expect(describeChange(exact, design)).toBe('In 8-bit fixed point');
  expect(headlineOf(design.report, null, design.spec.arithmetic).text).toMatch(
    /^Misses the specification in 8-bit/,
  );
});

test('too much round-off noise is never shown as good', async () => {
  const { report, spec } = await designfilt({ ...LOWPASS, arithmetic: { bits: 24, dataBits: 6 } });
  expect(report.meetsSpec).toBe(true);
  expect(headlineOf(report, null, spec.arithmetic).tone).toBe('warn');
  expect(verdictSummary(report).poorArithmetic).toBe(true);
});

test.each([
  LOWPASS,
  { response: 'fir1', filterOrder: 10, cutoffFrequency: 0.3 },
  { response: 'cascade', stages: ['butter(2, 0.3)', { b: [0.3, 0.7] }] },
])('a printed call and a stored file carry the arithmetic: $response', async (spec) => {
  const design = await designfilt({ ...spec, arithmetic: { bits: 12, dataBits: 18 } });
  const stored = JSON.stringify(design);
  expect(await designfilt(printCall(design.spec))).toEqual(design);
  expect(await loadFilter(stored)).toEqual(design);
  expect(await loadFilter(exportFilter(design, { format: 'json' }).content)).toMatchObject(design);
});

test('coefficients and the synchronous calls take an arithmetic', async () => {
  expect((await loadFilter('{"b": [0.3, 0.7], "arithmetic": {"bits": 4}}')).b).toEqual([0.25, 0.75]);
  const { sos } = butter(2, 0.3, { arithmetic: 'float32' });
  expect(sos[0].slice(3)).toEqual(butter(2, 0.3).sos[0].slice(3).map(Math.fround));
});

test('an edited file keeps its edited coefficients, and a stale verdict is measured again', async () => {
  const design = await designfilt({ ...LOWPASS, arithmetic: { bits: 8 } });
  const b = design.b.with(0, 0.25);
  const edited = await loadFilter(JSON.stringify({ ...design, b }));
  expect([edited.b, exactOf(edited).b]).toEqual([b, b]);
  expect(edited.report.warnings.map(({ code }) => code)).toContain('report-outdated');
  const flattered = { ...design, report: { ...design.report, meetsSpec: true } };
  expect((await loadFilter(JSON.stringify(flattered))).report.meetsSpec).toBe(false);
  const damaged = JSON.stringify({ ...design, exact: { b: 'none' } });
  expect((await errorOf(() => loadFilter(damaged))).code).toBe('bad-design-file');
});

test('an export uses the arithmetic where its format can, and says so where it cannot', async () => {
  const exact = await designfilt(LOWPASS);
  const design = withArithmetic(exact, { bits: 18 });
  const content = (filter, options) => exportFilter(filter, { format: 'c', ...options }).content;
  expect(content(design)).toBe(content(exact, { bits: 18 }));
  expect(content(design, { dataBits: 24 })).toBe(content(exact, { bits: 18, dataBits: 24 }));
  expect(content(design, { precision: 'float64' })).toBe(content(exact));
  expect(exportFilter(design, { format: 'cmsis' })).toMatchObject({
    precision: 'float32',
    warnings: [{ code: 'other-arithmetic' }],
  });
});

test('options amend an arithmetic, and a precision replaces it', () => {
  const chosen = (arithmetic, options) => chosenArithmetic({ response: '', arithmetic }, options);
  const fixed = { precision: 'fixed', bits: 12, fractionalBits: 10, dataBits: 20 };
  expect(chosen(fixed, { bits: 16 })).toEqual({ precision: 'fixed', bits: 16, dataBits: 20 });
  expect(chosen(fixed, { precision: 'q15' })).toEqual({ precision: 'q15' });
  expect(chosen({ precision: 'q15' }, { bits: 12 })).toEqual({ bits: 12 });
  expect(chosen({ precision: 'q31' }, { dataBits: 24 })).toEqual({ bits: 32, dataBits: 24 });
  expect(chosen({ precision: 'q15' }, { target: 'cmsis' })).toEqual({ precision: 'q15', target: 'cmsis' });
});

test('repairs keep the arithmetic, and a stage cannot have its own', async () => {
  const arithmetic = { precision: 'q15' };
  const incomplete = await errorOf(() =>
    resolveSpec({ response: 'lowpassfir', cutoffFrequency: 0.3, arithmetic }),
  );
  expect(incomplete.repairs[0].spec.arithmetic).toEqual(arithmetic);
  const { repairs } = await errorOf(() =>
    resolveSpec({ response: 'cascade', stages: [{ ...LOWPASS, arithmetic }] }),
  );
  expect(repairs[0].spec).toEqual({ response: 'cascade', stages: [LOWPASS], arithmetic });
});

test.each([
  [15, 'arithmetic'],
  [{ word: 12 }, 'arithmetic'],
  ['q16', 'arithmetic.precision'],
  [{ bits: '12' }, 'arithmetic.bits'],
  [{ bits: 99 }, 'arithmetic.bits'],
  [{ bits: 4, fractionalBits: 12 }, 'arithmetic.bits'],
])('the arithmetic %j is refused at its field', async (arithmetic, field) => {
  expect(await errorOf(() => designfilt({ ...LOWPASS, arithmetic }))).toMatchObject({ kind: 'input', field });
});
