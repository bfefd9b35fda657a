// The data elements of a Level 5 MAT file, which versions 5, 6 and 7 share. An element is a tag, with a type and a
// length, and data padded to 8 bytes. Up to 4 bytes of data may share the tag's 8 bytes.
import type { ByteSource } from '../../files/input-file.ts';
import { NUMBER_TYPES, type NumberType } from '../arrays/number-types.ts';
import { viewOf } from '../container/bytes.ts';

export const HEADER_BYTES = 128;
export const ELEMENT = {
  int8: 1,
  uint16: 4,
  int32: 5,
  uint32: 6,
  matrix: 14,
  compressed: 15,
  utf8: 16,
  utf16: 17,
};
export const CLASS = { cell: 1, struct: 2, char: 4, opaque: 17 };
export const COMPLEX_FLAG = 0x0800;
const LOGICAL_FLAG = 0x0200;

/** For each number type, its code as the type of an element and as the class of an array. */
export const TYPE_CODES: [type: NumberType, element: number, arrayClass: number][] = [
  ['float64', 9, 6],
  ['float32', 7, 7],
  ['int8', 1, 8],
  ['uint8', 2, 9],
  ['int16', 3, 10],
  ['uint16', 4, 11],
  ['int32', 5, 12],
  ['uint32', 6, 13],
  ['int64', 12, 14],
  ['uint64', 13, 15],
];

const MAX_DIMENSIONS = 64;
const MAX_NAME_BYTES = 4096;

export interface Element {
  type: number;
  /** Of its tag. */
  position: number;
  dataStart: number;
  dataBytes: number;
  /** After its padding. */
  end: number;
}

/** The start of an array of any class. Its contents follow at `next`. */
export interface MatrixHeader {
  flags: Element;
  arrayClass: number;
  isComplex: boolean;
  isLogical: boolean;
  shape: number[];
  name: string;
  next: number;
}

export function paddingOf(bytes: number): number {
  return (8 - (bytes % 8)) % 8;
}

/** 32-bit integers, as a tag has two of. */
export function words(isLittleEndian: boolean, ...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, index) => viewOf(bytes).setUint32(4 * index, value, isLittleEndian));
  return bytes;
}

/** Reads elements from a file or an unpacked variable, and checks that each lies within what holds it. */
export class ElementReader {
  readonly source: ByteSource;
  readonly isLittleEndian: boolean;
  readonly fail: (byte: number, problem: string) => Error;

  constructor(source: ByteSource, isLittleEndian: boolean, fail: ElementReader['fail']) {
    this.source = source;
    this.isLittleEndian = isLittleEndian;
    this.fail = fail;
  }

  wordsAt(position: number, count: number): number[] {
    const view = viewOf(this.source.bytesAt(position, 4 * count));
    if (view.byteLength < 4 * count) throw this.fail(position, 'the data ends inside a variable');
    return Array.from({ length: count }, (_, index) => view.getUint32(4 * index, this.isLittleEndian));
  }

  elementAt(position: number, limit: number): Element {
    const [first, length] = this.wordsAt(position, 2);
    const isSmall = first >>> 16 !== 0;
    const [type, dataBytes] = isSmall ? [first & 0xffff, first >>> 16] : [first, length];
    const dataStart = position + (isSmall ? 4 : 8);
    if (dataStart + dataBytes > limit || (isSmall && dataBytes > 4))
      throw this.fail(position, `an element of ${dataBytes} bytes runs past the end of what holds it`);
    const padded = dataStart + dataBytes + (type === ELEMENT.compressed ? 0 : paddingOf(dataBytes));
    return { type, position, dataStart, dataBytes, end: Math.min(limit, isSmall ? position + 8 : padded) };
  }

  dataOf({ dataStart, dataBytes }: Element): Buffer {
    return this.source.bytesAt(dataStart, dataBytes);
  }

  /** Undefined for an element without data, which stands for an empty array. */
  matrixHeader(matrix: Element): MatrixHeader | undefined {
    if (matrix.type !== ELEMENT.matrix) throw this.fail(matrix.position, 'an array should start here');
    if (matrix.dataBytes === 0) return undefined;
    const flags = this.elementAt(matrix.dataStart, matrix.end);
    const [bits] = this.wordsAt(flags.dataStart, 1);
    const arrayClass = bits & 0xff;
    // An object of a class has no dimensions before its name.
    const dimensions = arrayClass === CLASS.opaque ? undefined : this.elementAt(flags.end, matrix.end);
    const name = this.elementAt((dimensions ?? flags).end, matrix.end);
    const rank = (dimensions?.dataBytes ?? 4) / 4;
    if (
      flags.dataBytes !== 8 ||
      rank % 1 !== 0 ||
      rank < 1 ||
      rank > MAX_DIMENSIONS ||
      name.dataBytes > MAX_NAME_BYTES
    )
      throw this.fail(matrix.position, 'the class, the size or the name of an array is not valid');
    return {
      flags,
      arrayClass,
      isComplex: (bits & COMPLEX_FLAG) !== 0,
      isLogical: (bits & LOGICAL_FLAG) !== 0,
      shape: dimensions ? this.wordsAt(dimensions.dataStart, rank) : [1, 1],
      name: this.dataOf(name).toString('utf8'),
      next: name.end,
    };
  }

  /** The type in which an element stores `count` numbers. */
  numberTypeOf(element: Element, count: number): NumberType {
    const type = TYPE_CODES.find(([, code]) => code === element.type)?.[0];
    if (type && element.dataBytes === count * NUMBER_TYPES[type].bytes) return type;
    throw this.fail(element.position, `the data of an array does not hold its ${count} numbers`);
  }

  /** The rows of a character array. */
  textOf({ shape: [rows], next }: MatrixHeader, limit: number): string[] {
    const element = this.elementAt(next, limit);
    const bytes = this.dataOf(element);
    const isWide = element.type === ELEMENT.utf16 || element.type === ELEMENT.uint16;
    const wide = bytes.subarray(0, bytes.length & ~1);
    const text = isWide
      ? (this.isLittleEndian ? wide : wide.swap16()).toString('utf16le')
      : bytes.toString(element.type === ELEMENT.utf8 ? 'utf8' : 'latin1');
    const lines = Array.from({ length: rows }, () => '');
    for (let index = 0; index < text.length; index++) lines[index % rows] += text[index];
    return lines.map((line) => line.replaceAll('\0', '').trim());
  }
}
