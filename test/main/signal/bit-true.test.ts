import fs from 'node:fs';
import { expect, test } from 'vitest';
import { design } from '../../../src-main/design/design.ts';
import { Workspace } from '../../../src-main/kernels/workspace.ts';
import { exportFilter } from '../../../src-main/library/export.ts';
import { simulate } from '../../../src-main/library/simulate.ts';
import { datapathPrograms } from '../../../src-main/signal/run/programs.ts';
import { BitTrueSeries } from '../../../src-main/signal/stages/bit-true/series.ts';
import { seededRandom } from '../../../src-shared/numeric/random.ts';
import { runDatapath } from '../../support/datapath.ts';
import { designOf, randomDesign } from '../../support/random-stages.ts';
import { useScratchFolder } from '../../support/scratch.ts';
import { HAS_COMPILER, numbersIn, run } from '../export/support.ts';

const at = useScratchFolder();
const random = seededRandom(Number(process.env.SEED ?? 3));
const between = (low, high) => low + Math.floor(random() * (high - low + 1));
const pick = (values) => values[between(0, values.length - 1)];
const list = (length, item) => Array.from({ length }, item);
const word = (bits) => between(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1);

/** Any formats, not only those that a plan would choose, so that every node overflows in some. */
function randomDatapath() {
  const format = (bits, integerBits) => ({ bits, fractionalBits: Math.max(0, bits - 1 - integerBits) });
  let input = format(pick([3, 12, 16, 24, 32]), 0);
  return list(between(1, 3), () => {
    const coefficient = format(pick([4, 16, 24, 32]), pick([1, 1, 3, -6, -30]));
    const output = format(pick([8, 16, 32, 48, 53]), between(0, 4));
    const rates = pick([{}, {}, { up: 2 }, { down: 3 }, { up: 3, down: 2 }, { up: 2, down: 4 }]);
    const common = { up: 1, down: 1, ...rates, coefficient, input, output };
    const extra = between(0, 53 - input.bits);
    const state = { bits: input.bits + extra, fractionalBits: input.fractionalBits + between(0, extra) };
    const term = () => word(coefficient.bits);
    const section = () => [term(), term(), term(), term() >> between(0, 3), term() >> between(1, 4)];
    const kinds = [
      { kind: 'fir', taps: list(pick([1, 2, 7, 40]), term) },
      { kind: 'sections', sections: list(between(1, 3), section), state },
      { kind: 'cic', order: between(1, 4), differentialDelay: between(1, 2), gain: term() >> between(0, 8) },
    ];
    // Taps take a left shift only while they fit 64 bits.
    const isShiftLarge = output.fractionalBits - input.fractionalBits - coefficient.fractionalBits > 8;
    input = output;
    return { ...common, ...(isShiftLarge ? kinds[1] : pick(kinds)) };
  });
}

function runInBlocks(datapath, input) {
  const programs = datapathPrograms(datapath);
  const stages = datapath.map(({ up, down }) => ({ filter: { kind: 'fir', b: [1] }, up, down, period: 1 }));
  return Workspace.duringSync((workspace) => {
    const shape = { channels: 1, frames: input.length, blockFrames: 40 };
    const series = new BitTrueSeries(workspace, stages, programs, shape);
    const [block, filtered] = [workspace.floats(40), workspace.floats(series.outputBlockFrames)];
    const output = [];
    for (let start = 0; start < input.length;) {
      const part = input.slice(start, (start += pick([1, 2, 3, 17, 40])));
      const result = filtered.subarray(0, series.outputLength(part.length));
      block.set(part);
      series.process([block.subarray(0, part.length)], [result]);
      output.push(...result);
    }
    return { output, overflows: series.tally.internal + series.tally.output };
  });
}

