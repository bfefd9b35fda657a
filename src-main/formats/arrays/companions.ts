// The variables that describe a recording: its sample rate, its time vector and the names of its channels.
import type { Warning } from '../../../src-shared/errors.ts';
import { formatList, formatNumber } from '../../../src-shared/format.ts';
import { fix, related } from '../../../src-shared/signal/fixes.ts';
import type { TimeUnit } from '../../../src-shared/signal/options.ts';
import { parseTimeUnit, SECONDS_IN } from '../table/text/vocabulary.ts';
import { firstValues, flattened, type StoredChannel } from './strided.ts';
import { countOf, type ArrayFile, type NumericVariable, type VariableName } from './variables.ts';
import { stepsOf } from '../table/layout/sequences.ts';

// Names are compared in lower case, without underscores and spaces.
const RATE_NAME =
  /^(?:fs|sr|srate|sfreq|fsamp(?:le|ling)?|samp(?:le|ling)?(?:rate|freq(?:uency)?)|samplespersecond|(?<weak>rate|sf|fm|fe|fps|framerate))(?:in)?(?<unit>k?hz)?$/;
const STEP_NAME =
  /^(?:samp(?:le|ling)(?:interval|period|time)|tinterval|(?<weak>dt|ts|deltat|timestep|interval|xinc(?:rement)?))(?<unit>[mun]?s)?$/;
const TIME_NAME =
  /^(?:t|ts|tt|tout|tvec|times?|time(?:stamps?|vec(?:tor)?|axis)|zeit|tiempo|tempo|temps)(?:in)?(?<unit>[munp]?s|secs?|seconds|min|h|d)?$/;
const LABELS_NAME = /^(?:(?:ch|chan|channel|col|column|signal)?(?:names?|labels?)|channels|columns)$/;
/** Structs whose fields describe the arrays beside them. */
const HEADER_NAME = /^(?:hdr|header|info|meta(?:data)?|param(?:eter)?s?|settings|config|cfg)$/i;

/** So many values show whether a vector rises. */
export const HEAD_VALUES = 1000;

export interface StatedRate {
  rate: number;
  variable: VariableName;
  /** Whether the name could also mean something else, or belong to another recording. */
  isGuess: boolean;
}

export interface TimeVector {
  variable: NumericVariable;
  channel: StoredChannel;
  unit: TimeUnit | undefined;
}

function folded(key: string): string {
  return key.toLowerCase().replace(/\{\d+\}|[_\s()[\]]/g, '');
}

/** `fs_emg` and `emgFs` are `fs` for the recording `emg`. Undefined if the key does not name the recording. */
function withoutOwner(key: string, owner: VariableName): string | undefined {
  const [text, name] = [folded(key), folded(owner.key)];
  if (text === name || (name.length < 3 && !key.includes('_'))) return undefined;
  if (text.startsWith(name)) return text.slice(name.length);
  return text.endsWith(name) ? text.slice(0, -name.length) : undefined;
}

function parentOf(scope: string): string {
  return scope.slice(0, Math.max(0, scope.lastIndexOf('.')));
}

/** 0 in the recording's own struct, and more for each struct further out. Infinity for another recording's. */
function distance({ scope }: VariableName, owner: VariableName): number {
  const isHeader = HEADER_NAME.test(scope.slice(scope.lastIndexOf('.') + 1));
  for (let level = 0, around = owner.scope; ; level++, around = parentOf(around)) {
    if (scope === around) return level;
    if (isHeader && parentOf(scope) === around) return level + 0.5;
    if (around === '') return Infinity;
  }
}

/** Whether values rise as times do. Coarse time stamps repeat, but a step-shaped signal repeats far more. */
export function rises(values: number[]): boolean {
  const steps = stepsOf(values);
  return steps.every((step) => step >= 0) && steps.filter((step) => step > 0).length > steps.length / 2;
}

/** What a name says of a time axis, or undefined if it does not name one. */
export function timeNamed(key: string): { unit: TimeUnit | undefined } | undefined {
  const found = TIME_NAME.exec(folded(key));
  return found ? { unit: parseTimeUnit(found.groups?.unit) } : undefined;
}

function isVector({ shape, kind }: NumericVariable): boolean {
  return kind === 'real' && shape.filter((length) => length !== 1).length === 1;
}

