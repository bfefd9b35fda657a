import { readdirSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TapwrightError } from '../../../src-shared/errors.ts';
import { HALF, inspect, runFile } from '../../support/filtering.ts';
import { useScratchFolder } from '../../support/scratch.ts';
import { chunk, formatChunk, integer, riff } from '../../support/signals.ts';

const at = useScratchFolder();
const RUNS = Number(process.env.RUNS ?? 80);
const data = chunk('data', Buffer.from(Array.from({ length: 48 }, (_, n) => (n * 37) % 64)));

const WAVS = [
  riff([formatChunk({ channels: 2 }), chunk('LIST', 'INFOx'), data]),
  riff([formatChunk({ width: 3, mask: 4 }), data, chunk('cue ', 'c'.repeat(28))]),
  riff([formatChunk({ tag: 3, width: 4 }), data]),
  riff([formatChunk({ tag: 0x11, bits: 4, block: 20 }), chunk('fact', integer(70, 4)), data]),
  riff(
    [
      chunk('ds64', Buffer.concat([integer(0, 8), integer(48, 8), Buffer.alloc(12)])),
      formatChunk({ tag: 6, width: 1 }),
      data,
    ],
    'RF64',
  ),
];
const TABLES = [
  'time,a,b\n0,1.5,2\n0.1,-2e3,3\n0.2,3,4\n0.3,1,5\n',
  '\uFEFFTitel;\r\nZeit;"Wert; roh"\r\n(ms);(V)\r\n0,5;1,5\r\n1,0;2,5\r\n1,5;\r\n2,0;7\r\n',
  '#Sample rate: 5 kHz\nn  v\n0  1.5\n1  2.5\n2  0.5\n',
  'date\tv\tnote\n01/02/2024 10:00:01\t1\t"a\nb"\n01/02/2024 10:00:02\t2\tc\n',
].flatMap((text) => [Buffer.from(text), Buffer.from(text, 'utf16le')]);

const edits = (bytes) =>
  fc.array(
    fc.record({
      place: fc.nat(200),
      cut: fc.constantFrom(0, 1, 1, 1, 4, 200),
      put: fc.array(bytes, { maxLength: 2 }),
    }),
    { minLength: 1, maxLength: 4 },
  );

function mutated(original, changes) {
  return changes.reduce((bytes, { place, cut, put }) => {
    const start = place % (bytes.length + 1);
    // A single cut overwrites, which keeps the rest of a binary file in its place.
    return Buffer.concat([
      bytes.subarray(0, start),
      Buffer.from(put),
      bytes.subarray(start + (cut === 1 ? put.length : cut)),
    ]);
  }, original);
}

test.each([
  ['wav', WAVS, fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0x7f, 0x80, 0xff))],
  ['csv', TABLES, fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from(',;\t "\n\r.-e09#:')))],
])('a damaged %s file gives a result or a located error', async (extension, originals, bytes) => {
  const [input, output] = [at(`in.${extension}`), at(`out.${extension}`)];
  const outcomes = new Set();
  const options = fc.constantFrom({}, { missing: 'interpolate' }, { missing: 'split', zeroPhase: true });
  const property = fc.asyncProperty(
    fc.constantFrom(...originals),
    edits(bytes),
    options,
    async (original, changes, mode) => {
      writeFileSync(input, mutated(original, changes));
      try {
        const { frames } = await inspect(input);
        expect((await runFile(HALF, input, output, { ...mode, force: true })).frames).toBe(frames);
        outcomes.add('result');
      } catch (error) {
        if (!(error instanceof TapwrightError)) throw error;
        const isWholeFile = /^(empty-file|unsupported-(format|encoding)|unknown-rate)$/.test(error.code);
        expect([error.info.kind, isWholeFile || error.info.place !== undefined], error.message).toEqual([
          'input',
          true,
        ]);
        outcomes.add('error');
      }
      expect(readdirSync(at()).filter((name) => name.startsWith('.'))).toEqual([]);
    },
  );
  await fc.assert(property, { numRuns: RUNS });
  expect(outcomes.size).toBe(2);
});
