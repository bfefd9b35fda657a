import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { plainFormat } from '../../../src-main/formats/wav/format.ts';
import { wavBytes } from '../../../src-main/formats/wav/wav-bytes.ts';
import { wavHeader } from '../../../src-main/formats/wav/write-header.ts';
import { Workspace } from '../../../src-main/kernels/workspace.ts';
import { openSignal } from '../../../src-main/signal/input/open-signal.ts';
import { Work } from '../../../src-main/stream/work.ts';
import { UNWATCHED } from '../../../src-shared/protocol/task.ts';
import { codesOf, IDENTITY, inspect, runFile } from '../../support/filtering.ts';
import { useScratchFolder } from '../../support/scratch.ts';
import { chunk, formatChunk, integer, readWav, riff, writeWav } from '../../support/signals.ts';

const at = useScratchFolder();
const SAMPLES = Buffer.concat([0x4000, -0x8000, 0x2000].map((level) => integer(level, 2)));
const VALUES = [0.5, -1, 0.25];
const FORMAT = formatChunk({});

function save(bytes) {
  writeFileSync(at('in.wav'), bytes);
  return at('in.wav');
}

async function decoded(bytes, options = {}) {
  const report = await runFile(IDENTITY, save(bytes), at('float.wav'), {
    encoding: 'float64',
    force: true,
    ...options,
  });
  return { ...readWav(at('float.wav')), codes: codesOf(report) };
}

async function rewritten(bytes, filter = IDENTITY, options = {}) {
  await runFile(filter, save(bytes), at('out.wav'), { force: true, ...options });
  return readFileSync(at('out.wav'));
}

test.each([5, 8, 12, 16, 20, 24, 27, 32, 36, 45, 53, 64])(
  'PCM of %i bits is read, and written as it was, in both byte orders',
  async (bits) => {
    const width = Math.ceil(bits / 8);
    const step = 2 ** -Math.min(bits - 1, 52);
    const values = [-1, 1 - step, step, -0.5, 0, 0.25, -step, 0.75, 0.5];
    const fileIn = (bigEndian, mask = -1) => {
      const levels = values.map((value) => BigInt(value * 2 ** (8 * width - 1)) + (width === 1 ? 128n : 0n));
      const data = chunk('data', Buffer.concat(levels.map((level) => integer(level, width, bigEndian))), {
        bigEndian,
      });
      return riff(
        [formatChunk({ channels: 3, width, bits, bigEndian, mask }), data],
        bigEndian ? 'RIFX' : 'RIFF',
      );
    };
    expect((await decoded(fileIn(false))).channels).toEqual(
      [0, 1, 2].map((channel) => values.filter((_, n) => n % 3 === channel)),
    );
    for (const bigEndian of [false, true]) {
      // Three channels become EXTENSIBLE, except in RIFX.
      expect(await rewritten(fileIn(bigEndian))).toEqual(fileIn(bigEndian, bigEndian ? -1 : 0));
      expect((await inspect(at('in.wav'))).channels[1]).toMatchObject({ min: 0, max: 1 - step });
    }
  },
);

test.each([
  // The levels of ITU-T G.711, on a scale of 32768.
  ['A-law', 6, [0xd5, 0x55, 0xaa, 0x2a, 0x80], [8, -8, 32256, -32256, 5504]],
  ['µ-law', 7, [0xff, 0x7e, 0x80, 0x00, 0xef], [0, -8, 32124, -32124, 132]],
])('%s has the standard levels, and every code comes back', async (_name, tag, codes, levels) => {
  const fileOf = (bytes) => riff([formatChunk({ tag, width: 1 }), chunk('data', Buffer.from(bytes))]);
  expect((await decoded(fileOf(codes))).channels[0].map((value) => 32768 * value)).toEqual(levels);
  // µ-law has two codes for zero.
  const all = [...Array(256).keys()].map((code) => (tag === 7 && code === 0x7f ? 0xff : code));
  expect([...(await rewritten(fileOf(all))).subarray(-256)]).toEqual(all);
});

