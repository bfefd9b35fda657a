import { piecewiseLinear } from '../analysis/band.ts';
import type { ResponseEntry, SpecSet } from './catalog/entry.ts';
import { LIMITS } from './limits.ts';
import { argumentOf, convertArgument, expandNames, templateOf } from './names.ts';
import type { Spec } from '../specification.ts';

/** A log-tangent scale on which frequencies near 0 and near Nyquist both keep their ratios, and none can leave the range. */
const warp = (frequency: number): number => Math.log(Math.tan((Math.PI * frequency) / 2));
const unwarp = (position: number): number => (2 / Math.PI) * Math.atan(Math.exp(position));

function nyquistOf(spec: Spec): number {
  return typeof spec.sampleRate === 'number' && spec.sampleRate > 0 ? spec.sampleRate / 2 : 1;
}

function inUnits(spec: Spec, frequency: number): number {
  return Number((frequency * nyquistOf(spec)).toPrecision(12));
}

/** How many bands a specification has, or means to have. */
export function bandCountOf(response: ResponseEntry, spec: Spec): number {
  const numbered = Object.keys(spec).map((name) => Number(/^band\D+(\d+)$/.exec(name)?.[1] ?? 0));
  const count =
    typeof spec.numBands === 'number' ? spec.numBands : Math.max(...numbered) || response.start.numBands;
  return Math.max(1, Math.min(LIMITS.bands, Math.floor(Number(count ?? 1))));
}

/** Shifts a starting frequency as the user's frequencies are shifted from their starting values, which keeps the order. */
function shiftedFrequency(start: Record<string, unknown>, spec: Spec, frequency: number): number {
  const nyquist = nyquistOf(spec);
  const anchors = Object.entries(spec)
    .filter(([name]) => /Frequency\d?$/.test(name))
    .map(([name, given]) => ({
      from: start[name] ?? start[`${name}1`] ?? start[name.replace(/\d$/, '')],
      given,
    }))
    .filter((anchor): anchor is { from: number; given: number } => {
      const { from, given } = anchor;
      return typeof from === 'number' && typeof given === 'number' && given > 0 && given < nyquist;
    })
    .sort((a, b) => a.from - b.from);
  const same = anchors.find(({ from }) => from === frequency);
  if (same) return same.given;
  if (anchors.length === 0) return Number((frequency * nyquist).toPrecision(6));
  const shift = piecewiseLinear(
    anchors.map(({ from }) => warp(from)),
    anchors.map(({ from, given }) => warp(given / nyquist) - warp(from)),
  );
  const moved = unwarp(warp(frequency) + shift(warp(frequency))) * nyquist;
  // Round as far as the distance to the nearest neighbor allows.
  const gap = Math.min(moved, nyquist - moved, ...anchors.map(({ given }) => Math.abs(given - moved)));
  const digits = Math.ceil(Math.log10(moved / gap)) + 2;
  return Number(moved.toPrecision(Math.min(15, Math.max(2, digits))));
}

/** The one of `given` that stands for the limit `name`: one limit for two bands, or vice versa. */
export function equivalentLimit(response: ResponseEntry, name: string, given: string[]): string | undefined {
  if (argumentOf(response, name).unit !== 'dB') return undefined;
  return [`${name}1`, `${name}2`, name.replace(/\d$/, '')].find((other) => given.includes(other));
}

function startingValue(response: ResponseEntry, set: SpecSet, spec: Spec, name: string): unknown {
  const start = { ...response.start, ...set.start };
  const entry = argumentOf(response, name);
  if (name === 'numBands') return bandCountOf(response, spec);
  const equivalent = equivalentLimit(response, name, Object.keys(spec));
  const value = equivalent ? spec[equivalent] : (start[name] ?? start[templateOf(name)] ?? entry.default);
  if (entry.unit !== 'frequency' || value === undefined) return value;
  if (typeof value === 'number' && /Frequency\d?$/.test(name)) return shiftedFrequency(start, spec, value);
  return Array.isArray(value) ? value.map((f: number) => inUnits(spec, f)) : inUnits(spec, value as number);
}

/**
 * A specification in the given set and method. What `spec` has for them is kept, the rest is removed, and what is
 * missing gets a starting value that fits the user's. With an empty `spec`, this is a new form's content.
 */
export function fitToSet(
  response: ResponseEntry,
  set: SpecSet,
  method = set.methods[0],
  spec: Spec = { response: '' },
): Spec {
  const bands = bandCountOf(response, spec);
  const fitted: Spec = { response: response.name };
  for (const name of expandNames(set.arguments, bands)) {
    const value = spec[name] ?? startingValue(response, set, spec, name);
    if (value !== undefined) fitted[name] = value;
  }
  if (
    method !== set.methods[0] ||
    method.onlyByName ||
    (spec.designMethod !== undefined && !response.positional)
  ) {
    fitted.designMethod = method.name;
  }
  for (const name of [...expandNames(method.options, bands), 'sampleRate']) {
    if (spec[name] !== undefined) fitted[name] = spec[name];
  }
  if (response.usualSampleRate) fitted.sampleRate ??= response.usualSampleRate;
  // Lists are optional one by one, but a form with none of them would be empty.
  const lists = method.options.filter(
    (name) => argumentOf(response, name).type === 'list' && name in response.start,
  );
  for (const name of lists.some((list) => list in fitted) ? [] : lists) {
    fitted[name] = convertArgument(argumentOf(response, name), response.start[name], (f) => inUnits(spec, f));
  }
  return fitted;
}
