import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { useScratchFolder } from '../../support/scratch.ts';
import {
  CASCADES,
  COMPLEX,
  engineOutput,
  expectClose,
  exportedResult,
  FILTERS,
  HAS_COMPILER,
  IDENTIFIER,
  INPUT,
  numbersIn,
  run,
  saveExport,
} from './support.ts';

const at = useScratchFolder();
const FLAGS = [
  '-std=c99',
  '-Wall',
  '-Wextra',
  '-pedantic',
  '-Werror',
  `-I${join(import.meta.dirname, 'cmsis')}`,
];

/** The C type of a sample, what stands for 1, and the error that the arithmetic may add. */
const SAMPLES = {
  float64: ['double', 1, 1e-14],
  float32: ['float', 1, 2e-6],
  q15: ['int16_t', 2 ** 15, 40 / 2 ** 15],
  q31: ['int32_t', 2 ** 28, 40 / 2 ** 28],
};

/** Filters in two blocks, so that the state is tested too. */
function compileAndRun(type, input, print = 'printf("%.17g ", (double)output[n])') {
  fs.writeFileSync(
    at('main.c'),
    `#include <stdio.h>
    #include "filter.c"
    static const ${type} input[] = {${input.join(',')}};
    int main(void) {
      ${type} output[${input.length}];
      ${IDENTIFIER}_state state;
      ${IDENTIFIER}_reset(&state);
      ${IDENTIFIER}_process(&state, input, output, 77);
      ${IDENTIFIER}_process(&state, input + 77, output + 77, ${input.length - 77});
      for (int n = 0; n < ${input.length}; n++) ${print};
      return 0;
    }\n`,
  );
  run(at(), 'cc', ...FLAGS, 'main.c', '-o', 'main');
  return numbersIn(run(at(), at('main')));
}

describe.skipIf(!HAS_COMPILER)('compiled', () => {
  describe.each([
    ['c', 'float64'],
    ['c', 'float32'],
    ...['float32', 'q15', 'q31'].map((precision) => ['cmsis', precision]),
  ])('%s in %s', (format, precision) => {
    test.each(Object.entries({ ...FILTERS, ...CASCADES }))('%s', (_, result) => {
      const [type, unit, tolerance] = SAMPLES[precision];
      saveExport(at('filter.c'), result, { format, precision });
      const output = compileAndRun(
        type,
        INPUT.map((value) => value * unit),
      ).map((value) => value / unit);
      expectClose(output, engineOutput(exportedResult(result, { precision })), tolerance);
    });
  });

  test.each(Object.keys(SAMPLES))('complex taps in %s', (precision) => {
    const [, unit, tolerance] = SAMPLES[precision];
    saveExport(at('filter.c'), COMPLEX, { format: 'c', precision });
    // The input is (1 + 2j) x / 2, so the output is ((b - 2 bImag) + j (2 b + bImag)) * x / 2.
    const input = INPUT.map((value) => (unit > 1 ? Math.trunc((value * unit) / 2) : value / 2));
    const output = compileAndRun(
      `${IDENTIFIER}_sample`,
      input.map((value) => `{${value}, ${2 * value}}`),
      'printf("%.17g %.17g ", (double)output[n].re, (double)output[n].im)',
    ).map((value) => value / unit);
    const [real, imaginary] = [COMPLEX.b, COMPLEX.bImag].map((b) => engineOutput({ b }));
    const expected = real.flatMap((value, n) => [value / 2 - imaginary[n], value + imaginary[n] / 2]);
    expectClose(output, expected, tolerance);
  });

  test('fixed point saturates, and never wraps around', () => {
    saveExport(at('filter.c'), { b: Array(40).fill(0.99) }, { format: 'c', precision: 'q31' });
    const output = compileAndRun('int32_t', Array(100).fill(2 ** 31 - 1));
    expect(Math.min(...output)).toBeGreaterThan(0);
    expect(output.at(-1)).toBe(2 ** 31 - 1);
  });
});
