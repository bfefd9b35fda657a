import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { runExport } from '../../../src-main/cli/actions/export.ts';
import { expectedOutput } from '../../../src-main/export/rtl/expected.ts';
import { moduleName } from '../../../src-main/export/rtl/languages/names.ts';
import { buildHardware } from '../../../src-main/export/rtl/module.ts';
import { testVectors } from '../../../src-main/export/rtl/test-vectors.ts';
import { withFullOutput } from '../../../src-main/export/rtl/full-output.ts';
import { writeOutputFiles } from '../../../src-main/files/output-file.ts';
import { exportFilter } from '../../../src-main/library/export.ts';
import { importCoefficientObject } from '../../../src-shared/coefficients/import.ts';
import { ARCHITECTURE_NAMES } from '../../../src-shared/export/hardware.ts';
import { implement } from '../../../src-shared/verification/implementation.ts';
import { DATAPATHS, vectorsFor } from '../../support/random-datapaths.ts';
import { errorInfoOf } from '../../support/response.ts';
import { useScratchFolder } from '../../support/scratch.ts';
import { circuitSimulator } from './circuit-simulator.ts';
import { COMPLEX } from './support.ts';

// The printed code runs in HDL tools in test/interop.

// The first greedy graph is enough here, and takes no time.
vi.mock('../../../src-shared/adders/search.ts', async (original) => {
  const search = await original();
  return { ...search, adderGraph: (constants) => search.adderGraph(constants, 0) };
});

const at = useScratchFolder();
const IIR = { sos: [[0.2, 0.4, 0.2, 1, -0.4, 0.2]] };
const INTEGERS = { format: 'verilog-rtl', bits: 12, fractionalBits: 11 };
const scaled = (taps) => taps.map((tap) => tap / 2048);
const reportOf = (taps, options) => exportFilter(scaled(taps), { ...INTEGERS, ...options }).hardware;

describe.each(ARCHITECTURE_NAMES)(
  'the %s circuit follows the datapath, with its stated timing',
  (architecture) => {
    // Long chains of interpolators take too many clocks for a unit test.
    const cases = DATAPATHS.filter(
      ([, datapath]) => datapath.reduce((product, { up }) => product * up, datapath.length) < 8,
    );
    test.each(cases)('%s', (_, datapath) => {
      const { module, report, drainClocks } = buildHardware('f', datapath, architecture);
      const { stimulus, expected } = vectorsFor(datapath);
      const clock = circuitSimulator(module);
      for (let n = 0; n < 20; n++) clock({ rst: n === 0 || n === 19, in_valid: 1, in_data: -1 });
      const [outputs, gaps] = [[], new Set()];
      for (let n = 0, sent = 0, idle = 0; sent < stimulus.length || idle < drainClocks; n++, idle++) {
        const pauses = sent > 40 && n % 3 === 0;
        const valid = sent < stimulus.length && !pauses;
        const { ready, data } = clock({ rst: 0, in_valid: valid, in_data: valid ? stimulus[sent] : -1 });
        if (data !== undefined && outputs.push(data) === 1) expect(n).toBe(report.latency);
        if (!valid || !ready) continue;
        if (sent > 0 && sent <= 40) gaps.add(idle);
        [sent, idle] = [sent + 1, 0];
      }
      expect(outputs).toEqual(expected);
      expect([...gaps]).toEqual([report.clocksPerSample]);
    });
  },
);

test.each([
  ['symmetric', [3, 0, -50, 700, -50, 0, 3], 3],
  ['antisymmetric', [3, -50, 700, 0, -700, 50, -3], 3],
  ['powers of two', [-64, 3, 1024], 1],
])('a parallel filter folds and skips taps: %s', (_, taps, multipliers) => {
  expect(reportOf(taps)).toMatchObject({ multipliers, clocksPerSample: 1, adderDepth: 1 });
});

test('a serial filter takes a clock for each nonzero tap, and keeps its samples in RAM', () => {
  const report = reportOf([3, 0, -50, 700, -50, 0, 3], { architecture: 'serial' });
  expect(report).toMatchObject({ multipliers: 1, clocksPerSample: 5, ramBits: 8 * 16 });
});

// 3, 11 and 43 take three adders: 4 - 1, 8 + 3 and 32 + 11.
test.each([
  [[0, 0, -3, 0, 22, -43, 0], 3 + 2],
  [[43, -3, -11], 3 + 2],
  [[-3, -11, -43], 3 + 2 + 1],
])('a multiplierless filter spends an adder on a sign only if all taps are negative: %j', (taps, adders) => {
  const report = reportOf(taps, { architecture: 'multiplierless', fullOutput: true });
  expect(report).toMatchObject({ multipliers: 0, adders, adderDepth: 1, outputFractionalBits: 26 });
});

