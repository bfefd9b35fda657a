/** Puts a measurement or a target curve from a file into an equalizer's specification. */
import { HIGHEST_FITTED, type CurveName } from '../equalizer/curves.ts';
import { decimate, octaveWeights, weightedMedian } from '../equalizer/level-curve.ts';
import { formatFrequency } from '../format.ts';
import { toDecibels } from '../numeric/decibels.ts';
import { findResponse } from '../spec/catalog/index.ts';
import { withCanonicalNames } from '../spec/validation/canonical.ts';
import type { Spec } from '../specification.ts';
import { readTarget, type TableOptions, type TargetTable } from './read-target.ts';
import { badTarget } from './rows.ts';

export interface CurveOptions extends TableOptions {
  /** Changes the sign of the levels. */
  invert?: boolean;
  /** Moves the median level to 0 dB. */
  normalize?: boolean;
}

/** Denser points are averaged, which keeps a specification small and is finer than any band. */
const STORED_PER_OCTAVE = 96;
/** REW's exports with linear spacing have a row for each bin of a long FFT. */
const MAX_ROWS = 300_000;

/** The specification with the table in `text` as its measurement or its target. `table.notes` has what was assumed. */
export function applyCurve(
  given: Spec,
  name: CurveName,
  text: string,
  options: CurveOptions = {},
): { spec: Spec; table: TargetTable } {
  const spec = withCanonicalNames(given);
  if (findResponse(String(spec.response))?.editor !== 'equalizer')
    throw badTarget(
      'Only parametriceq corrects a measurement. For other responses, give it as an inverted target.',
    );
  // AutoEq's results have a column for each of the three uses.
  const heading = name === 'measurement' ? 'raw' : spec.measurementDb ? 'target' : 'equalization';
  const table = readTarget(text, 'gain', options, { heading, maxRows: MAX_ROWS });
  // A logarithmic axis has no place for DC.
  const points = table.points.filter(({ frequency }) => frequency > 0);
  if (points.length < 2) throw badTarget('The table needs at least two frequencies above 0.');
  if (points.some(({ value }) => value < 0))
    throw badTarget('The table has negative values, so they are not linear gains. Read them as dB.');
  const { frequencies, levels } = decimate(
    {
      frequencies: points.map(({ frequency }) => frequency),
      levels: points.map(({ value }) => (options.invert ? -1 : 1) * toDecibels(value)),
    },
    STORED_PER_OCTAVE,
  );
  if (frequencies.length < 2) throw badTarget('The table covers too narrow a range of frequencies.');
  const shift = options.normalize ? weightedMedian(levels, octaveWeights(frequencies)) : 0;
  const { sampleRate } = spec;
  if (typeof sampleRate === 'number' && points[points.length - 1].frequency > sampleRate / 2) {
    const highest = formatFrequency(HIGHEST_FITTED * sampleRate, sampleRate);
    table.notes.push(`It reaches above the Nyquist frequency, so what lies above ${highest} is not used.`);
  }
  spec[`${name}Frequencies`] = frequencies.map((frequency) => Number(frequency.toPrecision(7)));
  spec[`${name}Db`] = levels.map((level) => Number((level - shift).toFixed(4)) + 0);
  return { spec, table: { ...table, points } };
}
