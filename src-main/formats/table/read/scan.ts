import type { ErrorInfo, Warning } from '../../../../src-shared/errors.ts';
import { excerpt } from '../../../../src-shared/format.ts';
import { fix, related } from '../../../../src-shared/signal/fixes.ts';
import type { DateOrder } from '../../../../src-shared/signal/options.ts';
import { blockFramesFor, headOf, type Planes, type Samples } from '../../../stream/samples.ts';
import { Spool } from '../../../stream/spool.ts';
import type { Work } from '../../../stream/work.ts';
import { isRule, meansMissing, NumberCells } from '../text/cells.ts';
import { Clock } from '../text/clock.ts';
import { PartsClock } from '../layout/date-parts.ts';
import { isComment } from '../layout/head.ts';
import type { TableLayout } from '../layout/layout.ts';
import { STAMP } from '../text/line-style.ts';
import { NumberText } from '../text/number-text.ts';
import { PlainRows, type TimePrecision } from './plain-rows.ts';
import { RowScanner, SCANNER_BYTES, tableError } from '../text/rows.ts';

/** The cells of a column that hold no number. */
export interface MissingCells {
  count: number;
  line: number;
  text: string;
}

/** A table's numbers, parsed once and kept on disk. Columns count from 1. */
export interface TableScan {
  frames: number;
  samples(columns: number[]): Samples;
  /** The line of each frame. */
  lines: Samples;
  gaps: Map<number, MissingCells>;
  /** The step of the last digit to which a time of this size was rounded. */
  resolutionAt(time: number): number;
  /** Lines among the samples that are not rows of them: how many, and the error that the first one gives. */
  strays: { count: number; error?: ErrorInfo };
  warnings: Warning[];
}

const SKIP_TEXT = fix('Skip the lines of text', { skipText: true });
const TOTAL = /^(totals?|sum|summe|gesamt):?$/i;

function quoted(text: string): string {
  return `"${excerpt(text)}"`;
}

class TableScanner {
  readonly rows: RowScanner;
  private readonly clock: Clock;
  readonly gaps = new Map<number, MissingCells>();
  readonly strays: TableScan['strays'] = { count: 0 };
  /** The columns that are parsed, from 0. */
  readonly parsed: number[];
  private readonly timePrecision: TimePrecision = { digits: 0, place: 400 };
  private readonly layout: TableLayout;
  private readonly cells: NumberCells;
  private readonly plainRows: PlainRows | undefined;
  private readonly timeColumn: number;
  private readonly clockColumn: number;
  private readonly partsClock: PartsClock | undefined;
  /** The column that tells samples from text: its place in `parsed`. */
  private readonly key: number;
  /** Where each row starts with text, a row of totals looks like any other. */
  private readonly isLabeled: boolean;
  /** The first line since the last samples that is not blank and not samples; and likewise the first blank one. */
  private stray: { line: number; text: string } | undefined;
  private strayCount = 0;
  private blankLine = 0;
  /** The next cell of a wrapped signal. */
  private nextCell = Infinity;
  private readonly blanksAmongSamples = { count: 0, line: 0 };

  constructor(work: Work, layout: TableLayout, dateOrder: DateOrder) {
    const { source, dialect, columns, time } = layout;
    this.layout = layout;
    this.rows = new RowScanner(source, dialect.separator, work.workspace.bytes(SCANNER_BYTES));
    const numbers = new NumberText(work.workspace);
    this.cells = new NumberCells(this.rows, numbers, dialect.decimal, dialect.grouped);
    this.clock = new Clock(dateOrder);
    const wanted = columns.filter(
      (column) => column === time?.column || ['number', 'unseen'].includes(column.content),
    );
    this.parsed = wanted.map(({ column }) => column - 1);
    this.isLabeled =
      layout.body.rows.every(({ kinds }) => kinds[0] === 'text') && !TOTAL.test(layout.body.rows[0].cells[0]);
    this.partsClock = time?.parts && new PartsClock(time.parts);
    this.timeColumn = this.partsClock?.secondsColumn ?? (time ? time.column.column - 1 : -1);
    this.clockColumn = time?.column.content === 'clock' ? this.timeColumn : -1;
    const firstKey = Number(source.style.isStamped);
    this.key = this.parsed.findIndex(
      (column) => column >= firstKey && layout.body.dataColumns.includes(column),
    );
    const isOnlyNumbers = this.clockColumn < 0 && !this.partsClock && !this.isLabeled;
    if (isOnlyNumbers && !source.selection && PlainRows.suits(layout))
      this.plainRows = new PlainRows(work.workspace, layout, this.rows, numbers, this.parsed);
  }

