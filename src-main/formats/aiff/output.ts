import { losslessCoding } from '../../../src-shared/signal/encoding.ts';
import { extname } from 'node:path';
import { inputError, type Warning } from '../../../src-shared/errors.ts';
import { audioColumns, checkDither, markerScale, type MarkerScale } from '../audio/output.ts';
import type { OutputPlan, OutputRequest } from '../codec.ts';
import { unknownRateError } from '../signal.ts';
import { encodingName, stepOf, WAV_ENCODINGS, type WavFormat } from '../wav/format.ts';
import { metadataBytes, type ChunkEditor } from '../wav/metadata.ts';
import { openSampleChunk } from '../wav/sample-chunk.ts';
import { chunk, chunkHeader } from '../wav/write-header.ts';
import { extendedBytes } from './extended-float.ts';
import type { AiffFile } from './read-header.ts';

const MAX_UINT32 = 2 ** 32 - 1;
/** The time stamp that identifies version 1 of AIFF-C. */
const AIFC_VERSION = Buffer.from([0xa2, 0x80, 0x51, 0x40]);

/** A marker is a 16-bit number, a 32-bit position, and a counted string padded to an even length. Loops name markers. */
function markerEditor({ move }: MarkerScale): ChunkEditor {
  return (id, body) => {
    if (id !== 'MARK') return;
    for (let at = 2; at + 7 <= body.length; at += 7 + (body[at + 6] | 1))
      body.writeUInt32BE(Math.min(MAX_UINT32, move(body.readUInt32BE(at + 2))), at + 2);
  };
}

/** The form type and the chunks that describe the samples. */
function formatChunks(format: WavFormat, compression: string | undefined, frames: number): Buffer {
  const common = Buffer.alloc(18);
  common.writeUInt16BE(format.channels, 0);
  common.writeUInt32BE(Math.min(frames, MAX_UINT32), 2);
  common.writeUInt16BE(format.validBits, 6);
  extendedBytes(format.sampleRate).copy(common, 8);
  if (!compression) return Buffer.concat([Buffer.from('AIFF'), chunk('COMM', common, true)]);
  // The type is followed by its name, here an empty string with its padding.
  const extended = Buffer.concat([common, Buffer.from(`${compression}\0\0`, 'latin1')]);
  return Buffer.concat([
    Buffer.from('AIFC'),
    chunk('FVER', AIFC_VERSION, true),
    chunk('COMM', extended, true),
  ]);
}

/** With `aiff`, the output keeps that file's encoding, byte order and metadata. */
export function planAiffOutput(request: OutputRequest, aiff?: AiffFile): OutputPlan {
  const { work, signal, path, sampleRate, options } = request;
  if (sampleRate === null) throw unknownRateError(signal, 'which an AIFF file has to state');
  const columns = audioColumns(signal);
  const kept = options.encoding ? undefined : aiff;
  const coding = options.encoding ? WAV_ENCODINGS[options.encoding] : losslessCoding(signal.description);
  const format: WavFormat = {
    ...(kept?.format ?? { ...coding, bigEndian: true, hasSignedBytes: true }),
    channels: columns.length,
    sampleRate,
  };
  checkDither(options, encodingName(format));
  const uncompressed = extname(path).toLowerCase() === '.aifc' ? 'NONE' : undefined;
  const compression =
    kept?.compression ?? (format.coding === 'float' ? `fl${format.validBits}` : uncompressed);

  const chunks = aiff?.metadata ?? [];
  const scale = markerScale(request);
  const warnings: Warning[] = [];
  if (scale && chunks.some(({ id }) => id === 'trns' || id === 'iXML')) {
    const message =
      'Markers and loops were moved to the new rate. Apple Loops transients and iXML still count the old samples.';
    warnings.push({ code: 'metadata-rate', message });
  }
  return {
    encoding: encodingName(format),
    step: stepOf(format),
    columns,
    isRandomAccess: true,
    warnings,
    async open(file, frames) {
      const opening = formatChunks(format, compression, frames);
      const soundBytes = 8 + frames * format.channels * format.sampleBytes;
      const formBytes = opening.length + metadataBytes(chunks) + 8 + soundBytes + (soundBytes % 2);
      if (formBytes > MAX_UINT32)
        throw inputError(
          'too-large',
          `${path} would take ${(formBytes / 2 ** 30).toFixed(1)} GB, and an AIFF file holds 4 GB. End its name in .wav or .flac.`,
        );
      file.write(Buffer.concat([chunkHeader('FORM', formBytes, true), opening]));
      return openSampleChunk(work.workspace, file, format, frames, {
        dataHeader: Buffer.concat([chunkHeader('SSND', soundBytes, true), Buffer.alloc(8)]),
        bigEndian: true,
        input: aiff,
        edit: scale && markerEditor(scale),
      });
    },
  };
}
