import { expect, onTestFinished, test } from 'vitest';
import { Workbench } from '../e2e/support/workbench.ts';
import { addLongProject } from '../main/store/support.ts';
import { median, report, seconds } from './measure.ts';

const tapsOf = (index) => Array.from({ length: 101 }, (_, n) => Math.cos(index * (n - 50)) / 101);

/** Milliseconds from a click on a revision until it is marked as the one shown. */
function timeClick(row) {
  return row.evaluate(async (button) => {
    const started = performance.now();
    button.click();
    while (button.ariaCurrent !== 'true') await new Promise((next) => setTimeout(next));
    return performance.now() - started;
  });
}

test.each([20, 10_000])('a history of %i revisions', async (length) => {
  const bench = new Workbench();
  onTestFinished(() => bench.dispose());
  await bench.start();
  addLongProject(bench.path('projects.db'), length, tapsOf);
  await bench.button(/^Project:/).click();
  await bench.page.getByRole('menuitem', { name: 'Long' }).click();
  await bench.button('Project: Long').waitFor();

  const starts = [];
  for (let round = 0; round < 3; round++) {
    await bench.quit();
    starts.push(await seconds(() => bench.start()));
  }
  const rows = bench.page.getByRole('list', { name: 'History' }).locator('.item');
  const clicks = [];
  for (let index = 1; index < 10; index++) {
    clicks.push(await timeClick(rows.nth(index)));
    await bench.idle();
  }
  expect(await rows.first().innerText()).toContain(`#${length}`);
  const search = await bench.page.evaluate(async () => {
    const started = performance.now();
    await window.tapwright.request('projects/search', { text: 'needle' }, 1e6);
    return performance.now() - started;
  });
  report(`history of ${length}`, {
    'start s': median(starts),
    'open ms': median(clicks),
    'search ms': search,
  });
});
