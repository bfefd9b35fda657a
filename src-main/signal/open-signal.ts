import type { ReadOptions } from '../../src-shared/signal/options.ts';
import { InputFile } from '../formats/input-file.ts';
import { formatOfInput } from '../formats/recognise.ts';
import { openWav } from '../formats/wav/open.ts';
import type { Signal } from './signal.ts';
import type { Work } from './work.ts';

export async function openSignal(work: Work, path: string, options: ReadOptions): Promise<Signal> {
  const file = new InputFile(path);
  work.workspace.defer(() => file.close());
  if (formatOfInput(file) === 'wav') return openWav(work, file, options);
  const { openTable } = await import('../formats/table/open.ts');
  return openTable(work, file, options);
}
