import { formatFrequency } from '../../../format.ts';
import { LIMITS } from '../../limits.ts';
import { refuse } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { displayName } from '../../../specification.ts';
import { attenuationArgument, edgeArgument, orderArgument, rippleArgument } from '../arguments.ts';
import { remove, requireSameLength, setTo } from '../checks.ts';
import { combOf, resonanceBands, resonanceChecks, resonancesOf } from './notch-bands.ts';
import { HALF_POWER_DB } from '../shape-bands.ts';
import type { ArgumentEntry, ArgumentTable, ResponseDefinition, SetDefinition, ShapeName } from '../entry.ts';
import type { NumberName, VectorName } from '../declarations.ts';
import { method } from '../methods.ts';

const N = 'filterOrder';
const RIPPLE = 'passbandRipple';
const ATTENUATION = 'stopbandAttenuation';
const WIDTHS = ['qualityFactor', 'bandwidth'] as const;
const VECTORS: VectorName[] = [N, ...WIDTHS];
const LIMITS_BY_METHOD: Record<string, NumberName[]> = {
  butter: [],
  cheby1: [RIPPLE],
  cheby2: [ATTENUATION],
  ellip: [RIPPLE, ATTENUATION],
};

/** The words and argument names in which notches and peaks differ. */
interface Vocabulary {
  one: string;
  many: string;
  shape: ShapeName;
  count: 'numNotches' | 'numPeaks';
  locations: 'notchLocations' | 'peakLocations';
}

declare module '../declarations.ts' {
  interface Declarations {
    resonances: {
      arguments:
        | Record<'filterOrder' | 'centerFrequency' | 'qualityFactor' | 'bandwidth', ArgumentEntry<'vector'>>
        | Record<Vocabulary['count'] | 'shelvingFilterOrder', ArgumentEntry<'integer'>>
        | Record<Vocabulary['locations'], ArgumentEntry<'choice'>>
        | Record<'bandwidthGain', ArgumentEntry<'number'>>;
      designers: 'resonance' | 'comb';
    };
  }
}

function resonanceArguments({ one, many, count, locations }: Vocabulary): ArgumentTable {
  return {
    [N]: {
      ...orderArgument(
        'Order',
        `Even: one for all ${many}, or one for each. For a comb, the number of ${many}.`,
        LIMITS.combOrder,
      ),
      type: 'vector',
      whole: true,
    },
    centerFrequency: { ...edgeArgument('Centers', `One frequency for each ${one}.`), type: 'vector' },
    qualityFactor: {
      label: 'Quality factor',
      help: `The center frequency divided by the 3 dB width. For a comb, the spacing of the ${many} divided by their width.`,
      group: 'frequency',
      type: 'vector',
      min: 0,
      max: 1e9,
      open: 'min',
    },
    bandwidth: {
      ...edgeArgument('Bandwidth', `The full width of a ${one}, between its 3 dB points.`),
      type: 'vector',
    },
    [RIPPLE]: rippleArgument('Passband ripple'),
    [ATTENUATION]: attenuationArgument('Stopband attenuation'),
    [count]: orderArgument(
      `Number of ${many}`,
      'Counted from minus to plus Nyquist: the sample rate divided by the fundamental.',
      LIMITS.combOrder,
    ),
    [locations]: {
      label: 'Locations',
      help: `'Harmonic' puts a ${one} at DC and at every multiple of a fundamental.`,
      group: 'option',
      type: 'choice',
      choices: ['Manual', 'Harmonic'],
    },
    shelvingFilterOrder: {
      ...orderArgument('Shelving order', `Higher orders give the ${many} steeper transitions.`, 50),
      default: 1,
    },
    bandwidthGain: {
      label: 'Gain at the width',
      help: 'The level at which the width is measured. Left out, it is half power: -3.01 dB.',
      group: 'option',
      type: 'number',
      unit: 'dB',
      min: -200,
      max: -1e-6,
    },
  };
}

function resonanceSets({ count, locations }: Vocabulary): SetDefinition[] {
  const centered = Object.entries(LIMITS_BY_METHOD).flatMap(([name, limits]) =>
    WIDTHS.map((width): SetDefinition => ({
      arguments: [N, 'centerFrequency', width, ...limits],
      methods: [method(name, { designer: 'resonance', canRefuse: 'always' }, locations)],
    })),
  );
  const combs = WIDTHS.toReversed().flatMap((width): SetDefinition[] => [
    {
      arguments: [count, 'shelvingFilterOrder', width],
      methods: [method('butter', 'comb', locations, 'bandwidthGain')],
      start: { qualityFactor: 16, bandwidth: 0.0125 },
    },
    {
      arguments: [N, locations, width],
      methods: [method('butter', 'comb', 'bandwidthGain')],
      start: { [N]: 10, [locations]: 'Harmonic', qualityFactor: 16, bandwidth: 0.0125 },
    },
  ]);
  return [...centered, ...combs];
}

