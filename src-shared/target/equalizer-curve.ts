/** Puts a measurement or a target curve from a file into an equalizer's specification. */
import { HIGHEST_FITTED, type CurveName } from '../equalizer/curves.ts';
import { decimate } from '../equalizer/level-curve.ts';
import { formatFrequency } from '../format.ts';
import { toDecibels } from '../numeric/decibels.ts';
import { withCanonicalNames } from '../spec/validation/canonical.ts';
import type { Spec } from '../specification.ts';
import { readTarget, type TableOptions, type TargetTable } from './read-target.ts';
import { badTarget } from './rows.ts';

export interface CurveOptions extends TableOptions {
  /** Changes the sign of the levels. */
  invert?: boolean;
}

/** Denser points are averaged, which keeps a specification small and is finer than any band. */
const STORED_PER_OCTAVE = 96;

/** The specification with the table in `text` as its measurement or its target. `table.notes` has what was assumed. */
export function applyCurve(
  given: Spec,
  name: CurveName,
  text: string,
  options: CurveOptions = {},
): { spec: Spec; table: TargetTable } {
  const spec = withCanonicalNames(given);
  const table = readTarget(text, 'gain', options);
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
  const { sampleRate } = spec;
  if (typeof sampleRate === 'number' && points[points.length - 1].frequency > sampleRate / 2) {
    const highest = formatFrequency(HIGHEST_FITTED * sampleRate, sampleRate);
    table.notes.push(`It reaches above the Nyquist frequency, so what lies above ${highest} is not used.`);
  }
  spec[`${name}Frequencies`] = frequencies.map((frequency) => Number(frequency.toPrecision(7)));
  spec[`${name}Db`] = levels.map((level) => Number(level.toFixed(4)) + 0);
  return { spec, table: { ...table, points } };
}
