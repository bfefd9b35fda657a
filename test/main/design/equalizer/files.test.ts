import fs from 'node:fs';
import { expect, test } from 'vitest';
import { design } from '../../../../src-main/design/design.ts';
import { exportFilter } from '../../../../src-main/library/export.ts';
import { filterOneFile } from '../../../../src-main/signal/filter-file.ts';
import { loadFilterPlan } from '../../../../src-main/signal/run/load-plan.ts';
import { loadFilterText } from '../../../../src-main/sources/load.ts';
import { UNWATCHED } from '../../../../src-shared/protocol/task.ts';
import { logSpaced, sectionsDb, SOX_BANDS } from '../../../support/equalizer.ts';
import { errorInfoOf, warningCodes } from '../../../support/response.ts';
import { useScratchFolder } from '../../../support/scratch.ts';
import { noise, writeWav } from '../../../support/signals.ts';

const at = useScratchFolder();
const load = (text, options = {}) =>
  loadFilterText(text, undefined, undefined, { sampleRate: 48000, ...options });
const PEAK = 'Filter 1: ON PK Fc 100 Hz Gain 3 dB Q 2';
const PEAK_BAND = { type: 'peak', frequency: 100, gainDb: 3, q: 2 };

test.each([
  ['PK Fc 1.250 Hz Gain -2,5 dB Q 1,40', { type: 'peak', frequency: 1250, gainDb: -2.5, q: 1.4 }],
  [
    'PEQ Fc 1\u00a0250,5 Hz Gain 1 dB BW Oct 0.5',
    { type: 'peak', frequency: 1250.5, gainDb: 1, bandwidth: 0.5 },
  ],
  ['Modal Fc 100H z Gain 3 dB Q 2 T60 target 90 ms', PEAK_BAND],
  ['LS Fc 300 Hz Gain 5 dB', { type: 'lowShelf', frequency: 300, gainDb: 5, slope: 0.9 }],
  ['HSC 6 dB Fc 300 Hz Gain 5 dB', { type: 'highShelf', frequency: 300, gainDb: 5, slope: 0.5 }],
  // The midpoint lies 10^(|g| / 80 S) from the corner.
  ['LS 6dB Fc 50 Hz Gain -40 dB', { type: 'lowShelf', frequency: 500, gainDb: -40, slope: 0.5 }],
  [
    'HS Fc 9000 Hz Gain 8 dB Q 0.70710678',
    { type: 'highShelf', frequency: expect.closeTo(7148.954, 2), gainDb: 8, q: 0.70710678 },
  ],
  ['HP Fc 30 Hz', { type: 'highpass', frequency: 30 }],
  ['LPQ Fc 8.5 kHz Q 0.4', { type: 'lowpass', frequency: 8500, q: 0.4 }],
  ['NO Fc 50 Hz', { type: 'notch', frequency: 50, q: 30 }],
])('%s', async (line, band) => {
  expect((await load(`Filter: ON ${line}`)).equalizer.bands).toEqual([band]);
});

test.each([
  `\ufeffFilter Settings file\r\n\r\nRoom EQ V5,31\r\nNotes:left\r\n\r\nEqualiser: Generic\r\nAverage 1\r\n${PEAK}\r\nFilter  2: ON  None`,
  'Generic\nNumber\tEnabled\tControl\tType\tFrequency(Hz)\tGain(dB)\tQ\n1\tTrue\tAuto\tPK\t100\t3\t2\t50\n2\tTrue\tAuto\tNone',
  `Preamp: -2 dB\nChannel: all\nPreamp: +2 db\n${PEAK} # bass\nFilter 2: OFF PK Fc 0 Hz Gain 0.0 dB Q 0.000`,
])('headers, comments and empty slots need no warning (%#)', async (text) => {
  const { equalizer, report } = await load(text);
  expect([equalizer, report.warnings]).toEqual([{ preampDb: 0, bands: [PEAK_BAND] }, []]);
});

test.each([
  'Include: more.txt',
  'Convolution: room.wav',
  'Delay: 5 ms',
  'If: sampleRate == 44100',
  'Copy: L=R',
  'GraphicEQ: 20 1; 200 0',
  'Preamp: `x` dB',
  'Filter: PK Fc 100 Hz Gain 3 dB Q 2',
  'Filter: ON LP1 Fc 100 Hz',
  'Filter: ON LP 24dB Fc 100 Hz',
  'Filter: ON PK Fc 100 Hz Gain 3 dB',
  'Filter: ON PK Fc 105.000 Hz Gain 3 dB Q 1',
  'Filter: ON PA Fc 100 Hz Gain 3 dB BW/60 10',
  'Filter: ON BP Fc 100 Hz Gain 3 dB Q 1',
  'Filter: ON IIR Order 2 Coefficients 1 2 3',
])('%s is refused by its line', async (line) => {
  expect(await errorInfoOf(() => load(`${PEAK}\n${line}`))).toMatchObject({
    code: line.startsWith('GraphicEQ') ? 'graphic-eq' : 'unsupported-line',
    place: { line: 2 },
  });
});

test.each([
  'Device: Speakers',
  'Stage: post-mix',
  'GraphicEQ: 25 0; 40 0',
  'Filter: OFF LP1 Fc 90 Hz',
  'Equaliser: DCX2496',
  'Bass boost',
])('%s is named in a warning', async (line) => {
  const { equalizer, report } = await load(`${PEAK}\n${line}`);
  expect(equalizer.bands).toEqual([PEAK_BAND]);
  expect(report.warnings).toMatchObject([{ message: expect.stringMatching(/^Line 2/) }]);
});

