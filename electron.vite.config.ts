import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import { resolve } from 'node:path';
import { embeddedLicenses } from './scripts/licenses-plugin.ts';

/** The licenses of the bundled packages, which the installers carry. */
const license = { fileName: 'licenses.md' };

/** Builds the desktop application into `out/`. Its worker threads come from the engine's build in `dist/`. */
export default defineConfig({
  main: {
    build: { target: 'node20', license, rolldownOptions: { input: { index: 'src-main/desktop/main.ts' } } },
  },
  preload: {
    build: {
      target: 'node20',
      rolldownOptions: {
        input: { index: 'src-main/desktop/preload.ts' },
        // A sandboxed preload script cannot be an ES module.
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    root: 'src-renderer',
    // Vite does not list what only the web worker bundles.
    plugins: [vue({ features: { optionsAPI: false } }), embeddedLicenses(license.fileName, ['zod'])],
    worker: { format: 'es' },
    build: {
      target: 'chrome130',
      minify: true,
      license,
      // The content security policy allows no data: addresses for fonts.
      assetsInlineLimit: 0,
      reportCompressedSize: false,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { input: resolve('src-renderer/index.html') },
    },
  },
});
