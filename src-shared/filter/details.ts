import type { Report } from './result.ts';

type CostName = 'nonzeroTaps' | 'sptTerms' | 'l1';
type ComparedTaps = 'rounded' | 'unrounded';

/** The keys of `report.details`. A catalog file adds its own with `declare module`. */
export interface DetailTypes
  // Each minimized cost of a linear program, and its proven lower bound.
  extends
    Record<CostName | `${CostName}Bound`, number>,
    // The optimal real taps, and those taps simply rounded, measured like a fixed-point result.
    Record<`${ComparedTaps}${'Error' | 'LimitShare'}`, number>,
    Record<`${ComparedTaps}MeetsSpec`, boolean> {
  /** Of the multiplierless filter: those of its multiplier block, and those that sum the products. */
  adders: number;
  /** The same for the filter that the search for the fewest adders started from. */
  initialAdders: number;
  /** The Kaiser window's shape parameter. */
  beta: number;
  /** Of a fractional delay filter, in samples. */
  delay: number;
  bandwidth: number;
  interpolationFactor: number;
  converged: boolean;
  fractionalBits: number;
  /** The relative distance between an optimizer's result and its lower bound. */
  gap: number;
  /** The largest fraction of a limit that the filter uses. */
  limitShare: number;
  roundedTaps: number[];
}

export type Details = Partial<DetailTypes>;

/** A report's details with their keys checked. The public `Report` type allows any key, as it did when released. */
export function detailsOf({ details = {} }: Pick<Report, 'details'>): Details {
  return details as Details;
}
