import { matchName } from '../names.ts';
import type { ItemType, LooseItem } from './items.ts';

export interface ItemField {
  label: string;
  help: string;
  /** `limits` is `numbers` in which an element may be `null`. */
  input: 'frequencies' | 'numbers' | 'limits' | 'number' | 'expression' | 'direction';
  /** What holds when the field is left out. A field without it is required. */
  unset?: string;
}

export interface ItemEntry {
  title: string;
  summary: string;
  /** The field that makes it a constraint. A type without one is always a constraint. */
  limitField?: 'maxError' | 'max';
  fields: Record<string, ItemField>;
  /** Values for a new entry, with frequencies as fractions of Nyquist. */
  start: Record<string, unknown>;
}

function required(label: string, input: ItemField['input'], help: string): ItemField {
  return { label, input, help };
}

function optional(label: string, input: ItemField['input'], help: string, unset = '1'): ItemField {
  return { label, input, help, unset };
}

const bounds = required('Edges', 'frequencies', 'The low and the high edge of each band');
const points = optional(
  'Grid points',
  'numbers',
  'Count only this many frequencies of each band',
  'continuum',
);
const maxError = required('Max error', 'number', 'The largest weighted error that is allowed');
const direction = required('Direction', 'direction', 'up or down');

function limits(each: string): Record<string, ItemField> {
  const help = `One number, or one for each ${each}; null is free`;
  return {
    lower: optional('Lower', 'limits', help, 'free'),
    upper: optional('Upper', 'limits', help, 'free'),
  };
}

function pulse(title: string, summary: string): ItemEntry {
  const fields = {
    rolloff: required('Roll-off', 'number', 'The excess bandwidth, above 0 and up to 1'),
    sps: optional('Samples/symbol', 'number', 'Samples per symbol', '2'),
    weight: optional('Weight', 'number', 'Multiplies the error'),
    points,
    maxError,
  };
  return { title, summary, limitField: 'maxError', fields, start: { rolloff: 0.35, sps: 4 } };
}

function cost(title: string, summary: string): ItemEntry {
  const fields = { max: required('At most', 'number', 'Counted over all taps, both halves') };
  return { title, summary, limitField: 'max', fields, start: {} };
}

/** Every kind of objective and constraint. Validation and the editor both read it. */
export const ITEM_TYPES: Record<ItemType, ItemEntry> = {
  piecewise: {
    title: 'Piecewise linear',
    summary: 'Bands with a constant or sloped desired gain',
    limitField: 'maxError',
    fields: {
      bounds,
      desired: required('Desired', 'numbers', 'The gain at each edge, or for each band'),
      weights: optional('Weights', 'numbers', 'One for each band, or for each edge'),
      points,
      maxError,
    },
    start: { bounds: [0.5, 1], desired: [0, 0] },
  },
  points: {
    title: 'Points',
    summary: 'Desired gains at listed frequencies',
    limitField: 'maxError',
    fields: {
      frequencies: required('Frequencies', 'frequencies', 'The only frequencies that count'),
      desired: required('Desired', 'numbers', 'The gain at each frequency'),
      weights: optional('Weights', 'numbers', 'One for each frequency'),
      maxError,
    },
    start: { frequencies: [0], desired: [1] },
  },
  function: {
    title: 'Function',
    summary: 'A desired gain and a weight as expressions in f',
    limitField: 'maxError',
    fields: {
      bounds,
      desired: required('Desired', 'expression', 'An expression in f, such as 1/sinc(f/fs)'),
      weight: optional('Weight', 'expression', 'An expression in f'),
      points,
      maxError,
    },
    start: { bounds: [0, 0.3], desired: '1/cos(w/2)' },
  },
  raisedCosine: pulse('Raised cosine', 'The spectrum of a Nyquist pulse'),
  rootRaisedCosine: pulse('Root raised cosine', 'One half of a matched pair of pulse shapers'),
  limit: {
    title: 'Gain limits',
    summary: 'A lower or an upper bound on the zero-phase response',
    fields: { bounds, ...limits('band') },
    start: { bounds: [0, 1], upper: 1.05 },
  },
  monotone: {
    title: 'Monotone',
    summary: 'The response only rises, or only falls',
    fields: { bounds, direction },
    start: { bounds: [0, 0.3], direction: 'down' },
  },
  concave: {
    title: 'Concave',
    summary: 'The response is concave up, or concave down',
    fields: { bounds, direction },
    start: { bounds: [0, 0.3], direction: 'down' },
  },
  coefficientBounds: {
    title: 'Coefficient bounds',
    summary: 'Limits on the taps',
    fields: limits('tap'),
    start: { lower: -0.5, upper: 0.5 },
  },
  stepResponse: {
    title: 'Step response',
    summary: 'Limits on overshoot and undershoot',
    fields: limits('sample'),
    start: { lower: -0.05, upper: 1.05 },
  },
  zeroIsi: {
    title: 'Zero ISI',
    summary: 'No intersymbol interference: a Nyquist filter',
    fields: { sps: required('Samples/symbol', 'number', 'Every tap this far from the center is 0') },
    start: { sps: 4 },
  },
  nonzeroTaps: cost('Nonzero taps', 'The number of multipliers'),
  sptTerms: cost('Powers of two', 'Signed powers of two in fixed-point taps'),
  l1: cost('1-norm', 'The sum of |tap|, which bounds the output'),
};

export const ITEM_TYPE_NAMES = Object.keys(ITEM_TYPES) as ItemType[];

/** A list's value as an array, since a single entry may stand alone. */
export function entriesOf(list: unknown): unknown[] {
  if (list === undefined || list === null) return [];
  return Array.isArray(list) ? list : [list];
}

/** The entry with its known names in camelCase, or `undefined` when it has no known type. */
export function canonicalItem(entry: unknown): LooseItem | undefined {
  if (typeof entry !== 'object' || entry === null) return undefined;
  const pairs = Object.entries(entry).filter(([, value]) => value !== undefined && value !== null);
  const type = matchName(pairs.find(([name]) => matchName(name, ['type']))?.[1], ITEM_TYPE_NAMES);
  if (!type) return undefined;
  const known = ['type', ...Object.keys(ITEM_TYPES[type].fields)];
  const renamed = pairs.map(([name, value]) => [matchName(name, known) ?? name, value]);
  return { ...Object.fromEntries(renamed), type };
}

/** The objective as a constraint: `limit` is a target's largest error, or a cost's maximum. */
export function asConstraint(item: LooseItem, limit: number): LooseItem {
  const field = ITEM_TYPES[item.type].limitField;
  return field ? { ...item, [field]: limit } : item;
}

export function asObjective(item: LooseItem): LooseItem {
  const { maxError, max, ...objective } = item;
  return objective;
}
