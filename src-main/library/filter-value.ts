import { importCoefficientObject } from '../../src-shared/coefficients/import.ts';
import { readDesignResult } from '../../src-shared/coefficients/stored.ts';
import { inputError } from '../../src-shared/errors.ts';
import type { Coefficients, DesignResult } from '../../src-shared/filter/result.ts';
import { isList } from './nested-array.ts';

/** A design result, coefficients, FIR taps, or rows of sections. */
export type FilterValue = DesignResult | Coefficients | ArrayLike<number> | number[][];

export function toResult(filter: FilterValue): DesignResult {
  if (typeof filter !== 'object' || filter === null || filter instanceof Promise)
    throw inputError(
      'bad-argument',
      'The filter must be a design or coefficients. Await `designfilt` or `loadFilter` first.',
    );
  if (isList(filter))
    return importCoefficientObject({ [isList(filter[0]) ? 'sos' : 'b']: Array.from<unknown>(filter) });
  // The copy leaves out the `b` and `a` that an IIR design computes from its sections on request.
  return 'report' in filter ? readDesignResult({ ...filter }) : importCoefficientObject(filter);
}
