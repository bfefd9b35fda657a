/** The formats `verilog-rtl` and `vhdl-rtl`: one circuit, printed in either language. */
import type { Datapath } from '../../../src-shared/arithmetic/datapath.ts';
import { EXPORT_FORMATS } from '../../../src-shared/export/formats.ts';
import { hardwareRows, type HardwareReport } from '../../../src-shared/export/hardware.ts';
import { headerLines } from '../header.ts';
import type { ExportModel, Written } from '../model.ts';
import { moduleName } from './languages/names.ts';
import { commentLines, wrappedComment } from './languages/text.ts';
import { printVerilogTestbench } from './testbench-verilog.ts';
import { printVerilog } from './languages/verilog.ts';
import { printVhdlTestbench } from './testbench-vhdl.ts';
import { printVhdl } from './languages/vhdl.ts';
import { buildHardware } from './module.ts';
import { checkHardwareFit } from './options.ts';
import { testVectors } from './test-vectors.ts';

const VERILOG = { marker: '//', module: printVerilog, testbench: printVerilogTestbench };
const VHDL = { marker: '--', module: printVhdl, testbench: printVhdlTestbench };

function notes(report: HardwareReport, datapath: Datapath, fullOutput?: boolean): string[] {
  const isCascade = datapath.length > 1;
  return [
    ...hardwareRows(report).map(([label, value]) => `${label}: ${value}`),
    ...(isCascade && report.architecture === 'serial' ? ['Each stage has at most one multiplier.'] : []),
    ...(fullOutput ? ['The output is the exact sum of the last stage.'] : []),
    ...(fullOutput && isCascade
      ? [`The round-off figures include rounding it to ${report.inputBits} bits, so they are bounds.`]
      : []),
    'A sample is taken at a rising edge of clk at which in_valid and in_ready are high and rst is low.',
    'out_valid is high for one clock with each output. Hold rst high for a clock before the first sample.',
  ];
}

function writeRtl(model: ExportModel, language: typeof VERILOG): Written {
  const { datapath, options } = model;
  if (!datapath) throw new Error('this format has only fixed-point precisions');
  // Rounding turns a CIC stage that grows too much into an FIR stage.
  checkHardwareFit(model.stages, options);
  const hardware = buildHardware(moduleName(model.name), datapath, options.architecture || 'parallel');
  const { report } = hardware;
  const file = (comment: string[], code: string): string => `${comment.join('\n')}\n\n${code}`;
  const header = commentLines(
    language.marker,
    headerLines(model, notes(report, datapath, options.fullOutput)),
  );
  const written = { content: file(header, language.module(hardware.module)), hardware: report };
  if (!options.testbench) return written;

  const purpose = wrappedComment(
    language.marker,
    `A self-checking test bench for ${report.module}, exported by Tapwright. It sends an impulse, the worst-case inputs, ` +
      'full-scale steps and random samples: first until a reset in mid-stream, then back to back, then with pauses. ' +
      'It compares every output with the value that Tapwright computed, checks the timing, and prints PASS or stops with FAIL.',
  );
  const content = file(purpose, language.testbench(hardware, testVectors(model.stages, datapath)));
  return {
    ...written,
    testbench: { fileName: `${model.identifier}_tb.${EXPORT_FORMATS[options.format].extension}`, content },
  };
}

export function writeVerilogRtl(model: ExportModel): Written {
  return writeRtl(model, VERILOG);
}

export function writeVhdlRtl(model: ExportModel): Written {
  return writeRtl(model, VHDL);
}
