import { inputError, type ErrorInfo } from '../../../src-shared/errors.ts';
import { fix, MISSING_VALUE_FIXES, related } from '../../../src-shared/signal/fixes.ts';
import { ANY_SIGNAL_FILE } from '../../../src-shared/signal/formats.ts';
import type { ColumnInfo, SignalDescription, TableInfo } from '../../../src-shared/signal/info.ts';
import type { ReadOptions } from '../../../src-shared/signal/options.ts';
import { wrappedAngleWarnings } from '../angles.ts';
import { chooseColumns } from '../choose-columns.ts';
import { findMarkers } from '../markers.ts';
import { countPauses, type Signal, type TimeColumn } from '../signal.ts';
import type { Work } from '../../stream/work.ts';
import type { ByteSource } from '../../files/input-file.ts';
import type { TableLayout } from './layout/layout.ts';
import type { ParsedRows } from './read/read-rows.ts';
import type { TableScan } from './read/scan.ts';
import type { Timing } from './read/timing.ts';
import { readRecording } from './recordings/read-recording.ts';
import { tableError } from './text/rows.ts';
import { planTableOutput } from './write/output.ts';
import { SECONDS_IN } from './text/vocabulary.ts';

const PREVIEW_ROWS = 8;

function missingValueErrors(layout: TableLayout, scan: TableScan, channels: ColumnInfo[]): ErrorInfo[] {
  const found = channels.flatMap((channel) => {
    const gaps = scan.gaps.get(channel.column);
    return gaps ? [{ ...channel, ...gaps }] : [];
  });
  if (found.length === 0) return [];
  const { line, column, name, text } = found.reduce((first, other) =>
    other.line < first.line ? other : first,
  );
  const count = found.reduce((total, gaps) => total + gaps.count, 0);
  const what = text === '""' ? 'is empty' : `holds ${text}, which is not a number`;
  const more = count > 1 ? ` (${count} values are missing in all)` : '';
  const problem = `column ${column} (${name}) ${what}${more}. A filter needs a value in every row.`;
  const details = { field: 'missing', place: { line, column }, fixes: MISSING_VALUE_FIXES };
  return [tableError(layout.source, 'missing-value', line, problem, details).info];
}

function tableInfo({ layout, scan, dateOrder }: ParsedRows): TableInfo {
  const { source, dialect, dataLine, header, time, body, columns } = layout;
  return {
    textEncoding: source.encoding.name,
    separator: dialect.separator,
    decimal: dialect.decimal,
    dataLine,
    headerLine: header.line,
    timeColumn: time?.column.column ?? null,
    timeUnit: time?.unit ?? null,
    ...(time?.isUnitGuessed && { isTimeUnitGuessed: true }),
    ...(scan.strays.count > 0 && { skippedLines: scan.strays.count }),
    dateOrder: dateOrder ?? null,
    firstRows: body.rows
      .slice(0, PREVIEW_ROWS)
      .map(({ cells }) => columns.map((_, index) => cells[index]?.slice(0, 100) ?? '')),
  };
}

function timeColumnOf({ time }: TableLayout, { steps, evenness, usualStep }: Timing): TimeColumn | undefined {
  if (!time) return undefined;
  const known = {
    column: time.column.column,
    stepWithoutUnit: time.isUnitGuessed || !time.unit ? usualStep : undefined,
  };
  if (!steps || !time.unit || evenness === 'exact') return known;
  const { first, last, mean } = steps;
  return {
    ...known,
    uneven: { first, last, meanStep: usualStep ?? mean, secondsPerUnit: SECONDS_IN[time.unit] },
  };
}

/** Text among the samples is an error until it is skipped. Rows of too many numbers are then still worth a warning. */
function strayNotices(
  { strays: { count, error } }: TableScan,
  skipText = false,
): Pick<SignalDescription, 'warnings' | 'obstacles'> {
  if (!skipText) return { warnings: [], obstacles: error ? [error] : [] };
  const message = `Lines that are not rows of samples were skipped (${count}). The first, line ${error?.place?.line}, has too many numbers, so samples may be lost there.`;
  return { warnings: error?.code === 'ragged-row' ? [{ code: 'rows-skipped', message }] : [], obstacles: [] };
}

