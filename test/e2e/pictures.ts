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

/** Six channels of low-frequency noise with an alpha rhythm, drift and 60 Hz hum, at 256 Hz. */
function simulatedEeg() {
  const names = ['Fp1', 'Fp2', 'C3', 'C4', 'O1', 'O2'];
  let seed = 1;
  const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647 - 0.5;
  const noise = names.map(() => 0);
  const rows = Array.from({ length: 20 * 256 }, (_, row) => {
    const tone = (frequency, phase) => Math.sin((2 * Math.PI * frequency * row) / 256 + phase);
    const values = names.map((_name, channel) => {
      noise[channel] = 0.9 * noise[channel] + 20 * random();
      const alpha = 4 * channel * tone(10, 2 * tone(0.4, channel)) * tone(0.23, channel);
      return noise[channel] + alpha + 90 * tone(0.06, channel) + 25 * tone(60, channel);
    });
    return [row / 256, ...values.map((value) => value.toFixed(2))].join();
  });
  return [['Time (s)', ...names.map((name) => `${name} (µV)`)].join(), ...rows].join('\n');
}

test('screenshots', async () => {
  const { page } = bench;
  const shoot = async (name) => {
    await page.mouse.move(0, 0);
    await page.evaluate(() => document.activeElement.blur());
    await bench.idle();
    await bench.screenshot(name, 'docs/images');
  };
  const history = () => page.getByRole('list', { name: 'History' });
  const revise = async (label, value) => {
    const count = () => history().locator('.item').count();
    const before = await count();
    await bench.field(label).fill(value);
    await expect.poll(count).toBe(before + 1);
  };
  const begin = async (response, call) => {
    await bench.button('Examples').click();
    await page.getByRole('option', { name: response, exact: true }).click();
    await committed(response);
    await bench.paste(call);
    await expect.poll(() => history().locator('.item').count()).toBe(2);
  };
  const committed = (text) => expect.poll(() => history().innerText()).toContain(text);
  await bench.resize(1280, 760);
  await bench.theme('light');

  writeFileSync(bench.path('eeg.csv'), simulatedEeg());
  await bench.drop(bench.path('eeg.csv'));
  await bench.button(/^Remove 60 Hz hum/).click();
  await bench.button(/^Remove drift/).click();
  await committed('Cascade');
  await shoot('signal');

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
  await bench.button('Close').click();

  await begin(
    'Lowpass IIR',
    "designfilt('lowpassiir', PassbandFrequency=100, StopbandFrequency=200, SampleRate=8000)",
  );
  await bench.field('Arithmetic').selectOption('Q15');
  await bench.button(/^Optimize the coefficients/).waitFor();
  await committed('In Q15');
  await shoot('arithmetic');

  await begin(
    'Sample rate converter',
    "designfilt('rateconverter', SampleRate=1536000, OutputSampleRate=48000, PassbandFrequency=20000)",
  );
  await bench.field('Arithmetic').selectOption('Fixed point');
  await bench.field('Word length').fill('18');
  await bench.field('Data width').fill('16');
  await expect.poll(() => bench.verdict()).toContain('Meets the specification in 18-bit');
  await bench.button('Export').click();
  await page.getByRole('radio', { name: 'Verilog module' }).click();
  await bench.field('Name').fill('decimator');
  await bench.field('Test bench').check();
  await bench.button('Save both…').waitFor();
  await shoot('export');
  await bench.button('Close').click();

  await bench.theme('dark');
  await bench.button('Examples').click();
  await bench.button(/^Loudspeaker correction/).click();
  await committed('Parametric equalizer');
  await shoot('equalizer');

  await bench.theme('light');
  await begin(
    'Lowpass FIR',
    `designfilt('lowpassfir', PassbandFrequency=6500, StopbandFrequency=8000,
      PassbandRipple=0.1, StopbandAttenuation=80, SampleRate=48000)`,
  );
  await revise('Stopband attenuation', '70');
  await revise('Passband edge', '6000');
  await shoot('workbench');
});
