import { spawnSync } from 'node:child_process';
import { IS_ROOT_USER, run, SetupError, succeeds } from './shell.js';

const IS_LINUX = process.platform === 'linux';

/** Debian's packages, by a library that each provides. Newer releases add "t64" to some names. */
const LIBRARIES = {
  'libgtk-3.so.0': ['libgtk-3-0t64', 'libgtk-3-0'],
  'libnss3.so': ['libnss3'],
  'libasound.so.2': ['libasound2t64', 'libasound2'],
  'libgbm.so.1': ['libgbm1'],
};

/** @returns {boolean} */
export function hasDisplay() {
  return !IS_LINUX || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Installs one name from each list when root; otherwise says how. @param {string[][]} choices @param {string} purpose */
export function install(choices, purpose) {
  if (choices.length === 0) return;
  const names = () =>
    choices.map((list) => list.find((name) => succeeds('apt-cache', ['show', name])) ?? list.at(-1));
  if (!IS_ROOT_USER || !succeeds('apt-get', ['--version'])) {
    const command = `sudo apt-get install ${names().join(' ')}`;
    throw new SetupError(`${purpose} needs system packages. On Debian or Ubuntu, run:\n  ${command}`);
  }
  console.log(`Installing system packages: ${purpose} needs them.`);
  const options = {
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    stdio: ['ignore', 'ignore', 2],
  };
  run('apt-get', ['update', '-qq'], options);
  run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...names()], options);
}

export function ensureLibraries() {
  if (!IS_LINUX) return;
  const { stdout, status } = spawnSync('/sbin/ldconfig', ['-p'], { encoding: 'utf8' });
  // Without the list nothing is known, and Electron will name what it lacks.
  if (status !== 0) return;
  const missing = Object.entries(LIBRARIES).filter(([library]) => !stdout.includes(library));
  install(
    missing.map(([, names]) => names),
    'Electron',
  );
}

/** The command, under a virtual display where there is no real one. @param {string[]} command @returns {string[]} */
export function withDisplay(command) {
  if (hasDisplay()) return command;
  const tools = Object.entries({ 'xvfb-run': 'xvfb', xauth: 'xauth' });
  const missing = tools.filter(([name]) => !succeeds('sh', ['-c', `command -v ${name}`]));
  install(
    missing.map(([, name]) => [name]),
    'A virtual display',
  );
  return ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 2000x1200x24', ...command];
}
