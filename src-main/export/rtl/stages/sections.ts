/**
 * Second-order sections that take a sample in every clock. The sums of direct form I are exact, so their order is free:
 * the numerator is pipelined, a2 y[n-2] is prepared a sample ahead, and only a1 y[n-1] stays in the loop.
 */
import type { SectionsStage } from '../../../../src-shared/arithmetic/datapath.ts';
import { when, type Circuit, type Stream } from '../circuit/circuit.ts';
import { addTerms, shift, signedWord, valueOf, ZERO, type Term } from '../circuit/expression.ts';
import { immediateProducts, pipelinedProducts, productsOf } from './products.ts';
import { NO_TERM, roundingOffset, saturate, transposedSum } from './sums.ts';

function total(...terms: Term[]): Term {
  const nonzero = terms.filter(({ value }) => value.min !== 0n || value.max !== 0n);
  return nonzero.length > 0 ? nonzero.reduce(addTerms) : NO_TERM;
}

/** Returns the last section's output, in the state's format. */
export function parallelSections(
  circuit: Circuit,
  stage: SectionsStage,
  input: Stream,
  isMultiplierless: boolean,
): Stream {
  const { state, coefficient } = stage;
  const offset = { value: roundingOffset(coefficient.fractionalBits), negated: false };
  return stage.sections.reduce((x, [b0, b1, b2, a1, a2], index) => {
    const part = circuit.part(`section${index + 1}`);
    part.block(`Section ${index + 1}: b = ${b0}, ${b1}, ${b2}; a1 = ${a1}; a2 = ${a2}.`);
    const products = pipelinedProducts(part, x, productsOf('x', [b0, b1, b2], isMultiplierless));
    const numerator = part.block('The numerator, in transposed form.');
    const forward = transposedSum(numerator, 'forward', [b0, b1, b2], products.times, products.valid);
    const timing = numerator.delay('forward', products);

    const loop = part.block('The feedback. `ahead` is the rounding offset minus a2 y[n-2].');
    const y = loop.register('y', signedWord(state.bits), ZERO);
    const times = immediateProducts(loop, y, productsOf('y', [a1, a2], isMultiplierless));
    const ahead =
      a2 === 0
        ? offset.value
        : loop.state('ahead', valueOf(total(offset, times(-a2))), timing.valid, offset.value);
    // The input keeps its own width up to here, which makes the first section's multipliers narrower.
    const alignment = index === 0 ? state.fractionalBits - stage.input.fractionalBits : 0;
    const aligned = { ...forward, value: shift(forward.value, alignment) };
    const sum = loop.wire('sum', valueOf(total({ value: ahead, negated: false }, aligned, times(-a1))));
    loop.run(when(timing.valid, [saturate(loop, y, sum, coefficient.fractionalBits)]));
    return { data: y, ...loop.delay('y', timing) };
  }, input);
}
