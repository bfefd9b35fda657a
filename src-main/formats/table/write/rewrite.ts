import { systemError } from '../../../../src-shared/errors.ts';
import { headOf, partOf, type Planes, type Samples } from '../../../stream/samples.ts';
import type { Work } from '../../../stream/work.ts';
import type { FileWriter } from '../../../files/output-file.ts';
import { WriteBehind } from '../../../stream/write-behind.ts';
import { MARK_TEXT } from '../text/cells.ts';
import type { TableLayout } from '../layout/layout.ts';
import { NUMBER_BUFFER_BYTES, NumberText } from '../text/number-text.ts';
import { PlainRows } from '../read/plain-rows.ts';
import { RowScanner, SCANNER_BYTES, SEPARATOR_TEXT } from '../text/rows.ts';

const SPACE = 32;
const QUOTE = 34;
const FLUSH_BYTES = 1 << 20;

/** Copies a table, with new numbers in the cells of some columns and every other byte as it was. */
export class TableRewriter {
  private readonly layout: TableLayout;
  private readonly columns: Int32Array;
  private readonly lines: Samples;
  private readonly rows: RowScanner;
  private readonly numbers: NumberText;
  private readonly plainRows: PlainRows | undefined;
  private readonly behind: WriteBehind;
  private readonly encode: (bytes: Buffer) => Buffer;
  private readonly lineBlock: Planes;
  private readonly mark: number;
  private readonly separator: number;
  private filled = 0;
  /** In a wrapped signal: the next cell of the current row, and how far that row has been copied. */
  private nextCell = 0;
  private copiedTo = 0;

  /** `columns` count from 1 and rise. `lines` gives the line of each frame. */
  constructor(work: Work, layout: TableLayout, lines: Samples, columns: number[], file: FileWriter) {
    const { source, dialect } = layout;
    // The fast path may copy most of a scanner's buffer before it finds that a row is not plain.
    const longestRow = SCANNER_BYTES + NUMBER_BUFFER_BYTES * (layout.columns.length + 1);
    this.layout = layout;
    this.columns = Int32Array.from(columns, (column) => column - 1);
    this.lines = lines;
    this.rows = new RowScanner(source, dialect.separator, work.workspace.bytes(SCANNER_BYTES));
    this.numbers = new NumberText(work.workspace);
    if (PlainRows.suits(layout))
      this.plainRows = new PlainRows(work.workspace, layout, this.rows, this.numbers, this.columns);
    this.behind = new WriteBehind(work.workspace, file, FLUSH_BYTES + longestRow);
    this.encode = source.encoder();
    this.lineBlock = work.blockFor(lines);
    this.mark = MARK_TEXT[dialect.decimal].charCodeAt(0);
    this.separator = SEPARATOR_TEXT[dialect.separator].charCodeAt(0);
    file.write(source.byteOrderMark());
  }

  /** With `keepGaps`, a value that is not a number leaves its cell as it was. */
  async write(planes: Planes, start: number, keepGaps: boolean): Promise<void> {
    for (let done = 0; done < planes[0].length;) {
      const [lines] = headOf(this.lineBlock, planes[0].length - done);
      await this.lines.read(start + done, [lines]);
      const part = partOf(planes, done);
      this.plainRows?.useBlock(part);
      for (let frame = 0; frame < lines.length;) {
        frame = this.layout.isWrapped
          ? this.copyWrapped(lines, part[0], frame)
          : this.copyRows(lines, part, frame, keepGaps);
        if (this.filled >= FLUSH_BYTES) await this.flush();
      }
      done += lines.length;
    }
  }

  async finish(): Promise<void> {
    if (this.layout.isWrapped)
      this.filled = this.copy(this.copiedTo, this.rows.rowEnd, this.behind.buffer, this.filled);
    while (this.rows.nextInFile()) {
      this.filled = this.copy(this.rows.rowStart, this.rows.rowEnd, this.behind.buffer, this.filled);
      if (this.filled >= FLUSH_BYTES) await this.flush();
    }
    await this.flush();
    await this.behind.finish();
  }

