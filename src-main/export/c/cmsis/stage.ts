import { stageTitle } from '../../header.ts';
import type { ExportStage } from '../../model.ts';
import { toCommentText } from '../../text.ts';
import { dataTypeOf, structureOf, type Structure } from './functions.ts';

export const INCLUDES = '#include <string.h>\n\n#include "arm_math.h"';

/** The state type and the two functions, which a stage and a whole cascade both have. */
export function interfaceCode(
  name: string,
  type: string,
  body: Record<'state' | 'reset' | 'process', string>,
  linkage = '',
): string {
  return `typedef struct {
    ${body.state}
} ${name}_state;

${linkage}void ${name}_reset(${name}_state *state)
{
    ${body.reset}
}

${linkage}void ${name}_process(${name}_state *state, const ${type} *input, ${type} *output, uint32_t count)
{
    ${body.process}
}`;
}

export function stageCode(stage: ExportStage, parts: Structure, linkage?: string): string {
  const { type } = dataTypeOf(stage);
  const members = [
    `${parts.instance} instance;`,
    `${type} memory[${parts.stateLength}];`,
    parts.members ?? [],
  ];
  const state = members.flat().join('\n    ');
  // The library clears only what it needs, and its vector code also reads the padding.
  const reset = `memset(state, 0, sizeof *state);\n    ${parts.init}`;
  return `static const ${type} ${stage.identifier}_coefficients[${parts.length}] = {
${parts.coefficients}
};

${interfaceCode(stage.identifier, type, { state, reset, process: parts.process }, linkage)}`;
}

export function stageDefinition(stage: ExportStage, index: number, block?: number): string {
  const parts = structureOf(stage, block);
  const comments = [toCommentText(stageTitle(stage, index)), ...parts.notes].map((line) => `// ${line}\n`);
  return `${comments.join('')}\n${stageCode(stage, parts, 'static ')}\n\n`;
}
