import type { Datapath } from '../../../src-shared/arithmetic/datapath.ts';
import { FLOOR_DB } from '../../../src-shared/numeric/decibels.ts';
import { isArithmeticWarning } from '../../../src-shared/verification/arithmetic-warnings.ts';
import type { Implementation } from '../../../src-shared/verification/implementation.ts';
import { bitsFor } from './circuit/expression.ts';
import { sumRange } from './stages/sums.ts';

/** Gives the last stage, if it is not recursive, the narrowest output format that holds its sum. It may pass 53 bits. */
export function withFullOutput(datapath: Datapath): Datapath {
  return datapath.map((stage, index) => {
    if (index < datapath.length - 1 || stage.kind === 'sections') return stage;
    const fractionalBits = stage.input.fractionalBits + stage.coefficient.fractionalBits;
    return { ...stage, output: { bits: bitsFor(sumRange(stage)), fractionalBits } };
  });
}

/** A single stage then neither rounds nor overflows. A cascade keeps the figures of its rounded output, as bounds. */
export function fullOutputImplementation(implementation: Implementation): Implementation {
  const { result, datapath = [] } = implementation;
  const exact = {
    ...result.report,
    arithmetic: { noiseDb: FLOOR_DB, offset: 0, safeInput: 1, limitCycle: 0 },
    warnings: result.report.warnings.filter((warning) => !isArithmeticWarning(warning)),
  };
  const report = datapath.length === 1 ? exact : result.report;
  return { ...implementation, datapath: withFullOutput(datapath), result: { ...result, report } };
}
