import type { WavEncoding } from '../../../src-shared/signal/options.ts';

/** How a WAV or AIFF file stores its samples. */
export interface WavFormat {
  coding: 'pcm' | 'float' | 'alaw' | 'mulaw' | 'ima-adpcm';
  sampleRate: number;
  channels: number;
  /** Bytes that one sample takes; 2 for ADPCM, which decodes to 16 bits. */
  sampleBytes: number;
  /** Bits of those that carry the value, from the top. */
  validBits: number;
  bigEndian: boolean;
  /** Whether PCM samples of one byte are signed, as in AIFF. */
  hasSignedBytes?: boolean;
  /** Present in an EXTENSIBLE file: the loudspeakers of its channels. */
  channelMask?: number;
  /** The last 12 bytes of an EXTENSIBLE file's format identifier, which mark Ambisonic B-format. */
  formatFamily?: Uint8Array;
}

export const FORMAT_TAGS = { pcm: 1, float: 3, alaw: 6, mulaw: 7, 'ima-adpcm': 0x11 } as const;
export const EXTENSIBLE_TAG = 0xfffe;
export const SIZE_UNKNOWN = 0xffffffff;

export const WAV_ENCODINGS = {
  pcm16: { coding: 'pcm', sampleBytes: 2, validBits: 16 },
  pcm24: { coding: 'pcm', sampleBytes: 3, validBits: 24 },
  pcm32: { coding: 'pcm', sampleBytes: 4, validBits: 32 },
  float32: { coding: 'float', sampleBytes: 4, validBits: 32 },
  float64: { coding: 'float', sampleBytes: 8, validBits: 64 },
} as const;

export function plainFormat(encoding: WavEncoding, sampleRate: number, channels: number): WavFormat {
  return { ...WAV_ENCODINGS[encoding], sampleRate, channels, bigEndian: false };
}

/** `pcm24`, `float32`, `alaw`... */
export function encodingName({ coding, validBits }: WavFormat): string {
  return coding === 'pcm' || coding === 'float' ? `${coding}${validBits}` : coding;
}

/** The quantization step of integer samples; otherwise 0. */
export function stepOf({ coding, validBits }: WavFormat): number {
  return coding === 'pcm' ? 2 ** (1 - validBits) : 0;
}

/** Converts samples of one byte between signed and unsigned, which is the form that the kernels take. */
export function flipSignedBytes({ hasSignedBytes, sampleBytes }: WavFormat, bytes: Uint8Array): void {
  if (hasSignedBytes && sampleBytes === 1) for (let at = 0; at < bytes.length; at++) bytes[at] ^= 0x80;
}

/** Stereo of 16 or 24 bits, which has kernels of its own. */
export function isUsualStereo({ coding, channels, sampleBytes, validBits }: WavFormat): boolean {
  return (
    coding === 'pcm' &&
    channels === 2 &&
    (validBits === 16 || validBits === 24) &&
    validBits === 8 * sampleBytes
  );
}
