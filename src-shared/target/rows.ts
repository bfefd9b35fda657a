import { inputError, type TapwrightError } from '../errors.ts';
import { excerpt } from '../format.ts';
import { LIMITS } from '../spec/limits.ts';

/** A number in a table, with the unit written right after it, in lower case. Text has the value NaN. */
export interface Cell {
  text: string;
  value: number;
  unit: string;
}

export interface Row {
  line: number;
  cells: Cell[];
}

export interface NumberTable {
  /** What stands above each column, joined; empty when there is no heading. */
  headings: string[];
  rows: Row[];
  /** Lines outside the table that have the shape of a row, apart from their first cell. */
  skippedLines: number[];
}

interface Line {
  line: number;
  content: string;
}

const MAX_CHARACTERS = 32_000_000;
const MAX_LINE_LENGTH = 4000;
const COMMENT = /^\s*(?:[*#%!;]|\/\/)\s*/;
/** What spreadsheets and instruments write for a missing first value, or an empty first cell. */
const NO_VALUE = /^(?:[\t,;]|\s*"?(?:#[A-Z/0]+[!?]|#?n\/a|nan|inf)(?![a-z]))/i;
/** A first cell that means a frequency but is not a number, such as "ca. 20" or "<20". */
const FREQUENCY_IN_WORDS = /\d|^(?:dc|nyquist)\b/i;
const UNIT = /(?<=\d|inf)\s*((?:k|m|g)?hz|k|db\w*|°|deg\w*|rad|[muµ]?s)$/i;
const UNIT_AFTER_SPACE = /(?<=\d)\s+([kmg]?hz|db|deg|°|ms)(?=\s|$)/gi;
const DECIMAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const GROUPED = /^[+-]?[1-9]\d{0,2}(?:[.,]\d{3})+$/;

export function badTarget(message: string, line?: number): TapwrightError {
  if (line === undefined) return inputError('bad-target', message);
  return inputError('bad-target', `Line ${line}: ${message}`, { place: { line } });
}

function normalizeLine(line: string): string {
  // Circuit simulators write a complex value as (-3dB,-45°).
  return line
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace(/\(([^(),]+db),([^(),]+)\)/gi, '$1\t$2');
}

function split(line: string, separator: string): string[] {
  const cells =
    separator === ' '
      ? line
          .trim()
          .replace(UNIT_AFTER_SPACE, '$1')
          .split(/\s+(?![\s([])/)
      : line.split(new RegExp(`${separator}(?=(?:[^"]*"[^"]*")*[^"]*$)`));
  return cells.map((cell) =>
    cell
      .trim()
      .replace(/^["'](.*)["']$/, '$1')
      .trim(),
  );
}

function readCell(text: string, decimalMark: string): Cell {
  const [written = '', unit = ''] = UNIT.exec(text) ?? [];
  const bare = text.slice(0, text.length - written.length).replace(/(?<=\d)[ '’](?=\d{3}(?!\d))/g, '');
  const grouping = decimalMark === '.' ? ',' : '.';
  const [whole, ...fraction] = bare.split(decimalMark);
  const digits = [GROUPED.test(whole) ? whole.replaceAll(grouping, '') : whole, ...fraction].join('.');
  const value = DECIMAL.test(digits) ? Number(digits) : /^-(inf|∞)/i.test(digits) ? -Infinity : NaN;
  return { text, value, unit: unit.toLowerCase() };
}

function isNumber(text: string): boolean {
  return ['.', ','].some((mark) => !Number.isNaN(readCell(text, mark).value));
}

function numberCount(line: string, separator: string): number {
  return split(line, separator).filter(isNumber).length;
}

/** The first separator that splits most lines into at least two numbers. A comma may be decimal, so it comes late. */
function separatorOf(lines: string[]): string | undefined {
  const stride = Math.ceil(lines.length / 200);
  const sampled = lines.filter((_, index) => index % stride === 0);
  const scores = ['\t', ';', ' ', ',', '\\|'].map((separator) => ({
    separator,
    count: sampled.filter(
      (line) => numberCount(line, separator) >= 2 && !(separator === ' ' && /,\s/.test(line)),
    ).length,
  }));
  const maxCount = Math.max(...scores.map(({ count }) => count));
  return maxCount > 0 ? scores.find(({ count }) => count >= 0.8 * maxCount)?.separator : undefined;
}

/** One number that could not be grouped thousands settles the decimal mark for the whole table. */
function decimalMarkOf(rows: { line: number; texts: string[] }[], separator: string): string {
  let ambiguous: { line: number; text: string } | undefined;
  for (const { line, texts } of rows) {
    for (const text of texts.map((cell) => cell.replace(UNIT, ''))) {
      const last = /^[+-]?[\d., ']*([.,])\d+(?:e[+-]?\d+)?$/i.exec(text)?.[1];
      if (last && (!GROUPED.test(text) || /\..*,|,.*\./.test(text))) return last;
      if (last === ',') ambiguous ??= { line, text };
    }
  }
  if (!ambiguous || separator === ',') return '.';
  if (separator === ';') return ',';
  throw badTarget(
    `"${ambiguous.text}" could be thousands or a fraction. Write it without the comma, or with a point.`,
    ambiguous.line,
  );
}

/** The last lines above the numbers that have a word for each column: names, and perhaps units. */
function headingsOf(above: string[], separator: string, width: number): string[] {
  const matching = above.slice(-3).flatMap((line) => {
    const forms = [line.replace(COMMENT, ''), line].flatMap((text) =>
      [separator, '\t', ',', ';', ' '].map((mark) => split(text, mark)),
    );
    const cells = forms.find(
      (form) => form.length >= width && form.slice(width).every((cell) => cell === ''),
    );
    return cells && /freq|hz|^f$/i.test(cells.join('\n').replace(/^f\n/i, 'freq\n')) ? [cells] : [];
  });
  return Array.from({ length: width }, (_, column) =>
    matching
      .map((cells) => cells[column])
      .join(' ')
      .trim(),
  );
}

/** Whether a line has as many cells as a row of the table, and a number in each but the first. */
function hasShapeOf(row: Line, { content }: Line, separator: string): boolean {
  const [, ...values] = split(content, separator).filter(Boolean);
  return values.length === split(row.content, separator).filter(Boolean).length - 1 && values.every(isNumber);
}

/** From the first line of numbers to the last. A damaged line at either end is kept, so that it is reported. */
function bodyOf(lines: Line[], separator: string): Line[] {
  // A line of metadata may hold numbers too, but is mostly words, or stands alone.
  const isData = (entry?: Line): boolean => {
    const count = entry ? numberCount(entry.content, separator) : 0;
    return count >= 2 && 2 * count >= split(entry?.content ?? '', separator).filter(Boolean).length;
  };
  const startsWithNumber = ({ content }: Line): boolean =>
    !Number.isNaN(readCell(split(content, separator)[0].replace(',', '.'), '.').value);
  let first = lines.findIndex((entry, index) => isData(entry) && isData(lines[index + 1]));
  if (first < 0) first = lines.findIndex(isData);
  if (first < 0)
    throw badTarget('No table was found. Give only numbers on each line: a frequency and a value.');
  const isDamaged = (entry: Line): boolean =>
    isData(entry) ||
    (split(entry.content, separator).length > 1 && startsWithNumber(entry)) ||
    (NO_VALUE.test(entry.content) && numberCount(entry.content, separator) > 0);
  const row = lines[first];
  const isRowInWords = (entry?: Line): boolean =>
    entry !== undefined &&
    FREQUENCY_IN_WORDS.test(split(entry.content, separator)[0]) &&
    hasShapeOf(row, entry, separator);
  while (first > 0 && (isDamaged(lines[first - 1]) || isRowInWords(lines[first - 1]))) first--;
  const end = lines.findLastIndex((entry) => isDamaged(entry) || startsWithNumber(entry)) + 1;
  return lines.slice(first, isRowInWords(lines[end]) ? end + 1 : end);
}

/** The rows of numbers in a table as people save it: any separator, decimal mark, titles and comments. */
export function readNumberTable(text: string, maxRows = Math.floor(LIMITS.vectorLength / 2)): NumberTable {
  if (text.length > MAX_CHARACTERS)
    throw badTarget(`The table has more than ${MAX_CHARACTERS} characters. Export fewer points.`);
  const lines = text
    .replace(/^\uFEFF/, '')
    .split(/\r\n|[\r\n]/)
    .map((content, index) => ({ line: index + 1, content }))
    .filter(({ content }) => /[^\s,;"]/.test(content));
  const long = lines.find(({ content }) => content.length > MAX_LINE_LENGTH);
  if (long) throw badTarget('This line is too long for a table. Give one frequency on each line.', long.line);
  for (const entry of lines) entry.content = normalizeLine(entry.content);

  const uncommented = lines.filter(
    ({ content }) => !COMMENT.test(content) || /^(;\s*[-\d]|#[A-Z/0]+[!?]|#N\/A)/.test(content),
  );
  const separator = separatorOf(uncommented.map(({ content }) => content));
  if (!separator)
    throw badTarget('No table was found. Give a frequency and a value on each line, such as "1000 -3".');
  const body = bodyOf(uncommented, separator);
  if (body.length > maxRows)
    throw badTarget(`The table has ${body.length} rows; the limit is ${maxRows}. Export fewer points.`);

  const splitBody = body.map(({ line, content }) => ({ line, texts: split(content, separator) }));
  const mark = decimalMarkOf(splitBody, separator);
  const rows = splitBody.map(({ line, texts }) => ({
    line,
    cells: texts.map((cell) => readCell(cell, mark)),
  }));
  const width = rows[0].cells.findLastIndex((cell) => cell.text !== '') + 1;
  const above = lines.filter(({ line }) => line < rows[0].line).map(({ content }) => content);
  const skippedLines = uncommented
    .filter(({ line }) => line < body[0].line || line > body[body.length - 1].line)
    .filter((entry) => hasShapeOf(body[0], entry, separator))
    .map(({ line }) => line);
  return { headings: headingsOf(above, separator, width), rows, skippedLines };
}

/** The number in one column of a row, or a located error. */
export function cellAt({ line, cells }: Row, column: number): Cell {
  const cell = cells[column];
  if (cell && !Number.isNaN(cell.value)) return cell;
  const found = cell?.text ? `holds "${excerpt(cell.text)}", which is not a number` : 'is empty';
  throw badTarget(`Column ${column + 1} ${found}. Correct or remove this line.`, line);
}
