// Every option of file filtering is defined here, once. The library's types, the command line's flags, the
// validation, the window's controls and docs/command-line.md are all derived from these entries.
import { PRECISIONS } from '../filter/arithmetic.ts';
import { OUTPUT_EXTENSIONS } from './formats.ts';
import {
  BOOLEAN,
  COLUMN,
  COLUMN_LIST,
  decibels,
  integerFrom,
  oneOf,
  PATH,
  POSITIVE,
  RATE,
  TEXT,
  type OptionType,
} from './option-types.ts';

export type { ColumnChoice } from './option-types.ts';

export const SEPARATORS = ['comma', 'semicolon', 'tab', 'space', 'bar'] as const;
export const DECIMAL_MARKS = ['point', 'comma'] as const;
export const TIME_UNITS = ['d', 'h', 'min', 's', 'ms', 'us', 'ns', 'ps'] as const;
const DATE_ORDERS = ['dmy', 'mdy'] as const;
export const ENCODINGS = ['pcm16', 'pcm24', 'pcm32', 'float32', 'float64'] as const;

export type Separator = (typeof SEPARATORS)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];
export type TimeUnit = (typeof TIME_UNITS)[number];
export type DateOrder = (typeof DATE_ORDERS)[number];
export type WavEncoding = (typeof ENCODINGS)[number];

/** An option's flag is its name in kebab case. */
export interface OptionDefinition<Value = unknown> {
  type: OptionType<Value>;
  /** Its name in the window and in messages. */
  label: string;
  /** For the command line's help and the reference. */
  help: string;
  /** The name of the flag's value in the help. */
  argument?: string;
  /** The value of the flag when it is given alone. */
  preset?: string;
  /** It has no meaning for a file that is not a table. */
  isForTables?: true;
  /** The window may not set it, because it names or replaces a file. */
  accessesFiles?: true;
  /** The window keeps it when other files are opened. */
  isPersistent?: true;
  control?: OptionControl;
}

/** How the window shows an option. Reading options are in the file settings, and need no `section`. */
export interface OptionControl {
  section?: 'before' | 'after' | 'saving';
  hint?: string;
  unit?: string;
  /** What is shown while the option is not set. */
  placeholder?: string;
  choiceLabels?: Record<string, string>;
  /** Common values of a text option. */
  suggestions?: readonly string[];
}

type Schema = Record<string, OptionDefinition>;

export const READ_OPTIONS = {
  sampleRate: {
    type: RATE,
    label: 'Sample rate',
    argument: 'hz',
    help: 'the rate of a file that states none or a wrong one; rows are then taken as evenly spaced',
    control: { unit: 'Hz', placeholder: 'unknown' },
  },
  columns: {
    type: COLUMN_LIST,
    label: 'Columns',
    argument: 'list',
    help: 'the channels to filter, by name or by number from 1: 2,4-6',
  },
  recording: {
    type: integerFrom(1),
    label: 'Recording',
    argument: 'number',
    help: 'one of several blocks, sheets or variables in the file, as inspect lists them',
  },
  timeDimension: {
    type: integerFrom(1),
    label: 'Time dimension',
    argument: 'number',
    help: 'in a NumPy or MAT array: 1 if each column is a channel, 2 if each row is one',
  },
  separator: {
    type: oneOf(SEPARATORS, 'symbol'),
    label: 'Separator',
    argument: 'name',
    help: 'the character between cells',
    isForTables: true,
  },
  decimal: {
    type: oneOf(DECIMAL_MARKS, 'symbol'),
    label: 'Decimal mark',
    argument: 'name',
    help: 'the decimal mark',
    isForTables: true,
  },
  textEncoding: {
    type: TEXT,
    label: 'Text encoding',
    argument: 'name',
    help: 'the character encoding, such as utf-8, utf-16le or windows-1250',
    isForTables: true,
    control: {
      suggestions: [
        'utf-8',
        'utf-16le',
        'utf-16be',
        'windows-1252',
        'windows-1250',
        'windows-1251',
        'shift_jis',
        'gbk',
        'euc-kr',
      ],
    },
  },
  timeColumn: {
    type: COLUMN,
    label: 'Time column',
    argument: 'column',
    help: 'the time column by name or number; none makes every column of numbers a channel',
    isForTables: true,
    control: { suggestions: ['none'] },
  },
  timeUnit: {
    type: oneOf(TIME_UNITS),
    label: 'Time unit',
    argument: 'unit',
    help: 'the unit of the time column',
    isForTables: true,
  },
  dateOrder: {
    type: oneOf(DATE_ORDERS),
    label: 'Date order',
    argument: 'order',
    help: 'the order of day and month in dates such as 01/02/2024',
    isForTables: true,
  },
  headerLine: {
    type: integerFrom(0),
    label: 'Names in line',
    argument: 'number',
    help: 'the line with the names of the columns; 0 for none',
    isForTables: true,
  },
  dataLine: {
    type: integerFrom(1),
    label: 'Samples from line',
    argument: 'number',
    help: 'the line with the first samples',
    isForTables: true,
  },
  skipText: {
    type: BOOLEAN,
    label: 'Skip text among the samples',
    help: 'pass over lines of text among the samples, and keep them in the output',
    isForTables: true,
  },
} satisfies Schema;

