import type { Highs } from 'highs';
import { Beam } from './beam.ts';
import type { Clock } from './clock.ts';
import { solveContinuous } from './continuous.ts';
import { Descent } from './descent.ts';
import { ERROR_FLOOR, Incumbent } from './incumbent.ts';
import type { Problem } from './problem.ts';
import { rankedCount, Tree } from './tree.ts';

const STARTS_PER_WIDTH = 2;
const MEMORY_BYTES = 150e6;
/** With nothing to minimise, a feasible filter is improved only up to this width. */
const WIDTH_FOR_MARGIN = 256;

function treeFor(incumbent: Incumbent, guide: number[], clock: Clock): Tree {
  const { problem, best, relaxed } = incumbent;
  const reached =
    incumbent.feasible || !relaxed ? best.level : Math.max(relaxed.best.level, incumbent.rounded?.level ?? 0);
  const level =
    problem.ceiling < Infinity ? problem.ceiling : Math.max(reached, ERROR_FLOOR * problem.levelGain);
  return new Tree(problem, level, guide, clock);
}

/** Whether an objective competes with constraints that have room to give. */
function isMixed({ requirements, ceiling }: Problem): boolean {
  return (
    ceiling === Infinity &&
    requirements.some(({ banded, allowed, share }) => banded && allowed > 0 && share === 0)
  );
}

/**
 * Ranking by the objective alone favours nodes that have spent all the room of the constraints, and have none
 * left for the last roundings. This pass aims at `aim` and spreads the error over objective and constraints.
 */
function balancedPass(incumbent: Incumbent, guide: number[], aim: number, width: number, clock: Clock): void {
  const requirements = incumbent.problem.requirements.map((requirement) => {
    const { allowed, share, banded } = requirement;
    if (share > 0) return { ...requirement, share: share * aim };
    return banded ? { ...requirement, allowed: 0, share: allowed } : requirement;
  });
  const problem = { ...incumbent.problem, requirements, ceiling: 1, levelGain: 1 };
  const balanced = new Incumbent(problem, () => incumbent.tick());
  new Beam(new Tree(problem, 1, guide, clock), balanced, clock, width <= 4).run(width);
  incumbent.offer(balanced.best.taps);
}

function relax(incumbent: Incumbent, highs: Highs, clock: Clock): Incumbent {
  const { problem } = incumbent;
  const relaxed = new Incumbent({ ...problem, caps: {}, counted: undefined }, () => incumbent.tick());
  solveContinuous(relaxed, highs, clock);
  incumbent.relaxed = relaxed;
  incumbent.rounded = incumbent.offer(relaxed.best.taps.map((tap) => problem.layout.rounded(tap)));
  if (relaxed.infeasible || !problem.counted) incumbent.raiseBound(relaxed.bound);
  return relaxed;
}

/** Minimises over rounded or counted taps, by ever wider beams. */
export function solveDiscrete(incumbent: Incumbent, highs: Highs, clock: Clock): void {
  const { problem } = incumbent;
  const guide = relax(incumbent, highs, clock).best.taps;
  const mixed = isMixed(problem);
  const mostNodes = MEMORY_BYTES / (8 * (problem.layout.size + 4) ** 2 + 500);
  let aim = Math.max(incumbent.rounded?.level ?? 0, incumbent.bound);
  let tree: Tree | undefined;
  let descent: Descent | undefined;
  for (let width = 1; !incumbent.finished && !clock.expired;) {
    if (mixed)
      balancedPass(
        incumbent,
        guide,
        incumbent.feasible ? incumbent.best.level : (aim *= 2) / 2,
        width,
        clock,
      );
    if (mixed || !tree) {
      tree = treeFor(incumbent, guide, clock);
      descent =
        rankedCount(problem) || tree.frame.size > tree.axes.length ? undefined : new Descent(tree, incumbent);
    }
    const started = performance.now();
    const beam = new Beam(tree, incumbent, clock, width <= 4 && !incumbent.settlesForFeasible);
    beam.run(width);
    descent?.run(STARTS_PER_WIDTH * width, clock);
    if (problem.ceiling < Infinity && !problem.counted && incumbent.feasible && width >= WIDTH_FOR_MARGIN)
      return;
    const seconds = ((mixed ? 2 : 1) * (performance.now() - started)) / 1000;
    const fitting = (0.8 * clock.remaining) / seconds;
    const growth = Math.min(fitting < 12 ? fitting : 4, mostNodes / Math.max(1, beam.peak));
    if (growth < 1.3 || beam.peak < width) break;
    width = Math.ceil(width * growth);
  }
}
