import { toErrorInfo, type ErrorInfo } from '../../src-shared/errors.ts';
import { importCoefficientObject, importFilterText } from '../../src-shared/coefficients/import.ts';
import { withVerifiedReport } from '../../src-shared/verification/stored-report.ts';
import { withCanonicalNames } from '../../src-shared/spec/validation/canonical.ts';
import { withStageItems } from '../../src-shared/spec/cascade/stages.ts';
import { isJsonText, readSpecSource, type SpecSource } from '../../src-shared/spec/read.ts';
import { pickDesigns } from '../../src-shared/spec/script/pick.ts';
import type { ScriptReading } from '../../src-shared/spec/script/reading.ts';
import { resolveSpec } from '../../src-shared/spec/resolve.ts';
import { hasStageList, type DesignSource } from '../design/stage-list.ts';

/** A finished filter, or a specification with what is wrong with it. */
export type Source = DesignSource & { error?: ErrorInfo };

/** Reads coefficients or JSON. Any other text is a script, which gives `null`. */
export async function readSource(text: string): Promise<Source | null> {
  const result = await importFilterText(text);
  if (result) return { result: withVerifiedReport(result) };
  return isJsonText(text) ? checked(readSpecSource(text)) : null;
}

/**
 * The picked designs in series. A design that the script does not determine throws. `sampleRate` is for an
 * equalizer's settings that state none.
 */
export function sourceOfScript(input: {
  script: ScriptReading;
  picks: number[];
  sampleRate?: number;
}): Source {
  const { script, picks, sampleRate } = input;
  const picked = pickDesigns(script, picks);
  if (script.format)
    return {
      ...checked({ ...picked, spec: { sampleRate, ...picked.spec } }),
      holdsAtAnyRate: picked.holdsAtAnyRate,
    };
  const [{ spec, coefficients }] = picked.designs;
  return picks.length === 1 && !spec && coefficients
    ? { result: importCoefficientObject(coefficients) }
    : checked(picked);
}

function checked({ spec, isNormalized }: SpecSource): Source {
  try {
    return { spec: resolveSpec(spec).given, isNormalized };
  } catch (error) {
    const named = withCanonicalNames(spec);
    // The form needs each stage as an object, so a stage that cannot be read throws here.
    return {
      spec: hasStageList(named) ? withStageItems(named) : named,
      isNormalized,
      error: toErrorInfo(error),
    };
  }
}
