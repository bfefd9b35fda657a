import { summarizeConversion, toneResponse } from '../../../src-shared/analysis/conversion.ts';
import { groupDelay } from '../../../src-shared/analysis/delay.ts';
import { phaseDelay, unwrappedPhase } from '../../../src-shared/analysis/phase.ts';
import { magnitudeResponse } from '../../../src-shared/analysis/response.ts';
import { summarize } from '../../../src-shared/analysis/summary.ts';
import { accumulate, impulseResponse, MAX_RESPONSE_LENGTH } from '../../../src-shared/analysis/time.ts';
import { inputError } from '../../../src-shared/errors.ts';
import {
  arithmeticOf,
  arithmeticOptionsIn,
  chosenArithmetic,
} from '../../../src-shared/filter/design-arithmetic.ts';
import type { ArithmeticOptions } from '../../../src-shared/filter/arithmetic.ts';
import { orderOf, type System } from '../../../src-shared/filter/filter.ts';
import {
  changesRate,
  implementationOf,
  systemOfStages,
  type FilterStage,
} from '../../../src-shared/filter/stages.ts';
import { toZeroPoleGain } from '../../../src-shared/filter/zero-pole-gain.ts';
import { excerpt } from '../../../src-shared/format.ts';
import { toDecibels } from '../../../src-shared/numeric/decibels.ts';
import { withMultiplicities } from '../../../src-shared/numeric/roots.ts';
import { withArithmetic } from '../../../src-shared/verification/with-arithmetic.ts';
import { loadFilterSource } from '../../sources/load.ts';
import { tablesOf, type Analysis, type ResponsePoint } from '../output/analysis-tables.ts';
import { conversionTables, toneTable } from '../output/conversion-tables.ts';
import { printArithmetic } from '../output/report.ts';
import {
  clearProgress,
  printJson,
  printLine,
  printTable,
  printWarnings,
  WITH_PROGRESS,
} from '../output/terminal.ts';
import type { ScriptOptions } from '../../../src-shared/spec/script/reading.ts';

export interface AnalyzeOptions extends ScriptOptions, ArithmeticOptions {
  at?: string;
  points?: string;
  impulse?: string | true;
  roots?: boolean;
  sampleRate?: number;
  json?: boolean;
}

const MAX_ROOTS = 20_000;
const MAX_POINTS = 100_000;

function readOption(
  option: string,
  text: string,
  expected: string,
  accepts: (value: number) => boolean,
): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (Number.isFinite(value) && accepts(value)) return value;
  throw inputError('bad-option', `${option} must be ${expected}, not "${excerpt(text)}".`, { field: option });
}

function readCount(option: string, text: string, min: number, max: number): number {
  const expected = `a whole number from ${min} to ${max}`;
  return readOption(
    option,
    text,
    expected,
    (value) => Number.isInteger(value) && value >= min && value <= max,
  );
}

function sampleRateFor(own: number | null, given?: number): number | null {
  if (own === null || given === undefined || given === own) return given ?? own;
  const message = `The filter was designed for ${own} Hz, not ${given} Hz. Leave out --sample-rate.`;
  throw inputError('bad-option', message, { field: '--sample-rate' });
}

function frequenciesOf({ at, points }: AnalyzeOptions, nyquist: number): number[] {
  const expected = `frequencies up to Nyquist, which is ${nyquist}${nyquist === 1 ? ' without --sample-rate' : ' Hz'}`;
  const listed = at
    ?.split(',')
    .map((text) => readOption('--at', text, expected, (value) => Math.abs(value) <= nyquist));
  const count = points === undefined ? 0 : readCount('--points', points, 2, MAX_POINTS);
  return [...(listed ?? []), ...Array.from({ length: count }, (_, index) => (nyquist * index) / (count - 1))];
}

function responseAt(filter: System, frequencies: number[], nyquist: number): ResponsePoint[] {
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

function analyze(filter: System, sampleRate: number | null, options: AnalyzeOptions): Analysis {
  const nyquist = (sampleRate ?? 2) / 2;
  const frequencies = frequenciesOf(options, nyquist);
  const length =
    typeof options.impulse === 'string'
      ? readCount('--impulse', options.impulse, 1, MAX_RESPONSE_LENGTH)
      : undefined;
  if (options.roots && orderOf(filter) > MAX_ROOTS)
    throw inputError('too-large', `Roots are found up to order ${MAX_ROOTS}. Leave out --roots.`, {
      field: '--roots',
    });

  const analysis: Analysis = summarize(filter, sampleRate);
  if (frequencies.length > 0) analysis.response = responseAt(filter, frequencies, nyquist);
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

/** An analysis as JSON fields and as tables. */
interface Printable {
  fields: object;
  tables(): string[][][];
}

function analyzeConversion(
  stages: FilterStage[],
  sampleRate: number | null,
  options: AnalyzeOptions,
): Printable {
  const option = options.roots ? '--roots' : options.impulse && '--impulse';
  if (option) {
    const message = `This design changes the sample rate, so it has no single transfer function. Leave out ${option}, or give the coefficients of one stage.`;
    throw inputError('changes-rate', message, { field: option });
  }
  const nyquist = (sampleRate ?? 2) / 2;
  const summary = summarizeConversion(stages, sampleRate);
  const frequencies = frequenciesOf(options, nyquist);
  if (frequencies.length === 0) return { fields: summary, tables: () => conversionTables(summary) };
  const response = frequencies.map(toneResponse(stages, nyquist));
  return {
    fields: { ...summary, response },
    tables: () => [...conversionTables(summary), toneTable(response)],
  };
}

function analyzeStages(stages: FilterStage[], sampleRate: number | null, options: AnalyzeOptions): Printable {
  if (changesRate(stages)) return analyzeConversion(stages, sampleRate, options);
  const analysis = analyze(systemOfStages(stages), sampleRate, options);
  return { fields: analysis, tables: () => tablesOf(analysis) };
}

export async function printAnalysis(source: string, options: AnalyzeOptions): Promise<void> {
  const design = await loadFilterSource(source, WITH_PROGRESS, undefined, options);
  const result = arithmeticOptionsIn(options)
    ? withArithmetic(design, chosenArithmetic(design.spec, options))
    : design;
  const { fields, tables } = analyzeStages(
    implementationOf(result),
    sampleRateFor(result.sampleRate, options.sampleRate),
    options,
  );
  const { warnings } = result.report;
  const arithmetic = result.exact && { ...arithmeticOf(result.spec), ...result.report.arithmetic };
  clearProgress();
  printWarnings(warnings);
  if (options.json) return printJson({ ...fields, arithmetic, warnings });
  tables().forEach((table, index) => {
    if (index > 0) printLine();
    printTable(table);
  });
  printArithmetic(result);
}