  /** Fills a plane for each parsed column and one with line numbers. Returns the frames: fewer at the end. */
  fill(planes: Planes): number {
    if (this.layout.isWrapped) return this.fillWrapped(planes);
    const { rows, cells, parsed, timeColumn, clockColumn, timePrecision, partsClock, plainRows } = this;
    const { dataLine, columns, time } = this.layout;
    const timePlane = planes[parsed.indexOf((time?.column.column ?? 0) - 1)];
    const valueOf = (column: number): number => cells.read(column);
    const { precision } = cells;
    const lines = planes[parsed.length];
    plainRows?.useBlock(planes);
    let frame = 0;
    while (frame < lines.length && rows.next()) {
      if (rows.line < dataLine || (this.isLabeled && this.isTotal())) continue;
      let isComplete = true;
      for (let index = 0; index < parsed.length; index++) {
        const column = parsed[index];
        const value = column === clockColumn ? this.clock.read(rows.text(column)) : cells.read(column);
        planes[index][frame] = value;
        if (Number.isNaN(value)) isComplete = false;
        else if (column === timeColumn) {
          if (precision[0] > timePrecision.digits) timePrecision.digits = precision[0];
          if (precision[1] < timePrecision.place && value !== 0) timePrecision.place = precision[1];
        }
      }
      if (!isComplete && !this.isRowOfSamples(planes, frame)) continue;
      if (this.stray || this.blankLine > 0) this.resume();
      if (rows.cellCount > columns.length && this.hasExtraNumber()) continue;
      if (!isComplete) this.countGaps(planes, frame);
      if (partsClock) timePlane[frame] = partsClock.read(valueOf);
      lines[frame++] = rows.line;
      if (plainRows) frame = plainRows.read(lines, frame, timePrecision);
    }
    return frame;
  }

  /** Times are rounded to some decimals or to some digits, and may have had their last zeros cut. */
  resolutionAt(time: number): number {
    const { digits, place } = this.timePrecision;
    if (this.clockColumn >= 0) return this.clock.resolution;
    if (this.partsClock)
      return Math.min(this.partsClock.resolution, this.timeColumn < 0 ? Infinity : 10 ** place);
    return 10 ** Math.max(place, Math.floor(Math.log10(Math.abs(time))) + 1 - digits);
  }

  warnings(frames: number): Warning[] {
    const warnings: Warning[] = [];
    if (this.stray) {
      const message = `The samples end before line ${this.stray.line}, ${quoted(this.stray.text)}. From there on nothing is filtered.`;
      warnings.push({ code: 'footer', message });
    }
    const { count, line } = this.blanksAmongSamples;
    // A time column would show a gap, and a blank after every row is only a line end.
    if (count > 0 && count < frames - 1 && !this.layout.time) {
      const message = `Blank rows among the samples were skipped (${count}, the first at line ${line}). If they stand for missing values, write NaN in them.`;
      warnings.push({ code: 'blank-rows', message });
    }
    return warnings;
  }

  private fillWrapped([values, lines]: Planes): number {
    const { rows, cells } = this;
    let frame = 0;
    while (frame < lines.length) {
      if (this.nextCell >= rows.cellCount) {
        if (!rows.next()) break;
        this.nextCell = rows.line < this.layout.dataLine ? Infinity : 0;
        continue;
      }
      values[frame] = cells.read(this.nextCell++);
      if (!Number.isNaN(values[frame])) lines[frame++] = rows.line;
    }
    return frame;
  }

  private noteStray(): false {
    this.stray ??= { line: this.rows.line, text: this.rows.rowText() };
    this.strayCount++;
    return false;
  }

  private isTotal(): boolean {
    return TOTAL.test(this.rows.text(0)) && !this.noteStray();
  }

  /** Distinguishes samples with missing values from blank rows, comments and other text. */
  private isRowOfSamples(planes: Planes, frame: number): boolean {
    const { rows, parsed, key } = this;
    if (Number.isNaN(planes[key][frame])) return this.isRowOfGaps(parsed[key]);
    // A message may start with its time. One word in the place of one value is a missing value.
    const next = parsed[key] + 1;
    if (parsed.some((_, index) => index > key && !Number.isNaN(planes[index][frame]))) return true;
    const words = rows.text(next);
    const isMessage =
      parsed.includes(next) &&
      /\p{L}{2}/u.test(words) &&
      !meansMissing(words) &&
      (/\p{L} \p{L}/u.test(words) || rows.cellCount !== this.layout.body.rows[0].cells.length);
    return !isMessage || this.noteStray();
  }

