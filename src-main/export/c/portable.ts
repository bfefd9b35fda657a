import type { DatapathStage } from '../../../src-shared/arithmetic/datapath.ts';
import type { Section } from '../../../src-shared/filter/filter.ts';
import { changesRate } from '../../../src-shared/filter/stages.ts';
import { cicStructure } from './cic.ts';
import { fixedPointOperations, sampleMaxMacro } from './fixed-point.ts';
import { literalWriter } from './literals.ts';
import { headerComment, stageTitle } from '../header.ts';
import type { ExportModel, ExportStage } from '../model.ts';
import { toCommentText } from '../text.ts';
import { chainStep, maxOutputMacro, rateChangingStructure } from './multirate.ts';
import { delayLine, floatingPointOperations, table, type Operations, type Structure } from './operations.ts';

/** GCC ignores the standard pragma for this, and warns of it. */
const FLOAT32_NOTES = [
  "To match Tapwright's simulation bit for bit, compile with -ffp-contract=off and without -ffast-math.",
  'Fused multiply-adds change the round-off, but do not raise its level.',
];

function taps(
  stage: ExportStage,
  b: number[],
  { coefficient, input, start, add, finish }: Operations,
): Structure {
  const length = `${stage.identifier.toUpperCase()}_B_LENGTH`;
  const product = add('sum', [[`${stage.identifier}_b[k]`, 'state->x[newest + k]']]).join(' ');
  return {
    tables: table(stage, coefficient, 'b', b),
    state: delayLine(input, length),
    step: `    const size_t newest = (state->newest > 0 ? state->newest : ${length}) - 1;
    ${start('sum')}
    state->x[newest] = state->x[newest + ${length}] = x;
    state->newest = newest;
    for (size_t k = 0; k < ${length}; k++) ${product}
    return ${finish('sum')};`,
  };
}

function complexTaps(stage: ExportStage, b: number[], bImag: number[], operations: Operations): Structure {
  const { coefficient, input, start, add, finish } = operations;
  const { identifier: name } = stage;
  const length = `${name.toUpperCase()}_B_LENGTH`;
  const [pair, real, imaginary] = [`${name}_sample`, `${name}_b[k]`, `${name}_b_imag[k]`];
  const products = [
    ...add('re', [
      [real, 'past.re'],
      [imaginary, 'past.im', '-'],
    ]),
    ...add('im', [
      [real, 'past.im'],
      [imaginary, 'past.re'],
    ]),
  ];
  return {
    pair,
    tables: `${table(stage, coefficient, 'b', b)}

${table(stage, coefficient, 'b_imag', bImag)}

// The real (I) and imaginary (Q) part.
typedef struct {
    ${input} re, im;
} ${pair};`,
    state: delayLine(pair, length),
    step: `    const size_t newest = (state->newest > 0 ? state->newest : ${length}) - 1;
    ${start('re')}
    ${start('im')}
    state->x[newest] = state->x[newest + ${length}] = x;
    state->newest = newest;
    for (size_t k = 0; k < ${length}; k++) {
        const ${pair} past = state->x[newest + k];
        ${products.join('\n        ')}
    }
    x.re = ${finish('re')};
    x.im = ${finish('im')};
    return x;`,
  };
}

function sections(stage: ExportStage, sos: Section[], operations: Operations): Structure {
  const { coefficient, state, define, finish, toState, toOutput } = operations;
  const { identifier: name } = stage;
  const count = `${name.toUpperCase()}_SECTIONS`;
  const rows = sos.map((section) => `    {${section.toSpliced(3, 1).map(literalWriter(stage)).join(', ')}}`);
  const sum = define('sum', [
    ['c[0]', 'value'],
    ['c[1]', 'past[0]'],
    ['c[2]', 'past[1]'],
    ['c[3]', 'past[2]', '-'],
    ['c[4]', 'past[3]', '-'],
  ]);
  return {
    tables: `#define ${count} ${sos.length}
// Each row is b0, b1, b2, a1, a2.
static const ${coefficient} ${name}_sections[${count}][5] = {
${rows.join(',\n')}
};`,
    state: `    // For each section: x[n-1], x[n-2], y[n-1], y[n-2].
    ${state} past[${count}][4];`,
    step: `    ${state} value = ${toState('x')};
    for (size_t i = 0; i < ${count}; i++) {
        const ${coefficient} *c = ${name}_sections[i];
        ${state} *past = state->past[i];
        ${sum.join('\n        ')}
        past[1] = past[0];
        past[0] = value;
        past[3] = past[2];
        past[2] = value = ${finish('sum')};
    }
    return ${toOutput('value')};`,
  };
}

/** Only in float64: rounding turns `b` and `a` into sections. */
function directForm(stage: ExportStage, b: number[], a: number[]): Structure {
  const { identifier: name } = stage;
  const length = `${name.toUpperCase()}_B_LENGTH`;
  const padded = (values: number[]): number[] =>
    Array.from({ length: Math.max(b.length, a.length) }, (_, index) => values[index] ?? 0);
  return {
    tables: `${table(stage, 'double', 'b', padded(b))}\n\n${table(stage, 'double', 'a', padded(a))}`,
    state: `    // The transposed direct form II. The last element stays 0.
    double z[${length}];`,
    step: `    const double y = ${name}_b[0] * x + state->z[0];
    for (size_t k = 1; k < ${length}; k++) state->z[k - 1] = state->z[k] + ${name}_b[k] * x - ${name}_a[k] * y;
    return y;`,
  };
}

