/** Reads a call at once: the script reader, with only the functions that need nothing loaded or designed. */
import type { Spec } from '../../specification.ts';
import { BASIC_MATLAB, BASIC_R } from '../script/basic-languages.ts';
import { detectLanguage } from '../script/detect.ts';
import { failureError, noDesignError, parseScript, runScript } from '../script/run.ts';
import { scriptError } from '../script/syntax/parser.ts';
import { withCanonicalNames } from '../validation/canonical.ts';
import { stageSpecFrom, type SpecSource } from './source.ts';

/**
 * Reads a MATLAB, Octave or R call as a specification, which is not yet checked. Nothing is run. For whole scripts
 * and for Python, use `readScript`.
 *
 * @param source The call, with any assignments before it.
 * @example
 * readCall("designfilt('lowpassfir', 'FilterOrder', 2 * 10)"); // => { response: 'lowpassfir', filterOrder: 20 }
 */
export function readCall(source: string): Spec {
  return readCallSource(source).spec;
}

export function readCallSource(source: string): SpecSource {
  const { name } = detectLanguage(source);

  if (name === 'python')
    throw scriptError(source, {
      at: 0,
      message: 'this is Python, which is read only as a whole script. Give a MATLAB call here.',
    });
  const language = name === 'r' ? BASIC_R : { ...BASIC_MATLAB, ...(name === 'octave' && { name }) };
  const program = parseScript(source, language);
  const { designs, run } = runScript(source, program, language, { withCanonicalNames, stageSpecFrom });
  if (designs.length > 1)
    throw scriptError(source, {
      at: designs[1].at,
      message: 'this is a second design call. Give one at a time.',
    });
  const content = designs.at(0)?.content;
  if (content && 'spec' in content) return { spec: content.spec, isNormalized: content.isNormalized };
  throw content && 'failure' in content
    ? failureError(source, content.failure)
    : noDesignError(source, program, run);
}
