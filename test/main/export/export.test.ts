import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadFilterText } from '../../../src-main/sources/load.ts';
import { toIdentifier } from '../../../src-main/export/text.ts';
import { exportFilter, withArithmetic } from '../../../src-main/library/export.ts';
import { FORMAT_NAMES, formatObstacle } from '../../../src-shared/export/formats.ts';
import { COMPLEX, exportedResult, FILTERS, HOSTILE_NAME } from './support.ts';

const FIR = FILTERS['windowed FIR'];
const textOf = (result, options) => Buffer.from(exportFilter(result, options).content).toString();
const coefficients = ({ b, bImag, a, sos, sampleRate }) => ({ b, bImag, a, sos, sampleRate });

test.each(FORMAT_NAMES.filter((format) => !formatObstacle(format, FIR)))(
  '%s states the difference equation and the specification',
  (format) => {
    const text = textOf(FIR, { format });
    expect(text).toContain('y[n] = sum(b[k] x[n-k], k = 0..40)');
    expect(text).toMatch(format === 'json' ? '"response":"fir1"' : 'fir1(40, 0.3)');
  },
);

describe('reading an export back', () => {
  test.each([...Object.entries(FILTERS), ['complex', COMPLEX]])('%s', async (_, result) => {
    const back = (format) => loadFilterText(textOf(result, { format }));
    expect(await back('json')).toMatchObject(result);
    // Columns have one length, so the shorter of b and a gains zeros.
    const b = result.a ? [...result.b, 0, 0] : result.b;
    expect(coefficients(await back('csv'))).toEqual(coefficients({ ...result, b }));
  });

  test('one section is not taken for six taps', async () => {
    const sos = [[0.25, 0.5, 0.25, 1, -0.5, 0.25]];
    expect((await loadFilterText(textOf({ sos }, { format: 'csv' }))).sos).toEqual(sos);
  });

  test('coe keeps its scale', async () => {
    const text = textOf(FILTERS['uneven FIR'], { format: 'coe', bits: 8 });
    expect(text).toMatch(/\nradix=10;\ncoefdata=\n96,\n-45,\n19,\n1,\n-13;\n$/);
    expect((await loadFilterText(text)).b).toEqual([96, -45, 19, 1, -13].map((word) => word / 64));
  });
});

test('a fixed-point design keeps its own integers', () => {
  const report = { ...FIR.report, details: { fractionalBits: 8 } };
  const result = { ...FIR, report, order: 2, b: [-3 / 256, 100 / 256, -3 / 256] };
  expect(exportedResult(result, { precision: 'fixed' }).fixedPoint).toEqual({
    bits: 8,
    fractionalBits: 8,
    words: { b: [-3, 100, -3] },
  });
});

test('a stage can be exported alone, and the whole names its stages', () => {
  const stages = [
    { name: 'Model', b: [0.5, 0.5], period: 2 },
    { name: 'Suppressor', b: [1], period: 1 },
  ];
  const staged = { ...FIR, stages };
  expect(exportedResult(staged, { stage: 1 })).toMatchObject({ b: [0.5, 0.5], report: { bands: [] } });
  expect(textOf(staged, { format: 'c', stage: 1 })).toContain(
    '"Model", which acts as H(z^2), of fir1(40, 0.3)',
  );
  expect(textOf(staged, { format: 'c' })).toContain('Stages: Model (2 taps, H(z^2))');
  expect(() => textOf(staged, { format: 'c', stage: 3 })).toThrow(/from 1 to 2/);
});

test('a limit that rounding misses is in the warnings and in the file', () => {
  const { warnings, report, content } = exportFilter(FILTERS.elliptic, { format: 'vhdl', bits: 7 });
  expect(report.meetsSpec).toBe(false);
  expect(warnings[0].code).toBe('limits-missed');
  expect(content).toContain('-- Warning: Rounded to 7 bits, the filter misses its specification');
});

describe('wav', () => {
  const samplesOf = ({ content }) => {
    const start = content.indexOf('data') + 8;
    return Array.from({ length: content.readUInt32LE(start - 4) / 8 }, (_, n) =>
      content.readDoubleLE(start + 8 * n),
    );
  };
  const decay = { b: [1], a: [1, -0.5] };

  test('holds the impulse response until it has decayed', () => {
    const exported = exportFilter(decay, { format: 'wav', precision: 'float64', sampleRate: 96000 });
    expect(samplesOf(exported)).toEqual(Array.from({ length: 24 }, (_, n) => 0.5 ** n));
    expect(exported.content.readUInt32LE(24)).toBe(96000);
    expect(exported.content.readUInt32LE(4)).toBe(exported.content.length - 8);
    expect(exported.warnings).toEqual([]);
  });

  test('says when it is truncated or its rate is assumed', () => {
    const { warnings } = exportFilter(decay, { format: 'wav', length: 4 });
    expect(warnings.map(({ code }) => code)).toEqual(['response-cut', 'sample-rate-assumed']);
    expect(warnings[0].message).toContain('-24.1 dB');
  });
});

