/** Polyphase FIR stages in fixed point and in float32. Complex taps act on pairs of channels. */
import type { Address } from '../../../kernels/kernels.ts';
import type { SimulationKernels } from '../../../kernels/simulation-kernels.ts';
import type { Workspace } from '../../../kernels/workspace.ts';
import type { FirFilter } from '../../../../src-shared/filter/filter.ts';
import type { Planes } from '../../../stream/samples.ts';
import { MultirateStage } from '../multirate.ts';
import type { RateChange } from '../polyphase.ts';
import { MAX_NARROW_SUM_BITS, storeFloat32, storeIntegerRows, sumBitsOf } from './memory.ts';
import type { IntegerTaps } from './program.ts';

export interface StageSetting {
  workspace: Workspace;
  kernels: SimulationKernels;
  channels: number;
  blockFrames: number;
}

/** Writes one part of the output. The delay line has been prepared. */
type Convolve = (part: number, phase: number, output: Float64Array) => void;

/**
 * For each part of the output, a row for each phase, with the oldest sample's tap first. A complex frame is I then Q:
 * the real part of the output has the taps (b, −bImag), and the imaginary part (bImag, b).
 */
export function banksOf<Tap extends number | bigint>(
  b: Tap[],
  bImag: Tap[] | undefined,
  up: number,
  zero: Tap,
): Tap[][][] {
  const length = Math.ceil(b.length / up);
  const bankOf = (...parts: Tap[][]): Tap[][] =>
    Array.from({ length: up }, (_, phase) =>
      Array.from({ length: length * parts.length }, (_, index) => {
        const delay = length - 1 - Math.floor(index / parts.length);
        return parts[index % parts.length][phase + delay * up] ?? zero;
      }),
    );
  if (!bImag) return [bankOf(b)];
  const negated = bImag.map((tap) => -tap as Tap);
  return [bankOf(b, negated), bankOf(bImag, b)];
}

/** With N taps, the state is the last ceil(N / L) − 1 inputs, the oldest first. */
abstract class TapsStage extends MultirateStage {
  readonly states: Float64Array[];
  protected readonly setting: StageSetting;
  /** 2 for complex samples. */
  protected readonly parts: number;
  /** The state followed by the block, with the parts of a frame side by side. */
  protected readonly line: Float64Array;

  constructor(setting: StageSetting, rate: RateChange, tapCount: number, isComplex: boolean) {
    super(rate);
    const { workspace, channels, blockFrames } = setting;
    const history = Math.ceil(tapCount / rate.up) - 1;
    this.setting = setting;
    this.parts = isComplex ? 2 : 1;
    this.states = workspace.planes(channels, history);
    this.line = workspace.floats(this.parts * (history + blockFrames));
  }

  setSteadyState(): never {
    throw new Error('a bit-true stage reaches its steady state by running');
  }

  protected filterBlock(input: Planes, output: Planes): void {
    const { parts, states } = this;
    const { copyStrided } = this.setting.workspace.kernels;
    const [history, frames] = [states[0].length, input[0].length];
    for (let first = 0; first < input.length; first += parts) {
      for (let part = 0; part < parts; part++) {
        const [line, state] = [this.line.byteOffset + 8 * part, states[first + part].byteOffset];
        copyStrided(line, parts, state, 1, history);
        copyStrided(line + 8 * parts * history, parts, input[first + part].byteOffset, 1, frames);
        copyStrided(state, 1, line + 8 * parts * frames, parts, history);
      }
      const convolve = this.prepare(parts * (history + frames));
      for (let part = 0; part < parts; part++) convolve(part, this.phase, output[first + part]);
    }
  }

  /** Converts the first `count` values of the delay line to the kernel's type. */
  protected abstract prepare(count: number): Convolve;
}

/** The conversion must be set before each block. */
export class IntegerTapsStage extends TapsStage {
  private readonly banks: Address[];
  private readonly width: number;
  private readonly isWide: boolean;
  private readonly integers: Address;

  constructor(setting: StageSetting, rate: RateChange, { taps, imaginaryTaps, inputBits }: IntegerTaps) {
    super(setting, rate, taps.length, imaginaryTaps !== undefined);
    const banks = banksOf(taps, imaginaryTaps, rate.up, 0n).map((bank) =>
      bank.map((row) => (row.length % 2 === 0 ? row : [...row, 0n])),
    );
    this.banks = banks.map((bank) => storeIntegerRows(setting.workspace, bank));
    this.width = banks[0][0].length;
    this.isWide = sumBitsOf(banks[0], inputBits) > MAX_NARROW_SUM_BITS;
    this.integers = setting.workspace.floats(this.line.length).byteOffset;
  }

  protected prepare(count: number): Convolve {
    const { banks, width, parts, up, down, integers, line } = this;
    const { toIntegers, integerTaps } = this.setting.kernels;
    const floats = this.isWide ? line.byteOffset : 0;
    toIntegers(integers, line.byteOffset, count);
    return (part, phase, { byteOffset, length }) =>
      integerTaps(banks[part], width, parts, up, down, phase, integers, floats, byteOffset, length);
  }
}

export class Float32TapsStage extends TapsStage {
  private readonly banks: Address[];
  private readonly width: number;
  private readonly isOldestFirst: boolean;
  private readonly singles: Address;

  constructor(setting: StageSetting, rate: RateChange, { b, bImag }: FirFilter, isOldestFirst: boolean) {
    super(setting, rate, b.length, bImag !== undefined);
    const banks = banksOf(b, bImag, rate.up, 0);
    this.banks = banks.map((bank) => storeFloat32(setting.workspace, bank.flat()));
    this.width = banks[0][0].length;
    this.isOldestFirst = isOldestFirst;
    this.singles = setting.workspace.bytes(4 * this.line.length).byteOffset;
  }

  protected prepare(count: number): Convolve {
    const { banks, width, parts, up, down, isOldestFirst, singles } = this;
    const { toFloat32, float32Taps } = this.setting.kernels;
    toFloat32(singles, this.line.byteOffset, count);
    return (part, phase, { byteOffset, length }) =>
      float32Taps(banks[part], width, parts, up, down, phase, isOldestFirst, singles, byteOffset, length);
  }
}
