import fc from 'fast-check';
import { expect, test } from 'vitest';
import { adderGraph } from '../../src-shared/adders/search.ts';

const SMALL_BUDGET = 1e5;

/** Runs the graph on x = 1 in BigInt, and checks that it gives every constant and has no unused adder. */
function expectMultiplies(adders, constants) {
  const depths = new Map([[1, 0]]);
  for (const { value, left, right, subtracts, rightShift, depth } of adders) {
    const [first, second] = [left, right].map((operand) => BigInt(operand.value) << BigInt(operand.shift));
    expect(subtracts ? first - second : first + second).toBe(BigInt(value) << BigInt(rightShift));
    expect(depth).toBe(1 + Math.max(depths.get(left.value), depths.get(right.value)));
    expect(depths.has(value)).toBe(false);
    depths.set(value, depth);
  }
  const odd = constants.filter(Boolean).map((c) => parseInt(Math.abs(c).toString(2).replace(/0+$/, ''), 2));
  const used = new Set([1, ...odd, ...adders.flatMap(({ left, right }) => [left.value, right.value])]);
  expect(new Set(depths.keys())).toEqual(used);
}

test.each([
  [3, 1],
  [11, 2],
  [43, 3],
  [683, 4],
  [14709, 5],
])('%i, the first constant that needs %i adders, gets that many', (constant, count) => {
  const adders = adderGraph([constant], SMALL_BUDGET);
  expectMultiplies(adders, [constant]);
  expect(adders).toHaveLength(count);
});

test('the constants below 43 get at most two adders, and those below 683 at most three', () => {
  for (let constant = 3; constant < 683; constant += 2)
    expect(adderGraph([constant], 1e4).length, String(constant)).toBeLessThanOrEqual(constant < 43 ? 2 : 3);
});

test('zeros, signs and powers of two are free', () => {
  expect(adderGraph([])).toEqual([]);
  expect(adderGraph([0, 1, -1, 64, -(2 ** 30)])).toEqual([]);
  expect(adderGraph([7, -7, 28, -56])).toHaveLength(1);
});

test('constants share an intermediate value', () => {
  // Alone, each needs two adders. With 5, they are 2·5 + 1, 4·5 − 1, 4·5 + 1 and 8·5 + 1.
  expect(adderGraph([11, 19, 21, 41])).toHaveLength(5);
});

test('the graph multiplies by any constants of up to 32 bits', () => {
  const constants = fc
    .integer({ min: 2, max: 31 })
    .chain((bits) => fc.array(fc.integer({ min: 1 - 2 ** bits, max: 2 ** bits - 1 }), { maxLength: 8 }));
  fc.assert(
    fc.property(constants, (values) => expectMultiplies(adderGraph(values, SMALL_BUDGET), values)),
    { numRuns: 25 },
  );
});

test('constants that are solved in groups make one graph', () => {
  const constants = Array.from({ length: 34 }, (_, k) => 2 ** 28 + 4099 * k * k + 1);
  expectMultiplies(adderGraph(constants, 0), constants);
});
