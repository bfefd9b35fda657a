import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron, type ElectronApplication, type Page } from 'playwright-core';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { ELECTRON_FLAGS } from '../../../scripts/setup/electron.js';
import { ROOT } from '../../../scripts/setup/shell.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
/** The files of the running application, in its folder. */
const OWN_FILES = /^(home$|projects\.db)/;

/** The real application, with a folder of its own for settings, projects and files. */
export class Workbench {
  app!: ElectronApplication;
  page!: Page;
  folder = '';
  /** Console errors, uncaught exceptions and requests that leave the application. */
  problems: string[] = [];
  private running = false;
  private firstSize?: [number, number];

  /** A path in the test's folder. */
  path(name: string) {
    return join(this.folder, name);
  }

  /** Starts the application and waits for its first filter. `packaged` is a built application to run instead. */
  async start({ args = [] as string[], packaged = '' } = {}) {
    this.folder ||= mkdtempSync(join(tmpdir(), 'tapwright-window-'));
    this.app = await _electron.launch({
      executablePath: packaged || process.env.ELECTRON_EXEC_PATH,
      args: [...ELECTRON_FLAGS, ...(packaged ? [] : [ROOT]), ...args],
      env: {
        ...process.env,
        TAPWRIGHT_HOME: this.path('home'),
        TAPWRIGHT_DATABASE: this.path('projects.db'),
      },
      colorScheme: null,
      timeout: 90_000,
    });
    this.running = true;
    this.page = await this.app.firstWindow({ timeout: 90_000 });
    this.page.setDefaultTimeout(60_000);
    this.page.on('console', (message) => message.type() === 'error' && this.problems.push(message.text()));
    this.page.on('pageerror', (error) => this.problems.push(error.stack ?? error.message));
    this.page.on(
      'request',
      (sent) => /^(tapwright|data|blob):/.test(sent.url()) || this.problems.push(sent.url()),
    );
    await this.idle();
    this.firstSize ??= await this.page.evaluate(() => [innerWidth, innerHeight]);
  }

  /**
   * Shows the window as at a first start. A running application is emptied and its page loaded again, which takes a
   * fraction of a launch. Only its worker threads, the paths of recent files and the answers to dialogs remain.
   */
  async reset() {
    if (!this.running) return this.start();
    const { page } = this;
    const address = page.url();
    // Leaving the page saves its last edit and stops its jobs. A style sheet has the bridge and the storage, and no code.
    await page.goto(await page.evaluate(() => document.styleSheets[0].href));
    await page.evaluate(async () => {
      const request = async (name, input?) => {
        const { value, error } = await window.tapwright.request(name, input, 0);
        if (error) throw new Error(error.message);
        return value;
      };
      for (const { id } of await request('projects/listProjects'))
        await request('projects/deleteItem', { kind: 'project', id });
      await request('projects/purgeDeleted');
      await request('files/keepOpen', { files: [] });
      localStorage.clear();
    });
    for (const name of readdirSync(this.folder))
      if (!OWN_FILES.test(name)) rmSync(this.path(name), { recursive: true, maxRetries: 3 });
    await this.app.evaluate(({ clipboard }) => clipboard.clear());
    await this.menu('theme/system');
    await page.emulateMedia({ colorScheme: null });
    await this.resize(...this.firstSize);
    await page.mouse.move(0, 0);
    // The policy refuses the inline style with which the browser shows a text.
    this.problems.length = 0;
    await page.goto(address);
    await this.idle();
  }

  async quit() {
    if (this.running) await this.app.close();
    this.running = false;
  }

  async restart() {
    await this.quit();
    await this.start();
  }

  async dispose() {
    await this.quit();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
    this.folder = '';
  }

  /** Waits until nothing on the page is marked `aria-busy`. */
  async idle() {
    await this.page.waitForFunction(
      () => document.querySelector('[aria-label=Verdict]') && !document.querySelector('[aria-busy=true]'),
    );
  }

  /** The status bar's text. */
  verdict() {
    return this.page.getByRole('status', { name: 'Verdict' }).innerText();
  }

