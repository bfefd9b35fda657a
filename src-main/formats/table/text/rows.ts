import { inputError, type ErrorDetails, type TapwrightError } from '../../../../src-shared/errors.ts';
import { SIGNAL_LIMITS, type Separator } from '../../../../src-shared/signal/options.ts';
import { findList, firstLabel, LABELED_CELL, MAX_STAMP_BYTES, STAMP } from './line-style.ts';
import type { RowSelection, TextSource } from './text-source.ts';

export const SEPARATOR_TEXT: Record<Separator, string> = {
  comma: ',',
  semicolon: ';',
  tab: '\t',
  space: ' ',
  bar: '|',
};

const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const QUOTE = 34;
const READ_BYTES = 1 << 18;
/** A quote that is not closed within this many lines is an ordinary character. */
const MAX_QUOTED_LINES = 100;
const INCOMPLETE = -1;
/** The longest line, a read after it, and room to look ahead. */
export const SCANNER_BYTES = SIGNAL_LIMITS.lineBytes + READ_BYTES + 2;

export function tableError(
  source: TextSource,
  code: string,
  line: number,
  problem: string,
  details: ErrorDetails = {},
): TapwrightError {
  return inputError(code, `${source.file.path}, line ${line}: ${problem}`, { place: { line }, ...details });
}

/** Splits a table into rows and cells, as places in a buffer. With `space`, any run of blanks separates. */
export class RowScanner {
  /** Holds the current row. It may be written over by `next`. */
  readonly bytes: Buffer;
  /** Each cell with its quotes and padding. */
  readonly starts = new Int32Array(SIGNAL_LIMITS.channels + 1);
  readonly ends = new Int32Array(SIGNAL_LIMITS.channels + 1);
  cellCount = 0;
  /** The row with its line end. */
  rowStart = 0;
  rowEnd = 0;
  /** Where the row starts, from 1. */
  line = 0;
  nextLine = 1;
  /** In a row of `name:value` pairs, the text around each value. The cells are then only the values. */
  labels: ({ name: string; unit: string } | undefined)[] | undefined;

  private readonly source: TextSource;
  private readonly read: (target: Buffer) => number;
  private readonly separator: number;
  private readonly otherSeparator: number;
  private readonly isStamped: boolean;
  private readonly isLabeled: boolean;
  private firstLabel: string | undefined;
  private filled = 0;
  private isAtEnd = false;
  private quotedLines = 0;

  constructor(source: TextSource, separator: Separator, bytes: Buffer = Buffer.allocUnsafe(SCANNER_BYTES)) {
    this.bytes = bytes;
    this.source = source;
    this.read = source.reader();
    this.separator = SEPARATOR_TEXT[separator].charCodeAt(0);
    this.otherSeparator = separator === 'space' ? TAB : this.separator;
    this.isStamped = source.style.isStamped;
    this.isLabeled = source.style.labels.size > 0;
  }

  /** Moves to the next row of the source's selection. False at the end. */
  next(): boolean {
    const { selection } = this.source;
    if (!selection) return this.nextInFile();
    while (this.nextInFile() && this.line <= selection.lines[1]) if (this.isSelected(selection)) return true;
    return false;
  }

  /** Moves to the next row, selected or not. False at the end. */
  nextInFile(): boolean {
    this.rowStart = this.rowEnd;
    this.line = this.nextLine;
    while (this.rowStart === this.filled || !this.split()) {
      if (this.isAtEnd) return false;
      this.refill();
    }
    if (this.rowEnd - this.rowStart > SIGNAL_LIMITS.lineBytes) throw this.tooLong();
    this.nextLine += 1 + this.quotedLines;
    if (this.isLabeled) this.takeLabels();
    else if (this.source.style.listPrefix !== undefined) this.takeList();
    return true;
  }

  /** The end of the bytes after this row that can be taken without a read, and hold no row that is too long. */
  get bufferedEnd(): number {
    return Math.min(this.filled, this.rowEnd + SIGNAL_LIMITS.lineBytes);
  }

  /** Passes over rows of one line each that end at `end`. There is no current row until the next move. */
  skip(rows: number, end: number): void {
    this.nextLine += rows;
    this.rowEnd = end;
  }

  /** A cell's text, without padding and quotes. Empty when the row has no such cell. */
  text(column: number): string {
    if (column >= this.cellCount) return '';
    const text = this.source.decode(this.bytes.subarray(this.starts[column], this.ends[column])).trim();
    const quoted = /^=?"(.*)"$|^'(.*)'$/s.exec(text);
    return quoted ? (quoted[1]?.replaceAll('""', '"') ?? quoted[2]).trim() : text;
  }

  rowText(): string {
    return this.source.decode(this.bytes.subarray(this.rowStart, this.rowEnd)).trim();
  }

  private isSelected({ header, lines, key }: RowSelection): boolean {
    if (this.line < lines[0]) return this.line >= header[0] && this.line <= header[1];
    return !key || key.text === (key.column === undefined ? this.firstLabel : this.text(key.column));
  }

