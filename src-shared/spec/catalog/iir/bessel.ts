/** The Bessel method of the four basic IIR responses. */
import { BESSEL_NORMALIZATIONS, MAX_BESSEL_ORDER } from '../../../analog/bessel.ts';
import { gainCharacteristics } from '../../../analysis/crossings.ts';
import { groupDelay } from '../../../analysis/delay.ts';
import { stepResponse } from '../../../analysis/time.ts';
import type { Filter } from '../../../filter/filter.ts';
import type { BandReport } from '../../../filter/result.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { choiceArgument, edgeArgument } from '../arguments.ts';
import type { ArgumentEntry, ArgumentTable, SetDefinition } from '../entry.ts';
import { figureRow, halfPowerRows, overRange } from '../figures.ts';
import { method } from '../methods.ts';
import type { Digit, Shape } from '../shapes.ts';

type NaturalName = `naturalFrequency${Digit}`;

declare module '../declarations.ts' {
  interface Declarations {
    bessel: {
      arguments:
        Record<NaturalName, ArgumentEntry<'number'>> | Record<'normalization', ArgumentEntry<'choice'>>;
      designers: 'bessel';
    };
  }
}

const LABELS = { '': 'Natural frequency', '1': 'Lower natural frequency', '2': 'Upper natural frequency' };
const STARTS = { naturalFrequency: 0.2, naturalFrequency1: 0.2, naturalFrequency2: 0.4 };
/** The delay is smooth, so a few points find its range. */
const DELAY_POINTS = 200;
/** A longer step response is not worth the wait, and its overshoot is that of the analog filter. */
const MAX_STEP_LENGTH = 2 ** 17;

export const BESSEL = method('bessel', {
  designer: 'bessel',
  maxOrder: MAX_BESSEL_ORDER,
  canRefuse: 'always',
});

export function naturalNames({ digits }: Shape): NaturalName[] {
  return digits.map((digit): NaturalName => `naturalFrequency${digit}`);
}

export function besselArguments({ digits }: Shape): ArgumentTable {
  const help = "The frequency that a Bessel filter's normalization refers to: Wn in SciPy's bessel.";
  return {
    ...Object.fromEntries(
      digits.map((digit) => [`naturalFrequency${digit}`, edgeArgument(LABELS[digit], help)]),
    ),
    normalization: {
      ...choiceArgument(
        'Normalization',
        "'phase' has the asymptotes of a Butterworth filter with this cutoff, as in MATLAB and SciPy. " +
          "'delay' gives the analog lowpass a delay of one radian at this frequency. 'magnitude' is 3.01 dB down there.",
        [...BESSEL_NORMALIZATIONS],
      ),
      group: 'frequency',
    },
  };
}

export function naturalFrequencySet(shape: Shape): SetDefinition {
  return {
    arguments: ['filterOrder', ...naturalNames(shape), 'normalization'],
    methods: [BESSEL],
    start: STARTS,
  };
}

/** The bilinear transform bends the analog filter's flat delay, so what is left of it is measured. */
export function besselChecks(spec: ResolvedSpec, filter: Filter): BandReport[] {
  if (spec.method.name !== BESSEL.name) return [];
  const rows = spec.has('normalization') ? halfPowerRows(spec, filter) : [];
  const [edge] = spec.response.shape === 'lowpass' ? gainCharacteristics(filter).halfPower : [];
  if (edge === undefined) return rows;
  const delay = groupDelay(filter);
  const delays = Array.from({ length: DELAY_POINTS + 1 }, (_, index) => delay((edge * index) / DELAY_POINTS));
  const variation = Math.max(...delays) - Math.min(...delays);
  const step = stepResponse(filter, undefined, MAX_STEP_LENGTH);
  const overshoot = step.values.reduce((highest, value) => Math.max(highest, value), 1) - 1;
  return [
    ...rows,
    figureRow('Group delay', 'at DC', delays[0], 'samples'),
    overRange(figureRow('Passband delay', 'variation', variation, 'samples'), spec, 0, edge),
    ...(step.complete ? [figureRow('Step response', 'overshoot', 100 * overshoot, '%')] : []),
  ];
}
