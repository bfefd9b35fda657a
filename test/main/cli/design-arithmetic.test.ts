import fs from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { createProgram } from '../../../src-main/cli/definitions/program.ts';
import { useScratchFolder } from '../../support/scratch.ts';

const at = useScratchFolder();
afterEach(() => void vi.restoreAllMocks());

/** Runs a command in this process, and returns what it printed. */
async function tapwright(...args) {
  const printed = { stdout: '', stderr: '' };
  for (const name of Object.keys(printed))
    vi.spyOn(process[name], 'write').mockImplementation((text) => Boolean((printed[name] += text)));
  await createProgram().parseAsync(args, { from: 'user' });
  return printed;
}

const design = async (...args) => JSON.parse((await tapwright('design', ...args, '--json')).stdout);

test('a specification is designed and rounded, and keeps its exact filter', async () => {
  const { spec, sos, exact, report } = await design('butter(2, 0.5)', '--precision', 'Q15');
  const gain = 1 / (2 + Math.SQRT2);
  expect(spec.arithmetic).toEqual({ precision: 'q15' });
  expect(exact.sos[0][0]).toBeCloseTo(gain, 14);
  expect(sos[0][0]).toBeCloseTo(gain, 4);
  expect(sos.flat().every((value) => Number.isInteger(value * 2 ** 15))).toBe(true);
  expect(report.rounding).toMatchObject({ bits: 16, dataBits: 16 });
});

test('a stored design is rounded again from its exact filter, and float64 gives that back', async () => {
  await design('b = [0.3 0.7]', '--bits', '4', '--data-bits', '12', '-o', at('four.json'));
  expect(JSON.parse(fs.readFileSync(at('four.json'), 'utf8')).b).toEqual([2 / 8, 6 / 8]);
  const longer = await design(at('four.json'), '--bits', '8', '--fractional-bits', '6');
  expect(longer.b).toEqual([19 / 64, 45 / 64]);
  expect(longer.spec.arithmetic).toEqual({ precision: 'fixed', bits: 8, fractionalBits: 6, dataBits: 12 });
  const exact = await design(at('four.json'), '--precision', 'f64');
  expect([exact.b, exact.spec.arithmetic, exact.exact]).toEqual([[0.3, 0.7], undefined, undefined]);
});

test('--target cmsis is an arithmetic, for analyze too', async () => {
  const flags = ['--precision', 'q15', '--target', 'cmsis'];
  const { spec, report } = await design('b = [0.3 0.7]', ...flags);
  expect(spec.arithmetic).toEqual({ precision: 'q15', target: 'cmsis' });
  // Arm's FIR function truncates, which lowers the output by half a step.
  expect(report.arithmetic.offset).toBeCloseTo(-0.5, 2);
  const { arithmetic } = JSON.parse((await tapwright('analyze', 'b = [0.3 0.7]', ...flags, '--json')).stdout);
  expect(arithmetic).toEqual({ ...spec.arithmetic, ...report.arithmetic });
});

test('a rounded design that misses its limits prints a repair that meets them', async () => {
  const call =
    "designfilt('highpassiir','StopbandFrequency',50,'PassbandFrequency',400,'DesignMethod','ellip','SampleRate',48000)";
  const { stdout, stderr } = await tapwright('design', call, '--precision', 'q15');
  expect(stdout).toContain('Misses the specification in Q15');
  const repaired = await design(/^ {2}> (.*)$/m.exec(stderr)[1]);
  expect([repaired.spec.arithmetic, repaired.report.meetsSpec]).toEqual([{ precision: 'q15' }, true]);
});

test.each([
  [['butter(2, 0.5)', '--precision', 'q17'], /q15/],
  [['butter(2, 0.5)', '--bits', '1'], /from 2|at least 2/],
  [['0.25 0.5 0.25'], /nothing to design/],
])('%j is refused, and writes nothing', async (args, message) => {
  await expect(design(...args, '-o', at('out.json'))).rejects.toThrow(message);
  expect(fs.readdirSync(at())).toEqual([]);
});
