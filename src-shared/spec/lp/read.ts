import { refuse } from '../refuse.ts';
import type { ResolvedSpec } from '../resolved.ts';
import { fieldOf, isDiscrete, labelOf, LP_LIMITS, rulesOf, type LpModel } from './model.ts';
import { readRules } from './rules.ts';
import { symmetryOf } from './zero-phase.ts';

function checkSize(model: LpModel): void {
  const { order = 0, period, cascade } = model;
  if (isDiscrete(model) && order > LP_LIMITS.integerOrder) {
    const message = `FilterOrder ${order} is too high: with fixed-point or counted taps the limit is ${LP_LIMITS.integerOrder}.`;
    refuse('too-large', 'filterOrder', message);
  }
  const bands = rulesOf(model).flatMap((rule): unknown[] =>
    'spans' in rule ? rule.spans : 'ranges' in rule ? rule.ranges : [],
  );
  if (bands.length > LP_LIMITS.bands) {
    const message = `The program has ${bands.length} bands; ${LP_LIMITS.bands} is the limit. Give a detailed curve as points.`;
    refuse('too-large', 'objectives', message);
  }
  if (cascade.length > LP_LIMITS.cascadeTaps)
    refuse('too-large', 'cascadeFilter', `CascadeFilter may have ${LP_LIMITS.cascadeTaps} taps at most.`);
  if (order * period + cascade.length - 1 > LP_LIMITS.cascadeOrder) {
    const message = `The whole cascade may have an order of ${LP_LIMITS.cascadeOrder} at most. Lower FilterOrder or Period.`;
    refuse('too-large', 'period', message);
  }
}

function checkForm({ order, symmetry, cascade, bits, fewestBits }: LpModel): void {
  if (!cascade.some((tap) => tap !== 0) || !symmetryOf(cascade)) {
    const message =
      'CascadeFilter must have linear phase: taps that are symmetric or antisymmetric, and not all 0.';
    refuse('not-linear-phase', 'cascadeFilter', message);
  }
  if (order === 0 && symmetry === 'odd')
    refuse(
      'bad-value',
      'filterOrder',
      'With odd Symmetry, the one tap of FilterOrder 0 is 0. Raise the order.',
    );
  if (fewestBits && bits !== undefined) {
    refuse(
      'conflict',
      'fewestBits',
      'FewestBits searches for FractionalBits, so give only one of them.',
      { description: 'Search for the fewest bits', changes: { fractionalBits: undefined } },
      { description: `Keep ${bits} bits`, changes: { fewestBits: undefined } },
    );
  }
}

function checkRules(model: LpModel): void {
  const { order, symmetry, bits, fewestBits } = model;
  for (const rule of rulesOf(model)) {
    const name = `${labelOf(rule)} (${rule.type})`;
    if (rule.type === 'sptTerms' && bits === undefined && !fewestBits) {
      const fix = { description: 'Add FractionalBits 10', changes: { fractionalBits: 10 } };
      refuse(
        'needs-bits',
        fieldOf(rule),
        `${name} counts digits of fixed-point taps, so it needs FractionalBits.`,
        fix,
      );
    }
    if (rule.kind !== 'zeroIsi') continue;
    if (symmetry === 'odd') {
      const fix = { description: 'Use even Symmetry', changes: { symmetry: 'even' } };
      refuse('needs-centre', 'symmetry', `${name} sets the center tap, which odd Symmetry holds at 0.`, fix);
    }
    if (order !== undefined && order % 2 === 1) {
      const fix = { description: `Use FilterOrder ${order + 1}`, changes: { filterOrder: order + 1 } };
      refuse('needs-centre', 'filterOrder', `${name} needs a center tap, so FilterOrder must be even.`, fix);
    }
  }
}

/** A program needs something that decides the response, and a search needs a limit on it. */
function checkBounded(model: LpModel): void {
  if (!rulesOf(model).some(({ kind }) => kind === 'target' || kind === 'limit')) {
    const message =
      'The program is unbounded: nothing says what the response should be. Add a target to Objectives or Constraints.';
    refuse('unbounded', 'objectives', message);
  }
  if (model.constraints.some(({ kind }) => kind === 'target' || kind === 'limit')) return;
  const problem = 'but no constraint limits the response. Give a target a MaxError, or give';
  if (model.order === undefined) {
    const fix = { description: 'Add FilterOrder 30', changes: { filterOrder: 30 } };
    refuse(
      'unbounded',
      'filterOrder',
      `Without FilterOrder the lowest order is searched for, ${problem} FilterOrder.`,
      fix,
    );
  }
  if (model.fewestBits) {
    const fix = {
      description: 'Use FractionalBits 10',
      changes: { fractionalBits: 10, fewestBits: undefined },
    };
    refuse(
      'unbounded',
      'fewestBits',
      `FewestBits searches for the fewest bits that suffice, ${problem} FractionalBits.`,
      fix,
    );
  }
}

/** The adders are the one objective, and need integer taps. */
function checkAdders({ fewestAdders, bits, fewestBits, objectives }: LpModel): void {
  if (!fewestAdders) return;
  if (objectives.length > 0) {
    const message =
      'FewestAdders finds the cheapest filter within the limits, so every band needs a limit. Give each objective a MaxError, or turn FewestAdders off.';
    const fix = { description: 'Turn FewestAdders off', changes: { fewestAdders: undefined } };
    refuse('conflict', 'fewestAdders', message, fix);
  }
  if (bits === undefined && !fewestBits) {
    const fix = { description: 'Search for the fewest bits', changes: { fewestBits: true } };
    refuse(
      'needs-bits',
      'fewestAdders',
      'FewestAdders needs fixed-point taps: give FractionalBits or FewestBits.',
      fix,
    );
  }
}

const cache = new WeakMap<ResolvedSpec, LpModel>();

/** The program of an `lpfir` specification. Throws a located error for a bad one. */
export function readLpModel(spec: ResolvedSpec): LpModel {
  const known = cache.get(spec);
  if (known) return known;
  const order = spec.optionalNumber('filterOrder');
  const lists = { objectives: spec.given.objectives, constraints: spec.given.constraints };
  const model: LpModel = {
    order,
    symmetry: spec.choice('symmetry') === 'odd' ? 'odd' : 'even',
    bits: spec.optionalNumber('fractionalBits'),
    fewestBits: spec.flag('fewestBits'),
    fewestAdders: spec.flag('fewestAdders'),
    cascade: spec.has('cascadeFilter') ? spec.vector('cascadeFilter') : [1],
    period: spec.number('period'),
    objectives: readRules(lists, 'objectives', order, spec.nyquist),
    constraints: readRules(lists, 'constraints', order, spec.nyquist),
    nyquist: spec.nyquist,
  };
  for (const check of [checkSize, checkForm, checkRules, checkBounded, checkAdders]) check(model);
  cache.set(spec, model);
  return model;
}