/** With none of these but `fullScale`, a design runs in its own `spec.arithmetic`, or else in float64. */
export const ARITHMETIC_OPTIONS = {
  precision: {
    type: oneOf(PRECISIONS),
    label: 'Precision',
    argument: 'name',
    help: "compute what the exported code computes in this precision (default: the design's own, or float64)",
  },
  bits: {
    type: integerFrom(2),
    label: 'Word length',
    argument: 'count',
    help: "the coefficients' word length in fixed, sign included (default: 16)",
  },
  fractionalBits: {
    type: integerFrom(0),
    label: 'Fraction length',
    argument: 'count',
    help: "the coefficients' fraction length in fixed (default: the largest that fits)",
  },
  dataBits: {
    type: integerFrom(2),
    label: 'Data width',
    argument: 'count',
    help: 'the word length of input and output samples in fixed (default: 16, or 32 for coefficients above 16 bits)',
  },
  target: {
    type: oneOf(['cmsis'] as const),
    label: 'Target',
    argument: 'name',
    help: "compute what Arm's CMSIS-DSP functions compute",
  },
  fullScale: {
    type: POSITIVE,
    label: 'Full scale',
    argument: 'value',
    help: "the signal's value that is full scale in fixed point, such as 32768 for counts (default: 1)",
    control: {
      section: 'before',
      placeholder: '1',
      hint: 'In fixed point: the value, in the units of the file, that fills the input word.',
    },
  },
} satisfies Schema;

const RUN_OPTIONS = {
  zeroPhase: {
    type: BOOLEAN,
    label: 'Zero phase',
    help: 'filter forward, then backward: no delay, and the magnitude squared',
    isPersistent: true,
  },
  compensateDelay: {
    type: BOOLEAN,
    label: 'Delay removed',
    help: "remove a linear-phase filter's delay and keep the length",
    isPersistent: true,
  },
  steadyState: {
    type: BOOLEAN,
    label: 'Start in steady state',
    help: 'start as if the first sample had always been there, so that an offset does not ring',
    isPersistent: true,
  },
  cascade: {
    type: BOOLEAN,
    label: "Include the design's cascade filter and period",
    help: "run a linear program's filter with its cascadeFilter and period",
    isPersistent: true,
    control: { section: 'after' },
  },
  missing: {
    type: oneOf(['interpolate', 'split']),
    label: 'Missing values',
    argument: 'method',
    help: 'interpolate missing values linearly, or filter each unbroken segment alone',
    control: {
      section: 'before',
      placeholder: 'Stop and tell me',
      choiceLabels: { interpolate: 'Interpolate across the gaps', split: 'Filter each segment alone' },
    },
  },
  resample: {
    type: RATE,
    label: 'Resample to',
    argument: 'hz',
    help: 'convert to this even rate before filtering',
    control: {
      section: 'before',
      unit: 'Hz',
      placeholder: 'no change',
      hint: 'Converts to this even rate first. Uneven time steps need it.',
    },
  },
  /** Left out, it follows `force`. */
  allowUnstable: {
    type: BOOLEAN,
    label: 'Allow an unstable filter',
    help: 'run an unstable filter, without replacing outputs',
  },
} satisfies Schema;

