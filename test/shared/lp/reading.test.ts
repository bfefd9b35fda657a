import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TapwrightError } from '../../../src-shared/errors.ts';
import { signedDigits } from '../../../src-shared/numeric/signed-digits.ts';
import { nextWithDigits } from '../../../src-shared/spec/lp/costs.ts';
import { compileExpression, ExpressionError } from '../../../src-shared/spec/lp/expression.ts';
import { ITEM_TYPE_NAMES, ITEM_TYPES } from '../../../src-shared/spec/lp/item-types.ts';
import { resolveSpec } from '../../../src-shared/spec/resolve.ts';

test.each([
  ['-f^2', -9],
  ['2^-1 + f**2', 9.5],
  ['2^f^2', 512],
  ['(-f)^2 / 2*f', 13.5],
  ['1./f.^2', 1 / 9],
  ['sinc(f/6) + sinc(0)', 2 / Math.PI + 1],
  ['f < 2 || f >= 3 ? max(f, 4) : 0', 4],
  ['(f > 1) == (f > 2)', 1],
  ['w + Fs + 1e-1', Math.PI / 2 + 12.1],
])('%s is %d at f = 3', (text, value) => {
  expect(compileExpression(text, 12)(3)).toBeCloseTo(value, 12);
});

test.each([
  "constructor.constructor('return 1')()",
  'constructor(f)',
  '__proto__',
  'f.length',
  'this',
  '"1"',
  'f; f',
  '0.1 < f <= 0.2 ? 1 : 0',
  '[f]',
  '',
  'f^',
  'sin(f, 1)',
  '('.repeat(999),
  'f+'.repeat(600),
])('%s is refused', (text) => expect(() => compileExpression(text, 2)).toThrow(ExpressionError));

test('signed digits are the fewest, and the next integer with so few is found', () => {
  expect([0, 1, 3, 7, 11, -21, 171, 2 ** 40 - 1].map(signedDigits)).toEqual([0, 1, 2, 2, 3, 3, 5, 2]);
  for (let integer = -300; integer <= 300; integer++) {
    for (const digits of [1, 2, 3]) {
      let next = integer;
      while (signedDigits(next) > digits) next++;
      expect(nextWithDigits(integer, digits)).toBe(next);
    }
  }
});

const BAND = { type: 'piecewise', bounds: [0, 0.3], desired: [1, 1] };
const program = (more) => ({ response: 'lpfir', filterOrder: 10, objectives: [BAND], ...more });

function errorInfoOf(spec) {
  try {
    resolveSpec(spec);
  } catch (error) {
    if (error instanceof TapwrightError) return error.info;
    throw error;
  }
}

test('names are read in any letter case, and one entry needs no list', () => {
  const objectives = { Type: 'RAISEDCOSINE', RollOff: 0.3 };
  const spec = resolveSpec(
    program({ objectives, constraints: [{ TYPE: 'monotone', Bounds: [0, 0.2], direction: 'Down' }] }),
  );
  expect(spec.response.portable(spec).objectives).toEqual([{ type: 'raisedCosine', rolloff: 0.3 }]);
});

test.each([
  [{ objectives: [{ type: 'peicewise' }] }, 'objectives[0].type', 'is piecewise meant'],
  [{ objectives: [BAND, { ...BAND, bounds: [0.5, 0.4] }] }, 'objectives[1].bounds', 'swapped'],
  [{ objectives: [{ ...BAND, bounds: [0, 300] }] }, 'objectives[0].bounds', 'SampleRate'],
  [{ objectives: [{ ...BAND, bounds: [0, 0.3, 0.5] }] }, 'objectives[0].bounds', 'low and a high'],
  [{ objectives: [{ ...BAND, desired: [1, 1, 1] }] }, 'objectives[0].desired', 'has 3 values'],
  [{ objectives: [{ ...BAND, weights: [-1] }] }, 'objectives[0].weights', 'negative'],
  [{ objectives: [{ ...BAND, points: 1e9 }] }, 'objectives[0].points', '20000'],
  [
    { objectives: [{ type: 'function', bounds: [0, 1], desired: '1', weight: '1/f' }] },
    'objectives[0].weight',
    'Infinity at f = 0',
  ],
  [{ constraints: [{ type: 'stepResponse' }] }, 'constraints[0].lower', 'or Upper'],
  [{ constraints: [{ type: 'coefficientBounds', lower: [0, 0] }] }, 'constraints[0].lower', '11 taps'],
  [
    { objectives: [{ type: 'points', frequencies: new Array(1100).fill(0), desired: 1 }] },
    'objectives',
    '1024',
  ],
  [{ cascadeFilter: [1, 2, 3] }, 'cascadeFilter', 'linear phase'],
  [{ objectives: [{ type: 'l1' }] }, 'objectives', 'unbounded'],
  [{ filterOrder: 600, fractionalBits: 8 }, 'filterOrder', '512'],
])('fault %# is refused by its place', (more, field, words) => {
  expect(errorInfoOf(program(more))).toMatchObject({
    kind: 'input',
    field,
    message: expect.stringContaining(words),
  });
});

test.each([
  [{ objectives: [{ ...BAND, maxError: 0.1 }] }, { constraints: [{ maxError: 0.1 }] }],
  [{ constraints: [BAND] }, { objectives: [BAND, BAND] }],
  [{ objectives: [{ ...BAND, weight: 2 }] }, { objectives: [{ weights: 2 }] }],
  [
    { constraints: [{ type: 'stepResponse', lower: 1, upper: 0 }] },
    { constraints: [{ lower: 0, upper: 1 }] },
  ],
  [{ filterOrder: 11, constraints: [{ type: 'zeroIsi', sps: 2 }] }, { filterOrder: 12 }],
  [{ constraints: [{ type: 'sptTerms', max: 20 }] }, { fractionalBits: 10 }],
  [{ filterOrder: undefined }, { filterOrder: 30 }],
])('%j is repaired', (more, repaired) => {
  expect(errorInfoOf(program(more)).repairs[0].spec).toMatchObject(repaired);
});

test('any entry is read or refused by its place', () => {
  const value = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.double(),
    fc.array(fc.double({ min: 0, max: 1 }), { maxLength: 4 }),
  );
  const entry = fc.constantFrom(...ITEM_TYPE_NAMES).chain((type) => {
    const { fields, start } = ITEM_TYPES[type];
    return fc
      .dictionary(fc.constantFrom(...Object.keys(fields)), value, { maxKeys: 2 })
      .map((changes) => ({ type, ...start, ...changes }));
  });
  const property = fc.property(
    fc.oneof(entry, entry, value),
    fc.constantFrom('objectives', 'constraints'),
    (item, list) => {
      const fault = errorInfoOf(program({ [list]: [item] }));
      if (fault) expect(fault.field).toMatch(/^(objectives|constraints)/);
    },
  );
  fc.assert(property, { numRuns: 1000 });
});
