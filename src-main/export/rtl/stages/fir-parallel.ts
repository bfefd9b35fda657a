/**
 * An FIR filter in direct form, with a multiplier for each tap of one polyphase component. With h = taps:
 *
 *   up > 1:   the output of phase p is the sum of h[m up + p] x[n - m];
 *   up = 1:   input n adds the sum of h[m down + p] x[n - m down], where p = -n mod down, to the next output.
 */
import { oddPart } from '../../../../src-shared/adders/graph.ts';
import type { FirStage } from '../../../../src-shared/arithmetic/datapath.ts';
import { assign, when, type Circuit, type Stream, type Timing } from '../circuit/circuit.ts';
import {
  add,
  addTerms,
  both,
  equals,
  multiply,
  shift,
  ZERO,
  type Expression,
  type Term,
} from '../circuit/expression.ts';
import { decimationPhase, scheduleOutputs } from './rate.ts';
import { adderTree, polyphase, rangeOfValue, sumRange, type Sum } from './sums.ts';

/** What one multiplier does. */
interface Tap {
  /** Its index m. */
  position: number;
  /** Its coefficient in each phase. */
  coefficients: number[];
  /** A later position with the same coefficients, or their negatives. */
  partner?: { position: number; negated: boolean };
}

/** The nonzero positions, paired from both ends, which folds a symmetric or antisymmetric filter. */
function foldedTaps(components: number[][]): Tap[] {
  const signOf = ({ coefficients }: Tap): number => Math.sign(coefficients.find(Boolean) ?? 0);
  const alike = new Map<string, Tap[]>();
  components[0].forEach((_, position) => {
    const tap = { position, coefficients: components.map((component) => component[position]) };
    const sign = signOf(tap);
    const key = tap.coefficients.map((coefficient) => sign * coefficient).join();
    if (sign !== 0) (alike.get(key) ?? alike.set(key, []).get(key))?.push(tap);
  });
  const folded = [...alike.values()].flatMap((group) =>
    group.slice(0, Math.ceil(group.length / 2)).map((tap, k): Tap => {
      const other = group[group.length - 1 - k];
      const partner = { position: other.position, negated: signOf(other) !== signOf(tap) };
      return other === tap ? tap : { ...tap, partner };
    }),
  );
  return folded.sort((first, second) => first.position - second.position);
}

function varies({ coefficients }: Tap): boolean {
  return coefficients.some((coefficient) => coefficient !== coefficients[0]);
}

/** Adds up the partial sums of a decimator's `down` inputs. */
function accumulate(circuit: Circuit, stage: FirStage, partial: Sum): Sum {
  const block = circuit.block(`An output is the total of ${stage.down} partial sums.`);
  const phase = decimationPhase(block, 'total_phase', partial.valid, stage.down);
  const total = block.register('total', rangeOfValue(partial, sumRange(stage)), ZERO);
  const next = when(
    equals(phase, stage.down - 1),
    [assign(total, partial.value)],
    [assign(total, add(total, partial.value))],
  );
  block.run(when(partial.valid, [next]));
  const complete = { ...partial, valid: both(partial.valid, equals(phase, 0)) };
  return { ...partial, ...block.delay('total', complete), value: total };
}

export function parallelFir(circuit: Circuit, stage: FirStage, input: Stream, spacing: number): Sum {
  const { up, down } = stage;
  const stride = up > 1 ? 1 : down;
  const taps = foldedTaps(polyphase(stage.taps, up * stride));
  const length = 1 + stride * taps.reduce((last, tap) => Math.max(last, (tap.partner ?? tap).position), 0);
  const line = circuit.block('The delay line: element k is the input of k samples ago.');
  const delayed = line.delayLine('delay', length, input);
  const outputs = up > 1 ? scheduleOutputs(circuit, input, stage, spacing) : undefined;
  let timing: Timing = outputs ?? line.delay('delay', input);
  const sample = (position: number): Expression => delayed(position * stride);

  let factors = taps.map((tap): [Expression, Expression?] => [sample(tap.position)]);
  if (taps.some((tap) => tap.partner || varies(tap))) {
    const block = circuit.block('The operands. Samples whose taps are equal or opposite share a multiplier.');
    const { valid } = timing;
    const phase = outputs?.phase ?? (taps.some(varies) ? decimationPhase(block, 'phase', valid, down) : ZERO);
    const operands = taps.map(({ position, partner }) => {
      const own = { value: sample(position), negated: false };
      const sum = partner ? addTerms(own, { ...partner, value: sample(partner.position) }) : own;
      return block.store(`operand${position}`, sum.value);
    });
    factors = taps.map((tap, k) => {
      if (!varies(tap)) return [operands[k]];
      const entry = block.rom(`h${tap.position}_by_phase`, tap.coefficients, phase);
      return [operands[k], block.store(`coefficient${tap.position}`, entry, valid)];
    });
    timing = block.delay('operand', timing);
  }

  const block = circuit.block('The products. A zero tap is left out, and a power of two is a shift.');
  const products = taps.map(({ position, coefficients: [tap] }, k): Term => {
    const [[operand, coefficient], name] = [factors[k], `product${position}`];
    if (!coefficient && oddPart(tap).value === 1)
      return { value: shift(block.store(name, operand), oddPart(tap).shift), negated: tap < 0 };
    const factor = coefficient ?? block.constant(`h${position}`, tap);
    return { value: block.store(name, multiply(operand, factor)), negated: false };
  });
  const sum = adderTree(circuit, block.delay('product', timing), products);
  return stride > 1 ? accumulate(circuit, stage, sum) : sum;
}
