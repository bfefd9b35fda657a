import { fromDecibels, rippleToDeviation } from '../numeric/decibels.ts';
import type { FigureKind } from './band.ts';

/** The lowest and highest value that a band's limit allows, where it has this target and weight. */
export function boundsOf(
  figure: FigureKind,
  limit: number,
  desired: number,
  weight: number,
): [number, number] {
  if (figure === 'attenuation') return [-fromDecibels(-limit), fromDecibels(-limit)];
  if (figure === 'droop') return [fromDecibels(-limit), 1];
  if (figure === 'decibels')
    return [desired + (fromDecibels(-limit) - 1) / weight, desired + (fromDecibels(limit) - 1) / weight];
  const tolerance = {
    ripple: Math.abs(desired) * rippleToDeviation(limit),
    variation: Math.abs(desired) * rippleToDeviation(limit),
    deviation: limit,
    weighted: limit / weight,
  };
  return [desired - tolerance[figure], desired + tolerance[figure]];
}
