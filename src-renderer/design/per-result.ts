import type { DesignResult } from '../../src-shared/filter/result.ts';
import { basisOf } from '../../src-shared/verification/quantize.ts';

/** Computes a value once for each result. The window never changes a result in place. */
export function perResult<Value>(compute: (result: DesignResult) => Value): (result: DesignResult) => Value {
  const cache = new WeakMap<DesignResult, Value>();
  return (result) => {
    if (!cache.has(result)) cache.set(result, compute(result));
    return cache.get(result) as Value;
  };
}

/** The specification that a result is measured against. */
export const basisOfResult = perResult(({ spec }) => basisOf(spec));