/** The time vector of each array that has one. */
export async function findTimeVectors(arrays: NumericVariable[]): Promise<Map<NumericVariable, TimeVector>> {
  const found = new Map<NumericVariable, TimeVector>();
  const cellIndex = ({ key }: VariableName): string => /\{.*/.exec(key)?.[0] ?? '';
  const candidates = arrays.filter(
    (array) => isVector(array) && /^t|t$|time|zeit|_t_/.test(folded(array.key)),
  );
  const scopes = new Map<string, NumericVariable[]>();
  for (const array of arrays) if (!scopes.get(array.scope)?.push(array)) scopes.set(array.scope, [array]);
  for (const variable of candidates) {
    const count = countOf(variable.shape);
    const general = timeNamed(variable.key);
    let vector: { channel: StoredChannel; isRising: boolean } | undefined;
    for (const owner of scopes.get(variable.scope) ?? []) {
      if (owner === variable || !owner.shape.includes(count)) continue;
      if (![cellIndex(owner), ''].includes(cellIndex(variable))) continue;
      const specific = timeNamed(withoutOwner(variable.key, owner) ?? '');
      const named = specific ?? (found.has(owner) ? undefined : general);
      if (!named) continue;
      if (!vector) {
        const channel = flattened(await variable.load());
        vector = { channel, isRising: rises(firstValues(channel, count, HEAD_VALUES)) };
      }
      const { channel, isRising } = vector;
      // T and Ts may be temperatures. What is called a time is one even if it is disordered.
      if (isRising || /^time/i.test(variable.key))
        found.set(owner, { variable, channel, unit: channel.timeUnit ?? named.unit });
    }
  }
  return found;
}

/** The rate from the nearest scalar whose name says that it is one. Where several disagree, a warning offers each. */
export async function findRate(
  { arrays }: ArrayFile,
  owner: NumericVariable,
  warnings: Warning[],
): Promise<StatedRate | undefined> {
  const found: (StatedRate & { rank: number })[] = [];
  for (const variable of arrays) {
    const level = distance(variable, owner);
    if (variable.kind !== 'real' || countOf(variable.shape) !== 1 || level === Infinity) continue;
    const specific = withoutOwner(variable.key, owner);
    const key = [folded(variable.key), specific ?? ''].find(
      (text) => RATE_NAME.test(text) || STEP_NAME.test(text),
    );
    if (!key) continue;
    const [asRate, asStep] = [RATE_NAME.exec(key)?.groups, STEP_NAME.exec(key)?.groups];
    const [value] = firstValues(flattened(await variable.load()), 1, 1);
    const exact = asRate
      ? value * (asRate.unit === 'khz' ? 1000 : 1)
      : 1 / (value * SECONDS_IN[parseTimeUnit(asStep?.unit) ?? 's']);
    if (!(exact > 0 && exact < Infinity)) continue;
    const rate = Number(exact.toPrecision(variable.type === 'float32' ? 7 : 14));
    const isGuess = asRate ? asRate.weak !== undefined : asStep?.unit === undefined;
    const isWeak = (asRate ?? asStep)?.weak !== undefined;
    const rank = 4 * level + (key === specific ? 0 : 1) + (isWeak ? 100 : asRate ? 0 : 0.5);
    found.push({ rate, variable, isGuess, rank });
  }
  const bestRank = Math.min(...found.map(({ rank }) => rank));
  const best = found.filter(({ rank }) => rank === bestRank);
  if (best.every(({ rate }) => Math.abs(rate / best[0].rate - 1) < 1e-6)) return best[0];
  const texts = best
    .slice(0, 6)
    .map(({ rate, variable }) => `${formatNumber(rate)} Hz from ${variable.name}`);
  warnings.push({
    code: 'rates-differ',
    message: `The file gives several sample rates (${formatList(texts)}), so none was used.`,
    fixes: texts.map((text, index) => fix(`Use ${text}`, { sampleRate: best[index].rate })),
    ...related('sampleRate'),
  });
  return undefined;
}

/** The strings of a variable that is named as a list of channels, and is as long as `fits` accepts. */
export async function findLabels(
  { texts }: ArrayFile,
  owner: NumericVariable,
  fits: (count: number) => boolean,
): Promise<{ variable: VariableName; labels: string[] } | undefined> {
  const variable = texts.find(
    (text) => LABELS_NAME.test(folded(text.key)) && distance(text, owner) < 1 && fits(text.count),
  );
  return variable && { variable, labels: await variable.load() };
}
