/**
 * What an equalizer is fitted to, and how close it comes. With the measurement M, the target T and the gain H of
 * the bands, all in dB, the error is M + H − (T + L). The level L aligns the target with the measurement, and the
 * preamp takes no part. Every octave counts the same.
 */
import { bandsGainDb, type EqualizerBand } from './bands.ts';
import {
  decimate,
  interpolate,
  octaveWeights,
  smoothed,
  subdivide,
  weightedMedian,
  type LevelCurve,
} from './level-curve.ts';

export type CurveName = 'measurement' | 'target';

/** The fields of a valid `parametriceq` specification that define the error, in its own unit of frequency. */
export interface CurveSettings {
  sampleRate?: number;
  measurementFrequencies?: number[];
  measurementDb?: number[];
  /** With a measurement, what it should become (flat if left out). Alone, the wanted gain. */
  targetFrequencies?: number[];
  targetDb?: number[];
  /** L. Left out, it is found. */
  targetLevelDb?: number;
  smoothingOctaves?: number;
  minFrequency?: number;
  maxFrequency?: number;
}

/** The measurement and the target on one grid. It does not depend on the bands, so it can be kept while they change. */
export interface FitTarget {
  sampleRate: number;
  frequencies: number[];
  /** Smoothed. Absent when only the wanted gain was given. */
  measurement?: number[];
  target: number[];
  /** The fitted range. Both ends are in `frequencies`. */
  low: number;
  high: number;
  /** Their sum is 1, and they are 0 outside the fitted range. */
  weights: number[];
  /** L, where it does not follow the bands. */
  fixedLevel?: number;
}

/** Curves in dB at `frequencies`. They are shifted together, so that a measurement lies around 0 dB. */
export interface EqualizerCurves {
  frequencies: number[];
  measurement?: number[];
  /** At the level L. */
  target: number[];
  /** The measurement with the bands applied; without a measurement, the gain of the bands. */
  corrected: number[];
  /** Corrected minus target. */
  error: number[];
  /** The fitted range, over which the figures are taken. */
  low: number;
  high: number;
  levelDb: number;
  /** Both are taken about the mean of the error, which is 0 unless the level is fixed. */
  rmsErrorDb: number;
  maxErrorDb: number;
}

/** Where it lies below Nyquist, a measurement is fitted over this range by default. */
const AUDIBLE = { low: 20, high: 20_000, minSampleRate: 8000 };
/** Linear spacing from DC would otherwise put most octaves far below anything of interest. */
const MAX_DEFAULT_OCTAVES = 12;
/** As a fraction of the sample rate. A band at Nyquist itself has no width. */
export const HIGHEST_FITTED = 0.49;
/** Points in an octave. Between these densities, a curve's own points are used, and nothing is interpolated. */
const GRID_DENSITY = { min: 24, max: 48 };
/** With more of the measurement than this outside the fitted range, that part sets the level. */
export const REFERENCE_OCTAVES = 2;

export function curveOf(settings: CurveSettings, name: CurveName): LevelCurve | undefined {
  const [frequencies, levels] = [settings[`${name}Frequencies`], settings[`${name}Db`]];
  return frequencies && levels && { frequencies, levels };
}

/** The smoothing applies to the measurement, or to the target where there is no measurement. */
export function smoothingOf({ smoothingOctaves, measurementDb }: CurveSettings): number {
  return smoothingOctaves ?? (measurementDb ? 1 / 12 : 0);
}

