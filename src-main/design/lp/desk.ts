import { instantiateKernels, PAGE_BYTES } from '../../signal/kernels/kernels.ts';
import type { Row } from './assess.ts';

/** The kernels take rows in groups, and so pass the end of an array by up to this many. */
const OVERRUN = 4;

/** A row of the exchange's matrices holds the coordinates and the level, padded to whole vectors. */
export function widthOf(size: number): number {
  return 2 * Math.ceil((size + 1) / 2);
}

/** The memory in which the SIMD kernels work on one exchange at a time. */
export class Desk {
  /** The vertex, then the edges. */
  state: Float64Array = new Float64Array(0);
  /** A form with its level, and its value at the vertex followed by its slope along each edge. */
  form: Float64Array = new Float64Array(0);
  slopes: Float64Array = new Float64Array(0);
  private values: Float64Array = new Float64Array(0);
  private matrix: Float64Array = new Float64Array(0);
  private rows: Row[] = [];
  private loaded = 0;
  private width = 0;
  private readonly instance = instantiateKernels();

  /** Whether `prepare` would leave the state where it is. */
  fits(rows: Row[], size: number): boolean {
    return this.width === widthOf(size) && rows.length + OVERRUN <= this.values.length;
  }

  /** Makes room for an exchange over these rows, and copies in those that are new. */
  prepare(rows: Row[], size: number): void {
    if (!this.fits(rows, size)) this.layOut(widthOf(size), 2 * (rows.length + OVERRUN));
    if (rows !== this.rows) this.loaded = 0;
    for (this.rows = rows; this.loaded < rows.length; this.loaded++) {
      const start = this.loaded * this.width;
      this.matrix.fill(0, start + size, start + this.width).set(rows[this.loaded].coefficients, start);
    }
  }

  /** Each row's value at the vertex. */
  rowValues(): Float64Array {
    const { matrix, state, values } = this;
    this.instance.kernels.rowProducts(
      matrix.byteOffset,
      this.loaded,
      this.width,
      state.byteOffset,
      values.byteOffset,
    );
    return values;
  }

  /** Multiplies the first `count` rows of the state by `form`, into `slopes`. */
  findSlopes(count: number): void {
    const { state, form, slopes } = this;
    this.instance.kernels.rowProducts(
      state.byteOffset,
      count,
      this.width,
      form.byteOffset,
      slopes.byteOffset,
    );
  }

  /** Takes from each of the first `count` rows of the state its slope times `form`. */
  eliminate(count: number): void {
    const { state, form, slopes } = this;
    slopes[count] = 0;
    this.instance.kernels.subtractOuter(
      state.byteOffset,
      count,
      this.width,
      form.byteOffset,
      slopes.byteOffset,
    );
  }

  private layOut(width: number, capacity: number): void {
    const { memory } = this.instance;
    let top = 64;
    const floats = (length: number): Float64Array => {
      const start = top;
      top += 8 * length;
      if (top > memory.buffer.byteLength)
        memory.grow(Math.ceil((top - memory.buffer.byteLength) / PAGE_BYTES));
      return new Float64Array(memory.buffer, start, length);
    };
    this.width = width;
    this.loaded = 0;
    this.form = floats(width);
    this.slopes = floats(width + 2 * OVERRUN);
    this.state = floats((width + 2 * OVERRUN) * width);
    this.values = floats(capacity);
    this.matrix = floats(capacity * width);
  }
}
