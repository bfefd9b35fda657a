import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { npm, ROOT } from './shell.js';

const COMMON = ['src-shared', 'src-main', 'package.json', 'package-lock.json'];

/** For each `build:NAME` script: what it reads, and one file that it writes. In order, as the engine empties `dist/`. */
const PARTS = {
  engine: { inputs: [...COMMON, 'scripts', 'vite.engine.config.ts'], output: 'dist/cli.cjs' },
  types: { inputs: [...COMMON, 'tsconfig.library.json'], output: 'dist/types/src-main/index.d.ts' },
  window: {
    inputs: [...COMMON, 'src-renderer', 'resources', 'scripts/licenses-plugin.ts', 'electron.vite.config.ts'],
    output: 'out/renderer/index.html',
  },
};

/** @param {string} path @returns {string[]} */
function filesUnder(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => filesUnder(join(path, name)));
}

/** @param {string[]} paths @returns {string} */
function fingerprint(paths) {
  const hash = createHash('sha256');
  for (const file of paths.flatMap((path) => filesUnder(join(ROOT, path))))
    hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

/** Builds the named parts whose sources have changed. @param {(keyof typeof PARTS)[]} names */
export function ensureBuilt(...names) {
  const stamps = join(ROOT, 'node_modules', '.cache', 'tapwright');
  mkdirSync(stamps, { recursive: true });
  for (const name of names) {
    const stamp = join(stamps, name);
    const output = join(ROOT, PARTS[name].output);
    const sources = fingerprint(PARTS[name].inputs);
    // The output's time is part of the stamp, so that a build made another way is noticed.
    const state = () => `${sources} ${statSync(output, { throwIfNoEntry: false })?.mtimeMs}`;
    if (existsSync(stamp) && readFileSync(stamp, 'utf8') === state()) continue;
    console.log(`Building the ${name}...`);
    rmSync(stamp, { force: true });
    npm(['run', '--silent', `build:${name}`]);
    writeFileSync(stamp, state());
  }
}
