/** Reads and checks the `bands` of an equalizer. Every error names its band. */
import {
  BAND_LIMITS,
  BAND_TYPES,
  qOf,
  WIDTH_FIELDS,
  type EqualizerBand,
  type EqualizerBandType,
} from '../../../equalizer/bands.ts';
import { excerpt, formatList, formatNumber } from '../../../format.ts';
import type { Spec } from '../../../specification.ts';
import { convertFrequencies, matchName, similarNames } from '../../names.ts';
import { refuse, SpecError, type SpecFix } from '../../refuse.ts';
import { isRecord, likelyRate } from '../../validation/values.ts';
import type { UnitConversion } from '../entry.ts';

type Fields = Record<string, unknown>;

const FIELDS = ['type', 'frequency', 'gainDb', ...WIDTH_FIELDS, 'enabled'];
const TYPES = Object.keys(BAND_TYPES) as EqualizerBandType[];
/** Other tools' words for a field or a type, which an error offers to replace. */
const SYNONYMS = new Map([
  ['f', 'frequency'],
  ['fc', 'frequency'],
  ['bw', 'bandwidth'],
  ['s', 'slope'],
  ['on', 'enabled'],
  ['bell', 'peak'],
  ['pk', 'peak'],
  ['lowcut', 'highpass'],
  ['highcut', 'lowpass'],
  ['bandstop', 'notch'],
]);
/** In fractions of Nyquist. Closer to either end, a section's poles cannot be told from 1 or −1 in float64. */
const EDGE_MARGIN = 1e-7;

function likely(text: string, names: string[]): string | undefined {
  return matchName(SYNONYMS.get(text.toLowerCase()) ?? '', names) ?? similarNames(text, names)[0];
}

function withCanonicalFields(item: Fields): Fields {
  const given = Object.entries(item).filter(([, value]) => value !== undefined && value !== null);
  return Object.fromEntries(given.map(([key, value]) => [matchName(key, FIELDS) ?? key, value]));
}

/** Reads one band of a list, so that a fix can restate the list. */
class BandReader {
  private readonly items: unknown[];
  private readonly index: number;
  private readonly given: Fields;

  constructor(items: unknown[], index: number) {
    this.items = items;
    this.index = index;
    const item = items[index];
    if (!isRecord(item))
      this.fail('wrong-type', '', 'A band is an object with a type, a frequency, a gainDb and a q.');
    this.given = withCanonicalFields(item);
    if (
      Object.keys(this.given).length < Object.values(item).filter((value) => (value ?? null) !== null).length
    )
      this.fail('repeated-argument', '', 'A field is given twice, in different letter case. Remove one.');
  }

  read(sampleRate: number | undefined): EqualizerBand {
    this.checkNames();
    const type = this.type();
    const band: EqualizerBand = { type, frequency: this.frequency(sampleRate) };
    const { gainDb = 0, enabled = true } = this.given;
    if (BAND_TYPES[type].hasGain) band.gainDb = this.number('gainDb');
    else if (gainDb !== 0)
      this.fail('unused-argument', 'gainDb', `The type ${type} has no gain.`, this.removing('gainDb'));
    this.readWidth(band, sampleRate ?? 2);
    if (![true, false, 0, 1].includes(enabled as boolean))
      this.fail('wrong-type', 'enabled', 'Enabled must be true or false.');
    return enabled ? band : { ...band, enabled: false };
  }

  private fail(code: string, field: string, problem: string, ...fixes: SpecFix[]): never {
    const path = `bands[${this.index}]${field && `.${field}`}`;
    throw new SpecError(code, path, `Band ${this.index + 1}: ${problem}`, fixes, problem);
  }

  private changing(description: string, changes: Fields): SpecFix {
    const bands = this.items.with(this.index, { ...this.given, ...changes });
    return { description: `${description} in band ${this.index + 1}`, changes: { bands } };
  }

  private setting(field: string, value: number | string): SpecFix {
    return this.changing(`Use the ${field} ${value}`, { [field]: value });
  }

  private removing(field: string): SpecFix {
    return this.changing(`Remove ${excerpt(field)}`, { [field]: undefined });
  }

  private checkNames(): void {
    const unknown = Object.keys(this.given).find((name) => !FIELDS.includes(name));
    if (unknown === undefined) return;
    const meant = likely(
      unknown,
      FIELDS.filter((name) => !(name in this.given)),
    );
    const [shown, value] = [excerpt(unknown), this.given[unknown]];
    this.fail(
      'unknown-argument',
      shown,
      `There is no field '${shown}'. ${meant ? `Did you mean ${meant}?` : `A band has ${formatList(FIELDS)}.`}`,
      meant
        ? this.changing(`Rename ${shown} to ${meant}`, { [unknown]: undefined, [meant]: value })
        : this.removing(unknown),
    );
  }