export const WRITE_OPTIONS = {
  encoding: {
    type: oneOf(ENCODINGS),
    label: 'Encoding',
    argument: 'name',
    help: "the sample encoding of an audio output, in place of the input's",
    control: {
      section: 'saving',
      choiceLabels: {
        pcm16: '16-bit integer',
        pcm24: '24-bit integer',
        pcm32: '32-bit integer',
        float32: '32-bit float',
        float64: '64-bit float',
      },
    },
  },
  normalize: {
    type: decibels(-200, 0),
    label: 'Normalize to',
    argument: 'dB',
    preset: '0',
    help: 'scale the peak of the filtered channels to this level, in dB of full scale',
    control: {
      section: 'saving',
      unit: 'dB',
      placeholder: 'no change',
      hint: 'Scales the peak to this level. 0 dB is full scale, or a value of 1.',
    },
  },
  dither: {
    type: BOOLEAN,
    label: 'Dither',
    help: 'add triangular noise of one step before rounding to integers',
    control: { section: 'saving' },
  },
  fitRange: {
    type: BOOLEAN,
    label: 'Fit the physical range (EDF, BDF)',
    help: "fit the physical range of each filtered EDF or BDF channel to its values, in place of the input's range",
    control: { section: 'saving' },
  },
  stateIn: {
    type: PATH,
    label: 'Initial state',
    argument: 'file',
    help: 'continue from the state that an earlier run saved',
    accessesFiles: true,
  },
  stateOut: {
    type: PATH,
    label: 'Final state',
    argument: 'file',
    help: 'save the final state',
    accessesFiles: true,
  },
  force: {
    type: BOOLEAN,
    label: 'Replace existing files',
    help: 'replace existing outputs, and run an unstable filter',
    accessesFiles: true,
  },
} satisfies Schema;

/** These apply to a list of inputs, so the library's `filterFile` does not take them. */
export const BATCH_OPTIONS = {
  format: { type: oneOf(OUTPUT_EXTENSIONS), label: 'Format', argument: 'name', help: 'convert every file' },
  suffix: { type: TEXT, label: 'Suffix', argument: 'text', help: 'add this to the name of each output' },
  continuous: {
    type: BOOLEAN,
    label: 'One recording',
    help: 'the files are the parts of one recording, in order',
  },
} satisfies Schema;

export const FILTER_OPTIONS = { ...READ_OPTIONS, ...RUN_OPTIONS, ...ARITHMETIC_OPTIONS, ...WRITE_OPTIONS };

/** The headings of the command line's help and of the reference. */
export const OPTION_GROUPS: Record<string, Schema> = {
  Filtering: RUN_OPTIONS,
  Arithmetic: ARITHMETIC_OPTIONS,
  Writing: WRITE_OPTIONS,
  'Several inputs': BATCH_OPTIONS,
  Reading: READ_OPTIONS,
};

type ValuesOf<Options> = {
  [Name in keyof Options]?: Options[Name] extends { type: OptionType<infer Value> } ? Value : never;
};

/** Overrides for what is otherwise detected from the file. */
export type ReadOptions = ValuesOf<typeof READ_OPTIONS>;
/** How the filter is run. */
export type RunOptions = ValuesOf<typeof RUN_OPTIONS & typeof ARITHMETIC_OPTIONS>;
export type WriteOptions = ValuesOf<typeof WRITE_OPTIONS>;
export type BatchOptions = ValuesOf<typeof BATCH_OPTIONS>;
export type FilterOptions = ReadOptions & RunOptions & WriteOptions;
export type OptionName = keyof (FilterOptions & BatchOptions);

export type WindowOption = {
  [Name in keyof FilterOptions]-?: (typeof FILTER_OPTIONS)[Name] extends { accessesFiles: true }
    ? never
    : Name;
}[keyof FilterOptions];
export type WindowOptions = Pick<FilterOptions, WindowOption>;

export const OPTIONS: Record<OptionName, OptionDefinition> = { ...FILTER_OPTIONS, ...BATCH_OPTIONS };

export function optionNames<Name extends OptionName>(schema: Record<Name, OptionDefinition>): Name[] {
  return Object.keys(schema) as Name[];
}

export function isOptionName(name: string): name is OptionName {
  return Object.hasOwn(OPTIONS, name);
}

export const TABLE_OPTIONS = optionNames(READ_OPTIONS).filter((name) => OPTIONS[name].isForTables);
export const WINDOW_OPTIONS = optionNames(FILTER_OPTIONS).filter(
  (name): name is WindowOption => !OPTIONS[name].accessesFiles,
);

export const SIGNAL_LIMITS = {
  /** Channels of a WAV file, and columns of a table. */
  channels: 4096,
  lineBytes: 1 << 20,
  /** What is unpacked from one compressed workbook, NumPy archive or MAT file. */
  unpackedBytes: 8 * 2 ** 30,
  /** The order of one FIR filter. */
  firOrder: 1 << 20,
  /** The order of one recursive filter. */
  recursiveOrder: 1 << 16,
  /** How many times higher or lower than the input's a resampled rate may be. */
  resampleRatio: 10_000,
  /** The frames that filling pauses may give, or ten times the file's if that is more. */
  bridgedFrames: 50_000_000,
} as const;
