import { SIGNAL_LIMITS } from '../../../src-shared/signal/options.ts';
import type { ByteSource } from '../../files/input-file.ts';
import type { Work } from '../../stream/work.ts';
import { NUMBER_TYPES } from '../arrays/number-types.ts';
import {
  countOf,
  variableName,
  type ArrayFile,
  type StoredArray,
  type VariableName,
} from '../arrays/variables.ts';
import { damagedError } from '../../files/file-errors.ts';
import { bufferSource, checkUnpackedSize, rangeOf } from '../container/bytes.ts';
import { inflated, inflatedHead } from '../container/deflate.ts';
import { ScratchFile } from '../container/scratch-file.ts';
import {
  CLASS,
  ELEMENT,
  ElementReader,
  HEADER_BYTES,
  TYPE_CODES,
  type Element,
  type MatrixHeader,
} from './elements.ts';
import { replaceArray } from './level5-writer.ts';
import { SearchBudget } from './search.ts';

/** A variable at the top level. Positions within it count from its own array tag. */
interface Variable {
  /** In the file. It may be compressed. */
  element: Element;
  contents(): Promise<ElementReader>;
}

/** An array at any depth. `path` lists the arrays that hold it, from the variable down, and then itself. */
interface Node {
  variable: Variable;
  path: Element[];
  header: MatrixHeader;
  name: VariableName;
}

/** Longer text is data, not names. */
const MAX_TEXT_BYTES = 1 << 22;

function endOf({ path }: Node): number {
  return path[path.length - 1].end;
}

class Level5Reader {
  readonly result: ArrayFile;
  private readonly work: Work;
  private readonly file: ElementReader;
  private readonly budget = new SearchBudget();
  private scratch: ScratchFile | undefined;

  constructor(work: Work, source: ByteSource, isLittleEndian: boolean) {
    const { path } = source;
    this.work = work;
    this.file = new ElementReader(source, isLittleEndian, (byte, problem) =>
      damagedError(path, byte, problem),
    );
    this.result = { path, container: 'MAT 5', arrays: [], texts: [], names: [], warnings: [] };
  }

  async read(): Promise<ArrayFile> {
    const { size } = this.file.source;
    for (let position = HEADER_BYTES; position < size;) {
      await this.work.checkpoint('Reading', position / size);
      // Some writers pad the file with zeros.
      if (this.file.source.bytesAt(position, 8).every((byte) => byte === 0) && size - position <= 8) break;
      const element = this.file.elementAt(position, size);
      await this.readVariable(element);
      position = element.end;
    }
    return { ...this.result, warnings: this.budget.warnings() };
  }

  /** Of a compressed array of numbers, only the start is unpacked here. */
  private async readVariable(element: Element): Promise<void> {
    const { source, isLittleEndian } = this.file;
    const isCompressed = element.type === ELEMENT.compressed;
    const fail = (byte: number, problem: string): Error =>
      this.file.fail(element.position + (isCompressed ? 0 : byte), problem);
    const readerOf = (bytes: ByteSource): ElementReader => new ElementReader(bytes, isLittleEndian, fail);
    const packed = rangeOf(source, element.dataStart, element.dataBytes);
    const head = readerOf(
      isCompressed
        ? bufferSource(
            source.path,
            inflatedHead(packed, 'zlib', (problem) => fail(0, problem)),
          )
        : rangeOf(source, element.position, element.end - element.position),
    );
    const size = 8 + head.wordsAt(0, 2)[1];
    const matrix = head.elementAt(0, size);
    const header = head.matrixHeader(matrix);
    // The variable without a name holds the objects of classes, in a private format.
    if (!header?.name) return;
    if (isCompressed) this.result.container = 'MAT 7';

    const unpack = async (): Promise<ElementReader> => {
      this.scratch ??= new ScratchFile(this.work);
      checkUnpackedSize(source.path, 'the variables', this.scratch.position + size);
      const chunks = inflated(packed, 'zlib', size, (problem) => fail(0, problem));
      return readerOf(await this.scratch.append(source.path, chunks, size));
    };
    let contents = isCompressed ? undefined : Promise.resolve(head);
    const variable = { element, contents: () => (contents ??= unpack()) };
    this.result.names.push(header.name);
    await this.visit({ variable, path: [matrix], header, name: variableName('', header.name) });
  }

  private async visit(node: Node): Promise<void> {
    const { arrayClass, shape } = node.header;
    if (countOf(shape) === 0) return;
    if (arrayClass === CLASS.struct) await this.visitStruct(node);
    else if (arrayClass === CLASS.cell) await this.visitCells(node);
    else if (arrayClass === CLASS.char) this.addText(node, [node]);
    else this.addNumbers(node);
  }

