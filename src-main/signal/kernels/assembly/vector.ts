import { sumOfLanes } from './lanes';

/** Copies upwards. The engine's own copy of shared memory goes a word at a time. */
export function copy(target: usize, source: usize, count: usize): void {
  const bytes = count << 3;
  let offset: usize = 0;
  for (; offset + 32 <= bytes; offset += 32) {
    v128.store(target + offset, v128.load(source + offset));
    v128.store(target + offset, v128.load(source + offset, 16), 16);
  }
  for (; offset < bytes; offset += 8) store<f64>(target + offset, load<f64>(source + offset));
}

/** Stores the least and the greatest sample, NaN left out. Returns whether all are finite. */
export function extent(samples: usize, count: usize, result: usize): bool {
  let least = f64x2.splat(Infinity);
  let greatest = f64x2.splat(-Infinity);
  let otherLeast = least;
  let otherGreatest = greatest;
  let poison = f64x2.splat(0);
  const end = samples + (count << 3);
  let at = samples;
  for (; at + 32 <= end; at += 32) {
    const early = v128.load(at);
    const late = v128.load(at, 16);
    least = f64x2.pmin(least, early);
    greatest = f64x2.pmax(greatest, early);
    otherLeast = f64x2.pmin(otherLeast, late);
    otherGreatest = f64x2.pmax(otherGreatest, late);
    poison = v128.or(poison, v128.or(f64x2.sub(early, early), f64x2.sub(late, late)));
  }
  for (; at < end; at += 8) {
    const sample = v128.load64_splat(at);
    least = f64x2.pmin(least, sample);
    greatest = f64x2.pmax(greatest, sample);
    poison = v128.or(poison, f64x2.sub(sample, sample));
  }
  least = f64x2.pmin(least, otherLeast);
  greatest = f64x2.pmax(greatest, otherGreatest);
  store<f64>(result, min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
  store<f64>(result, max(f64x2.extract_lane(greatest, 0), f64x2.extract_lane(greatest, 1)), 8);
  return sumOfLanes(poison) === 0;
}

function wide(high: u32, low: u32): u64 {
  return (u64(high) << 32) | low;
}

/** Triangular noise of up to one `step`. It is a hash (SplitMix64) of the place, so blocks do not matter. */
export function addDither(samples: usize, count: usize, step: f64, channel: u32, firstFrame: f64): void {
  const origin = (u64(channel) << 48) + u64(firstFrame) + 1;
  for (let index: usize = 0; index < count; index++) {
    let bits = (origin + index) * wide(0x9e3779b9, 0x7f4a7c15);
    bits = (bits ^ (bits >> 30)) * wide(0xbf58476d, 0x1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * wide(0x94d049bb, 0x133111eb);
    bits ^= bits >> 31;
    const noise = f64(i64(bits >> 32) - i64(u32(bits))) / 4294967296.0;
    const at = samples + (index << 3);
    store<f64>(at, load<f64>(at) + step * noise);
  }
}

export function reverse(samples: usize, count: usize): void {
  for (let low = samples, high = samples + (count << 3) - 8; low < high; low += 8, high -= 8) {
    const held = load<f64>(low);
    store<f64>(low, load<f64>(high));
    store<f64>(high, held);
  }
}

/** Zeros whole vectors. */
export function clear(start: usize, end: usize): void {
  for (let at = start; at < end; at += 16) v128.store(at, f64x2.splat(0));
}
