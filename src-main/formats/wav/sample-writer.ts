import type { Workspace } from '../../kernels/workspace.ts';
import { partOf, type Planes } from '../../stream/samples.ts';
import type { FileWriter } from '../../files/output-file.ts';
import { WriteBehind } from '../../stream/write-behind.ts';
import { compressionTable } from './companding.ts';
import { flipSignedBytes, isUsualStereo, type WavFormat } from './format.ts';

const BUFFER_BYTES = 1 << 20;

/** Encodes interleaved samples from the file's position on. The length is known, so each block has its place. */
export class SampleWriter {
  clippedSamples = 0;
  private readonly workspace: Workspace;
  private readonly file: FileWriter;
  private readonly dataPosition: number;
  private readonly frameBytes: number;
  private readonly format: WavFormat;
  private readonly behind: WriteBehind;
  private readonly codes: Uint8Array | undefined;
  private readonly endPosition: number;
  private filled = 0;

  constructor(workspace: Workspace, file: FileWriter, format: WavFormat, frames: number) {
    this.workspace = workspace;
    this.file = file;
    this.frameBytes = format.channels * format.sampleBytes;
    this.format = format;
    this.behind = new WriteBehind(workspace, file, BUFFER_BYTES);
    this.codes =
      format.coding === 'alaw' || format.coding === 'mulaw' ? compressionTable(format.coding) : undefined;
    this.dataPosition = file.position;
    this.endPosition = file.position + frames * this.frameBytes;
  }

  async write(planes: Planes, start: number): Promise<void> {
    const { file, frameBytes } = this;
    const position = this.dataPosition + start * frameBytes;
    if (position !== file.position + this.filled) {
      await this.flush();
      file.position = position;
    }
    for (let done = 0; done < planes[0].length;) {
      const capacity = Math.floor((BUFFER_BYTES - this.filled) / frameBytes);
      const frames = Math.min(capacity, planes[0].length - done);
      this.encode(partOf(planes, done, done + frames), this.behind.buffer.subarray(this.filled));
      this.filled += frames * frameBytes;
      done += frames;
      if (frames === capacity) await this.flush();
    }
  }

  /** Leaves the file's position after the samples. */
  async finish(): Promise<void> {
    await this.flush();
    await this.behind.finish();
    this.file.position = this.endPosition;
  }

  private async flush(): Promise<void> {
    await this.behind.send(this.behind.buffer.subarray(0, this.filled));
    this.filled = 0;
  }

  private encode(planes: Planes, bytes: Buffer): void {
    const { kernels } = this.workspace;
    const { channels, sampleBytes, bigEndian } = this.format;
    const [{ byteOffset, length }, right] = planes;
    if (isUsualStereo(this.format))
      this.clippedSamples += kernels.encodeStereo(
        bytes.byteOffset,
        sampleBytes,
        byteOffset,
        right.byteOffset,
        length,
      );
    else this.encodeEachChannel(planes, bytes);
    flipSignedBytes(this.format, bytes.subarray(0, length * this.frameBytes));
    if (bigEndian) kernels.reverseBytes(bytes.byteOffset, length * channels, sampleBytes);
  }

  private encodeEachChannel(planes: Planes, bytes: Buffer): void {
    const { kernels } = this.workspace;
    const { coding, sampleBytes, validBits } = this.format;
    planes.forEach((plane, channel) => {
      const operands = [
        plane.byteOffset,
        plane.length,
        bytes.byteOffset + channel * sampleBytes,
        this.frameBytes,
        sampleBytes,
      ] as const;
      if (this.codes) this.compress(this.codes, plane, bytes.subarray(channel));
      else if (coding === 'float') kernels.encodeFloat(...operands);
      else this.clippedSamples += kernels.encodeInteger(...operands, validBits);
    });
  }

  private compress(codes: Uint8Array, plane: Float64Array, bytes: Buffer): void {
    for (let frame = 0; frame < plane.length; frame++) {
      const level = Math.round(32768 * plane[frame]);
      const limited = level > 32767 ? 32767 : level >= -32768 ? level : -32768;
      if (limited !== level) this.clippedSamples++;
      bytes[frame * this.format.channels] = codes[limited + 32768];
    }
  }
}
