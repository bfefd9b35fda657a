import { expect, test } from 'vitest';
import { withArithmetic } from '../../../src-main/library/export.ts';
import { countOverflows } from '../../../src-main/signal/view/overflows.ts';
import { excerptOf, viewSignal } from '../../../src-main/signal/view/viewer.ts';
import { waveformsOf } from '../../../src-main/signal/view/waveforms.ts';
import { UNWATCHED } from '../../../src-shared/protocol/task.ts';
import { useScratchFolder } from '../../support/scratch.ts';
import { largestGap, noise, writeWav } from '../../support/signals.ts';

const at = useScratchFolder();
const selection = { column: 1, times: null };
// In 4 bits the taps are 1/4 and 3/4, and a sample has steps of 1/128.
const filters = [withArithmetic({ b: [0.3, 0.7] }, { bits: 4, dataBits: 8 })];
const samples = (length) => Array.from(noise(length), (value) => Math.round(value * 100) / 128);

function differenceOf(x) {
  return x.map((value, n) => {
    const last = x[n - 1] ?? 0;
    return Math.floor(128 * (0.25 * value + 0.75 * last) + 0.5) / 128 - (0.3 * value + 0.7 * last);
  });
}

test('the view, the waveforms and the excerpt hold the difference from float64', async () => {
  const x = samples(500);
  const expected = differenceOf(x);
  const request = { input: writeWav(at('in.wav'), [x]), options: {}, filters, selection };
  const { difference } = await viewSignal(request, UNWATCHED);
  expect(largestGap(difference.envelope.high, expected)).toBeLessThan(1e-12);
  expect(difference.rmsDb).toBeCloseTo(20 * Math.log10(Math.hypot(...expected) / Math.sqrt(500)), 9);
  const [waveforms] = await waveformsOf({ ...request, columns: [1] }, UNWATCHED);
  expect(waveforms.difference).toEqual(difference.envelope);
  expect(largestGap((await excerptOf(request, UNWATCHED)).difference[0], expected)).toBeLessThan(1e-7);
});

test('the difference has no seam between the pieces of a long range', async () => {
  const x = samples(2 ** 19 + 100);
  const request = { input: writeWav(at('long.wav'), [x, x]), options: {}, filters, selection };
  const { difference } = await excerptOf(request, UNWATCHED);
  expect(largestGap(difference[1].slice(-200), differenceOf(x.slice(-201)).slice(1))).toBeLessThan(1e-7);
});

test('overflows are counted over all channels', async () => {
  const doubling = [withArithmetic({ b: [2] }, 'q15')];
  const input = writeWav(at('loud.wav'), [
    [0.25, 0.75, -0.75],
    [0.25, 0.25, 0.625],
  ]);
  const { overflows, warnings } = await countOverflows({ input, options: {}, filters: doubling }, UNWATCHED);
  expect(overflows).toEqual({ input: 0, internal: 0, output: 3 });
  expect(warnings[0].fixes[0].options).toEqual({ fullScale: 2 });
});
