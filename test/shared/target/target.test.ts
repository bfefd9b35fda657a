import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readTarget } from '../../../src-shared/target/read-target.ts';
import { applyTarget } from '../../../src-shared/target/with-target.ts';
import { designOf, expectClose, errorInfoOf, responseAt } from '../../support/response.ts';

const rowsOf = ({ points }) =>
  points.flatMap(({ frequency, value, phase }) => [
    frequency,
    20 * Math.log10(value),
    (180 * phase) / Math.PI,
  ]);

const SAME_MEASUREMENT = {
  'bare numbers': '20 -6.5 45\n1000 0 0\n12500 1.25 -90',
  'an acoustic export':
    '* Measured 1 Jan 2024, 48000 Hz\n*\n* Freq(Hz) SPL(dB) Phase(degrees)\n20.000, -6.5, 45\n1000.000, 0, 0\n12500.000, 1.25, -90\n',
  'a microphone calibration':
    '"Sens Factor =-0.7dB, SERNO: 7001234"\n20\t-6.5\t45\n1000\t0\t0\n12500\t1.25\t-90',
  'a circuit simulator':
    'Freq.\tV(out)\n2.0e+001\t(-6.5e+000dB,4.5e+001°)\n1.0e+003\t(0dB,0°)\n1.25e+004\t(1.25dB,-9.0e+001°)',
  'an oscilloscope':
    '#, Frequency (Hz), Amplitude (Vpp), Gain (dB), Phase (°)\n1, 20, 0.2, -6.5, 45\n2, 1000, 0.2, 0, 0\n3, 12500, 0.2, 1.25, -90',
  'a German spreadsheet':
    '\uFEFFMessung;;\r\nFrequenz;Pegel;Phase\r\nHz;dB;°\r\n20;-6,5;45\r\n1.000;0;0\r\n;;\r\n12.500;1,25;-90\r\n',
  'quoted thousands': 'Phase,Frequency,Gain\n45,20,-6.5\n0,"1,000",0\n-90,"12,500",1.25',
  'kilohertz and radians, falling': `f [kHz]  Gain [dB]  Phase [rad]\n12.5  1.25  ${-Math.PI / 2}\n1  0  0\n0.02  −6.5  ${Math.PI / 4}`,
  'units in the cells': '20 Hz  -6,5 dB  45°\n1k  0 dB  0°\n12,5 kHz  +1,25 dB  -90°\nEnd of data',
  'linear gain': `Frequency,Linear gain,Phase\n20,${10 ** -0.325},45\n1000,1,0\n1000,1,0\n12500,${10 ** 0.0625},-90`,
};

