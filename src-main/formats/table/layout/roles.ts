import type { Warning } from '../../../../src-shared/errors.ts';
import { fix, related } from '../../../../src-shared/signal/fixes.ts';
import type { ReadOptions } from '../../../../src-shared/signal/options.ts';
import { axisFromTitle, parseTimeUnit, roleFromTitle, withoutBrackets } from '../text/vocabulary.ts';
import type { Column } from './columns.ts';
import { findDateParts, isCalendarColumn } from './date-parts.ts';
import { epochUnitOf, rises, risesEvenly, risesInRuns, stepsOf } from './sequences.ts';

/** Rows that have to rise before a column without a recognized name is taken for an axis or a counter. */
const MIN_RISING_ROWS = 8;
/** A column with more different values than this is a measurement, whatever its name. */
const MAX_MARKER_VALUES = 32;

function axisRole(column: Column, isFirst: boolean, warnings: Warning[]): Column['role'] {
  const { sample, isTitled } = column;
  if (/^sequence$/i.test(column.unit ?? '')) return 'index';
  const named = isTitled ? axisFromTitle(column.name) : undefined;
  if (named?.isCertain) return named.role;
  const mayRestart = isFirst && (isTitled ? named !== undefined : !sample.every(Number.isInteger));
  if (!rises(sample) && !(mayRestart && risesInRuns(sample))) return 'signal';
  const isLong = sample.length >= MIN_RISING_ROWS;
  const isEven = risesEvenly(sample);
  const isTimeLike =
    /time|zeit/i.test(column.name) ||
    (column.name.length > 1 && parseTimeUnit(withoutBrackets(column.name))) ||
    (!isTitled && parseTimeUnit(column.unit));
  if (named && (isFirst || (isLong && (isEven || isTimeLike)))) return named.role;
  if (isFirst && (parseTimeUnit(column.unit) ?? parseTimeUnit(column.name))) return 'time';
  const isUnixTime = epochUnitOf(sample[0]) !== undefined && sample[sample.length - 1] / sample[0] < 1.001;
  if (!isFirst) return isLong && (isTimeLike || isUnixTime) ? 'time' : 'signal';

  const isWhole = sample.every(Number.isInteger);
  const counts = isWhole && sample[0] <= 1 && stepsOf(sample).every((step) => step === 1);
  if (counts && !isTitled && sample.length > 2) return 'index';
  if (isTitled && isLong && isUnixTime) return 'time';
  if (!(isTitled ? isLong && isEven : isLong || (isEven && !isWhole))) return 'signal';
  return guessAxis(column, warnings);
}

function guessAxis(column: Column, warnings: Warning[]): Column['role'] {
  const role = column.isTitled ? 'index' : 'time';
  const message = `Column ${column.column} only rises, so it was taken for ${role === 'time' ? 'the time' : 'an axis'} and is not filtered.`;
  const fixes = [fix('Filter it as a signal', { timeColumn: 'none' })];
  warnings.push({ code: 'axis-guessed', message, fixes });
  return role;
}

/** The role that a column's title gives it, if its values agree. */
function namedRole({ name, sample, isTitled }: Column): 'counter' | 'marker' | undefined {
  const role =
    isTitled && (sample.every(Number.isInteger) || rises(sample)) ? roleFromTitle(name) : undefined;
  if (role === 'marker') {
    const isFew = new Set(sample).size <= MAX_MARKER_VALUES || rises(sample);
    return isFew && sample.every(Number.isInteger) ? role : undefined;
  }
  // A counter may start again, but a count of events falls about as often as it rises.
  const steps = stepsOf(sample);
  const falls = steps.filter((step) => step < 0).length;
  return role && (/sub/i.test(name) || falls <= steps.length / 8) ? role : undefined;
}

