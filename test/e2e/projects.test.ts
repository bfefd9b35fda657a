import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { Database } from '../../src-main/store/database.ts';
import { addProject } from '../../src-main/store/projects.ts';
import { sampleResult } from '../main/store/support.ts';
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
const eventually = (read) => expect.poll(read, { timeout: 60_000 });

async function choose(button, item) {
  await bench.button(button).click();
  await bench.page.getByRole('menuitem', { name: item }).click();
}

test('ten thousand revisions: only those in sight are drawn, and the oldest opens', async () => {
  const database = new Database(bench.path('projects.db'));
  const labels = { note: '', createdAt: '2026-01-05T10:00:00.000Z' };
  const revisions = Array.from({ length: 10_000 }, (_, index) => ({
    ...labels,
    number: index + 1,
    name: index === 4321 ? 'Needle' : '',
    restoredFrom: null,
    files: [],
    result: sampleResult(Array(2 + (index % 7)).fill(0.125)),
  }));
  addProject(database, { ...labels, name: 'Long', designs: [{ ...labels, name: 'Busy', revisions }] });
  database.close();

  await choose(/^Project:/, 'Long');
  await eventually(async () => (await numbers())[0]).toBe(10_000);
  expect((await numbers()).length).toBeLessThan(60);
  await bench.page.getByRole('list', { name: 'History' }).evaluate((list) => list.parentElement.scrollTo(0, 1e9));
  await eventually(async () => (await numbers()).at(-1)).toBe(1);
  await rowsOf('History').last().click();
  await eventually(() => bench.verdict()).toMatch(/order 1\b/i);
  await bench.page.keyboard.press('ArrowUp');
  await eventually(() => bench.verdict()).toMatch(/order 2\b/i);
  await bench.screenshot('long');

  await bench.field('Search all projects').fill('needle');
  await eventually(() => textsOf('Found')).toEqual(['#4322 Needle Long › Busy']);
  await rowsOf('Found').click();
  await eventually(() => bench.verdict()).toMatch(/order 3\b/i);
});
