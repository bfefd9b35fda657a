import type { Highs, Model } from 'highs';
import type { Row } from './assess.ts';
import type { Clock } from './clock.ts';
import { addModelRows, createModel, runModel, sideOf, type ModelRow } from './highs.ts';
import { OPTIMALITY_GAP } from './incumbent.ts';
import type { LatticeRows } from './lattice-rows.ts';

/** What HiGHS's tolerances may hide in a bound, as a share of it. */
const BOUND_TOLERANCE = OPTIMALITY_GAP / 4;

/** Both sides of a row, in units of the error that it may have, with the level in units of `level`. */
function modelRowsOf(row: Row, level: number, unit: number): ModelRow[] {
  const room = Math.max(row.give * level, unit);
  const scaled = {
    coefficients: row.coefficients.map((value) => value / room),
    lower: row.lower / room,
    upper: row.upper / room,
    give: (row.give * level) / room,
  };
  return [sideOf(scaled, true), sideOf(scaled, false)].filter(
    ({ lower, upper }) => Number.isFinite(lower) || Number.isFinite(upper),
  );
}

function solveOnce(model: Model, lattice: LatticeRows, highs: Highs, clock: Clock): number {
  const { incumbent, tree } = lattice;
  const { callbackType, modelStatus } = highs.constants;
  const { level, size } = tree.frame;
  const offer = (columns: Float64Array): void =>
    lattice.offer(Array.from(columns.subarray(0, size), Math.round), columns[size] * level);
  const prove = (bound = 0): void => {
    if (Number.isFinite(bound)) incumbent.raiseBound(bound * level * (1 - BOUND_TOLERANCE));
  };
  if (clock.remaining < Infinity) model.options.set({ time_limit: clock.remaining });
  if (incumbent.best.breach === 0)
    model.setSolution({ colValue: [...lattice.best, incumbent.best.level / level] });
  const status = runModel(highs, model, {
    [callbackType.mipImprovingSolution]: ({ data }) => void (data.mip_solution && offer(data.mip_solution)),
    [callbackType.mipInterrupt]: (event) => {
      prove(event.data.mip_dual_bound);
      if (clock.expired || incumbent.finished) event.interrupt();
    },
  });
  if (status === modelStatus.infeasible) incumbent.raiseBound(Infinity);
  if (status !== modelStatus.optimal) return status;
  offer(model.getSolution().colValue);
  prove(Number(model.info.get('mip_dual_bound')));
  return status;
}

/**
 * HiGHS's branch and cut in the reduced basis, started from the best filter so far. Its rows are a grid, so its
 * bound holds on the continuum; an optimum that breaks rows off the grid gets them added and is solved again.
 */
export function branchAndCut(lattice: LatticeRows, highs: Highs, clock: Clock): void {
  const { incumbent, rows } = lattice;
  const { size, level, unit } = lattice.tree.frame;
  const model = createModel(highs, size);
  try {
    model.changeColsIntegrality(
      { kind: 'range', from: 0, to: size - 1 },
      new Int32Array(size).fill(highs.constants.variableType.integer),
    );
    model.options.set({ mip_rel_gap: BOUND_TOLERANCE, mip_abs_gap: 0, mip_feasibility_tolerance: 1e-7 });
    for (let included = 0; included < rows.length && !incumbent.finished && !clock.expired;) {
      addModelRows(
        model,
        rows.slice(included).flatMap((row) => modelRowsOf(row, level, unit)),
      );
      included = rows.length;
      if (solveOnce(model, lattice, highs, clock) !== highs.constants.modelStatus.optimal) return;
    }
  } finally {
    model.dispose();
  }
}
