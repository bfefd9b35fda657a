import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { importCoefficientText as read } from '../../../src-shared/coefficients/import.ts';
import { readKnownFormat } from '../../../src-shared/coefficients/formats/index.ts';

const codesOf = ({ report }) => report.warnings.map(({ code }) => code);
const HEX = '% Coefficient Format: Hexadecimal\n';
const REW =
  '* Impulse Response data saved by REW V5.31\n1 // Peak value before normalisation\n3 // Response length\n2.2675736961451248E-5 // Sample interval (seconds)\n* Data start\n';
const BIQUAD = 'biquad1,\nb0=0.2,\nb1=0.4,\nb2=0.2,\na1=0.4,\na2=-0.2';
const header = (numerator, denominator) =>
  `#define MWSPT_NSEC 3\nconst int NL[MWSPT_NSEC][3] = { 1,3,1 };\nconst real32_T NUM_LP [MWSPT_NSEC][3] = {\n${numerator}\n};\nconst real32_T DEN_LP [MWSPT_NSEC][3] = {\n${denominator}\n};`;

describe('COE', () => {
  test('words of any width and radix read back', () => {
    const cases = fc
      .integer({ min: 2, max: 32 })
      .chain((width) =>
        fc.tuple(
          fc.constant(width),
          fc.constantFrom(2, 8, 16),
          fc.array(fc.integer({ min: -(2 ** (width - 1)), max: 2 ** (width - 1) - 1 }), { minLength: 1 }),
        ),
      );
    const readsBack = ([width, radix, taps]) => {
      const words = taps.map((tap) => BigInt.asUintN(width, BigInt(tap)).toString(radix));
      const text = `; made = today\r\nRadix = ${radix}; the base\r\nCoefficient_Width = ${width};\r\nCoefData = ${words.join(',\r\n')};`;
      expect(read(text).b).toEqual(taps);
    };
    fc.assert(fc.property(cases, readsBack), { seed: 1 });
  });

  test.each([
    'radix=2; coefdata=1110,0101,0001;',
    'memory_initialization_radix=16;\nmemory_initialization_vector=FE 05 01;',
  ])('without a width, the digits give it: %j', (text) => {
    expect([read(text).b, codesOf(read(text))]).toEqual([[-2, 5, 1], ['word-length-assumed']]);
  });
});

test.each([
  [`${HEX}Numerator:\n3fd0000000000000\nbfe0000000000000\n3FC0000000000000`, null],
  [`${HEX}Numerator:\n3e800000\nbf000000\n3e000000`, null],
  [`% Arithmetic : fixed\n% Numerator : s16,15 -> [-1 1)\n${HEX}Numerator:\n2000\nc000\n1000`, null],
  ['b0 = 0.25,\nb1 = -0.5,\nb2 = 0.125', null],
  [`${REW}0.25\n-0.5\n0.125\n`, 44100],
  ['Time (ms),Amplitude\n0,0.25\n0.125,-0.5\n0.25,0.125', 8000],
  [
    'static float state[3] = {0};\nconst float taps[] PROGMEM = {(float)0.25, -0.5f, .125};\nvoid f(int k) { k = 0; }',
    null,
  ],
  [
    'int leds[2] = {4, 5};\nfloat fir[3] = {0.125, -0.5, 0.25};\nvoid f() { arm_fir_init_f32(&s, 3, fir, z, 1); }',
    null,
  ],
])('taps from %j', (text, sampleRate) => {
  expect(read(text)).toMatchObject({ b: [0.25, -0.5, 0.125], sampleRate });
});

test('hexadecimal C words take their sign from the type, and code that is left out is mentioned', () => {
  const result = read('const int16_t h[2] = {0xFFF0, 0x0010};\nint f(int x) { return x >> 15; }');
  expect([result.b, codesOf(result)]).toEqual([[-16, 16], ['code-ignored']]);
});

test.each([
  `${BIQUAD},\nbiquad2,\nb0=1,\nb1=0,\nb2=0,\na1=0,\na2=0`,
  BIQUAD.replaceAll('.', ','),
  header('{0.1,0,0},{1,2,1},{2,0,0}', '{1,0,0},{1,-0.4,0.2},{1,0,0}'),
  `${HEX}SOS Matrix:\n3ff0000000000000 4000000000000000 3ff0000000000000 3ff0000000000000 bfd999999999999a 3fc999999999999a\nScale Values:\n3fc999999999999a`,
])('a section from %j', (text) => {
  expect(read(text).sos).toEqual([[0.2, 0.4, 0.2, 1, -0.4, 0.2]]);
});

