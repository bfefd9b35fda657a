import type { ArithmeticOptions } from '../../src-shared/filter/arithmetic.ts';
import { arithmeticTitle } from '../../src-shared/filter/design-arithmetic.ts';

/** An arithmetic as an entry in a list, before its word lengths are chosen. */
export function precisionLabel(precision: ArithmeticOptions['precision'], target?: 'cmsis'): string {
  return precision === 'fixed' ? 'Fixed point' : arithmeticTitle({ precision, target });
}
