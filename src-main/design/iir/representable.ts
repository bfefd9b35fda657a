import { isStable } from '../../../src-shared/analysis/stability.ts';
import type { Filter, Section } from '../../../src-shared/filter/filter.ts';
import { refuse } from '../../../src-shared/spec/refuse.ts';

/** The sections as a filter, unless round-off has made them unstable. `field` is the frequency to blame. */
export function representableFilter(sos: Section[], field: string): Filter {
  const filter: Filter = { kind: 'sos', sos };
  if (sos.flat().every(Number.isFinite) && isStable(filter)) return filter;
  return refuse(
    'beyond-precision',
    field,
    'This filter needs poles so near the unit circle that double precision cannot represent them. ' +
      'Resample so that its frequencies lie farther from 0 and Nyquist.',
  );
}
