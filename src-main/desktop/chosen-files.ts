import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { inputError } from '../../src-shared/errors.ts';
import type { FileHandle, FileKind } from '../../src-shared/protocol/files.ts';
import { INPUT_EXTENSIONS } from '../../src-shared/signal/formats.ts';
import { TEXT_KIND_LENGTH, textKindOf } from '../../src-shared/target/text-kind.ts';

export const EXTENSIONS: Record<FileKind, string[]> = {
  signal: INPUT_EXTENSIONS,
  filter: ['json', 'm', 'py', 'r', 'coe', 'fcf', 'sos', 'h', 'c'],
  curve: ['frd'],
  project: ['tapwright'],
};

/** These may hold a recording, a frequency response or an equalizer's settings. */
const TEXT_EXTENSIONS = ['txt', 'csv', 'tsv', 'dat', 'cal'];

/** The first bytes as text. Only their ASCII matters, so a byte-order mark and the zeros of UTF-16 are dropped. */
function headOf(path: string): string {
  const bytes = Buffer.alloc(2 * TEXT_KIND_LENGTH + 4);
  try {
    if (!statSync(path).isFile()) return '';
    const descriptor = openSync(path, 'r');
    try {
      const text = bytes.toString('latin1', 0, readSync(descriptor, bytes));
      return text.replaceAll('\0', '').replace(/[^ -~\s]/g, '');
    } finally {
      closeSync(descriptor);
    }
  } catch {
    // Whoever opens the file reports why it cannot be read.
    return '';
  }
}

/** Whatever is not known counts as a signal, whose reader names the format that it refuses. */
function kindOf(path: string): FileKind {
  const extension = extname(path).slice(1).toLowerCase();
  const kind = (['project', 'filter', 'curve'] as const).find((name) => EXTENSIONS[name].includes(extension));
  const content = TEXT_EXTENSIONS.includes(extension) ? textKindOf(headOf(path)) : undefined;
  return kind ?? (content === 'bands' ? 'filter' : content) ?? 'signal';
}

/** The files that the user has chosen in this run: all that the window can reach. */
export class ChosenFiles {
  private readonly paths = new Map<string, string>();
  private readonly ids = new Map<string, string>();

  /** Call this only with a path from a dialog, a drop, the system or the application's own records. */
  grant(path: string): FileHandle {
    const id = this.ids.get(path) ?? randomUUID();
    this.ids.set(path, id);
    this.paths.set(id, path);
    return { id, name: basename(path), kind: kindOf(path) };
  }

  pathOf(id: string): string {
    const path = this.paths.get(id);
    if (path === undefined) throw inputError('unknown-file', 'This file is no longer open. Open it again.');
    return path;
  }
}
