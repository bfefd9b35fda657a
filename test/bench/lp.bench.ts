import { expect, test } from 'vitest';
import { design } from '../../src-main/design/design.ts';
import { Clock } from '../../src-main/design/lp/common/clock.ts';
import { branchAndCut } from '../../src-main/design/lp/integer/branch-and-cut.ts';
import { LatticeRows } from '../../src-main/design/lp/integer/lattice-rows.ts';
import { SearchTree } from '../../src-main/design/lp/integer/search-tree.ts';
import { initialRowsOf } from '../../src-main/design/lp/model/evaluation.ts';
import { Incumbent } from '../../src-main/design/lp/model/incumbent.ts';
import { loadBackend } from '../../src-main/design/lp/simplex/backend.ts';
import { solveWithCuts } from '../../src-main/design/lp/simplex/cutting-planes.ts';
import { HighsRelaxation } from '../../src-main/design/lp/simplex/highs.ts';
import { Preconditioner } from '../../src-main/design/lp/simplex/preconditioner.ts';
import { printCall } from '../../src-shared/spec/call/print.ts';
import { KODEK, lpfir, piecewise, problemOf, weightedError } from '../main/design/lp/support.ts';
import { beside, has, python, report, seconds, tapwright } from './measure.ts';

const NARROW = [
  [0, 0.2, 1],
  [0.21, 1, 0],
];
const ORDER_600 = lpfir(600, [piecewise(NARROW)], [{ type: 'coefficientBounds', lower: -0.043 }]);

/** Prints the optimum on 16 points for each variable, and the seconds that the solver took. */
const FULL_GRID = `
import time, numpy as np
from scipy.optimize import linprog
f = np.r_[np.linspace(0, 0.2, 963), np.linspace(0.21, 1, 3804)]
rows, desired = np.cos(np.pi * np.outer(f, np.arange(301))) * np.r_[1, [2] * 300], 1.0 * (f < 0.205)
matrix = np.c_[np.r_[rows, -rows], -np.ones(2 * len(f))]
started = time.perf_counter()
print(linprog(np.eye(302)[-1], matrix, np.r_[desired, -desired], bounds=(-0.043, None)).fun, time.perf_counter() - started)`;

const kodek = (name, length, bits) =>
  lpfir(length - 1, [piecewise(KODEK[name])], [], { fractionalBits: bits - 1 });
const forever = () => new Clock(Infinity, () => false);

test.skipIf(!has('scipy'))(
  'order 600 with coefficient bounds, beside native HiGHS on the full grid',
  async () => {
    const [optimum, peer] = python(FULL_GRID).split(' ').map(Number);
    let taps;
    const ours = await seconds(
      () => (taps = JSON.parse(tapwright('design', printCall(ORDER_600), '--json')).b),
    );
    expect(weightedError(taps, NARROW)).toBeLessThan(1.01 * optimum);
    report('order 600, whole process', { 'ours s': ours, 'SciPy s': peer, ratio: peer / ours });
  },
);

test('the same, beside the same rows and coordinates on HiGHS alone', async () => {
  const [{ highs }, problem] = [await loadBackend(), problemOf(ORDER_600)];
  const alone = new Incumbent(problem);
  const onHighs = () => {
    const initialRows = initialRowsOf(problem, 2);
    const preconditioner = new Preconditioner(problem, initialRows, { delta: 1e-3, tapRange: 1 }, forever());
    const relaxation = new HighsRelaxation(highs, preconditioner.scaleRows(initialRows), preconditioner.size);
    solveWithCuts(relaxation, preconditioner, alone, forever(), Infinity);
    relaxation.dispose();
  };
  let result;
  const { ours, peer, ratio } = await beside(async () => (result = await design(ORDER_600)), onHighs, 1);
  expect(result.report.error / alone.best.delta).toBeCloseTo(1, 4);
  report('order 600, in process', { 'dual simplex s': ours, 'HiGHS alone s': peer, ratio });
});

test("the beam, beside HiGHS's branch and cut in the same reduced basis", async () => {
  const spec = kodek('C', 35, 8);
  const [{ highs, workspace }, problem] = [await loadBackend(), problemOf(spec)];
  const alone = new Incumbent(problem);
  let result;
  const onHighs = () => {
    alone.submit(result.b);
    branchAndCut(
      new LatticeRows(new SearchTree(problem, result.report.error, result.b, workspace, forever()), alone),
      highs,
      forever(),
    );
  };
  const ours = await seconds(async () => (result = await design(spec)));
  const peer = await seconds(onHighs);
  expect([result.report.optimal, alone.optimal]).toEqual([true, true]);
  report('C35/8, proven', { 'beam s': ours, 'HiGHS from the optimum s': peer, ratio: peer / ours });
});

test.each([
  ['A', 35, 8, 0.030014],
  ['A', 45, 8, 0.029628],
  ['B', 35, 9, 0.077172],
  ['C', 35, 8, 0.017871],
  ['D', 35, 9, 0.032543],
  ['D', 45, 9, 0.026123],
  ['A', 125, 21, 1.1694e-5],
  ['D', 125, 22, 1.7782e-6],
])("Kodek's case %s%d/%d", async (name, length, bits, bestKnown) => {
  let result;
  const taken = await seconds(async () => (result = await design(kodek(name, length, bits))));
  const { error, lowerBound, details } = result.report;
  expect(lowerBound).toBeLessThan(bestKnown * 1.0001);
  const figures = {
    error: error.toPrecision(5),
    rounded: details.roundedError,
    'of best known': error / bestKnown,
  };
  report(`${name}${length}/${bits}`, { ...figures, 'gap %': 100 * details.gap, s: taken });
});
