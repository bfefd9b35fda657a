// One channel of interleaved little-endian samples, `stride` bytes apart, to and from float64.
// Loads may run a few bytes past the last sample; stores never do.
import { loadLanes, storeLanes } from './lanes';

/** Adding this leaves the nearest integer in the low bits of a float64. */
const ROUNDER = 6755399441055744.0;

export function reverseBytes(bytes: usize, samples: usize, width: usize): void {
  for (let sample = bytes; sample < bytes + samples * width; sample += width) {
    for (let low = sample, high = sample + width - 1; low < high; low++, high--) {
      const held = load<u8>(low);
      store<u8>(low, load<u8>(high));
      store<u8>(high, held);
    }
  }
}

/** Samples of one byte are unsigned. */
export function decodeInteger(bytes: usize, stride: usize, width: usize, output: usize, frames: usize): void {
  const end = output + (frames << 3);
  let from = bytes;
  let to = output;
  if (width <= 4) {
    const shift = i32(32 - 8 * width);
    const offset = i32x4.splat(width === 1 ? i32.MIN_VALUE : 0);
    const scale = f64x2.splat(1.0 / 2147483648.0);
    for (; to + 16 <= end; to += 16, from += 2 * stride) {
      const pair = v128.load32_lane(from + stride, v128.load32_zero(from), 1);
      const levels = v128.xor(i32x4.shl(pair, shift), offset);
      v128.store(to, f64x2.mul(f64x2.convert_low_i32x4_s(levels), scale));
    }
  }
  for (; to < end; to += 8, from += stride) {
    const level = (load<i64>(from) << (64 - 8 * width)) ^ (width === 1 ? i64.MIN_VALUE : 0);
    store<f64>(to, f64(level) / -f64(i64.MIN_VALUE));
  }
}

export function decodeFloat(bytes: usize, stride: usize, width: usize, output: usize, frames: usize): void {
  const end = output + (frames << 3);
  let from = bytes;
  let to = output;
  for (; to + 16 <= end; to += 16, from += 2 * stride) {
    if (width === 8) v128.store(to, loadLanes(from, from + stride));
    else v128.store(to, f64x2.promote_low_f32x4(v128.load32_lane(from + stride, v128.load32_zero(from), 1)));
  }
  if (to < end) store<f64>(to, width === 8 ? load<f64>(from) : load<f32>(from));
}

export function encodeFloat(input: usize, frames: usize, bytes: usize, stride: usize, width: usize): void {
  const end = input + (frames << 3);
  for (let from = input, to = bytes; from < end; from += 16, to += 2 * stride) {
    const isPair = from + 8 < end;
    const pair = isPair ? v128.load(from) : v128.load64_splat(from);
    const second = isPair ? to + stride : to;
    if (width === 8) storeLanes(to, second, pair);
    else {
      const narrow = f32x4.demote_f64x2_zero(pair);
      v128.store32_lane(to, narrow, 0);
      v128.store32_lane(second, narrow, 1);
    }
  }
}

/** Rounds to `bits` bits and saturates. Returns the number of samples that did not fit. */
export function encodeInteger(
  input: usize,
  frames: usize,
  bytes: usize,
  stride: usize,
  width: usize,
  bits: usize,
): i32 {
  const fullScale = f64(u64(1) << (bits - 1));
  const shift = i32(8 * width - bits);
  const end = input + (frames << 3);
  let from = input;
  let to = bytes;
  let clipped = 0;
  if (width >= 2 && width <= 4) {
    const scale = f64x2.splat(fullScale);
    const lowest = f64x2.splat(-fullScale);
    const highest = f64x2.splat(fullScale - 1);
    const rounder = f64x2.splat(ROUNDER);
    let counts = i64x2.splat(0);
    for (; from + 16 <= end; from += 16, to += 2 * stride) {
      const rounded = f64x2.nearest(f64x2.mul(v128.load(from), scale));
      const limited = f64x2.pmin(highest, f64x2.pmax(lowest, rounded));
      counts = i64x2.sub(counts, f64x2.ne(limited, rounded));
      const levels = i32x4.shl(f64x2.add(limited, rounder), shift);
      const first = i32x4.extract_lane(levels, 0);
      const second = i32x4.extract_lane(levels, 2);
      if (width === 4) {
        store<i32>(to, first);
        store<i32>(to + stride, second);
        continue;
      }
      store<i16>(to, first);
      store<i16>(to + stride, second);
      if (width === 2) continue;
      store<i8>(to, first >> 16, 2);
      store<i8>(to + stride, second >> 16, 2);
    }
    clipped = i32(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1));
  }
  const top = i64((u64(1) << (bits - 1)) - 1);
  for (; from < end; from += 8, to += stride) {
    const rounded = nearest(load<f64>(from) * fullScale);
    const fits = rounded >= -fullScale && rounded < fullScale;
    if (!fits) clipped++;
    const level = ((fits ? i64(rounded) : rounded > 0 ? top : ~top) << shift) ^ (width === 1 ? 0x80 : 0);
    for (let byte: usize = 0; byte < width; byte++) store<i8>(to + byte, i32(level >> (8 * byte)));
  }
  return clipped;
}
