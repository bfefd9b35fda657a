/** The predicted error of rounded stages at their output: its level, its mean and its spectrum. */
import type { ArithmeticReport } from '../filter/arithmetic.ts';
import { toDecibels } from '../numeric/decibels.ts';
import { fixedPointErrors, type StageFormats } from './fixed-point-errors.ts';
import { float32Errors } from './float32-errors.ts';
import { outputMean, outputNoise, type CumulativePower } from './noise.ts';
import { sectionsIn, type RoundedStage } from './rounded-stage.ts';
import { isStableSection } from './section-gains.ts';

export interface RoundOff {
  /** Without the mean. */
  spectrum: CumulativePower;
  /** Where full scale is 1. */
  mean: number;
}

/** An error that grows without bound is reported as one of full scale. */
const UNBOUNDED: RoundOff = { spectrum: (frequency) => frequency, mean: 0 };
const EXACT: RoundOff = { spectrum: () => 0, mean: 0 };

/** In fixed point with a datapath, and in float32 without one. */
export function roundOffOf(stages: RoundedStage[], datapath?: StageFormats[], isCmsis = false): RoundOff {
  const errors = datapath && fixedPointErrors(stages, datapath);
  if (errors?.variances.every(({ sections, output }) => output === 0 && !sections.some(Boolean)))
    return EXACT;
  if (!sectionsIn(stages).every(isStableSection)) return UNBOUNDED;
  const spectrum = outputNoise(stages, errors?.variances ?? float32Errors(stages, isCmsis));
  const mean = errors ? outputMean(stages, errors.means) : 0;
  return Number.isFinite(spectrum(1) + mean) ? { spectrum, mean } : UNBOUNDED;
}

/** `step` is that of an output sample. */
export function noiseFigures(
  { spectrum, mean }: RoundOff,
  step: number,
): Pick<ArithmeticReport, 'noiseDb' | 'offset'> {
  return { noiseDb: toDecibels(Math.sqrt(spectrum(1) + mean ** 2)), offset: mean / step };
}

/** The density around each of these ascending frequencies, in dB. White noise has its RMS level everywhere. */
export function densityLevels({ spectrum }: RoundOff, frequencies: ArrayLike<number>): number[] {
  // A narrower band would lose its power to cancellation.
  const minHalfWidth = 1e-7;
  return Array.from(frequencies, (frequency, i) => {
    const low = Math.min(frequency - minHalfWidth, (frequency + (frequencies[i - 1] ?? frequency)) / 2);
    const high = Math.max(frequency + minHalfWidth, (frequency + (frequencies[i + 1] ?? frequency)) / 2);
    return toDecibels(Math.sqrt(Math.max(0, spectrum(high) - spectrum(low)) / (high - low)));
  });
}
