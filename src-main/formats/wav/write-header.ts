import { EXTENSIBLE_TAG, FORMAT_TAGS, SIZE_UNKNOWN, type WavFormat } from './format.ts';

const STANDARD_FAMILY = [0x80, 0x00, 0x00, 0xaa, 0x00, 0x38, 0x9b, 0x71];

/** An unsigned integer and its width in bytes. */
type Field = [value: number, width: 2 | 4 | 8];

function pack(fields: Field[], bigEndian: boolean): Buffer {
  const parts = fields.map(([value, width]) => {
    const bytes = Buffer.alloc(8);
    bytes.writeBigUInt64LE(BigInt(value));
    return bigEndian ? bytes.subarray(0, width).reverse() : bytes.subarray(0, width);
  });
  return Buffer.concat(parts);
}

export function chunkHeader(id: string, size: number, bigEndian: boolean): Buffer {
  return Buffer.concat([Buffer.from(id, 'latin1'), pack([[size, 4]], bigEndian)]);
}

export function chunk(id: string, body: Buffer, bigEndian: boolean): Buffer {
  return Buffer.concat([chunkHeader(id, body.length, bigEndian), body]);
}

function formatBody(format: WavFormat): Buffer {
  const { coding, channels, sampleRate, sampleBytes, validBits, channelMask, bigEndian } = format;
  // The plain header is defined for one or two channels. RIFX stays plain, as EXTENSIBLE has no big-endian standard.
  const extensible = channelMask !== undefined || (channels > 2 && !bigEndian);
  const field = (value: number, width: 2 | 4): Buffer => pack([[value, width]], bigEndian);
  const parts = [
    field(extensible ? EXTENSIBLE_TAG : FORMAT_TAGS[coding], 2),
    field(channels, 2),
    field(sampleRate, 4),
    field(Math.min(SIZE_UNKNOWN, sampleRate * channels * sampleBytes), 4),
    field(channels * sampleBytes, 2),
    field(extensible ? 8 * sampleBytes : validBits, 2),
  ];
  if (extensible) {
    const standard = Buffer.concat([field(0, 2), field(0x10, 2), Buffer.from(STANDARD_FAMILY)]);
    // A mask of 0 assigns the channels to no loudspeakers.
    parts.push(field(22, 2), field(validBits, 2), field(channelMask ?? 0, 4), field(FORMAT_TAGS[coding], 4));
    parts.push(Buffer.from(format.formatFamily ?? standard));
  } else if (coding !== 'pcm') parts.push(field(0, 2));
  return Buffer.concat(parts);
}

export interface WavHeader {
  /** From the start of the file to the end of the format's chunks. Metadata may follow. */
  opening: Buffer;
  /** What stands directly before the samples. */
  dataHeader: Buffer;
  /** Whether the file is too large for 32-bit sizes. */
  isRf64: boolean;
}

/** The framing of a file with `metadataBytes` of other chunks. */
export function wavHeader(format: WavFormat, frames: number, metadataBytes = 0): WavHeader {
  const { bigEndian } = format;
  const dataBytes = frames * format.channels * format.sampleBytes;
  const chunks = [chunk('fmt ', formatBody(format), bigEndian)];
  if (format.coding !== 'pcm')
    chunks.push(chunk('fact', pack([[Math.min(frames, SIZE_UNKNOWN), 4]], bigEndian), bigEndian));

  const riffBytes = 4 + Buffer.concat(chunks).length + metadataBytes + 8 + dataBytes + (dataBytes % 2);
  const isRf64 = riffBytes >= SIZE_UNKNOWN;
  if (isRf64) {
    const sizes = [riffBytes + 36, dataBytes, frames].map((size): Field => [size, 8]);
    chunks.unshift(chunk('ds64', pack([...sizes, [0, 4]], false), false));
  }
  const riff = isRf64
    ? chunkHeader('RF64', SIZE_UNKNOWN, false)
    : chunkHeader(bigEndian ? 'RIFX' : 'RIFF', riffBytes, bigEndian);
  return {
    opening: Buffer.concat([riff, Buffer.from('WAVE'), ...chunks]),
    dataHeader: chunkHeader('data', isRf64 ? SIZE_UNKNOWN : dataBytes, bigEndian),
    isRf64,
  };
}
