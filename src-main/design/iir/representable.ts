import { isStable } from '../../../src-shared/analysis/stability.ts';
import type { Filter, Section } from '../../../src-shared/filter/filter.ts';
import { refuse } from '../../../src-shared/spec/refuse.ts';

export const BEYOND_PRECISION =
  'This filter needs poles so near the unit circle that double precision cannot represent them.';

/** False where round-off has put poles on the unit circle, or made coefficients not finite. */
export function isRepresentable(sos: Section[]): boolean {
  return sos.flat().every(Number.isFinite) && isStable({ kind: 'sos', sos });
}

/** The sections as a filter, unless round-off has made them unstable. `field` is the frequency to blame. */
export function representableFilter(sos: Section[], field: string): Filter {
  if (isRepresentable(sos)) return { kind: 'sos', sos };
  return refuse(
    'beyond-precision',
    field,
    `${BEYOND_PRECISION} Resample so that its frequencies lie farther from 0 and Nyquist.`,
  );
}
