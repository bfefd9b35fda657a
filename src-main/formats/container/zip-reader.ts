// The ZIP format, with its ZIP64 extension. Entries are found through the central directory at the end.
import { crc32 } from 'node:zlib';
import { inputError } from '../../../src-shared/errors.ts';
import { excerpt } from '../../../src-shared/format.ts';
import type { ByteSource } from '../../files/input-file.ts';
import { damagedError } from '../../files/file-errors.ts';
import { checkUnpackedSize, chunksOf, rangeOf } from './bytes.ts';
import { inflated } from './deflate.ts';

export const SIGNATURES = {
  local: 0x04034b50,
  central: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
  locator64: 0x07064b50,
};
export const STORED = 0;
export const DEFLATED = 8;
/** A 32-bit field with this value has its real one in a ZIP64 record. */
export const IN_ZIP64 = 0xffffffff;

const END_BYTES = 22;
const MAX_COMMENT_BYTES = 0xffff;
const MAX_DIRECTORY_BYTES = 16 << 20;

export interface ZipEntry {
  name: string;
  method: number;
  /** The time and the date of the last change, as MS-DOS packs them. */
  modified: number;
  crc: number;
  size: number;
  /** Of its local header. */
  position: number;
  /** Its bytes as the archive holds them. */
  packed: ByteSource;
}

function findDirectory(file: ByteSource): { position: number; size: number } {
  const tailStart = Math.max(0, file.size - END_BYTES - MAX_COMMENT_BYTES);
  const tail = file.bytesAt(tailStart, file.size);
  const end =
    tail.length < END_BYTES ? -1 : tail.lastIndexOf('PK\x05\x06', tail.length - END_BYTES, 'latin1');
  if (end < 0) throw damagedError(file.path, file.size, 'the directory at the end of the archive is missing');
  if (end < 20 || tail.readUInt32LE(end - 20) !== SIGNATURES.locator64)
    return { size: tail.readUInt32LE(end + 12), position: tail.readUInt32LE(end + 16) };
  const record = file.bytesAt(Math.min(file.size, Number(tail.readBigUInt64LE(end - 12))), 56);
  if (record.length < 56 || record.readUInt32LE(0) !== SIGNATURES.end64)
    throw damagedError(file.path, tailStart + end - 20, 'the ZIP64 directory is missing');
  return { size: Number(record.readBigUInt64LE(40)), position: Number(record.readBigUInt64LE(48)) };
}

/** `fields` with those that overflowed taken, in order, from the ZIP64 record among the extra fields. */
function widened(fields: number[], extra: Buffer): number[] {
  let at = 0;
  while (at + 4 <= extra.length && extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  let next = at - 4;
  return fields.map((value) =>
    value === IN_ZIP64 && (next += 8) + 8 <= extra.length ? Number(extra.readBigUInt64LE(next)) : value,
  );
}

export function readZip(file: ByteSource): ZipEntry[] {
  const { path } = file;
  const { position: start, size: directoryBytes } = findDirectory(file);
  if (start + directoryBytes > file.size)
    throw damagedError(path, file.size, 'the directory of the archive lies past the end of the file');
  if (directoryBytes > MAX_DIRECTORY_BYTES)
    throw inputError('too-large', `${path} has too many parts. Save the recording in a file of its own.`);
  const directory = file.bytesAt(start, directoryBytes);
  const entries: ZipEntry[] = [];
  let packedTotal = 0;
  for (let at = 0; at < directory.length;) {
    const header = directory.subarray(at);
    if (header.length < 46 || header.readUInt32LE(0) !== SIGNATURES.central)
      throw damagedError(path, start + at, 'the directory of the archive is not valid');
    const [nameBytes, extraBytes, commentBytes] = [28, 30, 32].map((offset) => header.readUInt16LE(offset));
    const name = header.toString('utf8', 46, 46 + nameBytes);
    const [size, packedSize, position] = widened(
      [24, 20, 42].map((offset) => header.readUInt32LE(offset)),
      header.subarray(46 + nameBytes, 46 + nameBytes + extraBytes),
    );
    const method = header.readUInt16LE(10);
    const isEncrypted = (header.readUInt16LE(8) & 1) === 1;
    if (isEncrypted || (method !== STORED && method !== DEFLATED)) {
      const message = `${path} is ${isEncrypted ? 'encrypted' : 'compressed by a method other than Deflate'}. Save it again without that.`;
      throw inputError('unsupported-format', message, { place: { byte: start + at } });
    }
    const local = file.bytesAt(Math.min(position, file.size), 30);
    if (local.length < 30 || local.readUInt32LE(0) !== SIGNATURES.local)
      throw damagedError(path, start + at, `the part "${excerpt(name)}" is not where the directory says`);
    const dataStart = position + 30 + local.readUInt16LE(26) + local.readUInt16LE(28);
    // Parts that overlap would make a copy of the archive many times its size.
    packedTotal += packedSize;
    if (
      Math.max(dataStart + packedSize, packedTotal) > file.size ||
      (method === STORED && size !== packedSize)
    )
      throw damagedError(path, position, `the size of the part "${excerpt(name)}" is wrong`);
    const [modified, crc] = [header.readUInt32LE(12), header.readUInt32LE(16)];
    entries.push({
      name,
      method,
      modified,
      crc,
      size,
      position,
      packed: rangeOf(file, dataStart, packedSize),
    });
    at += 46 + nameBytes + extraBytes + commentBytes;
  }
  return entries;
}

export function entryError({ packed, position, name }: ZipEntry, problem: string): Error {
  return damagedError(packed.path, position, `in the part "${excerpt(name)}", ${problem}`);
}

/** The contents of an entry. Its checksum is tested after the last chunk. */
export async function* unzipped(entry: ZipEntry): AsyncGenerator<Uint8Array> {
  const { packed, size, method, name } = entry;
  if (method === DEFLATED) checkUnpackedSize(packed.path, `the part "${excerpt(name)}"`, size);
  const fail = (problem: string): Error => entryError(entry, problem);
  let crc = 0;
  for await (const chunk of method === STORED ? chunksOf(packed) : inflated(packed, 'raw', size, fail)) {
    crc = crc32(chunk, crc);
    yield chunk;
  }
  if (crc !== entry.crc) throw fail('the checksum does not match');
}
