import { isEqualizerText } from '../coefficients/formats/equalizer-signature.ts';
import { inputError, placeIn } from '../errors.ts';
import { readCallSource } from './call/read.ts';
import type { SpecSource } from './call/source.ts';
import { readEqualizerText } from './equalizer-text/read.ts';
import { pickDesigns } from './script/pick.ts';
import { checkTextLength } from './script/run.ts';
import type { Spec } from '../specification.ts';

export type { SpecSource } from './call/source.ts';

function jsonError(text: string, error: unknown): Error {
  const reason = error instanceof Error ? error.message : '';
  const offset = /position (\d+)/.exec(reason)?.[1];
  const place = offset === undefined ? undefined : placeIn(text, Number(offset));
  const where = place ? ` at line ${place.line}, column ${place.column}` : '';
  const cause = reason.replace(/ (in JSON )?at position.*/s, '').slice(0, 120);
  return inputError('bad-json', `The specification is not valid JSON${where}: ${cause}. Correct it there.`, {
    place,
  });
}

/** Whether a text is meant as JSON, valid or not. */
export function isJsonText(text: string): boolean {
  return /^\s*(?:```\w*\s*|\/\/.*\s*)?\{\s*["'}\w]/.test(text);
}

/** No warning can be returned from here, so a line that needs one is refused. */
function readEqualizerSource(text: string): SpecSource {
  const { designs, warnings, ...source } = pickDesigns(readEqualizerText(text));
  if (warnings.length === 0) return source;
  const advice = 'Design these settings on their own first, and use that result here.';
  throw inputError('unsupported-line', `${warnings[0].message} ${advice}`);
}

/** Reads JSON, a call or an equalizer's settings as a specification, which is not yet checked. A design result gives its own. */
export function readSpecSource(source: string): SpecSource {
  checkTextLength(source);
  // Text copied from a page may have a code fence. Its line stays, so that line numbers remain right.
  const text = source.replace(/^\uFEFF/, '').replace(/^```\w*$/gm, '');
  if (isEqualizerText(text)) return readEqualizerSource(text);
  if (!/^\s*\{|"response"\s*:/.test(text)) return readCallSource(text);
  let parsed: Spec;
  try {
    parsed = JSON.parse(text) as Spec;
  } catch (error) {
    throw jsonError(text, error);
  }
  const isResult = 'formatVersion' in parsed && 'spec' in parsed;
  return { spec: isResult ? (parsed.spec as Spec) : parsed, isNormalized: isResult };
}

export function readSpecText(source: string): Spec {
  return readSpecSource(source).spec;
}
