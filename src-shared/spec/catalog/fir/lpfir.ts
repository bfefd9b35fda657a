import { firFilter } from '../../../filter/filter.ts';
import { filterStage } from '../../../filter/stages.ts';
import { portableSpec } from '../../lp/portable.ts';
import { LP_LIMITS } from '../../lp/model.ts';
import { readLpModel } from '../../lp/read.ts';
import { lpBands, lpChecks } from '../../lp/checks.ts';
import { choiceArgument, flagArgument, orderArgument } from '../arguments.ts';
import type { ArgumentEntry, ArgumentTable, ResponseDefinition } from '../entry.ts';
import type { ListedName } from '../declarations.ts';
import { method } from '../methods.ts';
import { convertLpItem } from '../../lp/convert.ts';

function listArgument(label: string, help: string): ArgumentEntry<'list'> {
  return {
    label,
    help,
    group: 'option',
    type: 'list',
    convertItem: (item, convert) => convertLpItem(item, convert),
  };
}

const ARGUMENTS = {
  filterOrder: {
    ...orderArgument(
      'Order',
      'The number of taps minus one. Left out, the lowest that meets the constraints.',
      LP_LIMITS.order,
    ),
    min: 0,
  },
  objectives: listArgument('Objectives', 'What to minimize: the error of targets, or a cost.'),
  constraints: listArgument('Constraints', 'The conditions that the filter must meet.'),
  symmetry: choiceArgument('Symmetry', 'Odd symmetry gives differentiators and Hilbert transformers.', [
    'even',
    'odd',
  ]),
  fractionalBits: {
    label: 'Fractional bits',
    help: 'Every tap is a whole number times 2^-bits. Left out, taps are not rounded.',
    group: 'option',
    type: 'integer',
    min: 0,
    max: LP_LIMITS.bits,
  },
  fewestBits: flagArgument('Fewest bits', 'Find the fewest fractional bits that meet the constraints.'),
  fewestAdders: flagArgument(
    'Fewest adders',
    'Among the fixed-point filters that meet the constraints, seek the cheapest in multiplierless hardware.',
  ),
  cascadeFilter: {
    label: 'Fixed filter',
    help: 'The linear-phase taps of a filter in series. Targets apply to both together.',
    group: 'option',
    type: 'vector',
    min: -1e18,
    max: 1e18,
  },
  period: {
    label: 'Period',
    help: 'The designed filter acts as H(z^period): it runs at a rate that many times lower.',
    group: 'option',
    type: 'integer',
    min: 1,
    max: LP_LIMITS.period,
    default: 1,
  },
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    lpfir: { arguments: typeof ARGUMENTS; designers: 'lpfir' };
  }
}

const OPTIONS = (Object.keys(ARGUMENTS) as ListedName[]).filter((name) => name !== 'filterOrder');
const METHODS = [method('lp', { designer: 'lpfir', optimizes: true, canRefuse: 'always' }, OPTIONS)];

export const LPFIR: ResponseDefinition = {
  name: 'lpfir',
  title: 'Linear program',
  summary: 'The optimal linear-phase FIR filter for your own objectives and constraints.',
  kind: 'fir',
  editor: 'lp',
  arguments: ARGUMENTS,
  sets: [
    { arguments: ['filterOrder'], methods: METHODS },
    { arguments: [], methods: METHODS },
  ],
  start: {
    filterOrder: 36,
    objectives: [{ type: 'piecewise', bounds: [0.42, 1], desired: [0, 0] }],
    constraints: [{ type: 'piecewise', bounds: [0, 0.3], desired: [1, 1], maxError: 0.02 }],
  },
  check: (spec) => void readLpModel(spec),
  portable: (spec) => portableSpec(spec.given, readLpModel(spec)),
  bands: (spec) => lpBands(readLpModel(spec)),
  stages(spec, filter) {
    const { cascade, period } = readLpModel(spec);
    const fixed = spec.has('cascadeFilter') ? [filterStage(firFilter(cascade), 'Fixed filter')] : [];
    const applies = filter.kind === 'fir' && (fixed.length > 0 || period > 1);
    return applies ? [filterStage(filter, 'Designed filter', period), ...fixed] : undefined;
  },
  otherChecks: (spec, filter) => (filter.kind === 'fir' ? lpChecks(readLpModel(spec), filter.b) : []),
};
