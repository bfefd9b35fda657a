import fc from 'fast-check';
import { expect, test } from 'vitest';
import { design } from '../../../../src-main/design/design.ts';
import { bandSection, qOf, widthOf } from '../../../../src-shared/equalizer/bands.ts';
import { describeChange } from '../../../../src-shared/projects/changes.ts';
import { printCall } from '../../../../src-shared/spec/call/print.ts';
import { readCall } from '../../../../src-shared/spec/call/read.ts';
import { resolveSpec } from '../../../../src-shared/spec/resolve.ts';
import { SOX_BANDS } from '../../../support/equalizer.ts';
import { errorInfoOf } from '../../../support/response.ts';
import sox from './sox-sections.json';

const PEAK = { type: 'peak', frequency: 1000, gainDb: 6, q: 2 };
const SHELF = { type: 'lowShelf', frequency: 100, gainDb: -3, slope: 1 };
const specOf = (bands, more = {}) => ({ response: 'parametriceq', sampleRate: 48000, bands, ...more });

test.each(SOX_BANDS)('%j has the section of "%s" in sox', (band, effect) => {
  expect(bandSection(band, 48000)).toEqual(sox.sections[effect].map((value) => expect.closeTo(value, 12)));
});

test('a Q converts to a bandwidth or a slope and back', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const shelves = fc.record({ frequency: between(10, 23000), gainDb: between(-30, 30), q: between(0.1, 10) });
  fc.assert(
    fc.property(shelves, fc.constantFrom('bandwidth', 'slope'), ({ q, ...rest }, field) => {
      const width = widthOf({ type: 'lowShelf', ...rest, q }, field, 48000);
      expect(qOf({ type: 'lowShelf', ...rest, [field]: width }, 48000)).toBeCloseTo(q, 8);
    }),
  );
});

test('a band that is off stays in the list, and the preamp alone is a filter', async () => {
  const result = await design(specOf([{ ...PEAK, enabled: false }], { preampDb: -20 }));
  expect(result.sos).toEqual([[0.1, 0, 0, 1, 0, 0]]);
  expect(result.equalizer).toEqual({ preampDb: -20, bands: [{ ...PEAK, enabled: false }] });
  expect(result.report.bands).toMatchObject([{ name: 'Peak', reached: -20 }]);
});

test.each([
  [{ ...PEAK, type: 'bell' }, 'type', /must be peak, lowShelf/, PEAK],
  [{ type: 'peak', frequency: 1000, gain: 6, q: 2 }, 'gain', /Did you mean gainDb/, PEAK],
  [{ ...PEAK, q: '2' }, 'q', /one finite number/, PEAK],
  [{ ...PEAK, bandwidth: 1 }, 'bandwidth', /both set its width/, PEAK],
  [{ ...SHELF, gainDb: 24, slope: 9 }, 'slope', /not possible/, { ...SHELF, gainDb: 24 }],
  [{ ...PEAK, type: 'notch' }, 'gainDb', /has no gain/, { type: 'notch', frequency: 1000, q: 2 }],
  [{ ...PEAK, frequency: 24000 }, 'frequency', /below 24000, the Nyquist/, undefined],
  [{ ...PEAK, q: 0 }, 'q', /from 0.001/, undefined],
  [{ ...SHELF, type: 'peak' }, 'slope', /Only a shelf/, undefined],
  [{ type: 'peak', frequency: 5 }, 'gainDb', /missing/, undefined],
])('%j is refused by its number', async (band, field, message, repaired) => {
  const error = await errorInfoOf(() => resolveSpec(specOf([SHELF, band])));
  expect(error).toMatchObject({ field: `bands[1].${field}`, message: expect.stringMatching(/^Band 2: /) });
  expect(error.message).toMatch(message);
  expect(error.repairs?.[0]?.spec.bands[1]).toEqual(repaired);
});

test('it prints as a call that reads back, and is a stage of a cascade', async () => {
  const spec = specOf([PEAK, { ...SHELF, enabled: false }, SHELF], { preampDb: -6 });
  expect(resolveSpec(readCall(printCall(spec))).given).toEqual(spec);
  const { sampleRate, ...stage } = spec;
  const cascade = { response: 'cascade', sampleRate, stages: [stage, { b: [0.5, 0.5] }] };
  expect((await design(readCall(printCall(cascade)))).stages[0].sos).toEqual((await design(spec)).sos);
});

test.each([
  [[PEAK, { ...SHELF, gainDb: 2, frequency: 80 }], 'Band 2: Frequency 80, GainDb 2'],
  [[{ ...PEAK, enabled: false }, SHELF], 'Band 1 switched off'],
  [[SHELF], 'Band 1 removed'],
])('the history names the band that changed', (bands, text) => {
  expect(describeChange({ spec: specOf([PEAK, SHELF]) }, { spec: specOf(bands) })).toBe(text);
});
