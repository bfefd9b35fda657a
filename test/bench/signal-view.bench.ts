// An hour of stereo in the real window.
import { appendFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useWorkbench } from '../e2e/support/workbench.ts';
import { chunk, formatChunk, noise, riff } from '../support/signals.ts';
import { report, seconds } from './measure.ts';

const bench = useWorkbench();

test('opening and zooming an hour', async () => {
  const path = bench.path('hour.wav');
  const tenSeconds = Int16Array.from(noise(960_000), (value) => 32767 * value);
  writeFileSync(
    path,
    riff([formatChunk({ channels: 2, rate: 48000 }), chunk('data', '', { size: 0xffffffff })]),
  );
  for (let part = 0; part < 360; part++) appendFileSync(path, tenSeconds);
  await bench.paste(
    "designfilt('lowpassiir','PassbandFrequency',4000,'StopbandFrequency',5000,'DesignMethod','ellip','SampleRate',48000)",
  );
  await bench.idle();
  await bench.tab('Signal');
  await bench.page.getByRole('figure', { name: 'Waveform' }).waitFor();
  await bench.page.evaluate(() => {
    window.longest = 0;
    const note = (list) =>
      (window.longest = Math.max(window.longest, ...list.getEntries().map(({ duration }) => duration)));
    new PerformanceObserver(note).observe({ type: 'longtask' });
  });

  const plot = bench.page.getByRole('figure', { name: 'Waveform' }).getByRole('application');
  const span = async () => {
    const [from, to] = (await plot.getAttribute('data-x-range')).split(',').map(Number);
    return to - from;
  };
  const step = async (name: string, action: () => Promise<unknown>) => {
    const time = await seconds(() => action().then(() => bench.idle()));
    const longest = await bench.page.evaluate(() => [window.longest, (window.longest = 0)][0]);
    report(name, { 'until drawn (s)': time, 'longest task (ms)': longest || 'under 50' });
  };
  const zoomTo = async (length: number) => {
    while ((await span()) > length) await plot.press('+');
  };

  await step('One hour: open', () => bench.drop(path).then(() => bench.page.getByText('3600 s').waitFor()));
  expect(await span()).toBeCloseTo(3600, 3);
  await step('One hour: zoom to a minute', () => zoomTo(60));
  await step('One hour: zoom once more', () => plot.press('+'));
  await step('One hour: spectrogram', () => bench.page.getByRole('radio', { name: 'Spectrogram' }).click());
  await step('One hour: zoom to a second', () => zoomTo(1));
});
