import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/setup/shell.js';
import { plotOf } from './support/plot.ts';
import { useWorkbench } from './support/workbench.ts';

const bench = useWorkbench();

const RATE = 400;
const NAMES = ['Fp1', 'Fp2', 'C3', 'C4', 'P3', 'P4', 'O1', 'O2'];
const sine = (hertz: number, n: number) => Math.sin((2 * Math.PI * hertz * n) / RATE);

function writeRecording() {
  let seed = 1;
  const noise = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
  const rows = Array.from({ length: 20 * RATE }, (_, n) => [
    n / RATE,
    ...NAMES.map((_name, channel) => (noise() + (1 + channel / 4) * sine(60, n)).toFixed(6)),
  ]);
  writeFileSync(bench.path('eeg.csv'), [['time (s)', ...NAMES], ...rows].join('\n') + '\n');
  return bench.path('eeg.csv');
}

/** The amplitude of one frequency in each channel, away from the ends. */
function amplitudes(file: string, hertz: number) {
  const lines = readFileSync(bench.path(file), 'utf8').split('\n');
  const rows = lines.slice(1 + 5 * RATE, 1 + 15 * RATE).map((line) => line.split(',').map(Number));
  const part = (channel, shift) =>
    rows.reduce((sum, row, n) => sum + row[channel + 1] * sine(hertz, n + shift), 0);
  return NAMES.map(
    (_, channel) => (2 * Math.hypot(part(channel, 0), part(channel, RATE / hertz / 4))) / rows.length,
  );
}

test('an 8-channel recording with hum is cleaned and saved without typing a number', async () => {
  const { page } = bench;
  await bench.drop(writeRecording());
  await bench.button(/^Remove 60 Hz hum/).waitFor();
  await bench.idle();
  expect(await page.locator('[data-reading]').innerText()).toMatch(/8 channels .* Not filtered: time/);
  expect(await plotOf(bench, 'Waveform').range('y')).toEqual([-7.5, 0.5]);
  await bench.illustrate('recording-opened');

  await bench.button(/^Remove 60 Hz hum/).click();
  await page.getByRole('list', { name: 'Suggestions' }).waitFor({ state: 'hidden' });
  await bench.idle();
  expect(await bench.field('Sample rate').inputValue()).toBe('400');

  await plotOf(bench, 'Spectrum').drag([120], [200]);
  await bench.illustrate('recording-band');
  expect(await bench.accessibilityFindings()).toEqual([]);
  await page.getByRole('group', { name: 'Selected band' }).getByRole('button', { name: 'Remove' }).click();
  await page.getByRole('list', { name: 'Stages' }).getByText('Remove above 120 Hz').waitFor();
  await page.getByRole('radio', { name: 'Removed' }).click();
  await bench.theme('dark');
  await bench.idle();
  await bench.illustrate('recording-removed');

  await bench.willSave(bench.path('clean.csv'));
  await bench.button('Save filtered…').click();
  await page.getByText('Saved clean.csv.').waitFor();
  expect(Math.max(...amplitudes('clean.csv', 60), ...amplitudes('clean.csv', 150))).toBeLessThan(1e-3);
  const kept = amplitudes('eeg.csv', 10).map((amplitude) => expect.closeTo(amplitude, 3));
  expect(amplitudes('clean.csv', 10)).toEqual(kept);

  if (process.platform === 'win32') return;
  await bench.button('Options…').click();
  await bench.button('Copy as command line').click();
  await page.getByText('Copied the command line.').waitFor();
  const define = `tapwright() { "${process.execPath}" "${join(ROOT, 'bin', 'tapwright.js')}" "$@"; }`;
  execFileSync('sh', ['-c', `${define}; ${await bench.clipboard()}`]);
  expect(readFileSync(bench.path('eeg-filtered.csv'), 'utf8')).toBe(
    readFileSync(bench.path('clean.csv'), 'utf8'),
  );
});
