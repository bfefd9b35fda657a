import { inputError, type OptionFix, type TapwrightError } from '../errors.ts';
import { PRECISIONS, Q_BITS, type ArithmeticOptions, type PrecisionName } from '../filter/arithmetic.ts';
import { precisionFix } from '../filter/design-arithmetic.ts';
import type { DesignResult } from '../filter/result.ts';
import { MAX_BITS, MIN_BITS, type Precision } from '../filter/rounding.ts';
import { excerpt, formatList } from '../format.ts';
import { wordFor } from './quantize.ts';

export type CheckedArithmetic = ArithmeticOptions & { precision: PrecisionName };

function badOption(field: keyof ArithmeticOptions, message: string, fixes?: OptionFix[]): TapwrightError {
  return inputError('bad-option', message, { field, ...(fixes && { fixes }) });
}

/** A fix turns an option off with `false`. */
function unlessOff<Value>(value: Value): Value | undefined {
  return value === false ? undefined : value;
}

function checkDataBits(dataBits: number, precision: PrecisionName): void {
  if (!Number.isInteger(dataBits) || dataBits < MIN_BITS || dataBits > MAX_BITS)
    throw badOption(
      'dataBits',
      `The data width must be a whole number from ${MIN_BITS} to ${MAX_BITS} bits.`,
    );
  const bits = Q_BITS[precision];
  if (precision === 'fixed' || dataBits === bits) return;
  const message = `A data width of ${dataBits} bits goes with the precision "fixed", not "${precision}".`;
  throw badOption('dataBits', message, [
    { label: 'Use fixed', options: { precision: 'fixed', ...(bits && { bits }) } },
  ]);
}

/** Checks all that does not depend on the filter. A word length implies `fixed`; else the precision is `fallback`. */
export function checkArithmeticOptions(
  options: ArithmeticOptions,
  fallback: PrecisionName = 'float64',
): CheckedArithmetic {
  const [bits, fractionalBits, dataBits] = [options.bits, options.fractionalBits, options.dataBits].map(
    unlessOff,
  );
  const target = unlessOff(options.target);
  const hasWordLength = bits !== undefined || fractionalBits !== undefined;
  const precision =
    unlessOff(options.precision) ??
    (hasWordLength || dataBits !== undefined ? 'fixed' : target ? 'float32' : fallback);
  if (!PRECISIONS.includes(precision))
    throw badOption(
      'precision',
      `There is no precision "${excerpt(String(precision))}". Use ${formatList([...PRECISIONS], 'or')}.`,
    );
  if (hasWordLength && precision !== 'fixed')
    throw badOption(
      'bits',
      `A word length and a fraction length go with the precision "fixed", not "${precision}".`,
      [
        {
          label: 'Use fixed',
          options: {
            precision: 'fixed',
            ...(bits === undefined && Q_BITS[precision] && { bits: Q_BITS[precision] }),
          },
        },
      ],
    );
  if (dataBits !== undefined) checkDataBits(dataBits, precision);
  if (target !== undefined && target !== 'cmsis')
    throw badOption('target', `There is no target "${excerpt(String(target))}". Use cmsis, or leave it out.`);
  if (target && (precision === 'fixed' || precision === 'float64')) {
    const nearest =
      precision === 'float64' ? 'float32' : Math.max(bits ?? 0, dataBits ?? 0) > 16 ? 'q31' : 'q15';
    const { label, options: inNearest } = precisionFix(nearest, { bits, fractionalBits, dataBits });
    throw badOption('target', `CMSIS-DSP runs in float32, q15 or q31, not in ${precision}.`, [
      { label, options: { ...inNearest, target } },
      { label: "Use Tapwright's C code", options: { target: false } },
    ]);
  }
  return { precision, bits, fractionalBits, dataBits, target };
}

/** How the coefficients are rounded, if they are. */
export function roundingFor(design: DesignResult, options: CheckedArithmetic): Precision | undefined {
  const { precision, target } = options;
  if (precision === 'float64') return undefined;
  if (precision === 'float32') return { kind: 'float32' };
  const bits = Q_BITS[precision];
  const word = bits
    ? { kind: 'fixed' as const, bits, maxFractionalBits: bits - 1 }
    : wordFor(design, options);
  return { ...word, keepsCic: target === undefined };
}

/** The width of samples beside coefficients of `bits` bits. */
export function dataBitsFor(bits: number, given?: number): number {
  return given ?? (bits <= 16 ? 16 : 32);
}
