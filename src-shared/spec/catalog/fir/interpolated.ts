import { refuse } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { flagArgument } from '../arguments.ts';
import { remove, setTo } from '../checks.ts';
import type { ArgumentTable } from '../entry.ts';
import { method } from '../methods.ts';

const MAX_INTERPOLATION = 500;

export const INTERPOLATED = method(
  'ifir',
  { designer: 'interpolated', canRefuse: 'always' },
  'interpolationFactor',
  'jointOptimization',
  'transitionGain',
);

export const INTERPOLATED_ARGUMENTS = {
  interpolationFactor: {
    label: 'Interpolation factor',
    help: "The spacing of the shaping filter's taps. Left out, the one with the fewest multipliers is found.",
    group: 'option',
    type: 'integer',
    min: 1,
    max: MAX_INTERPOLATION,
  },
  jointOptimization: flagArgument(
    'Joint optimization',
    'Optimize the two stages together, so that one compensates the droop of the other. This saves multipliers.',
  ),
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    interpolated: { arguments: typeof INTERPOLATED_ARGUMENTS; designers: 'interpolated' };
  }
}

/** The edges of a lowpass filter, or of the lowpass that mirrors a highpass. */
export function mirroredEdges(spec: ResolvedSpec): { pass: number; stop: number; highpass: boolean } {
  const [pass, stop] = [spec.number('passbandFrequency'), spec.number('stopbandFrequency')];
  return pass < stop ? { pass, stop, highpass: false } : { pass: 1 - pass, stop: 1 - stop, highpass: true };
}

/** The shaping filter's stopband edge is the factor times the wanted one, and must stay below Nyquist. */
export function largestFactor(stop: number): number {
  return Math.min(MAX_INTERPOLATION, Math.max(1, Math.ceil(1 / stop - 1e-9) - 1));
}

export function checkInterpolation(spec: ResolvedSpec): void {
  const name = 'interpolationFactor';
  if (!spec.has(name)) return;
  const maxFactor = largestFactor(mirroredEdges(spec).stop);
  if (spec.number(name) <= maxFactor) return;
  const message = `InterpolationFactor is at most ${maxFactor} for this StopbandFrequency: above that, the images of the passband overlap.`;
  refuse('out-of-range', name, message, remove(name), setTo(name, maxFactor));
}
