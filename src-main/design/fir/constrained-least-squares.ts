import type { Band } from '../../../src-shared/analysis/band.ts';
import { bandGrid, rippleStep } from '../../../src-shared/analysis/grid.ts';
import { refinePeak, sample } from '../../../src-shared/analysis/peaks.ts';
import { zeroPhaseResponse } from '../../../src-shared/analysis/response.ts';
import { firFilter } from '../../../src-shared/filter/filter.ts';
import { centredSums } from '../../../src-shared/numeric/oversampled.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import { throwIfStopped } from '../../../src-shared/task.ts';
import type { DesignContext, Outcome } from '../designer.ts';
import { choleskySolver } from '../optimised/fitting/cholesky.ts';
import { idealTaps, stepsOf } from './window.ts';

/** The range that a band's ripples must stay in. */
interface Corridor {
  low: number;
  high: number;
  middle: number;
  half: number;
}

/** sign * (response at the frequency - middle) may be at most the corridor's half width. */
interface Bound {
  frequency: number;
  sign: number;
  corridor: Corridor;
}

const MOST_ROUNDS = 400;
/** Bounds are set this far inside the limits, and the search ends within half of that. */
const MARGIN = 2e-5;

/** How far past its bound the response is, in half widths. */
function excess({ frequency, sign, corridor }: Bound, amplitude: (frequency: number) => number): number {
  return (sign * (amplitude(frequency) - corridor.middle)) / corridor.half - (1 - MARGIN);
}

/** A bound at each peak and trough. The transitions have neither, so they find their own width. */
function boundsAtExtrema(taps: number[], corridors: Corridor[]): Bound[] {
  const amplitude = zeroPhaseResponse(taps, 'even');
  const step = rippleStep(taps.length - 1, 24);
  const grid = bandGrid(0, 1, () => step);
  const values = sample(amplitude, grid);
  return grid.flatMap((_, index) => {
    const [before, after] = [values[index - 1] ?? values[1], values[index + 1] ?? values[index - 1]];
    const sign = values[index] > before ? 1 : -1;
    if (sign * values[index] < sign * after) return [];
    const { frequency } = refinePeak(amplitude, grid, values, index, sign);
    return { frequency, sign, corridor: corridors.find(({ high }) => frequency <= high) as Corridor };
  });
}

/** The sum over the taps of cos(m w) cos(m w'), from the Dirichlet kernel. */
function overlap(length: number, first: number, second: number): number {
  const kernel = (frequency: number): number => {
    const half = (Math.PI * frequency) / 2;
    return Math.abs(Math.sin(half)) < 1e-9
      ? (length * Math.cos(length * half)) / Math.cos(half)
      : Math.sin(length * half) / Math.sin(half);
  };
  return (kernel(first - second) + kernel(first + second)) / 2;
}

/** The taps nearest to the ideal ones that lie on the bounds. Bounds that would have to pull are let go. */
function projectOnto(ideal: number[], given: Bound[]): { taps: number[]; active: Bound[] } | undefined {
  const amplitude = zeroPhaseResponse(ideal, 'even');
  for (let active = given; ;) {
    const gram = new Float64Array(active.length ** 2);
    active.forEach((row, i) => {
      for (let j = 0; j <= i; j++) {
        gram[i * active.length + j] =
          row.sign * active[j].sign * overlap(ideal.length, row.frequency, active[j].frequency);
      }
    });
    const pushes = choleskySolver(
      gram,
      active.length,
    )?.(Float64Array.from(active, (bound) => excess(bound, amplitude) * bound.corridor.half));
    if (!pushes) return undefined;
    const worst = pushes.reduce((least, push) => Math.min(least, push), 0);
    if (worst === 0) {
      const frequencies = Float64Array.from(active, ({ frequency }) => frequency);
      const correction = centredSums(
        ideal.length,
        frequencies,
        pushes.map((push, i) => push * active[i].sign),
      ).re;
      return {
        taps: ideal.map((tap, k) => tap - (correction[k] + correction[ideal.length - 1 - k]) / 2),
        active,
      };
    }
    active = active.filter((_, i) => pushes[i] > worst / 4);
  }
}

/**
 * The least squared error against the ideal step, with no transition band and every ripple within its limit:
 * the multiple exchange of Selesnick, Lang and Burrus (1996, 1998).
 */
export function designConstrainedLeastSquares(
  spec: ResolvedSpec,
  bands: Band[],
  context: DesignContext,
): Outcome {
  const corridors = bands.map(({ kind, low, high, desired, weight }): Corridor => {
    const half = 1 / weight(low);
    const positive = kind === 'stop' && spec.flag('zeroPhase');
    return { low, high, middle: positive ? half / 2 : desired(low), half: positive ? half / 2 : half };
  });
  const ideal = idealTaps(spec.number('filterOrder'), {
    ...stepsOf(spec),
    gains: bands.map(({ low, desired }) => desired(low)),
  });
  // An odd order is zero at Nyquist whatever the taps, so no bound can move it there.
  const movable = ({ frequency }: Bound): boolean => frequency < 1 || ideal.length % 2 === 1;

  let current = { taps: ideal, active: [] as Bound[] };
  let best = { taps: ideal, excess: Infinity };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    throwIfStopped(context);
    const amplitude = zeroPhaseResponse(current.taps, 'even');
    const extrema = boundsAtExtrema(current.taps, corridors).filter(movable);
    const worst = extrema.reduce((most, bound) => Math.max(most, excess(bound, amplitude)), 0);
    if (worst < MARGIN / 2) return { filter: firFilter(current.taps), iterations: round };
    if (worst < best.excess) best = { taps: current.taps, excess: worst };

    const bounds = extrema.filter((bound) => excess(bound, amplitude) > -1e-3);
    let next = projectOnto(ideal, bounds);
    // With several bands the exchange can swing between two sets. An old bound that is now far exceeded stops that.
    for (let added = 0; next && added < 4; added++) {
      const reached = zeroPhaseResponse(next.taps, 'even');
      const excesses = current.active.map((bound) => excess(bound, reached));
      const most = excesses.reduce((a, b) => Math.max(a, b), 0);
      if (most < Math.max(0.01, worst / 2)) break;
      const widened = projectOnto(ideal, [...next.active, current.active[excesses.indexOf(most)]]);
      if (!widened) break;
      next = widened;
    }
    if (!next) break;
    current = next;
  }
  const message =
    'Constrained least squares did not settle within the limits. Raise FilterOrder, or ease the limits.';
  return { filter: firFilter(best.taps), warnings: [{ code: 'not-converged', message }] };
}