/** Refuses a width that is `maxWidth` or more. `center` is the frequency that the quality factor refers to. */
function checkWidth(spec: ResolvedSpec, width: number, maxWidth: number, center: number, what: string): void {
  const field = spec.has('bandwidth') ? 'bandwidth' : 'qualityFactor';
  const inUnits = (frequency: number): string => formatFrequency(frequency * spec.nyquist, spec.sampleRate);
  const validValue = field === 'bandwidth' ? Number(((center * spec.nyquist) / 10).toPrecision(3)) : 10;
  if (width < maxWidth && width >= 1e-10) return;
  const bound = width < maxWidth ? `at least ${inUnits(1e-10)}` : `less than ${what}, ${inUnits(maxWidth)}`;
  const message = `${displayName(field)} gives a width of ${inUnits(width)}, which must be ${bound}.`;
  refuse('out-of-range', field, message, setTo(field, validValue));
}

function checkTotalOrder(field: string, total: number, maxOrder: number): void {
  if (total <= maxOrder) return;
  refuse(
    'too-large',
    field,
    `The order would be ${total} in all; the limit is ${maxOrder}. Lower ${displayName(field)}.`,
  );
}

function checkComb(spec: ResolvedSpec, { count }: Vocabulary): void {
  for (const name of VECTORS.filter((field) => spec.has(field) && spec.vector(field).length > 1)) {
    const [first] = spec.given[name] as number[];
    refuse(
      'wrong-type',
      name,
      `A comb takes one value for ${displayName(name)}, not a list.`,
      setTo(name, first),
    );
  }
  const { teeth, order, width } = combOf(spec);
  checkTotalOrder(spec.has(count) ? count : N, teeth * order, LIMITS.combOrder);
  checkWidth(spec, width, 2 / teeth, 2 / teeth, 'the spacing of the teeth');
}

function checkResonances(spec: ResolvedSpec, { one, shape }: Vocabulary): void {
  for (const name of VECTORS) requireSameLength(spec, name, 'centerFrequency', true);
  const orders = spec.vector(N);
  if (orders.some((order) => order % 2 === 1)) {
    const even = orders.map((order) => order + (order % 2));
    const message = `FilterOrder must be even: a ${one} has two poles for each of its prototype's.`;
    refuse('parity', N, message, setTo(N, even.length > 1 ? even : even[0]));
  }
  const resonances = resonancesOf(spec);
  const total = resonances.reduce((sum, { order }) => sum + order, 0);
  const summed = shape === 'bandpass' && resonances.length > 1;
  checkTotalOrder(N, total, summed ? LIMITS.summedPeakOrder : LIMITS.iirOrder);
  for (const { width, center } of resonances) checkWidth(spec, width, 1, center, 'the Nyquist frequency');
  if (summed && new Set(resonances.map(({ center }) => center)).size < resonances.length) {
    refuse('repeated-centre', 'centerFrequency', 'CenterFrequency names one peak twice. Give each once.');
  }
  for (const name of ([RIPPLE, ATTENUATION] as const).filter((limit) => spec.has(limit))) {
    const isRipple = name === RIPPLE;
    if (isRipple === spec.number(name) < -HALF_POWER_DB) continue;
    const message = `${displayName(name)} must be ${isRipple ? 'less' : 'more'} than 3.01 dB, where the width is measured.`;
    refuse('out-of-range', name, message, setTo(name, isRipple ? 1 : 60));
  }
}

function checkLocations(spec: ResolvedSpec, { locations, count }: Vocabulary): void {
  const wanted = spec.has('centerFrequency') ? 'Manual' : 'Harmonic';
  if (!spec.has(locations) || spec.choice(locations) === wanted) return;
  const requirement =
    wanted === 'Manual'
      ? `'Harmonic' takes ${displayName(count)} in place of CenterFrequency`
      : "'Manual' needs a CenterFrequency and a FilterOrder";
  const fixes =
    wanted === 'Manual' ? [remove(locations), remove('centerFrequency')] : [setTo(locations, wanted)];
  refuse('inconsistent-arguments', locations, `${displayName(locations)} ${requirement}.`, ...fixes);
}

function resonanceEntry(vocabulary: Vocabulary, summary: string): ResponseDefinition {
  return {
    name: `${vocabulary.one}iir`,
    title: `${displayName(vocabulary.one)} IIR`,
    summary,
    kind: 'iir',
    shape: vocabulary.shape,
    arguments: resonanceArguments(vocabulary),
    sets: resonanceSets(vocabulary),
    start: { [N]: 4, centerFrequency: 0.5, qualityFactor: 10, bandwidth: 0.05, [vocabulary.count]: 10 },
    check(spec) {
      checkLocations(spec, vocabulary);
      if (spec.has('centerFrequency')) checkResonances(spec, vocabulary);
      else checkComb(spec, vocabulary);
    },
    bands: resonanceBands,
    otherChecks: resonanceChecks,
  };
}

export const RESONANCES: ResponseDefinition[] = [
  resonanceEntry(
    { one: 'notch', many: 'notches', shape: 'bandstop', count: 'numNotches', locations: 'notchLocations' },
    'Removes single frequencies, or a fundamental and all its harmonics.',
  ),
  resonanceEntry(
    { one: 'peak', many: 'peaks', shape: 'bandpass', count: 'numPeaks', locations: 'peakLocations' },
    'Keeps single frequencies, or a fundamental and all its harmonics.',
  ),
];
