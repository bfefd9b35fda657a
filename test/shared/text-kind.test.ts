import { expect, test } from 'vitest';
import { textKindOf } from '../../src-shared/target/text-kind.ts';

const table = (heading, length, row) => [heading, ...Array.from({ length }, (_, k) => row(k))].join('\r\n');
const hertz = (k) => (20 * 2 ** (k / 48)).toFixed(2);

test.each([
  ['AutoEq', 'curve', table('frequency,raw', 480, (k) => `${hertz(k)},-3.25`)],
  ['REW, spaced linearly', 'curve', table('* Freq(Hz) SPL(dB) Phase', 5000, (k) => `${k * 0.5} 75.1 10`)],
  ['a decimal comma', 'curve', table('Frequenz;Pegel', 50, (k) => `${hertz(k).replace('.', ',')};3,5`)],
  ['whole numbers', 'curve', table('Hz,dB', 10, (k) => `${20 * 2 ** k},${k}`)],
  ['grouped thousands', 'curve', table('Hz\tdB', 60, (k) => `${(20 * (k + 1)).toLocaleString('en')}\t3`)],
  ['no heading', 'curve', table('', 900, (k) => `${hertz(k)}\t81.123456\t-120.123456`)],
  ['GraphicEQ', 'curve', 'GraphicEQ: 20 -1; 100 3'],
  ['Equalizer APO', 'bands', 'Preamp: -3 dB\nFilter 1: ON PK Fc 100 Hz Gain 3 dB Q 1'],
  ['a recording', undefined, table('Time (s),ECG', 900, (k) => `${(k + 1) / 500},0.2`)],
  ['a recording that states its rate', undefined, table('Frequency: 500 Hz', 900, (k) => `${k + 1},0.2`)],
  ['a log of the mains frequency', undefined, table('Frequency,Volts', 90, (k) => `${50 + Math.sin(k)},230`)],
  ['a column of coefficients', undefined, table('', 20, (k) => `${2 ** k / 1000}`)],
])('%s is %s', (_name, kind, text) => {
  expect(textKindOf(text)).toBe(kind);
});
