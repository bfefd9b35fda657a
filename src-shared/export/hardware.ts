/** The options and the report of the formats that write a synthesizable module: those with `rtl` in `formats.ts`. */

export const ARCHITECTURE_NAMES = ['parallel', 'serial', 'multiplierless'] as const;
export type Architecture = (typeof ARCHITECTURE_NAMES)[number];

export const ARCHITECTURES: Record<Architecture, { title: string; summary: string }> = {
  parallel: { title: 'Parallel', summary: 'All products at once, for the highest sample rate' },
  serial: { title: 'Serial', summary: 'One multiplier for each stage, and several clocks for each sample' },
  multiplierless: { title: 'Multiplierless', summary: 'Shifts and shared adders in place of multipliers' },
};

export interface HardwareOptions {
  /** For `verilog-rtl` and `vhdl-rtl`: `parallel` (the default), `serial` or `multiplierless`. */
  architecture?: Architecture;
  /** For `verilog-rtl` and `vhdl-rtl`: the last stage, an FIR filter, puts out its sum without rounding it. */
  fullOutput?: boolean;
  /** For `verilog-rtl` and `vhdl-rtl`: also writes a self-checking test bench. */
  testbench?: boolean;
}

/** What a module holds as it is written, counters included. Synthesis may remove some of it. */
export interface HardwareResources {
  multipliers: number;
  /** Additions, subtractions and negations. */
  adders: number;
  registerBits: number;
  ramBits: number;
  /** The most adders on a path between two registers. */
  adderDepth: number;
}

export interface HardwareReport extends HardwareResources {
  /** The name of the module or entity. */
  module: string;
  architecture: Architecture;
  inputBits: number;
  outputBits: number;
  /** The output stands for `out_data` / 2^outputFractionalBits of the input's full scale. */
  outputFractionalBits: number;
  /** Clocks from the edge that takes an input to the edge at which its first output is valid. */
  latency: number;
  /** The fewest clocks from one input sample to the next. */
  clocksPerSample: number;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function describeTiming({ latency, clocksPerSample }: HardwareReport): string {
  return `${counted(clocksPerSample, 'clock')} per input sample, latency ${counted(latency, 'clock')}`;
}

export function describeResources(resources: HardwareResources): string {
  const { multipliers, adders, registerBits, ramBits, adderDepth } = resources;
  return [
    counted(multipliers, 'multiplier'),
    counted(adders, 'adder'),
    counted(registerBits, 'register bit'),
    ...(ramBits > 0 ? [counted(ramBits, 'RAM bit')] : []),
    `adder depth ${adderDepth}`,
  ].join(', ');
}

/** Pairs of a label and a value, for the header of a module and the command line. */
export function hardwareRows(report: HardwareReport): [string, string][] {
  const word = (bits: number, fractionalBits: number): string =>
    `${bits} bits, signed, value = integer / 2^${fractionalBits}`;
  return [
    ['Module', `${report.module}, ${report.architecture}`],
    ['in_data', word(report.inputBits, report.inputBits - 1)],
    ['out_data', word(report.outputBits, report.outputFractionalBits)],
    ['Timing', describeTiming(report)],
    ['Resources', describeResources(report)],
  ];
}
