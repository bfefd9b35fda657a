/** The one place that gives a design its arithmetic. `filter/design-arithmetic.ts` describes the result. */
import { TapwrightError, type Advice } from '../errors.ts';
import type { ArithmeticOptions } from '../filter/arithmetic.ts';
import { arithmeticOptionsIn, exactOf, specInArithmetic } from '../filter/design-arithmetic.ts';
import { DESIGN_FORMAT_VERSION, type DesignResult, type RoundingReport } from '../filter/result.ts';
import { checkWord, MAX_BITS } from '../filter/rounding.ts';
import { printCall } from '../spec/call/print.ts';
import { readArithmetic } from '../spec/validation/arithmetic.ts';
import { checkArithmeticOptions, implement, type Implementation } from './implementation.ts';

/** In a design, an option such as `bits` is a part of the field `arithmetic`. */
function inArithmetic<Value>(work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof TapwrightError) || error.info.field?.startsWith('arithmetic')) throw error;
    const field = ['arithmetic', error.info.field ?? []].flat().join('.');
    throw new TapwrightError({ ...error.info, field });
  }
}

/** The arithmetic as a design stores it: with its precision named, and absent for float64. */
export function checkedArithmetic(given: unknown): ArithmeticOptions | undefined {
  if (given === undefined || given === null) return undefined;
  return inArithmetic(() => {
    const options = checkArithmeticOptions(readArithmetic(given));
    checkWord({ kind: 'fixed', bits: options.bits ?? MAX_BITS, fractionalBits: options.fractionalBits });
    return options.precision === 'float64' ? undefined : arithmeticOptionsIn(options);
  });
}

/** An error or a warning whose repairs keep the arithmetic. */
export function adviceInArithmetic<Kind extends Advice>(advice: Kind, arithmetic?: ArithmeticOptions): Kind {
  if (!advice.repairs || !arithmetic) return advice;
  const repairs = advice.repairs.map((repair) => {
    const spec = { ...repair.spec, arithmetic: repair.spec.arithmetic ?? arithmetic };
    return { ...repair, spec, call: printCall(spec) };
  });
  return { ...advice, repairs };
}

function roundingReport({ deviation = 0, stages, datapath = [], dataBits }: Implementation): RoundingReport {
  const [{ arithmetic }] = stages;
  if (arithmetic.kind !== 'fixed') return { deviation };
  const states = datapath.flatMap((stage) => (stage.kind === 'sections' ? stage.state.bits : []));
  return {
    deviation,
    bits: arithmetic.bits,
    ...(stages.length === 1 && { fractionalBits: arithmetic.fractionalBits }),
    dataBits,
    ...(states.length > 0 && { stateBits: Math.max(...states) }),
  };
}

/** The design, rounded from its exact filter and measured in this arithmetic. Nothing is designed again. */
export function withArithmetic(design: DesignResult, given: unknown): DesignResult {
  const arithmetic = checkedArithmetic(given);
  const exact = exactOf(design);
  if (!arithmetic) return exact;
  const implementation = inArithmetic(() => implement(exact, arithmetic));
  const { result } = implementation;
  const { b, bImag, a, sos, stages, order, report } = exact;
  const coefficients = Object.entries({ b, bImag, a, sos, stages }).filter(([, value]) => value);
  const warnings = result.report.warnings.map((warning) => adviceInArithmetic(warning, arithmetic));
  return {
    ...result,
    // An earlier release would run the rounded coefficients in float64, and round them again.
    formatVersion: DESIGN_FORMAT_VERSION,
    spec: specInArithmetic(exact.spec, arithmetic),
    report: { ...result.report, rounding: roundingReport(implementation), warnings },
    exact: { order, ...Object.fromEntries(coefficients), report },
  };
}
