import type { FirFilter, Section, SosFilter } from '../filter/filter.ts';
import { upsampled, type FilterStage } from '../filter/stages.ts';
import { sectionsOf } from '../filter/zero-pole-gain.ts';
import { greatestCommonDivisor } from '../numeric/roots.ts';

/** A stage as rounding leaves it, as taps or sections, with its period written out as zero taps. */
export interface RoundedStage extends FilterStage {
  filter: FirFilter | SosFilter;
  period: 1;
}

export function roundedStage(stage: FilterStage): RoundedStage {
  const [filter] = upsampled(stage.filter, stage.period);
  return {
    ...stage,
    period: 1,
    filter: filter.kind === 'fir' ? filter : { kind: 'sos', sos: sectionsOf(filter) },
  };
}

export function sectionsIn(stages: RoundedStage[]): Section[] {
  return stages.flatMap(({ filter }) => (filter.kind === 'sos' ? filter.sos : []));
}

/** The coefficients of each sum that an FIR stage computes: its polyphase branches, with any imaginary parts. */
export function branchesOf(
  { b, bImag = [] }: Pick<FirFilter, 'b' | 'bImag'>,
  { up, down }: { up: number; down: number },
): number[][] {
  const step = greatestCommonDivisor(up, down);
  const branches = Array.from({ length: up / step }, (): number[] => []);
  for (const taps of [b, bImag])
    for (let k = 0; k < taps.length; k += step) branches[(k % up) / step].push(taps[k]);
  return branches;
}

/** The largest Σ|c| of any of these sums. */
export function largestSum(sums: number[][]): number {
  return sums.reduce(
    (largest, terms) =>
      Math.max(
        largest,
        terms.reduce((sum, c) => sum + Math.abs(c), 0),
      ),
    0,
  );
}
