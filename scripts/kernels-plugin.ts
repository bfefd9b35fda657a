import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';

const SOURCES = 'src-main/kernels/assembly';
/** The entry of each module. */
const MODULES = { 'kernels.wasm': 'index.ts', 'simulation.wasm': 'simulation.ts' };
const CACHE = 'node_modules/.cache/kernels';
const FLAGS = [
  ...['-O3', '--runtime', 'stub', '--noAssert', '--enable', 'simd,threads'],
  ...['--importMemory', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', '32767'],
  // These warn of 64-bit memories and of vectors passed to JavaScript. Neither occurs.
  ...['--disableWarning', '112,201'],
];
/** Helpers of up to this many instructions are inlined: engines spill every vector register at a call. */
const INLINE_SIZE = 200;

async function compile(entry: string, target: string): Promise<void> {
  const { default: asc } = await import('assemblyscript/asc');
  const { Transform } = await import('assemblyscript/transform');
  class InlineHelpers extends Transform {
    override afterCompile(module: { runPasses(names: string[]): void }): void {
      this.binaryen.setAlwaysInlineMaxSize(INLINE_SIZE);
      module.runPasses(['inlining']);
    }
  }
  const partial = `${target}.${process.pid}`;
  const { error, stderr } = await asc.main([join(SOURCES, entry), '-o', partial, ...FLAGS], {
    transforms: [InlineHelpers as never],
  });
  if (error) throw new Error(`The kernels did not compile:\n${stderr.toString()}`);
  renameSync(partial, target);
}

/** Compiles the AssemblyScript kernels, again only when what they are made from changes. */
export function kernels(): Plugin {
  return {
    name: 'kernels',
    async generateBundle() {
      const sources = readdirSync(SOURCES).map((name) => join(SOURCES, name));
      const hash = createHash('sha256');
      for (const path of [
        ...sources,
        fileURLToPath(import.meta.url),
        'node_modules/assemblyscript/package.json',
      ])
        hash.update(readFileSync(path));
      const digest = hash.digest('hex');
      mkdirSync(CACHE, { recursive: true });
      for (const [fileName, entry] of Object.entries(MODULES)) {
        const cached = join(CACHE, `${digest}-${fileName}`);
        if (!existsSync(cached)) await compile(entry, cached);
        this.emitFile({ type: 'asset', fileName, source: readFileSync(cached) });
      }
    },
  };
}
