/**
 * Coefficient quantization. With word length W (sign included) and fraction length F, a coefficient c becomes
 *
 *   Q(c) = round(c 2^F) / 2^F,   where |round(c 2^F)| <= 2^(W-1) - 1.
 *
 * So |Q(c) - c| <= 2^-(F+1), and the response of N taps changes by at most N 2^-(F+1) at any frequency.
 * The integer -2^(W-1) is not used, so that every coefficient can be negated. In float32, Q is `Math.fround`.
 * An IIR filter is rounded as second-order sections, because the roots of a long polynomial are far more
 * sensitive to its coefficients than those of a quadratic.
 */
import { inputError } from '../errors.ts';
import type { Arithmetic } from './arithmetic.ts';
import { movingAverageTaps } from './cic.ts';
import { withSeparatePoles } from './real-poles.ts';
import { rearrangedSections } from './section-order.ts';
import { balanceCascade } from './section-scaling.ts';
import { storedCoefficients, type Filter, type Section, type System } from './filter.ts';
import type { FilterStage } from './stages.ts';
import { sectionsOf } from './zero-pole-gain.ts';

export const MIN_BITS = 2;
export const MAX_BITS = 32;
/** Exported code shifts a signed 64-bit sum by the fraction length. */
const MAX_FRACTIONAL_BITS = 62;
/** A CIC stage's growth and its gain share this many bits, so that their product with a sample fits in 96. */
const MAX_CIC_BITS = 59;
const MIN_CIC_GAIN_BITS = 8;

/** A request for an arithmetic. Without `fractionalBits`, the largest fraction length that fits is used. */
export type Precision = { kind: 'float32' } | FixedPrecision;

export interface FixedPrecision {
  kind: 'fixed';
  bits: number;
  fractionalBits?: number;
  maxFractionalBits?: number;
  /** A CIC stage keeps its integrators and combs, and only its gain is rounded. Otherwise its taps are. */
  keepsCic?: boolean;
}

export interface RoundedFilter {
  filter: Filter;
  arithmetic: Arithmetic;
}

type Round = (value: number) => number;

/** round(value 2^F). Ties go away from zero, so that antisymmetric taps stay so. Adding 0 turns -0 into 0. */
export function toWord(value: number, fractionalBits: number): number {
  return Math.sign(value) * Math.round(Math.abs(value) * 2 ** fractionalBits) + 0;
}

/** The word length that holds every coefficient and its negative: W = ceil(log2(max |integer| + 1)) + 1. */
export function bitsNeeded(filter: System, fractionalBits: number): number {
  const largest = storedCoefficients(filter).reduce((max, value) => Math.max(max, Math.abs(value)), 0);
  return Math.max(MIN_BITS, Math.ceil(Math.log2(toWord(largest, fractionalBits) + 1)) + 1);
}

/** The fewest fractional bits that hold every coefficient exactly, or the most that a word may have. */
export function fractionLengthOf(filter: System): number {
  const values = storedCoefficients(filter);
  let bits = 0;
  while (bits < MAX_FRACTIONAL_BITS && !values.every((value) => Number.isInteger(value * 2 ** bits))) bits++;
  return bits;
}

/**
 * A narrowband filter's numerators are only a few steps large, so rounding b0, b1 and b2 separately would move
 * the zeros. Where the zeros lie on the unit circle (|b0| = |b2|, or |b0| = |b1| in a first-order section),
 * b0 is rounded first and the others follow it. With the gain correction r, which starts at 1:
 *
 *   b0' = Q(r b0),   g = b0' / b0,   b1' = Q(g b1),   b2' = Q(g b2),   and the next section has r / g.
 *
 * Other sections take g = r, which completes the correction.
 */
function roundSections(sections: Section[], round: Round): Section[] {
  let gainCorrection = 1;
  return sections.map(([b0, b1, b2, , a1, a2]) => {
    const leading = round(b0 * gainCorrection);
    const preservesZeros = leading !== 0 && Math.abs(b0) === Math.abs(b2 || b1);
    const gain = preservesZeros ? leading / b0 : gainCorrection;
    gainCorrection /= gain;
    return [leading, round(b1 * gain), round(b2 * gain), 1, round(a1), round(a2)];
  });
}

function roundWith(filter: Filter, round: Round): Filter {
  if (filter.kind === 'fir')
    return { ...filter, b: filter.b.map(round), ...(filter.bImag && { bImag: filter.bImag.map(round) }) };
  return { kind: 'sos', sos: roundSections(sectionsOf(filter), round) };
}

export function checkWord({ bits, fractionalBits: given }: FixedPrecision): void {
  if (!Number.isInteger(bits) || bits < MIN_BITS || bits > MAX_BITS) {
    const message = `The word length must be a whole number from ${MIN_BITS} to ${MAX_BITS} bits.`;
    throw inputError('bad-option', message, { field: 'bits' });
  }
  if (given !== undefined && (!Number.isInteger(given) || given < 0 || given > MAX_FRACTIONAL_BITS)) {
    const message = `The fraction length must be a whole number from 0 to ${MAX_FRACTIONAL_BITS} bits.`;
    throw inputError('bad-option', message, { field: 'fractionalBits' });
  }
}

