/** Two points between which a rising function crosses zero: it is at most 0 at `low` and above 0 at `high`. */
export interface Bracket {
  low: number;
  high: number;
}

/** Halves the way from a point that passes `test` to one that fails it; returns the last that passes. */
export function bisect(test: (x: number) => boolean, passing: number, failing: number, steps = 60): number {
  for (let step = 0; step < steps; step++) {
    const middle = (passing + failing) / 2;
    if (test(middle)) passing = middle;
    else failing = middle;
  }
  return passing;
}

export interface CrossingSearch {
  start: number;
  /** The first stride; each later one is twice as long. */
  step: number;
  min: number;
  max: number;
  /** The search ends when the function is this close below zero. */
  tolerance: number;
}

/**
 * Finds where a costly rising function crosses zero, in few calls. Returns the side on which the range ran out
 * when there is no crossing: 'above' if the function is positive throughout.
 */
export function findCrossing(
  rising: (x: number) => number,
  search: CrossingSearch,
): Bracket | 'above' | 'below' {
  const { min, max, tolerance } = search;
  let x = Math.min(max, Math.max(min, search.start));
  let value = rising(x);
  let [other, otherValue] = [x, value];
  for (let step = search.step; value > 0 === otherValue > 0; step *= 2) {
    if (x === (value > 0 ? min : max)) return value > 0 ? 'above' : 'below';
    [other, otherValue] = [x, value];
    x = value > 0 ? Math.max(min, x - step) : Math.min(max, x + step);
    value = rising(x);
  }

  // False position, with the Illinois rule against an end that never moves. It aims just below zero.
  const aim = -tolerance / 2;
  let [low, lowValue, high, highPull] =
    value > 0 ? [other, otherValue, x, value - aim] : [x, value, other, otherValue - aim];
  let lowPull = lowValue - aim;
  let lastSide = 0;
  for (let round = 0; round < 60 && lowValue < -tolerance && high - low > 1e-9 * search.step; round++) {
    const share = Number.isFinite(lowPull + highPull) ? lowPull / (lowPull - highPull) : 0.5;
    x = low + share * (high - low);
    value = rising(x);
    const side = value > 0 ? 1 : -1;
    if (side > 0) [high, highPull] = [x, value - aim];
    else [low, lowValue, lowPull] = [x, value, value - aim];
    if (side === lastSide && side > 0) lowPull /= 2;
    if (side === lastSide && side < 0) highPull /= 2;
    lastSide = side;
  }
  return { low, high };
}

/** The place of the maximum of a function with one hump, by golden section. */
export function maximise(humped: (x: number) => number, low: number, high: number): number {
  const golden = (Math.sqrt(5) - 1) / 2;
  for (let step = 0; step < 70; step++) {
    const reach = golden * (high - low);
    if (humped(high - reach) > humped(low + reach)) high = low + reach;
    else low = high - reach;
  }
  return (low + high) / 2;
}
