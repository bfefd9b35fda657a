// `npm run package` makes this system's installers in `release/`. Further arguments go to electron-builder,
// which downloads the official Electron: the development fallback never reaches an installer.
import { ensureBuilt } from './setup/build.js';
import { ensureDependencies } from './setup/dependencies.js';
import { main, run, tool } from './setup/shell.js';

await main(() => {
  ensureDependencies();
  ensureBuilt('engine', 'window');
  const [program, ...args] = tool('electron-builder', '--publish', 'never', ...process.argv.slice(2));
  run(program, args);
});
