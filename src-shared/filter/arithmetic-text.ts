/** The figures of an arithmetic report in words, for headers, reports and the command line. */
import { formatNumber } from '../format.ts';
import { FLOOR_DB, fromDecibels, toDecibels } from '../numeric/decibels.ts';
import type { ArithmeticReport } from './arithmetic.ts';

function steps(count: number, digits = 2): string {
  const text = formatNumber(count, digits);
  return `${text} ${text === '1' ? 'step' : 'steps'}`;
}

function safeInputText(safeInput: number): string {
  if (safeInput === 0) return 'no level is proven safe';
  if (safeInput === 1) return 'the full scale';
  // A proven limit must not be rounded up.
  const unit = 10 ** (Math.floor(Math.log10(safeInput)) - 2);
  const level = Math.floor(safeInput / unit) * unit;
  return `${formatNumber(level, 3)} of full scale (${formatNumber(toDecibels(level), 3)} dB); no input within it overflows`;
}

/** Pairs of a label and a value. `dataBits` is the word length of samples, which floating point lacks. */
export function arithmeticRows(report: ArithmeticReport, dataBits?: number): [string, string][] {
  const { noiseDb, offset, safeInput, limitCycle } = report;
  const detail = dataBits
    ? `, ${steps(fromDecibels(noiseDb) * 2 ** (dataBits - 1))} RMS`
    : ', for an input of full-scale white noise';
  const level = `${formatNumber(noiseDb, 4)} dBFS${detail}`;
  const noise: [string, string] = [
    'Round-off noise',
    noiseDb >= 0 ? 'can reach full scale' : noiseDb <= FLOOR_DB ? 'none' : level,
  ];
  if (!dataBits) return [noise];
  const mean: [string, string] = ['Offset', Math.abs(offset) < 0.005 ? 'under 0.01 steps' : steps(offset)];
  return [
    ['Samples', `${dataBits} bits`],
    noise,
    // An error without a bound has no mean.
    ...(noiseDb >= 0 ? [] : [mean]),
    ['Safe input', safeInputText(safeInput)],
    ['Limit cycles', limitCycle === 0 ? 'none' : `at most ${steps(limitCycle, 10)}`],
  ];
}
