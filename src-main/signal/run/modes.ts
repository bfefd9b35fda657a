/**
 * Runs a list of stages over a whole signal.
 *
 * Delay compensation: linear-phase stages delay by D samples, so the input is extended by D (with zeros, or
 * with its last value after a steady start), and the first D outputs are dropped. A stage that changes the rate also
 * starts at the phase that puts an output at the time of the first input: see `alignedPhases`.
 *
 * Zero phase (forward-backward filtering, as `filtfilt`): filtering, reversing, filtering and reversing again
 * gives H(ω) H*(ω) = |H(ω)|². Two measures limit the transients at the ends:
 *
 * - The signal is extended by odd reflection, x[−k] = 2 x[0] − x[k], which keeps its value and slope continuous.
 * - Each pass starts in the steady state for its first sample, so that an offset is not a step.
 */

import { isComplex, orderOf } from '../../../src-shared/filter/filter.ts';
import { changesRate, type FilterStage } from '../../../src-shared/filter/stages.ts';
import type { Tally } from '../stages/bit-true/series.ts';
import { RunningSeries, type SeriesOptions } from '../stages/series.ts';
import {
  extended,
  headOf,
  partOf,
  sliceOf,
  type Planes,
  type Samples,
  type Sink,
} from '../../stream/samples.ts';
import { Spool } from '../../stream/spool.ts';
import type { Work } from '../../stream/work.ts';
import type { Simulation } from './simulation.ts';
import { inputLengthFor, marginOf, periodOf } from './timing.ts';

export interface Mode {
  zeroPhase: boolean;
  /** Whole samples by which the output is moved earlier. */
  advance: number;
  /** With delay compensation and a rate change: the phase at which each stage starts. */
  phases?: number[];
  steadyState: boolean;
}

/** The longest constant input that is run to reach a steady state. */
export const MAX_SETTLING_FRAMES = 1 << 22;

export function totalOrder(stages: FilterStage[]): number {
  return stages.reduce((total, { filter }) => total + orderOf(filter), 0);
}

/** The samples reflected at each end: 3 × order, the convention of `filtfilt`, or all that a short signal has. */
export function reflectionLength(stages: FilterStage[], frames: number): number {
  return Math.max(0, Math.min(3 * totalOrder(stages), frames - 1));
}

function conjugated(stage: FilterStage): FilterStage {
  const { filter } = stage;
  if (filter.kind !== 'fir' || !filter.bImag) return stage;
  return { ...stage, filter: { ...filter, bImag: filter.bImag.map((tap) => -tap) } };
}

function firstFrame(planes: Planes): number[] {
  return planes.map((plane) => plane[0]);
}

/** The state is kept from one signal to the next, until `series` is reset. */
export class ModeRunner {
  readonly series: RunningSeries;
  /** In a simulation. */
  readonly tally: Tally | undefined;
  private readonly work: Work;
  private readonly stages: FilterStage[];
  private readonly mode: Mode;
  private readonly block: Planes;
  /** Without a rate change, blocks are filtered in place. */
  private readonly outputBlock: Planes | undefined;
  private readonly backward: RunningSeries;
  private spool: Spool | undefined;

  constructor(
    work: Work,
    stages: FilterStage[],
    mode: Mode,
    options: SeriesOptions,
    simulation?: Simulation,
  ) {
    const added = mode.zeroPhase ? 2 * reflectionLength(stages, options.frames) : mode.advance;
    const extendedOptions = { ...options, frames: options.frames + added };

    this.work = work;
    this.stages = stages;
    this.mode = mode;
    const simulated = simulation?.start(work.workspace, extendedOptions);
    this.series = simulated ?? new RunningSeries(work.workspace, stages, extendedOptions);
    this.tally = simulated?.tally;
    // Only conjugate taps undo the phase of complex ones.
    this.backward =
      mode.zeroPhase && stages.some(({ filter }) => isComplex(filter))
        ? new RunningSeries(work.workspace, stages.map(conjugated), extendedOptions)
        : this.series;
    this.block = work.workspace.planes(options.channels, this.series.blockFrames);
    if (changesRate(stages))
      this.outputBlock = work.workspace.planes(options.channels, this.series.outputBlockFrames);
  }

