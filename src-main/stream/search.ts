/** Binary search: the last of `count` rising values that is at most `limit`, or the first if none is. */
export function lastAtOrBefore(count: number, valueAt: (index: number) => number, limit: number): number {
  let [low, high] = [0, count];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (valueAt(middle) <= limit) low = middle;
    else high = middle;
  }
  return low;
}
