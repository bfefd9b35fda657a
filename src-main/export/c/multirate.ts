/**
 * C for stages that change the rate by L / M. The state's `phase` is the number of high-rate samples from the next
 * input to the next output. An input gives an output for each phase below L, in steps of M, so the result does not
 * depend on the length of blocks.
 */
import { allpassPairOfStage, type AllpassPair } from '../../../src-shared/filter/allpass-pair.ts';
import { changesRate } from '../../../src-shared/filter/stages.ts';
import type { ExportStage } from '../model.ts';
import { listText } from '../text.ts';
import { literalWriter } from './literals.ts';
import { delayLine, table, type Operations, type Structure } from './operations.ts';

/** From this share of zero taps, a table of delays costs less than multiplying by them. */
const MIN_ZERO_SHARE = 0.25;

function indexTable(name: string, values: number[]): string {
  const type = values.every((value) => value < 2 ** 16) ? 'uint16_t' : 'uint32_t';
  return `static const ${type} ${name}[${values.length}] = {\n${listText(values.map(String))}\n};`;
}

/** The tables of a polyphase filter, and the loop that sums one branch. */
function branches(
  stage: ExportStage,
  b: number[],
  { coefficient: type, add }: Operations,
): { tables: string; loop: string } {
  const { identifier: name, up } = stage;
  const indices = [...b.keys()].filter((index) => b[index] !== 0);
  if (indices.length === 0 || indices.length > (1 - MIN_ZERO_SHARE) * b.length)
    return {
      tables: table(stage, type, 'b', b),
      loop: `for (size_t k = phase, n = newest; k < ${name.toUpperCase()}_B_LENGTH; k += ${up}, n++)
            ${add('sum', [[`${name}_b[k]`, 'state->x[n]']]).join(' ')}`,
    };
  indices.sort((first, second) => (first % up) - (second % up) || first - second);
  const taps = indices.map((index) => b[index]);
  const delays = indices.map((index) => Math.floor(index / up));
  const starts = Array.from({ length: up + 1 }, (_, phase) => indices.filter((k) => k % up < phase).length);
  return {
    tables: `// The nonzero taps by polyphase branch, the delay of each in inputs, and where each branch starts.
${table(stage, type, 'taps', taps)}
${indexTable(`${name}_delays`, delays)}
${indexTable(`${name}_starts`, starts)}`,
    loop: `for (size_t k = ${name}_starts[phase]; k < ${name}_starts[phase + 1]; k++)
            ${add('sum', [[`${name}_taps[k]`, `state->x[newest + ${name}_delays[k]]`]]).join(' ')}`,
  };
}

/** y = Σₖ b[phase + k L] x[n − k]: the inserted zeros and the dropped outputs cost nothing. */
function polyphase(stage: ExportStage, b: number[], operations: Operations): Structure {
  const { input, start, finish } = operations;
  const { identifier, up, down } = stage;
  const length = `${identifier.toUpperCase()}_BRANCH_LENGTH`;
  const { tables, loop } = branches(stage, b, operations);
  return {
    tables: `#define ${length} ${Math.ceil(b.length / up)}\n${tables}`,
    state: `${delayLine(input, length)}\n    size_t phase;`,
    step: `    const size_t newest = (state->newest > 0 ? state->newest : ${length}) - 1;
    size_t phase = state->phase, written = 0;
    state->x[newest] = state->x[newest + ${length}] = x;
    state->newest = newest;
    for (; phase < ${up}; phase += ${down}) {
        ${start('sum')}
        ${loop}
        y[written++] = ${finish('sum')};
    }
    state->phase = phase - ${up};
    return written;`,
  };
}

