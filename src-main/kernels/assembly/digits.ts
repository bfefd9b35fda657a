import { decimalToNumber } from './decimal';

const SPACE = 32;
const QUOTE = 34;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const LETTER_E = 101;
/** 10^19 < 2^64, so this many digits fit in 64 bits. */
const MAX_DIGITS = 19;
const NO_EXPONENT = i32.MIN_VALUE;

function digitAt(at: usize): u32 {
  return u32(load<u8>(at)) - ZERO;
}

function readExponent(start: usize, end: usize): i32 {
  const sign = load<u8>(start, 1);
  let at = start + 1 + usize(sign === MINUS || sign === PLUS);
  if ((load<u8>(start) | 32) !== LETTER_E || at >= end || end - at > 4) return NO_EXPONENT;
  let size = 0;
  for (; at < end; at++) {
    if (digitAt(at) > 9) return NO_EXPONENT;
    size = 10 * size + digitAt(at);
  }
  return sign === MINUS ? -size : size;
}

/**
 * The number in a cell, which may be padded and quoted, or NaN. The byte at `cellEnd` must be no digit.
 * Unless `precision` is 0, it stores there the significant digits, and then the power of ten of the last of them.
 */
export function readNumber(powers: usize, precision: usize, start: usize, cellEnd: usize, mark: i32): f64 {
  let at = start;
  let end = cellEnd;
  while (at < end && load<u8>(at) === SPACE) at++;
  while (at < end && load<u8>(end - 1) === SPACE) end--;
  if (load<u8>(at) === QUOTE && load<u8>(end - 1) === QUOTE) {
    at++;
    end--;
  }
  // Without branches, because a signal's signs cannot be predicted.
  const isNegative = load<u8>(at) === MINUS;
  at += usize(isNegative) | usize(load<u8>(at) === PLUS);
  if (at >= end) return NaN;

  const first = at;
  let digits: u64 = 0;
  let exponent = 0;
  for (; digitAt(at) <= 9; at++) digits = 10 * digits + digitAt(at);
  let count = i32(at - first);
  if (at < end && load<u8>(at) === mark) {
    const point = at;
    for (at++; digitAt(at) <= 9; at++) digits = 10 * digits + digitAt(at);
    exponent = i32(point + 1 - at);
    if (exponent === 0) return NaN;
    count -= exponent;
  }
  // Leading zeros are not significant. Only long numbers and times need that count.
  if (precision !== 0 || count > MAX_DIGITS)
    for (let lead = first; lead < at && i32(digitAt(lead)) <= 0; lead++) count -= i32(digitAt(lead) === 0);
  const stated = at < end ? readExponent(at, end) : 0;
  if (at === first || count > MAX_DIGITS || stated === NO_EXPONENT) return NaN;
  if (precision !== 0) {
    store<i32>(precision, count);
    store<i32>(precision, exponent + stated, 4);
  }
  const size = decimalToNumber(powers, digits, exponent + stated);
  return reinterpret<f64>(reinterpret<u64>(size) | (u64(isNegative) << 63));
}
