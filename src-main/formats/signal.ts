import { inputError, type OptionFix, type TapwrightError, type Warning } from '../../src-shared/errors.ts';
import { related } from '../../src-shared/signal/fixes.ts';
import type { SignalFormat } from '../../src-shared/signal/formats.ts';
import type { SignalDescription } from '../../src-shared/signal/info.ts';
import { SIGNAL_LIMITS, type ReadOptions } from '../../src-shared/signal/options.ts';
import { damagedError } from '../files/file-errors.ts';
import type { InputFile } from '../files/input-file.ts';
import type { OutputPlan, OutputRequest } from './codec.ts';
import type { Samples } from '../stream/samples.ts';

/** A column that holds the time of each sample. */
export interface TimeColumn {
  column: number;
  /** The mean step, where the column does not state its unit. */
  stepWithoutUnit?: number;
  /** Present when the unit is known and the steps are not exactly even. Times are in the column's own unit. */
  uneven?: { first: number; last: number; meanStep: number; secondsPerUnit: number };
}

/** Samples that a recording leaves out before one of its frames. */
export interface Pause {
  frame: number;
  missing: number;
}

export function countPauses(pauses: Pause[]): { count: number; missing: number } {
  return { count: pauses.length, missing: pauses.reduce((sum, { missing }) => sum + missing, 0) };
}

/** Whether a signal may grow from `frames` to `filled` as its pauses are filled. A wrong time could fill a disk. */
export function canBridge(frames: number, filled: number): boolean {
  return filled <= Math.max(10 * frames, SIGNAL_LIMITS.bridgedFrames);
}

/** An open signal file of any format. It lasts as long as the workspace it was opened in. */
export interface Signal {
  path: string;
  description: SignalDescription;
  /** The relative amount by which a filter's rate may differ from the signal's. */
  rateTolerance: number;
  /** Some columns, counted from 1. Missing values are not finite. */
  samples(columns: number[]): Samples;
  time?: TimeColumn;
  /** In rising order. They come with an `uneven-time` obstacle whose reason is `pause`. */
  pauses?: Pause[];
  /** The samples may include NaN or infinity that opening did not look for, so they are checked as they are read. */
  mayHaveNonFinite?: boolean;
  /** Opening does not read the samples, and any block can be read directly, so threads can share the file. */
  isRandomAccess?: boolean;
  /** Where a sample is stored, for error messages. */
  byteOffsetOf?(frame: number, column: number): number;
  /** The loudspeakers of an audio file's channels, as WAV states them. */
  channelMask?: number;
  /** What only an output from `planOutput` keeps, as phrases for a warning: "the tags". */
  ownMetadata?: string[];
  /** The formats that `planOutput` writes, where that is more than the file's own. */
  outputFormats?: SignalFormat[];
  /** An output in this file's own format, which keeps its metadata. */
  planOutput?(request: OutputRequest): OutputPlan;
}

export function unknownRateError(signal: Signal, need: string, fixes?: OptionFix[]): TapwrightError {
  const hasTimes = signal.time !== undefined;
  const message = `${signal.path} does not state its sample rate, ${need}. Give the sample rate${hasTimes ? ', or the unit of its time column' : ''}.`;
  const advice = hasTimes ? related('sampleRate', 'timeUnit') : related('sampleRate');
  return inputError('unknown-rate', message, { field: 'sampleRate', fixes, ...advice });
}

export function damagedFileError(
  format: SignalFormat,
  file: InputFile,
  byte: number,
  problem: string,
): TapwrightError {
  return damagedError(file.path, byte, problem, `bad-${format}`);
}

/** `byte` is where the header states the count. */
export function checkChannelCount(file: InputFile, channels: number, byte: number): void {
  if (channels <= SIGNAL_LIMITS.channels) return;
  const message = `${file.path} has ${channels} channels, and the limit is ${SIGNAL_LIMITS.channels}. Split the file first.`;
  throw inputError('too-many-channels', message, { place: { byte } });
}

/** The rate that a header states, unless the options give another. `stated` is 0 when it states none. */
export function headerRateOf(
  stated: number,
  options: ReadOptions,
  warnings: Warning[],
): Pick<SignalDescription, 'sampleRate' | 'sampleRateSource'> {
  const sampleRate = options.sampleRate ?? (stated || null);
  if (stated > 0 && sampleRate !== stated) {
    const message = `The header gives ${stated} Hz. The samples were taken to be at ${sampleRate} Hz, as asked, and were not resampled.`;
    warnings.push({ code: 'rate-overridden', message });
  }
  return { sampleRate, sampleRateSource: options.sampleRate ? 'option' : sampleRate ? 'header' : null };
}

/** `Codec.describe` for a format that fills in `container`. */
export function describeContainer({ container, encoding }: SignalDescription): string[][] {
  if (!container) return [];
  return [
    ['Format', `${container.name}, ${encoding}`],
    ['Metadata', container.metadata.join(', ') || 'none'],
  ];
}