  field(label: string) {
    return this.page.getByLabel(label, { exact: true }).and(this.page.locator(':not([role=tabpanel])'));
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  async tab(name: string) {
    await this.page.getByRole('tab', { name, exact: true }).click();
    await this.page.getByRole('tabpanel', { name }).locator('*').first().waitFor();
    await this.idle();
  }

  /** Picks from the menu of responses, by default that of the form. */
  async chooseResponse(title: string, button: string | RegExp = /^Response: /) {
    await this.button(button).click();
    await this.page.getByRole('dialog').getByRole('option', { name: title, exact: true }).click();
  }

  /** Clicks an item of the native menu, by its command. */
  async menu(id: string) {
    await this.app.evaluate(({ Menu }, item) => Menu.getApplicationMenu().getMenuItemById(item).click(), id);
  }

  /** Gives the current design this call or JSON specification, through the "Paste script" dialog. */
  async paste(call: string | object) {
    await this.button('Paste script').click();
    await this.field('Script or specification').fill(typeof call === 'string' ? call : JSON.stringify(call));
    await this.button('Use in this design').click();
    await this.page.getByRole('dialog').waitFor({ state: 'hidden' });
  }

  /** What the user will pick in the system's Open dialogs, which no test can drive. */
  async willOpen(...filePaths: string[]) {
    await this.app.evaluate(({ dialog }, paths) => {
      dialog.showOpenDialog = async () => ({ canceled: paths.length === 0, filePaths: paths });
    }, filePaths);
  }

  /** What the user will pick in the system's Save dialogs. */
  async willSave(filePath: string) {
    await this.app.evaluate(({ dialog }, path) => {
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: path });
    }, filePath);
  }

  /** Drops real files on the window. */
  async drop(...files: string[]) {
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files, dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
      await session.send('Input.dispatchDragEvent', { type, x: 700, y: 300, data });
    await session.detach();
  }

  clipboard() {
    return this.app.evaluate(({ clipboard }) => clipboard.readText());
  }

  /** Clicks a button, and gives the text that it copies. */
  async copyWith(button: string) {
    await this.app.evaluate(({ clipboard }) => clipboard.clear());
    await this.button(button).click();
    await expect.poll(() => this.clipboard()).not.toBe('');
    return this.clipboard();
  }

  async resize(width: number, height: number) {
    const resize = () =>
      this.app.evaluate(
        ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(size[0], size[1]),
        [width, height],
      );
    await resize();
    await this.page.waitForFunction((wanted) => innerWidth === wanted, width);
  }

  async theme(theme: 'light' | 'dark') {
    await this.page.emulateMedia({ colorScheme: theme });
  }

  /** Saves a picture of the window, by default as `test-results/NAME.png`. */
  async screenshot(name: string, folder = join(ROOT, 'test-results')) {
    mkdirSync(folder, { recursive: true });
    await this.page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
    await this.page.screenshot({ path: join(folder, `${name}.png`) });
  }

  /** A picture for a person to look at, saved only when SCREENSHOTS is set. */
  async illustrate(name: string) {
    if (process.env.SCREENSHOTS) await this.screenshot(name);
  }

  /** Serious and critical findings of axe-core on what shows now. */
  async accessibilityFindings(): Promise<string[]> {
    if (!(await this.page.evaluate(() => 'axe' in window))) await this.page.evaluate(AXE);
    const { violations } = await this.page.evaluate(() =>
      window.axe.run({ resultTypes: ['violations'], preload: false }),
    );
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) =>
        nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
      );
  }
}

const shared = new Workbench();
// A fixture of the worker ends after the worker's last file, which no hook does.
// eslint-disable-next-line no-empty-pattern
const untilLastFile = test.extend('workbench', { scope: 'worker' }, ({}, { onCleanup }) => {
  onCleanup(() => shared.dispose());
  return shared;
});

/** Gives each test of a file the application as at its first start, and fails the test on any of its `problems`. */
export function useWorkbench() {
  untilLastFile.beforeAll(({ workbench: _workbench }) => undefined);
  beforeEach(() => shared.reset());
  afterEach(async ({ task }) => {
    const problems = shared.problems.splice(0);
    if (task.result?.state === 'fail') {
      await shared.screenshot('failure').catch(() => undefined);
      await shared.dispose();
    }
    expect(problems).toEqual([]);
  });
  return shared;
}
