import { isStable, UNSTABLE } from '../analysis/stability.ts';
import { inputError, type Warning } from '../errors.ts';
import { factorsOf, multipliersOf, orderOf, type Filter } from '../filter/filter.ts';
import { coefficientsOf, type DesignResult } from '../filter/result.ts';
import { costField, outputRateField } from '../filter/rates.ts';
import { formatVersionOf, storedFilter, systemOfStages, type FilterStage } from '../filter/stages.ts';
import { assembleFilter, sampleRateOf } from './assemble.ts';
import { badCoefficients, type Fields } from './fields.ts';
import { isEqualizerText } from './formats/equalizer-signature.ts';
import { readKnownFormat } from './formats/index.ts';
import { readObjectFields } from './object.ts';
import { stagesOfRows } from './stage-table.ts';
import { readStageTable, readTextFields, withoutComments } from './text.ts';

/** The `response` of a filter that was given by its coefficients and has no specification. */
export const COEFFICIENTS_RESPONSE = 'coefficients';

const DESIGN_CALL = /\b(?:designfilt|fir1|fir2|butter|cheby1|cheby2|ellip|firpm|firls|remez)\s*\(/i;
const ANY_CALL = /^[ \t]{0,40}(?:[\w[\], ]{1,40}(?:=|<-)\s*)?(?!array\b|c\()[a-z]\w+\(\s*['"\d]/im;

/** Functions that design a filter or change what its coefficients do, which no listing of coefficients has. */
const SCRIPT_CALL =
  /\b(?:firwin2?|iir(?:notch|peak|comb|filter|design)|bessel|bilinear\w*|impinvar|savgol_\w+|sgolayfilt|movmean|smooth|rcosdesign|gaussdesign|(?:low|high|band)pass|bandstop|decimate|resample\w*|upfirdn|(?:fdesign|firdes)\.\w+|\w+_filter1d|rolling|(?:sos)?filtfilt)\s*\(/;
const APPLYING_CALL = /\b(?:l?filter|sosfilt\w*|conv(?:olve)?|freqz|ones)\s*\(/;

/** JSON that something else precedes, such as a code fence. */
const RESPONSE_FIELD = /"response"\s*:/i;

function looksLikeIntegers(filter: Filter): boolean {
  return (
    filter.kind === 'fir' && filter.b.every(Number.isInteger) && filter.b.some((tap) => Math.abs(tap) > 100)
  );
}

/** A filter without a specification, as a result whose report has no bands. */
export function resultOfFilter(
  filter: Filter,
  sampleRate: number | null,
  warnings: Warning[] = [],
): DesignResult {
  const factors = factorsOf(filter);
  if (!factors.every(({ b, bImag = [], a }) => [b, bImag, a].every((part) => part.every(Number.isFinite))))
    throw badCoefficients('A coefficient is too large or not a number. All must be finite.');
  const stable = isStable(filter);

  return {
    formatVersion: formatVersionOf(coefficientsOf(filter)),
    spec: { response: COEFFICIENTS_RESPONSE },
    sampleRate,
    order: orderOf(filter),
    ...coefficientsOf(filter),
    report: {
      meetsSpec: null,
      stable,
      error: null,
      multipliers: multipliersOf(filter),
      bands: [],
      warnings: stable ? warnings : [...warnings, UNSTABLE],
    },
  };
}

/** Stages without a specification, as a result whose report has no bands. */
export function resultOfStages(stages: FilterStage[], sampleRate: number | null): DesignResult {
  const parts = stages.map(({ filter }) => resultOfFilter(filter, sampleRate));
  const stable = parts.every(({ report }) => report.stable);
  const stored = storedFilter(stages);
  const multipliers = parts.reduce((sum, { report }) => sum + report.multipliers, 0);
  return {
    formatVersion: formatVersionOf(stored),
    spec: { response: COEFFICIENTS_RESPONSE },
    sampleRate,
    ...outputRateField(stages, sampleRate),
    order: orderOf(systemOfStages(stages)),
    ...stored,
    report: {
      ...parts[0].report,
      stable,
      multipliers,
      ...costField(stages),
      warnings: stable ? [] : [UNSTABLE],
    },
  };
}

function resultOfFields(fields: Fields): DesignResult {
  const filter = assembleFilter(fields);
  const message =
    'The taps are whole numbers and are used as they are. If they are fixed-point integers, write them ' +
    'as "b = [...]" and add "fractionalBits = 15", or their own fraction length.';
  const warnings = fields.areIntegers || looksLikeIntegers(filter) ? [{ code: 'integer-taps', message }] : [];
  return resultOfFilter(filter, sampleRateOf(fields), [...fields.warnings, ...warnings]);
}

/** `{ b, a }`, `{ sos, g }` or `{ z, p, k }`, with an optional `sampleRate`. */
export function importCoefficientObject(object: object): DesignResult {
  return resultOfFields(readObjectFields(object));
}

/** The JSON object in a text, if it starts like one. */
export function objectIn(text: string): object | undefined {
  if (!/^\s*\{\s*["'}]/.test(text)) return undefined;
  try {
    return JSON.parse(text) as object;
  } catch (error) {
    throw inputError('bad-json', `The text is not valid JSON: ${(error as Error).message}.`);
  }
}

/** Reads coefficients that are not JSON. Returns `undefined` for a specification or a call. */
export function importCoefficientText(text: string): DesignResult | undefined {
  if (isEqualizerText(text)) return undefined;
  const known = readKnownFormat(text);
  if (known) return resultOfFields(known);
  const code = withoutComments(text);
  const isSpecification = [DESIGN_CALL, ANY_CALL, RESPONSE_FIELD].some((sign) => sign.test(code));
  if (isSpecification || SCRIPT_CALL.test(code)) return undefined;
  const table = readStageTable(text);
  if (table) return resultOfStages(stagesOfRows(table.rows), sampleRateOf(table.fields));
  try {
    return resultOfFields(readTextFields(text));
  } catch (error) {
    if (APPLYING_CALL.test(code)) return undefined;
    throw error;
  }
}

/**
 * Reads coefficients or a stored design result. Returns `undefined` for a specification or a call, which is
 * for `readSpecText` and a design. An option for scripts makes any text but JSON a script.
 */
export async function importFilterText(
  text: string,
  { language, pick, set = {} }: { language?: string; pick?: number | number[]; set?: object } = {},
): Promise<DesignResult | undefined> {
  const object = objectIn(text);
  const isScript = language !== undefined || pick !== undefined || Object.keys(set).length > 0;
  if (!object) return isScript ? undefined : importCoefficientText(text);
  if ('designs' in object)
    throw inputError(
      'project-file',
      'This is a project, not one filter. Open it with "tapwright project import".',
    );
  if (Object.keys(object).some((name) => name.toLowerCase() === 'response')) return undefined;
  if (!('formatVersion' in object && 'report' in object)) {
    const result = importCoefficientObject(object);
    // `withVerifiedReport` checks and applies it.
    return 'arithmetic' in object
      ? { ...result, spec: { ...result.spec, arithmetic: object.arithmetic } }
      : result;
  }
  const { readDesignResult } = await import('./stored.ts');
  return readDesignResult(object);
}
