import { build, Platform } from 'electron-builder';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { FALLBACK_VERSION, fallbackPath } from '../../scripts/setup/electron-fallback.js';
import { ROOT } from '../../scripts/setup/shell.js';
import { Workbench } from '../e2e/support/workbench.ts';
import { useScratchFolder } from '../support/scratch.ts';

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

test.skipIf(process.platform !== 'linux')(
  'the packaged application designs, filters and remembers',
  async () => {
    const folder = await buildUnpacked();
    const packaged = join(folder, 'tapwright-desktop');
    expect(fs.readFileSync(join(folder, 'resources/licences/window.md'), 'utf8')).toContain('## echarts');
    const bench = new Workbench();
    onTestFinished(() => bench.dispose());
    await bench.start({ packaged });
    expect(await bench.app.evaluate(({ app }) => app.isPackaged)).toBe(true);
    console.log(
      await bench.verdict(),
      await bench.page.getByRole('list', { name: 'History' }).innerText(),
      fs.readdirSync(join(folder, 'resources/app.asar.unpacked')),
    );
    expect(bench.problems).toEqual([]);
  },
);
