import { TapwrightError } from '../../../src-shared/errors.ts';
import type { Redesign } from '../../../src-shared/verification/quantize.ts';
import { designClassical } from './classical.ts';

/** Classical IIR designs meet a limit exactly, so they are the ones that most need a design margin before rounding. */
export const redesignClassical: Redesign = (spec) => {
  try {
    return spec.method.designer === 'classical' ? designClassical(spec).filter : undefined;
  } catch (error) {
    if (error instanceof TapwrightError) return undefined;
    throw error;
  }
};
