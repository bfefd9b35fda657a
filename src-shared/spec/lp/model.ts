import type { Curve } from '../../analysis/band.ts';
import type { CostName, ItemType, ListName } from './items.ts';

/** A checked program. Its frequencies are fractions of Nyquist. */
export interface LpModel {
  /** `undefined` asks for the lowest order that meets the constraints. */
  order?: number;
  symmetry: 'even' | 'odd';
  bits?: number;
  fewestBits: boolean;
  fewestAdders: boolean;
  /** The fixed filter in series; `[1]` when there is none. */
  cascade: number[];
  period: number;
  objectives: Rule[];
  constraints: Rule[];
  /** Multiplies a fraction of Nyquist into the user's unit. */
  nyquist: number;
}

export interface Range {
  low: number;
  high: number;
  /** Corners, where the error can peak without being flat. */
  knots?: number[];
  /** When given, only these frequencies count. */
  points?: number[];
}

export interface Span extends Range {
  desired: Curve;
  weight: Curve;
}

/** Infinite on a side that is free. */
export interface Interval {
  lower: number;
  upper: number;
}

/** Where a rule is in the specification. */
export interface Origin {
  list: ListName;
  index: number;
  type: ItemType;
}

export type RuleBody =
  | { kind: 'target'; spans: Span[]; maxError?: number }
  | { kind: 'limit'; ranges: (Range & Interval)[] }
  /** `sign` times that derivative of the response is nowhere negative. */
  | { kind: 'shape'; ranges: Range[]; derivative: 1 | 2; sign: 1 | -1 }
  /** One interval for all taps or partial sums, or one for each. */
  | { kind: 'taps' | 'steps'; intervals: Interval[] }
  | { kind: 'zeroIsi'; sps: number }
  | { kind: 'cost'; cost: CostName; max?: number };

export type Rule = Origin & RuleBody;

export const LP_LIMITS = {
  order: 2048,
  /** For fixed-point taps and for counted costs. */
  integerOrder: 512,
  bits: 32,
  period: 256,
  cascadeTaps: 8192,
  /** Of G(z) H(z^period). */
  cascadeOrder: 32768,
  entries: 64,
  bands: 1024,
  points: 20000,
  expression: 1000,
  magnitude: 1e12,
};

export function fieldOf({ list, index }: Pick<Origin, 'list' | 'index'>): string {
  return `${list}[${index}]`;
}

/** "Constraint 2", counted from 1. */
export function labelOf({ list, index }: Pick<Origin, 'list' | 'index'>): string {
  return `${list === 'objectives' ? 'Objective' : 'Constraint'} ${index + 1}`;
}

export function rulesOf(model: LpModel): Rule[] {
  return [...model.objectives, ...model.constraints];
}

/** Whether the taps are integers, or are counted. */
export function isDiscrete(model: LpModel): boolean {
  const counted = rulesOf(model).some((rule) => rule.kind === 'cost' && rule.cost !== 'l1');
  return counted || model.bits !== undefined || model.fewestBits;
}

/** The interval that a rule on the taps gives to the tap or partial sum at `index`. */
export function intervalAt(rule: Rule, index: number, order: number): Interval {
  if (rule.kind === 'taps' || rule.kind === 'steps') return rule.intervals[index] ?? rule.intervals[0];
  const distance = index - order / 2;
  if (rule.kind !== 'zeroIsi' || distance % rule.sps !== 0) return { lower: -Infinity, upper: Infinity };
  const value = distance === 0 ? 1 / rule.sps : 0;
  return { lower: value, upper: value };
}

/** How far the value lies outside the interval; negative inside it. */
export function excessOver({ lower, upper }: Interval, value: number): number {
  return Math.max(lower - value, value - upper);
}

/** The smallest number of three significant digits above `value`. */
export function roundedUp(value: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 2);
  return Number(((Math.floor(value / unit) + 1) * unit).toPrecision(4));
}