describe("users' text", () => {
  test('becomes an identifier of every language', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), (name) => /^[a-z](_?[a-z0-9])*$/.test(toIdentifier(name))),
    );
    expect(['50 Hz Brumm-Sperre', '__Été__', '低通'].map(toIdentifier)).toEqual([
      'filter_50_hz_brumm_sperre',
      'ete',
      'filter',
    ]);
  });

  test('starts no formula in a spreadsheet', () => {
    const text = textOf(FIR, { format: 'csv', name: '=1,=2;+3, @4,-5\n=6,"=7"\t=8' });
    const cells = text
      .split('\n')
      .filter((line) => line.startsWith('#'))
      .flatMap((line) => line.split(/[,;\t]/));
    expect(cells.filter((cell) => /^\s*["=+@-]/.test(cell))).toEqual([]);
  });

  test('stays text in the report, wherever a stored file may hold it', () => {
    const markup = '<script>alert(1)</script>';
    const band = { ...FILTERS.elliptic.report.bands[0], name: markup, unit: markup, figure: markup };
    const report = { ...FIR.report, bands: [band], warnings: [{ code: 'x', message: markup }] };
    const stored = { ...FIR, spec: { response: markup, [markup]: markup }, report };
    expect(textOf(stored, { format: 'report', name: HOSTILE_NAME })).not.toMatch(
      /<script|<\/title>.*<\/title>/,
    );
  });
});

test.each([
  ...Object.entries(FILTERS),
  ['complex', COMPLEX],
  ['silent', { b: [0] }],
  ['unstable', { b: [1], a: [1, -1] }],
])('the report draws %s', (_, result) => {
  const page = textOf(result, { format: 'report', precision: 'q15' });
  expect(page.match(/<figure>/g).length).toBeGreaterThanOrEqual(4);
  expect(page).not.toMatch(/NaN|Infinity|undefined|src=|href=/);
});

test.each([
  [FIR, { format: 'fortran' }, /no format "fortran".*cmsis/],
  [FIR, { format: 'cmsis', precision: 'float64' }, /float32, q15 or q31/],
  [FIR, { format: 'c', precision: 'q15', bits: 12 }, /precision "fixed"/],
  [FIR, { format: 'c', bits: 64 }, /2 to 32/],
  [FIR, { format: 'c', bits: 8, fractionalBits: 12 }, /needs a word of 12 bits/],
  [FIR, { format: 'c', length: 8 }, /Only the wav/],
  [FILTERS.elliptic, { format: 'coe' }, /only FIR/],
  [FILTERS.elliptic, { format: 'wav', sampleRate: 44100 }, /8000 Hz, not 44100/],
  [COMPLEX, { format: 'sox' }, /no complex taps/],
  [{ b: [1], a: [1, -2] }, { format: 'wav' }, /unstable/],
  [{ b: Array(9000).fill(1 / 3) }, { format: 'ffmpeg' }, /afir/],
])('refuses and names the fix (%#)', (result, options, message) => {
  expect(() => exportFilter(result, options)).toThrow(message);
});

test('a design that was edited after it was measured does not keep its verdict', () => {
  const sections = Object.values(FILTERS).find(({ sos, report }) => sos && report.meetsSpec);
  const exported = (sos) => exportFilter({ ...sections, sos }, { format: 'python' });
  expect(exported(sections.sos).report).toBe(sections.report);

  const louder = exported(
    sections.sos.map((row) => row.map((value, index) => (index < 3 ? 2 * value : value))),
  );
  expect(louder.warnings).toMatchObject([{ code: 'report-outdated' }]);
  expect(louder.content).toContain('Measured with these coefficients: misses the limits');
  expect(exported([[1, 0, 0, 1, 0, 1.5]]).content).toContain('Measured with these coefficients: unstable');
});

test('only a format that runs the filter states its round-off', () => {
  const exported = (format) => exportFilter([1.5, 1.5], { format, precision: 'q15' });
  expect(exported('c').content).toContain('Safe input: 0.333 of full scale');
  expect(exported('c').warnings).toMatchObject([{ code: 'output-clips', fixes: [{ label: 'Use float32' }] }]);
  expect(exported('report').content).toContain('<td>Safe input</td>');
  expect(exported('python').content).toContain('That covers the coefficients only.');
  expect(exported('python').warnings).toEqual([]);
  const readBack = JSON.parse(exported('json').content);
  expect(readBack.report.arithmetic.limitCycle).toBe(0);
  expect(exportFilter(readBack, { format: 'c' }).report.arithmetic).toBeUndefined();
});

test('the report of a design for CMSIS-DSP plots the noise of that arithmetic', () => {
  const design = withArithmetic([0.3, 0.4], { precision: 'q15', target: 'cmsis' });
  const [, section] = exportFilter(design, { format: 'report' }).content.split(
    'Arithmetic of the CMSIS-DSP export',
  );
  // The axis lies around one step of 16 bits, and not around the noise of float32.
  expect(section).toContain('>−100<');
});
