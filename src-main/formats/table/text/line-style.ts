/** How a serial log decorates its values. An ordinary table has no stamps, labels or lists. */
export interface LineStyle {
  /** A terminal has put the time of arrival before each line. It is the first column. */
  isStamped: boolean;
  /** The first name in each kind of `name:value` line. */
  labels: ReadonlySet<string>;
  /** Present where the values are a printed list, as in `DEBUG data: [1, 2, 3]`: the text before them, without times. */
  listPrefix?: string;
}

const CLOCK = String.raw`(?:\d{2,4}[-/.]\d\d[-/.]\d{2,4}[ T])?\d\d?:\d\d:\d\d(?:[.:]\d+)?`;
/** Python's logging module puts a comma before the milliseconds. A logger's name and a level may follow. */
const LOG_TIME = String.raw`\d{4}-\d\d-\d\d \d\d:\d\d:\d\d,\d{3}`;
const LOG_GAP = String.raw`(?: [-|] +|: ?| +)`;
const LOG_LEVEL = String.raw`(?:[\w.]+${LOG_GAP})?\[?(?:DEBUG|INFO|WARNING|ERROR|CRITICAL)\]?`;
/** `[12:00:01.000] `, `12:00:01.000 -> ` or `2024-05-01 12:00:01,000 - INFO - `. Each has the time as a group. */
export const STAMP = new RegExp(
  String.raw`^(?:\[(${CLOCK})\](?![,;\t|])|(${CLOCK}) ?-?>|(${LOG_TIME})(?:${LOG_GAP}${LOG_LEVEL}${LOG_GAP}| - )) ?`,
);
export const MAX_STAMP_BYTES = 100;

const FIRST_LABEL =
  /^[^a-z]*?([a-z][^:=,;\t|]{0,40}?) *([:=])[ \t]*(?:[a-z]\w* *[:=] *)?(?:[-+]?\.?\d|nan\b)/i;
/** A date with a time, or a network address, has colons too. */
const NOT_A_LABEL = /\d[T_]\d\d:\d\d|[a-z\d] \d\d?:\d\d(?![\d.])|(?:[\da-f]{2}:){3}/i;
/** The name, the value and the unit in one cell. */
export const LABELED_CELL =
  /^([^a-z]*[a-z](?:[^:=]|[:=](?![ \t]*[-+]?\.?\d))*?[:=][ \t]*)([-+]?[.,]?\d[\d.,]*(?:e[-+]?\d+)?|nan|-?inf|ovf)( *(?:[^\s\d:=,.;][^\s:=,;]{0,9})?\s*)$/i;

/** What stands before the values of a list in brackets or quotes, and those values. */
const LIST =
  /^((?:.*?[ :=])??b?['[{<(]{1,3})((?:[-+\d.e ]|nan)+[,;](?:[-+\d.e ,;]|nan)*)(?:\\[rn])*['\]}>)]{1,3}\s*$/i;
const MAX_LIST_LINE = 10_000;

/** A label has to come this often, or it is metadata or a message. */
const MIN_REPEATS = 3;

/** The first name in a line of `name:value` pairs, without its stamp. */
export function firstLabel(line: string): string | undefined {
  const found = FIRST_LABEL.exec(line.slice(0, 200));
  return found && !NOT_A_LABEL.test(line.slice(0, found[0].length + 8)) ? found[1] : undefined;
}

/** The list that ends a line, and the text before it without dates and times. */
export function findList(line: string): { prefix: string; start: number; end: number } | undefined {
  const [, before, values] = (line.length <= MAX_LIST_LINE && LIST.exec(line)) || [];
  // (1,234) is how accountants write a negative number.
  if (!values || (before.endsWith('(') && !values.includes(', '))) return undefined;
  const prefix = before.replace(/\d+(?:[-:.,/T]\d+)+/g, '');
  return { prefix, start: before.length, end: before.length + values.length };
}

/** Lists with several prefixes may come from several sensors, and must not become one signal. */
function commonListPrefix(lines: string[]): string | undefined {
  const prefixes = lines.flatMap((line) => findList(line)?.prefix ?? []);
  const median = prefixes.toSorted()[prefixes.length >> 1];
  const count = prefixes.filter((prefix) => prefix === median).length;
  return count >= Math.max(MIN_REPEATS, 0.9 * prefixes.length, 0.4 * lines.length) ? median : undefined;
}

/** One `id=5` among many plain numbers is a text column. */
function isLabeledLine(line: string, label: string): boolean {
  const count = (pattern: RegExp): number => line.match(pattern)?.length ?? 0;
  const isFirst = line.replace(/^[>\s]+/, '').startsWith(label);
  return isFirst || 2 * count(/[:=]\s*[-+]?\.?\d/g) >= count(/(?<![\w.])\d[\d.]*/g);
}

/** `head` is the start of the file, as Latin-1. Its second half decides, because the first may be metadata. */
export function detectLineStyle(head: string): LineStyle {
  const all = head.split(/[\r\n]+/, 2000).filter((line) => line.trim() !== '');
  const lines = all.slice(all.length < 4 * MIN_REPEATS ? 0 : all.length >> 1);
  const isStamped = lines.filter((line) => STAMP.test(line)).length > lines.length / 2;
  const counts = new Map<string, number>();
  for (const line of lines) {
    const text = (isStamped ? line.replace(STAMP, '') : line).slice(0, 500);
    const label = /^["'#%]/.test(text) ? undefined : firstLabel(text);
    if (label && isLabeledLine(text, label)) counts.set(label, (counts.get(label) ?? 0) + 1);
  }
  const repeated = [...counts].filter(([, count]) => count >= MIN_REPEATS);
  const isLabeled =
    repeated.length > 0 && repeated.reduce((total, [, count]) => total + count, 0) >= 0.4 * lines.length;
  if (isLabeled) return { isStamped, labels: new Set(repeated.map(([label]) => label)) };
  return { isStamped, labels: new Set(), listPrefix: commonListPrefix(lines) };
}
