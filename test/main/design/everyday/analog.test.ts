import { expect, test } from 'vitest';
import * as library from '../../../../src-main/library/classical.ts';
import { besselPoles } from '../../../../src-shared/analog/bessel.ts';
import { designOf, errorInfoOf, expectClose, gainAt, responseAt } from '../../../support/response.ts';
import { recurse } from '../../../support/signals.ts';
import reference from './reference.json';

const rowOf = ({ report }, name) => report.bands.find((row) => row.name === name);
const partsAt = (result, frequency) => Object.values(responseAt(result, frequency));

test.each(reference.bessel)(
  'Bessel of order %i at %j, %s, %s is SciPy’s',
  async (order, edges, shape, norm, wanted) => {
    const stem = norm === 'mag' ? 'halfPowerFrequency' : 'naturalFrequency';
    const result = await designOf({
      response: `${shape}iir`,
      designMethod: 'bessel',
      filterOrder: order * edges.length,
      ...Object.fromEntries(edges.map((edge, index) => [stem + (edges.length > 1 ? index + 1 : ''), edge])),
      ...(norm !== 'mag' && { normalization: norm }),
    });
    expectClose(
      reference.frequencies.flatMap((frequency) => partsAt(result, frequency)),
      wanted.flat(),
      1e-9,
    );
  },
);

test.each([2, 3, 85, 200])(
  'the Bessel poles of order %i have the sums that the polynomial gives',
  (order) => {
    const poles = besselPoles(order, 'delay');
    expect(poles.every(({ re }) => re < 0)).toBe(true);
    expect(poles.reduce((sum, { re }) => sum - re, 0) / ((order * (order + 1)) / 2)).toBeCloseTo(1, 12);
    expect(poles.reduce((sum, { re, im }) => sum - re / (re * re + im * im), 0)).toBeCloseTo(1, 12);
  },
);

test('a Bessel lowpass reports its delay and the published overshoot, and Butterworth stays the default', async () => {
  const spec = { response: 'lowpassiir', filterOrder: 4 };
  const result = await designOf({ ...spec, naturalFrequency: 0.002, normalization: 'delay' });
  expect(rowOf(result, 'Group delay').reached).toBeCloseTo(1 / (Math.PI * 0.002), 2);
  expect(rowOf(result, 'Step response').reached).toBeCloseTo(0.84, 1);
  expect(rowOf(result, 'Half-power point').reached / 0.002).toBeCloseTo(2.114, 3);
  expect((await designOf({ ...spec, halfPowerFrequency: 0.2 })).sos).toEqual(
    (await designOf('butter(4, 0.2)')).sos,
  );
});

test.each(reference.orders)('%s(%j, %j), analog %s, is SciPy’s', (name, pass, stop, analog, order, edges) => {
  const estimate = library[name](pass, stop, 0.5, 50, { analog, convention: 'scipy' });
  expect(estimate.order).toBe(order);
  // SciPy moves a bandstop filter's edges by a search with this tolerance.
  expectClose(estimate.frequencies, edges, estimate.shape === 'bandstop' ? 5e-5 : 1e-12);
});

test('by MATLAB’s convention, the stopband limit is met exactly', async () => {
  const { order, frequencies } = library.buttord(0.2, 0.3, 1, 40);
  expect(gainAt(await designOf(`butter(${order}, ${frequencies[0]})`), 0.3)).toBeCloseTo(0.01, 10);
  expect(library.cheb2ord(0.2, 0.3, 1, 40).frequencies).toEqual([0.3]);
  expect(() => library.buttord(200, 300, 1, 40)).toThrow(/Nyquist/);
  expect(() => library.ellipord(0.2, 0.3, 40, 1)).toThrow(/must be more/);
});

test.each(reference.prototypes)('%s(%j) is SciPy’s', (name, given, [b, a]) => {
  const { z, p, k } = library[name](...given);
  const product = library.zp2tf(z, p, k);
  expectClose([...product.b.slice(-b.length), ...product.a], [...b, ...a], 1e-10);
});

test.each(reference.transformed)('the transformations of $analog are SciPy’s', ({ analog, ...wanted }) => {
  const given = { lp2lp: [3], lp2hp: [3], lp2bp: [3, 2], lp2bs: [3, 2], bilinear: [4], impinvar: [4] };
  for (const [name, [b, a]] of Object.entries(wanted)) {
    const result = library[name](...analog, ...given[name]);
    expectClose(
      [...result.b, ...result.a],
      [...b, ...a].map((value) => value / a[0]),
      1e-8,
    );
  }
});

test('impulse invariance samples t⁵ exp(−t) / 5! for a sixfold pole', () => {
  const { b, a } = library.impinvar([1], [1, 6, 15, 20, 15, 6, 1], 2);
  const impulse = Array.from({ length: 30 }, (_, n) => Number(n === 0));
  expectClose(
    recurse(b, a, impulse),
    impulse.map((_, n) => ((n / 2) ** 5 * Math.exp(-n / 2)) / 240),
    1e-11,
  );
});

test('the conversions keep the filter, and its delay', () => {
  const [b, a] = [
    [0, 0, 2, 1, 0.5],
    [1, -0.9, 0.6, -0.2, 0.05],
  ];
  const { z, p, k } = library.tf2zp(b, a);
  const again = library.sos2zp(library.tf2sos(b, a));
  for (const result of [library.sos2tf(library.zp2sos(z, p, k)), library.zp2tf(again.z, again.p, again.k)])
    expectClose([...result.b, ...result.a], [...b, ...a], 1e-13);
});

const RC = { response: 'analogiir', numerator: [1], denominator: [75e-6, 1], sampleRate: 48000 };
const rcGain = (hertz) => 1 / Math.hypot(1, 2 * Math.PI * hertz * 75e-6);

test('an analog filter agrees at the prewarp frequency, and the report says how far it matches', async () => {
  expect(gainAt(await designOf({ ...RC, prewarpFrequency: 12000 }), 0.5)).toBeCloseTo(rcGain(12000), 12);
  const result = await designOf(RC);
  const { low, high } = rowOf(result, 'Matching range');
  expect([low, 20 * Math.log10(gainAt(result, high / 24000) / rcGain(high))]).toEqual([
    0,
    expect.closeTo(-0.5, 6),
  ]);
  expect(rowOf(result, 'Analog gain').reached).toBeCloseTo(rcGain(24000), 9);
  const fromPoles = await designOf({
    response: 'analogiir',
    poles: [-1 / 75e-6],
    gain: 1 / 75e-6,
    sampleRate: 48000,
  });
  expectClose(fromPoles.sos.flat(), result.sos.flat(), 1e-13);
});

test('an integrator is designed, and reported as not stable', async () => {
  const result = await designOf({ ...RC, denominator: [1, 0], sampleRate: 10 });
  expectClose(result.sos.flat(), [0.05, 0.05, 0, 1, -1, 0], 1e-15);
  expect(result.report.stable).toBe(false);
});

test.each([
  [{ sampleRate: undefined }, 'missing-sample-rate', 1],
  [{ numerator: [1, 0], designMethod: 'impinvar' }, 'bad-argument', 1],
  [{ numerator: [1, 0, 0] }, 'improper', 1],
  [{ denominator: [0, 0] }, 'out-of-range', 1],
  [{ numerator: undefined, denominator: undefined, poles: [[-1, 2]] }, 'unpaired-root', 0],
])('an analog filter with %j is refused', async (changes, code, repairs) => {
  const info = await errorInfoOf(() => designOf({ ...RC, ...changes }));
  expect([info.code, info.repairs?.length ?? 0]).toEqual([code, repairs]);
});
