/**
 * Hogenauer's CIC filter: integrators 1 / (1 - z^-1) at the high rate and combs 1 - z^-M at the low rate.
 * The integrators wrap around. The result is still exact, because the registers are wide enough for it.
 */
import { cicGrowth, type CicStage } from '../../../../src-shared/arithmetic/datapath.ts';
import { assign, when, type Circuit, type Stream } from '../circuit/circuit.ts';
import { add, bitsFor, signedWord, subtract, within, ZERO, type Shape } from '../circuit/expression.ts';
import { pipelinedProducts, productsOf } from './products.ts';
import { downsample, upsample } from './rate.ts';
import { rangeOfSum, type Sum } from './sums.ts';

function integrators(circuit: Circuit, x: Stream, order: number, word: Shape): Stream {
  const block = circuit.block('The integrators. They wrap around, which does no harm.');
  for (let k = 1; k <= order; k++) {
    const data = block.register(`integrator${k}`, word, ZERO);
    block.run(when(x.valid, [assign(data, add(data, x.data))]));
    x = { data, ...block.delay(`integrator${k}`, x) };
  }
  return x;
}

/** With a `word` they wrap around in it. Otherwise each is a bit wider than the one before. */
function combs(circuit: Circuit, x: Stream, order: number, delay: number, word?: Shape): Stream {
  const block = circuit.block('The combs.');
  for (let k = 1; k <= order; k++) {
    const difference = subtract(x.data, block.delayLine(`comb${k}_delay`, delay, x)(delay - 1));
    const data = block.store(`comb${k}`, word ? within(difference, word) : difference);
    x = { data, ...block.delay(`comb${k}`, x) };
  }
  return x;
}

/** `spacing` is that of the samples at the high rate. */
export function cic(
  circuit: Circuit,
  stage: CicStage,
  input: Stream,
  spacing: number,
  isMultiplierless: boolean,
): Sum {
  const { up, down, order, differentialDelay, gain } = stage;
  const range = rangeOfSum([cicGrowth(stage)], input.data);
  let x = input;
  if (up > 1) x = upsample(circuit, combs(circuit, x, order, down * differentialDelay), up, spacing);
  const word = signedWord(Math.max(bitsFor(range), bitsFor(x.data)));
  x = downsample(circuit, integrators(circuit, x, order, word), down);
  if (up === 1) x = combs(circuit, x, order, differentialDelay, word);
  const exact = { ...x, data: within(x.data, range) };
  const { times, ...timing } = pipelinedProducts(circuit, exact, productsOf('cic', [gain], isMultiplierless));
  return { ...timing, ...times(gain) };
}
