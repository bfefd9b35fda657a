/** One pass over a script, and its failures as errors. */
import type { TapwrightError } from '../../errors.ts';
import { formatList } from '../../format.ts';
import { LIMITS } from '../limits.ts';
import type { Design, DesignHost } from './evaluator/designs.ts';
import { Evaluator, type CatalogAccess } from './evaluator/evaluator.ts';
import { findDesigns } from './evaluator/search.ts';
import { findFunction, type Language } from './language.ts';
import { ParseError, scriptError } from './syntax/parser.ts';
import type { Node, Program } from './syntax/tree.ts';
import { ValueError, type Unknown, type Value } from './values/value.ts';

export interface PassResult {
  designs: Design[];
  run: Evaluator;
}

export function checkTextLength(text: string): void {
  if (text.length <= LIMITS.textLength) return;
  throw scriptError(text, {
    at: 0,
    message: `the text has ${text.length} characters; the limit is ${LIMITS.textLength}.`,
  });
}

export function parseScript(source: string, language: Language): Program {
  checkTextLength(source);
  try {
    return language.parse(source);
  } catch (error) {
    throw error instanceof ParseError ? scriptError(source, error.problem) : error;
  }
}

export function runScript(
  source: string,
  program: Program,
  language: Language,
  catalog: CatalogAccess,
  given = new Map<string, Value>(),
  host?: DesignHost,
): PassResult {
  const pass = (ignoresFlagDefaults: boolean): PassResult => {
    const run = new Evaluator(source, language, catalog, given, host);
    run.ignoresFlagDefaults = ignoresFlagDefaults;
    return { designs: findDesigns(run, program), run };
  };
  try {
    const first = pass(false);
    // A function may filter only when its caller turns that on.
    return first.designs.length === 0 && host ? pass(true) : first;
  } catch (error) {
    throw error instanceof ValueError ? scriptError(source, { at: 0, message: error.message }) : error;
  }
}

export function failureError(source: string, { cause, needs }: Unknown): TapwrightError {
  const unknowns = needs.map(({ name }) => name);
  if (unknowns.length === 0) return scriptError(source, cause);
  const message = `${cause.message} The design needs ${unknowns.length > 1 ? 'values' : 'a value'} for ${formatList(unknowns)}.`;
  return scriptError(source, { at: cause.at, message }, { unknowns });
}

/** The first call of a design function by name, whether the evaluator reached it or not. */
function firstDesignCall(program: Program, language: Language): { at: number; name: string } | undefined {
  const calls: { at: number; name: string }[] = [];
  const objects = new Set<object>([program]);
  for (const object of objects) {
    const node = object as Node;
    if (node.type === 'call' && (node.target.type === 'name' || node.target.type === 'member'))
      calls.push({ at: node.at, name: node.target.name });
    for (const child of Object.values(object) as unknown[])
      if (typeof child === 'object' && child) objects.add(child);
  }
  return calls
    .filter(({ name }) => findFunction(language, name)?.kind === 'design')
    .sort((first, second) => first.at - second.at)[0];
}

export function noDesignError(
  source: string,
  program: Program,
  { analogAt, language }: Evaluator,
): TapwrightError {
  if (analogAt !== undefined)
    return scriptError(source, {
      at: analogAt,
      message: 'this filter is analog. Make it digital with bilinear or impinvar, or design a digital one.',
    });
  const call = program.problems.length === 0 && firstDesignCall(program, language);
  if (call)
    return scriptError(source, {
      at: call.at,
      message: `this call of ${call.name} gives no design: the script does not reach it, or it is another library's function. Give only the part that designs the filter.`,
    });
  const example = "designfilt('lowpassfir','FilterOrder',20,'CutoffFrequency',0.3)";
  const message = `there is no design call, such as designfilt, fir1, firwin or butter. An example: ${example}`;
  return scriptError(source, program.problems[0] ?? { at: Math.max(0, source.search(/\S/)), message });
}
