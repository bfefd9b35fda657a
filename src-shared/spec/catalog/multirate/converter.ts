import {
  checkConversion,
  CONVERSION_LIMITS,
  conversionBands,
  measureConversion,
} from '../../rate-conversion/limits.ts';
import { attenuationArgument, edgeArgument, rippleArgument } from '../arguments.ts';
import type { ArgumentEntry, ArgumentTable, ResponseDefinition } from '../entry.ts';
import { method } from '../methods.ts';

function factorsArgument(label: string, help: string): ArgumentEntry<'vector'> {
  return { label, help, group: 'option', type: 'vector', whole: true, min: 1, max: CONVERSION_LIMITS.factor };
}

const ARGUMENTS = {
  outputSampleRate: {
    label: 'Output sample rate',
    help: `In the unit of SampleRate. Their ratio must be a fraction with terms up to ${CONVERSION_LIMITS.factor}.`,
    group: 'frequency',
    type: 'number',
    unit: 'frequency',
    min: 0,
    max: Infinity,
    open: 'min',
  },
  passbandFrequency: {
    ...edgeArgument(
      'Passband edge',
      'The highest frequency that is kept. It is below half of the lower rate.',
    ),
    max: Infinity,
  },
  stopbandFrequency: {
    ...edgeArgument(
      'Stopband edge',
      'By default half of the lower rate. It may be as high as that rate minus the passband edge, which costs less.',
    ),
    max: Infinity,
  },
  passbandRipple: { ...rippleArgument('Passband ripple'), min: 1e-6, max: 6, default: 0.1 },
  stopbandAttenuation: {
    ...attenuationArgument('Stopband attenuation'),
    help: 'The minimum attenuation of the stopband, and of every image and alias.',
    min: 10,
    max: 180,
    open: undefined,
    default: 80,
  },
  maxStages: {
    label: 'Maximum stages',
    help: 'The most stages that the chain may have.',
    group: 'option',
    type: 'integer',
    min: 1,
    max: CONVERSION_LIMITS.stages,
  },
  interpolationFactors: factorsArgument(
    'Interpolation factors',
    "Each stage's up factor, in place of the search.",
  ),
  decimationFactors: factorsArgument(
    'Decimation factors',
    "Each stage's down factor, in place of the search.",
  ),
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    rateConverter: { arguments: typeof ARGUMENTS; designers: 'rateConverter' };
  }
}

export const RATE_CONVERTER: ResponseDefinition = {
  name: 'rateconverter',
  title: 'Sample rate converter',
  summary: 'Changes the sample rate with the cheapest chain of stages that the search finds.',
  kind: 'mixed',
  arguments: ARGUMENTS,
  sets: [
    {
      arguments: ['outputSampleRate', 'passbandFrequency', 'passbandRipple', 'stopbandAttenuation'],
      methods: ['fir', 'iir', 'cic'].map((name) =>
        method(name, { designer: 'rateConverter', optimizes: true, canRefuse: 'always' }, [
          'stopbandFrequency',
          'maxStages',
          'interpolationFactors',
          'decimationFactors',
        ]),
      ),
    },
  ],
  start: { outputSampleRate: 0.25, passbandFrequency: 0.1 },
  increasing: [['passbandFrequency', 'stopbandFrequency']],
  check: checkConversion,
  bands: conversionBands,
  rateRatio: ({ outputSampleRate, sampleRate = 2 }) => Number(outputSampleRate) / Number(sampleRate),
  measureStages: measureConversion,
};
