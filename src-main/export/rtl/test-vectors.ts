/** The inputs of a test bench, and the outputs that the datapath gives for them. */
import { impulseResponse } from '../../../src-shared/analysis/time.ts';
import type { Datapath } from '../../../src-shared/arithmetic/datapath.ts';
import { orderOf } from '../../../src-shared/filter/filter.ts';
import { systemOfStages, type FilterStage } from '../../../src-shared/filter/stages.ts';
import { seededRandom } from '../../../src-shared/numeric/random.ts';
import { expectedOutput } from './expected.ts';

export interface TestVectors {
  stimulus: bigint[];
  expected: bigint[];
}

/** Each of the six parts of the stimulus has at most this many inputs, and about as many outputs. */
const MAX_PART_LENGTH = 4096;
const MIN_PART_LENGTH = 16;
/** The samples of a recursive stage's response that count as its length. */
const RECURSIVE_LENGTH = 64;

/** The inputs that one output depends on, and enough more to reach every phase. */
function partLength(stages: FilterStage[]): number {
  let [length, rate] = [0, 1];
  for (const { filter, up, down } of stages) {
    length +=
      (filter.kind === 'fir' ? orderOf(filter) + 1 : RECURSIVE_LENGTH) / (rate * up) + (down - 1) / rate;
    rate *= up / down;
  }
  return Math.ceil(Math.min(Math.max(length, MIN_PART_LENGTH), MAX_PART_LENGTH / Math.max(1, rate)));
}

/** The weights of an input and those before it, newest first, in an output that falls on that input. */
function weights(stages: FilterStage[], length: number): number[] {
  const up = stages.reduce((product, stage) => product * stage.up, 1);
  const { values } = impulseResponse(systemOfStages(stages), length * up);
  return Array.from({ length }, (_, age) => values[age * up]);
}

/**
 * Worst-case inputs of both signs, an impulse, both full-scale levels, and random samples at full and at low level.
 * The worst case is x[n - k] = sign(h[k]), which drives output n to the sum of |h[k]|.
 */
export function stimulusFor(stages: FilterStage[], bits: number): number[] {
  const [high, low] = [2 ** (bits - 1) - 1, -(2 ** (bits - 1))];
  const down = stages.reduce((product, stage) => product * stage.down, 1);
  const length = partLength(stages);
  const part = (sample: (n: number) => number): number[] => Array.from({ length }, (_, n) => sample(n));
  const random = seededRandom();
  const noise = (level: number): number => Math.floor(level * low * (1 - 2 * random()));

  const stimulus = part((n) => (n === 0 ? high : 0));
  const worstCase = weights(stages, length).reverse();
  for (const sign of [1, -1]) {
    // The output that it aims at must be one that is kept.
    while (down <= MAX_PART_LENGTH && (stimulus.length + length - 1) % down !== 0) stimulus.push(0);
    stimulus.push(...worstCase.map((weight) => (sign * weight < 0 ? low : high)));
  }
  return stimulus.concat(
    part(() => high),
    part(() => low),
    part((n) => noise(n < length / 2 ? 1 : 1 / 8)),
  );
}

export function testVectors(stages: FilterStage[], datapath: Datapath): TestVectors {
  const stimulus = stimulusFor(stages, datapath[0].input.bits);
  return { stimulus: stimulus.map(BigInt), expected: expectedOutput(datapath, stimulus) };
}
