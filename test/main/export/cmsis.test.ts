import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { butter, designfilt } from '../../../src-main/library/design.ts';
import { exportFilter } from '../../../src-main/library/export.ts';
import { simulate } from '../../../src-main/library/simulate.ts';
import { seededRandom } from '../../../src-shared/numeric/random.ts';
import { implement } from '../../../src-shared/verification/implementation.ts';
import { designOf, runExactly, worstCase } from '../../support/random-stages.ts';
import { useScratchFolder } from '../../support/scratch.ts';
import { HAS_COMPILER, numbersIn, run } from './support.ts';

const at = useScratchFolder();
/** The folder of another `arm_math.h`, such as one that includes Arm's sources, can stand in for the model. */
const CMSIS = process.env.CMSIS_INCLUDE ?? join(import.meta.dirname, 'cmsis');
const random = seededRandom(Number(process.env.SEED ?? 55));
const list = (length, item) => Array.from({ length }, item);
const taps = (length, scale) => ({ b: list(length, () => scale * (2 * random() - 1)) });
const SECTIONS = { sos: butter(4, 0.2).sos };
const SAMPLES = { float32: ['float32_t', 1], q15: ['q15_t', 2 ** 15], q31: ['q31_t', 2 ** 31] };
const BLOCKS = [1, 2, 3, 48, 0, 5, 31, 33, 1, 100, 4, 28];

test.skipIf(!HAS_COMPILER)('the export equals the simulation for every block length, on Helium too', () => {
  const designs = [
    designOf(taps(3, 3)),
    designOf(taps(37, 0.2)),
    designOf(SECTIONS),
    designOf({ ...taps(11, 0.5), down: 2 }, taps(5, 0.4), { ...taps(8, 1.5), up: 2 }),
  ];
  const pairs = Object.keys(SAMPLES).flatMap((precision) => designs.map((design) => [design, precision]));
  const cases = pairs.map(([design, precision], index) => {
    const [type, fullScale] = SAMPLES[precision];
    const [name, round] = [`f${index}`, fullScale > 1 ? Math.floor : Math.fround];
    const square = list(56, (_, n) => (n % 28 < 14 ? -fullScale : round(0.9999 * fullScale)));
    const x = [...list(200, () => round(fullScale * (2 * random() - 1))), ...square];
    const call = `${name}_process(&state, block, y + written, count)`;
    // The memory around a block, and the state before the reset, hold NaN.
    const block = `{ static const ${type} x[] = {${x}}; static const uint32_t counts[] = {${BLOCKS}};
      static ${name}_state state; ${type} y[256], block[128]; uint32_t written = 0;
      memset(&state, 255, sizeof state);
      ${name}_reset(&state);
      for (uint32_t k = 0, done = 0; k < ${BLOCKS.length}; done += counts[k++]) {
        const uint32_t count = counts[k];
        memset(block, 255, sizeof block);
        memcpy(block, x + done, count * sizeof *x);
        ${design.stages?.length > 1 ? `written += ${call}` : `${call}, written += count`};
      }
      for (uint32_t n = 0; n < written; n++) printf("%.17g ", (double)y[n]);
      puts(""); }`;
    const { content } = exportFilter(design, { format: 'cmsis', precision, name });
    return { content, block, ...simulate(design, x, { precision, target: 'cmsis', fullScale }) };
  });
  const [files, blocks] = ['content', 'block'].map((part) => cases.map((entry) => entry[part]).join('\n'));
  fs.writeFileSync(at('main.c'), `#include <stdio.h>\n${files}\nint main(void) {\n${blocks}\n}\n`);
  for (const helium of [0, 1]) {
    run(
      at(),
      'cc',
      '-std=c99',
      '-ffp-contract=off',
      `-DMODEL_HELIUM=${helium}`,
      `-I${CMSIS}`,
      'main.c',
      '-o',
      'main',
    );
    const printed = run(at(), at('main')).trimEnd().split('\n').map(numbersIn);
    cases.forEach(({ y, content }, index) => expect(printed[index], content).toEqual([...y]));
  }
  expect(cases.filter(({ overflows }) => overflows?.internal + overflows?.output > 0).length).toBeGreaterThan(
    4,
  );
});

test.each(
  [
    ['sections', designOf(SECTIONS)],
    ['taps above 1', designOf(taps(9, 3))],
    [
      'a converter',
      designOf({ ...taps(12, 0.3), down: 2 }, SECTIONS, { b: [0.3, 0.7, 0.9, 0.7, 0.3, 0.1], up: 3 }),
    ],
  ].flatMap((entry) => Object.keys(SAMPLES).map((precision) => [precision, ...entry])),
)('the report in %s holds for %s', (precision, _, design) => {
  const options = { precision, target: 'cmsis' };
  const { stages, result, dataBits } = implement(design, options);
  const { noiseDb, offset, safeInput, limitCycle } = result.report.arithmetic;
  const step = dataBits ? 2 ** (1 - dataBits) : 1;
  const round = dataBits ? (value) => Math.trunc(value / step) * step : Math.fround;
  const x = list(4000, () => round(safeInput * (2 * random() - 1)));
  const worst = worstCase(stages, 120).signs.map((sign) => round(sign * safeInput));
  const { y, overflows } = simulate(design, [...x, ...worst, ...list(400, () => 0)], options);
  const errors = runExactly(stages, x).map((exact, n) => y[n] - exact);
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  expect(Math.abs(10 * Math.log10(mean(errors.map((error) => error ** 2))) - noiseDb)).toBeLessThan(1.5);
  if (!dataBits) return;
  expect(Math.abs(mean(errors) / step - offset)).toBeLessThan(0.1 + 0.05 * Math.abs(offset));
  expect(overflows).toEqual({ input: 0, internal: 0, output: 0 });
  expect(Math.max(...y.slice(-20).map(Math.abs)) / step).toBeLessThanOrEqual(limitCycle);
});

test('a q15 highpass near DC is not passed, and each fix for it is quiet', async () => {
  const design = await designfilt(
    "designfilt('highpassiir',StopbandFrequency=50,PassbandFrequency=400,StopbandAttenuation=40,SampleRate=48000)",
  );
  const options = { format: 'cmsis', precision: 'q15' };
  const { report, warnings } = exportFilter(design, options);
  // Measured with Arm's source: an offset of −547 steps, and 1060 after silence.
  expect(report.arithmetic.offset / -547).toBeCloseTo(1, 1);
  expect(report.arithmetic.limitCycle).toBeGreaterThanOrEqual(1060);
  const { fixes } = warnings.find(({ code }) => code === 'round-off-noise');
  expect(fixes.map((fix) => fix.options)).toContainEqual({ format: 'c', precision: 'q15' });
  for (const fix of fixes)
    expect(exportFilter(design, { ...options, ...fix.options }).report.arithmetic.noiseDb).toBeLessThan(-95);
});
