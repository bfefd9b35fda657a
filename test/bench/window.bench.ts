import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import { afterEach, expect, test } from 'vitest';
import { plainFormat } from '../../src-main/formats/wav/format.ts';
import { wavHeader } from '../../src-main/formats/wav/write-header.ts';
import { Workbench } from '../e2e/support/workbench.ts';
import { median, report } from './measure.ts';
import { lastDrawn } from './window-marks.ts';

const bench = new Workbench();
afterEach(() => bench.dispose());

/** The longest task on the interface thread, by the clock and in processor time, which load does not stretch. */
async function longestTask(work: () => Promise<unknown>) {
  await bench.app.evaluate(({ contentTracing }) =>
    contentTracing.startRecording({ included_categories: ['toplevel', 'blink.user_timing'] }),
  );
  // The marks leave out the tasks that start and end the recording.
  const mark = (name) => bench.page.evaluate((text) => void performance.mark(text), name);
  await mark('begun');
  await work();
  await bench.idle();
  await mark('ended');
  const path = bench.path('trace.json');
  await bench.app.evaluate(({ contentTracing }, file) => contentTracing.stopRecording(file), path);
  const events = JSON.parse(readFileSync(path, 'utf8')).traceEvents;
  const [begun, ended] = ['begun', 'ended'].map((text) => events.find(({ name }) => name === text));
  const tasks = events.filter(
    ({ pid, tid, ts, dur }) =>
      pid === begun.pid && tid === begun.tid && ts > begun.ts && ts < ended.ts && dur > 0,
  );
  expect(tasks.length).toBeGreaterThan(100);
  const longest = (time) => tasks.reduce((most, task) => Math.max(most, task[time] ?? 0), 0) / 1000;
  return { 'longest task (ms)': longest('dur'), 'in processor time (ms)': longest('tdur') };
}

async function zoomInAndOut() {
  const box = await bench.page.getByRole('application').first().boundingBox();
  await bench.page.mouse.move(box.x + 0.4 * box.width, box.y + box.height / 2);
  for (const turn of [...Array(8).fill(-400), ...Array(8).fill(400)]) {
    await bench.page.mouse.wheel(0, turn);
    await bench.idle();
  }
}

test('from launch to the first plot', async () => {
  const times = { 'first start (ms)': [], 'later start (ms)': [] };
  for (let round = 0; round < 5; round++) {
    for (const list of Object.values(times)) {
      const launched = Date.now();
      await bench.start();
      list.push((await lastDrawn(bench.page)) - launched);
      expect(await bench.verdict()).toContain('Meets the specification');
      await bench.page.getByRole('list', { name: 'History' }).locator('.item').waitFor();
      await bench.quit();
    }
    await bench.dispose();
  }
  report('Launch', Object.fromEntries(Object.entries(times).map(([name, list]) => [name, median(list)])));
});

test('the interface thread with 20,000 taps', async () => {
  await bench.start();
  const figures = await longestTask(async () => {
    await bench.paste('fir1(19999, 0.3)');
    await bench.idle();
    expect(await bench.verdict()).toContain('order 19999');
    await zoomInAndOut();
    for (const name of ['Time', 'Coefficients', 'Response']) await bench.tab(name);
  });
  report('20,000 taps', figures);
});

test('the interface thread during an integer program', async () => {
  await bench.start();
  const objectives = [{ type: 'piecewise', bounds: [0, 0.4, 0.5, 1], desired: [1, 1, 0, 0] }];
  const figures = await longestTask(async () => {
    await bench.paste({ response: 'lpfir', filterOrder: 124, fractionalBits: 14, objectives });
    await bench.button('Stop and keep').waitFor();
    await new Promise((done) => setTimeout(done, 8000));
    await bench.button('Stop and keep').click();
  });
  expect(await bench.verdict()).toContain('order 124');
  report('Integer program', figures);
});

function writeHour(path: string) {
  const { opening, dataHeader } = wavHeader(plainFormat('pcm16', 48000, 2), 3600 * 48000);
  const second = Int16Array.from({ length: 2 * 48000 }, (_, index) => 9000 * Math.sin(index ** 2 / 2e5));
  const file = openSync(path, 'w');
  for (const part of [opening, dataHeader, ...Array(3600).fill(second)]) writeSync(file, part);
  closeSync(file);
}

test('the interface thread with a one-hour WAV file', async () => {
  await bench.start();
  writeHour(bench.path('hour.wav'));
  await bench.paste("designfilt('lowpassiir','FilterOrder',8,'HalfPowerFrequency',4000,'SampleRate',48000)");
  await bench.idle();
  const figures = await longestTask(async () => {
    await bench.drop(bench.path('hour.wav'));
    await bench.page.getByRole('tabpanel').getByText('hour.wav').first().waitFor();
    await bench.page.getByRole('application').first().waitFor();
    await bench.idle();
    await zoomInAndOut();
  });
  report('One hour of stereo', figures);
});
