import { expect, test } from 'vitest';
import { readWav, writeWav } from '../support/signals.ts';
import { plotOf } from './support/plot.ts';
import { useWorkbench } from './support/workbench.ts';

const bench = useWorkbench();

test('a rate converter shows its aliases, its stages and the other chains', async () => {
  const { page } = bench;
  await bench.paste({
    response: 'rateconverter',
    sampleRate: 48000,
    outputSampleRate: 8000,
    passbandFrequency: 3000,
  });
  await expect.poll(() => bench.verdict()).toMatch(/^Meets the specification\s+· 48 kHz → 8 kHz/);
  const [, inPassband] = await plotOf(bench, 'Passband').read(1000);
  expect(Math.abs(inPassband)).toBeLessThanOrEqual(0.051);
  await bench.illustrate('converter');

  await page.getByRole('radio', { name: 'Aliases and images' }).click();
  const [, , alias] = await plotOf(bench, 'Aliases and images').read(1000);
  expect(alias).toBeLessThanOrEqual(-80);
  await bench.theme('dark');
  await bench.illustrate('converter-aliases');

  await bench.button('Compare').click();
  await bench.illustrate('converter-chains');
  await bench.button('Use ↓6').click();
  await expect.poll(() => bench.verdict()).toContain('· 1 stage ·');
  await page.getByRole('radio', { name: 'Stages' }).click();
  expect(await page.getByRole('group', { name: 'Stages of the conversion' }).innerText()).toContain(
    '48 kHz → 8 kHz',
  );
  expect(await bench.accessibilityFindings()).toEqual([]);
  for (const tab of ['Poles & zeros', 'Time', 'Coefficients']) await bench.tab(tab);
  expect(await page.getByRole('alert').count()).toBe(0);
});

test('a converter from 48 to 16 kHz is designed, and its output is plotted, played and saved', async () => {
  await bench.paste({
    response: 'rateconverter',
    sampleRate: 48_000,
    outputSampleRate: 16_000,
    passbandFrequency: 6000,
  });
  await bench.idle();
  const tone = (kilohertz: number, n: number) => Math.sin((2 * Math.PI * kilohertz * n) / 48) / 4;
  const input = Array.from({ length: 9600 }, (_, n) => tone(1, n) + tone(13, n));
  await bench.drop(writeWav(bench.path('tones.wav'), [input], 48_000));
  await expect.poll(() => bench.button('Listen').isEnabled()).toBe(true);

  await bench.page.evaluate(() => {
    const { start } = AudioBufferSourceNode.prototype;
    window.played = [];
    AudioBufferSourceNode.prototype.start = function (...times) {
      window.played.push([this.buffer.sampleRate, this.buffer.duration]);
      start.apply(this, times);
    };
  });
  await bench.button('Listen').click();
  await expect
    .poll(() => bench.page.evaluate(() => window.played))
    .toEqual([
      [48_000, 0.5],
      [16_000, 0.5],
    ]);

  await bench.willSave(bench.path('out.wav'));
  await bench.menu('signal/save');
  await bench.page.getByText('Saved out.wav.').waitFor();
  const {
    rate,
    channels: [output],
  } = readWav(bench.path('out.wav'));
  expect([rate, output.length]).toEqual([16_000, 3200]);
  // The tone at 1 kHz alone is left: an alias of the other would add its power.
  const settled = output.slice(1600);
  expect(Math.sqrt((2 * settled.reduce((sum, value) => sum + value ** 2, 0)) / 1600)).toBeCloseTo(0.25, 2);
});
