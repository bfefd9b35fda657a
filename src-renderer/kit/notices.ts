import { shallowRef } from 'vue';
import { TapwrightError, toFault } from '../../src-shared/errors.ts';
import type { FileHandle } from '../../src-shared/protocol/files.ts';
import { request } from '../bridge.ts';

export interface NoticeOptions {
  tone?: 'info' | 'good' | 'warn' | 'bad';
  action?: { label: string; run(): unknown };
}

export interface Notice extends NoticeOptions {
  message: string;
}

const MOST_NOTICES = 3;

export const notices = shallowRef<Notice[]>([]);

export function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((other) => other !== notice);
}

/** A passing message in the window's corner. Faults and warnings stay until they are closed. */
export function notify(message: string, options: NoticeOptions = {}): void {
  const notice = { message, ...options };
  const others = notices.value.filter((other) => other.message !== message);
  notices.value = [...others, notice].slice(-MOST_NOTICES);
  if (options.tone !== 'bad' && options.tone !== 'warn')
    setTimeout(() => dismiss(notice), options.action ? 10_000 : 3000);
}

/** Tells the user of anything thrown, unless they cancelled it themselves. */
export function notifyFault(error: unknown): void {
  if (!(error instanceof TapwrightError)) console.error(error);
  const { kind, message } = toFault(error);
  if (kind !== 'cancelled') notify(message, { tone: 'bad' });
}

export async function copyText(text: string, what: string): Promise<void> {
  await request('app/copy', { text });
  notify(`Copied ${what}.`, { tone: 'good' });
}

/** Confirms a saved file. `null`, from a cancelled dialog, gives false. */
export function confirmSaved(file: FileHandle | null): boolean {
  if (!file) return false;
  const action = { label: 'Show in folder', run: () => request('files/reveal', { file: file.id }) };
  notify(`Saved ${file.name}.`, { tone: 'good', action });
  return true;
}

/** Asks where to save the content, and tells whether it was saved. */
export async function saveFile(name: string, content: string | Uint8Array<ArrayBuffer>): Promise<boolean> {
  return confirmSaved(await request('files/save', { name, content }));
}
