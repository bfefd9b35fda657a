import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Settings } from '../../src-main/desktop/settings.ts';
import { useScratchFolder } from '../support/scratch.ts';

const at = useScratchFolder();

const VERSION_1 = {
  version: 1,
  bounds: { x: 10, y: 20, width: 1200, height: 800 },
  maximized: true,
  theme: 'dark',
  folders: { signal: '/data' },
  recentFiles: ['/data/a.wav'],
};

function settingsFrom(text) {
  writeFileSync(at('settings.json'), text);
  return new Settings(at('settings.json'));
}

test('settings of version 1 are read whole, and entries of a later release are kept', () => {
  settingsFrom(JSON.stringify({ ...VERSION_1, later: [1] })).update({ theme: 'light' });
  expect(JSON.parse(readFileSync(at('settings.json'), 'utf8'))).toEqual({
    ...VERSION_1,
    openSignals: [],
    later: [1],
    theme: 'light',
  });
});

test('damage costs only what it touches', () => {
  const { values } = settingsFrom(JSON.stringify({ ...VERSION_1, bounds: { width: -1 }, theme: 7 }));
  expect(values).toEqual({ ...VERSION_1, openSignals: [], bounds: undefined, theme: 'system' });
  expect(settingsFrom('{"theme": "da').values).toMatchObject({ theme: 'system', recentFiles: [] });
});
