/**
 * A heuristic for the fixed-point taps that meet the constraints with the fewest adders. In transposed form,
 *
 *   adders = (adders of the multiplier block) + (nonzero taps − 1).
 *
 * The first term is no sum over taps, so this beam search estimates it as it fixes the taps, smallest first. A tap
 * costs nothing if its odd part is already built, one adder if one adder makes it from what is built, and otherwise
 * two or more. For each estimated cost, the beam keeps the nodes whose linear programs have the most margin left.
 * The leaves are counted with a real adder graph. Nothing is proven about the minimum.
 */

import { AOperation } from '../../../../src-shared/adders/a-operation.ts';
import { oddPart } from '../../../../src-shared/adders/graph.ts';
import { adderGraph } from '../../../../src-shared/adders/search.ts';
import { signedDigits } from '../../../../src-shared/numeric/signed-digits.ts';
import type { Clock } from '../common/clock.ts';
import { Evaluation, initialRowsOf, RELATIVE_TOLERANCE } from '../model/evaluation.ts';
import type { Problem } from '../model/problem.ts';
import type { SimplexWorkspace } from '../simplex/workspace.ts';
import { Frontier, PENALTY_WEIGHT, type RankedNode } from './frontier.ts';
import { SearchTree } from './search-tree.ts';

// These constants are empirical.
/** Further rows for each extremum. The cheapest filters use all the margin, and would slip between sparse rows. */
const GRID_DENSITY = 11;
/** The beam's width in each pass. */
const WIDTHS = [1, 4, 16, 64, 256];
/** A pass is not begun unless this many times the last one's duration remains. */
const PASS_GROWTH = 4;
/** The values of one cost that are tried on each side of a tap's relaxed value. */
const VALUES_PER_COST = 3;
/** After each this many values, the scan doubles its step. Distant values are cheap only if they are round. */
const VALUES_PER_STEP = 16;
/** The leaves of one pass that are measured on the continuous bands and counted. */
const MAX_LEAVES = 200;
/** The work that `adderGraph` may do for one leaf. The final filter is counted with the full budget. */
const LEAF_BUDGET = 1e5;

/** The odd multiples of the input that a node's taps need. Nodes share it until a tap adds one. */
class MultiplierBlock {
  private readonly values: number[];
  private readonly operation: AOperation;
  private successors?: Set<number>;

  constructor(values: number[], operation: AOperation) {
    this.values = values;
    this.operation = operation;
  }

  /** An estimate of the adders that a further odd value needs. k adders give at most 2^k signed digits. */
  costOf(value: number): number {
    const { values, operation } = this;
    if (values.includes(value)) return 0;
    if (!this.successors) {
      this.successors = new Set();
      for (let i = 0; i < values.length; i++)
        for (let j = 0; j <= i; j++)
          for (let k = operation.combine(values[i], values[j]); k-- > 0;)
            this.successors.add(operation.values[k]);
    }
    return this.successors.has(value) ? 1 : Math.max(2, Math.ceil(Math.log2(signedDigits(value))));
  }

  with(value: number): MultiplierBlock {
    return this.values.includes(value) ? this : new MultiplierBlock([...this.values, value], this.operation);
  }
}

interface AdderNode extends RankedNode {
  block: MultiplierBlock;
  cost: number;
}

/** The adders of the multiplierless filter with these taps, which are multiples of `step`. */
export function adderCount(taps: number[], step: number, budget?: number): number {
  const words = taps.filter((tap) => tap !== 0).map((tap) => tap / step);
  return adderGraph(words, budget).length + Math.max(0, words.length - 1);
}

export class FewestAdders {
  /** The best filter so far. It meets the constraints. */
  taps: number[];
  private adders: number;
  private readonly tree: SearchTree;
  private readonly cutoff: number;
  private readonly operation: AOperation;
  private readonly clock: Clock;

  /** `problem` minimizes a count, so that its tree branches on the taps. `start` meets its constraints. */
  constructor(problem: Problem, start: number[], workspace: SimplexWorkspace, clock: Clock) {
    const { step } = problem.layout;
    this.taps = start;
    this.adders = adderCount(start, step, LEAF_BUDGET);
    this.tree = new SearchTree(problem, problem.maxDelta, start, workspace, clock, true);
    const { root, preconditioner } = this.tree;
    root.rows.push(...preconditioner.scaleRows(initialRowsOf(problem, GRID_DENSITY)));
    this.cutoff = (problem.maxDelta * (1 + RELATIVE_TOLERANCE)) / this.tree.preconditioner.delta;
    this.operation = new AOperation(
      Math.min(2 ** 32 - 1, 4 * Math.max(1, ...start.map((tap) => Math.abs(tap / step)))),
    );
    this.clock = clock;
  }

