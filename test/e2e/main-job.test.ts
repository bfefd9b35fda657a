import { expect, test } from 'vitest';
import { largestGap, noise, readWav, reference, writeWav } from '../support/signals.ts';
import { plotOf } from './support/plot.ts';
import { useWorkbench } from './support/workbench.ts';

const bench = useWorkbench();
const verdict = () => expect.poll(() => bench.verdict());
const history = () => bench.page.getByRole('list', { name: 'History' }).locator('.item');
const choose = (name, label) =>
  bench.page.getByRole('combobox', { name, exact: true }).selectOption({ label });

/** scipy.signal.butter(3, 0.5) */
const THIRD_ORDER = { b: [1, 3, 3, 1], a: [6, 0, 2, 0] };

/** A Butterworth lowpass at 8 kHz with its half-power point at 2 kHz. */
async function expectButterworth(order) {
  const [hertz, level] = await plotOf(bench, 'Magnitude').read(3000);
  expect(level).toBeCloseTo(-10 * Math.log10(1 + Math.tan((Math.PI * hertz) / 8000) ** (2 * order)), 0);
}

async function expectFiltered(name) {
  const input = noise(20_000);
  await bench.drop(writeWav(bench.path('noise.wav'), [input], 8000));
  await bench.page.getByRole('tabpanel').getByText('noise.wav').first().waitFor();
  await bench.idle();
  await bench.willSave(bench.path(name));
  await bench.button('Save filtered…').click();
  await bench.page.getByText(`Saved ${name}.`).waitFor();
  expect(largestGap(readWav(bench.path(name)).channels[0], reference(THIRD_ORDER, input))).toBeLessThan(
    1e-12,
  );
}

test('design a filter, see it, filter a file, and find it again after a restart', async () => {
  await bench.page.keyboard.press('ControlOrMeta+N');
  await bench.idle();
  await bench.chooseResponse('Lowpass IIR');
  await bench.field('Sample rate').fill('8k');
  await bench.page.keyboard.press('Enter');
  await choose('Order given by', 'Given');
  await bench.field('Half-power point').fill('2k');
  await bench.field('Order').fill('3');
  await verdict().toMatch(/order 3 .* −3 dB at 2 kHz/);
  await expectButterworth(3);
  await expectFiltered('first.wav');

  await bench.tab('Response');
  await bench.field('Order').fill('6');
  await verdict().toContain('order 6 ');
  await expectButterworth(6);

  // At once, before the edit has had time to commit.
  await bench.restart();
  await verdict().toContain('order 6 ');
  await bench.tab('Signal');
  await bench.button('Signal: noise.wav').waitFor();
  await bench.tab('Response');
  await expect.poll(() => history().nth(1).innerText()).toMatch(/order 3\b/);
  await history().nth(1).click();
  await bench.button('Restore').click();
  await expect.poll(() => history().first().innerText()).toMatch(/order 3\b/);
  expect(await bench.field('Order').inputValue()).toBe('3');
  await expectButterworth(3);
  await expectFiltered('second.wav');
});

test('the verdict follows the specification, and marks what is missed', async () => {
  const limits = {
    passbandFrequency: 0.3,
    stopbandFrequency: 0.43,
    passbandRipple: 1,
    stopbandAttenuation: 30,
  };
  // MATLAB finds order 19 to be the lowest for these limits.
  await bench.paste({ response: 'lowpassfir', ...limits });
  await verdict().toMatch(/^Meets the specification\s+· order 19 /);
  await bench.page.getByRole('radio', { name: 'Given' }).click();
  await expect.poll(() => bench.field('Order').inputValue()).toBe('19');
  await bench.field('Order').press('ArrowDown');
  await verdict().toMatch(/^Misses the specification: passband and stopband\s+· order 18 /);
  await bench.idle();
  expect(
    await bench.page.getByRole('table', { name: 'Bands' }).getByRole('img', { name: 'missed' }).count(),
  ).toBe(2);
});
