/** The designs that start from another: with a design margin, or with coefficients of a given format. */
import { inputError } from '../../src-shared/errors.ts';
import { sectionsOf } from '../../src-shared/filter/zero-pole-gain.ts';
import {
  withMarginApplied,
  withoutCoefficientFormat,
} from '../../src-shared/spec/catalog/coefficient-options.ts';
import { validate } from '../../src-shared/spec/validation/validate.ts';
import type { Spec } from '../../src-shared/specification.ts';
import type { DesignContext, Designer, Outcome, SeriesOutcome } from './common/designer.ts';
import { DESIGNERS } from './designers.ts';
import { measuredResult } from './result.ts';

/** What the method proved or offered holds for `given`, and not for the specification that the caller has. */
async function designFor(given: Spec, context: DesignContext): Promise<Outcome | SeriesOutcome> {
  const spec = validate(given);
  const designer = await DESIGNERS[spec.designer.designer]();
  const {
    optimal,
    lowerBound,
    warnings = [],
    ...outcome
  } = await designer(spec, spec.response.bands(spec), context);
  return { ...outcome, warnings: warnings.map(({ code, message }) => ({ code, message })) };
}

export const designWithMargin: Designer = async (spec, _bands, context) => {
  const outcome = await designFor(withMarginApplied(spec), context);
  const chains = outcome.chains?.map((chain) => {
    const { interpolationFactors, decimationFactors } = chain.spec;
    return { ...chain, spec: { ...spec.given, interpolationFactors, decimationFactors } };
  });
  return { ...outcome, ...(chains && { chains }) };
};

export const designWithCoefficientFormat: Designer = async (spec, _bands, context) => {
  const exactSpec = withoutCoefficientFormat(spec.given);
  // The exact design is not in the format that was asked for, so it is not shown as the best so far.
  const exact = await designFor(exactSpec, { ...context, showBest: () => undefined });
  if ('series' in exact || (exact.filter.kind === 'fir' && exact.stages)) {
    const message =
      'The coefficients of a design of several stages cannot be searched. Export it in fixed point, which rounds them.';
    throw inputError('not-for-fixed-point', message, { field: 'fractionalBits' });
  }
  const found =
    spec.response.kind === 'iir'
      ? (await import('./fixed-point/iir.ts')).searchSections(
          spec,
          { kind: 'sos', sos: sectionsOf(exact.filter) },
          context,
        )
      : await (
          await import('./fixed-point/fir.ts')
        ).searchTaps(measuredResult(validate(exactSpec), exact), spec.number('fractionalBits'), context);
  return {
    ...found,
    equalizer: exact.equalizer,
    warnings: [...(exact.warnings ?? []), ...(found.warnings ?? [])],
  };
};