test('a full output is just wide enough, and neither rounds nor overflows', () => {
  const { hardware, report, warnings } = exportFilter(scaled([2047, 2047, 2]), {
    ...INTEGERS,
    fullOutput: true,
  });
  expect(hardware.outputBits).toBe(16 + 12);
  expect(report.arithmetic).toMatchObject({ safeInput: 1, offset: 0 });
  expect(warnings).toEqual([]);
});

test('the expected outputs of a test bench are those of the definition', () => {
  for (const [, datapath] of DATAPATHS) {
    const { stimulus, expected } = vectorsFor(datapath);
    expect(expectedOutput(datapath, stimulus.map(Number))).toEqual(expected);
  }
});

test('the test bench reaches both extremes of the sum', () => {
  const design = importCoefficientObject({ b: scaled([5, -300, 0, 1000, 77, -9]) });
  const { stages, datapath } = implement(design, INTEGERS);
  const { expected } = testVectors(stages, withFullOutput(datapath));
  expect(expected).toContain(1082n * 32767n + 309n * 32768n);
  expect(expected).toContain(-1082n * 32768n - 309n * 32767n);
});

test.each([
  ['LowPass_2', 'LowPass_2'],
  ['module', 'module_filter'],
  ['Entity', 'Entity_filter'],
  ['clk', 'clk_filter'],
  ['a__b_', 'a_b'],
  ['50 Hz; endmodule', 'filter_50_hz_endmodule'],
])('the name %s gives the module %s', (name, module) => expect(moduleName(name)).toBe(module));

test('a name cannot form a directive to a synthesis tool', () => {
  const { content } = exportFilter([0.5], { format: 'vhdl-rtl', name: 'synthesis translate＿off' });
  expect(content).toContain('-- Name: synthesis translate off\n');
});

const LONG = Array.from({ length: 1100 }, (_, k) => (k % 500 === 0 ? 0.25 : 0));
test.each([
  ['fixed point', [0.5], { format: 'verilog-rtl', precision: 'float32', architecture: 'serial' }],
  ['complex', COMPLEX, { format: 'vhdl-rtl', testbench: true }],
  ['IIR filter', IIR, { format: 'verilog-rtl', fullOutput: true }],
  ['at most 1024 taps', LONG, { format: 'verilog-rtl', architecture: 'multiplierless' }],
  [
    'at most 16384 taps',
    [0.5, ...new Array(16384).fill(0), 0.5],
    { format: 'vhdl-rtl', architecture: 'serial' },
  ],
  ['an architecture', IIR, { format: 'c', precision: 'float64', architecture: 'serial' }],
  ['a test bench', [0.5], { format: 'wav', length: 4, testbench: true }],
])('a refusal that says "%s" has fixes that work', async (cause, filter, options) => {
  const { message, fixes } = await errorInfoOf(() => exportFilter(filter, options));
  expect(message).toContain(cause);
  expect(fixes.length).toBeGreaterThan(0);
  for (const fix of fixes) expect(exportFilter(filter, { ...options, ...fix.options }).content).toBeTruthy();
});

describe('the command writes both files or neither', () => {
  const run = (options) =>
    runExport('[0.25 0.5 0.25]', {
      format: 'verilog-rtl',
      output: at('f.v'),
      testbench: at('tb.v'),
      json: true,
      ...options,
    });

  test('both', async () => {
    const print = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
    await run().finally(() => print.mockRestore());
    expect(fs.readFileSync(at('f.v'), 'utf8')).toContain('module f (');
    expect(fs.readFileSync(at('tb.v'), 'utf8')).toContain('module f_tb;');
  });

  test('neither, if one exists or both are one', async () => {
    fs.writeFileSync(at('tb.v'), 'mine');
    expect((await errorInfoOf(run)).code).toBe('output-exists');
    expect((await errorInfoOf(() => run({ testbench: at('f.v') }))).message).toContain('its own file');
    expect(() =>
      writeOutputFiles([
        [at('f.v'), 'a'],
        [at('absent/tb.v'), 'b'],
      ]),
    ).toThrow('does not exist');
    expect(fs.readdirSync(at())).toEqual(['tb.v']);
    expect(fs.readFileSync(at('tb.v'), 'utf8')).toBe('mine');
  });
});
