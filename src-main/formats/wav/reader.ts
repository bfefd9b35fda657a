import type { InputFile } from '../../files/input-file.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import type { Planes, Samples } from '../../stream/samples.ts';
import type { Signal } from '../signal.ts';
import { adpcmFrames, decodeAdpcm } from './adpcm.ts';
import type { Chunk } from './chunks.ts';
import { expansionTable } from './companding.ts';
import { flipSignedBytes, isUsualStereo, type WavFormat } from './format.ts';

/** The samples of a WAV or AIFF file. */
export interface InterleavedFile {
  file: InputFile;
  format: WavFormat;
  /** Bytes of a frame, or of an ADPCM block. */
  blockBytes: number;
  frames: number;
  data: Chunk;
}

/** A range of the data chunk that is in a buffer, or being read into it. */
interface BufferedRange {
  buffer: Buffer;
  offset: number;
  length: number;
  done: Promise<void>;
}

/** The most bytes in one read, which matters when few channels of many are wanted. */
const MAX_READ_BYTES = 4 << 20;
/** Several blocks at a time, because each switch between threads can wait for a busy machine. */
const READ_AHEAD_BYTES = 1 << 20;

/** Some channels of a WAV or AIFF file. While one block is worked on, the next is read. */
class WavReader implements Samples {
  readonly channels: number;
  readonly frames: number;
  private readonly workspace: Workspace;
  private readonly wav: InterleavedFile;
  private readonly chosen: number[];
  private readonly levels: Int16Array | undefined;
  private readonly framesPerBlock: number;
  private current: BufferedRange;
  private ahead: BufferedRange;

  /** `chosen` counts channels from 0. */
  constructor(workspace: Workspace, wav: InterleavedFile, chosen: number[]) {
    const { coding, channels } = wav.format;
    this.workspace = workspace;
    this.wav = wav;
    this.chosen = chosen;
    this.channels = chosen.length;
    this.frames = wav.frames;
    this.levels = coding === 'alaw' || coding === 'mulaw' ? expansionTable(coding) : undefined;
    this.framesPerBlock = coding === 'ima-adpcm' ? adpcmFrames(wav.blockBytes, channels) : 1;
    this.current = this.begin(workspace.bytes(0), 0, 0);
    this.ahead = this.begin(workspace.bytes(0), 0, 0);
    workspace.defer(() => this.ahead.done);
  }

  async read(start: number, planes: Planes): Promise<void> {
    const { blockBytes, format } = this.wav;
    for (let done = 0, step = 0; done < planes[0].length; done += step) {
      step = this.framesBuffered(start + done) || Math.floor(MAX_READ_BYTES / blockBytes);
      const part = planes.map((plane) => plane.subarray(done, done + step));
      const first = Math.floor((start + done) / this.framesPerBlock);
      const end = Math.ceil((start + done + part[0].length) / this.framesPerBlock);
      const bytes = await this.fetch(first * blockBytes, (end - first) * blockBytes);
      if (format.coding === 'ima-adpcm') this.decodeBlocks(bytes, (start + done) % this.framesPerBlock, part);
      else this.decodeFrames(bytes, part);
    }
  }

  /** A read is split where a buffer ends, so that blocks of varying length also use what was read ahead. */
  private framesBuffered(frame: number): number {
    const { blockBytes } = this.wav;
    const byte = Math.floor(frame / this.framesPerBlock) * blockBytes;
    const range = [this.current, this.ahead].find(
      ({ offset, length }) => byte >= offset && byte < offset + length,
    );
    return range ? Math.ceil((range.offset + range.length) / blockBytes) * this.framesPerBlock - frame : 0;
  }

  private async fetch(offset: number, wanted: number): Promise<Buffer> {
    const end = Math.min(offset + wanted, this.wav.data.size);
    const holds = (fetch: BufferedRange): boolean =>
      offset >= fetch.offset && end <= fetch.offset + fetch.length;
    if (!holds(this.current)) {
      const { buffer: idle, offset: lastOffset, length: lastLength } = this.current;
      const isSequential = offset >= lastOffset && offset <= lastOffset + lastLength;
      await this.ahead.done;
      this.current = holds(this.ahead) ? this.ahead : this.begin(this.ahead.buffer, offset, wanted);
      await this.current.done;
      const length = isSequential ? wanted * Math.ceil(READ_AHEAD_BYTES / wanted) : 0;
      this.ahead = this.begin(idle, this.current.offset + this.current.length, length);
    }
    return this.current.buffer.subarray(offset - this.current.offset, end - this.current.offset);
  }

  private begin(reusable: Buffer, offset: number, wanted: number): BufferedRange {
    const { file, data, format } = this.wav;
    const length = Math.min(wanted, data.size - offset);
    const buffer = length <= reusable.length ? reusable : this.workspace.bytes(2 * length);
    const done = file.fill(buffer.subarray(0, length), data.position + offset).then(() => {
      const { bigEndian, coding, sampleBytes } = format;
      flipSignedBytes(format, buffer.subarray(0, length));
      if (bigEndian && coding !== 'ima-adpcm')
        this.workspace.kernels.reverseBytes(buffer.byteOffset, Math.floor(length / sampleBytes), sampleBytes);
    });
    // An error is reported when the bytes are requested.
    done.catch(() => undefined);
    return { buffer, offset, length, done };
  }

  private decodeFrames(bytes: Buffer, planes: Planes): void {
    const { kernels } = this.workspace;
    const { levels } = this;
    const { blockBytes, format } = this.wav;
    const { sampleBytes } = format;
    if (isUsualStereo(format) && blockBytes === 2 * sampleBytes && this.chosen.join() === '0,1') {
      const [left, right] = planes;
      return kernels.decodeStereo(
        bytes.byteOffset,
        sampleBytes,
        left.byteOffset,
        right.byteOffset,
        left.length,
      );
    }
    const decode = format.coding === 'float' ? kernels.decodeFloat : kernels.decodeInteger;

    planes.forEach((plane, index) => {
      const first = this.chosen[index] * sampleBytes;
      if (!levels)
        return decode(bytes.byteOffset + first, blockBytes, sampleBytes, plane.byteOffset, plane.length);
      for (let frame = 0; frame < plane.length; frame++)
        plane[frame] = levels[bytes[first + frame * blockBytes]] / 32768;
    });
  }

  private decodeBlocks(bytes: Buffer, skipped: number, planes: Planes): void {
    const { blockBytes, format } = this.wav;
    for (let offset = 0, frame = -skipped; offset < bytes.length; offset += blockBytes) {
      const block = bytes.subarray(offset, offset + blockBytes);
      planes.forEach((plane, index) => {
        const output = plane.subarray(Math.max(0, frame), frame + this.framesPerBlock);
        decodeAdpcm(block, this.chosen[index], format.channels, Math.max(0, -frame), output);
      });
      frame += this.framesPerBlock;
    }
  }
}

export function interleavedAccess(
  workspace: Workspace,
  source: InterleavedFile,
): Pick<Signal, 'samples' | 'mayHaveNonFinite' | 'isRandomAccess' | 'byteOffsetOf'> {
  const { data, blockBytes, format } = source;
  return {
    samples: (columns) =>
      new WavReader(
        workspace,
        source,
        columns.map((column) => column - 1),
      ),
    mayHaveNonFinite: format.coding === 'float',
    isRandomAccess: true,
    byteOffsetOf: (frame, column) => data.position + frame * blockBytes + (column - 1) * format.sampleBytes,
  };
}
