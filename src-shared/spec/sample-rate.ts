/** Gives a sample rate to a specification that has none, and converts frequencies from one unit to another. */
import { inputError, TapwrightError, type Warning } from '../errors.ts';
import type { Repair, Spec } from '../specification.ts';
import { COMMON_ARGUMENTS } from './catalog/arguments.ts';
import type { UnitConversion } from './catalog/entry.ts';
import { findResponse } from './catalog/index.ts';
import { convertArgument, templateOf } from './names.ts';
import type { SpecSource } from './read.ts';
import { repairsFrom } from './resolve.ts';
import { withCanonicalNames } from './validation/canonical.ts';
import { validate } from './validation/validate.ts';
import { readValue, toDesignValue } from './validation/values.ts';

/** At this rate, frequencies in hertz are fractions of Nyquist. */
export const NORMALIZED_RATE = 2;

/** The specification with every frequency converted. Its `sampleRate` is left to the caller. */
export function withConvertedFrequencies(spec: Spec, convert: UnitConversion): Spec {
  const table = findResponse(String(spec.response))?.arguments ?? {};
  const entries = Object.entries(spec).map(([name, value]) => {
    const listed = templateOf(name);
    return [name, Object.hasOwn(table, listed) ? convertArgument(table[listed], value, convert) : value];
  });
  return Object.fromEntries(entries) as Spec;
}

/** A repair that went on to move the band edges would be another filter, so it is left out. */
function repairsAtRate(spec: Spec, sampleRate: number, description: string): Repair[] {
  return repairsFrom(spec, [{ description, changes: { sampleRate } }]).filter((repair) =>
    repair.description.split('; ').every((step) => step === description || step.startsWith('redesign stage')),
  );
}

/** Hertz in a normalized call would be multiplied once more, and reported as a number that the user never wrote. */
function refuseHertz(spec: Spec, sampleRate: number): void {
  try {
    validate(spec);
  } catch (error) {
    if (!(error instanceof TapwrightError)) throw error;
    if (error.code !== 'missing-sample-rate') return;
    const message =
      'The frequencies of this call are fractions of the Nyquist frequency, from 0 to 1, at any sample rate. ' +
      `If they are in hertz, divide them by ${sampleRate / 2}, or add SampleRate to the call.`;
    const repairs = repairsAtRate(spec, sampleRate, `Add SampleRate ${sampleRate}`);
    throw inputError(error.code, message, { field: 'sampleRate', repairs });
  }
}

function refuseWithoutRate(): never {
  const fixes = [48_000, 44_100].map((sampleRate) => ({
    label: `Use ${sampleRate} Hz`,
    options: { sampleRate },
  }));
  const message = 'These equalizer settings are in hertz and state no sample rate. Give that of your signal.';
  throw inputError('missing-sample-rate', message, { field: 'sampleRate', fixes });
}

/** For a specification that took the rate of its signal. Most responses could have meant fractions of Nyquist. */
export function assumedRateWarnings(spec: Spec, sampleRate: number): Warning[] {
  const response = findResponse(String(spec.response));
  if (response?.usualSampleRate !== undefined || response?.editor === 'equalizer') return [];
  const message = `The specification has no SampleRate, so it was designed for ${sampleRate} Hz, with its frequencies in hertz.`;
  return [{ code: 'sample-rate-assumed', message }];
}

function checkRate(rate: unknown): number {
  const entry = COMMON_ARGUMENTS.sampleRate;
  return toDesignValue('sampleRate', entry, readValue('sampleRate', entry, rate), 1) as number;
}

/**
 * The source's specification at a sample rate, by the rule for the stages of a cascade. One in the style of
 * `designfilt` takes the rate as its own. A normalized one stays the same filter, with its frequencies in hertz.
 * One for another rate is refused.
 */
export function specAtRate(source: SpecSource, rate: number | undefined): Spec {
  const { spec: input, isNormalized } = source;
  if (source.holdsAtAnyRate) return { ...input, sampleRate: rate ?? input.sampleRate ?? refuseWithoutRate() };
  if (rate === undefined || typeof input !== 'object' || input === null) return input;
  const sampleRate = checkRate(rate);
  const { sampleRate: own, ...rest } = withCanonicalNames(input);
  const spec = rest as Spec;
  const isAbsent = [own ?? []].flat().length === 0;
  const ownRate = isAbsent ? undefined : checkRate(own);
  if (ownRate !== undefined && ownRate !== NORMALIZED_RATE && ownRate !== sampleRate) {
    const message =
      `This specification is for ${ownRate} Hz, but the sample rate given is ${sampleRate} Hz. ` +
      `Redesign it for ${sampleRate} Hz, or give no sample rate.`;
    const repairs = repairsAtRate(input, sampleRate, `Redesign for ${sampleRate} Hz`);
    throw inputError('sample-rate-mismatch', message, { field: 'sampleRate', repairs });
  }
  const isPositional = findResponse(String(spec.response))?.positional !== undefined;
  const converts = isAbsent ? isNormalized || isPositional : ownRate === NORMALIZED_RATE;
  if (!converts) return { ...spec, sampleRate };
  refuseHertz(spec, sampleRate);
  // 15 digits remove the rounding error of the product, so that 0.1 at 44100 Hz is 2205.
  const inHertz: UnitConversion = (frequency) => Number(((frequency * sampleRate) / 2).toPrecision(15));
  return { ...withConvertedFrequencies(spec, inHertz), sampleRate };
}
