/** What a bit-true stage computes, as plain data. In fixed point, samples are whole numbers between these steps. */
import type { AllpassPair } from '../../../../src-shared/filter/allpass-pair.ts';
import type { OverflowCounts } from '../../../../src-shared/signal/info.ts';

/** A value is divided by 2^shift, rounded half up, and saturated to a word of `bits` bits. */
export interface Conversion {
  shift: number;
  bits: number;
  /** Rounds down instead. */
  truncates?: boolean;
  /** Wraps around instead. */
  wraps?: boolean;
  /** The count that its overflows go to. */
  place: keyof OverflowCounts;
}

/** An operation on each sample alone. */
export type SampleStep =
  | { kind: 'quantize'; fullScale: number; bits: number; place: Conversion['place'] }
  | { kind: 'convert'; conversion: Conversion }
  | { kind: 'scale'; factor: number }
  | { kind: 'float32' };

export interface IntegerTaps {
  kind: 'integer-taps';
  taps: bigint[];
  imaginaryTaps?: bigint[];
  inputBits: number;
  /** Of each sum. Its shift is not negative. */
  conversion: Conversion;
}

export interface IntegerSections {
  kind: 'integer-sections';
  /** Rows of b0, b1, b2, a1, a2. */
  sections: number[][];
  conversion: Conversion;
}

/** The floating-point ones take their coefficients from the `FilterStage`. */
export type Filtering =
  | IntegerTaps
  | IntegerSections
  | { kind: 'float32-taps'; isOldestFirst: boolean }
  | { kind: 'float32-sections'; isTransposed: boolean }
  | { kind: 'float32-allpass'; pair: AllpassPair }
  | { kind: 'float64' };

export interface StageProgram {
  before: SampleStep[];
  filtering: Filtering;
  after: SampleStep[];
}
