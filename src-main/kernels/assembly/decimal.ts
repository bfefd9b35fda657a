// Exact conversions between float64 and decimal digits. `powers` holds the leading 128 bits of each power of
// ten from 1e-292 to 1e324, rounded up, the low half first.
const MIN_POWER = -292;
const ZERO = 48;
const EIGHT_ZEROS: u64 = (u64(0x30303030) << 32) | 0x30303030;

/** The high 64 bits of the 128-bit product. */
function multiplyHigh(x: u64, y: u64): u64 {
  const xLow = u64(u32(x));
  const yLow = u64(u32(y));
  const middle = (x >> 32) * yLow + ((xLow * yLow) >> 32);
  const crossed = xLow * (y >> 32) + u64(u32(middle));
  return (x >> 32) * (y >> 32) + (middle >> 32) + (crossed >> 32);
}

/** 1741647 / 2^19 approximates log2(10). */
function floorLog2OfPowerOfTen(exponent: i32): i32 {
  return (exponent * 1741647) >> 19;
}

function powerOfTen(powers: usize, exponent: i32): usize {
  return powers + ((exponent - MIN_POWER) << 4);
}

/** For 0 to 22, where 5^exponent has at most 53 bits. The hidden bit adds 1 to the exponent's field. */
function exactPowerOfTen(powers: usize, exponent: i32): f64 {
  const significand = load<u64>(powerOfTen(powers, exponent), 8) >> 11;
  return reinterpret<f64>((u64(floorLog2OfPowerOfTen(exponent) + 1022) << 52) + significand);
}

/**
 * digits × 10^exponent, correctly rounded. Where both factors are exact, one division does that (Clinger's fast
 * path). Otherwise it takes the Eisel–Lemire algorithm: the top 53 bits of the product of
 * the normalized digits and the tabulated power. Returns NaN if the table's rounding error could decide a
 * tie, or if the exponent is near the ends of the range.
 */
export function decimalToNumber(powers: usize, digits: u64, exponent: i32): f64 {
  if (digits === 0) return 0;
  if (exponent <= 0 && exponent >= -22 && digits < u64(1) << 53)
    return f64(i64(digits)) / exactPowerOfTen(powers, -exponent);
  if (exponent < MIN_POWER || exponent > 288) return NaN;
  const zeros = clz(digits);
  const normal = digits << zeros;
  const power = powerOfTen(powers, exponent);
  const partial = normal * load<u64>(power, 8);
  const low = partial + multiplyHigh(normal, load<u64>(power));
  const high = multiplyHigh(normal, load<u64>(power, 8)) + u64(low < partial);
  const dropped = 10 + (high >> 63);
  const half = u64(1) << (dropped - 1);
  const rest = high & (2 * half - 1);
  if ((rest === half && low <= 2) || (rest === half - 1 && low >= u64(-2))) return NaN;
  const significand = (high >> dropped) + u64(rest >= half);
  const binaryExponent = floorLog2OfPowerOfTen(exponent) + 1 + i32(dropped) - i32(zeros);
  // The hidden bit, and a carry from rounding, add to the exponent's field.
  return reinterpret<f64>((u64(binaryExponent + 1074) << 52) + significand);
}

/** The top 64 bits of a product with a power, odd when it was not exact. */
function multiplyRoundingToOdd(power: usize, value: u64): u64 {
  const partial = value * load<u64>(power, 8);
  const low = partial + multiplyHigh(value, load<u64>(power));
  return (multiplyHigh(value, load<u64>(power, 8)) + u64(low < partial)) | u64(low > 1);
}

/** The decimal exponent of the digits that `shortestDigits` returned. */
let digitsExponent = 0;

/**
 * The shortest digits that read back as the positive float64 with these bits, by Giulietti's Schubfach
 * algorithm. The value and the ends of its rounding interval are scaled by a power of ten, with two extra
 * bits, so that the interval holds at least one integer and at most one multiple of ten. That multiple is the
 * shortest if it exists; otherwise the result is the nearest integer in the interval.
 */
