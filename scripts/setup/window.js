import { ensureBuilt } from './build.js';
import { ensureElectron } from './electron.js';
import { withDisplay } from './linux.js';
import { run } from './shell.js';
import { ensureSqliteBinding } from './sqlite.js';

/** Runs a command that drives the real window. @param {string[]} command @returns {Promise<void>} */
export async function runWithWindow(command) {
  ensureBuilt('engine', 'window');
  await ensureElectron();
  ensureSqliteBinding();
  const [program, ...args] = withDisplay(command);
  run(program, args);
}
