import { constant } from '../../../analysis/band.ts';
import { measureTones, type ToneBand } from '../../../analysis/measure-tones.ts';
import { outputRateOf } from '../../../analysis/tones.ts';
import { formatFrequency } from '../../../format.ts';
import { LIMITS } from '../../limits.ts';
import { refuse } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { choiceArgument, edgeArgument, orderArgument } from '../arguments.ts';
import { remove, setTo } from '../checks.ts';
import type { ArgumentTable, ResponseDefinition } from '../entry.ts';
import { method } from '../methods.ts';

const ARGUMENTS = {
  rateFactor: { ...orderArgument('Rate factor', 'The factor R by which the rate changes.', 10_000), min: 2 },
  numSections: orderArgument('Sections', 'The number N of integrators, and of combs.', 12),
  differentialDelay: {
    ...orderArgument('Differential delay', 'The delay of each comb, in samples at the lower rate.', 8),
    group: 'option',
    default: 1,
  },
  rateChange: choiceArgument('Rate change', 'Whether the rate is divided or multiplied by the factor.', [
    'decimate',
    'interpolate',
  ]),
  passbandFrequency: edgeArgument(
    'Passband edge',
    'The report gives the droop up to here, and the attenuation of aliases or images of this band.',
  ),
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    cic: { arguments: typeof ARGUMENTS; designers: 'cic' };
  }
}

const interpolates = (spec: ResolvedSpec): boolean => spec.choice('rateChange') === 'interpolate';

function check(spec: ResolvedSpec): void {
  const factor = spec.number('rateFactor');
  const order = spec.number('numSections') * (factor * spec.number('differentialDelay') - 1);
  if (order > LIMITS.firOrder) {
    const message = `This CIC filter has order ${order} as taps, and the maximum is ${LIMITS.firOrder}. Lower a factor.`;
    refuse('too-large', 'differentialDelay', message, remove('differentialDelay'));
  }
  const highest = interpolates(spec) ? 1 : 1 / factor;
  if ((spec.optionalNumber('passbandFrequency') ?? 0) < highest) return;
  const nyquist = formatFrequency(highest * spec.nyquist, spec.sampleRate);
  refuse(
    'out-of-range',
    'passbandFrequency',
    `PassbandFrequency must be below ${nyquist}, the Nyquist frequency of the lower rate.`,
    setTo('passbandFrequency', Number(((highest * spec.nyquist) / 4).toPrecision(4))),
  );
}

function passbands(spec: ResolvedSpec): ToneBand[] {
  if (!spec.has('passbandFrequency')) return [];
  const [unity, high] = [constant(1), spec.number('passbandFrequency')];
  const common = { low: 0, high, quantity: 'magnitude', desired: unity, weight: unity } as const;
  return [
    { ...common, name: 'Passband', kind: 'pass', figure: 'ripple', fields: { high: 'passbandFrequency' } },
  ];
}

export const CIC: ResponseDefinition = {
  name: 'cic',
  title: 'CIC filter',
  summary: 'A cascaded integrator-comb decimator or interpolator, which needs no multipliers.',
  kind: 'fir',
  arguments: ARGUMENTS,
  sets: [
    {
      arguments: ['rateFactor', 'numSections'],
      methods: [method('hogenauer', 'cic', 'differentialDelay', 'rateChange', 'passbandFrequency')],
    },
  ],
  start: { rateFactor: 8, numSections: 4 },
  check,
  bands: passbands,
  rateRatio: ({ rateFactor, rateChange }) =>
    Number(rateFactor) ** (String(rateChange).toLowerCase() === 'interpolate' ? 1 : -1),
  measureStages(spec, stages) {
    const bands = passbands(spec).flatMap((passband): ToneBand[] => {
      const stop = { ...passband, kind: 'stop', desired: constant(0), figure: 'attenuation' } as const;
      if (interpolates(spec)) return [passband, { ...stop, name: 'Passband images', imagesOnly: true }];
      const low = Math.min(1, outputRateOf(stages) - passband.high);
      return [
        passband,
        { ...stop, name: 'Aliases in the passband', low, high: 1, outputs: [[0, passband.high]] },
      ];
    });
    return measureTones(stages, bands, spec.nyquist);
  },
};
