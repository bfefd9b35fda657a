/**
 * The WebAssembly memory in which the SIMD kernels do the matrix operations of the dual simplex method. It
 * holds the rows and the state of one `DualSimplex` at a time, so that a run of pivots copies nothing.
 */

import { instantiateKernels, PAGE_BYTES } from '../../../kernels/kernels.ts';
import type { Row } from '../model/evaluation.ts';

/** The kernels process rows in groups, and so overrun an array by up to this many. */
const PADDING_ROWS = 4;

/** The length of a matrix row: the coordinates and δ, padded to whole two-element SIMD vectors. */
export function paddedWidth(size: number): number {
  return 2 * Math.ceil((size + 1) / 2);
}

export class SimplexWorkspace {
  /** The solver whose state is loaded. It must be saved before another is loaded. */
  owner?: { save(): void };
  /** The vertex, followed by the edge directions. */
  state: Float64Array = new Float64Array(0);
  /** A linear form over the coordinates and δ. During a pivot it holds the scaled leaving edge. */
  form: Float64Array = new Float64Array(0);
  /** The value of `form` at the vertex, followed by its slope along each edge. */
  pivotRow: Float64Array = new Float64Array(0);
  private values: Float64Array = new Float64Array(0);
  private matrix: Float64Array = new Float64Array(0);
  private rows: Row[] = [];
  private loaded = 0;
  private width = 0;
  private readonly instance = instantiateKernels();

  /** Whether `prepare` would keep the present allocation, and so the loaded state. */
  fits(rows: Row[], size: number): boolean {
    return this.width === paddedWidth(size) && rows.length + PADDING_ROWS <= this.values.length;
  }

  /** Allocates memory for these rows if necessary, and copies those that are new. */
  prepare(rows: Row[], size: number): void {
    if (!this.fits(rows, size)) this.allocate(paddedWidth(size), 2 * (rows.length + PADDING_ROWS));
    if (rows !== this.rows) this.loaded = 0;
    for (this.rows = rows; this.loaded < rows.length; this.loaded++) {
      const start = this.loaded * this.width;
      this.matrix.fill(0, start + size, start + this.width).set(rows[this.loaded].coefficients, start);
    }
  }

  /** Each row's value at the vertex, from row `first` on. */
  rowValues(first: number): Float64Array {
    const { matrix, state, values } = this;
    this.instance.kernels.rowProducts(
      matrix.byteOffset + 8 * first * this.width,
      this.loaded - first,
      this.width,
      state.byteOffset,
      values.byteOffset + 8 * first,
    );
    return values;
  }

  /** pivotRow[i] = state[i] · form, for the first `count` rows of the state. */
  computePivotRow(count: number): void {
    const { state, form, pivotRow } = this;
    this.instance.kernels.rowProducts(
      state.byteOffset,
      count,
      this.width,
      form.byteOffset,
      pivotRow.byteOffset,
    );
  }

  /** The rank-one update state[i] −= pivotRow[i] · form, for the first `count` rows of the state. */
  eliminate(count: number): void {
    const { state, form, pivotRow } = this;
    pivotRow[count] = 0;
    this.instance.kernels.subtractOuter(
      state.byteOffset,
      count,
      this.width,
      form.byteOffset,
      pivotRow.byteOffset,
    );
  }

  private allocate(width: number, capacity: number): void {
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
    this.pivotRow = floats(width + 2 * PADDING_ROWS);
    this.state = floats((width + 2 * PADDING_ROWS) * width);
    this.values = floats(capacity);
    this.matrix = floats(capacity * width);
  }
}
