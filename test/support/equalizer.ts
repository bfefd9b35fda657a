import { seededRandom } from '../../src-shared/numeric/random.ts';

export function logSpaced(low, high, count) {
  return Array.from({ length: count }, (_, index) => low * (high / low) ** (index / (count - 1)));
}

/** The gain of sections in dB, evaluated directly. */
export function sectionsDb(sos, frequency, sampleRate) {
  const w = (2 * Math.PI * frequency) / sampleRate;
  const size = (c0, c1, c2) => Math.hypot((c0 + c2) * Math.cos(w) + c1, (c0 - c2) * Math.sin(w));
  return sos.reduce(
    (sum, [b0, b1, b2, a0, a1, a2]) => sum + 20 * Math.log10(size(b0, b1, b2) / size(a0, a1, a2)),
    0,
  );
}

/** The gain of peaks in dB, from the cookbook's analog prototype on the warped frequency axis. */
export function peaksDb(peaks, frequency, sampleRate) {
  return peaks.reduce((sum, { frequency: center, gainDb, q }) => {
    const x = Math.tan((Math.PI * frequency) / sampleRate) / Math.tan((Math.PI * center) / sampleRate);
    const a = 10 ** (gainDb / 40);
    return sum + 20 * Math.log10(Math.hypot(1 - x * x, (x * a) / q) / Math.hypot(1 - x * x, x / (a * q)));
  }, 0);
}

/** Peaks spread from 60 Hz to 6 kHz, with gains of 2 to 7 dB either way. */
export function randomPeaks(seed, count) {
  const random = seededRandom(1 + 7919 * seed);
  const between = (low, high) => low + (high - low) * random();
  return logSpaced(60, 6000, count).map((center) => ({
    type: 'peak',
    frequency: center * between(0.8, 1.2),
    gainDb: (random() < 0.5 ? -1 : 1) * between(2, 7),
    q: between(0.7, 4),
  }));
}

export function standardDeviation(values) {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
}

/** Bands of every type and every kind of width, each with the same filter as a sox effect. */
export const SOX_BANDS = [
  [{ type: 'peak', frequency: 1200, gainDb: -4.5, q: 2.5 }, 'equalizer 1200 2.5q -4.5'],
  [{ type: 'peak', frequency: 15000, gainDb: 6, bandwidth: 0.5 }, 'equalizer 15000 0.5o 6'],
  [{ type: 'lowShelf', frequency: 105, gainDb: 6, q: 0.9 }, 'bass 6 105 0.9q'],
  [{ type: 'lowShelf', frequency: 300, gainDb: -9, slope: 0.5 }, 'bass -9 300 0.5s'],
  [{ type: 'highShelf', frequency: 9000, gainDb: -2, slope: 1 }, 'treble -2 9000 1s'],
  [{ type: 'highShelf', frequency: 4000, gainDb: 5, bandwidth: 2 }, 'treble 5 4000 2o'],
  [{ type: 'lowpass', frequency: 5000 }, 'lowpass -2 5000'],
  [{ type: 'highpass', frequency: 80, q: 1.3 }, 'highpass -2 80 1.3q'],
  [{ type: 'bandpass', frequency: 2000, bandwidth: 1 }, 'bandpass 2000 1o'],
  [{ type: 'notch', frequency: 50, q: 10 }, 'bandreject 50 10q'],
  [{ type: 'allpass', frequency: 700, q: 0.6 }, 'allpass 700 0.6q'],
] as const;
