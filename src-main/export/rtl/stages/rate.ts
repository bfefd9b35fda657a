/**
 * The control of rate changes. No stage waits for another: each has a fixed latency, and spaces its outputs as widely
 * as the next one needs. That sets the least interval between its own inputs, and in the end the module's `in_ready`.
 */
import { assign, when, type Block, type Circuit, type Stream, type Timing } from '../circuit/circuit.ts';
import {
  advanced,
  both,
  count,
  countUpTo,
  equals,
  test,
  ZERO,
  type Expression,
} from '../circuit/expression.ts';

interface Factors {
  up: number;
  down: number;
}

/**
 * The clocks between inputs at which outputs can be `spacing` clocks apart. An input has at most ceil(up / down)
 * outputs, and two outputs are at least floor(down / up) inputs apart.
 */
export function inputInterval({ up, down }: Factors, spacing: number): number {
  return up > down ? Math.ceil(up / down) * spacing : Math.ceil(spacing / Math.floor(down / up));
}

/** A counter that is 0 again `clocks` clocks after the one in which `start` is high. */
export function timer(
  block: Block,
  name: string,
  clocks: number,
): { isOver: Expression; startOn(start: Expression): void } {
  const remaining = block.register(name, countUpTo(clocks - 1), count(0));
  const countDown = when(test(remaining, '>', count(0)), [assign(remaining, advanced(remaining, -1))]);
  return {
    isOver: equals(remaining, 0),
    startOn: (start) => block.run(when(start, [assign(remaining, count(clocks - 1))], [countDown])),
  };
}

/** -n mod `down` while sample n is valid: the number of samples that follow it up to the next one that is kept. */
export function decimationPhase(block: Block, name: string, valid: Expression, down: number): Expression {
  const phase = block.register(name, countUpTo(down - 1), count(0));
  const next = when(equals(phase, 0), [assign(phase, count(down - 1))], [assign(phase, advanced(phase, -1))]);
  block.run(when(valid, [next]));
  return phase;
}

/**
 * Is valid once for each output that is kept, starting a clock after the input that completes it.
 * Output j has the phase j down - n up, in [0, up), where n is the newest input. `phase` is that times `stride`.
 */
export function scheduleOutputs(
  circuit: Circuit,
  input: Timing,
  factors: Factors,
  spacing: number,
  stride = 1,
): Timing & { phase: Expression } {
  if (factors.up === 1) {
    const block = circuit.block('An output starts after each sample that is kept.');
    return { ...block.delay('start', keptSamples(block, input, factors.down)), phase: count(0) };
  }
  const block = circuit.block(
    `The position of the next output after the newest input, at ${factors.up} times the input rate` +
      `${stride > 1 ? `, in steps of ${stride}` : ''}. The output is due when it lies before the next input.`,
  );
  const [up, down] = [factors.up * stride, factors.down * stride];
  const phase = block.register('phase', countUpTo(up + down - stride), count(up));
  const isDue = test(phase, '<', count(up));
  const pause = up > down && spacing > 1 ? timer(block, 'pause', spacing) : undefined;
  const start = block.wire('start', pause ? both(isDue, pause.isOver) : isDue);
  const afterInput =
    factors.down === 1
      ? assign(phase, count(0))
      : when(start, [assign(phase, advanced(phase, down - up))], [assign(phase, advanced(phase, -up))]);
  block.run(when(input.valid, [afterInput], [when(start, [assign(phase, advanced(phase, down))])]));
  pause?.startOn(start);
  return { valid: start, latency: input.latency + 1, phase };
}

function keptSamples(block: Block, { valid, latency }: Timing, down: number): Timing {
  if (down === 1) return { valid, latency };
  const phase = decimationPhase(block, 'skip', valid, down);
  return { valid: block.wire('keep', both(valid, equals(phase, 0))), latency };
}

export function downsample(circuit: Circuit, input: Stream, down: number): Stream {
  if (down === 1) return input;
  return { ...input, ...keptSamples(circuit.block(`Keep one sample in ${down}.`), input, down) };
}

/** Inserts zeros, with `spacing` clocks from one sample to the next. */
export function upsample(circuit: Circuit, input: Stream, up: number, spacing: number): Stream {
  if (up === 1) return input;
  const outputs = scheduleOutputs(circuit, input, { up, down: 1 }, spacing);
  const block = circuit.block(`Upsample by ${up}: each sample is followed by zeros.`);
  const held = block.store('held', input.data, input.valid);
  const data = block.register('upsampled', held);
  block.run(when(equals(outputs.phase, 0), [assign(data, held)], [assign(data, ZERO)]));
  return { data, ...block.delay('upsampled', outputs) };
}
