// What an output takes from a signal when it is a new file, and not a copy of the input.
import type { Warning } from '../../src-shared/errors.ts';
import { formatList } from '../../src-shared/format.ts';
import type { ChannelName, ColumnInfo } from '../../src-shared/signal/info.ts';
import type { TimeUnit } from '../../src-shared/signal/options.ts';
import type { OutputRequest } from './codec.ts';
import { SECONDS_IN } from './table/text/vocabulary.ts';

const MAX_LISTED = 8;

/** The filtered columns and the other signals, and phrases that name the columns that are neither these nor the time. */
export function convertedColumns(request: OutputRequest): { columns: ColumnInfo[]; dropped: string[] } {
  const { signal, sampleRate } = request;
  // Times are computed anew, which takes a rate and their unit.
  const time = sampleRate !== null && timeUnitOf(request) ? signal.time : undefined;
  const { columns: all, channels } = signal.description;
  const filtered = new Set(channels.map(({ column }) => column));
  const isKept = ({ role, column }: ColumnInfo): boolean => role === 'signal' || filtered.has(column);
  const dropped = all.filter((column) => !isKept(column) && column.column !== time?.column);
  return { columns: all.filter(isKept), dropped: dropped.map(({ name }) => `the column "${name}"`) };
}

export function titleOf({ name, unit }: ChannelName): string {
  return unit && !name.includes(unit) ? `${name} (${unit})` : name;
}

/** The title over the values of `outputClock`. */
export function timeTitle(request: OutputRequest): string {
  return request.sampleRate === null ? 'Index' : `Time (${timeUnitOf(request) ?? 's'})`;
}

export function leftOutWarnings(lost: string[]): Warning[] {
  const more = lost.length > MAX_LISTED ? [`${lost.length - MAX_LISTED} more`] : [];
  const message = `The output is a new file with only this recording. It leaves out ${formatList([...lost.slice(0, MAX_LISTED), ...more])}.`;
  return lost.length > 0 ? [{ code: 'columns-dropped', message }] : [];
}

/** The unit of the signal's time column, where it has one and the unit is known. */
export function timeUnitOf({ signal }: OutputRequest): TimeUnit | undefined {
  const { table, array } = signal.description;
  return (signal.time && (table ?? array)?.timeUnit) ?? undefined;
}

/** The time of each output frame in `timeUnitOf`, or in seconds, from the input's first time. Without a rate, its index. */
export async function outputClock(request: OutputRequest): Promise<(frame: number) => number> {
  const { work, signal, sampleRate, startTime = 0 } = request;
  if (sampleRate === null) return (frame) => frame;
  const unit = timeUnitOf(request);
  const [first] = work.workspace.planes(1, 1);
  if (unit && signal.time) await signal.samples([signal.time.column]).read(0, [first]);
  const perUnit = sampleRate * SECONDS_IN[unit ?? 's'];
  // Counted in steps, so that round times stay round.
  const origin = (first[0] || 0) * perUnit + startTime;
  return (frame) => (origin + frame) / perUnit;
}
