import fc from 'fast-check';
import { expect, test } from 'vitest';
import { design } from '../../src-main/design/design.ts';
import { frequencyPlot } from '../../src-renderer/analysis/frequency-plot.ts';
import { limitAt } from '../../src-renderer/analysis/mask.ts';
import { resultOfRoots } from '../../src-renderer/analysis/root-edit.ts';
import { decimated } from '../../src-renderer/analysis/sampling.ts';
import { timePlot } from '../../src-renderer/analysis/time-plot.ts';
import { Scale } from '../../src-renderer/chart/scale.ts';
import { ticksOf } from '../../src-renderer/chart/ticks.ts';
import { hexadecimal } from '../../src-renderer/coefficients/rows.ts';
import { fitRange } from '../../src-renderer/plots/fit.ts';
import { quantitiesFor } from '../../src-renderer/plots/quantities.ts';
import { withRootMoved } from '../../src-renderer/roots/editing.ts';
import { resultOfFilter } from '../../src-shared/coefficients/import.ts';
import { filterOf } from '../../src-shared/filter/result.ts';
import { toZeroPoleGain } from '../../src-shared/filter/zero-pole-gain.ts';

let lastId = 0;
function plot(results, range = [0, 1], curve = 'magnitude') {
  const filterRefs = results.map((result) => ({ id: ++lastId, result }));
  return frequencyPlot({ filterRefs, curve, range, log: false, columns: 600 });
}

const LIMITS = { passbandFrequency: 0.3, stopbandFrequency: 0.4, passbandRipple: 1, stopbandAttenuation: 60 };

test('a 2 Hz notch at 48 kHz shows its true depth at every zoom', () => {
  const [center, pole, zero] = [(2 * Math.PI * 50) / 48000, 1 - Math.PI / 24000, 1 - Math.PI / 24000 / 1000];
  const sos = [[1, -2 * zero * Math.cos(center), zero ** 2, 1, -2 * pole * Math.cos(center), pole ** 2]];
  for (const range of [
    [0, 1],
    [0, 0.01],
    [0.002, 0.0022],
  ]) {
    const [{ y }] = plot([resultOfFilter({ kind: 'sos', sos }, 48000)], range).curves;
    expect(20 * Math.log10(Math.min(...y))).toBeCloseTo(-60, 1);
  }
});

test('an overlay with another sample rate is drawn at its own hertz', () => {
  const average = (rate) => resultOfFilter({ kind: 'fir', b: [0.5, 0.5] }, rate);
  const [, { x, y }] = plot([average(2000), average(1000)]).curves;
  expect(x.at(-1)).toBe(0.5);
  x.forEach((frequency, index) => expect(y[index]).toBeCloseTo(Math.cos(Math.PI * frequency), 9));
});

test.each([
  ['lowpassfir', 'kaiserwin', [1 - 0.057501127785, 1 + 0.057501127785]],
  ['lowpassiir', 'ellip', [10 ** (-1 / 20), 1]],
])(
  'the mask of a %s has its convention, and a dragged bound gives the limit back',
  async (response, designMethod, bounds) => {
    const { mask, edges } = plot([await design({ response, designMethod, ...LIMITS })]);
    const [pass, stop] = mask;
    expect([pass.lower[0], pass.upper[0], stop.upper[0]]).toEqual(
      [...bounds, 0.001].map((value) => expect.closeTo(value, 10)),
    );
    expect(limitAt(pass.handle, pass.lower[0])).toBeCloseTo(1, 10);
    expect(limitAt(stop.handle, 0.01)).toBeCloseTo(40, 10);
    expect(edges).toEqual([
      { field: 'passbandFrequency', frequency: 0.3 },
      { field: 'stopbandFrequency', frequency: 0.4 },
    ]);
  },
);

test('thinning keeps the extremes and the order', () => {
  fc.assert(
    fc.property(fc.float64Array({ minLength: 50, maxLength: 400, noNaN: true }), (y) => {
      const kept = decimated({ x: y.map((_, index) => index), y }, new Scale([0, y.length], [0, 10]));
      expect(kept.x.length).toBeLessThanOrEqual(44);
      expect([Math.min(...kept.y) + 0, Math.max(...kept.y) + 0]).toEqual([
        Math.min(...y) + 0,
        Math.max(...y) + 0,
      ]);
      expect(kept.x).toEqual(kept.x.toSorted());
    }),
  );
});

test('ticks are round, and stay distinct in a deep zoom', () => {
  const labels = (range, log = false) => {
    const { marks, title } = ticksOf(
      { label: 'Frequency', unit: 'Hz', range },
      new Scale(range, [0, 400], log),
      70,
    );
    return [title, ...marks.map(({ label }) => label).filter(Boolean)];
  };
  expect(labels([0, 24000])).toEqual(['Frequency (kHz)', '0', '5', '10', '15', '20']);
  expect(labels([49.9997, 50.0002])).toEqual([
    'Frequency (Hz)',
    '49.9997',
    '49.9998',
    '49.9999',
    '50',
    '50.0001',
    '50.0002',
  ]);
  expect(labels([10, 24000], true)).toEqual(['Frequency (Hz)', '10', '100', '1k', '10k']);
});

