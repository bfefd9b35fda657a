// `npm run test:install` installs the product in each way and uses it. Further arguments go to Vitest.
import { ensureDependencies } from './setup/dependencies.js';
import { main, tool } from './setup/shell.js';
import { runWithWindow } from './setup/window.js';

await main(() => {
  ensureDependencies();
  return runWithWindow(
    tool('vitest', 'run', '--config', 'test/install/vitest.config.ts', ...process.argv.slice(2)),
  );
});
