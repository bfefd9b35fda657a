// A new workbook of one sheet: a row of titles, then a time and the channels in each row.
import { inputError } from '../../../src-shared/errors.ts';
import { headOf, type Samples } from '../../stream/samples.ts';
import { Spool } from '../../stream/spool.ts';
import type { Work } from '../../stream/work.ts';
import type { OutputPlan, OutputRequest } from '../codec.ts';
import { DEFLATED } from '../container/zip-reader.ts';
import { ZipWriter } from '../container/zip-writer.ts';
import { convertedColumns, leftOutWarnings, outputClock, timeTitle, titleOf } from '../conversion.ts';
import { columnLetters, MAX_ROWS } from './references.ts';
import { CELL_BYTES } from './rewrite.ts';
import { numberCell } from './sheet-editor.ts';
import { escapeText, XML_DECLARATION } from './xml.ts';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const SPREADSHEET = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
/** Cells in one piece of text. */
const BATCH_CELLS = 2048;

function relationship(type: string, target: string): string {
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships"><Relationship Id="rId1" Type="${RELATIONS}/${type}" Target="${target}"/></Relationships>`;
}

const PARTS = {
  '[Content_Types].xml':
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
    '<Default Extension="xml" ContentType="application/xml"/>' +
    `<Override PartName="/xl/workbook.xml" ContentType="${CONTENT}.sheet.main+xml"/>` +
    `<Override PartName="/xl/worksheets/sheet1.xml" ContentType="${CONTENT}.worksheet+xml"/></Types>`,
  '_rels/.rels': relationship('officeDocument', 'xl/workbook.xml'),
  'xl/workbook.xml': `<workbook xmlns="${SPREADSHEET}" xmlns:r="${RELATIONS}"><sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets></workbook>`,
  'xl/_rels/workbook.xml.rels': relationship('worksheet', 'worksheets/sheet1.xml'),
};

async function* sheetChunks(
  work: Work,
  titles: string[],
  timeOf: (frame: number) => number,
  values: Samples,
): AsyncGenerator<Uint8Array> {
  const letters = titles.map((_, index) => columnLetters(index + 1));
  // An inline string is never read as a formula, whatever it starts with.
  const header = titles.map(
    (title, index) =>
      `<c r="${letters[index]}1" t="inlineStr"><is><t xml:space="preserve">${escapeText(title)}</t></is></c>`,
  );
  yield Buffer.from(
    `${XML_DECLARATION}<worksheet xmlns="${SPREADSHEET}"><sheetData><row r="1">${header.join('')}</row>`,
  );
  const block = work.workspace.planes(values.channels, Math.ceil(BATCH_CELLS / titles.length));
  for (let start = 0; start < values.frames; start += block[0].length) {
    const planes = headOf(block, values.frames - start);
    await values.read(start, planes);
    const rows = Array.from(planes[0], (_, index) => {
      const row = start + index + 2;
      const cells = letters.map((letter, column) =>
        numberCell(
          '',
          ` r="${letter}${row}"`,
          column === 0 ? timeOf(start + index) : planes[column - 1][index],
        ),
      );
      return `<row r="${row}">${cells.join('')}</row>`;
    });
    yield Buffer.from(rows.join(''));
  }
  yield Buffer.from('</sheetData></worksheet>');
}

/** `leftOut` names what else the input holds. */
export function planNewWorkbook(request: OutputRequest, leftOut: string[] = []): OutputPlan {
  const { work } = request;
  const { columns, dropped } = convertedColumns(request);
  const titles = [timeTitle(request), ...columns.map(titleOf)];
  return {
    encoding: 'table',
    step: 0,
    isRandomAccess: false,
    columns,
    warnings: leftOutWarnings([...dropped, ...leftOut]),
    async open(file, frames) {
      if (frames >= MAX_ROWS) {
        const message = `A sheet holds ${MAX_ROWS - 1} rows of samples, and the output has ${frames}. End its name in .csv, .mat or .npz.`;
        throw inputError('too-large', message);
      }
      const spool = new Spool(work, columns.length);
      const timeOf = await outputClock(request);
      return {
        write: (planes, start) => spool.write(start, planes),
        async finish() {
          const zip = new ZipWriter(work, file);
          for (const [name, text] of Object.entries(PARTS))
            await zip.add(name, DEFLATED, [Buffer.from(XML_DECLARATION + text)]);
          const sheet = sheetChunks(work, titles, timeOf, spool.samples(frames));
          await zip.add('xl/worksheets/sheet1.xml', DEFLATED, sheet, CELL_BYTES * titles.length * frames);
          zip.finish();
          return 0;
        },
      };
    },
  };
}
