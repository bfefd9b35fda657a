// A Level 4 MAT file, as instruments and PhysioNet's converter still write. Each matrix has five integers (a type,
// rows, columns, whether it is complex, the length of its name), its name, and its elements.
import type { ByteSource } from '../../files/input-file.ts';
import { NUMBER_TYPES, type NumberType } from '../arrays/number-types.ts';
import { packedComponents, variableName, type ArrayFile } from '../arrays/variables.ts';
import { damagedError } from '../../files/file-errors.ts';
import { rangeOf } from '../container/bytes.ts';
import { ElementReader } from './elements.ts';

/** By the tens digit of the type. Its thousands give the byte order, and its units are 0 for a full numeric matrix. */
const PRECISIONS: NumberType[] = ['float64', 'float32', 'int32', 'int16', 'uint16', 'uint8'];
const MAX_NAME_BYTES = 4096;

export function readLevel4(file: ByteSource): ArrayFile {
  const { path, size } = file;
  const result: ArrayFile = { path, container: 'MAT 4', arrays: [], texts: [], names: [], warnings: [] };
  const isLittleEndian = file.bytesAt(2, 2).every((byte) => byte === 0);
  const reader = new ElementReader(file, isLittleEndian, (byte, problem) =>
    damagedError(path, byte, problem),
  );
  for (let position = 0; position < size;) {
    const [code, rows, columns, imaginary, nameBytes] = reader.wordsAt(position, 5);
    const type = PRECISIONS[Math.floor((code - (isLittleEndian ? 0 : 1000)) / 10)];
    if (!type || imaginary > 1 || nameBytes < 1 || nameBytes > MAX_NAME_BYTES)
      throw reader.fail(position, 'a matrix should start here');
    const name = file
      .bytesAt(position + 20, nameBytes)
      .toString('latin1')
      .split('\0')[0];
    const parts = imaginary ? [undefined, undefined] : [undefined];
    const start = position + 20 + nameBytes;
    const bytes = rows * columns * parts.length * NUMBER_TYPES[type].bytes;
    if (start + bytes > size) throw reader.fail(position, `the matrix ${name} runs past the end of the file`);
    const [shape, kind] = [[rows, columns], imaginary ? ('complex' as const) : ('real' as const)];
    const components = packedComponents(parts, rows * columns, { type, isLittleEndian }, true);
    const array = { shape, kind, isColumnMajor: true, components, source: rangeOf(file, start, bytes) };
    result.names.push(name);
    if (code % 10 === 0)
      result.arrays.push({ ...variableName('', name), shape, kind, type, load: async () => array });
    position = start + bytes;
  }
  return result;
}
