import { excerpt } from '../../format.ts';
import { windowKey } from '../../numeric/windows.ts';
import type { ClassicalMethod } from '../../analog/prototypes.ts';
import { displayName, type Spec } from '../../specification.ts';
import { ValueError } from '../script/values/value.ts';

/** A design function's arguments as plain values, from a pasted call or from the library. */
export interface CallArguments {
  positional: unknown[];
  named: [string, unknown][];
}

type Pairs = [string, unknown][];

/** R's and Octave's names for the arguments. */
const R_NAMES: Record<string, string> = {
  n: 'filterOrder',
  w: 'cutoffFrequency',
  scale: 'scalePassband',
  f: 'frequencies',
  m: 'amplitudes',
  a: 'amplitudes',
  density: 'densityFactor',
  grid_n: 'gridSize',
  ramp_n: 'rampSize',
};

function toSpec(response: unknown, pairs: Pairs): Spec {
  const seen = new Set(['response']);
  for (const [name] of pairs) {
    if (seen.has(name.toLowerCase()))
      throw new ValueError(`${displayName(excerpt(name))} is given twice. Remove one.`);
    seen.add(name.toLowerCase());
  }
  return Object.fromEntries([['response', response], ...pairs]) as Spec;
}

function takeValue(name: string, rest: unknown[]): [string, unknown] {
  if (rest.length === 0)
    throw new ValueError(`${excerpt(name)} has no value. Arguments come in pairs: 'Name', value.`);
  return [name, rest.shift()];
}

function designfilt({ positional, named }: CallArguments): Spec {
  const [response, ...rest] = positional;
  if (typeof response !== 'string')
    throw new ValueError("designfilt starts with the response, such as 'lowpassfir'.");
  const pairs: Pairs = [];
  while (rest.length > 0) {
    const name = rest.shift();
    if (typeof name !== 'string') {
      const after = pairs.length > 0 ? `the value of ${excerpt(pairs[pairs.length - 1][0])}` : 'the response';
      throw new ValueError(
        `a name in quotes is needed after ${after}. Arguments come in pairs: 'Name', value.`,
      );
    }
    pairs.push(takeValue(name, rest));
  }
  return toSpec(response, [...pairs, ...named]);
}

/**
 * Fills the required arguments by place. `optional` names each further one by its look, and a text that it does
 * not know starts a 'Name', value pair.
 */
function byPlace(
  input: CallArguments,
  required: string[],
  optional: (value: unknown, taken: Pairs) => [string, unknown] | undefined,
): Pairs {
  const named: Pairs = input.named.map(([name, value]) => [
    Object.hasOwn(R_NAMES, name) ? R_NAMES[name] : name,
    value,
  ]);
  const rest = [...input.positional];
  const open = required.filter((name) =>
    named.every(([given]) => given.toLowerCase() !== name.toLowerCase()),
  );
  const pairs: Pairs = open.slice(0, rest.length).map((name) => [name, rest.shift()]);
  while (rest.length > 0) {
    const value = rest.shift();
    const pair = optional(value, pairs);
    if (pair) pairs.push(pair);
    else if (typeof value === 'string' && rest.length > 0) pairs.push(takeValue(value, rest));
    else
      throw new ValueError(
        `${typeof value === 'string' ? `'${excerpt(value)}'` : 'an argument'} is not one that this function takes.`,
      );
  }
  return [...pairs.filter(([, value]) => !isPlaceholder(value)), ...named].map(withTypeName);
}

/** A type under another name must not become an unknown argument, because removing that leaves a lowpass filter. */
function withTypeName([name, value]: [string, unknown]): [string, unknown] {
  if (/^(?:[bf]|filter)?type$/i.test(name)) return ['filterType', value];
  if (typeof value === 'string' && /^(?:high(?:pass)?|(?:band)?(?:pass|stop))$/i.test(value))
    throw new ValueError(
      `${excerpt(name)} is not an argument of this function. Give '${value}' without a name.`,
    );
  return [name, value];
}

function isPlaceholder(value: unknown): boolean {
  return Array.isArray(value) && value.length === 0;
}

function isWindow(value: unknown): boolean {
  return typeof value === 'string'
    ? windowKey(value) !== undefined
    : Array.isArray(value) && !isPlaceholder(value);
}

function fir1(input: CallArguments): Spec {
  const pairs = byPlace(input, ['filterOrder', 'cutoffFrequency'], (value) => {
    if (typeof value === 'boolean') return ['scalePassband', value];
    if (isWindow(value) || Array.isArray(value)) return ['window', value];
    if (typeof value !== 'string') return undefined;
    if (/^(no)?scale$/i.test(value)) return ['scalePassband', value];
    if (/^(lowpass|highpass|bandstop)$/i.test(value)) return ['filterType', value.replace(/pass|band/i, '')];
    return /^(low|high|bandpass|pass|stop|DC-[01])$/i.test(value) ? ['filterType', value] : undefined;
  });
  const scaling = (value: unknown): unknown =>
    /^(no)?scale$/i.test(String(value)) ? /^scale/i.test(String(value)) : value;
  return toSpec(
    'fir1',
    pairs.map(([name, value]) => [name, name === 'scalePassband' ? scaling(value) : value]),
  );
}

function fir2(input: CallArguments): Spec {
  const pairs = byPlace(input, ['filterOrder', 'frequencies', 'amplitudes'], (value, taken) => {
    if (isWindow(value)) return ['window', value];
    if (typeof value === 'string') return undefined;
    return [taken.some(([name]) => name === 'gridSize') ? 'rampSize' : 'gridSize', value];
  });
  return toSpec('fir2', pairs);
}

