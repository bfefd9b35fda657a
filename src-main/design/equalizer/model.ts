/**
 * The gain of peaks and shelves in dB, with its derivatives, for the fit. With the warped frequency
 * t = tan(π f / Fs), u = (t / t₀)², A = 10^(g / 40) and d = 1/Q², the gain is 10 log₁₀(N / D):
 *
 *   peak         N = (1 − u)² + u d A²,          D = (1 − u)² + u d / A²
 *   low shelf    N = A² ((A − u)² + u d A),      D = (1 − A u)² + u d A
 *   high shelf   the low shelf at 1/u
 *
 * The parameters are ln t₀, g and ln Q, in which a step of one size has a similar effect at any frequency.
 */

export type FittedType = 'peak' | 'lowShelf' | 'highShelf';

export interface FittedBand {
  type: FittedType;
  /** ln t₀, g and ln Q. */
  parameters: number[];
}

export const PARAMETERS_PER_BAND = 3;
/** Converts the natural logarithm of a power ratio to dB. */
export const DB_PER_LOG = 10 / Math.LN10;

/** ln t. */
export function warp(frequency: number, sampleRate: number): number {
  return Math.log(Math.tan((Math.PI * frequency) / sampleRate));
}

export function unwarp(position: number, sampleRate: number): number {
  return (sampleRate * Math.atan(Math.exp(position))) / Math.PI;
}

/**
 * Multiplies `power` by the band's N / D at each t² in `squares`. If `slopes` is given, its three rows receive the
 * derivatives of the gain in dB.
 */
export function applyBand(
  { type, parameters: [position, gainDb, logQ] }: FittedBand,
  squares: Float64Array,
  power: Float64Array,
  slopes?: Float64Array[],
): void {
  const a = Math.exp(gainDb / (4 * DB_PER_LOG));
  const d = Math.exp(-2 * logQ);
  const scale = Math.exp(-2 * position);
  const [byPosition, byGain, byQ] = slopes ?? [];
  if (type === 'peak') {
    const [above, below] = [d * a * a, d / (a * a)];
    for (let i = 0; i < squares.length; i++) {
      const u = squares[i] * scale;
      const v = 1 - u;
      const numerator = v * v + u * above;
      const denominator = v * v + u * below;
      power[i] *= numerator / denominator;
      if (!slopes) continue;
      const n = u / numerator;
      const m = u / denominator;
      byPosition[i] = 2 * DB_PER_LOG * ((2 * v - above) * n - (2 * v - below) * m);
      byGain[i] = (above * n + below * m) / 2;
      byQ[i] = 2 * DB_PER_LOG * (below * m - above * n);
    }
    return;
  }
  const isLow = type === 'lowShelf';
  for (let i = 0; i < squares.length; i++) {
    const u = isLow ? squares[i] * scale : 1 / (squares[i] * scale);
    const x = a - u;
    const y = 1 - a * u;
    const damping = u * d * a;
    const n = 1 / (x * x + damping);
    const m = 1 / (y * y + damping);
    power[i] *= (a * a * m) / n;
    if (!slopes) continue;
    const denominatorSlope = (damping - 2 * y * a * u) * m;
    byPosition[i] = (isLow ? -2 : 2) * DB_PER_LOG * ((damping - 2 * x * u) * n - denominatorSlope);
    byGain[i] = (2 + (damping + 2 * x * a) * n - denominatorSlope) / 4;
    byQ[i] = 2 * DB_PER_LOG * damping * (m - n);
  }
}
