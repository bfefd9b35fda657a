import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { addLongProject, sampleResult } from '../main/store/support.ts';
import { useWorkbench } from './support/workbench.ts';

const bench = useWorkbench();
const MARKUP = '<img src=x onerror=alert(1)>';

function commandLine(...args) {
  const command = ['bin/tapwright.js', 'project', ...args, '--json', '--database', bench.path('projects.db')];
  return JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' }));
}

const rowsOf = (list) => bench.page.getByRole('list', { name: list }).locator('.item');
const textsOf = async (list) => (await rowsOf(list).allInnerTexts()).map((text) => text.replace(/\s+/g, ' '));
const numbers = async () => (await textsOf('History')).map((text) => Number.parseInt(text.slice(1)));
const eventually = (read) => expect.poll(read);

async function choose(button, item) {
  await bench.button(button).click();
  await bench.page.getByRole('menuitem', { name: item }).click();
}

const lowpass = (filterOrder) => ({ response: 'lowpassiir', filterOrder, halfPowerFrequency: 0.2 });

async function label(button, name, note = '') {
  await choose(button, /^Name/);
  await bench.field('Name').fill(name);
  await bench.field('Note').fill(note);
  await bench.button('Save').click();
  await bench.page.getByRole('dialog').waitFor({ state: 'hidden' });
}

/** Pictures of the view in both themes, at the smallest size that is promised. */
async function inspect(name) {
  await bench.idle();
  expect(await bench.accessibilityFindings()).toEqual([]);
  if (!process.env.SCREENSHOTS) return;
  await bench.resize(1100, 700);
  for (const theme of ['dark', 'light']) {
    await bench.theme(theme);
    await bench.idle();
    await bench.screenshot(`${name}-${theme}`);
  }
}

