import { request } from '../bridge.ts';
import { useDesignStore } from '../design/store.ts';
import { deliverFiles } from '../state/files.ts';
import { useLayout } from '../state/layout.ts';
import type { Example } from './examples.ts';

export async function openExample({ name, spec, signal }: Example): Promise<void> {
  useDesignStore().begin(name, { spec });
  useLayout().showTab('response');
  if (signal) deliverFiles([await request('app/exampleSignal', { name: signal })]);
}