/** MATLAB's words and Octave's, which may be abbreviated. */
const FILTER_CLASSES: Record<string, string> = {
  bandpass: 'bandpass',
  symmetric: 'bandpass',
  hilbert: 'hilbert',
  antisymmetric: 'hilbert',
  differentiator: 'differentiator',
};
const LOWEST_DENSITY = 10;

function paired(response: string): (input: CallArguments) => Spec {
  return (input) => {
    const named: Pairs = input.named.map(([name, value]) => [name === 'w' ? 'weights' : name, value]);
    const pairs = byPlace(
      { ...input, named },
      ['filterOrder', 'frequencies', 'amplitudes'],
      (value, taken) => {
        if (typeof value !== 'string') {
          // One value in a list cannot be the weights of several bands: it is MATLAB's {density}.
          const severalBands = [Object.fromEntries(taken).frequencies].flat().length > 2;
          const isCell = severalBands && Array.isArray(value) && value.length === 1;
          if (taken.length <= 3 && !isCell) return ['weights', value];
          // Octave's {accuracy, persistence, robustness} steer its search. Ours always ends at the optimum.
          const hasWeights = taken.some(([name]) => name === 'weights');
          const isControls = Array.isArray(value) && value.length <= (hasWeights ? 3 : 1);
          return ['densityFactor', isControls && value[0] < LOWEST_DENSITY ? [] : value];
        }
        const word = Object.keys(FILTER_CLASSES).find((name) => name.startsWith(value.toLowerCase()));
        return word ? ['filterType', FILTER_CLASSES[word]] : undefined;
      },
    );
    return toSpec(response, pairs);
  };
}

const CLASSICAL_SHAPES: Record<string, string> = {
  low: 'lowpass',
  lowpass: 'lowpass',
  high: 'highpass',
  highpass: 'highpass',
  pass: 'bandpass',
  bandpass: 'bandpass',
  stop: 'bandstop',
  bandstop: 'bandstop',
};

/** `butter`, `cheby1`, `cheby2` or `ellip`, as the `designfilt` specification of the same filter. */
function classical(
  designMethod: ClassicalMethod,
  edge: string,
  limits: string[],
): (input: CallArguments) => Spec {
  const aliases: Record<string, string> = {
    W: 'cutoffFrequency',
    Rp: 'passbandRipple',
    Rs: 'stopbandAttenuation',
  };
  return (input) => {
    const named: Pairs = input.named.map(([name, value]) => [
      Object.hasOwn(aliases, name) ? aliases[name] : name,
      value,
    ]);
    const pairs = byPlace({ ...input, named }, ['filterOrder', ...limits, 'cutoffFrequency'], (value) => {
      // The design is in sections anyway, so MATLAB's request for a cascade changes nothing.
      if (typeof value === 'string' && value.toLowerCase() === 'ctf') return ['form', []];
      if (value === 's' || value === 'z') return ['plane', value];
      if (isPlaceholder(value)) return ['filterType', value];
      return typeof value === 'string' && Object.hasOwn(CLASSICAL_SHAPES, value.toLowerCase())
        ? ['filterType', value]
        : undefined;
    });
    const { filterOrder, cutoffFrequency, filterType, plane = 'z', ...others } = Object.fromEntries(pairs);
    if (plane !== 'z')
      throw new ValueError("analog filters ('s') are not designed. Remove 's' for a digital one.");
    const edges = [cutoffFrequency ?? []].flat();
    const type = String(filterType ?? (edges.length === 2 ? 'pass' : 'low')).toLowerCase();
    const shape = Object.hasOwn(CLASSICAL_SHAPES, type) ? CLASSICAL_SHAPES[type] : '';
    if (!shape) throw new ValueError("the type must be 'low', 'high', 'bandpass' or 'stop'.");
    const digits = shape.startsWith('band') ? ['1', '2'] : [''];
    const isNamed = (limit: string): boolean =>
      pairs.some(([name]) => name.toLowerCase() === limit.toLowerCase());
    if (edges.length !== digits.length || limits.some((limit) => !isNamed(limit))) {
      const order = ['order', ...limits.map((limit) => limit.slice(8).toLowerCase()), 'frequency'].join(', ');
      throw new ValueError(
        `a ${shape} filter is ${designMethod}(${order}), with ${digits.length === 1 ? 'one frequency' : 'two frequencies'}.`,
      );
    }
    const twoStopbands = shape === 'bandpass' && designMethod === 'ellip';
    return toSpec(`${shape}iir`, [
      ['filterOrder', typeof filterOrder === 'number' ? filterOrder * digits.length : filterOrder],
      ...digits.map((digit, index): [string, unknown] => [edge + digit, edges[index]]),
      ...Object.entries(others).flatMap(([name, value]): Pairs =>
        twoStopbands && name === 'stopbandAttenuation'
          ? digits.map((digit) => [name + digit, value])
          : [[name, value]],
      ),
      ['designMethod', designMethod],
    ]);
  };
}

/** The functions that design a filter, each as the specification that it stands for. Names are spelled as given. */
export const DESIGN_CALLS = {
  designfilt,
  fir1,
  fir2,
  firpm: paired('firpm'),
  remez: paired('firpm'),
  firls: paired('firls'),
  butter: classical('butter', 'halfPowerFrequency', []),
  cheby1: classical('cheby1', 'passbandFrequency', ['passbandRipple']),
  cheby2: classical('cheby2', 'stopbandFrequency', ['stopbandAttenuation']),
  ellip: classical('ellip', 'passbandFrequency', ['passbandRipple', 'stopbandAttenuation']),
};

export type DesignCallName = keyof typeof DESIGN_CALLS;
