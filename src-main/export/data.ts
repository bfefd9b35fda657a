import { exactJson } from '../../src-shared/exact-json.ts';
import { STAGE_COLUMNS, stageRows } from '../../src-shared/coefficients/stage-table.ts';
import type { Filter } from '../../src-shared/filter/filter.ts';
import { wordTables } from './hardware.ts';
import { headerComment, stageEquation } from './header.ts';
import { fixedPointOf, type ExportModel, type ExportStage } from './model.ts';
import { numberText } from './text.ts';

interface Table {
  names: string;
  rows: number[][];
}

export function tableOf(filter: Filter): Table {
  if (filter.kind === 'sos') return { names: 'b0,b1,b2,a0,a1,a2', rows: filter.sos };
  const second = filter.kind === 'fir' ? filter.bImag : filter.a;
  if (!second) return { names: 'b', rows: filter.b.map((tap) => [tap]) };
  const length = Math.max(filter.b.length, second.length);
  const rows = Array.from({ length }, (_, index) => [filter.b[index] ?? 0, second[index] ?? 0]);
  return { names: filter.kind === 'fir' ? 'real,imag' : 'b,a', rows };
}

/** Stages that are all sections make one table of sections. */
function wholeTable({ stages, result: { sos } }: ExportModel): Table {
  if (sos) return tableOf({ kind: 'sos', sos });
  if (stages.length === 1) return tableOf(stages[0].filter);
  return { names: STAGE_COLUMNS.join(), rows: stageRows(stages.map(({ filter }) => filter)) };
}

/** All text is in comments, as NumPy's `savetxt` writes it, so that `loadtxt` needs no options. */
export function writeCsv(model: ExportModel): string {
  const { names, rows } = wholeTable(model);
  // A spreadsheet splits comments into cells too. None may start a formula or open a quote.
  const header = headerComment(model, '#')
    .replaceAll('"', "'")
    .replace(/[,;][,; ]*(?=[=+@-])/g, ' ');
  return `${header}\n# ${names}\n${rows.map((row) => row.map(numberText).join(',')).join('\n')}\n`;
}

function fixedPointFields(stage: ExportStage): object {
  const { bits, fractionalBits } = fixedPointOf(stage);
  const words = Object.fromEntries(wordTables(stage));
  // The taps of a CIC stage do not fit the word. Its gain is the first of them.
  return { bits, fractionalBits, words: stage.cic ? { gain: words.b.slice(0, 1) } : words };
}

export function writeJson({ result, stages, name, precision }: ExportModel): string {
  const [first] = stages;
  const equations = stages.map(
    (stage, index) => (stages.length > 1 ? `stage ${index + 1}: ` : '') + stageEquation(stage),
  );
  const fields = { ...result, name, differenceEquation: equations.join('; '), precision };
  if (first.arithmetic.kind !== 'fixed') return `${exactJson({ ...fields, fixedPoint: undefined })}\n`;
  const fixedPoint =
    stages.length > 1
      ? { bits: first.arithmetic.bits, stages: stages.map(fixedPointFields) }
      : fixedPointFields(first);
  return `${exactJson({ ...fields, fixedPoint })}\n`;
}
