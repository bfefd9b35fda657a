/**
 * Starting roots for the fit. The matched z-transform z = e^(sT), or w = tanh(sT/2), leaves an error that is smooth
 * and largest near Nyquist, where the analog gain has a slope and no digital gain has one. Roots on the negative real
 * axis of the z plane, which is w < −1, correct that.
 */

import type { ZeroPoleGain } from '../../../../src-shared/filter/zero-pole-gain.ts';
import {
  add,
  complex,
  divide,
  magnitude,
  polar,
  subtract,
  type Complex,
} from '../../../../src-shared/numeric/complex.ts';
import { degreeOf, type Roots } from './model.ts';

/** A zero with less damping than this is on the frequency axis, up to the round-off of finding it. */
const AXIS_DAMPING = 1e-7;
/** These constants are empirical. A root nearer than this to z = 0 hardly shapes the gain, and is left out. */
const MIN_RADIUS = 0.02;
/** The largest starting angle in the z plane. A higher frequency would alias. */
const MAX_ANGLE = 0.97 * Math.PI;
/** The starting damping of a zero on the axis that is free to move. */
const NOTCH_DAMPING = 1e-3;
/** The ratio between an added pole and its zero. */
const SEPARATION = 1.05;

export function isOnAxis(root: Complex): boolean {
  return Math.abs(root.re) <= AXIS_DAMPING * magnitude(root);
}

/** `root` is sT, with an imaginary part that is not negative. One in the right half plane is reflected. */
function matchedRoot({ re, im }: Complex): Complex[] {
  const angle = Math.min(im, MAX_ANGLE);
  const z = polar(Math.exp(-Math.hypot(re, im - angle)), angle);
  return magnitude(z) < MIN_RADIUS ? [] : [divide(subtract(z, complex(1)), add(z, complex(1)))];
}

export interface MatchedRoots extends Roots {
  /** The zeros at DC and the notches within the range. They stay exactly on the unit circle. */
  fixedZeros: Complex[];
}

/** `high` is the end of the range, as a fraction of Nyquist. */
export function matchedRoots({ zeros, poles }: ZeroPoleGain, sampleRate: number, high: number): MatchedRoots {
  const upperHalf = (roots: Complex[]): Complex[] =>
    roots.flatMap((root) => {
      const isReal = Math.abs(root.im) <= AXIS_DAMPING * Math.abs(root.re);
      return isReal || root.im > 0 ? complex(root.re / sampleRate, isReal ? 0 : root.im / sampleRate) : [];
    });
  const isFixed = (zero: Complex): boolean => isOnAxis(zero) && zero.im <= Math.PI * high;
  const scaled = upperHalf(zeros);
  return {
    fixedZeros: scaled.filter(isFixed).map(({ im }) => complex(0, Math.tan(im / 2))),
    zeros: scaled
      .filter((zero) => !isFixed(zero))
      .flatMap((zero) => matchedRoot(isOnAxis(zero) ? complex(NOTCH_DAMPING * zero.im, zero.im) : zero)),
    poles: upperHalf(poles).flatMap(matchedRoot),
  };
}

/** The matched roots, with real ones between z = 0 and z = −0.6 added to reach this order. */
export function paddedTo(order: number, { zeros, poles, fixedZeros }: MatchedRoots): Roots {
  const padding = (count: number, offset: number): Complex[] =>
    Array.from({ length: count }, (_, index) => {
      const z = (-0.6 * (index + offset)) / count;
      return complex((z - 1) / (z + 1));
    });
  return {
    zeros: [...zeros, ...padding(order - degreeOf(zeros) - degreeOf(fixedZeros), 0.6)],
    poles: [...poles, ...padding(order - degreeOf(poles), 0.4)],
  };
}

/** One order higher, by a pole and a zero that nearly cancel at w = −`frequency`. */
export function withAddedPair({ zeros, poles }: Roots, frequency: number): Roots {
  return { zeros: [...zeros, complex(-frequency * SEPARATION)], poles: [...poles, complex(-frequency)] };
}

/** Every way to go one order lower: on each side, a real root is removed or a complex pair becomes one real root. */
export function reductionsOf({ zeros, poles }: Roots): Roots[] {
  const reduced = (roots: Complex[]): Complex[][] =>
    roots.map((root, index) =>
      root.im === 0 ? roots.toSpliced(index, 1) : roots.with(index, complex(-magnitude(root))),
    );
  return reduced(zeros).flatMap((fewerZeros) =>
    reduced(poles).map((fewerPoles) => ({ zeros: fewerZeros, poles: fewerPoles })),
  );
}