test('a history is kept, named, compared, restored, deleted and carried in a file', async () => {
  const { page } = bench;
  await bench.paste(lowpass(4));
  await eventually(numbers).toEqual([2, 1]);
  await bench.paste(lowpass(6));
  await eventually(async () => (await textsOf('History'))[0]).toMatch(/^#3 order 6 .* FilterOrder 6$/);

  await label('Actions for revision 2', MARKUP, 'for the Ärzte');
  await label('Actions for Mains hum in an ECG', `<b>Hum</b>`);
  await eventually(() => textsOf('Designs')).toEqual(['<b>Hum</b>']);
  await eventually(async () => (await textsOf('History'))[1]).toContain(MARKUP);
  expect(await page.locator('h1').innerText()).toBe('<b>Hum</b>');

  await choose('Actions for revision 2', 'Compare');
  await eventually(() => page.getByRole('row', { name: /^FilterOrder/ }).innerText()).toMatch(/\s4\s+6$/);
  expect(await page.locator('img, b').count()).toBe(0);
  await inspect('compare');
  await bench.button('Restore #2').click();
  await eventually(async () => (await textsOf('History'))[0]).toMatch(/^#4 order 4 .* Restored from #2$/);
  expect(commandLine('show')).toEqual(commandLine('show', 'My filters', '<b>Hum</b>', '2'));

  await choose('Actions for <b>Hum</b>', 'Duplicate');
  await eventually(() => textsOf('Designs')).toEqual(['<b>Hum</b>', '<b>Hum</b> (2)']);
  await choose('Actions for revision 4', 'Delete');
  await eventually(() => bench.verdict()).toMatch(/order 6\b/i);
  await page.getByText('Undo', { exact: true }).click();
  await eventually(numbers).toEqual([4, 3, 2, 1]);
  await choose('Actions for <b>Hum</b> (2)', 'Delete');
  await eventually(() => textsOf('Designs')).toEqual(['<b>Hum</b>']);
  await choose(/^Project:/, 'Deleted items');
  await bench.button('Restore <b>Hum</b> (2)').waitFor();
  await inspect('deleted');
  await page.keyboard.press('Escape');

  // These taps are not what the specification gives, so a redesign would show.
  const planted = sampleResult([0.5, 0.5], { filterOrder: 30, cutoffFrequency: 0.3 });
  commandLine('add', 'My filters', 'From outside', JSON.stringify(planted));
  await rowsOf('Designs').getByText('From outside').click();
  await eventually(() => bench.verdict()).toMatch(/order 1\b/i);
  await bench.field('Search all projects').fill('ärzte');
  await eventually(() => textsOf('Found')).toEqual([`#2 ${MARKUP} My filters › <b>Hum</b>`]);
  await page.keyboard.press('Escape');

  await bench.willSave(bench.path('carried.tapwright'));
  await choose(/^Project:/, 'Export project');
  await eventually(() => fs.existsSync(bench.path('carried.tapwright'))).toBe(true);
  await bench.drop(bench.path('carried.tapwright'));
  await bench.button('Project: My filters (2)').waitFor();
  await eventually(numbers).toEqual([4, 3, 2, 1]);
  await rowsOf('History').nth(1).click();
  await bench.button('Restore').waitFor();
  await inspect('history');

  fs.writeFileSync(bench.path('take.csv'), 'time,volts\n0,4\n1,0\n2,0\n3,0\n');
  await bench.drop(bench.path('take.csv'));
  await bench.button('Signal: take.csv').waitFor();
  await bench.willSave(bench.path('smooth.csv'));
  await bench.button('Save filtered…').click();
  await rowsOf('History').nth(1).getByLabel('has filtered files').waitFor();
  await choose('Actions for revision 3', /^Name/);
  await eventually(() => page.getByRole('dialog').innerText()).toMatch(
    /take\.csv → smooth\.csv\s+.* 4 frames/,
  );
  await inspect('labels');
  await page.keyboard.press('Escape');

  // Quitting does not wait for the edit to commit, and must still keep it.
  await bench.paste(lowpass(9));
  await bench.idle();
  await bench.restart();
  await eventually(numbers).toEqual([5, 4, 3, 2, 1]);
  expect(await bench.verdict()).toMatch(/order 9\b/i);
});

test('with a damaged database the work goes on, and is saved once there is a sound one', async () => {
  await bench.quit();
  const notes = 'These are not projects. '.repeat(50);
  fs.writeFileSync(bench.path('projects.db'), notes);
  await bench.start();
  try {
    await bench.paste(lowpass(5));
    await bench.page.getByText('2 changes not saved yet.').waitFor();
    expect(await bench.page.getByRole('alert').innerText()).toMatch(/projects\.db is damaged.*left as it is/);
    await inspect('database-error');
    expect(fs.readFileSync(bench.path('projects.db'), 'utf8')).toBe(notes);

    await bench.app.evaluate(({ BrowserWindow, dialog }) => {
      dialog.showMessageBoxSync = () => 0;
      BrowserWindow.getAllWindows()[0].close();
    });
  } finally {
    fs.rmSync(bench.path('projects.db'));
  }
  // The window also tries again by itself, and may have been first.
  await bench.button('Try again').evaluateAll((buttons) => buttons[0]?.click());
  await eventually(numbers).toEqual([2, 1]);
  expect(commandLine('show').order).toBe(5);
});

test('the export dialog previews, warns, copies and saves', async () => {
  await bench.paste('fir1(2, 0.5, ones(3, 1), "noscale")');
  await bench.idle();
  await bench.button('Export').click();
  await bench.page.getByRole('radio', { name: 'COE' }).click();
  await bench.field('Name').fill('Glättung </pre>');
  await bench.field('Word length').fill('8');
  // The taps are 1/pi, 1/2 and 1/pi.
  const preview = () => bench.page.getByRole('region', { name: 'Preview' }).innerText();
  await eventually(preview).toMatch(/Name: Glattung <\/pre>[^]*coefdata=\n41,\n64,\n41;/);
  await bench.button('Copy').click();
  await eventually(() => bench.clipboard()).toBe(await preview());
  await bench.field('Fraction length').fill('9');
  await eventually(() => bench.page.getByRole('dialog').innerText()).toContain('needs a word of 10 bits');
  expect(await bench.button('Save…').isDisabled()).toBe(true);
  await bench.field('Fraction length').fill('');
  await bench.willSave(bench.path('taps.coe'));
  await bench.button('Save…').click();
  await bench.page.getByText('Saved taps.coe.').waitFor();
  expect(fs.readFileSync(bench.path('taps.coe'), 'utf8')).toBe(await bench.clipboard());

  await rowsOf('History').last().click();
  await eventually(() => bench.verdict()).toMatch(/meets/i);
  await bench.button('Export').click();
  // The remembered format, COE, cannot hold sections.
  expect(await bench.page.getByRole('radio', { name: 'C', exact: true }).isChecked()).toBe(true);
  await bench.page.getByRole('radio', { name: 'Fixed point' }).click();
  await bench.field('Word length').fill('16');
  await bench.page
    .getByRole('status')
    .getByText(/Rounded to 16 bits, the filter misses/)
    .waitFor();
  await inspect('export');
});

test('ten thousand revisions: only those in sight are drawn, and the oldest opens', async () => {
  addLongProject(bench.path('projects.db'), 10_000, (index) => Array(2 + (index % 7)).fill(0.125));
  await choose(/^Project:/, 'Long');
  await eventually(async () => (await numbers())[0]).toBe(10_000);
  expect((await numbers()).length).toBeLessThan(60);
  await bench.page
    .getByRole('list', { name: 'History' })
    .evaluate((list) => list.parentElement.scrollTo(0, 1e9));
  await eventually(async () => (await numbers()).at(-1)).toBe(1);
  await rowsOf('History').last().click();
  await eventually(() => bench.verdict()).toMatch(/order 1\b/i);
  await bench.page.keyboard.press('ArrowUp');
  await eventually(() => bench.verdict()).toMatch(/order 2\b/i);

  await bench.field('Search all projects').fill('needle');
  await eventually(() => textsOf('Found')).toEqual(['#4322 Needle Long › Busy']);
  await rowsOf('Found').click();
  await eventually(() => bench.verdict()).toMatch(/order 3\b/i);
});
