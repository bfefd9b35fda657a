import type { DecimalMark } from '../../../src-shared/signal/options.ts';
import type { NumberText } from './number-text.ts';
import type { RowScanner } from './rows.ts';

export const MARK_TEXT: Record<DecimalMark, string> = { point: '.', comma: ',' };

const SPACE = 32;
const QUOTE = 34;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const LETTER_E = 101;
/** Digits that a float64 holds exactly, and those that 64 bits hold. */
const EXACT_DIGITS = 15;
const MOST_DIGITS = 19;
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

const MISSING =
  /^([-–—?.*]*|[-+]?(nan|inf|infinity|∞)(\(\w*\))?|n\/?a|n\.a\.|<na>|nat|null|none|nil|missing|\\N|#[A-Z/0]+[!?]?|#{2,}|\[-?inf\]|-?1\.#\w+)$/i;

/** An empty cell, or one of the ways in which programs write that there is no value. */
export function meansMissing(text: string): boolean {
  return MISSING.test(text);
}

const PATTERNS = {
  point: {
    plain: /^[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?$/i,
    grouped: /^[-+]?[1-9]\d{0,2}((,\d\d)*,\d{3}|([,\s'’]\d{3})+)(\.\d+)?$/,
  },
  comma: {
    plain: /^[-+]?(\d+(,\d+)?|,\d+)([ed][-+]?\d+)?$/i,
    grouped: /^[-+]?[1-9]\d{0,2}([.\s'’]\d{3})+(,\d+)?$/,
  },
};

/** A number in any usual spelling, else NaN. With `grouped`, thousands may be set apart: 1,234.5. */
export function readNumber(cell: string, decimal: DecimalMark, grouped: boolean): number {
  const text = cell
    .replace(/[−–]/g, '-')
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
    .replace(/^'/, '')
    .replace(/^\(([\d.,\s]+)\)$|^([\d.,]+)-$/, '-$1$2');
  const mark = MARK_TEXT[decimal];
  if (PATTERNS[decimal].plain.test(text)) return Number(text.replace(mark, '.').replace(/d/i, 'e'));
  const isGrouped = (grouped || text.includes(mark)) && PATTERNS[decimal].grouped.test(text);
  if (!isGrouped) return NaN;
  const [whole, fraction = ''] = text.split(mark);
  return Number(`${whole.replace(/[^-\d]/g, '')}.${fraction}`);
}

/** Reads the numbers in a scanner's cells, rounded correctly. Ordinary ones never become strings. */
export class NumberCells {
  /** The significant digits of the last number read, and the power of ten of the last of them. */
  digits = 0;
  place = 0;
  private readonly rows: RowScanner;
  private readonly numbers: NumberText;
  private readonly decimal: DecimalMark;
  private readonly grouped: boolean;
  private readonly mark: number;

  constructor(rows: RowScanner, numbers: NumberText, decimal: DecimalMark, grouped: boolean) {
    this.rows = rows;
    this.numbers = numbers;
    this.decimal = decimal;
    this.grouped = grouped;
    this.mark = MARK_TEXT[decimal].charCodeAt(0);
  }

  /** NaN when the cell holds no finite number. */
  read(column: number): number {
    const { rows } = this;
    if (column >= rows.cellCount || rows.starts[column] === rows.ends[column]) return NaN;
    const value = this.readPlain(rows.starts[column], rows.ends[column]);
    if (!Number.isNaN(value)) return value;
    const text = rows.text(column);
    const unusual = readNumber(text, this.decimal, this.grouped);
    this.digits = text.replace(/[ed].*|\D/gi, '').replace(/^0+/, '').length;
    this.place = Math.floor(Math.log10(Math.abs(unusual))) + 1 - this.digits;
    return Number.isFinite(unusual) ? unusual : NaN;
  }

  private readPlain(start: number, cellEnd: number): number {
    const { bytes } = this.rows;
    let at = start;
    let end = cellEnd;
    while (at < end && bytes[at] === SPACE) at++;
    while (at < end && bytes[end - 1] === SPACE) end--;
    if (bytes[at] === QUOTE && bytes[end - 1] === QUOTE) [at, end] = [at + 1, end - 1];
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;

    const first = at;
    let leading = 0;
    let trailing = 0;
    let digits = 0;
    let markAt = -1;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        if (digits < EXACT_DIGITS) leading = 10 * leading + digit;
        else trailing = 10 * trailing + digit;
        if (leading > 0) digits++;
      } else if (bytes[at] === this.mark && markAt < 0) markAt = at;
      else break;
    }
    if (at <= first || markAt === at - 1 || digits > MOST_DIGITS) return NaN;
    this.digits = digits;

    const exponent = (markAt < 0 ? 0 : markAt + 1 - at) + (at < end ? this.readExponent(at, end) : 0);
    this.place = exponent;
    if (digits <= EXACT_DIGITS && Math.abs(exponent) < POWERS_OF_TEN.length)
      return sign * (exponent < 0 ? leading / POWERS_OF_TEN[-exponent] : leading * POWERS_OF_TEN[exponent]);
    if (Number.isNaN(exponent)) return NaN;
    return (
      sign *
      this.numbers.compose(leading, POWERS_OF_TEN[Math.max(0, digits - EXACT_DIGITS)], trailing, exponent)
    );
  }

  private readExponent(start: number, end: number): number {
    const { bytes } = this.rows;
    let at = start + 1;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;
    if ((bytes[start] | 32) !== LETTER_E || at >= end || end - at > 4) return NaN;
    let size = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      size = digit >= 0 && digit <= 9 ? 10 * size + digit : NaN;
    }
    return sign * size;
  }
}
