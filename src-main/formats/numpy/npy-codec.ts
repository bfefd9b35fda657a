import { inputError } from '../../../src-shared/errors.ts';
import { describeArray, openArrayFile } from '../arrays/open.ts';
import { planArrayOutput } from '../arrays/output.ts';
import type { ArrayFormat } from '../arrays/variables.ts';
import type { Codec } from '../codec.ts';
import { damagedError } from '../../files/file-errors.ts';
import { chunksOf, writeChunks } from '../container/bytes.ts';
import { readNpyHeader } from './header.ts';
import { npyPieces, numericVariable } from './npy.ts';

const NPY: ArrayFormat = {
  name: 'npy',
  isColumnMajor: false,
  isPlanar: false,
  maxBytes: Infinity,
  write: (work, file, [[, array]]) => writeChunks(work, file, chunksOf(...npyPieces(array))),
};

export const codec: Codec = {
  open(work, file, options) {
    const { path, size } = file;
    const header = readNpyHeader(file, size, (byte, problem) => damagedError(path, byte, problem));
    if (Number.isNaN(header.dataBytes)) {
      const message = `${path} holds pickled Python objects, which are never loaded because that can run code. Save the samples as a numeric array.`;
      throw inputError('unsupported-format', message);
    }
    const arrays = numericVariable({
      name: 'array',
      header,
      contents: async () => file,
      replace: (output, chunks) => writeChunks(work, output, chunks),
    });
    const extra = size - header.dataStart - header.dataBytes;
    const message = `${extra} bytes follow the array, perhaps further arrays. They were not read.`;
    const warnings = extra > 0 ? [{ code: 'trailing-bytes', message }] : [];
    return openArrayFile(
      work,
      NPY,
      { path, container: 'NumPy array', arrays, texts: [], names: [], warnings },
      options,
    );
  },
  planOutput: (request) => planArrayOutput(NPY, request),
  describe: describeArray,
};
