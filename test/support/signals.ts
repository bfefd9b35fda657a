// Plain references that share no code with the engine.
import { readFileSync, writeFileSync } from 'node:fs';

/** Repeatable noise between -0.3 and 0.3. */
export function noise(frames: number, seed = 1) {
  let state = seed * 7919;
  return Array.from(
    { length: frames },
    () => (0.6 * (state = (state * 48271) % 2147483647)) / 2147483647 - 0.3,
  );
}

/** The difference equation, term by term. */
export function recurse(b: number[], a: number[], x: number[]) {
  const y: number[] = [];
  for (let n = 0; n < x.length; n++) {
    let sum = 0;
    for (let k = 0; k < b.length && k <= n; k++) sum += b[k] * x[n - k];
    for (let k = 1; k < a.length && k <= n; k++) sum -= a[k] * y[n - k];
    y.push(sum / a[0]);
  }
  return y;
}

export function reference(
  { b, a = [1], sos }: { b?: number[]; a?: number[]; sos?: number[][] },
  x: number[],
) {
  return sos
    ? sos.reduce((signal, row) => recurse(row.slice(0, 3), row.slice(3), signal), x)
    : recurse(b, a, x);
}

/** Infinite when the lengths differ or a value is NaN. */
export function largestGap(actual: ArrayLike<number>, expected: ArrayLike<number>) {
  let largest = actual.length === expected.length ? 0 : Infinity;
  for (let index = 0; index < actual.length; index++)
    largest = Math.max(largest, Math.abs(actual[index] - expected[index]));
  return Number.isNaN(largest) ? Infinity : largest;
}

export function integer(value: number | bigint, width: number, bigEndian = false) {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value)));
  return bigEndian ? bytes.subarray(0, width).reverse() : bytes.subarray(0, width);
}

export function chunk(
  id: string,
  body: Uint8Array | string,
  { size = body.length, pad = true, bigEndian = false } = {},
) {
  const padding = Buffer.alloc(pad ? body.length % 2 : 0);
  return Buffer.concat([Buffer.from(id), integer(size, 4, bigEndian), Buffer.from(body), padding]);
}

export function formatChunk({
  tag = 1,
  channels = 1,
  rate = 8000,
  width = 2,
  bits = 8 * width,
  block = channels * width,
  mask = -1,
  bigEndian = false,
}) {
  const isExtensible = mask >= 0;
  const fields = [
    [isExtensible ? 0xfffe : tag, 2],
    [channels, 2],
    [rate, 4],
    [rate * block, 4],
    [block, 2],
    [isExtensible ? 8 * width : bits, 2],
  ];
  if (isExtensible)
    fields.push([22, 2], [bits, 2], [mask, 4], [tag, 4], [0x00100000, 4], [0xaa000080, 4], [0x719b3800, 4]);
  return chunk('fmt ', Buffer.concat(fields.map(([value, size]) => integer(value, size, bigEndian))), {
    bigEndian,
  });
}

export function riff(chunks: Buffer[], id = 'RIFF') {
  return chunk(id, Buffer.concat([Buffer.from('WAVE'), ...chunks]), { bigEndian: id === 'RIFX', pad: false });
}

/** Float64, or 16-bit PCM. */
export function writeWav(path: string, channels: number[][], rate = 8000, width: 2 | 8 = 8) {
  const values = channels[0].flatMap((_, frame) => channels.map((channel) => channel[frame]));
  const samples =
    width === 8 ? Float64Array.from(values) : Int16Array.from(values, (value) => Math.round(32768 * value));
  const format = formatChunk({ tag: width === 8 ? 3 : 1, channels: channels.length, rate, width });
  writeFileSync(path, riff([format, chunk('data', new Uint8Array(samples.buffer))]));
  return path;
}

/** A well-formed little-endian file of float or of 16- to 48-bit PCM. */
export function readWav(path: string) {
  const bytes = readFileSync(path);
  if (bytes.readUInt32LE(4) !== bytes.length - 8) throw new Error('the RIFF size is wrong');
  const chunks: Record<string, Buffer> = {};
  for (let at = 12; at < bytes.length;) {
    const size = bytes.readUInt32LE(at + 4);
    chunks[bytes.toString('latin1', at, at + 4)] = bytes.subarray(at + 8, at + 8 + size);
    at += 8 + size + (size % 2);
  }
  const { 'fmt ': format, data } = chunks;
  const [count, block] = [format.readUInt16LE(2), format.readUInt16LE(12)];
  const width = block / count;
  const isFloat = format.readUInt16LE(format.length === 40 ? 24 : 0) === 3;
  const read = (at: number) =>
    !isFloat
      ? data.readIntLE(at, width) / 2 ** (8 * width - 1)
      : width === 8
        ? data.readDoubleLE(at)
        : data.readFloatLE(at);
  const channels = Array.from({ length: count }, (_, channel) =>
    Array.from({ length: data.length / block }, (_, frame) => read(frame * block + channel * width)),
  );
  return { rate: format.readUInt32LE(4), width, channels, chunks };
}
