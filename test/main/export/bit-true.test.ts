import fs from 'node:fs';
import { expect, test } from 'vitest';
import { exportFilter } from '../../../src-main/library/export.ts';
import { simulate } from '../../../src-main/library/simulate.ts';
import { seededRandom } from '../../../src-shared/numeric/random.ts';
import { implement } from '../../../src-shared/verification/implementation.ts';
import { runDatapath } from '../../support/datapath.ts';
import { cicStage, designOf, randomDesign, worstCase } from '../../support/random-stages.ts';
import { useScratchFolder } from '../../support/scratch.ts';
import { COMPLEX, HAS_COMPILER, numbersIn, run } from './support.ts';

const at = useScratchFolder();
const FLAGS = '-std=c99 -Wall -Wextra -pedantic -Werror -fsanitize=undefined -fno-sanitize-recover=all';
const WORDS = [
  { precision: 'q15' },
  { precision: 'q31' },
  { bits: 12, dataBits: 10 },
  { bits: 32, dataBits: 24 },
  { bits: 16, dataBits: 32 },
  { bits: 26, dataBits: 3 },
];
const [Q15, Q31] = WORDS;
const random = seededRandom(Number(process.env.SEED ?? 16));

const CASES = [
  ...Array.from({ length: 18 }, (_, index) => [randomDesign(random), WORDS[index % WORDS.length]]),
  // Sums of two words, with a shift of 0, below 32 and above it.
  [designOf({ b: Array(9).fill(2e9) }), { bits: 32 }],
  [designOf({ b: Array(9).fill(-0.99) }), Q31],
  [designOf({ b: Array(9).fill(0.1) }), { bits: 32 }],
  // An integrator and an unstable section saturate their states.
  [designOf({ sos: [[1, 0, 0, 1, -1, 0]] }), Q15],
  [designOf({ sos: [[1.9, -1.9, 1.9, 1, -1.9, -1.9]] }), Q31],
  // CIC registers of 64 bits, and of two words.
  [designOf(cicStage(16, 2, { down: 2 })), Q31],
  [designOf(cicStage(15, 1, { down: 5 })), Q31],
  [designOf(cicStage(14, 2, { up: 3 })), Q31],
];

/** Full-scale noise, the worst case, both rails, and silence. */
function inputFor({ stages, dataBits }) {
  const rail = 2 ** (dataBits - 1);
  const signs = worstCase(stages, 60).signs.concat(Array(40).fill(1), Array(40).fill(-1), Array(20).fill(0));
  const noise = Array.from({ length: 60 }, () => Math.floor(rail * (2 * random() - 1)));
  return [...noise, ...signs.map((sign) => (sign > 0 ? rail - 1 : sign < 0 ? -rail : 0))];
}

/** Each program is a block of C that prints one line. */
function compileAndRun(files, blocks) {
  const main = `int main(void) {\n${blocks.map((block) => `{ ${block}\nputs(""); }`).join('\n')}\nreturn 0; }\n`;
  fs.writeFileSync(at('main.c'), `#include <stdio.h>\n${files.join('\n')}\n${main}`);
  run(at(), 'cc', ...FLAGS.split(' '), 'main.c', '-o', 'main');
  return run(at(), at('main')).trimEnd().split('\n').map(numbersIn);
}

test.skipIf(!HAS_COMPILER)(
  'C and the simulation follow the datapath bit for bit, without undefined behavior',
  () => {
    const cases = CASES.map(([design, options], index) => {
      const implementation = implement(design, options);
      const [name, input] = [`f${index}`, inputFor(implementation)];
      const { output } = runDatapath(implementation.datapath, input);
      const type = implementation.dataBits > 16 ? 'int32_t' : 'int16_t';
      const rail = 2 ** (implementation.dataBits - 1);
      expect([...simulate(design, input, { ...options, fullScale: rail }).y].map((y) => y + 0)).toEqual(
        output,
      );
      // A caller's samples past the data width saturate.
      const excess = implementation.dataBits % 16 === 0 ? 0 : 5;
      const given = input.map((x) => (x === rail - 1 ? x + excess : x === -rail ? x - excess : x));
      const block = `static const ${type} x[] = {${given}};
      static ${type} y[${output.length}];
      static ${name}_state state;
      ${name}_reset(&state);
      ${name}_process(&state, x, y, ${input.length});
      for (int n = 0; n < ${output.length}; n++) printf("%ld ", (long)y[n]);`;
      return { file: exportFilter(design, { format: 'c', name, ...options }).content, block, output };
    });
    const printed = compileAndRun(
      cases.map(({ file }) => file),
      cases.map(({ block }) => block),
    );
    cases.forEach(({ output, file }, index) => expect(printed[index], file).toEqual(output));
    const code = cases.map(({ file }) => file).join('');
    for (const part of [
      '_round(int32_t',
      '_round(int64_t',
      '_add_product',
      '_register',
      'uint32_t integrators',
      'uint64_t integrators',
    ])
      expect(code).toContain(part);
  },
);

test.skipIf(!HAS_COMPILER)('complex taps convert each part of the exact sum', () => {
  const design = { b: [...COMPLEX.b, 0.9, -0.8], bImag: [...COMPLEX.bImag, -0.95, 0.7] };
  const cases = WORDS.slice(0, 3).map((options, index) => {
    const name = `f${index}`;
    const { content, dataBits, fractionalBits } = exportFilter(design, { format: 'c', name, ...options });
    const rail = 2 ** (dataBits - 1);
    const input = Array.from({ length: 100 }, () => Math.floor(rail * (2 * random() - 1)));
    // On interleaved parts, each part of the output is every other output of a real filter.
    const { words } = JSON.parse(exportFilter(design, { format: 'json', ...options }).content).fixedPoint;
    const data = { bits: dataBits, fractionalBits: dataBits - 1 };
    const stage = { kind: 'fir', up: 1, down: 1, coefficient: { fractionalBits }, input: data, output: data };
    const [re, im] = [
      words.b.flatMap((tap, k) => [-words.b_imag[k], tap]),
      words.b.flatMap((tap, k) => [tap, words.b_imag[k]]),
    ].map((taps) => runDatapath([{ ...stage, taps }], input).output);
    const block = `static const ${name}_sample x[] = {${input.map((x, n) => (n % 2 ? `${x}}` : `{${x}`))}};
      static ${name}_state state;
      for (int n = 0; n < 50; n++) {
        const ${name}_sample y = ${name}_step(&state, x[n]);
        printf("%ld %ld ", (long)y.re, (long)y.im);
      }`;
    return { content, block, output: input.map((_, n) => (n % 2 ? im[n] : re[n + 1])) };
  });
  const printed = compileAndRun(
    cases.map(({ content }) => content),
    cases.map(({ block }) => block),
  );
  expect(printed).toEqual(cases.map(({ output }) => output));
});
