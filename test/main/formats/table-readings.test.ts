// Tables as loggers and laboratories write them, each with the values of `level` in its first channel.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describeReading } from '../../../src-shared/signal/reading.ts';
import { codesOf, HALF, inspect, runFile } from '../../support/filtering.ts';
import { useScratchFolder } from '../../support/scratch.ts';

const at = useScratchFolder();
const FRAMES = 40;
const level = (n) => [0.5, -1.25, 3.5, 0.75, -2][n % 5];
const rows = (row, count = FRAMES) => Array.from({ length: count }, (_, n) => row(n, level(n)));
const stamp = (milliseconds) => new Date(4e7 + milliseconds).toISOString().slice(11, 23);

function save(lines) {
  writeFileSync(at('in.csv'), `${lines.flat().join('\n')}\n`);
  return at('in.csv');
}

async function through(lines, options = {}, filter = HALF) {
  await runFile(filter, save(lines), at('out.csv'), { force: true, ...options });
  return readFileSync(at('out.csv'), 'utf8').trimEnd().split('\n');
}

const errorOf = (promise) =>
  promise.then(
    () => expect.unreachable(),
    ({ info }) => info,
  );

/** The rate, the names of the channels, the lines with a gain applied, and the options. */
const READINGS = {
  'a start time and a rate': [
    32,
    ['Column 1', 'Column 2'],
    (g) => ['1600000000.0, 1600000000.0', '32.0, 32.0', rows((_, v) => `${g * v}, ${g}`)],
  ],
  'a time titled only by its unit': [
    125,
    ['[mV]'],
    (g) => ['[ms],[mV]', rows((n, v) => `${8 * n},${g * v}`)],
  ],
  'a rounded time titled by its unit, after the signal': [
    128,
    ['v'],
    (g) => ['Fs = 128 Hz', 'v,(sec)', rows((n, v) => `${g * v},${(n / 128).toFixed(3)}`)],
  ],
  'names and units that leave out a column': [
    50,
    ['Column 2', 'ch1'],
    (g) => ['time,,ch1', '(sec),,(mV)', rows((n, v) => `${n / 50},${g * v},${g * v}`)],
  ],
  'ticks with a fraction': [4, ['v'], (g) => ['serial,tick,v', rows((n, v) => `7,${95 + n / 4},${g * v}`)]],
  'a date and time without colons': [
    50,
    ['v'],
    (g) => ['Time,v', rows((n, v) => `2024-05-01--${stamp(20 * n).replace(/\.0{0,2}|:/g, '-')},${g * v}`)],
  ],
  'a drawn line above the samples': [
    100,
    ['Column 1', 'Column 2'],
    (g) => ['sampling frequency: 100 Hz', '-----****-----', '', rows((_, v) => `${g * v} ${g * v}`)],
  ],
  'a count and a step': [50, ['Column 2'], (g) => ['40 0.02', rows((n, v) => `${(n + 1) / 50} ${g * v}`)]],
  'listed channels and a row of counts': [
    500,
    ['ECG CH1', 'EDA CH9'],
    (g) => [
      'a.acq',
      '2 msec/sample',
      '2 channels',
      'ECG',
      'mV',
      'EDA',
      'uS',
      'CH1\tCH9',
      '9000\t9000',
      rows((_, v) => `${g * v}\t${-g * v}`),
    ],
  ],
  'milliseconds in camel case': [250, ['v'], (g) => ['time_milliSec,v', rows((n, v) => `${4 * n},${g * v}`)]],
  'a unit that the header settles': [
    400,
    ['v'],
    (g) => ['# 400 samples per second', 'time,v', rows((n, v) => `${2.5 * n},${g * v}`)],
  ],
  'a second time': [
    100,
    ['v'],
    (g) => ['time (s),v,host_time', rows((n, v) => `${n / 100},${g * v},${5 + n + (n % 2) / 2}`)],
  ],
  'a date in parts': [
    1 / 600,
    ['v'],
    (g) => [
      'YY MM DD hh mm v',
      rows((n, v) => `2021 03 ${n < 6 ? '09 23' : `10 ${Math.floor(n / 6) - 1}`} ${(n % 6) * 10} ${g * v}`),
    ],
  ],
  'seconds and nanoseconds': [
    20,
    ['v'],
    (g) => ['secs,nsecs,v', rows((n, v) => `${1.6e9 + Math.floor(n / 20)},${(n % 20) * 5e7},${g * v}`)],
  ],
  'a date after the time': [
    1,
    ['v'],
    (g) => ['when,v', rows((n, v) => `${stamp(1000 * n).slice(0, 8)} 17/04/2014,${g * v}`)],
  ],
  'a clock after the values': [null, ['Column 1'], (g) => rows((n, v) => `${g * v} ${1008684 + 8004 * n}`)],
  'names listed in a comment': [
    100,
    ['A1'],
    (g) => [
      '# {"sampling rate": 100, "column": ["nSeq", "A1"]}',
      '# EndOfHeader',
      rows((n, v) => `${n % 16}\t${g * v}`),
    ],
  ],
  'a start time and a word': [
    4,
    ['Column 2'],
    (g) => ['1600000000.0, IBI', rows((n, v) => `${n / 4},${g * v}`)],
  ],
  'counters and markers': [
    null,
    ['v'],
    (g) => [
      'v,PacketCounter,Event Marker,label,c',
      rows((n, v) => `${g * v},${2 * n},${Number(n === 9)},3,${(n + 250) % 256}`),
    ],
  ],
  'frames under groups of names': [
    200,
    ['Heel X', 'Heel Y', 'Toe X', 'Toe Y'],
    (g) => [
      'Trajectories',
      '200',
      ',,Heel,,Toe,',
      'Frame,Sub Frame,X,Y,X,Y',
      ',,mm,mm,mm,mm',
      rows((n, v) => `${n + 1},0,${g * v},${g},${g},${g}`),
    ],
  ],
  'keys over their values': [
    60,
    ['Hip X1', 'Hip Y1'],
    (g) => [
      'DataRate\tUnits',
      '60\tmm',
      'Frame#\tTime\tHip',
      '\t\tX1\tY1',
      rows((n, v) => `${n + 1}\t${(n / 60).toFixed(3)}\t${g * v}\t${g}`),
    ],
  ],
  'names after a key': [
    10,
    ['Force'],
    (g) => ['Interval=\t0.1 s', 'ChannelTitle=\tForce', 'Range=\t5 N', rows((n, v) => `${n / 10}\t${g * v}`)],
  ],
  'names and values': [null, ['ax', 'ay'], (g) => ['Ready', rows((_, v) => `ax:${g * v},ay:${g}`)]],
  'names, values and units': [50, ['Temp'], (g) => rows((n, v) => `millis = ${20 * n} | Temp = ${g * v} C`)],
  'names and values between blanks': [null, ['X', 'Y'], (g) => rows((_, v) => `X: ${g * v} Y: ${g}`)],
  'a label before plain values': [
    null,
    ['Accel', 'Column 2'],
    (g) => rows((_, v) => `Accel: ${g * v}, ${g}`),
  ],
  'stamps in bursts': [
    100,
    ['a', 'b'],
    (g) => [`${stamp(0)} -> a,b`, rows((n, v) => `${stamp(30 * Math.floor(n / 3))} -> ${g * v},${g}`)],
  ],
  'stamps in brackets, and a message': [
    50,
    ['v'],
    (g) => rows((n, v) => `[${stamp(20 * n)}] v=${g * v}`).toSpliced(20, 0, `[${stamp(390)}] Battery: 3.7`),
    { skipText: true },
  ],
  messages: [
    10,
    ['v'],
    (g) => ['t,v', rows((n, v) => `${n / 10},${g * v}`).toSpliced(9, 0, 'MOTOR ON', '0.85,valve open')],
    { skipText: true },
  ],
  'a wrapped signal': [
    200,
    ['Signal'],
    (g) => [
      'A record',
      'NPTS=   40, DT=   .0050 SEC',
      rows((line) => rows((n) => (6 * line + n < 40 ? `  ${g * level(6 * line + n)}` : ''), 6).join(''), 7),
    ],
  ],
  'the second of two tables': [
    20,
    ['w'],
    (g) => ['t,a,b', rows((n) => `${n / 10},1,2`), '', 'Run 2', 't,w', rows((n, v) => `${n / 20},${g * v}`)],
    { recording: 2 },
  ],
  'a time that starts again': [
    10,
    ['v'],
    (g) => [
      't,v',
      rows((n) => `${n / 10},1`),
      rows((n, v) => `${n / 10},${g * v}`),
      rows((n) => `${n / 10},1`),
    ],
    { recording: 2 },
  ],
  'two sensors in turn': [
    100,
    ['v'],
    (g) => ['time,sensor,v', rows((n, v) => [`${n / 100},ACC,9.5`, `${n / 100},GYR,${g * v}`]).flat()],
    { recording: 2 },
  ],
  'the slower of two rates': [
    25,
    ['ACC'],
    (g) => [
      'X[s],EMG,X[s],ACC',
      rows((n, v) => `${n / 100},1.5,${n < 40 ? `${n / 25},${g * v}` : ','}`, 160),
    ],
    { recording: 2 },
  ],
};

