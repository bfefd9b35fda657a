/** The axes and curves of the equalizer's plot. Frequencies are in the equalizer's unit. */
import { isEnabled, qOf, type EqualizerBand } from '../../src-shared/equalizer/bands.ts';
import { fitTargetOf, type FitTarget } from '../../src-shared/equalizer/curves.ts';
import { TapwrightError } from '../../src-shared/errors.ts';
import { FIT_LIMITS, type EqualizerSpec } from '../../src-shared/spec/catalog/equalizer/parametric.ts';
import { resolveSpec } from '../../src-shared/spec/resolve.ts';
import type { Spec } from '../../src-shared/specification.ts';
import { evenGrid } from '../analysis/sampling.ts';
import { Scale } from '../chart/scale.ts';
import type { AxisRange } from '../chart/types.ts';

const GRID_STEPS = 400;
/** Extra points around each band, in its own widths, so that a narrow one shows its true height. */
const BAND_OFFSETS = [-1, -0.5, -0.25, -0.1, 0, 0.1, 0.25, 0.5, 1];
/** The gain axis ends at multiples of this, and only a handle takes it below `DEEPEST_CURVE_DB`. */
const GAIN_STEP_DB = 3;
const DEEPEST_CURVE_DB = -24;
const MIN_GAIN_SPAN_DB = 12;
const HANDLE_MARGIN_DB = 2;

/** From 20 Hz for audio, and over three decades otherwise, with room for every band and the fitted range. */
export function frequencyRange(bands: EqualizerBand[], sampleRate: number, fitted?: number): AxisRange {
  const usual = sampleRate >= 8000 && sampleRate <= 768_000 ? 20 : sampleRate / 2000;
  const lowest = Math.min(usual, fitted ?? usual, ...bands.map(({ frequency }) => frequency / 1.2));
  return [usual / 2 ** Math.ceil(Math.log2(usual / lowest)), sampleRate / 2];
}

/** Shows every handle with room to move, and the curves but for their deepest cuts. */
export function gainRange(bands: EqualizerBand[], curves: ArrayLike<number>[]): AxisRange {
  const gains = bands.flatMap(({ gainDb = 0 }) => [gainDb - HANDLE_MARGIN_DB, gainDb + HANDLE_MARGIN_DB]);
  const levels = curves.flatMap((curve) => Array.from(curve, (level) => Math.max(level, DEEPEST_CURVE_DB)));
  const all = [-MIN_GAIN_SPAN_DB, MIN_GAIN_SPAN_DB, ...gains, ...levels.filter(Number.isFinite)];
  return [
    GAIN_STEP_DB * Math.floor(Math.min(...all) / GAIN_STEP_DB),
    GAIN_STEP_DB * Math.ceil(Math.max(...all) / GAIN_STEP_DB),
  ];
}

export function plotFrequencies(bands: EqualizerBand[], sampleRate: number, range: AxisRange): number[] {
  const scale = new Scale(range, [0, 1], true);
  const around = bands
    .filter(isEnabled)
    .flatMap((band) =>
      BAND_OFFSETS.map((offset) => band.frequency * Math.exp(offset / qOf(band, sampleRate))),
    );
  return [...evenGrid(scale, GRID_STEPS), ...around.filter((frequency) => scale.shows(frequency))].sort(
    (first, second) => first - second,
  );
}

/** The part of a specification that defines the curves, which stays the same while bands change. */
export function curveSettingsOf(spec: Spec | null): Spec {
  const others: string[] = ['bands', 'preampDb', 'fitBands', 'designMethod', ...FIT_LIMITS];
  return Object.fromEntries(Object.entries(spec ?? {}).filter(([name]) => !others.includes(name))) as Spec;
}

/** `undefined` without a curve, and `null` while the settings have an error. */
export function checkedFitTarget(settings: Spec): FitTarget | undefined | null {
  try {
    return fitTargetOf(resolveSpec(settings).given as EqualizerSpec);
  } catch (error) {
    if (error instanceof TapwrightError) return null;
    throw error;
  }
}
