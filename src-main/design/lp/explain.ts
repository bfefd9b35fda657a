import { formatNumber } from '../../../src-shared/format.ts';
import { COST_NOUNS } from '../../../src-shared/lp/costs.ts';
import { asConstraint, asObjective, canonicalItem, entriesOf } from '../../../src-shared/lp/item-types.ts';
import type { LooseItem } from '../../../src-shared/lp/items.ts';
import {
  fieldOf,
  isDiscrete,
  LIMITS,
  roundedUp,
  type Programme,
  type Rule,
} from '../../../src-shared/lp/programme.ts';
import type { Fix } from '../../../src-shared/spec/refuse.ts';
import type { Spec } from '../../../src-shared/spec/spec.ts';
import type { Clock } from './clock.ts';
import { relaxed, solveGoal, type Solver } from './optimise.ts';
import { fewestBits, lowestOrder } from './searches.ts';
import { orderFix, rulesText, ruleText, sentence } from './wording.ts';

export interface Advice {
  message: string;
  field?: string;
  fixes: Fix[];
}

const MOST_LOOSENINGS = 3;

/** Works out why no filter of one order meets the constraints, and what would help. */
export class Explanation {
  private readonly spec: Spec;
  private readonly order: number;
  private readonly solver: Solver;
  private readonly clock: Clock;
  /** The programme without its objectives. */
  private readonly programme: Programme;

  constructor(spec: Spec, programme: Programme, order: number, solver: Solver, clock: Clock) {
    this.spec = spec;
    this.programme = { ...programme, objectives: [] };
    this.order = order;
    this.solver = solver;
    this.clock = clock;
  }

  /** `opening` makes the first sentence from the words for the conflicting constraints. */
  explain(opening: (conflict: string) => string): Advice {
    const { programme } = this;
    const onlyDiscrete = isDiscrete(programme) && !this.isInfeasible(relaxed(programme));
    const culprit = onlyDiscrete ? programme : relaxed(programme);
    const conflict = this.conflictIn(culprit);
    const loosenings = conflict
      .slice(0, MOST_LOOSENINGS)
      .flatMap((rule) => this.loosening(rule, culprit, conflict) ?? []);
    const cures = [onlyDiscrete ? this.moreBits() : undefined, this.higherOrder()].flatMap(
      (cure) => cure ?? [],
    );
    const parts = [...loosenings, ...cures];
    const together = conflict.length > 1 ? ' together' : '';
    return {
      message: [opening(rulesText(conflict) + together), ...parts.map(({ message }) => message)].join(' '),
      field: conflict.length > 0 ? fieldOf(conflict[0]) : undefined,
      fixes: [...cures, ...loosenings].flatMap(({ fixes }) => fixes).concat(this.minimiseInstead(conflict)),
    };
  }

  private isInfeasible(programme: Programme): boolean {
    return solveGoal(programme, this.order, 'margin', this.solver, this.clock.part(0.2), {
      anyFeasible: true,
    }).infeasible;
  }

  /** Leaves out each constraint in turn, for good if the rest still conflict. */
  private conflictIn(programme: Programme): Rule[] {
    let conflict = programme.constraints;
    for (const rule of programme.constraints.toReversed()) {
      const constraints = conflict.filter((other) => other !== rule);
      if (constraints.length > 0 && this.isInfeasible({ ...programme, constraints })) conflict = constraints;
    }
    return conflict;
  }

  private items(): LooseItem[] {
    return entriesOf(this.spec.constraints).flatMap((entry) => canonicalItem(entry) ?? []);
  }

  /** How far one constraint must give way: for the whole programme if that is enough, else for the conflict. */
  private loosening(rule: Rule, culprit: Programme, conflict: Rule[]): Advice | undefined {
    const counted = rule.kind === 'cost' && rule.cost !== 'l1' ? rule.cost : undefined;
    for (const programme of [this.programme, { ...culprit, constraints: conflict }]) {
      const constraints = programme.constraints.filter((other) => !counted || other !== rule);
      const solved = solveGoal(
        { ...programme, constraints },
        this.order,
        counted ?? rule,
        this.solver,
        this.clock.part(0.2),
      );
      if (!solved.feasible || rule.kind === 'zeroIsi') continue;
      const { value } = solved.best;
      if (rule.kind !== 'target' && rule.kind !== 'cost') {
        const message = sentence(
          `the limits of ${ruleText(rule)} would have to give way by ${formatNumber(roundedUp(value))}`,
        );
        return { message, fixes: [] };
      }
      const given = (rule.kind === 'cost' ? rule.max : rule.maxError) ?? 0;
      const needed = counted ? value : roundedUp(given + value);
      const name = rule.kind === 'cost' ? 'Max' : 'MaxError';
      const unit = rule.kind === 'cost' && counted ? ` ${COST_NOUNS[counted]}` : '';
      const ratio = given > 0 && !counted ? `, ${formatNumber(needed / given, 3)} times as much` : '';
      const items = this.items();
      const fix = {
        description: `Give ${ruleText(rule)} ${name} ${formatNumber(needed)}`,
        changes: { constraints: items.with(rule.index, asConstraint(items[rule.index], needed)) },
      };
      return {
        message: sentence(
          `${ruleText(rule)} can reach ${formatNumber(needed)}${unit} in place of its ${name} ${formatNumber(given)}${ratio}`,
        ),
        fixes: programme === this.programme ? [fix] : [],
      };
    }
    return undefined;
  }

  private moreBits(): Advice | undefined {
    const { programme, order } = this;
    if (programme.bits === undefined) return undefined;
    const bits = fewestBits(programme, order, this.solver, this.clock.part(0.5), programme.bits + 1).least
      ?.value;
    if (bits === undefined) return undefined;
    const fix = { description: `Use FractionalBits ${bits}`, changes: { fractionalBits: bits } };
    return { message: `${bits} fractional bits would work.`, fixes: [fix] };
  }

  private higherOrder(): Advice | undefined {
    const { programme } = this;
    const tiedToOrder = programme.constraints.some(
      (rule) => 'intervals' in rule && rule.intervals.length > 1,
    );
    if (programme.order === undefined || tiedToOrder) return undefined;
    const { least, refutedBelow } = lowestOrder(programme, this.solver, this.clock);
    if (least) return { message: `Order ${least.value} would work.`, fixes: [orderFix(least.value)] };
    const known = refutedBelow > this.order + 1 && refutedBelow < Infinity;
    return known
      ? { message: `No order up to ${Math.min(refutedBelow - 1, LIMITS.order)} works either.`, fixes: [] }
      : undefined;
  }

  /** Targets with one common limit keep their balance as objectives. */
  private minimiseInstead(conflict: Rule[]): Fix[] {
    const targets = conflict.filter((rule) => rule.kind === 'target');
    if (
      entriesOf(this.spec.objectives).length > 0 ||
      new Set(targets.map(({ maxError }) => maxError)).size !== 1
    )
      return [];
    const items = this.items();
    const changes = {
      filterOrder: this.order,
      objectives: targets.map(({ index }) => asObjective(items[index])),
      constraints: items.filter((_, index) => targets.every((rule) => rule.index !== index)),
    };
    return [{ description: 'Come as close as possible', changes }];
  }
}
