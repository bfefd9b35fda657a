/**
 * Round-off noise. Each rounding is taken as white noise that is independent of the others, which holds for an input
 * that moves by many steps from sample to sample. A section turns the noise density S at its input into
 *
 *   (S |B|² + σ²) / |A|²,
 *
 * where σ² is the variance of its own rounding. Power is followed in cells of frequency that resolve the poles, so the
 * cost does not grow with the length of the impulse response. All poles must be stable.
 */
import { magnitudeResponse } from '../analysis/response.ts';
import type { FirFilter } from '../filter/filter.ts';
import { changesRate } from '../filter/stages.ts';
import { sectionsIn, type RoundedStage } from './rounded-stage.ts';
import { cellsFor, type Cells } from './section-gains.ts';

/** The power from DC up to a frequency in fractions of Nyquist. It goes on rising past Nyquist, over the images. */
export type CumulativePower = (frequency: number) => number;

/** The variances that a stage's roundings add, where full scale is 1. */
export interface NoiseSources {
  /** To the sum of each section. Empty for taps. */
  sections: number[];
  /** To the stage's output. */
  output: number;
}

/** The cells of each stage. At one rate all share theirs, so that a narrow peak stays resolved in later stages. */
export function cellsOfStages(stages: RoundedStage[]): Cells[] {
  const cellsOf = (group: RoundedStage[]): Cells => {
    const lengths = group.map(({ filter }) =>
      filter.kind === 'fir' && stages.length > 1 ? filter.b.length : 0,
    );
    return cellsFor(sectionsIn(group), Math.max(...lengths));
  };
  const shared = changesRate(stages) ? undefined : cellsOf(stages);
  return stages.map((stage) => shared ?? cellsOf([stage]));
}

/** The power in each cell after `up` − 1 zeros are inserted, which turns a density S(f) into S(up f) / up. */
export function cellPowers(spectrum: CumulativePower, { edges }: Cells, up: number): Float64Array {
  const below = edges.map((edge) => spectrum(up * edge) / up ** 2);
  return Float64Array.from(below.slice(1), (power, i) => Math.max(0, power - below[i]));
}

/** Multiplies the power in each cell by |H|². */
export function applyTaps(powers: Float64Array, { edges }: Cells, filter: FirFilter): void {
  const gain = magnitudeResponse(filter);
  for (let i = 0; i < powers.length; i++) powers[i] *= gain((edges[i] + edges[i + 1]) / 2) ** 2;
}

/**
 * Within a cell, from t = 0 to 1, the density is its mean times 1 + s (2t − 1), so that a plot shows no stairs. The
 * slope s is that of the logarithm between the neighboring cells.
 */
function slopeOf(powers: Float64Array, edges: number[], cell: number): number {
  const [before, after] = [Math.max(0, cell - 1), Math.min(powers.length - 1, cell + 1)];
  const width = (i: number): number => edges[i + 1] - edges[i];
  const rise = Math.log((powers[after] * width(before)) / (powers[before] * width(after)));
  const slope = (rise * width(cell)) / (edges[after] + edges[after + 1] - edges[before] - edges[before + 1]);
  return Math.max(-1, Math.min(1, slope || 0));
}

/** The spectrum of every `down`-th sample, whose density is the mean of S((f + 2i) / down) over i. */
export function spectrumAfter(powers: Float64Array, { edges }: Cells, down: number): CumulativePower {
  const below = new Float64Array(edges.length);
  for (let i = 0; i < powers.length; i++) below[i + 1] = below[i] + powers[i];
  const undecimated = (frequency: number): number => {
    const periods = Math.round(frequency / 2);
    const folded = Math.abs(frequency - 2 * periods);
    let [low, high] = [0, powers.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (edges[middle] <= folded) low = middle;
      else high = middle;
    }
    const t = (folded - edges[low]) / (edges[high] - edges[low]);
    const within = below[low] + powers[low] * t * (1 + slopeOf(powers, edges, low) * (t - 1));
    return 2 * periods * below[powers.length] + Math.sign(frequency - 2 * periods) * within;
  };
  const aliases = (frequency: number): number => {
    let sum = 0;
    for (let i = 0; i < down; i++) sum += undecimated((frequency + 2 * i) / down);
    return sum;
  };
  const origin = aliases(0);
  return (frequency) => aliases(frequency) - origin;
}

/** The noise at the output of the last stage. */
export function outputNoise(stages: RoundedStage[], sources: NoiseSources[]): CumulativePower {
  const allCells = cellsOfStages(stages);
  return stages.reduce(
    (incoming: CumulativePower, { filter, up, down }, index): CumulativePower => {
      const { sections, output } = sources[index];
      if (index === 0 && filter.kind === 'fir') return (frequency) => output * frequency;
      const cells = allCells[index];
      const { edges, squared } = cells;
      const powers = cellPowers(incoming, cells, up);
      if (filter.kind === 'fir') applyTaps(powers, cells, filter);
      else
        filter.sos.forEach(([b0, b1, b2, , a1, a2], k) => {
          const [numerator, denominator] = [squared(b0, b1, b2), squared(1, a1, a2)];
          for (let i = 0; i < powers.length; i++)
            powers[i] = (powers[i] * numerator[i] + sections[k] * (edges[i + 1] - edges[i])) / denominator[i];
        });
      const filtered = spectrumAfter(powers, cells, down);
      return (frequency) => filtered(frequency) + output * frequency;
    },
    () => 0,
  );
}

/** The mean error at the output, where `means` are those of the roundings. A mean passes with the gain at DC. */
export function outputMean(stages: RoundedStage[], means: NoiseSources[]): number {
  return stages.reduce((incoming, { filter, up }, index) => {
    const { sections, output } = means[index];
    if (filter.kind === 'fir') return (incoming / up) * filter.b.reduce((sum, tap) => sum + tap, 0) + output;
    const filtered = filter.sos.reduce(
      (mean, [b0, b1, b2, , a1, a2], k) => (mean * (b0 + b1 + b2) + sections[k]) / (1 + a1 + a2),
      incoming / up,
    );
    return filtered + output;
  }, 0);
}
