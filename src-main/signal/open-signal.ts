import type { ReadOptions } from '../../src-shared/signal/options.ts';
import type { TestSignal } from '../../src-shared/signal/view.ts';
import { InputFile } from '../formats/input-file.ts';
import { formatOfInput } from '../formats/recognise.ts';
import { openWav } from '../formats/wav/open.ts';
import type { Signal } from './signal.ts';
import type { Work } from './work.ts';

/** A file's path, or a signal to compute. */
export type SignalInput = string | TestSignal;

export async function openSignal(work: Work, input: SignalInput, options: ReadOptions): Promise<Signal> {
  if (typeof input !== 'string') return (await import('./test-signal.ts')).openTestSignal(work, input);
  const file = new InputFile(input);
  work.workspace.defer(() => file.close());
  if (formatOfInput(file) === 'wav') return openWav(work, file, options);
  const { openTable } = await import('../formats/table/open.ts');
  return openTable(work, file, options);
}
