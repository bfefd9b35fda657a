import type { Report } from '../../filter/result.ts';
import { formatNumber } from '../../format.ts';
import { COST_NOUNS } from './costs.ts';
import type { CostName } from './items.ts';
import { detailsOf } from '../../filter/details.ts';

/** One filter in the comparison of a fixed-point design with its alternatives. */
export interface Alternative {
  name: string;
  /** Its error, or the largest fraction of a limit that it uses. */
  figure: string;
  meetsSpec: boolean | null;
}

/** The optimized coefficients beside plain rounding and no rounding. Empty for any other design. */
export function roundingComparison(report: Report): Alternative[] {
  const { error, meetsSpec } = report;
  const details = detailsOf(report);
  const isCompared = details.roundedTaps ?? details.unroundedMeetsSpec ?? details.deviation;
  if (isCompared === undefined) return [];
  const figureOf = (fraction?: number, deviation?: number, value?: number | null): string => {
    if (deviation !== undefined) return `${formatNumber(100 * deviation, 3)} % of the peak gain`;
    if (typeof fraction === 'number') return `${formatNumber(100 * fraction, 3)} % of the limit`;
    return typeof value === 'number' ? formatNumber(value, 5) : '-';
  };
  const other = (name: string, prefix: 'rounded' | 'unrounded'): Alternative => ({
    name,
    figure: figureOf(
      details[`${prefix}LimitShare`],
      details[`${prefix}Deviation`],
      details[`${prefix}Error`],
    ),
    meetsSpec: meetsSpec === null ? null : details[`${prefix}MeetsSpec`] === true,
  });
  const { fractionalBits } = details;
  const name = `Optimized, ${fractionalBits === undefined ? 'float32' : `${fractionalBits} fractional bits`}`;
  return [
    { name, figure: figureOf(details.limitShare, details.deviation, error), meetsSpec },
    other('Plain rounding', 'rounded'),
    other('Not rounded', 'unrounded'),
  ];
}

/** Each cost that was minimized, with its proven bound. */
export function minimizedCosts(report: Report): { noun: string; value: number; bound: number }[] {
  return (Object.keys(COST_NOUNS) as CostName[]).flatMap((name) => {
    const details = detailsOf(report);
    const [value, bound] = [details[name], details[`${name}Bound`]];
    return typeof value === 'number' && typeof bound === 'number'
      ? [{ noun: COST_NOUNS[name], value, bound }]
      : [];
  });
}
