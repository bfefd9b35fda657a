import { isStable } from '../../../src-shared/analysis/stability.ts';
import type { Filter } from '../../../src-shared/filter/filter.ts';
import { toSections } from '../../../src-shared/filter/zero-pole-gain.ts';
import {
  add,
  complex,
  divide,
  magnitude,
  multiply,
  scale,
  squareRoot,
  subtract,
  type Complex,
} from '../../../src-shared/numeric/complex.ts';
import { convolve } from '../../../src-shared/numeric/polynomial.ts';
import { roots } from '../../../src-shared/numeric/roots.ts';
import { setTo } from '../../../src-shared/spec/catalogue/checks.ts';
import { shapeOf } from '../../../src-shared/spec/catalogue/shapes.ts';
import { refuse } from '../../../src-shared/spec/refuse.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import type { Outcome } from '../designer.ts';

/**
 * |H|^2 = (1 - x)^L S(x) / Q(x) with x = sin^2(w/2), after Selesnick and Burrus (1998). L zeros lie at Nyquist,
 * and the others flatten the passband. Polynomials here have rising powers.
 */
interface SquaredGain {
  atNyquist: number;
  s: number[];
  q: number[];
}

function binomial(n: number, k: number): number {
  let product = 1;
  for (let i = 1; i <= k; i++) product = (product * (n - k + i)) / i;
  return product;
}

function valueAt(polynomial: number[], x: number): number {
  return polynomial.reduceRight((sum, coefficient) => sum * x + coefficient, 0);
}

/** As flat at DC as it can be with one degree of freedom left, which puts the half-power point at `x`. */
function flatFamilyMember(atNyquist: number, others: number, poles: number, x: number): SquaredGain {
  const falling = Array.from({ length: atNyquist + 1 }, (_, k) => (-1) ** k * binomial(atNyquist, k));
  const truncated = (s: number[], degree: number): number[] => {
    const product = convolve(falling, s);
    return Array.from({ length: poles + 1 }, (_, k) => (k <= degree ? (product[k] ?? 0) : 0));
  };
  const excess = atNyquist - poles;
  const terms = (term: (k: number) => number): number[] => Array.from({ length: others }, (_, k) => term(k));
  let [baseS, freeS] = [[1], [0]];
  let [baseQ, freeQ] = [truncated(baseS, poles - 1), [...new Array<number>(poles).fill(0), 1]];
  if (others > 0) {
    baseS = [...terms((k) => binomial(others + poles - k - 1, poles) * binomial(excess + k - 1, k)), 0];
    freeS = [0, ...terms((k) => binomial(others + poles - k - 2, poles - 1) * binomial(excess + k, k))];
    [baseQ, freeQ] = [truncated(baseS, poles), truncated(freeS, poles)];
  }
  const miss = (s: number[], q: number[]): number => 2 * (1 - x) ** atNyquist * valueAt(s, x) - valueAt(q, x);
  const share = -miss(baseS, baseQ) / miss(freeS, freeQ);
  const blend = (base: number[], free: number[]): number[] => base.map((value, k) => value + share * free[k]);
  return { atNyquist, s: blend(baseS, freeS), q: blend(baseQ, freeQ) };
}

/** The z inside the unit circle for each root in x = (2 - z - 1/z) / 4, or nothing if one is on the circle. */
function insideRoots(polynomial: number[]): Complex[] | undefined {
  const found = roots(polynomial.toReversed(), { exact: true });
  if (found.some(({ re, im }) => im === 0 && re >= 0 && re <= 1)) return undefined;
  return found.map((x) => {
    const mean = subtract(complex(1), scale(x, 2));
    const offset = scale(squareRoot(multiply(x, subtract(x, complex(1)))), 2);
    const [first, second] = [add(mean, offset), subtract(mean, offset)];
    return divide(complex(1), magnitude(first) > magnitude(second) ? first : second);
  });
}

function fallsSteadily({ atNyquist, s, q }: SquaredGain): boolean {
  const gains = Array.from({ length: 513 }, (_, index) => {
    const x = Math.sin((Math.PI * index) / 1024) ** 2;
    return ((1 - x) ** atNyquist * valueAt(s, x)) / valueAt(q, x);
  });
  return gains.every((gain, index) => gain >= 0 && gain <= (gains[index - 1] ?? 1) + 1e-7);
}

/** A maximally flat filter with unequal numbers of zeros and poles. A highpass mirrors the lowpass. */
export function designGeneralButterworth(spec: ResolvedSpec): Outcome {
  const [zeroCount, poleCount] = [spec.number('numeratorOrder'), spec.number('denominatorOrder')];
  const side = shapeOf(spec).name === 'lowpass' ? 1 : -1;
  const halfPower = spec.number('halfPowerFrequency');
  const x = Math.sin((Math.PI * (side > 0 ? halfPower : 1 - halfPower)) / 2) ** 2;

  // Only one split of the zeros suits a given half-power point.
  for (let atNyquist = zeroCount; atNyquist >= Math.min(zeroCount, poleCount); atNyquist--) {
    const member = flatFamilyMember(atNyquist, zeroCount - atNyquist, poleCount, x);
    if (!fallsSteadily(member)) continue;
    const [others, poles] = [insideRoots(member.s), insideRoots(member.q)];
    if (!others || !poles) continue;
    const zeros = [...Array.from({ length: atNyquist }, () => complex(-1)), ...others];
    const mirrored = (all: Complex[]): Complex[] => all.map((root) => scale(root, side));
    const level = { frequency: side > 0 ? 0 : 1, gain: 1 };
    const filter: Filter = {
      kind: 'sos',
      sos: toSections({ zeros: mirrored(zeros), poles: mirrored(poles), gain: 1 }, level),
    };
    if (isStable(filter)) return { filter };
  }
  return refuse(
    'unreachable',
    'numeratorOrder',
    `No maximally flat filter with NumeratorOrder ${zeroCount} and DenominatorOrder ${poleCount} has its half-power ` +
      'point there. Equal orders reach any frequency.',
    setTo('numeratorOrder', poleCount),
  );
}
