import { inputError } from '../../src-shared/errors.ts';
import {
  instantiate,
  instantiateKernels,
  MAX_PAGES,
  PAGE_BYTES,
  type KernelMemory,
  type Kernels,
} from './kernels.ts';

/** Bytes after every array for the kernels' loads that run past its end. It also keeps arrays aligned. */
const PADDING = 64;
/** A workspace that has grown past this is left to the garbage collector. */
const MAX_REUSED_BYTES = 64 << 20;

export interface Extent {
  min: number;
  max: number;
  isFinite: boolean;
}

/** The kernels, a stack allocator on their memory, and the cleanups of one operation. */
export class Workspace {
  private static cached: Workspace | undefined;

  readonly kernels: Kernels;
  private readonly memory: KernelMemory;
  private readonly bounds: Float64Array;
  private readonly modules = new Map<string, unknown>();
  private top = PADDING;
  private highWaterMark = PADDING;
  private cleanups: (() => unknown)[] = [];

  private constructor() {
    ({ kernels: this.kernels, memory: this.memory } = instantiateKernels());
    this.bounds = new Float64Array(this.memory.buffer, 16, 2);
  }

  /** Call `close` when done. */
  static open(): Workspace {
    const workspace = Workspace.cached ?? new Workspace();
    Workspace.cached = undefined;
    return workspace;
  }

  static async during<Result>(work: (workspace: Workspace) => Promise<Result>): Promise<Result> {
    const workspace = Workspace.open();
    try {
      return await work(workspace);
    } finally {
      await workspace.close();
    }
  }

  /** For work that opens no file. */
  static duringSync<Result>(work: (workspace: Workspace) => Result): Result {
    const workspace = Workspace.open();
    try {
      return work(workspace);
    } finally {
      workspace.recycle();
    }
  }

  /** The functions of another module of kernels, on this memory. */
  link(fileName: string): unknown {
    if (!this.modules.has(fileName)) this.modules.set(fileName, instantiate(fileName, this.memory));
    return this.modules.get(fileName);
  }

  /** Runs at the end, the last one first. */
  defer(cleanup: () => unknown): void {
    this.cleanups.push(cleanup);
  }

  async close(): Promise<void> {
    await this.cleanUp(0);
    this.recycle();
  }

  /** Frees whatever `work` allocates or opens, and keeps what was there before. */
  async scoped<Result>(work: () => Promise<Result>): Promise<Result> {
    const [top, cleanups] = [this.top, this.cleanups.length];
    try {
      return await work();
    } finally {
      await this.cleanUp(cleanups);
      this.top = top;
    }
  }

  /** Zeros. */
  floats(length: number): Float64Array {
    const address = this.allocate(8 * length);
    return new Float64Array(this.memory.buffer, address, length);
  }

  bytes(length: number): Buffer {
    const address = this.allocate(length);
    return Buffer.from(this.memory.buffer, address, length);
  }

  /** One array for each channel. */
  planes(channels: number, frames: number): Float64Array[] {
    return Array.from({ length: channels }, () => this.floats(frames));
  }

  /** The range of an array of this workspace. */
  extent(samples: Float64Array): Extent {
    const isFinite = this.kernels.extent(samples.byteOffset, samples.length, this.bounds.byteOffset) !== 0;
    return { min: this.bounds[0], max: this.bounds[1], isFinite };
  }

  /** The range and the number of the finite values, which it moves to the start of the array. */
  finiteExtent(samples: Float64Array): { min: number; max: number; count: number } {
    const whole = this.extent(samples);
    if (whole.isFinite) return { ...whole, count: samples.length };
    const finite = samples.filter(Number.isFinite);
    samples.set(finite);
    return { ...this.extent(samples.subarray(0, finite.length)), count: finite.length };
  }

  private async cleanUp(kept: number): Promise<void> {
    for (const cleanup of this.cleanups.splice(kept).reverse()) {
      try {
        await cleanup();
      } catch {
        // The work has succeeded or reported its own error, and the other cleanups must still run.
      }
    }
  }

  private allocate(bytes: number): number {
    const address = this.top;
    const end = address + PADDING * (Math.ceil(bytes / PADDING) + 1);
    if (end > MAX_PAGES * PAGE_BYTES)
      throw inputError(
        'too-large',
        'This filter on this many channels needs more than 2 GB of memory. Filter fewer channels at a time.',
        { relatedOptions: ['columns'] },
      );
    const shortfall = end - this.memory.buffer.byteLength;
    if (shortfall > 0) this.memory.grow(Math.ceil(shortfall / PAGE_BYTES));
    // New pages are zero already, and cost nothing until they are used.
    this.kernels.clear(address, Math.min(end, this.highWaterMark));
    this.top = end;
    this.highWaterMark = Math.max(this.highWaterMark, end);
    return address;
  }

  private recycle(): void {
    this.top = PADDING;
    if (this.highWaterMark <= MAX_REUSED_BYTES) Workspace.cached = this;
  }
}
