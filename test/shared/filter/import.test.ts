import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TapwrightError } from '../../../src-shared/errors.ts';
import { importFilterText } from '../../../src-shared/coefficients/import.ts';

const TAPS = [0.25, -0.5, 0.125];
const SOS = [
  [0.5, 1, 0.5, 1, -0.5, 0.25],
  [1, 2, 1, 1, -1.25, 0.75],
];

test('leaves a text to the script reader for zero phase, or when an option asks for it', async () => {
  const text = 'b = [0.5 0.5];\na = [1 -0.25];';
  expect(await importFilterText(text, { set: {} })).toMatchObject({ order: 1 });
  expect(await importFilterText(`${text}\ny = filtfilt(b, a, x);`)).toBeUndefined();
  for (const options of [{ pick: 2 }, { set: { n: 1 } }, { language: 'matlab' as const }])
    expect(await importFilterText(text, options)).toBeUndefined();
});

describe('taps', () => {
  test.each([
    ['one a line', '0.25\n-0.5\n0.125\n'],
    ['one row', '0.25, -0.5, 0.125'],
    ['Windows and old Mac line ends', '\ufeff0.25\r\n-0.5\r0.125\r\n\r\n'],
    ['savetxt', '# taps\n2.500000000000000000e-01\n-5.0e-01\n1.25e-01'],
    ['MATLAB', 'b = [0.25 ...\n -0.5 .125]; % mine'],
    ['a MATLAB column', "h = [0.25; -0.5; 0.125]';"],
    [
      'MATLAB display',
      'ans =\n\n 1.0e+03 *\n\n Columns 1 through 2\n\n 0.00025 -0.0005\n\n Column 3\n\n 0.000125',
    ],
    ['NumPy', 'array([ 0.25 , -0.5  ,  0.125], dtype=float32)'],
    ['NumPy scalars', '[np.float64(0.25), np.float64(-0.5), np.float64(0.125)]'],
    ['R', 'b <- c(0.25, -0.5, 0.125)'],
    [
      'C',
      '#include <x.h>\nconst int BL = 3;\n/* 1, 2 */ static const float lp[3] = {\n 0.25f, -0.5f, // x\n .125F\n};',
    ],
    ['an empty first column', ';0,25\n;-0,5\n;0,125'],
    ['a fenced block with wide digits', '```\n０．２５\n-0.5\n0.125\n```'],
    ['a heading', 'My filter\nAmplitude (V)\n0.25\n-0.5\n0.125'],
    ['an index column', 'n,value\n0,0.25\n1,-0.5\n2,0.125'],
    ['decimal commas', '0,25\n-0,5\n0,125'],
    ['decimal commas in a row', '0,25;-0,5;1,25E-01'],
    ['quoted decimal commas', '"0,25","-0,5","0,125"'],
    ['a typeset minus', '0.25\t\u22120.5\t0.125'],
    ['fixed-point words', 'radix=10;\ncoefdata=\n2,\n-4,\n1;\nfractionalBits = 3'],
    ['JSON', '{"B": [0.5, -1, 0.25], "a": 2}'],
    ['a JSON list', '[0.25, -0.5, 0.125]'],
  ])('%s', async (_, text) => {
    const result = await importFilterText(text);
    expect(result).toMatchObject({ b: TAPS, order: 2, sampleRate: null, spec: { response: 'coefficients' } });
    expect(result.a).toBeUndefined();
    expect(result.report).toMatchObject({ meetsSpec: null, stable: true, bands: [], warnings: [] });
  });

  test('a wrapped list', async () => {
    expect((await importFilterText('[ 1.  2.  3.\n  4.  5.]')).b).toEqual([1, 2, 3, 4, 5]);
    expect((await importFilterText('1, 2, 3,\n4, 5, 6,\n7, 8, 9')).b).toHaveLength(9);
  });

  test('complex taps', async () => {
    const expected = { b: [1, 0, 3], bImag: [2, -1, -0.5] };
    expect(await importFilterText('b = [1 + 2i, -1i, 3-0.5i]')).toMatchObject(expected);
    expect(await importFilterText('array([1. +2.j , 0. -1.j , 3. -0.5j])')).toMatchObject(expected);
    expect(await importFilterText('real,imag\n1,2\n0,-1\n3,-0.5')).toMatchObject(expected);
  });

  test('any doubles read back exactly', async () => {
    const taps = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(taps, fc.constantFrom(' ', ', ', ';', '\n'), async (values, separator) => {
        const { b } = await importFilterText(`b = [${values.join(separator)}]`);
        expect(b).toEqual(values.map((value) => value + 0));
      }),
    );
  });
});

