import { excerpt, formatList, formatNumber } from '../../format.ts';
import { complex } from '../../numeric/complex.ts';
import { windowKey, WINDOWS, type WindowSpec } from '../../numeric/windows.ts';
import { remove, setTo } from '../catalog/checks.ts';
import type { ArgumentEntry } from '../catalog/entry.ts';
import { LIMITS } from '../limits.ts';
import { similarNames } from '../names.ts';
import { refuse, type SpecFix } from '../refuse.ts';
import { displayName } from '../../specification.ts';
import type { ArgumentName } from '../catalog/declarations.ts';

function describe(value: unknown): string {
  if (typeof value === 'string') return `the text '${excerpt(value)}'`;
  if (Array.isArray(value)) return value.length === 0 ? 'an empty list' : 'this list';
  return typeof value === 'object' || typeof value === 'function' ? 'an object' : String(value);
}

function wrongType(name: ArgumentName, wanted: string, value: unknown, ...fixes: SpecFix[]): never {
  return refuse(
    'wrong-type',
    name,
    `${displayName(name)} must be ${wanted}, not ${describe(value)}.`,
    ...fixes,
  );
}

function isFiniteNumber(value: unknown): value is number {
  return typeof value === 'number' && Number.isFinite(value);
}

function listOf(name: ArgumentName, value: unknown): unknown[] {
  const items = Array.isArray(value) ? value : [value];
  if (items.length > LIMITS.vectorLength) {
    refuse(
      'too-large',
      name,
      `${displayName(name)} has ${items.length} values; the limit is ${LIMITS.vectorLength}.`,
    );
  }
  return items;
}

function readNumber(name: ArgumentName, value: unknown): number {
  const items = listOf(name, value);
  if (items.length === 1 && isFiniteNumber(items[0])) return items[0];
  const parsed =
    typeof value === 'string' && value.trim() !== '' ? [Number(value)].filter(isFiniteNumber) : [];
  return wrongType(name, 'one finite number', value, ...parsed.map((number) => setTo(name, number)));
}

function readVector(
  name: ArgumentName,
  value: unknown,
  accepts: (item: unknown) => boolean,
  wanted: string,
): unknown {
  const items = listOf(name, value);
  if (items.length === 0 || (!Array.isArray(value) && !accepts(value)))
    wrongType(name, `a list of ${wanted}`, value);
  const bad = items.findIndex((item) => !accepts(item));
  if (bad >= 0)
    refuse('wrong-type', name, `${displayName(name)} must hold ${wanted}, but value ${bad + 1} is not one.`);
  return Array.isArray(value) ? [...value] : value;
}

function isComplexNumber(value: unknown): boolean {
  return isFiniteNumber(value) || (Array.isArray(value) && value.length === 2 && value.every(isFiniteNumber));
}

function readFlag(name: ArgumentName, value: unknown): boolean {
  const items = listOf(name, value);
  for (const [flag, number] of [
    [true, 1],
    [false, 0],
  ] as const) {
    if (items.length > 0 && items.every((item) => item === flag || item === number)) return flag;
  }
  return wrongType(name, 'true or false', value, setTo(name, !/^(false|no|off)$/i.test(String(value))));
}

/** Punctuation that belongs to a number stays, so that "7.5 us" is not "75 us". */
function withoutPunctuation(text: string): string {
  return text
    .toLowerCase()
    .replace(/[µμ]/g, 'u')
    .replace(/(^-(?=\d)|(?<=^|\d)[.,](?=\d))|[^a-z\d/]/g, '$1');
}

/** One of `choices`, in any letter case, or by one of its other names. */
function readChoice(
  name: ArgumentName,
  value: unknown,
  choices: string[],
  otherNames: Record<string, string[]> = {},
): string {
  const text = typeof value === 'string' || typeof value === 'number' ? String(value) : '';
  const isNamed = (choice: string): boolean =>
    choice in otherNames &&
    [choice, ...otherNames[choice]].map(withoutPunctuation).includes(withoutPunctuation(text));
  const found = choices.find((choice) => choice.toLowerCase() === text.toLowerCase() || isNamed(choice));
  if (found !== undefined) return found;
  const near = similarNames(text, choices);
  const listed = formatList(
    choices.map((choice) => `'${choice}'`),
    'or',
  );
  const fixes = (near.length > 0 ? near : choices).map((choice) => setTo(name, choice));
  return refuse(
    'bad-choice',
    name,
    `${displayName(name)} must be ${listed}, not ${describe(value)}.`,
    ...fixes,
  );
}

