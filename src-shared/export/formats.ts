import type { Warning } from '../errors.ts';
import type { Coefficients, Report } from '../filter/result.ts';

/** `q15` and `q31` are fixed point in 16 and 32 bits, with at most 15 and 31 fractional bits. */
export const PRECISIONS = ['float64', 'float32', 'q15', 'q31', 'fixed'] as const;
export type ExportPrecision = (typeof PRECISIONS)[number];

export interface FormatEntry {
  title: string;
  summary: string;
  extension: string;
  /** The first is the default. */
  precisions: readonly ExportPrecision[];
  /** It cannot hold complex taps. */
  realOnly?: boolean;
  firOnly?: boolean;
}

const WORDS = ['fixed', 'q15', 'q31'] as const;

const ENTRIES = {
  c: {
    title: 'C',
    summary: 'One C99 file with the coefficients and a filtering function',
    extension: 'c',
    precisions: PRECISIONS,
  },
  cmsis: {
    title: 'CMSIS-DSP',
    summary: "An FIR filter or biquad cascade for Arm's DSP library",
    extension: 'c',
    precisions: ['float32', 'q15', 'q31'],
    realOnly: true,
  },
  python: {
    title: 'Python',
    summary: 'A module for NumPy and SciPy',
    extension: 'py',
    precisions: PRECISIONS,
  },
  matlab: {
    title: 'MATLAB, Octave',
    summary: 'A script that needs no toolbox',
    extension: 'm',
    precisions: PRECISIONS,
  },
  coe: {
    title: 'COE',
    summary: "Integer taps for AMD's (Xilinx) FIR Compiler",
    extension: 'coe',
    precisions: WORDS,
    realOnly: true,
    firOnly: true,
  },
  verilog: {
    title: 'Verilog',
    summary: 'A SystemVerilog coefficient package',
    extension: 'sv',
    precisions: WORDS,
  },
  vhdl: { title: 'VHDL', summary: 'A VHDL coefficient package', extension: 'vhd', precisions: WORDS },
  csv: { title: 'CSV', summary: 'One tap or one section a row', extension: 'csv', precisions: PRECISIONS },
  json: {
    title: 'JSON',
    summary: 'The design result, which Tapwright reads back',
    extension: 'json',
    precisions: PRECISIONS,
  },
  wav: {
    title: 'WAV',
    summary: 'The impulse response, for a convolver',
    extension: 'wav',
    precisions: ['float32', 'float64'],
  },
  sox: {
    title: 'SoX',
    summary: 'A shell script that runs the filter in sox',
    extension: 'sh',
    precisions: ['float64'],
    realOnly: true,
  },
  ffmpeg: {
    title: 'FFmpeg',
    summary: 'A shell script that runs the filter in ffmpeg',
    extension: 'sh',
    precisions: ['float64'],
    realOnly: true,
  },
  report: {
    title: 'Report',
    summary: 'One HTML page with the specification, plots and verdict',
    extension: 'html',
    precisions: PRECISIONS,
  },
} satisfies Record<string, FormatEntry>;

export type ExportFormat = keyof typeof ENTRIES;
export const EXPORT_FORMATS: Record<ExportFormat, FormatEntry> = ENTRIES;
export const FORMAT_NAMES = Object.keys(ENTRIES) as ExportFormat[];

/** Why the format cannot hold this filter, with the cure. */
export function formatObstacle(format: ExportFormat, { bImag, a, sos }: Coefficients): string | undefined {
  const { realOnly, firOnly } = EXPORT_FORMATS[format];
  if (realOnly && bImag)
    return `The ${format} format holds no complex taps. Use c, python, matlab, verilog, vhdl or csv.`;
  if (firOnly && (sos || a))
    return `The ${format} format holds only FIR taps. Use verilog or vhdl for an IIR filter.`;
  return undefined;
}

export interface ExportOptions {
  format: ExportFormat;
  /** Any text. It appears in a comment, and identifiers and the file name are made from it. */
  name?: string;
  precision?: ExportPrecision;
  /** The word length of `fixed`, with the sign. 16, or what a fixed-point design needs. */
  bits?: number;
  /** By default, as many as fit in the word. */
  fractionalBits?: number;
  /** Hertz, for a filter that has no sample rate of its own. */
  sampleRate?: number;
  /** One of the design's `stages`, counted from 1, in place of the filter. */
  stage?: number;
  /** Samples of a `wav` impulse response. By default, until it has died away. */
  length?: number;
}

export interface ExportedFilter {
  format: ExportFormat;
  /** A safe name for the file, with its extension. */
  fileName: string;
  /** Bytes for `wav`, text for the others. */
  content: string | Uint8Array;
  precision: ExportPrecision;
  bits?: number;
  fractionalBits?: number;
  /** Measured on the coefficients as they were exported. */
  report: Report;
  warnings: Warning[];
}
