import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { plotOf } from './support/plot.ts';
import { useWorkbench } from './support/workbench.ts';

const bench = useWorkbench();
const verdict = () => expect.poll(() => bench.verdict());
const radio = (name) => bench.page.getByRole('radio', { name, exact: true });

test('a highpass that misses in Q15 is repaired in one click, run on a signal and exported', async () => {
  const { page } = bench;
  await bench.paste({
    response: 'highpassiir',
    stopbandFrequency: 50,
    passbandFrequency: 400,
    stopbandAttenuation: 60,
    designMethod: 'ellip',
    sampleRate: 48000,
  });
  await verdict().toMatch(/^Meets the specification\s+·\s+order 3/);
  await bench.field('Arithmetic').selectOption('Q15');
  await verdict().toContain('Misses the specification in Q15');
  await bench.button(/^Optimize the coefficients/).waitFor();
  expect(await bench.accessibilityFindings()).toEqual([]);
  await bench.button(/^Optimize the coefficients/).click();
  await verdict().toContain('Meets the specification in Q15');
  await bench.idle();
  // Rounding the output alone leaves 2^-15 / sqrt(12), or -101.1 dB.
  expect(await page.locator('[data-figure="Round-off noise"]').innerText()).toMatch(/^−101\.\d dBFS/);
  const [low, high] = await plotOf(bench, 'Round-off noise').range('y');
  expect((low + high) / 2).toBeCloseTo(-101, 0);

  await bench.tab('Signal');
  await page.getByRole('button', { name: /^Signal: / }).click();
  await page.getByRole('menuitem', { name: /^White noise/ }).click();
  const line = () => expect.poll(() => page.locator('[data-arithmetic]').innerText());
  await line().toMatch(/^In Q15: (no|\d+) overflows? · differs from float64 by −\d/);
  await page.getByRole('radiogroup', { name: 'Waveforms shown' }).getByText('Difference').click();
  await page.getByRole('radiogroup', { name: 'Playback' }).getByText('Difference').click();
  await bench.button('Listen').click();
  await line().toMatch(/played \d+ dB louder/);
  await bench.button('Stop').click();

  await bench.button('Export').click();
  const preview = () => expect.poll(() => page.getByRole('region', { name: 'Preview' }).innerText());
  expect(await radio('Q15').isChecked()).toBe(true);
  await preview().toContain('int16_t');
  await radio('Verilog module').click();
  await bench.field('Test bench').check();
  await expect.poll(() => page.locator('[data-hardware]').innerText()).toMatch(/latency \d+ clock/);
  await radio('Test bench').click();
  await preview().toContain('stimulus[0]');
  await bench.field('Full output').check();
  await page.getByRole('dialog').getByRole('alert').waitFor();
  await page.getByRole('dialog').getByRole('alert').getByRole('button').first().click();
  await bench.field('Test bench').and(page.getByRole('checkbox')).uncheck();
  await bench.willSave(bench.path('highpass.v'));
  await bench.button('Save…').click();
  await page.getByRole('dialog').waitFor({ state: 'hidden' });
  expect(readFileSync(bench.path('highpass.v'), 'utf8')).toMatch(/\[15:0\] +in_data/);

  await bench.button('Undo').click();
  await verdict().toContain('Misses the specification in Q15');

  await bench.button('Compare').click();
  await page.getByRole('dialog').getByText('rounded to Q15').waitFor();
  await page
    .getByRole('row', { name: /^Elliptic/ })
    .getByText('missed')
    .waitFor();
});

test('the multiplierless export leads to the taps with the fewest adders', async () => {
  const adders = async () => {
    await bench.idle();
    return Number(/(\d+) adders/.exec(await bench.page.locator('[data-hardware]').innerText())[1]);
  };
  const limits = { passbandFrequency: 0.25, stopbandFrequency: 0.5, stopbandAttenuation: 45 };
  await bench.paste({ response: 'lowpassfir', ...limits });
  await verdict().toContain('order 15 ');
  await bench.idle();
  await bench.button('Export').click();
  await radio('Verilog module').click();
  await radio('Multiplierless').click();
  const rounded = await adders();
  await bench.button('Fewest adders').click();
  await verdict().toMatch(/^Meets the specification in \d-bit fixed point/);
  await bench.idle();
  await bench.button('Export').click();
  expect(await radio('Multiplierless').isChecked()).toBe(true);
  expect(await adders()).toBeLessThan(rounded);
});
