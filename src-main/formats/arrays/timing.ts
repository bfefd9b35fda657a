import { inputError, type ErrorInfo, type Warning } from '../../../src-shared/errors.ts';
import { formatNumber } from '../../../src-shared/format.ts';
import { fix, related, resampleFix } from '../../../src-shared/signal/fixes.ts';
import type { SignalDescription } from '../../../src-shared/signal/info.ts';
import { TIME_UNITS, type ReadOptions, type TimeUnit } from '../../../src-shared/signal/options.ts';
import type { Work } from '../../stream/work.ts';
import type { Pause, TimeColumn } from '../signal.ts';
import { findPauses, missingSamplesOf } from '../table/read/pauses.ts';
import {
  evennessOf,
  measureSteps,
  RATE_TOLERANCE,
  rateUncertainty,
  shortestDecimal,
  type TimeSteps,
} from '../table/read/steps.ts';
import { describePauses } from '../table/read/time-errors.ts';
import { SECONDS_IN } from '../table/text/vocabulary.ts';
import { HEAD_VALUES, type StatedRate } from './companions.ts';
import { firstValues, stridedSamples, type StoredChannel } from './strided.ts';
import { stepsOf } from '../table/layout/sequences.ts';

/** A time vector, or a column or a field that holds the times. */
export interface ArrayTimes {
  name: string;
  column: number;
  channel: StoredChannel;
  frames: number;
  unit: TimeUnit | undefined;
}

export interface ArrayTiming extends Pick<SignalDescription, 'sampleRate' | 'sampleRateSource'> {
  /** The variable or column that gave the rate. */
  rateFrom?: string;
  timeUnit?: TimeUnit;
  uneven?: TimeColumn['uneven'];
  pauses?: Pause[];
  warnings: Warning[];
  obstacles: ErrorInfo[];
}

/** A stated rate and a measured one this close are the same. */
const AGREEMENT = 0.01;

/** The step to which times were rounded: a power of ten, or the precision of their type. */
function resolutionOf(head: number[], { channel }: ArrayTimes, { first, last }: TimeSteps): number {
  const epsilon = { float16: 2 ** -10, float32: 2 ** -23 }[channel.type as string] ?? Number.EPSILON;
  const precision = epsilon * Math.max(Math.abs(first), Math.abs(last));
  const divides = (step: number): boolean =>
    head.every((time) => Math.abs(time - step * Math.round(time / step)) <= 2 * epsilon * Math.abs(time));
  return Math.max(precision, [1, 0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6].find(divides) ?? 0);
}

/** The mean of the first steps without those that span a pause, which the median reveals. */
function usualStep(head: number[]): number {
  const steps = stepsOf(head);
  const median = steps.filter((step) => step > 0).sort((a, b) => a - b)[steps.length >> 2] ?? 0;
  const usual = steps.filter((step) => step >= 0 && step < 1.75 * median);
  return usual.reduce((sum, step) => sum + step, 0) / usual.length;
}

function unevenTimeError(
  path: string,
  { name }: ArrayTimes,
  { backward, worst, mean }: TimeSteps,
  usual: number,
  unit: TimeUnit | undefined,
): ErrorInfo {
  const { step, frame } = backward ?? worst;
  const amount = (value: number): string => `${formatNumber(Math.abs(value))}${unit ? ` ${unit}` : ''}`;
  const where = `${path}, sample ${frame + 1}: the time in ${name}`;
  const asEven = 'give a sample rate to take the samples as evenly spaced';
  if (backward || !(mean > 0)) {
    const message = `${where} ${step < 0 ? `goes back by ${amount(step)}` : 'stands still'}. Sort or split the recording, or ${asEven}.`;
    return inputError('time-runs-backwards', message, { field: 'sampleRate', ...related('sampleRate') }).info;
  }
  const what = step > 1.75 * usual ? `pauses for ${amount(step)}` : `advances by ${amount(step)}`;
  const message = `${where} ${what}, and the usual step is ${amount(usual)}. A filter needs even steps. ${unit ? 'Resample' : 'Give the time unit and resample'} the signal, which bridges a pause with a straight line, or ${asEven}.`;
  const fixes = unit && [resampleFix(shortestDecimal(1 / (usual * SECONDS_IN[unit]), 0.005))];
  const advice = related('resample', 'timeUnit', 'sampleRate');
  return inputError('uneven-time', message, { field: 'resample', fixes, ...advice }).info;
}

function statedTiming(stated: StatedRate | undefined, isConfirmed = false): ArrayTiming {
  if (!stated) return { sampleRate: null, sampleRateSource: null, warnings: [], obstacles: [] };
  const { rate, variable, isGuess } = stated;
  const message = `The sample rate, ${formatNumber(rate)} Hz, was taken from the variable ${variable.name}. If that is wrong for this recording, give the sample rate.`;
  const warnings =
    isGuess && !isConfirmed ? [{ code: 'rate-guessed', message, ...related('sampleRate') }] : [];
  return { sampleRate: rate, sampleRateSource: 'header', rateFrom: variable.name, warnings, obstacles: [] };
}

