/**
 * Reduces a range of a signal to what the window plots: a min-max envelope, and spectra.
 *
 * The spectrum is Welch's method: the mean of the periodograms |S X[k]|² of windowed segments, where X is the
 * zero-padded FFT of w[n] x[n]. The scale S = 2 / Σw (1 / Σw for an I/Q pair) makes it a power spectrum in which a
 * sine of amplitude 1 is at 0 dB, not a density. The spectrogram keeps each periodogram.
 *
 * A step has no finite transform, so its first difference is transformed and divided by |1 − e^(−jω)| = 2 sin(ω/2).
 */
import { toDecibels } from '../../../src-shared/numeric/decibels.ts';
import { nextPowerOfTwo, spectrumOf } from '../../../src-shared/numeric/fft.ts';
import { WINDOWS } from '../../../src-shared/numeric/windows.ts';
import type { Envelope, Spectra } from '../../../src-shared/signal/view.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import type { Planes } from '../../stream/samples.ts';

/** About one for each pixel. A range of up to three times as many frames shows every sample. */
const ENVELOPE_PARTS = 1200;
/**
 * The limits keep the time and memory independent of the signal's length. The segments overlap by up to
 * 1 − 1 / `hopsPerSegment`: 75 % suits this narrow window, and more only smooths the spectrogram's picture.
 */
const SPECTRUM = { maxLength: 8192, maxSegments: 128, hopsPerSegment: 4 };
const SPECTROGRAM = { maxLength: 1024, maxSegments: 640, hopsPerSegment: 32 };
/** Kaiser's β for sidelobes 106 dB down, so that leakage does not hide a stopband. */
const KAISER_SHAPE = 14;

export class EnvelopeCollector {
  private readonly workspace: Workspace;
  private readonly frames: number;
  private readonly envelope: Envelope;

  constructor(workspace: Workspace, frames: number) {
    const parts = frames <= 3 * ENVELOPE_PARTS ? frames : ENVELOPE_PARTS;
    this.workspace = workspace;
    this.frames = frames;
    this.envelope = {
      low: new Float64Array(parts).fill(Infinity),
      high: new Float64Array(parts).fill(-Infinity),
    };
  }

  add(plane: Float64Array, start: number): void {
    const { low, high } = this.envelope;
    for (let done = 0; done < plane.length;) {
      const part = Math.floor(((start + done) * low.length) / this.frames);
      const end = Math.ceil(((part + 1) * this.frames) / low.length) - start;
      const { min, max } = this.workspace.extent(plane.subarray(done, end));
      low[part] = Math.min(low[part], min);
      high[part] = Math.max(high[part], max);
      done = end;
    }
  }

  result(): Envelope {
    const finite = (values: Float64Array): Float64Array =>
      values.map((value) => (Number.isFinite(value) ? value : NaN));
    return { low: finite(this.envelope.low), high: finite(this.envelope.high) };
  }
}

/** The RMS level and the peak, in dB. Missing values are left out. */
export class LevelCollector {
  private energy = 0;
  private count = 0;
  private peak = 0;

  add(plane: Float64Array): void {
    for (const value of plane) {
      if (!Number.isFinite(value)) continue;
      this.energy += value * value;
      this.count++;
      this.peak = Math.max(this.peak, Math.abs(value));
    }
  }

  result(): { rmsDb: number; peakDb: number } {
    return {
      rmsDb: toDecibels(Math.sqrt(this.energy / Math.max(1, this.count))),
      peakDb: toDecibels(this.peak),
    };
  }
}

/** An impulse or a step is transformed whole, because a window would weigh it by where it happens to lie. */
export type SpectrumKind = 'mean' | 'spectrogram' | 'impulse' | 'step';

function isTransient(kind: SpectrumKind): boolean {
  return kind === 'impulse' || kind === 'step';
}

/** Segments are spaced evenly over a range. They overlap on a short one, and leave gaps on a long one. */
export class SpectrumCollector {
  readonly centers: [number, number];
  private readonly kind: SpectrumKind;
  private readonly length: number;
  private readonly starts: number[];
  /** By segment: the real part, and for an I/Q pair the imaginary part. */
  private readonly segments: Float64Array[][];

  constructor(kind: SpectrumKind, frames: number, isComplex: boolean) {
    const { maxLength, maxSegments, hopsPerSegment } = kind === 'spectrogram' ? SPECTROGRAM : SPECTRUM;
    // About √frames balances the time and frequency resolution of a spectrogram.
    const preferredLength =
      kind === 'spectrogram' ? nextPowerOfTwo(2 * Math.sqrt(frames)) : Math.max(256, Math.floor(frames / 2));
    const length = isTransient(kind) ? frames : Math.min(frames, maxLength, preferredLength);
    const count = Math.min(maxSegments, Math.ceil((frames - length) / (length / hopsPerSegment)) + 1);
    this.kind = kind;
    this.length = length;
    this.starts = Array.from({ length: count }, (_, index) =>
      Math.round((index * (frames - length)) / Math.max(1, count - 1)),
    );
    this.segments = this.starts.map(() =>
      Array.from({ length: isComplex ? 2 : 1 }, () => new Float64Array(length)),
    );
    this.centers = [length / 2, frames - length / 2];
  }

  add(planes: Planes, start: number): void {
    this.starts.forEach((first, index) => {
      const from = Math.max(first, start);
      const to = Math.min(first + this.length, start + planes[0].length);
      if (to <= from) return;
      this.segments[index].forEach((part, channel) =>
        part.set(planes[channel].subarray(from - start, to - start), from - first),
      );
    });
  }

  /** `ratio` is the signal's rate over the input's. A transient's transform grows with it, so it is divided out. */
  result(ratio = 1): Spectra {
    const { kind, length, segments } = this;
    const isComplex = segments[0].length === 2;
    const size = Math.max(512, nextPowerOfTwo(length));
    const bins = isComplex ? size + 1 : size / 2 + 1;
    const window =
      isTransient(kind) || length < 3 ? Array(length).fill(1) : WINDOWS.kaiser.values(length, KAISER_SHAPE);
    const scale = isTransient(kind)
      ? 1 / ratio
      : (isComplex ? 1 : 2) / window.reduce((sum, value) => sum + value);
    const columns = kind === 'spectrogram' ? segments.length : 1;
    const powers = new Float64Array(columns * bins);

    segments.forEach((parts, index) => {
      for (const part of parts)
        for (let frame = 0; frame < length; frame++)
          part[frame] = Number.isFinite(part[frame]) ? scale * window[frame] * part[frame] : 0;

      const [real, imaginary] =
        kind === 'step'
          ? parts.map((part) => part.map((value, frame) => value - (part[frame - 1] ?? value)))
          : parts;
      const { re, im } = spectrumOf(real, size, imaginary);
      const offset = (index % columns) * bins;
      for (let bin = 0; bin < bins; bin++) {
        const at = isComplex ? (bin + size / 2) % size : bin;
        const weight = kind === 'step' ? (2 * Math.sin((Math.PI * (at || 0.5)) / size)) ** -2 : 1;
        powers[offset + bin] += (weight * (re[at] ** 2 + im[at] ** 2) * columns) / segments.length;
      }
    });
    return { columns, levels: new Float32Array(powers.map((power) => toDecibels(Math.sqrt(power)))) };
  }
}
