// A .npz file is a ZIP archive with a .npy file for each array.
import type { ByteSource } from '../../files/input-file.ts';
import type { Work } from '../../stream/work.ts';
import { describeArray, openArrayFile } from '../arrays/open.ts';
import { planArrayOutput } from '../arrays/output.ts';
import type { ArrayFile, ArrayFormat } from '../arrays/variables.ts';
import type { Codec } from '../codec.ts';
import { bufferSource, checkUnpackedSize, chunksOf } from '../container/bytes.ts';
import { ScratchFile } from '../container/scratch-file.ts';
import { entryError, readZip, STORED, unzipped, type ZipEntry } from '../container/zip-reader.ts';
import { ZipWriter } from '../container/zip-writer.ts';
import { dataStartOf, readNpyHeader } from './header.ts';
import { npyPieces, numericVariable, textVariable, type NpyMember } from './npy.ts';

const NPZ: ArrayFormat = {
  name: 'npz',
  isColumnMajor: false,
  isPlanar: false,
  rateName: 'fs',
  maxBytes: Infinity,
  async write(work, file, variables) {
    const zip = new ZipWriter(work, file);
    for (const [name, value] of variables) {
      const size = Array.isArray(value) ? 0 : value.source.size;
      await zip.add(`${name}.npy`, STORED, chunksOf(...npyPieces(value)), size);
    }
    zip.finish();
  },
};

/** Unpacks no more than the header. */
async function headOf(entry: ZipEntry): Promise<ByteSource> {
  if (entry.method === STORED) return entry.packed;
  let head = Buffer.alloc(0);
  for await (const chunk of unzipped(entry)) {
    head = Buffer.concat([head, chunk]);
    if (head.length >= (dataStartOf(head) ?? 12)) break;
  }
  return bufferSource(entry.packed.path, head);
}

async function readNpz(work: Work, file: ByteSource): Promise<ArrayFile> {
  const { path } = file;
  const entries = readZip(file);
  let scratch: ScratchFile | undefined;
  const unpack = async (entry: ZipEntry): Promise<ByteSource> => {
    if (entry.method === STORED) {
      // It is read in place, but only the whole of it shows whether its checksum is right.
      let checked = 0;
      for await (const { length } of unzipped(entry))
        await work.checkpoint('Checking', (checked += length) / entry.size);
      return entry.packed;
    }
    scratch ??= new ScratchFile(work);
    checkUnpackedSize(path, 'the arrays', scratch.position + entry.size);
    return scratch.append(path, unzipped(entry), entry.size);
  };
  const members: NpyMember[] = [];
  for (const entry of entries.filter(({ name }) => name.endsWith('.npy'))) {
    await work.checkpoint('Reading', entry.position / file.size);
    let contents: Promise<ByteSource> | undefined;
    members.push({
      name: entry.name.slice(0, -4),
      header: readNpyHeader(await headOf(entry), entry.size, (_, problem) => entryError(entry, problem)),
      contents: () => (contents ??= unpack(entry)),
      async replace(output, chunks, size) {
        const zip = new ZipWriter(work, output);
        for (const other of entries)
          await (other === entry ? zip.add(entry.name, entry.method, chunks, size) : zip.copy(other));
        zip.finish();
      },
    });
  }
  return {
    path,
    container: 'NumPy archive',
    arrays: members.flatMap(numericVariable),
    texts: members.flatMap(textVariable),
    names: entries.map(({ name }) => name.replace(/\.npy$/, '')),
    warnings: [],
  };
}

export const codec: Codec = {
  open: async (work, file, options) => openArrayFile(work, NPZ, await readNpz(work, file), options),
  planOutput: (request) => planArrayOutput(NPZ, request),
  describe: describeArray,
};
