/** The taps of an FIR design as whole multiples of 2^-bits, by a brief run of the integer optimizer of `lpfir`. */
import type { DesignResult } from '../../../src-shared/filter/result.ts';
import { firFilter } from '../../../src-shared/filter/filter.ts';
import { fixedPointSpec } from '../../../src-shared/redesign/fixed-point.ts';
import { readLpModel } from '../../../src-shared/spec/lp/read.ts';
import { resolveSpec } from '../../../src-shared/spec/resolve.ts';
import type { DesignContext, Outcome } from '../common/designer.ts';
import { OptimizerMonitor } from '../common/monitor.ts';
import { Clock } from '../lp/common/clock.ts';
import { IntegerSearch } from '../lp/integer/integer-search.ts';
import { Incumbent } from '../lp/model/incumbent.ts';
import { buildProblem } from '../lp/model/problem.ts';
import { BackendPool } from '../lp/simplex/backend.ts';

/** A pass costs about its width times the cube of the order. This allows a width of 64 up to order 100. */
const WIDTH_TIMES_ORDER_CUBED = 64e6;
const MAX_WIDTH = 256;

const pool = new BackendPool();

/** It ends at the first taps that meet the limits. Its clock has no deadline, so the result is reproducible. */
export function searchTaps(exact: DesignResult, bits: number, context: DesignContext): Promise<Outcome> {
  const { order } = exact;
  const model = readLpModel(resolveSpec(fixedPointSpec(exact, bits)));
  const monitor = new OptimizerMonitor(context);
  const clock = new Clock(Infinity, () => monitor.interrupted());
  context.progress({ message: 'Searching the coefficients' });
  return pool.use((backend) => {
    const incumbent = new Incumbent(buildProblem(model, order, 'margin'), () => undefined, true);
    new IntegerSearch(incumbent, backend, clock).solveBriefly(
      Math.min(MAX_WIDTH, WIDTH_TIMES_ORDER_CUBED / order ** 3),
    );
    const message = `With ${bits} fractional bits, a brief search found no taps that meet the limits. Use more bits, or add a DesignMargin.`;
    const warning = monitor.warning ?? (incumbent.feasible ? undefined : { code: 'too-few-bits', message });
    return {
      filter: firFilter(incumbent.best.taps),
      optimal: false,
      details: { fractionalBits: bits },
      warnings: warning ? [warning] : [],
    };
  });
}
