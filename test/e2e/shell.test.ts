import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useWorkbench } from './support/workbench.ts';

const bench = useWorkbench();
const verdict = () => expect.poll(() => bench.verdict());
const title = () => expect.poll(() => bench.page.getByRole('heading', { level: 1 }).innerText());

test('every view is accessible and unclipped in both themes at the smallest size', async () => {
  const { page } = bench;
  await bench.resize(1100, 700);
  const inspect = async (view) => {
    await bench.idle();
    for (const theme of ['light', 'dark']) {
      await bench.theme(theme);
      expect(await bench.accessibilityFindings(), `${view}, ${theme}`).toEqual([]);
    }
    const outside = await page
      .locator('button, input, select, figure')
      .evaluateAll((controls) =>
        controls
          .filter((control) => control.getBoundingClientRect().right > innerWidth)
          .map(({ outerHTML }) => outerHTML),
      );
    expect(outside, view).toEqual([]);
  };
  for (const name of await page.getByRole('tab').allInnerTexts()) {
    await bench.tab(name);
    await inspect(name);
  }
  for (const keys of ['F1', 'ControlOrMeta+Shift+V']) {
    await page.keyboard.press(keys);
    await page.getByRole('dialog').waitFor();
    await inspect(keys);
    await page.keyboard.press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'hidden' });
  }
  await bench.button('Examples').click();
  await bench.button(/^Pulse shaper/).waitFor();
  await inspect('Examples');
});

test('each worked example designs, and brings its signal', async () => {
  const examples = {
    'Audio anti-alias filter': 'chimes.wav',
    'Loudspeaker correction': 'chimes.wav',
    'Pulse shaper': 'symbols.csv',
    'FPGA lowpass': 'two-tones.csv',
    'Mains hum in an ECG': 'ecg-with-hum.csv',
  };
  for (const [name, signal] of Object.entries(examples)) {
    await bench.button('Examples').click();
    await bench.page.getByRole('main').getByRole('button', { name }).first().click();
    await title().toBe(name);
    await bench.idle();
    expect(await bench.verdict(), name).toMatch(/^(Meets the specification|No limits were given)/);
    await bench.tab('Signal');
    await bench.page.getByRole('tabpanel').getByText(signal).first().waitFor();
    if (name !== 'FPGA lowpass') continue;
    // Fixed point starts from the design's own word.
    await bench.tab('Coefficients');
    await bench.field('Arithmetic').selectOption('Fixed point');
    await expect.poll(() => bench.field('Word length').getAttribute('placeholder')).toBe('8');
  }
});

test('files come by drop, command line and recent list, and the window is remembered', async () => {
  const markup = '<b onmouseover=alert(1)>bold';
  const [dropped, named] = [process.platform === 'win32' ? 'dropped' : markup, 'named'];
  writeFileSync(bench.path(`${dropped}.m`), 'b = fir1(17, 0.3);');
  writeFileSync(bench.path(`${named}.json`), '{ "sos": [[1, 2, 1, 1, -0.5, 0.25]] }');
  await bench.drop(bench.path(`${dropped}.m`));
  await bench.button('Make a new design').click();
  await verdict().toContain('order 17 ');
  await title().toBe(dropped);
  expect(await bench.page.locator('b').count()).toBe(0);

  await bench.page.keyboard.press('ControlOrMeta+3');
  await bench.page.getByRole('figure', { name: 'Step response' }).waitFor();
  await bench.menu('view/roots');
  await bench.page.getByRole('figure', { name: 'Poles and zeros' }).waitFor();
  await bench.menu('theme/dark');
  await bench.resize(1234, 765);

  await bench.quit();
  await bench.start({ args: [bench.path(`${named}.json`)] });
  await title().toBe(named);
  await verdict().toContain('order 2 ');
  const look = () => [innerWidth, matchMedia('(prefers-color-scheme: dark)').matches];
  expect(await bench.page.evaluate(look)).toEqual([1234, true]);

  await bench.app.evaluate(({ Menu }) => {
    const file = Menu.getApplicationMenu().items.find(({ label }) => label.includes('File'));
    file.submenu.items.find(({ label }) => label === 'Open Recent').submenu.items[1].click();
  });
  await bench.button('Make a new design').click();
  await verdict().toContain('order 17 ');
});

test('at the smallest size warnings are counted, columns stand apart, and no notice covers a button', async () => {
  const { page } = bench;
  await bench.resize(1100, 700);
  const warnings = page.getByRole('status', { name: 'Warnings' });
  expect(await warnings.count()).toBe(0);

  await bench.paste({
    response: 'highpassiir',
    filterOrder: 8,
    passbandFrequency: 0.0082345,
    designMethod: 'ellip',
    passbandRipple: 1,
    stopbandAttenuation: 60,
  });
  await verdict().toContain('order 8 ');
  await bench.tab('Poles & zeros');
  const gaps = await page
    .getByRole('group', { name: 'Roots' })
    .getByRole('button')
    .evaluateAll((rows) =>
      rows.map((row) => {
        const [, radius, angle] = [...row.children].map((cell) => {
          const text = new Range();
          text.selectNodeContents(cell);
          return text.getBoundingClientRect();
        });
        return angle.left - radius.right;
      }),
    );
  expect(gaps).toHaveLength(8);
  expect(Math.min(...gaps)).toBeGreaterThanOrEqual(8);

  // Nothing holds the gain down outside these two bands.
  await bench.paste('firls(100, [0.1 0.2 0.3 0.4], [1 1 0 0])');
  await expect.poll(() => warnings.innerText()).toBe('1 warning');
  await bench.idle();
  expect(await bench.accessibilityFindings()).toEqual([]);

  writeFileSync(bench.path('broken.tapwright'), 'not a project');
  await bench.drop(bench.path('broken.tapwright'));
  const notice = page.locator('.notices > *');
  expect(await notice.innerText()).toMatch(/^broken\.tapwright was not imported/);
  await bench.button('Export').click();
  await page.getByRole('region', { name: 'Preview' }).waitFor();
  const [{ y, height }, close] = [await notice.boundingBox(), await bench.button('Close').boundingBox()];
  expect(y + height).toBeLessThan(close.y + close.height);
  await notice.getByLabel('Dismiss').click();
  await bench.button('Copy').click();
  await expect.poll(() => bench.clipboard()).toContain('101');
});
