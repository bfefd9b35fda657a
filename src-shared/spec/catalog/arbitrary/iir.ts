import type { Band } from '../../../analysis/band.ts';
import { isStable } from '../../../analysis/stability.ts';
import type { Section } from '../../../filter/filter.ts';
import { filterStage } from '../../../filter/stages.ts';
import { LIMITS, ORDER_LIMITS } from '../../limits.ts';
import { refuse } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { displayName } from '../../../specification.ts';
import { amplitudesArgument } from './fir.ts';
import { orderArgument } from '../arguments.ts';
import { remove, requireParity } from '../checks.ts';
import {
  ALLPASS_NORM_OPTIONS,
  checkLeastNorm,
  IIR_ORDERS,
  LEAST_NORM,
  NORM_ARGUMENTS,
  NORM_OPTIONS,
} from '../iir/least-norm.ts';
import { checkTables, tableArguments, tablesOf, type BandTable, type ValuesName } from './tables.ts';
import type {
  ArgumentEntry,
  ArgumentTable,
  DesignerEntry,
  ResponseDefinition,
  SetDefinition,
} from '../entry.ts';
import type { ListedName } from '../declarations.ts';
import { method } from '../methods.ts';

export function iirOrderArguments(
  maxOrder: number,
): Record<'filterOrder' | 'numeratorOrder' | 'denominatorOrder', ArgumentEntry<'integer'>> {
  return {
    filterOrder: orderArgument('Order', 'The number of poles, and of zeros.', maxOrder),
    numeratorOrder: orderArgument('Numerator order', 'The number of zeros.', maxOrder),
    denominatorOrder: orderArgument('Denominator order', 'The number of poles.', maxOrder),
  };
}

/** A table's range and weights as a band; the caller says what is wanted there. */
export function tableBand(
  { name, frequencies, curve }: BandTable,
  target: Pick<Band, 'quantity' | 'desired'>,
): Band {
  const [low, high] = [frequencies[0], frequencies[frequencies.length - 1]];
  return {
    name,
    kind: 'target',
    low,
    high,
    weight: curve('weights'),
    figure: 'deviation',
    knots: frequencies,
    ...target,
  };
}

/** Refuses a target that is zero everywhere. */
export function requireSomeGain(spec: ResolvedSpec, base: ValuesName): void {
  const fields = tablesOf(spec).map(({ field }) => field(base));
  // As given, a complex value is a pair of numbers.
  if (fields.some((field) => [spec.given[field]].flat(2).some((value) => value !== 0))) return;
  refuse(
    'empty-target',
    fields[0],
    `${displayName(fields[0])} asks for no gain anywhere. Give a value other than 0.`,
  );
}

function oneOrManyBands(
  orders: ListedName[],
  [values, bandValues]: ListedName[],
  designer: DesignerEntry,
  options: ListedName[],
): SetDefinition[] {
  return [
    {
      arguments: [...orders, 'frequencies', values],
      methods: [method('lpnorm', designer, 'weights', options)],
    },
    {
      arguments: [...orders, 'numBands', 'bandFrequencies#', bandValues],
      methods: [method('lpnorm', designer, 'bandWeights#', options)],
    },
  ];
}

export const ARBITRARY_MAGNITUDE_IIR: ResponseDefinition = {
  name: 'arbmagiir',
  title: 'Arbitrary magnitude IIR',
  summary: 'Follows any gain curve with few coefficients and the least delay.',
  kind: 'iir',
  counterpart: 'arbmagfir',
  editor: 'target',
  target: { kind: 'gain', values: 'amplitudes' },
  arguments: {
    ...iirOrderArguments(ORDER_LIMITS.leastNorm),
    ...tableArguments(0),
    amplitudes: { ...amplitudesArgument('Amplitudes'), min: 0 },
    'bandAmplitudes#': { ...amplitudesArgument('Band # amplitudes'), min: 0 },
    ...NORM_ARGUMENTS,
  },
  sets: IIR_ORDERS.flatMap((orders) =>
    oneOrManyBands(orders, ['amplitudes', 'bandAmplitudes#'], LEAST_NORM, NORM_OPTIONS),
  ),
  start: {
    filterOrder: 8,
    numeratorOrder: 8,
    denominatorOrder: 6,
    frequencies: [0, 0.2, 0.4, 0.6, 1],
    amplitudes: [1, 1, 0.5, 0.1, 0.1],
    numBands: 2,
    bandFrequencies1: [0, 0.4],
    bandAmplitudes1: [1, 0.5],
    bandFrequencies2: [0.5, 1],
    bandAmplitudes2: [0, 0],
  },
  check(spec) {
    checkTables(spec, 'amplitudes');
    requireSomeGain(spec, 'amplitudes');
    checkLeastNorm(spec);
  },
  bands: (spec) =>
    tablesOf(spec).map((table) => ({
      ...tableBand(table, { quantity: 'magnitude', desired: table.curve('amplitudes') }),
      kind: spec.vector(table.field('amplitudes')).some((value) => value > 0) ? 'target' : 'stop',
    })),
};

