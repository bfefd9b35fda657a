// Nanoseconds, as the kernels' benchmark measures them. Only their ratios matter. They are fixed, not timed at
// each start, so that a filter gives the same bits on every run.
const TAP_COST = 0.2;
/** For one point of a round, by the transform's size. It rises as the points outgrow each cache. */
const POINT_COSTS = new Map([
  [64, 11],
  [256, 14],
  [1024, 18],
  [4096, 21],
  [16_384, 25],
  [65_536, 35],
  [262_144, 75],
  [1_048_576, 125],
  [4_194_304, 140],
]);
/** A signal that the direct sum finishes sooner than this gets it, because it is exact where it can be. */
const NEGLIGIBLE_COST = 2e6;

/** Stands for the direct sum where a transform's size is expected. */
export const DIRECT = 0;

/** New samples in one round of overlap-save, which does four stretches at once. */
export function roundFrames(size: number, order: number): number {
  return 4 * (size - order);
}

/** The cheapest transform size, or `DIRECT`, for a signal of `frames` samples in blocks of up to `blockFrames`. */
export function cheapestMethod(taps: number[], frames: number, blockFrames: number): number {
  const order = taps.length - 1;
  let best = DIRECT;
  let lowest = TAP_COST * taps.filter((tap) => tap !== 0).length;
  if (lowest * frames < NEGLIGIBLE_COST) return DIRECT;
  for (const [size, pointCost] of POINT_COSTS) {
    const cost = (size * pointCost) / Math.min(blockFrames, roundFrames(size, order));
    if (size > order && cost < lowest) [best, lowest] = [size, cost];
  }
  return best;
}
