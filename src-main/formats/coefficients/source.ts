import { createReadStream, existsSync } from 'node:fs';
import { inputError, systemError, TapwrightError } from '../../../src-shared/errors.ts';

export const MOST_SOURCE_BYTES = 64 * 2 ** 20;

const READ_FAULTS: Record<string, string> = {
  ENOENT: 'There is no such file. Check the name, or give a call such as "fir1(40, 0.3)" in quotes.',
  ENOTDIR: 'There is no such file. Check the name.',
  ENAMETOOLONG: 'There is no such file. Check the name.',
  EISDIR: 'It is a folder. Name a file in it.',
  EACCES: 'You have no permission to read it.',
};

/** Whether a `<spec>` or `<filter>` argument names a file, and is not `-` or the text itself. */
export function isSourceFile(argument: string): boolean {
  if (argument === '-') return false;
  if (existsSync(argument) || /^[^\n]*\.[a-z]\w{0,9}$/i.test(argument)) return true;
  return !/[([{=\n]|^[\d\s,;.e+-]*$/.test(argument);
}

async function readBytes(stream: AsyncIterable<Buffer>, name: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    if (
      size === 0 &&
      /^(?:RIFF|RIFX|RF64|MATLAB \d|.NUMPY|PK\W\W|SQLite)/s.test(chunk.toString('latin1', 0, 8))
    )
      throw inputError(
        'not-a-filter',
        `${name} is not a specification or coefficients as text. The filter comes first, then the signal.`,
      );
    size += chunk.length;
    if (size > MOST_SOURCE_BYTES)
      throw inputError(
        'too-large',
        `${name} is larger than a filter may be (${MOST_SOURCE_BYTES >> 20} MB).`,
      );
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function decode(bytes: Buffer): string {
  const label = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  return new TextDecoder(label).decode(bytes);
}

/** The text behind an argument: a file, standard input for `-`, or the argument itself. */
export async function readSourceText(argument: string): Promise<string> {
  if (argument === '-') return decode(await readBytes(process.stdin, 'Standard input'));
  if (!isSourceFile(argument)) return argument;
  try {
    return decode(await readBytes(createReadStream(argument), `"${argument}"`));
  } catch (error) {
    if (error instanceof TapwrightError) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    const fault = code in READ_FAULTS ? inputError : systemError;
    throw fault('read-failed', `"${argument}" could not be read. ${READ_FAULTS[code] ?? message}`);
  }
}
