// The inner loops of FLAC (RFC 9639). Samples are whole numbers held as float64: a prediction sums at most 32
// products of 33 and 15 bits, so it is exact. A position counts bits from `bytes`, the most significant first.
import { addProduct, ROUNDER, sumOfLanes } from './lanes';

/** At least 57 bits from `position`, at the top of the word. */
function peekBits(bytes: usize, position: i32): u64 {
  return bswap<u64>(load<u64>(bytes + usize(position >> 3))) << u64(position & 7);
}

/**
 * Reads `count` Rice codes with parameter k: u = q 2^k + r is q zeros, a one, and r in k bits. Even u stands for
 * u / 2 and odd u for −(u + 1) / 2. Returns the next position, which is past `end` if the bits ran out.
 */
export function readRice(bytes: usize, start: i32, end: i32, k: i32, output: usize, count: usize): i32 {
  let position = start;
  for (let to = output; to < output + (count << 3) && position <= end; to += 8) {
    let quotient: u64 = 0;
    let word = peekBits(bytes, position);
    while (word >> 40 === 0) {
      quotient += 24;
      position += 24;
      if (position > end) return position;
      word = peekBits(bytes, position);
    }
    const zeros = clz(word);
    const remainder = ((word << (zeros + 1)) >> 1) >> u64(63 - k);
    const folded = ((quotient + zeros) << u64(k)) | remainder;
    store<f64>(to, f64(i64(folded >> 1) ^ -i64(folded & 1)));
    position += i32(zeros) + 1 + k;
  }
  return position;
}

/** The reverse of `readRice`, from the 32-bit values u. It may change up to four bytes past its last bit. */
export function writeRice(bytes: usize, start: i32, k: i32, folded: usize, count: usize): i32 {
  let to = bytes + usize(start >> 3);
  let pendingBits = start & 7;
  let pending = u64(load<u8>(to)) >> u64(8 - pendingBits);
  const stopBit = u32(1) << k;
  for (let from = folded; from < folded + (count << 2); from += 4) {
    const value = load<u32>(from);
    let length = i32(value >> k) + 1 + k;
    do {
      // A code of over 32 bits starts with zeros, which go first.
      const taken = length > 32 ? min(32, length - 32) : length;
      length -= taken;
      pending = (pending << u64(taken)) | u64(length > 0 ? 0 : stopBit | (value & (stopBit - 1)));
      pendingBits += taken;
      if (pendingBits >= 32) {
        pendingBits -= 32;
        store<u32>(to, bswap<u32>(u32(pending >> u64(pendingBits))));
        to += 4;
      }
    } while (length > 0);
  }
  store<u32>(to, bswap<u32>(u32(pending << u64(32 - pendingBits))));
  return (i32(to - bytes) << 3) + pendingBits;
}

/** In place, x[n] += floor(Σ c[j] x[n − order + j]) for n ≥ order. The coefficients c include the shift. */
export function restorePrediction(samples: usize, count: usize, coefficients: usize, order: usize): void {
  const span = order << 3;
  for (let from = samples; from + span < samples + (count << 3); from += 8) {
    let sum = 0.0;
    for (let offset: usize = 0; offset < span; offset += 8)
      sum += load<f64>(coefficients + offset) * load<f64>(from + offset);
    store<f64>(from + span, load<f64>(from + span) + floor(sum));
  }
}

