import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codesOf, HALF, IDENTITY, inspect, runFile } from '../../support/filtering.ts';
import { useScratchFolder } from '../../support/scratch.ts';
import { largestGap, noise, readWav, reference, writeWav } from '../../support/signals.ts';

const at = useScratchFolder();

function save(content) {
  writeFileSync(at('in.csv'), content);
  return at('in.csv');
}

async function through(content, options = {}, filter = HALF) {
  await runFile(filter, save(content), at('out.csv'), { force: true, ...options });
  return readFileSync(at('out.csv'), typeof content === 'string' ? 'utf8' : null);
}

const numbersIn = (text) =>
  text
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
const timed = (times) => `time,v\n${times.map((time, n) => `${time},${n % 3}`).join('\n')}`;
const hundredths = Array.from({ length: 100 }, (_, n) => n / 100);

const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16, big-endian': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
};

test.each(Object.entries(ENCODINGS))(
  'only the filtered cells of %s change, with any line end',
  async (_name, encode) => {
    for (const end of ['\n', '\r\n', '\r', '\r\r\n']) {
      const table = ([a, b, c]) =>
        encode(
          [
            'Öl;;',
            'Zeit;Druck (µbar);Notiz',
            `0,00; ${a} ;"grün; ja"`,
            '',
            `0,010;"${b}";`,
            '# Pause',
            `2E-2;${c};ß`,
            ';;',
          ].join(end),
        );
      expect(await through(table(['1,5', '-2,50', '1E3']))).toEqual(table(['0,75', '-1,25', '500']));
      expect(await inspect(at('in.csv'))).toMatchObject({
        sampleRate: 100,
        channels: [{ name: 'Druck (µbar)', unit: 'µbar' }],
        warnings: [],
      });
    }
  },
);

test('rows, quotes and characters that straddle two reads are whole', async () => {
  const x = noise(30_000);
  const table = (values) =>
    `note,v\r\n${values.map((value, n) => `"ü😀\r\n${'x'.repeat(n % 7)}",${value}`).join('\r\n')}\r\n`;
  const encode = ENCODINGS['UTF-16'];
  expect((await through(encode(table(x)))).equals(encode(table(x.map((value) => value / 2))))).toBe(true);
  const filter = { sos: [[1, 2, 1, 1, -0.5, 0.25]] };
  const output = await through(`v\n${x.join('\n')}`, { blockFrames: 7001 }, filter);
  expect(largestGap(numbersIn(output).flat(), reference(filter, x))).toBeLessThan(1e-14);
});

test('numbers are read exactly, and printed with the shortest digits that read back the same', async () => {
  const bits = fc.sample(fc.array(fc.integer(), { minLength: 2, maxLength: 2 }), 5000);
  const doubles = [...new Float64Array(Int32Array.from(bits.flat()).buffer)].filter(Number.isFinite);
  const powers = Array.from({ length: 2098 }, (_, n) => 2 ** (n - 1074));
  const spelled = [
    ...doubles,
    ...powers,
    ...noise(5000).map((value, n) => value * 10 ** ((n % 40) - 12)),
  ].flatMap((value, n) => [String(value), value.toExponential(n % 22)]);
  const cells = [
    '0.5',
    '9007199254740993',
    '9007199254740995',
    '1e23',
    '1e21',
    '123e18',
    '1e-7',
    '.000001',
    '5.',
    ...spelled,
  ].filter((cell) => Number.isFinite(Number(cell)));
  const output = await through(cells.join('\n'), {}, IDENTITY);
  expect(output.split('\n').filter((cell, n) => cell !== String(Number(cells[n])))).toEqual([]);
});

