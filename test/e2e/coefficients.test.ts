import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { numbersIn, plotOf } from './support/plot.ts';
import { useWorkbench } from './support/workbench.ts';

const bench = useWorkbench();
const verdict = () => expect.poll(() => bench.verdict());
const pick = (name) => bench.page.getByRole('radio', { name, exact: true }).click();

async function cells() {
  await bench.idle();
  return bench.page.getByRole('table', { name: 'Coefficients' }).getByRole('cell').allInnerTexts();
}

async function coefficients() {
  await bench.tab('Coefficients');
  const values = numbersIn((await cells()).join(' '));
  await bench.tab('Poles & zeros');
  return values;
}

test('roots are imported, dragged in pairs, added and deleted', async () => {
  const { page } = bench;
  const plane = plotOf(bench, 'Poles and zeros');
  await page.keyboard.press('ControlOrMeta+I');
  await bench
    .field('Coefficients')
    .and(page.getByRole('textbox'))
    .fill('z = [-1 -1]; p = [0.5+0.5i 0.5-0.5i]; k = 0.125');
  await bench.button('Make a new design').click();
  expect(await coefficients()).toEqual([0.125, 0.25, 0.125, -1, 0.5]);
  const listed = await page.getByRole('group', { name: 'Roots' }).getByRole('button').allInnerTexts();
  expect(listed.map((text) => text.replace(/\s+/g, ' '))).toEqual(['Pole 0.707107 ±0.25', 'Zero ×2 1 1']);
  const { width, height } = await plane.figure().locator('[data-plot-area]').boundingBox();
  const [[left, right], [bottom, top]] = [await plane.range('x'), await plane.range('y')];
  expect(width / (right - left)).toBeCloseTo(height / (top - bottom), 2);

  await plane.drag([0.5, -0.5], [0.2, -0.8]);
  expect((await coefficients()).slice(3)).toEqual([expect.closeTo(-0.4, 1), expect.closeTo(0.68, 1)]);
  await expect.poll(() => page.getByRole('list', { name: 'History' }).locator('.item').count()).toBe(2);

  await page.getByRole('button', { name: /^Pole 0/ }).click();
  await bench.field('Radius').fill('1.1');
  await page.keyboard.press('Enter');
  await verdict().toMatch(/^Unstable/);
  await bench.idle();
  await bench.button('Delete the pair').click();
  await verdict().toContain('linear phase');
  await bench.idle();
  await pick('Add zero');
  await page.mouse.click(...(await plane.pixel(0, 1)));
  await verdict().toContain('order 4 ');
  // (1 + 1/z)^2 (1 + 1/z^2)
  const taps = await coefficients();
  expect(taps.map((tap) => tap / taps[0])).toEqual([1, 2, 2, 2, 1].map((tap) => expect.closeTo(tap, 1)));
});

test('rounded coefficients are shown and measured again', async () => {
  const { page } = bench;
  const outcome = () =>
    expect.poll(() => page.getByRole('group', { name: 'Errors and warnings' }).innerText());
  // As a spreadsheet saves it.
  writeFileSync(bench.path('taps.csv'), '\ufeff0.1\r\n-0.3\r\n0.7\r\n', 'utf16le');
  await bench.menu('design/import');
  await page.getByRole('dialog').waitFor();
  await bench.drop(bench.path('taps.csv'));
  await page.getByText('FIR filter of order 2: 3 taps.').waitFor();
  await bench.button('Make a new design').click();
  await bench.tab('Coefficients');
  expect(await cells()).toEqual(['0.1', '−0.3', '0.7']);
  await bench.field('Arithmetic').selectOption('float32');
  expect((await cells()).slice(0, 2)).toEqual(['0.100000001', '1.49e−9']);
  await bench.field('Arithmetic').selectOption('Fixed point');
  await bench.field('Word length').fill('8');
  expect((await cells()).slice(4, 8)).toEqual(['−0.296875', '−38', 'DA', '0.00312']);
  await bench.button('Copy the coefficients').click();
  await expect.poll(() => bench.clipboard()).toBe('b = [0.1015625 -0.296875 0.703125];\n');
  await bench.field('Fraction length').fill('12');
  await outcome().toContain('needs a word of 13 bits');
  await bench.field('Fraction length').fill('');

  const limits = { passbandFrequency: 0.45, stopbandFrequency: 0.55 };
  await bench.paste({ response: 'lowpassfir', ...limits, designMethod: 'kaiserwin' });
  await outcome().toContain('Rounded to 8 bits, the filter misses its specification');
  const stopband = page.getByRole('row', { name: /^Stopband/ }).getByRole('cell');
  expect(numbersIn(await stopband.nth(3).innerText())[0]).toBeLessThan(45);
  await bench.field('Word length').fill('24');
  await verdict().toContain('Meets the specification in 24-bit fixed point');
});
