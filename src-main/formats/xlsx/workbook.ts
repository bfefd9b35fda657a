// The parts of an Office Open XML workbook (ECMA-376), which are found through its relationships.
import { posix } from 'node:path';
import { inputError } from '../../../src-shared/errors.ts';
import type { ByteSource } from '../../files/input-file.ts';
import type { Work } from '../../stream/work.ts';
import { damagedError } from '../../files/file-errors.ts';
import { ScratchFile } from '../container/scratch-file.ts';
import { readZip, unzipped, type ZipEntry } from '../container/zip-reader.ts';
import { dateStylesOf, type DateStyle } from './dates.ts';
import { attributeOf, batchesOf, elementsOf, stringOf } from './xml.ts';

export interface Sheet {
  name: string;
  entry: ZipEntry;
  isHidden: boolean;
}

export interface Workbook {
  path: string;
  entries: ZipEntry[];
  main: ZipEntry;
  /** The order in which formulas were last calculated. */
  calculationChain: ZipEntry | undefined;
  hasMacros: boolean;
  /** Those that hold any value. */
  sheets: Sheet[];
  /** By the index of a cell's style. */
  dateStyles: (DateStyle | undefined)[];
  /** Whether days count from 1904, as in old workbooks from the Mac. */
  isFrom1904: boolean;
  sharedString(index: number): string | undefined;
}

/** Of the parts that are read whole: all but sheets and shared strings. */
const MAX_PART_BYTES = 64 << 20;
const MAX_SHARED_STRINGS = 1 << 24;
const CACHED_STRINGS = 1024;
/** A larger sheet is taken to hold values, without being read. */
const SMALL_SHEET_BYTES = 1 << 16;

export async function textOf(entry: ZipEntry | undefined): Promise<string> {
  if (!entry) return '';
  if (entry.size > MAX_PART_BYTES) {
    const message = `${entry.packed.path}: the part "${entry.name}" is larger than the limit of ${MAX_PART_BYTES >> 20} MB. Copy the samples to a new workbook.`;
    throw inputError('too-large', message);
  }
  const chunks: Uint8Array[] = [];
  for await (const chunk of unzipped(entry)) chunks.push(chunk);
  return Buffer.concat(chunks).toString('utf8');
}

/** The strings go to a temporary file, because a column of time stamps has one for each row. */
async function readSharedStrings(work: Work, entry: ZipEntry | undefined): Promise<Workbook['sharedString']> {
  if (!entry) return () => undefined;
  const scratch = new ScratchFile(work);
  const bounds = [0];
  for await (const { elements } of batchesOf(entry, 'si')) {
    const texts = elements.map(({ content }) => Buffer.from(stringOf(content)));
    for (const { length } of texts) bounds.push(bounds[bounds.length - 1] + length);
    if (bounds.length > MAX_SHARED_STRINGS) {
      const message = `${entry.packed.path} has more than ${MAX_SHARED_STRINGS} different texts. Save the sheet as CSV.`;
      throw inputError('too-large', message);
    }
    scratch.write(Buffer.concat(texts));
    await work.checkpoint('Reading', scratch.position / entry.size);
  }
  const source = scratch.range(scratch.path);
  const cache: string[] = [];
  return (index) => {
    if (bounds[index] === undefined || bounds[index + 1] === undefined) return undefined;
    const text = cache[index] ?? source.bytesAt(bounds[index], bounds[index + 1] - bounds[index]).toString();
    if (index < CACHED_STRINGS) cache[index] = text;
    return text;
  };
}

export async function readWorkbook(work: Work, file: ByteSource): Promise<Workbook> {
  const { path } = file;
  const entries = readZip(file);
  const normalized = (name: string): string => posix.join('/', name.replaceAll('\\', '/')).toLowerCase();
  const byName = new Map(entries.map((entry) => [normalized(entry.name), entry]));
  const relationsOf = async (owner: string): Promise<{ id?: string; type: string; entry?: ZipEntry }[]> => {
    const { dir, base } = posix.parse(normalized(owner));
    const text = await textOf(byName.get(normalized(`${dir}/_rels/${base}.rels`)));
    return elementsOf(text, 'Relationship').map((relation) => {
      const target = attributeOf(relation, 'Target') ?? '';
      const entry = byName.get(normalized(target.startsWith('/') ? target : `${dir}/${target}`));
      return {
        id: attributeOf(relation, 'Id'),
        type: posix.basename(attributeOf(relation, 'Type') ?? ''),
        entry,
      };
    });
  };
  const main = (await relationsOf('')).find(({ type }) => type === 'officeDocument')?.entry;
  const text = await textOf(main);
  const listed = elementsOf(text, 'sheet');
  if (!main || listed.length === 0) {
    const message = `${path} is a ZIP archive, but not an Excel workbook in the XLSX format. Unpack it, or save it as XLSX or CSV.`;
    throw inputError('unsupported-format', message);
  }
  const relations = await relationsOf(main.name);
  const part = (type: string): ZipEntry | undefined => relations.find((other) => other.type === type)?.entry;
  const sheets: Sheet[] = [];
  for (const sheet of listed) {
    const name = attributeOf(sheet, 'name') ?? '';
    const { type = 'chartsheet', entry } = relations.find(({ id }) => id === attributeOf(sheet, 'id')) ?? {};
    if (type !== 'worksheet') continue;
    if (!entry) throw damagedError(path, main.position, `the sheet "${name}" is missing`);
    if (entry.size > SMALL_SHEET_BYTES || /<(\w+:)?(v|is|f)[\s>]/.test(await textOf(entry)))
      sheets.push({ name, entry, isHidden: /hidden/i.test(attributeOf(sheet, 'state') ?? '') });
  }
  return {
    path,
    entries,
    main,
    calculationChain: part('calcChain'),
    // Some writers declare the binary macro type, which lacks "+xml", in every workbook.
    hasMacros: /macroEnabled\.main\+xml/.test(await textOf(byName.get('/[content_types].xml'))),
    sheets,
    dateStyles: dateStylesOf(await textOf(part('styles'))),
    isFrom1904: /\sdate1904=["'](1|true)/.test(text),
    sharedString: await readSharedStrings(work, part('sharedStrings')),
  };
}