/** Each first-order allpass section is y[n] = α (x[n] − y[n−1]) + x[n−1]. Its y[n−1] is the next one's x[n−1]. */
function allpassPair(stage: ExportStage, pair: AllpassPair, { state: type }: Operations): Structure {
  const { identifier: name } = stage;
  const length = (side: number): string => `${name.toUpperCase()}_ALPHA${side}_LENGTH`;
  const run = (side: number): string =>
    `${name}_allpass(${name}_alpha${side}, ${length(side)}, state->past${side}, x)`;
  const gain = literalWriter(stage)(pair.gain);
  const decimation = `    state->is_odd = !state->is_odd;
    if (!state->is_odd) {
        state->delayed = ${run(1)};
        return 0;
    }
    y[0] = ${gain} * (${run(0)} + state->delayed);
    return 1;`;
  const interpolation = `    y[0] = ${gain} * ${run(0)};\n    y[1] = ${gain} * ${run(1)};\n    return 2;`;
  return {
    tables: `// The halfband filter as two allpass filters at the low rate: H(z) = gain (A0(z^2) + A1(z^2) / z).
${pair.branches.map((alphas, side) => table(stage, type, `alpha${side}`, alphas)).join('\n')}`,
    state:
      `    ${type} past0[${length(0)} + 1], past1[${length(1)} + 1];` +
      (stage.down > 1 ? `\n    ${type} delayed;\n    int is_odd;` : ''),
    functions: `

static ${type} ${name}_allpass(const ${type} *alpha, size_t count, ${type} *past, ${type} x)
{
    for (size_t k = 0; k < count; k++) {
        const ${type} y = alpha[k] * (x - past[k + 1]) + past[k];
        past[k] = x;
        x = y;
    }
    return past[count] = x;
}`,
    step: stage.down > 1 ? decimation : interpolation,
  };
}

/** A recursive filter needs all its past outputs, so it runs at the high rate. */
function zeroStuffed(
  { identifier: name, up, down }: ExportStage,
  filter: Structure,
  { input, output }: Operations,
): Structure {
  return {
    tables: filter.tables,
    state: `${filter.state}\n    size_t phase;`,
    functions: `\n\nstatic ${output} ${name}_filter(${name}_state *state, ${input} x)\n{\n${filter.step}\n}`,
    step: `    size_t written = 0;
    for (size_t k = 0; k < ${up}; k++) {
        const ${output} filtered = ${name}_filter(state, k == 0 ? x : 0);
        if (k != state->phase) continue;
        y[written++] = filtered;
        state->phase += ${down};
    }
    state->phase -= ${up};
    return written;`,
  };
}

/** The step function writes its outputs to `y` and returns their number. `singleRate` is the stage's filter alone. */
export function rateChangingStructure(
  stage: ExportStage,
  operations: Operations,
  singleRate: Structure,
): Structure {
  const { filter } = stage;
  if (filter.kind === 'fir') return polyphase(stage, filter.b, operations);
  const pair = allpassPairOfStage(stage);
  return pair ? allpassPair(stage, pair, operations) : zeroStuffed(stage, singleRate, operations);
}

/** The body of a cascade's step function: a loop over the outputs of each stage that changes the rate. */
export function chainStep(stages: ExportStage[], outputTypes: string[]): string {
  const linesFrom = (index: number, input: string): string[] => {
    if (index === stages.length) return [`y[written++] = ${input};`];
    const [stage, type] = [stages[index], outputTypes[index]];
    const call = `${stage.identifier}_step(&state->stage${index + 1}, ${input}`;
    const [output, count, n] = ['y', 'count', 'n'].map((name) => `${name}${index + 1}`);
    if (!changesRate([stage]))
      return [`const ${type} ${output} = ${call});`, ...linesFrom(index + 1, output)];
    return [
      `${type} ${output}[${Math.ceil(stage.up / stage.down)}];`,
      `const size_t ${count} = ${call}, ${output});`,
      `for (size_t ${n} = 0; ${n} < ${count}; ${n}++) {`,
      ...linesFrom(index + 1, `${output}[${n}]`).map((line) => `    ${line}`),
      '}',
    ];
  };
  return ['size_t written = 0;', ...linesFrom(0, 'x'), 'return written;']
    .map((line) => `    ${line}`)
    .join('\n');
}

export function maxOutputMacro(name: string, stages: ExportStage[]): string {
  const bound = stages.reduce((count, { up, down }) => {
    const high = up > 1 ? `${count} * ${up}` : count;
    return down > 1 ? `(${high} + ${down - 1}) / ${down}` : high;
  }, '(size_t)(count)');
  return `// The most outputs that a block of inputs can give.\n#define ${name.toUpperCase()}_MAX_OUTPUT(count) (${bound})`;
}