test.each([
  ['t;v\n0,5;1.234,5\n1;2.000\n', 't;v\n0,5;617,25\n1;1000\n'],
  ['t,v\n0.5,"1,234.5"\n1,−2\n1.5,(4)\n2,1.0D+01\n', 't,v\n0.5,"617.25"\n1,-1\n1.5,-2\n2,5\n'],
  ['a;b\n1;5\n7;3\n', 'a;b\n0,5;2,5\n3,5;1,5\n'],
  ['a,b\n1,5\n7,3\n', 'a,b\n0.5,2.5\n3.5,1.5\n'],
  ['0,05\n1,5\n', '0,025\n0,75\n'],
  ['t,v\n,-\n0.5,２\n1,4\n', 't,v\n,-\n0.5,1\n1,2\n'],
  ['a|b\n1.5|5\n1|3\n', 'a|b\n0.75|2.5\n0.5|1.5\n'],
  ['size,v\n3" disc,1.5\n"open,2.5\nthird,1\n', 'size,v\n3" disc,0.75\n"open,1.25\nthird,0.5\n'],
])('spelling %#', async (input, output) => expect(await through(input)).toBe(output));

test('what is ambiguous is refused with the option that resolves it', async () => {
  await expect(through('7,5\n3,25\n')).rejects.toThrow(/line 1: .*two columns, or one number/);
  expect(await through('7,5\n3,25\n', { separator: 'comma' })).toBe('3.5,2.5\n1.5,12.5\n');
  expect(await through('7,5\n3,25\n', { decimal: 'comma' })).toBe('3,75\n1,625\n');
  await expect(through('a\tb\n1,234\t2\n5\t1\n')).rejects.toThrow(
    /line 2: .*"1,234" could be a decimal comma/,
  );
  expect(await through('a\tb\n1,234\t2\n5\t1\n', { decimal: 'point' })).toBe('a\tb\n617\t1\n2.5\t0.5\n');
});

test('an index is never taken for seconds, and a filter with a rate then asks for one', async () => {
  for (const name of ['time', 'n', 'Sample Index'])
    expect((await inspect(save(`${name},v\n0,4\n1,2\n2,3\n`))).sampleRate).toBeNull();
  await expect(through('n,v\n0,4\n1,2\n', {}, { ...HALF, sampleRate: 50 })).rejects.toThrow(
    /Give the sample rate/,
  );
  expect(await through('n,v\n0,4\n1,2\n', { sampleRate: 50 }, { ...HALF, sampleRate: 50 })).toBe(
    'n,v\n0,2\n1,1\n',
  );
});

test("dates are read in the order that gives even steps, and a spreadsheet's day numbers are not seconds", async () => {
  const days = Array.from({ length: 11 }, (_, day) => `03/${String(day + 1).padStart(2, '0')}/2024`);
  expect((await inspect(save(timed(days)))).sampleRate).toBeCloseTo(1 / 86_400, 12);
  await expect(through(timed(days.toSpliced(4, 2)))).rejects.toThrow(/the day or the month first/);
  const serials = save(timed(hundredths.map((time) => 45_000 + time)));
  expect((await inspect(serials)).sampleRate).toBeNull();
  expect((await inspect(serials, { timeUnit: 'd' })).sampleRate).toBeCloseTo(1 / 864, 9);
});

test.each([
  ['# fs = 48 kHz', 48_000],
  ['"Sampling rate (MHz)",2.5', 2.5e6],
  ['Sample Rate: 44,100 Hz', 44_100],
  ['Sample rate,250,250', 250],
  ['Sample Rate: 100 ms', 10],
  ['Interval= 0.002 s', 500],
  ['FS: 10 V', null],
  ['Scan rate: 0.1 V/s', null],
  ['Frequency: 1 kHz', null],
])('the header line %s gives the rate %s', async (line, rate) => {
  expect((await inspect(save(`${line}\na,b\n1.5,2\n0.5,3\n`))).sampleRate).toBe(rate);
});

