// A pause is a run of samples that the file leaves out. The filter gets them as missing values.
import type { Pause } from '../../formats/signal.ts';
import { partOf, type Samples, type Sink } from '../../stream/samples.ts';
import { lastAtOrBefore } from '../../stream/search.ts';

/** Frames that the file has, and where they lie once the pauses are filled. */
interface Stretch {
  fileStart: number;
  start: number;
  frames: number;
}

/** Maps between the frames of a file and those of the even grid that runs through its pauses. */
export class PauseMap {
  /** On the grid. */
  readonly frames: number;
  readonly stretches: Stretch[] = [];

  constructor(pauses: Pause[], fileFrames: number) {
    let [fileStart, start] = [0, 0];
    for (const { frame, missing } of [...pauses, { frame: fileFrames, missing: 0 }]) {
      this.stretches.push({ fileStart, start, frames: frame - fileStart });
      start += frame - fileStart + missing;
      fileStart = frame;
    }
    this.frames = start;
  }

  /** The file's samples, with NaN in the pauses. */
  expand(samples: Samples): Samples {
    return {
      channels: samples.channels,
      frames: this.frames,
      read: async (start, planes) => {
        for (const plane of planes) plane.fill(NaN);
        for (const { from, to, fileFrame } of this.overlaps(start, planes[0].length))
          await samples.read(fileFrame, partOf(planes, from, to));
      },
    };
  }

  /** A sink for the grid that passes on only the frames that the file has. */
  contract(sink: Sink): Sink {
    return async (planes, start) => {
      for (const { from, to, fileFrame } of this.overlaps(start, planes[0].length))
        await sink(partOf(planes, from, to), fileFrame);
    };
  }

  /** The parts of a block of the grid that the file has. */
  private *overlaps(
    start: number,
    length: number,
  ): Generator<{ from: number; to: number; fileFrame: number }> {
    const { stretches } = this;
    const first = lastAtOrBefore(stretches.length, (index) => stretches[index].start, start);
    for (let index = first; index < stretches.length && stretches[index].start < start + length; index++) {
      const offset = stretches[index].start - start;
      const [from, to] = [Math.max(0, offset), Math.min(length, offset + stretches[index].frames)];
      if (to > from) yield { from, to, fileFrame: stretches[index].fileStart + from - offset };
    }
  }
}
