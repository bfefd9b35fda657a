/**
 * Finds, by their values, columns that are no signals although their names do not say so.
 *
 * A square wave, a step and a coarse sensor also have few levels. So only event codes, which jump among three or
 * more small whole numbers, are left unfiltered. Other columns that look like a marker or a time get a warning.
 */
import type { Warning } from '../../src-shared/errors.ts';
import { formatList } from '../../src-shared/format.ts';
import { fix, related } from '../../src-shared/signal/fixes.ts';
import type { ColumnInfo } from '../../src-shared/signal/info.ts';
import type { ReadOptions } from '../../src-shared/signal/options.ts';
import type { Samples } from '../stream/samples.ts';
import type { Work } from '../stream/work.ts';
import { stepsOf } from './table/layout/sequences.ts';

/** The samples of a file, and the first values of a column, which rule out most columns without a pass. */
export interface ColumnValues {
  frames: number;
  samples(columns: number[]): Samples;
  head(column: number): number[];
}

/** The whole numbers that a column holds. A jump is a change by more than 1. */
interface Levels {
  values: Set<number>;
  last: number;
  changes: number;
  jumps: number;
}

/** A shorter recording says too little. */
const MIN_FRAMES = 100;
const MAX_LEVELS = 16;
/** A marker holds its value for at least this many samples on average. */
const MIN_MEAN_RUN = 10;
const MAX_EVENT_CODE = 32;
const MIN_EVENT_JUMPS = 2;
const MAX_LISTED = 6;

function hasFewLevels(values: number[]): boolean {
  return values.every(Number.isInteger) && new Set(values).size <= MAX_LEVELS;
}

/** Nine steps in ten are within 5 % of the median, as those of a time are. */
function risesSteadily(values: number[]): boolean {
  const steps = stepsOf(values);
  const median = steps.toSorted((first, second) => first - second)[steps.length >> 1];
  return (
    median > 0 && steps.filter((step) => Math.abs(step / median - 1) < 0.05).length >= 0.9 * steps.length
  );
}

/** Undefined for a column with a fraction, too many levels or too many changes anywhere in the file. */
async function measureLevels(work: Work, samples: Samples): Promise<(Levels | undefined)[]> {
  const found = Array.from({ length: samples.channels }, (): Levels | undefined => ({
    values: new Set(),
    last: NaN,
    changes: 0,
    jumps: 0,
  }));
  const stream = work.stream(samples, 'Looking for markers');
  await stream((planes) =>
    planes.forEach((plane, channel) => {
      const levels = found[channel];
      for (let index = 0; levels && found[channel] && index < plane.length; index++) {
        const value = plane[index];
        if (value === levels.last || Number.isNaN(value)) continue;
        if (levels.values.size > 0) levels.changes++;
        if (Math.abs(value - levels.last) > 1) levels.jumps++;
        levels.values.add((levels.last = value));
        const isSeldom = levels.changes <= samples.frames / MIN_MEAN_RUN;
        if (!Number.isInteger(value) || levels.values.size > MAX_LEVELS || !isSeldom)
          found[channel] = undefined;
      }
    }),
  );
  return found;
}

function classify({ values, changes, jumps }: Levels): 'marker' | 'doubtful' | 'signal' {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  // Filtering leaves zeros as they are. Any other constant is more likely a setting than a measurement.
  if (changes === 0) return values.size === 0 || low === 0 ? 'signal' : 'doubtful';
  // Codes are not negative, apart from a −1 for none, and a coarse sensor goes through neighboring levels.
  if (low < -1 || low === -high || (low > 1 && jumps <= changes / 2)) return 'signal';
  const areCodes = values.size > 2 && low <= 1 && high <= Math.min(MAX_EVENT_CODE, 2 * values.size);
  return areCodes && jumps >= Math.max(MIN_EVENT_JUMPS, changes / 3) ? 'marker' : 'doubtful';
}

function listed(columns: ColumnInfo[]): string {
  const names = columns
    .slice(0, MAX_LISTED)
    .map(({ column, name }) => (name === `Column ${column}` ? `${column}` : `${column} (${name})`));
  const more = columns.length > MAX_LISTED ? [`${columns.length - MAX_LISTED} more`] : [];
  return `${columns.length > 1 ? 'Columns' : 'Column'} ${formatList([...names, ...more], 'and')}`;
}

/** Gives event codes the role `marker`, and returns the warnings. Columns that the options choose are not doubted. */
export async function findMarkers(
  work: Work,
  columns: ColumnInfo[],
  values: ColumnValues,
  options: ReadOptions,
): Promise<Warning[]> {
  const signals = columns.filter(({ role }) => role === 'signal');
  const isChosen = options.columns !== undefined || options.timeColumn === 'none';
  if (isChosen || values.frames < MIN_FRAMES || signals.length < 2) return [];
  const unitless = signals.filter(({ unit }) => !unit);
  const rising = unitless.filter(({ column }) => risesSteadily(values.head(column)));
  const candidates = unitless.filter(({ column }) => hasFewLevels(values.head(column)));
  const numbersOf = (list: ColumnInfo[]): number[] => list.map(({ column }) => column);
  const levels =
    candidates.length > 0 ? await measureLevels(work, values.samples(numbersOf(candidates))) : [];
  // Without a real signal beside them, these columns are what there is to filter.
  if (levels.filter(Boolean).length + rising.length >= signals.length) return [];
  const verdicts = levels.map((found) => found && classify(found));
  const markers = candidates.filter((_, index) => verdicts[index] === 'marker');
  const doubtful = candidates.filter((_, index) => verdicts[index] === 'doubtful');

  const warnings: Warning[] = [];
  const warn = (code: string, message: string, label: string, chosen: ColumnInfo[]): number =>
    warnings.push({
      code,
      message,
      fixes: [fix(label, { columns: numbersOf(chosen) })],
      ...related('columns'),
    });
  for (const column of markers) column.role = 'marker';
  if (markers.length > 0) {
    const [are, them] = markers.length > 1 ? ['are', 'them'] : ['is', 'it'];
    const message = `${listed(markers)} ${are} not filtered, because the values jump among a few whole numbers, as event codes do.`;
    warn('marker-guessed', message, `Filter ${them} as well`, signals);
  }
  const suspects = [...doubtful, ...rising];
  if (suspects.length > 0) {
    const doubts = [
      [doubtful, 'be a marker or a setting: the values are whole numbers that seldom or never change.'],
      [rising, 'be a time: the values rise in even steps.'],
    ] as const;
    const sentences = doubts.flatMap(([list, doubt]) =>
      list.length > 0 ? `${listed(list)} may ${list.length > 1 ? 'each ' : ''}${doubt}` : [],
    );
    const [theyAre, them] = suspects.length > 1 ? ['They are', 'them'] : ['It is', 'it'];
    const rest = signals.filter((column) => column.role === 'signal' && !suspects.includes(column));
    warn(
      'signal-doubtful',
      `${sentences.join(' ')} ${theyAre} filtered like any signal.`,
      `Leave ${them} unfiltered`,
      rest,
    );
  }
  return warnings;
}
