/**
 * Decides whether a time column t[n] is uniformly sampled, in two passes and with constant memory.
 *
 * The mean step is T = (t[last] − t[first]) / (last − first). The residuals r[n] = t[n] − t[first] − (n − first) T
 * give the drift, max |r|, and the least-squares slope T + Σ (n − c) r[n] / Σ (n − c)², where c is the middle
 * frame. Fitting the residuals, not the times, avoids cancellation where the times are large.
 *
 * Times rounded to a resolution q are each off by up to q / 2. So a step, and a residual, of a uniform signal are
 * off by up to q, and T by q / (last − first). Within those bounds the steps are `exact`.
 */
import type { Samples } from '../../../stream/samples.ts';
import type { Work } from '../../../stream/work.ts';

/** Statistics of a time column, in its own unit. Frames without a time are skipped. */
export interface TimeSteps {
  first: number;
  last: number;
  /** Over the whole span. */
  mean: number;
  /** The step that is furthest from the mean, the frame it leads to, and the larger of its two times. */
  worst: { step: number; frame: number; size: number };
  /** The first step back in time. */
  backward: { step: number; frame: number } | undefined;
  /** Steps that are off the mean by more than half of it. */
  outlierSteps: number;
  /** Steps below a quarter of the mean. */
  shortSteps: number;
  /** The least-squares slope, which rounding and jitter disturb less than the mean. */
  fitted: number;
  /** The largest distance of a time from the even grid. */
  drift: number;
}

/** Undefined when there are fewer than two times. */
export async function measureSteps(work: Work, times: Samples): Promise<TimeSteps | undefined> {
  const stream = work.stream(times, 'Checking the time steps');
  let [firstFrame, lastFrame, first, last] = [-1, -1, NaN, NaN];
  await stream(([values], start) => {
    const [from, to] = [values.findIndex(Number.isFinite), values.findLastIndex(Number.isFinite)];
    if (from >= 0 && firstFrame < 0) [firstFrame, first] = [start + from, values[from]];
    if (to >= 0) [lastFrame, last] = [start + to, values[to]];
  });
  if (lastFrame <= firstFrame) return undefined;

  const mean = (last - first) / (lastFrame - firstFrame);
  const steps: TimeSteps = {
    first,
    last,
    mean,
    worst: { step: mean, frame: lastFrame, size: 0 },
    backward: undefined,
    outlierSteps: 0,
    shortSteps: 0,
    fitted: mean,
    drift: 0,
  };
  const fit = {
    center: (firstFrame + lastFrame) / 2,
    sumOfProducts: 0,
    sumOfSquares: ((lastFrame - firstFrame) / 2) ** 2,
  };
  const previous = { frame: firstFrame, time: first };
  await stream(([values], start) => {
    for (let index = 0; index < values.length; index++) {
      const time = values[index];
      const frame = start + index;
      if (Number.isNaN(time) || frame === firstFrame) continue;
      const step = (time - previous.time) / (frame - previous.frame);
      if (Math.abs(step - mean) > Math.abs(steps.worst.step - mean))
        steps.worst = { step, frame, size: Math.max(Math.abs(time), Math.abs(previous.time)) };
      if (step < 0) steps.backward ??= { step, frame };
      if (Math.abs(step - mean) > mean / 2) steps.outlierSteps++;
      if (step < mean / 4) steps.shortSteps++;
      const residual = time - first - (frame - firstFrame) * mean;
      fit.sumOfProducts += (frame - fit.center) * residual;
      fit.sumOfSquares += (frame - fit.center) ** 2;
      steps.drift = Math.max(steps.drift, Math.abs(residual));
      previous.frame = frame;
      previous.time = time;
    }
  });
  return { ...steps, fitted: mean + fit.sumOfProducts / fit.sumOfSquares };
}

/** `exact` steps differ only by the rounding of the printed times. */
export type Evenness = 'exact' | 'jitter' | 'uneven';

/** The fraction of the mean by which a step may be off. It is well below 1, which a lost or repeated row gives. */
export const MAX_JITTER = 0.25;
/** A time may be off the grid by half a step, or by this fraction of the span, as a wandering clock is. */
export const MAX_DRIFT = 1e-3;
/** Fewer double or zero steps than this are lost or repeated rows, though rounding could make them too. */
export const MIN_ROUNDING_SKIPS = 5;

/** `resolution` is the step of the last printed digit. */
export function evennessOf(
  { first, last, mean, worst, backward, outlierSteps, drift }: TimeSteps,
  resolution: number,
): Evenness {
  if (backward || !(mean > 0)) return 'uneven';
  // Float64 round-off, and the error of times that were accumulated step by step.
  const noise = 4 * Number.EPSILON * Math.max(Math.abs(first), Math.abs(last)) + 1e-6 * mean;
  const rounding = 1.001 * resolution + noise;
  const error = Math.abs(worst.step - mean);
  if (outlierSteps > 0 && outlierSteps < MIN_ROUNDING_SKIPS && Math.abs(mean / resolution - 1) < 0.1)
    return 'uneven';
  // The mean step is itself off by the rounding of the two ends.
  if (error <= rounding * (1 + mean / (last - first)) && drift <= rounding) return 'exact';
  const isSteady = drift <= rounding + Math.max(mean / 2, MAX_DRIFT * (last - first));
  return error <= Math.max(rounding, MAX_JITTER * mean) && isSteady ? 'jitter' : 'uneven';
}

/** Whether many rows share about the same time, but all stay near the even grid, as when even samples arrive in bursts. */
export function comesInBursts({ first, last, mean, shortSteps, drift }: TimeSteps): boolean {
  const count = (last - first) / mean;
  return shortSteps > 0.3 * count && drift <= mean * Math.min(100, count / 20);
}

/** Printed rates are rounded, so rates this close are the same. */
export const RATE_TOLERANCE = 1e-4;

/** The relative error of a rate that is measured over a `span` of time. Each end of a stretch may be off by the drift. */
export function rateUncertainty(drift: number, span: number, pauses: number): number {
  return (2 * drift * Math.sqrt(pauses + 1)) / span + 1e-12;
}

/** The number with the fewest digits within a fraction of `value`. */
export function shortestDecimal(value: number, fraction: number): number {
  const candidates = Array.from({ length: 15 }, (_, digits) => Number(value.toPrecision(digits + 1)));
  return candidates.find((candidate) => Math.abs(candidate / value - 1) <= fraction) ?? value;
}
