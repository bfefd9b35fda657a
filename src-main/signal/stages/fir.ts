import type { Transform } from '../kernels/kernels.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { headOf, type Planes } from '../samples.ts';
import { DIRECT, roundFrames } from './fir-method.ts';
import { sum, type Stage } from './stage.ts';

/** The direct sum makes this many outputs at a time. */
const DIRECT_ROUND = 16;

/**
 * Filters whole rounds. `input` starts with the history. The last round goes first, so the output may replace the
 * samples after the history.
 */
type Convolver = (input: number, output: number, frames: number) => void;

function directConvolver(workspace: Workspace, taps: number[]): Convolver {
  const entries = workspace.floats(2 * taps.length);
  const offsets = new Uint32Array(entries.buffer, entries.byteOffset, 4 * taps.length);
  let count = 0;
  // The oldest sample first, which rounds as the transposed direct form does.
  taps.toReversed().forEach((tap, index) => {
    if (tap === 0) return;
    entries[2 * count] = tap;
    offsets[4 * count++ + 2] = 8 * index;
  });
  return (input, output, frames) =>
    workspace.kernels.convolveDirect(entries.byteOffset, count, input, output, frames);
}

/** For each size from 4 up, and each butterfly k of it: exp(-2 pi j m k / size) for m = 1, 2, 3. */
function twiddleTable(workspace: Workspace, largest: number): Float64Array {
  const table = workspace.floats(2 * largest);
  let at = 0;
  for (let size = 4; size <= largest; size *= 4) {
    for (let k = 0; k < size / 4; k++) {
      for (let m = 1; m <= 3; m++) {
        const angle = (-2 * Math.PI * m * k) / size;
        table[at++] = Math.cos(angle);
        table[at++] = Math.sin(angle);
      }
    }
  }
  return table;
}

function fastConvolver(workspace: Workspace, taps: number[], size: number): Convolver {
  const points = workspace.floats(4 * size);
  const twiddles = twiddleTable(workspace, size);
  const spectrum = workspace.floats(2 * size);
  const transform: Transform = [points.byteOffset, size, twiddles.byteOffset, spectrum.byteOffset];
  taps.forEach((tap, index) => (points[4 * index] = tap));
  workspace.kernels.prepareSpectrum(...transform);
  const order = taps.length - 1;
  const roundBytes = 8 * roundFrames(size, order);
  const convolveRound = workspace.kernels.convolveRound.bind(null, ...transform, order);
  return (input, output, frames) => {
    for (let offset = 8 * frames - roundBytes; offset >= 0; offset -= roundBytes)
      convolveRound(input + offset, output + offset);
  };
}

/** Real taps. The state is the latest inputs, the oldest first, whichever method is used. */
export class FirStage implements Stage {
  readonly states: Float64Array[];
  private readonly workspace: Workspace;
  private readonly gain: number;
  private readonly round: number;
  private readonly work: Float64Array;
  private readonly nextHistory: number;
  private readonly convolve: Convolver;

  /** `method` is a transform's size, or `DIRECT`. No block is longer than `frames`. */
  constructor(workspace: Workspace, taps: number[], channels: number, frames: number, method: number) {
    const order = taps.length - 1;
    this.workspace = workspace;
    this.gain = sum(taps);
    this.states = workspace.planes(channels, order);
    this.round = method === DIRECT ? DIRECT_ROUND : roundFrames(method, order);
    this.work = workspace.floats(order + this.wholeRounds(frames));
    this.nextHistory = workspace.floats(order).byteOffset;
    this.convolve =
      method === DIRECT ? directConvolver(workspace, taps) : fastConvolver(workspace, taps, method);
  }

  process(planes: Planes): void {
    const { copy } = this.workspace.kernels;
    planes.forEach(({ byteOffset: samples, length: frames }, channel) => {
      const { byteOffset: history, length: order } = this.states[channel];
      const kept = Math.max(0, order - frames);
      copy(this.nextHistory, history + 8 * (order - kept), kept);
      copy(this.nextHistory + 8 * kept, samples + 8 * (frames - order + kept), order - kept);

      // From the end backwards, so that each part still finds its history in front of it.
      const head = Math.min(frames, this.wholeRounds(order));
      const tail = Math.max(head, frames - (frames % this.round));
      if (tail < frames) this.convolveCopy(samples + 8 * (tail - order), samples + 8 * tail, frames - tail);
      if (head < tail) this.convolve(samples + 8 * (head - order), samples + 8 * head, tail - head);
      this.convolveCopy(history, samples, head);
      copy(history, this.nextHistory, order);
    });
  }

  settle(levels: number[]): number[] {
    levels.forEach((level, channel) => this.states[channel].fill(level));
    return levels.map((level) => level * this.gain);
  }

  /** For samples that do not follow their history in memory, or do not fill their last round. */
  private convolveCopy(history: number, samples: number, frames: number): void {
    const { copy } = this.workspace.kernels;
    const order = this.states[0].length;
    const padded = this.wholeRounds(frames);
    const [work, body] = [this.work.byteOffset, this.work.byteOffset + 8 * order];
    copy(work, history, order);
    copy(body, samples, frames);
    this.work.fill(0, order + frames, order + padded);
    this.convolve(work, padded === frames ? samples : body, padded);
    if (padded > frames) copy(samples, body, frames);
  }

  private wholeRounds(frames: number): number {
    return this.round * Math.ceil(frames / this.round);
  }
}

/** Complex taps on pairs of channels, each pair the real (I) and imaginary (Q) part of one signal. */
export class ComplexFirStage implements Stage {
  readonly states: Float64Array[];
  private readonly real: FirStage;
  private readonly imaginary: FirStage;
  private readonly copies: Planes;

  constructor(real: FirStage, imaginary: FirStage, copies: Planes) {
    this.real = real;
    this.imaginary = imaginary;
    this.copies = copies;
    this.states = real.states;
  }

  process(planes: Planes): void {
    const crossed = headOf(this.copies, planes[0].length);
    planes.forEach((plane, channel) => {
      crossed[channel].set(plane);
      this.imaginary.states[channel].set(this.states[channel]);
    });
    this.real.process(planes);
    this.imaginary.process(crossed);
    for (let channel = 0; channel < planes.length; channel += 2) {
      const [inPhase, quadrature] = [planes[channel], planes[channel + 1]];
      for (let frame = 0; frame < inPhase.length; frame++) {
        inPhase[frame] -= crossed[channel + 1][frame];
        quadrature[frame] += crossed[channel][frame];
      }
    }
  }

  settle(levels: number[]): number[] {
    const crossed = this.imaginary.settle(levels);
    return this.real
      .settle(levels)
      .map((level, channel) =>
        channel % 2 === 0 ? level - crossed[channel + 1] : level + crossed[channel - 1],
      );
  }
}
