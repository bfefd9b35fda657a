import { readFileSync } from 'node:fs';
import { builtFile } from '../files/paths.ts';

/** A place in a workspace's memory: the `byteOffset` of one of its arrays. */
export type Address = number;

/** What `assembly/` exports. Each function is explained there. */
export interface Kernels {
  clear(start: Address, end: Address): void;
  copy(target: Address, source: Address, count: number): void;
  copyStrided(target: Address, targetStep: number, source: Address, sourceStep: number, count: number): void;
  extent(samples: Address, count: number, result: Address): number;
  reverse(samples: Address, count: number): void;
  addDither(samples: Address, count: number, step: number, channel: number, firstFrame: number): void;

  runSections(sections: Address, count: number, ...lanes: Lanes): void;
  runTransfer(terms: Address, order: number, work: Address, ...lanes: Lanes): void;
  convolveDirect(taps: Address, count: number, input: Address, output: Address, frames: number): void;
  prepareSpectrum(...transform: Transform): void;
  convolveGroup(...operands: [...Transform, order: number, input: Address, output: Address]): void;
  convolvePolyphase(
    bank: Address,
    rowLength: number,
    width: number,
    up: number,
    down: number,
    phase: number,
    input: Address,
    output: Address,
    frames: number,
  ): void;
  resample(
    bank: Address,
    phases: number,
    width: number,
    input: Address,
    origin: number,
    step: number,
    first: number,
    output: Address,
    frames: number,
  ): void;

  nodeProducts(
    nodes: Address,
    count: number,
    first: number,
    last: number,
    mantissas: Address,
    exponents: Address,
  ): void;
  barycentricValues(terms: Address, count: number, points: Address, pointCount: number): void;
  substituteForward(lower: Address, size: number, values: Address): void;
  rotateRows(
    upper: Address,
    rows: Address,
    stride: number,
    first: number,
    width: number,
    rotations: Address,
  ): void;
  rowProducts(matrix: Address, rows: number, width: number, vector: Address, products: Address): void;
  subtractOuter(matrix: Address, rows: number, width: number, vector: Address, factors: Address): void;

  reverseBytes(bytes: Address, samples: number, width: number): void;
  decodeInteger(...operands: [...Interleaved, output: Address, frames: number]): void;
  decodeFloat(...operands: [...Interleaved, output: Address, frames: number]): void;
  encodeInteger(input: Address, frames: number, ...target: [...Interleaved, bits: number]): number;
  encodeFloat(input: Address, frames: number, ...target: Interleaved): void;
  decodeStereo(...operands: Stereo): void;
  encodeStereo(...operands: Stereo): number;

  readRice(bytes: Address, start: number, end: number, k: number, output: Address, count: number): number;
  writeRice(bytes: Address, start: number, k: number, folded: Address, count: number): number;
  restorePrediction(...prediction: Prediction): void;
  predictionResidual(...operands: [...Prediction, folded: Address]): number;
  windowedAutocorrelation(
    samples: Address,
    window: Address,
    count: number,
    order: number,
    work: Address,
    result: Address,
  ): void;
  quantizeLevels(
    input: Address,
    count: number,
    bits: number,
    output: Address,
    bytes: Address,
    stride: number,
  ): number;
  crc16(tables: Address, bytes: Address, count: number): number;

  readNumber(powers: Address, precision: Address, start: Address, end: Address, mark: number): number;
  printNumber(powers: Address, work: Address, value: number, mark: number, text: Address): Address;
  readRows(...operands: RowRun): number;
  rewriteRows(...operands: [...RowRun, outputLimit: Address]): number;
}

export type Lanes = [stateA: Address, stateB: Address, a: Address, b: Address, frames: number];
export type Transform = [points: Address, size: number, twiddles: Address, spectrum: Address];
type Prediction = [samples: Address, count: number, coefficients: Address, order: number];
type RowRun = [run: Address, end: Address, lines: Address, firstLine: number, first: number, limit: number];
type Stereo = [bytes: Address, width: number, left: Address, right: Address, frames: number];
type Interleaved = [bytes: Address, stride: number, width: number];

export interface KernelMemory {
  readonly buffer: SharedArrayBuffer;
  grow(pages: number): number;
}

/** Node's types leave WebAssembly out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
  Memory: new (limits: { initial: number; maximum: number; shared: true }) => KernelMemory;
};

export const PAGE_BYTES = 65536;
export const MAX_PAGES = 32767;

const compiled = new Map<string, object>();

/** The functions of a built module, working on `memory`. */
export function instantiate(fileName: string, memory: KernelMemory): unknown {
  const module = compiled.get(fileName) ?? new WebAssembly.Module(readFileSync(builtFile(fileName)));
  compiled.set(fileName, module);
  return new WebAssembly.Instance(module, { env: { memory } }).exports;
}

/** The memory is a shared one, because arrays on such a memory stay valid when it grows. */
export function instantiateKernels(): { kernels: Kernels; memory: KernelMemory } {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: true });
  return { kernels: instantiate('kernels.wasm', memory) as Kernels, memory };
}
