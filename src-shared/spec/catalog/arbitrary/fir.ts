import type { Band } from '../../../analysis/band.ts';
import { refuse } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { displayName, type Spec } from '../../../specification.ts';
import {
  EQUIRIPPLE_ARGUMENTS,
  EQUIRIPPLE_OPTIONS,
  FIR_ORDER,
  flagArgument,
  frequenciesArgument,
  MIN_ORDER,
  windowArgument,
} from '../arguments.ts';
import {
  checkConstrained,
  checkMinimumPhaseOrder,
  checkWindowLength,
  isLinearPhase,
  remove,
  requireGainAtNyquist,
} from '../checks.ts';
import { markConstraints } from '../shape-bands.ts';
import { checkTables, tableArguments, tablesOf, type BandTable } from './tables.ts';
import { checkTwoSided, isTwoSided } from './two-sided.ts';
import type { ArgumentEntry, ArgumentTable, ResponseDefinition } from '../entry.ts';
import type { ListedName } from '../declarations.ts';
import { EQUIRIPPLE, LEAST_SQUARES, method } from '../methods.ts';

const N = 'filterOrder';
const ONE_BAND: ListedName[] = ['frequencies', 'amplitudes'];
const BANDS: ListedName[] = ['numBands', 'bandFrequencies#', 'bandAmplitudes#'];
const MINIMUM_ORDER = method('equiripple', EQUIRIPPLE, 'minOrder', 'initOrder', EQUIRIPPLE_OPTIONS);

export function amplitudesArgument(label: string): ArgumentEntry<'vector'> {
  const help = 'The gain at each frequency, linear and not in dB. They are interpolated linearly.';
  return { label, help, group: 'magnitude', type: 'vector', min: -1e12, max: 1e12 };
}

function deviationArgument(label: string): ArgumentEntry<'vector'> {
  const help = 'The maximum deviation of the gain from the amplitudes, linear and not in dB.';
  return { label, help, group: 'magnitude', type: 'vector', min: 1e-13, max: 1e12 };
}

/** Frequency sampling is the default for one band. The specification need not be checked. */
export function usesFrequencySampling({ numBands, designMethod }: Spec): boolean {
  return numBands === undefined && String(designMethod ?? 'freqsamp').toLowerCase() === 'freqsamp';
}

export function forcedPoints(spec: ResolvedSpec, table: BandTable): number[] {
  const field = table.field('forcedFrequencyPoints');
  return spec.has(field) ? spec.vector(field) : [];
}

function amplitudeBand(spec: ResolvedSpec, table: BandTable): Band {
  const { name, frequencies, field, curve } = table;
  const band: Band = {
    name,
    kind: spec.vector(field('amplitudes')).every((value) => value === 0) ? 'stop' : 'target',
    low: frequencies[0],
    high: frequencies[frequencies.length - 1],
    quantity: isLinearPhase(spec) ? 'amplitude' : 'magnitude',
    desired: curve('amplitudes'),
    weight: curve('weights'),
    figure: 'deviation',
    knots: frequencies,
  };
  if (!spec.has(field('ripple'))) return band;
  const ripple = curve('ripple');
  const [first, ...others] = spec.vector(field('ripple'));
  const limited = { ...band, weight: (frequency: number) => 1 / ripple(frequency) };
  return others.every((value) => value === first)
    ? { ...limited, limit: first }
    : { ...limited, figure: 'weighted', limit: 1 };
}

function checkForcedPoints(spec: ResolvedSpec, table: BandTable): void {
  const { frequencies } = table;
  const field = table.field('forcedFrequencyPoints');
  const points = forcedPoints(spec, table);
  if (points.some((point) => point < frequencies[0] || point > frequencies[frequencies.length - 1])) {
    refuse(
      'out-of-range',
      field,
      `${displayName(field)} must lie within ${displayName(table.field('frequencies'))}.`,
    );
  }
  if (points.length > 0 && !isLinearPhase(spec)) {
    const message = `${displayName(field)} needs linear phase. Remove it or PhaseConstraint.`;
    refuse('unused-argument', field, message, remove('phaseConstraint'), remove(field));
  }
}

