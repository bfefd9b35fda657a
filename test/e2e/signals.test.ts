import { existsSync, mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { chunk, formatChunk, largestGap, readWav, reference, riff, writeWav } from '../support/signals.ts';
import { useWorkbench } from './support/workbench.ts';

const bench = useWorkbench();

const LOWPASS = { response: 'lowpassiir', filterOrder: 2, halfPowerFrequency: 1000, sampleRate: 8000 };
/** The same filter at 4 kHz, where its cutoff is half of Nyquist and its coefficients have a closed form. */
const HALF_BAND = { b: [1, 2, 1], a: [2 + Math.SQRT2, 0, 2 - Math.SQRT2] };

function tones(frames: number, rate: number, ...frequencies: number[]) {
  return Array.from({ length: frames }, (_, n) =>
    frequencies.reduce((sum, f) => sum + 0.25 * Math.sin((2 * Math.PI * f * n) / rate), 0),
  );
}

const plot = (name: string) => bench.page.getByRole('figure', { name, exact: true });
const alert = () => bench.page.getByRole('tabpanel').getByRole('alert').innerText();
const summary = () => bench.page.locator('[data-summary]').innerText();

async function rangeOf(name: string, axis: 'x' | 'y') {
  return (await plot(name).getByRole('application').getAttribute(`data-${axis}-range`))
    .split(',')
    .map(Number);
}

/** The numbers that the cursor reads a fraction of the way across a plot. */
async function readAt(name: string, fraction: number) {
  const area = await plot(name).locator('[data-plot-area]').boundingBox();
  await bench.page.mouse.move(area.x + fraction * area.width, area.y + 10);
  const values = plot(name).locator('[data-readout] .value');
  await expect.poll(async () => (await values.allInnerTexts()).filter(Boolean).length).toBe(3);
  return (await values.allInnerTexts()).map((text) => parseFloat(text.replace('−', '-')));
}

async function choose(source: string) {
  await bench.button(/^Signal: /).click();
  await bench.page.getByRole('menuitem', { name: source }).click();
  await bench.idle();
}

async function click(name: string | RegExp) {
  await bench.button(name).click();
  await bench.idle();
}

test('a recording is seen, heard and saved through the filter, and test signals show its response', async () => {
  await bench.paste(LOWPASS);
  await bench.idle();
  const input = tones(400, 4000, 200, 1000);
  await bench.drop(writeWav(bench.path('tones.wav'), [input, tones(400, 4000, 200)], 4000));
  await bench.page.getByText('for 8000 Hz, but tones.wav is sampled at 4000 Hz').waitFor();
  expect(await bench.button('Save filtered…').isDisabled()).toBe(true);
  await click('Redesign for 4000 Hz');
  await expect.poll(() => bench.button('Listen').isEnabled()).toBe(true);
  expect(await summary()).toBe('4 kHz · 100 ms · 2 channels · float64');

  // A sine of amplitude 1/4 is at -12 dB, and loses 3 dB more at the cutoff.
  const [, before, after] = await readAt('Spectrum', 0.5);
  expect(before).toBeCloseTo(-12.04, 0);
  expect(after - before).toBeCloseTo(-3.01, 1);
  await bench.page.getByRole('radio', { name: 'Log', exact: true }).click();
  await expect.poll(() => rangeOf('Spectrum', 'x')).toEqual([2000 / 256, 2000]);
  await bench.page.getByRole('radio', { name: 'Lin', exact: true }).click();
  expect(await bench.accessibilityFindings()).toEqual([]);

  await bench.willSave(bench.path('out.wav'));
  await bench.menu('signal/save');
  await bench.page.getByText('Saved out.wav.').waitFor();
  const expected = reference(HALF_BAND, input);
  expect(largestGap(readWav(bench.path('out.wav')).channels[0], expected)).toBeLessThan(1e-12);

  await bench.page.evaluate(() => {
    const { connect } = AudioNode.prototype;
    window.voices = [];
    AudioBufferSourceNode.prototype.connect = function (gain) {
      const voice = { samples: this.buffer.getChannelData(0), level: 0 };
      gain.gain.setTargetAtTime = (level) => (voice.level = level);
      window.voices.push(voice);
      return connect.call(this, gain);
    };
  });
  const heard = () =>
    bench.page.evaluate(() =>
      window.voices.filter(({ level }) => level > 0).flatMap(({ samples }) => [...samples.slice(0, 400)]),
    );
  await bench.button('Listen').click();
  await expect.poll(async () => largestGap(await heard(), expected)).toBeLessThan(1e-7);
  await bench.page.getByRole('radio', { name: 'A: before' }).click();
  await expect.poll(async () => largestGap(await heard(), input)).toBeLessThan(1e-7);
  await bench.button('Stop').click();
  await expect.poll(heard).toEqual([]);

  await bench.field('Mode').selectOption('Delay removed');
  await expect.poll(alert).toMatch(/delay compensation needs a linear-phase FIR filter/);
  await click('Use zero phase');
  await choose('Impulse');
  const [, flat, squared] = await readAt('Spectrum', 0.5);
  expect([flat, squared]).toEqual([expect.closeTo(0, 3), expect.closeTo(-6.02, 0)]);

  // A second stage that halves the gain is applied twice too, which takes off 12 dB more.
  await bench.button('Paste script').click();
  await bench.field('Script or specification').fill('b = 0.5');
  await click('Add as a stage');
  await expect.poll(async () => (await readAt('Spectrum', 0.5))[2]).toBeCloseTo(squared - 12.04, 1);

  await choose('Sweep');
  await bench.page.getByRole('radio', { name: 'Spectrogram' }).click();
  await plot('Spectrogram after').waitFor();
  await plot('Waveform').getByRole('application').press('+');
  await bench.idle();
  expect((await rangeOf('Waveform', 'x'))[0]).toBeGreaterThan(0);
  expect(await rangeOf('Spectrogram after', 'x')).toEqual(await rangeOf('Waveform', 'x'));
  expect(await rangeOf('Spectrogram before', 'y')).toEqual([0, 2000]);
  expect(await bench.accessibilityFindings()).toEqual([]);
});

test('a table is read with editable guesses, and batches and long files survive errors and Cancel', async () => {
  await bench.paste('fir1(1, 0.5)');
  await bench.idle();
  const table = (values: string[]) =>
    [
      'Zeit;<img src=x onerror=alert(1)>;B',
      ...values.map((value, row) => `${10 * row};${value};7,5`),
      '',
    ].join('\r\n');
  writeFileSync(bench.path('log.csv'), table(['1,5', '2,5', '', '6,5']));
  await bench.drop(bench.path('log.csv'));
  await expect.poll(alert).toMatch(/log.csv, line 4: column 2 \(<img src=x onerror=alert\(1\)>\) is empty/);
  await click('Interpolate across the gaps');
  expect(await summary()).toBe('4 samples · 2 channels');

  await click('File settings…');
  expect(await bench.field('Separator').locator(':checked').innerText()).toContain('semicolon (found)');
  await bench.field('Time unit').selectOption('ms');
  await expect.poll(summary).toBe('100 Hz · 40 ms · 2 channels');
  await bench.field('B').click();
  await expect.poll(summary).toBe('100 Hz · 40 ms · 1 channel');
  expect(await bench.page.locator('[role=dialog] img').count()).toBe(0);
  expect(await bench.accessibilityFindings()).toEqual([]);
  await click('Done');
  await bench.willSave(bench.path('out.csv'));
  await click('Save filtered…');
  await bench.page.getByText('Saved out.csv.').waitFor();
  expect(readFileSync(bench.path('out.csv'), 'utf8')).toBe(table(['0,75', '2', '3,5', '5,5']));

  mkdirSync(bench.path('done'));
  writeFileSync(bench.path('done/c-filtered.wav'), 'earlier');
  writeFileSync(bench.path('b.wav'), 'OggS\0\0\0\0');
  await bench.drop(
    writeWav(bench.path('a.wav'), [[1, 1]]),
    bench.path('b.wav'),
    writeWav(bench.path('c.wav'), [[0.5, 0]]),
  );
  await bench.willOpen(bench.path('done'));
  await bench.button('Save 3 files…').click();
  expect(await bench.page.getByRole('dialog', { name: 'Filtered 1 of 3 files' }).innerText()).toContain(
    'b.wav is an Ogg file',
  );
  expect(readFileSync(bench.path('done/c-filtered.wav'), 'utf8')).toBe('earlier');
  await bench.button('Replace 1 existing file').click();
  await bench.page.getByRole('dialog', { name: 'Filtered 2 of 3 files' }).waitFor();
  expect(['a', 'c'].map((name) => readWav(bench.path(`done/${name}-filtered.wav`)).channels[0])).toEqual([
    [0.5, 1],
    [0.25, 0.25],
  ]);
  await click('Done');

  // A day of silence, which takes no room on the disk. It cannot be finished before Cancel is pressed.
  writeFileSync(
    bench.path('long.wav'),
    riff([formatChunk({ rate: 48000 }), chunk('data', '', { size: 0xffffffff })]),
  );
  truncateSync(bench.path('long.wav'), 2 * 48000 * 86400 + 44);
  await bench.drop(bench.path('long.wav'));
  await expect.poll(summary).toMatch(/^48 kHz · 86400 s/);
  await bench.willSave(bench.path('long-out.wav'));
  await bench.button('Save filtered…').click();
  await bench.page.getByRole('tabpanel').getByRole('button', { name: 'Cancel' }).click();
  await bench.page.getByText('Canceled. Nothing was written.').waitFor();
  expect(existsSync(bench.path('long-out.wav'))).toBe(false);
  expect(readdirSync(bench.folder).filter((name) => name.includes('.part'))).toEqual([]);
});
