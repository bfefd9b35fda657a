/** Levels in dB over a logarithmic frequency axis, joined by straight lines and constant beyond the ends. */
import { piecewiseLinear } from '../analysis/band.ts';

export interface LevelCurve {
  /** Positive and increasing. */
  frequencies: number[];
  levels: number[];
}

export function interpolate({ frequencies, levels }: LevelCurve): (frequency: number) => number {
  const line = piecewiseLinear(frequencies.map(Math.log2), levels);
  return (frequency) => line(Math.log2(frequency));
}

/** Averages the points that share an interval of 1/`perOctave` octave. A point that is alone stays as it is. */
export function decimate({ frequencies, levels }: LevelCurve, perOctave: number): LevelCurve {
  const intervalOf = (index: number): number =>
    Math.round(perOctave * Math.log2(frequencies[index] / frequencies[0]));
  const result: LevelCurve = { frequencies: [], levels: [] };
  for (let start = 0, end = 0; start < frequencies.length; start = end) {
    let [octaves, level] = [0, 0];
    for (const interval = intervalOf(start); intervalOf(end) === interval; end++) {
      octaves += Math.log2(frequencies[end] / frequencies[start]);
      level += levels[end];
    }
    result.frequencies.push(frequencies[start] * 2 ** (octaves / (end - start)));
    result.levels.push(level / (end - start));
  }
  return result;
}

/** Adds frequencies in equal ratios, so that there are at least `perOctave` in every octave. */
export function subdivide(frequencies: number[], perOctave: number): number[] {
  return frequencies.flatMap((frequency, index) => {
    const octaves = Math.log2((frequencies[index + 1] ?? frequency) / frequency);
    const steps = Math.max(1, Math.ceil(octaves * perOctave - 1e-6));
    return Array.from({ length: steps }, (_, step) => frequency * 2 ** ((octaves * step) / steps));
  });
}

/** The weights of the trapezoidal rule over log f, scaled to a sum of 1. */
export function octaveWeights(frequencies: number[]): number[] {
  const total = 2 * Math.log2(frequencies[frequencies.length - 1] / frequencies[0]);
  return frequencies.map(
    (frequency, index) =>
      Math.log2((frequencies[index + 1] ?? frequency) / (frequencies[index - 1] ?? frequency)) / total,
  );
}

/**
 * Fractional-octave smoothing: the mean level over `octaves` around a frequency, (I(b) − I(a)) / (b − a) with I the
 * integral of the curve over log₂ f. The window stops at the curve's ends.
 */
export function smoothed(curve: LevelCurve, octaves: number): (frequency: number) => number {
  const at = interpolate(curve);
  if (octaves < 1e-6) return at;
  const { levels } = curve;
  const axis = curve.frequencies.map(Math.log2);
  const last = axis.length - 1;
  const integrals = [0];
  for (let k = 0; k < last; k++)
    integrals.push(integrals[k] + ((axis[k + 1] - axis[k]) * (levels[k] + levels[k + 1])) / 2);
  const indexAt = piecewiseLinear(axis, [...axis.keys()]);
  const integral = (position: number): number => {
    const k = Math.floor(indexAt(position));
    return integrals[k] + ((position - axis[k]) * (levels[k] + at(2 ** position))) / 2;
  };
  return (frequency) => {
    const from = Math.max(axis[0], Math.log2(frequency) - octaves / 2);
    const to = Math.min(axis[last], Math.log2(frequency) + octaves / 2);
    return to > from ? (integral(to) - integral(from)) / (to - from) : at(frequency);
  };
}

/** The value that has half of the weight on each side. */
export function weightedMedian(values: number[], weights: number[]): number {
  let remaining = weights.reduce((sum, weight) => sum + weight, 0) / 2;
  const order = [...values.keys()].sort((first, second) => values[first] - values[second]);
  return values[order.find((index) => (remaining -= weights[index]) <= 0) ?? 0];
}
