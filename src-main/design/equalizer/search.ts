/**
 * Chooses the types and places of the bands, since the cost has many local minima.
 *
 * Bands are added one at a time by matching pursuit: of a dictionary of shapes s, the one that removes most of the
 * residual r, ⟨r, s⟩² / ⟨s, s⟩, starts with the gain −⟨r, s⟩ / ⟨s, s⟩, and all bands are refined together. Iterated
 * local search then removes a few bands and adds them again, and starts anew when that has stopped helping.
 * Its random choices have a fixed seed and its effort is
 * counted in rounds, so the result does not depend on the machine's speed.
 */
import { seededRandom } from '../../../src-shared/numeric/random.ts';
import { applyBand, DB_PER_LOG, type FittedBand, type FittedType } from './model.ts';
import type { Objective } from './objective.ts';
import { refine, type Bounds, type Solution } from './refine.ts';

interface Shape {
  band: FittedBand;
  /** w s, with s the gain for each dB of the band's own. */
  weighted: Float64Array;
  /** ⟨s, s⟩, without the mean where the level is free. */
  energy: number;
}

/** The dictionary's spacing in ln t₀ and ln Q, and the gain at which its shapes are taken. */
const DICTIONARY = { positionStep: 0.12, logQStep: 0.8, gainDb: 4 };
/** Candidates of one type that lie closer than this in ln t₀ lead to the same minimum. */
const MIN_SEPARATION = 0.4;
/** The candidates that are tried for each band at first, and those that the local search draws from. */
const CANDIDATES = { greedy: 3, search: 8 };
/** A round costs about the square of the number of bands, so a few bands can have more rounds. */
const ROUNDS = { perBand: 30, timesBands: 1200, min: 100 };
/** The search starts anew after this many rounds for each band without a gain of 1 %. */
const PATIENCE_PER_BAND = 3;
/** A new start is made of peaks with at least this Q, because a wide band that came early is the usual trap. */
const RESTART_Q = 1;
/** New starts take turns with cuts only, boosts only and both, which puts a free level in different places. */
const RESTART_SIGNS = [-1, 1, 0];
/** A round's result is the next round's start unless its cost is above the record by more than this factor. */
const ACCEPTED_RISE = 1.1;
/** A trial that is still above the record by this factor after a short refinement is given up. */
const PROMISING_RISE = 1.3;
/** In dB². The fit is exact for any purpose. */
export const NEGLIGIBLE_COST = 4e-6;

function steps(min: number, max: number, maxStep: number): number[] {
  const count = Math.ceil((max - min) / maxStep);
  return Array.from({ length: count + 1 }, (_, index) => min + ((max - min) * index) / Math.max(1, count));
}

function shapeOf({ data, squares }: Objective, band: FittedBand): Shape {
  const power = new Float64Array(squares.length).fill(1);
  applyBand(band, squares, power);
  const weighted = new Float64Array(data.weights.length);
  let [mean, energy] = [0, 0];
  for (let i = 0; i < weighted.length; i++) {
    const gain = (DB_PER_LOG * Math.log(power[i])) / DICTIONARY.gainDb;
    weighted[i] = data.weights[i] * gain;
    mean += weighted[i];
    energy += weighted[i] * gain;
  }
  return { band, weighted, energy: energy - (data.hasFreeLevel ? mean * mean : 0) + 1e-12 };
}

export class BandSearch {
  private readonly objective: Objective;
  private readonly bounds: Bounds;
  private readonly dictionary: Shape[];
  private readonly random = seededRandom(1);

  constructor(objective: Objective, bounds: Bounds) {
    this.objective = objective;
    this.bounds = bounds;
    this.dictionary = Object.entries(bounds).flatMap(([name, { min, max }]) => {
      const type = name as FittedType;
      const isPeak = type === 'peak';
      return (isPeak ? steps(min[2], max[2], DICTIONARY.logQStep) : [max[2]]).flatMap((logQ) =>
        // Wide shapes need fewer places.
        steps(min[0], max[0], DICTIONARY.positionStep * Math.max(1, 2 * Math.exp(-logQ))).map((position) =>
          shapeOf(objective, { type, parameters: [position, DICTIONARY.gainDb, logQ] }),
        ),
      );
    });
  }

