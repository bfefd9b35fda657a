// `npm test` runs every check. With `--window`, only the window's tests run, and further arguments go to Vitest.
import { ensureBuilt } from './setup/build.js';
import { ensureDependencies } from './setup/dependencies.js';
import { main, npm, tool } from './setup/shell.js';
import { ensureSqliteBinding } from './setup/sqlite.js';
import { runWithWindow } from './setup/window.js';

await main(async () => {
  const [mode, ...args] = process.argv.slice(2);
  ensureDependencies();
  if (mode !== '--window') {
    ensureBuilt('engine', 'types');
    ensureSqliteBinding();
    for (const check of ['lint', 'typecheck', 'test:unit']) npm(['run', check]);
  }
  await runWithWindow(tool('vitest', 'run', '--config', 'vitest.e2e.config.ts', ...args));
});