test('labels that would not fit count from the first', () => {
  const range = [9999.49985, 9999.50015];
  const { marks, title } = ticksOf(
    { label: 'Delay', unit: 'samples', range },
    new Scale(range, [0, 100]),
    30,
    7,
  );
  expect([title, ...marks.map(({ label }) => label).slice(0, 2)]).toEqual([
    'Delay − 9999.4999 (samples)',
    '0',
    '0.0001',
  ]);
});

test('an integrator and a plain gain get ranges that show them', () => {
  const rangeFor = (filter) =>
    fitRange('decibels', plot([resultOfFilter(filter, null)]), quantitiesFor(null).decibels);
  expect(rangeFor({ kind: 'transfer', b: [1], a: [1, -1] })).toEqual([-20, 110]);
  expect(rangeFor({ kind: 'fir', b: [10] })).toEqual([19, 21]);
});

test('taps of order 200 come back from their roots', async () => {
  const before = await design({ response: 'lowpassfir', filterOrder: 200, cutoffFrequency: 0.317 });
  const { b } = resultOfRoots({ before, roots: toZeroPoleGain(filterOf(before)), keepPeak: false });
  expect(b).toEqual(before.b.map((tap) => expect.closeTo(tap, 9)));
});

test('a moved pole moves its conjugate too, and the new filter is measured against the old limits', async () => {
  const before = await design({
    response: 'lowpassiir',
    filterOrder: 2,
    passbandFrequency: 0.3,
    passbandRipple: 1,
  });
  const old = toZeroPoleGain(filterOf(before));
  const roots = withRootMoved(
    old,
    { kind: 'poles', ...old.poles.find(({ im }) => im > 0) },
    { re: 0.6, im: 0.7 },
  );
  const { sos, report } = resultOfRoots({ before, roots, keepPeak: true });
  expect(sos[0].slice(3)).toEqual([1, expect.closeTo(-1.2, 12), expect.closeTo(0.85, 12)]);
  expect(report.meetsSpec).toBe(false);
});

test("words are shown in two's complement", () => {
  expect([hexadecimal(-1, 16), hexadecimal(-75, 9), hexadecimal(-(2 ** 31), 32), hexadecimal(5, 12)]).toEqual(
    ['FFFF', '1B5', '80000000', '005'],
  );
});

test('the plot of a poor fit reaches up to its target', async () => {
  const target = { frequencies: [0, 0.4, 0.41, 0.44, 0.45, 1], amplitudes: [0, 0, 1, 1, 0, 0] };
  const poor = await design({ response: 'arbmagfir', filterOrder: 10, ...target });
  const drawn = plot([poor]);
  expect(Math.max(...drawn.curves[0].y)).toBeLessThan(0.3);
  expect(fitRange('decibels', drawn, quantitiesFor(null).decibels)[1]).toBeGreaterThanOrEqual(0);
});

test('an axis too short for its title keeps the unit', () => {
  const titleAt = (pixels) =>
    ticksOf({ label: 'Delay', unit: 'samples' }, new Scale([11, 13], [pixels, 0]), 30).title;
  expect([titleAt(200), titleAt(60)]).toEqual(['Delay (samples)', 'samples']);
});

function timePlotOf(filter, options = {}) {
  return timePlot({ filterRefs: [{ id: ++lastId, result: resultOfFilter(filter, null) }], ...options });
}

test('time plots open on the settling time of an IIR filter, and on all taps of an FIR filter', () => {
  // h[n] = 0.99^n falls to 1 % at n = 458.2.
  const onePole = { kind: 'sos', sos: [[1, 0, 0, 1, -0.99, 0]] };
  const { range, length, impulse, dominantSample } = timePlotOf(onePole);
  expect(range[1] / 458.2).toBeCloseTo(1.25, 1);
  expect([impulse[0].real.x.at(-1), dominantSample]).toEqual([range[1], undefined]);
  expect(timePlotOf(onePole, { range: null }).impulse[0].real.x.at(-1)).toBe(length - 1);
  expect(timePlotOf(onePole, { length: 5000 }).range).toBeNull();
  const taps = timePlotOf({ kind: 'fir', b: [1, ...Array(99).fill(1e-4)] });
  expect([taps.range, taps.dominantSample]).toEqual([null, undefined]);
});

test("a DC blocker's first sample does not hide its tail", () => {
  // h[0] = 1, and then h[n] = -0.01 · 0.99^(n - 1).
  const { range, dominantSample } = timePlotOf({ kind: 'sos', sos: [[1, -1, 0, 1, -0.99, 0]] });
  expect(dominantSample).toBe(1);
  expect(range[1] / 459.2).toBeCloseTo(1.25, 1);
});