describe('reading', () => {
  test.each(Object.entries(SAME_MEASUREMENT))('%s', (_name, text) => {
    expectClose(rowsOf(readTarget(text, 'response')), [20, -6.5, 45, 1000, 0, 0, 12500, 1.25, -90], 1e-9);
  });

  test.each([
    ['Hz,dB\n20,NaN\n30,1\n40,2', 2, /"NaN"/],
    ['Hz,dB\n#DIV/0!,1\n30,1\n40,2', 2, /#DIV/],
    ['Hz,dB\nca. 20,-3\n30,1\n40,2', 2, /"ca. 20"/],
    ['DC\t-3\n30\t1\n40\t2', 1, /"DC"/],
    ['20;1\n30;2\nabove 40;3', 3, /"above 40"/],
    ['20 1\n30 2\n40 oops', 3, /"oops"/],
    ['20 1\n40 2\n30 3\n50 1', 3, /out of order/],
    ['20 1\n30 2\n30 3', 3, /twice/],
    ['Freq dB\n20 1\n30 2\nFreq dB\n20 1\n30 2', 4, /"Freq"/],
    ['500\t1\n1,000\t2\n2,000\t3', 2, /thousands or a fraction/],
    ['20 1\n30 5000', 2, /too large/],
  ])('locates the error in %j', async (text, line, message) => {
    expect(await errorInfoOf(() => readTarget(text, 'gain'))).toMatchObject({
      place: { line },
      message: expect.stringMatching(message),
    });
  });

  test.each(['Hz,dB\nlow,-3\n30,1\n40,2', 'Hz,dB\n20,-3\nsee below\n30,1\n40,2'])(
    'names the line that it leaves out of %j',
    (text) => expect(readTarget(text, 'gain').notes).toEqual([expect.stringMatching(/^Line 2 /)]),
  );

  test('asks which of two gains is meant, and says what it assumed', () => {
    const text = 'Frequency,Left (dB),Right (dB)\n20,1,-20\n30,2,-40';
    expect(() => readTarget(text, 'gain')).toThrow(/column 2 .* or 3/);
    expect(readTarget(text, 'gain', { columns: [1, 3] }).points.map(({ value }) => value)).toEqual([
      0.1, 0.01,
    ]);
    expect(readTarget('0 1\n1 0', 'gain').notes.join()).toMatch(/read as dB/);
    expect(() => readTarget('0 1\n1 0', 'response')).toThrow(/no phase/);
  });

  test('any damage gives finite points or an input error', () => {
    const texts = fc.constantFrom(...Object.values(SAME_MEASUREMENT));
    const pieces = fc.constantFrom('', '\n', ',', ';', '"', '\t', '-', 'e999', '-inf', '\0', '(', ' ');
    const property = fc.property(texts, fc.nat(), fc.nat(4), pieces, (text, place, cut, piece) => {
      const at = place % text.length;
      let outcome;
      try {
        const { points } = readTarget(text.slice(0, at) + piece + text.slice(at + cut), 'response');
        outcome = points.flatMap(Object.values).every(Number.isFinite) && 'read';
      } catch (error) {
        outcome = error.code;
      }
      expect(['read', 'bad-target']).toContain(outcome);
    });
    fc.assert(property, { numRuns: 600 });
  });
});

describe('applying', () => {
  const SPEC = { response: 'arbmagiir', filterOrder: 4, sampleRate: 8000 };

  test('holds the ends, cuts at Nyquist, normalizes, inverts and weighs in dB', () => {
    const { spec } = applyTarget(SPEC, '100 60\n1000 80\n3000 100\n5000 100', {
      normalize: true,
      invert: true,
    });
    expect(spec).toMatchObject({ frequencies: [0, 100, 1000, 3000, 4000], amplitudes: [100, 100, 10, 1, 1] });
    expect(spec.weights).toEqual([0.01, 0.01, 0.1, 1, 1]);
    expect(applyTarget({ ...SPEC, weights: 1 }, '100 0\n1000 6').spec.weights).toBe(1);
  });

  test('fills one band, and turns milliseconds into samples', () => {
    const bands = { response: 'arbgrpdelayiir', sampleRate: 8000, numBands: 2, bandFrequencies1: [0, 50] };
    expect(applyTarget(bands, 'Hz\tDelay (ms)\n100\t1\n900\t2.5', { band: 2 }).spec).toEqual({
      ...bands,
      bandFrequencies2: [100, 900],
      bandGroupDelayResponse2: [8, 20],
    });
  });

  test('an inverted measurement with added delay undoes what was measured', async () => {
    const system = { b: [0.4, 1, 0.2] };
    const rows = Array.from({ length: 60 }, (_, k) => 20 * 190 ** (k / 59)).map((hertz) => {
      const [re, im] = responseAt(system, hertz / 4000);
      return [hertz, 10 * Math.log10(re * re + im * im), (180 / Math.PI) * Math.atan2(im, re)].join(' ');
    });
    const given = { response: 'arbmagnphasefir', filterOrder: 40, designMethod: 'ls', sampleRate: 8000 };
    const result = await designOf(applyTarget(given, rows.join('\n'), { invert: true, delay: 24 }).spec);
    for (const frequency of [0.05, 0.3, 0.6]) {
      const [[a, b], [c, d]] = [system, result].map((filter) => responseAt(filter, frequency));
      expectClose(
        [a * c - b * d, a * d + b * c],
        [Math.cos, Math.sin].map((part) => part(-24 * Math.PI * frequency)),
        0.02,
      );
    }
  });

  test('refuses hertz without a rate, another response, and options that would do nothing', () => {
    expect(() => applyTarget({ response: 'arbmagiir' }, '20 0\n30 1')).toThrow(/SampleRate/);
    expect(() => applyTarget({ response: 'lowpassfir' }, '0 0\n1 1')).toThrow(/follow a table/);
    expect(() => applyTarget(SPEC, '20 0\n30 1', { delay: 3 })).toThrow(/with a phase/);
    expect(() => applyTarget(SPEC, '20 0\n30 1', { unit: 'ms' })).toThrow(/dB or linear/);
  });
});

test('each cell of a table counts in its own unit', () => {
  const valuesOf = (...given) => readTarget(...given).points.map(({ value }) => value);
  expectClose(
    valuesOf('100Hz 1.2ms\n200Hz 800us\n300Hz 500µs\n400Hz 0.002s', 'delay'),
    [1.2, 0.8, 0.5, 2],
    1e-12,
  );
  expect(valuesOf('100 900\n200 1.5k', 'gain', { unit: 'linear' })).toEqual([900, 1500]);
});

test('a column cannot be both the gain and the phase', () => {
  expect(() => readTarget('1 2 3\n2 3 4', 'response', { columns: [1, 2, 2] })).toThrow(/different columns/);
});
