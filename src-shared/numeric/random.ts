/** The Park–Miller generator (MINSTD) on (0, 1). Searches seed it, so that their results are reproducible. */
export function seededRandom(seed = 1): () => number {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}
