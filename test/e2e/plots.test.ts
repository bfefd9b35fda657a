import { readFileSync, existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { plotOf } from './support/plot.ts';
import { useWorkbench } from './support/workbench.ts';

const bench = useWorkbench();
const magnitude = plotOf(bench, 'Magnitude');
const pick = (name) => bench.page.getByRole('radio', { name, exact: true }).click();
const second = (label) => bench.field('Second plot').selectOption({ label });
const decibels = (gain) => 20 * Math.log10(Math.abs(gain));

async function expectCurve(title, at, formula, digits = 2) {
  const [position, value] = await plotOf(bench, title).read(at);
  expect(Math.abs(position - at)).toBeLessThan(0.02 * Math.abs(at) + 1e-9);
  expect(value, title).toBeCloseTo(formula(position), digits);
}

test('every plot reads true values', async () => {
  // Four equal taps: H = exp(-1.5jw) sin(2w) / (4 sin(w/2)).
  const amplitude = (hertz) => Math.sin((Math.PI * hertz) / 250) / (4 * Math.sin((Math.PI * hertz) / 1000));
  await bench.paste('b = [0.25 0.25 0.25 0.25]\nfs = 1000');
  await expectCurve('Magnitude', 100, (hertz) => decibels(amplitude(hertz)));
  await second('Group delay');
  await expectCurve('Group delay', 100, () => 0.0015, 8);
  await pick('Linear');
  await expectCurve('Magnitude', 350, (hertz) => -amplitude(hertz), 3);
  await pick('Zero-phase');
  await expectCurve('Zero-phase response', 350, amplitude, 3);
  await second('Phase');
  await expectCurve('Phase', 200, (hertz) => -0.54 * hertz, 0);
  await second('Passband detail');
  await expectCurve('Passband detail', 40, (hertz) => decibels(amplitude(hertz)));
  await second('Phase delay');
  await pick('Normalized');
  await expectCurve('Phase delay', 0.3, () => 1.5);
  await pick('Log');
  await expect.poll(() => plotOf(bench, 'Phase delay').range('x')).toEqual([1e-4, 1]);
  await pick('Lin');
  await pick('dB');

  await bench.paste('b = 1; a = [1 -0.5]');
  await bench.tab('Time');
  await expectCurve('Impulse response', 3, () => 0.125, 6);
  await expectCurve('Step response', 3, () => 1.875, 6);
  const step = plotOf(bench, 'Step response');
  await bench.page.mouse.click(...(await step.pixel(1)));
  expect(await step.read(3)).toEqual([3, 2, 1.875, 0.375]);

  // H = (1 + j/z) / 2 has its null at -1/2 and its peak at +1/2.
  await bench.tab('Response');
  await bench.paste({ b: [0.5, 0], bImag: [0, 0.5] });
  await expectCurve('Magnitude', -0.3, (f) => decibels(Math.cos((Math.PI * (f - 0.5)) / 2)), 1);
  expect(await magnitude.range('x')).toEqual([-1, 1]);

  const objectives = [{ type: 'piecewise', bounds: [0, 0.5], desired: [1, 1] }];
  await bench.paste({ response: 'lpfir', filterOrder: 12, cascadeFilter: [0.5, 0.5], objectives });
  await expectCurve('Magnitude', 0.45, () => 0);
  const [at, , designed, fixed] = await magnitude.read(0.45);
  const droop = decibels(Math.cos((Math.PI * at) / 2));
  expect([designed, fixed]).toEqual([expect.closeTo(-droop, 1), expect.closeTo(droop, 2)]);
});

test('the mask can be dragged, zoom recomputes, and plots are saved', async () => {
  const { page } = bench;
  const revisions = () => page.getByRole('list', { name: 'History' }).locator('.item').count();
  const limits = {
    passbandFrequency: 400,
    stopbandFrequency: 550,
    passbandRipple: 1,
    stopbandAttenuation: 60,
  };
  await bench.paste({ response: 'lowpassiir', ...limits, sampleRate: 2000, designMethod: 'cheby2' });
  await expect.poll(revisions).toBe(2);

  await pick('Log');
  await expect.poll(() => magnitude.range('x')).toEqual([10, 1000]);
  await pick('Lin');

  // A Chebyshev II filter has its attenuation exactly at the stopband edge.
  expect(await magnitude.hasCurveAt(550, -60)).toBe(true);
  await magnitude.drag([550, -30], [700, -30]);
  const edge = Number(await bench.field('Stopband edge').inputValue());
  expect(Math.abs(edge - 700)).toBeLessThan(3);
  expect([await magnitude.hasCurveAt(550, -60), await magnitude.hasCurveAt(edge, -60)]).toEqual([
    false,
    true,
  ]);
  // scipy.signal.cheb2ord(400, 700, 1, 60, fs=2000) gives 6.
  expect(await bench.verdict()).toMatch(/^Meets the specification\s+· order 6 /);
  await expect.poll(revisions).toBe(3);
  await magnitude.drag([900, -60], [900, -40]);
  expect(Math.abs(Number(await bench.field('Stopband attenuation').inputValue()) - 40)).toBeLessThan(1);
  await expect.poll(revisions).toBe(4);
  await magnitude.drag([400, -20], [900, -20]);
  expect(Number(await bench.field('Passband edge').inputValue())).toBeLessThan(edge);
  await bench.button('Undo').click();
  await expect.poll(() => bench.field('Passband edge').inputValue()).toBe('400');

  await bench.button('Compare').click();
  await bench.field('Overlay Butterworth IIR').check();
  await page.keyboard.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'hidden' });
  // A Butterworth filter that matches the stopband falls on, and a Chebyshev II returns to the limit.
  const [, current, butterworth] = await magnitude.read(950);
  expect([current > -50, butterworth < -100]).toEqual([true, true]);

  for (const format of ['SVG', 'PNG']) {
    await bench.willSave(bench.path(`plot.${format}`));
    await magnitude.figure().getByRole('button', { name: 'Save the plot' }).click();
    await page.getByRole('menuitem', { name: `Save as ${format}…` }).click();
    await expect.poll(() => existsSync(bench.path(`plot.${format}`))).toBe(true);
  }
  expect(readFileSync(bench.path('plot.SVG'), 'utf8')).toMatch(/^<svg.*Frequency \(Hz\).*Butterworth IIR/s);
  const png = readFileSync(bench.path('plot.PNG'));
  const { width } = await magnitude.stage().boundingBox();
  expect([png.toString('latin1', 1, 4), png.length > 20_000]).toEqual(['PNG', true]);
  expect(Math.abs(png.readUInt32BE(16) - 2 * width)).toBeLessThan(12);
  await bench.button('Clear overlays').click();

  const target = { frequencies: [0, 0.5, 1], amplitudes: [1, 0.5, 0.1] };
  await bench.paste({ response: 'arbmagfir', filterOrder: 60, ...target });
  await magnitude.drag([0.5, decibels(0.5)], [0.7, -12]);
  await expectCurve('Magnitude', 0.35, () => decibels((1 + 10 ** (-12 / 20)) / 2), 0);

  await bench.paste({
    response: 'notchiir',
    filterOrder: 2,
    centerFrequency: 50,
    bandwidth: 2,
    sampleRate: 48000,
  });
  await bench.idle();
  await pick('Lin');
  await magnitude.drag([2000], [-100]);
  await magnitude.drag([120], [20]);
  await magnitude.drag([54], [46]);
  const [low, high] = await magnitude.range('x');
  expect([Math.round(low), Math.round(high)]).toEqual([46, 54]);
  // At a high rate this is the analog notch, 2 Hz wide.
  await expectCurve('Magnitude', 50.3, (f) => decibels((2500 - f * f) / Math.hypot(2500 - f * f, 2 * f)), 0);
  expect(await plotOf(bench, 'Group delay').range('x')).toEqual([low, high]);
  await magnitude.stage().press('0');
  expect(await magnitude.range('x')).toEqual([0, 24000]);
  await magnitude.stage().press('+');
  expect(await magnitude.range('x')).toEqual([6000, 18000]);
});
