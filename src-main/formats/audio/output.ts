import { inputError, type Warning } from '../../../src-shared/errors.ts';
import { fix, related } from '../../../src-shared/signal/fixes.ts';
import { SIGNAL_FORMATS } from '../../../src-shared/signal/formats.ts';
import type { ChannelName } from '../../../src-shared/signal/info.ts';
import type { FilterOptions } from '../../../src-shared/signal/options.ts';
import type { OutputRequest } from '../codec.ts';
import { unknownRateError, type Signal } from '../signal.ts';

/** Whether a value of 1 is the input's full scale. In other formats, values are in physical units. */
export function isAudio({ description }: Signal): boolean {
  return SIGNAL_FORMATS[description.format].isAudio === true;
}

/** Audio keeps all its channels. Of other formats, only the filtered columns become channels. */
export function audioColumns(signal: Signal): ChannelName[] {
  return isAudio(signal) ? signal.description.columns : signal.description.channels;
}

/** The output's rate, for a format that holds whole hertz up to `limit`. */
export function wholeHertz(request: OutputRequest, limit: number, warnings: Warning[]): number {
  const { signal, sampleRate, format } = request;
  const { noun, title } = SIGNAL_FORMATS[format];
  if (sampleRate === null) throw unknownRateError(signal, `which ${noun} has to state`);
  const rounded = Math.round(sampleRate);
  if (rounded < 1 || rounded > limit)
    throw inputError(
      'bad-rate',
      `A ${title} file cannot state a rate of ${sampleRate} Hz, only 1 to ${limit}. Write a table, or resample the signal.`,
      { field: 'resample', ...related('resample') },
    );
  if (Math.abs(rounded / sampleRate - 1) > 1e-9)
    warnings.push({
      code: 'rate-rounded',
      message: `A ${title} file holds whole hertz, so ${sampleRate} Hz became ${rounded} Hz.`,
    });
  return rounded;
}

export function checkDither({ dither }: FilterOptions, encoding: string): void {
  if (!dither || encoding.startsWith('pcm')) return;
  const message = `Dither is for integer PCM, and the output is ${encoding}.`;
  const fixes = [
    fix('Write 16-bit integers', { encoding: 'pcm16' }),
    fix('Write 24-bit integers', { encoding: 'pcm24' }),
    fix('Do not dither', { dither: false }),
  ];
  throw inputError('conflicting-options', message, { field: 'dither', fixes });
}

/** How the positions of markers, which count samples, follow a change of rate. */
export interface MarkerScale {
  /** The output's rate over the input's. */
  ratio: number;
  /** The time from the first input to the first output, in output samples. */
  startTime: number;
  /** The output sample that is nearest to an input sample. */
  move(position: number): number;
}

/** Undefined when the samples keep their times. */
export function markerScale(request: OutputRequest): MarkerScale | undefined {
  const { signal, sampleRate, isResampled, startTime = 0 } = request;
  if (!isResampled) return undefined;
  const ratio = (sampleRate ?? 1) / (signal.description.sampleRate ?? 1);
  return { ratio, startTime, move: (position) => Math.max(0, Math.round(position * ratio - startTime)) };
}
