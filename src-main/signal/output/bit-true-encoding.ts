/** Chooses an output encoding that keeps every bit of a simulated result, and says so where none does. */
import { TapwrightError, type Warning } from '../../../src-shared/errors.ts';
import { fix, related } from '../../../src-shared/signal/fixes.ts';
import { ENCODINGS, type FilterOptions, type WavEncoding } from '../../../src-shared/signal/options.ts';
import type { Destination } from './destination.ts';

interface Words {
  precision: string;
  dataBits?: number;
  fullScale: number;
}

/** The bits of a float32's significand, with its sign. */
const FLOAT32_BITS = 25;

/** Whether each word can be told from its neighbors, and lies within the encoding's range. */
function holds(encoding: string, { precision, dataBits, fullScale }: Words): boolean {
  if (encoding === 'table' || encoding === 'float64') return true;
  if (encoding === 'float32') return dataBits ? dataBits < FLOAT32_BITS : precision === 'float32';
  const [, kind, bits] = /^(pcm|u?int)(\d+)$/.exec(encoding) ?? [];
  if (!kind || !dataBits) return false;
  const step = fullScale * 2 ** (1 - dataBits);
  return kind === 'pcm' ? fullScale <= 1 && step >= 2 ** (1 - Number(bits)) : step >= 1;
}

/** The encodings that hold both the words and the channels that are not filtered, the smallest first. */
function widerEncodings(encoding: string, words: Words): WavEncoding[] {
  const bits = Number(/\d+/.exec(encoding)?.[0] ?? 16);
  const keepsInput = (wider: WavEncoding): boolean => {
    if (wider === 'float64') return true;
    if (wider === 'float32') return bits < FLOAT32_BITS || encoding === wider;
    return !/float|int/.test(encoding) && bits <= Number(wider.slice(3));
  };
  return ENCODINGS.filter((wider) => keepsInput(wider) && holds(wider, words));
}

/** `plan` checks an output with the given options. Without the option `encoding`, a wider one is used if needed. */
export async function bitTrueDestination(
  plan: (options: FilterOptions) => Promise<Destination>,
  options: FilterOptions,
  words: Words,
): Promise<Destination> {
  const destination = await plan(options);
  const { encoding, isScaled } = destination;
  const { precision, dataBits } = words;
  const warned = (message: string, advice: Partial<Warning> = {}): Destination => ({
    ...destination,
    warnings: [...destination.warnings, { code: 'not-bit-true', message, ...advice }],
  });
  if (precision === 'float64') return destination;
  const result = dataBits ? `${dataBits}-bit result` : 'float32 result';
  if (options.normalize !== undefined)
    return warned(
      `Normalizing scales the ${result}, so the file does not hold it bit for bit.`,
      related('normalize'),
    );
  if (options.dither)
    return warned(`Dither adds noise to the ${result}, so the file does not hold it bit for bit.`, {
      fixes: [fix('Do not dither', { dither: false })],
    });
  if (!isScaled && holds(encoding, words)) return destination;

  const message = `The ${result} was rounded to ${isScaled ? "each channel's own steps" : encoding}, so the file does not hold it bit for bit.`;
  for (const wider of widerEncodings(encoding, words)) {
    try {
      const widened = await plan({ ...options, encoding: wider });
      return options.encoding
        ? warned(message, { fixes: [fix(`Write ${wider}`, { encoding: wider })] })
        : widened;
    } catch (error) {
      // The format lacks this encoding.
      if (!(error instanceof TapwrightError)) throw error;
    }
  }
  return warned(`${message} End the output's name in .wav, .csv or .npy to keep every bit.`);
}
