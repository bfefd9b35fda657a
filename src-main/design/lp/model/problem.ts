/**
 * Writes a model at one order, with one goal, in the form that every solver takes:
 *
 *   minimize    δ ≥ 0
 *   subject to  error(x) ≤ allowed + deltaWeight · δ    for every constraint of every requirement
 *
 * x holds the variables (variable-layout.ts). A requirement with deltaWeight = 0 is hard; the others are
 * soft. The goal decides what δ (`delta`) means:
 *
 *   goal          soft requirements     allowed    deltaWeight   δ
 *   error         objective targets     0          1             the peak weighted error
 *   margin        constraint bands      0          maxError      the peak of error / maxError
 *   l1            the 1-norm            0          1             the 1-norm
 *   a constraint  that constraint       its limit  1             how far it must be relaxed
 *
 * A count (nonzeroTaps, sptTerms) is not linear. It is minimized by branch and bound, subject to δ ≤ 1 in the
 * margin form.
 */

import { constant } from '../../../../src-shared/analysis/band.ts';
import { evenGrid } from '../../../../src-shared/analysis/grid.ts';
import type { CostName } from '../../../../src-shared/spec/lp/items.ts';
import {
  intervalAt,
  rulesOf,
  type LpModel,
  type Rule,
  type Span,
} from '../../../../src-shared/spec/lp/model.ts';
import { hasBothBounds } from '../../../../src-shared/spec/lp/checks.ts';
import { oneNorm } from '../../../../src-shared/spec/lp/zero-phase.ts';
import {
  normConstraint,
  responseConstraints,
  absoluteValueConstraints,
  tapConstraints,
  type ConstraintFamily,
} from './constraint-families.ts';
import { VariableLayout } from './variable-layout.ts';

export type Count = Exclude<CostName, 'l1'>;

/** What is minimized; see the table above. */
export type Goal = 'error' | 'margin' | CostName | Rule;

/** The error of each constraint in the family may be at most allowed + deltaWeight · δ. */
export interface Requirement {
  family: ConstraintFamily;
  allowed: number;
  deltaWeight: number;
  /** True for a band with a maximum error, which the report checks with a relative tolerance. */
  isBand?: boolean;
}

/** A model at one order with one goal. */
export interface Problem {
  layout: VariableLayout;
  goal: Goal;
  requirements: Requirement[];
  /** The largest feasible δ: 1 in the margin form, otherwise infinite. */
  maxDelta: number;
  maxCounts: Partial<Record<Count, number>>;
  /** The count that is minimized instead of δ. */
  minimizedCount?: Count;
  /** The largest desired gain. Tolerances on the response are relative to it. */
  gain: number;
  /** The expected magnitude of the taps: the gain over the 1-norm of the fixed filter. */
  tapScale: number;
  /** About the δ of the all-zero filter. Tolerances on δ are relative to it. */
  deltaScale: number;
  /** Whether a constraint or cost keeps the taps near `tapScale`. */
  boundsTaps: boolean;
}

/**
 * Every problem has |tap| ≤ MAX_TAP_RATIO · tapScale, which keeps it bounded. Taps of that size already lose
 * six of the sixteen digits of the response to cancellation. Bounds and infeasibility are proven within this
 * limit.
 */
export const MAX_TAP_RATIO = 1e6;

/**
 * A function target may vary faster than a short filter's response, so it is scanned as for this order
 * (empirical).
 */
const FUNCTION_SCAN_ORDER = 128;

function targetConstraints(layout: VariableLayout, span: Span, rule: Rule): ConstraintFamily {
  const interval = (frequency: number): { lower: number; upper: number } => {
    const value = span.desired(frequency);
    return { lower: value, upper: value };
  };
  const minScanOrder = rule.type === 'function' ? FUNCTION_SCAN_ORDER : 0;
  return responseConstraints(layout, { ...span, derivative: 0, interval, minScanOrder });
}