  run(onPass: (adders: number) => void): void {
    for (const width of WIDTHS) {
      const started = performance.now();
      onPass(this.adders);
      this.pass(width);
      if (1000 * this.clock.remaining <= PASS_GROWTH * (performance.now() - started)) return;
    }
  }

  private pass(width: number): void {
    const { root, variables, fixedCounts } = this.tree;
    if (root.solve(this.cutoff, this.clock) !== 'optimal') return;
    const block = new MultiplierBlock([1], this.operation);
    let nodes: AdderNode[] = [
      {
        simplex: root,
        delta: root.delta,
        values: variables.map(() => 0),
        penalty: 0,
        block,
        cost: fixedCounts.nonzeroTaps - 1,
      },
    ];
    for (let depth = variables.length - 1; depth >= 0; depth--) {
      const frontier = new Frontier<AdderNode>(width, () => undefined);
      for (const node of nodes) {
        if (this.clock.expired) return;
        for (const direction of [1, -1]) this.expand(node, depth, direction, frontier);
      }
      nodes = frontier.close();
    }
    for (const node of nodes.slice(0, MAX_LEAVES)) if (!this.clock.expired) this.evaluateLeaf(node);
  }

  /** Scans one side of the relaxed value. δ does not fall along the way, because it is convex in the tap. */
  private expand(parent: AdderNode, depth: number, direction: number, frontier: Frontier<AdderNode>): void {
    const { tree } = this;
    const variable = tree.variables[depth];
    const relaxed = tree.relaxedValue(variable, parent.simplex);
    const { center, curvature } = tree.leastSquares(depth, parent.values);
    const { up, down } = parent.simplex.penalties(variable.direction);
    const slope = (direction > 0 ? up : down) / variable.length;
    const tries = new Map<number, number>();
    let bound = parent.delta;
    let value = Math.floor(relaxed) + (direction > 0 ? 1 : 0);
    for (let scanned = 0; Math.abs(value) <= this.operation.limit; scanned++) {
      const distance = Math.abs(value - relaxed);
      if (distance > 1e-6) bound = Math.max(bound, parent.delta + slope * distance);
      if (bound > this.cutoff) return;
      const odd = value === 0 ? 1 : oddPart(value).value;
      const cost = parent.cost + (value === 0 ? 0 : variable.multiplicity + parent.block.costOf(odd));
      const penalty = parent.penalty + PENALTY_WEIGHT * curvature * (value - center) ** 2;
      const tried = tries.get(cost) ?? 0;
      if (tried < VALUES_PER_COST && bound + penalty < frontier.cutoff(cost)) {
        tries.set(cost, tried + 1);
        const { delta, child } = tree.branch(parent.simplex, variable, value, this.cutoff);
        if (!child) return;
        bound = Math.max(bound, delta);
        const values = parent.values.with(depth, value);
        frontier.add({ simplex: child, delta, values, penalty, block: parent.block.with(odd), cost }, cost);
      }
      const step = 2 ** Math.floor(scanned / VALUES_PER_STEP);
      value = direction * step * (Math.floor((direction * value) / step) + 1);
    }
  }

  private evaluateLeaf({ values }: AdderNode): void {
    const { problem, basis, preconditioner, root } = this.tree;
    const { layout } = problem;
    const point = new Float64Array(layout.free.length);
    // The tree branches on taps, so each dual is the unit vector of its tap.
    basis.duals.forEach((dual, variable) => (point[dual.indexOf(1)] = values[variable] * layout.step));
    const taps = layout.tapsOf(point);
    const adders = adderCount(taps, layout.step, LEAF_BUDGET);
    if (adders >= this.adders) return;
    const evaluation = new Evaluation(problem, taps);
    if (evaluation.violation === 0) [this.taps, this.adders] = [taps, adders];
    root.rows.push(
      ...preconditioner.scaleRows(evaluation.violatedRows(problem.maxDelta, preconditioner.resolution)),
    );
  }
}