test.each([
  ['radix=2;\ncoefdata=\n0110,\n0120;', /Line 4, column 1: "0120" is not a number in radix 2/],
  ['radix=16;\ncoefficient_width=8;\ncoefdata=1f0;', /does not fit in 8 bits/],
  ['radix=16;\ncoefdata=3fff0,00200,004a0,00200,3fff0;', /could be 18 or 20 bits/],
  [`${HEX}Numerator:\n2000\n4000`, /Line 3.*expected length/],
  [BIQUAD.replace('b1=0.4,\n', ''), /biquad1 has no b1/],
  [`${BIQUAD}\n${BIQUAD}`, /one channel/],
  [`${REW}1\n2`, /cut short/],
  ['#if A\nfloat fir[2] = {1, 2};\n#else\nfloat fir[3] = {1, 2, 0};\n#endif\nvoid f() {}', /defined 2 times/],
  ['time,h\n0,1\n0.1,2\n0.5,3\n0.6,1', /even grid/],
  [header('{100,0,0}', '{16384,0,0}'), /floating point/],
  [
    'float c[5] = {0.2, 0.4, 0.2, 0.4, -0.2};\nvoid f() { arm_biquad_cascade_df1_init_f32(&s, 1, c, z); }',
    /mentions an IIR/,
  ],
  ['float b[3] = {1, 2, 1};\nfloat a[2] = {-0.4, 0.2};\nvoid f() {}', /does not start with 1/],
  ['float low_taps[2] = {1, 1};\nfloat high_taps[2] = {1, -1};\nvoid f() {}', /twice/],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

describe('Filter Designer', () => {
  const described = (entries, code, mark = ' *') =>
    `${mark === '%' ? '% Coefficient Format: Decimal' : '/*'}\n` +
    ['Discrete-Time FIR Filter (real)', ...entries].map((entry) => `${mark} ${entry}\n`).join('') +
    `${mark === '%' ? '' : ' */'}\n${code}`;
  const FORMATS = [
    'Arithmetic : fixed',
    'Numerator : s16,17 -> [-0.25 0.25)',
    'Denominator : s16,14 -> [-2 2)',
  ];
  const IIR = 'const int16_T NUM[2] = {16384, 16384};\nconst int16_T DEN[2] = {16384, -12288};';

  test.each([
    'const int BL = 2;\nconst int16_T B[2] = {16384, -8192};',
    'Int16 lowpass[2] = {16384, -8192};',
    'fractional B[2] __attribute__((space (xmemory))) = {0x4000, 0xE000};',
  ])('fixed-point taps take the scale of the comment: %j', (code) => {
    expect(read(described(FORMATS, code)).b).toEqual([0.125, -0.0625]);
  });

  test('a numerator and a denominator have scales of their own', () => {
    expect(read(described(FORMATS, IIR))).toMatchObject({ b: [0.125, 0.125], a: [1, -0.75] });
    expect(() => read(described([], IIR))).toThrow(/floating point/);
  });

  test('floating-point taps stay as they are, and integers of an unknown scale get a warning', () => {
    expect(read(described(FORMATS, 'const real64_T B[2] = {0.5, 1};')).b).toEqual([0.5, 1]);
    const result = read(described(FORMATS, 'const int8_T B[2] = {64, 32};'));
    expect([result.b, codesOf(result)]).toEqual([[64, 32], ['integer-taps']]);
  });

  test.each(['A', 'B', 'G', 'lowpass'])('the suffix %s only labels the filter', (suffix) => {
    const sections = header('{0.2,0,0},{1,2,1},{1,0,0}', '{1,0,0},{1,-0.4,0.2},{1,0,0}');
    expect(read(sections.replace(/_LP|(?<=NL)/g, `_${suffix}`)).sos).toEqual([[0.2, 0.4, 0.2, 1, -0.4, 0.2]]);
    const direct =
      'const int NL_X = 2;\nconst float NUM_X[2] = {1, 2};\nconst int DL_X = 2;\nconst float DEN_X[2] = {1, 0.5};';
    expect(read(direct.replaceAll('X', suffix))).toMatchObject({ b: [1, 2], a: [1, 0.5] });
  });

  test('a lattice is not read as taps, and a lost change of rate is mentioned', () => {
    const lattice = described(
      ['Filter Structure : Lattice Moving-Average (MA)'],
      'Lattice:\n0.5\n0.2\n0.1',
      '%',
    );
    expect(() => read(lattice)).toThrow(/direct form/);
    const decimator = described(['Decimation Factor : 2'], 'Numerator:\n0.5\n0.5', '%');
    expect(codesOf(read(decimator))).toEqual(['rate-change-ignored']);
  });
});

test.each([
  'radix = 16;\ncoefdata = fir1(20, 0.3);',
  "b = fir1(20, 0.3);\nfprintf(fid, 'radix=10;\\ncoefdata=\\n');",
  'b0 = 0.5\nb, a = butter(2, b0)',
  'x = 1\nbands[0] = {"low": 1}',
])('a script is none of these formats: %j', (text) => {
  expect(readKnownFormat(text)).toBeUndefined();
});
