import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  coefficientBounds,
  designfilt,
  fixedPointSpec,
  functionTarget,
  gainLimits,
  monotone,
  piecewiseTarget,
  printCall,
  readCall,
  tapCost,
} from '../../../../src-main/index.ts';
import { judge } from '../../../../src-shared/verification/verdict.ts';
import { firFilter } from '../../../../src-shared/filter/filter.ts';
import { resolveSpec } from '../../../../src-shared/spec/resolve.ts';
import { codesOf, lpfir } from './support.ts';

const solve = (spec) => designfilt(spec, { timeLimit: 200 });

test('builders give plain entries, which survive JSON and a printed call', async () => {
  const passband = piecewiseTarget([0, 0.3], [1, 1]);
  expect(passband.toConstraint(0.02)).toEqual({
    type: 'piecewise',
    bounds: [0, 0.3],
    desired: [1, 1],
    maxError: 0.02,
  });
  expect(passband).not.toHaveProperty('maxError');
  const upper = [0.001, ...new Array(20).fill(null)];
  const constraints = [
    passband.toConstraint(0.02),
    tapCost('l1').toConstraint(1.5),
    gainLimits([0, 1], undefined, 1.01),
    monotone([0, 0.3], 'down'),
    coefficientBounds(undefined, upper),
  ];
  const result = await solve(lpfir(20, [piecewiseTarget([0.5, 1], [0, 0])], constraints));
  expect(result.report.meetsSpec).toBe(true);
  expect(JSON.parse(JSON.stringify(result.spec))).toStrictEqual(result.spec);
  expect((await solve(readCall(printCall(result.spec)))).b).toEqual(result.b);
});

test('a callback designs as its expression does, and the result holds its samples', async () => {
  const byText = await solve(lpfir(8, [functionTarget([0, 0.8], '1 + f^3', '1 + f')]));
  const byCallback = await solve(lpfir(8, [functionTarget([0, 0.8], (f) => [1 + f ** 3, 1 + f])]));
  expect(byCallback.b).toEqual(byText.b);
  const again = await solve(JSON.parse(JSON.stringify(byCallback.spec)));
  expect(again.report.error / byText.report.error).toBeCloseTo(1, 3);
});

test.each([
  "designfilt('lowpassfir','PassbandFrequency',300,'StopbandFrequency',500,'StopbandAttenuation',40,'SampleRate',2000)",
  "designfilt('highpassfir','StopbandFrequency',0.3,'PassbandFrequency',0.55,'StopbandAttenuation',40,'DesignMethod','kaiserwin')",
  "designfilt('isinclpfir','PassbandFrequency',0.3,'StopbandFrequency',0.5,'StopbandAttenuation',40)",
])('the fewest bits for %s meet its own limits', async (call) => {
  const original = await solve(call);
  const { b, order, report } = await solve(fixedPointSpec(original));
  expect(order).toBe(original.order);
  expect(report.details.fractionalBits).toBeLessThan(13);
  expect(judge(resolveSpec(original.spec), firFilter(b)).meetsSpec).toBe(true);
});

test.each([
  "designfilt('hilbertfir','FilterOrder',22,'TransitionWidth',0.2)",
  "designfilt('differentiatorfir','FilterOrder',15)",
  "designfilt('arbmagfir','FilterOrder',20,'Frequencies',[0 0.3 0.6 1],'Amplitudes',[1 1 0.2 0.1],'DesignMethod','equiripple')",
])('optimized taps for %s keep its sign and beat rounding', async (call) => {
  const original = await solve(call);
  const { b } = await solve(fixedPointSpec(original, 7));
  const errorOf = (taps) => judge(resolveSpec(original.spec), firFilter(taps)).error;
  expect(errorOf(b)).toBeLessThan(errorOf(original.b.map((tap) => Math.round(tap * 128) / 128)));
  expect(Math.max(...b.map((tap, index) => Math.abs(tap - original.b[index])))).toBeLessThan(0.05);
});

test('a filter without linear phase is refused by fixedPointSpec', async () => {
  const minimumPhase = await solve(
    "designfilt('lowpassfir',PassbandFrequency=0.2,StopbandFrequency=0.5,PhaseConstraint='minimum')",
  );
  expect(() => fixedPointSpec(minimumPhase, 8)).toThrow(/linear phase/);
});

test.each(['pulse-shaper', 'cic-compensator', 'sparse-filter', 'fpga-lowpass'])(
  'the example %s is proven, without a warning',
  async (name) => {
    const result = await solve(JSON.parse(readFileSync(`resources/examples/${name}.json`, 'utf8')));
    expect(result.report).toMatchObject({ meetsSpec: true, optimal: true });
    expect(codesOf(result)).toEqual([]);
  },
);