/** Running text with a few numbers in it is not a table. */
function isProse({ body, dialect }: TableLayout, { frames, warnings }: TableScan): boolean {
  const { kinds } = body.rows[0];
  const words = kinds.filter((kind) => kind === 'text').length;
  if (frames <= 2 && dialect.separator === 'space' && words > kinds.length / 2) return true;
  return frames === 1 && words > 0 && warnings.some(({ code }) => code === 'footer');
}

/** `lines` gives the line of each frame, by which a workbook finds the cells to replace. */
export async function openTable(
  work: Work,
  file: ByteSource,
  options: ReadOptions,
): Promise<Signal & Pick<TableScan, 'lines'>> {
  const { parsed, choice, ownColumns } = await readRecording(work, file, options);
  const { layout, scan, timing } = parsed;
  if (options.dataLine === undefined && isProse(layout, scan)) {
    const problem = `this line has a number among text, but there are no rows of samples. Choose ${ANY_SIGNAL_FILE}, or give the line at which the samples start.`;
    throw tableError(layout.source, 'no-samples', layout.dataLine, problem, {
      field: 'dataLine',
      ...related('dataLine'),
    });
  }
  for (const column of layout.columns)
    if (scan.gaps.get(column.column)?.count === scan.frames)
      Object.assign(column, { role: 'text', content: 'text' });

  const columns = layout.columns
    .filter(({ column }) => ownColumns?.includes(column) ?? true)
    .map(({ name, column, unit, role }): ColumnInfo => ({ name, column, unit, role }));
  const values = { ...scan, head: (column: number) => layout.columns[column - 1].sample };
  // A fix that names the columns would also override a refusal of the layout.
  const markers = {
    warnings: layout.obstacles.length > 0 ? [] : await findMarkers(work, columns, values, options),
  };
  const eligible = columns.filter((info) => {
    const column = layout.columns[info.column - 1];
    return ['number', 'unseen'].includes(column.content) && column !== layout.time?.column;
  });
  const channels = options.columns
    ? chooseColumns(eligible, options.columns, 'columns')
    : columns.filter(({ role }) => role === 'signal');
  if (channels.length === 0) {
    const reasons = layout.warnings.map(({ message }) => ` ${message}`).join('');
    const message = `${file.path} has no column of samples beside its times, counters and text.${reasons}`;
    const hasNumbers = layout.columns.some(({ content }) => content === 'number');
    const fixes = hasNumbers ? [fix('Filter every column of numbers', { timeColumn: 'none' })] : [];
    throw inputError('no-samples', message, { place: { line: layout.dataLine }, field: 'timeColumn', fixes });
  }
  const angles = { warnings: await wrappedAngleWarnings(work, channels, values) };
  const strays = strayNotices(scan, options.skipText);
  const { pauses } = timing;
  const isAxisConfirmed = timing.source === 'header' && timing.evenness === 'exact';
  return {
    path: file.path,
    description: {
      format: 'table',
      sampleRate: timing.sampleRate,
      sampleRateSource: timing.source,
      frames: scan.frames,
      channels: channels.map(({ role, ...channel }) => channel),
      columns,
      ...choice,
      ...(pauses && { pauses: countPauses(pauses) }),
      table: tableInfo(parsed),
      warnings: [choice, layout, markers, angles, strays, scan, timing]
        .flatMap(({ warnings }) => warnings)
        .filter(({ code }) => !(code === 'axis-guessed' && isAxisConfirmed)),
      obstacles: [
        ...[choice, layout, strays, timing].flatMap(({ obstacles }) => obstacles),
        ...missingValueErrors(layout, scan, channels),
      ],
    },
    pauses,
    rateTolerance: timing.tolerance,
    samples: scan.samples,
    lines: scan.lines,
    time: timeColumnOf(layout, timing),
    planOutput: (request) => planTableOutput(request, { layout, scan, timing }),
  };
}
