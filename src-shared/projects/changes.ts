import { arithmeticOf, arithmeticTitle, specInArithmetic } from '../filter/design-arithmetic.ts';
import { arithmeticFault, hasTransitionPeak } from '../filter/headline.ts';
import type { DesignResult, Report } from '../filter/result.ts';
import { displayName, type Spec } from '../specification.ts';
import type { RevisionSummary } from './records.ts';

/** One argument in which two specifications differ. A side that lacks it is `null`. */
export interface SpecChange {
  name: string;
  before: string | null;
  after: string | null;
}

const MAX_VALUE_LENGTH = 60;

/** A specification's value in a few characters. */
function briefValue(value: unknown): string {
  if (typeof value === 'number') return String(Number(value.toPrecision(10)));
  if (Array.isArray(value)) {
    const whole = `[${value.slice(0, MAX_VALUE_LENGTH).map(briefValue).join(' ')}]`;
    return whole.length <= MAX_VALUE_LENGTH ? whole : `[${value.length} values]`;
  }
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return text.length <= MAX_VALUE_LENGTH ? text : `${text.slice(0, MAX_VALUE_LENGTH - 1)}…`;
}

/** Lists of objects, such as constraints, are expanded, so that a change is named by its path. */
function leavesOf(value: unknown, path: string): [string, unknown][] {
  if (typeof value !== 'object' || value === null) return value === undefined ? [] : [[path, value]];
  if (!Array.isArray(value))
    return Object.entries(value).flatMap(([name, inner]) =>
      leavesOf(inner, path ? `${path}.${name}` : displayName(name)),
    );
  const holdsObjects = value.some(
    (item) => typeof item === 'object' && item !== null && !Array.isArray(item),
  );
  return holdsObjects
    ? value.flatMap((item, index) => leavesOf(item, `${path}(${index + 1})`))
    : [[path, value]];
}

/** The lists whose items are named by their number: a cascade's stages and an equalizer's bands. */
const ITEM_NAMES = { stages: 'Stage', bands: 'Band' };
type ListName = keyof typeof ITEM_NAMES;

function listNameOf(spec: object): ListName {
  return 'bands' in spec ? 'bands' : 'stages';
}

function itemsOf(spec: object, list: ListName): unknown[] {
  const items = (spec as Partial<Record<ListName, unknown>>)[list];
  return Array.isArray(items) ? items : [];
}

/** Every value of a specification with its name, such as "Stage 2: CenterFrequency". */
function namedValues(spec: unknown): [string, unknown][] {
  if (typeof spec !== 'object' || spec === null) return leavesOf(spec, '');
  const list = listNameOf(spec);
  const ofItems = itemsOf(spec, list).flatMap((item, index) =>
    namedValues(item).map(([name, value]): [string, unknown] => [
      `${ITEM_NAMES[list]} ${index + 1}: ${name}`,
      value,
    ]),
  );
  return [...leavesOf(ofItems.length > 0 ? { ...spec, [list]: undefined } : spec, ''), ...ofItems];
}

/** A specification as rows of name and value. */
export function specRows(spec: object): [string, string][] {
  return namedValues(spec).map(([name, value]) => [name, briefValue(value)]);
}

export function specChanges(before: Spec, after: Spec): SpecChange[] {
  const [old, current] = [before, after].map((spec) => new Map(namedValues(spec)));
  const side = (values: Map<string, unknown>, name: string): string | null =>
    values.has(name) ? briefValue(values.get(name)) : null;
  return [...new Set([...current.keys(), ...old.keys()])]
    .filter((name) => JSON.stringify(old.get(name)) !== JSON.stringify(current.get(name)))
    .map((name) => ({ name, before: side(old, name), after: side(current, name) }));
}

function describe({ name, before, after }: SpecChange): string {
  const [, stage, argument] = /^((?:Stage|Band) \d+): (.*)$/s.exec(name) ?? [];
  if (argument === 'Bypass') return `${stage} ${after === 'true' ? 'bypassed' : 'enabled'}`;
  if (argument === 'Enabled') return `${stage} switched ${after === 'false' ? 'off' : 'on'}`;
  if (after === null) return stage ? `${stage}: no ${argument}` : `No ${name}`;
  return before === after ? `${name} edited` : `${name} ${after}`;
}

/** Adding, removing or moving an item renumbers the others, which would read as a change of all their values. */
function describeList(before: Spec, after: Spec, list: ListName): string | undefined {
  const name = ITEM_NAMES[list];
  const [old, current] = [before, after].map((spec) =>
    itemsOf(spec, list).map((item) => JSON.stringify(item)),
  );
  const [shorter, longer] = old.length < current.length ? [old, current] : [current, old];
  const index = longer.findIndex((item, at) => item !== shorter[at]);
  if (index < 0) return undefined;
  if (old.length === current.length)
    return old.toSorted().join() === current.toSorted().join() ? `${name}s reordered` : undefined;
  if (longer.toSpliced(index, 1).join() !== shorter.join())
    return `${current.length} ${name.toLowerCase()}${current.length === 1 ? '' : 's'}`;
  return `${name} ${index + 1} ${longer === current ? 'added' : 'removed'}`;
}

/** One line for the history: what is new in `after`. */
export function describeChange(before: DesignResult | undefined, after: DesignResult): string {
  if (before?.spec.response !== after.spec.response) return after.spec.response;
  const list = listNameOf({ ...before.spec, ...after.spec });
  const listChange = describeList(before.spec, after.spec, list);
  // Another precision brings other options, which are no changes of their own.
  const [old, current] = [before, after].map(({ spec }) => arithmeticTitle(arithmeticOf(spec) ?? {}));
  const [from, to] = [before, after].map(({ spec }) => (old === current ? spec : specInArithmetic(spec)));
  const changes = specChanges(from, to).filter(
    ({ name }) => !(listChange && name.startsWith(`${ITEM_NAMES[list]} `)),
  );
  const parts = [
    ...(listChange ? [listChange] : []),
    ...(old === current ? [] : [`In ${current}`]),
    ...changes.map(describe),
  ];
  if (parts.length === 0) return 'Other coefficients';
  const rest = parts.length > 2 ? `, and ${parts.length - 2} more` : '';
  // Two changes in one item name it once.
  return (
    parts
      .slice(0, 2)
      .join(', ')
      .replace(/^((?:Stage|Band) \d+: )(.*, )\1/s, '$1$2') + rest
  );
}

/** What a list shows of a revision's verdict. */
export type VerdictSummary = Pick<RevisionSummary, 'meetsSpec' | 'stable' | 'peaks' | 'poorArithmetic'>;

export function verdictSummary(report: Report): VerdictSummary {
  return {
    meetsSpec: report.meetsSpec,
    stable: report.stable,
    peaks: hasTransitionPeak(report),
    poorArithmetic: arithmeticFault(report) !== undefined,
  };
}

export function verdictOf({ meetsSpec, stable, peaks, poorArithmetic }: VerdictSummary): string {
  if (!stable) return 'unstable';
  if (meetsSpec === false) return 'misses the limits';
  if (poorArithmetic) return 'is degraded by its arithmetic';
  if (peaks) return 'peaks between the bands';
  return meetsSpec ? 'meets the limits' : 'no limits';
}

export function changeOf({ restoredFrom, change }: RevisionSummary): string {
  return restoredFrom === null ? change : `Restored from #${restoredFrom}`;
}