test('fixed point equals the definition, with its overflows, in blocks of any length', () => {
  let [clean, overflowing] = [0, 0];
  for (let trial = 0; trial < Number(process.env.TRIALS ?? 150); trial++) {
    const datapath = randomDatapath();
    const { bits } = datapath[0].input;
    const rails = [2 ** (bits - 1) - 1, -(2 ** (bits - 1))];
    const input = [
      ...list(40, () => word(bits)),
      ...list(30, () => pick(rails)),
      ...list(10, () => rails[1]),
      ...list(10, () => 0),
    ];
    const expected = runDatapath(datapath, input);
    expect(runInBlocks(datapath, input), JSON.stringify(datapath)).toEqual(expected);
    if (expected.overflows > 0) overflowing++;
    else clean++;
  }
  expect(Math.min(clean, overflowing)).toBeGreaterThan(15);
});

/** An IIR converter by a factor of 2, which float32 runs as an allpass pair. */
function halfband(rates) {
  const [sampleRate, outputSampleRate] = rates;
  return design({
    response: 'rateconverter',
    designMethod: 'iir',
    sampleRate,
    outputSampleRate,
    passbandFrequency: 400,
    stopbandFrequency: 600,
    stopbandAttenuation: 70,
  });
}

test.skipIf(!HAS_COMPILER)('the simulation equals the compiled C in float32 and in fixed point', async () => {
  const complex = { b: list(9, () => random() - 0.5), bImag: list(9, () => random() - 0.5) };
  const float32 = { precision: 'float32' };
  const cases = [
    ...list(8, () => [randomDesign(random), float32]),
    [designOf({ b: list(21, () => random() - 0.5) }), float32],
    [await halfband([2000, 1000]), float32],
    [await halfband([1000, 2000]), float32],
    ...['float32', 'q15', 'q31'].map((precision) => [complex, { precision }]),
    ...['q15', 'q31', 'q15', 'q31'].map((precision) => [randomDesign(random), { precision }]),
  ].map(([design, options], index) => {
    const name = `f${index}`;
    const { content, dataBits } = exportFilter(design, { format: 'c', name, ...options });
    const input = list(122, () => (dataBits ? word(dataBits) : Math.fround(2 * random() - 1)));
    const [re, im] = [0, 1].map((part) => input.filter((_, n) => n % 2 === part));
    const fullScale = dataBits && 2 ** (dataBits - 1);
    const { y } = simulate(design, design.bImag ? { re, im } : input, { ...options, fullScale });
    const output = design.bImag ? input.map((_, n) => (n % 2 ? y.im : y.re)[n >> 1]) : [...y];
    const type = dataBits ? `int${dataBits}_t` : 'float';
    const block = `{ static const ${type} x[] = {${input}}; static ${type} y[${output.length}]; static ${name}_state state;
      ${name}_process(&state, (const void *)x, (void *)y, ${design.bImag ? re.length : input.length});
      for (int n = 0; n < ${output.length}; n++) printf("%.17g ", (double)y[n] + 0);
      puts(""); }`;
    return { content, block, output: output.map((value) => value + 0) };
  });
  const [files, blocks] = ['content', 'block'].map((part) => cases.map((entry) => entry[part]).join('\n'));
  fs.writeFileSync(at('main.c'), `#include <stdio.h>\n${files}\nint main(void) {\n${blocks}\n}\n`);
  run(at(), 'cc', '-std=c99', '-ffp-contract=off', 'main.c', '-o', 'main');
  const printed = run(at(), at('main')).trimEnd().split('\n').map(numbersIn);
  cases.forEach(({ output, content }, index) => expect(output, content).toEqual(printed[index]));
  expect(files.match(/_allpass\(const/g)).toHaveLength(2);
});

test('simulate warns where rounding made the filter unstable', () => {
  const { warnings } = simulate([[0.001, 0, 0, 1, -0.999, 0]], [0.5], { bits: 6 });
  expect(warnings.map(({ code }) => code)).toContain('unstable');
});

test('simulate refuses what is not a signal', () => {
  const q15 = { precision: 'q15' };
  expect(() => simulate([0.5], [1, NaN], q15)).toThrow('finite numbers');
  expect(() => simulate({ b: [0.5], bImag: [0.25] }, [0], q15)).toThrow('x must be complex');
  expect(() => simulate([0.5], [0], { precision: 'q7' })).toThrow('Precision');
  expect(simulate([0.5], [], q15).y).toHaveLength(0);
});
