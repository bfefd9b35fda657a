import { extname } from 'node:path';
import type { ColumnInfo } from '../../../../src-shared/signal/info.ts';
import type { OutputPlan, OutputRequest } from '../../codec.ts';
import { convertedColumns, outputClock, timeTitle, titleOf } from '../../conversion.ts';
import type { TableLayout } from '../layout/layout.ts';
import type { TableScan } from '../read/scan.ts';
import type { Timing } from '../read/timing.ts';
import { SECONDS_IN } from '../text/vocabulary.ts';
import type { TablePlan } from './writer.ts';

/** The table that an output is made from. */
interface InputTable {
  layout: TableLayout;
  scan: TableScan;
  timing: Timing;
}

const TEXT_OUTPUT = { encoding: 'table', step: 0, isRandomAccess: false };

/** A resampled table keeps its dialect, and its time column's title, unit and start. */
function resampledPlan(
  { sampleRate: rate, startTime = 0 }: OutputRequest,
  columns: ColumnInfo[],
  table: InputTable,
): TablePlan {
  const { time, dialect, source: template } = table.layout;
  const first = table.timing.steps?.first;
  const unit =
    time?.column.content === 'number' && !time.parts && first !== undefined ? time.unit : undefined;
  const perUnit = (rate ?? 1) * SECONDS_IN[unit ?? 's'];
  const ownTitle =
    time?.column.isTitled &&
    unit &&
    titleOf({ ...time.column, unit: time.column.unit ?? (unit === 's' ? undefined : unit) });
  return {
    ...dialect,
    template,
    titles: [ownTitle || (rate === null ? 'Index' : `Time (${unit ?? 's'})`), ...columns.map(titleOf)],
    // Counted in steps, so that round times stay round.
    timeOf: (frame) =>
      ((unit ? (first ?? 0) * perUnit : 0) + (rate === null ? 0 : startTime) + frame) / perUnit,
  };
}

async function convertedPlan(request: OutputRequest, columns: ColumnInfo[]): Promise<TablePlan> {
  return {
    separator: extname(request.path).toLowerCase() === '.tsv' ? 'tab' : 'comma',
    decimal: 'point',
    titles: [timeTitle(request), ...columns.map(titleOf)],
    timeOf: await outputClock(request),
  };
}

/** New rows, which hold a time, the filtered columns and the other signals. */
function planNewTable(request: OutputRequest, table?: InputTable): OutputPlan {
  const { columns, dropped } = convertedColumns(request);
  const lost = [...dropped, ...(table && table.layout.header.line > 1 ? ['the lines above the names'] : [])];
  const message = `The output has new rows, so these were left out: ${lost.join(', ')}.`;
  return {
    ...TEXT_OUTPUT,
    columns,
    warnings: lost.length > 0 ? [{ code: 'columns-dropped', message }] : [],
    async open(file) {
      const { TableWriter } = await import('./writer.ts');
      const plan = table ? resampledPlan(request, columns, table) : await convertedPlan(request, columns);
      const writer = await TableWriter.start(request.work.workspace, file, plan);
      return {
        write: (planes, start) => writer.write(planes, start),
        finish: () => writer.finish().then(() => 0),
      };
    },
  };
}

/** A copy of the input in which only the filtered cells change. */
function planRewrittenTable(
  { work, signal, options }: OutputRequest,
  { layout, scan }: InputTable,
): OutputPlan {
  const { channels } = signal.description;
  return {
    ...TEXT_OUTPUT,
    columns: channels,
    warnings: [],
    async open(file) {
      const { TableRewriter } = await import('./rewrite.ts');
      const writer = new TableRewriter(
        work,
        layout,
        scan.lines,
        channels.map(({ column }) => column),
        file,
      );
      return {
        write: (planes, start) => writer.write(planes, start, options.missing === 'split'),
        finish: () => writer.finish().then(() => 0),
      };
    },
  };
}

export function planTableOutput(request: OutputRequest, table?: InputTable): OutputPlan {
  return table && !request.isResampled ? planRewrittenTable(request, table) : planNewTable(request, table);
}
