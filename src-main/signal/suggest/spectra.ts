/**
 * Welch's method, with a Hann window and each segment's linear trend removed. Besides the mean of the periodograms
 * it keeps their geometric mean, in which a steady tone has its full height and a passing one nearly none.
 * Memory and time are bounded: channels are read in groups, and a long signal is sampled by evenly spread segments.
 */

import { fft, nextPowerOfTwo } from '../../../src-shared/numeric/fft.ts';
import { sliceOf, type Samples } from '../../stream/samples.ts';
import type { Work } from '../../stream/work.ts';
import { MAX_MISSING, placeSegments, type Segments, type Span } from './segments.ts';

/** Resolves about 0.1 Hz, over which the mains frequency is steady. */
const SEGMENT_SECONDS = 8;
const SEGMENT_FRAMES = { usual: 2048, max: 2 ** 18 };
const MIN_SEGMENTS = 6;
const MAX_ATTEMPTS = 3;
/** The samples of one segment, over all the channels of a group. */
const GROUP_SAMPLES = 2 ** 20;

export interface ChannelSpectrum {
  sampleRate: number;
  seconds: number;
  /** In hertz. */
  binWidth: number;
  /** The power in each bin from DC to below Nyquist, in the channel's unit squared. */
  mean: Float64Array;
  geometric: Float64Array;
  /** The power of what was removed before the transform: the segments' trends, and the changes of their means. */
  trendPower: number;
}

export function sumOf(values: Float64Array, from = 0, to = values.length): number {
  return values.subarray(Math.max(0, from), to).reduce((sum, value) => sum + value, 0);
}

export function medianOf(values: Float64Array): number {
  return values.toSorted()[values.length >> 1] ?? 0;
}

/** Draws straight lines across missing samples. Returns false if there are too many. */
function bridgeGaps(values: Float64Array): boolean {
  let missing = 0;
  for (let start = 0; start < values.length; start++) {
    if (Number.isFinite(values[start])) continue;
    let end = start;
    while (end < values.length && !Number.isFinite(values[end])) end++;
    const before = values[start - 1] ?? values[end];
    const slope = ((values[end] ?? before) - before) / (end - start + 1);
    for (let n = start; n < end; n++) values[n] = before + slope * (n - start + 1);
    missing += end - start;
    start = end;
  }
  return missing <= MAX_MISSING * values.length;
}

class Periodograms {
  hasLongGaps = false;
  private readonly sums: Float64Array;
  private readonly logSums: Float64Array;
  private readonly means: number[] = [];
  private trendPower = 0;

  constructor(size: number) {
    this.sums = new Float64Array(size / 2);
    this.logSums = new Float64Array(size / 2);
  }

  /** Overwrites `re` and `im`. */
  add(re: Float64Array, im: Float64Array, window: Float64Array): void {
    if (!bridgeGaps(re)) {
      this.hasLongGaps = true;
      return;
    }
    // Digital silence says nothing of the spectrum, and its logarithm is infinite.
    if (re.every((value) => value === re[0])) return;
    const size = re.length;
    // The fit is weighted by the window, or a strong tone would leak into the trend and pass for drift.
    const middle = size / 2;
    let [sum, moment, spread] = [0, 0, 0];
    for (let n = 0; n < size; n++) {
      sum += window[n] * re[n];
      moment += window[n] * (re[n] - re[0]) * (n - middle);
      spread += window[n] * (n - middle) ** 2;
    }
    const [mean, slope] = [sum / middle, moment / spread];
    for (let n = 0; n < size; n++) re[n] = (re[n] - mean - slope * (n - middle)) * window[n];
    fft(re, im.fill(0));
    // The Hann window's mean square is 3/8, and each bin stands for its negative frequency too.
    const scale = 16 / (3 * size * size);
    for (let k = 0; k < size / 2; k++) {
      const power = scale * (re[k] * re[k] + im[k] * im[k]);
      this.sums[k] += power;
      this.logSums[k] += Math.log(power + Number.MIN_VALUE);
    }
    this.means.push(mean);
    this.trendPower += (slope * size) ** 2 / 12;
  }