  private async flush(): Promise<void> {
    await this.behind.send(this.encode(this.behind.buffer.subarray(0, this.filled)));
    this.filled = 0;
  }

  /** Goes on until the frames are done or the buffer is full. Returns the next frame. */
  private copyRows(lines: Float64Array, planes: Planes, firstFrame: number, keepGaps: boolean): number {
    const { rows, plainRows } = this;
    const output = this.behind.buffer;
    const address = output.byteOffset;
    let frame = firstFrame;
    while (frame < lines.length && this.filled < FLUSH_BYTES) {
      this.advance(lines[frame]);
      if (rows.line === lines[frame]) this.replaceCells(planes, frame++, output, keepGaps);
      else this.filled = this.copy(rows.rowStart, rows.rowEnd, output, this.filled);
      if (!plainRows) continue;
      frame = plainRows.rewrite(lines, frame, address + this.filled, address + FLUSH_BYTES);
      this.filled = plainRows.outputEnd - address;
    }
    return frame;
  }

  /** As `copyRows`, for one signal that runs along each row. */
  private copyWrapped(lines: Float64Array, values: Float64Array, firstFrame: number): number {
    const { rows } = this;
    const output = this.behind.buffer;
    let frame = firstFrame;
    while (frame < lines.length && this.filled < FLUSH_BYTES) {
      if (rows.line < lines[frame]) {
        this.filled = this.copy(this.copiedTo, rows.rowEnd, output, this.filled);
        this.advance(lines[frame]);
        [this.copiedTo, this.nextCell] = [rows.rowStart, 0];
        continue;
      }
      while (this.nextCell < rows.cellCount - 1 && rows.text(this.nextCell) === '') this.nextCell++;
      const at = this.copy(this.copiedTo, rows.starts[this.nextCell], output, this.filled);
      this.filled = this.numbers.print(values[frame++], this.mark, output, at);
      this.copiedTo = rows.ends[this.nextCell++];
    }
    return frame;
  }

  /** Moves to the next row, which is not past `line` unless the file has changed. */
  private advance(line: number): void {
    if (this.rows.nextInFile() && this.rows.line <= line) return;
    const message = `${this.layout.source.file.path} changed while it was being read. Try again.`;
    throw systemError('input-changed', message);
  }

  private replaceCells(planes: Planes, frame: number, output: Buffer, keepGaps: boolean): void {
    const { bytes, starts, ends, rowEnd } = this.rows;
    const { columns, mark, separator } = this;
    let { cellCount, rowStart: from } = this.rows;
    const lastCellEnd = ends[cellCount - 1];
    let at = this.filled;
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index];
      const value = planes[index][frame];
      if (keepGaps && Number.isNaN(value)) continue;
      const isPresent = column < cellCount;
      let start = isPresent ? starts[column] : lastCellEnd;
      let end = isPresent ? ends[column] : lastCellEnd;
      while (start < end && bytes[start] === SPACE) start++;
      while (start < end && bytes[end - 1] === SPACE) end--;
      at = this.copy(from, start, output, at);
      for (; cellCount <= column; cellCount++) output[at++] = separator;
      const isQuoted = mark === separator || (start < end && bytes[start] === QUOTE);
      if (isQuoted) output[at++] = QUOTE;
      at = this.numbers.print(value, mark, output, at);
      if (isQuoted) output[at++] = QUOTE;
      from = end;
    }
    this.filled = this.copy(from, rowEnd, output, at);
  }

  /** A loop, because the pieces are too short to be worth a call into Node. */
  private copy(from: number, to: number, output: Buffer, start: number): number {
    const { bytes } = this.rows;
    let at = start;
    for (let index = from; index < to; index++) output[at++] = bytes[index];
    return at;
  }
}
