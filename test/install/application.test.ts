import { build, Platform } from 'electron-builder';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { globSync } from 'tinyglobby';
import { expect, onTestFinished, test } from 'vitest';
import { FALLBACK_VERSION, fallbackPath } from '../../scripts/setup/electron-fallback.js';
import { ROOT } from '../../scripts/setup/shell.js';
import { Workbench } from '../e2e/support/workbench.ts';
import { useScratchFolder } from '../support/scratch.ts';
import { largestGap, noise, readWav, reference, writeWav } from '../support/signals.ts';

const at = useScratchFolder();

/** The installer's content, on the Electron that the tests use, in a folder that is removed afterwards. */
async function buildUnpacked() {
  const electron = process.env.ELECTRON_EXEC_PATH;
  fs.cpSync(dirname(electron), at('electron'), { recursive: true });
  fs.rmSync(at('electron/resources/app'), { recursive: true, force: true });
  await build({
    projectDir: ROOT,
    targets: Platform.LINUX.createTarget('dir'),
    publish: 'never',
    config: {
      electronDist: at('electron'),
      ...(electron === fallbackPath() && { electronVersion: FALLBACK_VERSION }),
      directories: { output: at('release') },
      // Playwright drives the main process through the inspector.
      electronFuses: { enableNodeCliInspectArguments: true },
    },
  });
  return at('release/linux-unpacked');
}

/** The bundled packages that the notices name neither by their name nor by their scope. */
function packagesWithoutNotice(folder) {
  const read = (name) => fs.readFileSync(join(folder, name), 'utf8');
  const plain = (text) => text.toLowerCase().replaceAll('-', ' ');
  const notices = plain(read('README.md'));
  return ['engine.md', 'main-process.md', 'window.md']
    .flatMap((name) => read(name).match(/(?<=^## )\S+(?= - \d)/gm))
    .filter(
      (name) =>
        !name
          .replace('@', '')
          .split('/')
          .some((part) => new RegExp(`\\b${plain(part)}\\b`).test(notices)),
    );
}

test.skipIf(process.platform !== 'linux')(
  'the packaged application designs, filters, simulates and remembers',
  async () => {
    const folder = await buildUnpacked();
    const packaged = join(folder, 'tapwright-desktop');
    expect(fs.readFileSync(join(folder, 'resources/licenses/window.md'), 'utf8')).toContain('## echarts');
    expect(packagesWithoutNotice(join(folder, 'resources/licenses'))).toEqual([]);
    // Without its worker, a long file is filtered in one thread, so only the list of files can show the loss.
    const filesIn = (cwd) => globSync('**', { cwd, ignore: ['types', 'code-cache', 'licenses.md'] }).sort();
    const unpacked = filesIn(join(folder, 'resources/app.asar.unpacked/dist'));
    expect(unpacked).toEqual(filesIn(join(ROOT, 'dist')));
    expect(unpacked).toContain('partition.worker.cjs');
    const bench = new Workbench();
    onTestFinished(() => bench.dispose());
    await bench.start({ packaged });
    expect(await bench.app.evaluate(({ app }) => app.isPackaged)).toBe(true);

    // HiGHS, then the filtering kernels, each in a worker.
    await bench.paste({
      response: 'lpfir',
      filterOrder: 2,
      objectives: [{ type: 'points', frequencies: [0, 1], desired: [1, 0] }],
    });
    await expect.poll(() => bench.verdict()).toMatch(/order 2\b/);
    const input = noise(5000);
    await bench.drop(writeWav(bench.path('in.wav'), [input], 8000));
    await bench.page.getByRole('button', { name: 'Signal: in.wav' }).waitFor();
    await bench.willSave(bench.path('out.wav'));
    await bench.button('Save filtered…').click();
    await bench.page.getByText('Saved out.wav.').waitFor();
    // The only taps with a gain of 1 at DC and 0 at Nyquist.
    const expected = reference({ b: [0.25, 0.5, 0.25], a: [1] }, input);
    expect(largestGap(readWav(bench.path('out.wav')).channels[0], expected)).toBeLessThan(1e-7);

    // The simulation's kernels. These taps are exact in Q15, so only the input and the output are rounded.
    await bench.field('Arithmetic').selectOption('Q15');
    await expect.poll(() => bench.page.locator('[data-arithmetic]').innerText()).toMatch(/^In Q15: /);
    await bench.willSave(bench.path('q15.wav'));
    await bench.button('Save filtered…').click();
    await bench.page.getByText('Saved q15.wav.').waitFor();
    const [simulated] = readWav(bench.path('q15.wav')).channels;
    expect(simulated.every((value) => Number.isInteger(32768 * value))).toBe(true);
    expect(largestGap(simulated, expected)).toBeLessThan(1.01 / 32768);

    // HDF5, whose WebAssembly is inside a bundle.
    await bench.drop(join(ROOT, 'test/main/formats/fixtures/data/hdf5.mat'));
    await bench.page.getByRole('button', { name: 'Signal: hdf5.mat' }).waitFor();

    // Started as the system starts it for a double-clicked project.
    await bench.quit();
    await bench.start({ packaged, args: [join(ROOT, 'test/main/store/fixtures/project-1.tapwright')] });
    await bench.button(/^Project: Version 1/).click();
    await bench.page.getByRole('menuitem', { name: 'My filters' }).click();
    await expect
      .poll(() => bench.page.getByRole('list', { name: 'History' }).innerText())
      .toMatch(/^#3\s+order 2\b[^]*#1/);
    expect(bench.problems).toEqual([]);
  },
);