/** The reverse of `restorePrediction`, giving the values u of `writeRice`. Returns whether all fit in 32 bits. */
export function predictionResidual(
  samples: usize,
  count: usize,
  coefficients: usize,
  order: usize,
  folded: usize,
): bool {
  const span = order << 3;
  const end = samples + (count << 3) - span;
  const limit = f64x2.splat(2147483647.0);
  const rounder = f64x2.splat(ROUNDER);
  let overflow = i64x2.splat(0);
  // Up to three values past the end are computed too. They can only cause a false alarm.
  for (let from = samples, to = folded + (order << 2); from < end; from += 32, to += 16) {
    let early = f64x2.splat(0);
    let late = f64x2.splat(0);
    for (let offset: usize = 0; offset < span; offset += 8) {
      const coefficient = v128.load64_splat(coefficients + offset);
      early = addProduct(early, coefficient, v128.load(from + offset));
      late = addProduct(late, coefficient, v128.load(from + offset, 16));
    }
    early = f64x2.sub(v128.load(from + span), f64x2.floor(early));
    late = f64x2.sub(v128.load(from + span, 16), f64x2.floor(late));
    overflow = v128.or(overflow, f64x2.gt(f64x2.pmax(f64x2.abs(early), f64x2.abs(late)), limit));
    const levels = i32x4.shuffle(f64x2.add(early, rounder), f64x2.add(late, rounder), 0, 2, 4, 6);
    v128.store(to, v128.xor(i32x4.shl(levels, 1), i32x4.shr_s(levels, 31)));
  }
  return !v128.any_true(overflow);
}

/** r[k] = Σ y[n] y[n + k] for k = 0 … `order`, with y = x w. `work` has room for count + order + 4 values. */
export function windowedAutocorrelation(
  samples: usize,
  window: usize,
  count: usize,
  order: usize,
  work: usize,
  result: usize,
): void {
  const length = count << 3;
  for (let offset: usize = 0; offset < length; offset += 16)
    v128.store(work + offset, f64x2.mul(v128.load(samples + offset), v128.load(window + offset)));
  memory.fill(work + length, 0, (order + 4) << 3);
  for (let lag: usize = 0; lag <= order << 3; lag += 8) {
    let early = f64x2.splat(0);
    let late = f64x2.splat(0);
    for (let from = work; from < work + length; from += 32) {
      early = addProduct(early, v128.load(from), v128.load(from + lag));
      late = addProduct(late, v128.load(from, 16), v128.load(from + lag, 16));
    }
    store<f64>(result + lag, sumOfLanes(f64x2.add(early, late)));
  }
}

/**
 * Rounds to `bits` bits and saturates. The levels go to `output`, and to `bytes` as the MD5 signature takes them:
 * signed, little-endian, `stride` bytes apart. Returns the number of samples that did not fit.
 */
export function quantizeLevels(
  input: usize,
  count: usize,
  bits: i32,
  output: usize,
  bytes: usize,
  stride: usize,
): i32 {
  const fullScale = f64(u64(1) << u64(bits - 1));
  let clipped = 0;
  for (let offset: usize = 0, to = bytes; offset < count << 3; offset += 8, to += stride) {
    let level = nearest(load<f64>(input + offset) * fullScale);
    if (!(level >= -fullScale && level < fullScale)) {
      level = level > 0 ? fullScale - 1 : -fullScale;
      clipped++;
    }
    store<f64>(output + offset, level);
    const word = i32(reinterpret<i64>(level + ROUNDER));
    if (bits > 24) store<i32>(to, word);
    else if (bits <= 8) store<i8>(to, word);
    else {
      store<i16>(to, word);
      if (bits > 16) store<i8>(to, word >> 16, 2);
    }
  }
  return clipped;
}

/** A 16-bit CRC, four bytes at a time. Entry 256 m + b of `tables` is the CRC of the byte b followed by m zeros. */
export function crc16(tables: usize, bytes: usize, count: usize): u32 {
  let crc: u32 = 0;
  let from = bytes;
  for (; from + 4 <= bytes + count; from += 4)
    crc =
      u32(load<u16>(tables + ((u32(load<u8>(from)) ^ (crc >> 8)) << 1), 1536)) ^
      u32(load<u16>(tables + ((u32(load<u8>(from, 1)) ^ (crc & 255)) << 1), 1024)) ^
      u32(load<u16>(tables + (u32(load<u8>(from, 2)) << 1), 512)) ^
      u32(load<u16>(tables + (u32(load<u8>(from, 3)) << 1)));
  for (; from < bytes + count; from++)
    crc = ((crc & 255) << 8) ^ u32(load<u16>(tables + ((u32(load<u8>(from)) ^ (crc >> 8)) << 1)));
  return crc;
}
