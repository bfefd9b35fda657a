import { matchName } from '../names.ts';
import { closest } from 'fastest-levenshtein';
import { refuse, type SpecFix } from '../refuse.ts';
import { ItemReader } from './item-reader.ts';
import { canonicalItem, entriesOf, ITEM_TYPE_NAMES, ITEM_TYPES } from './item-types.ts';
import type { ListName, LooseItem } from './items.ts';
import { fieldOf, labelOf, LP_LIMITS, type Rule, type RuleBody, type Span } from './model.ts';
import { functionSpans, piecewiseSpans, pointSpans, raisedCosineSpans } from './targets.ts';

export type Lists = Record<ListName, unknown>;

/** The changes that move an entry to the other list. */
export function withItemMoved(lists: Lists, from: ListName, index: number, item: LooseItem): Lists {
  const to = from === 'objectives' ? 'constraints' : 'objectives';
  return {
    [from]: entriesOf(lists[from]).toSpliced(index, 1),
    [to]: [...entriesOf(lists[to]), item],
  } as Lists;
}

function limitOf(reader: ItemReader, name: string): number | undefined {
  if (reader.origin.list === 'objectives') return undefined;
  return reader.number(name, 'a number from 0 upward', (value) => value >= 0);
}

function readBody(reader: ItemReader, order: number | undefined): RuleBody {
  const { type } = reader.item;
  const target = (spans: Span[]): RuleBody => ({
    kind: 'target',
    spans,
    maxError: limitOf(reader, 'maxError'),
  });
  switch (type) {
    case 'points':
      return target(pointSpans(reader));
    case 'piecewise':
      return target(piecewiseSpans(reader));
    case 'function':
      return target(functionSpans(reader));
    case 'raisedCosine':
    case 'rootRaisedCosine':
      return target(raisedCosineSpans(reader));
    case 'limit': {
      const ranges = reader.ranges();
      const intervals = reader.intervals(ranges.length, `of the ${ranges.length} bands`);
      return {
        kind: 'limit',
        ranges: ranges.map((range, band) => ({ ...range, ...(intervals[band] ?? intervals[0]) })),
      };
    }
    case 'monotone':
    case 'concave': {
      const ranges = reader.ranges();
      const direction = matchName(reader.item.direction, ['up', 'down']);
      if (!direction) reader.refuse('bad-value', 'direction', 'must be up or down');
      return {
        kind: 'shape',
        ranges,
        derivative: type === 'monotone' ? 1 : 2,
        sign: direction === 'up' ? 1 : -1,
      };
    }
    case 'coefficientBounds':
    case 'stepResponse': {
      const count = order === undefined ? undefined : order + 1;
      const intervals = reader.intervals(count, `of the ${count} taps`);
      return { kind: type === 'stepResponse' ? 'steps' : 'taps', intervals };
    }
    case 'zeroIsi': {
      const valid = (value: number): boolean => Number.isInteger(value) && value >= 2;
      return { kind: 'zeroIsi', sps: reader.number('sps', 'a whole number from 2 upward', valid) };
    }
    default:
      return { kind: 'cost', cost: type, max: limitOf(reader, 'max') };
  }
}

function refuseType(entry: unknown, list: ListName, index: number): never {
  const pairs = typeof entry === 'object' && entry !== null ? Object.entries(entry) : [];
  const given: unknown = pairs.find(([name]) => matchName(name, ['type']))?.[1];
  const name = typeof given === 'string' ? given.slice(0, 40) : '';
  const problem = name
    ? `has the unknown Type ${name}; is ${closest(name, ITEM_TYPE_NAMES)} meant?`
    : 'needs a Type.';
  const message = `${labelOf({ list, index })} ${problem} The types are ${ITEM_TYPE_NAMES.join(', ')}.`;
  return refuse('unknown-type', `${fieldOf({ list, index })}.type`, message);
}

/** An entry belongs among the constraints exactly when it has a limit. */
function checkList(reader: ItemReader, lists: Lists): void {
  const { item, origin } = reader;
  const { limitField } = ITEM_TYPES[item.type];
  const isConstraint = !limitField || reader.has(limitField);
  if (isConstraint === (origin.list === 'constraints')) return;
  const move: SpecFix = {
    description: isConstraint ? 'Move it to Constraints' : 'Minimize it, in Objectives',
    changes: withItemMoved(lists, origin.list, origin.index, item),
  };
  if (!limitField)
    reader.refuse('wrong-list', 'type', 'cannot be minimized; it belongs in Constraints', move);
  const problem = isConstraint
    ? 'makes it a constraint, but it is in Objectives'
    : 'is needed in a constraint';
  reader.refuse('wrong-list', limitField, problem, move);
}

export function readRules(lists: Lists, list: ListName, order: number | undefined, nyquist: number): Rule[] {
  const entries = entriesOf(lists[list]);
  if (entries.length > LP_LIMITS.entries)
    refuse(
      'too-large',
      list,
      `There are ${entries.length} ${list}; ${LP_LIMITS.entries} is the limit. One entry can hold many bands.`,
    );
  return Array.from(entries, (entry, index) => {
    const item = canonicalItem(entry) ?? refuseType(entry, list, index);
    const origin = { list, index, type: item.type };
    const reader = new ItemReader(item, origin, nyquist, (description, replacement) => ({
      description,
      changes: { [list]: entries.with(index, replacement) },
    }));
    reader.refuseUnknownFields();
    checkList(reader, lists);
    return { ...origin, ...readBody(reader, order) };
  });
}