describe('recursive filters', () => {
  test.each([
    '0.5,1,0.5,1,-0.5,0.25\n1,2,1,1,-1.25,0.75',
    'sos = [1 2 1 1 -0.5 0.25; 1 2 1 1 -1.25 0.75]; g = 0.5;',
    'array([[ 0.5, 1., 0.5, 1., -0.5,\n 0.25],\n [1., 2., 1., 1., -1.25, 0.75]])',
    '% Generated\nSOS Matrix:\n1 2 1 1 -0.5 0.25\n1 2 1 1 -1.25 0.75\n\nScale Values:\n0.5\n1\n',
    'section;a0;a1;a2;b0;b1;b2\n1;1;-0,5;0,25;0,5;1;0,5\n2;1;-1,25;0,75;1;2;1',
    '{"sos": [[2,4,2,2,-1,0.5],[1,2,1,1,-1.25,0.75]], "scaleValues": [0.5, 4, 0.25]}',
    'sos =\n Columns 1 through 4\n 0.5 1 0.5 1\n 1 2 1 1\n Columns 5 and 6\n -0.5 0.25\n -1.25 0.75',
  ])('sections from %j', async (text) => {
    expect(await importFilterText(text)).toMatchObject({ sos: SOS, order: 4 });
  });

  test.each([
    'b = [1 1]\na = [4 -2]\nFs = 48e3',
    'Numerator:\n1\n1\nDenominator:\n4\n-2\nSample rate: 48000',
    '{"num": [1, 1], "den": [4, -2], "sampleRate": 48000}',
  ])('b and a from %j', async (text) => {
    expect(await importFilterText(text)).toMatchObject({ b: [0.25, 0.25], a: [1, -0.5], sampleRate: 48000 });
  });

  test("SciPy's tuples and named columns", async () => {
    const expected = { b: [0.25, 0.25], a: [1, -0.5] };
    expect(await importFilterText('(array([0.25, 0.25]), array([ 1. , -0.5]))')).toMatchObject(expected);
    expect(await importFilterText('b,a\n0.25,1\n0.25,-0.5')).toMatchObject(expected);
  });

  test.each([
    'z = [-1; -1]; p = [0.5+0.5i; 0.5-0.5i]; k = 0.125',
    '{"zeros": [-1, -1], "poles": [[0.5, 0.5], [0.5, -0.5]], "gain": 0.125}',
    '(array([-1., -1.]), array([0.5+0.5j, 0.5-0.5j]), np.float64(0.125))',
  ])('roots from %j', async (text) => {
    expect((await importFilterText(text)).sos).toEqual([[0.125, 0.25, 0.125, 1, -1, 0.5]]);
  });

  test('an unstable filter says so', async () => {
    const { report } = await importFilterText('b = 1; a = [1 -2.5 1.5 -0.1]');
    expect(report).toMatchObject({ stable: false, warnings: [{ code: 'unstable' }] });
  });
});

test.each([
  ['1 2 1\n1 -0.5 0.25', /numerator and a denominator/],
  ['[1 2 1; 1 -0.5 0.25]', /numerator and a denominator/],
  ['1 2 1 1 -0.5 0.25', /taps or second-order sections/],
  ['float c[] = {1, 2, 1, 0.5, -0.25,\n1, 2, 1, 0.4, -0.2,\n1, 2, 1, 0.3, -0.1};', /Rows of 5/],
  ['b0,b1,b2,a1,a2\n1,2,1,0.5,0.25', /signs of a1/],
  ['0.1 0.2\n0.3 0.4\n0.5 0.6', /more than one way/],
  ['1,5\n2,5\n3,25', /decimal comma/],
  ['0.1\n0.2\nO.3\n0.4', /Line 3, column 1: "O.3"/],
  ['O.1\n0.2\n0.4', /Line 1, column 1/],
  ['nan\n0.1', /"nan" is not a finite/],
  ['array([0.1, 0.2, ..., 0.2, 0.1])', /left out/],
  ['0.5\n(0.25)\n0.5', /Line 2, column 1: A number in round brackets/],
  ['#DIV/0!\n0.25\n0.5', /Line 1, column 1: "#DIV\/0!"/],
  ['n/a\n0.25\n0.5', /Line 1, column 1: "n\/a"/],
  ['0.5,,0.25', /cell is empty/],
  ['n,b\n0,\n1,0.5\n2,0.25', /Row 1 under the header/],
  ['0,\n1,0.5\n2,0.25\n3,0.1', /more than one way/],
  ['b = [0.1 0.2', /never closed/],
  ['b = [1 - 2]', /"-" is not/],
  ['b = [1 2]/3', /"\/3" is not/],
  ['b = [1e999]', /finite/],
  ['b = 1; a = [0 1]', /first coefficient of a/],
  ['b = 1; b = 2', /twice/],
  ['b = [1 2]; poly = [1 0.5]', /what "poly" holds/],
  ['{"sos": [[1,2,1,1,0]]}', /six numbers/],
  ['{"sos": [[1,2,1,1,0,0]], "g": [1,2,3]}', /3 scale values for 1/],
  ['{"b": [1, null]}', /b\[1\] must be a number/],
  ['{"p": [[0.5, 0.5]]}', /no conjugate/],
  ['{"b": [1,', /not valid JSON/],
  ['{"formatVersion": 99, "report": {}}', /newer Tapwright/],
  ['{"formatVersion": 1, "report": {}, "b": [1]}', /"spec" is missing/],
  ['', /no coefficients/],
])('refuses %j', async (text, message) => {
  await expect(importFilterText(text)).rejects.toThrow(message);
});

test.each([
  'Fs = 2e3;\nd = designfilt("lowpassfir")',
  'fir1(40,0.3)',
  'b = fri1(4, 0.3)',
  '{"Response": "lpfir"}',
])('leaves %j to be designed', async (text) => expect(await importFilterText(text)).toBeUndefined());

test('a stored result comes back as it was', async () => {
  const stored = { ...(await importFilterText('1 2 3')), spec: { response: 'lowpassfir' }, later: true };
  expect(await importFilterText(JSON.stringify(stored))).toEqual(stored);
});

test('any text gives a filter or a clear error', async () => {
  const piece = fc.constantFrom(
    ...'b a sos z p k = : [ ] ( ) { } , ; 1 0 -2.5 1e3 2i " # ... * x Columns'.split(' '),
    ' ',
    '\n',
  );
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 20 }), async (pieces) => {
      const outcome = await importFilterText(pieces.join('')).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(TapwrightError);
      else if (outcome) expect((outcome.b ?? outcome.sos.flat()).every(Number.isFinite)).toBe(true);
    }),
    { numRuns: 3000 },
  );
});

test('a specification in a code fence is not taken for coefficients', async () => {
  expect(await importFilterText('```json\n{ "response": "fir1", "filterOrder": 4 }\n```')).toBeUndefined();
});
