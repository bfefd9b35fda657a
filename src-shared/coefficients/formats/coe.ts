/** AMD's (Xilinx) COE files: `radix = 16;`, perhaps a width, and `coefdata = ...;` in two's complement. */
import { placeIn } from '../../errors.ts';
import { excerpt } from '../../format.ts';
import { complex } from '../../numeric/complex.ts';
import { badCoefficients, ignoreField, roleOf, type Fields } from '../fields.ts';
import { blank, matrixAt, readCommentFields, withoutComments } from '../text.ts';

const RADIX = /(?:^|;)[ \t]*(?:memory_initialization_)?radix[ \t]*=[ \t]*\d/im;
const DATA = /(?:^|;)[ \t]*(?:coefdata|memory_initialization_vector)\s*=(?!\s*[\w.]+\()/im;
const KEYWORD = /\b([a-z]\w{0,40})\s{0,40}=/gi;
const BITS_PER_DIGIT: Partial<Record<number, number>> = { 2: 1, 8: 3, 16: 4 };
/** Wider words do not fit in double precision. */
const MAX_WIDTH = 53;

/** A semicolon ends a statement and starts a comment, but files also put the next statement or number after it. */
function withoutCoeComments(text: string): string {
  return withoutComments(text).replace(/;.*/g, (rest) =>
    /^;[\d\s,;.+-]*$|^;\s*(?:coef|memory_|radix|fractionalbits|fs\b)\w*\s*=/i.test(rest)
      ? rest.replaceAll(';', ' ')
      : blank(rest),
  );
}

function signed(word: number, width: number): number {
  return Number(BigInt.asIntN(width, BigInt(word)));
}

/** The total variation, which wrongly signed taps make large. */
function variationOf(words: number[], width: number): number {
  const taps = [0, ...words.map((word) => signed(word, width)), 0];
  return taps.slice(1).reduce((sum, tap, n) => sum + Math.abs(tap - taps[n]), 0);
}

/** The FIR Compiler wants the sign extended through the first digit. A file that seems not to do that is refused. */
function checkSignExtension(words: number[], width: number): void {
  const used = words.reduce((largest, word) => Math.max(largest, word), 0).toString(2).length;
  if (used >= width || used <= width - 4 || 4 * variationOf(words, used) > variationOf(words, width)) return;
  throw badCoefficients(
    `The words could be ${used} or ${width} bits wide, which decides their signs. Add "coefficient_width = ${used};" or the true width.`,
  );
}

function readWords(
  text: string,
  [start, end]: number[],
  radix: number,
  width: number | undefined,
  fields: Fields,
): number[] {
  const bitsPerDigit = BITS_PER_DIGIT[radix];
  if (!bitsPerDigit) throw badCoefficients(`The radix must be 2, 8, 10 or 16, not ${radix}.`);
  const isWord = new RegExp(`^-?[${'0123456789abcdef'.slice(0, radix)}]+$`, 'i');
  const gap = text.slice(start, end).search(/,\s*,\s*\w/);
  if (gap >= 0) throw badCoefficients('A word is missing between two commas.', placeIn(text, start + gap));
  let digits = 0;
  const words = Array.from(text.slice(start, end).matchAll(/[^\s,]+/g), ({ 0: token, index }) => {
    const refuse = (cause: string): Error =>
      badCoefficients(`"${excerpt(token)}" ${cause}.`, placeIn(text, start + index));
    const written = radix === 16 ? token.replace(/^0x/i, '') : token;
    if (!isWord.test(written)) throw refuse(`is not a number in radix ${radix}`);
    const word = Number.parseInt(written, radix);
    if (!Number.isSafeInteger(word)) throw refuse(`has more than ${MAX_WIDTH} bits`);
    const extended = signed(word, written.length * bitsPerDigit);
    if (width && word >= 2 ** width && signed(word, width) !== extended)
      throw refuse(`does not fit in ${width} bits`);
    digits = Math.max(digits, written.length);
    return word;
  });
  // With minus signs, the digits are magnitudes.
  if (words.some((word) => word < 0)) return words;
  if (width) return words.map((word) => signed(word, width));
  const assumed = digits * bitsPerDigit;
  if (radix !== 2) checkSignExtension(words, assumed);
  const message = `The file gives no coefficient_width, so its words were read as ${assumed}-bit two's complement.`;
  fields.warnings.push({ code: 'word-length-assumed', message });
  return words.map((word) => signed(word, assumed));
}

export function readCoe(source: string): Fields | undefined {
  if (!RADIX.test(source) || !DATA.test(source)) return undefined;
  const text = withoutCoeComments(source.replace(/^[ \t]*;.*/gm, blank));
  const fields: Fields = { values: {}, warnings: [] };
  let [radix, width, data]: [number, number?, number[]?] = [10];
  const keywords = [...text.matchAll(KEYWORD)];
  for (const [position, { 0: whole, 1: name, index }] of keywords.entries()) {
    const [start, end] = [index + whole.length, keywords[position + 1]?.index ?? text.length];
    const value = (): number => matrixAt(text, start, end).rows[0]?.[0].re;
    const role = roleOf(name);
    if (/^coefdata$|_vector$/i.test(name)) {
      if (data)
        throw badCoefficients('The coefficients are given twice. Keep one list.', placeIn(text, index));
      data = [start, end];
    } else if (/radix$/i.test(name)) radix = value();
    else if (/width$/i.test(name)) width = value();
    else if (role && role !== 'b') fields.values[role] = matrixAt(text, start, end).rows.flat();
    else ignoreField(fields, name);
  }
  if (!data) return undefined;
  if (width !== undefined && !(Number.isInteger(width) && width >= 2 && width <= 64))
    throw badCoefficients(`The coefficient width must be a whole number from 2 to 64, not ${width}.`);
  fields.values.b =
    radix === 10
      ? matrixAt(text, data[0], data[1]).rows.flat()
      : readWords(text, data, radix, width, fields).map((word) => complex(word));
  readCommentFields(fields, source);
  return fields;
}
