import { formatNumber as plainNumber } from '../../src-shared/format.ts';

const PREFIXES: Record<string, number> = { n: -9, u: -6, µ: -6, m: -3, k: 3, K: 3, M: 6, G: 9 };
const NUMBER = /^([+-]?(?:\d+[.,]?\d*|[.,]\d+))(?:e([+-]?\d+))?$/i;

/** Reads `4.8k`, `1e3`, `0,5` and `50 Hz`. Gives `undefined` for anything else. */
export function parseNumber(text: string, unit = ''): number | undefined {
  let rest = text.replace(/\s/g, '').replaceAll('−', '-');
  if (unit && rest.toLowerCase().endsWith(unit.toLowerCase())) rest = rest.slice(0, -unit.length);
  const shift = PREFIXES[rest.slice(-1)] ?? 0;
  const match = NUMBER.exec(shift === 0 ? rest : rest.slice(0, -1));
  if (!match || hasAmbiguousComma(rest)) return undefined;
  // Through the exponent, because 4.35 * 1000 is not 4350.
  const value = Number(`${match[1].replace(',', '.')}e${Number(match[2] ?? 0) + shift}`);
  return Number.isFinite(value) ? value : undefined;
}

/** `48,000` is 48 in Berlin and 48000 in Boston. */
export function hasAmbiguousComma(text: string): boolean {
  return /^\s*[+-]?[1-9]\d{0,2},\d{3}\s*(?:Hz)?\s*$/i.test(text);
}

export function roundTo(value: number, digits: number): number {
  return Number(value.toPrecision(Math.max(1, Math.min(digits, 17))));
}

/** For reading, with a true minus sign and no trailing zeros. */
export function formatNumber(value: number, digits = 4): string {
  if (Number.isNaN(value)) return '–';
  return plainNumber(value, digits).replace('Infinity', '∞').replace('e+', 'e').replaceAll('-', '−');
}

const MULTIPLES: Record<string, Record<string, number>> = {
  Hz: { GHz: 1e9, MHz: 1e6, kHz: 1e3 },
  s: { s: 1, ms: 1e-3, µs: 1e-6, ns: 1e-9 },
};

/** The multiple of a unit that suits a value. Only hertz and seconds have them. */
export function multipleOf(value: number, unit = ''): [factor: number, unit: string] {
  const multiples = Object.hasOwn(MULTIPLES, unit) ? Object.entries(MULTIPLES[unit]) : [];
  const [name, factor] = multiples.find(([, least]) => Math.abs(value) >= least) ?? [unit, 1];
  return [factor, name];
}

/** `4800, 'Hz'` gives `4.8 kHz`. */
export function formatQuantity(value: number, unit = '', digits = 4): string {
  const [factor, name] = multipleOf(roundTo(value, digits), unit);
  return `${formatNumber(value / factor, digits)}${unit === '°' ? '' : ' '}${name}`.trim();
}

export function formatCount(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
