import type { InputFile } from '../../files/input-file.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import type { Planes, Samples } from '../../stream/samples.ts';
import { FrameError } from './bits.ts';
import { FileWindow } from './file-window.ts';
import { FrameDecoder } from './frame-decoder.ts';
import { readFrameHeader } from './frame-header.ts';
import type { FlacMetadata } from './metadata.ts';
import { frameError, type FrameIndex } from './scan.ts';
import { lastAtOrBefore } from '../../stream/search.ts';

export interface FlacFile extends FlacMetadata {
  file: InputFile;
  index: FrameIndex;
}

/** Some channels of a FLAC file. It keeps one decoded frame, and seeks through the index. */
export class FlacReader implements Samples {
  readonly channels: number;
  readonly frames: number;
  private readonly flac: FlacFile;
  private readonly chosen: number[];
  private readonly window: FileWindow;
  private readonly decoder: FrameDecoder;
  /** The samples that the decoder holds, and the place of the frame that follows them. */
  private first = 0;
  private end = 0;
  private nextPosition: number;

  /** `chosen` counts channels from 0. */
  constructor(workspace: Workspace, flac: FlacFile, chosen: number[]) {
    const { file, format, index } = flac;
    this.flac = flac;
    this.chosen = chosen;
    this.channels = chosen.length;
    this.frames = index.frames;
    this.window = new FileWindow(workspace, file, index.maxFrameBytes);
    this.decoder = new FrameDecoder(workspace, format.channels, index.maxBlockSize);
    this.nextPosition = flac.audioPosition;
  }

  read(start: number, planes: Planes): void {
    const step = 2 ** (1 - this.flac.format.bits);
    if (start < this.first || start > this.end) this.seek(start);
    for (let done = 0; done < planes[0].length;) {
      while (start + done >= this.end) this.decodeNext();
      const offset = start - this.first;
      const until = Math.min(planes[0].length, this.end - start);
      for (const [index, plane] of planes.entries()) {
        const levels = this.decoder.levels[this.chosen[index]];
        for (let n = done; n < until; n++) plane[n] = levels[offset + n] * step;
      }
      done = until;
    }
  }

  private seek(sample: number): void {
    const { seekSamples, seekPositions } = this.flac.index;
    const point = lastAtOrBefore(seekSamples.length, (index) => seekSamples[index], sample);
    if (sample >= this.first && seekSamples[point] <= this.end) return;
    this.first = this.end = seekSamples[point];
    this.nextPosition = seekPositions[point];
  }

  private decodeNext(): void {
    const { file, format, index } = this.flac;
    const bytes = this.window.at(this.nextPosition);
    this.first = this.end;
    try {
      const header = readFrameHeader(bytes, 0, format);
      if (header?.channels !== format.channels || header.blockSize > index.maxBlockSize)
        throw new FrameError('there is no valid frame header');
      this.nextPosition += this.decoder.decode(bytes, header);
      this.end += header.blockSize;
    } catch (error) {
      throw error instanceof FrameError
        ? frameError(file, this.nextPosition, this.end, error.message)
        : error;
    }
  }
}
