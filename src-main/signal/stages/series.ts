import { changesRate, type FilterStage } from '../../../src-shared/filter/stages.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import { blockFramesFor, headOf, type Planes } from '../../stream/samples.ts';
import { cheapestMethod, DIRECT, groupFrames } from './fir-method.ts';
import { ComplexFirStage, FirStage } from './fir.ts';
import { MultirateStage, PolyphaseStage, rateRatioOf, ZeroStuffedStage } from './multirate.ts';
import type { PolyphaseOptions } from './polyphase.ts';
import { SectionsStage, TransferStage } from './recursive.ts';
import type { RunningStage } from './stage.ts';

/** The samples, over all channels, that a block may grow to for a long FIR filter: 16 MB. */
const MAX_BLOCK_SAMPLES = 1 << 21;

export interface SeriesOptions {
  channels: number;
  /** The length of the input, so that a short one gets small buffers. */
  frames: number;
  /** The longest input block. By default it is chosen for speed. */
  blockFrames?: number;
  /** Uses direct convolution and no FFT: exact for integers, and a NaN spreads no further than the taps. */
  direct?: boolean;
}

/** The FFT size of a single-rate FIR stage, or `DIRECT`. */
function methodOf(stage: FilterStage, { frames, direct }: SeriesOptions, blockFrames: number): number {
  const { filter } = stage;
  const canUseFft = filter.kind === 'fir' && !direct && !changesRate([stage]);
  return canUseFft ? cheapestMethod(filter.b, frames, blockFrames) : DIRECT;
}

/** The length of input blocks, and the method of each stage. */
function chooseBlocks(stages: FilterStage[], options: SeriesOptions): { length: number; methods: number[] } {
  const { channels, frames, blockFrames } = options;
  const ratios = stages.map((_, index) => rateRatioOf(stages.slice(0, index)));
  const growth = Math.max(...ratios, rateRatioOf(stages));
  const tapCounts = stages.map(({ filter }) => (filter.kind === 'fir' ? filter.b.length : 0));
  // A block much shorter than the taps would spend its time copying their history.
  const limit = Math.ceil(Math.max(Math.floor(MAX_BLOCK_SAMPLES / channels), ...tapCounts) / growth);
  const longest = blockFrames ?? Math.max(1, Math.min(frames, limit));
  const methods = stages.map((stage, index) => methodOf(stage, options, longest * ratios[index]));
  // A block holds whole overlap-save groups of the longest FFT, so that none of those is padded.
  const group = Math.max(
    ...methods.map((size, index) => (size === DIRECT ? 1 : groupFrames(size, tapCounts[index] - 1))),
  );
  const preferred = group * Math.ceil(blockFramesFor(channels) / growth / group);
  return { length: blockFrames ?? Math.min(longest, preferred), methods };
}

export type StageOptions = PolyphaseOptions & { channels: number; method: number };

export function startStage(workspace: Workspace, stage: FilterStage, options: StageOptions): RunningStage {
  const { channels, blockFrames, method } = options;
  const { filter } = stage;
  if (filter.kind !== 'fir') {
    const recursive =
      filter.kind === 'sos'
        ? new SectionsStage(workspace, filter.sos, channels)
        : new TransferStage(workspace, filter.b, filter.a, channels);
    return changesRate([stage]) ? new ZeroStuffedStage(workspace, recursive, stage, channels) : recursive;
  }
  if (changesRate([stage])) return new PolyphaseStage(workspace, filter.b, stage, channels, options);
  const start = (taps: number[]): FirStage => new FirStage(workspace, taps, channels, blockFrames, method);
  if (!filter.bImag) return start(filter.b);
  return new ComplexFirStage(start(filter.b), start(filter.bImag), workspace.planes(channels, blockFrames));
}

/** A list of stages running in series, which is itself a running stage. */
export class RunningSeries implements RunningStage {
  readonly stages: RunningStage[] = [];
  readonly states: Float64Array[];
  /** The longest input block, and the longest output that it can give. */
  readonly blockFrames: number;
  readonly outputBlockFrames: number;
  /** From this stage on, the signal is in the caller's output. -1 without a rate change. */
  private readonly lastRateChange: number;
  /** The output block of each earlier stage that changes the rate. */
  private readonly buffers: (Planes | undefined)[] = [];

  /** Every stage has a `period` of 1. */
  constructor(
    workspace: Workspace,
    stages: FilterStage[],
    options: SeriesOptions,
    start = (index: number, stageOptions: StageOptions): RunningStage =>
      startStage(workspace, stages[index], stageOptions),
  ) {
    const { channels } = options;
    const { length, methods } = chooseBlocks(stages, options);
    this.blockFrames = length;
    this.lastRateChange = stages.findLastIndex((stage) => changesRate([stage]));
    let blockFrames = length;
    for (const [index, stage] of stages.entries()) {
      const frames = options.frames * rateRatioOf(stages.slice(0, index));
      const running = start(index, { ...options, frames, blockFrames, method: methods[index] });
      // The phase is 0 now, which gives the longest output.
      blockFrames = running.outputLength(blockFrames);
      const needsBuffer = changesRate([stage]) && index < this.lastRateChange;
      this.stages.push(running);
      this.buffers.push(needsBuffer ? workspace.planes(channels, blockFrames) : undefined);
    }
    this.outputBlockFrames = blockFrames;
    this.states = this.stages.flatMap((stage) => stage.states);
  }

  /** The decimation phase of each stage: see `multirate.ts`. */
  get phases(): number[] {
    return this.stages.map((stage) => (stage instanceof MultirateStage ? stage.phase : 0));
  }

  set phases(phases: number[]) {
    for (const [index, stage] of this.stages.entries())
      if (stage instanceof MultirateStage) stage.phase = phases[index];
  }

  outputLength(inputLength: number): number {
    return this.stages.reduce((length, stage) => stage.outputLength(length), inputLength);
  }

  /** Single-rate stages work in place, so `input` may be overwritten. */
  process(input: Planes, output: Planes): void {
    let block = input;
    for (const [index, stage] of this.stages.entries()) {
      const { length } = block[0];
      // A decimator may give nothing for a short block.
      if (length === 0) return;
      const buffer = this.buffers[index];
      const intermediate = buffer ? headOf(buffer, stage.outputLength(length)) : block;
      const target = index >= this.lastRateChange ? output : intermediate;
      this.runStage(index, block, target);
      block = target;
    }
  }

  setSteadyState(inputs: number[]): number[] {
    return this.stages.reduce((values, stage) => stage.setSteadyState(values), inputs);
  }

  reset(): void {
    for (const state of this.states) state.fill(0);
    this.phases = this.stages.map(() => 0);
  }

  protected runStage(index: number, input: Planes, output: Planes): void {
    this.stages[index].process(input, output);
  }
}
