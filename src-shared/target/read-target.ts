import { isEqualizerText } from '../coefficients/formats/equalizer-signature.ts';
import { inputError } from '../errors.ts';
import { formatList } from '../format.ts';
import { fromDecibels } from '../numeric/decibels.ts';
import { graphicEqTable } from './graphic-eq.ts';
import { badTarget, cellAt, readNumberTable, type Cell, type NumberTable, type Row } from './rows.ts';
import type { TargetKind } from '../spec/catalog/entry.ts';

export type { TargetKind };

export const VALUE_UNITS = {
  gain: ['dB', 'linear'],
  response: ['dB', 'linear'],
  delay: ['samples', 'ms', 'us', 's'],
} as const;
export type ValueUnit = (typeof VALUE_UNITS)[TargetKind][number];

/** Each of these is read from the table's headings when it is left out. */
export interface TableOptions {
  /** The columns of the frequency, the value and the phase, counted from 1. */
  columns?: number[];
  unit?: ValueUnit;
  phaseUnit?: 'degrees' | 'radians';
}

/** What the table's use adds to the user's options. */
export interface TableUse {
  /** Of several columns that may hold the value, the one with this heading does. */
  heading?: string;
  maxRows?: number;
}

export interface TargetPoint {
  frequency: number;
  /** A linear gain, or a delay in the table's unit. */
  value: number;
  /** In radians. */
  phase: number;
}

export interface TargetTable extends Required<TableOptions> {
  /** In order of increasing frequency. */
  points: TargetPoint[];
  /** Whether the table itself says that its frequencies are in hertz. */
  inHertz: boolean;
  /** What was assumed or left out. */
  notes: string[];
}

const FREQUENCY = /freq|hz\b|^f\b/i;
const PHASE = /phase|angle|deg|°|\brad/i;
const GAIN = /db|gain|mag|spl|level|ampl|resp|raw|linear/i;
const DELAY = /delay|\bgd\b|samples/i;
export const SECONDS: Record<string, number> = { s: 1, ms: 1e-3, us: 1e-6 };
const MAX_NOTED_LINES = 3;
const MULTIPLES: Record<string, number> = { k: 1e3, khz: 1e3, mhz: 1e6, ghz: 1e9 };

/** A column's heading and the unit beside its first number. */
function labelsOf({ headings, rows }: NumberTable): string[] {
  return headings.map((heading, column) => `${heading} ${rows[0].cells[column].unit}`.trim());
}

