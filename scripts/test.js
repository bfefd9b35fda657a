// `npm test` runs every check. With `--window`, only the window's tests run, and further arguments go to Vitest.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, setPriority } from 'node:os';
import { fileURLToPath } from 'node:url';
import { ensureBuilt } from './setup/build.js';
import { ensureDependencies } from './setup/dependencies.js';
import { main, npm, SetupError, tool } from './setup/shell.js';
import { ensureSqliteBinding } from './setup/sqlite.js';
import { runWithWindow } from './setup/window.js';

/** Static checks have no time limits, so they take only the processor time that the tests leave. @param {string} script */
function checkAtLowPriority(script) {
  setPriority(constants.priority.PRIORITY_LOW);
  npm(['run', script]);
}

/** The parts of the whole run, each by the argument that starts it. @type {Record<string, (args: string[]) => unknown>} */
const PARTS = {
  '--lint': () => checkAtLowPriority('lint'),
  '--types': () => checkAtLowPriority('typecheck'),
  '--unit'() {
    ensureBuilt('types');
    npm(['run', 'test:unit']);
  },
  '--window': (args) => runWithWindow(tool('vitest', 'run', '--config', 'vitest.e2e.config.ts', ...args)),
};

/**
 * Runs a part in a process of its own, and prints its output in one piece when it ends.
 * @param {string} argument @param {string} title @returns {Promise<string[]>} The title, if the part failed.
 */
async function runPart(argument, title) {
  console.log(`Started: ${title}.`);
  const started = performance.now();
  const part = spawn(process.execPath, [fileURLToPath(import.meta.url), argument], {
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = [];
  for (const stream of [part.stdout, part.stderr]) stream.on('data', (data) => output.push(data));
  const [status] = await once(part, 'close');
  const seconds = Math.round((performance.now() - started) / 1000);
  console.log(`${Buffer.concat(output)}${status === 0 ? 'Passed' : 'FAILED'} after ${seconds} s: ${title}.`);
  return status === 0 ? [] : [title];
}

await main(async () => {
  const [argument, ...args] = process.argv.slice(2);
  ensureDependencies();
  if (Object.hasOwn(PARTS, argument)) return PARTS[argument](args);

  // The window's tests run one at a time and often wait, so the parts run side by side to keep every core busy.
  const checks = [runPart('--lint', 'lint and format check'), runPart('--types', 'type check')];
  ensureBuilt('engine');
  ensureSqliteBinding();
  const tests = [runPart('--window', 'window tests'), runPart('--unit', 'unit tests')];
  const failed = (await Promise.all([...checks, ...tests])).flat();
  if (failed.length > 0) throw new SetupError(`Failed: ${failed.join('; ')}. The messages are above.`);
});
