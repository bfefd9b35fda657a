/**
 * The integer operations of a fixed-point filter. The simulation, the C code and the hardware all follow this one
 * description, so they agree bit for bit.
 *
 * A signal in the format (W, F) is an integer of W bits, sign included, that stands for integer / 2^F of full scale.
 * Every product and sum is exact. The only inexact step converts a sum s with fraction length S to a format:
 *
 *   convert(s) = saturate(floor(s 2^(F - S) + 1/2)),   saturating at -2^(W-1) and 2^(W-1) - 1.
 *
 * A stage inserts `up` - 1 zeros after each input, filters, and keeps every `down`-th output, starting with the
 * first. It starts from zeros. A saturation in a dropped output of an FIR or CIC stage does not count as an overflow.
 */

/** A signal has at most this many bits, so a float64 holds it exactly. A sum may be wider than 64 bits. */
export const MAX_SIGNAL_BITS = 53;

export interface NumberFormat {
  /** The word length, sign included. */
  bits: number;
  /** The fraction length. */
  fractionalBits: number;
}

interface CommonStage {
  /** The user's text. */
  name: string;
  up: number;
  down: number;
  /** The format of the stage's integer coefficients, of at most 32 bits. */
  coefficient: NumberFormat;
  /** The output format of the stage before. */
  input: NumberFormat;
  output: NumberFormat;
}

/** y[n] = convert(sum of taps[k] x[n-k]). With `imaginaryTaps`, samples are complex and each part is converted. */
export interface FirStage extends CommonStage {
  kind: 'fir';
  taps: number[];
  imaginaryTaps?: number[];
}

/** b0, b1, b2, a1, a2. */
export type IntegerSection = [number, number, number, number, number];

/**
 * Second-order sections in direct form I. The input is converted to the `state` format, which holds it exactly.
 * Each section's output is the next one's input, and the last is converted to the output format:
 *
 *   y[n] = convert(b0 x[n] + b1 x[n-1] + b2 x[n-2] - a1 y[n-1] - a2 y[n-2])   in the `state` format.
 */
export interface SectionsStage extends CommonStage {
  kind: 'sections';
  sections: IntegerSection[];
  state: NumberFormat;
}

/**
 * y[n] = convert(gain v[n]), where v is the input after `order` moving sums of length
 * `up` `down` `differentialDelay`. Integrators and combs that wrap around give v exactly. `gain` is the one coefficient.
 */
export interface CicStage extends CommonStage {
  kind: 'cic';
  order: number;
  differentialDelay: number;
  gain: number;
}

/** The largest |v| for an input of 1: each polyphase component has positive taps that sum to (up down M)^N / up. */
export function cicGrowth({ up, down, differentialDelay, order }: CicStage): bigint {
  return BigInt(up * down * differentialDelay) ** BigInt(order) / BigInt(up);
}

export type DatapathStage = FirStage | SectionsStage | CicStage;

/** Stages in series. The first input and the last output have the format (W, W - 1), where W is the data width. */
export type Datapath = DatapathStage[];
