import { losslessCoding } from '../../../src-shared/signal/encoding.ts';
import { inputError, type Warning } from '../../../src-shared/errors.ts';
import { fix, related } from '../../../src-shared/signal/fixes.ts';
import type { Work } from '../../stream/work.ts';
import { audioColumns, isAudio, markerScale, wholeHertz } from '../audio/output.ts';
import type { OutputPlan, OutputRequest, SignalWriter } from '../codec.ts';
import { WAV_ENCODINGS } from '../wav/format.ts';
import type { StreamFormat } from './frame-header.ts';
import { BLOCK_TYPES } from './metadata.ts';
import type { FlacFile } from './reader.ts';
import { moveCueSheet, newTags, readTags, tagBytes, updateTags } from './tags.ts';
import { FlacWriter, type OutputBlock } from './writer.ts';

const MAX_CHANNELS = 8;
const MAX_SAMPLE_RATE = 2 ** 20 - 1;
const MAX_FRAMES = 2 ** 36 - 1;
/** For floating-point input. Not every decoder reads more. */
const DEFAULT_BITS = 24;
/** Physical values that span fewer steps than this have lost resolution that their source is likely to have had. */
const MIN_PEAK_STEPS = 2 ** 11;

const NORMALIZE = fix('Normalize the output', { normalize: 0 });

function bitsOf({ signal, options }: OutputRequest, flac?: FlacFile): number {
  if (!options.encoding) {
    const { coding, validBits } = losslessCoding(signal.description);
    return flac?.format.bits ?? (coding === 'pcm' ? validBits : DEFAULT_BITS);
  }
  const { coding, validBits } = WAV_ENCODINGS[options.encoding];
  if (coding === 'pcm') return validBits;
  throw inputError(
    'conflicting-options',
    `A FLAC file holds integers, not ${options.encoding}. Choose an integer encoding, or end the output's name in .wav.`,
    { field: 'encoding', fixes: [fix('Write 24-bit integers', { encoding: 'pcm24' })] },
  );
}

function keptBlocks(
  request: OutputRequest,
  flac: FlacFile,
  format: StreamFormat,
  frames: number,
): OutputBlock[] {
  const { file, blocks } = flac;
  const scale = markerScale(request);
  const isSameFormat = format.bits === flac.format.bits && format.sampleRate === flac.format.sampleRate;
  // The reference encoder can store the header of the file that it read, which describes the old samples.
  const isForeignHeader = (type: number, position: number): boolean =>
    type === BLOCK_TYPES.application &&
    /^(riff|aiff|w64 )/.test(file.bytesAt(position, 4).toString('latin1'));
  return blocks
    .filter(({ type, position }) => isSameFormat || !isForeignHeader(type, position))
    .map(({ type, position, size }) => ({
      type,
      body() {
        const body = file.bytesAt(position, size);
        if (type === BLOCK_TYPES.cueSheet && scale) moveCueSheet(body, scale, frames);
        const tags = type === BLOCK_TYPES.tags && readTags(body);
        return tags ? tagBytes(updateTags(tags, scale)) : body;
      },
    }));
}

/** Values in physical units have no reason to suit a full scale of 1, and FLAC has no encoding that would hold them. */
function withScaleCheck({ workspace }: Work, path: string, step: number, writer: SignalWriter): SignalWriter {
  const warnings: Warning[] = [];
  let peak = 0;
  return {
    warnings,
    write(planes, start) {
      for (const { min, max } of planes.map((plane) => workspace.extent(plane)))
        peak = Math.max(peak, -min, max);
      if (peak <= 1) return writer.write(planes, start);
      const message = `The values reach ${Number(peak.toPrecision(4))}, and ${path} would clip them at its full scale of 1. Normalize the output, or keep the values by ending its name in .wav or .edf.`;
      throw inputError('out-of-range', message, { field: 'normalize', fixes: [NORMALIZE] });
    },
    finish() {
      const message = `The values reach only ${Number(peak.toPrecision(4))} of a full scale of 1, which is ${Math.round(peak / step)} integer steps, so they were rounded coarsely.`;
      if (peak > 0 && peak < MIN_PEAK_STEPS * step)
        warnings.push({ code: 'low-level', message, fixes: [NORMALIZE] });
      return writer.finish();
    },
  };
}

/** With `flac`, the output keeps that file's bits and metadata. */
export function planFlacOutput(request: OutputRequest, flac?: FlacFile): OutputPlan {
  const { work, signal, path, options } = request;
  const columns = audioColumns(signal);
  if (columns.length > MAX_CHANNELS)
    throw inputError(
      'too-many-channels',
      `A FLAC file holds up to ${MAX_CHANNELS} channels, not ${columns.length}. End the output's name in .wav${isAudio(signal) ? '' : ', or filter fewer columns'}.`,
      isAudio(signal) ? {} : { field: 'columns', ...related('columns') },
    );
  const warnings: Warning[] = [];
  const sampleRate = wholeHertz(request, MAX_SAMPLE_RATE, warnings);
  const format = { sampleRate, channels: columns.length, bits: bitsOf(request, flac) };
  const step = 2 ** (1 - format.bits);
  return {
    encoding: `pcm${format.bits}`,
    step,
    columns,
    isRandomAccess: false,
    warnings,
    clippingFixes: [NORMALIZE],
    async open(file, frames) {
      if (frames > MAX_FRAMES)
        throw inputError(
          'too-large',
          `A FLAC file holds up to ${MAX_FRAMES} samples of each channel. End the output's name in .wav.`,
        );
      if (flac) file.write(flac.file.bytesAt(0, flac.prefixBytes));
      const blocks = flac
        ? keptBlocks(request, flac, format, frames)
        : [{ type: BLOCK_TYPES.tags, body: () => tagBytes(newTags(signal.channelMask, format.channels)) }];
      const encoder = new FlacWriter(work.workspace, file, format, frames, blocks);
      const writer: SignalWriter = {
        write: (planes) => encoder.write(planes),
        finish: () => encoder.finish().then(() => encoder.clippedSamples),
      };
      return isAudio(signal) || options.normalize !== undefined
        ? writer
        : withScaleCheck(work, path, step, writer);
    },
  };
}
