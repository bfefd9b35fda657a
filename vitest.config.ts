import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const FILES = readdirSync(join(import.meta.dirname, 'test'), { recursive: true, encoding: 'utf8' })
  .map((path) => `test/${path.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.ts') && !/^test\/(e2e|interop|install)\//.test(path));

/** Mocked modules, replaced globals and the renderer's caches need a process of their own. */
const needsIsolation = (path: string): boolean =>
  /\bvi\.(mock|stub|useFakeTimers)|src-renderer|process\.chdir/.test(
    readFileSync(join(import.meta.dirname, path), 'utf8'),
  );

export default defineConfig({
  test: {
    setupFiles: ['test/support/seed.ts'],
    testTimeout: 120_000,
    // By default one core is left idle, which on two doubles the time.
    maxWorkers: '100%',
    projects: [
      { extends: true, test: { name: 'isolated', include: FILES.filter(needsIsolation) } },
      {
        extends: true,
        test: {
          name: 'shared',
          include: FILES.filter((path) => !needsIsolation(path)),
          isolate: false,
          // Node loads the engine itself, once in each process. Vitest would turn each use of an import into the call
          // of a getter, which slows numerical code. The command line stays with Vitest, because it imports JSON.
          server: { deps: { external: [/\/src-(shared|main(?!\/cli))\//] } },
          execArgv: [
            '--enable-source-maps',
            '--import',
            new URL('test/support/register-typescript.js', import.meta.url).href,
          ],
        },
      },
    ],
  },
});
