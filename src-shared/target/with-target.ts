import { piecewiseLinear } from '../analysis/band.ts';
import { inputError } from '../errors.ts';
import { formatFrequency, formatList, formatNumber } from '../format.ts';
import { polar } from '../numeric/complex.ts';
import { fromDecibels, toDecibels } from '../numeric/decibels.ts';
import { withCanonicalNames } from '../spec/validation/canonical.ts';
import { unwrapPhases } from '../spec/catalog/arbitrary/phase.ts';
import type { Spec } from '../specification.ts';
import {
  readTarget,
  SECONDS,
  type TableOptions,
  type TargetKind,
  type TargetPoint,
  type TargetTable,
} from './read-target.ts';
import { applyCurve } from './equalizer-curve.ts';
import { badTarget } from './rows.ts';
import { bandField } from '../spec/catalog/arbitrary/tables.ts';
import type { TargetEntry } from '../spec/catalog/entry.ts';
import { findResponse, RESPONSES } from '../spec/catalog/index.ts';

export interface TargetOptions extends TableOptions {
  /** Uses the inverse as the target, so that the filter compensates what was measured. */
  invert?: boolean;
  /** Moves the median gain to 0 dB, as sound pressure levels need. */
  normalize?: boolean;
  /** @deprecated Use `normalize`. */
  normalise?: boolean;
  /** Samples of delay added to a phase, so that a causal filter can follow it. */
  delay?: number;
  /** The band of a multiband specification that the table is for. Left out, it becomes the whole target. */
  band?: number;
}

export interface AppliedTarget {
  spec: Spec;
  /** The points as they went into the specification, with delays in samples. */
  table: TargetTable;
}

/** How the named response follows a table. Throws for one that does not. */
export function targetEntryOf(response: string): TargetEntry {
  const target = findResponse(String(response))?.target;
  if (target) return target;
  const names = RESPONSES.filter((entry) => entry.target || entry.editor === 'equalizer').map(
    ({ name }) => name,
  );
  const message = `Only ${formatList(names)} follow a table. Use one of them.`;
  throw inputError('bad-target', message, { field: 'response' });
}

const MAX_BOOST = fromDecibels(40);
/** Errors count in dB down to this far below the peak. */
const MIN_RELATIVE_GAIN = fromDecibels(-60);
/** The weight of what was added beyond the table's ends. */
const EXTRAPOLATED_WEIGHT = 0.02;
const MAX_DELAY = 20_000;

function nyquistFor(spec: Spec, { points, inHertz, unit }: TargetTable): number {
  if (typeof spec.sampleRate === 'number' && spec.sampleRate > 0) return spec.sampleRate / 2;
  if (!inHertz && points[points.length - 1].frequency <= 1 && !(unit in SECONDS)) return 1;
  const message = 'The table is in hertz or seconds, so it needs the SampleRate of your signal. Add it.';
  throw inputError('missing-sample-rate', message, { field: 'sampleRate' });
}

function adjusted(
  table: TargetTable,
  kind: TargetKind,
  nyquist: number,
  options: TargetOptions,
): TargetPoint[] {
  const { points, unit, notes } = table;
  const sign = options.invert ? -1 : 1;
  if (kind === 'delay') {
    const inSamples = unit in SECONDS ? 2 * nyquist * SECONDS[unit] : 1;
    return points.map((point) => ({ ...point, value: sign * inSamples * point.value }));
  }
  const sizes = points.map(({ value }) => Math.abs(value)).filter((size) => size > 0);
  const median = sizes.sort((first, second) => first - second)[sizes.length >> 1] ?? 1;
  const reference = options.normalize ? median : 1;
  if (options.normalize) notes.push(`Its level was moved by ${formatNumber(-toDecibels(median), 4)} dB.`);
  else if (median > MAX_BOOST)
    notes.push(
      `Its gain is about ${formatNumber(toDecibels(median), 3)} dB. If that is a sound pressure level, normalize it.`,
    );
  const minGain = options.invert ? median / MAX_BOOST : -Infinity;
  if (points.some(({ value }) => value < minGain))
    notes.push('The inverse of its deepest dips was limited to a boost of 40 dB.');

  const phases = unwrapPhases(points.map(({ phase }) => polar(1, phase)));
  // A table that is unwrapped already may step by more than 180 degrees.
  const wrapped = points.every(({ phase }) => Math.abs(phase) <= 2 * Math.PI + 1e-6);
  return points.map(({ frequency, value, phase }, index) => ({
    frequency,
    value: (Math.max(minGain, value) / reference) ** sign,
    phase: sign * (wrapped ? phases[index] : phase) - (Math.PI * (options.delay ?? 0) * frequency) / nyquist,
  }));
}