test.each(Object.entries(READINGS))('%s', async (_name, [rate, names, lines, options = {}]) => {
  const info = await inspect(save(lines(1)), options);
  expect(info).toMatchObject({ frames: FRAMES, obstacles: [], channels: names.map((name) => ({ name })) });
  expect(info.channels[0]).toMatchObject({ min: -2, max: 3.5 });
  expect(rate ? info.sampleRate / rate : info.sampleRate).toEqual(rate && expect.closeTo(1, 2));
  expect(await through(lines(1), options)).toEqual(lines(0.5).flat());
});

test('whole numbers under a row of decimals are not a header and decimal commas', async () => {
  const info = await inspect(save(['0.00,0.00', rows((n) => `${(n * 37) % 100},${((n * 53) % 90) - 20}`)]));
  expect(info).toMatchObject({ frames: 41, table: { headerLine: 0, decimal: 'point' }, channels: [{}, {}] });
});

test('a first row without its value is a missing sample', async () => {
  await expect(through(['id,v', 'B,', rows((_, v) => `B,${v}`)])).rejects.toThrow(
    /line 2: column 2 \(v\) is empty/,
  );
});

test('a message does not hide the labeled rows above it', async () => {
  const lines = rows((n, v) => `S${n},${v}`).toSpliced(10, 0, 'restart');
  await expect(through(lines)).rejects.toThrow(/line 11: "restart"/);
});

