import type { Samples } from '../../signal/samples.ts';
import type { Work } from '../../signal/work.ts';

/** How a column of times runs, in its own unit. Frames without a time are passed over. */
export interface Steps {
  first: number;
  last: number;
  /** Over the whole span. */
  mean: number;
  /** The step that is furthest from the mean, and the frame it leads to. */
  worst: { step: number; frame: number };
  /** The first step back in time. */
  backward: { step: number; frame: number } | undefined;
  /** Steps of more than one and a half times the mean. */
  longSteps: number;
  /** The largest distance of a time from the even grid. */
  drift: number;
}

/** Nothing when there are fewer than two times. */
export async function measureSteps(work: Work, times: Samples): Promise<Steps | undefined> {
  const stream = work.stream(times, 'Checking the time steps');
  let [firstFrame, lastFrame, first, last] = [-1, -1, NaN, NaN];
  await stream(([values], start) => {
    const [from, to] = [values.findIndex(Number.isFinite), values.findLastIndex(Number.isFinite)];
    if (from >= 0 && firstFrame < 0) [firstFrame, first] = [start + from, values[from]];
    if (to >= 0) [lastFrame, last] = [start + to, values[to]];
  });
  if (lastFrame <= firstFrame) return undefined;

  const mean = (last - first) / (lastFrame - firstFrame);
  const steps: Steps = {
    first,
    last,
    mean,
    worst: { step: mean, frame: lastFrame },
    backward: undefined,
    longSteps: 0,
    drift: 0,
  };
  const previous = { frame: firstFrame, time: first };
  await stream(([values], start) => {
    for (let index = 0; index < values.length; index++) {
      const time = values[index];
      const frame = start + index;
      if (Number.isNaN(time) || frame === firstFrame) continue;
      const step = (time - previous.time) / (frame - previous.frame);
      if (Math.abs(step - mean) > Math.abs(steps.worst.step - mean)) steps.worst = { step, frame };
      if (step < 0) steps.backward ??= { step, frame };
      if (step > 1.5 * mean) steps.longSteps++;
      steps.drift = Math.max(steps.drift, Math.abs(time - first - (frame - firstFrame) * mean));
      previous.frame = frame;
      previous.time = time;
    }
  });
  return steps;
}

/** `exact` steps differ only by the rounding of the printed times. */
export type Evenness = 'exact' | 'jitter' | 'uneven';

/** A step may be off by this share of the mean, and a time by half a step or this share of the span. */
const MOST_JITTER = 0.25;
const MOST_DRIFT = 1e-3;
/** Fewer double steps than this are lost rows, though rounding could make them too. */
const FEWEST_ROUNDING_SKIPS = 5;

/** `resolution` is the step of the last printed digit. */
export function evennessOf(
  { first, last, mean, worst, backward, longSteps, drift }: Steps,
  resolution: number,
): Evenness {
  if (backward || !(mean > 0)) return 'uneven';
  const noise = 4 * Number.EPSILON * Math.max(Math.abs(first), Math.abs(last)) + 1e-6 * mean;
  const rounding = 1.001 * resolution + noise;
  const error = Math.abs(worst.step - mean);
  if (
    longSteps > 0 &&
    longSteps < FEWEST_ROUNDING_SKIPS &&
    resolution <= 1.001 * mean &&
    mean < 1.1 * resolution
  )
    return 'uneven';
  // The mean step is itself off by the rounding of the two ends.
  if (error <= rounding * (1 + mean / (last - first)) && drift <= rounding) return 'exact';
  const isSteady = drift <= rounding + Math.max(mean / 2, MOST_DRIFT * (last - first));
  return error <= Math.max(rounding, MOST_JITTER * mean) && isSteady ? 'jitter' : 'uneven';
}