test("a damaged first filter is not taken for a part of REW's header", async () => {
  const { report } = await load(`Filter Settings file\n>${PEAK}\n${PEAK}`);
  expect(report.warnings).toMatchObject([{ message: expect.stringMatching(/^Line 2/) }]);
});

test('channels with settings of their own are picked', async () => {
  const text = `Preamp: -1 dB\nChannel: L\nPreamp: -2 dB\nChannel: 2\n${PEAK}`;
  expect((await errorInfoOf(() => load(text))).fixes.map(({ options }) => options)).toEqual([
    { pick: 1 },
    { pick: 2 },
  ]);
  expect((await load(text, { pick: 1 })).equalizer).toEqual({ preampDb: -3, bands: [] });
  expect((await load(text, { pick: 2 })).equalizer).toEqual({ preampDb: -1, bands: [PEAK_BAND] });
});

test('settings are a stage, and need a rate from somewhere', async () => {
  const cascade = await design({ response: 'cascade', sampleRate: 48000, stages: [PEAK] });
  expect(cascade.sos).toEqual((await load(PEAK)).sos);
  expect((await errorInfoOf(() => loadFilterText(PEAK))).fixes[0].options).toEqual({ sampleRate: 48000 });
});

async function filteredAt8000(filter) {
  writeWav(at('in.wav'), [noise(200)], 8000);
  fs.rmSync(at('out.wav'), { force: true });
  const files = { input: at('in.wav'), output: at('out.wav'), options: {} };
  await filterOneFile({ ...(await loadFilterPlan([filter], {}, UNWATCHED)), ...files }, UNWATCHED);
  return fs.readFileSync(files.output);
}

test('settings take the rate of each signal', async () => {
  const expected = await filteredAt8000(await load(PEAK, { sampleRate: 8000 }));
  expect(await filteredAt8000(`${PEAK}\n# Sample rate: 48000 Hz`)).toEqual(expected);
});

test.each([
  [{ response: 'weighting', standard: 'fm75' }, []],
  [{ response: 'parametriceq', bands: [PEAK_BAND] }, []],
  [{ response: 'lowpassiir', filterOrder: 2, halfPowerFrequency: 80 }, ['sample-rate-assumed']],
])('%j takes the rate of the signal', async (spec, warnings) => {
  const text = JSON.stringify(spec);
  const expected = await filteredAt8000(await design({ ...spec, sampleRate: 8000 }));
  expect(await filteredAt8000(text)).toEqual(expected);
  expect(warningCodes(await load(text))).toEqual(warnings);
  expect((await errorInfoOf(() => loadFilterText(text))).code).toBe('missing-sample-rate');
});

test('settings that lost their line ends are refused', async () => {
  expect((await errorInfoOf(() => load(`Preamp: -3 dB ${PEAK}`))).message).toMatch(/its own line/);
});

test('a text whose language is given is a script, if it has a design', async () => {
  const script = `"""\nPreamp: -3 dB\n"""\nb, a = scipy.signal.butter(3, 0.2)`;
  expect((await load(script, { language: 'python' })).order).toBe(3);
  expect((await load(PEAK, { language: 'python' })).equalizer.bands).toEqual([PEAK_BAND]);
});

const BANDS = [
  ...SOX_BANDS.map(([band]) => band),
  { ...PEAK_BAND, frequency: 12.345 },
  { ...PEAK_BAND, enabled: false },
];
const EQUALIZER = { response: 'parametriceq', sampleRate: 48000, preampDb: -3, bands: BANDS };
const LOWPASS = { response: 'lowpassiir', sampleRate: 48000, filterOrder: 7, halfPowerFrequency: 80 };
const BOTH = { response: 'cascade', stages: [EQUALIZER, LOWPASS] };

test.each(
  ['apo', 'minidsp'].flatMap((format) =>
    [EQUALIZER, LOWPASS, BOTH].map((spec) => [format, spec.response, spec]),
  ),
)('the %s export of %s reads back', async (format, _, spec) => {
  const result = await design(spec);
  const { content } = exportFilter(result, { format, name: 'a\nInclude: b.txt `c`' });
  expect(content).not.toMatch(/\de-|`|^Include/m);
  const back = await loadFilterText(content);
  for (const frequency of logSpaced(10, 20000, 30))
    expect(sectionsDb(back.sos, frequency, 48000)).toBeCloseTo(sectionsDb(result.sos, frequency, 48000), 5);
  if (format === 'apo')
    expect(content.match(/ Fc /g) ?? []).toHaveLength(spec === LOWPASS ? 0 : BANDS.length);
});

test('miniDSP has its feedback terms negated', () => {
  expect(exportFilter({ sos: [[0.5, 0, 1e-7, 1, -0.25, 0.125]] }, { format: 'minidsp' }).content).toBe(
    'biquad1,\nb0=0.5,\nb1=0,\nb2=0.0000001,\na1=0.25,\na2=-0.125\n',
  );
});

test('bands that no longer give the sections are not exported', async () => {
  const result = await design({ ...EQUALIZER, bands: [PEAK_BAND] });
  const edited = { ...result, sos: [result.sos[0].with(0, 0.5)] };
  expect(exportFilter(result, { format: 'camilladsp' }).content).toContain('type: Peaking');
  expect(exportFilter(edited, { format: 'camilladsp' }).content).toContain('type: Free\n      b0: 0.5\n');
});
