/** Fits an equalizer's bands: a search on a coarse grid, then refinement on the full one, pruning and rounding. */
import { preampFor, type EqualizerBand } from '../../../src-shared/equalizer/bands.ts';
import { fitTargetOf, REFERENCE_OCTAVES, type FitTarget } from '../../../src-shared/equalizer/curves.ts';
import { decimate, octaveWeights, weightedMedian } from '../../../src-shared/equalizer/level-curve.ts';
import type { Warning } from '../../../src-shared/errors.ts';
import { formatFrequency, formatNumber } from '../../../src-shared/format.ts';
import {
  DEFAULT_MAX_BOOST_DB,
  type EqualizerSpec,
} from '../../../src-shared/spec/catalog/equalizer/parametric.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import type { Outcome, SynchronousDesigner } from '../common/designer.ts';
import { OptimizerMonitor } from '../common/monitor.ts';
import { equalizerOutcome } from './given.ts';
import { unwarp, warp, type FittedBand } from './model.ts';
import { Objective, type FitData } from './objective.ts';
import { refine, type Bounds, type Solution } from './refine.ts';
import { BandSearch, NEGLIGIBLE_COST } from './search.ts';

/** A shelf with a higher Q overshoots, and one with a lower Q is little more than a tilt. */
const SHELF_Q = { min: 0.4, max: 0.707 };
/** Points in an octave for the search, for each unit of the highest Q: about four across the narrowest band. */
const SEARCH_DENSITY = { perQ: 3, min: 18 };
/** A band is kept only if the cost without it is higher by this factor. */
const MIN_BENEFIT = 1.01;

/** The flanks of a peak rise by about this many dB per octave, times its gain in dB and its Q. */
const SLOPE_PER_GAIN_AND_Q = 0.9;

function maxGainTimesQOf(spec: ResolvedSpec): number {
  return (spec.optionalNumber('maxBoostSlope') ?? Infinity) / SLOPE_PER_GAIN_AND_Q;
}

function boundsOf(spec: ResolvedSpec, { low, high, sampleRate }: FitTarget): Bounds {
  const gain = spec.number('maxGainDb');
  const withQ = (minQ: number, maxQ: number): Bounds['peak'] => ({
    min: [warp(low, sampleRate), -gain, Math.log(minQ)],
    max: [warp(high, sampleRate), gain, Math.log(maxQ)],
  });
  const [minQ, maxQ] = [spec.number('minQ'), spec.number('maxQ')];
  const peak = withQ(minQ, maxQ);
  const [shelfMin, shelfMax] = [Math.max(minQ, SHELF_Q.min), Math.min(maxQ, SHELF_Q.max)];
  if (!spec.flag('fitShelves') || shelfMin > shelfMax) return { peak };
  return { peak, lowShelf: withQ(shelfMin, shelfMax), highShelf: withQ(shelfMin, shelfMax) };
}

/** The wanted gain in the fitted range. A boost counts from the fixed level, or else from the median. */
function fitDataOf(spec: ResolvedSpec, fitTarget: FitTarget): { data: FitData; warnings: Warning[] } {
  const { sampleRate, measurement, target, fixedLevel } = fitTarget;
  const inRange = (values: number[]): number[] => values.filter((_, index) => fitTarget.weights[index] > 0);
  const [frequencies, weights] = [inRange(fitTarget.frequencies), inRange(fitTarget.weights)];
  const needed = inRange(
    target.map((level, index) => level + (fixedLevel ?? 0) - (measurement?.[index] ?? 0)),
  );
  const ceiling = spec.optionalNumber('maxBoostDb') ?? (measurement ? DEFAULT_MAX_BOOST_DB : Infinity);
  const median = fixedLevel === undefined ? weightedMedian(needed, weights) : 0;
  const wanted = needed.map((gain) => Math.min(gain - median, ceiling));
  // Where the range leaves out a wide part of the curve, that part is to stay as it is.
  const isWide = (ratio: number): boolean => Math.log2(ratio) > REFERENCE_OCTAVES;
  const { low, high, frequencies: all } = fitTarget;
  const data: FitData = {
    sampleRate,
    frequencies,
    weights,
    wanted,
    ceiling,
    maxGainTimesQ: maxGainTimesQOf(spec),
    mustReturn: [isWide(low / all[0]), isWide(all[all.length - 1] / high)],
    hasFreeLevel: fixedLevel === undefined,
  };

  const highest = Math.max(...needed);
  if (highest - median < ceiling + 1 || spec.has('maxBoostDb')) return { data, warnings: [] };
  const place = formatFrequency(Number(frequencies[needed.indexOf(highest)].toPrecision(3)), spec.sampleRate);
  const message =
    `The target needs a boost of ${formatNumber(highest - median, 3)} dB at ${place}, which was ` +
    `limited to ${ceiling} dB. Narrow the range with MinFrequency and MaxFrequency, or set MaxBoostDb.`;
  return { data, warnings: [{ code: 'boost-limited', message }] };
}

