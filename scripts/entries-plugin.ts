import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join, resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import type { Script } from 'node:vm';
import type { Plugin } from 'vite';

const LOADER = 'scripts/code-cache-loader.cjs';
/** Larger bundles are data, such as embedded WebAssembly, for which a cache saves nothing. */
const MAX_CACHED_LENGTH = 2e6;

interface Loader {
  CACHE_NAME: string;
  compile(file: string, source: string): Script;
}

/** V8 compiles a function at its first call, so the cache would otherwise hold only the top level. */
function eagerCache({ compile }: Loader, file: string, source: string): Buffer {
  setFlagsFromString('--no-lazy');
  const script = compile(file, source);
  // A cache records the flags, and is rejected under any others.
  setFlagsFromString('--lazy');
  return script.createCachedData();
}

/**
 * Writes the entry files in front of the CommonJS bundles: an ES module for the library, and a script for the command
 * line and for each worker. Each loads its bundles with their code cache.
 */
export function entries(library: string): Plugin {
  return {
    name: 'entries',
    writeBundle({ dir = '' }, bundle) {
      const loader = createRequire(import.meta.url)(resolve(LOADER)) as Loader;
      const write = (name: string, data: string | Buffer): void => writeFileSync(join(dir, name), data);
      write('loader.cjs', readFileSync(LOADER));
      mkdirSync(join(dir, loader.CACHE_NAME), { recursive: true });
      for (const chunk of Object.values(bundle)) {
        if (chunk.type !== 'chunk') continue;
        const { name, fileName, code, isEntry } = chunk;
        if (isEntry && name === library)
          write(
            `${name}.js`,
            `import loader from './loader.cjs';\nexport const { ${chunk.exports.join(', ')} } = loader.start('${fileName}');\n`,
          );
        else if (isEntry) write(`${name}.cjs`, `require('./loader.cjs').start('${fileName}');\n`);
        if (code.length <= MAX_CACHED_LENGTH)
          write(join(loader.CACHE_NAME, basename(fileName)), eagerCache(loader, fileName, code));
      }
    },
  };
}