function findColumns(table: NumberTable, kind: TargetKind, preferred: number): number[] {
  const labels = labelsOf(table);
  const numeric = labels
    .map((_, column) => column)
    .filter((column) => table.rows.some(({ cells }) => Number.isFinite(cells[column]?.value)));
  const named = (pattern: RegExp, among: number[]): number[] =>
    among.filter((column) => pattern.test(labels[column]));
  const frequency = named(FREQUENCY, numeric)[0] ?? numeric[0];
  const others = numeric.filter(
    (column) => column !== frequency && !/^(#|index|no\.?|n)?$/i.test(table.headings[column] || 'x'),
  );
  if (others.includes(preferred)) return [frequency + 1, preferred + 1];
  const phases = named(PHASE, others);
  const rest = others.filter((column) => !phases.includes(column));
  const matching = (kind === 'delay' ? [DELAY] : [/db/i, GAIN])
    .map((pattern) => named(pattern, rest))
    .find((found) => found.length > 0);
  const unnamed = table.headings.every((heading) => heading === '');
  const candidates = matching ?? (unnamed && rest.length + phases.length <= 2 ? rest.slice(0, 1) : rest);
  if (candidates.length !== 1) {
    const listed = formatList(
      candidates
        .slice(0, 6)
        .map((column) => `${column + 1}${labels[column] ? ` (${labels[column].slice(0, 30)})` : ''}`),
      'or',
    );
    const detail = candidates.length > 1 ? `It could be column ${listed}.` : 'No column holds it.';
    const message = `The ${kind === 'delay' ? 'delay' : 'gain'} was not found. ${detail} Name the columns to use, such as 1,2.`;
    const fixes = candidates.slice(0, 6).map((column) => ({
      label: `Use column ${column + 1}`,
      options: { columns: [frequency, column, ...phases.slice(0, 1)].map((index) => index + 1) },
    }));
    throw inputError('bad-target', message, { fixes, relatedOptions: ['columns'] });
  }
  const phase = phases[0] ?? (unnamed ? rest[1] : undefined);
  return [frequency, candidates[0], ...(phase === undefined ? [] : [phase])].map((column) => column + 1);
}

function statedUnit(label: string, kind: TargetKind): ValueUnit | undefined {
  if (kind !== 'delay')
    return /db|spl/i.test(label) ? 'dB' : /\blin|v\/v|ratio|\(v\)|volt/i.test(label) ? 'linear' : undefined;
  const patterns = { samples: /sample/i, ms: /\bms/i, us: /(\bu|[µμ])s/i, s: /\b(s|sec\w*)\b/i };
  return VALUE_UNITS.delay.find((unit) => patterns[unit].test(label));
}

/** A cell's number in the unit that the table states, which the first row may not share: 1.2ms, then 800us. */
function inStatedUnit({ value, unit }: Cell, stated = ''): number {
  if (unit === 'k') return value * MULTIPLES.k;
  const own = statedUnit(unit, 'delay') ?? '';
  return own in SECONDS && stated in SECONDS ? value * (SECONDS[own] / SECONDS[stated]) : value;
}

function checkOptions({ columns, unit }: TableOptions, kind: TargetKind): void {
  const units: readonly string[] = VALUE_UNITS[kind];
  if (unit !== undefined && !units.includes(unit))
    throw badTarget(`The unit of these values must be ${formatList([...units], 'or')}.`);
  const isValidColumn = (column: number, index: number, all: number[]): boolean =>
    Number.isInteger(column) && column >= 1 && all.indexOf(column) === index;
  if (columns && !(Array.isArray(columns) && [2, 3].includes(columns.length) && columns.every(isValidColumn)))
    throw badTarget(
      'Name two or three different columns, counted from 1: the frequency, the value and perhaps the phase.',
    );
}

function increasingPoints(points: (TargetPoint & { line: number })[]): TargetPoint[] {
  const decreasing = points[0].frequency > points[points.length - 1].frequency;
  const kept = points.filter((point, index) => {
    const before = points[index - 1];
    if (!before || (decreasing ? point.frequency < before.frequency : point.frequency > before.frequency))
      return true;
    if (point.frequency === before.frequency && point.value === before.value) return false;
    const problem =
      point.frequency === before.frequency
        ? 'comes twice, with different values. Move them apart'
        : `is out of order after ${before.frequency}. Keep one sweep, in order`;
    throw badTarget(`The frequency ${point.frequency} ${problem}.`, point.line);
  });
  return (decreasing ? kept.reverse() : kept).map(({ line, ...point }) => point);
}

/** Reads a measurement or a typed table: frequency, then gain (in dB, unless it says otherwise) and phase, or delay. */
export function readTarget(
  text: string,
  kind: TargetKind,
  options: TableOptions = {},
  use: TableUse = {},
): TargetTable {
  checkOptions(options, kind);
  const graphicEq = kind === 'gain' && isEqualizerText(text) ? graphicEqTable(text) : undefined;
  const table = readNumberTable(graphicEq?.table ?? text, use.maxRows);
  const preferred = table.headings.findIndex((heading) => heading.toLowerCase() === use.heading);
  const found = options.columns ?? findColumns(table, kind, preferred);
  if (kind === 'response' && found.length < 3)
    throw badTarget(
      'The table has no phase. Add a column for it, or use arbmagfir or arbmagiir, which fit the gain alone.',
    );
  const columns = kind === 'response' ? found : found.slice(0, 2);
  const [frequencyLabel, valueLabel, phaseLabel] = [0, 1, 2].map(
    (index) => labelsOf(table)[found[index] - 1] ?? '',
  );
  const stated = statedUnit(valueLabel, kind);
  const unit = options.unit ?? stated ?? VALUE_UNITS[kind][0];
  const phaseUnit = options.phaseUnit ?? (/\brad/i.test(phaseLabel) ? 'radians' : 'degrees');
  const heading = table.headings[columns[0] - 1] ?? '';
  const multiple = /rad\s*\/\s*s(ec)?\b/i.test(heading)
    ? 1 / (2 * Math.PI)
    : (MULTIPLES[/[kmg]hz/i.exec(heading)?.[0].toLowerCase() ?? ''] ?? 1);

  const readPoint = (row: Row): TargetPoint & { line: number } => {
    const [frequencyCell, valueCell, phaseCell] = columns.map((column) => cellAt(row, column - 1));
    const frequency = Number(
      (
        frequencyCell.value * (frequencyCell.unit ? (MULTIPLES[frequencyCell.unit] ?? 1) : multiple)
      ).toPrecision(15),
    );
    const amount = inStatedUnit(valueCell, stated);
    const value = unit === 'dB' ? fromDecibels(amount) : amount;
    const phase = (phaseCell?.value ?? 0) * (phaseUnit === 'degrees' ? Math.PI / 180 : 1);
    if (!Number.isFinite(frequency + phase) || !(Math.abs(value) <= 1e12))
      throw badTarget(
        `A number is too large${unit === 'dB' ? ' for decibels. Check the unit' : ''}.`,
        row.line,
      );
    return { frequency, value, phase, line: row.line };
  };
  const points = increasingPoints(table.rows.map(readPoint));
  if (points.length < 2) throw badTarget('The table has one frequency. Give at least two.');
  const notes = [
    graphicEq?.notes ?? [],
    table.skippedLines
      .slice(-MAX_NOTED_LINES)
      .map((line) => `Line ${line} was not taken as a row of the table, and was left out.`),
    found[1] === preferred + 1 && table.headings.length > 2 ? `Its column "${use.heading}" was used.` : [],
    (options.unit ?? stated) ? [] : `The table names no unit, so its values were read as ${unit}.`,
    kind === 'gain' && found.length > 2 ? 'Its phase was left out: this response fits the gain alone.' : [],
  ].flat();
  return { points, columns, unit, phaseUnit, inHertz: /hz/i.test(frequencyLabel), notes };
}
