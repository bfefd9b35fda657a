import { arithmeticOf } from '../../src-shared/filter/design-arithmetic.ts';
import {
  implement,
  noiseSpectrum,
  type Implementation,
} from '../../src-shared/verification/implementation.ts';
import type { AxisRange } from '../chart/types.ts';
import type { FilterRef } from './filter-ref.ts';

export interface NoiseRequest {
  filterRef: FilterRef;
  /** In fractions of the output's Nyquist frequency. */
  range: AxisRange;
  log: boolean;
}

const POINTS = 600;

/** A zoom does not plan the datapath again. */
let last: { id: number; implementation: Implementation } | undefined;

/** The spectrum of the round-off noise in a design's own arithmetic, in dB. */
export function noisePlot({ filterRef: { id, result }, range: [low, high], log }: NoiseRequest): {
  x: number[];
  y: number[];
} {
  if (last?.id !== id) last = { id, implementation: implement(result, arithmeticOf(result.spec) ?? {}) };
  const from = Math.max(0, low);
  const at = (part: number): number => (log ? from * (high / from) ** part : from + (high - from) * part);
  const x = from < high ? Array.from({ length: POINTS + 1 }, (_, index) => at(index / POINTS)) : [];
  return { x, y: (x.length > 0 && noiseSpectrum(last.implementation, x)) || [] };
}
