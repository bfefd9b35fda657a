import type { Kernels } from '../../../kernels/kernels.ts';
import type { Workspace } from '../../../kernels/workspace.ts';

const LOWEST_POWER = -292;
const HIGHEST_POWER = 324;

let powerTable: BigUint64Array | undefined;

/** The table that `assembly/decimal.ts` describes. */
function powersOfTen(): BigUint64Array {
  const table = new BigUint64Array(2 * (HIGHEST_POWER - LOWEST_POWER + 1));
  for (let exponent = LOWEST_POWER; exponent <= HIGHEST_POWER; exponent++) {
    const shift = 127 - Math.floor(exponent * Math.log2(10));
    const above = (10n ** BigInt(Math.max(0, exponent))) << BigInt(Math.max(0, shift));
    const below = (10n ** BigInt(Math.max(0, -exponent))) << BigInt(Math.max(0, -shift));
    const leading = (above + below - 1n) / below;
    table.set([leading, leading >> 64n], 2 * (exponent - LOWEST_POWER));
  }
  return table;
}

/** The buffer space that `print` needs, though the text is at most 25 bytes. */
export const NUMBER_BUFFER_BYTES = 96;

/** Exact conversions between numbers and digits, with no string made on the way. */
export class NumberText {
  /** Of the last number read: its significant digits, and the power of ten of the last of them. */
  readonly precision: Int32Array;
  /** The addresses of the table of powers and of the kernels' work space. */
  readonly powers: number;
  readonly work: number;
  // Cached, because finding a function among an instance's exports is slow.
  private readonly readNumber: Kernels['readNumber'];
  private readonly printNumber: Kernels['printNumber'];
  private buffer: Buffer | undefined;
  private address = 0;

  constructor(workspace: Workspace) {
    powerTable ??= powersOfTen();
    const powers = workspace.bytes(powerTable.byteLength);
    powers.set(new Uint8Array(powerTable.buffer));
    this.readNumber = workspace.kernels.readNumber;
    this.printNumber = workspace.kernels.printNumber;
    this.powers = powers.byteOffset;
    const work = workspace.bytes(NUMBER_BUFFER_BYTES);
    this.work = work.byteOffset;
    this.precision = new Int32Array(work.buffer, work.byteOffset, 2);
  }

  /** The number between two addresses of the workspace. NaN for anything unusual, which needs more care. */
  read(start: number, end: number, mark: number): number {
    return this.readNumber(this.powers, this.work, start, end, mark);
  }

  /** Puts the shortest digits that read back as `value` into a workspace's buffer, and returns where they end. */
  print(value: number, mark: number, buffer: Buffer, at: number): number {
    if (!Number.isFinite(value)) return at + buffer.write(String(value), at, 'latin1');
    if (buffer !== this.buffer) [this.buffer, this.address] = [buffer, buffer.byteOffset];
    return this.printNumber(this.powers, this.work, value, mark, this.address + at) - this.address;
  }
}
