import { describe, expect, test } from 'vitest';
import { butter, cheby1, ellip, fir1 } from '../../src-main/library/design.ts';
import { peakGains } from '../../src-shared/arithmetic/peak-gains.ts';
import { roundedStage } from '../../src-shared/arithmetic/rounded-stage.ts';
import { decayBound, spectralBounds } from '../../src-shared/arithmetic/section-gains.ts';
import { filterStage, stagesOf } from '../../src-shared/filter/stages.ts';
import { seededRandom } from '../../src-shared/numeric/random.ts';
import { implement, noiseSpectrum } from '../../src-shared/verification/implementation.ts';
import { runDatapath } from '../support/datapath.ts';
import { cicStage, designOf, randomDesign, runExactly, worstCase } from '../support/random-stages.ts';
import { errorInfoOf } from '../support/response.ts';

const random = seededRandom(Number(process.env.SEED ?? 7));
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const decibels = (errors) => 10 * Math.log10(mean(errors.map((error) => error ** 2)));
const sections = (sos) => [filterStage({ kind: 'sos', sos })];
const gainOf = (stages) => peakGains(stages.map(roundedStage)).at(-1).from[0].at(-1);
const codesOf = ({ result }) => result.report.warnings.map(({ code }) => code);

/** The datapath's output less that of its rounded coefficients run exactly, in steps. */
function errorsOf({ datapath, stages }, input) {
  const { output, overflows } = runDatapath(datapath, input);
  const exact = runExactly(stages, input);
  return { errors: output.map((value, n) => value - exact[n]), output, overflows };
}

describe('the worst-case peak gain', () => {
  // SciPy: abs(sosfilt(sos, unit_impulse(100000))).sum()
  test.each([
    [butter(4, 0.05).sos, 1.3015],
    [cheby1(8, 1, 0.02).sos, 2.397],
  ])('is that of SciPy', (sos, gain) => expect(gainOf(sections(sos))).toBeCloseTo(gain, 3));

  test('of a DC blocker is 2, however slowly it decays', () => {
    expect(gainOf(sections([[1, -1, 0, 1, -(1 - 1e-7), 0]]))).toBeCloseTo(2, 4);
  });

  test('is never below the bounds that need no impulse response', () => {
    for (let trial = 0; trial < 40; trial++) {
      const a2 = 1.9 * random() - 0.95;
      const section = [2 * random() - 1, 2 * random() - 1, 0, 1, 0.98 * (1 + a2) * (2 * random() - 1), a2];
      const { gain } = worstCase(sections([section]), 400);
      expect(decayBound(section, section[0], section[1]) * (1 + 1e-12)).toBeGreaterThanOrEqual(gain);
      expect(spectralBounds([section]).signal[0]).toBeGreaterThanOrEqual(gain);
    }
  });
});

test('random designs keep every promise of their reports', () => {
  for (let trial = 0; trial < 12; trial++) {
    const implementation = implement(randomDesign(random), { bits: 16, dataBits: [16, 12, 24][trial % 3] });
    const { stages, datapath, dataBits, result } = implementation;
    const { safeInput, limitCycle } = result.report.arithmetic;
    const rail = 2 ** (dataBits - 1) - 1;
    const { signs } = worstCase(stages, 300);

    const safe = errorsOf(
      implementation,
      signs.map((sign) => sign * Math.floor(safeInput * rail)),
    );
    expect(safe.overflows).toBe(0);
    expect(Math.max(...safe.errors.map(Math.abs))).toBeLessThan(2.5);

    // At full scale only the output saturates, which a wider output shows.
    const last = datapath.at(-1);
    const wide = datapath.with(-1, { ...last, output: { ...last.output, bits: 53 } });
    expect(
      runDatapath(
        wide,
        signs.map((sign) => sign * rail),
      ).overflows,
    ).toBe(0);
    expect(limitCycle).toBe(0);
  }
});

const HALFBAND = [-1, 0, 9, 16, 9, 0, -1].map((tap) => tap / 16);
const DESIGNS = {
  taps: designOf({ b: [...fir1(20, 0.3)] }),
  'an average of two, which drops one bit': designOf({ b: [0.5, 0.5] }),
  'a halfband interpolator, half of whose outputs are exact': designOf({ b: HALFBAND, up: 2 }),
  sections: designOf({ sos: ellip(6, 0.1, 80, 0.1).sos }),
  'a cascade': designOf(
    { sos: butter(2, 0.05, 'high').sos },
    { b: [1.5, -0.7, 0.3] },
    { sos: butter(3, 0.4).sos },
  ),
  'a converter': designOf(cicStage(3, 1, { down: 3 }), { sos: butter(3, 0.3).sos, up: 3, down: 2 }),
};