  result(): Pick<ChannelSpectrum, 'mean' | 'geometric' | 'trendPower'> | undefined {
    const count = this.means.length;
    if (count < MIN_SEGMENTS) return undefined;
    const level = this.means.reduce((sum, mean) => sum + mean) / count;
    return {
      mean: this.sums.map((sum) => sum / count),
      geometric: this.logSums.map((sum) => Math.exp(sum / count)),
      trendPower: this.means.reduce((sum, mean) => sum + (mean - level) ** 2, this.trendPower) / count,
    };
  }
}

/** About 8 s, and a power of two. */
export function segmentFramesAt(sampleRate: number): number {
  return Math.min(
    SEGMENT_FRAMES.max,
    Math.max(SEGMENT_FRAMES.usual, nextPowerOfTwo(SEGMENT_SECONDS * sampleRate)),
  );
}

async function periodogramsOf(
  work: Work,
  samples: Samples,
  { size, starts }: Segments,
  block: Float64Array[],
  fractionAt: (part: number) => number,
): Promise<Periodograms[]> {
  const window = Float64Array.from({ length: size }, (_, n) => Math.sin((Math.PI * n) / size) ** 2);
  const [re, im, ...segments] = Array.from({ length: samples.channels + 2 }, () => new Float64Array(size));
  const periodograms = segments.map(() => new Periodograms(size));

  // The overlap is kept, so that a compressed file is only ever read forward.
  let end = 0;
  for (const [index, start] of starts.entries()) {
    const kept = Math.max(0, end - start);
    for (const segment of segments) segment.copyWithin(0, size - kept);
    const stream = work.stream(
      sliceOf(samples, start + kept, size - kept),
      '',
      block.slice(0, segments.length),
    );
    const fraction = fractionAt(index / starts.length);
    await work.withProgress({ message: 'Measuring the spectrum', fraction }, () =>
      stream((planes, at) => planes.forEach((plane, channel) => segments[channel].set(plane, kept + at))),
    );
    end = start + size;
    segments.forEach((segment, channel) => {
      re.set(segment);
      periodograms[channel].add(re, im, window);
    });
  }
  return periodograms;
}

/** Visits each column with its spectrum, which is `undefined` where too little of it varies or is present. */
export async function forEachSpectrum(
  work: Work,
  columns: number[],
  open: (columns: number[]) => Promise<Samples>,
  { sampleRate, spans }: { sampleRate: number; spans: Span[] },
  visit: (column: number, spectrum: ChannelSpectrum | undefined) => void,
): Promise<void> {
  const wanted = segmentFramesAt(sampleRate);
  const groupSize = Math.min(columns.length, GROUP_SAMPLES / wanted);
  const block = work.blockFor({ channels: groupSize, frames: wanted });
  const present = spans.reduce((sum, [from, to]) => sum + to - from, 0);
  for (let first = 0; first < columns.length; first += groupSize) {
    const group = columns.slice(first, first + groupSize);
    const spectra = new Map<number, ChannelSpectrum>();
    let [pending, maxSize] = [group, wanted];
    // Where too many segments have gaps, shorter ones may fit between those.
    for (let attempt = 0; attempt < MAX_ATTEMPTS && pending.length > 0; attempt++) {
      const samples = await open(pending);
      const segments = placeSegments(spans, samples.frames, maxSize);
      if (!segments) break;
      const fractionAt = (part: number): number =>
        (first + group.length * (attempt ? 1 : part)) / columns.length;
      const periodograms = await periodogramsOf(work, samples, segments, block, fractionAt);
      const seconds = (present * samples.frames) / sampleRate;
      pending = pending.filter((column, channel) => {
        const result = periodograms[channel].result();
        if (result)
          spectra.set(column, { sampleRate, seconds, binWidth: sampleRate / segments.size, ...result });
        return !result && periodograms[channel].hasLongGaps;
      });
      maxSize = segments.size / 2;
    }
    for (const column of group) visit(column, spectra.get(column));
  }
}