test('IMA ADPCM is decoded from anywhere in its blocks, and becomes 16-bit PCM', async () => {
  const block = [...[100, 0, 0, 0], ...[0, 0x80, 88, 0], ...[0x77, 0x0f, 0, 0], ...[0xff, 0, 0, 0]];
  const chunks = [
    formatChunk({ tag: 0x11, channels: 2, bits: 4, block: 16 }),
    chunk('fact', integer(12, 4)),
    chunk('data', Buffer.from([...block, ...block])),
  ];
  // By hand: the steps are 7, 16, 34, 73, 66, 60, 55 and 50.
  const left = [100, 111, 141, 78, 87, 95, 102, 108, 114, 100, 111, 141];
  await rewritten(riff(chunks), IDENTITY, { blockFrames: 5 });
  const { width, channels } = readWav(at('out.wav'));
  expect([width, channels[0].map((value) => 32768 * value), channels[1].slice(0, 3)]).toEqual([
    2,
    left,
    [-1, -1, -1],
  ]);
});

const ds64 = chunk('ds64', Buffer.concat([integer(0, 8), integer(6, 8), integer(3, 8), integer(0, 4)]));
const sized = (size) => chunk('data', SAMPLES, { size });

test.each([
  ['data before the format', riff([sized(6), FORMAT]), []],
  ['an odd chunk', riff([chunk('note', 'abc'), FORMAT, sized(6)]), []],
  ['an odd chunk without its padding', riff([chunk('note', 'abc', { pad: false }), FORMAT, sized(6)]), []],
  ['RF64', riff([ds64, FORMAT, sized(0xffffffff), chunk('LIST', 'INFO')], 'RF64'), []],
  ...[0, 0x7fffffff, 0x7ffff000, 0xffffffff].map((size) => [
    `the placeholder ${size}`,
    riff([FORMAT, sized(size)]),
    [],
  ]),
  ['a claim of a gigabyte', riff([FORMAT, sized(1e9)]), ['truncated']],
  ['a wrong frame size', riff([formatChunk({ block: 1 }), sized(6)]), ['inconsistent-header']],
  ['12 bits that are 16', riff([formatChunk({ bits: 2 }), sized(6)]), ['padding-in-use']],
  [
    'stray bytes at the end',
    Buffer.concat([riff([FORMAT, sized(6)]), Buffer.alloc(20, 200)]),
    ['stray-bytes'],
  ],
])('reads %s', async (_name, bytes, codes) => {
  expect(await decoded(bytes)).toMatchObject({ channels: [VALUES], codes });
});

test('the channel mask and all metadata are kept, on their own side of the samples', async () => {
  const format = formatChunk({ width: 3, bits: 20, mask: 0x4 });
  const chunks = [
    format,
    chunk('bext', 'b'.repeat(603)),
    chunk('iXML', '<x/>'),
    chunk('data', integer(0x123450, 3)),
    chunk('cue ', 'c'.repeat(28)),
    chunk('LIST', 'INFO'),
  ];
  expect(await rewritten(riff([chunk('JUNK', '    '), ...chunks, chunk('PEAK', 'stale')]))).toEqual(
    riff(chunks),
  );
  expect((await decoded(riff(chunks))).chunks['fmt '].readUInt32LE(20)).toBe(0x4);
});

test('resampling moves cue points', async () => {
  const cue = Buffer.concat([1, 1, 2, 0, 0, 0, 2].map((field) => integer(field, 4)));
  const { chunks } = await decoded(riff([FORMAT, sized(6), chunk('cue ', cue)]), { resample: 24_000 });
  expect([8, 24].map((offset) => chunks['cue '].readUInt32LE(offset))).toEqual([6, 6]);
});

test.each([16, 24, 32])('%i-bit output rounds to nearest, saturates and counts', async (bits) => {
  const scale = 2 ** (bits - 1);
  writeWav(at('in.wav'), [[0.49 / scale, 0.51 / scale, -1.6 / scale, 1, -1, -1e300, 7]]);
  const report = await runFile(IDENTITY, at('in.wav'), at('out.wav'), { encoding: `pcm${bits}` });
  expect(readWav(at('out.wav')).channels[0].map((value) => value * scale)).toEqual([
    0,
    1,
    -2,
    scale - 1,
    -scale,
    -scale,
    scale - 1,
  ]);
  expect([report.clippedSamples, codesOf(report)]).toEqual([3, ['clipped']]);
});

test('float32 passes unchanged, also above full scale', async () => {
  const bytes = Buffer.from(wavBytes([[0.1, -3, 1e-40]], 8000));
  expect(await rewritten(bytes)).toEqual(bytes);
  expect(readWav(at('out.wav')).channels).toEqual([[0.1, -3, 1e-40].map(Math.fround)]);
});

