import type { OptionFix, Warning } from '../../src-shared/errors.ts';
import type { SignalFormat } from '../../src-shared/signal/formats.ts';
import type { ChannelName, SignalDescription } from '../../src-shared/signal/info.ts';
import type { FilterOptions, ReadOptions } from '../../src-shared/signal/options.ts';
import type { InputFile } from '../files/input-file.ts';
import type { FileWriter } from '../files/output-file.ts';
import type { Sink } from '../stream/samples.ts';
import type { Signal } from './signal.ts';
import type { Work } from '../stream/work.ts';

/** Reads and writes one signal format. `src-shared/signal/formats.ts` says how its files are recognized. */
export interface Codec {
  open(work: Work, file: InputFile, options: ReadOptions): Signal | Promise<Signal>;
  /** An output for a signal of any origin. One in the input's own format comes from `Signal.planOutput`. */
  planOutput(request: OutputRequest): OutputPlan;
  /** The rows, each a label and a text, that `inspect` prints about how a file of this format is stored. */
  describe(description: SignalDescription): string[][];
}

export interface OutputRequest {
  work: Work;
  signal: Signal;
  path: string;
  /** Of the output. */
  format: SignalFormat;
  /** Of the output. */
  sampleRate: number | null;
  /** Whether the output is sampled at other times than the input, so that times and markers have to move. */
  isResampled: boolean;
  /** The time from the first input to the first output, in output samples. Not 0 where a decimator continues from a saved state. */
  startTime?: number;
  options: FilterOptions;
}

/** An output that has been checked, but not yet begun. */
export interface OutputPlan {
  /** It computes its times from the rate, so it needs the samples in the pauses even in the input's own format. */
  fillsPauses?: boolean;
  /** For the report: a sample encoding such as `pcm24`, or `table`. */
  encoding: string;
  /** The quantization step of integer samples; otherwise 0. */
  step: number;
  /** Each channel's integers have a step of their own, in its physical unit. */
  isScaled?: boolean;
  /** The input's columns that the writer takes, in order. Those that are not filtered reach it unchanged. */
  columns: ChannelName[];
  /** Whether several threads may each open the output and write blocks of it in any order. */
  isRandomAccess: boolean;
  warnings: Warning[];
  /** What samples are clipped to, where that is not the range of the encoding. */
  clippingLimit?: string;
  /** What helps against clipping, where that is not normalizing or writing floats. */
  clippingFixes?: OptionFix[];
  open(file: FileWriter, frames: number): Promise<SignalWriter>;
}

export interface SignalWriter {
  write: Sink;
  /** Returns the number of clipped samples. */
  finish(): Promise<number>;
  /** Those that depend on the samples. They are complete after `finish`. */
  warnings?: Warning[];
}
