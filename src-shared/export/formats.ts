import type { OptionFix, Warning } from '../errors.ts';
import { PRECISIONS, type Arithmetic, type PrecisionName } from '../filter/arithmetic.ts';
import { isComplex } from '../filter/filter.ts';
import type { Report } from '../filter/result.ts';
import {
  changesRate,
  separateStagesOf,
  stagesOf,
  type FilterStage,
  type StoredFilter,
} from '../filter/stages.ts';
import type { HardwareOptions, HardwareReport } from './hardware.ts';

export { PRECISIONS };
export type ExportPrecision = PrecisionName;

export interface FormatEntry {
  title: string;
  summary: string;
  extension: string;
  /** The first is the default. */
  precisions: readonly ExportPrecision[];
  /** It holds or describes the code that runs the filter, so `report.arithmetic` is about it. */
  runsFilter?: boolean;
  /** It lists integer taps, also for a CIC stage. */
  integerTaps?: boolean;
  /** It cannot hold complex taps. */
  realOnly?: boolean;
  firOnly?: boolean;
  /** It holds no FIR filter longer than a second-order section. */
  biquadsOnly?: boolean;
  /** A cascade is exported one stage at a time. */
  oneStage?: boolean;
  /** It cannot hold a stage that changes the sample rate. */
  singleRate?: boolean;
  /** It writes a synthesizable module, takes `HardwareOptions` and returns `hardware`. */
  rtl?: boolean;
}

const FIXED_PRECISIONS = ['fixed', 'q15', 'q31'] as const;

const ENTRIES = {
  c: {
    title: 'C',
    summary: 'One C99 file with the coefficients and a filtering function',
    extension: 'c',
    precisions: PRECISIONS,
    runsFilter: true,
  },
  cmsis: {
    title: 'CMSIS-DSP',
    summary: "An FIR filter or biquad cascade for Arm's DSP library",
    extension: 'c',
    precisions: ['float32', 'q15', 'q31'],
    runsFilter: true,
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
    precisions: FIXED_PRECISIONS,
    integerTaps: true,
    oneStage: true,
    realOnly: true,
    firOnly: true,
  },
  verilog: {
    title: 'Verilog package',
    summary: 'A SystemVerilog coefficient package',
    extension: 'sv',
    precisions: FIXED_PRECISIONS,
    integerTaps: true,
    oneStage: true,
  },
  vhdl: {
    title: 'VHDL package',
    summary: 'A VHDL coefficient package',
    extension: 'vhd',
    precisions: FIXED_PRECISIONS,
    integerTaps: true,
    oneStage: true,
  },
  'verilog-rtl': {
    title: 'Verilog module',
    summary: 'A synthesizable filter in Verilog-2001',
    extension: 'v',
    precisions: FIXED_PRECISIONS,
    realOnly: true,
    rtl: true,
  },
  'vhdl-rtl': {
    title: 'VHDL entity',
    summary: 'A synthesizable filter in VHDL-93',
    extension: 'vhd',
    precisions: FIXED_PRECISIONS,
    realOnly: true,
    rtl: true,
  },
  csv: {
    title: 'CSV',
    summary: 'One tap or one section a row',
    extension: 'csv',
    precisions: PRECISIONS,
    singleRate: true,
  },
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
    singleRate: true,
  },
  sox: {
    title: 'SoX',
    summary: 'A shell script that runs the filter in sox',
    extension: 'sh',
    precisions: ['float64'],
    singleRate: true,
    realOnly: true,
  },
  ffmpeg: {
    title: 'FFmpeg',
    summary: 'A shell script that runs the filter in ffmpeg',
    extension: 'sh',
    precisions: ['float64'],
    singleRate: true,
    realOnly: true,
  },
  apo: {
    title: 'Equalizer APO',
    summary: 'Bands or biquads for Equalizer APO, and for players that import its text',
    extension: 'txt',
    precisions: ['float64'],
    singleRate: true,
    realOnly: true,
    biquadsOnly: true,
  },
  minidsp: {
    title: 'miniDSP',
    summary: "Biquads for a miniDSP's advanced mode",
    extension: 'txt',
    precisions: ['float64'],
    singleRate: true,
    realOnly: true,
    biquadsOnly: true,
  },
  camilladsp: {
    title: 'CamillaDSP',
    summary: 'The filters and a pipeline step for CamillaDSP',
    extension: 'yml',
    precisions: ['float64'],
    singleRate: true,
    realOnly: true,
  },
  report: {
    title: 'Report',
    summary: 'One HTML page with the specification, plots and verdict',
    extension: 'html',
    precisions: PRECISIONS,
    runsFilter: true,
  },
} satisfies Record<string, FormatEntry>;

export type ExportFormat = keyof typeof ENTRIES;
export const EXPORT_FORMATS: Record<ExportFormat, FormatEntry> = ENTRIES;
export const FORMAT_NAMES = Object.keys(ENTRIES) as ExportFormat[];

export interface ExportObstacle {
  message: string;
  fixes: OptionFix[];
}

const AS_C: OptionFix = { label: 'Export C', options: { format: 'c' } };
const AS_JSON: OptionFix = { label: 'Export JSON', options: { format: 'json' } };

/** The library keeps a factor in 8 bits. */
const MAX_CMSIS_FACTOR = 255;

