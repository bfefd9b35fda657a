import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { npyHeaderBytes } from '../../../src-main/formats/numpy/header.ts';
import { channelsIn } from '../../support/data-files.ts';
import { codesOf, HALF, inspect, runFile } from '../../support/filtering.ts';
import { useScratchFolder } from '../../support/scratch.ts';

const at = useScratchFolder();
const FRAMES = 600;
const series = (valueAt) => Array.from({ length: FRAMES }, (_, n) => valueAt(n));
const held = (...levels) => series((n) => levels[Math.floor((n * levels.length) / FRAMES)]);
const TONE = series(Math.sin);
const CODES = held(0, 1, 0, 2, 0, 3, 0);

function save(title, values, first = TONE) {
  writeFileSync(at('in.csv'), [`emg,${title}`, ...series((n) => `${first[n]},${values[n]}`)].join('\n'));
  return at('in.csv');
}

const filteredIn = ({ channels }) => channels.map(({ column }) => column);

test.each([
  ['event codes', CODES, [1], ['marker-guessed']],
  ['codes that start after the first rows', held(...Array(12).fill(0), 2, 0, 4, 1), [1], ['marker-guessed']],
  ['a switch or a unipolar square wave', held(0, 1, 0, 1), [1, 2], ['signal-doubtful']],
  ['steps of a set point', held(0, 50, 0, 100), [1, 2], ['signal-doubtful']],
  ['a setting', held(434), [1, 2], ['signal-doubtful']],
  ['a time of day as hhmmss', series((n) => (143_300 + n / 10).toFixed(1)), [1, 2], ['signal-doubtful']],
  ['a bipolar square wave', held(1, -1, 1, -1), [1, 2], []],
  ['a coarse sensor', held(31, 32, 33, 32), [1, 2], []],
  ['a sensor that rests at first', series((n) => (n < 500 ? 0 : n % 37)), [1, 2], []],
  ['levels that change often', series((n) => (n * n) % 5), [1, 2], []],
  ['zeros', held(0), [1, 2], []],
])('%s', async (_name, values, filtered, codes) => {
  const info = await inspect(save('aux', values));
  expect([filteredIn(info), codesOf(info)]).toEqual([filtered, codes]);
  for (const { fixes } of info.warnings) {
    const other = await inspect(at('in.csv'), fixes[0].options);
    expect([filteredIn(other), codesOf(other)]).toEqual([filtered.length > 1 ? [1] : [1, 2], []]);
  }
});

test('levels are a signal if they have a unit, or no other signal beside them', async () => {
  for (const table of [
    ['aux (V)', CODES],
    ['aux', CODES, held(0, 1)],
  ]) {
    const info = await inspect(save(...table));
    expect([filteredIn(info), codesOf(info)]).toEqual([[1, 2], []]);
  }
});

test('event codes in an array pass through unchanged', async () => {
  const data = Float64Array.from([...TONE, ...CODES]);
  writeFileSync(
    at('in.npy'),
    Buffer.concat([npyHeaderBytes("'<f8'", [2, FRAMES], false), Buffer.from(data.buffer)]),
  );
  expect(codesOf(await runFile(HALF, at('in.npy'), at('out.npy')))).toContain('marker-guessed');
  expect(await channelsIn(at('out.npy'), { columns: [1, 2] })).toEqual([
    TONE.map((value) => value / 2),
    CODES,
  ]);
});

const turning = (turn, low = 0) => series((n) => (((n * turn) / 550) % turn) + low);

test.each([
  ['heading', turning(360), true],
  ['z (deg)', turning(360, -180), true],
  ['yaw', turning(2 * Math.PI, -Math.PI), true],
  ['aux', series((n) => (360 + 20 * Math.sin(n / 9)) % 360), true],
  ['heading', series((n) => 180 + 170 * Math.sin(n / 9)), false],
  ['angle', series((n) => 180 + 180 * Math.sin(n * n)), false],
  ['phase (V)', turning(2 * Math.PI), false],
  ['angle', turning(1000), false],
])('%s, case %#: an angle that wraps around gets a warning', async (title, values, wraps) => {
  const { warnings } = await inspect(save(title, values));
  expect(warnings.filter(({ code }) => code === 'angle-wraps')).toMatchObject(
    wraps ? [{ fixes: [{ options: { columns: [1] } }] }] : [],
  );
});

test('identifiers are not filtered, however many there are, but the currents of a motor are', async () => {
  const numbers = series((n) => (n * 37) % 101);
  const info = await inspect(save('SensorID', numbers));
  expect([filteredIn(info), codesOf(info)]).toEqual([[1], ['marker-guessed']]);
  expect(
    filteredIn(
      await inspect(
        save(
          'Id,Iq',
          numbers.map((id) => `${id},${100 - id}`),
        ),
      ),
    ),
  ).toEqual([1, 2, 3]);
  expect(filteredIn(await inspect(save('fluid', numbers)))).toEqual([1, 2]);
});
