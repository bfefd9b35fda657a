// `npm run pictures` draws the manual's screenshots, the start page's sketches and the icon.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { design } from '../../src-main/design/design.ts';
import { frequencyPlot } from '../../src-renderer/analysis/frequency-plot.ts';
import { EXAMPLES } from '../../src-renderer/start/examples.ts';
import { toDecibels } from '../../src-shared/numeric/decibels.ts';
import { useWorkbench } from './support/workbench.ts';

const bench = useWorkbench();

test('icon', async () => {
  const address = await bench.page.evaluate(
    async (svg) => {
      const image = new Image();
      image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
      await image.decode();
      const canvas = Object.assign(document.createElement('canvas'), { width: 512, height: 512 });
      canvas.getContext('2d').drawImage(image, 0, 0, 512, 512);
      return canvas.toDataURL();
    },
    readFileSync('resources/icon.svg', 'utf8'),
  );
  writeFileSync('resources/icon.png', Buffer.from(address.split(',')[1], 'base64'));
});

test('sketches', async () => {
  const sketches = {};
  for (const [id, { name, spec }] of EXAMPLES.entries()) {
    const result = await design(spec);
    const filterRefs = [{ id, result }];
    // An equalizer is drawn over three decades, on a finer scale of gain.
    const log = Boolean(result.equalizer);
    const across = (f) => (log ? 1 + Math.log10(f) / 3 : f);
    const down = (level) => (log ? 20 - 5 * level : 14 - level);
    const [{ x, y }] = frequencyPlot({
      filterRefs,
      curve: 'magnitude',
      range: [log ? 0.001 : 0, 1],
      log,
      columns: 120,
    }).curves;
    const points = Array.from(x, (f, at) =>
      [240 * across(f), Math.min(120, down(toDecibels(y[at])))].map((n) => +n.toFixed(1)),
    );
    sketches[name] = `M-900,120 ${points.join(' ')} 1140,120`;
  }
  writeFileSync('src-renderer/start/sketches.json', `${JSON.stringify(sketches, null, 2)}\n`);
});

test('screenshots', async () => {
  const { page } = bench;
  const shoot = async (name) => {
    await page.mouse.move(0, 0);
    await page.evaluate(() => document.activeElement.blur());
    await bench.idle();
    await bench.screenshot(name, 'docs/images');
  };
  const revise = async (label, value) => {
    const count = () => page.getByRole('list', { name: 'History' }).locator('.item').count();
    const before = await count();
    await bench.field(label).fill(value);
    await expect.poll(count).toBe(before + 1);
  };
  await bench.resize(1280, 760);
  await bench.theme('dark');
  await bench.tab('Signal');
  await page.getByRole('figure', { name: 'Spectrum' }).waitFor();
  await shoot('signal');

  await bench.theme('light');
  await bench.button('Examples').click();
  await page.getByRole('option', { name: 'Lowpass FIR', exact: true }).click();
  await bench.paste(`designfilt('lowpassfir', PassbandFrequency=6500, StopbandFrequency=8000,
    PassbandRipple=0.1, StopbandAttenuation=80, SampleRate=48000)`);
  await expect.poll(() => page.getByRole('list', { name: 'History' }).innerText()).toContain('6500');
  await revise('Stopband attenuation', '70');
  await revise('Passband edge', '6000');
  await bench.field('Second plot').selectOption({ label: 'Passband detail' });
  await shoot('workbench');

  await bench.tab('Coefficients');
  await bench.field('Arithmetic').selectOption('Fixed point');
  await bench.field('Word length').fill('12');
  await shoot('coefficients');
  await bench.field('Arithmetic').selectOption('float64');

  await bench.button('Paste script').click();
  await bench.field('Script or specification').fill(`from scipy import signal

def clean(x, fs):
    band = signal.butter(4, [0.5, 40], "band", fs=fs, output="sos")
    notch = signal.iirnotch(50, 30, fs)
    return signal.filtfilt(*notch, signal.sosfiltfilt(band, x))`);
  await bench.field('fs').fill('500');
  await page.getByRole('dialog').getByRole('checkbox').last().check();
  await page.getByRole('figure', { name: 'Preview' }).waitFor();
  await shoot('script');
});
