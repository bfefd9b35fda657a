/** Filter Designer's coefficient files in hexadecimal: the bits of IEEE 754 numbers, or fixed-point words. */
import { placeIn } from '../../errors.ts';
import { badCoefficients, type Fields } from '../fields.ts';
import { readTextFields, withoutComments } from '../text.ts';
import { isFixedPoint, wordFormatOf } from './filter-info.ts';

const FORMAT = /^[ \t]*%[ \t]*Coefficient Format:[ \t]*(\w+)/im;
const ADVICE = 'Export the coefficients in decimal.';

function floatOf(word: string): number | undefined {
  if (word.length !== 16 && word.length !== 8) return undefined;
  const view = new DataView(new ArrayBuffer(8));
  view.setBigUint64(0, BigInt(`0x${word.padEnd(16, '0')}`));
  return word.length === 16 ? view.getFloat64(0) : view.getFloat32(0);
}

function fixedPointReader(source: string, code: string): (word: string) => number | undefined {
  const format = wordFormatOf(source, 'Numerator');
  if (!format || /denominator|sos/i.test(code))
    throw badCoefficients(
      `Fixed-point words are read only for an FIR filter whose header gives their format. ${ADVICE}`,
    );
  const { isSigned, width, fractionalBits } = format;
  const toInteger = isSigned ? BigInt.asIntN : BigInt.asUintN;
  return (word) =>
    word.length === Math.ceil(width / 4)
      ? Number(toInteger(width, BigInt(`0x${word}`))) * 2 ** -fractionalBits
      : undefined;
}

export function readFcf(source: string): Fields | undefined {
  const format = FORMAT.exec(source)?.[1].toLowerCase();
  if (!format) return undefined;
  if (format === 'decimal') return readTextFields(source);
  if (format !== 'hexadecimal')
    throw badCoefficients(`The coefficient format "${format.slice(0, 20)}" is not read. ${ADVICE}`);
  const code = withoutComments(source);
  const valueOf = isFixedPoint(source) ? fixedPointReader(source, code) : floatOf;
  const decimal = code.replace(/^[^:\n]*:|\w+/gm, (word, offset: number) => {
    if (word.endsWith(':')) return word;
    const value = /^[\da-f]+$/i.test(word) ? valueOf(word) : undefined;
    if (value !== undefined) return String(value);
    throw badCoefficients(
      `"${word.slice(0, 30)}" is not a hexadecimal number of the expected length. ${ADVICE}`,
      placeIn(code, offset),
    );
  });
  return readTextFields(decimal);
}
