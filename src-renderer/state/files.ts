import { tryOnScopeDispose } from '@vueuse/core';
import type { FileHandle, FileKind } from '../../src-shared/protocol/files.ts';
import { request } from '../bridge.ts';
import { useLayout } from './layout.ts';

type Receiver = { kind: FileKind | 'any'; receive(files: FileHandle[]): unknown };

const receivers: Receiver[] = [];
/** Files for a view that has not been loaded yet. */
let waiting: FileHandle[] = [];

/** Gives files to whoever takes their kind, without changing the view. */
export function deliverFiles(files: FileHandle[]): void {
  const signals = files.filter(({ kind }) => kind === 'signal');
  if (signals.length > 0) {
    // A later signal takes the place of one that was never shown.
    waiting = waiting.filter(({ kind }) => kind !== 'signal');
    void request('files/keepOpen', { files: signals.map(({ id }) => id) });
  }
  waiting.push(...files);
  for (const { kind, receive } of receivers.toReversed()) {
    const taken = waiting.filter((file) => file.kind === kind);
    waiting = waiting.filter((file) => !taken.includes(file));
    if (taken.length > 0) void receive(taken);
  }
}

/**
 * Takes the files of one kind, however they were opened, for as long as the calling component or store
 * lives. The latest receiver wins, so an open dialog can take `any` file that is dropped on it.
 */
export function onFiles(kind: Receiver['kind'], receive: Receiver['receive']): void {
  const receiver = { kind, receive };
  receivers.push(receiver);
  tryOnScopeDispose(() => receivers.splice(receivers.indexOf(receiver), 1));
  queueMicrotask(() => deliverFiles([]));
}

function showSignalView(): void {
  useLayout().showTab('signal');
  useLayout().hasRecording = true;
}

export function openFiles(files: FileHandle[]): void {
  const taker = receivers.findLast(({ kind }) => kind === 'any');
  if (taker && files.length > 0) return void taker.receive(files);
  if (files.some(({ kind }) => kind === 'signal')) showSignalView();
  deliverFiles(files);
}

/** Opens files as recordings, whatever they seem to hold. */
export function openAsSignals(files: FileHandle[]): void {
  showSignalView();
  deliverFiles(files.map((file) => ({ ...file, kind: 'signal' })));
}

export async function chooseFiles(): Promise<void> {
  openFiles(await request('files/choose', { kind: 'any', many: true }));
}
