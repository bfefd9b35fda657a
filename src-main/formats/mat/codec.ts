import type { ByteSource } from '../../files/input-file.ts';
import type { Work } from '../../stream/work.ts';
import { describeArray, openArrayFile } from '../arrays/open.ts';
import { planArrayOutput } from '../arrays/output.ts';
import type { ArrayFile, ArrayFormat } from '../arrays/variables.ts';
import type { Codec } from '../codec.ts';
import { damagedError } from '../../files/file-errors.ts';
import { HEADER_BYTES } from './elements.ts';
import { readLevel4 } from './level4-reader.ts';
import { readLevel5 } from './level5-reader.ts';
import { MAX_VARIABLE_BYTES, writeLevel5 } from './level5-writer.ts';

const MAT: ArrayFormat = {
  name: 'mat',
  isColumnMajor: true,
  isPlanar: true,
  rateName: 'Fs',
  maxBytes: MAX_VARIABLE_BYTES,
  write: writeLevel5,
};

/** The header ends with a version and the letters MI, both as 16-bit numbers in the file's byte order. */
async function readMat(work: Work, file: ByteSource): Promise<ArrayFile> {
  // Later versions start with text so that they differ from Level 4.
  if (file.bytesAt(0, 4).includes(0)) return readLevel4(file);
  const mark = file.bytesAt(HEADER_BYTES - 4, 4).toString('latin1');
  if (mark === '\0\x01IM' || mark === '\x01\0MI') return readLevel5(work, file, mark.endsWith('IM'));
  // The HDF5 library is several megabytes, so only these files load it.
  if (mark === '\0\x02IM' || mark === '\x02\0MI')
    return (await import('./hdf5-reader.ts')).readHdf5(work, file);
  throw damagedError(file.path, Math.min(file.size, HEADER_BYTES - 4), 'the header gives no known version');
}

export const codec: Codec = {
  open: async (work, file, options) => openArrayFile(work, MAT, await readMat(work, file), options),
  planOutput: (request) => planArrayOutput(MAT, request),
  describe: describeArray,
};
