/**
 * A beam search for variables that are whole multiples of 2^-bits.
 *
 * The root is the continuous optimum, which spreads the design's slack over its bands. Each level fixes one
 * coordinate of the reduced basis to the integers nearest to its value, starting with the last, whose effect the
 * others can least make up for. The free coordinates are then optimized again, and the best nodes are kept. Local
 * search along the basis vectors, and their sums and differences, finishes the best leaves.
 */
import { addScaled, dot } from '../lp/common/vectors.ts';
import { levelGap, Relaxation, type Lattice, type Node } from './relaxation.ts';
import type { Residuals } from './residuals.ts';

/** The constants here are empirical. The basis is reduced again after each optimization of the root. */
const ROOT_REDUCTIONS = { min: 3, max: 8 };
/** That goes on while the root has a peak between its rows that is this many times its error on them. */
const HIDDEN_PEAK = 1.05;
const EFFORT = {
  root: { rounds: 6, iterations: 12, converged: 0.95 },
  node: { rounds: 1, iterations: 3, converged: 0.8 },
};
/** A node is dropped when its estimate exceeds the wanted error by this factor. */
const CUTOFF_SLACK = 1.15;
/** While the beam has room, a node gets up to this many children on each side. */
const MAX_DISTANCE = 4;
/** A coordinate is simply rounded where one step changes the error by less than this fraction of the level gap. */
const FINE_STEP = 0.05;
const POLISHED_LEAVES = 3;

export interface Pass {
  /** The variables of the best leaves, best first. */
  points: Float64Array[];
  /** Whether a wider beam would see more nodes. */
  truncated: boolean;
}

/** The nearest multiples of 2^-bits. */
export function roundedPoint(point: ArrayLike<number>, bits: number): Float64Array {
  return Float64Array.from(point, (value) => Math.round(value * 2 ** bits) / 2 ** bits);
}

/** For each coordinate, the change of all that moves it by 1 with the least effect in the metric TᵀT. */
function compensationsOf(factor: Float64Array[]): Float64Array[] {
  return factor.map((_, level) => {
    const change = new Float64Array(factor.length);
    change[level] = 1;
    for (let row = level - 1; row >= 0; row--)
      change[row] = -dot(factor[row], row + 1, change, row + 1, level - row) / factor[row][row];
    return change;
  });
}

export class BeamSearch {
  /** The variables of the continuous optimum. */
  readonly root: Float64Array;
  private readonly rootEstimate: number;
  private readonly residuals: Residuals;
  private readonly relaxation: Relaxation;
  private readonly compensations: Float64Array[];
  private readonly interrupted: () => boolean;

  /** An error below `goal` is not reduced further, which keeps the response near the exact design's. */
  constructor(residuals: Residuals, goal: number, interrupted: () => boolean) {
    const { exact, size } = residuals.parameters;
    let root: Float64Array = Float64Array.from(exact);
    let relaxation = new Relaxation(residuals, root, goal);
    let estimate = 0;
    for (let reduction = 0; reduction < ROOT_REDUCTIONS.max && !interrupted(); reduction++) {
      const lattice = { origin: root, step: 1 };
      const start = { coordinates: new Float64Array(size), estimate };
      const node = relaxation.solve(lattice, start, {
        ...EFFORT.root,
        free: size,
        cutoff: Infinity,
        interrupted,
      });
      if (!node) break;
      [root, estimate] = [relaxation.pointAt(lattice, node.coordinates), node.estimate];
      residuals.refine(root);
      relaxation = new Relaxation(residuals, root, goal);
      if (reduction + 1 >= ROOT_REDUCTIONS.min && residuals.error(root) < HIDDEN_PEAK * node.error) break;
    }
    this.root = root;
    this.rootEstimate = estimate;
    this.residuals = residuals;
    this.relaxation = relaxation;
    this.compensations = compensationsOf(relaxation.basis.triangularFactor);
    this.interrupted = interrupted;
  }

