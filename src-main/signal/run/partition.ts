/**
 * Divides a long file among threads. An output of FIR stages of total order M depends only on inputs at most M
 * samples away, in any mode. So a part that is filtered with a margin of M samples on each side equals the same
 * range of the whole. With a rate change, parts start where the stages' phases repeat. Recursive stages have no such bound, and run in one thread.
 * So does a simulation, which would count the overflows in the margins twice.
 */
import type { FilterOptions } from '../../../src-shared/signal/options.ts';
import type { Signal } from '../../formats/signal.ts';
import { partOf, sliceOf, type Samples, type Stream } from '../../stream/samples.ts';
import type { Work } from '../../stream/work.ts';
import { totalOrder, type ModeRunner } from './modes.ts';
import { rateRatioOf } from '../stages/multirate.ts';
import type { FilterPlan } from './plan.ts';
import { marginOf, periodOf } from './timing.ts';

/** The samples, over all channels, from which another thread saves more time than it takes to start. */
const MIN_SAMPLES = 1 << 23;
/** Short enough for the threads to finish at about the same time. */
const PART_SAMPLES = 1 << 21;
/** A part is at least this many margins long, so that filtering its two margins again adds at most 1/16. */
const MIN_MARGINS = 32;
/** Each thread has its own FFT buffers, which for a longer filter would take too much memory. */
const MAX_ORDER = 1 << 15;
/** A part number beyond the end of any file. */
const NO_MORE_PARTS = 2 ** 30;

/** The number of processors plays no part in this, so that every machine gives the same bits. */
export function canPartition(
  { stages, simulation }: FilterPlan,
  { isRandomAccess = false, description, time }: Signal,
  { missing, resample, normalize }: FilterOptions,
): boolean {
  const { frames, channels, sampleRate } = description;
  const filteredFrames = resample && sampleRate ? (frames * resample) / sampleRate : frames;
  const longest = Math.max(frames, filteredFrames, filteredFrames * rateRatioOf(stages));
  return (
    isRandomAccess &&
    !simulation &&
    [missing, normalize].every((option) => option === undefined) &&
    (resample === undefined || time === undefined) &&
    stages.every(({ filter }) => filter.kind === 'fir') &&
    totalOrder(stages) <= MAX_ORDER &&
    filteredFrames > 2 * MIN_MARGINS * marginOf(stages) &&
    longest * channels.length >= MIN_SAMPLES
  );
}

/** A work queue of the parts of a signal. Threads take them one at a time, so a slow thread takes fewer. */
export class Partition {
  /** A counter in shared memory. */
  readonly nextPart: Int32Array;

  constructor(nextPart: Int32Array = new Int32Array(new SharedArrayBuffer(4))) {
    this.nextPart = nextPart;
  }

  /** Keeps every thread from starting another part. */
  close(): void {
    Atomics.store(this.nextPart, 0, NO_MORE_PARTS);
  }

  /** The output for the parts that this thread takes, in ascending order. */
  stream(work: Work, { stages }: FilterPlan, runner: ModeRunner, input: Samples): Stream {
    const margin = marginOf(stages);
    const { inputs, outputs } = periodOf(stages);
    const outputAt = (frame: number): number => (frame / inputs) * outputs;
    const { blockFrames } = runner.series;
    const minLength = Math.max(
      PART_SAMPLES / input.channels / Math.max(1, outputs / inputs),
      MIN_MARGINS * margin,
    );
    // A part with its margins is a whole number of blocks, so that no FFT is padded.
    const length =
      inputs * Math.floor((blockFrames * Math.ceil(minLength / blockFrames) - 2 * margin) / inputs);
    const takePart = (): number => length * Atomics.add(this.nextPart, 0, 1);

    return async (sink) => {
      for (let from = takePart(); from < input.frames; from = takePart()) {
        const to = from + length;
        const first = Math.max(0, from - margin);
        const slice = sliceOf(input, first, Math.min(input.frames, to + margin) - first);
        runner.series.reset();
        await work.withProgress({ message: 'Filtering', fraction: from / input.frames }, () =>
          runner.run(slice, (planes, offset) => {
            const start = outputAt(first) + offset;
            const kept = partOf(
              planes,
              Math.max(0, outputAt(from) - start),
              Math.max(0, outputAt(to) - start),
            );
            if (kept[0].length > 0) return sink(kept, Math.max(outputAt(from), start));
          }),
        );
      }
    };
  }
}
