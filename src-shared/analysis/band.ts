/** A function of frequency, in fractions of Nyquist. */
export type Curve = (frequency: number) => number;

/**
 * What is compared with the desired value: |H|; the signed zero-phase response of a linear-phase filter;
 * H itself, with `desiredImag`; or the group delay in samples, minus the constant that fits best.
 */
export type BandQuantity = 'magnitude' | 'amplitude' | 'complex' | 'delay';

/**
 * How a band is reported, and what its `limit` means.
 * - `ripple`: dB peak to peak. The limit's range is centered on the desired gain (the FIR convention).
 * - `variation`: dB peak to peak, at any gain.
 * - `droop`: dB below a gain of 1, which may not be exceeded (the IIR convention).
 * - `attenuation`: dB below a gain of 1.
 * - `deviation`: the largest |value - desired|.
 * - `weighted`: the largest weight * |value - desired|.
 * - `decibels`: the largest |20 log10(1 + weight * (value - desired))|. With a weight of 1 / desired, that is the error in dB.
 */
export type FigureKind =
  'ripple' | 'variation' | 'droop' | 'attenuation' | 'deviation' | 'weighted' | 'decibels';

export type ShapeName = 'lowpass' | 'highpass' | 'bandpass' | 'bandstop';

/** A range of frequencies and the desired response there. Design, measuring and the drawn mask all read it. */
export interface Band {
  name: string;
  kind: 'pass' | 'stop' | 'target';
  /** Fractions of Nyquist. They may be equal, and are negative only for complex filters. */
  low: number;
  high: number;
  quantity: BandQuantity;
  desired: Curve;
  desiredImag?: Curve;
  /** The error is weight * |value - desired|. */
  weight: Curve;
  figure: FigureKind;
  limit?: number;
  /** Corners of `desired` or `weight`, where the error can peak without being flat. */
  knots?: number[];
  /** When given, only these frequencies count. */
  points?: number[];
  /** True leaves the band out of the report's `error`: a constraint beside an objective. */
  constraintOnly?: boolean;
  /** The transitions fill this band, so its edges are nominal. With only such bands, the report has no `error`. */
  inTransition?: boolean;
  /** The specification fields behind the edges and the limit, so that a mask can be dragged. */
  fields?: { low?: string; high?: string; limit?: string };
}

/** A fraction of Nyquist in the user's unit, rounded to undo the round-off of normalizing it. */
export function inUnits(frequency: number, nyquist: number): number {
  return Number((frequency * nyquist).toPrecision(14));
}

export function constant(value: number): Curve {
  return () => value;
}

/** Straight lines through the points, constant beyond them. At a repeated frequency the later value holds. */
export function piecewiseLinear(frequencies: ArrayLike<number>, values: ArrayLike<number>): Curve {
  const last = frequencies.length - 1;
  return (frequency) => {
    if (frequency >= frequencies[last]) return values[last];
    if (frequency < frequencies[0]) return values[0];
    let low = 0;
    let high = last;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (frequencies[middle] <= frequency) low = middle;
      else high = middle;
    }
    const fraction = (frequency - frequencies[low]) / (frequencies[high] - frequencies[low]);
    return values[low] + fraction * (values[high] - values[low]);
  };
}