function readWindow(name: ArgumentName, value: unknown): WindowSpec {
  const [first, ...parameters] = listOf(name, value);
  if (typeof first !== 'string') {
    if (!Array.isArray(value))
      wrongType(name, 'a name, a name with parameters, or a vector', value, remove(name));
    return readVector(name, value, isFiniteNumber, 'finite numbers') as number[];
  }
  const key = windowKey(first) ?? readChoice(name, first, Object.keys(WINDOWS));
  const wanted = WINDOWS[key].parameters;
  if (parameters.includes('periodic')) {
    const message = `A periodic Window is given by its values, such as ${key}(N + 1, 'periodic'). It is not symmetric, so the phase will not be linear.`;
    refuse('bad-window', name, message, setTo(name, key));
  }
  const numbers = parameters.filter((parameter) => parameter !== 'symmetric');
  if (numbers.length > wanted.length || !numbers.every(isFiniteNumber)) {
    const takes =
      wanted.length === 0 ? 'no parameter' : formatList(wanted.map(({ label }) => label.toLowerCase()));
    refuse('bad-window', name, `Window ${key} takes ${takes}.`, setTo(name, key));
  }
  numbers.forEach((number, index) => {
    const { label, min, max } = wanted[index];
    if (number >= min && number <= max) return;
    refuse(
      'out-of-range',
      name,
      `Window ${key}: ${label} must be from ${min} to ${max}, not ${number}.`,
      setTo(name, key),
    );
  });
  return numbers.length === 0 ? key : [key, ...numbers];
}

/** Checks a value's type, and gives it in the form in which specifications are stored. */
export function readValue(name: ArgumentName, entry: ArgumentEntry, value: unknown): unknown {
  switch (entry.type) {
    case 'integer':
    case 'number':
      return readNumber(name, value);
    case 'vector':
      return readVector(name, value, isFiniteNumber, 'finite real numbers');
    case 'complexVector':
      return readVector(name, value, isComplexNumber, 'finite numbers or [re, im] pairs');
    case 'choice':
      return readChoice(name, value, entry.choices ?? [], entry.choiceNames);
    case 'flag':
      return readFlag(name, value);
    case 'window':
      return readWindow(name, value);
    case 'list':
      return value;
  }
}

const USUAL_RATES = [100, 250, 500, 1000, 2000, 8000, 16000, 48000, 96000, 192000];

/** The sample rate that a user who forgot it may have meant. */
export function likelyRate(highest: number): number {
  return USUAL_RATES.find((rate) => rate > 2.2 * highest) ?? 10 ** Math.ceil(Math.log10(2.2 * highest));
}

function refuseRange(
  name: ArgumentName,
  entry: ArgumentEntry,
  value: number,
  scale: number,
  scalar: boolean,
): never {
  const { min = -Infinity, max = Infinity, open, unit } = entry;
  const low = value / scale <= min;
  const strict = open === 'both' || open === (low ? 'min' : 'max');
  const relation = low ? (strict ? 'above' : 'at least') : strict ? 'below' : 'at most';
  const bound = (low ? min : max) * scale;
  let message = `${displayName(name)} must be ${relation} ${formatNumber(bound, 10)}`;
  const pastNyquist = unit === 'frequency' && !low && max === 1;
  if (pastNyquist) message += `, the Nyquist frequency${scale === 1 ? '' : ` at SampleRate ${2 * scale}`}`;
  message += `, not ${formatNumber(value, 10)}.`;

  const fixes: SpecFix[] = [];
  if (low && value < 0 && min >= 0) {
    if (unit === 'dB') message += ' Give it as a positive number of decibels.';
    if (scalar) fixes.push(setTo(name, -value));
  }
  if (scalar && !strict && unit !== 'dB' && entry.type !== 'integer') fixes.push(setTo(name, bound));
  if (scalar && pastNyquist && value === scale)
    fixes.push(setTo(name, Number((0.99 * scale).toPrecision(12))));
  // Without its value, the repair is the nearest set with a valid one. A vector is too much work to discard.
  if (fixes.length === 0 && (scalar || entry.group === 'option')) fixes.push(remove(name));
  if (pastNyquist && scale !== 1) fixes.push(setTo('sampleRate', likelyRate(value)));
  refuse('out-of-range', name, scalar ? message : `${message} Change that value, or leave it out.`, ...fixes);
}

/** Checks a value's range, and gives it as design functions take it: frequencies as fractions of Nyquist. */
export function toDesignValue(
  name: ArgumentName,
  entry: ArgumentEntry,
  value: unknown,
  nyquist: number,
): unknown {
  if (entry.type === 'complexVector') {
    const items = (Array.isArray(value) ? value : [value]) as (number | [number, number])[];
    return items.map((item) => (Array.isArray(item) ? complex(...item) : complex(item)));
  }
  if (!['integer', 'number', 'vector'].includes(entry.type)) return value;
  const { min = -Infinity, max = Infinity, open } = entry;
  const scale = entry.unit === 'frequency' ? nyquist : 1;
  const scalar = !Array.isArray(value);
  const numbers = [value as number | number[]].flat().map((number) => {
    // Arithmetic in a call, such as 0:0.1:1, can miss Nyquist by a rounding error.
    const atNyquist = entry.unit === 'frequency' && Math.abs(Math.abs(number / scale) - 1) < 1e-14;
    const scaled = atNyquist ? Math.sign(number) : number / scale;
    const onOpenBound =
      (scaled === min && open && open !== 'max') || (scaled === max && open && open !== 'min');
    if (scaled < min || scaled > max || onOpenBound) refuseRange(name, entry, number, scale, scalar);
    if ((entry.type === 'integer' || entry.whole) && !Number.isInteger(number)) {
      const fixes = scalar ? [setTo(name, Math.round(number))] : [];
      refuse('not-whole', name, `${displayName(name)} must be a whole number, not ${number}.`, ...fixes);
    }
    return scaled;
  });
  return entry.type === 'vector' ? numbers : numbers[0];
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
