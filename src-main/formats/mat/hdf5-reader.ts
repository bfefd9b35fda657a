// A MAT 7.3 file is HDF5. An array is a dataset with its dimensions reversed and its class in an attribute. A struct
// is a group, and a cell array is a dataset of references.
import { resolve } from 'node:path';
import { Dataset, File, Group, ready, Reference, type OutputData } from 'h5wasm/node';
import { TapwrightError } from '../../../src-shared/errors.ts';
import type { ByteSource } from '../../files/input-file.ts';
import type { Work } from '../../stream/work.ts';
import { isNumberType } from '../arrays/number-types.ts';
import {
  countOf,
  packedComponents,
  variableName,
  type ArrayFile,
  type StoredArray,
  type VariableName,
} from '../arrays/variables.ts';
import { damagedError } from '../../files/file-errors.ts';
import { checkUnpackedSize, overwrite } from '../container/bytes.ts';
import { ScratchFile } from '../container/scratch-file.ts';
import { SearchBudget } from './search.ts';

/** The HDF5 data follows MATLAB's header. */
const HDF5_START = 512;
const SLAB_ELEMENTS = 1 << 18;
const CLASS_TYPES: Record<string, string> = { double: 'float64', single: 'float32' };
const FLOAT64 = { type: 'float64', isLittleEndian: true } as const;

/** The library reports damage by exceptions of several kinds, with its whole call stack as the message. */
async function guarded<Result>(path: string, step: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await step();
  } catch (error) {
    throw error instanceof TapwrightError
      ? error
      : damagedError(path, HDF5_START, 'the HDF5 data cannot be read');
  }
}

function classOf(node: Dataset | Group): string {
  return String(node.attrs.MATLAB_class?.value ?? '');
}

/** Complex numbers arrive as pairs. */
function toFloats(data: OutputData | null): Float64Array {
  if (Array.isArray(data)) return Float64Array.from(data.flat(), Number);
  if (data instanceof BigInt64Array || data instanceof BigUint64Array) return Float64Array.from(data, Number);
  return new Float64Array(data as ArrayLike<number>);
}

class Hdf5Reader {
  readonly result: ArrayFile;
  private readonly work: Work;
  private readonly file: File;
  private readonly budget = new SearchBudget();
  private scratch: ScratchFile | undefined;

  constructor(work: Work, path: string, file: File) {
    this.work = work;
    this.file = file;
    this.result = { path, container: 'MAT 7.3', arrays: [], texts: [], names: [], warnings: [] };
  }

  read(): ArrayFile {
    // Groups such as #refs# hold what other variables refer to.
    const names = this.file.keys().filter((name) => !name.startsWith('#'));
    for (const name of names) this.visit(this.file.get(name), variableName('', name), 1);
    return { ...this.result, names, warnings: this.budget.warnings() };
  }

  private visit(node: unknown, name: VariableName, depth: number): void {
    if (node instanceof Group && classOf(node) === 'struct') this.visitStruct(node, name.name, depth);
    if (!(node instanceof Dataset) || node.attrs.MATLAB_empty) return;
    if (classOf(node) !== 'cell') return this.addNumbers(node, name);
    this.referredTo(node, name.name, depth).forEach((cell, index) =>
      this.visit(cell, variableName(name.scope, `${name.key}{${index + 1}}`), depth + 1),
    );
  }

  private visitStruct(group: Group, name: string, depth: number): void {
    const fields = group.keys();
    if (!this.budget.allows(name, depth, 1, fields.length)) return;
    for (const field of fields) {
      const node = group.get(field);
      // In a struct array, a field has no class, and refers to its value in each element.
      if (node instanceof Dataset && classOf(node) === '')
        this.referredTo(node, name, depth).forEach((value, index) =>
          this.visit(value, variableName(`${name}(${index + 1})`, field), depth + 1),
        );
      else this.visit(node, variableName(name, field), depth + 1);
    }
  }

  private referredTo(dataset: Dataset, name: string, depth: number): unknown[] {
    const { ref_type: referenceType, shape } = dataset.metadata;
    if (referenceType !== 'object' || !this.budget.allows(name, depth, countOf(shape ?? [0]), 1)) return [];
    const references = [dataset.value].flat().filter((value) => value instanceof Reference);
    return references.map((reference) => this.file.dereference(reference));
  }

  private addNumbers(dataset: Dataset, name: VariableName): void {
    const type = CLASS_TYPES[classOf(dataset)] ?? classOf(dataset);
    const { shape: reversed, compound_type: compound, virtual_sources: elsewhere } = dataset.metadata;
    if (!isNumberType(type) || !reversed?.length || elsewhere) return;
    const shape = reversed.toReversed();
    const [kind, parts] = compound
      ? (['complex', [undefined, undefined]] as const)
      : (['real', [undefined]] as const);
    const unpack = async (): Promise<StoredArray> => ({
      shape,
      kind,
      isColumnMajor: true,
      components: packedComponents([...parts], countOf(shape), FLOAT64, false),
      source: await this.unpack(dataset, reversed, parts.length),
    });
    let array: Promise<StoredArray> | undefined;
    this.result.arrays.push({
      ...name,
      shape,
      kind,
      type,
      load: () => (array ??= guarded(this.result.path, unpack)),
    });
  }

  /** Copies a dataset to a temporary file as float64, in slabs across its longest axis that end where its chunks do. */
  private async unpack(dataset: Dataset, shape: number[], parts: number): Promise<ByteSource> {
    const scratch = (this.scratch ??= new ScratchFile(this.work));
    const [start, bytes] = [scratch.position, 8 * parts * countOf(shape)];
    checkUnpackedSize(this.result.path, 'the variables', start + bytes);
    scratch.position += bytes;
    const length = Math.max(...shape);
    const axis = shape.indexOf(length);
    const [outer, inner] = [countOf(shape.slice(0, axis)), parts * countOf(shape.slice(axis + 1))];
    const wanted = Math.ceil(SLAB_ELEMENTS / (outer * inner));
    const chunk = dataset.metadata.chunks?.[axis] ?? 1;
    const step = chunk <= 16 * wanted ? chunk * Math.ceil(wanted / chunk) : 16 * wanted;
    for (let from = 0; from < length; from += step) {
      await this.work.checkpoint('Reading', from / length);
      const count = Math.min(step, length - from);
      const slab = toFloats(
        dataset.slice(shape.map((_, index) => (index === axis ? [from, from + count] : []))),
      );
      const runBytes = 8 * count * inner;
      for (let run = 0; run < outer; run++) {
        const position = start + 8 * inner * (run * length + from);
        overwrite(scratch, position, new Uint8Array(slab.buffer, run * runBytes, runBytes));
      }
    }
    return scratch.range(this.result.path, start, bytes);
  }
}

export async function readHdf5(work: Work, { path }: ByteSource): Promise<ArrayFile> {
  // Otherwise the library prints its errors and goes on.
  (await ready).activate_throwing_error_handler();
  return guarded(path, () => {
    const file = new File(resolve(path), 'r');
    work.workspace.defer(() => file.close());
    return new Hdf5Reader(work, path, file).read();
  });
}
