/** Reads what follows `Filter n: ON` by the rules of Equalizer APO. */
import { BAND_TYPES, widthOf, type EqualizerBand, type EqualizerBandType } from '../../equalizer/bands.ts';
import { excerpt, formatNumber } from '../../format.ts';

/** Why a line cannot be read, and how to correct it. The reader adds the line's number. */
export class LineError extends Error {}

export type FilterLine = { band: EqualizerBand } | { b: number[]; a: number[] };

const TYPES = new Map<string, EqualizerBandType>(
  Object.entries({
    peak: ['PK', 'PEQ', 'MODAL'],
    lowShelf: ['LS', 'LSC', 'LSQ'],
    highShelf: ['HS', 'HSC', 'HSQ'],
    lowpass: ['LP', 'LPQ'],
    highpass: ['HP', 'HPQ'],
    bandpass: ['BP'],
    notch: ['NO'],
    allpass: ['AP'],
  }).flatMap(([type, codes]) => codes.map((code) => [code, type as EqualizerBandType])),
);

/** A peak and an allpass have no default. */
const DEFAULT_WIDTHS: Partial<Record<EqualizerBandType, Partial<EqualizerBand>>> = {
  lowShelf: { slope: 0.9 },
  highShelf: { slope: 0.9 },
  lowpass: {},
  highpass: {},
  bandpass: {},
  notch: { q: 30 },
};

export const NUMBER = String.raw`[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?(?![\d.,])`;
/** A slope of 1 is written as this many dB per octave. */
const DB_PER_SLOPE = 12;
/** Above this, three decimals were not meant as thousands. */
const MAX_GROUPED_FREQUENCY = 24_000;

/** A comma is a decimal point. */
export function toNumber(text: string): number {
  return Number(text.replace(',', '.'));
}

function readFrequency(written: string, notes: string[]): number {
  const digits = written.replace(/[ ']/g, '');
  if (/^\d{1,3}(?:,\d{3}\.|\.\d{3},)\d+$/.test(digits)) return toNumber(digits.replace(/[.,]/, ''));
  if (!/^\d+[.,]\d{3}$/.test(digits)) return toNumber(digits);
  const frequency = Number(digits.replace(/[.,]/, ''));
  const rule = `Equalizer APO reads a frequency with three decimals as thousands, so ${digits} is ${frequency} Hz`;
  if (frequency > MAX_GROUPED_FREQUENCY) throw new LineError(`${rule}. Write it with two or four decimals.`);
  notes.push(`${rule}.`);
  return frequency;
}

/** LS and HS with a Q or a slope give the corner frequency, which lies a factor 10^(|g| / 80 S) from the midpoint. */
function midpointOf(band: EqualizerBand): number {
  // The slope of a band with a Q does not depend on the sample rate.
  const factor = 10 ** (Math.abs(band.gainDb ?? 0) / (80 * widthOf(band, 'slope', 2)));
  return Number((band.frequency * (band.type === 'lowShelf' ? factor : 1 / factor)).toPrecision(8));
}

function readCoefficients(text: string): FilterLine {
  const [, order, list = ''] = /^IIR Order (\d+) Coefficients (.*)$/i.exec(text) ?? [];
  const values = list.split(' ').map(Number);
  const length = Number(order) + 1;
  if (values.length !== 2 * length || !values.every(Number.isFinite))
    throw new LineError('An IIR filter is written as "IIR Order m Coefficients b0 … bm a0 … am".');
  return { b: values.slice(0, length), a: values.slice(length) };
}

/** `undefined` for an empty slot. What was assumed or passed over is added to `notes`. */
export function readFilterLine(text: string, notes: string[]): FilterLine | undefined {
  if (/^None\b/i.test(text)) return undefined;
  if (/^IIR\b/i.test(text)) return readCoefficients(text);
  let rest = text.replace(/^([LH][SP])[ _]Q(?= Fc)/i, '$1Q');
  const take = (pattern: string): RegExpExecArray | undefined => {
    const found = new RegExp(pattern, 'i').exec(rest) ?? undefined;
    if (found) rest = rest.replace(found[0], '');
    return found;
  };
  const number = (before: string, after = ''): number | undefined => {
    const found = take(`${before} ?(${NUMBER})${after}`);
    return found && toNumber(found[1]);
  };
  const code = take(String.raw`^\S*`)?.[0].toUpperCase() ?? '';
  const type = TYPES.get(code);
  if (!type)
    throw new LineError(
      `The filter type "${excerpt(code)}" is not supported. Use PK, LSC, HSC, LPQ, HPQ, BP, NO or AP.`,
    );
  const { hasGain, hasSlope } = BAND_TYPES[type];
  const slope = hasSlope ? number('^', ' ?dB(?:/oct)?') : undefined;
  const place = take(String.raw` Fc ?(\d[\d., ']*?(?:e[+-]?\d+)?) ?(k?)H ?z`);
  const frequency = place && (place[2] ? 1000 * toNumber(place[1]) : readFrequency(place[1], notes));
  const gainDb = number(' Gain', ' ?dB');
  const q = number(' Q');
  const bandwidth = hasSlope ? undefined : number(' BW Oct');
  // REW's modal filters state the decay time that they were made for.
  take(String.raw` T60 target [\d.,]+ ?ms`);

  if (/\d|\b(?:Fc|Gain|Q|BW)\b/i.test(rest))
    throw new LineError(
      `"${excerpt(rest.trim())}" cannot be read. A filter is written as "PK Fc 1000 Hz Gain -3 dB Q 1.4".`,
    );
  if (rest.trim()) notes.push(`The text "${excerpt(rest.trim())}" was passed over.`);
  if (frequency === 0 && !gainDb) return undefined;
  if (!frequency) throw new LineError('The frequency is missing. Add it, as in "Fc 1000 Hz".');
  if (hasGain && gainDb === undefined)
    throw new LineError('The gain is missing. Add it, as in "Gain -3 dB".');
  if (type === 'bandpass' && gainDb)
    throw new LineError('A bandpass has no gain. If this is the BP filter of a DCX2496, write it as PK.');
  if (!hasGain && gainDb) notes.push(`${code} has no gain, so it was passed over, as in Equalizer APO.`);

  // A width of 0 stands for the default.
  const widths = [q && { q }, bandwidth && { bandwidth }, slope && { slope: slope / DB_PER_SLOPE }].filter(
    (width) => typeof width === 'object',
  );
  if (widths.length > 1)
    throw new LineError('The width is given twice. Keep one of Q, BW Oct and the slope.');
  const width = widths[0] ?? DEFAULT_WIDTHS[type];
  if (!width) throw new LineError('The width is missing. Add a Q or a BW Oct.');
  const band: EqualizerBand = { type, frequency, ...(hasGain && { gainDb }), ...width };
  if (/^[LH]SQ$/.test(code))
    notes.push(
      `Equalizer APO has no type ${code}. It was read as ${code[0]}SC, a shelf around its midpoint.`,
    );
  if (!/^[LH]S$/.test(code) || widths.length === 0) return { band };
  band.frequency = midpointOf(band);
  if (q)
    notes.push(
      `With ${code} and a Q, Equalizer APO takes Fc as the corner, which puts the midpoint at ` +
        `${formatNumber(band.frequency, 4)} Hz. If Fc is the midpoint, as in some published presets, write ${code}C.`,
    );
  return { band };
}