  private countGaps(planes: Planes, frame: number): void {
    const { rows } = this;
    this.parsed.forEach((column, index) => {
      if (!Number.isNaN(planes[index][frame])) return;
      const gaps = this.gaps.get(column + 1);
      if (gaps) gaps.count++;
      else this.gaps.set(column + 1, { count: 1, line: rows.line, text: quoted(rows.text(column)) });
    });
  }

  private isRowOfGaps(keyColumn: number): boolean {
    const { rows } = this;
    const { columns, body, source, isSideBySide } = this.layout;
    const text = source.style.isStamped ? rows.rowText().replace(STAMP, '') : rows.rowText();
    // The recording beside this one may go on for longer.
    if (isSideBySide && this.parsed.every((column) => rows.text(column) === '')) return false;
    // One empty cell in quotes is how a single column marks a missing value.
    if (text === '""' && columns.length === 1) return true;
    if (/^[\s,;|"\p{Cc}]*$/u.test(text)) this.blankLine ||= rows.line;
    else if (!isComment(text)) {
      const isWhole =
        rows.cellCount >= columns.length || body.dataColumns.some((column) => rows.text(column) !== '');
      const isLabeled =
        keyColumn === 0 || rows.text(0) === '' || body.rows[body.rows.length - 1].cells[0] !== '';
      const isDrawn = /^[-=\s,;|]{4,}$/.test(text) || (text.length > 3 && isRule(text));
      if (meansMissing(rows.text(keyColumn)) && isWhole && isLabeled && !isDrawn) return true;
      this.noteStray();
    }
    return false;
  }

  /** More samples follow, so the text or blank line before them was not the end of the table. */
  private resume(): void {
    if (this.stray) {
      const problem = `${quoted(this.stray.text)} is among the samples but is not a row of them. Correct it, or skip the lines of text.`;
      this.strays.error ??= tableError(this.layout.source, 'stray-line', this.stray.line, problem, {
        fixes: [SKIP_TEXT],
      }).info;
      this.strays.count += this.strayCount;
    } else {
      this.blanksAmongSamples.count++;
      this.blanksAmongSamples.line ||= this.blankLine;
    }
    this.stray = undefined;
    this.strayCount = this.blankLine = 0;
  }

  /** A number past the last column means that the row's cells have shifted, or that two rows ran together. */
  private hasExtraNumber(): boolean {
    const { rows, cells } = this;
    const { columns, header, source } = this.layout;
    for (let column = Math.max(columns.length, header.names.length); column < rows.cellCount; column++) {
      if (Number.isNaN(cells.read(column))) continue;
      const problem = `the row has a number in column ${column + 1}, but the table has ${columns.length} columns. Correct the row, or check the separator and the decimal mark.`;
      this.strays.error ??= tableError(
        source,
        'ragged-row',
        rows.line,
        problem,
        related('separator', 'decimal', 'skipText'),
      ).info;
      this.strays.count++;
      return true;
    }
    return false;
  }
}

export async function scanTable(work: Work, layout: TableLayout, dateOrder: DateOrder): Promise<TableScan> {
  const scanner = new TableScanner(work, layout, dateOrder);
  const { parsed } = scanner;
  const spool = new Spool(work, parsed.length + 1);
  const block = work.workspace.planes(parsed.length + 1, blockFramesFor(parsed.length + 1));
  let frames = 0;
  for (let added = scanner.fill(block); added > 0; added = scanner.fill(block)) {
    spool.write(frames, headOf(block, added));
    frames += added;
    await work.checkpoint('Reading', layout.source.fractionRead);
  }
  if (frames === 0)
    throw tableError(
      layout.source,
      'no-samples',
      layout.dataLine,
      'no samples start here. Choose another line for the first samples.',
      related('dataLine'),
    );
  return {
    frames,
    samples: (columns) =>
      spool.samples(
        frames,
        columns.map((column) => parsed.indexOf(column - 1)),
      ),
    lines: spool.samples(frames, [parsed.length]),
    gaps: scanner.gaps,
    strays: scanner.strays,
    resolutionAt: (time) => scanner.resolutionAt(time),
    warnings: scanner.warnings(frames),
  };
}