test('every guess can be overridden', async () => {
  const table = '1,2,3\n9,9,9\n4,0,5\n6,20,7\n';
  const options = { headerLine: 1, dataLine: 3, timeColumn: '2', timeUnit: 'ms', columns: ['3'] };
  expect(await through(table, options)).toBe('1,2,3\n9,9,9\n4,0,2.5\n6,20,3.5\n');
  expect((await inspect(at('in.csv'), options)).sampleRate).toBe(50);
  expect(await through('time,v\n1,2\n', { timeColumn: 'none' })).toBe('time,v\n0.5,1\n');
  expect(
    (await inspect(save(Buffer.from('\xe8as\n1\n', 'latin1')), { textEncoding: 'windows-1250' })).channels[0]
      .name,
  ).toBe('čas');
  const dates = save('date,v\n01/02/2024,1\n01/03/2024,2\n');
  expect((await inspect(dates, { dateOrder: 'mdy' })).sampleRate).toBeCloseTo(1 / 86_400, 12);
  await expect(through(table, { columns: ['x'] })).rejects.toThrow(/no column "x".*1 \(Column 1\)/);
});

test('missing values are located, and interpolated or kept', async () => {
  const table = 't,a,b\n0,2,\n0.1,NaN,4\n0.2,6,#N/A\n0.3,8\n0.4,ERR,10\n';
  await expect(through(table)).rejects.toThrow(/line 2: column 3 \(b\) is empty \(5 values/);
  await expect(through(table, { columns: ['a'] })).rejects.toThrow(/line 3: column 2 \(a\) holds "NaN"/);
  expect(await through(table, { missing: 'interpolate' })).toBe(
    't,a,b\n0,1,2\n0.1,2,2\n0.2,3,3\n0.3,4,4\n0.4,4,5\n',
  );
  expect(await through(table, { missing: 'split' }, { b: [1, 1] })).toBe(
    't,a,b\n0,2,\n0.1,NaN,4\n0.2,6,#N/A\n0.3,14\n0.4,ERR,10\n',
  );
  expect(await through('v\n2\n""\nNaN\n8\n', { missing: 'interpolate' })).toBe('v\n1\n"2"\n3\n4\n');
});

test('a column that starts late is a channel with gaps, not text', async () => {
  const table = `a,b\n${'1.5,\n'.repeat(500)}1.5,2\n`;
  await expect(through(table)).rejects.toThrow(/line 2: column 2/);
});

test('text among the samples is located, and a footer is kept with a warning', async () => {
  const lines = timed(hundredths).split('\n');
  for (const line of [1, 2, 5, 51])
    await expect(through(lines.with(line, 'oops,1').join('\n'))).rejects.toThrow(
      `line ${line + 1}: "oops,1"`,
    );
  await expect(through(lines.toSpliced(51, 0, 'time,v').join('\n'))).rejects.toThrow(/line 52/);
  await expect(through(`a,b\n${'1.5,2\n'.repeat(500)}1,5,2\n`)).rejects.toThrow(/line 502: .*column 3/);
  expect(await through('t,v\n0.1,2\n0.2,4\nTotal,6\n')).toBe('t,v\n0.1,1\n0.2,2\nTotal,6\n');
  expect(codesOf(await inspect(at('in.csv')))).toEqual(['footer']);
  expect(codesOf(await inspect(save(timed(['0:01', '0:02']))))).toEqual(['clock-guessed']);
  expect(codesOf(await inspect(save('v\n1\n2\n\n3\n4\n')))).toEqual(['blank-rows']);
  expect(codesOf(await inspect(save('a,b\n1.5,3 V\n0.5,4 V\n')))).toEqual(['text-column']);
});

test.each([
  ['a lost row', hundredths.toSpliced(50, 1), /line 52: .*pauses.* 1 sample is missing at 100 Hz/],
  [
    'a lost row among times without their zeros',
    [...hundredths, 1]
      .map((time) => time + 9)
      .toSpliced(50, 1)
      .map((time) => Number(time.toFixed(2))),
    /line 52/,
  ],
  ['a repeated time', hundredths.toSpliced(50, 0, 0.5), /line 53: .*uneven/],
  ['a pause', hundredths.map((time) => (time + (time > 0.7 ? 5 : 0)).toFixed(4)), /line 73: .*pauses/],
  ['a change of rate', hundredths.map((time) => (time + 0.2 * Math.max(0, time - 0.5)).toFixed(4)), /uneven/],
  ['time that starts again', [...hundredths, ...hundredths], /line 102: .*goes back/],
])('%s is located', async (_name, times, message) => {
  await expect(through(timed(times))).rejects.toThrow(message);
  expect(codesOf(await runFile(HALF, at('in.csv'), at('even.csv'), { sampleRate: 100 }))).toEqual([
    'uneven-time',
  ]);
});

test('uneven steps are resampled from their own times, without aliasing', async () => {
  const times = noise(20_000).map((jitter, n) => 5 + (n + 1.5 * jitter) / 10);
  const wave = (time) => Math.sin(time / 20);
  const table = `Time (ms),v\n${times.map((time) => `${time},${wave(time) + Math.sin((2 * Math.PI * time) / 7.3)}`).join('\n')}`;
  const output = await through(table, { resample: 100 }, IDENTITY);
  const rows = numbersIn(output);
  expect([output.split('\n')[0], rows.length, rows[1][0] - rows[0][0]]).toEqual([
    'Time (ms),v',
    200,
    expect.closeTo(10, 9),
  ]);
  const middle = rows.slice(70, 130);
  expect(
    largestGap(
      middle.map(([, value]) => value),
      middle.map(([time]) => wave(time)),
    ),
  ).toBeLessThan(1e-3);
});

test('a resampled table keeps its dialect, and its titles cannot become formulas', async () => {
  const encode = ENCODINGS['Windows-1252'];
  const table = encode('t (s);=cmd(µ);note\r\n0;0;a\r\n0,1;1;b\r\n1;10;c\r\n');
  expect(await through(table, { resample: 2 })).toEqual(
    encode("t (s);'=cmd(µ)\r\n0;0\r\n0,5;2,5\r\n1;5\r\n"),
  );
});

test('WAV to CSV and back loses nothing', async () => {
  const channels = [noise(1000, 1), noise(1000, 2)];
  await runFile(IDENTITY, writeWav(at('in.wav'), channels, 44_100), at('table.tsv'));
  const report = await runFile(IDENTITY, at('table.tsv'), at('back.wav'));
  expect([readWav(at('back.wav')), report.warnings]).toMatchObject([{ rate: 44_100, channels }, []]);
  await expect(runFile(IDENTITY, save('v\n1\n'), at('x.wav'))).rejects.toThrow(/Give the sample rate/);
});

test('the limits on columns and line length are stated', async () => {
  await expect(inspect(save('1.5,'.repeat(5000)))).rejects.toThrow(/line 1: .*limit of 4096/);
  await expect(inspect(save(`v\n1\n${'x'.repeat(3e6)}`))).rejects.toThrow(/line 3: .*limit of 1 MB/);
  await expect(inspect(save('only,words\nin,here\n'))).rejects.toThrow(/no rows of numbers/);
});

test.each([
  'Notes\n\nMeasured in 2018 on the old bench.\nThe probe was loose.\n',
  'Invoice 17 is overdue\n',
  'Dear all, the gain is, 2.5\nand that is all.\n',
])('text with a number in it is no signal: %j', async (text) => {
  await expect(inspect(save(text))).rejects.toMatchObject({ code: 'no-samples' });
});

test('a few labeled rows are still a table, and a design file is not', async () => {
  expect((await inspect(save('site,note,level\nroof,calm,1.5\n'))).frames).toBe(1);
  expect((await inspect(save('site,level\nroof,1.5\nyard,2.5\nTotal,4\n'))).frames).toBe(2);
  writeFileSync(at('filter.json'), JSON.stringify({ b: noise(20) }, null, 1));
  await expect(inspect(at('filter.json'))).rejects.toThrow(/is JSON/);
});

test("a table that is made from another format keeps the unit and the start of that file's times", async () => {
  await runFile(HALF, save('t (ms),v\n5000,1\n5002,3\n5004,2\n5006,8\n'), at('times.npz'));
  await runFile(HALF, at('times.npz'), at('times.csv'));
  expect(readFileSync(at('times.csv'), 'utf8')).toBe('Time (ms),v\n5000,0.25\n5002,0.75\n5004,0.5\n5006,2\n');
});