  private type(): EqualizerBandType {
    const { type = 'peak' } = this.given;
    const text = typeof type === 'string' ? type : JSON.stringify(type);
    const found = matchName(text, TYPES);
    if (found) return found;
    const meant = likely(text, TYPES);
    const problem = `The type must be ${formatList(TYPES, 'or')}, not '${excerpt(text)}'.`;
    return this.fail('bad-choice', 'type', problem, ...(meant ? [this.setting('type', meant)] : []));
  }

  private finite(field: string): number {
    const value = this.given[field];
    if (typeof value === 'number' && Number.isFinite(value)) return value;
    if (value === undefined) this.fail('missing-argument', field, `The ${field} is missing. Add it.`);
    const parsed = typeof value === 'string' && value.trim() !== '' ? Number(value) : NaN;
    const fixes = Number.isFinite(parsed) ? [this.setting(field, parsed)] : [];
    return this.fail('wrong-type', field, `The ${field} must be one finite number.`, ...fixes);
  }

  private number(field: Exclude<keyof typeof BAND_LIMITS, 'count'>): number {
    const [value, { min, max }] = [this.finite(field), BAND_LIMITS[field]];
    if (value >= min && value <= max) return value;
    return this.fail('out-of-range', field, `The ${field} must be from ${min} to ${max}, not ${value}.`);
  }

  private frequency(sampleRate: number | undefined): number {
    const frequency = this.finite('frequency');
    const nyquist = (sampleRate ?? 2) / 2;
    const lowest = formatNumber(EDGE_MARGIN * nyquist);
    if (frequency < EDGE_MARGIN * nyquist)
      this.fail('out-of-range', 'frequency', `The frequency must be at least ${lowest}, not ${frequency}.`);
    if (frequency <= (1 - EDGE_MARGIN) * nyquist) return frequency;
    // An equalizer is nearly always for audio, however low its bands.
    const rate = Math.max(48_000, likelyRate(frequency));
    const description = `${sampleRate === undefined ? 'Add SampleRate' : 'Set SampleRate to'} ${rate}, or your own`;
    const rateFix = { description, changes: { sampleRate: rate } };
    if (sampleRate === undefined) {
      const message = `Band ${this.index + 1} is at ${frequency} Hz, so the equalizer needs the SampleRate of your signal.`;
      refuse('missing-sample-rate', 'sampleRate', message, rateFix);
    }
    return this.fail(
      'out-of-range',
      'frequency',
      `The frequency must be below ${nyquist}, the Nyquist frequency at SampleRate ${sampleRate}, not ${frequency}.`,
      {
        description: `Remove band ${this.index + 1}`,
        changes: { bands: this.items.toSpliced(this.index, 1) },
      },
      rateFix,
    );
  }

  private readWidth(band: EqualizerBand, sampleRate: number): void {
    const [field, extra] = WIDTH_FIELDS.filter((name) => name in this.given);
    if (extra) {
      const problem = `The ${field} and the ${extra} both set its width. Give one of them.`;
      this.fail('inconsistent-arguments', extra, problem, this.removing(extra), this.removing(field));
    }
    if (!field) return;
    if (field === 'slope' && !BAND_TYPES[band.type].hasSlope)
      this.fail('unused-argument', field, 'Only a shelf has a slope. Give a q or a bandwidth.');
    band[field] = this.number(field);
    const q = qOf(band, sampleRate);
    if (q >= BAND_LIMITS.q.min && q <= BAND_LIMITS.q.max) return;
    if (field === 'slope') {
      const problem = `A slope of ${band.slope} is not possible with a gain of ${band.gainDb} dB. A slope of 1 is the steepest without overshoot.`;
      this.fail('out-of-range', field, problem, this.setting(field, 1));
    }
    const problem = `A bandwidth of ${band.bandwidth} octaves is not possible at this frequency. Change it, or give a q.`;
    this.fail('out-of-range', field, problem);
  }
}

/** The specification with its bands checked, and with their fields in the catalog's spelling and order. */
export function withCheckedBands(spec: Spec): Spec {
  const sampleRate = spec.sampleRate as number | undefined;
  // A sample rate that is not valid is refused next.
  if (spec.bands === undefined || (sampleRate ?? 2) <= 0) return spec;
  const items: unknown[] = Array.isArray(spec.bands) ? spec.bands : [spec.bands];
  if (items.length > BAND_LIMITS.count) {
    const message = `An equalizer may have ${BAND_LIMITS.count} bands, and this one has ${items.length}.`;
    refuse('too-large', 'bands', message);
  }
  return { ...spec, bands: items.map((_, index) => new BandReader(items, index).read(sampleRate)) };
}

export function convertBand(item: unknown, convert: UnitConversion): unknown {
  if (!isRecord(item)) return item;
  const band = withCanonicalFields(item);
  return { ...band, frequency: convertFrequencies(band.frequency, convert) };
}
