import type { RunOptions } from '../../../src-shared/signal/options.ts';
import type { FilterPlan } from '../run/plan.ts';
import { startFiltering } from '../run/filtering.ts';
import { marginOf, periodOf } from '../run/timing.ts';
import { partOf, type Planes, type Samples } from '../../stream/samples.ts';
import { Work } from '../../stream/work.ts';

/** Takes blocks in any order, some more than once, and counts frames from the start of the range. */
export type Collector = (planes: Planes, start: number) => Promise<void> | void;

export interface FrameRange {
  first: number;
  frames: number;
}

/** A long range goes in pieces, which keeps the temporary file of a zero-phase run small. */
const PIECE_FRAMES = 1 << 22;
/** A comparison holds a piece of two outputs in memory, with this many samples over all channels. */
const COMPARED_SAMPLES = 1 << 20;

/** The filters in float64, and what takes the other output minus theirs. */
export interface Comparison {
  exactPlan: FilterPlan;
  channels: number;
  collect: Collector;
}

/** The outputs that cover a range of the input. */
export function outputRangeOf({ stages }: FilterPlan, { first, frames }: FrameRange): FrameRange {
  const { inputs, outputs } = periodOf(stages);
  const start = Math.floor((first * outputs) / inputs);
  return { first: start, frames: Math.ceil(((first + frames) * outputs) / inputs) - start };
}

/** Passes on the part of each block that lies in `piece`. `origin` is the frame that the blocks count from. */
function within(piece: FrameRange, origin: number, range: FrameRange, collect: Collector): Collector {
  return (planes, start) => {
    const from = Math.max(piece.first, origin + start);
    const to = Math.min(piece.first + piece.frames, origin + start + planes[0].length);
    if (to > from)
      return collect(partOf(planes, from - origin - start, to - origin - start), from - range.first);
  };
}

/**
 * Filters a range with the same result as in the whole signal, reading only one impulse response before and after it.
 * Each piece opens its own reader, whose buffers are freed when the piece is done.
 */
export async function filterRange(
  work: Work,
  plan: FilterPlan,
  options: RunOptions,
  open: () => Promise<Samples>,
  range: FrameRange,
  collectors: { before: Collector; after: Collector },
  comparison?: Comparison,
): Promise<void> {
  if (comparison) return compareRange(work, plan, options, open, range, collectors, comparison);
  const margin = marginOf(plan.stages);
  const { inputs, outputs } = periodOf(plan.stages);
  const lookAhead = plan.mode.zeroPhase || plan.mode.phases ? margin : plan.mode.advance;
  const step = Math.min(range.frames, Math.max(PIECE_FRAMES, 16 * margin));
  for (let done = 0; done < range.frames; done += step) {
    const piece = { first: range.first + done, frames: Math.min(step, range.frames - done) };
    const origin = Math.max(0, inputs * Math.floor(piece.first / inputs) - margin);
    const before = within(piece, origin, range, collectors.before);
    const after = within(
      outputRangeOf(plan, piece),
      (origin / inputs) * outputs,
      outputRangeOf(plan, range),
      collectors.after,
    );
    const progress = (): void => work.task.progress({ message: 'Filtering', fraction: done / range.frames });
    const pieceWork = new Work(work.workspace, { ...work.task, progress }, work.scratchFolder);
    progress();
    await work.workspace.scoped(async () => {
      const samples = await open();
      const end = Math.min(samples.frames, piece.first + piece.frames + lookAhead);
      const read = async (start: number, planes: Planes): Promise<void> => {
        await samples.read(origin + start, planes);
        await before(planes, start);
      };
      await startFiltering(
        pieceWork,
        plan,
        { channels: samples.channels, frames: end - origin, read },
        options,
      ).stream(after);
    });
  }
}

async function compareRange(
  work: Work,
  plan: FilterPlan,
  options: RunOptions,
  open: () => Promise<Samples>,
  range: FrameRange,
  { before, after }: { before: Collector; after: Collector },
  { exactPlan, channels, collect }: Comparison,
): Promise<void> {
  const { inputs, outputs } = periodOf(plan.stages);
  const limit = Math.ceil(COMPARED_SAMPLES / channels / Math.max(1, outputs / inputs));
  // A piece is at least as long as what is read before it, within 16 times the memory.
  const step = Math.max(limit, Math.min(16 * limit, marginOf(plan.stages)));
  const quietWork = new Work(work.workspace, { ...work.task, progress: () => undefined }, work.scratchFolder);
  for (let done = 0; done < range.frames; done += step) {
    const piece = { first: range.first + done, frames: Math.min(step, range.frames - done) };
    const output = outputRangeOf(plan, piece);
    const offset = output.first - outputRangeOf(plan, range).first;
    work.task.progress({ message: 'Filtering', fraction: done / range.frames });
    await work.workspace.scoped(async () => {
      const [exact, difference] = [0, 1].map(() => work.workspace.planes(channels, output.frames));
      await filterRange(quietWork, exactPlan, options, open, piece, {
        before: () => undefined,
        after: (planes, start) => planes.forEach((plane, channel) => exact[channel].set(plane, start)),
      });
      await filterRange(quietWork, plan, options, open, piece, {
        before: (planes, start) => before(planes, done + start),
        after(planes, start) {
          planes.forEach((plane, channel) => {
            for (let n = 0; n < plane.length; n++)
              difference[channel][start + n] = plane[n] - exact[channel][start + n];
          });
          return after(planes, offset + start);
        },
      });
      await collect(difference, offset);
    });
  }
}
