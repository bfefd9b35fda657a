import type { WavEncoding } from '../../../src-shared/signal/options.ts';
import { plainFormat } from './format.ts';
import { wavHeader } from './write-header.ts';

/** A whole WAV file from samples in memory, one array a channel. Integers are rounded and saturate. */
export function wavBytes(
  channels: ArrayLike<number>[],
  sampleRate: number,
  encoding: WavEncoding = 'float32',
): Uint8Array {
  const format = plainFormat(encoding, Math.round(sampleRate), channels.length);
  const { sampleBytes, validBits } = format;
  const frames = channels[0].length;
  const data = Buffer.alloc(frames * channels.length * sampleBytes);
  const fullScale = 2 ** (validBits - 1);
  channels.forEach((samples, channel) => {
    for (let frame = 0; frame < frames; frame++) {
      const offset = (frame * channels.length + channel) * sampleBytes;
      if (encoding === 'float64') data.writeDoubleLE(samples[frame], offset);
      else if (encoding === 'float32') data.writeFloatLE(samples[frame], offset);
      else {
        const level = Math.round(samples[frame] * fullScale);
        data.writeIntLE(Math.max(-fullScale, Math.min(fullScale - 1, level)), offset, sampleBytes);
      }
    }
  });
  const { opening, dataHeader } = wavHeader(format, frames);
  return Buffer.concat([opening, dataHeader, data, Buffer.alloc(data.length % 2)]);
}
