/** The signal level between the stages of a cascade, which matters wherever samples can clip. */
import { peakGain } from '../../src-shared/analysis/peak-gain.ts';
import type { Warning } from '../../src-shared/errors.ts';
import type { FilterStage } from '../../src-shared/filter/stages.ts';
import { formatNumber } from '../../src-shared/format.ts';
import { toDecibels } from '../../src-shared/numeric/decibels.ts';

/** Passband ripple alone stays below this. */
const MAX_EXCESS_GAIN_DB = 1;

/** Element k is max |H_0(f) ... H_k(f)|, the peak gain from the input to the output of stage k. */
function peakGains(stages: FilterStage[]): number[] {
  return stages.map((_, index) => peakGain(stages.slice(0, index + 1)));
}

/**
 * A gain for each stage after which no stage's output but the last peaks above 1. With P_k the peak gain after
 * stage k, s_k = min(1, 1 / P_k) and s_last = 1, stage k gets s_k / s_(k-1). The product of the gains is 1.
 */
export function headroomGains(stages: FilterStage[]): number[] {
  const peaks = peakGains(stages.slice(0, -1));
  const scales = [...peaks.map((peak) => (peak > 1 && peak < Infinity ? 1 / peak : 1)), 1];
  return scales.map((scale, index) => scale / (scales[index - 1] ?? 1));
}

/** Without integer bits between the stages, a signal that fits both the input and the output may still overflow between two stages. */
export function overflowWarnings(stages: FilterStage[]): Warning[] {
  if (stages.length === 1) return [];
  const peaks = peakGains(stages).map(toDecibels);
  const highest = Math.max(...peaks);
  if (!Number.isFinite(highest) || highest - Math.max(0, peaks[peaks.length - 1]) <= MAX_EXCESS_GAIN_DB)
    return [];
  const index = peaks.indexOf(highest);
  const level = `${formatNumber(highest, 3)} dB`;
  const message =
    `After stage ${index + 1} ("${stages[index].name}") the gain peaks at +${level}, so samples can overflow there ` +
    `although the output fits. Keep the input ${level} below full scale, or put the stages that attenuate first.`;
  return [{ code: 'stage-overflow', message }];
}
