import type { Advice, ErrorInfo, Warning } from '../../../../src-shared/errors.ts';
import { formatNumber } from '../../../../src-shared/format.ts';
import { fix, related } from '../../../../src-shared/signal/fixes.ts';
import type { SignalDescription } from '../../../../src-shared/signal/info.ts';
import { TIME_UNITS } from '../../../../src-shared/signal/options.ts';
import type { Work } from '../../../stream/work.ts';
import type { Pause } from '../../signal.ts';
import type { TableLayout } from '../layout/layout.ts';
import type { TimeAxis } from '../layout/time-axis.ts';
import { SECONDS_IN } from '../text/vocabulary.ts';
import { findPauses, missingSamplesOf, safeStep, type Stretches } from './pauses.ts';
import type { TableScan } from './scan.ts';
import {
  evennessOf,
  measureSteps,
  RATE_TOLERANCE,
  rateUncertainty,
  shortestDecimal,
  type Evenness,
  type TimeSteps,
} from './steps.ts';
import { backwardTimeError, pauseError, timeUnitFixes, unevenTimeError } from './time-errors.ts';

/** When a table's samples were taken. */
export interface Timing {
  sampleRate: number | null;
  source: SignalDescription['sampleRateSource'];
  /** The relative amount by which the true rate may differ. */
  tolerance: number;
  /** Of the time column, where there is one with a known unit. */
  steps?: TimeSteps;
  /** The step of the even grid that the samples need, in the time column's own unit. */
  usualStep?: number;
  evenness?: Evenness;
  pauses?: Pause[];
  warnings: Warning[];
  obstacles: ErrorInfo[];
}

/** Steps that vary by less than this fraction get no warning. */
const JITTER_WARNING_LEVEL = 0.02;
/** A step this large is as likely in milliseconds as in seconds. */
const DOUBTFUL_STEP = 0.45;
/** How long a computer may hold back the samples that it receives, in seconds. */
const MAX_LATENCY = 0.25;

function warn(timing: Timing, code: string, message: string, advice?: Advice): void {
  timing.warnings.push({ code, message, ...advice });
}

async function lineOf(work: Work, scan: TableScan, frame: number): Promise<number> {
  const planes = work.workspace.planes(1, 1);
  await scan.lines.read(frame, planes);
  return planes[0][0];
}

/** A counter that skips shows lost samples. One that restarts has only wrapped around. */
async function indexWarnings(work: Work, layout: TableLayout, scan: TableScan): Promise<Warning[]> {
  const index = layout.columns.find(
    ({ role, sample }) =>
      (role === 'index' || (role === 'counter' && new Set(sample).size === sample.length)) &&
      sample.every(Number.isInteger),
  );
  const steps = index && (await measureSteps(work, scan.samples([index.column])));
  if (!steps || steps.backward || steps.outlierSteps === 0) return [];
  const line = await lineOf(work, scan, steps.worst.frame);
  const message = `The index in column ${index.column} jumps by ${steps.worst.step} at line ${line}, so samples may be lost there. The rows were taken as evenly spaced.`;
  return [{ code: 'index-jumps', message }];
}

/** The rate of an even time column, or the header's where the two agree and the header is the more exact. */
function rateFromSteps(timing: Timing, { step, drift, span, pauses }: Stretches, seconds: number): void {
  const measured = 1 / (step * seconds);
  // The rate is the shortest number within this relative error.
  const uncertainty = rateUncertainty(drift, span, pauses.length);
  const stated = timing.sampleRate;
  const difference = stated === null ? Infinity : Math.abs(stated / measured - 1);
  if (difference <= uncertainty) return;
  timing.sampleRate = shortestDecimal(measured, Math.min(uncertainty, RATE_TOLERANCE));
  timing.source = 'time-column';
  timing.tolerance = Math.max(RATE_TOLERANCE, Math.min(uncertainty, 0.05));
  if (stated === null || difference < 0.01) return;
  const message = `The header gives ${formatNumber(stated)} Hz, but the time column ${formatNumber(measured)} Hz. The time column was used.`;
  const fixes = [fix(`Use the header's ${formatNumber(stated)} Hz`, { sampleRate: stated })];
  warn(timing, 'rates-differ', message, { fixes });
}

/** A rate in the header settles a unit that the column does not state. Otherwise a doubtful one gets a warning. */
function settleUnit(timing: Timing, time: TimeAxis, step: number): void {
  const { sampleRate } = timing;
  const { column, name } = time.column;
  const agreeing = TIME_UNITS.find(
    (unit) => Math.abs((sampleRate ?? 0) * step * SECONDS_IN[unit] - 1) < 0.02,
  );
  if (time.isUnitGuessed && agreeing) Object.assign(time, { unit: agreeing, isUnitGuessed: false });
  else if (time.isUnitGuessed && step >= DOUBTFUL_STEP)
    warn(
      timing,
      'time-unit-guessed',
      `Column ${column} (${name}) does not say its unit. It was read as seconds, which gives ${formatNumber(1 / step)} Hz.`,
      { fixes: timeUnitFixes(step, 's'), ...related('timeUnit') },
    );
}

/** Times of arrival come in bursts, but stay near the even grid on which the samples were taken. */
function areArrivalTimes(
  layout: TableLayout,
  time: TimeAxis,
  steps: TimeSteps,
  stretches: Stretches,
): boolean {
  const latency = stretches.drift * SECONDS_IN[time.unit ?? 's'];
  const isBursty =
    layout.source.style.isStamped || steps.shortSteps > (0.2 * stretches.span) / stretches.step;
  return time.isWallClock && isBursty && latency <= MAX_LATENCY && stretches.drift <= stretches.span / 5;
}

