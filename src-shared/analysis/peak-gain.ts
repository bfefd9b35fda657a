import { isComplex } from '../filter/filter.ts';
import { systemOfStages, type FilterStage } from '../filter/stages.ts';
import { gridsFor } from './grid.ts';
import { largestPeak } from './peaks.ts';
import { magnitudeResponse } from './response.ts';

/** The largest gain of stages in series for a tone, max |H(f)|. */
export function peakGain(stages: FilterStage[]): number {
  const system = systemOfStages(stages);
  const grid = gridsFor(system)(isComplex(system) ? -1 : 0, 1);
  // Inserting zeros divides a tone's amplitude by the interpolation factor.
  const interpolation = stages.reduce((product, { up }) => product * up, 1);
  return largestPeak(magnitudeResponse(system), grid).value / interpolation;
}

/** Element k is max |H_0(f) ... H_k(f)|, the peak gain from the input to the output of stage k. */
export function peakGainsAfter(stages: FilterStage[]): number[] {
  return stages.map((_, index) => peakGain(stages.slice(0, index + 1)));
}
