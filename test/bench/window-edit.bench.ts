import { afterEach, expect, test } from 'vitest';
import { Workbench } from '../e2e/support/workbench.ts';
import { median, report } from './measure.ts';
import { lastDrawn } from './window-marks.ts';

const bench = new Workbench();
afterEach(() => bench.dispose());

const EDGES = { passbandFrequency: 0.3, stopbandFrequency: 0.33 };

test.each([
  ['elliptic, minimum order', { response: 'lowpassiir', ...EDGES, designMethod: 'ellip' }],
  [
    'Kaiser window, minimum order',
    { response: 'lowpassfir', ...EDGES, stopbandAttenuation: 50, designMethod: 'kaiserwin' },
  ],
  ['equiripple, order 200', { response: 'lowpassfir', ...EDGES, filterOrder: 200 }],
  ['equiripple, minimum order', { response: 'lowpassfir', ...EDGES, passbandRipple: 0.1 }],
])('from an edit to the new plot: %s', async (name, spec) => {
  await bench.start();
  await bench.paste(spec);
  await bench.idle();
  await bench.page.evaluate(() => addEventListener('input', () => (window.edited = Date.now()), true));
  const times = [];
  for (let step = 1; step <= 15; step++) {
    await bench.field('Passband edge').fill((0.3 - step / 1e4).toFixed(4));
    // Waiting by the clock, because asking the page would take its time.
    await new Promise((done) => setTimeout(done, 500));
    await bench.idle();
    times.push((await lastDrawn(bench.page)) - (await bench.page.evaluate(() => window.edited)));
  }
  expect(Math.min(...times)).toBeGreaterThan(0);
  const order = /order (\d+)/.exec(await bench.verdict())[1];
  report(`Edit: ${name}`, { order, 'median (ms)': median(times), 'slowest (ms)': Math.max(...times) });
});
