// Tables in which a row is not one instant: a signal wrapped over lines, and channels in rows.
import { readNumber } from '../text/cells.ts';
import { RowScanner } from '../text/rows.ts';
import type { TableLayout } from './layout.ts';
import { risesEvenly, stepsOf } from './sequences.ts';

/** A `wrapped` signal is confirmed by a count in the header. One that `seems-wrapped` has only its smoothness. */
export type Arrangement = 'columns' | 'wrapped' | 'seems-wrapped' | 'rows';

type Evidence = Pick<TableLayout, 'source' | 'dialect' | 'header' | 'body' | 'time'>;

const MIN_WRAPPED_WIDTH = 4;
/** A row this long is more likely a stretch of a signal than an instant of as many channels. */
const LONG_ROW = 32;

function meanSize(values: number[]): number {
  return values.reduce((total, value) => total + Math.abs(value), 0) / values.length;
}

/** Whether the header gives the number of all the values in the table. */
function isCountStated({ source, dialect, body }: Evidence, minCount: number): boolean {
  const stated = body.above
    .filter(({ text }) => /npts|points|pts|samples|values|ndata|number of/i.test(text))
    .flatMap(({ text }) => (text.match(/(?<![\d.])\d+(?![\d.])/g) ?? []).map(Number))
    .filter((count) => count >= minCount);
  if (stated.length === 0) return false;
  const maxCount = stated.reduce((first, second) => Math.max(first, second));
  const rows = new RowScanner(source, dialect.separator);
  let count = 0;
  while (count <= maxCount && rows.next())
    for (let column = 0; rows.line >= body.firstLine && column < rows.cellCount; column++) {
      const text = rows.text(column);
      if (!Number.isNaN(readNumber(text, dialect.decimal, false))) count++;
      else if (text !== '' || (column === 0 && rows.cellCount > 1)) return false;
    }
  return stated.includes(count);
}

/**
 * Neighbors in time differ less than other values do. So the mean difference down the columns is compared with
 * that along the rows, and with that from the end of one row to the start of the next.
 */
export function arrangementOf(evidence: Evidence): Arrangement {
  const { body, dialect, header, time } = evidence;
  const width = body.dataColumns.length;
  if (width < MIN_WRAPPED_WIDTH || time?.column.isTitled || time?.isWallClock) return 'columns';
  const rows = body.rows
    .map(({ cells }) =>
      body.dataColumns.map((column) => readNumber(cells[column] ?? '', dialect.decimal, false)),
    )
    .filter((row) => row.every(Number.isFinite));
  const isNamed = header.line > 0 && header.names.some((name) => /\p{L}/u.test(name));
  if (!isNamed && width > 8 && body.rows.length < 4) return 'rows';
  if (rows.length < 2) return 'columns';

  const later = rows.slice(1);
  const down = meanSize(
    later.flatMap((row, index) => row.map((value, column) => value - rows[index][column])),
  );
  const along = meanSize(rows.flatMap(stepsOf));
  const around = meanSize(later.map((row, index) => row[0] - rows[index][width - 1]));
  const mayBeWrapped = !time && body.dataColumns[width - 1] === width - 1;
  if (mayBeWrapped && (!isNamed || dialect.separator === 'space') && along < 1.2 * down)
    if (isCountStated(evidence, rows.length * width)) return 'wrapped';
  if (isNamed) return 'columns';
  if (width >= 8 && risesEvenly(rows[0]) && !risesEvenly(rows[1]) && header.line === 0) return 'rows';
  if (time) return 'columns';
  const isSmoothAlong = along < 0.7 * down && rows.length * width >= 16;
  if (mayBeWrapped && isSmoothAlong && around < 0.7 * down && width < LONG_ROW) return 'seems-wrapped';
  // Neighboring electrodes are alike too, so smooth rows count only in a table that is wider than it is long.
  const isFlat = rows.length < 40 && width > 4 * rows.length && along < 2 * down;
  return width >= LONG_ROW && ((isSmoothAlong && width > rows.length) || isFlat) ? 'rows' : 'columns';
}
