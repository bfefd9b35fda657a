import { globSync } from 'tinyglobby';
import { basename } from 'node:path';
import { defineConfig } from 'vite';
import { kernels } from './scripts/kernels-plugin.ts';

const workers = globSync('src-main/**/*.worker.ts').map((path) => [basename(path, '.ts'), path]);

/** Builds the library, the command line and the worker threads, which the desktop application shares. */
export default defineConfig({
  publicDir: false,
  plugins: [kernels()],
  // Bundled, because resolving packages file by file would double the command line's start-up time.
  ssr: { noExternal: true, external: ['highs', 'better-sqlite3'] },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist',
    license: { fileName: 'licenses.md' },
    rolldownOptions: {
      checks: { pluginTimings: false },
      input: { index: 'src-main/index.ts', cli: 'src-main/cli/main.ts', ...Object.fromEntries(workers) },
      output: { entryFileNames: '[name].js', chunkFileNames: 'chunks/[name]-[hash].js' },
    },
  },
});
