import { distance } from 'fastest-levenshtein';
import { COMMON_ARGUMENTS } from './catalog/arguments.ts';
import type { ArgumentEntry, ArgumentTable, ResponseEntry, UnitConversion } from './catalog/entry.ts';
import { LIMITS } from './limits.ts';

/** Writes out each name with a `#` once for each band. */
export function expandNames(names: string[], bandCount: number): string[] {
  const perBand = names.filter((name) => name.includes('#'));
  const bands = Array.from({ length: bandCount }, (_, index) => String(index + 1));
  return [
    ...names.filter((name) => !name.includes('#')),
    ...bands.flatMap((band) => perBand.map((name) => name.replace('#', band))),
  ];
}

/** `bandWeights2` as the catalog lists it: `bandWeights#`. */
export function templateOf(name: string): string {
  return name.replace(/^(band\D+)\d+$/, '$1#');
}

/** The description of one of a response's arguments, with a band's number filled in. */
export function argumentOf(response: ResponseEntry, name: string): ArgumentEntry {
  const common: ArgumentTable = COMMON_ARGUMENTS;
  const entry = response.arguments[name] ?? response.arguments[templateOf(name)] ?? common[name];
  return entry.label.includes('#')
    ? { ...entry, label: entry.label.replace('#', name.replace(/\D/g, '')) }
    : entry;
}

/** Converts a frequency or a list of them. Any other value is left for validation to refuse. */
export function convertFrequencies(value: unknown, convert: UnitConversion): unknown {
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array, convert);
  if (Array.isArray(value)) return value.map((item) => convertFrequencies(item, convert));
  return typeof value === 'number' ? convert(value) : value;
}

/** An argument's value with its frequencies in another unit. */
export function convertArgument(entry: ArgumentEntry, value: unknown, convert: UnitConversion): unknown {
  const { unit, convertItem } = entry;
  if (!convertItem) return unit === 'frequency' ? convertFrequencies(value, convert) : value;
  return Array.isArray(value) ? value.map((item) => convertItem(item, convert)) : convertItem(value, convert);
}

/** The arguments of a response's sets and methods, as the catalog lists them. */
export function argumentNames(response: ResponseEntry): string[] {
  const names = response.sets.flatMap((set) => [
    ...set.arguments,
    ...set.methods.flatMap(({ options }) => options),
  ]);
  return [...new Set(names)];
}

/** Every name that a response takes. */
export function acceptedNames(response: ResponseEntry): string[] {
  return [
    ...expandNames(argumentNames(response), LIMITS.bands),
    ...Object.keys(COMMON_ARGUMENTS),
    'designMethod',
  ];
}

/** The candidates that `text` may be a misspelling or the start of, likeliest first. */
export function similarNames(text: string, candidates: string[]): string[] {
  const wanted = text.toLowerCase().slice(0, 64);
  const scored = candidates.map((name) => {
    const lower = name.toLowerCase();
    const part = wanted.length >= 3 && (lower.includes(wanted) || wanted.startsWith(lower));
    return { name, score: Math.min(distance(wanted, lower), part ? 1.5 : Infinity) };
  });
  const best = Math.min(...scored.map(({ score }) => score));
  if (best > Math.max(2, wanted.length / 4)) return [];
  return scored.filter(({ score }) => score === best).map(({ name }) => name);
}

/** The name among `names` that `given` spells in any letter case. */
export function matchName<Name extends string>(given: unknown, names: Name[]): Name | undefined {
  if (typeof given !== 'string') return undefined;
  return names.find((name) => name.toLowerCase() === given.toLowerCase());
}
