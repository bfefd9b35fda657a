import type { Advice, ErrorDetails, ErrorInfo, OptionFix } from '../../../../src-shared/errors.ts';
import { formatNumber } from '../../../../src-shared/format.ts';
import { fix, related, resampleFix } from '../../../../src-shared/signal/fixes.ts';
import type { TimeUnit } from '../../../../src-shared/signal/options.ts';
import { canBridge, countPauses } from '../../signal.ts';
import type { TimeAxis } from '../layout/time-axis.ts';
import { tableError } from '../text/rows.ts';
import type { TextSource } from '../text/text-source.ts';
import { SECONDS_IN } from '../text/vocabulary.ts';
import { missingSamplesOf, type Stretches } from './pauses.ts';
import { comesInBursts, shortestDecimal, type TimeSteps } from './steps.ts';

/** A time column that is not even. */
export interface TimeIrregularity {
  source: TextSource;
  time: TimeAxis;
  steps: TimeSteps;
  frames: number;
  lineOf(frame: number): Promise<number>;
}

const AS_EVEN = 'give a sample rate to take the rows as evenly spaced';
const UNIT_NAMES: Partial<Record<TimeUnit, string>> = {
  s: 'seconds',
  ms: 'milliseconds',
  us: 'microseconds',
  ns: 'nanoseconds',
};

function duration(step: number, { unit }: Pick<TimeAxis, 'unit'>): string {
  return `${formatNumber(step)}${unit ? ` ${unit}` : ''}`;
}

/** The units in which a step gives a usual sample rate. The nearest to 200 Hz is first. */
export function timeUnitFixes(step: number, except?: TimeUnit): OptionFix[] {
  const distance = (rate: number): number => Math.abs(Math.log10(rate / 200));
  return (['s', 'ms', 'us', 'ns'] as const)
    .map((unit) => ({ unit, rate: 1 / (step * SECONDS_IN[unit]) }))
    .filter(({ unit, rate }) => unit !== except && distance(rate) < 3.4)
    .sort((first, second) => distance(first.rate) - distance(second.rate))
    .map(({ unit, rate }) =>
      fix(`The times are ${UNIT_NAMES[unit]} (${formatNumber(rate, 4)} Hz)`, { timeUnit: unit }),
    );
}

export async function backwardTimeError({
  source,
  time,
  steps,
  lineOf,
}: TimeIrregularity): Promise<ErrorInfo> {
  const { step, frame } = steps.backward ?? steps.worst;
  const problem = `the time in column ${time.column.column} ${step < 0 ? `goes back by ${duration(-step, time)}` : 'stands still'}, so resampling cannot help. Sort or split the table, or ${AS_EVEN}.`;
  const details = { field: 'sampleRate', ...related('sampleRate') };
  return tableError(source, 'time-runs-backwards', await lineOf(frame), problem, details).info;
}

/** The rate on offer is that of `gridStep`, because the mean rate would alias what was recorded. */
export async function unevenTimeError(
  irregularity: TimeIrregularity,
  stretches: Stretches | undefined,
  gridStep: number,
): Promise<ErrorInfo> {
  const { source, time, steps, frames } = irregularity;
  const { step, frame } = steps.worst;
  const usual = stretches?.step ?? steps.mean;
  const fits = canBridge(frames, (steps.last - steps.first) / gridStep);
  const advice: Advice = time.unit
    ? {
        fixes: fits ? [resampleFix(shortestDecimal(1 / (gridStep * SECONDS_IN[time.unit]), 0.02))] : [],
        ...related('resample', 'sampleRate'),
      }
    : { fixes: timeUnitFixes(usual), ...related('resample', 'timeUnit', 'sampleRate') };
  // Interpolation would keep only the last sample of each burst.
  if (time.unit && comesInBursts(steps)) {
    const sampleRate = shortestDecimal(1 / (steps.fitted * SECONDS_IN[time.unit]), 0.002);
    advice.fixes?.unshift(
      fix(`The samples arrived in bursts; take them as even at ${sampleRate} Hz`, { sampleRate }),
    );
  }
  const sizes = stretches
    ? `${duration(usual, time)} on average, apart from a pause of ${duration(step, time)} here${stretches.pauses.length > 1 ? ` and ${stretches.pauses.length - 1} more` : ''}`
    : `${duration(step, time)} here, and ${duration(usual, time)} on average`;
  const action = !fits
    ? 'Split the table at the pause'
    : time.unit
      ? 'Resample the signal'
      : 'Give the time unit and resample the signal';
  const problem = `the time steps are uneven: ${sizes}. A filter needs even steps. ${action}, or ${AS_EVEN}.`;
  return tableError(source, 'uneven-time', await irregularity.lineOf(frame), problem, {
    field: 'resample',
    ...advice,
  }).info;
}

/** The end of the message and the details of the `uneven-time` error for pauses between even stretches. */
export function describePauses(
  stretches: Stretches,
  unit: TimeUnit | undefined,
  frames: number,
): { problem: string; details: ErrorDetails } {
  const { pauses, step } = stretches;
  const { missing } = countPauses(missingSamplesOf(stretches));
  const rate = unit ? ` at ${formatNumber(1 / (step * SECONDS_IN[unit]))} Hz` : '';
  const count = `${missing} ${missing === 1 ? 'sample is' : 'samples are'} missing${rate}`;
  const problem = `the recording pauses: the time steps by ${duration(pauses[0].step, { unit })} here, and by ${duration(step, { unit })} elsewhere. ${pauses.length > 1 ? `In ${pauses.length} pauses, ` : ''}${count}. A filter needs even steps.`;
  const split = fix('Filter each stretch alone', { missing: 'split' });
  const bridge = fix(`Interpolate across the ${pauses.length > 1 ? 'pauses' : 'pause'}`, {
    missing: 'interpolate',
  });
  const isBrief = missing <= 10 * pauses.length;
  const fixes = isBrief ? [bridge, split] : canBridge(frames, frames + missing) ? [split, bridge] : [split];
  return { problem, details: { reason: 'pause', field: 'resample', fixes } };
}

export async function pauseError(irregularity: TimeIrregularity, stretches: Stretches): Promise<ErrorInfo> {
  const { problem, details } = describePauses(stretches, irregularity.time.unit, irregularity.frames);
  const line = await irregularity.lineOf(stretches.pauses[0].frame);
  return tableError(irregularity.source, 'uneven-time', line, problem, details).info;
}
