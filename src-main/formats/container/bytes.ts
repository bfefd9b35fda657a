import { inputError } from '../../../src-shared/errors.ts';
import { SIGNAL_LIMITS } from '../../../src-shared/signal/options.ts';
import type { ByteSource } from '../../files/input-file.ts';
import type { FileWriter } from '../../files/output-file.ts';
import type { Work } from '../../stream/work.ts';

/** Bytes in order, in pieces of any length. */
export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

const CHUNK_BYTES = 1 << 16;

/** A source that is read by `fillSync`. */
export function byteSource(path: string, size: number, fillSync: ByteSource['fillSync']): ByteSource {
  const bytesAt = (position: number, length: number): Buffer => {
    const bytes = Buffer.alloc(Math.max(0, Math.min(length, size - position)));
    fillSync(bytes, position);
    return bytes;
  };
  return { path, size, fillSync, bytesAt };
}

export function bufferSource(path: string, bytes: Uint8Array): ByteSource {
  return byteSource(path, bytes.length, (target, at) => target.set(bytes.subarray(at, at + target.length)));
}

export function rangeOf(source: ByteSource, start: number, size = source.size - start): ByteSource {
  return byteSource(source.path, size, (target, position) => source.fillSync(target, start + position));
}

export function* chunksOf(...pieces: (ByteSource | Uint8Array)[]): Generator<Uint8Array> {
  for (const piece of pieces) {
    if (piece instanceof Uint8Array) yield piece;
    else for (let at = 0; at < piece.size; at += CHUNK_BYTES) yield piece.bytesAt(at, CHUNK_BYTES);
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export async function writeChunks(work: Work, file: FileWriter, chunks: Chunks): Promise<void> {
  for await (const chunk of chunks) {
    file.write(chunk);
    await work.checkpoint('Writing', 1);
  }
}

/** Fills in a field whose value was not known when it was written. */
export function overwrite(file: FileWriter, position: number, bytes: Uint8Array): void {
  const end = file.position;
  file.position = position;
  file.write(bytes);
  file.position = end;
}

export function checkUnpackedSize(path: string, what: string, bytes: number): void {
  const limit = SIGNAL_LIMITS.unpackedBytes;
  if (bytes <= limit) return;
  const message = `${path}: ${what} would unpack to ${Math.ceil(bytes / 2 ** 30)} GB, and the limit is ${limit / 2 ** 30} GB. Split the recording, or save it as an uncompressed NumPy file.`;
  throw inputError('too-large', message);
}
