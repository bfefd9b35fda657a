import { describe, expect, test } from 'vitest';
import { printVerilog } from '../../src-main/export/rtl/languages/verilog.ts';
import { printVerilogTestbench } from '../../src-main/export/rtl/testbench-verilog.ts';
import { printVhdl } from '../../src-main/export/rtl/languages/vhdl.ts';
import { printVhdlTestbench } from '../../src-main/export/rtl/testbench-vhdl.ts';
import { buildHardware } from '../../src-main/export/rtl/module.ts';
import { ARCHITECTURE_NAMES } from '../../src-shared/export/hardware.ts';
import { DATAPATHS, vectorsFor } from '../support/random-datapaths.ts';
import { useScratchFolder } from '../support/scratch.ts';
import { resourcesInYosys, SIMULATORS } from './hardware-tools.ts';

// Random datapaths run in Icarus Verilog and GHDL against the BigInt definition. The test bench also
// checks the stated latency and clocks per sample, with pauses, without them, and after a reset in mid-stream.

const at = useScratchFolder();

describe.each(ARCHITECTURE_NAMES)('%s', (architecture) => {
  test.each(DATAPATHS)('%s', (_, datapath) => {
    const hardware = buildHardware('f', datapath, architecture);
    const [verilog, vectors] = [printVerilog(hardware.module), vectorsFor(datapath)];
    const passed = { status: 0, text: 'PASS\n' };
    expect(SIMULATORS['verilog-rtl'](at(), 'f', verilog, printVerilogTestbench(hardware, vectors))).toEqual(
      passed,
    );
    expect(
      SIMULATORS['vhdl-rtl'](at(), 'f', printVhdl(hardware.module), printVhdlTestbench(hardware, vectors)),
    ).toEqual(passed);

    const { latches, ...resources } = resourcesInYosys(at(), 'f', verilog);
    expect(latches).toBe(0);
    expect(hardware.report).toMatchObject(resources);
    const most = { parallel: Infinity, serial: datapath.length, multiplierless: 0 }[architecture];
    expect(resources.multipliers).toBeLessThanOrEqual(most);
  });
});
