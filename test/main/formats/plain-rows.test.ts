// The kernels for plain rows against the general code, which must give the same bytes and the same reports.
import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { PlainRows } from '../../../src-main/formats/table/read/plain-rows.ts';
import { RowScanner } from '../../../src-main/formats/table/text/rows.ts';
import { runFile } from '../../support/filtering.ts';
import { useScratchFolder } from '../../support/scratch.ts';
import '../../support/seed.ts';

const at = useScratchFolder();
afterEach(() => vi.restoreAllMocks());

async function outcomeOf(options) {
  const attempt = (promise) => promise.catch(({ info, message }) => info ?? expect.unreachable(message));
  writeFileSync(at('out.csv'), '');
  return {
    report: await attempt(
      runFile({ b: [0.3, 0.7] }, at('in.csv'), at('out.csv'), { force: true, ...options }),
    ),
    text: readFileSync(at('out.csv'), 'latin1'),
  };
}

/** Returns the outcome, and the rows that the kernels took. */
async function compare(text, options = {}) {
  writeFileSync(at('in.csv'), text, 'latin1');
  const skip = vi.spyOn(RowScanner.prototype, 'skip');
  const fast = await outcomeOf(options);
  const taken = skip.mock.calls.reduce((total, [rows]) => total + rows, 0);
  vi.spyOn(PlainRows, 'suits').mockReturnValue(false);
  const general = await outcomeOf(options);
  vi.restoreAllMocks();
  expect(fast.report).toEqual(general.report);
  expect(fast.text === general.text).toBe(true);
  return { ...fast, taken };
}

const ODD_CELLS = [
  '',
  ' ',
  'NaN',
  '"1.5"',
  '"a\nb"',
  '1"',
  ' 2.5  ',
  '\t3',
  '+4',
  '.5',
  '5.',
  '-0',
  '1D2',
  '1e-320',
  '1e999',
  '0.12345678901234567890123',
  '9007199254740993',
  'a longer piece of text é',
  '\0',
];
const ODD_LINES = ['', '# note', 'text', ' ', '1'];
const ODD_ENDS = ['\r', '\r\r\n', '\r\n', '\n', ' \n'];

const table = fc.record({
  dialect: fc.constantFrom(
    [',', '.'],
    [', ', '.'],
    [';', ','],
    ['\t', '.'],
    ['  ', '.'],
    [' \t', ','],
    ['|', '.'],
  ),
  lineEnd: fc.constantFrom('\n', '\r\n'),
  hasTime: fc.boolean(),
  hasText: fc.boolean(),
  isOpenEnded: fc.boolean(),
  hasLastLineEnd: fc.boolean(),
  print: fc.constantFrom(
    String,
    (value) => value.toFixed(4),
    (value) => value.toExponential(6),
  ),
  oddities: fc.array(
    fc.record({
      row: fc.integer({ min: 3, max: 29 }),
      kind: fc.constantFrom('cell', 'cell', 'cell', 'line', 'end', 'short', 'long'),
      choice: fc.nat(1000),
    }),
    { maxLength: 4 },
  ),
  options: fc.record({
    missing: fc.constantFrom('split', 'interpolate', undefined),
    skipText: fc.constantFrom(true, true, false),
    columns: fc.constantFrom(undefined, ['b']),
  }),
});

function textOf({
  dialect: [separator, mark],
  lineEnd,
  hasTime,
  hasText,
  isOpenEnded,
  hasLastLineEnd,
  print,
  oddities,
}) {
  const row = (time, a, text, b) => [
    ...(hasTime ? [time] : []),
    a,
    ...(hasText ? [text] : []),
    b,
    ...(isOpenEnded ? [''] : []),
  ];
  const rows = Array.from({ length: 30 }, (_, n) => ({
    cells: row(
      String(n / 8),
      print(Math.sin(n)),
      'a_word_of_over_sixteen_letters',
      print(1e3 * Math.cos(7 * n)),
    ),
    end: n < 29 || hasLastLineEnd ? lineEnd : '',
  }));
  for (const { row: index, kind, choice } of oddities) {
    const pick = (list) => list[choice % list.length];
    const { cells } = rows[index];
    if (kind === 'cell') cells[(choice >> 5) % cells.length] = pick(ODD_CELLS);
    else if (kind === 'line') rows[index].end = lineEnd + pick(ODD_LINES) + lineEnd;
    else if (kind === 'end') rows[index].end = pick(ODD_ENDS);
    else if (kind === 'short') cells.pop();
    else cells.push(pick(['', '7', 'x']));
  }
  const lines = rows.map(({ cells, end }) => cells.join(separator).replaceAll('.', mark) + end);
  return row('time', 'a', 'note', 'b').join(separator) + lineEnd + lines.join('');
}

test('tables of any dialect with odd cells and lines come out the same', async () => {
  const numRuns = 40;
  let [taken, written] = [0, 0];
  await fc.assert(
    fc.asyncProperty(table, async (shape) => {
      const outcome = await compare(textOf(shape), shape.options);
      taken += outcome.taken;
      written += Number(outcome.text !== '');
    }),
    { numRuns },
  );
  expect(taken).toBeGreaterThan(25 * numRuns);
  expect(written).toBeGreaterThan(numRuns / 2);
});

test('rows that straddle reads, blocks and writes come out the same', async () => {
  const rows = Array.from(
    { length: 30_000 },
    (_, n) => `${Math.sin(n)},${(n % 977) / 8},${(1e3 + n / 3).toExponential(7)}`,
  );
  const { report, taken } = await compare(['a,b,time (s)', ...rows].join('\r\n'));
  expect(report).toMatchObject({ frames: 30_000, sampleRate: 3 });
  expect(taken).toBeGreaterThan(2 * 29_900);
});
