import { groupDelay } from '../../src-shared/analysis/delay.ts';
import { phaseDelay, unwrappedPhase } from '../../src-shared/analysis/phase.ts';
import { magnitudeResponse } from '../../src-shared/analysis/response.ts';
import { summarise, type Summary } from '../../src-shared/analysis/summary.ts';
import { accumulate, impulseResponse, LONGEST_RESPONSE } from '../../src-shared/analysis/time.ts';
import { inputError } from '../../src-shared/errors.ts';
import { orderOf, type Filter } from '../../src-shared/filter/filter.ts';
import { filterOf } from '../../src-shared/filter/result.ts';
import { toZeroPoleGain } from '../../src-shared/filter/zero-pole-gain.ts';
import { excerpt, formatFrequency, formatNumber } from '../../src-shared/format.ts';
import { angle, magnitude } from '../../src-shared/numeric/complex.ts';
import { toDecibels } from '../../src-shared/numeric/decibels.ts';
import { withMultiplicities, type Root } from '../../src-shared/numeric/roots.ts';
import { loadFilterSource } from '../formats/coefficients/load.ts';
import { clearProgress, printJson, printLine, printTable, printWarnings, showProgress } from './output.ts';

export interface AnalyzeOptions {
  at?: string;
  points?: string;
  impulse?: string | true;
  roots?: boolean;
  sampleRate?: string;
  json?: boolean;
}

/** The gain is in dB, the phase in degrees and the delays in samples. */
type Reading = Record<'frequency' | 'gain' | 'phase' | 'groupDelay' | 'phaseDelay', number>;

interface Analysis extends Summary {
  response?: Reading[];
  zeros?: Root[];
  poles?: Root[];
  impulseResponse?: number[];
  impulseResponseImag?: number[];
  stepResponse?: number[];
}

const MOST_ROOTS = 20_000;
const MOST_POINTS = 100_000;
const MOST_LISTED = 8;

function readOption(
  option: string,
  text: string,
  wanted: string,
  accepts: (value: number) => boolean,
): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (Number.isFinite(value) && accepts(value)) return value;
  throw inputError('bad-option', `${option} must be ${wanted}, not "${excerpt(text)}".`, { field: option });
}

function readCount(option: string, text: string, least: number, most: number): number {
  const wanted = `a whole number from ${least} to ${most}`;
  return readOption(
    option,
    text,
    wanted,
    (value) => Number.isInteger(value) && value >= least && value <= most,
  );
}

function sampleRateFor(own: number | null, text?: string): number | null {
  if (text === undefined) return own;
  const wanted =
    own === null ? 'a positive number of hertz' : `left out: the filter was designed for ${own} Hz`;
  return readOption('--sample-rate', text, wanted, (value) => (own === null ? value > 0 : value === own));
}

function frequenciesOf({ at, points }: AnalyzeOptions, nyquist: number): number[] {
  const wanted = `frequencies up to Nyquist, which is ${nyquist}${nyquist === 1 ? ' without --sample-rate' : ' Hz'}`;
  const listed = at
    ?.split(',')
    .map((text) => readOption('--at', text, wanted, (value) => Math.abs(value) <= nyquist));
  const count = points === undefined ? 0 : readCount('--points', points, 2, MOST_POINTS);
  return [...(listed ?? []), ...Array.from({ length: count }, (_, index) => (nyquist * index) / (count - 1))];
}

function readings(filter: Filter, frequencies: number[], nyquist: number): Reading[] {
  const [gain, phase, ofGroup, ofPhase] = [magnitudeResponse, unwrappedPhase, groupDelay, phaseDelay].map(
    (curve) => curve(filter),
  );
  return frequencies.map((frequency) => ({
    frequency,
    gain: toDecibels(gain(frequency / nyquist)),
    phase: (180 / Math.PI) * phase(frequency / nyquist),
    groupDelay: ofGroup(frequency / nyquist),
    phaseDelay: ofPhase(frequency / nyquist),
  }));
}

function analyse(filter: Filter, sampleRate: number | null, options: AnalyzeOptions): Analysis {
  const nyquist = (sampleRate ?? 2) / 2;
  const frequencies = frequenciesOf(options, nyquist);
  const length =
    typeof options.impulse === 'string'
      ? readCount('--impulse', options.impulse, 1, LONGEST_RESPONSE)
      : undefined;
  if (options.roots && orderOf(filter) > MOST_ROOTS)
    throw inputError('too-large', `Roots are found up to order ${MOST_ROOTS}. Leave out --roots.`, {
      field: '--roots',
    });

  const analysis: Analysis = summarise(filter, sampleRate);
  if (frequencies.length > 0) analysis.response = readings(filter, frequencies, nyquist);
  if (options.roots) {
    const { zeros, poles } = toZeroPoleGain(filter);
    [analysis.zeros, analysis.poles] = [withMultiplicities(zeros), withMultiplicities(poles)];
  }
  if (options.impulse) {
    const impulse = impulseResponse(filter, length);
    analysis.impulseResponse = [...impulse.values];
    analysis.impulseResponseImag = impulse.imaginary && [...impulse.imaginary];
    analysis.stepResponse = [...accumulate(impulse).values];
  }
  return analysis;
}

