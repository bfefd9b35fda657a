import { formatFrequency, formatList, formatNumber } from '../format.ts';
import type { ArithmeticOptions } from './arithmetic.ts';
import { arithmeticTitle } from './design-arithmetic.ts';
import type { Report, TransitionPeak } from './result.ts';

export const PEAK_WARNING = 'peak-outside-bands';

/** The verdict in one line, as every front end and export shows it. */
export interface Headline {
  tone: 'good' | 'warn' | 'bad' | 'muted';
  text: string;
}

/** Reports of format version 1 may have only the warning. */
export function hasTransitionPeak({ transitionPeak, warnings }: Report): boolean {
  return transitionPeak !== undefined || warnings.some(({ code }) => code === PEAK_WARNING);
}

/** "+12.5 dB at 3690 Hz". */
export function describePeak({ gainDb, frequency }: TransitionPeak, sampleRate: number | null): string {
  const place = formatFrequency(Number(frequency.toPrecision(4)), sampleRate);
  return `${gainDb > 0 ? '+' : ''}${formatNumber(gainDb, 3)} dB at ${place}`;
}

/** What is wrong with running a filter in its arithmetic, by the code of the warning. */
const ARITHMETIC_FAULTS = {
  'response-changed': 'rounding changes the response',
  'round-off-noise': 'the round-off noise is too high',
  'limit-cycle': 'a limit cycle can remain',
  'output-clips': 'the output can clip',
  'little-headroom': 'a weak input can overflow',
};
export type ArithmeticFault = keyof typeof ARITHMETIC_FAULTS;

/** Why the arithmetic is too poor for the filter, if it is. */
export function arithmeticFault({ warnings }: Report): string | undefined {
  const fault = warnings.find(({ code }) => Object.hasOwn(ARITHMETIC_FAULTS, code));
  return fault && ARITHMETIC_FAULTS[fault.code as ArithmeticFault];
}

/** `arithmetic` is the design's own, which the headline then names. */
export function headlineOf(
  report: Report,
  sampleRate: number | null,
  arithmetic?: ArithmeticOptions,
): Headline {
  const within = arithmetic ? ` in ${arithmeticTitle({ bits: report.rounding?.bits, ...arithmetic })}` : '';
  if (!report.stable) return { tone: 'bad', text: `Unstable${within}` };
  const size = report.transitionPeak ? ` (${describePeak(report.transitionPeak, sampleRate)})` : '';
  const peak = hasTransitionPeak(report) ? `between the bands${size}` : undefined;
  if (report.meetsSpec === false) {
    const missed = report.bands.filter(({ met }) => met === false).map(({ name }) => name.toLowerCase());
    const where = missed.length > 2 ? `${missed.length} limits` : formatList(missed);
    return {
      tone: 'bad',
      text: `Misses the specification${within}: ${where}${peak ? `; peaks ${peak}` : ''}`,
    };
  }
  const fault = arithmeticFault(report);
  if (fault)
    return { tone: 'warn', text: `${report.meetsSpec ? 'Meets the limits' : 'Runs'}${within}, but ${fault}` };
  if (peak)
    return {
      tone: 'warn',
      text: `Peaks ${peak}${report.meetsSpec ? '; the bands meet their limits' : ''}${within}`,
    };
  return report.meetsSpec
    ? { tone: 'good', text: `Meets the specification${within}` }
    : { tone: 'muted', text: `No limits were given${within && `; runs${within}`}` };
}
