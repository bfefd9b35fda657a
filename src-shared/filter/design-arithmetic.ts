/**
 * A design may name the arithmetic that it runs in, as `spec.arithmetic`. Its coefficients and report are then those
 * of the rounded filter, and `exact` keeps the filter that they were rounded from.
 */
import type { OptionFix } from '../errors.ts';
import type { Spec } from '../specification.ts';
import { Q_BITS, type ArithmeticOptions, type PrecisionName } from './arithmetic.ts';
import type { DesignResult } from './result.ts';
import { formatVersionOf } from './stages.ts';

export const ARITHMETIC_OPTION_NAMES = ['precision', 'bits', 'fractionalBits', 'dataBits', 'target'] as const;

const TITLES: Record<string, string> = { q15: 'Q15', q31: 'Q31' };

/** The arithmetic of a checked specification. Absent for float64. */
export function arithmeticOf(spec: Spec): ArithmeticOptions | undefined {
  return spec.arithmetic as ArithmeticOptions | undefined;
}

/** The specification with another arithmetic, or with none. */
export function specInArithmetic({ arithmetic: _, ...rest }: Spec, arithmetic?: ArithmeticOptions): Spec {
  return arithmetic ? { ...rest, arithmetic } : rest;
}

/** The options among `options` that choose an arithmetic, if there are any. */
export function arithmeticOptionsIn(options: ArithmeticOptions): ArithmeticOptions | undefined {
  const given = ARITHMETIC_OPTION_NAMES.filter((name) => options[name] !== undefined);
  return given.length > 0 ? Object.fromEntries(given.map((name) => [name, options[name]])) : undefined;
}

/** The fix that replaces the given arithmetic by a precision alone. `false` turns the other given options off. */
export function precisionFix(precision: PrecisionName, given: ArithmeticOptions): OptionFix {
  const off = Object.keys(arithmeticOptionsIn({ ...given, precision: undefined }) ?? {}).map((name) => [
    name,
    false,
  ]);
  return { label: `Use ${precision}`, options: { precision, ...Object.fromEntries(off) } };
}

/** A design's arithmetic after a command's options. A precision replaces it whole, and other options amend it. */
export function chosenArithmetic(spec: Spec, options: ArithmeticOptions): ArithmeticOptions {
  const [own, given = {}] = [arithmeticOf(spec), arithmeticOptionsIn(options)];
  if (!own || given.precision !== undefined) return given;
  const hasWordLength = [given.bits, given.fractionalBits, given.dataBits].some((bits) => bits !== undefined);
  if (hasWordLength && own.precision !== 'fixed') {
    const bits = own.precision && Q_BITS[own.precision];
    return { ...(bits && { bits }), ...given };
  }
  // A fraction length belongs to the word length that it was chosen for.
  return { ...own, ...(given.bits !== undefined && { fractionalBits: undefined }), ...given };
}

const exactDesigns = new WeakMap<DesignResult, DesignResult>();

/** The design in float64: the same object on every call. A design without an arithmetic is returned as it is. */
export function exactOf(design: DesignResult): DesignResult {
  if (!design.exact && !design.spec.arithmetic) return design;
  const { b, bImag, a, sos, stages, exact, ...common } = design;
  const stored = exact ? { ...common, ...exact } : design;
  const known = exactDesigns.get(design) ?? {
    ...stored,
    formatVersion: formatVersionOf(stored),
    spec: specInArithmetic(design.spec),
  };
  exactDesigns.set(design, known);
  return known;
}

/** "Q15 with CMSIS-DSP", "18-bit fixed point". */
export function arithmeticTitle({ precision = 'float64', bits, target }: ArithmeticOptions): string {
  const name =
    precision === 'fixed' ? `${bits ? `${bits}-bit ` : ''}fixed point` : (TITLES[precision] ?? precision);
  return target ? `${name} with CMSIS-DSP` : name;
}