/** A rule as hard requirements. An objective has `allowed` = 0, so δ bounds all of its error. */
function requirementsOf(layout: VariableLayout, rule: Rule): Requirement[] {
  const weight = constant(1);
  const hard = (family: ConstraintFamily, allowed = 0): Requirement => ({ family, allowed, deltaWeight: 0 });
  const band = (span: Span, allowed = 0): Requirement => ({
    ...hard(targetConstraints(layout, span, rule), allowed),
    isBand: true,
  });
  switch (rule.kind) {
    case 'target':
      return rule.spans.map((span) => band(span, rule.maxError));
    case 'limit':
      return rule.ranges.flatMap((range) => {
        const { lower, upper } = range;
        if (hasBothBounds(range))
          return band({ ...range, weight, desired: constant((lower + upper) / 2) }, (upper - lower) / 2);
        if (lower === -Infinity && upper === Infinity) return [];
        return hard(
          responseConstraints(layout, {
            ...range,
            weight,
            derivative: 0,
            interval: () => ({ lower, upper }),
          }),
        );
      });
    case 'shape': {
      const side = rule.sign > 0 ? { lower: 0, upper: Infinity } : { lower: -Infinity, upper: 0 };
      const shape = { weight, derivative: rule.derivative, interval: () => side };
      return rule.ranges.map((range) => hard(responseConstraints(layout, { ...range, ...shape })));
    }
    case 'cost':
      return rule.cost === 'l1' ? [hard(normConstraint(layout), rule.max)] : [];
    default:
      return [
        hard(tapConstraints(layout, rule.kind === 'steps', (index) => intervalAt(rule, index, layout.order))),
      ];
  }
}

/** The largest desired gain, the largest weight, and the weighted error of the all-zero filter. */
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

function maxCountsOf(rules: Rule[]): Problem['maxCounts'] {
  const maxCounts: Problem['maxCounts'] = {};
  for (const rule of rules) {
    if (rule.kind === 'cost' && rule.cost !== 'l1' && rule.max !== undefined)
      maxCounts[rule.cost] = Math.min(maxCounts[rule.cost] ?? Infinity, rule.max);
  }
  return maxCounts;
}

function minimizedRules({ objectives }: LpModel, goal: Goal): Rule[] {
  if (typeof goal === 'object') return [goal];
  if (goal === 'error') return objectives.filter(({ kind }) => kind === 'target');
  return goal === 'l1' ? objectives.filter(({ type }) => type === 'l1') : [];
}

export function buildProblem(model: LpModel, order: number, goal: Goal): Problem {
  const minimized = minimizedRules(model, goal);
  const hardRules = model.constraints.filter((rule) => rule !== goal);
  const rules = [...minimized, ...hardRules];
  const withAbsoluteValues = rules.some(({ type }) => type === 'l1');
  const layout = new VariableLayout(model, order, hardRules, withAbsoluteValues);
  const minimizedCount = goal === 'nonzeroTaps' || goal === 'sptTerms' ? goal : undefined;
  const byMargin = goal === 'margin' || minimizedCount !== undefined;

  const soft = minimized
    .flatMap((rule) => requirementsOf(layout, rule))
    .map((requirement) => ({ ...requirement, deltaWeight: 1 }));
  const hard = hardRules
    .flatMap((rule) => requirementsOf(layout, rule))
    .map((requirement) =>
      byMargin && requirement.isBand
        ? { ...requirement, allowed: 0, deltaWeight: requirement.allowed }
        : requirement,
    );

  const { gain } = scalesOf(rulesOf(model));
  const tapScale = gain / oneNorm(model.cascade);
  const tapLimit = { lower: -MAX_TAP_RATIO * tapScale, upper: MAX_TAP_RATIO * tapScale };
  const auxiliary = [
    tapConstraints(layout, false, () => tapLimit),
    ...(withAbsoluteValues ? [absoluteValueConstraints(layout)] : []),
  ];
  const marginScales = hard
    .filter(({ deltaWeight }) => deltaWeight > 0)
    .map(({ deltaWeight }) => gain / deltaWeight);
  const softScale = minimized[0]?.kind === 'cost' ? tapScale : gain * scalesOf(minimized).weight;
  return {
    layout,
    goal,
    requirements: [...soft, ...hard, ...auxiliary.map((family) => ({ family, allowed: 0, deltaWeight: 0 }))],
    maxDelta: byMargin ? 1 : Infinity,
    maxCounts: maxCountsOf(hardRules),
    minimizedCount,
    gain,
    tapScale,
    deltaScale: byMargin ? Math.max(1, ...marginScales) : softScale,
    boundsTaps: rules.some(({ kind }) => kind === 'taps' || kind === 'steps' || kind === 'cost'),
  };
}
