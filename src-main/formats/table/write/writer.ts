import type { DecimalMark, Separator } from '../../../../src-shared/signal/options.ts';
import type { Workspace } from '../../../kernels/workspace.ts';
import type { Planes } from '../../../stream/samples.ts';
import type { FileWriter } from '../../../files/output-file.ts';
import { WriteBehind } from '../../../stream/write-behind.ts';
import { MARK_TEXT } from '../text/cells.ts';
import { NUMBER_BUFFER_BYTES, NumberText } from '../text/number-text.ts';
import { SEPARATOR_TEXT } from '../text/rows.ts';
import type { TextSource } from '../text/text-source.ts';

const QUOTE = 34;
const FLUSH_BYTES = 1 << 20;

export interface TablePlan {
  separator: Separator;
  decimal: DecimalMark;
  /** Of the time column, then of each channel. */
  titles: string[];
  timeOf(frame: number): number;
  /** The table whose encoding and line ends are kept. */
  template?: TextSource;
}

/** A title as a cell that a spreadsheet shows as text, and never runs as a formula. */
function titleCell(title: string, separator: Separator): string {
  const text = /^\s*[=+\-@]|^[\t\r]/.test(title) ? `'${title}` : title;
  const needsQuotes = /["\r\n,;\t]/.test(text) || text.includes(SEPARATOR_TEXT[separator]);
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Writes a new table: a row of titles, then a time and the channels in each row. */
export class TableWriter {
  private readonly plan: TablePlan;
  private readonly numbers: NumberText;
  private readonly behind: WriteBehind;
  private readonly encode: (bytes: Buffer) => Buffer;
  private readonly lineEnd: Buffer;
  private filled = 0;

  private constructor(workspace: Workspace, file: FileWriter, plan: TablePlan) {
    this.plan = plan;
    this.numbers = new NumberText(workspace);
    this.behind = new WriteBehind(
      workspace,
      file,
      FLUSH_BYTES + NUMBER_BUFFER_BYTES * (plan.titles.length + 1),
    );
    this.encode = plan.template?.encoder() ?? ((bytes) => bytes);
    this.lineEnd = Buffer.from(plan.template?.lineEnd() ?? '\n');
  }

  static async start(workspace: Workspace, file: FileWriter, plan: TablePlan): Promise<TableWriter> {
    const { template, titles, separator } = plan;
    const writer = new TableWriter(workspace, file, plan);
    const header = titles.map((title) => titleCell(title, separator)).join(SEPARATOR_TEXT[separator]);
    if (template) file.write(template.byteOrderMark());
    file.write(
      writer.encode(
        Buffer.concat([template ? await template.bytesOf(header) : Buffer.from(header), writer.lineEnd]),
      ),
    );
    return writer;
  }

  async write(planes: Planes, start: number): Promise<void> {
    for (let frame = 0; frame < planes[0].length;) {
      frame = this.printRows(planes, start, frame);
      if (this.filled >= FLUSH_BYTES) await this.flush();
    }
  }

  async finish(): Promise<void> {
    await this.flush();
    await this.behind.finish();
  }

  private async flush(): Promise<void> {
    await this.behind.send(this.encode(this.behind.buffer.subarray(0, this.filled)));
    this.filled = 0;
  }

  private printRows(planes: Planes, start: number, firstFrame: number): number {
    const output = this.behind.buffer;
    const mark = MARK_TEXT[this.plan.decimal].charCodeAt(0);
    const separator = SEPARATOR_TEXT[this.plan.separator].charCodeAt(0);
    let at = this.filled;
    let frame = firstFrame;
    for (; frame < planes[0].length && at < FLUSH_BYTES; frame++) {
      for (let column = 0; column <= planes.length; column++) {
        if (column > 0) output[at++] = separator;
        if (mark === separator) output[at++] = QUOTE;
        const value = column === 0 ? this.plan.timeOf(start + frame) : planes[column - 1][frame];
        at = this.numbers.print(value, mark, output, at);
        if (mark === separator) output[at++] = QUOTE;
      }
      for (const byte of this.lineEnd) output[at++] = byte;
    }
    this.filled = at;
    return frame;
  }
}