function shortestDigits(powers: usize, bits: u64): u64 {
  const field = i32(bits >> 52);
  const fraction = bits & ((u64(1) << 52) - 1);
  const significand = field === 0 ? fraction : fraction | (u64(1) << 52);
  const binaryExponent = max(field, 1) - 1075;
  const isCloserBelow = fraction === 0 && field > 1;
  // floor(log10(2^e)), or of 3/4 × 2^e: the constants over 2^22 approximate log10(2) and log10(4/3).
  digitsExponent = (binaryExponent * 1262611 - (isCloserBelow ? 524031 : 0)) >> 22;

  const power = powerOfTen(powers, -digitsExponent);
  const shift = u64(binaryExponent + floorLog2OfPowerOfTen(-digitsExponent) + 1);
  const odd = significand & 1;
  const lower = multiplyRoundingToOdd(power, (4 * significand - 2 + u64(isCloserBelow)) << shift) + odd;
  const center = multiplyRoundingToOdd(power, (4 * significand) << shift);
  const upper = multiplyRoundingToOdd(power, (4 * significand + 2) << shift) - odd;

  const digits = center >> 2;
  const tens = (digits / 10) * 10;
  // Without branches, because the last digits of a signal cannot be predicted.
  const tensAboveFit = u64(4 * tens + 40 <= upper);
  const tensBelowFit = u64(lower <= 4 * tens);
  const takesTens = u64(digits >= 10) & (tensBelowFit ^ tensAboveFit);
  const aboveFits = u64(4 * digits + 4 <= upper);
  const belowFits = u64(lower <= 4 * digits);
  // A tie goes to the even digit.
  const isNearerAbove = u64(center + (digits & 1) > 4 * digits + 2);
  const nearest = digits + select(aboveFits, isNearerAbove, belowFits !== aboveFits);
  return select(tens + 10 * tensAboveFit, nearest, takesTens !== 0);
}

/**
 * Eight digits as ASCII bytes, the first in the lowest. The number is split into groups of four, two and one
 * digit, all groups at once: × 10486 >> 20 divides by 100, and × 103 >> 10 divides by 10.
 */
function eightDigits(value: u32): u64 {
  const fours = u64(value / 10000) | (u64(value % 10000) << 32);
  const hundreds = ((fours * 10486) >> 20) & ((u64(0x7f) << 32) | 0x7f);
  const twos = hundreds | ((fours - 100 * hundreds) << 16);
  const tens = ((twos * 103) >> 10) & ((u64(0xf000f) << 32) | 0xf000f);
  return (tens | ((twos - 10 * tens) << 8)) + EIGHT_ZEROS;
}

/** Copies up to 32 characters, and whatever follows them. */
function append(text: usize, from: usize, length: i32): usize {
  v128.store(text, v128.load(from));
  v128.store(text, v128.load(from, 16), 16);
  return text + length;
}

function appendCharacter(text: usize, character: i32): usize {
  store<u8>(text, character);
  return text + 1;
}

function appendExponent(text: usize, exponent: i32): usize {
  const size = abs(exponent);
  let at = appendCharacter(appendCharacter(text, 0x65), exponent < 0 ? 0x2d : 0x2b);
  if (size >= 100) at = appendCharacter(at, ZERO + size / 100);
  if (size >= 10) at = appendCharacter(at, ZERO + ((size / 10) % 10));
  return appendCharacter(at, ZERO + (size % 10));
}

/**
 * Prints a finite number as JavaScript does, with `mark` for the point, and returns the end of the text.
 * It may write 64 bytes there, and uses 96 at `work`.
 */
export function printNumber(powers: usize, work: usize, value: f64, mark: i32, text: usize): usize {
  if (value === 0) return appendCharacter(text, ZERO);
  store<u8>(text, 0x2d);
  let at = text + usize(value < 0);
  const digits = shortestDigits(powers, reinterpret<u64>(abs(value)));

  // There are at most 17 digits. Zeros lie on both sides of them, for 0.000123 and for 123000.
  const upper = u32(digits / 100000000);
  const leading = upper / 100000000;
  const trailing = eightDigits(u32(digits - u64(upper) * 100000000));
  store<u64>(work, EIGHT_ZEROS + (u64(leading) << 56));
  store<u64>(work, eightDigits(upper % 100000000), 8);
  store<u64>(work, trailing, 16);
  v128.store(work, i8x16.splat(i8(ZERO)), 24);
  v128.store(work, i8x16.splat(i8(ZERO)), 40);
  let first = work + 7 + usize(leading === 0);
  while (load<u8>(first) === ZERO) first++;
  let end = work + 24 - usize(clz(trailing ^ EIGHT_ZEROS) >> 3);
  while (load<u8>(end - 1) === ZERO) end--;
  const length = i32(end - first);
  const whole = i32(work + 24 - first) + digitsExponent;

  if (whole > 21 || whole < -5) {
    at = append(at, first, 1);
    if (length > 1) at = append(appendCharacter(at, mark), first + 1, length - 1);
    return appendExponent(at, whole - 1);
  }
  at = whole > 0 ? append(at, first, whole) : appendCharacter(at, ZERO);
  return length > whole ? append(appendCharacter(at, mark), first + whole, length - whole) : at;
}
