import { expect, test } from 'vitest';
import { search } from '../../src-renderer/form/search.ts';
import { menuSpec } from '../../src-renderer/form/switching.ts';
import { RESPONSES } from '../../src-shared/spec/catalog/index.ts';
import { RESPONSE_MENU } from '../../src-shared/spec/catalog/menu.ts';
import { resolveSpec } from '../../src-shared/spec/resolve.ts';

const ENTRIES = RESPONSE_MENU.flatMap(({ entries }) => entries);

test('the menu lists every response but the cascade once, and no title twice', () => {
  const listed = ENTRIES.filter(({ preset }) => !preset).map(({ response }) => response.name);
  expect([...listed, 'cascade'].sort()).toEqual(RESPONSES.map(({ name }) => name).sort());
  expect(new Set(ENTRIES.map(({ title }) => title)).size).toBe(ENTRIES.length);
});

test.each([
  ['hum', 'Notch IIR'],
  ['remove 60 Hz hum', 'Notch IIR'],
  ['A-weighting', 'A-weighting'],
  ['c weighting', 'C-weighting'],
  ['dBA', 'A-weighting'],
  ['crossover', 'Crossover lowpass'],
  ['Linkwitz-Riley high', 'Crossover highpass'],
  ['decimate', 'Sample rate converter'],
  ['EQ', 'Parametric equalizer'],
  ['low-pass filter', 'Lowpass FIR'],
  ['butterworth band pass', 'Bandpass IIR'],
  ['savitzky', 'Savitzky–Golay'],
  ['wavelet', undefined],
  ['(', undefined],
])('a search for "%s" finds %s first', (query, title) => {
  expect(search(ENTRIES, query)[0]?.title).toBe(title);
});

test('each preset gives a valid specification with its own values', () => {
  for (const entry of ENTRIES.filter(({ preset }) => preset)) {
    const { cutoffFrequency, ...values } = entry.preset;
    expect(resolveSpec(menuSpec(entry)).given, entry.title).toMatchObject(values);
  }
});
