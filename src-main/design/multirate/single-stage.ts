/** Halfband, Nyquist and CIC filters as responses of their own. */
import { constant, type Band } from '../../../src-shared/analysis/band.ts';
import { measure } from '../../../src-shared/analysis/measure.ts';
import { cicStructure, movingAverageTaps } from '../../../src-shared/filter/cic.ts';
import { firFilter } from '../../../src-shared/filter/filter.ts';
import { withGain, type RateFactors } from '../../../src-shared/filter/rates.ts';
import { filterStage, type FilterStage } from '../../../src-shared/filter/stages.ts';
import { kaiserBeta, kaiserOrder } from '../../../src-shared/fir/order.ts';
import { windowValues } from '../../../src-shared/numeric/windows.ts';
import { ORDER_LIMITS } from '../../../src-shared/spec/limits.ts';
import { throwIfStopped } from '../../../src-shared/protocol/task.ts';
import type { Designer, SynchronousDesigner } from '../common/designer.ts';
import { lowestPassing, rangeOfParity, refuseTooLong } from '../fir/order-search.ts';
import { ellipticHalfband, ellipticHalfbandOrder, halfbandTaps, shortestHalfband } from './halfband.ts';

/** Kaiser's formula for β is approximate, so these multiples of it are compared. */
const BETA_FACTORS = [0.94, 0.96, 0.98, 0.99, 1, 1.01, 1.02, 1.04];
/** A larger β gives nothing but round-off. */
const MAX_KAISER_DB = 280;

export const designHalfbandFir: SynchronousDesigner = (spec, [passband, stopband], task) => {
  const order = spec.optionalNumber('filterOrder');
  if (order === undefined) {
    const taps = shortestHalfband(passband.high, stopband.weight, task);
    return { filter: firFilter(taps ?? refuseTooLong(spec, ORDER_LIMITS.equiripple)) };
  }
  // The outer taps of an order that is a multiple of 4 fall on the zeros.
  const outer = order % 4 === 0 ? [0] : [];
  const { taps } = halfbandTaps(order / 2 - outer.length, passband.high, constant(1), { task });
  return { filter: firFilter([...outer, ...taps, ...outer]) };
};

export const designHalfbandIir: SynchronousDesigner = (spec, [passband, stopband]) => {
  const order =
    spec.optionalNumber('filterOrder') ?? ellipticHalfbandOrder(passband.high, 1 / stopband.weight(1));
  return { filter: { kind: 'sos', sos: ellipticHalfband(order, passband.high) } };
};

/** sin(π m / L) / (π m) under the Kaiser window that attenuates the stopband most. */
function nyquistTaps(order: number, band: number, stopband: Band): { taps: number[]; error: number } {
  const width = 2 * (stopband.low - 1 / band);
  // Kaiser's estimate of the order, solved for the attenuation.
  const beta = kaiserBeta(Math.min(MAX_KAISER_DB, 2.285 * Math.PI * width * order + 7.95));
  return BETA_FACTORS.map((factor) => {
    const taps = windowValues(['kaiser', factor * beta], order + 1).map((value, k) => {
      const m = Math.abs(k - order / 2);
      if (m % band === 0) return m === 0 ? 1 / band : 0;
      return (value * Math.sin((Math.PI * m) / band)) / (Math.PI * m);
    });
    return { taps, error: measure(firFilter(taps), [stopband]).error ?? Infinity };
  }).reduce((best, other) => (other.error < best.error ? other : best));
}

export const designNyquist: SynchronousDesigner = (spec, [, stopband], task) => {
  const attempt = (order: number): { order: number; taps: number[]; error: number } => {
    throwIfStopped(task);
    return { order, ...nyquistTaps(order, spec.number('band'), stopband) };
  };
  if (spec.has('filterOrder')) return { filter: firFilter(attempt(spec.number('filterOrder')).taps) };
  const estimate = kaiserOrder(spec.number('stopbandAttenuation'), spec.number('transitionWidth'));
  const limit = 2 * ORDER_LIMITS.equiripple;
  const best = lowestPassing(attempt, estimate, rangeOfParity(0, limit)) ?? refuseTooLong(spec, limit);
  return { filter: firFilter(best.taps) };
};

/** A CIC stage that keeps the level of a signal at DC. */
export function cicStage(order: number, differentialDelay: number, factors: RateFactors): FilterStage {
  const { up, down } = factors;
  const filter = withGain(firFilter(movingAverageTaps(up * down * differentialDelay, order)), up);
  return { ...filterStage(filter, 'CIC'), up, down, cic: cicStructure(order, differentialDelay, factors) };
}

export const designCic: Designer = async (spec) => {
  const factor = spec.number('rateFactor');
  const factors =
    spec.choice('rateChange') === 'interpolate' ? { up: factor, down: 1 } : { up: 1, down: factor };
  return { series: [cicStage(spec.number('numSections'), spec.number('differentialDelay'), factors)] };
};
