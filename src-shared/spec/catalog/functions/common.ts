import { constant, piecewiseLinear, type Band } from '../../../analysis/band.ts';
import { LIMITS } from '../../limits.ts';
import { refuse } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import type { VectorName } from '../declarations.ts';

export const N = 'filterOrder';

/** Whether the first band passes, for each of `fir1`'s types. */
export const PASSES_DC: Record<string, boolean> = {
  low: true,
  high: false,
  bandpass: false,
  pass: false,
  stop: true,
  'DC-0': false,
  'DC-1': true,
};

/** The gain of each band that `fir1`'s cutoffs divide the range into. */
export function fir1Gains(spec: ResolvedSpec): number[] {
  const count = spec.vector('cutoffFrequency').length;
  const passesDc = spec.has('filterType') ? PASSES_DC[spec.choice('filterType')] : count === 1;
  return Array.from({ length: count + 1 }, (_, index) => Number(passesDc === (index % 2 === 0)));
}

/** The order to design at. `fir1`, `fir2`, `firpm` and `firls` add one when it is odd and Nyquist has gain. */
export function usableOrder(spec: ResolvedSpec): number {
  const order = spec.number(N);
  return order % 2 === 1 && spec.response.needsEvenOrder?.(spec) ? order + 1 : order;
}

export function hasGainAtNyquist(spec: ResolvedSpec): boolean {
  return spec.vector('frequencies').at(-1) === 1 && spec.vector('amplitudes').at(-1) !== 0;
}

export function checkEdgeCount(spec: ResolvedSpec, name: VectorName): void {
  if (spec.vector(name).length <= LIMITS.edges) return;
  refuse(
    'too-large',
    name,
    `${spec.response.name} takes at most ${LIMITS.edges} band edges. Use arbmagfir for a curve.`,
  );
}

export function targetBand(name: string, frequencies: number[], amplitudes: number[]): Band {
  return {
    name,
    kind: amplitudes.every((value) => value === 0) ? 'stop' : 'target',
    low: frequencies[0],
    high: frequencies[frequencies.length - 1],
    quantity: 'amplitude',
    desired: piecewiseLinear(frequencies, amplitudes),
    weight: constant(1),
    figure: 'deviation',
    knots: frequencies,
  };
}
