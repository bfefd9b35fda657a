import { expect, test } from 'vitest';
import { plotOf } from './support/plot.ts';
import { useWorkbench } from './support/workbench.ts';

const bench = useWorkbench();
const magnitude = plotOf(bench, 'Magnitude');
const verdict = () => expect.poll(() => bench.verdict());
const stages = () => bench.page.getByRole('list', { name: 'Stages' });
const names = () => expect.poll(() => stages().locator('.name').allInnerTexts());
const isChecked = (name) => bench.page.getByRole('radio', { name, exact: true }).isChecked();

async function choose(menu, item) {
  await bench.button(menu).click();
  await bench.page.getByRole('menuitem', { name: item }).first().click();
  await bench.idle();
}

test('a three-stage design is built, edited by keyboard, and found again after a restart', async () => {
  const { keyboard } = bench.page;
  await bench.paste({ response: 'highpassiir', filterOrder: 2, halfPowerFrequency: 20, sampleRate: 1000 });
  await bench.idle();
  await bench.button('Add stage').press('h');
  await bench.field('Search responses').fill('hum');
  await keyboard.press('Enter');
  await bench.field('Centers (Hz)').fill('600');
  await expect.poll(() => bench.field('Centers (Hz)').getAttribute('aria-invalid')).toBe('true');
  await bench.field('Centers (Hz)').fill('400');
  await bench.button('Add stage').click();
  await bench.button('From a call or coefficients…').click();
  await bench.field('Call or coefficients').fill('b = [0.5 0.5]');
  await bench.button('Add as a stage').click();
  await verdict().toContain('order 7 ');

  await choose('Actions for stage 3', 'Rename');
  await bench.field('Name of stage 3').fill('Average');
  await keyboard.press('Enter');
  await keyboard.press('Alt+ArrowUp');
  await names().toEqual(['Highpass IIR', 'Average', 'Notch IIR']);
  await keyboard.press('b');
  await verdict().toContain('order 6 ');
  await keyboard.press('b');
  await verdict().toContain('order 7 ');
  await choose('Add band', 'Stopband');
  await verdict().toMatch(/^Misses the specification: stopband/);
  await bench.field('Mask band 1 low').fill('499');
  await verdict().toMatch(/^Meets/);
  await expect.poll(() => bench.page.getByRole('list', { name: 'History' }).innerText()).toContain('499');

  await bench.restart();
  await names().toEqual(['Highpass IIR', 'Average', 'Notch IIR']);
  expect(await bench.field('Mask band 1 low').inputValue()).toBe('499');
  const [hertz, whole, highpass, average, notch] = await magnitude.read(200);
  expect(average).toBeCloseTo(20 * Math.log10(Math.cos((Math.PI * hertz) / 1000)), 2);
  expect(whole).toBeCloseTo(highpass + average + notch, 2);

  // The selected stage's edges can be dragged.
  await magnitude.drag([20, -20], [100, -20]);
  expect(Math.abs(Number(await bench.field('Half-power point').inputValue()) - 100)).toBeLessThan(3);

  await stages().getByRole('button', { name: 'Highpass IIR' }).press('Delete');
  await names().toEqual(['Average', 'Notch IIR']);
  await bench.page.keyboard.press('Delete');
  await verdict().toContain('order 4 ');
  expect(await bench.page.locator('[data-call]').innerText()).toMatch(
    /^designfilt\('notchiir'.*'SampleRate',1000/,
  );
  await bench.button('Undo').click();
  await names().toContain('Average');
});

test("plots open on what matters, and the user's choice holds until the design changes kind", async () => {
  const lowpass = { filterOrder: 4, sampleRate: 48000 };
  await bench.paste({ response: 'lowpassiir', ...lowpass, halfPowerFrequency: 100 });
  await expect.poll(() => magnitude.range('x')).toEqual([10, 24000]);
  await bench.page.getByRole('radio', { name: 'Lin', exact: true }).click();
  await bench.field('Second plot').selectOption({ label: 'Phase' });
  await bench.field('Order').fill('5');
  await verdict().toContain('order 5 ');
  expect([await isChecked('Lin'), await bench.field('Second plot').inputValue()]).toEqual([true, 'phase']);

  await bench.paste({ response: 'lowpassfir', ...lowpass, filterOrder: 600, cutoffFrequency: 300 });
  await verdict().toContain('order 600 ');
  expect([await isChecked('Log'), await bench.field('Second plot').inputValue()]).toEqual([true, 'passband']);
});

test('a bandpass that peaks between its bands is not green until it is repaired', async () => {
  const edges = {
    stopbandFrequency1: 0.58,
    passbandFrequency1: 0.602,
    passbandFrequency2: 0.72,
    stopbandFrequency2: 0.804,
  };
  await bench.paste({
    response: 'bandpassfir',
    filterOrder: 199,
    ...edges,
    passbandRipple: 1,
    stopbandAttenuation1: 30,
    stopbandAttenuation2: 30,
  });
  const headline = bench.page.getByRole('status', { name: 'Verdict' }).locator('.headline');
  await verdict().toMatch(/^Peaks between the bands/);
  expect(await headline.getAttribute('class')).toContain('warn');
  await bench.page.getByRole('group', { name: 'Errors and warnings' }).getByRole('button').first().click();
  await verdict().toMatch(/^Meets the specification/);
  expect(await headline.getAttribute('class')).toContain('good');
});
