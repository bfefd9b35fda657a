import { arithmeticOf } from '../../src-shared/filter/design-arithmetic.ts';
import {
  implement,
  noiseSpectrum,
  type Implementation,
} from '../../src-shared/verification/implementation.ts';
import { Scale } from '../chart/scale.ts';
import type { AxisRange } from '../chart/types.ts';
import type { FilterRef } from './filter-ref.ts';
import { evenGrid } from './sampling.ts';

export interface NoiseRequest {
  filterRef: FilterRef;
  /** In fractions of the output's Nyquist frequency. */
  range: AxisRange;
  log: boolean;
}

const STEPS = 600;

/** A zoom does not plan the datapath again. */
let last: { id: number; implementation: Implementation } | undefined;

/** The spectrum of the round-off noise in a design's own arithmetic, in dB. */
export function noisePlot({ filterRef: { id, result }, range: [low, high], log }: NoiseRequest): {
  x: number[];
  y: number[];
} {
  if (last?.id !== id) last = { id, implementation: implement(result, arithmeticOf(result.spec) ?? {}) };
  const from = Math.max(0, low);
  const x = from < high ? evenGrid(new Scale([from, high], [0, 1], log), STEPS) : [];
  return { x, y: (x.length > 0 && noiseSpectrum(last.implementation, x)) || [] };
}
