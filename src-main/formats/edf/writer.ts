import { inputError, type Warning } from '../../../src-shared/errors.ts';
import type { FileWriter } from '../../files/output-file.ts';
import type { Planes } from '../../stream/samples.ts';
import { Spool } from '../../stream/spool.ts';
import type { Work } from '../../stream/work.ts';
import type { SignalWriter } from '../codec.ts';
import { MAX_COUNT, type Range } from './fields.ts';
import {
  digitalLimits,
  headerBytes,
  scaleOf,
  VARIANTS,
  type FileFields,
  type Scale,
  type SignalFields,
  type Variant,
} from './header.ts';
import { readDigital, recordsPerBatch, writeDigital } from './records.ts';
import type { Timeline } from './timeline.ts';

export interface OutputSignal {
  fields: Omit<SignalFields, 'samples'>;
  /** In each data record. */
  samples: number;
  /** The index of its plane, or a function that fills its bytes in a record. */
  source: number | ((record: number, bytes: Buffer) => void);
  /** Where digital values saturate, if not at the range in `fields`. */
  limits?: Range;
}

export interface EdfLayout {
  variant: Variant;
  fields: Omit<FileFields, 'version' | 'headerBytes' | 'records' | 'signals'>;
  signals: OutputSignal[];
  /** Of the signals that come as planes. Frames in its pauses are not stored. */
  timeline: Timeline;
}

/** Writes data records from blocks in order. */
export class RecordWriter implements SignalWriter {
  readonly warnings: Warning[] = [];
  private readonly file: FileWriter;
  private readonly timeline: Timeline;
  private readonly width: number;
  private readonly signals: (OutputSignal & { byteOffset: number; scale: Scale })[];
  private readonly recordBytes: number;
  private readonly batch: Buffer;
  private filled = 0;
  /** Frames that have arrived. */
  private end = 0;
  private clippedSamples = 0;
  private missingSamples = 0;

  constructor(file: FileWriter, { variant, fields, signals, timeline }: EdfLayout) {
    const { version, sampleBytes } = VARIANTS[variant];
    const records = timeline.segments.reduce((total, segment) => total + segment.records, 0);
    if (records > MAX_COUNT)
      throw inputError(
        'too-large',
        `${file.path} would need over ${MAX_COUNT} data records. End its name in .wav.`,
      );
    const signalFields = signals.map((signal) => ({ ...signal.fields, samples: `${signal.samples}` }));
    let recordBytes = 0;
    this.signals = signals.map((signal, index) => {
      const scale = scaleOf(signalFields[index], variant) ?? {
        gain: 1,
        offset: 0,
        ...digitalLimits(variant),
      };
      const byteOffset = recordBytes;
      recordBytes += signal.samples * sampleBytes;
      return { ...signal, byteOffset, scale: { ...scale, ...signal.limits } };
    });
    this.file = file;
    this.timeline = timeline;
    this.width = sampleBytes;
    this.recordBytes = recordBytes;
    this.batch = Buffer.alloc(recordBytes * Math.min(records, recordsPerBatch(recordBytes)));
    file.write(headerBytes({ ...fields, version, records: `${records}` }, signalFields));
  }

  write(planes: Planes, start: number): void {
    const count = planes[0].length;
    for (let done = 0; done < count;) {
      const { record, offset, length } = this.timeline.locate(start + done);
      if (record !== undefined) {
        for (const { source, byteOffset, scale } of this.signals)
          if (typeof source === 'number')
            this.encode(
              planes[source].subarray(done, done + length),
              this.filled + byteOffset + offset * this.width,
              scale,
            );
        if (done + length <= count) this.completeRecord(record);
      }
      done += length;
    }
    this.end = start + count;
  }

  async finish(): Promise<number> {
    this.pad();
    this.file.write(this.batch.subarray(0, this.filled));
    if (this.missingSamples > 0) {
      const message = `The format has no missing values, so ${this.missingSamples} were written as 0, or as the end of their channel's range that is nearest to it.`;
      this.warnings.push({ code: 'missing-filled', message });
    }
    return this.clippedSamples;
  }

  private encode(values: Float64Array, position: number, { gain, offset, min, max }: Scale): void {
    const { batch, width } = this;
    for (let n = 0, at = position; n < values.length; n++, at += width) {
      let level = Math.floor((values[n] - offset) / gain + 0.5);
      if (!(level >= min && level <= max)) {
        if (Number.isNaN(level)) {
          this.missingSamples++;
          level = Math.round(-offset / gain);
        } else this.clippedSamples++;
        level = Math.max(min, Math.min(max, level));
      }
      writeDigital(batch, at, width, level);
    }
  }

  private completeRecord(record: number): void {
    const { batch, filled, width } = this;
    for (const { source, byteOffset, samples } of this.signals)
      if (typeof source !== 'number')
        source(record, batch.subarray(filled + byteOffset, filled + byteOffset + samples * width));
    this.filled = (filled + this.recordBytes) % batch.length;
    if (this.filled === 0) this.file.write(batch);
  }

  /** A file holds whole records, so the last value of each signal is repeated to the end of the last one. */
  private pad(): void {
    const { batch, width, timeline, recordBytes } = this;
    const padding = timeline.frames - this.end;
    while (this.end < timeline.frames) {
      const { record, offset, length } = timeline.locate(this.end);
      this.end += length;
      if (record === undefined) continue;
      // At the start of a record, the last value is at the end of the record before it.
      const last =
        offset > 0
          ? this.filled + (offset - 1) * width
          : (this.filled || batch.length) - recordBytes + (length - 1) * width;
      for (const { source, byteOffset } of this.signals) {
        if (typeof source !== 'number') continue;
        const level = readDigital(batch, last + byteOffset, width);
        for (let n = offset; n < offset + length; n++)
          writeDigital(batch, this.filled + byteOffset + n * width, width, level);
      }
      this.completeRecord(record);
    }
    const message = `The format holds whole data records, so the last value was repeated for ${padding} more ${padding === 1 ? 'sample' : 'samples'}.`;
    if (padding > 0) this.warnings.push({ code: 'padded', message });
  }
}

/** For a header that depends on the range of each plane. The samples wait in a temporary file until it is known. */
export function fittingWriter(
  work: Work,
  file: FileWriter,
  { channels, frames }: { channels: number; frames: number },
  layoutFor: (ranges: Range[]) => EdfLayout,
): SignalWriter {
  const spool = new Spool(work, channels);
  const ranges = Array.from({ length: channels }, () => ({ min: Infinity, max: -Infinity }));
  const warnings: Warning[] = [];
  return {
    warnings,
    write(planes, start) {
      spool.write(start, planes);
      planes.forEach((plane, index) => {
        const extent = work.workspace.finiteExtent(plane);
        ranges[index] = {
          min: Math.min(ranges[index].min, extent.min),
          max: Math.max(ranges[index].max, extent.max),
        };
      });
    },
    async finish() {
      const writer = new RecordWriter(file, layoutFor(ranges));
      await work.stream(spool.samples(frames), 'Writing')((planes, start) => writer.write(planes, start));
      const clippedSamples = await writer.finish();
      warnings.push(...writer.warnings);
      return clippedSamples;
    },
  };
}