function checkAmplitudes(spec: ResolvedSpec): void {
  checkTables(spec, 'amplitudes', ['weights', 'ripple']);
  checkTwoSided(spec);
  checkMinimumPhaseOrder(spec);
  if (spec.has('window')) checkWindowLength(spec);
  const tables = tablesOf(spec);
  const names = tables.map(({ field }) => ({
    constrained: field('constrained'),
    limit: field('ripple'),
    weight: field('weights'),
  }));
  checkConstrained(spec, names);
  for (const table of tables) {
    checkForcedPoints(spec, table);
    const field = table.field('amplitudes');
    if (!isLinearPhase(spec) && spec.vector(field).some((value) => value < 0)) {
      refuse(
        'out-of-range',
        field,
        `${displayName(field)} can be negative only with linear phase.`,
        remove('phaseConstraint'),
      );
    }
  }
  const last = tables[tables.length - 1];
  const real = tables[0].frequencies[0] >= 0;
  if (real && last.frequencies.at(-1) === 1 && Math.abs(last.curve('amplitudes')(1)) > 1e-12)
    requireGainAtNyquist(spec);
}

const ARGUMENTS = {
  [N]: FIR_ORDER,
  ...tableArguments(-1),
  amplitudes: amplitudesArgument('Amplitudes'),
  'bandAmplitudes#': amplitudesArgument('Band # amplitudes'),
  ripple: deviationArgument('Ripple'),
  'bandRipple#': deviationArgument('Band # ripple'),
  'bandConstrained#': flagArgument(
    'Constrain band #',
    'Constrain this band to its ripple, and optimize the others.',
  ),
  'bandForcedFrequencyPoints#': {
    ...frequenciesArgument('Band # forced points', "Where the gain is exactly the band's amplitude."),
    group: 'option',
  },
  window: windowArgument(),
  minOrder: MIN_ORDER,
  initOrder: {
    ...FIR_ORDER,
    label: 'First order tried',
    help: 'Where the search for the lowest order starts.',
    group: 'option',
  },
  ...EQUIRIPPLE_ARGUMENTS,
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    arbitraryFir: { arguments: typeof ARGUMENTS; designers: 'frequencySampling' };
  }
}

export const ARBITRARY_MAGNITUDE_FIR: ResponseDefinition = {
  name: 'arbmagfir',
  title: 'Arbitrary magnitude FIR',
  summary: 'Follows any gain curve, in one band or up to ten.',
  kind: 'fir',
  counterpart: 'arbmagiir',
  editor: 'target',
  target: {
    kind: 'gain',
    values: 'amplitudes',
    takesWeights: (spec) => !usesFrequencySampling(spec) && spec.filterOrder !== undefined,
  },
  arguments: ARGUMENTS,
  sets: [
    {
      arguments: [N, ...ONE_BAND],
      methods: [
        method('freqsamp', 'frequencySampling', 'window'),
        method('equiripple', EQUIRIPPLE, 'weights', EQUIRIPPLE_OPTIONS),
        method('ls', LEAST_SQUARES, 'weights', 'transitionGain'),
      ],
    },
    {
      arguments: [N, ...BANDS],
      methods: [
        method(
          'equiripple',
          EQUIRIPPLE,
          ['bandWeights#', 'bandConstrained#', 'bandRipple#', 'bandForcedFrequencyPoints#'],
          EQUIRIPPLE_OPTIONS,
        ),
        method('ls', LEAST_SQUARES, 'bandWeights#', 'transitionGain'),
      ],
    },
    { arguments: [...ONE_BAND, 'ripple'], methods: [MINIMUM_ORDER] },
    { arguments: [...BANDS, 'bandRipple#'], methods: [MINIMUM_ORDER] },
  ],
  start: {
    [N]: 60,
    frequencies: [0, 0.2, 0.4, 0.6, 1],
    amplitudes: [1, 1, 0.5, 0.1, 0.1],
    ripple: 0.02,
    numBands: 2,
    bandFrequencies1: [0, 0.4],
    bandAmplitudes1: [1, 0.5],
    bandFrequencies2: [0.5, 1],
    bandAmplitudes2: [0, 0],
    'bandRipple#': 0.01,
  },
  check: checkAmplitudes,
  designerFor: (spec) => (isTwoSided(spec) ? { designer: 'twoSided' } : undefined),
  bands: (spec) => markConstraints(tablesOf(spec).map((table) => amplitudeBand(spec, table))),
};
