// `npm run test:interop` runs every export in the tool that it is for, and checks signal files against other programs.
// Further arguments go to Vitest.
import { ensureBuilt } from './setup/build.js';
import { ensureDependencies } from './setup/dependencies.js';
import { install } from './setup/linux.js';
import { main, run, succeeds, tool } from './setup/shell.js';

/** Debian's packages, each with a command that shows whether it is needed. */
const TOOLS = {
  'build-essential': ['cc', '--version'],
  octave: ['octave-cli', '--version'],
  sox: ['sox', '--version'],
  ffmpeg: ['ffmpeg', '-version'],
  flac: ['flac', '--version'],
  'biosig-tools': ['which', 'save2gdf'],
  iverilog: ['iverilog', '-V'],
  ghdl: ['ghdl', '--version'],
  yosys: ['yosys', '-V'],
  verilator: ['verilator', '--version'],
  // The tests of data files need these in one interpreter.
  'python3-yaml': ['/usr/bin/python3', '-c', 'import yaml'],
  'python3-scipy': ['/usr/bin/python3', '-c', 'import scipy'],
  'python3-h5py': ['/usr/bin/python3', '-c', 'import h5py'],
  'python3-openpyxl': ['/usr/bin/python3', '-c', 'import openpyxl'],
};

/** @returns {string | undefined} */
function pythonWithScipy() {
  return ['python3', '/usr/bin/python3'].find((python) => succeeds(python, ['-c', 'import scipy.signal']));
}

await main(() => {
  ensureDependencies();
  ensureBuilt('engine');
  const missing = Object.entries(TOOLS)
    .filter(([, [program, ...args]]) => !succeeds(program, args))
    .map(([name]) => [name]);
  install(missing, 'Running the exports');
  const [program, ...args] = tool('vitest', 'run', '--config', 'test/interop/vitest.config.ts');
  run(program, [...args, ...process.argv.slice(2)], { env: { ...process.env, PYTHON: pythonWithScipy() } });
});
