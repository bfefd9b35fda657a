/**
 * A search for the lowest order that meets its limits: the secant method on log(error) against the order,
 * safeguarded by bisection. By Kaiser's formula that relation is nearly linear, so few designs are needed.
 *
 * The search keeps a failing and a passing order of one parity, and ends when they differ by 2. The result is
 * the minimum if the error does not increase with the order, which equiripple/minimum-order.ts shows for optimal
 * filters.
 */

import { cheaperAlternatives } from '../../../src-shared/spec/repairs/large-designs.ts';
import { refuse } from '../../../src-shared/spec/refuse.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';

/** Before there are two trials, the error is assumed to fall by 60 dB, or 7 nepers, over the whole order. */
const TYPICAL_NEPERS = 7;

/** A design at one order. Its `error` is at most 1 when it meets the limits. */
export interface OrderTrial {
  order: number;
  error: number;
}

/** Orders of one parity, from `min` to `max`. */
export interface OrderRange {
  min: number;
  max: number;
}

export function rangeOfParity(parity: number, max: number): OrderRange {
  return { min: 2 - parity, max: max - ((max + parity) % 2) };
}

/** Where the line through two trials' log errors reaches an error of 1. */
function extrapolate(first: OrderTrial, second: OrderTrial): number {
  const slope = Math.log(second.error / first.error) / (second.order - first.order);
  return slope < 0 && Number.isFinite(slope) ? second.order - Math.log(second.error) / slope : NaN;
}

/** The trial at the lowest order of the range that meets the limits, or undefined. */
export function lowestPassing<T extends OrderTrial>(
  attempt: (order: number) => T,
  start: number,
  range: OrderRange,
): T | undefined {
  let [failing, passing] = [range.min - 2, range.max + 2];
  let best: T | undefined;
  let previous: OrderTrial | undefined;
  let guess = start;
  for (let iteration = 0; passing - failing > 2; iteration++) {
    const rounded = range.min + 2 * Math.ceil((guess - range.min) / 2);
    const trial = attempt(Math.min(passing - 2, Math.max(failing + 2, rounded)));
    if (trial.error <= 1) [passing, best] = [trial.order, trial];
    else failing = trial.order;

    guess = previous
      ? extrapolate(previous, trial)
      : trial.order * (1 + Math.log(trial.error) / TYPICAL_NEPERS);
    previous = trial;
    const bracketed = best !== undefined && failing >= range.min;
    // Plateaus mislead the secant, so a long search alternates it with bisection or with doubling steps
    // (empirical).
    const stepLength = 2 ** Math.max(0, iteration - 2) * Math.max(2, trial.order / 100);
    const useFallback = !Number.isFinite(guess) || (iteration > 3 && iteration % 2 === 0);
    if (useFallback)
      guess = bracketed
        ? (failing + passing) / 2
        : trial.order + (trial.error <= 1 ? -stepLength : stepLength);
    guess = Math.min(2 * trial.order + 8, Math.max(trial.order / 2, guess));
  }
  return best;
}

/** The lowest passing even order up to `maxOrder`, or a lower odd one if that even order is at most `oddUpTo`. */
export function lowestOfEitherParity<T extends OrderTrial>(
  attempt: (order: number) => T,
  start: number,
  { maxOrder, oddUpTo }: { maxOrder: number; oddUpTo: number },
): T | undefined {
  const even = lowestPassing(attempt, start, rangeOfParity(0, maxOrder));
  if (!even || even.order > oddUpTo) return even;
  return lowestPassing(attempt, even.order - 1, rangeOfParity(1, even.order - 1)) ?? even;
}

export function refuseTooLong(spec: ResolvedSpec, limit: number): never {
  return refuse(
    'too-large',
    (['stopbandFrequency', 'stopbandFrequency1', 'transitionWidth'] as const).find((name) =>
      spec.has(name),
    ) ?? 'response',
    `These limits need a FilterOrder above ${limit}, the maximum for this ${spec.method.name} design. ` +
      'Widen the transition, ease the limits, or use an IIR filter.',
    ...cheaperAlternatives(spec),
  );
}

/** The parities (0 for even) that `MinOrder` allows. */
export function allowedParities(spec: ResolvedSpec): number[] {
  const choice = spec.has('minOrder') ? spec.choice('minOrder') : 'any';
  return choice === 'any' ? [0, 1] : [choice === 'odd' ? 1 : 0];
}