/** Whether it goes up by one in nearly every row, as a counter does that starts again or skips lost samples. */
function countsRows({ sample }: Column): boolean {
  const steps = stepsOf(sample);
  const ones = steps.filter((step) => step === 1).length;
  return sample.length >= MIN_RISING_ROWS && sample.every(Number.isInteger) && ones >= 0.9 * steps.length;
}

/** A device may print its clock after the values: large whole numbers that rise by about the same step. */
function isDeviceClock({ sample, isTitled }: Column): boolean {
  const mean = (sample[sample.length - 1] - sample[0]) / (sample.length - 1);
  const isSteady =
    stepsOf(sample).filter((step) => Math.abs(step / mean - 1) < 0.5).length >= 0.9 * sample.length;
  return (
    !isTitled &&
    sample.length >= 4 * MIN_RISING_ROWS &&
    sample.every(Number.isInteger) &&
    rises(sample) &&
    isSteady
  );
}

/** Whole numbers under a name such as `SensorID`, however many. Beside an `Iq`, an `Id` is a motor's current. */
function isIdentifier({ name, unit, sample }: Column, columns: Column[]): boolean {
  const endsInWord = (title: string, word: string): boolean =>
    title
      .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
      .toLowerCase()
      .split(/[^\p{L}]/u)
      .at(-1) === word;
  const isCurrent = columns.some((other) => endsInWord(other.name, 'iq'));
  return endsInWord(name, 'id') && !unit && !isCurrent && sample.every(Number.isInteger);
}

/** Sets the role of each column of numbers. */
export function assignRoles(columns: Column[], options: ReadOptions, warnings: Warning[]): void {
  const numeric = columns.filter(({ content }) => content === 'number');
  const hasClock = columns.some(({ content }) => content === 'clock');
  if (options.timeColumn === 'none' || (numeric.length === 1 && hasClock)) return;
  const parts = findDateParts(numeric) ?? [];
  for (const column of numeric) {
    // An axis comes first, or after a counter, and leaves a signal after it.
    const isAfterCounter = ['index', 'counter'].includes(numeric[0].role) && numeric.length > 2;
    const isFirst =
      options.timeColumn === undefined &&
      column === numeric[isAfterCounter ? 1 : 0] &&
      numeric.length > 1 &&
      (!hasClock || column.column === 1);
    const named = namedRole(column);
    const isIndexName = axisFromTitle(column.name)?.role === 'index' && !stepsOf(column.sample).includes(0);
    // A count of ticks is whole, so ticks with a fraction are a time.
    const isTickTime =
      named === 'counter' && /ticks?$/i.test(column.name) && !column.sample.every(Number.isInteger);
    if (parts.includes(column) || isTickTime) column.role = 'time';
    else column.role = named && !isIndexName ? named : axisRole(column, isFirst, warnings);
    if (column.role === 'signal' && named) column.role = named;
  }

  const signals = (): Column[] => columns.filter(({ role }) => role === 'signal');
  for (const column of numeric) {
    if (column.role !== 'signal' || signals().length === 1) continue;
    if (isCalendarColumn(column)) column.role = 'counter';
    else if (countsRows(column)) {
      column.role = 'counter';
      const message = `Column ${column.column} counts the rows, so it is not filtered unless it is chosen.`;
      if (!options.columns) warnings.push({ code: 'counter-guessed', message, ...related('columns') });
    } else if (isIdentifier(column, columns)) {
      column.role = 'marker';
      const message = `Column ${column.column} (${column.name}) seems to hold identifiers, so it is not filtered unless it is chosen.`;
      if (!options.columns) warnings.push({ code: 'marker-guessed', message, ...related('columns') });
    } else if (
      options.timeColumn === undefined &&
      isDeviceClock(column) &&
      !columns.some(({ role }) => role === 'time')
    )
      column.role = guessAxis(column, warnings);
  }
  // A table of nothing but counts or states is there to have them filtered.
  if (signals().length === 0)
    for (const column of numeric) if (['counter', 'marker'].includes(column.role)) column.role = 'signal';
}
