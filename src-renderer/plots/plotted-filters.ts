import { exactOf } from '../../src-shared/filter/design-arithmetic.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { filterRefOf, type FilterRef } from '../analysis/filter-ref.ts';
import type { Color } from '../chart/index.ts';
import { stageResultsOf } from '../design/stage-results.ts';

/** A filter that the plots draw. */
export interface PlottedFilter {
  name: string;
  color: Color;
  filterRef: FilterRef;
  /** For a stage of the current design: its index. */
  stage?: number;
}

/** The first color of the series belongs to the current design. */
const OTHER_COLORS = 5;

export function stageColor(index: number): Color {
  return 1 + (index % OTHER_COLORS);
}

/** The current design, then its stages, its exact filter if it is rounded, and the overlays. */
export function plottedFilters(
  result: DesignResult,
  overlays: { name: string; result: DesignResult }[],
): PlottedFilter[] {
  const stages = stageResultsOf(result);
  const firstFree = (stages.at(-1)?.index ?? -1) + 1;
  const title = result.exact ? 'Rounded' : stages.length > 0 ? 'Cascade' : 'Current';
  return [
    { name: title, color: 0, filterRef: filterRefOf(result) },
    ...stages.map(({ name, index, result: own }) => ({
      name,
      color: stageColor(index),
      filterRef: filterRefOf(own),
      stage: index,
    })),
    ...(result.exact
      ? [{ name: 'Exact', color: 'muted' as const, filterRef: filterRefOf(exactOf(result)) }]
      : []),
    ...overlays.map(({ name, result: other }, index) => ({
      name,
      color: stageColor(firstFree + index),
      filterRef: filterRefOf(other),
    })),
  ];
}
