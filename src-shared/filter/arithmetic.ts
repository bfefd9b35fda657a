/** Signed fixed point: a value is an integer of `bits` bits, sign included, times 2^-fractionalBits. */
export interface FixedPoint {
  kind: 'fixed';
  /** The word length. */
  bits: number;
  /** The fraction length. */
  fractionalBits: number;
}

/** The number format of a stage's coefficients. */
export type Arithmetic = { kind: 'float64' } | { kind: 'float32' } | FixedPoint;

export const FLOAT64: Arithmetic = { kind: 'float64' };

/** `q15` and `q31` are fixed point with word lengths of 16 and 32 bits, and fraction lengths of at most 15 and 31. */
export const PRECISIONS = ['float64', 'float32', 'q15', 'q31', 'fixed'] as const;
export type PrecisionName = (typeof PRECISIONS)[number];

/** The word length that a precision implies. */
export const Q_BITS: Partial<Record<PrecisionName, number>> = { q15: 16, q31: 32 };

/** The arithmetic that a filter runs in. Exporting and filtering take the same options. */
export interface ArithmeticOptions {
  /** `float64`, `float32`, `q15`, `q31` or `fixed`. */
  precision?: PrecisionName;
  /** The coefficients' word length in `fixed`, sign included. By default 16, or what a fixed-point design needs. */
  bits?: number;
  /** The coefficients' fraction length in `fixed`. By default, the largest that fits in the word. */
  fractionalBits?: number;
  /** The word length of input and output samples in `fixed`. By default 16, or 32 for coefficients above 16 bits. */
  dataBits?: number;
  /** `cmsis` for the arithmetic of Arm's CMSIS-DSP functions, in place of Tapwright's own code. */
  target?: 'cmsis';
}

/** What round-off and overflow do to a filter. A step is the least significant bit of an output sample. */
export interface ArithmeticReport {
  /** The RMS error of the output against the rounded coefficients run exactly, in dB of a full scale of 1. */
  noiseDb: number;
  /** The mean of that error, in steps. */
  offset: number;
  /** The input peak, as a fraction of full scale, up to which no input overflows anywhere. */
  safeInput: number;
  /** The most that can remain after the input falls silent, in steps. */
  limitCycle: number;
}

export function describeArithmetic(arithmetic: Arithmetic): string {
  if (arithmetic.kind !== 'fixed') return arithmetic.kind;
  return `${arithmetic.bits}-bit fixed point, coefficient = integer / 2^${arithmetic.fractionalBits}`;
}