function lackingInCmsis(stage: FilterStage): string | undefined {
  const { filter, up, down } = stage;
  if (!changesRate([stage])) return undefined;
  if (filter.kind !== 'fir') return 'an IIR stage that changes the sample rate';
  if (up > 1 && down > 1) return `a stage that changes the sample rate by a fraction (${up}/${down})`;
  return up * down > MAX_CMSIS_FACTOR ? `a rate change above ${MAX_CMSIS_FACTOR} in one stage` : undefined;
}

function obstacleOf(format: ExportFormat, stages: FilterStage[]): ExportObstacle | undefined {
  const { realOnly, firOnly, oneStage, singleRate } = EXPORT_FORMATS[format];
  if (singleRate && changesRate(stages))
    return {
      message: `The ${format} format holds no stage that changes the sample rate. Use c, python, matlab or json.`,
      fixes: [AS_C, AS_JSON],
    };
  const lacking = format === 'cmsis' ? stages.map(lackingInCmsis).find(Boolean) : undefined;
  if (lacking) return { message: `CMSIS-DSP has no function for ${lacking}. Use c.`, fixes: [AS_C] };
  if (oneStage && stages.length > 1)
    return {
      message: `The ${format} format holds one filter, and this design has ${stages.length} stages. Export one stage at a time, or use c.`,
      fixes: [AS_C],
    };
  if (realOnly && stages.some(({ filter }) => isComplex(filter)))
    return {
      message: `The ${format} format holds no complex taps. Use c, python, matlab, verilog, vhdl or csv.`,
      fixes: [AS_C],
    };
  const isLongFir = ({ filter, period }: FilterStage): boolean =>
    filter.kind === 'fir' && (filter.b.length - 1) * period > 2;
  if (EXPORT_FORMATS[format].biquadsOnly && stages.some(isLongFir))
    return {
      message: `The ${format} format holds only biquads, not FIR taps. Use wav, for a convolver, or camilladsp.`,
      fixes: [
        { label: 'Export the impulse response', options: { format: 'wav' } },
        { label: 'Export for CamillaDSP', options: { format: 'camilladsp' } },
      ],
    };
  if (firOnly && stages.some(({ filter }) => filter.kind !== 'fir'))
    return {
      message: `The ${format} format holds only FIR taps. Use verilog or vhdl for an IIR filter.`,
      fixes: [
        { label: 'Export Verilog', options: { format: 'verilog' } },
        { label: 'Export VHDL', options: { format: 'vhdl' } },
      ],
    };
  return undefined;
}

/** Why the format cannot hold the design, or its stage of that number, if it cannot. */
export function exportObstacle(
  format: ExportFormat,
  design: StoredFilter,
  stage?: number,
): ExportObstacle | undefined {
  const parts = (design.stages ?? []).map((stored) => stagesOf({ stages: [stored] }));
  if (stage !== undefined) return obstacleOf(format, parts[stage - 1] ?? []);
  const obstacle = obstacleOf(format, separateStagesOf(design));
  if (!obstacle || parts.length < 2) return obstacle;
  const byStage = parts.flatMap((part, index): OptionFix[] =>
    obstacleOf(format, part)
      ? []
      : [{ label: `Export stage ${index + 1} (${part[0].name})`, options: { stage: index + 1 } }],
  );
  return { ...obstacle, fixes: [...byStage, ...obstacle.fixes] };
}

/** The message of `exportObstacle`. */
export function formatObstacle(
  format: ExportFormat,
  design: StoredFilter,
  stage?: number,
): string | undefined {
  return exportObstacle(format, design, stage)?.message;
}

export interface ExportOptions extends HardwareOptions {
  /** One of the formats that `tapwright export --help` lists. */
  format: ExportFormat;
  /** Any text. It appears in a comment, and identifiers and the file name are made from it. */
  name?: string;
  /** `float64`, `float32`, `q15`, `q31` or `fixed`. Each format has its default. */
  precision?: ExportPrecision;
  /** The word length of `fixed`, sign included. By default 16, or what a fixed-point design needs. */
  bits?: number;
  /** The fraction length of `fixed`. By default, the largest that fits in the word. */
  fractionalBits?: number;
  /** The word length of input and output samples in `fixed`. By default 16, or 32 for coefficients above 16 bits. */
  dataBits?: number;
  /** Hertz, for a filter that has no sample rate of its own. */
  sampleRate?: number;
  /** One of the design's `stages`, counted from 1, in place of the whole. */
  stage?: number;
  /** Samples of a `wav` impulse response. By default, until it has decayed. */
  length?: number;
}

export interface ExportedFilter {
  format: ExportFormat;
  /** A safe name for the file, with its extension. */
  fileName: string;
  /** Bytes for `wav`, text for the others. */
  content: string | Uint8Array;
  precision: ExportPrecision;
  /** The word length, for fixed point. */
  bits?: number;
  /** The fraction length of a single filter. */
  fractionalBits?: number;
  /** The word length of input and output samples, for fixed point. */
  dataBits?: number;
  /** For a cascade: each stage, with its own fraction length. */
  stages?: { name: string; arithmetic: Arithmetic }[];
  /** For `verilog-rtl` and `vhdl-rtl`: the module's ports, timing and resources. */
  hardware?: HardwareReport;
  /** With the option `testbench`. */
  testbench?: { fileName: string; content: string };
  /** Measured on the coefficients as they were exported. */
  report: Report;
  warnings: Warning[];
}
