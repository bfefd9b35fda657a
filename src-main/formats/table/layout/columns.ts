import type { Warning } from '../../../../src-shared/errors.ts';
import { excerpt } from '../../../../src-shared/format.ts';
import type { ColumnInfo } from '../../../../src-shared/signal/info.ts';
import type { ReadOptions } from '../../../../src-shared/signal/options.ts';
import type { TableBody } from './body.ts';
import { readNumber } from '../text/cells.ts';
import type { Dialect } from './dialect.ts';
import type { CellKind } from './head.ts';
import type { Header } from './header.ts';
import { assignRoles } from './roles.ts';
import { axisFromTitle, splitUnit } from '../text/vocabulary.ts';

export interface Column extends ColumnInfo {
  /** `unseen` has a title but no value in the first rows. The columns of other recordings count as `text`. */
  content: 'number' | 'clock' | 'text' | 'unseen';
  isTitled: boolean;
  /** Its numbers in the first rows. */
  sample: number[];
}

const ROLE_OF_CONTENT = { number: 'signal', unseen: 'signal', clock: 'time', text: 'text' } as const;

function contentOf(body: TableBody, index: number, isTitled: boolean): Column['content'] {
  const count = (kind: CellKind, column = index): number =>
    body.rows.filter(({ kinds }) => kinds[column] === kind).length;
  const isMetadataValue = !isTitled && !body.dataColumns.includes(index) && count('text', index - 1) > 0;
  const [numbers, clocks, texts] = [count('number'), count('clock'), count('text')];
  if (numbers + clocks + texts === 0) return isTitled ? 'unseen' : 'text';
  if (isMetadataValue || (texts >= numbers + clocks && !body.dataColumns.includes(index))) return 'text';
  return clocks > numbers ? 'clock' : 'number';
}

/** The first or the last value of a printed list, as in `data: [12` and `7]`. */
const ENCLOSED_NUMBER =
  /(?:^|[\s:=])b?['"([{<]+[-+]?\d[\d.]{0,30}$|^[-+]?\d[\d.]{0,30}(?:\\[rn])*['")\]}>]+$/;

/** Times in an unknown form would leave uneven steps unnoticed. */
function warnOfTextTimes(body: TableBody, columns: Column[], warnings: Warning[]): void {
  if (columns.some(({ role }) => role === 'time')) return;
  for (const { column, name, content } of columns) {
    const axis = content === 'text' ? axisFromTitle(name) : undefined;
    const cell = body.rows[0].cells[column - 1] ?? '';
    if (axis?.role !== 'time' || !axis.isCertain || !/\d/.test(cell)) continue;
    const message = `Column ${column} (${name}) holds times such as "${excerpt(cell)}", whose form is not known, so the rows are taken as evenly spaced. To have the steps checked, write the times as seconds or as 2024-05-01 13:08:02.250.`;
    warnings.push({ code: 'text-column', message });
    return;
  }
}

/** Numbers with a unit, a currency, a bracket or the other decimal mark are read as text, which the user may not expect. */
function warnOfNumericText(body: TableBody, { column, name }: Column, warnings: Warning[]): void {
  const cells = body.rows.map((row) => row.cells[column - 1] ?? '');
  const near = cells.filter(
    (cell) =>
      /^[$€£]? ?[-+]?\d[\d.,]{0,30}(e[-+]?\d+)? ?[\p{L}%°€$/]{0,5}$/iu.test(cell) ||
      ENCLOSED_NUMBER.test(cell),
  );
  if (near.length <= cells.length / 2) return;
  const advice = ENCLOSED_NUMBER.test(near[0])
    ? 'remove the brackets or quotes around the values of each line, and the text before them'
    : 'leave only numbers in its cells, with one decimal mark throughout';
  const message = `Column ${column} (${name}) holds text such as "${excerpt(near[0])}" and is not filtered. To filter it, ${advice}.`;
  warnings.push({ code: 'text-column', message });
}

export function readColumns(
  body: TableBody,
  header: Header,
  dialect: Dialect,
  options: ReadOptions,
  warnings: Warning[],
): Column[] {
  const width = Math.max(...body.rows.map(({ cells }) => cells.findLastIndex((cell) => cell !== '') + 1));
  const cellCount = Math.max(...body.rows.map(({ cells }) => cells.length));
  const length = Math.max(width, Math.min(cellCount, header.names.findLastIndex(Boolean) + 1));
  const columns = Array.from({ length }, (_, index): Column => {
    const title = header.names[index] ?? '';
    const content = contentOf(body, index, title !== '');
    const values = body.rows.map(({ cells }) =>
      readNumber(cells[index] ?? '', dialect.decimal, dialect.grouped),
    );
    return {
      name: title || `Column ${index + 1}`,
      column: index + 1,
      unit: header.units[index] || splitUnit(title).unit,
      role: ROLE_OF_CONTENT[content],
      content,
      isTitled: title !== '',
      sample: values.filter(Number.isFinite),
    };
  });

  assignRoles(columns, options, warnings);
  for (const column of columns) if (column.content === 'text') warnOfNumericText(body, column, warnings);
  if (options.timeColumn === undefined) warnOfTextTimes(body, columns, warnings);
  return columns;
}
