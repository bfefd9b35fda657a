/** The curves of a design that changes the sample rate. Frequencies are fractions of the input's Nyquist frequency. */
import type { Curve } from '../../src-shared/analysis/band.ts';
import { foldedResponse, stageGains, toneGain, wholeGain } from '../../src-shared/analysis/conversion.ts';
import { evenGrid } from '../../src-shared/analysis/grid.ts';
import { sample } from '../../src-shared/analysis/peaks.ts';
import { totalFactors } from '../../src-shared/filter/rates.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { stagesOf, type FilterStage } from '../../src-shared/filter/stages.ts';
import { toDecibels } from '../../src-shared/numeric/decibels.ts';
import { Scale } from '../chart/scale.ts';
import type { AxisRange } from '../chart/types.ts';
import { decimated, type Points } from './sampling.ts';

export interface ConversionRequest {
  result: DesignResult;
  /** `whole` gives the overall response and each stage's; `output` gives a tone's own gain and the strongest alias or image at its frequency. */
  view: 'whole' | 'passband' | 'output';
  range: AxisRange;
}

const COLUMNS = 1200;
/** Evaluations of a stage for one curve. Past this a very long chain is sampled more coarsely until it is zoomed. */
const MAX_EVALUATIONS = 400_000;

function curvesOf(stages: FilterStage[], view: ConversionRequest['view']): { gain: Curve; cost: number }[] {
  if (view === 'whole')
    return [
      { ...wholeGain(stages), cost: stages.length },
      ...stageGains(stages).map(({ gain }) => ({ gain, cost: stages.length })),
    ];
  const tone = toneGain(stages);
  // No input tone lies above the input's Nyquist frequency.
  const own = { gain: (frequency: number) => (frequency <= 1 ? tone(frequency) : NaN), cost: stages.length };
  if (view === 'passband') return [own];
  const folded = foldedResponse(stages);
  const { up, down } = totalFactors(stages);
  return [own, { gain: (frequency) => folded(frequency).value, cost: stages.length * (up + down) }];
}

/** Gains in dB. */
export function conversionPlot({ result, view, range }: ConversionRequest): Points[] {
  const stages = stagesOf(result);
  const scale = new Scale(range, [0, COLUMNS]);
  const steps = (range[1] - range[0]) / wholeGain(stages).step;
  return curvesOf(stages, view).map(({ gain, cost }) => {
    const x = Float64Array.from(
      evenGrid(...range, Math.ceil(Math.max(COLUMNS, Math.min(steps, MAX_EVALUATIONS / cost)))),
    );
    return decimated({ x, y: sample((frequency) => toDecibels(gain(frequency)), x) }, scale);
  });
}
