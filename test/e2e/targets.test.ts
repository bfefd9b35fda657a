import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { groupDelay } from '../../src-shared/analysis/delay.ts';
import { magnitudeResponse } from '../../src-shared/analysis/response.ts';
import { readCall } from '../../src-shared/spec/call/read.ts';
import { design } from '../../src-main/design/design.ts';
import { filterOf } from '../../src-shared/filter/result.ts';
import { useWorkbench } from './support/workbench.ts';

const bench = useWorkbench();

async function copiedSpec() {
  await bench.idle();
  return readCall(await bench.copyWith('Copy the call'));
}

async function checkAppearance(name) {
  await bench.idle();
  expect(await bench.accessibilityFindings()).toEqual([]);
  if (!process.env.SCREENSHOTS) return;
  for (const theme of ['dark', 'light'] as const) {
    await bench.theme(theme);
    await bench.screenshot(`${name}-${theme}`);
  }
}

/** A loudspeaker with a bass peak, a dip and a falling top. */
const level = (hertz) =>
  6 / (1 + (4 * Math.log(hertz / 90)) ** 2) - 5 / (1 + (2 * Math.log(hertz / 2500)) ** 2) - hertz / 4000;

test('a target is typed, pasted, and loaded from a measurement', async () => {
  await bench.resize(1100, 700);
  await bench.chooseResponse('Arbitrary magnitude IIR');
  await bench.paste(
    "designfilt('arbmagiir','FilterOrder',10,'Frequencies',[0 0.3 1],'Amplitudes',[1 1 0.1])",
  );
  await bench.field('Target gain 2').fill('-20');
  await bench.button('Add point').click();
  await bench.field('Target weight 3').fill('4');
  expect(await copiedSpec()).toMatchObject({
    frequencies: [0, 0.3, 0.65, 1],
    amplitudes: [1, 0.1, 0.1, 0.1],
    weights: [1, 1, 4, 1],
  });
  await checkAppearance('target-typed');
  await bench.field('Target frequency 2').fill('0.8');
  await bench.page.getByRole('alert').getByText('Frequencies must increase').waitFor();
  await bench.button('Remove target point 3').click();
  expect(await copiedSpec()).toMatchObject({ frequencies: [0, 0.8, 1], weights: [1, 1, 1] });

  await bench.button('Paste or load…').click();
  const dialog = bench.page.getByRole('dialog');
  await bench.field('Table').fill('100 0\n1000 oops\n2000 -6\n3000 -7');
  await dialog.getByText('Line 2: Column 2 holds "oops"').waitFor();
  await bench.field('Table').fill('Frequency,Left,Right\n0,0,-1\n0.5,-3,-2\n1,-6,-3');
  await bench.button('Use column 3').click();
  await dialog.getByText('3 points.').waitFor();
  expect(await bench.field('Columns').inputValue()).toBe('1,3');
  const rows = Array.from({ length: 120 }, (_, k) => 20 * 1000 ** (k / 119)).map((hertz) =>
    [hertz.toFixed(2), (84 + level(hertz)).toFixed(4), '0'].join(';').replaceAll('.', ','),
  );
  const file = bench.path('speaker.txt');
  writeFileSync(
    file,
    ['* <b>Left</b> speaker', 'Frequenz (Hz);SPL (dB);Phase (°)', ...rows].join('\r\n'),
    'latin1',
  );
  await bench.willOpen(file);
  await bench.button('From a file…').click();
  await dialog.getByText('Needed for a table in hertz.').waitFor();
  await dialog.getByLabel('Sample rate').fill('48k');
  await dialog.getByText('If that is a sound pressure level').waitFor();
  await dialog.getByLabel('Move the median gain').check();
  await dialog.getByLabel('Invert').check();
  await checkAppearance('target-dialog');
  await bench.button('Use as the target').click();
  await bench.page.getByText('122 points from 0 Hz to 24 kHz, with weights.').waitFor();

  const result = await design(await copiedSpec());
  const gain = magnitudeResponse(filterOf(result));
  const corrected = [40, 90, 500, 2500, 15000].map(
    (hertz) => level(hertz) + 20 * Math.log10(gain(hertz / 24000)),
  );
  expect(Math.max(...corrected) - Math.min(...corrected)).toBeLessThan(0.3);
  expect(await bench.verdict()).toContain('order 10');
  await checkAppearance('target-measured');

  await bench.chooseResponse('Arbitrary magnitude and phase FIR');
  await bench.field('Target phase 2').fill('-90');
  await bench.field('Target phase 2').press('Enter');
  expect((await copiedSpec()).frequencyResponse[1]).toEqual([expect.closeTo(0, 9), expect.closeTo(-1, 3)]);
  await bench.field('Method').selectOption('ls');
  await checkAppearance('target-phase');
  await bench.chooseResponse('Arbitrary magnitude FIR');
  await bench.field('Frequencies given by').selectOption('Several bands');
  await bench.field('Band 2 gain 1').fill('0.25');
  expect((await copiedSpec()).bandAmplitudes2).toEqual([0.25, 0]);
  await checkAppearance('target-bands');
});

test("one action equalizes a filter's delay", async () => {
  const call =
    "designfilt('lowpassiir','FilterOrder',5,'PassbandFrequency',4000,'PassbandRipple',0.5,'SampleRate',48000)";
  await bench.paste(call);
  await bench.idle();
  await bench.button('Equalize delay').click();
  await bench.page.getByText('3 sections before the allpass').waitFor();
  const spec = await copiedSpec();
  expect(spec.bandFrequencies1).toEqual([0, 4000]);
  expect(await bench.verdict()).toContain(`order ${5 + spec.filterOrder}`);
  expect(await bench.button('Equalize delay').count()).toBe(0);

  const [before, after] = [await design(readCall(call)), await design(spec)].map(filterOf);
  const passband = Array.from({ length: 101 }, (_, k) => k / 600);
  const spread = (values) => Math.max(...values) - Math.min(...values);
  expect(spread(passband.map(groupDelay(after)))).toBeLessThan(spread(passband.map(groupDelay(before))) / 8);
  for (const frequency of [0.1, 0.3])
    expect(magnitudeResponse(after)(frequency)).toBeCloseTo(magnitudeResponse(before)(frequency), 10);
  await checkAppearance('delay-equalized');
});
