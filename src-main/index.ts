export { TapwrightError, type Fault, type Warning } from '../src-shared/errors.ts';
export type { Section } from '../src-shared/filter/filter.ts';
export type { BandReport, Coefficients, DesignResult, Report, Stage } from '../src-shared/filter/result.ts';
export type { Repair, Spec } from '../src-shared/spec/spec.ts';
export type { Progress } from '../src-shared/task.ts';
export * from './library/design.ts';
export * from './library/export.ts';
export * from './library/lp.ts';
export * from './library/signal.ts';
