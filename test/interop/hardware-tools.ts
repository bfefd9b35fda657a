import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';

function run(folder, program, ...args) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (error) throw error;
  return { status, text: stdout + stderr };
}

function succeed(...command) {
  const { status, text } = run(...command);
  if (status !== 0) throw new Error(text.slice(-2000));
  return text;
}

/** Each compiles a module and its test bench, and returns the simulator's exit status and all that was printed. */
export const SIMULATORS = {
  'verilog-rtl'(folder, name, module, testbench) {
    fs.writeFileSync(join(folder, 'filter.v'), module);
    fs.writeFileSync(join(folder, 'bench.v'), testbench);
    const warnings = succeed(
      folder,
      'iverilog',
      '-g2001',
      '-Wall',
      '-s',
      `${name}_tb`,
      '-o',
      'bench',
      'filter.v',
      'bench.v',
    );
    const { status, text } = run(folder, 'vvp', '-n', 'bench');
    return { status, text: warnings + text };
  },
  'vhdl-rtl'(folder, name, module, testbench) {
    fs.writeFileSync(join(folder, 'filter.vhd'), module);
    fs.writeFileSync(join(folder, 'bench.vhd'), testbench);
    const { status, text } = run(
      folder,
      'ghdl',
      '-c',
      '--std=93',
      'filter.vhd',
      'bench.vhd',
      '-r',
      `${name}_tb`,
    );
    return { status, text: text.replace(/^bench.vhd.*\(report note\): /m, '') };
  },
};

/** The cells of a Verilog module before any optimization, in the terms of the export's report. */
export function resourcesInYosys(folder, name, module) {
  fs.writeFileSync(join(folder, 'filter.v'), module);
  const script = `read_verilog filter.v; hierarchy -check -top ${name}; proc -norom; opt_clean; check -assert; write_json cells.json`;
  succeed(folder, 'yosys', '-q', '-p', script);
  const { cells, memories = {} } = JSON.parse(fs.readFileSync(join(folder, 'cells.json'), 'utf8')).modules[
    name
  ];
  const all = Object.values(cells);
  const ofType = (pattern) => all.filter(({ type }) => pattern.test(type));
  const adders = ofType(/^\$(add|sub|neg)$/);

  const bits = (cell, direction) =>
    Object.entries(cell.connections).flatMap(([port, wires]) =>
      cell.port_directions[port] === direction ? wires : [],
    );
  const drivers = new Map(all.flatMap((cell) => bits(cell, 'output').map((bit) => [bit, cell])));
  const depths = new Map();
  const depth = (cell) => {
    if (!cell || cell.type === '$dff') return 0;
    if (!depths.has(cell)) {
      const sources = new Set(bits(cell, 'input').map((bit) => drivers.get(bit)));
      depths.set(cell, Number(adders.includes(cell)) + Math.max(0, ...[...sources].map(depth)));
    }
    return depths.get(cell);
  };
  return {
    latches: ofType(/latch/).length,
    multipliers: ofType(/^\$mul$/).length,
    adders: adders.length,
    registerBits: ofType(/^\$dff$/).reduce((sum, cell) => sum + cell.connections.Q.length, 0),
    ramBits: Object.values(memories).reduce((sum, { width, size }) => sum + width * size, 0),
    adderDepth: Math.max(0, ...adders.map(depth)),
  };
}

/** Synthesizes a Verilog module for an FPGA family, and returns the count of each kind of cell. */
export function synthesize(folder, name, module, command) {
  fs.writeFileSync(join(folder, 'filter.v'), module);
  succeed(
    folder,
    'yosys',
    '-q',
    '-p',
    `read_verilog filter.v; ${command} -top ${name}; check -assert; tee -q -o cells.txt stat`,
  );
  const lines = fs.readFileSync(join(folder, 'cells.txt'), 'utf8').matchAll(/^\s+(\S+)\s+(\d+)$/gm);
  return Object.fromEntries([...lines].map(([, cell, count]) => [cell, Number(count)]));
}

/** The netlist after Yosys has optimized a Verilog module. It keeps whole words, which simulate quickly. */
export function netlistOf(folder, name, module) {
  fs.writeFileSync(join(folder, 'filter.v'), module);
  const flow = `synth -noalumacc -run :fine -top ${name}; opt -fast -full; memory_map; opt -full`;
  const checks = 'check -assert; select -assert-none t:*latch*';
  succeed(
    folder,
    'yosys',
    '-q',
    '-p',
    `read_verilog filter.v; ${flow}; ${checks}; write_verilog -noattr netlist.v`,
  );
  return fs.readFileSync(join(folder, 'netlist.v'), 'utf8');
}

/** Throws at any of Verilator's default warnings. */
export function lint(folder, module) {
  fs.writeFileSync(join(folder, 'filter.v'), module);
  succeed(folder, 'verilator', '--lint-only', 'filter.v');
}

/** Throws unless GHDL can synthesize the entity, without latches. */
export function synthesizeVhdl(folder, name, module) {
  fs.writeFileSync(join(folder, 'filter.vhd'), module);
  return succeed(folder, 'ghdl', '--synth', '--std=93', 'filter.vhd', '-e', name);
}
