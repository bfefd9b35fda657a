import { evenGrid } from '../../../src-shared/analysis/grid.ts';
import { sample } from '../../../src-shared/analysis/peaks.ts';
import { magnitudeResponse } from '../../../src-shared/analysis/response.ts';
import { firFilter } from '../../../src-shared/filter/filter.ts';
import {
  excessOver,
  type Interval,
  type Programme,
  type Range,
  type Rule,
} from '../../../src-shared/lp/programme.ts';
import { oneNorm, scanGrid } from '../../../src-shared/lp/zero-phase.ts';
import { forcedZeros } from '../../../src-shared/numeric/linear-phase.ts';
import { maximise } from '../../../src-shared/numeric/solve.ts';

/** The gains that one band of a rule allows. */
export interface Lane extends Range {
  rule: Rule;
  allowed(frequency: number): Interval;
}

/** A frequency at which the response is 0 whatever the taps are, though a rule does not allow that. */
export interface ForcedZero {
  rule: Rule;
  frequency: number;
  cause: 'symmetry' | 'cascade';
}

/** A frequency at which two rules allow no gain in common. */
export interface Clash {
  rules: [Rule, Rule];
  frequency: number;
  gap: number;
}

/** Objectives are allowed `error`. */
export function lanesOf(rules: Rule[], error = Infinity): Lane[] {
  return rules.flatMap((rule): Lane[] => {
    if (rule.kind === 'limit') return rule.ranges.map((range) => ({ ...range, rule, allowed: () => range }));
    if (rule.kind !== 'target') return [];
    return rule.spans.map((span) => ({
      ...span,
      rule,
      allowed(frequency) {
        const weight = span.weight(frequency);
        const room = weight > 0 ? (rule.maxError ?? error) / weight : Infinity;
        return { lower: span.desired(frequency) - room, upper: span.desired(frequency) + room };
      },
    }));
  });
}

function covers({ low, high, points }: Range, frequency: number): boolean {
  return frequency >= low && frequency <= high && (points?.includes(frequency) ?? true);
}

/** With a period, the zeros that symmetry puts at 0 and at Nyquist recur at every other multiple of 1/period. */
function symmetryZeros({ symmetry, period }: Programme, order: number): number[] {
  const ends = forcedZeros(order, symmetry);
  const multiples = Array.from({ length: period + 1 }, (_, multiple) => multiple);
  return multiples.filter((multiple) => ends.includes(multiple % 2)).map((multiple) => multiple / period);
}

function cascadeZeros({ cascade }: Programme): (lane: Lane) => number[] {
  if (cascade.length === 1) return () => [];
  const gain = magnitudeResponse(firFilter(cascade));
  const floor = 1e-13 * oneNorm(cascade);
  return (lane) => {
    const grid = scanGrid(lane, cascade.length - 1);
    const gains = sample(gain, grid);
    const dips = grid.flatMap((frequency, index) => {
      if (gains[index] > gains[index - 1] || gains[index] > gains[index + 1]) return [];
      if (lane.points || gains[index] <= floor) return frequency;
      return maximise((f) => -gain(f), grid[index - 1] ?? frequency, grid[index + 1] ?? frequency);
    });
    return dips.filter((frequency) => gain(frequency) <= floor);
  };
}

export function findForcedZero(programme: Programme, order: number, lanes: Lane[]): ForcedZero | undefined {
  const own = symmetryZeros(programme, order);
  const zerosOfCascade = cascadeZeros(programme);
  for (const lane of lanes) {
    const zeros = {
      cascade: zerosOfCascade(lane),
      symmetry: own.filter((frequency) => covers(lane, frequency)),
    };
    for (const cause of ['cascade', 'symmetry'] as const) {
      const frequency = zeros[cause].find((zero) => excessOver(lane.allowed(zero), 0) > 1e-12);
      if (frequency !== undefined) return { rule: lane.rule, frequency, cause };
    }
  }
  return undefined;
}

function sharedFrequencies(first: Lane, second: Lane): number[] {
  const low = Math.max(first.low, second.low);
  const high = Math.min(first.high, second.high);
  if (low > high) return [];
  if (first.points && second.points) {
    const listed = new Set(second.points);
    return first.points.filter((frequency) => listed.has(frequency));
  }
  const evenly = (): number[] => (low === high ? [low] : evenGrid(low, high, 32));
  return (first.points ?? second.points ?? evenly()).filter(
    (frequency) => frequency >= low && frequency <= high,
  );
}

export function findClash(lanes: Lane[]): Clash | undefined {
  for (const [index, first] of lanes.entries()) {
    for (const second of lanes.slice(index + 1)) {
      for (const frequency of sharedFrequencies(first, second)) {
        const [a, b] = [first.allowed(frequency), second.allowed(frequency)];
        const gap = Math.max(a.lower, b.lower) - Math.min(a.upper, b.upper);
        if (gap > 1e-12) return { rules: [first.rule, second.rule], frequency, gap };
      }
    }
  }
  return undefined;
}
