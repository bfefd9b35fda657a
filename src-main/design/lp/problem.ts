import { constant } from '../../../src-shared/analysis/band.ts';
import { evenGrid } from '../../../src-shared/analysis/grid.ts';
import type { CostName } from '../../../src-shared/lp/items.ts';
import {
  intervalAt,
  rulesOf,
  type Programme,
  type Rule,
  type Span,
} from '../../../src-shared/lp/programme.ts';
import { isTwoSided } from '../../../src-shared/lp/verdict.ts';
import { oneNorm } from '../../../src-shared/lp/zero-phase.ts';
import { Layout } from './layout.ts';
import { normSource, responseSource, sizeSource, tapSource, type Source } from './sources.ts';

export type Count = Exclude<CostName, 'l1'>;

/**
 * What is minimised.
 * - `error`: the largest weighted error of the objective targets.
 * - `margin`: the largest share of its allowed error that a constraint uses; up to 1 is feasible.
 * - a rule: how far that one constraint must be loosened.
 */
export type Goal = 'error' | 'margin' | CostName | Rule;

/** The error of a source may be at most allowed + share * level, and the level is minimised. */
export interface Requirement {
  source: Source;
  allowed: number;
  share: number;
  /** True where the shared measuring function judges it, whose allowance is relative. */
  banded?: boolean;
}

/** A programme at one order with one goal. */
export interface Problem {
  layout: Layout;
  goal: Goal;
  requirements: Requirement[];
  /** A level above this breaks a constraint. */
  ceiling: number;
  caps: Partial<Record<Count, number>>;
  /** The count that is minimised, in place of the level. */
  counted?: Count;
  /** The size of the response, of the taps, and of the level of a useless filter. */
  gain: number;
  tapGain: number;
  levelGain: number;
  /** Whether a rule keeps the taps near `tapGain`. */
  boundsTaps: boolean;
}

/** Taps may be this many times the gain. Beyond it, round-off eats the design. */
export const TAP_GUARD = 1e6;

/** A function target may vary faster than a short filter does. */
const FUNCTION_SCAN_ORDER = 128;

function spanSource(layout: Layout, span: Span, rule: Rule): Source {
  const interval = (frequency: number): { lower: number; upper: number } => {
    const value = span.desired(frequency);
    return { lower: value, upper: value };
  };
  const leastOrder = rule.type === 'function' ? FUNCTION_SCAN_ORDER : 0;
  return responseSource(layout, { ...span, derivative: 0, interval, leastOrder });
}

/** A rule as it must hold. An objective allows no error, so all of its error goes to the level. */
function requirementsOf(layout: Layout, rule: Rule): Requirement[] {
  const weight = constant(1);
  const hard = (source: Source, allowed = 0): Requirement => ({ source, allowed, share: 0 });
  const banded = (span: Span, allowed = 0): Requirement => ({
    ...hard(spanSource(layout, span, rule), allowed),
    banded: true,
  });
  switch (rule.kind) {
    case 'target':
      return rule.spans.map((span) => banded(span, rule.maxError));
    case 'limit':
      return rule.ranges.flatMap((range) => {
        const { lower, upper } = range;
        if (isTwoSided(range))
          return banded({ ...range, weight, desired: constant((lower + upper) / 2) }, (upper - lower) / 2);
        if (lower === -Infinity && upper === Infinity) return [];
        return hard(
          responseSource(layout, { ...range, weight, derivative: 0, interval: () => ({ lower, upper }) }),
        );
      });
    case 'shape': {
      const side = rule.sign > 0 ? { lower: 0, upper: Infinity } : { lower: -Infinity, upper: 0 };
      const shape = { weight, derivative: rule.derivative, interval: () => side };
      return rule.ranges.map((range) => hard(responseSource(layout, { ...range, ...shape })));
    }
    case 'cost':
      return rule.cost === 'l1' ? [hard(normSource(layout), rule.max)] : [];
    default:
      return [
        hard(tapSource(layout, rule.kind === 'steps', (index) => intervalAt(rule, index, layout.order))),
      ];
  }
}

/** The largest desired gain, the largest weight, and the weighted error of a filter that passes nothing. */
export function scalesOf(rules: Rule[]): { gain: number; weight: number; error: number } {
  let error = 0;
  let gain = 0;
  let weight = 0;
  for (const rule of rules) {
    if (rule.kind === 'limit')
      for (const { lower, upper } of rule.ranges) gain = Math.max(gain, lower, -upper);
    for (const span of rule.kind === 'target' ? rule.spans : []) {
      for (const frequency of span.points ?? evenGrid(span.low, span.high, 4)) {
        gain = Math.max(gain, Math.abs(span.desired(frequency)));
        weight = Math.max(weight, span.weight(frequency));
        error = Math.max(error, span.weight(frequency) * Math.abs(span.desired(frequency)));
      }
    }
  }
  return { gain: gain || 1, weight: weight || 1, error };
}

function capsOf(rules: Rule[]): Problem['caps'] {
  const caps: Problem['caps'] = {};
  for (const rule of rules) {
    if (rule.kind === 'cost' && rule.cost !== 'l1' && rule.max !== undefined)
      caps[rule.cost] = Math.min(caps[rule.cost] ?? Infinity, rule.max);
  }
  return caps;
}

function minimisedRules({ objectives }: Programme, goal: Goal): Rule[] {
  if (typeof goal === 'object') return [goal];
  if (goal === 'error') return objectives.filter(({ kind }) => kind === 'target');
  return goal === 'l1' ? objectives.filter(({ type }) => type === 'l1') : [];
}

export function buildProblem(programme: Programme, order: number, goal: Goal): Problem {
  const minimised = minimisedRules(programme, goal);
  const hardRules = programme.constraints.filter((rule) => rule !== goal);
  const rules = [...minimised, ...hardRules];
  const withSizes = rules.some(({ type }) => type === 'l1');
  const layout = new Layout(programme, order, hardRules, withSizes);
  const counted = goal === 'nonzeroTaps' || goal === 'sptTerms' ? goal : undefined;
  const byMargin = goal === 'margin' || counted !== undefined;

  const soft = minimised
    .flatMap((rule) => requirementsOf(layout, rule))
    .map((requirement) => ({ ...requirement, share: 1 }));
  const hard = hardRules
    .flatMap((rule) => requirementsOf(layout, rule))
    .map((requirement) =>
      byMargin && requirement.banded
        ? { ...requirement, allowed: 0, share: requirement.allowed }
        : requirement,
    );

  const { gain } = scalesOf(rulesOf(programme));
  const tapGain = gain / oneNorm(programme.cascade);
  const guard = { lower: -TAP_GUARD * tapGain, upper: TAP_GUARD * tapGain };
  const helpers = [tapSource(layout, false, () => guard), ...(withSizes ? [sizeSource(layout)] : [])];
  const marginGains = hard.filter(({ share }) => share > 0).map(({ share }) => gain / share);
  const softGain = minimised[0]?.kind === 'cost' ? tapGain : gain * scalesOf(minimised).weight;
  return {
    layout,
    goal,
    requirements: [...soft, ...hard, ...helpers.map((source) => ({ source, allowed: 0, share: 0 }))],
    ceiling: byMargin ? 1 : Infinity,
    caps: capsOf(hardRules),
    counted,
    gain,
    tapGain,
    levelGain: byMargin ? Math.max(1, ...marginGains) : softGain,
    boundsTaps: rules.some(({ kind }) => kind === 'taps' || kind === 'steps' || kind === 'cost'),
  };
}
