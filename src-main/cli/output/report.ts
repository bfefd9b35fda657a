import { summarizeConversion } from '../../../src-shared/analysis/conversion.ts';
import { BAND_TYPES, isEnabled, qOf, type Equalizer } from '../../../src-shared/equalizer/bands.ts';
import { bandCells } from '../../../src-shared/filter/band-text.ts';
import { arithmeticRows } from '../../../src-shared/filter/arithmetic-text.ts';
import { arithmeticOf, arithmeticTitle } from '../../../src-shared/filter/design-arithmetic.ts';
import { headlineOf } from '../../../src-shared/filter/headline.ts';
import type { BandReport, DesignResult, Report } from '../../../src-shared/filter/result.ts';
import { multipliersOf } from '../../../src-shared/filter/filter.ts';
import {
  changesRate,
  describeFilter,
  isCascade,
  stageLabel,
  stagesOf,
  type FilterStage,
} from '../../../src-shared/filter/stages.ts';
import { formatNumber } from '../../../src-shared/format.ts';
import { chainTable, conversionTables } from './conversion-tables.ts';
import { printLine, printTable } from './terminal.ts';

function bandRow(band: BandReport): string[] {
  return [...bandCells(band), band.met === false ? 'MISSED' : ''];
}

function stageRow(stage: FilterStage, index: number, report: Report): string[] {
  const { filter, period, source } = stage;
  const rows = report.bands.filter((row) => source !== undefined && row.stage === source);
  const verdict = rows.some(({ met }) => met === false) ? 'MISSED' : 'met';
  return [
    String(index + 1),
    stageLabel(stage, index).replace(/\s/g, ' '),
    describeFilter(filter) + (period > 1 ? `, period ${period}` : ''),
    String(multipliersOf(filter)),
    rows.length > 0 ? verdict : '-',
  ];
}

function equalizerTable({ bands }: Equalizer, sampleRate: number | null): string[][] {
  const rows = bands.map((band, index) => [
    String(index + 1),
    BAND_TYPES[band.type].label,
    formatNumber(band.frequency),
    band.gainDb === undefined ? '' : formatNumber(band.gainDb),
    formatNumber(qOf(band, sampleRate ?? 2), 4),
    isEnabled(band) ? '' : 'off',
  ]);
  return [['Band', 'Type', sampleRate === null ? 'Frequency' : 'Frequency (Hz)', 'Gain (dB)', 'Q'], ...rows];
}

function sizeOf(result: DesignResult): string {
  const { sos, order, stages = [] } = result;
  if (isCascade(result)) return `${stages.length} stage${stages.length === 1 ? '' : 's'}`;
  return sos ? `${sos.length} section${sos.length === 1 ? '' : 's'}` : `${order + 1} taps`;
}

/** The figures of a design's own arithmetic, if it has one. */
export function printArithmetic({ spec, report }: DesignResult): void {
  const arithmetic = arithmeticOf(spec);
  if (!arithmetic || !report.arithmetic) return;
  const { dataBits, stateBits } = report.rounding ?? {};
  printLine();
  printTable([
    ['Arithmetic', arithmeticTitle(arithmetic)],
    ...arithmeticRows(report.arithmetic, dataBits),
    ...(stateBits ? [['State', `${stateBits} bits`]] : []),
  ]);
}

/** Prints the verdict, a table of any stages, and a table of the bands. */
export function printReport(result: DesignResult): void {
  const { spec, order, sampleRate, report } = result;
  const size = sizeOf(result);
  const rate =
    sampleRate === null
      ? 'frequencies as fractions of Nyquist'
      : `sample rate ${formatNumber(sampleRate, 10)} Hz`;
  const stages = stagesOf(result);
  const figures = changesRate(stages) ? size : `order ${order}, ${size}, ${report.multipliers} multipliers`;
  printLine(`${spec.response}: ${figures}, ${rate}`);
  const { text } = headlineOf(report, sampleRate, arithmeticOf(spec));
  printLine(report.stable ? `${text}; stable.` : `${text}.`);
  if (changesRate(stages)) {
    for (const table of conversionTables(summarizeConversion(stages, sampleRate))) {
      printLine();
      printTable(table);
    }
  } else if (result.stages) {
    printLine();
    const rows = stages.map((stage, index) => stageRow(stage, index, report));
    printTable([['Stage', 'Name', 'Form', 'Multipliers', 'Own limits'], ...rows]);
  }
  if (result.equalizer) {
    printLine(`\nPreamp ${formatNumber(result.equalizer.preampDb)} dB`);
    printTable(equalizerTable(result.equalizer, sampleRate));
  }
  if (report.bands.length > 0) {
    printLine();
    printTable([
      ['Band', sampleRate === null ? 'Range' : 'Range (Hz)', 'Figure', 'Wanted', 'Reached', 'Margin'],
      ...report.bands.map(bandRow),
    ]);
  }
  printArithmetic(result);
  if (report.chains && report.chains.length > 1) {
    printLine();
    printTable(chainTable(report.chains));
  }
  if (report.error === null || report.lowerBound === undefined) return;
  const proof = `proven lower bound ${formatNumber(report.lowerBound)}${report.optimal ? ': optimal' : ''}`;
  printLine(`\nLargest weighted error ${formatNumber(report.error)}; ${proof}.`);
}