  async run(input: Samples, sink: Sink): Promise<void> {
    if (input.frames === 0) return;
    const { series, stages } = this;
    const { zeroPhase, advance, phases, steadyState } = this.mode;
    if (zeroPhase) return this.runZeroPhase(input, sink);
    const end = advance + series.outputLength(input.frames);
    if (phases) series.phases = phases;
    const added = inputLengthFor(stages, series.phases, end) - input.frames;
    const padded = added > 0 ? extended(input, 0, added, steadyState ? 'hold' : 'zeros') : input;
    return this.runForward(padded, steadyState, 'Filtering', (planes, start) => {
      const dropped = Math.max(0, advance - start);
      const kept = partOf(planes, dropped, Math.max(0, end - start));
      if (kept[0].length > 0) return sink(kept, start + dropped - advance);
    });
  }

  /** The steady state of an interpolator is periodic, and one with round-off has no formula, so these run to it. */
  private async settle(input: Samples): Promise<void> {
    const { series, stages, tally, block, outputBlock = block } = this;
    await input.read(0, headOf(block, 1));
    const values = firstFrame(block);
    if (!tally && stages.every(({ up }) => up === 1)) return void series.setSteadyState(values);
    const { inputs } = periodOf(stages);
    const frames = Math.min(marginOf(stages), inputs * Math.ceil(MAX_SETTLING_FRAMES / inputs));
    const read = (_: number, planes: Planes): void =>
      planes.forEach((plane, channel) => plane.fill(values[channel]));
    const constant = this.work.stream({ channels: input.channels, frames, read }, 'Filtering', block);
    const counted = { ...tally };
    await constant((planes) =>
      series.process(planes, headOf(outputBlock, series.outputLength(planes[0].length))),
    );
    if (tally) Object.assign(tally, counted);
  }

  private async runForward(input: Samples, steadyState: boolean, message: string, sink: Sink): Promise<void> {
    const stream = this.work.stream(input, message, this.block);
    const { series, outputBlock } = this;
    let written = 0;
    if (steadyState) await this.settle(input);
    return stream((planes) => {
      const output = outputBlock ? headOf(outputBlock, series.outputLength(planes[0].length)) : planes;
      const { length } = output[0];
      series.process(planes, output);
      written += length;
      if (length > 0) return sink(output, written - length);
    });
  }

  /** The forward result goes to a temporary file, so that memory does not depend on the signal's length. */
  private async runZeroPhase(input: Samples, sink: Sink): Promise<void> {
    const reflection = reflectionLength(this.stages, input.frames);
    const padded = extended(input, reflection, reflection, 'odd');
    const spool = (this.spool ??= new Spool(this.work, input.channels));
    const stored = spool.samples(padded.frames);
    await this.runForward(padded, true, 'Filtering forward', (planes, start) => spool.write(start, planes));

    for (let end = padded.frames; end > reflection; end -= this.series.blockFrames) {
      await this.work.checkpoint('Filtering backward', 1 - end / padded.frames);
      const planes = headOf(this.block, end - reflection);
      const start = end - planes[0].length;
      await stored.read(start, planes);
      this.reverse(planes);
      if (end === padded.frames) this.backward.setSteadyState(firstFrame(planes));
      this.backward.process(planes, planes);
      this.reverse(planes);
      spool.write(start, planes);
    }
    await this.work.stream(sliceOf(stored, reflection, input.frames), 'Writing', this.block)(sink);
  }

  private reverse(planes: Planes): void {
    for (const plane of planes) this.work.workspace.kernels.reverse(plane.byteOffset, plane.length);
  }
}
