/** Edits to an equalizer's bands and specification. Each function returns a new value. */
import {
  BAND_LIMITS,
  BAND_TYPES,
  qOf,
  WIDTH_FIELDS,
  widthOf,
  type Equalizer,
  type EqualizerBand,
  type EqualizerBandType,
  type WidthField,
} from '../../src-shared/equalizer/bands.ts';
import { HIGHEST_FITTED } from '../../src-shared/equalizer/curves.ts';
import { editableEqualizer, FIT_LIMITS } from '../../src-shared/spec/catalog/equalizer/parametric.ts';
import { withCheckedBands } from '../../src-shared/spec/catalog/equalizer/read-bands.ts';
import { SpecError } from '../../src-shared/spec/refuse.ts';
import type { Spec } from '../../src-shared/specification.ts';
import { withChanges, type Changes } from '../design/paths.ts';
import { formatNumber, formatQuantity, roundTo } from '../kit/numbers.ts';

const DEFAULT_FIT_BANDS = 10;
/** The Q that the wheel and the keys stay within. Other values can be typed. */
const USUAL_Q = { min: 0.1, max: 100 };
/** Of the sample rate. */
const LOWEST_FREQUENCY = 1e-6;

export function clamp(value: number, { min, max }: { min: number; max: number }): number {
  return Math.max(min, Math.min(max, value));
}

/** The band as the engine reads it, or `undefined` while it has an error. */
export function validBand(band: unknown, sampleRate: number): EqualizerBand | undefined {
  try {
    return (withCheckedBands({ response: '', sampleRate, bands: [band] }).bands as EqualizerBand[])[0];
  } catch (error) {
    if (error instanceof SpecError) return undefined;
    throw error;
  }
}

export function widthFieldOf(band: EqualizerBand): WidthField {
  return WIDTH_FIELDS.find((field) => band[field] !== undefined) ?? 'q';
}

export function withWidth(band: EqualizerBand, field: WidthField, width: number): EqualizerBand {
  const { q, bandwidth, slope, ...rest } = band;
  return { ...rest, [field]: width };
}

/** The same filter, with its width given another way. */
export function withWidthField(band: EqualizerBand, field: WidthField, sampleRate: number): EqualizerBand {
  const valid = validBand(band, sampleRate);
  const changed = withWidth(band, field, valid ? roundTo(widthOf(valid, field, sampleRate), 4) : 1);
  // An extreme Q has no slope or bandwidth within their limits.
  return valid && !validBand(changed, sampleRate) ? band : changed;
}

/** A new type keeps the gain and the width where it can use them. Cuts and shelves start without overshoot. */
export function withType(band: EqualizerBand, type: EqualizerBandType): EqualizerBand {
  const { gainDb = 0, ...rest } = band;
  const changed = { ...rest, type, ...(BAND_TYPES[type].hasGain && { gainDb }) };
  const isCentered = (name: string): boolean => ['peak', 'notch', 'bandpass', 'allpass'].includes(name);
  const losesSlope = band.slope !== undefined && !BAND_TYPES[type].hasSlope;
  return losesSlope || (isCentered(band.type) && !isCentered(type))
    ? withWidth(changed, 'q', 0.707)
    : changed;
}

export function withEnabled(band: EqualizerBand, isOn: boolean): EqualizerBand {
  const { enabled, ...rest } = band;
  return isOn ? rest : { ...rest, enabled: false };
}

/** The band at another place. It stays where it is if its slope or bandwidth is not possible there. */
export function movedBand(
  band: EqualizerBand,
  frequency: number,
  gainDb: number,
  sampleRate: number,
): EqualizerBand {
  const range = { min: LOWEST_FREQUENCY * sampleRate, max: HIGHEST_FITTED * sampleRate };
  const moved = {
    ...band,
    frequency: frequency === band.frequency ? frequency : roundTo(clamp(frequency, range), 12),
    ...(BAND_TYPES[band.type].hasGain && {
      gainDb: Number(clamp(gainDb, BAND_LIMITS.gainDb).toFixed(2)) + 0,
    }),
  };
  return validBand(moved, sampleRate) ? moved : band;
}

/** The band with its Q times `factor`, and its width still given the same way. */
export function withScaledQ(band: EqualizerBand, factor: number, sampleRate: number): EqualizerBand {
  const q = qOf(band, sampleRate);
  const scaled = clamp(q * factor, { min: Math.min(q, USUAL_Q.min), max: Math.max(q, USUAL_Q.max) });
  const changed = withWidthField(withWidth(band, 'q', scaled), widthFieldOf(band), sampleRate);
  return widthFieldOf(changed) === widthFieldOf(band) ? changed : band;
}

/** The middle of the widest gap between the bands, in octaves. */
export function freeFrequency(bands: EqualizerBand[], [low, high]: [number, number]): number {
  const inside = bands.map(({ frequency }) => frequency).filter((f) => f > low && f < high);
  const edges = [low, ...inside.sort((first, second) => first - second), high];
  const ratios = edges.slice(1).map((edge, index) => edge / edges[index]);
  const widest = ratios.indexOf(Math.max(...ratios));
  return roundTo(edges[widest] * Math.sqrt(ratios[widest]), 2);
}

/** Such as "1 kHz, −4 dB, Q 1.4". */
export function describeBand(band: EqualizerBand, sampleRate: number): string {
  const field = widthFieldOf(band);
  const width = formatNumber(widthOf(band, field, sampleRate), 3);
  return [
    formatQuantity(band.frequency, sampleRate === 2 ? '' : 'Hz'),
    ...(band.gainDb === undefined ? [] : [formatQuantity(band.gainDb, 'dB')]),
    { q: `Q ${width}`, bandwidth: `${width} octaves`, slope: `slope ${width}` }[field],
  ].join(', ');
}

/** The arguments that apply only while the bands are fitted. */
export function fitSettingsOf(spec: Spec): Changes {
  return Object.fromEntries(['fitBands', ...FIT_LIMITS].map((name) => [name, spec[name]]));
}

/** The specification with given bands in place of a fit. Its curves stay. */
export function withEqualizer(spec: Spec, equalizer: Equalizer): Spec {
  return editableEqualizer({ spec: withChanges(spec, { bands: undefined, preampDb: undefined }), equalizer });
}

/** The specification with a fit in place of given bands. */
export function withFit(spec: Spec, settings: Changes = {}): Spec {
  if (spec.fitBands !== undefined) return spec;
  const given = { bands: undefined, preampDb: undefined, designMethod: undefined };
  return withChanges(spec, { ...settings, fitBands: settings.fitBands ?? DEFAULT_FIT_BANDS, ...given });
}
