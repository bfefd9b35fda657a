/** The standard weighting curves, fitted at the sample rate. */
import { WEIGHTINGS, type Weighting } from '../../../analog/weightings.ts';
import { magnitudeResponse } from '../../../analysis/response.ts';
import { formatFrequency } from '../../../format.ts';
import { refuse } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { setTo } from '../checks.ts';
import type { ArgumentTable, ResponseDefinition } from '../entry.ts';
import {
  analogGainAt,
  checkFitRange,
  FIT_ARGUMENTS,
  fitBands,
  fitMethod,
  fitRange,
  type AnalogCurve,
} from './analog-fit.ts';

/** The highest sample rate over the start of the range. Beyond it, sections lose the lowest poles to round-off. */
const MAX_RATE_RATIO = 1e7;
const USUAL_RATE = 48000;

const ARGUMENTS = {
  standard: {
    label: 'Standard',
    help: 'The curve. itu468 is ITU-R 468, riaa is for playback, fm50, fm75 and cd are de-emphasis, and Wk is from ISO 2631.',
    group: 'frequency',
    type: 'choice',
    choices: Object.keys(WEIGHTINGS),
    choiceNames: Object.fromEntries(
      Object.entries(WEIGHTINGS).map(([name, { title, aliases }]) => [name, [title, ...aliases]]),
    ),
  },
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    weighting: { arguments: typeof ARGUMENTS; designers: 'weighting' };
  }
}

export function weightingOf(spec: ResolvedSpec): Weighting {
  return WEIGHTINGS[spec.choice('standard')];
}

export function weightingCurve(spec: ResolvedSpec): AnalogCurve {
  const { zeros, poles, gain, reference, range, published } = weightingOf(spec);
  const filter = { zeros, poles, gain: gain ?? 1 / analogGainAt({ zeros, poles, gain: 1 }, reference ?? 0) };
  if (!published) return { filter, range, reference };
  // Above its own Nyquist frequency, the published response stays level.
  const response = magnitudeResponse({ kind: 'sos', sos: published.sos });
  return {
    filter,
    range,
    reference,
    gain: (hertz) => response(Math.min(1, (2 * hertz) / published.sampleRate)),
  };
}

function checkWeighting(spec: ResolvedSpec): void {
  const { title, minSampleRate, range } = weightingOf(spec);
  const [rate, maxSampleRate] = [2 * spec.nyquist, MAX_RATE_RATIO * range[0]];
  if (rate < minSampleRate || rate > maxSampleRate) {
    const [lowest, highest, given] = [minSampleRate, maxSampleRate, rate].map((hertz) =>
      formatFrequency(hertz, rate),
    );
    refuse(
      'out-of-range',
      'sampleRate',
      `${title} needs a SampleRate from ${lowest} to ${highest}, not ${given}. Resample the signal first.`,
      setTo('sampleRate', Math.min(USUAL_RATE, 2.5 * range[1])),
    );
  }
  checkFitRange(spec, weightingCurve(spec));
}

export const WEIGHTING: ResponseDefinition = {
  name: 'weighting',
  title: 'Weighting curve',
  summary: 'Follows a standard curve: A, C, K, ITU-R 468, RIAA, de-emphasis or ISO 2631 Wk.',
  kind: 'iir',
  arguments: { ...ARGUMENTS, ...FIT_ARGUMENTS },
  sets: [{ arguments: ['standard'], methods: [fitMethod('weighting')] }],
  start: { standard: 'A' },
  usualSampleRate: USUAL_RATE,
  startAt: (sampleRate) => (sampleRate < WEIGHTINGS.A.minSampleRate ? { standard: 'Wk' } : {}),
  check: checkWeighting,
  bands: (spec) => fitBands(spec, weightingCurve(spec)),
  plotRange(spec) {
    const curve = weightingCurve(spec);
    const [low, high] = fitRange(spec, curve);
    return [low || weightingOf(spec).range[0] / spec.nyquist, Math.min(1, 1.5 * high)];
  },
};
