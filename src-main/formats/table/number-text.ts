import type { Workspace } from '../../signal/kernels/workspace.ts';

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

/** Room that `print` needs, though the text is at most 25 bytes. */
export const NUMBER_ROOM = 96;

/** Exact conversions between numbers and digits, with no string made on the way. */
export class NumberText {
  private readonly workspace: Workspace;
  private readonly powers: number;
  private readonly work: number;

  constructor(workspace: Workspace) {
    powerTable ??= powersOfTen();
    const powers = workspace.bytes(powerTable.byteLength);
    powers.set(new Uint8Array(powerTable.buffer));
    this.workspace = workspace;
    this.powers = powers.byteOffset;
    this.work = workspace.bytes(NUMBER_ROOM).byteOffset;
  }

  /** (leading × scale + trailing) × 10^exponent, for up to 19 digits. NaN in the rare cases that need more care. */
  compose(leading: number, scale: number, trailing: number, exponent: number): number {
    return this.workspace.kernels.decimalToNumber(this.powers, leading, scale, trailing, exponent);
  }

  /** Puts the shortest digits that read back as `value` into a workspace's buffer, and returns where they end. */
  print(value: number, mark: number, buffer: Buffer, at: number): number {
    if (!Number.isFinite(value)) return at + buffer.write(String(value), at, 'latin1');
    const start = buffer.byteOffset;
    return this.workspace.kernels.printNumber(this.powers, this.work, value, mark, start + at) - start;
  }
}