export async function readTiming(
  work: Work,
  layout: TableLayout,
  scan: TableScan,
  givenRate?: number,
): Promise<Timing> {
  const { time, header } = layout;
  const implied = time?.unit ? undefined : header.impliedRate;
  const sampleRate = givenRate ?? header.sampleRate ?? implied?.rate ?? null;
  const source = givenRate ? 'option' : sampleRate ? 'header' : null;
  const timing: Timing = { sampleRate, source, tolerance: RATE_TOLERANCE, warnings: [], obstacles: [] };
  if (implied && !givenRate && !header.sampleRate) {
    const message = `The ${formatNumber(implied.rate)} Hz in line ${implied.line} was taken for the sample rate.`;
    warn(timing, 'rate-guessed', message, related('sampleRate'));
  }
  const times = time && scan.samples([time.column.column]);
  const steps = times && (await measureSteps(work, times));
  if (!time || !steps)
    return { ...timing, warnings: [...timing.warnings, ...(await indexWarnings(work, layout, scan))] };

  const resolution = scan.resolutionAt(steps.worst.size);
  const evenness = evennessOf(steps, resolution);
  const missingTimes = scan.gaps.get(time.column.column);
  if (missingTimes) {
    const message = `Line ${missingTimes.line} has no time. Such rows (${missingTimes.count}) were taken to lie evenly between their neighbors.`;
    warn(timing, 'missing-time', message);
  }
  const takeAsEven = (): Timing => {
    const message = `The times in column ${time.column.column} are uneven. The rows were taken as evenly spaced at ${formatNumber(sampleRate ?? 0)} Hz, as the ${source} says.`;
    if (evenness === 'uneven') warn(timing, 'uneven-time', message);
    return timing;
  };
  if (givenRate !== undefined) return takeAsEven();

  const size = Math.max(Math.abs(steps.first), Math.abs(steps.last));
  const rounding = 1.001 * scan.resolutionAt(size) + 4 * Number.EPSILON * size;
  const isForward = !steps.backward && steps.mean > 0;
  const paused = evenness === 'uneven' && isForward ? await findPauses(work, times, rounding) : undefined;
  const span = steps.last - steps.first;
  const error = Math.abs(steps.worst.step - steps.mean);
  const whole = {
    pauses: [],
    step: evenness === 'uneven' ? steps.mean : steps.fitted,
    span,
    drift: steps.drift,
    error,
    evenness,
  };
  const isSteady =
    evenness !== 'uneven' ||
    (isForward && areArrivalTimes(layout, time, steps, whole) && paused?.evenness !== 'exact');
  const stretches = isSteady ? whole : (paused ?? whole);
  const isArrival =
    stretches.evenness === 'uneven' && isForward && areArrivalTimes(layout, time, steps, stretches);
  const isEven = isArrival || stretches.evenness !== 'uneven';
  if (sampleRate !== null && time.isWallClock) {
    // The header's rate stands, and only a pause longer than any delay in arrival counts.
    const isPause = ({ step }: { step: number }): boolean =>
      step * SECONDS_IN[time.unit ?? 's'] > 4 * MAX_LATENCY;
    if (!isEven || !stretches.pauses.some(isPause)) return takeAsEven();
  }

  if (isForward) settleUnit(timing, time, stretches.step);
  const gridStep = isEven || !isForward ? stretches.step : await safeStep(work, times, steps, stretches.step);
  if (isForward) timing.usualStep = gridStep;
  if (time.unit) Object.assign(timing, { steps, evenness: isArrival ? 'exact' : stretches.evenness });
  const { frames } = scan;
  const irregularity = {
    source: layout.source,
    time,
    steps,
    frames,
    lineOf: (frame: number) => lineOf(work, scan, frame),
  };
  if (!isEven) {
    const obstacle = await (isForward
      ? unevenTimeError(irregularity, paused, gridStep)
      : backwardTimeError(irregularity));
    return { ...timing, sampleRate: null, source: null, obstacles: [obstacle] };
  }

  if (time.unit && !(sampleRate !== null && time.isWallClock))
    rateFromSteps(timing, stretches, SECONDS_IN[time.unit]);
  else if (sampleRate === null)
    warn(
      timing,
      'unknown-time-unit',
      `Column ${time.column.column} (${time.column.name}) does not say its unit, so the sample rate is unknown. Give the time unit or the sample rate.`,
      {
        fixes: Math.abs(stretches.step - 1) < 1e-9 ? [] : timeUnitFixes(stretches.step),
        ...related('timeUnit', 'sampleRate'),
      },
    );
  if (stretches.pauses.length > 0) {
    timing.pauses = missingSamplesOf(stretches);
    timing.obstacles.push(await pauseError(irregularity, stretches));
  }
  const jitter = stretches.error / stretches.step;
  if (isArrival) {
    const message = `Column ${time.column.column} seems to hold the times at which the samples arrived. The rows were taken as evenly spaced at ${formatNumber(timing.sampleRate ?? 0)} Hz.`;
    warn(timing, 'arrival-times', message, related('sampleRate'));
  } else if (stretches.evenness === 'jitter' && jitter > JITTER_WARNING_LEVEL) {
    const message = `The time steps vary by up to ${Math.round(100 * jitter)} %. They were taken as even; resampling makes them so.`;
    warn(timing, 'time-jitter', message, related('resample'));
  }
  return timing;
}