function roundToFixed(filter: Filter, precision: FixedPrecision): RoundedFilter {
  checkWord(precision);
  const { bits, fractionalBits: given, maxFractionalBits = MAX_FRACTIONAL_BITS } = precision;
  // The search starts one bit above the estimate, because rounding can change the largest coefficient.
  const unusedBits = bits - bitsNeeded(filter, MAX_FRACTIONAL_BITS);
  const longest = Math.max(0, Math.min(maxFractionalBits, MAX_FRACTIONAL_BITS + unusedBits + 1));
  for (let fractionalBits = given ?? longest; ; fractionalBits--) {
    const rounded = roundWith(filter, (value) => toWord(value, fractionalBits) / 2 ** fractionalBits);
    const needed = bitsNeeded(rounded, fractionalBits);
    if (needed <= bits) return { filter: rounded, arithmetic: { kind: 'fixed', bits, fractionalBits } };
    if (given === undefined && fractionalBits > 0) continue;
    throw inputError(
      'word-too-short',
      `With a fraction length of ${fractionalBits}, the largest coefficient needs a word of ${needed} bits, not ` +
        `${bits}. Increase the word length${fractionalBits > 0 ? ' or reduce the fraction length' : ''}.`,
      { field: 'bits' },
    );
  }
}

function roundTo(filter: Filter, precision: Precision): RoundedFilter {
  if (precision.kind === 'fixed') return roundToFixed(filter, precision);
  const rounded = roundWith(filter, Math.fround);
  if (storedCoefficients(rounded).every(Number.isFinite))
    return { filter: rounded, arithmetic: { kind: 'float32' } };
  throw inputError(
    'word-too-short',
    'A coefficient is too large for float32. Use float64, or lower the gain.',
  );
}

/** The filter as sections with L-infinity scaling: the gain to each section's output but the last peaks at 1. */
export function scaledSections(filter: Filter): Section[] {
  const sections = sectionsOf(filter);
  const levels = sections.map((section) => Math.log2(Math.max(...section.slice(0, 3).map(Math.abs))));
  if (!levels.every(Number.isFinite)) return sections;
  // The numerators first get equal sizes. With all of a narrowband filter's gain in one, its response underflows.
  const mean = levels.reduce((sum, level) => sum + level, 0) / levels.length;
  const equalized = sections.map(([b0, b1, b2, ...denominator], index): Section => {
    const factor = 2 ** (mean - levels[index]);
    return [b0 * factor, b1 * factor, b2 * factor, ...denominator];
  });
  return balanceCascade(equalized, 1);
}

/** Whether every coefficient is already a value of this precision, as in a filter that was rounded before. */
function isExact(filter: Filter, precision: Precision): boolean {
  const values = storedCoefficients(filter);
  if (precision.kind === 'float32') return values.every((value) => Math.fround(value) === value);
  const fractionalBits = precision.fractionalBits ?? precision.bits - bitsNeeded(filter, 0) + 1;
  return values.every((value) => Number.isInteger(value * 2 ** fractionalBits));
}

/** Taps are rounded as they are. An IIR filter first becomes scaled sections, split and rearranged where they would round badly. */
export function roundFilter(filter: Filter, precision: Precision): RoundedFilter {
  if (filter.kind === 'fir' || (filter.kind === 'sos' && isExact(filter, precision)))
    return roundTo(filter, precision);
  // Coefficients of up to 2 have W − 2 fractional bits, and 23 in float32.
  const step = 2 ** -(precision.kind === 'fixed' ? (precision.fractionalBits ?? precision.bits - 2) : 23);
  const separated = sectionsOf(filter).flatMap((section) => withSeparatePoles(section, step));
  const scaled = scaledSections({ kind: 'sos', sos: separated });
  const rearranged = rearrangedSections(scaled, precision.kind === 'fixed');
  const sos = rearranged ? scaledSections({ kind: 'sos', sos: rearranged }) : scaled;
  return roundTo({ kind: 'sos', sos }, precision);
}

/** A CIC filter's taps are whole numbers times its first tap. That gain gets the shortest word that holds it. */
function roundCicGain(
  { filter, cic, up, down }: FilterStage,
  precision: FixedPrecision,
): RoundedFilter | undefined {
  if (!cic || filter.kind !== 'fir' || up > 1 === down > 1) return undefined;
  const length = up * down * cic.differentialDelay;
  const spareBits = MAX_CIC_BITS - Math.ceil(cic.order * Math.log2(length));
  if (spareBits < MIN_CIC_GAIN_BITS) return undefined;
  checkWord(precision);
  const { bits } = precision;
  const word = { kind: 'fixed', bits: Math.min(bits, spareBits + 1) } as const;
  const [gain] = storedCoefficients(roundToFixed({ kind: 'fir', b: [filter.b[0]] }, word).filter);
  const fractionalBits = fractionLengthOf({ kind: 'fir', b: [gain] });
  const b = movingAverageTaps(length, cic.order).map((tap) => gain * Math.round(tap * length ** cic.order));
  return { filter: { kind: 'fir', b }, arithmetic: { kind: 'fixed', bits, fractionalBits } };
}

/** The stage keeps `cic` only where it still runs as integrators and combs. */
export function roundStage(stage: FilterStage, precision: Precision): FilterStage {
  const { cic, ...plain } = stage;
  const asCic = precision.kind === 'fixed' && precision.keepsCic && roundCicGain(stage, precision);
  return asCic ? { ...stage, ...asCic } : { ...plain, ...roundFilter(stage.filter, precision) };
}
