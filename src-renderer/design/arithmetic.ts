import { TapwrightError, type Advice } from '../../src-shared/errors.ts';
import type { ArithmeticOptions } from '../../src-shared/filter/arithmetic.ts';
import { arithmeticOf, specInArithmetic } from '../../src-shared/filter/design-arithmetic.ts';
import type { Repair, Spec } from '../../src-shared/specification.ts';
import { checkedArithmetic } from '../../src-shared/verification/with-arithmetic.ts';

/**
 * Takes the arithmetic out of a specification that names one; it is `undefined` for float64. One that is not valid is
 * left in, for the design job to report.
 */
export function splitArithmetic(spec: Spec): { rest: Spec; arithmetic?: ArithmeticOptions } | undefined {
  if (spec.arithmetic === undefined) return undefined;
  try {
    return { rest: specInArithmetic(spec), arithmetic: checkedArithmetic(spec.arithmetic) };
  } catch (error) {
    if (error instanceof TapwrightError) return undefined;
    throw error;
  }
}

/** The repairs of a design with an arithmetic, and its fixes as repairs that change only the arithmetic. */
export function repairsOf(spec: Spec, { repairs = [], fixes = [] }: Advice): Repair[] {
  const arithmetic = arithmeticOf(spec);
  const fixed = fixes.map(({ label, options }) => ({
    description: label,
    spec: specInArithmetic(spec, { ...arithmetic, ...options }),
    call: label,
  }));
  return arithmetic ? [...repairs, ...fixed] : repairs;
}