test('a file of over 4 GB gets an RF64 header, which reads back', async () => {
  const frames = 2 ** 30 + 3;
  const { opening, dataHeader } = wavHeader(plainFormat('pcm16', 8000, 2), frames);
  const fileBytes = opening.length + 8 + 4 * frames;
  expect([
    opening.toString('latin1', 0, 4),
    ...[20, 28, 36].map((offset) => Number(opening.readBigUInt64LE(offset))),
  ]).toEqual(['RF64', fileBytes - 8, 4 * frames, frames]);
  expect(wavHeader(plainFormat('pcm16', 8000, 2), 2 ** 30 - 100).isRf64).toBe(false);
  truncateSync(save(Buffer.concat([opening, dataHeader])), fileBytes);
  const { description } = await Workspace.during((workspace) =>
    openSignal(new Work(workspace, UNWATCHED, at()), at('in.wav'), {}),
  );
  expect(description).toMatchObject({ frames, warnings: [], wav: { container: 'RF64' } });
});

test.each([
  [riff([formatChunk({ tag: 0x55 }), sized(6)]), /compressed as MP3/],
  [riff([formatChunk({ channels: 5000 }), sized(6)]), /limit is 4096/],
  [riff([formatChunk({ channels: 0 }), sized(6)]), /byte 22: .*no channels/],
  [riff([FORMAT]), /without a data chunk/],
  [riff([FORMAT, chunk('data', ''), chunk('LIST', 'INFO')]), /no samples/],
  [Buffer.from('PK\x03\x04'), /is a ZIP archive/],
  [Buffer.alloc(0), /is empty/],
])('refusal %#', (bytes, message) => expect(inspect(save(bytes))).rejects.toThrow(message));

test('options for tables are not dropped silently', async () => {
  const bytes = riff([FORMAT, chunk('data', SAMPLES)]);
  expect((await decoded(bytes, { separator: 'tab', headerLine: 0 })).codes).toEqual(['table-options-unused']);
  expect((await decoded(bytes, { columns: [1] })).codes).toEqual([]);
});

test.each([
  [2, 'pcm16', { tag: 1, width: 2 }],
  [3, 'pcm16', { tag: 1, width: 2, mask: 0 }],
  [6, 'float32', { tag: 3, width: 4, mask: 0 }],
])('%i channels of %s are EXTENSIBLE only if they are more than two', async (channels, encoding, format) => {
  const samples = Array.from({ length: channels }, (_, channel) => [channel / 8, -0.5]);
  writeFileSync(
    at('in.csv'),
    [0, 1].map((frame) => samples.map((values) => values[frame]).join(',')).join('\n'),
  );
  const columns = samples.map((_, index) => index + 1);
  for (const [input, options] of [
    [writeWav(at('in.wav'), samples), {}],
    [at('in.csv'), { sampleRate: 8000, timeColumn: 'none', columns }],
  ]) {
    await runFile(IDENTITY, input, at('out.wav'), { encoding, force: true, ...options });
    const written = readWav(at('out.wav'));
    expect(written.chunks['fmt ']).toEqual(formatChunk({ channels, ...format }).subarray(8));
    expect(written.channels).toEqual(samples);
  }
});

test.each([16, 24])(
  '%i-bit stereo has the samples of its two channels as mono, at any length',
  async (bits) => {
    const encoded = async (channels) => {
      writeWav(at('in.wav'), channels);
      const options = { encoding: `pcm${bits}`, force: true };
      const { clippedSamples } = await runFile(IDENTITY, at('in.wav'), at('out.wav'), options);
      const stored = readWav(at('out.wav')).channels;
      expect((await decoded(readFileSync(at('out.wav')))).channels).toEqual(stored);
      return { stored, clippedSamples };
    };
    for (const length of [1, 6, 771]) {
      const left = Array.from({ length }, (_, n) => (n === 300 ? 1 : 0.99 * Math.sin(n + 1)));
      const right = left.map((_, n) => (n === 600 ? -1.5 : 0.99 * Math.cos(3 * n)));
      const [stereo, ...mono] = [await encoded([left, right]), await encoded([left]), await encoded([right])];
      expect(stereo).toEqual({
        stored: mono.map(({ stored }) => stored[0]),
        clippedSamples: length > 600 ? 2 : 0,
      });
    }
  },
);