function structureOf(stage: ExportStage, operations: Operations): Structure {
  const { filter } = stage;
  if (filter.kind === 'fir' && filter.bImag) return complexTaps(stage, filter.b, filter.bImag, operations);
  if (filter.kind === 'fir') return taps(stage, filter.b, operations);
  if (filter.kind === 'sos') return sections(stage, filter.sos, operations);
  return directForm(stage, filter.b, filter.a);
}

interface StageCode {
  /** The types of samples. They differ only between the stages of a cascade. */
  input: string;
  output: string;
  /** The coefficients, helper functions and state type. */
  declarations: string;
  /** The function that filters one sample. */
  step: string;
}

/** With a rate change, one input gives any number of outputs. */
function stepSignature(name: string, input: string, output: string, stages: ExportStage[]): string {
  return changesRate(stages)
    ? `size_t ${name}_step(${name}_state *state, ${input} x, ${output} *y)`
    : `${output} ${name}_step(${name}_state *state, ${input} x)`;
}

function stageStructure(stage: ExportStage, operations: Operations, planned?: DatapathStage): Structure {
  if (planned?.kind === 'cic') return cicStructure(stage.identifier, planned, operations);
  const structure = structureOf(stage, operations);
  return changesRate([stage]) ? rateChangingStructure(stage, operations, structure) : structure;
}

function stageCode({ stages, datapath }: ExportModel, index: number): StageCode {
  const [stage, planned] = [stages[index], datapath?.[index]];
  const { identifier: name, arithmetic } = stage;
  const operations = planned
    ? fixedPointOperations(name, planned, index === 0)
    : floatingPointOperations(arithmetic.kind === 'float32' ? 'float' : 'double');
  const { tables, state, step, pair, functions = '' } = stageStructure(stage, operations, planned);
  const [input, output] = [pair ?? operations.input, pair ?? operations.output];
  const { support, limitInput } = operations;
  const limits = limitInput
    ? (pair ? ['x.re', 'x.im'] : ['x']).map((x) => `    ${x} = ${limitInput(x)};\n`)
    : [];
  return {
    input,
    output,
    declarations: `${tables}
${support}
typedef struct {
${state}
} ${name}_state;${functions}`,
    step: `${stepSignature(name, input, output, [stage])}
{
${limits.join('')}${step}
}`,
  };
}

/** The cascade's state holds those of its stages, and its step function calls theirs in turn. */
function cascadeCode(model: ExportModel): StageCode {
  const { identifier: name, stages, datapath } = model;
  const parts = stages.map((_, index) => stageCode(model, index));
  const outputs = parts.map(({ output }) => output);
  const [{ input }] = parts;
  const definitions = parts.map(
    ({ declarations, step }, index) =>
      `// ${toCommentText(stageTitle(stages[index], index))}\n\n${declarations}\n\nstatic ${step}\n\n`,
  );
  const limit = datapath ? `${sampleMaxMacro(name, datapath[0].input)}\n\n` : '';
  const calls = stages.map(
    ({ identifier }, index) =>
      `    const ${outputs[index]} y${index + 1} = ${identifier}_step(&state->stage${index + 1}, ${index > 0 ? `y${index}` : 'x'});\n`,
  );
  return {
    input,
    output: input,
    declarations: `${definitions.join('')}// The whole cascade.

${limit}typedef struct {
${stages.map(({ identifier }, index) => `    ${identifier}_state stage${index + 1};`).join('\n')}
} ${name}_state;`,
    step: `${stepSignature(name, input, input, stages)}
{
${changesRate(stages) ? chainStep(stages, outputs) : `${calls.join('')}    return y${stages.length};`}
}`,
  };
}

function filterFunctions(name: string, { input: type, step }: StageCode): string {
  return `// Filters one sample.
${step}

// Filters a block. The output may be the input.
void ${name}_process(${name}_state *state, const ${type} *input, ${type} *output, size_t count)
{
    for (size_t n = 0; n < count; n++) output[n] = ${name}_step(state, input[n]);
}`;
}

function converterFunctions(
  { identifier: name, stages }: ExportModel,
  { input: type, step }: StageCode,
): string {
  return `${maxOutputMacro(name, stages)}

// Takes one sample, writes the outputs that it completes to y, and returns their number.
${step}

// Converts a block of any length, and returns the number of outputs. The two arrays must not overlap.
size_t ${name}_process(${name}_state *state, const ${type} *input, ${type} *output, size_t count)
{
    size_t written = 0;
    for (size_t n = 0; n < count; n++) written += ${name}_step(state, input[n], output + written);
    return written;
}`;
}

export function writeC(model: ExportModel): string {
  const { identifier: name, stages } = model;
  const code = stages.length > 1 ? cascadeCode(model) : stageCode(model, 0);
  const notes = [
    'Include this file in one source file, and keep one state for each channel:',
    `    ${name}_state state;`,
    `    ${name}_reset(&state);`,
    `    ${changesRate(stages) ? 'size_t written = ' : ''}${name}_process(&state, input, output, count);`,
    ...(changesRate(stages)
      ? [`The output needs room for ${name.toUpperCase()}_MAX_OUTPUT(count) samples.`]
      : []),
    ...(model.precision === 'float32' ? FLOAT32_NOTES : []),
  ];
  return `${headerComment(model, '//', notes)}

#include <stddef.h>
#include <stdint.h>
#include <string.h>

${code.declarations}

void ${name}_reset(${name}_state *state)
{
    memset(state, 0, sizeof *state);
}

${changesRate(stages) ? converterFunctions(model, code) : filterFunctions(name, code)}
`;
}
