import type { ErrorInfo, Warning } from '../errors.ts';
import type { ArithmeticReport, PrecisionName } from '../filter/arithmetic.ts';
import type { SignalFormat } from './formats.ts';
import type { DateOrder, DecimalMark, Separator, TimeUnit } from './options.ts';

export interface ChannelName {
  name: string;
  /** Its place in the file, from 1. */
  column: number;
  unit?: string;
}

export interface ChannelInfo extends ChannelName {
  /** `null` when no value is present. */
  min: number | null;
  max: number | null;
  /** Samples that are empty or not finite. */
  missing: number;
}

/**
 * Only a `signal` is filtered by default. An `index` counts the rows, or is an axis in an unknown unit. A `counter`
 * counts something else, such as frames or packets. A `marker` holds events, labels or status codes.
 */
export type ColumnRole = 'signal' | 'time' | 'index' | 'counter' | 'marker' | 'text';

export interface ColumnInfo extends ChannelName {
  role: ColumnRole;
}

/** How a table was read. Each guess has an option of the same name. */
export interface TableInfo {
  textEncoding: string;
  separator: Separator;
  decimal: DecimalMark;
  dataLine: number;
  /** 0 when the columns have no names. */
  headerLine: number;
  timeColumn: number | null;
  timeUnit: TimeUnit | null;
  /** The file does not state the unit, and the times were taken as seconds. */
  isTimeUnitGuessed?: boolean;
  dateOrder: DateOrder | null;
  /** Lines among the samples that are not rows of them. */
  skippedLines?: number;
  /** The cells of the first rows of samples. */
  firstRows: string[][];
}

export interface WavInfo {
  container: 'RIFF' | 'RIFX' | 'RF64';
  /** `pcm24`, `float32`, `alaw`, `mulaw`, `ima-adpcm`... */
  encoding: string;
  channelMask: number | null;
  /** The identifiers of the chunks that an output keeps. */
  metadata: string[];
}

/** How an array in a NumPy or MAT file was read. */
export interface ArrayInfo {
  /** The format with its version, such as `MAT 7.3`. */
  container: string;
  /** With the structs that hold it, such as `trial(2).emg`. */
  variable: string;
  shape: number[];
  /** Whether the first index varies fastest, as in MATLAB and Fortran. */
  isColumnMajor: boolean;
  type: `${'int' | 'uint'}${8 | 16 | 32 | 64}` | `float${16 | 32 | 64}`;
  /** A complex element gives two channels, and a record one for each numeric field. */
  kind: 'real' | 'complex' | 'record';
  /** From 1. */
  timeDimension: number;
  timeUnit: TimeUnit | null;
  /** The variable or column that gave the sample rate. */
  rateFrom: string | null;
}

/** One of several blocks, sheets or variables in a file. */
export interface RecordingInfo {
  /** The value of the option `recording` that picks it, from 1. */
  number: number;
  name: string;
  /** Left out where they are not known without reading the recording. */
  frames?: number;
  channels?: number;
  sampleRate?: number | null;
}

/** What is known of a signal file once it is open. `describeReading` puts it into one line. */
export interface SignalDescription {
  format: SignalFormat;
  /** `null` when the file does not state it, or its steps are uneven. */
  sampleRate: number | null;
  sampleRateSource: 'header' | 'time-column' | 'option' | null;
  frames: number;
  /** Present when the recording pauses. The `missing` samples are not among `frames`. */
  pauses?: { count: number; missing: number };
  /** Those that are filtered. */
  channels: ChannelName[];
  /** Every channel or column. */
  columns: ColumnInfo[];
  /** Present when the file holds more than one. */
  recordings?: RecordingInfo[];
  /** The number of the one that was read. Present with `recordings`. */
  recording?: number;
  /** How the samples are stored, such as `pcm24`, in a format that has encodings. */
  encoding?: string;
  /** The encoding that an output in the same format gets by default. */
  outputEncoding?: string;
  wav?: WavInfo;
  /** For FLAC, AIFF, EDF and BDF: the variant of the format, and the metadata that an output in it keeps. */
  container?: { name: string; metadata: string[] };
  /** Present for every format that is laid out as a table. */
  table?: TableInfo;
  /** The name of the sheet that was read from a workbook. */
  sheet?: string;
  array?: ArrayInfo;
  warnings: Warning[];
  /** Errors that must be resolved before the file can be filtered. */
  obstacles: ErrorInfo[];
}

export interface SignalInfo extends SignalDescription {
  channels: ChannelInfo[];
}

/** The values that did not fit their fixed-point format. They saturate, or wrap around in CMSIS-DSP's q31. */
export interface OverflowCounts {
  /** Input samples beyond full scale. */
  input: number;
  /** In sections, and between stages. */
  internal: number;
  output: number;
}

export interface FilterReport {
  input: string;
  output: string;
  /** Of the output. */
  frames: number;
  sampleRate: number | null;
  /** The names of the channels that were filtered. */
  channels: string[];
  /** A WAV encoding, or `table`. */
  encoding: string;
  clippedSamples: number;
  /** The gain that normalizing applied, in dB. */
  gain?: number;
  /** Present in any arithmetic but float64. */
  precision?: PrecisionName;
  /** The predicted round-off. Present with `precision`, for a single filter. */
  arithmetic?: ArithmeticReport;
  /** Present in fixed point. */
  overflows?: OverflowCounts;
  warnings: Warning[];
}

/** One file of a batch. */
export type BatchEntry = { input: string; report: FilterReport } | { input: string; error: ErrorInfo };