  /** The arrays that follow one another in `parent` from `start` on. Empty ones are left out. */
  private async children(parent: Node, start: number, names: VariableName[]): Promise<Node[]> {
    const { variable, path } = parent;
    const reader = await variable.contents();
    let position = start;
    return names.flatMap((name) => {
      const matrix = reader.elementAt(position, endOf(parent));
      const header = reader.matrixHeader(matrix);
      position = matrix.end;
      return header ? [{ variable, path: [...path, matrix], header, name }] : [];
    });
  }

  private async visitStruct(node: Node): Promise<void> {
    const { header, name, path } = node;
    const reader = await node.variable.contents();
    const widthElement = reader.elementAt(header.next, endOf(node));
    const [width] = reader.wordsAt(widthElement.dataStart, 1);
    const list = reader.elementAt(widthElement.end, endOf(node));
    const [count, fieldCount] = [countOf(header.shape), width > 0 ? Math.floor(list.dataBytes / width) : 0];
    if (!this.budget.allows(name.name, path.length, count, fieldCount)) return;
    const fields = Array.from({ length: fieldCount }, (_, index) => {
      const bytes = reader.source.bytesAt(list.dataStart + index * width, Math.min(width, 256));
      return bytes.toString('utf8').split('\0')[0];
    });
    const names = Array.from({ length: count }, (_, index) =>
      fields.map((field) => variableName(count > 1 ? `${name.name}(${index + 1})` : name.name, field)),
    );
    for (const child of await this.children(node, list.end, names.flat())) await this.visit(child);
  }

  private async visitCells(node: Node): Promise<void> {
    const { header, name, path } = node;
    const count = countOf(header.shape);
    if (!this.budget.allows(name.name, path.length, count, 1)) return;
    const names = Array.from({ length: count }, (_, index) =>
      variableName(name.scope, `${name.key}{${index + 1}}`),
    );
    const cells = await this.children(node, header.next, names);
    const isLine = ({ header }: Node): boolean => header.arrayClass === CLASS.char && header.shape[0] === 1;
    if (cells.length === count && cells.every(isLine)) this.addText(node, cells);
    else for (const cell of cells) await this.visit(cell);
  }

  /** The rows of the character arrays `parts`, as one list. */
  private addText({ name, variable, path }: Node, parts: Node[]): void {
    const count = parts.reduce((rows, { header }) => rows + header.shape[0], 0);
    if (count > SIGNAL_LIMITS.channels || path[path.length - 1].dataBytes > MAX_TEXT_BYTES) return;
    const load = async (): Promise<string[]> => {
      const reader = await variable.contents();
      return parts.flatMap((part) => reader.textOf(part.header, endOf(part)));
    };
    this.result.texts.push({ ...name, count, load });
  }

  private addNumbers(node: Node): void {
    const { variable, header, name, path } = node;
    const { shape, isComplex, isLogical } = header;
    const type = TYPE_CODES.find(([, , arrayClass]) => arrayClass === header.arrayClass)?.[0];
    if (!type || isLogical) return;
    const kind = isComplex ? 'complex' : 'real';
    const partsIn = (reader: ElementReader): Element[] => {
      const real = reader.elementAt(header.next, endOf(node));
      return isComplex ? [real, reader.elementAt(real.end, endOf(node))] : [real];
    };
    const load = async (): Promise<StoredArray> => {
      const reader = await variable.contents();
      const parts = partsIn(reader);
      const start = parts[0].dataStart;
      const components = parts.map((part) => {
        const stored = reader.numberTypeOf(part, countOf(shape));
        const { isLittleEndian } = reader;
        return {
          position: part.dataStart - start,
          stride: NUMBER_TYPES[stored].bytes,
          type: stored,
          isLittleEndian,
        };
      });
      const source = rangeOf(reader.source, start, parts[parts.length - 1].end - start);
      return { shape, kind, isColumnMajor: true, components, source };
    };
    this.result.arrays.push({
      ...name,
      shape,
      kind,
      type,
      load,
      replace: async (output, array) => {
        const contents = await variable.contents();
        const place = {
          element: variable.element,
          contents,
          path,
          flags: header.flags,
          parts: partsIn(contents),
        };
        await replaceArray(this.work, output, this.file, place, array);
      },
    });
  }
}

export function readLevel5(work: Work, file: ByteSource, isLittleEndian: boolean): Promise<ArrayFile> {
  return new Level5Reader(work, file, isLittleEndian).read();
}
