import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { useScratchFolder } from '../support/scratch.ts';

const at = useScratchFolder();
const { CACHE_NAME } = createRequire(import.meta.url)('../../dist/loader.cjs');

test('V8 accepts the code cache of the build', () => {
  const check = `const { CACHE_NAME, compile } = require('./loader.cjs');
    const source = fs.readFileSync('chunks/cli.cjs', 'utf8');
    compile('cli', source, fs.readFileSync(path.join(CACHE_NAME, 'cli.cjs'))).cachedDataRejected`;
  expect(execFileSync(process.execPath, ['-p', check], { cwd: 'dist', encoding: 'utf8' }).trim()).toBe(
    'false',
  );
});

test('the command line runs under a Node that has no code cache', () => {
  fs.cpSync('dist', at('dist'), {
    recursive: true,
    filter: (path) => !/code-cache|\btypes$|hdf5/.test(path),
  });
  fs.copyFileSync(resolve('package.json'), at('package.json'));
  expect(fs.existsSync(join(at('dist'), CACHE_NAME))).toBe(false);
  const printed = execFileSync(process.execPath, [at('dist/cli.cjs'), 'design', 'butter(1,0.5)', '--json']);
  expect(JSON.parse(printed.toString()).sos[0][0]).toBeCloseTo(0.5, 12);
});
