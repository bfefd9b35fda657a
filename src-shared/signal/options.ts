export const SEPARATORS = ['comma', 'semicolon', 'tab', 'space', 'bar'] as const;
export const DECIMAL_MARKS = ['point', 'comma'] as const;
export const TIME_UNITS = ['d', 'h', 'min', 's', 'ms', 'us', 'ns', 'ps'] as const;
export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export const ENCODINGS = ['pcm16', 'pcm24', 'pcm32', 'float32', 'float64'] as const;
export const MISSING_CURES = ['interpolate', 'split'] as const;

export type Separator = (typeof SEPARATORS)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];
export type TimeUnit = (typeof TIME_UNITS)[number];
export type DateOrder = (typeof DATE_ORDERS)[number];
export type WavEncoding = (typeof ENCODINGS)[number];

/** A column or channel: its name, or its number from 1. Text may also be a range, such as `2-5`. */
export type ColumnChoice = string | number;

/** Overrides for what is otherwise found from the file. */
export interface ReadOptions {
  /** Hertz. The rows of a table are then taken as evenly spaced. */
  sampleRate?: number;
  /** The channels to filter. The others pass unchanged. */
  columns?: ColumnChoice[];
  separator?: Separator;
  decimal?: DecimalMark;
  /** `utf-8`, `utf-16le`, `windows-1250`, `shift_jis`... */
  textEncoding?: string;
  /** The line with the first samples, from 1. */
  dataLine?: number;
  /** The line with the columns' names; 0 when there is none. */
  headerLine?: number;
  /** `none` makes every column of numbers a channel. */
  timeColumn?: ColumnChoice;
  timeUnit?: TimeUnit;
  dateOrder?: DateOrder;
}

/** The overrides that mean nothing to a WAV file. */
export const TABLE_OPTIONS = [
  'separator',
  'decimal',
  'textEncoding',
  'dataLine',
  'headerLine',
  'timeColumn',
  'timeUnit',
  'dateOrder',
] as const satisfies (keyof ReadOptions)[];

/** How the filter is run. */
export interface RunOptions {
  /** Forwards, then backwards: no delay, and the magnitude squared. */
  zeroPhase?: boolean;
  /** Removes a linear-phase filter's delay and keeps the length. */
  compensateDelay?: boolean;
  /** Starts as if the first sample had always been there, so that an offset does not ring. */
  steadyState?: boolean;
  /** Bridges missing values with straight lines, or filters each unbroken stretch alone. */
  missing?: (typeof MISSING_CURES)[number];
  /** Converts to this even rate, in hertz, before filtering. */
  resample?: number;
  /** Left out, it follows `force`. */
  allowUnstable?: boolean;
  /** Runs a linear programme's filter with its `cascadeFilter` and `period`, and not its own taps alone. */
  cascade?: boolean;
}

export interface WriteOptions {
  /** For a WAV output. The default is the input's. */
  encoding?: WavEncoding;
  /** Scales the filtered channels so that their peak is at this level, in dB of full scale. */
  normalize?: number;
  /** Adds triangular noise of one step before rounding to integers. */
  dither?: boolean;
  /** Continues from the state that an earlier run saved in this file. */
  stateIn?: string;
  stateOut?: string;
  /** Replaces existing outputs, and runs an unstable filter. */
  force?: boolean;
}

export type FilterOptions = ReadOptions & RunOptions & WriteOptions;

export const SIGNAL_LIMITS = {
  /** Channels of a WAV file, and columns of a table. */
  channels: 4096,
  lineBytes: 1 << 20,
  /** The order of one FIR filter. */
  firOrder: 1 << 20,
  /** The order of one recursive filter. */
  recursiveOrder: 1 << 16,
  /** How many times higher or lower than the input's a resampled rate may be. */
  resampleRatio: 10_000,
} as const;
