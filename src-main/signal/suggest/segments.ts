/** Places the segments of Welch's method where a signal has samples. */

import type { Pause } from '../../formats/signal.ts';
import type { PauseMap } from '../input/pauses.ts';

const MIN_SEGMENT_FRAMES = 64;
/** Seven half-overlapping segments, the fewest in which noise does not look like a tone. */
const SEGMENT_COUNT = { min: 7, max: 48 };
/** A segment with more missing samples than this fraction is left out. */
export const MAX_MISSING = 0.1;

export const MIN_FRAMES = (MIN_SEGMENT_FRAMES * (SEGMENT_COUNT.min + 1)) / 2;

/** A part of a signal without a long pause, as fractions of the signal's length, which resampling keeps. */
export type Span = [from: number, to: number];

export interface Segments {
  size: number;
  /** In increasing order. */
  starts: number[];
}

/** A pause that is short beside a segment and beside the samples before it is bridged, and ends no span. */
export function spansOf(map: PauseMap, pauses: Pause[], segmentFrames: number): Span[] {
  const spans: Span[] = [];
  map.stretches.forEach(({ start, frames }, index) => {
    const [from, to] = [start / map.frames, (start + frames) / map.frames];
    const isBridged =
      index > 0 &&
      pauses[index - 1].missing <= MAX_MISSING * Math.min(segmentFrames, map.stretches[index - 1].frames);
    if (isBridged) spans[spans.length - 1][1] = to;
    else spans.push([from, to]);
  });
  return spans;
}

/** The longest segments, up to `maxSize`, of which enough fit in the spans. They are spread evenly over those. */
export function placeSegments(spans: Span[], frames: number, maxSize: number): Segments | undefined {
  const parts = spans.map((span) => span.map((fraction) => Math.round(fraction * frames)));
  for (let size = maxSize; size >= MIN_SEGMENT_FRAMES; size /= 2) {
    const counts = parts.map(([from, to]) => Math.max(0, Math.floor((2 * (to - from)) / size) - 1));
    const total = counts.reduce((sum, count) => sum + count, 0);
    if (total < SEGMENT_COUNT.min) continue;
    const length = Math.min(SEGMENT_COUNT.max, total);
    let [part, before] = [0, 0];
    const starts = Array.from({ length }, (_, index) => {
      const place = Math.round((index * (total - 1)) / (length - 1));
      while (place >= before + counts[part]) before += counts[part++];
      const [from, to] = parts[part];
      return from + Math.round(((place - before) * (to - from - size)) / Math.max(1, counts[part] - 1));
    });
    return { size, starts };
  }
  return undefined;
}