  /** `shouldStop` sees the best solution after each step of the search. */
  run(count: number, shouldStop: (best: Solution) => boolean): Solution {
    let best = this.refined([], 0);
    const isDone = (): boolean => best.cost < NEGLIGIBLE_COST || shouldStop(best);
    while (best.bands.length < count && !isDone()) {
      const { bands } = best;
      const trials = this.candidates(bands, CANDIDATES.greedy).map((band) =>
        this.refined([...bands, band], 12),
      );
      best = trials.reduce((first, second) => (second.cost < first.cost ? second : first));
    }
    const rounds = Math.min(ROUNDS.perBand * count, Math.max(ROUNDS.min, ROUNDS.timesBands / count));
    // `record` is the lowest cost since the last start.
    let [current, record, idleRounds, restarts] = [best, best.cost, 0, 0];
    for (let round = 0; round < rounds && !isDone(); round++) {
      const isRestart = idleRounds++ >= PATIENCE_PER_BAND * count;
      if (isRestart) record = Infinity;
      let trial = isRestart
        ? this.completed([], count, RESTART_SIGNS[restarts++ % RESTART_SIGNS.length])
        : this.completed(this.thinned(current.bands), count);
      if (trial.cost < PROMISING_RISE * record) trial = this.refined(trial.bands, 30);
      if (trial.cost < ACCEPTED_RISE * record) current = trial;
      if (trial.cost < 0.99 * record) idleRounds = 0;
      record = Math.min(record, trial.cost);
      if (trial.cost < best.cost) best = trial;
    }
    return best;
  }

  private refined(bands: FittedBand[], maxSteps: number): Solution {
    return refine(this.objective, this.bounds, bands, maxSteps, 3e-3);
  }

  private pick(count: number): number {
    return Math.floor(count * this.random());
  }

  /** Removes one to three bands. */
  private thinned(start: FittedBand[]): FittedBand[] {
    let bands = start;
    for (let removed = 1 + this.pick(Math.min(3, start.length)); removed > 0; removed--)
      bands = bands.toSpliced(this.pick(bands.length), 1);
    return bands;
  }

  /** Adds bands that are drawn from the best candidates, until there are `count`. A new start has a `sign`. */
  private completed(bands: FittedBand[], count: number, sign?: number): Solution {
    const isNarrow = sign !== undefined;
    const narrow = this.dictionary.filter(({ band }) => band.parameters[2] >= Math.log(RESTART_Q));
    const shapes = isNarrow && narrow.length > 0 ? narrow : this.dictionary;
    let solution = this.refined(bands, 3);
    while (solution.bands.length < count) {
      const candidates = this.candidates(solution.bands, CANDIDATES.search, shapes, sign);
      // The better candidates are drawn more often.
      const band = candidates[this.pick(this.pick(candidates.length) + 1)];
      const isLast = solution.bands.length === count - 1;
      // Refining a few narrow bands would widen them to stand in for the missing ones.
      solution = this.refined([...solution.bands, band], isLast ? 8 : isNarrow ? 0 : 3);
    }
    return solution;
  }

  /** The bands that would remove most of the residual, best first, and no two alike. */
  private candidates(bands: FittedBand[], count: number, shapes = this.dictionary, sign = 0): FittedBand[] {
    this.objective.evaluate(bands);
    const { residuals } = this.objective;
    const scored = shapes.map(({ band: { type, parameters }, weighted, energy }) => {
      let product = 0;
      for (let i = 0; i < weighted.length; i++) product += weighted[i] * residuals[i];
      const maxGain = this.bounds[type]?.max[1] ?? 0;
      const gain = Math.min(sign < 0 ? 0 : maxGain, Math.max(sign > 0 ? 0 : -maxGain, -product / energy));
      return { type, parameters, gain, reduction: -gain * (2 * product + gain * energy) };
    });
    const chosen: FittedBand[] = [];
    for (const { type, parameters, gain } of scored.sort(
      (first, second) => second.reduction - first.reduction,
    )) {
      const isAlike = (other: FittedBand): boolean =>
        other.type === type &&
        other.parameters[1] * gain >= 0 &&
        Math.abs(other.parameters[0] - parameters[0]) < MIN_SEPARATION;
      const steepest =
        type === 'peak' ? this.objective.data.maxGainTimesQ * Math.exp(-parameters[2]) : Infinity;
      if (!chosen.some(isAlike))
        chosen.push({ type, parameters: parameters.with(1, Math.min(gain, steepest)) });
      if (chosen.length === count) break;
    }
    return chosen;
  }
}