  /** Looks for points whose error is below `wanted`. */
  run(bits: number, width: number, wanted: number): Pass {
    const { root, relaxation } = this;
    const step = 2 ** -bits;
    const lattice = { origin: root.map((value) => Math.round(value / step)), step };
    const offset = root.map((value, index) => value / step - lattice.origin[index]);
    const coordinates = Float64Array.from(relaxation.basis.duals, (dual) =>
      dot(dual, 0, offset, 0, root.length),
    );
    let beam: Node[] = [{ coordinates, error: this.rootEstimate, estimate: this.rootEstimate }];
    let truncated = false;
    for (let level = root.length - 1; level >= 0; level--) {
      const children = this.childrenOf(beam, lattice, level, width, CUTOFF_SLACK * wanted);
      truncated ||= children.length >= width;
      beam = children.sort((a, b) => a.error + a.estimate - (b.error + b.estimate)).slice(0, width);
    }
    const leaves = beam
      .slice(0, POLISHED_LEAVES)
      .map((leaf) => this.polish(relaxation.pointAt(lattice, leaf.coordinates), bits));
    return { points: leaves.sort((a, b) => this.residuals.error(a) - this.residuals.error(b)), truncated };
  }

  /** Local search: takes the first move that lowers the error, until there is none. */
  polish(start: Float64Array, bits: number): Float64Array {
    const { residuals } = this;
    const { vectors } = this.relaxation.basis;
    const { length } = start;
    const [point, trial] = [start.slice(), start.slice()];
    let error = residuals.error(point);
    const tryMove = (first: number, firstSign: number, second: number, secondSign: number): void => {
      trial.set(point);
      addScaled(trial, 0, firstSign * 2 ** -bits, vectors[first], 0, length);
      if (second < first) addScaled(trial, 0, secondSign * 2 ** -bits, vectors[second], 0, length);
      const trialError = residuals.error(trial, error);
      if (!(trialError < error)) return;
      point.set(trial);
      error = trialError;
    };
    // With many bits the steps are tiny, so a sweep that gains next to nothing ends the search.
    for (let before = Infinity; error < 0.995 * before && !this.interrupted();) {
      before = error;
      for (let first = 0; first < length; first++)
        for (let second = first; second >= 0; second--)
          for (let signs = 0; signs < (second < first ? 4 : 2); signs++)
            tryMove(first, signs & 1 ? -1 : 1, second, signs & 2 ? -1 : 1);
    }
    return point;
  }

  private childrenOf(beam: Node[], lattice: Lattice, level: number, width: number, cutoff: number): Node[] {
    const effect = Math.abs(this.relaxation.basis.triangularFactor[level][level]) * lattice.step;
    let branches = beam.flatMap((parent) => {
      const value = parent.coordinates[level];
      if (effect < FINE_STEP * levelGap(parent.estimate))
        return { parent, value: Math.round(value), side: 0 };
      return [-1, 1].map((side) => ({ parent, value: Math.floor(value) + Math.max(0, side), side }));
    });
    const children: Node[] = [];
    for (let distance = 0; distance < MAX_DISTANCE && children.length < width; distance++) {
      branches = branches.filter(({ parent, value, side }) => {
        if (this.interrupted()) return false;
        const child = this.childOf(parent, lattice, level, value + distance * side, cutoff);
        if (!child || child.estimate > cutoff) return false;
        children.push(child);
        return side !== 0;
      });
    }
    return children;
  }

  private childOf(
    parent: Node,
    lattice: Lattice,
    level: number,
    value: number,
    cutoff: number,
  ): Node | undefined {
    const coordinates = parent.coordinates.slice();
    addScaled(coordinates, 0, value - coordinates[level], this.compensations[level], 0, level);
    coordinates[level] = value;
    const options = { ...EFFORT.node, free: level, cutoff, interrupted: this.interrupted };
    return this.relaxation.solve(lattice, { coordinates, estimate: parent.estimate }, options);
  }
}
