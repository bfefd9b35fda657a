import type { ZeroPoleGain } from '../../src-shared/filter/zero-pole-gain.ts';
import { conjugate, magnitude, subtract, type Complex } from '../../src-shared/numeric/complex.ts';

export type RootKind = 'zeros' | 'poles';

/** A real root, or the upper one of a conjugate pair. */
export interface RootPlace extends Complex {
  kind: RootKind;
}

/** Rounding leaves a real root this far from the axis at most. */
const ON_AXIS = 1e-12;

export function isReal({ im }: Complex): boolean {
  return Math.abs(im) <= ON_AXIS;
}

export function nearest<Root extends Complex>(roots: Root[], to: Complex): Root | undefined {
  const distance = (root: Complex): number => magnitude(subtract(root, to));
  return roots.reduce<Root | undefined>(
    (best, root) => (!best || distance(root) < distance(best) ? root : best),
    undefined,
  );
}

function withoutNearest(roots: Complex[], to: Complex): Complex[] {
  const found = nearest(roots, to);
  return found ? roots.toSpliced(roots.indexOf(found), 1) : roots;
}

export function withoutRoot(roots: ZeroPoleGain, place: RootPlace): ZeroPoleGain {
  const rest = withoutNearest(roots[place.kind], place);
  return { ...roots, [place.kind]: isReal(place) ? rest : withoutNearest(rest, conjugate(place)) };
}

/** A `pair` on the real axis is a double root. */
export function withRoot(roots: ZeroPoleGain, { kind, re, im }: RootPlace, pair = im !== 0): ZeroPoleGain {
  const added = pair
    ? [
        { re, im },
        { re, im: -im },
      ]
    : [{ re, im: 0 }];
  return { ...roots, [kind]: [...roots[kind], ...added] };
}

/** A pair stays a pair, and a real root stays real, so the order does not change. */
export function withRootMoved(roots: ZeroPoleGain, from: RootPlace, to: Complex): ZeroPoleGain {
  return withRoot(withoutRoot(roots, from), { ...to, kind: from.kind }, !isReal(from));
}