  /** Narrows each `name:value` cell to its value. A line with an unusual first name is a message, and stays text. */
  private takeLabels(): void {
    const { bytes, starts, ends, source } = this;
    const row = bytes.toString('latin1', this.rowStart, this.rowEnd);
    this.firstLabel = firstLabel(this.isStamped ? row.replace(STAMP, '') : row);
    this.labels = source.style.labels.has(this.firstLabel ?? '') ? [] : undefined;
    for (let column = 0; this.labels && column < this.cellCount; column++) {
      const [start, end] = [starts[column], ends[column]];
      const found =
        end - start < 200 && LABELED_CELL.exec(row.slice(start - this.rowStart, end - this.rowStart));
      if (!found) continue;
      starts[column] += found[1].length;
      ends[column] -= found[3].length;
      this.labels[column] = {
        name: source.decode(bytes.subarray(start, starts[column])),
        unit: source.decode(bytes.subarray(ends[column], end)).trim(),
      };
    }
  }

  /** Narrows the first and the last cell of a printed list to their values. */
  private takeList(): void {
    const { rowStart, starts, ends } = this;
    const list = findList(this.bytes.toString('latin1', rowStart, this.rowEnd));
    if (!list || list.prefix !== this.source.style.listPrefix) return;
    const [start, end] = [rowStart + list.start, rowStart + list.end];
    for (let column = 0; column < this.cellCount; column++) {
      if (starts[column] < start && ends[column] >= start) starts[column] = start;
      if (starts[column] <= end && ends[column] > end) ends[column] = end;
    }
  }

  /** Makes a terminal's time stamp the first cell, empty if the row has none, and returns where the next one starts. */
  private takeStamp(): number {
    const { rowStart } = this;
    const found = STAMP.exec(
      this.bytes.toString('latin1', rowStart, Math.min(rowStart + MAX_STAMP_BYTES, this.filled)),
    );
    this.starts[0] = rowStart + (found?.[1] ? 1 : 0);
    this.ends[0] = this.starts[0] + (found?.[1] ?? found?.[2] ?? found?.[3] ?? '').length;
    return rowStart + (found?.[0].length ?? 0);
  }

  private tooLong(): TapwrightError {
    const problem = `the line is longer than the limit of ${SIGNAL_LIMITS.lineBytes >> 20} MB. A table needs one row for each instant.`;
    return tableError(this.source, 'line-too-long', this.line, problem);
  }

  private refill(): void {
    if (this.filled - this.rowStart > SIGNAL_LIMITS.lineBytes) throw this.tooLong();
    this.bytes.copyWithin(0, this.rowStart, this.filled);
    this.filled -= this.rowStart;
    this.rowStart = this.rowEnd = 0;
    const added = this.read(this.bytes.subarray(this.filled, this.filled + READ_BYTES));
    this.isAtEnd = added === 0;
    this.filled += added;
    // A sentinel line end after the data saves the inner loop a bounds check.
    this.bytes[this.filled] = LINE_FEED;
  }

  /** False when the row may go on past what has been read. */
  private split(): boolean {
    const { bytes, starts, ends, separator, otherSeparator } = this;
    let at = this.isStamped ? this.takeStamp() : this.rowStart;
    let count = this.isStamped ? 1 : 0;
    let byte: number;
    this.quotedLines = 0;
    do {
      let first = at;
      while (bytes[first] === SPACE || (bytes[first] === TAB && separator === SPACE)) first++;
      if (count === starts.length) throw this.tooWide();
      starts[count] = separator === SPACE ? first : at;
      at = bytes[first] === QUOTE ? this.pastQuoted(first) : first;
      if (at === INCOMPLETE) return false;
      byte = bytes[at];
      while (
        byte !== separator &&
        (byte > RETURN || (byte !== LINE_FEED && byte !== RETURN && byte !== otherSeparator))
      )
        byte = bytes[++at];
      ends[count++] = at++;
    } while (byte !== LINE_FEED && byte !== RETURN);

    // A text-mode writer on Windows turns CR LF into CR CR LF.
    if (at + 1 >= this.filled && !this.isAtEnd) return false;
    if (byte === RETURN && bytes[at] === RETURN && bytes[at + 1] === LINE_FEED && at + 1 < this.filled)
      at += 2;
    else if (byte === RETURN && bytes[at] === LINE_FEED) at++;
    this.rowEnd = Math.min(at, this.filled);
    this.cellCount = count;
    return true;
  }

  private tooWide(): TapwrightError {
    const problem = `there are more columns than the limit of ${SIGNAL_LIMITS.channels}. A table needs one row for each instant, and one column for each channel.`;
    return tableError(this.source, 'too-many-columns', this.line, problem);
  }

  /** Where the quoted text that starts at `opening` ends. An unmatched quote is an ordinary character. */
  private pastQuoted(opening: number): number {
    const { bytes } = this;
    let lines = 0;
    for (let at = opening + 1; lines <= MAX_QUOTED_LINES; at++) {
      if (at + 1 >= this.filled && !this.isAtEnd) return INCOMPLETE;
      if (at >= this.filled) break;
      const following = bytes[at + 1];
      if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && following !== LINE_FEED)) lines++;
      if (bytes[at] !== QUOTE) continue;
      if (following === QUOTE) at++;
      else if (lines > 0 && following > SPACE && following !== this.separator) break;
      else {
        this.quotedLines += lines;
        return at + 1;
      }
    }
    return opening;
  }
}
