/** Reads a whole script in any language, and lists its designs. */
import { isEqualizerText } from '../../coefficients/formats/equalizer-signature.ts';
import { importCoefficientObject } from '../../coefficients/import.ts';
import { inputError, placeIn, TapwrightError, type Warning } from '../../errors.ts';
import { coefficientsOf, filterOf, type DesignResult } from '../../filter/result.ts';
import { describeFilter, systemOf } from '../../filter/stages.ts';
import { excerpt } from '../../format.ts';
import type { Spec } from '../../specification.ts';
import { printCall } from '../call/print.ts';
import { stageSpecFrom } from '../call/source.ts';
import { readEqualizerText } from '../equalizer-text/read.ts';
import { withCanonicalNames } from '../validation/canonical.ts';
import { detectLanguage, otherLanguageOf } from './detect.ts';
import type { Design } from './evaluator/designs.ts';
import { labelOf } from './evaluator/given-values.ts';
import { MultipassHost } from './host.ts';
import { LANGUAGES } from './languages.ts';
import type { ScriptDesign, ScriptOptions, ScriptReading, ScriptValue } from './reading.ts';
import { failureError, noDesignError, parseScript, runScript, type PassResult } from './run.ts';
import { scriptError } from './syntax/parser.ts';
import * as v from './values/value.ts';

const MAX_DESIGNS = 200;
/** The designs whose coefficients one script may compute with, and the passes in which it may ask for them. */
const MAX_DESIGNED = 64;
const MAX_PASSES = 6;

