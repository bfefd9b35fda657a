export { TapwrightError, type ErrorInfo, type OptionFix, type Warning } from '../src-shared/errors.ts';
export type { Section } from '../src-shared/filter/filter.ts';
export type {
  BandReport,
  Coefficients,
  DesignResult,
  Report,
  RoundingReport,
  Stage,
  TransitionPeak,
} from '../src-shared/filter/result.ts';
export type { Repair, Spec } from '../src-shared/specification.ts';
export type { Progress } from '../src-shared/protocol/task.ts';
export * from './library/aliases.ts';
export * from './library/analysis.ts';
export * from './library/rate-conversion.ts';
export * from './library/classical.ts';
export * from './library/design.ts';
export * from './library/export.ts';
export * from './library/fir-formulas.ts';
export * from './library/lp.ts';
export * from './library/rounding-repairs.ts';
export * from './library/script.ts';
export * from './library/signal.ts';
export * from './library/simulate.ts';
export * from './library/target.ts';
