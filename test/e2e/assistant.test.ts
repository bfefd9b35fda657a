import { expect, test } from 'vitest';
import { RESPONSE_MENU } from '../../src-shared/spec/catalog/menu.ts';
import { useWorkbench } from './support/workbench.ts';

const bench = useWorkbench();
const verdict = () => expect.poll(() => bench.verdict());
const call = () => bench.page.locator('[data-call]').innerText();

test("every response's form gives a filter with its defaults", async () => {
  await bench.page.keyboard.press('ControlOrMeta+N');
  for (const {
    response: { name },
    title,
    onlyInSearch,
  } of RESPONSE_MENU.flatMap(({ entries }) => entries)) {
    if (onlyInSearch) continue;
    await bench.chooseResponse(title);
    await bench.idle();
    expect(await call()).toContain(name);
    expect(await bench.verdict(), name).toMatch(
      /^(Meets the specification|No limits were given)\s+· (order \d+ .* stable|.* → .* stages? )/,
    );
  }
});

test('fields take units, errors have repairs, and edits can be undone', async () => {
  const { page } = bench;
  await bench.paste(
    "designfilt('lowpassiir','PassbandFrequency',0.1,'StopbandFrequency',0.2,'DesignMethod','butter')",
  );
  // scipy.signal.buttord(0.1, 0.2, 1, 60) gives 11, and with 0.25 for 0.2, 8.
  await verdict().toMatch(/^Meets the specification\s+· order 11 /);
  await bench.field('Sample rate').fill('48k');
  await page.keyboard.press('Enter');
  await expect.poll(() => bench.field('Stopband edge').inputValue()).toBe('4800');
  await bench.field('Stopband edge').fill('6 kHz');
  await verdict().toContain('order 8 ');
  await bench.field('Passband ripple').fill('0,5');
  await bench.idle();
  await page.keyboard.press('ControlOrMeta+Shift+C');
  await expect
    .poll(() => bench.clipboard())
    .toBe(
      "designfilt('lowpassiir', 'PassbandFrequency',2400, 'StopbandFrequency',6000, 'DesignMethod','butter', " +
        "'SampleRate',48000, 'PassbandRipple',0.5)",
    );

  await bench.field('Passband edge').fill('7e3');
  await verdict().toMatch(/^Not designed: showing the last good filter\s+· order 9 /);
  await expect.poll(() => bench.field('Stopband edge').getAttribute('aria-invalid')).toBe('true');
  expect(await page.getByRole('alert').innerText()).toContain('StopbandFrequency (6000) must be above');
  expect(await bench.accessibilityFindings()).toEqual([]);
  await bench.button('Use highpassiir').click();
  await verdict().toMatch(/^Meets/);
  expect(await call()).toContain("'highpassiir'");

  await page.keyboard.press('ControlOrMeta+Z');
  await expect.poll(() => bench.field('Passband edge').inputValue()).toBe('2400');
  await verdict().toContain('order 9 ');
  await bench.menu('edit/redo');
  await expect.poll(() => bench.field('Passband edge').inputValue()).toBe('7000');

  await bench.field('Passband edge').fill('7,000');
  await page.keyboard.press('Enter');
  expect(await page.getByRole('alert').innerText()).toContain('Leave the comma out');
  expect(await call()).toContain("'PassbandFrequency',7000");
});

test('pasted calls are completed, methods compared, and a huge design announced', async () => {
  const { page } = bench;
  // By keyboard alone, with no field in focus.
  const pasted = "d = designfilt('lowpassfir', CutoffFrequency=650, SampleRate=2000);";
  await bench.app.evaluate(({ clipboard }, text) => clipboard.writeText(text), pasted);
  await page.keyboard.press('ControlOrMeta+V');
  await page.getByRole('dialog').getByText('This lowpassfir specification is incomplete').waitFor();
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect.poll(call).toContain("'FilterOrder',50");
  expect(await bench.field('Cutoff (6 dB)').inputValue()).toBe('650');
  await bench.button(/^Add FilterOrder 50 \(window\)/).click();
  await verdict().toMatch(/order 50 .* delay 25 samples/);

  await bench.paste({
    response: 'lowpassfir',
    passbandFrequency: 0.38,
    stopbandFrequency: 0.42,
    passbandRipple: 0.06,
  });
  await bench.idle();
  await bench.button('Compare').click();
  const row = (name) =>
    page.getByRole('row').filter({ has: page.getByRole('rowheader', { name, exact: true }) });
  await row('Elliptic IIR').waitFor();
  await bench.idle();
  // MATLAB's equiripple design has 146 taps, and scipy.signal.ellipord(0.38, 0.42, 0.06, 60) gives 9.
  expect((await row('Equiripple FIR').getByRole('cell').allInnerTexts()).slice(0, 3)).toEqual([
    '145',
    '146',
    '72.5',
  ]);
  expect(await row('Elliptic IIR').getByRole('cell').first().innerText()).toBe('9');
  expect(await bench.accessibilityFindings()).toEqual([]);
  await bench.field('Overlay Elliptic IIR').check();
  for (const [ripple, ticked] of [
    ['0.5', false],
    ['0.06', true],
  ]) {
    await page.keyboard.press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'hidden' });
    await bench.field('Passband ripple').fill(ripple);
    await bench.button('Compare').click();
    expect(await bench.field('Overlay Elliptic IIR').isChecked(), ripple).toBe(ticked);
  }
  await bench.button('Use Elliptic IIR').click();
  await verdict().toMatch(/^Meets the specification\s+· order 9 /);

  const huge = { response: 'lowpassfir', passbandFrequency: 20, stopbandFrequency: 25, sampleRate: 48000 };
  await bench.paste(huge);
  await bench.button('Design it anyway').waitFor();
  expect(await bench.verdict()).toContain('order 9 ');
  await bench.button('Design it anyway').click();
  await bench.button('Cancel').click();
  await verdict().toMatch(/^Meets the specification\s+· order 9 /);
  await bench.paste(huge);
  await bench.button('Use an elliptic IIR filter').click();
  await verdict().toMatch(/^Meets the specification\s+· order 7 /);
});