/** The points from `low` to `high`. Beyond the table, the value is held and the phase keeps its mean slope. */
function pointsBetween(points: TargetPoint[], low: number, high: number): TargetPoint[] {
  const frequencies = points.map(({ frequency }) => frequency);
  const [first, last] = [points[0], points[points.length - 1]];
  const slope = (last.phase - first.phase) / (last.frequency - first.frequency);
  const value = piecewiseLinear(
    frequencies,
    points.map((point) => point.value),
  );
  const phaseResidual = piecewiseLinear(
    frequencies,
    points.map(({ frequency, phase }) => phase - slope * frequency),
  );
  const at = (frequency: number): TargetPoint => ({
    frequency,
    value: value(frequency),
    phase: phaseResidual(frequency) + slope * frequency,
  });
  const corners = [low, ...frequencies.filter((frequency) => frequency > low && frequency < high), high].map(
    at,
  );
  // Complex values give the phase only modulo 360 degrees, so no step may be near 180.
  return corners.flatMap((corner, index) => {
    const next = corners[index + 1] ?? corner;
    const steps = Math.max(1, Math.ceil(Math.abs(next.phase - corner.phase) / 2.5));
    if (steps > MAX_DELAY)
      throw badTarget('The phase changes too fast between two frequencies. Check its unit.');
    return Array.from({ length: steps }, (_, step) =>
      at(corner.frequency + ((next.frequency - corner.frequency) * step) / steps),
    );
  });
}

/** A table in dB is fitted in dB, and what was added beyond it hardly counts. */
function weightsFor(points: TargetPoint[], table: TargetTable, kind: TargetKind): number[] {
  const peak = points.reduce((max, { value }) => Math.max(max, value), 0);
  const [first, last] = [table.points[0].frequency, table.points[table.points.length - 1].frequency];
  return points.map(({ frequency, value }) => {
    const relative = table.unit === 'dB' && peak > 0 ? 1 / Math.max(value, MIN_RELATIVE_GAIN * peak) : 1;
    const added = kind !== 'gain' && (frequency < first || frequency > last);
    return Number((relative * (added ? EXTRAPOLATED_WEIGHT : 1)).toPrecision(4));
  });
}

function checkOptions(kind: TargetKind, { delay = 0, normalize }: TargetOptions): void {
  if (!(Math.abs(delay) <= MAX_DELAY))
    throw badTarget(`The added delay must be a number of samples, at most ${MAX_DELAY}.`);
  if (delay !== 0 && kind !== 'response')
    throw badTarget('Delay can be added only to a target with a phase. Leave it out.');
  if (normalize && kind === 'delay')
    throw badTarget('A group delay has no level to normalize. Leave that out.');
}

/** A specification whose target is the table in `text`. */
export function applyTarget(given: Spec, text: string, options: TargetOptions = {}): AppliedTarget {
  const original = withCanonicalNames(given);
  if (findResponse(String(original.response))?.editor === 'equalizer') {
    checkOptions('gain', options);
    return applyCurve(original, 'target', text, options);
  }
  const { kind, values, takesWeights } = targetEntryOf(original.response);
  checkOptions(kind, options);
  const { band } = options;
  const table = readTarget(text, kind, options);
  const nyquist = nyquistFor(original, table);
  const inUnits = (frequency: number): string =>
    formatFrequency(frequency, nyquist === 1 ? null : 2 * nyquist);
  const [first, last] = [table.points[0].frequency, table.points[table.points.length - 1].frequency];
  if (first >= nyquist)
    throw badTarget(
      `The whole table lies above the Nyquist frequency, ${inUnits(nyquist)}. Check SampleRate.`,
    );
  if (last > nyquist)
    table.notes.push(`What lies above the Nyquist frequency, ${inUnits(nyquist)}, was left out.`);

  const [low, high] = band
    ? [Math.max(first, -nyquist), Math.min(last, nyquist)]
    : [first < 0 ? -nyquist : 0, nyquist];
  if (low < first || high > last)
    table.notes.push(`Its end values were held out to ${inUnits(low)} and ${inUnits(high)}.`);
  const points = pointsBetween(adjusted(table, kind, nyquist, options), low, high);

  const replaced = (name: string): boolean =>
    band
      ? name === bandField('weights', band) && Array.isArray(original[name])
      : /^(numBands|band\D+\d+)$/.test(name) || (name === 'weights' && Array.isArray(original[name]));
  const spec = Object.fromEntries(Object.entries(original).filter(([name]) => !replaced(name))) as Spec;
  const rounded = (value: number): number => Number(value.toPrecision(10)) + 0;
  spec[bandField('frequencies', band)] = points.map(({ frequency }) => Number(frequency.toPrecision(14)));
  spec[bandField(values, band)] = points.map(({ value, phase }) =>
    kind === 'response'
      ? Object.values(polar(value, phase)).map((part) => (Math.abs(part) < 1e-14 * value ? 0 : rounded(part)))
      : rounded(value),
  );
  const weights = weightsFor(points, table, kind);
  const field = bandField('weights', band);
  if (
    (takesWeights?.(spec) ?? true) &&
    !(field in spec) &&
    !spec[bandField('constrained', band)] &&
    weights.some((weight) => weight !== weights[0])
  ) {
    spec[field] = weights;
    if (table.unit === 'dB') table.notes.push('The weights make errors count in dB.');
  }
  return { spec, table: { ...table, points } };
}
