import type { ExportedFilter, ExportOptions } from '../../src-shared/export/formats.ts';
import { checkArithmeticOptions, implementRounded } from '../../src-shared/verification/implementation.ts';
import type { Quantized } from '../../src-shared/verification/quantize.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import type { ArithmeticOptions, PrecisionName } from '../../src-shared/filter/arithmetic.ts';
import { exactOf } from '../../src-shared/filter/design-arithmetic.ts';
import { withVerifiedReport } from '../../src-shared/verification/stored-report.ts';
import { withArithmetic as roundedDesign } from '../../src-shared/verification/with-arithmetic.ts';
import { redesignClassical } from '../design/iir/redesign.ts';
import { loadFilterAtRate } from '../sources/load.ts';
import { exportResult } from '../export/export.ts';
import { checkOptionNames } from './arguments.ts';
import { toResult, type FilterValue } from './filter-value.ts';

export type {
  ExportedFilter,
  ExportFormat,
  ExportOptions,
  ExportPrecision,
} from '../../src-shared/export/formats.ts';
import type { ScriptOptions } from '../../src-shared/spec/script/reading.ts';
export type {
  Arithmetic,
  ArithmeticReport,
  FixedPoint,
  PrecisionName,
} from '../../src-shared/filter/arithmetic.ts';
export type { Architecture, HardwareReport } from '../../src-shared/export/hardware.ts';
export type { Quantized };

export type { FilterValue };

/**
 * Reads a filter as the command line does. A specification or a call is designed.
 *
 * @param source The path of a file, or the text itself: a call, a script, JSON or coefficients.
 * @param options For a script: its `language`, the designs to `pick`, and the values to `set`. For a
 *   specification, a call or an equalizer's settings that have no rate: the `sampleRate`, as for `designfilt`.
 * @example
 * const average = await loadFilter('b = [0.5 0.5]');
 * average.b; // => [0.5, 0.5]
 */
export function loadFilter(
  source: string,
  options: ScriptOptions & { sampleRate?: number } = {},
): Promise<DesignResult> {
  checkOptionNames(options, ['language', 'pick', 'set', 'sampleRate']);
  return loadFilterAtRate(source, options);
}

/**
 * A filter as source code, data or a report, rounded to the chosen precision and measured again.
 *
 * @param filter A design, a cascade, coefficients, FIR taps or rows of sections.
 * @param options The format, and optionally the precision, name and stage, and the architecture of hardware.
 * @returns The `content` and a `fileName` for it. No file is written.
 * @example
 * const exported = exportFilter(butter(3, 0.25), { format: 'c', precision: 'float32', name: 'Smooth' });
 * exported.fileName; // => 'smooth.c'
 * exported.content.includes('smooth_process'); // => true
 *
 * const { hardware } = exportFilter([0.25, 0.5, 0.25], { format: 'verilog-rtl', architecture: 'multiplierless' });
 * hardware.multipliers; // => 0
 */
export function exportFilter(filter: FilterValue, options: ExportOptions): ExportedFilter {
  checkOptionNames(options, [
    'format',
    'name',
    'precision',
    'bits',
    'fractionalBits',
    'dataBits',
    'sampleRate',
    'stage',
    'length',
    'architecture',
    'fullOutput',
    'testbench',
  ]);
  return exportResult(toResult(filter), options);
}

/**
 * A design in another arithmetic, as if its specification had `arithmetic`. Nothing is designed again. The result has
 * the rounded coefficients and their report, and `exportFilter` and `filterFile` use its arithmetic by default.
 *
 * @param filter A design, a cascade, coefficients, FIR taps or rows of sections.
 * @param arithmetic A precision, or an object of `precision`, `bits`, `fractionalBits`, `dataBits` and `target`.
 *   `'float64'` gives the exact filter back.
 * @example
 * const rounded = withArithmetic({ b: [0.3, 0.7] }, { bits: 4 });
 * rounded.b; // => [0.25, 0.75]
 * withArithmetic(rounded, 'float64').b; // => [0.3, 0.7]
 */
export function withArithmetic(
  filter: FilterValue,
  arithmetic: PrecisionName | ArithmeticOptions,
): DesignResult {
  return roundedDesign(withVerifiedReport(toResult(filter)), arithmetic);
}

/**
 * Rounds a filter's coefficients and measures it again. A cascade is rounded stage by stage.
 * `result.report.arithmetic` has the noise, offset, safe input and limit cycle of the C export.
 *
 * @param filter A design, a cascade, coefficients, FIR taps or rows of sections.
 * @param precision `'float32'`, or fixed point with the word length `bits`, sign included. Without
 *   `fractionalBits`, the fraction length is the largest that fits. `dataBits` is the word length of samples.
 * @example
 * const { result, fractionalBits } = quantize({ b: [0.3, 0.7] }, { bits: 4 });
 * fractionalBits; // => 3
 * result.b; // => [0.25, 0.75]
 */
export function quantize(
  filter: FilterValue,
  precision: 'float32' | { bits: number; fractionalBits?: number; dataBits?: number },
): Quantized {
  if (precision !== 'float32') checkOptionNames(precision, ['bits', 'fractionalBits', 'dataBits']);
  const { dataBits } = checkArithmeticOptions(precision === 'float32' ? { precision } : precision);
  const rounding =
    precision === 'float32' ? { kind: precision } : { ...precision, kind: 'fixed' as const, keepsCic: true };
  const { result, fractionalBits, deviation } = implementRounded(
    exactOf(toResult(filter)),
    rounding,
    dataBits,
    redesignClassical,
  );
  return { result, fractionalBits, deviation };
}
