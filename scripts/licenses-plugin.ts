import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

function sectionOf(name: string): string {
  const folder = join('node_modules', name);
  const read = (file: string): string => readFileSync(join(folder, file), 'utf8').trim();
  const { version, license } = JSON.parse(read('package.json')) as Record<string, string>;
  const texts = readdirSync(folder).filter((file) => /^(LICENSE|NOTICE)/.test(file));
  return `\n## ${name} - ${version} (${license})\n\n${texts.map(read).join('\n\n')}\n`;
}

/** Adds to Vite's list of licenses the packages whose code is in the build, but which Vite does not see there. */
export function embeddedLicenses(fileName: string, packages: string[]): Plugin {
  return {
    name: 'embedded-licenses',
    writeBundle: ({ dir = '' }) => appendFileSync(join(dir, fileName), packages.map(sectionOf).join('')),
  };
}
