import { losslessCoding } from '../../../src-shared/signal/encoding.ts';
import type { Warning } from '../../../src-shared/errors.ts';
import { audioColumns, checkDither, markerScale, wholeHertz } from '../audio/output.ts';
import type { OutputPlan, OutputRequest } from '../codec.ts';
import { encodingName, stepOf, WAV_ENCODINGS, type WavFormat } from './format.ts';
import { metadataBytes, wavMarkerEditor } from './metadata.ts';
import type { WavFile } from './read-header.ts';
import { openSampleChunk } from './sample-chunk.ts';
import { wavHeader } from './write-header.ts';

const MAX_SAMPLE_RATE = 2 ** 32 - 1;

/** The format in which a file is written again. ADPCM is only decoded. */
export function writableFormat(format: WavFormat): WavFormat {
  return format.coding === 'ima-adpcm' ? { ...format, ...WAV_ENCODINGS.pcm16 } : format;
}

/** With `wav`, the output keeps that file's encoding, channels and metadata. */
export function planWavOutput(request: OutputRequest, wav?: WavFile): OutputPlan {
  const { work, signal, options } = request;
  const columns = audioColumns(signal);
  const warnings: Warning[] = [];
  const format: WavFormat = {
    ...(wav
      ? writableFormat(wav.format)
      : { ...losslessCoding(signal.description), bigEndian: false, channelMask: signal.channelMask }),
    ...(options.encoding && WAV_ENCODINGS[options.encoding]),
    channels: columns.length,
    sampleRate: wholeHertz(request, MAX_SAMPLE_RATE, warnings),
  };
  checkDither(options, encodingName(format));
  const chunks = wav?.metadata ?? [];
  const scale = markerScale(request);
  if (scale && chunks.some(({ id }) => id === 'iXML')) {
    const message =
      'Cue points, loops and the time reference were moved to the new rate. The iXML chunk still counts the old samples.';
    warnings.push({ code: 'metadata-rate', message });
  }
  return {
    encoding: encodingName(format),
    step: stepOf(format),
    columns,
    isRandomAccess: true,
    warnings,
    async open(file, frames) {
      const otherBytes = metadataBytes(chunks);
      // RF64 has no big-endian form.
      const bigEndian = format.bigEndian && !wavHeader(format, frames, otherBytes).isRf64;
      const written = { ...format, bigEndian };
      const { opening, dataHeader } = wavHeader(written, frames, otherBytes);
      const edit = wav && scale && wavMarkerEditor(scale, wav.format, format.sampleRate);
      file.write(opening);
      return openSampleChunk(work.workspace, file, written, frames, {
        dataHeader,
        bigEndian,
        input: wav,
        edit,
      });
    },
  };
}
