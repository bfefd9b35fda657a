import { changesRate } from '../../../../src-shared/filter/stages.ts';
import { headerComment } from '../../header.ts';
import type { ExportModel, ExportStage } from '../../model.ts';
import { BLOCK, dataTypeOf, refuseSize } from './functions.ts';
import { INCLUDES, stageDefinition } from './stage.ts';

/** The longest block between two stages of a rate converter. The state holds two of them. */
const MAX_BLOCK = 65536;

/**
 * The length of the block that enters each stage, and last that of the output. A decimator takes only multiples of
 * its factor, and a single-rate FIR stage gets whole blocks of `BLOCK`.
 */
function blockLengths(stages: ExportStage[]): number[] {
  const lengthsFrom = (first: number): number[] =>
    stages.reduce((lengths, { up, down }, index) => [...lengths, (lengths[index] * up) / down], [first]);
  const fits = (length: number, index: number): boolean => {
    const stage = stages.at(index);
    return length % (stage?.filter.kind === 'fir' && !changesRate([stage]) ? BLOCK : 1) === 0;
  };
  for (let first = 1; ; first++) {
    const lengths = lengthsFrom(first);
    if (Math.max(...lengths) > MAX_BLOCK) refuseSize('samples in a block of this export', MAX_BLOCK);
    if (Math.max(...lengths) >= BLOCK && lengths.every(fits)) return lengths;
  }
}

/** The input is collected into blocks of one length, because the library's decimators take no other. */
export function writeConverter(model: ExportModel): string {
  const { identifier: name } = model;
  const stages = model.stages.map((stage, index) => ({ ...stage, identifier: `${name}_stage${index + 1}` }));
  const macro = name.toUpperCase();
  const { type } = dataTypeOf(stages[0]);
  const lengths = blockLengths(stages);
  const calls = stages.map(({ identifier }, index) => {
    const from = index === 0 ? 'state->input' : `state->buffer[${(index - 1) % 2}]`;
    const to = index === stages.length - 1 ? 'output + written' : `state->buffer[${index % 2}]`;
    return `${identifier}_process(&state->stage${index + 1}, ${from}, ${to}, ${lengths[index]});`;
  });
  const buffers = stages.length > 1 ? `\n    ${type} buffer[2][${Math.max(...lengths.slice(1, -1))}];` : '';
  const notes = [
    'Include this file in one source file, and keep one state for each channel:',
    `    static ${name}_state state;`,
    `    ${name}_reset(&state);`,
    `    uint32_t written = ${name}_process(&state, input, output, count);`,
    `The output needs room for ${macro}_MAX_OUTPUT(count) samples.`,
  ];
  return `${headerComment(model, '//', notes)}

${INCLUDES}

${stages.map((stage, index) => stageDefinition(stage, index, lengths[index])).join('')}// The whole converter. Each block of inputs gives one block of outputs.

#define ${macro}_INPUT_BLOCK ${lengths[0]}
#define ${macro}_OUTPUT_BLOCK ${lengths[stages.length]}
#define ${macro}_MAX_OUTPUT(count) (((count) + ${macro}_INPUT_BLOCK - 1) / ${macro}_INPUT_BLOCK * ${macro}_OUTPUT_BLOCK)

typedef struct {
    ${stages.map(({ identifier }, index) => `${identifier}_state stage${index + 1};`).join('\n    ')}
    ${type} input[${macro}_INPUT_BLOCK];${buffers}
    uint32_t pending;
} ${name}_state;

void ${name}_reset(${name}_state *state)
{
    ${stages.map(({ identifier }, index) => `${identifier}_reset(&state->stage${index + 1});`).join('\n    ')}
    state->pending = 0;
}

// Takes any count, and returns the number of outputs. Inputs that do not fill a block wait for the next call.
uint32_t ${name}_process(${name}_state *state, const ${type} *input, ${type} *output, uint32_t count)
{
    uint32_t written = 0;
    for (uint32_t n = 0; n < count; n++) {
        state->input[state->pending++] = input[n];
        if (state->pending < ${macro}_INPUT_BLOCK) continue;
        ${calls.join('\n        ')}
        state->pending = 0;
        written += ${macro}_OUTPUT_BLOCK;
    }
    return written;
}
`;
}
