import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeWav } from '../support/signals.ts';
import { numbersIn, plotOf } from './support/plot.ts';
import { useWorkbench } from './support/workbench.ts';

const bench = useWorkbench();
const plot = plotOf(bench, 'Equalizer', { log: true });
const handle = (number) => bench.page.getByRole('slider', { name: `Band ${number},` });
const valuesOf = async (number) => numbersIn(await handle(number).getAttribute('aria-valuetext'));
const revisions = () => bench.page.getByRole('list', { name: 'History' }).locator('.item').count();
const rmsError = async () => numbersIn(await bench.page.locator('[data-error]').innerText())[0];

/** The cookbook's analog peak, in dB. A cut with the same Q is its exact inverse. */
function peak(hertz, center, gainDb, q) {
  const [x, a] = [hertz / center, 10 ** (gainDb / 40)];
  return 20 * Math.log10(Math.hypot(1 - x * x, (x * a) / q) / Math.hypot(1 - x * x, x / (a * q)));
}

/** The page's audio goes to a buffer. Rendering waits at 0.2 s until `finishAudio` is called. */
function renderOffline() {
  const audio = new OfflineAudioContext(1, 28800, 48000);
  audio.close = async () => undefined;
  window.AudioContext = function () {
    return audio;
  };
  const { start } = AudioBufferSourceNode.prototype;
  window.starts = 0;
  AudioBufferSourceNode.prototype.start = function (...times) {
    window.starts++;
    start.apply(this, times);
  };
  let rendered;
  window.startAudio = () => {
    const suspended = audio.suspend(0.2);
    rendered = audio.startRendering();
    return suspended;
  };
  window.finishAudio = async () => (await audio.resume(), [...(await rendered).getChannelData(0)]);
}

test('an equalizer is imported, dragged while it plays, fitted to a measurement, and exported', async () => {
  const { page } = bench;
  const omega = (2 * Math.PI * 1010) / 48000;
  const tone = Array.from({ length: 48000 }, (_, n) => 0.25 * Math.sin(omega * n));
  await bench.drop(writeWav(bench.path('tone.wav'), [tone], 48000));
  await page.getByRole('tabpanel').getByText('tone.wav').first().waitFor();
  await page.keyboard.press('ControlOrMeta+1');

  const settings = 'Filter 1: ON PK Fc 1010 Hz Gain 0 dB Q 2\n';
  writeFileSync(bench.path('eq.txt'), `\uFEFF${settings}Delay: 5 ms`, 'utf16le');
  await bench.drop(bench.path('eq.txt'));
  await page.getByRole('dialog').getByText('Line 2 ("Delay: 5 ms")').waitFor();
  await bench.field('Equalizer settings').fill(settings);
  await bench.button('Make a new design').click();
  await handle(1).waitFor();

  // The tone is at the band's center, where the phase is 0. So an edit may change its amplitude and nothing else.
  await page.evaluate(renderOffline);
  await bench.button('Listen').click();
  await page.waitForFunction(() => window.starts === 2);
  await page.evaluate(() => window.startAudio());
  await bench.field('Band 1 gain').fill('6');
  await page.waitForFunction(() => window.starts === 4);
  const heard = await page.evaluate(() => window.finishAudio());
  await bench.button('Stop').click();
  const lead = 1920;
  const gains = heard.flatMap((sample, n) =>
    n > 8000 && Math.abs(tone[n - lead]) > 0.1 ? [sample / tone[n - lead]] : [],
  );
  const steps = gains.slice(1).map((gain, index) => gain - gains[index]);
  expect([gains[0], gains.at(-1)]).toEqual([expect.closeTo(1, 3), expect.closeTo(10 ** (6 / 20), 3)]);
  expect(Math.min(...steps)).toBeGreaterThan(-1e-3);
  expect(Math.max(...steps)).toBeLessThan(0.02);

  await expect.poll(revisions).toBe(2);
  await plot.drag([1010, 6], [200, -8]);
  const [frequency, gain] = await valuesOf(1);
  expect([frequency / 200, gain]).toEqual([expect.closeTo(1, 1), expect.closeTo(-8, 0)]);
  await expect.poll(revisions).toBe(3);
  await bench.button('Undo').click();
  await expect.poll(() => valuesOf(1)).toEqual([1010, 6, 2]);

  await page.mouse.dblclick(...(await plot.pixel(5000, -4)));
  await handle(2).hover();
  await page.mouse.wheel(0, -500);
  await expect.poll(async () => (await valuesOf(2))[2]).toBe(2.8);
  await handle(2).press('Delete');
  await page.keyboard.press('ArrowUp');
  await bench.button('Peak at 0 dB').click();
  expect(await bench.field('Preamp').inputValue()).toBe('-6.5');

  const rows = Array.from({ length: 200 }, (_, k) => 20 * 1000 ** (k / 199)).map(
    (hertz) => `${hertz.toFixed(2)} ${(85 + peak(hertz, 80, 7, 2) + peak(hertz, 900, -5, 1)).toFixed(3)} 0`,
  );
  writeFileSync(bench.path('room.txt'), ['* Freq(Hz) SPL(dB) Phase(degrees)', ...rows].join('\r\n'));
  await bench.drop(bench.path('room.txt'));
  await bench.button('Open as a recording').waitFor();
  await bench.button('Fit bands').click();
  await bench.field('Number of bands').fill('2');
  await bench.field('Smoothing').selectOption('None');
  await bench.idle();
  expect(await rmsError()).toBeLessThan(0.02);
  expect(await bench.accessibilityFindings()).toEqual([]);

  // As a stage of a cascade, a fitted band is edited by hand, and the curves stay.
  await bench.chooseResponse('Crossover highpass', 'Add stage');
  await page.getByRole('list', { name: 'Stages' }).getByText('Parametric equalizer').click();
  await handle(2).press(' ');
  await expect.poll(rmsError).toBeGreaterThan(1);
  await bench.idle();

  await bench.button('Export').click();
  await page.getByRole('radio', { name: 'Equalizer APO' }).click();
  await bench.idle();
  const copied = await bench.copyWith('Copy');
  const exported = [...copied.matchAll(/(ON|OFF) PK Fc (\S+) Hz Gain (\S+) dB Q (\S+)/g)];
  expect(exported.map(([, state, hertz, level, q]) => [state, hertz / 100, +level, +q])).toEqual([
    ['ON', expect.closeTo(0.8, 1), expect.closeTo(-7, 1), expect.closeTo(2, 1)],
    ['OFF', expect.closeTo(9, 1), expect.closeTo(5, 1), expect.closeTo(1, 1)],
  ]);
});
