import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { designfilt, exportFilter, sosfilt } from '../../src-main/index.ts';
import { HOSTILE_NAME } from '../main/export/support.ts';
import { SOX_BANDS } from '../support/equalizer.ts';

const INPUT = Float64Array.from({ length: 4000 }, (_, n) => 0.1 * Math.sin(n * n));
const equalizer = (bands) => designfilt({ response: 'parametriceq', sampleRate: 48000, bands });

test.each(SOX_BANDS)('%j filters as the effect "%s" of sox does', async (band, effect) => {
  const format = '-t f64 -r 48000 -c 1 -'.split(' ');
  const bytes = execFileSync('sox', [...format, ...format, ...effect.split(' ')], { input: INPUT });
  const theirs = new Float64Array(new Uint8Array(bytes).buffer);
  const [ours] = sosfilt((await equalizer([band])).sos, INPUT);
  // sox holds its samples in 32 bits.
  expect(Math.max(...theirs.map((value, n) => Math.abs(value - ours[n])))).toBeLessThan(1e-8);
  expect(theirs).toHaveLength(INPUT.length);
});

test('a YAML parser reads the CamillaDSP export, with numbers as numbers and the name as text', async () => {
  const parsed = (result) => {
    const input = exportFilter(result, { format: 'camilladsp', name: HOSTILE_NAME }).content;
    const program = 'import json, sys, yaml; print(json.dumps(yaml.safe_load(sys.stdin.buffer)))';
    return JSON.parse(execFileSync(process.env.PYTHON ?? 'python3', ['-c', program], { input }).toString());
  };
  const bands = parsed(await equalizer([SOX_BANDS[0][0], { ...SOX_BANDS[2][0], enabled: false }]));
  expect(Object.keys(bands)).toEqual(['filters', 'pipeline']);
  expect(bands.pipeline[0].names.map((name) => bands.filters[name])).toEqual([
    { type: 'Gain', parameters: { gain: 0 } },
    { type: 'Biquad', parameters: { type: 'Peaking', freq: 1200, gain: -4.5, q: 2.5 } },
  ]);
  const b = [1e-7, -0.5, 2.5e-12, 0.25];
  expect(Object.values(parsed({ b }).filters)).toEqual([
    { type: 'Conv', parameters: { type: 'Values', values: b } },
  ]);
});
