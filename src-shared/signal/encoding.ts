/** The encoding of an output for which none is chosen. */
import { SIGNAL_FORMATS, type SignalFormat } from './formats.ts';
import type { SignalDescription } from './info.ts';

type Input = Pick<SignalDescription, 'format' | 'outputEncoding'>;

export interface SampleCoding {
  coding: 'pcm' | 'float';
  sampleBytes: number;
  validBits: number;
}

/** The narrowest coding in whole bytes that holds the input's samples. Anything but audio needs float64. */
export function losslessCoding({ format, outputEncoding }: Input): SampleCoding {
  const name = (SIGNAL_FORMATS[format].isAudio && outputEncoding) || 'float64';
  // The companded encodings have no number in their names, and expand to 16 bits.
  const bits = Number(/\d+/.exec(name)?.[0] ?? 16);
  const sampleBytes = bits > 32 ? 8 : Math.ceil(bits / 8);
  const coding = name.startsWith('float') || bits > 32 ? 'float' : 'pcm';
  return { coding, sampleBytes, validBits: 8 * sampleBytes };
}

/** Its name, for an output in `format`. A format without encodings gives `undefined`. */
export function defaultEncodingOf(input: Input, format: SignalFormat): string | undefined {
  const { defaultEncoding, isAudio, isArray } = SIGNAL_FORMATS[format];
  const own = input.outputEncoding;
  if (own && format === input.format) return own;
  if (isArray && SIGNAL_FORMATS[input.format].isArray && own === 'float32') return own;
  if (!isAudio) return defaultEncoding;
  const { coding, validBits } = losslessCoding(input);
  const holdsFloats = defaultEncoding?.startsWith('float');
  return coding === 'pcm' || holdsFloats ? `${coding}${validBits}` : defaultEncoding;
}
