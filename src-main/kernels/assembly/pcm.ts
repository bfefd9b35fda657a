// One channel of interleaved little-endian samples, `stride` bytes apart, to and from float64.
// Loads may run a few bytes past the last sample; only `encodeStereo` stores there.
import { addProduct, loadLanes, ROUNDER, storeLanes } from './lanes';

/** The block size (empirical). A block in which a sample clips is encoded again, with saturation. */
const BLOCK_FRAMES: usize = 256;

export function reverseBytes(bytes: usize, samples: usize, width: usize): void {
  for (let sample = bytes; sample < bytes + samples * width; sample += width) {
    for (let low = sample, high = sample + width - 1; low < high; low++, high--) {
      const swapped = load<u8>(low);
      store<u8>(low, load<u8>(high));
      store<u8>(high, swapped);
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

/** Rounds two samples. Each level is the low half of a lane, if it fits. */
function roundPair(input: usize, scale: v128, rounder: v128): v128 {
  return addProduct(rounder, v128.load(input), scale);
}

/** Stores the low `width` bytes of two levels, from the even lanes. */
function storeLevels(to: usize, stride: usize, width: usize, levels: v128): void {
  if (width === 4) {
    v128.store32_lane(to, levels, 0);
    v128.store32_lane(to + stride, levels, 2);
    return;
  }
  const first = i32x4.extract_lane(levels, 0);
  const second = i32x4.extract_lane(levels, 2);
  store<i16>(to, first);
  store<i16>(to + stride, second);
  if (width === 2) return;
  store<i8>(to, first >> 16, 2);
  store<i8>(to + stride, second >> 16, 2);
}

/**
 * Encodes a multiple of four samples that use all their bits. Returns false if one overflowed, and so is
 * wrong.
 */
function encodeInRange(input: usize, end: usize, bytes: usize, stride: usize, width: usize): bool {
  const fullScale = f64(u64(1) << (8 * width - 1));
  const scale = f64x2.splat(fullScale);
  const rounder = f64x2.splat(ROUNDER);
  // The bits of a level that fits differ from those of the lowest only in the last `width` bytes.
  const lowest = f64x2.splat(ROUNDER - fullScale);
  let offsetBits = i64x2.splat(0);
  for (let from = input, to = bytes; from < end; from += 32, to += 4 * stride) {
    const early = roundPair(from, scale, rounder);
    const late = roundPair(from + 16, scale, rounder);
    offsetBits = v128.or(offsetBits, v128.or(i64x2.sub(early, lowest), i64x2.sub(late, lowest)));
    storeLevels(to, stride, width, early);
    storeLevels(to + 2 * stride, stride, width, late);
  }
  return !v128.any_true(i64x2.shr_u(offsetBits, i32(8 * width)));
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
  let clipped = 0;
  for (let done: usize = 0; done < frames; done += BLOCK_FRAMES) {
    const from = input + (done << 3);
    const to = bytes + done * stride;
    const count = min(BLOCK_FRAMES, frames - done);
    const end = from + (count << 3);
    let fits = false;
    // Each call is inlined with its own width.
    if (count % 4 === 0 && bits === 8 * width) {
      if (width === 2) fits = encodeInRange(from, end, to, stride, 2);
      else if (width === 3) fits = encodeInRange(from, end, to, stride, 3);
      else if (width === 4) fits = encodeInRange(from, end, to, stride, 4);
    }
    if (!fits) clipped += encodeSaturating(from, end, to, stride, width, bits);
  }
  return clipped;
}

function encodeSaturating(
  input: usize,
  end: usize,
  bytes: usize,
  stride: usize,
  width: usize,
  bits: usize,
): i32 {
  const fullScale = f64(u64(1) << (bits - 1));
  const shift = i32(8 * width - bits);
  let clipped = 0;
  const top = i64((u64(1) << (bits - 1)) - 1);
  for (let from = input, to = bytes; from < end; from += 8, to += stride) {
    const rounded = nearest(load<f64>(from) * fullScale);
    const fits = rounded >= -fullScale && rounded < fullScale;
    if (!fits) clipped++;
    const level = ((fits ? i64(rounded) : rounded > 0 ? top : ~top) << shift) ^ (width === 1 ? 0x80 : 0);
    for (let byte: usize = 0; byte < width; byte++) store<i8>(to + byte, i32(level >> (8 * byte)));
  }
  return clipped;
}

// Stereo of 16 or 24 bits, the usual audio, goes two frames at a time: one byte shuffle moves all four samples between
// their places in the file and the 32-bit lanes left, left, right, right. An index of −1 gives a zero byte.

export function decodeStereo(bytes: usize, width: usize, left: usize, right: usize, frames: usize): void {
  const toLanes =
    width === 2
      ? i8x16(-1, -1, 0, 1, -1, -1, 4, 5, -1, -1, 2, 3, -1, -1, 6, 7)
      : i8x16(-1, 0, 1, 2, -1, 6, 7, 8, -1, 3, 4, 5, -1, 9, 10, 11);
  const scale = f64x2.splat(1.0 / 2147483648.0);
  const paired = (frames >> 1) << 4;
  let from = bytes;
  for (let offset: usize = 0; offset < paired; offset += 16, from += 4 * width) {
    const levels = i8x16.swizzle(v128.load(from), toLanes);
    const rightLevels = v128.shuffle<i32>(levels, levels, 2, 3, 2, 3);
    v128.store(left + offset, f64x2.mul(f64x2.convert_low_i32x4_s(levels), scale));
    v128.store(right + offset, f64x2.mul(f64x2.convert_low_i32x4_s(rightLevels), scale));
  }
  decodeInteger(from, 2 * width, width, left + paired, frames & 1);
  decodeInteger(from + width, 2 * width, width, right + paired, frames & 1);
}

/** As `encodeInteger`, for samples that use all their bits. It may write 8 bytes past the last frame. */
export function encodeStereo(bytes: usize, width: usize, left: usize, right: usize, frames: usize): i32 {
  const fromLanes =
    width === 2
      ? i8x16(0, 1, 8, 9, 4, 5, 12, 13, -1, -1, -1, -1, -1, -1, -1, -1)
      : i8x16(0, 1, 2, 8, 9, 10, 4, 5, 6, 12, 13, 14, -1, -1, -1, -1);
  const bits = 8 * width;
  const stride = 2 * width;
  const fullScale = f64(u64(1) << (bits - 1));
  let clipped = 0;
  for (let done: usize = 0; done < frames; done += BLOCK_FRAMES) {
    const scale = f64x2.splat(fullScale);
    const rounder = f64x2.splat(ROUNDER);
    const lowest = f64x2.splat(ROUNDER - fullScale);
    const start = done << 3;
    const end = min(done + BLOCK_FRAMES, frames) << 3;
    const block = bytes + done * stride;
    let offsetBits = i64x2.splat(0);
    for (let offset = start, to = block; offset + 8 < end; offset += 16, to += 2 * stride) {
      const first = roundPair(left + offset, scale, rounder);
      const second = roundPair(right + offset, scale, rounder);
      offsetBits = v128.or(offsetBits, v128.or(i64x2.sub(first, lowest), i64x2.sub(second, lowest)));
      v128.store(to, i8x16.swizzle(v128.shuffle<i32>(first, second, 0, 2, 4, 6), fromLanes));
    }
    if (end % 16 === 0 && !v128.any_true(i64x2.shr_u(offsetBits, i32(bits)))) continue;
    clipped += encodeSaturating(left + start, left + end, block, stride, width, bits);
    clipped += encodeSaturating(right + start, right + end, block + width, stride, width, bits);
  }
  return clipped;
}
