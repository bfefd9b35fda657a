/**
 * Finds the pauses in a time column that is not even as a whole, and measures the stretches between them.
 *
 * The usual step is the median, taken from a histogram of log₂(step) so that memory is constant. A step well above
 * it is a pause. The step T of the stretches is the mean of all other steps, and their drift is the largest
 * distance of a time from the grid of T that starts with its stretch.
 */
import type { Samples } from '../../../stream/samples.ts';
import type { Work } from '../../../stream/work.ts';
import type { Pause } from '../../signal.ts';
import {
  comesInBursts,
  MAX_DRIFT,
  MAX_JITTER,
  MIN_ROUNDING_SKIPS,
  type Evenness,
  type TimeSteps,
} from './steps.ts';

/** A step and the frame that it leads to. */
export interface Step {
  step: number;
  frame: number;
}

export interface Stretches {
  pauses: Step[];
  /** T, in the column's unit. */
  step: number;
  /** The time that the stretches cover. */
  span: number;
  drift: number;
  /** The largest distance of a step from T. */
  error: number;
  evenness: Evenness;
}

const BINS_PER_OCTAVE = 64;
/** A lost sample doubles a step, and jitter adds at most a quarter. */
const LOST_SAMPLE = 1.55;
/** Among uneven steps, a pause is this many times as long as nearly all others. */
const LONG_PAUSE = 10;
/** A few short steps do not show a faster rate. */
const MIN_FRAMES = 20;
const MAX_PAUSES = 100_000;

type Histogram = { size: number; count: number }[];
type StepVisitor = (visit: (step: number, frame: number) => void) => Promise<void>;

function stepVisitor(work: Work, times: Samples): StepVisitor {
  const stream = work.stream(times, 'Looking for pauses');
  return async (visit) => {
    let [lastFrame, lastTime] = [-1, NaN];
    await stream(([values], start) => {
      for (let index = 0; index < values.length; index++) {
        if (Number.isNaN(values[index])) continue;
        const step = (values[index] - lastTime) / (start + index - lastFrame);
        for (let frame = lastFrame + 1; lastFrame >= 0 && frame <= start + index; frame++) visit(step, frame);
        lastFrame = start + index;
        lastTime = values[index];
      }
    });
  };
}

/** The sizes of the steps, each to about 1 %, in rising order and with their counts. */
async function histogramOf(forEachStep: StepVisitor): Promise<Histogram> {
  const counts = new Map<number, number>();
  await forEachStep((step) => {
    const bin = Math.round(BINS_PER_OCTAVE * Math.log2(step));
    counts.set(bin, (counts.get(bin) ?? 0) + 1);
  });
  return [...counts]
    .map(([bin, count]) => ({ size: 2 ** (bin / BINS_PER_OCTAVE), count }))
    .sort((first, second) => first.size - second.size);
}

function quantileOf(histogram: Histogram, share: number): number {
  const total = histogram.reduce((sum, { count }) => sum + count, 0);
  let below = 0;
  return histogram.find(({ count }) => (below += count) >= share * total)?.size ?? 0;
}

/**
 * The step at which uneven samples can be interpolated without aliasing: the mean, unless a good part of them
 * were taken much faster, as by a logger that slows down. Rows that repeat a time say nothing of that rate.
 */
export async function safeStep(work: Work, times: Samples, steps: TimeSteps, mean: number): Promise<number> {
  if (times.frames < MIN_FRAMES || comesInBursts(steps)) return mean;
  const histogram = await histogramOf(stepVisitor(work, times));
  const short = quantileOf(
    histogram.filter(({ size }) => size > mean / 50),
    0.3,
  );
  return short > 0 && short < 0.6 * mean ? short : mean;
}

async function measureStretches(
  forEachStep: StepVisitor,
  threshold: number,
  rounding: number,
): Promise<Stretches> {
  const pauses: Step[] = [];
  let [span, count, drift, error, offset] = [0, 0, 0, 0, 0];
  await forEachStep((step, frame) => {
    if (step > threshold) pauses.push({ step, frame });
    else [span, count] = [span + step, count + 1];
  });
  const mean = span / count;
  await forEachStep((step) => {
    offset = step > threshold ? 0 : offset + step - mean;
    drift = Math.max(drift, Math.abs(offset));
    if (step <= threshold) error = Math.max(error, Math.abs(step - mean));
  });
  // Pauses one after another are a stretch at a lower rate.
  const inRuns = pauses.filter(({ frame }, index) => pauses[index - 1]?.frame === frame - 1).length;
  const tolerance = rounding + 1e-6 * mean;
  const isSteady =
    mean > 0 &&
    inRuns <= Math.max(2, pauses.length / 2) &&
    error <= Math.max(tolerance, MAX_JITTER * mean) &&
    drift <= 2 * tolerance + Math.max(mean / 2, MAX_DRIFT * span);
  const isExact = error <= tolerance && drift <= 2 * tolerance;
  return {
    pauses,
    step: mean,
    span,
    drift,
    error,
    evenness: !isSteady ? 'uneven' : isExact ? 'exact' : 'jitter',
  };
}

/** Each pause as a whole number of samples at the rate of the stretches. */
export function missingSamplesOf({ pauses, step: usual }: Stretches): Pause[] {
  return pauses.map(({ frame, step }) => ({ frame, missing: Math.max(1, Math.round(step / usual) - 1) }));
}

/** Undefined when nothing stands out as a pause. The times never fall. `rounding` bounds the error of a step. */
export async function findPauses(
  work: Work,
  times: Samples,
  rounding: number,
): Promise<Stretches | undefined> {
  const forEachStep = stepVisitor(work, times);
  const histogram = await histogramOf(forEachStep);
  const countAbove = (threshold: number): number =>
    histogram.reduce((sum, { size, count }) => sum + (size > threshold ? count : 0), 0);
  const total = countAbove(-1);
  const quantile = (share: number): number => quantileOf(histogram, share);
  const measure = async (threshold: number, maxCount: number): Promise<Stretches | undefined> => {
    const count = countAbove(threshold);
    const isUsable = threshold > 0 && count > 0 && count <= Math.min(maxCount, MAX_PAUSES);
    const found = isUsable ? await measureStretches(forEachStep, threshold, rounding) : undefined;
    return found?.pauses.length && found.step > 0 ? found : undefined;
  };

  const median = quantile(0.5);
  const [low, high] = [LOST_SAMPLE * median, median + 1.5 * rounding];
  // Many double steps may come from rounding, if they lie on the grid.
  if (countAbove(low) - countAbove(high) >= MIN_ROUNDING_SKIPS) {
    const rounded = await measure(high, total / 4);
    if (rounded?.evenness === 'exact') return rounded;
  }
  const even = await measure(low, total / 4);
  if (even && even.evenness !== 'uneven') return even;
  const few = Math.min(total / 8, Math.max(3, total / 50));
  return (await measure(LONG_PAUSE * quantile(0.8), few)) ?? measure(LONG_PAUSE * quantile(0.99), few);
}
