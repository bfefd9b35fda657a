import { excerpt, formatList } from '../../format.ts';
import type { ResponseEntry } from '../catalog/entry.ts';
import { findResponse, RESPONSES } from '../catalog/index.ts';
import { acceptedNames, argumentOf, similarNames } from '../names.ts';
import { refuse, type SpecFix } from '../refuse.ts';
import { displayName, type Spec } from '../../specification.ts';
import { readArithmetic } from './arithmetic.ts';
import { isRecord, readValue } from './values.ts';
import type { ArgumentName } from '../catalog/declarations.ts';

/** Short names from papers, `fdesign` and SciPy, which people try in place of `designfilt`'s. */
const ABBREVIATIONS: Record<string, string> = {
  n: 'filterOrder',
  fs: 'sampleRate',
  samplingrate: 'sampleRate',
  samplingfrequency: 'sampleRate',
  fc: 'cutoffFrequency',
  f3db: 'halfPowerFrequency',
  fp: 'passbandFrequency',
  fpass: 'passbandFrequency',
  fst: 'stopbandFrequency',
  fstop: 'stopbandFrequency',
  ap: 'passbandRipple',
  apass: 'passbandRipple',
  ast: 'stopbandAttenuation',
  astop: 'stopbandAttenuation',
};

/** These stay even where the response does not take them, so that the nearest set can reuse their values. */
const REUSABLE_NAMES = [
  ...['cutoff', 'halfPower', 'passband', 'stopband'].map((kind) => `${kind}Frequency`),
  'passbandRipple',
  'stopbandAttenuation',
].flatMap((name) => [name, `${name}1`, `${name}2`]);

/** Whether a value stands for "not given", as `null` does in JSON and `[]` in MATLAB. */
function isAbsent(value: unknown): boolean {
  return value === undefined || value === null || (Array.isArray(value) && value.length === 0);
}

function responseOf(input: Record<string, unknown>): ResponseEntry {
  const key = Object.keys(input).find((name) => name.toLowerCase() === 'response') ?? 'response';
  const name = input[key];
  const found = typeof name === 'string' ? findResponse(name) : undefined;
  if (found) return found;
  const names = RESPONSES.map((response) => response.name);
  const near = typeof name === 'string' ? similarNames(name, names) : [];
  const cause =
    typeof name === 'string' ? `There is no response '${excerpt(name)}'.` : 'The response is missing.';
  const advice =
    near.length > 0 ? `Did you mean ${formatList(near, 'or')}?` : `Choose one of: ${names.join(', ')}.`;
  const fixes = near.map((other) => ({ description: `Use ${other}`, changes: { [key]: other } }));
  return refuse('unknown-response', 'response', `${cause} ${advice}`, ...fixes);
}

/** What an unknown name may stand for. The response's own names come before equally similar others. */
function likelyNames(response: ResponseEntry, key: string): string[] {
  const accepted = acceptedNames(response);
  const lower = key.toLowerCase();
  const expanded = Object.hasOwn(ABBREVIATIONS, lower) ? ABBREVIATIONS[lower] : key;
  const near = similarNames(expanded, [...new Set([...accepted, ...REUSABLE_NAMES])]);
  const own = near.filter((name) => accepted.includes(name));
  return own.length > 0 ? own.slice(0, 3) : near.slice(0, 1);
}

function refuseUnknown(response: ResponseEntry, key: string, value: unknown): never {
  const shown = displayName(excerpt(key));
  const reusable = reusableName(key);
  if (reusable && !/\d$/.test(reusable) && Array.isArray(value) && value.length === 2) {
    const [lower, upper] = [`${reusable}1`, `${reusable}2`];
    const both = formatList([lower, upper].map(displayName));
    refuse(
      'unknown-argument',
      key,
      `${response.name} has no argument ${shown}. Give its values as ${both}.`,
      {
        description: `Split ${shown} into ${both}`,
        changes: { [key]: undefined, [lower]: value[0], [upper]: value[1] },
      },
    );
  }
  const near = reusable ? [] : likelyNames(response, key);
  const fixes: SpecFix[] = near.map((name) => ({
    description: `Rename ${shown} to ${displayName(name)}`,
    changes: { [key]: undefined, [name]: value },
  }));
  const advice = near.length > 0 ? `Did you mean ${formatList(near.map(displayName), 'or')}?` : 'Remove it.';
  const removal = { description: `Remove ${shown}`, changes: { [key]: undefined } };
  return refuse(
    'unknown-argument',
    key,
    `${response.name} has no argument ${shown}. ${advice}`,
    ...(near.length > 0 ? fixes : [removal]),
  );
}

function reusableName(key: string): string | undefined {
  return REUSABLE_NAMES.find((name) => name.toLowerCase() === key.toLowerCase());
}

/** The same specification with the catalog's spelling of every name that it knows. Nothing is refused. */
export function withCanonicalNames(input: Record<string, unknown>): Spec {
  const given = Object.entries(input).find(([key]) => key.toLowerCase() === 'response')?.[1];
  const response = typeof given === 'string' ? findResponse(given) : undefined;
  const accepted = ['response', 'arithmetic', ...(response ? acceptedNames(response) : [])];
  const entries = Object.entries(input).map(([key, value]) => [
    accepted.find((name) => name.toLowerCase() === key.toLowerCase()) ?? reusableName(key) ?? key,
    value,
  ]);
  return { ...Object.fromEntries(entries), response: response?.name ?? (given as string) };
}

/** Finds the response, and checks each argument's name and type. */
export function canonicalize(input: unknown): { response: ResponseEntry; given: Spec } {
  if (!isRecord(input)) {
    refuse(
      'not-a-specification',
      'response',
      'A specification is an object such as { "response": "lowpassfir", ... }.',
    );
  }
  const response = responseOf(input);
  const accepted = new Map(acceptedNames(response).map((name) => [name.toLowerCase(), name]));
  const given: Spec = { response: response.name };
  for (const [key, raw] of Object.entries(input)) {
    const value = ArrayBuffer.isView(raw) ? Array.from(raw as Float64Array) : raw;
    if (key.toLowerCase() === 'response' || isAbsent(value)) continue;
    if (key.toLowerCase() === 'arithmetic') {
      given.arithmetic = readArithmetic(value);
      continue;
    }
    const reusable = typeof value === 'number' ? reusableName(key) : undefined;
    const name = accepted.get(key.toLowerCase()) ?? reusable ?? refuseUnknown(response, key, value);
    if (name in given) refuse('repeated-argument', name, `${displayName(name)} is given twice. Remove one.`);
    const untyped = name === 'designMethod' || !accepted.has(name.toLowerCase());
    given[name] = untyped ? value : readValue(name as ArgumentName, argumentOf(response, name), value);
  }
  return { response, given };
}
