import { multipliersOf, orderOf, type Filter } from '../filter/filter.ts';
import { formatNumber } from '../format.ts';

/** What a filter costs to run. Where the rate changes, only the multiplications per input sample can be compared. */
export interface Cost {
  order: number;
  multipliers: number;
  multiplicationsPerInput?: number;
}

export function filterCost(filter: Filter): Cost {
  return { order: orderOf(filter), multipliers: multipliersOf(filter) };
}

/** "order 8 in place of 6: 5 more multiplications". */
export function describeCost(before: Cost, after: Cost): string {
  const [was, is] = [before, after].map((cost) => cost.multiplicationsPerInput ?? cost.multipliers);
  const extra = Number((is - was).toFixed(2));
  const multiplications =
    extra > 0
      ? `${formatNumber(extra)} more multiplication${extra === 1 ? '' : 's'}`
      : 'no more multiplications';
  if (after.multiplicationsPerInput !== undefined) return `${multiplications} per input sample`;
  return after.order === before.order
    ? `same order, ${multiplications}`
    : `order ${after.order} in place of ${before.order}: ${multiplications}`;
}
