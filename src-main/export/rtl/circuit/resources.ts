import type { HardwareResources } from '../../../../src-shared/export/hardware.ts';
import type { Module, Statement } from './circuit.ts';
import { operandsOf, type Expression } from './expression.ts';

function expressionsIn(statement: Statement): Expression[] {
  if (statement.kind === 'assign') return [statement.value];
  if (statement.kind === 'case') return statement.branches.flatMap(expressionsIn);
  return [statement.condition, ...[...statement.then, ...statement.otherwise].flatMap(expressionsIn)];
}

/** Counts what the description holds, so the figures are those of the code in either language. */
export function resourcesOf({ blocks }: Module): HardwareResources {
  const total = { multipliers: 0, adders: 0, registerBits: 0, ramBits: 0, adderDepth: 0 };
  const wireDepths = new Map<string, number>();
  /** Counts the operators, and returns the adder depth. */
  const visit = (expression: Expression): number => {
    if (expression.kind === 'signal') return wireDepths.get(expression.name) ?? 0;
    const adders = ['+', '-', 'negate'].includes(expression.kind) ? 1 : 0;
    const depth = adders + Math.max(0, ...operandsOf(expression).map(visit));
    total.adders += adders;
    if (expression.kind === '*') total.multipliers++;
    total.adderDepth = Math.max(total.adderDepth, depth);
    return depth;
  };
  for (const { declarations, statements } of blocks) {
    for (const item of declarations) {
      const { name, bits } = item.signal;
      if (item.kind === 'wire') wireDepths.set(name, visit(item.value));
      else if (item.kind === 'register') total.registerBits += bits;
      else if (item.kind === 'delayLine') total.registerBits += bits * item.length;
      else if (item.kind === 'ram') total.ramBits += bits * item.length;
    }
    statements.flatMap(expressionsIn).forEach(visit);
  }
  return total;
}
