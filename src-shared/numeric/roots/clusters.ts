import { add, complex, divide, magnitude, scale, subtract, type Complex } from '../complex.ts';
import type { Estimate } from './aberth.ts';
import { envelopeOf, expand, reversed, type Expansion, type Polynomial } from './taylor.ts';

const HIGHEST_MULTIPLICITY = 256;

function distance(first: Complex, second: Complex): number {
  const dx = first.re - second.re;
  const dy = first.im - second.im;
  return Math.sqrt(dx * dx + dy * dy);
}

function connectedGroups<Item>(items: Item[], linked: (first: Item, second: Item) => boolean): Item[][] {
  const groups: Item[][] = [];
  let rest = items;
  while (rest.length > 0) {
    const group = [rest[0]];
    rest = rest.slice(1);
    for (const member of group) {
      const apart: Item[] = [];
      for (const item of rest) (linked(member, item) ? group : apart).push(item);
      rest = apart;
    }
    groups.push(group);
  }
  return groups;
}

function centreOf(group: Complex[]): Complex {
  return scale(group.reduce(add, complex(0)), 1 / group.length);
}

function radiusOf(group: Complex[], centre: Complex): number {
  return group.reduce((widest, root) => Math.max(widest, distance(root, centre)), 0);
}

/**
 * Maximally flat filters repeat a root at 1 or -1 so often that its ring takes in other roots.
 * The place is known, so the Taylor coefficients there give the count.
 */
function gatherAt(
  end: number,
  polynomial: Polynomial,
  found: Complex[],
  expansion: Expansion,
  tolerance: number,
): Complex[] {
  const most = Math.min(found.length, HIGHEST_MULTIPLICITY);
  const terms = expansion(polynomial, complex(end), most + 1);
  const bounds = expand(envelopeOf(polynomial), complex(1), most + 1);
  const shares = terms.map((term, order) => magnitude(term) / bounds[order].re);
  const count = shares.findIndex((share) => share > tolerance);
  // Roots that are merely near the end make the terms rise by degrees, not in one step.
  if (count < 8 || shares[count] < 1000 * Math.max(...shares.slice(0, count))) return found;
  const remoteness = (root: Complex): number => distance(root, complex(end)) / distance(root, complex(-end));
  const nearestFirst = found.toSorted((first, second) => remoteness(first) - remoteness(second));
  return nearestFirst.map((root, index) => (index < count ? complex(end) : root));
}

/**
 * An error of e in the coefficients scatters an m-fold root over a ring of radius e^(1/m). This puts such
 * rings back on their centres, where the first m Taylor coefficients vanish to within `tolerance`.
 */
export function mergeClusters(
  polynomial: Polynomial,
  estimates: Estimate[],
  expansion: Expansion,
  tolerance: number,
): Complex[] {
  const [inner, outer] = [polynomial, reversed(polynomial)].map((form) => ({
    form,
    envelope: envelopeOf(form),
  }));

  const multipleRoot = (group: Complex[]): Complex | undefined => {
    const count = group.length;
    const centre = centreOf(group);
    const outside = magnitude(centre) > 1;
    const flip = (z: Complex): Complex => (outside ? divide(complex(1), z) : z);
    const { form, envelope } = outside ? outer : inner;
    // An m-fold root is a simple root of derivative m - 1, where Newton's method is fast and accurate.
    let point = flip(centre);
    for (let round = 0; round < 12; round++) {
      const terms = expansion(form, point, count + 1);
      const move = divide(terms[count - 1], scale(terms[count], count));
      point = subtract(point, move);
      if (!(magnitude(move) > 1e-13 * magnitude(point))) break;
    }
    if (!(distance(flip(point), centre) <= radiusOf(group, centre) + 1e-12)) return undefined;
    const bounds = expand(envelope, complex(magnitude(point)), count + 1);
    const terms = expansion(form, point, count + 1);
    // The point itself is rounded, which leaves a trace of each term in the one before it.
    const trace = (order: number): number => 2 * Number.EPSILON * count * magnitude(terms[order + 1]);
    const vanishes = (term: Complex, order: number): boolean =>
      magnitude(term) <= tolerance * bounds[order].re + trace(order);
    return terms.slice(0, count).every(vanishes) ? flip(point) : undefined;
  };

  const standsApart = (group: Complex[], neighbours: Complex[]): boolean => {
    const centre = centreOf(group);
    const reach = 2 * radiusOf(group, centre);
    return neighbours.filter((root) => distance(root, centre) <= reach).length <= group.length;
  };

  const resolve = (group: Complex[], neighbours: Complex[]): Complex[] => {
    if (group.length === 1) return group;
    const plausible = group.length <= HIGHEST_MULTIPLICITY && standsApart(group, neighbours);
    const root = plausible ? multipleRoot(group) : undefined;
    if (root) return group.map(() => root);
    for (let gap = radiusOf(group, centreOf(group)); gap > 1e-16 && gap < Infinity; gap /= 1.5) {
      const parts = connectedGroups(group, (first, second) => distance(first, second) < gap);
      if (parts.length > 1) return parts.flatMap((part) => resolve(part, neighbours));
    }
    return group;
  };

  const overlap = (first: Estimate, second: Estimate): boolean =>
    distance(first, second) <= 8 * tolerance * Math.min(first.sensitivity, second.sensitivity) + 1e-14;
  const merged = connectedGroups(estimates, overlap).flatMap((group) => resolve(group, group));
  return [1, -1].reduce((found, end) => gatherAt(end, polynomial, found, expansion, tolerance), merged);
}
