import type { Band } from '../../../src-shared/analysis/band.ts';
import { measure } from '../../../src-shared/analysis/measure.ts';
import { iirOrdersOf } from '../../../src-shared/spec/catalogue/least-norm.ts';
import type { Designer, Outcome } from '../designer.ts';
import { strayBetweenPoints, withFitWarnings } from './fit-warnings.ts';
import { searchFrom } from './fitting/search.ts';
import { ResponseFit } from './response-fit.ts';

/** A fit this close has found the filter that the points came from, whatever it does between them. */
const EXACT = 1e-6;

export const designComplexIir: Designer = (spec, bands, context) => {
  const fitTo = (band: Band): Outcome => {
    const fit = new ResponseFit({ band, orders: iirOrdersOf(spec), radius: 1 });
    return searchFrom(fit.starts(), fit, { first: 2, last: 2 }, context);
  };
  const first = fitTo(bands[0]);
  const stray = strayBetweenPoints(first.filter, bands);
  const cutShort = first.warnings?.some(({ code }) => code !== 'not-converged');
  // A pole can hide between the points. It cannot when the lines between them count too.
  const again = stray && !cutShort && (measure(first.filter, bands).error ?? 0) > EXACT;
  return withFitWarnings(again ? fitTo({ ...bands[0], points: undefined }) : first, spec, bands);
};
