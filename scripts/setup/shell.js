import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const IS_ROOT_USER = process.getuid?.() === 0;

/** A failure with a message for the user, printed without a stack trace. */
export class SetupError extends Error {}

/** @param {string} path @returns {Record<string, any>} */
export function readJson(path) {
  return JSON.parse(readFileSync(path, 'utf8'));
}

/**
 * Runs a command in the checkout, and throws unless it succeeds.
 * @param {string} command @param {string[]} args @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function run(command, args, options = {}) {
  const { status, signal, error } = spawnSync(command, args, { cwd: ROOT, stdio: 'inherit', ...options });
  if (status === 0) return;
  const cause = error?.message ?? (signal ? `signal ${signal}` : `exit code ${status}`);
  throw new SetupError(`"${[command, ...args].join(' ')}" failed (${cause}).`);
}

/** @param {string} command @param {string[]} args @returns {boolean} */
export function succeeds(command, args) {
  return spawnSync(command, args, { stdio: 'ignore' }).status === 0;
}

/** @param {string[]} args @param {import('node:child_process').SpawnSyncOptions} [options] */
export function npm(args, options = {}) {
  const script = process.env.npm_execpath;
  // On Windows `npm` is a batch file, which only a shell can start.
  if (script?.endsWith('npm-cli.js')) run(process.execPath, [script, ...args], options);
  else run('npm', args, { shell: process.platform === 'win32', ...options });
}

/** The command line of an installed package's tool. @param {string} name @param {string[]} args @returns {string[]} */
export function tool(name, ...args) {
  const folder = join(ROOT, 'node_modules', name);
  const { bin } = readJson(join(folder, 'package.json'));
  return [process.execPath, join(folder, typeof bin === 'string' ? bin : bin[name]), ...args];
}

/** Runs a script's body. @param {() => unknown} body @returns {Promise<void>} */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    console.error(error instanceof SetupError ? error.message : error);
    process.exitCode = 1;
  }
}
