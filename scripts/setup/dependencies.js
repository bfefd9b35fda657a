import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { npm, readJson, ROOT } from './shell.js';

/** Installs the locked packages unless each is already there. */
export function ensureDependencies() {
  const { packages } = readJson(join(ROOT, 'package-lock.json'));
  const { dependencies, devDependencies } = packages[''];
  const installed = Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const manifest = join(ROOT, 'node_modules', name, 'package.json');
    return existsSync(manifest) && readJson(manifest).version === packages[`node_modules/${name}`].version;
  });
  if (installed) return;
  console.log('Installing packages...');
  // A global install from a git URL builds the checkout with npm's global setting still in force.
  npm([
    'ci',
    '--global=false',
    '--include=dev',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  ]);
}