/** The rate from the options, from a scalar, or from the times, which also have to be even. */
export async function readArrayTiming(
  work: Work,
  path: string,
  stated: StatedRate | undefined,
  times: ArrayTimes | undefined,
  options: ReadOptions,
): Promise<ArrayTiming> {
  const givenUnit = options.timeUnit ?? times?.unit;
  const { sampleRate: givenRate } = options;
  const untimed: ArrayTiming = givenRate
    ? { ...statedTiming(undefined), sampleRate: givenRate, sampleRateSource: 'option' }
    : statedTiming(stated);
  const samples = times && stridedSamples([times.channel], times.frames);
  const steps = samples && (await measureSteps(work, samples));
  if (!times || !steps) return untimed;

  const head = firstValues(times.channel, times.frames, HEAD_VALUES).filter(Number.isFinite);
  const resolution = resolutionOf(head, times, steps);
  const overall = evennessOf(steps, resolution);
  if (givenRate) {
    const message = `The times in ${times.name} are uneven. The samples were taken as evenly spaced at ${formatNumber(givenRate)} Hz, as the option says.`;
    return overall === 'uneven' ? { ...untimed, warnings: [{ code: 'uneven-time', message }] } : untimed;
  }
  const mayPause = overall === 'uneven' && !steps.backward && steps.mean > 0;
  const found = mayPause ? await findPauses(work, samples, 1.001 * resolution) : undefined;
  const paused = found?.evenness === 'uneven' ? undefined : found;
  const evenness = paused?.evenness ?? overall;
  const step = found?.step ?? (overall === 'uneven' ? usualStep(head) || steps.mean : steps.fitted);
  const agrees = (unit: TimeUnit): boolean =>
    stated !== undefined && Math.abs(stated.rate * step * SECONDS_IN[unit] - 1) < AGREEMENT;
  // Whole numbers may count anything.
  const assumed = stated || head.every(Number.isInteger) ? undefined : 's';
  const unit = givenUnit ?? TIME_UNITS.find(agrees) ?? assumed;
  const timing = { ...statedTiming(stated, unit !== undefined), timeUnit: unit };
  const warn = (code: string, message: string, fixes?: Warning['fixes']): number =>
    timing.warnings.push({ code, message, fixes, ...related('timeUnit', 'sampleRate') });

  if (unit && evenness !== 'exact')
    timing.uneven = {
      first: steps.first,
      last: steps.last,
      meanStep: step,
      secondsPerUnit: SECONDS_IN[unit],
    };
  if (!givenUnit && assumed)
    warn('time-unit-guessed', `The times in ${times.name} were taken to be in seconds.`, [
      fix('They are in milliseconds', { timeUnit: 'ms' }),
    ]);
  if (evenness === 'uneven') {
    const obstacles = [unevenTimeError(path, times, steps, step, unit)];
    return { ...timing, sampleRate: null, sampleRateSource: null, rateFrom: undefined, obstacles };
  }
  if (paused) {
    const { problem, details } = describePauses(paused, unit, times.frames);
    const message = `${path}, sample ${paused.pauses[0].frame + 1} of ${times.name}: ${problem}`;
    timing.obstacles.push(inputError('uneven-time', message, details).info);
    timing.pauses = missingSamplesOf(paused);
  }
  if (unit && agrees(unit)) return timing;
  if (!unit) {
    if (!stated)
      warn(
        'unknown-time-unit',
        `The unit of the times in ${times.name} is unknown, and so is the sample rate.`,
      );
    else if (step !== 1)
      warn(
        'rates-differ',
        `${stated.variable.name} gives ${formatNumber(stated.rate)} Hz, which was used, but the times in ${times.name} advance by ${formatNumber(step)}.`,
      );
    return timing;
  }
  const { drift, span } = paused ?? { drift: steps.drift, span: steps.last - steps.first };
  const uncertainty = rateUncertainty(drift, span, paused?.pauses.length ?? 0);
  const sampleRate = shortestDecimal(1 / (step * SECONDS_IN[unit]), Math.min(uncertainty, RATE_TOLERANCE));
  if (!(sampleRate > 0 && sampleRate < Infinity)) return untimed;
  if (stated)
    warn(
      'rates-differ',
      `${stated.variable.name} gives ${formatNumber(stated.rate)} Hz, but the times in ${times.name} give ${formatNumber(sampleRate)} Hz. The times were used.`,
      [fix(`Use ${formatNumber(stated.rate)} Hz`, { sampleRate: stated.rate })],
    );
  return { ...timing, sampleRate, sampleRateSource: 'time-column', rateFrom: times.name };
}