/** What the curve covers below Nyquist, the part of that which is fitted by default, and the part that is fitted. */
export function rangesOf(settings: CurveSettings): Record<'covered' | 'usual' | 'fitted', [number, number]> {
  const { sampleRate = 2, measurementFrequencies, targetFrequencies = [] } = settings;
  const frequencies = measurementFrequencies ?? targetFrequencies;
  const [first, last] = [
    frequencies[0],
    Math.min(frequencies[frequencies.length - 1], HIGHEST_FITTED * sampleRate),
  ];
  const isAudio =
    measurementFrequencies &&
    sampleRate >= AUDIBLE.minSampleRate &&
    last > AUDIBLE.low &&
    first < AUDIBLE.high;
  const usual: [number, number] = isAudio
    ? [Math.max(first, AUDIBLE.low), Math.min(last, AUDIBLE.high)]
    : [Math.max(first, last / 2 ** MAX_DEFAULT_OCTAVES), last];
  const { minFrequency = usual[0], maxFrequency = usual[1] } = settings;
  return {
    covered: [first, last],
    usual,
    fitted: [Math.max(first, minFrequency), Math.min(last, maxFrequency)],
  };
}

/** `undefined` when the specification has no curve. */
export function fitTargetOf(settings: CurveSettings): FitTarget | undefined {
  const [measured, wanted] = [curveOf(settings, 'measurement'), curveOf(settings, 'target')];
  const main = measured ?? wanted;
  if (!main) return undefined;
  const { usual, fitted } = rangesOf(settings);
  const [low, high] = fitted;
  const [from, to] = [Math.min(low, usual[0]), Math.max(high, usual[1])];
  const coarse = decimate(main, GRID_DENSITY.max);
  const corners = new Set([from, low, high, to, ...coarse.frequencies.filter((f) => f > from && f < to)]);
  const frequencies = subdivide(
    [...corners].sort((first, second) => first - second),
    GRID_DENSITY.min,
  );
  const smoothing = smoothingOf(settings);
  const levels = frequencies.map(smoothing > 0 ? smoothed(main, smoothing) : interpolate(coarse));
  const target = measured ? frequencies.map(wanted ? interpolate(wanted) : () => 0) : levels;

  const [start, end] = [frequencies.indexOf(low), frequencies.indexOf(high) + 1];
  const inRange = octaveWeights(frequencies.slice(start, end));
  const weights = frequencies.map((_, index) => inRange[index - start] ?? 0);
  const hasReference = measured && Math.log2(to / from / (high / low)) > REFERENCE_OCTAVES;
  const referenceLevel = (): number =>
    weightedMedian(
      levels.map((level, index) => level - target[index]),
      octaveWeights(frequencies).map((weight, index) => (weights[index] > 0 ? 0 : weight)),
    );
  return {
    sampleRate: settings.sampleRate ?? 2,
    frequencies,
    ...(measured && { measurement: levels }),
    target,
    low,
    high,
    weights,
    fixedLevel: settings.targetLevelDb ?? (hasReference ? referenceLevel() : undefined),
  };
}

/** The curves to plot, and the remaining error. Fast enough for every frame while a band is dragged. */
export function equalizerCurves(fitTarget: FitTarget, bands: EqualizerBand[]): EqualizerCurves {
  return curvesWithGain(fitTarget, bandsGainDb(bands, fitTarget.sampleRate));
}

/** The same for any gain H, in dB. */
export function curvesWithGain(fitTarget: FitTarget, gain: (frequency: number) => number): EqualizerCurves {
  const { frequencies, measurement, target, low, high, weights, fixedLevel } = fitTarget;
  const mean = (values: number[]): number =>
    values.reduce((sum, value, index) => sum + weights[index] * value, 0);
  const shift = measurement ? mean(measurement) : 0;
  const shifted = measurement?.map((level) => level - shift);
  const corrected = frequencies.map((frequency, index) => gain(frequency) + (shifted?.[index] ?? 0));
  const levelDb = fixedLevel ?? mean(corrected) + shift - mean(target);
  const aligned = target.map((level) => level + levelDb - shift);
  const error = corrected.map((level, index) => level - aligned[index]);
  const meanError = mean(error);
  const deviations = error.map((value, index) => (weights[index] > 0 ? Math.abs(value - meanError) : 0));
  return {
    frequencies,
    ...(shifted && { measurement: shifted }),
    target: aligned,
    corrected,
    error,
    low,
    high,
    levelDb,
    rmsErrorDb: Math.sqrt(mean(deviations.map((value) => value * value))),
    maxErrorDb: Math.max(...deviations),
  };
}
