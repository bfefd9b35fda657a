/** Sections in fixed point and in float32, and the allpass pair of an IIR halfband in float32. */
import type { AllpassPair } from '../../../../src-shared/filter/allpass-pair.ts';
import type { Section } from '../../../../src-shared/filter/filter.ts';
import type { Address } from '../../../kernels/kernels.ts';
import type { Planes } from '../../../stream/samples.ts';
import { MultirateStage } from '../multirate.ts';
import type { RateChange } from '../polyphase.ts';
import { SingleRateStage } from '../stage.ts';
import { MAX_NARROW_SUM_BITS, storeFloat32, storeIntegerRows, sumBitsOf } from './memory.ts';
import type { IntegerSections } from './program.ts';
import type { StageSetting } from './taps.ts';

type Recursion = (state: Address, work: Address, samples: Address, frames: number) => void;

class SectionsStage extends SingleRateStage {
  readonly states: Float64Array[];
  private readonly work: Address;
  private readonly recursion: Recursion;

  constructor({ workspace, channels }: StageSetting, stateLength: number, recursion: Recursion) {
    super();
    this.states = workspace.planes(channels, stateLength);
    this.work = workspace.floats(stateLength).byteOffset;
    this.recursion = recursion;
  }

  setSteadyState(): never {
    throw new Error('a bit-true stage reaches its steady state by running');
  }

  protected filterInPlace(planes: Planes): void {
    planes.forEach(({ byteOffset, length }, channel) =>
      this.recursion(this.states[channel].byteOffset, this.work, byteOffset, length),
    );
  }
}

/** The conversion must be set before each block. */
export function integerSections(
  setting: StageSetting,
  { sections, conversion }: IntegerSections,
): SingleRateStage {
  const rows = sections.map(([b0, b1, b2, a1, a2]) => [b0, b1, b2, -a1, -a2].map(BigInt));
  const terms = storeIntegerRows(setting.workspace, rows);
  const isWide = sumBitsOf(rows, conversion.bits) > MAX_NARROW_SUM_BITS;
  return new SectionsStage(setting, 2 * rows.length + 2, (...recursion) =>
    setting.kernels.integerSections(terms, rows.length, isWide, ...recursion),
  );
}

export function float32Sections(
  setting: StageSetting,
  sos: Section[],
  isTransposed: boolean,
): SingleRateStage {
  const { workspace, kernels } = setting;
  const terms = storeFloat32(
    workspace,
    sos.flatMap(([b0, b1, b2, , a1, a2]) => [b0, b1, b2, -a1, -a2]),
  );
  const run = isTransposed ? kernels.float32TransposedSections : kernels.float32Sections;
  return new SectionsStage(setting, 2 * sos.length + (isTransposed ? 0 : 2), (...recursion) =>
    run(terms, sos.length, ...recursion),
  );
}

/**
 * An interpolator gives g A₀ x and g A₁ x in turn. A decimator sends its inputs to A₀ and A₁ in turn, and gives g times
 * the sum of A₀'s output and A₁'s last one. The state is that of A₀ and then that of A₁, which ends with that output.
 */
export class AllpassPairStage extends MultirateStage {
  readonly states: Float64Array[];
  private readonly setting: StageSetting;
  private readonly gain: number;
  private readonly branches: { alphas: Address; count: number; stateOffset: number }[];
  /** A₁'s last output, followed by the block at the high rate. */
  private readonly line: Float64Array;

  constructor(setting: StageSetting, rate: RateChange, { gain, branches }: AllpassPair) {
    super(rate);
    const { workspace, channels, blockFrames } = setting;
    this.setting = setting;
    this.gain = Math.fround(gain);
    this.branches = branches.map((alphas, side) => ({
      alphas: storeFloat32(workspace, alphas),
      count: alphas.length,
      stateOffset: 8 * side * (branches[0].length + 1),
    }));
    this.states = workspace.planes(channels, branches.flat().length + 2);
    this.line = workspace.floats(1 + rate.up * blockFrames);
  }

  setSteadyState(): never {
    throw new Error('a bit-true stage reaches its steady state by running');
  }

  protected filterBlock(input: Planes, output: Planes): void {
    const { up, phase, line, gain } = this;
    const { workspace, kernels } = this.setting;
    const frames = up * input[0].length;
    const block = line.byteOffset + 8;
    this.states.forEach((state, channel) => {
      line[0] = state[state.length - 1];
      for (let copy = 0; copy < up; copy++)
        workspace.kernels.copyStrided(block + 8 * copy, up, input[channel].byteOffset, 1, input[0].length);
      this.branches.forEach(({ alphas, count, stateOffset }, side) => {
        const first = side ^ phase;
        const length = Math.ceil((frames - first) / 2);
        kernels.float32Allpass(alphas, count, state.byteOffset + stateOffset, block + 8 * first, 2, length);
      });
      const y = output[channel];
      for (let n = 0; n < y.length; n++) {
        const sum = up > 1 ? line[n + 1] : Math.fround(line[phase + 2 * n + 1] + line[phase + 2 * n]);
        y[n] = Math.fround(gain * sum);
      }
    });
  }
}
