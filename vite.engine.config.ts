import { globSync } from 'tinyglobby';
import { basename } from 'node:path';
import { defineConfig, normalizePath } from 'vite';
import { entries } from './scripts/entries-plugin.ts';
import { kernels } from './scripts/kernels-plugin.ts';
import { embeddedLicenses } from './scripts/licenses-plugin.ts';

const workers = globSync('src-main/**/*.worker.ts').map((path) => [basename(path, '.ts'), path]);

/** Many small files are slow to load, so each usual job gets one chunk: these files with all that they import. */
const CHUNKS = {
  common: [
    'src-shared/protocol/task.ts',
    'src-shared/format.ts',
    'src-shared/signal/options.ts',
    'src-shared/export/formats.ts',
    'src-main/cli/output/terminal.ts',
  ],
  engine: ['src-main/sources/load.ts', 'src-main/files/output-file.ts', 'src-main/kernels/workspace.ts'],
  filtering: [
    'src-main/signal/filter-file.ts',
    'src-main/signal/run/load-plan.ts',
    'src-main/formats/wav/codec.ts',
  ],
  designing: ['src-main/design/design.ts', 'src-main/sources/specification.ts'],
};
const groups = Object.entries(CHUNKS).map(([name, files]) => ({
  name,
  test: (id: string) => files.some((file) => normalizePath(id).endsWith(file)),
}));

const LICENSES = 'licenses.md';
/** AssemblyScript's standard library is in the kernels, and ml-matrix holds copies of the others. */
const EMBEDDED = ['assemblyscript', 'is-any-array', 'ml-array-max', 'ml-array-min', 'ml-array-rescale'];

/** Builds the library, the command line and the worker threads, which the desktop application shares. */
export default defineConfig({
  publicDir: false,
  plugins: [kernels(), entries('index'), embeddedLicenses(LICENSES, EMBEDDED)],
  // Bundled, because resolving packages file by file would double the command line's start-up time.
  ssr: { noExternal: true, external: ['highs', 'better-sqlite3'] },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist',
    license: { fileName: LICENSES },
    rolldownOptions: {
      checks: { pluginTimings: false },
      input: { index: 'src-main/index.ts', cli: 'src-main/cli/main.ts', ...Object.fromEntries(workers) },
      output: {
        // V8's code cache cannot be given to ES modules.
        format: 'cjs',
        dynamicImportInCjs: false,
        strict: true,
        entryFileNames: 'chunks/[name].cjs',
        chunkFileNames: 'chunks/[name]-[hash].cjs',
        codeSplitting: { groups },
      },
    },
  },
});
