import { placeIn } from '../errors.ts';
import { complex } from '../numeric/complex.ts';
import {
  ambiguous,
  badCoefficients,
  ignoreField,
  roleOf,
  setField,
  type Fields,
  type Role,
} from './fields.ts';
import { readMatrix, vectorOf, type Matrix } from './matrix.ts';
import { STAGE_COLUMNS } from './stage-table.ts';
import { readColumns, readUnnamed } from './unnamed.ts';

/** `b =`, `Scale Values:` or `static const float taps[N] =`. */
const LABEL =
  /(?<![\w.])([a-z_]\w{0,63}(?: {1,4}[a-z_]\w{0,63}){0,7})(?: ?\[[\w *+]{0,40}\]){0,2} {0,40}[=:]/gi;
const WRAPPER = /\b(?:(?:np|numpy)\.)?(?:array|asarray|float32|float64|complex128|c|single|double)(?=\()/g;
const WRAPPED_NUMBER = new RegExp(String.raw`${WRAPPER.source}\(([\d.eEj+-]{1,80})\)`, 'g');
const STARTS_WITH_NUMBER =
  /^[ \t",;]*(?:[([{]|[+-]?\.?\d|[+-]?(?:nan|inf|n\/?a|null|none)\b(?=[ \t]*(?:[\d,;+-]|$))|#|Columns? \d)/im;

interface Statement {
  name: string;
  role?: Role;
  matrix: Matrix;
}

/** Spaces in place of text, so that places in messages stay true. */
export function blank(text: string): string {
  return text.replace(/[^\n]/g, ' ');
}

/** A spreadsheet's `#DIV/0!` or `#N/A` is no comment, but a value that is missing. */
export function withoutComments(text: string): string {
  const code = text
    .replace(/\r\n?/g, '\n')
    .replace(/\/\*[^]*?(?:\*\/|(?![^]))|(?:\/\/|%|#(?!N\/A|[A-Z/0]+[!?])|^```).*/gm, blank);
  // Elsewhere than in a COE file, a semicolon at the start of a line ends a row or an empty cell.
  return /\bcoefdata\b/i.test(code) ? code.replace(/^;.*/gm, blank) : code;
}

/** Leaves names, numbers and brackets. */
function withoutSyntax(text: string): string {
  return withoutComments(text)
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replaceAll('\u2212', '-')
    .replace(/[\u00a0\ufeff]/g, ' ')
    .replace(/^(?:import|from) .*|^sep=.$|^>>.*|\bdtype=[\w.']+|(?<=\])\.?'/gm, blank)
    .replace(/\.\.\.(?= *\n)/g, ',  ')
    .replace(WRAPPED_NUMBER, (whole, number: string) => `${number} `.padStart(whole.length))
    .replace(/\(([\d.eE+-]{1,80}j)\)/g, ' $1 ')
    .replace(WRAPPER, blank)
    .replaceAll('<-', '= ');
}

export function matrixAt(text: string, start: number, end: number): Matrix {
  return readMatrix(text.slice(start, end), (offset) => placeIn(text, start + offset));
}

/** SciPy prints `(b, a)` or `(z, p, k)`. */
function readTuple(fields: Fields, text: string): void {
  const parts = [...text.matchAll(/\[[^\]]*\]|[+-]?\d[\d.e+-]*/g)];
  const roles: Role[] = parts.length === 2 ? ['b', 'a'] : ['zeros', 'poles', 'gain'];
  if (parts.length !== roles.length) throw ambiguous(`A tuple of ${parts.length} parts is not a filter.`);
  parts.forEach(({ 0: part, index }, position) =>
    setField(fields, roles[position], matrixAt(text, index, index + part.length).rows.flat()),
  );
}

function readTable(fields: Fields, text: string, source: string): void {
  const start = text.search(STARTS_WITH_NUMBER);
  const matrix = matrixAt(text, start < 0 ? text.length : start, text.length);
  if (matrix.rows.length === 0) throw badCoefficients('There are no coefficients in the text.');
  const titles = text.slice(0, start).trim().split('\n');
  const header = titles[titles.length - 1];
  // A heading that ends in a number may be a first tap with a typing error.
  if (/(?:^|[\s,;])\D?[+-]?\d*\.\d/.test(header)) matrixAt(text, text.lastIndexOf(header, start), start);
  // NumPy's savetxt writes the header as a comment.
  const commented = source.slice(0, start).trim().split('\n').at(-1)?.replace(/^[#%]/, '') ?? '';
  const headers = [...titles.slice(-2), commented];
  if (!headers.some((title) => readColumns(fields, title, matrix))) readUnnamed(fields, matrix);
}

function readStatements(text: string, labels: RegExpExecArray[]): Statement[] {
  return labels.map((label, index) => {
    const name = label[1].slice(label[1].lastIndexOf(' ') + 1);
    const matrix = matrixAt(text, label.index + label[0].length, labels[index + 1]?.index ?? text.length);
    return { name, role: roleOf(label[1]) ?? roleOf(name) ?? roleOfIdentifier(name, matrix), matrix };
  });
}

/** `lowpass_b`, `LOWPASS_SOS` or `DEN_B`. A single number such as `NUM_TAPS` or `NL_A` is a length. */
function roleOfIdentifier(name: string, { rows }: Matrix): Role | undefined {
  const isList = rows.length > 1 || rows[0]?.length > 1;
  if (!isList && /^(?:num|n|[ndb]l)_/i.test(name)) return undefined;
  if (isList && /^(?:num|den)_/i.test(name)) return roleOf(name.slice(0, 3));
  const role = roleOf(name.slice(name.lastIndexOf('_') + 1));
  return role === 'b' || role === 'a' || role === 'sos' ? role : undefined;
}

function readNamed(fields: Fields, statements: Statement[]): void {
  const sizeOf = ({ matrix }: Statement): number => matrix.rows.flat().length;
  const sizes = new Set(statements.map(sizeOf));
  const lists: Statement[] = [];
  for (const statement of statements) {
    const { name, role, matrix } = statement;
    if (role === 'sos' && matrix.rows.length > 1 && matrix.rows.every((row) => row.length === 5))
      throw ambiguous('Tools differ in the signs of a1 and a2 when a0 is left out.');
    if (role) setField(fields, role, role === 'sos' ? matrix.rows.flat() : vectorOf(matrix, name));
    else if (sizeOf(statement) > 1) lists.push(statement);
    else if (!sizes.has(matrix.rows[0]?.[0].re)) ignoreField(fields, name);
  }
  if (lists.length === 0) return;
  const { b, sos, poles, zeros } = fields.values;
  if (b || sos || poles || zeros || lists.length > 1 || /iir|biquad/i.test(lists[0].name))
    throw ambiguous(`It is not clear what "${lists[0].name}" holds.`);
  readUnnamed(fields, lists[0].matrix);
}

/** CSV and COE files have no other place than a comment for the sample rate and the scale of their integers. */
export function readCommentFields({ values }: Fields, source: string): void {
  const rate = /^[#%;] Sample rate: ([\d.e+-]+) Hz$/m.exec(source);
  const bits = /^; Fractional bits: (\d+)$/m.exec(source);
  if (rate) values.sampleRate ??= [complex(Number(rate[1]))];
  if (bits) values.fractionalBits ??= [complex(Number(bits[1]))];
}

const STAGE_HEADER = new RegExp(`^[#" \\t]{0,8}${STAGE_COLUMNS.join('[" \\t,;]+')}[",; \\t]*$`, 'im');

/** The rows of a cascade's table, and the sample rate above it. `undefined` for any other text. */
export function readStageTable(given: string): { rows: Matrix['rows']; fields: Fields } | undefined {
  const source = given.replace(/\r\n?/g, '\n');
  const header = /delay/i.test(source) && STAGE_HEADER.exec(source.replaceAll('\u00a0', ' '));
  if (!header) return undefined;
  const fields: Fields = { values: {}, warnings: [] };
  readCommentFields(fields, source);
  const { rows } = matrixAt(withoutSyntax(source), header.index + header[0].length, source.length);
  if (rows.length === 0) throw badCoefficients('There are no coefficients in the text.');
  return { rows, fields };
}

/** Coefficients as MATLAB, Octave, NumPy, R, C or a spreadsheet write them. */
export function readTextFields(given: string): Fields {
  const source = given.replace(/\r\n?/g, '\n');
  const fields: Fields = { values: {}, warnings: [] };
  const text = withoutSyntax(source);
  const labels = [...text.matchAll(LABEL)];
  if (/^\s*\(array\(/.test(source)) readTuple(fields, text);
  else if (labels.length === 0) readTable(fields, text, source);
  else {
    const before = text.slice(0, labels[0].index);
    if (STARTS_WITH_NUMBER.test(before))
      throw ambiguous(`The numbers before "${labels[0][1]}" have no name.`);
    readNamed(fields, readStatements(text, labels));
  }
  readCommentFields(fields, source);
  return fields;
}