function coarsened(data: FitData, maxQ: number): FitData {
  const density = Math.max(SEARCH_DENSITY.min, SEARCH_DENSITY.perQ * maxQ);
  const { frequencies, levels } = decimate({ frequencies: data.frequencies, levels: data.wanted }, density);
  // A narrow range is cheap as it is.
  if (frequencies.length < 2 * SEARCH_DENSITY.min) return data;
  return { ...data, frequencies, wanted: levels, weights: octaveWeights(frequencies) };
}

/** Refines the bands to convergence, and removes those that the others can stand in for. */
function finished(objective: Objective, bounds: Bounds, start: FittedBand[]): Solution {
  const converged = (bands: FittedBand[]): Solution => refine(objective, bounds, bands, 200, 1e-5);
  let best = converged(start);
  const maxCost = MIN_BENEFIT * best.cost + NEGLIGIBLE_COST;
  for (let index = start.length - 1; index >= 0; index--) {
    const without = refine(objective, bounds, best.bands.toSpliced(index, 1), 6, 1e-2);
    if (without.cost <= maxCost) best = converged(without.bands);
  }
  return best;
}

/** Digits that people can type into a device. They change the gain by about 0.005 dB. */
function rounded(spec: ResolvedSpec, { low, high, sampleRate }: FitTarget, band: FittedBand): EqualizerBand {
  const [position, gainDb, logQ] = band.parameters;
  const within = (text: string, min: number, max: number): number =>
    Math.min(max, Math.max(min, Number(text)));
  const maxGain = spec.number('maxGainDb');
  const frequency = unwarp(position, sampleRate);
  const q = within(Math.exp(logQ).toFixed(3), spec.number('minQ'), spec.number('maxQ'));
  const steepestGain = band.type === 'peak' ? Math.floor((100 * maxGainTimesQOf(spec)) / q) / 100 : Infinity;
  return {
    type: band.type,
    frequency: within(frequency.toPrecision(frequency < 1000 ? 4 : 5), low, high),
    gainDb: within(gainDb.toFixed(2), -maxGain, Math.min(maxGain, steepestGain)) + 0,
    q,
  };
}

export const designFittedEqualizer: SynchronousDesigner = (spec, _bands, context) => {
  const fitTarget = fitTargetOf(spec.given as EqualizerSpec) as FitTarget;
  const { sampleRate } = fitTarget;
  const outcomeOf = (solution: Solution): Outcome => {
    const bands = solution.bands
      .map((band) => rounded(spec, fitTarget, band))
      .sort((first, second) => first.frequency - second.frequency);
    return equalizerOutcome({ preampDb: preampFor(bands, sampleRate), bands }, sampleRate);
  };
  const { data, warnings } = fitDataOf(spec, fitTarget);
  const bounds = boundsOf(spec, fitTarget);
  const monitor = new OptimizerMonitor(context);
  const search = new BandSearch(new Objective(coarsened(data, spec.number('maxQ'))), bounds);
  const found = search.run(spec.number('fitBands'), (best) => {
    monitor.show(best, () => outcomeOf(best));
    return monitor.interrupted();
  });
  return {
    ...outcomeOf(finished(new Objective(data), bounds, found.bands)),
    warnings: [...warnings, ...(monitor.warning ? [monitor.warning] : [])],
  };
};
