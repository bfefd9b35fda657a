import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron, type ElectronApplication, type Page } from 'playwright-core';
import { afterEach, beforeEach, expect } from 'vitest';
import { ELECTRON_FLAGS } from '../../../scripts/setup/electron.js';
import { ROOT } from '../../../scripts/setup/shell.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** The real application, with a folder of its own for settings, projects and files. */
export class Workbench {
  app!: ElectronApplication;
  page!: Page;
  folder = '';
  /** Console errors, uncaught exceptions and requests that leave the application. */
  problems: string[] = [];
  private running = false;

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

/** Gives each test of a file a freshly started application, and fails the test on any of its `problems`. */
export function useWorkbench() {
  const workbench = new Workbench();
  beforeEach(() => workbench.start());
  afterEach(async ({ task }) => {
    if (task.result?.state === 'fail') await workbench.screenshot('failure').catch(() => undefined);
    await workbench.dispose();
    expect(workbench.problems.splice(0)).toEqual([]);
  });
  return workbench;
}