/** Round-off shows as 0, and what has no value as a dash. */
function figure(value: number): string {
  return Number.isFinite(value) ? formatNumber(Math.abs(value) < 1e-9 ? 0 : value) : '-';
}

function summaryRows(summary: Summary): string[][] {
  const { gain, passbandDelay, step, sampleRate } = summary;
  const place = (frequency: number): string => formatFrequency(frequency, sampleRate);
  const places = (all: number[]): string =>
    (all.slice(0, MOST_LISTED).map(place).join(', ') || 'none') +
    (all.length > MOST_LISTED ? ` and ${all.length - MOST_LISTED} more` : '');
  const level = (decibels: number): string =>
    decibels < -280 ? 'none' : decibels < 280 ? `${figure(decibels)} dB` : 'unbounded';
  const samples = (count: number): string =>
    `${figure(count)} samples${sampleRate === null ? '' : ` (${formatNumber((1000 * count) / sampleRate, 4)} ms)`}`;
  const below = gain.reference === 0 ? '' : ' (below the peak)';
  const delays = passbandDelay ? [...new Set([passbandDelay.min, passbandDelay.max].map(samples))] : ['-'];
  const overshoot = step?.overshootPercent ? `, overshoot ${formatNumber(step.overshootPercent, 3)} %` : '';
  const radius = summary.type === 'iir' ? `; largest pole radius ${formatNumber(summary.poleRadius, 9)}` : '';
  const endless = summary.stable ? 'too long to follow to its end' : 'does not die away';
  return [
    ['Filter', `${summary.type.toUpperCase()} of order ${summary.order}, ${summary.multipliers} multipliers`],
    [
      'Frequencies',
      sampleRate === null ? 'fractions of Nyquist' : `hertz, at a sample rate of ${sampleRate} Hz`,
    ],
    ['Stable', (summary.stable ? 'yes' : 'no') + radius],
    ['Phase', summary.phaseType + (summary.linearPhaseType ? `, type ${summary.linearPhaseType}` : '')],
    ['Gain', `${level(gain.dc)} at DC, ${level(gain.nyquist)} at Nyquist`],
    ['Peak gain', `${level(gain.peak)} at ${place(gain.peakFrequency)}`],
    ['3 dB points', places(summary.halfPowerFrequencies) + below],
    ['6 dB points', places(summary.halfGainFrequencies) + below],
    ['Passband delay', delays.join(' to ')],
    ['Impulse response', summary.impulseLength === null ? endless : samples(summary.impulseLength)],
    ...(step ? [['Step response', `within 1 % after ${samples(step.settlingSamples)}${overshoot}`]] : []),
  ];
}

function tablesOf(analysis: Analysis): string[][][] {
  const { response, zeros, poles = [], impulseResponse: impulse, stepResponse: step = [] } = analysis;
  const nyquist = (analysis.sampleRate ?? 2) / 2;
  const rootRow = (kind: string) => (root: Root) => [
    kind,
    ...[root.re, root.im, magnitude(root), (nyquist * angle(root)) / Math.PI, root.multiplicity].map(figure),
  ];
  const tables = [summaryRows(analysis)];
  if (response) {
    const heading = ['Frequency', 'Gain (dB)', 'Phase (degrees)', 'Group delay', 'Phase delay'];
    tables.push([heading, ...response.map((reading) => Object.values(reading).map(figure))]);
  }
  if (zeros) {
    const heading = ['Root', 'Real', 'Imaginary', 'Radius', 'Frequency', 'Times'];
    tables.push([heading, ...zeros.map(rootRow('zero')), ...poles.map(rootRow('pole'))]);
  }
  if (impulse) {
    const rows = impulse.map((value, n) => [String(n), formatNumber(value), formatNumber(step[n])]);
    tables.push([
      ['Sample', analysis.impulseResponseImag ? 'Impulse (real part)' : 'Impulse', 'Step'],
      ...rows,
    ]);
  }
  return tables;
}

export async function printAnalysis(source: string, options: AnalyzeOptions): Promise<void> {
  const result = await loadFilterSource(source, { progress: showProgress, stopRequested: () => false });
  const analysis = analyse(filterOf(result), sampleRateFor(result.sampleRate, options.sampleRate), options);
  const { warnings } = result.report;
  clearProgress();
  printWarnings(warnings);
  if (options.json) return printJson({ ...analysis, warnings });
  tablesOf(analysis).forEach((table, index) => {
    if (index > 0) printLine();
    printTable(table);
  });
}
