import type { FileWriter } from '../../files/output-file.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import type { SignalWriter } from '../codec.ts';
import type { Chunk } from './chunks.ts';
import type { WavFormat } from './format.ts';
import { copyChunks, type ChunkEditor } from './metadata.ts';
import type { InterleavedFile } from './reader.ts';
import { SampleWriter } from './sample-writer.ts';

/** What stands around the samples of a WAV or AIFF file, after the chunks that give their format. */
interface Framing {
  /** Directly before the samples. */
  dataHeader: Buffer;
  /** The byte order of the chunks, which in AIFF-C need not be that of the samples. */
  bigEndian: boolean;
  /** The file whose other chunks are copied, each on its own side of the samples. */
  input?: InterleavedFile & { metadata: Chunk[] };
  edit?: ChunkEditor;
}

/** Writes the rest of a WAV or AIFF file: the chunk of samples, and the metadata before and after it. */
export function openSampleChunk(
  workspace: Workspace,
  file: FileWriter,
  format: WavFormat,
  frames: number,
  { dataHeader, bigEndian, input, edit }: Framing,
): SignalWriter {
  const copyMetadata = (beforeSamples: boolean): void => {
    if (!input) return;
    const side = input.metadata.filter(({ position }) => position < input.data.position === beforeSamples);
    copyChunks(input.file, side, file, bigEndian, edit);
  };
  copyMetadata(true);
  file.write(dataHeader);
  const writer = new SampleWriter(workspace, file, format, frames);
  return {
    write: (planes, start) => writer.write(planes, start),
    async finish() {
      await writer.finish();
      // Chunks have an even length.
      file.write(Buffer.alloc((frames * format.channels * format.sampleBytes) % 2));
      copyMetadata(false);
      return writer.clippedSamples;
    },
  };
}
