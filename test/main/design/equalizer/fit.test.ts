import { expect, test } from 'vitest';
import { design } from '../../../../src-main/design/design.ts';
import { applyBand, DB_PER_LOG } from '../../../../src-main/design/equalizer/model.ts';
import { editableEqualizer, withMeasurement, withTarget } from '../../../../src-main/library/target.ts';
import { smoothed } from '../../../../src-shared/equalizer/level-curve.ts';
import {
  logSpaced,
  peaksDb,
  randomPeaks,
  sectionsDb,
  standardDeviation,
} from '../../../support/equalizer.ts';
import { errorInfoOf } from '../../../support/response.ts';

const BASE = { response: 'parametriceq', sampleRate: 48000 };
const HERTZ = logSpaced(20, 20000, 241);
const wanting = (curve, more) => ({ ...BASE, targetFrequencies: HERTZ, targetDb: HERTZ.map(curve), ...more });
const measuring = (curve, more) => ({
  ...BASE,
  measurementFrequencies: HERTZ,
  measurementDb: HERTZ.map(curve),
  ...more,
});
const ofPeaks = (peaks) => (frequency) => peaksDb(peaks, frequency, 48000);
const bandsDb =
  ({ sos, equalizer }) =>
  (frequency) =>
    sectionsDb(sos, frequency, 48000) - equalizer.preampDb;

test.each(['peak', 'lowShelf', 'highShelf'])('the derivatives of a %s match differences', (type) => {
  const [parameters, squares] = [[-2, 7, -0.3], Float64Array.of(0.004, 0.03)];
  const slopes = parameters.map(() => new Float64Array(2));
  const gains = (moved, into) => {
    const power = Float64Array.of(1, 1);
    applyBand({ type, parameters: moved }, squares, power, into);
    return power.map((value) => DB_PER_LOG * Math.log(value));
  };
  const before = gains(parameters, slopes);
  parameters.forEach((value, k) =>
    gains(parameters.with(k, value + 1e-7)).forEach((after, i) =>
      expect(slopes[k][i]).toBeCloseTo((after - before[i]) / 1e-7, 4),
    ),
  );
});

test.each([1, 2, 3])('hidden peaks are recovered with no band to spare, in draw %i', async (seed) => {
  const peaks = randomPeaks(seed, 4);
  const { equalizer, sos } = await design(wanting(ofPeaks(peaks), { fitBands: 6 }));
  expect(equalizer.bands.map(({ gainDb }) => gainDb)).toEqual(
    peaks.map(({ gainDb }) => expect.closeTo(gainDb, 1)),
  );
  const peak = Math.max(...logSpaced(1, 24000, 3000).map((f) => sectionsDb(sos, f, 48000)));
  expect(peak).toBeLessThan(1e-6);
  expect(peak).toBeGreaterThan(-0.02);
});

test('a fit keeps its limits, repeats exactly, reports its error, and becomes plain bands', async () => {
  const curve = ofPeaks(randomPeaks(5, 7));
  const limits = {
    fitBands: 3,
    minQ: 0.8,
    maxQ: 2,
    maxGainDb: 4,
    maxBoostSlope: 4,
    minFrequency: 40,
    maxFrequency: 9000,
  };
  const result = await design(wanting(curve, limits));
  for (const { type, frequency, gainDb, q } of result.equalizer.bands) {
    expect(type).toBe('peak');
    expect([
      frequency >= 40,
      frequency <= 9000,
      q >= 0.8,
      q <= 2,
      gainDb >= -4,
      0.9 * gainDb * q <= 4,
    ]).not.toContain(false);
  }
  const error = standardDeviation(logSpaced(40, 9000, 900).map((f) => bandsDb(result)(f) - curve(f)));
  expect(result.report.bands[1].reached).toBeCloseTo(error, 1);
  expect(await design(wanting(curve, limits))).toEqual(result);
  const plain = await design(editableEqualizer(result));
  expect(plain.spec.fitBands).toBeUndefined();
  expect([plain.sos, plain.report.bands]).toEqual([result.sos, result.report.bands]);
});

test('a measurement at any level is moved to its target, by a shelf where that fits', async () => {
  const shelf = await design({ ...BASE, bands: [{ type: 'lowShelf', frequency: 150, gainDb: 6, q: 0.6 }] });
  const target = { targetFrequencies: HERTZ, targetDb: HERTZ.map(bandsDb(shelf)) };
  const resonance = ofPeaks([{ frequency: 3000, gainDb: 5, q: 2 }]);
  const result = await design(measuring((f) => 85 + resonance(f), { fitBands: 2, ...target }));
  expect(
    standardDeviation(HERTZ.map((f) => bandsDb(result)(f) + resonance(f) - bandsDb(shelf)(f))),
  ).toBeLessThan(0.03);
});

