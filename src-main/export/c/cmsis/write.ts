import { changesRate } from '../../../../src-shared/filter/stages.ts';
import { headerComment } from '../../header.ts';
import type { ExportModel } from '../../model.ts';
import { writeConverter } from './converter.ts';
import { BLOCK, dataTypeOf, structureOf } from './functions.ts';
import { INCLUDES, interfaceCode, stageCode, stageDefinition } from './stage.ts';

/** Blocks pass between the stages through two buffers in turn, so that no library function works in place. */
function cascadeCode({ identifier, stages }: ExportModel): string {
  const { type } = dataTypeOf(stages[0]);
  const definitions = stages.map((stage, index) => stageDefinition(stage, index));
  const calls = stages.map(({ identifier: name }, index) => {
    const from = index === 0 ? 'input + done' : `buffer[${(index - 1) % 2}]`;
    const to = index === stages.length - 1 ? 'output + done' : `buffer[${index % 2}]`;
    return `${name}_process(&state->stage${index + 1}, ${from}, ${to}, block);`;
  });
  const body = {
    state: stages.map(({ identifier: name }, index) => `${name}_state stage${index + 1};`).join('\n    '),
    reset: stages
      .map(({ identifier: name }, index) => `${name}_reset(&state->stage${index + 1});`)
      .join('\n    '),
    process: `${type} buffer[2][${BLOCK}];
    for (uint32_t done = 0; done < count; done += ${BLOCK}) {
        const uint32_t block = count - done < ${BLOCK} ? count - done : ${BLOCK};
        ${calls.join('\n        ')}
    }`,
  };
  return `${definitions.join('')}// The whole cascade.\n\n${interfaceCode(identifier, type, body)}`;
}

export function writeCmsis(model: ExportModel): string {
  if (changesRate(model.stages)) return writeConverter(model);
  const { identifier: name, stages } = model;
  const single = stages.length === 1 ? structureOf(stages[0]) : undefined;
  const notes = [
    ...(single ? [...single.notes, ''] : []),
    'Include this file in one source file, and keep one state for each channel:',
    `    static ${name}_state state;`,
    `    ${name}_reset(&state);`,
    `    ${name}_process(&state, input, output, count);`,
  ];
  return `${headerComment(model, '//', notes)}

${INCLUDES}

${single ? stageCode(stages[0], single) : cascadeCode(model)}
`;
}
