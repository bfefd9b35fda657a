import type { Address, Kernels } from '../../../kernels/kernels.ts';
import type { Workspace } from '../../../kernels/workspace.ts';
import type { Planes } from '../../../stream/samples.ts';
import type { TableLayout } from '../layout/layout.ts';
import { MARK_TEXT } from '../text/cells.ts';
import type { NumberText } from '../text/number-text.ts';
import { SEPARATOR_TEXT, type RowScanner } from '../text/rows.ts';

/** The place of each field of `Run` in `kernels/assembly/rows.ts`. */
const FIELDS = {
  powers: 0,
  work: 1,
  separator: 2,
  mark: 3,
  planes: 4,
  width: 5,
  minCells: 6,
  timeColumn: 7,
  timeDigits: 8,
  timePlace: 9,
  input: 10,
  output: 11,
};

/** The most significant digits of any time, and the lowest power of ten of a last digit. */
export interface TimePrecision {
  digits: number;
  place: number;
}

function integers(workspace: Workspace, length: number): Int32Array {
  const { buffer, byteOffset } = workspace.bytes(4 * length);
  return new Int32Array(buffer, byteOffset, length);
}

/** The fast path for a scanner's next rows: a kernel takes those that are plain, and leaves the first that is not. */
export class PlainRows {
  private readonly kernels: Kernels;
  private readonly rows: RowScanner;
  private readonly address: Address;
  private readonly columns: ArrayLike<number>;
  private readonly run: Int32Array;
  private readonly planes: Int32Array;

  /** Not for values that are decorated, or that need quotes because the separator is their decimal mark. */
  static suits({ source: { style }, dialect }: TableLayout): boolean {
    const isDecorated = style.isStamped || style.labels.size > 0 || style.listPrefix !== undefined;
    return !isDecorated && MARK_TEXT[dialect.decimal] !== SEPARATOR_TEXT[dialect.separator];
  }

  /** The scanner's buffer is in the workspace. The chosen `columns` count from 0 and rise. */
  constructor(
    workspace: Workspace,
    { dialect, columns: all, time }: TableLayout,
    rows: RowScanner,
    numbers: NumberText,
    columns: ArrayLike<number>,
  ) {
    this.kernels = workspace.kernels;
    this.rows = rows;
    this.address = rows.bytes.byteOffset;
    this.columns = columns;
    this.planes = integers(workspace, all.length + 1);
    const run = (this.run = integers(workspace, Object.keys(FIELDS).length));
    run[FIELDS.powers] = numbers.powers;
    run[FIELDS.work] = numbers.work;
    run[FIELDS.separator] = SEPARATOR_TEXT[dialect.separator].charCodeAt(0);
    run[FIELDS.mark] = MARK_TEXT[dialect.decimal].charCodeAt(0);
    run[FIELDS.planes] = this.planes.byteOffset;
    run[FIELDS.width] = all.length;
    run[FIELDS.minCells] = columns[columns.length - 1] + 1;
    run[FIELDS.timeColumn] = (time?.column.column ?? 0) - 1;
  }

  /** Sets the block that the next runs fill or print: a plane for each chosen column. */
  useBlock(planes: Planes): void {
    for (let index = 0; index < this.columns.length; index++)
      this.planes[this.columns[index]] = planes[index].byteOffset;
  }

  /** Fills the block and `lines` from `frame` on, and updates `precision`. Returns the next frame. */
  read(lines: Float64Array, frame: number, precision: TimePrecision): number {
    const { run, rows } = this;
    run[FIELDS.timeDigits] = precision.digits;
    run[FIELDS.timePlace] = precision.place;
    const end = this.begin();
    const next = this.kernels.readRows(
      run.byteOffset,
      end,
      lines.byteOffset,
      rows.nextLine,
      frame,
      lines.length,
    );
    rows.skip(next - frame, run[FIELDS.input] - this.address);
    precision.digits = run[FIELDS.timeDigits];
    precision.place = run[FIELDS.timePlace];
    return next;
  }

  /** Copies the rows in `lines` from `frame` on to `output`, until it reaches `limit`. Returns the next frame. */
  rewrite(lines: Float64Array, frame: number, output: Address, limit: Address): number {
    const { run, rows } = this;
    run[FIELDS.output] = output;
    const next = this.kernels.rewriteRows(
      run.byteOffset,
      this.begin(),
      lines.byteOffset,
      rows.nextLine,
      frame,
      lines.length,
      limit,
    );
    rows.skip(next - frame, run[FIELDS.input] - this.address);
    return next;
  }

  /** Where the output of the last `rewrite` ends. */
  get outputEnd(): Address {
    return this.run[FIELDS.output];
  }

  /** Starts a run after the scanner's row. Returns the end of the bytes that it may take. */
  private begin(): Address {
    this.run[FIELDS.input] = this.address + this.rows.rowEnd;
    return this.address + this.rows.bufferedEnd;
  }
}
