// Nanoseconds, measured by the kernels' benchmark. Only their ratios matter. They are fixed, not timed at each
// start, so that a filter gives the same bits on every run.
const TAP_COST = 0.075;
const POINT_COST = 3;
const POINT_STAGE_COST = 1.6;

/** Transforms come in powers of four. */
const SIZES = Array.from({ length: 9 }, (_, index) => 64 * 4 ** index);

/** Stands for the direct sum where a transform's size is expected. */
export const DIRECT = 0;

/** New samples in one round of overlap-save, which does four stretches at once. */
export function roundFrames(size: number, order: number): number {
  return 4 * (size - order);
}

function roundCost(size: number): number {
  return size * (POINT_COST + (POINT_STAGE_COST * Math.log2(size)) / 2);
}

/** The cheapest transform size, or `DIRECT`, for blocks of up to `frames` samples. */
export function cheapestMethod(taps: number[], frames: number): number {
  const order = taps.length - 1;
  let best = DIRECT;
  let lowest = TAP_COST * taps.filter((tap) => tap !== 0).length;
  for (const size of SIZES.filter((candidate) => candidate > order)) {
    const cost = roundCost(size) / Math.min(frames, roundFrames(size, order));
    // A larger transform leaves the cache sooner, so it has to win clearly.
    if (cost < 0.9 * lowest) [best, lowest] = [size, cost];
  }
  return best;
}
