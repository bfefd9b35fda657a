import { expect, test } from 'vitest';
import { useWorkbench } from './support/workbench.ts';

const bench = useWorkbench();
const list = (name) => bench.page.getByRole('combobox', { name, exact: true });

test('a weighting opens over its analog curve with its error, and follows the chosen standard', async () => {
  await bench.paste("designfilt('weighting','Standard','a','SampleRate',44100)");
  await expect.poll(() => bench.verdict()).toMatch(/^Meets the specification\s+· order 6 /);
  await bench.idle();
  expect(await list('Second plot').inputValue()).toBe('error');
  await bench.illustrate('weighting');

  await list('Standard').selectOption({ label: 'RIAA playback' });
  await expect.poll(() => bench.verdict()).toMatch(/^Meets the specification\s+· order 3 /);
  expect(await bench.page.locator('[data-call]').innerText()).toContain("'riaa'");
});
