import type { Band } from '../../../src-shared/analysis/band.ts';
import type { Symmetry } from '../../../src-shared/numeric/linear-phase.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';

/** The type that `firpm` or `firls` was given, or else the response's name. */
export function kindOf(spec: ResolvedSpec): string {
  return spec.has('filterType') ? spec.choice('filterType') : spec.response.name;
}

export function symmetryOf(spec: ResolvedSpec): Symmetry {
  return /^(hilbert|differentiator)/.test(kindOf(spec)) ? 'odd' : 'even';
}

/** The bands as signed zero-phase targets. A Hilbert transformer is -j at positive frequencies, as in MATLAB. */
export function signedBands(spec: ResolvedSpec, bands: Band[]): Band[] {
  if (spec.response.name !== 'hilbertfir') return bands;
  return bands.map((band) => ({ ...band, desired: (frequency) => -band.desired(frequency) }));
}
