import { costOf } from '../../../src-shared/lp/costs.ts';
import { ALLOWANCE } from '../../../src-shared/lp/verdict.ts';
import { oneNorm } from '../../../src-shared/lp/zero-phase.ts';
import type { Count, Problem, Requirement } from './problem.ts';
import { Trial, type ErrorPeak, type Probe } from './sources.ts';

/** lower - give * level <= coefficients · point <= upper + give * level. */
export interface Row {
  coefficients: Float64Array;
  lower: number;
  upper: number;
  give: number;
}

/** Just inside what the shared measuring function forgives. */
export const RELATIVE_ALLOWANCE = 9e-7;
const ABSOLUTE_ALLOWANCE = 9e-14;
/** Rows are added until no error passes its limit by more than this share. */
const CONVERGENCE = 2e-7;

function rowOf({ allowed, share }: Requirement, probe: Probe): Row {
  const { coefficients, offset, weight } = probe;
  const room = allowed / weight;
  return {
    coefficients,
    lower: probe.lower - offset - room,
    upper: probe.upper - offset + room,
    give: share / weight,
  };
}

export function seedRows({ requirements }: Problem, density: number): Row[] {
  return requirements.flatMap((requirement) =>
    requirement.source
      .seeds(density)
      .filter(({ weight }) => weight > 0)
      .map((probe) => rowOf(requirement, probe)),
  );
}

/** A filter, measured on the continuum against one problem. */
export class Assessment {
  readonly taps: number[];
  /** The least level at which it meets the soft requirements. */
  readonly level: number = 0;
  /** What is minimised: the level, or a count. */
  readonly value: number;
  /** How far it breaks the hard requirements and caps, as a share of their size; 0 when it does not. */
  readonly breach: number = 0;
  /** The same with the ceiling on the level included. 0 means feasible. */
  readonly violation: number;
  private readonly found: { requirement: Requirement; peaks: ErrorPeak[]; norm: number }[];

  constructor(problem: Problem, taps: number[], point?: Float64Array) {
    const trial = new Trial(problem.layout, taps, point);
    const norms = { response: oneNorm(trial.whole), taps: oneNorm(taps) };
    this.taps = taps;
    this.found = problem.requirements.map((requirement) => ({
      requirement,
      peaks: requirement.source.peaks(trial),
      norm: norms[requirement.source.domain],
    }));
    let overCeiling = 0;
    for (const { requirement, peaks, norm } of this.found) {
      const { allowed, share, banded } = requirement;
      const excess = peaks.reduce((largest, { error }) => Math.max(largest, error), -Infinity) - allowed;
      if (share > 0) this.level = Math.max(this.level, excess / share);
      const limit = share > 0 ? share * problem.ceiling : 0;
      const allowance = banded
        ? RELATIVE_ALLOWANCE * (allowed + limit) + ABSOLUTE_ALLOWANCE
        : ALLOWANCE * norm;
      if (excess <= limit + allowance) continue;
      if (share > 0) overCeiling = Math.max(overCeiling, excess / limit - 1);
      else this.breach = Math.max(this.breach, excess / (allowed || problem.gain));
    }
    const count = (name: Count): number => costOf(name, taps, problem.layout.programme.bits);
    for (const [name, cap] of Object.entries(problem.caps))
      this.breach = Math.max(this.breach, (count(name as Count) - cap) / Math.max(1, cap));
    this.violation = Math.max(this.breach, overCeiling);
    this.value = problem.counted ? count(problem.counted) : this.level;
  }

  /** The rows that this filter breaks at `level`. `unit` is the finest error that the problem tells apart. */
  brokenRows(level: number, unit: number): Row[] {
    return this.found.flatMap(({ requirement, peaks, norm }) => {
      const limit = requirement.allowed + requirement.share * level;
      const slack = requirement.banded
        ? CONVERGENCE * limit
        : Math.min((ALLOWANCE * norm) / 4, CONVERGENCE * unit);
      const roundOff = 4 * Number.EPSILON * norm;
      return peaks
        .filter(({ error, weight }) => weight > 0 && error > limit + slack + weight * roundOff)
        .map(({ probe }) => rowOf(requirement, probe()));
    });
  }
}
