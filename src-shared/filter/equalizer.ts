export type EqualizerBandType =
  'peak' | 'lowShelf' | 'highShelf' | 'lowpass' | 'highpass' | 'bandpass' | 'notch' | 'allpass';

/** One band of a parametric equalizer. Its width is one of `q`, `bandwidth` and `slope`; without any, Q is 1/√2. */
export interface EqualizerBand {
  type: EqualizerBandType;
  /** The center, the cutoff or a shelf's midpoint: in hertz with a sample rate, else a fraction of Nyquist. */
  frequency: number;
  /** For peaks and shelves. */
  gainDb?: number;
  q?: number;
  /** In octaves. */
  bandwidth?: number;
  /** For shelves. 1 is the steepest slope without overshoot. */
  slope?: number;
  /** `false` keeps the band in the list but out of the filter. */
  enabled?: boolean;
}

export interface Equalizer {
  preampDb: number;
  bands: EqualizerBand[];
}