test('a first row far from the rest is kept, with a warning whose fix leaves it out', async () => {
  const { frames, warnings } = await inspect(save(['500', rows((_, v) => v)]));
  expect([frames, warnings]).toMatchObject([
    41,
    [{ code: 'first-row-doubtful', fixes: [{ options: { dataLine: 2 } }] }],
  ]);
});

test.each([
  ['Logged at 25 Hz', 25],
  ['FREQUENCY,120', 120],
  ['// Update Rate: 60.0Hz', 60],
  ['Capture Frame Rate,240,Export Frame Rate,120', 120],
  ['SAMPLING INTERVAL (sec) : 0.01', 100],
  ['Values are 4 ms apart', 250],
  ['Lowpass filter at 25 Hz', null],
  ['Epoch Period (hh:mm:ss) 00:00:02', 0.5],
  ['40 0.0100', 100],
  ['Baud rate: 9600', null],
])('the header line %s gives the rate %s', async (line, rate) => {
  expect((await inspect(save([line, 'a,b,c', rows((_, v) => `${v},1,2`)]))).sampleRate).toBe(rate);
});

test('channels in rows and an uncounted wrapped signal are refused by name', async () => {
  const wave = (n) => Math.sin(n / 5).toFixed(4);
  const inRows = rows((row) => rows((n) => wave(n + 11 * row), 200).join(','), 8);
  const wrapped = rows((row) => rows((n) => wave(n + 5 * row), 5).join(' '));
  await expect(through(inRows)).rejects.toThrow(/channels seem to be in rows/);
  await expect(through(wrapped)).rejects.toThrow(/one signal wrapped over lines of 5 values/);
  expect(await through(wrapped, { columns: ['1-5'] })).toHaveLength(FRAMES);
  const channels = rows((n) => rows((channel) => wave(n + 9 * channel), 5).join(' '));
  expect((await inspect(save(channels))).warnings).toEqual([]);
});

