import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:http';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { fallbackPath } from '../../scripts/setup/electron-fallback.js';
import { findElectron } from '../../scripts/setup/electron.js';
import { useScratchFolder } from '../support/scratch.ts';

// Made by Python's zipfile: one stored file, "electron", that holds "official".
const ZIP = Buffer.from(
  'UEsDBBQAAAAAAIc7lF0NMneYCAAAAAgAAAAIAAAAZWxlY3Ryb25vZmZpY2lhbFBLAQIUAxQAAAAAAIc7lF0NMneYCAAAAAgAAAAIAAAAAAAAAAAAAACAAQAAAABlbGVjdHJvblBLBQYAAAAAAQABADYAAAAuAAAAAAA=',
  'base64',
);
const HOUR = 3600;

const at = useScratchFolder();
let server, respond, requests, lines;

const RESPONSES = {
  whole: (response) => response.end(ZIP),
  silent: () => undefined,
  missing: (response) => response.writeHead(404).end(),
  stalled: (response) => response.writeHead(200, { 'content-length': ZIP.length }).write(ZIP.subarray(0, 20)),
  cut: (response) =>
    response
      .writeHead(200, { 'content-length': ZIP.length })
      .write(ZIP.subarray(0, 20), () => response.destroy()),
};

function find(options = {}) {
  const log = (line) => lines.push(line);
  // Only a test that asks for a short timeout may meet one on a busy machine.
  const settings = {
    folder: at('electron'),
    nodeVersion: '22.12.0',
    hasFallback: true,
    retryTimeout: 60_000,
  };
  return findElectron({ ...settings, log, ...options });
}

describe.runIf(process.platform === 'linux')('finding Electron', () => {
  // A copy of the real package, with its own installer, whose mirror is a local server.
  beforeEach(async () => {
    [requests, lines] = [0, []];
    server = createServer((_request, response) => {
      requests++;
      respond(response);
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    vi.stubEnv('npm_config_electron_mirror', `http://127.0.0.1:${server.address().port}/`);
    vi.stubEnv('electron_config_cache', at('downloads'));
    vi.stubEnv('TAPWRIGHT_CACHE', at('cache'));
    for (const name of ['ELECTRON_EXEC_PATH', 'TAPWRIGHT_NO_ELECTRON_FALLBACK', 'ELECTRON_GET_USE_PROXY'])
      vi.stubEnv(name, '');

    fs.mkdirSync(at('electron'));
    fs.symlinkSync(resolve('node_modules'), at('node_modules'));
    for (const name of ['package.json', 'install.js'])
      fs.copyFileSync(`node_modules/electron/${name}`, at(`electron/${name}`));
    const { version } = JSON.parse(fs.readFileSync(at('electron/package.json'), 'utf8'));
    const checksums = {
      [`electron-v${version}-linux-${process.arch}.zip`]: createHash('sha256').update(ZIP).digest('hex'),
    };
    fs.writeFileSync(at('electron/checksums.json'), JSON.stringify(checksums));
    fs.mkdirSync(dirname(fallbackPath()), { recursive: true });
    fs.writeFileSync(fallbackPath(), '');
  });

  afterEach(() => {
    vi.unstubAllEnvs();
    server.close();
    server.closeAllConnections();
  });

  test('a download that outlasts both timeouts finishes while data arrives, and shows progress', async () => {
    respond = async (response) => {
      response.writeHead(200, { 'content-length': ZIP.length });
      for (const byte of ZIP) {
        response.write(Buffer.of(byte));
        await sleep(5500 / ZIP.length);
      }
      response.end();
    };
    const path = await find({ stallTimeout: 5000, retryTimeout: 5000 });
    expect(fs.readFileSync(path, 'utf8')).toBe('official');
    expect(lines.join('\n')).toMatch(/ [1-9]0% of[^]* 100% of/);
    expect([await find(), requests]).toEqual([path, 1]);
  });

  test.each(['missing', 'cut'])('a %s download falls back, and the next start tries again', async (kind) => {
    respond = RESPONSES[kind];
    expect(await find()).toBe(fallbackPath());
    expect(lines.join('\n')).toMatch(/could not be downloaded[^]*third party/);
    respond = RESPONSES.whole;
    expect(await find()).toBe(at('electron/dist/electron'));
  });

  test.each([
    ['silent', { retryTimeout: 100 }],
    ['stalled', { stallTimeout: 100 }],
  ])('a %s download falls back, and is not waited for again within the hour', async (kind, timeouts) => {
    respond = RESPONSES[kind];
    expect(await find(timeouts)).toBe(fallbackPath());
    expect(lines.join('\n')).toContain('no data arrived for 0.1 s');
    respond = RESPONSES.whole;
    expect(await find()).toBe(fallbackPath());
    const earlier = Date.now() / 1000 - 1.1 * HOUR;
    fs.utimesSync(at('cache/electron-download-timeout'), earlier, earlier);
    expect(await find()).toBe(at('electron/dist/electron'));
  });

  test('a wrong checksum is an error, and no reason to fall back', async () => {
    respond = (response) => response.end('something else');
    await expect(find()).rejects.toThrow(/checksum/);
  });

  test('a forbidden fallback is not used', async () => {
    respond = RESPONSES.missing;
    vi.stubEnv('TAPWRIGHT_NO_ELECTRON_FALLBACK', '1');
    await expect(find()).rejects.toThrow(/404.*ELECTRON_EXEC_PATH/);
  });

  test.each(['20.19.0', '22.9.0'])('Node %s is told that Electron needs 22.12', async (nodeVersion) => {
    await expect(find({ nodeVersion, hasFallback: false })).rejects.toThrow(/needs Node 22\.12/);
    expect([await find({ nodeVersion }), requests]).toEqual([fallbackPath(), 0]);
    expect(lines[0]).toMatch(/needs Node 22\.12/);
  });
});
