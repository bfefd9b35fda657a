// `npm run bench` runs every benchmark; `npm run bench -- NAME` those whose file names contain NAME.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensureBuilt } from './setup/build.js';
import { ensureDependencies } from './setup/dependencies.js';
import { main, ROOT, run, tool } from './setup/shell.js';
import { runWithWindow } from './setup/window.js';

const FOLDER = join(ROOT, 'test', 'bench');

await main(async () => {
  const args = process.argv.slice(2);
  const benchmarks = readdirSync(FOLDER).filter((name) => name.endsWith('.bench.ts'));
  const named = benchmarks.filter((name) => args.some((word) => `test/bench/${name}`.includes(word)));
  const drivesWindow = (name) => readFileSync(join(FOLDER, name), 'utf8').includes('/e2e/support/');
  ensureDependencies();
  ensureBuilt('engine');
  const command = tool('vitest', 'run', '--config', 'vitest.bench.config.ts', ...args);
  if ((named.length > 0 ? named : benchmarks).some(drivesWindow)) await runWithWindow(command);
  else run(command[0], command.slice(1));
});
