import { signedDigits } from '../../numeric/signed-digits.ts';
import type { CostName } from './items.ts';

/** The smallest integer from `integer` upward that has at most `digits` signed digits; may be infinite. */
export function nextWithDigits(integer: number, digits: number): number {
  if (signedDigits(integer) <= digits) return integer;
  if (digits === 0) return integer < 0 ? 0 : Infinity;
  const leading = Math.sign(integer) * 2 ** Math.floor(Math.log2(Math.abs(integer)));
  return Math.min(
    leading + nextWithDigits(integer - leading, digits - 1),
    2 * leading + nextWithDigits(integer - 2 * leading, digits - 1),
  );
}

/** What one tap adds to a cost. */
export function tapCost(cost: CostName, tap: number, bits = 0): number {
  if (cost === 'l1') return Math.abs(tap);
  if (cost === 'nonzeroTaps') return tap === 0 ? 0 : 1;
  return signedDigits(Math.round(tap * 2 ** bits));
}

export function costOf(cost: CostName, taps: number[], bits?: number): number {
  return taps.reduce((sum, tap) => sum + tapCost(cost, tap, bits), 0);
}

export const COST_NOUNS: Record<CostName, string> = {
  nonzeroTaps: 'nonzero taps',
  sptTerms: 'signed powers of two',
  l1: '1-norm',
};
