import type { Filter } from '../../src-shared/filter/filter.ts';
import type { ResolvedSpec } from '../../src-shared/spec/resolved.ts';

/** The whole cascade that a filter was designed for, where that is more than the filter. */
export function cascadeOf(spec: ResolvedSpec | null | undefined, filter: Filter): Filter | undefined {
  const whole = spec?.response.cascade?.(spec, filter);
  return whole && JSON.stringify(whole) !== JSON.stringify(filter) ? whole : undefined;
}
