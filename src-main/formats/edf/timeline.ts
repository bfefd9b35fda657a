import type { Segment } from './annotations.ts';
import { lastAtOrBefore } from '../../stream/search.ts';

/** Where the data records of signals with one rate lie in time. A pause is a run of missing samples. */
export class Timeline {
  readonly samplesPerRecord: number;
  readonly frames: number;
  readonly segments: (Segment & { firstFrame: number })[];

  /** Each segment starts at the nearest sample, and at least `minPause` samples after the one before it. */
  constructor(segments: Segment[], samplesPerRecord: number, duration: number, minPause: number) {
    let end = -minPause;
    this.samplesPerRecord = samplesPerRecord;
    this.segments = segments.map((segment) => {
      const firstFrame = Math.max(end + minPause, Math.round((segment.onset * samplesPerRecord) / duration));
      end = firstFrame + segment.records * samplesPerRecord;
      return { ...segment, firstFrame };
    });
    this.frames = end;
  }

  /** The record that holds a frame, or none in a pause; the frame's place in it; and the frames up to its end. */
  locate(frame: number): { record?: number; offset: number; length: number } {
    const { segments, samplesPerRecord } = this;
    const current = lastAtOrBefore(segments.length, (index) => segments[index].firstFrame, frame);
    const { firstFrame, firstRecord, records } = segments[current];
    const index = Math.floor((frame - firstFrame) / samplesPerRecord);
    if (index >= records)
      return { offset: 0, length: (segments.at(current + 1)?.firstFrame ?? Infinity) - frame };
    const offset = (frame - firstFrame) % samplesPerRecord;
    return { record: firstRecord + index, offset, length: samplesPerRecord - offset };
  }
}
