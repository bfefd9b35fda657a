import type { ErrorInfo, Warning } from '../errors.ts';
import type { FilterReport } from './info.ts';

export const TEST_SIGNALS = ['impulse', 'step', 'sweep', 'noise', 'tones'] as const;

/** A signal that is computed, not read. */
export interface TestSignal {
  kind: (typeof TEST_SIGNALS)[number];
  sampleRate: number;
  frames: number;
  /** The frame of the impulse or the step. */
  onset: number;
  /** Fractions of Nyquist. */
  tones: number[];
  /** Gives an I/Q pair. */
  isComplex: boolean;
}

/** The part of a signal that is wanted. Times are seconds, or frames where the rate is unknown. */
export interface Selection {
  column: number;
  times: [from: number, to: number] | null;
}

/** The minimum and maximum of each of several equal parts. A part with no value has NaN. */
export interface Envelope {
  low: Float64Array;
  high: Float64Array;
}

/** Levels in dB, where a sine of amplitude 1 is at 0 dB: `columns` spectra in a row, each from the lowest frequency up. */
export interface Spectra {
  columns: number;
  levels: Float32Array;
}

export interface Side {
  envelope: Envelope;
  spectra: Spectra;
}

/** The frames that a view covers, the last one included. */
export interface Span {
  first: number;
  last: number;
  /** The frames at the centers of the first and the last spectrum. */
  centers: [number, number];
}

/** What the window draws of a signal. Its size does not depend on the signal's. */
export interface SignalView extends Span {
  /** Of the signal that the filter gets. */
  sampleRate: number | null;
  frames: number;
  /** Present when the filter changes the rate: the output's rate over the input's, and what `after` covers in its frames. */
  output?: Span & { ratio: number };
  /** In fractions of Nyquist: -1 for an I/Q pair, else 0. The spectra end at 1. */
  lowestFrequency: number;
  before: Side;
  /** Left out when there is no filter, or `error` stops it. */
  after?: Side;
  /** For a design with an arithmetic: `after` minus the exact filter's output in float64, with its level in dB. */
  difference?: Side & { rmsDb: number; peakDb: number };
  error?: ErrorInfo;
  warnings: Warning[];
}

/** What fixed point did to the whole signal. */
export type SimulatedRun = Pick<FilterReport, 'overflows' | 'warnings'>;

/** A few seconds to listen to. */
export interface Excerpt {
  sampleRate: number | null;
  first: number;
  before: Float32Array<ArrayBuffer>[];
  after: Float32Array<ArrayBuffer>[];
  /** As in `SignalView`. */
  difference?: Float32Array<ArrayBuffer>[];
  /** The rate of `after` over that of `before`, where they differ. */
  outputRatio?: number;
}

/** One channel over the frames of a `SignalView`. `removed` is the input minus the output, where their rates agree. */
export interface ChannelWaveforms {
  column: number;
  before: Envelope;
  after?: Envelope;
  removed?: Envelope;
  difference?: Envelope;
}