test('several recordings are listed, and a repeated header can be skipped', async () => {
  const lines = ['t,v', rows((n, v) => `${n / 10},${v}`).toSpliced(15, 0, 't,v')];
  const { code, fixes } = await errorOf(through(lines));
  expect([code, fixes.map(({ options }) => options)]).toEqual([
    'stray-line',
    [{ recording: 1 }, { recording: 2 }, { skipText: true }],
  ]);
  expect((await inspect(at('in.csv'))).recordings).toMatchObject([{ frames: 15 }, { frames: 25 }]);
  expect(await inspect(at('in.csv'), { skipText: true })).toMatchObject({ frames: 40, obstacles: [] });
  await expect(inspect(at('in.csv'), { recording: 3 })).rejects.toThrow(/has 2 recordings/);
});

test('named columns pick their own time column', async () => {
  const path = save(['t (s),a,t (s),b', rows((n, v) => `${n / 100},${v},${n / 25},${v}`)]);
  expect(codesOf(await inspect(path))).toEqual(['several-recordings']);
  expect(await inspect(path, { columns: ['b'] })).toMatchObject({ sampleRate: 25, obstacles: [] });
});

test('a guessed time unit is stated, and a rate 1000 times too low suggests milliseconds', async () => {
  const lines = ['time,v,event', rows((n, v) => `${2.5 * n},${v},0`)];
  const info = await inspect(save(lines));
  expect(codesOf(info)).toEqual(['time-unit-guessed']);
  expect(describeReading(info)).toBe(
    '1 channel of 40 samples at 0.4 Hz, from the time column, taken as seconds. Not filtered: time and event (marker).',
  );
  const filter = { ...HALF, sampleRate: 400 };
  const { fixes, repairs = [] } = await errorOf(through(lines, {}, filter));
  expect([fixes.map(({ options }) => options), repairs]).toEqual([[{ timeUnit: 'ms' }], []]);
  expect(await through(lines, fixes[0].options, filter)).toHaveLength(41);
});

test('pairs that run together are not read as their last value', async () => {
  await expect(inspect(save(rows((n, v) => `n:${n}ax:${v}ay:2`)))).rejects.toMatchObject({
    code: 'no-samples',
  });
});

test('very many unnamed columns get a warning', async () => {
  const lines = rows((row) => rows((n) => Math.sin((80 * row + n) ** 2).toFixed(3), 80).join(','), 50);
  expect(codesOf(await inspect(save(lines)))).toEqual(['wide-table']);
});

test.each([
  ['times in an unknown form', ['Time,v', rows((n, v) => `13h08m${n + 10}s,${v}`)], [/Column 1 .*13h08m10s/]],
  [
    'the ends of lists from two sensors',
    rows((n, v) => `imu${n % 2}: [${n % 7},${v},${n % 3}]`),
    [/Column 1 .*remove the brackets/, /Column 3 /],
  ],
])('%s are not passed over without a warning', async (_name, lines, messages) => {
  const { warnings } = await inspect(save(lines));
  expect(warnings).toMatchObject(
    messages.map((text) => ({ code: 'text-column', message: expect.stringMatching(text) })),
  );
});

test.each([
  ["RAW LINE: '", ',', "'"],
  ["INFO:root:got b'", ',', "\\r\\n'"],
  ['data: [', ', ', ']'],
  ['(', ', ', ')'],
])('every value of a list printed as %s1%s2%s is filtered', async (before, separator, after) => {
  const lines = (g) =>
    rows((n, v) => before + [g * v, g * level(n + 1), g * level(n + 2)].join(separator) + after);
  expect(await through(lines(1))).toEqual(lines(0.5));
  expect(codesOf(await inspect(at('in.csv')))).toEqual([]);
});

test.each([
  [" - INFO - RAW LINE: '", "'"],
  [' - imu.serial - DEBUG - ', ''],
  [' [INFO] ', ''],
])("Python's log lines with %s keep their milliseconds", async (before, after) => {
  const time = (n) => `2024-05-01 ${stamp(50 * n).replace('.', ',')}`;
  const lines = (g) => rows((n, v) => `${time(n)}${before}${g * v},${g * level(n + 1)}${after}`);
  expect(await through(lines(1))).toEqual(lines(0.5));
  expect(await inspect(at('in.csv'))).toMatchObject({ sampleRate: 20, warnings: [] });
});
