import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useWorkbench } from './support/workbench.ts';

const bench = useWorkbench();

function ask(name: string, input: unknown) {
  return bench.page.evaluate(([topic, value]) => window.tapwright.request(topic, value, 1e6), [name, input]);
}

test('the page is sandboxed, and reaches only files that the user chose', async () => {
  const { page, app } = bench;
  const preferences = await app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  expect(await page.evaluate(() => [typeof require, typeof process])).toEqual(['undefined', 'undefined']);

  const path = bench.path('notes.txt');
  writeFileSync(path, 'chosen');
  expect((await ask('files/readText', { file: path })).fault.code).toBe('bad-request');
  expect((await ask('files/readText', { file: crypto.randomUUID() })).fault.code).toBe('unknown-file');
  expect((await ask('app/exampleSignal', { name: '../notes.csv' })).fault.code).toBe('bad-request');
  expect((await ask('toString', undefined)).fault.code).toBe('bad-request');
  expect(await page.evaluate((name) => window.tapwright.adopt([new File([], name)]), path)).toEqual({
    value: [],
  });

  await bench.willOpen(path);
  const [handle] = (await ask('files/choose', { kind: 'any' })).value;
  expect(JSON.stringify(handle)).not.toContain(bench.folder);
  expect(await ask('files/readText', { file: handle.id })).toEqual({ value: 'chosen' });
});
