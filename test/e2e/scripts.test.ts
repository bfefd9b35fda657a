import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useWorkbench } from './support/workbench.ts';

const bench = useWorkbench();

const SCRIPT = `import numpy as np
from scipy import signal

def clean(x, fs):
    """Removes drift, noise and hum."""
    low, high = 0.5, 40  # hertz
    sos = signal.butter(4, [low, high], btype="band", fs=fs, output="sos")
    b, a = signal.iirnotch(50, 30, fs)
    return signal.filtfilt(b, a, signal.sosfiltfilt(sos, x))
`;

const dialog = () => bench.page.getByRole('dialog');
const call = () => expect.poll(() => bench.page.locator('[data-call]').innerText());

test('a dropped script asks for its unknown, and its designs go in series with zero phase', async () => {
  writeFileSync(bench.path('clean.py'), SCRIPT);
  writeFileSync(bench.path('smooth.m'), 'b = fir1(20, 0.3);');
  await bench.drop(bench.path('smooth.m'), bench.path('clean.py'));
  await dialog().getByText('smooth.m (1 more file after this one)').waitFor();
  await bench.button('Make a new design').click();
  const designs = dialog().getByRole('listitem');
  await expect.poll(() => designs.count()).toBe(2);
  expect(await bench.button('Make a new design').isDisabled()).toBe(true);
  await bench.illustrate('script-unknown');

  await bench.field('fs').fill('500');
  await designs.last().getByRole('checkbox').check();
  await bench.idle();
  await dialog().getByText('applies it with zero phase').waitFor();
  await dialog().getByRole('figure', { name: 'Preview' }).waitFor();
  await bench.illustrate('script-designs');

  await bench.button('Make a new design').click();
  await call().toMatch(/cascade.*bandpassiir.*500/s);
  await bench.tab('Signal');
  const mode = () => expect.poll(() => bench.field('Mode').locator('option:checked').innerText());
  await mode().toContain('Zero phase');

  // The next design is not applied twice, and its tab stays when the dialog returns the focus.
  writeFileSync(bench.path('speaker.csv'), 'frequency,raw\n20,0\n200,0\n1000,4\n5000,0\n20000,0\n');
  await bench.drop(bench.path('speaker.csv'));
  await bench.button('Fit bands').click();
  await dialog().waitFor({ state: 'hidden' });
  await bench.page.getByRole('figure', { name: 'Remaining error' }).waitFor();
  await bench.tab('Signal');
  await mode().toContain('Causal');
});

test('an error is underlined in its line, and the call can be shown as Python', async () => {
  await bench.button('Paste script').click();
  const editor = bench.field('Script or specification');
  await editor.fill('fs = 1000;\n[b, a] = butter(4, 100 / (fs/2);');
  await expect
    .poll(() => editor.locator('.cm-line:has(.cm-lintRange-error)').innerText())
    .toContain('butter');
  await bench.illustrate('script-error');

  await bench.menu('edit/undo');
  await expect.poll(() => editor.innerText()).not.toContain('fs = 1000');
  await bench.menu('edit/redo');
  await expect.poll(() => editor.innerText()).toContain('fs = 1000');

  await editor.fill('fs = 1000;\n[b, a] = butter(4, 100 / (fs/2));');
  await bench.button('Make a new design').click();
  await bench.page.getByRole('radio', { name: 'Python' }).click();
  await call().toBe('signal.butter(4, 0.2, btype="lowpass", output="sos")');
  await bench.illustrate('script-python');
});