/** The sections of the filter to equalize, each with a leading 1 in its denominator. */
export function cascadeSectionsOf(spec: ResolvedSpec): Section[] {
  const values = spec.has('cascadeSections') ? spec.vector('cascadeSections') : [];
  return Array.from(
    { length: values.length / 6 },
    (_, row) => values.slice(6 * row, 6 * row + 6).map((value) => value / values[6 * row + 3]) as Section,
  );
}

function checkCascade(spec: ResolvedSpec): void {
  const name = 'cascadeSections';
  if (!spec.has(name)) return;
  const { length } = spec.vector(name);
  if (length % 6 !== 0 || length > 3 * LIMITS.iirOrder) {
    const message = `CascadeSections has ${length} values. Give six for each section (b0 b1 b2 a0 a1 a2), for at most ${LIMITS.iirOrder / 2} sections.`;
    refuse('length-mismatch', name, message, remove(name));
  }
  const sos = cascadeSectionsOf(spec);
  if (sos.flat().every(Number.isFinite) && isStable({ kind: 'sos', sos })) return;
  refuse(
    'unstable',
    name,
    'CascadeSections must be a stable filter, with no a0 of 0. Check the order b0 b1 b2 a0 a1 a2.',
  );
}

function delaysArgument(label: string): ArgumentEntry<'vector'> {
  const help = 'The group delay at each frequency. Only its shape counts: the design adds a constant.';
  return { label, help, group: 'magnitude', type: 'vector', unit: 'samples', min: -1e9, max: 1e9 };
}

const DELAY_ARGUMENTS = {
  filterOrder: orderArgument(
    'Allpass order',
    'The number of poles of the allpass; even.',
    ORDER_LIMITS.leastNorm,
  ),
  ...tableArguments(0),
  groupDelayResponse: delaysArgument('Group delays'),
  'bandGroupDelayResponse#': delaysArgument('Band # group delays'),
  ...Object.fromEntries(ALLPASS_NORM_OPTIONS.map((name) => [name, NORM_ARGUMENTS[name]])),
  maxPoleRadius: { ...NORM_ARGUMENTS.maxPoleRadius, default: 0.999999 },
  cascadeSections: {
    label: 'Filter to equalize',
    help: 'Sections, six numbers each. The delays then apply to them and the allpass together, and the result holds both.',
    group: 'option',
    type: 'vector',
  },
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    groupDelay: { arguments: typeof DELAY_ARGUMENTS; designers: 'groupDelay' };
  }
}

export const ARBITRARY_DELAY_IIR: ResponseDefinition = {
  name: 'arbgrpdelayiir',
  title: 'Arbitrary group delay IIR',
  summary: 'An allpass that shapes the delay, or flattens that of another filter.',
  kind: 'iir',
  editor: 'target',
  target: { kind: 'delay', values: 'groupDelayResponse' },
  arguments: DELAY_ARGUMENTS,
  sets: oneOrManyBands(
    ['filterOrder'],
    ['groupDelayResponse', 'bandGroupDelayResponse#'],
    { designer: 'groupDelay', optimizes: true },
    [...ALLPASS_NORM_OPTIONS, 'cascadeSections'],
  ),
  start: {
    filterOrder: 10,
    frequencies: [0, 0.1, 1],
    groupDelayResponse: [2, 3, 1],
    numBands: 2,
    bandFrequencies1: [0, 0.3],
    bandGroupDelayResponse1: [8, 4],
    bandFrequencies2: [0.6, 1],
    bandGroupDelayResponse2: [2, 2],
  },
  check(spec) {
    requireParity(spec, 'even', 'The allpass is made of second-order sections');
    checkTables(spec, 'groupDelayResponse');
    checkLeastNorm(spec);
    checkCascade(spec);
  },
  stages(spec, filter) {
    const count = cascadeSectionsOf(spec).length;
    if (filter.kind !== 'sos' || count === 0 || filter.sos.length <= count) return undefined;
    return [
      filterStage({ kind: 'sos', sos: filter.sos.slice(0, count) }, 'Equalized filter'),
      filterStage({ kind: 'sos', sos: filter.sos.slice(count) }, 'Allpass'),
    ];
  },
  bands: (spec) =>
    tablesOf(spec).map((table) =>
      tableBand(table, { quantity: 'delay', desired: table.curve('groupDelayResponse') }),
    ),
};
