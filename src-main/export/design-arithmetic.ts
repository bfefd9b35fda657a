import type { Warning } from '../../src-shared/errors.ts';
import { EXPORT_FORMATS, type ExportOptions } from '../../src-shared/export/formats.ts';
import {
  arithmeticOf,
  arithmeticOptionsIn,
  arithmeticTitle,
  chosenArithmetic,
} from '../../src-shared/filter/design-arithmetic.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';

/** The options with the design's arithmetic where they choose none, and a warning where the format cannot hold it. */
export function withDesignArithmetic(
  { spec }: DesignResult,
  given: ExportOptions,
): { options: ExportOptions; warnings: Warning[] } {
  const own = arithmeticOf(spec);
  const entry = Object.hasOwn(EXPORT_FORMATS, given.format) && EXPORT_FORMATS[given.format];
  const chosen = chosenArithmetic(spec, given);
  if (!own?.precision || !entry || given.precision !== undefined || chosen.precision === undefined)
    return { options: given, warnings: [] };
  const differs = (how: string): Warning => ({
    code: 'other-arithmetic',
    message: `The design is in ${arithmeticTitle(own)}, ${how} The verdict here is for this export.`,
  });
  if (!entry.precisions.includes(own.precision)) {
    const used = arithmeticTitle({ precision: entry.precisions[0] });
    const warning = differs(`which the ${given.format} format cannot hold, so it is exported in ${used}.`);
    return { options: given, warnings: arithmeticOptionsIn(given) ? [] : [warning] };
  }
  const { target, ...word } = chosen;
  const warning = {
    ...differs("but this export runs Tapwright's own code, with other round-off."),
    fixes: [{ label: 'Export for CMSIS-DSP', options: { format: 'cmsis' } }],
  };
  const runsOwnCode = given.format === 'c' || entry.rtl;
  return {
    options: { ...given, ...word, ...(given.format === 'report' && { target }) },
    warnings: target && runsOwnCode ? [warning] : [],
  };
}