function valueOf(given: ScriptValue): v.Value {
  if (typeof given === 'boolean') return v.flag(given);
  if (typeof given !== 'string')
    return Array.isArray(given) ? v.vector(given.map(Number)) : v.scalar(Number(given));
  const text = given.trim();
  if (text === '{}') return v.record([]);
  const words = text
    .replace(/^c?[[(]|[\])]$/g, '')
    .split(/[\s,]+/)
    .filter(Boolean);
  const numbers = words.map((word) =>
    Number(
      word
        .replace(/Hz$/, '')
        .replace(/(?<=\d)k$/, 'e3')
        .replace(/(?<=\d)M$/, 'e6') || NaN,
    ),
  );
  // "0,5" may be a decimal number, so a list without brackets needs spaces.
  if (/^[+-]?\d+,\d+$/.test(text))
    throw inputError('bad-option', `"${text}" is ambiguous. Use a decimal point, or brackets for a list.`, {
      field: 'set',
    });
  if (words.length > 0 && numbers.every(Number.isFinite))
    return words[0] === text ? v.scalar(numbers[0]) : v.vector(numbers);
  if (/^(?:true|false)$/i.test(text)) return v.flag(/^t/i.test(text));
  return /^(?:None|NULL)$/.test(text) ? v.NONE : v.text(text.replace(/^(['"])(.*)\1$/, '$2'));
}

function described(source: string, { at, name, content, isZeroPhase = false }: Design): ScriptDesign {
  const warnings = (content.notes ?? []).map((message) => ({ code: 'script-note', message }));
  const common = { line: placeIn(source, at).line, name, zeroPhase: isZeroPhase, unknowns: [], warnings };
  if ('spec' in content)
    return {
      ...common,
      description: excerpt(printCall(content.spec), 160),
      spec: content.spec,
      isNormalized: content.isNormalized,
    };
  try {
    if ('failure' in content) throw failureError(source, content.failure);
    const result = importCoefficientObject(content.coefficients);
    const coefficients = {
      ...coefficientsOf(filterOf(result)),
      ...(result.sampleRate && { sampleRate: result.sampleRate }),
    };
    return { ...common, description: describeFilter(filterOf(result)), coefficients };
  } catch (error) {
    if (!(error instanceof TapwrightError)) throw error;
    const { info } = error.info.place ? error : scriptError(source, { at, message: error.message });
    const { unknowns = [] } = info;
    return {
      ...common,
      description: unknowns.length > 0 ? `Needs ${unknowns.join(', ')}` : info.message,
      unknowns,
      error: info,
    };
  }
}

/** A given value that had no effect must not pass for one that had. */
function unusedWarnings(source: string, { run }: PassResult): Warning[] {
  return run.givenValues.unused.map((name) => {
    const at = run.givenValues.assigned.get(name);
    if (at !== undefined)
      throw scriptError(source, {
        at,
        message: `the script itself sets ${name}. Change it there, and do not give it a value.`,
      });
    return {
      code: 'unused-value',
      message: `The script needs no value for ${excerpt(name)}, so it was not used.`,
    };
  });
}

/** `design` is called for the specifications whose coefficients the script computes with. */
export async function readScriptWith(
  text: string,
  options: ScriptOptions,
  design: (spec: Spec) => Promise<DesignResult>,
): Promise<ScriptReading> {
  if (!isEqualizerText(text)) return readProgram(text, options, design);
  // A script may hold an equalizer's lines in a string.
  const script = options.language && (await readProgram(text, options, design));
  return script && script.designs.length > 0 ? script : readEqualizerText(text);
}

async function readProgram(
  text: string,
  options: ScriptOptions,
  design: (spec: Spec) => Promise<DesignResult>,
): Promise<ScriptReading> {
  const source = text.replace(/^```\w*[ \t]*$/gm, '');
  const detected = detectLanguage(source);
  const name = options.language ?? detected.name;
  if (!Object.hasOwn(LANGUAGES, name))
    throw inputError(
      'bad-option',
      `${excerpt(String(name))} is not read. The languages are matlab, octave, python and r.`,
      { field: 'language' },
    );
  const isStated =
    name === 'r' && (options.language === 'r' || /\b(?:library|require)\(\W?signal/.test(source));
  const language = { ...LANGUAGES[name], isStated };
  const given = new Map(
    Object.entries(options.set ?? {}).map(([key, value]) => [labelOf(key), valueOf(value)]),
  );
  try {
    const other = options.language ? undefined : otherLanguageOf(source);
    if (other)
      throw scriptError(source, {
        at: 0,
        message: `this is ${other}. Scripts are read in MATLAB, Octave, Python and R.`,
      });
    const program = parseScript(source, language);
    const host = new MultipassHost();
    const catalog = { withCanonicalNames, stageSpecFrom };
    const run = (): PassResult => runScript(source, program, language, catalog, given, host);
    let findings = run();
    for (
      let pass = 0;
      pass < MAX_PASSES && host.wanted.size > 0 && host.designed.size < MAX_DESIGNED;
      pass++
    ) {
      for (const [key, spec] of [...host.wanted].slice(0, MAX_DESIGNED - host.designed.size)) {
        const refusal = (error: unknown): string => {
          if (!(error instanceof TapwrightError) || error.info.kind === 'cancelled') throw error;
          return `the design that this uses fails. ${error.message}`;
        };
        host.designed.set(key, await design(spec).then(systemOf, refusal));
      }
      host.wanted.clear();
      findings = run();
    }
    if (findings.designs.length > MAX_DESIGNS)
      throw scriptError(source, {
        at: findings.designs[MAX_DESIGNS].at,
        message: `the script has more than ${MAX_DESIGNS} designs. Give a part of it.`,
      });
    const designs = findings.designs.map((found) => described(source, found));
    const problems = program.problems.map((problem) => scriptError(source, problem).info);
    const first = designs.length === 0 ? [noDesignError(source, program, findings.run).info] : [];
    const warnings = unusedWarnings(source, findings);
    if (!options.language && !detected.isEvident && /=\s*(?:firls|remez)\(/.test(source))
      warnings.push({
        code: 'language-assumed',
        message: "The text was read as MATLAB. SciPy's firls and remez count taps, not the order.",
        fixes: [{ label: 'Read it as Python', options: { language: 'python' } }],
      });
    const errors = [...first, ...problems.filter(({ message }) => message !== first[0]?.message)];
    return {
      language: name,
      designs,
      unknowns: [...new Set(designs.flatMap(({ unknowns }) => unknowns))],
      errors,
      warnings,
    };
  } catch (error) {
    if (!(error instanceof TapwrightError) || error.code !== 'bad-call') throw error;
    return { language: name, designs: [], unknowns: [], errors: [error.info], warnings: [] };
  }
}
