import type { DesignResult } from '../../src-shared/filter/result.ts';
import { perResult } from '../design/per-result.ts';

/** A filter to analyze in a worker. */
export interface FilterRef {
  /** The same for the same `result`, so that a worker prepares it once. */
  id: number;
  result: DesignResult;
}

let lastId = 0;

export const filterRefOf = perResult((result): FilterRef => ({ id: ++lastId, result }));
