/** An FIR filter with one multiplier, a coefficient ROM and a circular buffer in RAM. It computes only kept outputs. */
import type { FirStage } from '../../../../src-shared/arithmetic/datapath.ts';
import { assign, when, type Circuit, type Stream, type Timing } from '../circuit/circuit.ts';
import {
  add,
  advanced,
  BIT,
  bitLength,
  both,
  count,
  countUpTo,
  equals,
  FALSE,
  multiply,
  subtract,
  test,
  TRUE,
  ZERO,
} from '../circuit/expression.ts';
import { inputInterval, scheduleOutputs } from './rate.ts';
import { polyphase, sumRange, type Sum } from './sums.ts';

/** The clocks for one output: the most nonzero taps in a phase. All phases take as long, so the latency is fixed. */
export function serialFirSteps({ taps, up }: FirStage): number {
  return polyphase(taps, up).reduce((most, component) => Math.max(most, component.filter(Boolean).length), 1);
}

/** For each phase in turn, `steps` coefficients and the age of the sample that each multiplies. */
function tablesOf({ taps, up }: FirStage, steps: number): { coefficients: number[]; ages: number[] } {
  const entries = polyphase(taps, up).flatMap((component) => {
    const all = component.map((tap, age) => ({ tap, age }));
    const used = all.length === steps ? all : all.filter(({ tap }) => tap !== 0);
    return Array.from({ length: steps }, (_, step) => used[step] ?? { tap: 0, age: step });
  });
  return { coefficients: entries.map(({ tap }) => tap), ages: entries.map(({ age }) => age) };
}

/**
 * The buffer holds a sample until it is read, while new ones arrive. The steps count down, so the oldest is read
 * first, and step s is read 2 + steps - s clocks after the newest was written. A power of two wraps by itself.
 */
function bufferLength(stage: FirStage, ages: number[], steps: number): number {
  const interval = Math.min(steps, inputInterval(stage, steps));
  const span = ages.reduce(
    (most, age, k) => Math.max(most, age + Math.floor((2 + steps - (k % steps)) / interval)),
    1,
  );
  return 2 ** bitLength(BigInt(span));
}

export function serialFir(circuit: Circuit, stage: FirStage, input: Stream, spacing: number): Sum {
  const steps = serialFirSteps(stage);
  const { coefficients, ages } = tablesOf(stage, steps);
  const length = bufferLength(stage, ages, steps);
  const addresses = countUpTo(length - 1);

  const buffer = circuit.block(
    'The circular buffer. A RAM has no reset, so a word counts as 0 until it is first written.',
  );
  const samples = buffer.ram('samples', length, input.data);
  const head = buffer.register('head', addresses, count(0));
  const filled = buffer.register('filled', BIT, FALSE);
  const newest = buffer.store('newest', head, input.valid);
  buffer.run(
    when(input.valid, [
      assign(samples(head), input.data),
      assign(head, advanced(head, 1)),
      when(equals(head, length - 1), [assign(filled, TRUE)]),
    ]),
  );

  const outputs = scheduleOutputs(circuit, input, stage, spacing, steps);
  const control = circuit.block(`An output takes ${steps} steps, from the oldest sample to the newest.`);
  const busy = control.register('busy', BIT, FALSE);
  const base = control.register('base', addresses);
  const step = control.register('step', countUpTo(steps - 1));
  const index = stage.up > 1 ? control.register('index', countUpTo(coefficients.length - 1)) : step;
  const begin = [assign(busy, TRUE), assign(base, newest), assign(step, count(steps - 1))];
  const proceed = [assign(step, advanced(step, -1))];
  if (index !== step) {
    begin.push(assign(index, advanced(outputs.phase, steps - 1)));
    proceed.push(assign(index, advanced(index, -1)));
  }
  control.run(
    when(outputs.valid, begin, [when(busy, [when(equals(step, 0), [assign(busy, FALSE)], proceed)])]),
  );

  const skipsTaps = ages.some((age, k) => age !== k % steps);
  const tables = circuit.block(
    `The coefficient and the sample's address.${skipsTaps ? ' Zero taps are skipped, so a table gives its age.' : ''}`,
  );
  const coefficient = tables.store('coefficient', tables.rom('coefficients', coefficients, index), busy);
  const address = tables.register('address', addresses);
  const age = skipsTaps ? tables.rom('ages', ages, index, 'unsigned') : step;
  tables.run(when(busy, [assign(address, subtract(base, age))]));

  const pipeline = circuit.block(
    'Read, multiply and accumulate. The _last flags mark the last step of an output.',
  );
  const word = pipeline.store('word', samples(address));
  const isWritten = pipeline.store('is_written', test(filled, '||', test(address, '<', head)));
  const operand = pipeline.register('operand', input.data);
  pipeline.run(when(isWritten, [assign(operand, word)], [assign(operand, ZERO)]));
  const factor = pipeline.store('factor', pipeline.store('word_coefficient', coefficient));
  const product = pipeline.store('product', multiply(operand, factor));
  let timing: Timing = { valid: busy, latency: outputs.latency + steps };
  let isLast = both(busy, equals(step, 0));
  for (const name of ['address', 'word', 'operand', 'product'])
    [timing, isLast] = [pipeline.delay(name, timing), pipeline.flag(`${name}_last`, isLast)];
  const total = pipeline.register('total', sumRange(stage));
  const isFirst = pipeline.state('product_first', isLast, timing.valid, TRUE);
  pipeline.run(
    when(timing.valid, [when(isFirst, [assign(total, product)], [assign(total, add(total, product))])]),
  );
  return { ...pipeline.delay('total', { ...timing, valid: isLast }), value: total, negated: false };
}
