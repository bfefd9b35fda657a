import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from '../../scripts/setup/shell.js';

/** How a user's project gets the package. The git URL installs the last commit. */
const SOURCES = {
  tarball(folder) {
    execFileSync('npm', ['pack', '--silent', '--pack-destination', folder], { cwd: ROOT });
    return join(
      folder,
      fs.readdirSync(folder).find((name) => name.endsWith('.tgz')),
    );
  },
  'git URL': () => {
    const commit = execFileSync('git', ['rev-parse', 'HEAD'], { cwd: ROOT, encoding: 'utf8' }).trim();
    return `git+${pathToFileURL(ROOT)}#${commit}`;
  },
};

const PROGRAM = `
import { designfilt, exportFilter, filterFile, simulate, TapwrightError, type DesignResult } from 'tapwright';

const design: DesignResult = await designfilt({
  response: 'lpfir',
  filterOrder: 2,
  objectives: [{ type: 'points', frequencies: [0, 1], desired: [1, 0] }],
  constraints: [{ type: 'coefficientBounds', lower: [0.25, null, 0.25], upper: [0.25, null, 0.25] }],
});
const { frames } = await filterFile(design, 'in.csv', 'library.csv');
const { y } = simulate([0.75, 0.75], [10, 30000, 30000], { precision: 'q15', fullScale: 32768 });
let code = '';
try {
  // @ts-expect-error The types know the formats.
  exportFilter(design, { format: 'fortran' });
} catch (error) {
  if (error instanceof TapwrightError) code = error.code;
}
console.log(JSON.stringify({ b: design.b, frames, y: [...y], code }));
`;

describe.each(Object.keys(SOURCES))('from a %s', (source) => {
  const folder = fs.mkdtempSync(join(tmpdir(), 'tapwright-install-'));
  const at = (name) => join(folder, name);
  const run = (program, args, env = {}) =>
    execFileSync(program, args, {
      cwd: folder,
      encoding: 'utf8',
      stdio: 'pipe',
      env: { ...process.env, ...env },
    });
  const tapwright = (...args) =>
    run(at('node_modules/.bin/tapwright'), args, { TAPWRIGHT_DATABASE: at('projects.db') });

  beforeAll(() => {
    const address = SOURCES[source](folder);
    fs.writeFileSync(at('package.json'), '{ "private": true, "type": "module" }');
    fs.writeFileSync(at('in.csv'), 'time,volts\n0,4\n1,0\n2,0\n3,0\n');
    // Any attempt to compile fails, and a download of Electron would show in its cache.
    const env = { CC: 'false', CXX: 'false', electron_config_cache: at('electron-cache') };
    run('npm', ['install', '--no-audit', '--no-fund', address], env);
  });
  afterAll(() => process.env.KEEP_INSTALLS || fs.rmSync(folder, { recursive: true, force: true }));

  test('only the engine is installed, with its licenses', () => {
    const packages = fs.readdirSync(at('node_modules')).filter((name) => !name.startsWith('.'));
    expect(packages).toEqual(['better-sqlite3', 'highs', 'node-addon-api', 'tapwright']);
    expect(fs.existsSync(at('electron-cache'))).toBe(false);
    expect(fs.readdirSync(at('node_modules/tapwright'))).toEqual(
      expect.arrayContaining(['LICENSE', 'THIRD-PARTY-NOTICES.md']),
    );
    expect(fs.readFileSync(at('node_modules/tapwright/dist/licenses.md'), 'utf8')).toMatch(
      /## commander[^]*## assemblyscript/,
    );
  });

  test('the command designs, filters, exports and keeps a project', () => {
    tapwright('design', 'fir1(2, 0.5)', '-o', 'design.json');
    const { b } = JSON.parse(fs.readFileSync(at('design.json'), 'utf8'));
    tapwright('filter', 'design.json', 'in.csv', '-o', 'out.csv');
    expect(fs.readFileSync(at('out.csv'), 'utf8')).toContain(`\n1,${4 * b[1]}\n`);
    expect(tapwright('export', 'design.json', '--format', 'python')).toContain(String(b[1]));
    tapwright('project', 'add', 'Installed', 'Smooth', 'design.json');
    expect(JSON.parse(tapwright('project', 'show')).b).toEqual(b);
  });

  test('the command finds the WebAssembly of the simulation and of HDF5', () => {
    fs.writeFileSync(at('adc.csv'), 'time,counts\n0,10\n1,30000\n2,30000\n');
    const q15 = ['--precision', 'q15', '--full-scale', '32768'];
    tapwright('filter', 'b = [0.75 0.75]', 'adc.csv', '-o', 'q15.csv', ...q15);
    // 7.5 and 22507.5 round up, and 45000 saturates.
    expect(fs.readFileSync(at('q15.csv'), 'utf8')).toBe('time,counts\n0,8\n1,22508\n2,32767\n');
    const mat = join(ROOT, 'test/main/formats/fixtures/data/hdf5.mat');
    expect(JSON.parse(tapwright('inspect', mat, '--json')).sampleRate).toBe(250);
  });

  test('the command runs an optimizer in its worker, with and without the code cache', () => {
    const taps = () =>
      JSON.parse(tapwright('design', 'firpm(2, [0 0.1 0.9 1], [1 1 0 0])', '--fixed-point', '2', '--json')).b;
    expect(taps()).toEqual([0.25, 0.5, 0.25]);
    // As under a version of Node other than the one that built the package.
    fs.renameSync(at('node_modules/tapwright/dist/code-cache'), at('code-cache'));
    expect(taps()).toEqual([0.25, 0.5, 0.25]);
    fs.renameSync(at('code-cache'), at('node_modules/tapwright/dist/code-cache'));
  });

  test('a strict TypeScript program compiles against the library, without Node types, and runs', () => {
    fs.writeFileSync(at('program.ts'), PROGRAM);
    const [node, compiler] = [process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc')];
    run(node, [compiler, '--strict', '--module', 'nodenext', '--target', 'es2023', 'program.ts']);
    const taps = [0.25, 0.5, 0.25].map((tap) => expect.closeTo(tap, 7));
    expect(JSON.parse(run(node, ['program.js']))).toEqual({
      b: taps,
      frames: 4,
      y: [8, 22508, 32767],
      code: 'bad-option',
    });
  });
});