test('what lies beyond a narrow range stays as it is, and sets the level', async () => {
  const room = (f) => 75 + 8 / (1 + (f / 400) ** 4);
  const gain = bandsDb(await design(measuring(room, { fitBands: 3, maxFrequency: 300 })));
  expect(gain(80)).toBeCloseTo(-8, 0);
  for (const frequency of [2000, 8000, 24000]) expect(Math.abs(gain(frequency))).toBeLessThan(1.3);
});

test('the roll-off of a loudspeaker is not boosted without limit', async () => {
  const speaker = (f) => 80 - 10 * Math.log10(1 + (70 / f) ** 8);
  const result = await design(measuring(speaker, { fitBands: 3 }));
  expect(result.equalizer.preampDb).toBeGreaterThan(-13.5);
  expect(result.report.warnings).toMatchObject([{ code: 'boost-limited' }]);
});

test('bands do not cancel each other to gain a little', async () => {
  // A step is steeper than any band, and plain least squares builds it from opposed ones.
  const { equalizer } = await design(wanting((f) => (f < 1000 ? -3 : 3), { fitBands: 4 }));
  expect(Math.max(...equalizer.bands.map(({ gainDb }) => Math.abs(gainDb)))).toBeLessThan(10);
});

test('shelves do not raise the whole curve for the preamp to lower it', async () => {
  const { equalizer } = await design(wanting((f) => 5 * Math.sin(2 * Math.log(f)), { fitBands: 5 }));
  expect(equalizer.preampDb).toBeGreaterThan(-9);
});

test('smoothing scales a ripple by the sinc of its width', () => {
  const frequencies = logSpaced(20, 20000, 4000);
  const levels = frequencies.map((f) => Math.cos(2 * Math.PI * Math.log2(f / 1000)));
  expect(smoothed({ frequencies, levels }, 1 / 3)(1000)).toBeCloseTo(
    Math.sin(Math.PI / 3) / (Math.PI / 3),
    4,
  );
});

test.each([
  [{ ...BASE, fitBands: 3 }, 'missing-target'],
  [wanting(() => 0, { fitBands: 3, minFrequency: 500, maxFrequency: 100 }), 'empty-range'],
  [wanting(() => 0, { fitBands: 3, sampleRate: 30 }), 'empty-range'],
  [wanting(() => 0, { fitBands: 3, minQ: 7 }), 'out-of-range'],
  [wanting(() => 0, { fitBands: 3, targetDb: [1, 2] }), 'length-mismatch'],
  [measuring(() => 0, { fitBands: 3, targetDb: [1, 2] }), 'missing-argument'],
])('a fit that cannot be made is refused (%#)', async (spec, code) => {
  expect((await errorInfoOf(() => design(spec))).code).toBe(code);
});

test.each([
  [
    'REW',
    '* Measurement data measured by REW V5.31\n* Freq(Hz) SPL(dB) Phase(degrees)\n20.0 71.5 -10\n100.0 80.25 35\n30000 60 9',
  ],
  ['FRD', '0\t1\t0\n20\t71,5\t-10,1\n100\t80,25\t35,2\n30000\t60\t9'],
  [
    'squig.link',
    'Frequency\tdB\tUnweighted\n20\t71.5 \n100\t80.25\n30000\t60\noverall dB\t85 dB\ndecay\tAverage',
  ],
  ['AutoEq', 'frequency,raw,smoothed,equalized_raw,target\n20,71.5,1,2,3\n100,80.25,1,2,3\n30000,60,1,2,3'],
  ['GraphicEQ', 'Preamp: 60 dB\nGraphicEQ: 100 20,25; 20 11,5; 30000 0'],
])('a measurement is read from the text of %s', (_, text) => {
  const { spec, notes } = withMeasurement(BASE, text);
  expect(spec).toMatchObject({ measurementFrequencies: [20, 100, 30000], measurementDb: [71.5, 80.25, 60] });
  expect(notes.join()).toContain('Nyquist');
});

test("each use takes its own column of AutoEq's results", () => {
  const text = 'frequency,raw,equalization,target\n20,1,2,3\n200,1,2,3';
  expect(withTarget(BASE, text).spec.targetDb).toEqual([2, 2]);
  expect(withTarget(withMeasurement(BASE, text).spec, text).spec.targetDb).toEqual([3, 3]);
});

test('dense linear spacing is averaged, not sampled', () => {
  const rows = Array.from({ length: 4000 }, (_, k) => `${5 * k} ${k % 2 === 0 ? 70 : 80}`);
  const { measurementDb } = withMeasurement(BASE, rows.join('\n')).spec;
  expect(measurementDb.length).toBeLessThan(700);
  for (const level of measurementDb.slice(-50, -1)) expect(level).toBeCloseTo(75, 0);
});
