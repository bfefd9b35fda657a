import { expect, test } from 'vitest';
import { frequencyRange, gainRange, plotFrequencies } from '../../src-renderer/equalizer/drawing.ts';
import {
  fitSettingsOf,
  freeFrequency,
  movedBand,
  validBand,
  withEqualizer,
  withFit,
  withScaledQ,
  withType,
  withWidthField,
} from '../../src-renderer/equalizer/editing.ts';
import { sourceOfScript } from '../../src-renderer/analysis/source.ts';
import { withStagesSpliced } from '../../src-renderer/design/stage-list.ts';
import { BAND_TYPES, bandsGainDb } from '../../src-shared/equalizer/bands.ts';
import { readEqualizerText } from '../../src-shared/spec/equalizer-text/read.ts';
import { resolveSpec } from '../../src-shared/spec/resolve.ts';

const RATE = 48000;
const PEAK = { type: 'peak', frequency: 100, gainDb: 6, q: Math.SQRT2 };

test('a width keeps its meaning in another unit', () => {
  // One octave is Q = √2, and a slope of 1 is Q = 1/√2.
  expect(withWidthField(PEAK, 'bandwidth', RATE)).toEqual({ ...PEAK, q: undefined, bandwidth: 1 });
  const shelf = { type: 'lowShelf', frequency: 100, gainDb: 9, slope: 1 };
  expect(withWidthField(shelf, 'q', RATE).q).toBe(0.7071);
  expect(withScaledQ({ ...PEAK, q: undefined, bandwidth: 1 }, 2, RATE).bandwidth).toBeCloseTo(0.5074, 3);
});

test('no sequence of gestures makes a band invalid', () => {
  let seed = 7;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const pick = (items) => items[Math.floor(random() * items.length)];
  const gestures = [
    (band) => withType(band, pick(Object.keys(BAND_TYPES))),
    (band) => movedBand(band, 10 ** (8 * random() - 3), 300 * random() - 150, RATE),
    (band) => withScaledQ(band, 4 ** (2 * random() - 1), RATE),
    (band) =>
      withWidthField(band, pick(['q', 'bandwidth', BAND_TYPES[band.type].hasSlope ? 'slope' : 'q']), RATE),
  ];
  for (let step = 0, band = PEAK; step < 1000; step++) {
    band = pick(gestures)(band);
    expect(validBand(band, RATE), JSON.stringify(band)).toBeDefined();
  }
});

test('a fit becomes bands and a fit again, with its curves and limits', () => {
  const curves = { targetFrequencies: [20, 20000], targetDb: [3, 0], maxFrequency: 9000 };
  const fit = { response: 'parametriceq', sampleRate: RATE, fitBands: 3, maxQ: 2, ...curves };
  const edited = withEqualizer(fit, { preampDb: -6, bands: [PEAK] });
  expect(resolveSpec(edited).given).toMatchObject({ ...curves, preampDb: -6, bands: [PEAK] });
  expect(withEqualizer(edited, { preampDb: 0, bands: [] })).toMatchObject({ preampDb: 0, bands: [] });
  expect(withFit(edited, fitSettingsOf(fit))).toEqual(fit);
});

test('the plot shows every handle, and a narrow band at its full height', () => {
  const bands = [
    { ...PEAK, frequency: 7, gainDb: -30 },
    { ...PEAK, frequency: 3001, gainDb: 18, q: 900 },
  ];
  const range = frequencyRange(bands, RATE);
  expect(range).toEqual([5, 24000]);
  const levels = plotFrequencies(bands, RATE, range).map(bandsGainDb(bands, RATE));
  expect(Math.max(...levels)).toBeCloseTo(18, 2);
  expect(gainRange(bands, [levels])).toEqual([-33, 21]);
  expect(gainRange([], [[0, -Infinity]])).toEqual([-24, 12]);
  expect(freeFrequency([PEAK], [10, 10000])).toBe(1000);
});

test("imported bands take the rate in use, and as a stage the cascade's", () => {
  const script = readEqualizerText('Filter 1: ON PK Fc 100 Hz Gain 6 dB Q 2');
  const source = sourceOfScript({ script, picks: [1], sampleRate: RATE });
  expect([source.error, source.spec.sampleRate]).toEqual([undefined, RATE]);
  const cascade = withStagesSpliced({ response: 'cascade', sampleRate: 1000, stages: [] }, 0, 0, source);
  expect(cascade.stages).toEqual([{ response: 'parametriceq', preampDb: 0, bands: [{ ...PEAK, q: 2 }] }]);
});
