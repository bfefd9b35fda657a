/**
 * Exact fixed-point arithmetic. Between kernels a sample is a whole number in a float64.
 *
 * A sum s that may exceed 64 bits is computed twice: modulo 2^64 in integers, which gives `low`, and in float64, which
 * gives an estimate. While the estimate's error stays below 2^63, s = low + 2^64 round((estimate − low) / 2^64).
 */
import { addProduct, sumOfLanes } from './lanes';

const TWO_TO_64: f64 = 18446744073709551616.0;

// The conversion of `setConversion`.
let dropped: i64 = 0;
let carry: i64 = 0;
let wrapWeight: i64 = 0;
let hugeSum: f64 = 0;
let largest: i64 = 0;
let unusedBits: i64 = 0;
let isWrapping = false;

let overflows: f64 = 0;
let inexact: f64 = 0;

/**
 * A value becomes floor(value / 2^shift + 1/2), or floor(value / 2^shift) if it `truncates`, in a word of `bits` bits.
 * Rounding is computed as (floor(value / 2^(shift − 1)) + 1) >> 1, so that nothing is added to the wide sum.
 */
export function setConversion(shift: i32, bits: i32, truncates: bool, wraps: bool): void {
  carry = truncates || shift === 0 ? 0 : 1;
  dropped = <i64>shift - carry;
  wrapWeight = dropped > 0 ? (<i64>1) << (64 - dropped) : 0;
  hugeSum = <f64>((<i64>1) << 60);
  for (let bit = 0; bit < shift; bit++) hugeSum *= 2;
  unusedBits = 64 - bits;
  largest = i64.MAX_VALUE >> unusedBits;
  isWrapping = wraps;
}

/** The number of overflows since the last call. */
export function takeOverflows(): f64 {
  const count = overflows;
  overflows = 0;
  return count;
}

/** The number of samples that `convertSamples` has rounded since the last call. */
export function takeInexact(): f64 {
  const count = inexact;
  inexact = 0;
  return count;
}

function fitted(value: i64): i64 {
  if (value <= largest && value >= ~largest) return value;
  overflows++;
  if (isWrapping) return (value << unusedBits) >> unusedBits;
  return value < 0 ? ~largest : largest;
}

function converted(sum: i64): i64 {
  return fitted(((sum >> min(dropped, 63)) + carry) >> carry);
}

function convertedWide(low: i64, estimate: f64): i64 {
  const wraps = nearest((estimate - <f64>low) * (1 / TWO_TO_64));
  const sum = wraps * TWO_TO_64 + <f64>low;
  if (abs(sum) > hugeSum && !isWrapping) return fitted(sum < 0 ? i64.MIN_VALUE : i64.MAX_VALUE);
  const high = <i64>wraps;
  const shifted =
    dropped < 64 ? high * wrapWeight + (low >> dropped) : (high + (low >> 63)) >> min(dropped - 64, 63);
  return fitted((shifted + carry) >> carry);
}

/** Converts each sample times `factor`, in place. The conversion's own shift plays no part. */
export function convertSamples(samples: usize, count: i32, factor: f64, truncates: bool): void {
  // The fraction is compared, because adding 1/2 is inexact for the widest samples.
  const threshold = truncates ? Infinity : 0.5;
  const limit = <f64>((<i64>1) << 62);
  let rounded = 0;
  for (const end = samples + 8 * count; samples < end; samples += 8) {
    const value = load<f64>(samples) * factor;
    const whole = floor(value);
    rounded += i32(value !== whole);
    const integer = <i64>(abs(whole) < limit ? whole : copysign(limit, whole));
    store<f64>(samples, <f64>fitted(integer + i64(value - whole >= threshold)));
  }
  inexact += rounded;
}

export function scaleSamples(samples: usize, count: i32, factor: f64): void {
  for (const end = samples + 8 * count; samples < end; samples += 8)
    store<f64>(samples, load<f64>(samples) * factor);
}

export function toIntegers(target: usize, source: usize, count: i32): void {
  for (let offset: usize = 0; offset < <usize>(8 * count); offset += 8)
    store<i64>(target + offset, <i64>load<f64>(source + offset));
}

function integerProduct(taps: usize, samples: usize, bytes: usize): i64 {
  let first: i64 = 0;
  let second: i64 = 0;
  for (let offset: usize = 0; offset < bytes; offset += 16) {
    first += load<i64>(taps + offset) * load<i64>(samples + offset);
    second += load<i64>(taps + offset, 8) * load<i64>(samples + offset, 8);
  }
  return first + second;
}

function floatProduct(taps: usize, samples: usize, bytes: usize): f64 {
  let sum = f64x2.splat(0);
  for (let offset: usize = 0; offset < bytes; offset += 16)
    sum = addProduct(sum, v128.load(taps + offset), v128.load(samples + offset));
  return sumOfLanes(sum);
}

/**
 * A polyphase FIR filter. `bank` has a row for each phase: `width` taps as integers, the oldest sample's first, and
 * the same as floats. `width` is even. Each input frame is `parts` samples, as `integers` and as `floats`.
 * `floats` is 0 where no sum exceeds 63 bits.
 */
export function integerTaps(
  bank: usize,
  width: i32,
  parts: i32,
  up: i32,
  down: i32,
  phase: i32,
  integers: usize,
  floats: usize,
  output: usize,
  frames: i32,
): void {
  const bytes: usize = 8 * width;
  let start: usize = 0;
  for (let frame = 0; frame < frames; frame++, phase += down) {
    start += 8 * parts * (phase / up);
    phase %= up;
    const row = bank + 2 * bytes * phase;
    const low = integerProduct(row, integers + start, bytes);
    const y = floats ? convertedWide(low, floatProduct(row + bytes, floats + start, bytes)) : converted(low);
    store<f64>(output + 8 * frame, <f64>y);
  }
}

/**
 * Sections in direct form I, in place. A section is b0, b1, b2, −a1, −a2 as integers, and the same as floats. `state`
 * holds the last two values of the input and of each section's output, the newer first. `work` is as long.
 */
export function integerSections(
  sections: usize,
  count: i32,
  isWide: bool,
  state: usize,
  work: usize,
  samples: usize,
  frames: i32,
): void {
  const last = sections + 80 * count;
  toIntegers(work, state, 2 * count + 2);
  for (const end = samples + 8 * frames; samples < end; samples += 8) {
    let x = <i64>load<f64>(samples);
    let past = work;
    let x1 = load<i64>(past);
    let x2 = load<i64>(past, 8);
    for (let c = sections; c < last; c += 80, past += 16) {
      const y1 = load<i64>(past, 16);
      const y2 = load<i64>(past, 24);
      store<i64>(past, x);
      store<i64>(past, x1, 8);
      const older = load<i64>(c, 8) * x1 + load<i64>(c, 16) * x2 + load<i64>(c, 32) * y2;
      const low = older + load<i64>(c, 24) * y1 + load<i64>(c) * x;
      if (isWide) {
        const estimate = load<f64>(c, 48) * <f64>x1 + load<f64>(c, 56) * <f64>x2 + load<f64>(c, 72) * <f64>y2;
        x = convertedWide(low, estimate + load<f64>(c, 64) * <f64>y1 + load<f64>(c, 40) * <f64>x);
      } else x = converted(low);
      x1 = y1;
      x2 = y2;
    }
    store<i64>(past, x);
    store<i64>(past, x1, 8);
    store<f64>(samples, <f64>x);
  }
  for (let index = 0; index < 2 * count + 2; index++)
    store<f64>(state + 8 * index, <f64>load<i64>(work + 8 * index));
}
