import type { Warning } from '../../src-shared/errors.ts';
import type { ExportedFilter, ExportOptions } from '../../src-shared/export/formats.ts';
import { chosenArithmetic } from '../../src-shared/filter/design-arithmetic.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import type { TaskContext } from '../../src-shared/protocol/task.ts';

/** An export's warnings, with the searched repairs on the one that says that rounding degraded the filter. */
export async function warningsWithRepairs(
  result: DesignResult,
  options: ExportOptions,
  { precision, warnings }: Pick<ExportedFilter, 'precision' | 'warnings'>,
  task: TaskContext,
): Promise<Warning[]> {
  if (!warnings.some(({ canSearch }) => canSearch)) return warnings;
  const { bits, fractionalBits, dataBits } = chosenArithmetic(result.spec, options);
  const arithmetic = precision === 'fixed' ? { precision, bits, fractionalBits, dataBits } : { precision };
  const { withSearchedRepairs } = await import('../design/rounding-repairs.ts');
  return withSearchedRepairs(warnings, { result, arithmetic, format: options.format }, task);
}