describe.each(Object.entries(DESIGNS))('%s', (_, design) => {
  test('has the predicted noise, offset and safe input, and falls silent', () => {
    const implementation = implement(design, { precision: 'q15' });
    const { noiseDb, offset, safeInput } = implementation.result.report.arithmetic;
    const input = Array.from({ length: 4000 }, () => Math.round(8000 * (2 * random() - 1)));
    const { errors } = errorsOf(implementation, input);
    expect(Math.abs(decibels(errors) - 20 * Math.log10(2 ** 15) - noiseDb)).toBeLessThan(0.5);
    expect(Math.abs(mean(errors) - offset)).toBeLessThan(0.025);
    expect(safeInput * Math.max(1, worstCase(implementation.stages, 900).gain)).toBeGreaterThan(0.99);
    const { output } = runDatapath(implementation.datapath, [...input.slice(0, 100), ...Array(1200).fill(0)]);
    expect(output.slice(-50)).toEqual(Array(50).fill(0));
  });

  test('has the predicted noise in float32', () => {
    const { stages, result } = implement(design, { precision: 'float32' });
    const input = Array.from({ length: 6000 }, () => Math.fround(2 * random() - 1));
    const exact = runExactly(stages, input);
    const errors = runExactly(stages, input, Math.fround).map((value, n) => value - exact[n]);
    expect(Math.abs(decibels(errors) - result.report.arithmetic.noiseDb)).toBeLessThan(2.5);
  });
});

test('whole coefficients have no noise', () => {
  expect(implement(designOf({ b: [1, -1] }), { bits: 8 }).result.report.arithmetic.noiseDb).toBe(-400);
});

test('a q15 highpass at 1/100 of Nyquist keeps a state of 32 bits', () => {
  const { datapath, result } = implement(butter(4, 0.01, 'high'), { precision: 'q15' });
  expect(datapath[0].state.bits).toBeLessThanOrEqual(32);
  expect(result.report.arithmetic.limitCycle).toBe(0);
});

test('where the state cannot be wide enough, the limit cycle stays within its bound', () => {
  // A gain of 2^24 inside takes the bits that the fraction needs.
  const sos = [
    [2 ** 14, 0, 0, 1, -1 + 2 ** -6, 0],
    [2 ** -16, 0, 0, 1, -1 + 2 ** -6, 0],
  ];
  const { datapath, result } = implement(designOf({ sos }), { bits: 32, fractionalBits: 16 });
  const { output } = runDatapath(datapath, [...Array(50).fill(2 ** 20), ...Array(2500).fill(0)]);
  expect(output.at(-1)).toBeGreaterThan(0);
  expect(output.at(-1)).toBeLessThanOrEqual(result.report.arithmetic.limitCycle);
});

test('the noise spectrum holds the reported power, and peaks at the poles', () => {
  const implementation = implement(designOf({ sos: [[1e-3, 0, 0, 1, 0, 0.999]] }), { precision: 'float32' });
  const frequencies = Array.from({ length: 201 }, (_, k) => k / 200);
  const levels = noiseSpectrum(implementation, frequencies);
  expect(levels.indexOf(Math.max(...levels))).toBe(100);
  expect(decibels(levels.map((level) => 10 ** (level / 20)))).toBeCloseTo(
    implementation.result.report.arithmetic.noiseDb,
    1,
  );
});

test.each(['q15', 'float32'])(
  'an unstable filter has finite figures and no safe input in %s',
  (precision) => {
    const { arithmetic } = implement(designOf({ sos: [[1, 0, 0, 1, -1.5, 0]] }, { b: [0] }), { precision })
      .result.report;
    expect(Object.values(arithmetic).every(Number.isFinite)).toBe(true);
    expect(arithmetic.safeInput).toBe(0);
  },
);

test('a CIC stage has one rounded gain, and is the same once stored and rounded again', () => {
  const { datapath, result, stages } = implement(designOf(cicStage(4, 1, { down: 10 })), {
    precision: 'q15',
  });
  // 26844 / 2^28 is the nearest to 10^-4 in 16 bits.
  expect(datapath).toMatchObject([{ kind: 'cic', gain: 26844 / 4, coefficient: { fractionalBits: 26 } }]);
  expect(stagesOf(result)).toEqual(stages);
  expect(implement(result, { precision: 'q15' }).datapath).toEqual(datapath);
});

test('sections that are exact in the format keep their values', () => {
  const sos = [
    [0.125, 0.25, 0.125, 1, -1.25, 0.5],
    [1, -0.5, 1, 1, -1.5, 0.875],
  ];
  expect(implement(designOf({ sos }), { precision: 'q15' }).stages[0].filter.sos).toEqual(sos);
});

test.each([
  ['round-off-noise', butter(2, 0.0005, 'high'), { precision: 'float32' }],
  ['round-off-noise', ellip(4, 1, 70, 0.3), { bits: 24, dataBits: 8 }],
  ['output-clips', designOf({ b: [1.5, 1.5] }), { bits: 12 }],
])('the fix for %s works', (code, design, options) => {
  const warning = implement(design, options).result.report.warnings.find((each) => each.code === code);
  expect(codesOf(implement(design, { ...options, ...warning.fixes[0].options }))).not.toContain(code);
});

test.each([
  [{ dataBits: 33 }, 'dataBits'],
  [{ precision: 'q31', dataBits: 24 }, 'dataBits'],
  [{ precision: 'q15', bits: 12 }, 'bits'],
  [{ precision: 'q7' }, 'precision'],
  [{ precision: 'q15', target: 'dsp' }, 'target'],
])('%j is refused', async (options, field) => {
  expect(await errorInfoOf(() => implement(DESIGNS.taps, options))).toMatchObject({
    code: 'bad-option',
    field,
  });
});
