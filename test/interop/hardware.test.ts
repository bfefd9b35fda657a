import { describe, expect, test } from 'vitest';
import { design } from '../../src-main/design/design.ts';
import { exportFilter, loadFilter } from '../../src-main/library/export.ts';
import { ARCHITECTURE_NAMES } from '../../src-shared/export/hardware.ts';
import { HOSTILE_NAME } from '../main/export/support.ts';
import { useScratchFolder } from '../support/scratch.ts';
import { lint, netlistOf, SIMULATORS, synthesize, synthesizeVhdl } from './hardware-tools.ts';

// Whole exports, each with its own test bench.

const at = useScratchFolder();
const FORMATS = Object.keys(SIMULATORS);
const PASSED = { status: 0, text: 'PASS\n' };
const converter = (sampleRate, outputSampleRate, designMethod) =>
  design({
    response: 'rateconverter',
    sampleRate,
    outputSampleRate,
    designMethod,
    passbandFrequency: 2000,
    stopbandAttenuation: 40,
  });

const FIR = await loadFilter('fir1(14, 0.3)');
const DESIGNS = {
  FIR,
  IIR: await loadFilter('ellip(4, 0.5, 50, 0.2)'),
  cascade: await design({
    response: 'cascade',
    stages: [{ name: HOSTILE_NAME, b: [1.5, -0.7, 0.3] }, 'butter(3, 0.3)'],
  }),
  'CIC decimator': await converter(128000, 8000, 'cic'),
  'CIC interpolator': await converter(8000, 64000, 'cic'),
  'rational converter': await converter(8000, 12000, 'fir'),
  'IIR decimator': await converter(16000, 8000, 'iir'),
};

function simulated(filter, options, edit = (code) => code) {
  const { content, testbench, hardware } = exportFilter(filter, { ...options, testbench: true });
  return SIMULATORS[options.format](at(), hardware.module, edit(content), testbench.content);
}

describe.each(ARCHITECTURE_NAMES)('%s', (architecture) => {
  test.each(Object.entries(DESIGNS))(
    '%s passes the linter, and its test bench before and after synthesis',
    (_, filter) => {
      const options = { architecture, bits: 10, dataBits: 12, name: 'f' };
      const [verilog, vhdl] = FORMATS.map((format) => exportFilter(filter, { ...options, format }).content);
      // GHDL is slow, and hardware-circuits.test.ts runs every architecture in it.
      for (const format of architecture === 'parallel' ? FORMATS : ['verilog-rtl'])
        expect(simulated(filter, { ...options, format })).toEqual(PASSED);
      lint(at(), verilog);
      const netlist = netlistOf(at(), 'f', verilog);
      expect(simulated(filter, { ...options, format: 'verilog-rtl' }, () => netlist)).toMatchObject({
        status: 0,
        text: expect.stringMatching(/PASS\n$/),
      });
      expect(synthesizeVhdl(at(), 'f', vhdl)).toContain('rising_edge');
    },
  );
});

test('a long serial filter maps to one DSP block, with its samples in block RAM', async () => {
  const { content } = exportFilter(await loadFilter('fir1(200, 0.3)'), {
    format: 'verilog-rtl',
    architecture: 'serial',
    name: 'f',
    dataBits: 15,
    bits: 15,
  });
  const cells = synthesize(at(), 'f', content, 'synth_ice40 -dsp');
  expect(cells.SB_MAC16).toBe(1);
  expect(cells.SB_RAM40_4K).toBeGreaterThan(0);
  const flipFlops = Object.entries(cells).filter(([cell]) => cell.startsWith('SB_DFF'));
  expect(flipFlops.reduce((sum, [, count]) => sum + count, 0)).toBeLessThan(400);
});

describe.each(FORMATS)('%s', (format) => {
  test('a full output of more than 64 bits', () => {
    expect(simulated([0.9, -0.8, 0.7, 0.9], { format, precision: 'q31', fullOutput: true })).toEqual(PASSED);
  });

  test.each([HOSTILE_NAME, 'module', 'Signal', 'resize', 'in_data', 'delay', 'LowPass'])(
    'the name %j',
    (name) => {
      expect(simulated([0.5, 0.25], { format, name })).toEqual(PASSED);
    },
  );

  // Each edit is a pattern and its replacement, for Verilog and for VHDL.
  test.each([
    [
      'a coefficient is off by one',
      'parallel',
      'output \\d+ is',
      [/(H7 = )(\d+)/, /(H7 .*to_signed\()(\d+)/],
      (_, start, tap) => start + (tap - 1),
    ],
    [
      'it does not saturate',
      'parallel',
      'output \\d+ is',
      [/scaled > 32767/, /scaled > 32767/],
      'scaled > 99999',
    ],
    [
      'a reset leaves old samples',
      'serial',
      'output \\d+ is',
      [/(reg filled);([^]*)filled <= 1'b0;/, /()(?:filled <= false;)()/],
      (_, a, b) => (a ? `${a} = 0;${b}` : ''),
    ],
    [
      'it is ready too late',
      'serial',
      'in_ready',
      [/(countdown <= )14/, /(countdown <= to_unsigned\()14/],
      (_, start) => `${start}15`,
    ],
    [
      'it puts out nothing',
      'multiplierless',
      '0 outputs',
      [/y_valid <= rounded_valid/, /y_valid <= rounded_valid/],
      'y_valid <= y_valid',
    ],
  ])('the test bench fails if %s', (_, architecture, message, patterns, replacement) => {
    const edit = (code) => code.replace(patterns[FORMATS.indexOf(format)], replacement);
    const { status, text } = simulated(FIR, { format, architecture }, edit);
    expect(status).not.toBe(0);
    expect(text).toMatch(new RegExp(`FAIL: .*${message}`));
  });
});
