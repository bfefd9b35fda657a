import type { Curve } from '../../../src-shared/analysis/band.ts';
import { refinePeak, sample } from '../../../src-shared/analysis/peaks.ts';
import { excessOver, type Interval, type Range } from '../../../src-shared/lp/programme.ts';
import {
  cascadeSymmetry,
  cascadeTaps,
  derivativeCurve,
  oneNorm,
  partialSums,
  scanGrid,
} from '../../../src-shared/lp/zero-phase.ts';
import type { Layout, LinearForm } from './layout.ts';

/** One place at which a quantity should lie in an interval. Its error is weight times its excess over it. */
export interface Probe extends LinearForm, Interval {
  weight: number;
}

/** A place where the error is at a local maximum. */
export interface ErrorPeak {
  error: number;
  weight: number;
  probe(): Probe;
}

/** A filter that is being tried, with its responses prepared on first use. */
export class Trial {
  readonly taps: number[];
  readonly point: Float64Array;
  readonly whole: number[];
  private readonly layout: Layout;
  private readonly curves: Curve[] = [];

  constructor(layout: Layout, taps: number[], point = layout.pointOf(taps)) {
    this.layout = layout;
    this.taps = taps;
    this.point = point;
    this.whole = cascadeTaps(layout.programme, taps);
  }

  response(derivative: number): Curve {
    return (this.curves[derivative] ??= derivativeCurve(
      this.whole,
      cascadeSymmetry(this.layout.programme),
      derivative,
    ));
  }
}

/** A family of probes, which may be a continuum. */
export interface Source {
  /** Whether it looks at the cascade's response, or at the designed taps. */
  domain: 'response' | 'taps';
  /** Probes to start from: about `density` for each extremum of the response. */
  seeds(density: number): Probe[];
  peaks(trial: Trial): ErrorPeak[];
}

export interface Corridor extends Range {
  derivative: number;
  interval(frequency: number): Interval;
  weight: Curve;
  /** Scans as finely as for a filter of this order. Otherwise the grid is the verdict's, so the two agree. */
  leastOrder?: number;
}

function seedFrequencies(
  { low, high, knots = [], points }: Range,
  layout: Layout,
  density: number,
): number[] {
  const steps = Math.ceil(density * (((high - low) * layout.cascadeOrder) / 2 + 2));
  if (points) {
    const stride = Math.max(1, Math.floor(points.length / Math.max(steps, density * layout.size)));
    return points.filter((_, index) => index % stride === 0 || index === points.length - 1);
  }
  if (low === high) return [low];
  const inner = Array.from({ length: steps - 1 }, (_, index) => low + ((high - low) * (index + 1)) / steps);
  // Ripples crowd at a band's edges.
  const near = (high - low) / steps / 3;
  return [low, low + near, ...inner, high - near, high, ...knots];
}

export function responseSource(layout: Layout, corridor: Corridor): Source {
  const { derivative, interval, weight } = corridor;
  const grid = scanGrid(corridor, Math.max(corridor.leastOrder ?? 0, layout.cascadeOrder));
  const probeAt = (frequency: number): Probe => ({
    ...layout.responseAt(frequency, derivative),
    ...interval(frequency),
    weight: weight(frequency),
  });
  return {
    domain: 'response',
    seeds: (density) => seedFrequencies(corridor, layout, density).map(probeAt),
    peaks(trial) {
      const response = trial.response(derivative);
      const error: Curve = (frequency) =>
        weight(frequency) * excessOver(interval(frequency), response(frequency));
      const errors = sample(error, grid);
      const peaks: ErrorPeak[] = [];
      errors.forEach((value, index) => {
        if (value <= errors[index - 1] || value < errors[index + 1]) return;
        const peak = corridor.points
          ? { frequency: grid[index], value }
          : refinePeak(error, grid, errors, index);
        peaks.push({
          error: peak.value,
          weight: weight(peak.frequency),
          probe: () => probeAt(peak.frequency),
        });
      });
      return peaks;
    },
  };
}

/** Bounds on each tap, or on each partial sum of the taps. */
export function tapSource(layout: Layout, summed: boolean, interval: (index: number) => Interval): Source {
  const probeAt = (index: number): Probe => ({
    ...layout.formOf((tap) => Number(summed ? tap <= index : tap === index)),
    ...interval(index),
    weight: 1,
  });
  return {
    domain: 'taps',
    // Few of these bind, so each is added when it is first broken.
    seeds: () => [],
    peaks: ({ taps }) =>
      (summed ? partialSums(taps) : taps).map((value, index) => ({
        error: excessOver(interval(index), value),
        weight: 1,
        probe: () => probeAt(index),
      })),
  };
}

/** The 1-norm of the taps, as the sum of the variables that bound their sizes. */
export function normSource(layout: Layout): Source {
  const count = layout.free.length;
  const coefficients = new Float64Array(layout.size).map((_, index) =>
    index < count ? 0 : layout.multiplicity(index - count),
  );
  const probe = { coefficients, offset: oneNorm(layout.fixedTaps), lower: -Infinity, upper: 0, weight: 1 };
  return {
    domain: 'taps',
    seeds: () => [probe],
    peaks: ({ taps }) => [{ error: oneNorm(taps), weight: 1, probe: () => probe }],
  };
}

/** Ties each size variable to its tap: tap - size and -tap - size are at most 0. */
export function sizeSource(layout: Layout): Source {
  const count = layout.free.length;
  const probeOf = (variable: number, sign: number): Probe => {
    const coefficients = new Float64Array(layout.size);
    coefficients[variable] = sign;
    coefficients[count + variable] = -1;
    return { coefficients, offset: 0, lower: -Infinity, upper: 0, weight: 1 };
  };
  return {
    domain: 'taps',
    seeds: () => layout.free.flatMap((_, variable) => [probeOf(variable, 1), probeOf(variable, -1)]),
    peaks: ({ point }) =>
      layout.free.map((_, variable) => ({
        error: Math.abs(point[variable]) - point[count + variable],
        weight: 1,
        probe: () => probeOf(variable, point[variable] < 0 ? -1 : 1),
      })),
  };
}
